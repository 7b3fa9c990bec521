//! Which column plays which role, supposing that the table is of a given kind.
//!
//! Each role has a list of tests, the surest first, and goes to the leftmost free column that passes the earliest. The
//! numbers outrank the headings: in
//!
//! ```text
//! Model  Pcs  Capacity  Each
//! Red    3    12 TB     4 TB
//! Exos   2    32 TB     16 TB
//! ```
//!
//! `Capacity` is `Pcs` times `Each`, so it is a total whatever it is called. A column of figures that is left over is
//! not weighed here: `doubts/columns.rs` warns of it.

use diskfit_core::size;

use super::{
    cell::partition_type,
    column::{Column, ROUNDING},
    figures::{is_copies, is_count, is_load, is_size, is_unexplained},
    headings::Meaning,
    options::{ColumnRole as Role, TableKind},
};

/// More disks of one model than this are more likely a price or a year.
const LIKELY_COUNT: f64 = 64.0;
/// Products are looked for among this many numeric columns, since the search is cubic.
const MOST_FACTORS: usize = 12;

type Test<'t> = &'t dyn Fn(&Column) -> bool;

pub(super) struct Assignment<'a> {
    pub(super) columns: &'a [Column],
    pub(super) roles: Vec<Role>,
    /// A role that was given on the look of the numbers alone, although it might belong elsewhere.
    pub(super) guess: Option<Role>,
}

impl<'a> Assignment<'a> {
    /// Roles that the kind needs may stay without a column.
    pub(super) fn of(kind: TableKind, columns: &'a [Column]) -> Self {
        let mut assignment = Self { columns, roles: vec![Role::Unused; columns.len()], guess: None };
        match kind {
            TableKind::Btrfs => assignment.btrfs(),
            TableKind::Disks => assignment.disks(),
            TableKind::Colors => assignment.colors(),
            TableKind::Layout => assignment.layout(),
            TableKind::Partitions => assignment.partitions(),
            TableKind::Nodes => assignment.nodes(),
            TableKind::Shards => assignment.shards(),
        }
        assignment
    }

    /// The same for a kind that the user chose, with any column for a role that it needs.
    pub(super) fn insisting(kind: TableKind, columns: &'a [Column]) -> Self {
        let mut assignment = Self::of(kind, columns);
        while let Some(role) = kind.lacking(&assignment.roles) {
            let is_such = |c: &Column| c.is_plain() || (c.is_sized && role == Role::Size);
            let is_named = |_: &Column| matches!(role, Role::Disk | Role::Color);
            if assignment.pick(role, &[&is_named, &|c| is_such(c) && !c.is_index(), &is_such]).is_none() {
                break;
            }
        }
        assignment
    }

    pub(super) fn column(&self, role: Role) -> Option<&'a Column> {
        self.place(role).map(|at| &self.columns[at])
    }

    fn place(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&given| given == role)
    }

    fn free(&self) -> impl Iterator<Item = (usize, &'a Column)> {
        self.columns.iter().enumerate().filter(|&(at, _)| self.roles[at] == Role::Unused)
    }

    /// Gives `role` to a free column, unless one has it already.
    fn pick(&mut self, role: Role, tests: &[Test<'_>]) -> Option<&'a Column> {
        let found = tests.iter().find_map(|test| self.free().find(|(_, column)| test(column)));
        if let Some((at, _)) = found.filter(|_| self.place(role).is_none()) {
            self.roles[at] = role;
        }
        self.column(role)
    }

    fn btrfs(&mut self) {
        if let Some([each, count, total]) = self.product(|each, _, total| is_size(each) || is_size(total)) {
            (self.roles[count], self.roles[total]) = (Role::Count, Role::Total);
            // A size without a unit is worked out from the total, which has one.
            if self.columns[each].is_sized || !self.columns[total].is_sized {
                self.roles[each] = Role::Size;
            }
        } else {
            self.size();
            self.any_size();
            self.count();
            self.total_beside_size();
        }
        self.pick(Role::Used, &[&|c| c.has(Meaning::Used) && c.is_numeric && !c.is_share()]);
        self.name(&[Meaning::Disk, Meaning::Server]);
    }

    fn size(&mut self) {
        let is_own = |c: &Column| is_size(c) && !c.has(Meaning::Total);
        self.pick(
            Role::Size,
            &[
                &|c| is_own(c) && c.is_sized && c.heading.is_just(Meaning::Size),
                &|c| is_own(c) && c.is_sized && c.has(Meaning::Size),
                &|c| is_own(c) && c.is_sized,
                &is_own,
                &is_size,
            ],
        );
        let is_unit = |cell: &str| !cell.is_empty() && size::unit_bytes(cell).is_some();
        // A lone `K`, `M` or `T` could be a name, so it counts as a unit only under such a heading.
        self.pick(Role::Unit, &[&|c| c.mostly(|cell| is_unit(cell) && (cell.len() > 1 || c.has(Meaning::Unit)))]);
    }

    /// Sizes in names; or else a column that should hold them, so that its cells are refused one by one.
    fn any_size(&mut self) {
        self.pick(Role::Size, &[&Column::names_sizes, &|c| c.heading.is_just(Meaning::Size), &is_unexplained]);
    }

    /// `Total capacity` beside a count is that of all the row's disks. Beside a size that divides it, it gives the count.
    fn total_beside_size(&mut self) {
        let Some(at) = self.place(Role::Size) else { return };
        let (size, has_count) = (&self.columns[at], self.place(Role::Count).is_some());
        if size.has(Meaning::Total) && has_count {
            (self.roles[at], self.guess) = (Role::Total, Some(Role::Total));
            return;
        }
        let divides = |column: &Column| {
            let mut pairs = column.values.iter().zip(&size.values).filter_map(|(total, each)| total.zip(*each));
            pairs.all(|(total, each)| total >= each && (total / each - (total / each).round()).abs() < ROUNDING)
        };
        self.pick(Role::Total, &[&|c| c.has(Meaning::Total) && is_size(c) && (has_count || divides(c))]);
    }

    /// Three free columns, `[each, count, total]`, of which the last is the product of the others.
    fn product(&self, suits: impl Fn(&Column, &Column, &Column) -> bool) -> Option<[usize; 3]> {
        let is_factor = |(_, column): &(usize, &Column)| column.is_numeric && !column.has(Meaning::Other);
        let factors: Vec<usize> = self.free().filter(is_factor).map(|(at, _)| at).take(MOST_FACTORS).collect();
        let mut triples = Vec::new();
        for &each in &factors {
            for &count in factors.iter().filter(|&&count| count != each) {
                triples.extend(factors.iter().filter(|&&c| c != each && c != count).map(|&total| [each, count, total]));
            }
        }
        let holds = |triple: &[usize; 3]| {
            let [each, count, total] = triple.map(|at| &self.columns[at]);
            count.is_whole_up_to(f64::MAX) && suits(each, count, total) && total.is_product_of(each, count)
        };
        // Multiplication cannot tell its factors apart, so the headings do.
        let is_headed = |&[each, count, _]: &[usize; 3]| (is_count(&self.columns[count]), is_size(&self.columns[each]));
        triples.into_iter().filter(holds).max_by_key(is_headed)
    }

    fn count(&mut self) {
        let is_number = |c: &Column| c.has(Meaning::Number) && c.is_whole_up_to(LIKELY_COUNT) && !c.is_index();
        let by_heading: [Test<'_>; 3] = [&|c| is_count(c) && c.heading.is_just(Meaning::Count), &is_count, &|c| {
            is_number(c) && c.heading.is_just(Meaning::Number)
        }];
        let Some(main) = self.place(Role::Size).or(self.place(Role::Load)) else { return };
        if self.pick(Role::Count, &by_heading).is_some() {
            return;
        }
        let could_count = |&(at, column): &(usize, &Column)| {
            let is_row_number = column.is_index() && (at < main || column.numbers().count() > 4);
            let is_open = !column.heading.is_known() || column.heading.is_just(Meaning::Number);
            is_open && column.is_whole_up_to(LIKELY_COUNT) && column.numbers().all(|n| n > 0.0) && !is_row_number
        };
        let Some((at, column)) = self.free().find(could_count) else { return };
        let main = &self.columns[main];
        let weighted: f64 = main.values.iter().zip(&column.values).filter_map(|(a, b)| Some((*a)? * (*b)?)).sum();
        let is_confirmed = main.stated_total.is_some_and(|total| (total - weighted).abs() <= total * ROUNDING);
        (self.roles[at], self.guess) = (Role::Count, (!is_confirmed).then_some(Role::Count).or(self.guess));
    }

    /// Text beats numbers, and then a heading that says `Name` beats one that says what the rows are.
    fn name(&mut self, subjects: &[Meaning]) {
        let is_label = |c: &Column| c.is_text() && !c.heading.has_any(&[Meaning::Status, Meaning::Type]);
        let is_named = |c: &Column| c.has(Meaning::Name) || c.heading.has_any(subjects);
        let first = self.columns.first();
        self.pick(
            Role::Name,
            &[
                &|c| is_label(c) && c.heading.is_just(Meaning::Name),
                &|c| is_label(c) && is_named(c) && c.heading.is_known_word(),
                &|c| is_label(c) && is_named(c),
                &|c| is_label(c) && c.has(Meaning::Id),
                &|c| is_label(c) && c.distinct_cells() == c.cells.len() && c.cells.len() > 1,
                &|c| is_label(c) && 2 * c.distinct_cells() > c.cells.len() + 1,
                &|c| c.is_text() && (c.heading.text.is_empty() || first.is_some_and(|first| std::ptr::eq(first, c))),
                &|c| c.is_plain() && c.heading.is_known_word() && (is_named(c) || c.has(Meaning::Id)),
            ],
        );
    }

    /// A limit beats today's use: `Max shards` over `Shards`.
    fn limit(&mut self, role: Role, is_such: Test<'_>, first_choice: Meaning) {
        let is_limit = |c: &Column| is_such(c) && c.has(Meaning::Limit);
        let is_unused = |c: &Column| is_such(c) && !c.has(Meaning::Used);
        let tests: [Test<'_>; 4] =
            [&|c| is_limit(c) && c.has(first_choice), &is_limit, &|c| is_unused(c) && c.has(first_choice), &is_unused];
        let Some(today) = self.pick(role, &tests).filter(|holder| !holder.has(Meaning::Limit)) else { return };
        // `Request limit` has no word for a load of its own.
        let is_its_limit =
            |c: &Column| c.is_plain() && c.has(Meaning::Limit) && c.heading.shares_a_word(&today.heading);
        let limit = self.free().find(|(_, column)| is_its_limit(column)).map(|(at, _)| at);
        if let Some((limit, today)) = limit.zip(self.place(role)) {
            self.roles.swap(limit, today);
        }
    }

    fn disks(&mut self) {
        if let Some([_, count, _]) = self.product(|_, count, _| is_count(count)) {
            self.roles[count] = Role::Count;
            let count = &self.columns[count];
            // Ten disks of 10 slots may well have a load limit of 100. That is no total: each disk needs both figures.
            let adds_up = |total: &Column, each| total.is_product_of(each, count) && is_load(total) == is_load(each);
            let is_total = |total: &Column| self.free().any(|(_, each)| adds_up(total, each));
            let totals: Vec<usize> = self.free().filter(|(_, column)| is_total(column)).map(|(at, _)| at).collect();
            if self.free().filter(|(_, column)| column.is_plain()).count() >= totals.len() + 2 {
                totals.into_iter().for_each(|at| self.roles[at] = Role::Total);
            }
        }
        self.limit(Role::Load, &is_load, Meaning::Load);
        self.limit(Role::Slots, &|c| c.is_plain() && c.has(Meaning::Slots), Meaning::Slots);
        self.pick(Role::Slots, &[&|c| c.is_plain() && is_size(c)]);
        if self.columns.iter().all(|column| column.heading.text.is_empty()) {
            for role in [Role::Slots, Role::Load, Role::Count] {
                self.pick(role, &[&|c| c.is_plain() && (!c.is_index() || c.cells.len() < 3)]);
            }
        }
        if self.place(Role::Load).is_none() && self.place(Role::Slots).is_none() {
            self.guess = Some(Role::Load);
        }
        // With no headings to go by, the larger figures are the load: a disk serves more clients than it holds items.
        let sum = |column: &Column| column.numbers().sum::<f64>();
        let largest = self.free().filter(|(_, c)| is_unexplained(c)).map(|(_, c)| sum(c)).fold(0.0, f64::max);
        self.pick(Role::Load, &[&|c| is_unexplained(c) && sum(c) == largest]);
        self.pick(Role::Slots, &[&is_unexplained]);
        self.count();
        self.name(&[Meaning::Server, Meaning::Disk]);
    }

    fn nodes(&mut self) {
        self.limit(Role::Load, &is_load, Meaning::Load);
        self.pick(Role::Size, &[&|c| is_size(c) && c.is_sized && c.has(Meaning::Limit)]);
        self.size();
        self.limit(Role::Size, &|c| c.is_plain() && c.has(Meaning::Slots), Meaning::Slots);
        // A region that is the same in every row keeps no copies apart.
        let divides = |c: &Column| c.has(Meaning::Zone) && c.distinct_cells() > 1;
        let is_zone = |c: &Column| c.heading.is_just(Meaning::Zone);
        self.pick(Role::Zone, &[&|c| is_zone(c) && divides(c), &divides, &is_zone, &|c| c.has(Meaning::Zone)]);
        self.pick(Role::Drain, &[&|c| c.heading.says("drain drained draining")]);
        self.count();
        self.name(&[Meaning::Server, Meaning::Disk]);
    }

    fn demand(&mut self) {
        let is_demand = |c: &Column| c.is_plain() && c.has(Meaning::Demand) && !c.is_share();
        self.pick(
            Role::Demand,
            &[
                &|c| is_demand(c) && c.heading.says("demand clients"),
                &|c| is_demand(c) && c.has(Meaning::Total),
                &|c| is_demand(c) && c.heading.is_known_word(),
                &is_demand,
                &is_load,
            ],
        );
    }

    /// A topic's partitions and an index's shards are told apart by their numbers.
    fn item_name(&mut self) {
        self.name(&[Meaning::Item, Meaning::Partition]);
        let repeats = self.column(Role::Name).is_some_and(|names| names.distinct_cells() < names.cells.len());
        let number =
            self.free().find(|(_, c)| c.is_plain() && c.heading.says("partition shard") && c.heading.is_known_word());
        if let Some((at, _)) = number.filter(|_| repeats) {
            self.roles[at] = Role::Name;
        }
    }

    fn colors(&mut self) {
        self.demand();
        let is_amount = |c: &Column| {
            c.is_plain()
                && !c.heading.has_any(&[
                    Meaning::Size,
                    Meaning::Other,
                    Meaning::Position,
                    Meaning::Used,
                    Meaning::Copies,
                ])
        };
        self.pick(
            Role::Demand,
            &[
                &|c| c.is_plain() && c.is_share(),
                &|c| is_amount(c) && c.has(Meaning::Total),
                &|c| {
                    is_amount(c)
                        && !c.is_index()
                        && !c.heading.has_any(&[Meaning::Id, Meaning::Item, Meaning::Partition])
                },
                &|c| !c.is_sized && c.heading.is_just(Meaning::Demand),
                &is_amount,
            ],
        );
        self.item_name();
    }

    fn shards(&mut self) {
        self.pick(Role::Copies, &[&is_copies]);
        self.size();
        self.demand();
        if self.place(Role::Copies).is_none() {
            self.pick(Role::Disk, &[&|c| c.heading.is_just(Meaning::Server)]);
        }
        if self.place(Role::Size).is_none() {
            self.pick(Role::Demand, &[&is_unexplained]);
        }
        self.item_name();
    }

    fn layout(&mut self) {
        let is_disk = |c: &Column| c.heading.has_any(&[Meaning::Disk, Meaning::Server]);
        self.pick(Role::Disk, &[&|c| is_disk(c) && c.heading.is_known_word(), &is_disk]);
        self.pick(Role::Color, &[&|c| c.heading.is_just(Meaning::Item), &|c| c.has(Meaning::Item)]);
    }

    fn partitions(&mut self) {
        self.size();
        self.pick(
            Role::Size,
            &[&|c| c.is_numeric && c.is_share() && !c.heading.has_any(&[Meaning::Demand, Meaning::Used])],
        );
        self.any_size();
        let is_label = |c: &Column| c.is_text() && !c.has(Meaning::Type);
        self.pick(
            Role::Name,
            &[&|c| is_label(c) && c.has(Meaning::Name), &|c| is_label(c) && c.has(Meaning::Partition)],
        );
        // `swap` and `efi` are names as often as types, so the only column of text is taken for names.
        let has_names = self.columns.iter().filter(|column| column.is_text()).count() > 1;
        let is_type = |cell: &str| partition_type(cell).is_some();
        let all_types = |c: &Column| has_names && c.cells.iter().all(|cell| is_type(cell));
        self.pick(
            Role::Type,
            &[&|c| c.has(Meaning::Type) && c.mostly(is_type), &all_types, &|c| has_names && c.mostly(is_type)],
        );
        self.pick(Role::Name, &[&Column::is_text]);
    }
}
