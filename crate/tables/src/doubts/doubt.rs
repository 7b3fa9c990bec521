//! One doubt, before its corrections have been tried.

use crate::{
    code::Code,
    options::{TableKind, TableOptions},
};

pub(super) struct Doubt {
    pub(super) code: Code,
    pub(super) message: String,
    /// Otherwise it is a note: something that was passed over and cannot change the answer.
    pub(super) is_warning: bool,
    /// It is no doubt unless one of the other ways works, and gives another instance.
    pub(super) needs_another: bool,
    pub(super) others: Vec<Correction>,
}

impl Doubt {
    pub(super) fn new(code: Code, message: String) -> Self {
        Self { code, message, is_warning: true, needs_another: false, others: Vec::new() }
    }

    pub(super) fn note(code: Code, message: String) -> Self {
        Self { is_warning: false, ..Self::new(code, message) }
    }

    pub(super) fn or(mut self, ways: impl IntoIterator<Item = Correction>) -> Self {
        self.others.extend(ways);
        self
    }

    pub(super) fn if_another_works(self) -> Self {
        Self { needs_another: true, ..self }
    }
}

/// Another way to read the input.
pub(super) struct Correction {
    pub(super) words: String,
    pub(super) options: TableOptions,
}

impl Correction {
    pub(super) fn new(words: impl Into<String>, options: TableOptions) -> Self {
        Self { words: words.into(), options }
    }

    pub(super) fn as_kind(kind: TableKind, options: &TableOptions) -> Self {
        Self::new(format!("Read as {}", kind.words()), TableOptions { kind: Some(kind), ..options.clone() })
    }
}

/// For a sentence that starts with `line 3` or `column 2`.
pub(super) fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().map(|first| first.to_uppercase().chain(characters).collect()).unwrap_or_default()
}
