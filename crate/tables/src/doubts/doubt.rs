//! One doubt, before its corrections have been tried.

use crate::{
    code::Code,
    column::Column,
    options::{ColumnRole, TableKind, TableOptions},
    table::Table,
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

    pub(super) fn taking(role: ColumnRole, column: &Column) -> String {
        format!("Take the {} from {}", role.gives(), column.title)
    }

    /// The other way round, for a table with so few rows that it may be laid across.
    pub(super) fn turned(table: &Table<'_>, options: &TableOptions) -> Option<Self> {
        const MOST_ROWS: usize = 3;
        let is_short = table.columns.first().is_some_and(|column| column.cells.len() <= MOST_ROWS);
        let turned = TableOptions { across: Some(!table.grid.is_across()), ..options.clone() };
        let may_turn = is_short && options.across.is_none() && options.columns.is_empty() && !table.grid.is_records;
        may_turn.then(|| Self::new("Swap rows and columns", turned))
    }

    pub(super) fn as_kind(kind: TableKind, options: &TableOptions) -> Self {
        Self::new(format!("Read as {}", kind.words()), TableOptions { kind: Some(kind), ..options.clone() })
    }
}
