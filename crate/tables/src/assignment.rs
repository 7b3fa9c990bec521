//! The roles that a table's columns have so far. `roles.rs` gives them.

use super::{
    column::Column,
    options::{ColumnRole as Role, TableKind},
};

/// A role that any of several columns could have.
#[derive(Clone, Debug)]
pub(super) struct Tie {
    pub(super) role: Role,
    pub(super) candidates: Vec<usize>,
}

pub(super) struct Assignment<'a> {
    pub(super) kind: TableKind,
    pub(super) columns: &'a [Column],
    pub(super) roles: Vec<Role>,
    pub(super) ties: Vec<Tie>,
    /// The user chose the kind, so a role that it needs may go to a column whose heading means something else.
    pub(super) is_kind_chosen: bool,
}

impl<'a> Assignment<'a> {
    /// Whether a column has the role, or the user will be asked which does.
    pub(super) fn is_settled(&self, role: Role) -> bool {
        self.holders(role).next().is_some()
    }

    /// Whether the table has a column for each role that the kind needs, once its ties are settled.
    pub(super) fn is_possible(&self) -> bool {
        self.kind.needs().iter().all(|needed| needed.iter().any(|&role| self.is_settled(role)))
    }

    pub(super) fn column(&self, role: Role) -> Option<&'a Column> {
        self.roles.iter().position(|&given| given == role).map(|at| &self.columns[at])
    }

    /// The column that has the role, or those that tie for it.
    pub(super) fn holders(&self, role: Role) -> impl Iterator<Item = &'a Column> {
        let tied = self.ties.iter().filter(move |tie| tie.role == role).flat_map(|tie| &tie.candidates);
        self.column(role).into_iter().chain(tied.map(|&at| &self.columns[at]))
    }
}
