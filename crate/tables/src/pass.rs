//! One pass over an input, with given corrections: the tables, their kind, their roles and rows, and the instance.

use diskfit_core::{
    Error, Result,
    words::{alternatives, counted, quoted},
};

use super::{
    apply::{Applied, apply},
    assignment::{Assignment, Tie},
    body::Body,
    column::Column,
    grid::Grid,
    headings::Meaning,
    instance::Instance,
    kinds::{self, Candidate},
    names::{Names, names_in},
    options::{ColumnRole as Role, TableKind, TableOptions},
    row_reader::RowReader,
    rows::{Delimiter, SAMPLE},
    table::{self, Table},
    units::{self, Unit},
    values::{Marks, decimal_mark_in, has_two_readings},
};

/// A question names this many of its columns. The page has a menu for every one.
pub(super) const MOST_CANDIDATES: usize = 6;

/// All that does not depend on the user's corrections.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub(super) grid: &'a Grid<'a>,
    /// The lines that a workbook does not show, in order.
    pub(super) hidden: &'a [u32],
    pub(super) into: Option<&'a Instance>,
    /// The kind of instance that the user is looking at.
    pub(super) tab: Option<&'a str>,
}

pub(super) struct Pass<'a> {
    /// Never empty.
    pub(super) tables: Vec<Table<'a>>,
    /// The kinds that the first table to be read can be.
    pub(super) candidates: Vec<Candidate>,
    /// The tables that were read. Empty if the kind could not be told.
    pub(super) parts: Vec<Part>,
    pub(super) outcome: Result<Applied>,
}

/// One table as it was read.
pub(super) struct Part {
    /// Its index among the tables.
    pub(super) table: usize,
    pub(super) kind: TableKind,
    pub(super) roles: Vec<Role>,
    /// The first role that the user must give to a column.
    pub(super) tie: Option<Tie>,
    /// Without its entries, which are in the outcome.
    pub(super) body: Body,
    pub(super) rows_read: usize,
}

impl<'a> Pass<'a> {
    /// `None` if the text looks like no table.
    pub(super) fn over(input: Input<'a>, options: &TableOptions) -> Option<Self> {
        let tables = table::find(&input.grid.upright(options.across), &options.keep);
        tables.first()?;
        let (mut candidates, mut parts) = (Vec::new(), Vec::new());
        let outcome = check(options, tables.len()).and_then(|()| {
            let first = options.tables.first().map_or_else(|| first_to_read(&tables, input), |&n| n as usize - 1);
            let found = kinds::candidates(&tables[first].columns, input.into, input.tab);
            candidates = found.clone().unwrap_or_default();
            let kind = kind_of(&tables[first], found, options)?;
            parts = read_parts(&tables, first, kind, input, options);
            applied(&tables, &mut parts, input)
        });
        Some(Self { tables, candidates, parts, outcome })
    }

    /// The table that the user sees and corrects, and how it was read.
    pub(super) fn shown(&self) -> (&Table<'a>, Option<&Part>) {
        let part = self.parts.first();
        (&self.tables[part.map_or(0, |part| part.table)], part)
    }
}

fn check(options: &TableOptions, tables: usize) -> Result<()> {
    if let Some(unit) = options.unit.as_ref().filter(|unit| units::bytes_in(unit).is_none()) {
        let reason = format!("{} is not a unit. Write one such as TB, GiB or sectors.", quoted(unit));
        return Err(Error::invalid("table.unit", reason));
    }
    if options.decimal.is_some_and(|mark| !matches!(mark, '.' | ',')) {
        return Err(Error::invalid("table.decimal", "The decimal mark is a point or a comma."));
    }
    if options.tables.iter().any(|&number| !(1..=tables).contains(&(number as usize))) {
        let reason = format!("The input has {}, counted from 1. Choose among those.", counted(tables as u64, "table"));
        return Err(Error::invalid("table.tables", reason));
    }
    Ok(())
}

/// The first table that suits the open tab, or else the first that can be read at all.
fn first_to_read(tables: &[Table<'_>], input: Input<'_>) -> usize {
    let suits = |found: Vec<Candidate>| found[0].is_in_tab && !found[1..].iter().any(|other| other.rivals(found[0]));
    let best = |table: &Table<'_>| kinds::candidates(&table.columns, input.into, input.tab).ok().map(suits);
    (0..tables.len()).rev().max_by_key(|&at| best(&tables[at])).unwrap_or(0)
}

fn kind_of(table: &Table<'_>, found: Result<Vec<Candidate>>, options: &TableOptions) -> Result<TableKind> {
    let roles = &options.columns;
    if table.first_line.is_none() {
        return Err(no_rows());
    }
    if roles.is_empty() {
        return options.kind.map_or_else(|| found.map(|found| found[0].kind), Ok);
    }
    let refuse = |reason: String| Err(Error::invalid("table.columns", reason));
    if roles.len() > table.columns.len() {
        return refuse(format!("There are {} roles, and the table has {} columns.", roles.len(), table.columns.len()));
    }
    let may_repeat = |role: &Role| matches!(role, Role::Unused | Role::Total | Role::Name);
    if let Some(at) = (0..roles.len()).find(|&at| !may_repeat(&roles[at]) && roles[..at].contains(&roles[at])) {
        return refuse(format!("Two columns give the {}. Make one of them unused.", roles[at].gives()));
    }
    let takes_all = |kind: &TableKind| roles.iter().all(|role| kind.roles().contains(role));
    // Names and sizes can be disks or partitions, so the table's own kinds come first. A cluster is never assumed.
    let others = TableKind::ALL.into_iter().filter(|&kind| kind != TableKind::Nodes || roles.contains(&Role::Size));
    let mut kinds = found.unwrap_or_default().into_iter().map(|candidate| candidate.kind).chain(others);
    match options.kind.or_else(|| kinds.find(|kind| kind.lacking(roles).is_none() && takes_all(kind))).filter(takes_all)
    {
        Some(kind) => Ok(kind),
        None => refuse(
            "These roles do not suit a table of that kind. btrfs disks and partitions need a size, servers need slots \
             and a load, items need a demand, and a layout needs a disk and a color."
                .into(),
        ),
    }
}

/// The tables that the user chose; or else the first, and those with its headings that can be read.
fn read_parts(
    tables: &[Table<'_>],
    first: usize,
    kind: TableKind,
    input: Input<'_>,
    options: &TableOptions,
) -> Vec<Part> {
    let mut parts = vec![read_part(tables, first, kind, input, options)];
    for at in (0..tables.len()).filter(|&at| at != first) {
        let (is_twin, is_chosen) =
            (tables[at].has_same_headings(&tables[first]), options.tables.contains(&(at as u32 + 1)));
        let is_wanted = if options.tables.is_empty() { is_twin } else { is_chosen };
        if !is_wanted {
            continue;
        }
        let mut own = options.clone();
        own.columns.truncate(if is_twin { tables[at].columns.len() } else { 0 });
        if tables[at].span.start != tables[first].span.start {
            // The user's lines are those of the table that is shown, and not of one beside it.
            (own.keep, own.skip) = (Vec::new(), Vec::new());
        }
        let part = read_part(tables, at, kind, input, &own);
        parts.extend((is_chosen || part.body.refusal.is_none()).then_some(part));
    }
    parts
}

fn read_part(tables: &[Table<'_>], at: usize, kind: TableKind, input: Input<'_>, options: &TableOptions) -> Part {
    let table = &tables[at];
    let Assignment { roles, ties, .. } = roles_of(table, kind, options);
    // An optional role is asked about first. Once the user has given roles, only a needed one is missed.
    let is_needed = |tie: &Tie| kind.needs().iter().any(|needed| needed.contains(&tie.role));
    let tie = ties.into_iter().min_by_key(is_needed).filter(|tie| !tie.candidates.is_empty());
    let reader =
        tie.as_ref().map_or_else(|| reader(table, kind, &roles, input, options), |tie| Err(question(table, tie)));
    let body = match reader {
        Ok(reader) => Body::read(table, &reader, input.hidden, options),
        Err(error) => Body { refusal: Some(error), ..Body::default() },
    };
    Part { table: at, kind, roles, tie, rows_read: body.entries.len(), body }
}

pub(super) fn roles_of<'t>(table: &'t Table<'_>, kind: TableKind, options: &TableOptions) -> Assignment<'t> {
    match &options.columns[..] {
        [] => Assignment::new(kind, &table.columns, options.kind.is_some()),
        roles => Assignment::chosen(kind, &table.columns, roles),
    }
}

fn question(table: &Table<'_>, Tie { role, candidates }: &Tie) -> Error {
    let mut titles: Vec<&str> = candidates.iter().take(MOST_CANDIDATES).map(|&at| &*table.columns[at].title).collect();
    titles.extend((candidates.len() > MOST_CANDIDATES).then_some("another"));
    let (noun, titles) = (table.grid.nouns()[1], alternatives(titles));
    Error::unreadable(format!("Choose the {noun} that gives the {}. It could be {titles}.", role.gives()))
}

fn reader<'r>(
    table: &'r Table<'_>,
    kind: TableKind,
    roles: &'r [Role],
    input: Input<'_>,
    options: &TableOptions,
) -> Result<RowReader<'r>> {
    if let Some(role) = kind.lacking(roles) {
        return Err(Error::invalid("", format!("No column gives the {}. Choose the one that does.", role.gives())));
    }
    let names = match kind {
        TableKind::Layout => names_in(input.into)?.map(Names::new),
        _ => Default::default(),
    };
    let decimal = options.decimal.or(input.grid.is_records.then_some('.')).or_else(|| shown_decimal_mark(table, roles));
    let marks = Marks { decimal, has_semicolons: table.grid.delimiter == Delimiter::Byte(b';') };
    Ok(RowReader::new(kind, roles, &table.columns, marks).with_unit(options.unit.as_ref()).with_names(names))
}

fn applied(tables: &[Table<'_>], parts: &mut [Part], input: Input<'_>) -> Result<Applied> {
    let mut entries = Vec::new();
    for part in parts.iter_mut() {
        part.body.refusal.take().map_or(Ok(()), Err)?;
        entries.append(&mut part.body.entries);
    }
    let first = &parts[0];
    require_same_figures(parts)?;
    if entries.is_empty() {
        let lacking = first.body.left_out().find(|flag| flag.reason.is_doubt());
        return Err(lacking.map_or_else(no_rows, |flag| {
            let reason = format!("No row could be read. This one was left out: {}.", flag.reason.words());
            tables[first.table].grid.locate(Error::unreadable(reason), flag.line)
        }));
    }
    let are_percentages = first
        .column(tables, Role::Demand)
        .is_some_and(|demand| demand.heading.unit == Some(Unit::Percent) || demand.has(Meaning::Percent));
    apply(first.kind, entries, input.into, are_percentages)
}

/// A cluster can do without sizes or loads, but a figure that only some rows have would leave the others unknown.
fn require_same_figures(parts: &[Part]) -> Result<()> {
    let is_cluster = matches!(parts[0].kind, TableKind::Nodes | TableKind::Shards);
    for role in [Role::Size, Role::Load, Role::Demand].into_iter().filter(|_| is_cluster) {
        let numbers = [true, false].map(|has| parts.iter().find(|part| part.roles.contains(&role) == has));
        if let [Some(with), Some(without)] = numbers.map(|part| part.map(|part| part.table + 1)) {
            let figure = role.gives();
            return Err(Error::unreadable(format!(
                "Table {with} gives the {figure}, and table {without} does not. Add that column, or read one table."
            )));
        }
    }
    Ok(())
}

impl Part {
    pub(super) fn column<'t>(&self, tables: &'t [Table<'_>], role: Role) -> Option<&'t Column> {
        self.roles.iter().position(|&given| given == role).map(|at| &tables[self.table].columns[at])
    }
}

fn columns_of_figures(roles: &[Role]) -> impl Iterator<Item = usize> + Clone {
    let is_figure =
        |role| matches!(role, Role::Size | Role::Used | Role::Total | Role::Slots | Role::Load | Role::Demand);
    (0..roles.len()).filter(move |&at| is_figure(roles[at]))
}

/// Whether a number such as `1.500` stands in the first rows.
pub(super) fn has_open_numbers(table: &Table<'_>, roles: &[Role]) -> bool {
    columns_of_figures(roles).any(|at| table.columns[at].cells.iter().any(|cell| has_two_readings(cell)))
}

/// The decimal mark that the table itself shows. All of a long table is searched only if that matters.
pub(super) fn shown_decimal_mark(table: &Table<'_>, roles: &[Role]) -> Option<char> {
    let length = if has_open_numbers(table, roles) { usize::MAX } else { SAMPLE };
    let mut rows = table.rows().take(length).filter(|row| Some(row.line) >= table.first_line);
    rows.find_map(|row| columns_of_figures(roles).find_map(|at| decimal_mark_in(row.cell(at))))
}

fn no_rows() -> Error {
    Error::unreadable("This table has a header but no rows. Copy the rows too.")
}
