//! Rows that can be seen to hold no data without a look at the others: titles, notes, empty bays and summaries.

use super::{
    cell::{figure_in, is_blank, size_among},
    flags::Reason,
    headings::{Meaning, is_year},
    labels::Label,
    marks::is_summary,
    options::{ColumnRole as Role, TableKind},
    row_reader::RowReader,
    rows::{Delimiter, Row},
    table::Table,
};

/// What is known of a row besides its cells.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub(super) is_readable: bool,
    pub(super) follows_remark: bool,
}

/// Why a row is no data, if that shows without looking at the sums.
pub(super) fn reason(row: &Row, context: Context, table: &Table<'_>, reader: &RowReader<'_>) -> Option<Reason> {
    let has_figures = || row.filled().any(|cell| !is_year(cell) && figure_in(cell).is_some());
    let mentions_size = || row.filled().any(|cell| cell.split([',', '.']).any(|part| size_among(part).is_some()));
    let is_above = table.first_line.is_none_or(|first| row.line < first);
    Some(match () {
        () if table.is_header(row) || table.units_line == Some(row.line) => Reason::Headings,
        () if is_above && has_figures() => Reason::Outside,
        () if is_above => Reason::Title,
        () if is_summary(reader.cell(row, Role::Name)) && row.has_figure() => Reason::Summary,
        () if context.is_readable || row.has_stray_quote => return None,
        () if row.is_comment() => Reason::Remark,
        () if reader.kind == TableKind::Layout && reader.cell(row, Role::Disk).is_empty() => Reason::NoCopy,
        () if is_vacant(row, table, reader.kind) => Reason::Vacant,
        () if has_only_a_price(row, table) => Reason::Total,
        () if is_note(row, context, table) && (has_figures() || mentions_size()) => Reason::Outside,
        () if is_note(row, context, table) => Reason::Remark,
        () if Label::of(row) == Label::Plain && reader.lacks_figure(row) => Reason::NoFigure,
        () => return None,
    })
}

/// The sum of the prices, on a row of its own.
fn has_only_a_price(row: &Row, table: &Table<'_>) -> bool {
    let is_price = |at: usize| table.columns.get(at).is_some_and(|c| c.is_numeric && c.has(Meaning::Price));
    (0..row.cells.len()).all(|at| row.cell(at).is_empty() || is_price(at))
}

fn is_note(row: &Row, context: Context, table: &Table<'_>) -> bool {
    // Where spaces separate the cells, each word of a note is a cell.
    let is_in_words = table.grid.delimiter == Delimiter::Spaces;
    let stands_apart =
        (is_in_words && row.follows_gap) || (context.follows_remark && (is_in_words || row.cells.len() == 1));
    row.is_note() || (stands_apart && !row.has_figure())
}

/// An empty bay: the row has at most its number, or says that it is empty and has no other figures.
pub(super) fn is_vacant(row: &Row, table: &Table<'_>, kind: TableKind) -> bool {
    const LONGEST_NUMBER: usize = 3;
    let is_bay = |at: usize| {
        let (cell, column) = (row.cell(at).to_lowercase(), table.columns.get(at));
        let is_numbered = |word: &str| cell.strip_prefix(word).is_some_and(|number| number.len() <= LONGEST_NUMBER);
        column.is_some_and(|c| c.has(Meaning::Bay) || (at == 0 && c.is_index()))
            || is_numbered("bay")
            || is_numbered("slot")
    };
    let others = || (0..row.cells.len()).filter(|&at| !is_bay(at)).map(|at| row.cell(at));
    let is_no_disk = |cell: &str| kind == TableKind::Btrfs && (cell.eq_ignore_ascii_case("n/a") || cell == "0");
    let says_so =
        |cell: &str| is_blank(cell) && cell.contains(char::is_alphabetic) && !cell.eq_ignore_ascii_case("none");
    others().all(|cell| is_blank(cell) || is_no_disk(cell))
        || (others().any(says_so) && others().all(|cell| figure_in(cell).is_none()))
}
