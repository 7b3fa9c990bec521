//! Notes on what a reader had to guess. They are kept in the instance, so that they stand beside the figure and travel
//! in a link.
//!
//! A note is only ever shown. The user may remove it, so whatever a solver or a later reading needs is a typed field of
//! the instance. That is why [`Assumed`] has no way to ask whether it holds a note.

use std::cell::LazyCell;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Finding, Severity, finding::Code, limits};

/// An instance's notes on what was guessed in reading it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(transparent)]
pub struct Assumed(#[serde(deserialize_with = "limits::list::<_, _, { limits::ASSUMPTIONS }>")] Vec<Assumption>);

/// A note on one guess, or on one doubt about the input. Removing it changes no figure and no plan.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Assumption {
    /// The code of the finding that repeats the note.
    code: String,
    message: String,
    /// The answer may well be wrong, so the finding is a warning and not a note.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    doubtful: bool,
    /// The field that was guessed, such as `data`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    path: Option<String>,
    /// What that field was given. Once it holds anything else, the note is no longer shown.
    #[serde(default, skip_serializing_if = "Value::is_null")]
    value: Value,
    /// For a guess that is not about one field: the entry of the instance's `guessed` that confirming it removes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    guess: Option<String>,
    /// The part of the instance that the note is about. The note goes when a later input replaces that part.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    part: Option<Part>,
}

/// A part of an instance that one input can replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Part {
    Devices,
    Requests,
    Disks,
    Colors,
    Layout,
    /// The storage of a cluster's nodes.
    Storage,
    /// The sizes of a cluster's items.
    Sizes,
}

/// The code of the note that stands for all those past the limit.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Overflow {
    MoreGuesses,
}

impl Code for Overflow {}

impl Assumption {
    pub fn new(code: impl Code, message: impl Into<String>) -> Self {
        let (code, message) = (code.name(), message.into());
        Self { code, message, doubtful: false, path: None, value: Value::Null, guess: None, part: None }
    }

    /// Ties the note to a field. `value` must serialise as that field does; `()` stands for a field that is left out.
    pub fn about(self, path: &str, value: impl Serialize) -> Self {
        Self { path: Some(path.into()), value: serde_json::to_value(value).unwrap_or_default(), ..self }
    }

    /// Ties the note to an entry of the instance's `guessed`, so that the user can confirm that guess.
    pub fn confirming(self, guess: &str) -> Self {
        Self { guess: Some(guess.into()), ..self }
    }

    pub fn in_part(self, part: Part) -> Self {
        Self { part: Some(part), ..self }
    }

    pub fn doubtful(self) -> Self {
        Self { doubtful: true, ..self }
    }
}

impl Assumed {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds a note, and returns its index. Past the limit the last note says that there were more.
    pub fn push(&mut self, assumption: Assumption) -> usize {
        const LAST: usize = limits::ASSUMPTIONS as usize - 1;
        if let Some(index) = self.0.iter().position(|known| *known == assumption) {
            return index;
        }
        if self.0.len() < LAST {
            self.0.push(assumption);
        } else if self.0.len() == LAST {
            let overflow = Assumption::new(Overflow::MoreGuesses, "There are more guesses than are listed here.");
            self.0.push(overflow.doubtful());
        }
        self.0.len() - 1
    }

    /// Removes the notes with this code.
    pub fn remove(&mut self, code: impl Code) {
        let code = code.name();
        self.0.retain(|assumption| assumption.code != code);
    }

    /// Removes the notes about a part of the instance that a later input has replaced.
    pub fn remove_part(&mut self, part: Part) {
        self.0.retain(|assumption| assumption.part != Some(part));
    }

    pub fn messages(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|assumption| assumption.message.clone())
    }

    /// A finding for each note, except those about a field of `instance` that has changed since.
    pub fn findings(&self, instance: &impl Serialize) -> Vec<Finding> {
        // This copies the whole instance, so it is made only if a note names a field.
        let fields = LazyCell::new(|| serde_json::to_value(instance).unwrap_or_default());
        let mut findings = Vec::new();
        for (index, note) in self.0.iter().enumerate() {
            if let Some(path) = &note.path {
                let pointer = format!("/{}", path.replace(['.', '['], "/").replace(']', ""));
                if fields.pointer(&pointer).unwrap_or(&Value::Null) != &note.value {
                    continue;
                }
            }
            let severity = if note.doubtful { Severity::Warning } else { Severity::Note };
            let mut finding = Finding::named(severity, note.code.clone(), note.message.clone());
            finding.assumption = Some(index);
            findings.push(finding);
        }
        findings
    }
}

impl Extend<Assumption> for Assumed {
    fn extend<I: IntoIterator<Item = Assumption>>(&mut self, notes: I) {
        for note in notes {
            self.push(note);
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[derive(Serialize)]
    enum Sample {
        Guess,
    }

    impl Code for Sample {}

    #[test]
    fn a_guess_lapses_once_its_field_changes() {
        let mut assumed = Assumed::default();
        assumed.push(Assumption::new(Sample::Guess, "Sizes are rounded."));
        assumed.push(Assumption::new(Sample::Guess, "It is taken as 4 TB.").about("devices[0].size", "4 TB"));
        assumed.push(Assumption::new(Sample::Guess, "Sectors are taken as 512 bytes.").about("sector_size", ()));
        let left = |instance| assumed.findings(&instance).iter().flat_map(|f| f.assumption).collect::<Vec<_>>();
        assert_eq!(left(json!({ "devices": [{ "size": "4 TB" }] })), [0, 1, 2]);
        assert_eq!(left(json!({ "devices": [{ "size": "5 TB" }] })), [0, 2]);
        assert_eq!(left(json!({ "devices": [], "sector_size": 512 })), [0]);
    }

    #[test]
    fn any_number_of_guesses_can_be_saved_and_opened() {
        let mut assumed = Assumed::default();
        assumed.extend((0..500).map(|i| Assumption::new(Sample::Guess, format!("Row {i} is odd."))));
        assert_eq!(crate::json::parse(&crate::json::write(&assumed)), Ok(assumed));
    }
}
