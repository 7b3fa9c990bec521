//! Doubts about columns: figures that were not used, and units that are not known.

use std::collections::BTreeSet;

use diskfit_core::{
    size::MIB,
    words::{listed, quoted},
};

use super::doubt::{Correction, Doubt};
use crate::{
    assignment::Assignment,
    cell::{Figure, is_blank, multiplied},
    code::Code,
    column::Column,
    evidence::{could_have, headings_of, is_times, suits},
    grid::capitalised,
    headings::{Heading, Meaning, is_year},
    options::{ColumnRole as Role, TableKind, TableOptions},
    pass::{Part, Pass},
    units::SECTOR,
};

/// As a number of sectors this is larger than any disk, so a bare size above it can only be bytes.
const SURELY_BYTES: f64 = 1e11;

/// A table that has this figure anywhere may be counting such sectors.
const LARGE_SECTOR: f64 = 4096.0;

struct Columns<'a> {
    pass: &'a Pass<'a>,
    part: &'a Part,
    table: Assignment<'a>,
    options: &'a TableOptions,
}

pub(super) fn about<'a>(pass: &'a Pass<'a>, part: &'a Part, options: &'a TableOptions) -> Vec<Doubt> {
    let table = Assignment::chosen(part.kind, &pass.tables[part.table].columns, &part.roles);
    let this = Columns { pass, part, table, options };
    // Roles that the user chose raise no doubt.
    let is_open = options.columns.is_empty() && part.kind != TableKind::Layout;
    let of_roles = [this.unproved_total(), this.unproved_size(), this.unproved_count(), this.unused()]
        .into_iter()
        .filter(|_| is_open);
    of_roles
        .chain([this.unit_of_sizes(), this.unit_of_loads(), this.count_in_name(), this.repeated_serial()])
        .flatten()
        .collect()
}

impl Columns<'_> {
    fn column(&self, role: Role) -> Option<&Column> {
        self.table.column(role)
    }

    /// The options that take a role from the column that has it, and give it to another.
    fn with(&self, column: usize, role: Role) -> TableOptions {
        let mut columns: Vec<Role> =
            self.part.roles.iter().map(|&it| if it == role { Role::Unused } else { it }).collect();
        columns[column] = role;
        TableOptions { kind: Some(self.part.kind), columns, ..self.options.clone() }
    }

    /// `Total capacity` beside a count may also be the whole capacity of one disk.
    fn unproved_total(&self) -> Option<Doubt> {
        let at = self.part.roles.iter().position(|&role| role == Role::Total)?;
        let (total, count) = (&self.table.columns[at], self.column(Role::Count)?);
        if self.column(Role::Size).is_some() || self.table.columns.iter().any(|each| total.is_product_of(each, count)) {
            return None;
        }
        let message = format!("{} was read as the size of all of a row’s disks together.", capitalised(&total.title));
        let correction = Correction::new("It is the size of one", self.with(at, Role::Size));
        Some(Doubt::new(Code::ColumnUnclear, message).or([correction]).if_another_works())
    }

    /// `Capacity (all drives)` beside a count may be a total.
    fn unproved_size(&self) -> Option<Doubt> {
        let at = self.part.roles.iter().position(|&role| role == Role::Size)?;
        let sizes = &self.table.columns[at];
        let has_remark = sizes.heading.remark.as_ref().is_some_and(|remark| !Heading::new(remark).is_known());
        let is_open = self.part.kind == TableKind::Btrfs && self.column(Role::Total).is_none();
        self.column(Role::Count).filter(|_| has_remark && is_open && sizes.is_sized)?;
        let message = format!("{} was read as the size of one disk.", capitalised(&sizes.title));
        let correction = Correction::new("It is the size of all", self.with(at, Role::Total));
        Some(Doubt::new(Code::ColumnUnclear, message).or([correction]).if_another_works())
    }

    /// `x4` under an unknown heading may also be a link's width, or a ratio.
    fn unproved_count(&self) -> Option<Doubt> {
        let at = self.part.roles.iter().position(|&role| role == Role::Count)?;
        let counts = &self.table.columns[at];
        let is_unknown = !counts.heading.text.is_empty() && !counts.heading.is_known() && counts.mostly(is_times);
        let message = format!("{} was read as the count, which multiplies each row.", capitalised(&counts.title));
        let correction = Correction::new("It is no count", self.with(at, Role::Unused));
        is_unknown.then(|| Doubt::new(Code::ColumnUnclear, message).or([correction]).if_another_works())
    }

    /// A disk with several paths to it is listed once for each.
    fn repeated_serial(&self) -> Option<Doubt> {
        let serials = self.table.columns.iter().find(|column| column.has(Meaning::Serial))?;
        let mut seen = BTreeSet::new();
        let serial = quoted(serials.cells.iter().find(|cell| !is_blank(cell) && !seen.insert(*cell))?);
        let message = format!("The serial number {serial} is in several rows, and each was read as a disk of its own.");
        (self.part.kind == TableKind::Btrfs && self.options.skip.is_empty())
            .then(|| Doubt::new(Code::RepeatedName, message))
    }

    /// The roles of this kind that an unused column of figures might have.
    fn possible_roles(&self, column: &Column) -> Vec<Role> {
        use Role::{Copies, Count, Demand, Load, Size, Slots, Total};
        let multiplies = |(count, other): (&Column, &Column)| {
            column.is_product_of(other, count) || other.is_product_of(column, count)
        };
        if [Total, Slots, Load].iter().filter_map(|&role| self.column(Count).zip(self.column(role))).any(multiplies) {
            return Vec::new();
        }
        let is_possible = |&role: &Role| {
            let is_headed = headings_of(self.part.kind, role).iter().any(|rank| column.has_any(rank));
            let is_outranked = self.column(role).is_some_and(|holder| {
                let is_limit = holder.has_any(&[Meaning::SlotLimit, Meaning::LoadLimit]) && role != Demand;
                let lacks_unit = role == Size && (holder.is_sized || holder.names_sizes) && !column.is_sized;
                let is_same = (is_headed || column.is_sized) && column.repeats(holder);
                (is_limit && is_headed) || lacks_unit || is_same || (column.is_share() && !holder.is_share())
            });
            (is_headed || could_have(&self.table, role, column)) && suits(&self.table, role, column) && !is_outranked
        };
        let of_kind = |role: &Role| self.part.kind.roles().contains(role);
        [Size, Slots, Load, Demand, Count, Copies].into_iter().filter(of_kind).filter(is_possible).collect()
    }

    fn unused(&self) -> Option<Doubt> {
        let columns = self.table.columns.iter().enumerate();
        let unused: Vec<_> = columns.filter(|&(at, it)| it.is_numeric && self.part.roles[at] == Role::Unused).collect();
        // Some figures have no role in this kind, although they would change the answer.
        let has_no_place = |column: &Column| match self.part.kind {
            TableKind::Colors | TableKind::Disks => column.is_size() || column.is_copies(),
            TableKind::Partitions => column.is_count(),
            TableKind::Shards => column.is_slots(),
            _ => false,
        };
        let mut matter = unused.clone();
        matter.retain(|(_, column)| has_no_place(column) || !self.possible_roles(column).is_empty());
        let named = if matter.is_empty() { &unused } else { &matter };
        let (titles, has) =
            (listed(named.iter().map(|(_, it)| &it.title)), if named.len() == 1 { "has" } else { "have" });
        let message = format!("{} {has} figures that were not used.", capitalised(&titles));
        if matter.is_empty() {
            return (!named.is_empty()).then(|| Doubt::note(Code::UnusedColumn, message));
        }
        let turned = Correction::turned(&self.pass.tables[self.part.table], self.options).filter(|_| matter.len() > 1);
        let mut ways = Vec::from_iter(turned);
        for &(at, column) in matter.iter().take(super::MOST_CORRECTIONS) {
            let way = |role| Correction::new(Correction::taking(role, column), self.with(at, role));
            ways.extend(self.possible_roles(column).into_iter().map(way));
        }
        let kinds = self.pass.candidates.iter().map(|other| other.kind).filter(|&kind| kind != self.part.kind);
        let is_sibling = |kind: &TableKind| kind.part() == self.part.kind.part() && self.options.kind.is_none();
        ways.extend(kinds.filter(is_sibling).map(|kind| Correction::as_kind(kind, self.options)));
        Some(Doubt::new(Code::UnusedColumn, message).or(ways))
    }

    fn unit_of_sizes(&self) -> Option<Doubt> {
        let sizes =
            self.column(Role::Size).filter(|_| self.options.unit.is_none() && self.column(Role::Unit).is_none())?;
        let is_in_cluster = matches!(self.part.kind, TableKind::Nodes | TableKind::Shards);
        // Outside a cluster, a size under 1 MiB with no unit is refused, so its row was not read.
        let smallest = if is_in_cluster { 1.0 } else { MIB as f64 };
        let bare = sizes.cells.iter().filter_map(|cell| Figure::parse(cell)).filter(|figure| figure.suffix.is_empty());
        let least = bare.map(|figure| figure.roughly(None, '.')).filter(|&value| value >= smallest).reduce(f64::min)?;
        if let Some(unit) = sizes.heading.size_unit() {
            let is_assumed = unit == SECTOR && !sizes.heading.text.contains("512");
            let note = is_assumed.then(|| Doubt::note(Code::SectorSize, "A sector is taken as 512 bytes.".into()))?;
            let is_warning =
                self.table.columns.iter().any(|column| column.numbers().any(|number| number == LARGE_SECTOR));
            let larger = TableOptions { unit: Some("4KiB".into()), ..self.options.clone() };
            return Some(
                Doubt { is_warning, ..note }.or(is_warning.then(|| Correction::new("It is 4,096 bytes", larger))),
            );
        }
        let title = &sizes.title;
        let message = match &sizes.heading.remark {
            Some(unit) => {
                format!("The unit {} in {title} is not known, so those sizes were read as bytes.", quoted(unit))
            }
            None if least >= SURELY_BYTES || (is_in_cluster && !sizes.is_sized) => return None,
            None => format!("Sizes in {title} have no unit, so they were read as bytes."),
        };
        let with = |unit: &str| TableOptions { unit: Some(unit.into()), ..self.options.clone() };
        let ways = ["sectors", "KiB", "MiB"].map(|unit| Correction::new(format!("They are {unit}"), with(unit)));
        Some(Doubt::new(Code::UnitUnclear, message).or(ways))
    }

    fn unit_of_loads(&self) -> Option<Doubt> {
        let loads = self.column(Role::Demand).or(self.column(Role::Load))?;
        // `Views (2024)` and `Demand (clients)` have no unit.
        let may_be_unit = |remark: &&String| !is_year(remark) && !Heading::new(remark).is_known();
        let unit = quoted(loads.heading.remark.as_ref().filter(may_be_unit)?);
        let message =
            format!("If {unit} in {} is a unit, it is not known. The figures were read as they stand.", loads.title);
        Some(Doubt::new(Code::UnitUnclear, message))
    }

    fn count_in_name(&self) -> Option<Doubt> {
        let may_count = self.part.kind.roles().contains(&Role::Count) && self.column(Role::Count).is_none();
        let names = self.column(Role::Name).filter(|_| may_count)?;
        let (cell, (count, _)) = names.cells.iter().find_map(|cell| Some((cell, multiplied(cell)?)))?;
        Some(Doubt::note(Code::CountInName, format!("{} is taken as {count} disks.", quoted(cell))))
    }
}
