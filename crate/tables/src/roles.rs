//! Which column has which role, supposing that the table is of a given kind.
//!
//! A column gets a role for one of three [`Reason`]s, which [`Assignment::claimants`] applies. Where several columns have
//! the same claim, nothing is guessed: the assignment holds a [`Tie`], and the user is asked. A column that is left over
//! is not weighed here. `doubts/columns.rs` warns of it if it could have a role.

use super::{
    assignment::{Assignment, Tie},
    column::Column,
    evidence::{self, headings_of, suits},
    headings::Meaning,
    options::{ColumnRole as Role, TableKind},
};

/// Why a column has its role.
#[derive(Clone, Copy)]
enum Reason {
    /// Its whole heading is in `headings.txt`.
    Heading,
    /// Its cells prove it.
    Cells,
    /// The table needs the role, and no other column could have it.
    OnlyCandidate,
}

impl<'a> Assignment<'a> {
    /// Roles that the kind needs may stay without a column.
    pub(super) fn new(kind: TableKind, columns: &'a [Column], is_kind_chosen: bool) -> Self {
        Self::given(kind, columns, &[], is_kind_chosen).completed()
    }

    /// The user's own roles. One that the kind needs and they lack is a tie among the columns that could have it.
    pub(super) fn chosen(kind: TableKind, columns: &'a [Column], roles: &[Role]) -> Self {
        let mut this = Self::given(kind, columns, roles, true);
        let lacking = kind.lacking(&this.roles);
        this.ties.extend(lacking.map(|role| Tie { role, candidates: this.claimants(role, Reason::OnlyCandidate) }));
        this
    }

    /// The roles once the user has settled a tie. Further ties may remain.
    pub(super) fn answered(&self, role: Role, column: usize) -> Vec<Role> {
        let mut next = Self::given(self.kind, self.columns, &self.roles, self.is_kind_chosen);
        next.roles[column] = role;
        next.give_needed_roles();
        next.roles
    }

    fn given(kind: TableKind, columns: &'a [Column], roles: &[Role], is_kind_chosen: bool) -> Self {
        let mut roles = roles.to_vec();
        roles.resize(columns.len(), Role::Unused);
        Self { kind, columns, roles, ties: Vec::new(), is_kind_chosen }
    }

    fn completed(mut self) -> Self {
        // Figures outrank headings: a column that is the product of two others is a total, whatever it is called.
        if self.kind == TableKind::Btrfs {
            for (role, column) in evidence::product(self.columns).unwrap_or_default() {
                self.give(role, vec![column]);
            }
        }
        // A column of names may hold the sizes too, so the names come last.
        let roles = self.kind.roles().iter().copied().filter(|role| !matches!(role, Role::Name | Role::Unused));
        for reason in [Reason::Heading, Reason::Cells] {
            roles.clone().for_each(|role| self.decide(role, reason));
        }
        self.give_needed_roles();
        if self.kind.roles().contains(&Role::Name) {
            self.give_names();
        }
        self
    }

    fn give_needed_roles(&mut self) {
        for needed in self.kind.needs() {
            if !needed.iter().any(|&role| self.is_settled(role)) {
                self.decide(needed[0], Reason::OnlyCandidate);
            }
        }
    }

    fn give_names(&mut self) {
        for reason in [Reason::Heading, Reason::Cells, Reason::OnlyCandidate] {
            self.decide(Role::Name, reason);
        }
        // A topic's partitions and an index's shards share its name, and are told apart by their numbers.
        let repeats = self.column(Role::Name).is_some_and(|names| names.distinct_cells() < names.cells.len());
        let numbers = self.free_where(&|column| column.is_plain() && column.has(Meaning::PartNumber));
        if let ([number], true) = (&numbers[..], repeats && self.kind.lists_items()) {
            self.roles[*number] = Role::Name;
        }
    }

    /// Gives `role` to the one column that has a claim to it for this reason.
    fn decide(&mut self, role: Role, reason: Reason) {
        if self.is_settled(role) {
            return;
        }
        let mut claimants = evidence::without_weaker(role, self.columns, self.claimants(role, reason));
        match (role, reason) {
            // Any of these columns identifies the rows, and no figure depends on which one does.
            (Role::Name | Role::Disk | Role::Color, Reason::Heading | Reason::Cells) => claimants.truncate(1),
            // Rows can do without names, unless the names say which rows are copies of one item.
            (Role::Name, _) if claimants.len() > 1 && self.column(Role::Disk).is_none() => claimants.clear(),
            _ => {}
        }
        self.give(role, claimants);
    }

    fn give(&mut self, role: Role, candidates: Vec<usize>) {
        match candidates[..] {
            [] => {}
            [only] => self.roles[only] = role,
            _ => self.ties.push(Tie { role, candidates }),
        }
    }

    fn claimants(&self, role: Role, reason: Reason) -> Vec<usize> {
        let fitting = |test: &dyn Fn(&Column) -> bool| self.free_where(&|it| suits(self, role, it) && test(it));
        let headings = headings_of(self.kind, role);
        match reason {
            Reason::Heading => {
                let mut ranks =
                    headings.iter().map(|rank| fitting(&|column| evidence::is_headed(self, role, rank, column)));
                ranks.find(|columns| !columns.is_empty()).unwrap_or_default()
            }
            Reason::Cells => fitting(&|column| evidence::proves(self, role, column)),
            Reason::OnlyCandidate => {
                // A column that has the heading and bad cells comes next, so that its first bad cell is refused.
                let attempts = [
                    fitting(&|column| evidence::could_have(self, role, column)),
                    self.free_where(&|column| {
                        role != Role::Name && !column.is_numeric && headings.iter().any(|it| column.has_any(it))
                    }),
                    fitting(&|_| self.is_kind_chosen && role != Role::Name),
                ];
                attempts.into_iter().find(|columns| !columns.is_empty()).unwrap_or_default()
            }
        }
    }

    fn free_where(&self, test: &dyn Fn(&Column) -> bool) -> Vec<usize> {
        (0..self.columns.len()).filter(|&at| self.roles[at] == Role::Unused && test(&self.columns[at])).collect()
    }
}
