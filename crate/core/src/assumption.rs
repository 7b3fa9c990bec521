//! What a reader had to guess. It is kept in the instance, so that it stands beside the figure and travels in a link.

use std::cell::LazyCell;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Finding, Severity, finding::Code, limits};

/// An instance's guesses. The user settles one by removing it, or by changing the field that it is about.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(transparent)]
pub struct Assumed(#[serde(deserialize_with = "limits::list::<_, _, { limits::ASSUMPTIONS }>")] Vec<Assumption>);

/// One guess, or one doubt about the input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Assumption {
    /// The code of the finding that repeats it.
    code: String,
    message: String,
    /// The answer may well be wrong, so the finding is a warning and not a note.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    doubtful: bool,
    /// The field that was guessed, such as `data`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    path: Option<String>,
    /// What that field was given. Once it holds anything else, the guess is settled. Without a `path`, a number
    /// that a later reading needs.
    #[serde(default, skip_serializing_if = "Value::is_null")]
    value: Value,
}

/// The code of the guess that stands for all those past the limit.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Overflow {
    MoreGuesses,
}

impl Code for Overflow {}

impl Assumption {
    pub fn new(code: impl Code, message: impl Into<String>) -> Self {
        Self { code: code.name(), message: message.into(), doubtful: false, path: None, value: Value::Null }
    }

    /// Ties it to a field. `value` must serialise as that field does; `()` stands for a field that is left out.
    pub fn about(self, path: &str, value: impl Serialize) -> Self {
        Self { path: Some(path.into()), value: serde_json::to_value(value).unwrap_or_default(), ..self }
    }

    /// Keeps a number that a later reading needs, such as the factor by which figures were scaled.
    pub fn holding(self, value: u64) -> Self {
        Self { value: value.into(), ..self }
    }

    pub fn doubtful(self) -> Self {
        Self { doubtful: true, ..self }
    }
}

impl Assumed {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds a guess. Past the limit the last place says that there were more, so that the instance still opens.
    pub fn push(&mut self, assumption: Assumption) {
        const LAST: usize = limits::ASSUMPTIONS as usize - 1;
        match self.0.len() {
            _ if self.0.contains(&assumption) => {}
            0..LAST => self.0.push(assumption),
            LAST => self.0.push(
                Assumption::new(Overflow::MoreGuesses, "There are more guesses than are listed here.").doubtful(),
            ),
            _ => {}
        }
    }

    /// Drops the guesses with this code, and those whose code starts with it.
    pub fn forget(&mut self, code: impl Code) {
        self.forget_part(&code.name());
    }

    /// Drops the guesses about a part of the instance that a later paste has replaced. Their codes start with `prefix`.
    pub fn forget_part(&mut self, prefix: &str) {
        self.0.retain(|assumption| !assumption.code.starts_with(prefix));
    }

    /// The number that the guess with this code is [holding](Assumption::holding).
    pub fn value_of(&self, code: impl Code) -> Option<u64> {
        let code = code.name();
        self.0.iter().find(|assumption| assumption.code == code)?.value.as_u64()
    }

    pub fn messages(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|assumption| assumption.message.clone())
    }

    /// A finding for each guess that still holds in `instance`.
    pub fn findings(&self, instance: &impl Serialize) -> Vec<Finding> {
        // This copies the whole instance, so it is made only if a guess names a field.
        let fields = LazyCell::new(|| serde_json::to_value(instance).unwrap_or_default());
        let holds = |guess: &Assumption| {
            guess.path.as_ref().is_none_or(|path| {
                let pointer = format!("/{}", path.replace(['.', '['], "/").replace(']', ""));
                fields.pointer(&pointer).unwrap_or(&Value::Null) == &guess.value
            })
        };
        let finding = |(index, guess): (usize, &Assumption)| {
            let severity = if guess.doubtful { Severity::Warning } else { Severity::Note };
            let mut finding = Finding::named(severity, guess.code.clone(), guess.message.clone());
            finding.assumption = Some(index);
            finding
        };
        self.0.iter().enumerate().filter(|(_, guess)| holds(guess)).map(finding).collect()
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
        (0..500).for_each(|i| assumed.push(Assumption::new(Sample::Guess, format!("Row {i} is odd."))));
        assert_eq!(crate::json::parse(&crate::json::write(&assumed)), Ok(assumed));
    }
}
