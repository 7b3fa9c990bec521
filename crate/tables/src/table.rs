//! The tables in a grid: where each lies, and its headings and columns.

use std::ops::Range;

use super::{
    column::Column,
    grid::Grid,
    header::{self, MOST_TITLES_WITHOUT_HEADINGS},
    headings::Heading,
    labels::Label,
    rows::{Delimiter, Row, SAMPLE},
};

/// Further tables are looked for in this many rows. A header below them is refused as a row that cannot be read.
const MOST_ROWS_SEARCHED: usize = 2_000;
/// Each table is read from the top of the text, so their number is limited.
const MOST_TABLES: usize = 12;

pub(super) struct Table<'a> {
    pub(super) grid: Grid<'a>,
    lines: Range<u32>,
    /// Its place among the grid's columns.
    pub(super) span: Range<usize>,
    pub(super) header: Option<Row>,
    /// A row of units under the headings.
    pub(super) units_line: Option<u32>,
    /// The line on which the rows start, if there are any.
    pub(super) first_line: Option<u32>,
    pub(super) columns: Vec<Column>,
}

/// The tables from left to right and then downwards. Together they cover the grid. Empty if it looks like no table.
///
/// Rows under the same headings again are not split off, since a total may cover them all. A line in `keep` is not taken
/// for headings.
pub(super) fn find<'a>(grid: &Grid<'a>, keep: &[u32]) -> Vec<Table<'a>> {
    let table = |lines: Range<u32>, span: Range<usize>| Table::new(grid.clone(), lines, span, keep);
    let whole = || table(0..u32::MAX, 0..usize::MAX);
    if grid.is_records {
        return whole().into_iter().collect();
    }
    let stacked: Option<Vec<Table<'a>>> =
        ranges(0, starts_below(grid, keep), u32::MAX).map(|lines| table(lines, 0..usize::MAX)).collect();
    let mut tables = Vec::new();
    for wide in stacked.unwrap_or_else(|| whole().into_iter().collect()) {
        let starts = wide.starts_beside();
        let parts = ranges(0, starts.clone(), usize::MAX).map(|span| table(wide.lines.clone(), span));
        let parts: Option<Vec<Table<'a>>> = if starts.is_empty() { None } else { parts.collect() };
        tables.extend(parts.unwrap_or_else(|| vec![wide]));
    }
    tables
}

fn ranges<T: Copy>(first: T, mut cuts: Vec<T>, end: T) -> impl Iterator<Item = Range<T>> {
    cuts.truncate(MOST_TABLES - 1);
    cuts.push(end);
    cuts.into_iter().scan(first, |start, cut| Some(std::mem::replace(start, cut)..cut))
}

/// The lines on which tables with other headings start, each with its caption.
fn starts_below(grid: &Grid<'_>, keep: &[u32]) -> Vec<u32> {
    let rows: Vec<Row> = grid.rows().take(MOST_ROWS_SEARCHED).collect();
    let first = header::find(&rows[..rows.len().min(SAMPLE)], grid.delimiter);
    let Some(data) = (first.unwrap_or(0)..rows.len()).find(|&at| rows[at].has_figure()) else { return Vec::new() };
    let (mut current, mut starts) = (first.map(|at| &rows[at]), Vec::new());
    for at in data + 1..rows.len() - 1 {
        let [above, row, below] = [at - 1, at, at + 1].map(|at| &rows[at]);
        let is_new = current.is_none_or(|current| !header::are_same(current, row));
        if is_new && header::starts_a_table(above, row, below) && !keep.contains(&row.line) {
            starts.push(if header::is_caption(above) { above.line } else { row.line });
            current = Some(row);
        }
    }
    starts
}

impl<'a> Table<'a> {
    fn new(grid: Grid<'a>, lines: Range<u32>, span: Range<usize>, keep: &[u32]) -> Option<Self> {
        let mut table =
            Self { grid, lines, span, header: None, units_line: None, first_line: None, columns: Vec::new() };
        let sample: Vec<Row> = table.rows().take(SAMPLE).collect();
        let found = || header::find(&sample, table.grid.delimiter).filter(|&at| !keep.contains(&sample[at].line));
        let header_at = if table.grid.is_records { sample.first().map(|_| 0) } else { found() };
        let units = header_at.and_then(|at| sample.get(at + 1)).filter(|row| header::is_units(row));
        let first = match header_at {
            Some(at) => at + 1 + usize::from(units.is_some()),
            None => sample.iter().position(Row::has_figure).filter(|&at| at <= MOST_TITLES_WITHOUT_HEADINGS)?,
        };
        table.header = header_at.map(|at| sample[at].clone());
        table.units_line = units.map(|row| row.line);
        table.first_line = sample.get(first).map(|row| row.line);
        table.columns = table.columns_of(&sample[first..], units);
        if table.header.is_none() {
            let (rows, texts) = (sample.len() - first, table.columns.iter().filter(|column| column.is_text()).count());
            let is_prose = rows == 1
                && (texts > 1
                    || first > 1
                    || table.columns.iter().any(|column| column.names_sizes) && table.columns.len() > 1);
            if is_prose || !table.columns.iter().any(|column| column.is_numeric) {
                return None;
            }
            // A row above that is shaped like the data, and is no header, is a bad first row and no title.
            let width = table.columns.len();
            let is_bad =
                |row: &&Row| row.cells.len() == width && !row.is_comment() && !header::heads(row, &sample[first]);
            table.first_line = sample[..first].iter().find(is_bad).map(|row| row.line).or(table.first_line);
        }
        Some(table)
    }

    fn columns_of(&self, body: &[Row], units: Option<&Row>) -> Vec<Column> {
        let data =
            body.iter().filter(|row| !self.is_header(row) && !row.is_comment() && (row.has_figure() || !row.is_note()));
        let (totals, rows): (Vec<&Row>, Vec<&Row>) = data.partition(|row| Label::of(row).is_surely_no_data());
        let decimal_mark = if self.grid.delimiter == Delimiter::Byte(b';') { ',' } else { '.' };
        let column = |at: usize| {
            let unit = units.map_or("", |row| row.cell(at).trim_matches(['(', ')', '[', ']', '-']));
            let text = self.header.as_ref().map_or("", |row| row.cell(at));
            let heading = Heading::new(&if unit.is_empty() { text.into() } else { format!("{text} ({unit})") });
            let place = format!("{} {}", self.grid.nouns()[1], self.span.start + at + 1);
            let cells = rows.iter().map(|row| row.cell(at).to_owned()).collect();
            Column::new(heading, place, cells, totals.last().map_or("", |row| row.cell(at)), decimal_mark)
        };
        (0..self.header.as_ref().or(body.first()).map_or(0, |row| row.cells.len())).map(column).collect()
    }

    /// The columns at which further tables start: the first heading comes again, or names follow an empty column.
    fn starts_beside(&self) -> Vec<usize> {
        let columns = &self.columns;
        let is_gap = |column: &Column| column.is_empty() && column.heading.text.is_empty();
        let has_figures = |columns: &[Column]| columns.iter().any(|column| column.is_numeric);
        let first = columns.iter().position(|column| !column.heading.text.is_empty());
        let repeats_first = |at: usize| {
            first.is_some_and(|first| first < at && columns[first].heading.text == columns[at].heading.text)
        };
        let mut starts = Vec::new();
        for at in 1..columns.len() {
            let is_start = repeats_first(at) || (is_gap(&columns[at - 1]) && columns[at].is_text());
            let previous = starts.last().copied().unwrap_or(0);
            if is_start && has_figures(&columns[previous..at]) && has_figures(&columns[at..]) {
                starts.push(at);
            }
        }
        starts
    }

    /// Its rows, with any titles above them.
    pub(super) fn rows(&self) -> impl Iterator<Item = Row> {
        let rows = self.grid.rows().skip_while(|row| row.line < self.lines.start);
        rows.take_while(|row| row.line < self.lines.end).filter_map(|mut row| {
            row.cells.truncate(self.span.end);
            row.cells.drain(..self.span.start.min(row.cells.len()));
            row.cells.iter().any(|cell| !cell.is_empty()).then_some(row)
        })
    }

    pub(super) fn is_header(&self, row: &Row) -> bool {
        self.header.as_ref().is_some_and(|header| header::are_same(header, row))
    }

    pub(super) fn has_same_headings(&self, other: &Self) -> bool {
        other.header.as_ref().is_some_and(|header| self.is_header(header))
    }

    /// Where it starts, for a message: `line 9` or `line 1, column 4`.
    pub(super) fn place(&self) -> String {
        let [line, column] = self.grid.nouns();
        let top = self.header.as_ref().map(|header| header.line).or(self.first_line).unwrap_or(1);
        match self.span.start {
            0 => format!("{line} {top}"),
            left => format!("{line} {top}, {column} {}", left + 1),
        }
    }
}
