//! Doubts about columns: figures that were not used, roles that no heading confirms, and units that are not known.

use diskfit_core::{
    size::MIB,
    words::{listed, quoted},
};

use super::doubt::{Correction, Doubt, capitalised};
use crate::{
    cell::{Figure, multiplied},
    code::Code,
    column::Column,
    figures::{is_copies, is_count, is_load, is_size},
    headings::Meaning,
    options::{ColumnRole as Role, TableKind, TableOptions},
    pass::{Part, Pass},
    units::SECTOR,
};

/// As a number of sectors this is larger than any disk, so a bare size above it can only be bytes.
const SURELY_BYTES: f64 = 1e11;
/// A table with no more rows than this may be laid across.
const MOST_ROWS_ACROSS: usize = 3;

struct Columns<'a> {
    pass: &'a Pass<'a>,
    part: &'a Part,
    columns: &'a [Column],
    options: &'a TableOptions,
}

pub(super) fn about<'a>(pass: &'a Pass<'a>, part: &'a Part, options: &'a TableOptions) -> Vec<Doubt> {
    let this = Columns { pass, part, columns: &pass.tables[part.table].columns, options };
    // Roles that the user chose raise no doubt.
    let is_open = options.columns.is_empty() && part.kind != TableKind::Layout;
    let of_roles = [this.guessed_role(), this.unused()].into_iter().filter(|_| is_open);
    of_roles.chain([this.unit_of_sizes(), this.unit_of_loads(), this.count_in_name()]).flatten().collect()
}

/// Whether a heading says what its figures are. `Total`, `Limit` and `Per node` do not.
fn is_explained(column: &Column) -> bool {
    use Meaning::*;
    let figures =
        [Other, Id, Share, Used, Position, Zone, Status, Size, Slots, Load, Demand, Rate, Count, Number, Copies];
    column.heading.has_any(&figures) || (column.heading.is_known_word() && !column.heading.has_any(&[Total, Limit]))
}

impl Columns<'_> {
    fn column(&self, role: Role) -> Option<&Column> {
        self.part.column(&self.pass.tables, role)
    }

    /// The options with these roles changed. Each new role is taken from the column that had it.
    fn with(&self, changes: &[(usize, Role)]) -> TableOptions {
        let is_moved = |role: Role| changes.iter().any(|&(_, moved)| moved == role);
        let mut columns: Vec<Role> =
            self.part.roles.iter().map(|&role| if is_moved(role) { Role::Unused } else { role }).collect();
        changes.iter().for_each(|&(at, role)| columns[at] = role);
        TableOptions { kind: Some(self.part.kind), columns, ..self.options.clone() }
    }

    fn guessed_role(&self) -> Option<Doubt> {
        let place = |role| self.part.roles.iter().position(|&given| given == role);
        let role = self.part.guess?;
        let at = place(role)?;
        let title = capitalised(&self.columns[at].title);
        let (message, way) = match role {
            Role::Count => (
                format!("{title} was read as how many there are of each, although no heading says so."),
                Correction::new("It is not a count", self.with(&[(at, Role::Unused)])),
            ),
            Role::Total => (
                format!("{title} was read as the size of all of a row’s disks together."),
                Correction::new("It is the size of one", self.with(&[(at, Role::Size)])),
            ),
            _ => (
                format!("{title} was read as the load limit, because its figures are the larger."),
                Correction::new(
                    "It gives the slots",
                    self.with(&[(at, Role::Slots), (place(Role::Slots)?, Role::Load)]),
                ),
            ),
        };
        Some(Doubt::new(Code::ColumnUnclear, message).or([way]).if_another_works())
    }

    /// The roles of this kind that an unused column might have.
    fn possible_roles(&self, column: &Column) -> Vec<Role> {
        let is_factor = |(total, count): (&Column, _)| total.is_product_of(column, count);
        if self.column(Role::Total).zip(self.column(Role::Count)).is_some_and(is_factor) {
            return Vec::new();
        }
        let is_open =
            !is_explained(column) || (self.part.kind == TableKind::Shards && self.column(Role::Demand).is_none());
        let is_plain = is_open && column.is_plain() && !column.is_index();
        let is_number = column.has(Meaning::Number) && !column.has(Meaning::Other) && !column.is_index();
        let might_be = |role: Role| match role {
            Role::Size => is_size(column) || (is_plain && !self.column(Role::Size).is_some_and(|size| size.is_sized)),
            Role::Count => is_count(column) || is_plain || is_number,
            Role::Copies => is_copies(column) || is_count(column) || is_plain,
            Role::Slots => is_plain || (column.is_plain() && column.has(Meaning::Slots) && !column.has(Meaning::Used)),
            Role::Load | Role::Demand => is_load(column) || is_plain || (role == Role::Demand && is_count(column)),
            _ => false,
        };
        // An unused column is no rival if it is today's use beside a limit, or the same figures in another unit.
        let is_settled = |role| {
            let is_limit = |holder: &Column| holder.has(Meaning::Limit) && !column.has(Meaning::Limit) && !is_open;
            let has_limits = matches!(self.part.kind, TableKind::Disks | TableKind::Nodes);
            self.column(role).is_some_and(|holder| {
                (has_limits && is_limit(holder)) || (!is_open || column.is_sized) && column.repeats(holder)
            })
        };
        self.part.kind.roles().iter().copied().filter(|&role| might_be(role) && !is_settled(role)).collect()
    }

    fn unused(&self) -> Option<Doubt> {
        let unused =
            || self.columns.iter().enumerate().filter(|&(at, c)| c.is_numeric && self.part.roles[at] == Role::Unused);
        // Some figures have no role in this kind, although they would change the answer.
        let has_no_place = |column: &Column| match self.part.kind {
            TableKind::Colors | TableKind::Disks => is_size(column) || is_copies(column),
            TableKind::Partitions => is_count(column),
            _ => false,
        };
        let matter: Vec<(usize, &Column)> =
            unused().filter(|(_, c)| has_no_place(c) || !self.possible_roles(c).is_empty()).collect();
        let named: Vec<&str> = if matter.is_empty() {
            unused().map(|(_, c)| &*c.title).collect()
        } else {
            matter.iter().map(|(_, c)| &*c.title).collect()
        };
        let has = if named.len() == 1 { "has" } else { "have" };
        let message = format!("{} {has} figures that were not used.", capitalised(&listed(&named)));
        if matter.is_empty() {
            return (!named.is_empty()).then(|| Doubt::note(Code::UnusedColumn, message));
        }
        let mut ways = Vec::new();
        for &(at, column) in matter.iter().take(super::MOST_CORRECTIONS) {
            let way = |role: Role| {
                Correction::new(format!("Take the {} from {}", role.gives(), column.title), self.with(&[(at, role)]))
            };
            ways.extend(self.possible_roles(column).into_iter().map(way));
        }
        let kinds = self.pass.candidates.iter().map(|other| other.kind).filter(|&kind| kind != self.part.kind);
        let is_sibling = |kind: &TableKind| kind.part() == self.part.kind.part() && self.options.kind.is_none();
        ways.extend(kinds.filter(is_sibling).map(|kind| Correction::as_kind(kind, self.options)));
        if self.part.rows_read <= MOST_ROWS_ACROSS && matter.len() > 1 && self.options.across.is_none() {
            let across = Some(!self.pass.tables[self.part.table].grid.is_across());
            ways.insert(0, Correction::new("Swap rows and columns", TableOptions { across, ..self.options.clone() }));
        }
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
            let is_assumed = unit == SECTOR && !sizes.heading.says("512 512b");
            return is_assumed.then(|| Doubt::note(Code::SectorSize, "A sector is taken as 512 bytes.".into()));
        }
        let title = &sizes.title;
        let message = match sizes.heading.unknown_unit() {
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
        let unit = quoted(loads.heading.unknown_unit()?);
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
