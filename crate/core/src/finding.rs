//! Judgements. They are made once, here in Rust, so that the page, the command and the API cannot disagree.

use serde::{Deserialize, Serialize};

/// How much a finding matters. The worst sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Severity {
    /// Data is lost or at risk, or writes fail now.
    Danger,
    /// Something will go wrong, or the answer may not be what it seems.
    Warning,
    /// Worth knowing.
    Note,
}

/// A model's enum of finding codes. It serialises each code as the name that programs see.
pub trait Code: Serialize {
    fn name(&self) -> String {
        match serde_json::to_value(self) {
            Ok(serde_json::Value::String(name)) => name,
            _ => unreachable!("a code serialises as text"),
        }
    }
}

/// Something that a person should know about a result.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Finding {
    /// A name for programs to branch on, such as `stranded`.
    pub code: String,
    /// How much it matters.
    pub severity: Severity,
    /// Whole sentences. Their wording may change between releases.
    pub message: String,
    /// Its index in the instance's `assumed`, if it repeats a guess that was made in reading.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assumption: Option<usize>,
    /// A danger in a few words, for the headline.
    #[serde(skip)]
    title: String,
}

impl Finding {
    #[doc(hidden)]
    pub fn new(severity: Severity, code: impl Code, message: impl Into<String>) -> Self {
        Self::named(severity, code.name(), message.into())
    }

    /// For a saved guess, whose code may be one that this release does not have.
    pub(crate) fn named(severity: Severity, code: String, message: String) -> Self {
        Self { code, severity, message, assumption: None, title: String::new() }
    }

    #[doc(hidden)]
    pub fn has_code(&self, code: impl Code) -> bool {
        self.code == code.name()
    }

    /// `title` takes the place of the headline's figure: `Data is lost`.
    #[doc(hidden)]
    pub fn danger(code: impl Code, title: impl Into<String>, message: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::new(Severity::Danger, code, message) }
    }

    #[doc(hidden)]
    pub fn warning(code: impl Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, message)
    }

    #[doc(hidden)]
    pub fn note(code: impl Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Note, code, message)
    }
}

/// The answer in words: one figure and one plain sentence. The wording may change between releases.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Headline {
    /// Such as `4 TB usable`, or a danger in a few words.
    pub figure: String,
    /// Smaller, beside the figure, such as `3.64 TiB`.
    pub aside: Option<String>,
    /// The message of the finding that explains the figure.
    pub sentence: String,
    /// The index of that finding in the result's `findings`.
    pub finding: usize,
}

/// The `headline` and `findings` of a result. `lead` explains the figure, but the first danger displaces both.
pub fn conclude(
    figure: String,
    aside: Option<String>,
    lead: Finding,
    others: impl IntoIterator<Item = Finding>,
) -> (Headline, Vec<Finding>) {
    let mut findings: Vec<Finding> = others.into_iter().collect();
    let more_severe = findings.iter().filter(|finding| finding.severity < lead.severity).count();
    findings.insert(0, lead);
    crate::sort::by_key(&mut findings, |finding| finding.severity);
    let headline = if findings[0].severity == Severity::Danger {
        Headline { figure: findings[0].title.clone(), aside: None, sentence: findings[0].message.clone(), finding: 0 }
    } else {
        Headline { figure, aside, sentence: findings[more_severe].message.clone(), finding: more_severe }
    };
    (headline, findings)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Serialize)]
    #[serde(rename_all = "snake_case")]
    enum Sample {
        Fits,
        Tight,
        Lost,
    }

    impl Code for Sample {}

    #[test]
    fn a_danger_displaces_the_figure_and_a_warning_does_not() {
        let with =
            |other| conclude("4 TB".into(), Some("3.64 TiB".into()), Finding::note(Sample::Fits, "It fits."), [other]);
        let (headline, findings) = with(Finding::warning(Sample::Tight, "It is tight."));
        assert_eq!((&*headline.figure, &*headline.sentence, &*findings[0].code), ("4 TB", "It fits.", "tight"));
        assert_eq!(findings[headline.finding].code, "fits");
        let (headline, _) = with(Finding::danger(Sample::Lost, "Data is lost", "Stop."));
        assert_eq!((&*headline.figure, headline.aside, &*headline.sentence), ("Data is lost", None, "Stop."));
    }
}
