//! What every sentence about a pool draws on, and a finding while it is being worded.

use diskfit_core::{Finding, Severity};

use crate::{Instance, assessment::Assessment, code::Code, plan::Advice};

pub(super) struct Context<'a> {
    pub(super) instance: &'a Instance,
    pub(super) assessment: &'a Assessment,
    pub(super) advice: &'a Advice,
}

impl Context<'_> {
    /// A size in the units that the user gave.
    pub(super) fn size(&self, bytes: u64) -> String {
        self.instance.units().show(bytes)
    }
}

pub(super) struct Entry {
    pub(super) code: Code,
    pub(super) severity: Severity,
    /// The finding in a few words, if it can stand in the place of the headline's figure.
    pub(super) title: String,
    pub(super) message: String,
    /// What to do about it in general, for a paste that allows no plan.
    pub(super) remedy: &'static str,
    /// The plan deals with it, or else says why it cannot.
    pub(super) is_planned_for: bool,
}

impl Entry {
    pub(super) fn note(code: Code, message: impl Into<String>) -> Self {
        let (title, message) = (String::new(), message.into());
        Self { code, severity: Severity::Note, title, message, remedy: "", is_planned_for: false }
    }

    pub(super) fn warning(code: Code, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::note(code, message) }
    }

    pub(super) fn danger(code: Code, title: &str, message: impl Into<String>) -> Self {
        Self { severity: Severity::Danger, ..Self::note(code, message) }.titled(title)
    }

    pub(super) fn titled(self, title: &str) -> Self {
        Self { title: title.into(), ..self }
    }

    pub(super) fn with_remedy(self, remedy: &'static str) -> Self {
        Self { remedy, ..self }
    }

    pub(super) fn planned_for(self) -> Self {
        Self { is_planned_for: true, ..self }
    }

    pub(super) fn append(&mut self, sentences: &str) {
        if !sentences.is_empty() {
            self.message.extend([" ", sentences]);
        }
    }

    pub(super) fn into_finding(self) -> Finding {
        match self.severity {
            Severity::Danger => Finding::danger(self.code, self.title, self.message),
            severity => Finding::new(severity, self.code, self.message),
        }
    }
}
