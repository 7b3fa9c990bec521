//! Telling the user how a table was read: a sentence, and the rows to show.

use std::collections::{BTreeMap, BTreeSet};

use diskfit_core::{size::MIB, words::listed};

use super::{
    cell::Figure,
    column::Column,
    flags::Reason,
    options::{ColumnRole as Role, TableOptions, TableReading, TableRow},
    pass::{Pass, has_open_numbers, shown_decimal_mark},
};

const FIRST_ROWS: usize = 5;
/// Of the rows that were set apart, and again of those that the user chose.
const MOST_FLAGGED: usize = 12;
const LONGEST_CELL: usize = 60;

/// `Read 2 btrfs disks, 6 TB in all: names from “Drive”, sizes from “Size (TB)”; did not use “Price”.`
pub(super) fn understood(pass: &Pass<'_>, total: &str) -> String {
    let (table, Some(part)) = pass.shown() else { return String::new() };
    let columns = || table.columns.iter().zip(&part.roles);
    let used = columns().filter(|(_, role)| **role != Role::Unused);
    let used: Vec<String> = used.map(|(column, role)| format!("{} from {}", role.gives(), column.title)).collect();
    let mut clauses = vec![format!("Read {total}: {}", used.join(", "))];
    let unused = columns().filter(|(column, role)| **role == Role::Unused && !column.is_empty());
    let unused = listed(unused.map(|(column, _)| &column.title));
    clauses.extend((!unused.is_empty()).then(|| format!("did not use {unused}")));
    // The other reasons have warnings of their own.
    for (reason, words) in [
        (Reason::Title, "the title on"),
        (Reason::Total, "the totals on"),
        (Reason::Average, "the average on"),
        (Reason::Remark, "the remarks on"),
        (Reason::Vacant, "the empty places on"),
        (Reason::NoCopy, "the items without a disk on"),
        (Reason::Chosen, "by your choice"),
    ] {
        let lines: Vec<u32> = part.body.left_out().filter(|flag| flag.reason == reason).map(|flag| flag.line).collect();
        let (noun, s) = (table.grid.nouns()[0], if lines.len() == 1 { "" } else { "s" });
        clauses.extend((!lines.is_empty()).then(|| format!("left out {words} {noun}{s} {}", listed(&lines))));
    }
    clauses.join("; ") + "."
}

/// The table as it is shown, without its doubts.
pub(super) fn reading(pass: &Pass<'_>, options: &TableOptions) -> TableReading {
    let (table, part) = pass.shown();
    let mut reading = TableReading {
        headings: table.columns.iter().map(|column| clipped(&column.heading.text)).collect(),
        columns: vec![Role::Unused; table.columns.len()],
        roles: vec![Role::Unused],
        rows: rows_to_show(pass, options),
        across: table.grid.is_across(),
        records: table.grid.is_records,
        ..TableReading::default()
    };
    let Some(part) = part else { return reading };
    let is_bare =
        |cell: &String| Figure::parse(cell).is_some_and(|f| f.suffix.is_empty() && f.roughly(None, '.') < MIB as f64);
    let is_unitless = |size: &Column| size.heading.size_unit().is_none() && size.cells.iter().any(is_bare);
    let left_out = pass.parts.iter().flat_map(|part| part.body.left_out());
    reading.kind = Some(part.kind);
    reading.columns.clone_from(&part.roles);
    reading.roles = part.kind.roles().to_vec();
    reading.rows_read = pass.parts.iter().map(|part| part.rows_read).sum();
    reading.rows_left_out = left_out.filter(|flag| flag.reason != Reason::Headings).count();
    reading.total = pass.outcome.as_ref().map(|applied| applied.total.clone()).unwrap_or_default();
    reading.needs_unit =
        !part.roles.contains(&Role::Unit) && part.column(&pass.tables, Role::Size).is_some_and(is_unitless);
    reading.needs_decimal = has_open_numbers(table, &part.roles) && shown_decimal_mark(table, &part.roles).is_none();
    reading
}

fn rows_to_show(pass: &Pass<'_>, options: &TableOptions) -> Vec<TableRow> {
    let (table, part) = pass.shown();
    let flags = || part.iter().flat_map(|part| &part.body.flags);
    let left_out: BTreeMap<u32, Reason> =
        flags().filter(|flag| !flag.is_read).map(|flag| (flag.line, flag.reason)).collect();
    // Headings in unknown words may be a row of data, so they are shown as a row that can be kept.
    let are_headings_known = table.grid.is_records || table.columns.iter().any(|column| column.heading.is_known());
    let is_shown = |reason: Reason| reason != Reason::Headings || !are_headings_known;
    let mut wanted: BTreeSet<u32> = options.keep.iter().copied().take(MOST_FLAGGED).collect();
    for is_chosen in [false, true] {
        let flags = flags().filter(|flag| is_shown(flag.reason) && (flag.reason == Reason::Chosen) == is_chosen);
        wanted.extend(flags.map(|flag| flag.line).take(MOST_FLAGGED));
    }
    wanted.extend(pass.outcome.as_ref().err().and_then(|error| error.line()));

    let (mut rows, mut first_rows) = (Vec::new(), 0);
    for row in table.rows() {
        if first_rows == FIRST_ROWS && wanted.last().is_none_or(|&last| row.line > last) {
            break;
        }
        let reason = left_out.get(&row.line);
        let is_first =
            first_rows < FIRST_ROWS && reason.is_none() && table.first_line.is_some_and(|first| row.line >= first);
        first_rows += usize::from(is_first);
        if is_first || wanted.contains(&row.line) {
            let cells = (0..table.columns.len()).map(|at| clipped(row.cell(at))).collect();
            rows.push(TableRow { line: row.line, cells, left_out: reason.map(|reason| reason.words().into()) });
        }
    }
    rows
}

fn clipped(text: &str) -> String {
    match text.char_indices().nth(LONGEST_CELL) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
