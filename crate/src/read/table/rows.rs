//! Text to rows of cells.

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::{SAMPLE, headings, number_in};
use crate::{limits, size};

/// A row with something in it. Its cells are trimmed.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) line: u32,
    pub(super) cells: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Delimiter {
    Byte(u8),
    /// Any run of spaces, as in a list typed by hand.
    Spaces,
    /// There is one column, in which a comma belongs to a number.
    None,
}

impl Delimiter {
    /// The delimiter that gives the most rows of one width. Commas come last, since they also mark decimals.
    pub(super) fn detect(text: &str) -> Self {
        let text = &text[..text.floor_char_boundary(1 << 16)];
        let lines: Vec<Row> = rows(text, Self::None).take(SAMPLE).collect();
        let numbers: Vec<&str> =
            lines.iter().map(|row| &*row.cells[0]).skip_while(|line| number_in(line).is_none()).collect();
        let above = lines[..lines.len() - numbers.len()].last().map(|row| &*row.cells[0]);
        let has_number = |row: &Row| row.cells[0].split([',', ';', '\t', '|']).any(|cell| number_in(cell).is_some());
        let starts_the_data = !lines[..lines.len() - numbers.len()].iter().any(has_number);
        if !numbers.is_empty() && starts_the_data && is_one_column(above, &numbers) {
            return Self::None;
        }
        let agreeing = |delimiter: Self| {
            let widths: Vec<usize> = rows(text, delimiter).take(SAMPLE).map(|row| row.cells.len()).collect();
            widths.iter().map(|&width| widths.iter().filter(|&&other| other == width && width > 1).count()).max()
        };
        let best = [b',', b'|', b';', b'\t'].map(Self::Byte).into_iter().max_by_key(|&delimiter| agreeing(delimiter));
        best.filter(|&delimiter| agreeing(delimiter) > Some(0) && agreeing(delimiter) >= Some(lines.len() / 3))
            .unwrap_or(Self::Spaces)
    }
}

/// Whether lines such as `1,5 TB` or `1,200` are one number each, and not two cells.
fn is_one_column(above: Option<&str>, lines: &[&str]) -> bool {
    if let Some(above) = above.filter(|above| !above.contains([',', ';', '\t', '|'])) {
        if headings::is_lone_heading(above) {
            return !lines[0].contains(['\t', ';']);
        }
    } else if above.is_some_and(|above| above.split([',', ';', '\t', '|']).any(headings::is_lone_heading)) {
        return false;
    }
    let commas = |line: &str| line.matches(',').count();
    let is_numbered = lines.len() > 1 && lines.iter().zip(1..).all(|(line, n)| line.starts_with(&format!("{n},")));
    let is_whole = |line: &&str| !line.contains('\t') && number_in(line).is_some();
    let has_units = lines.iter().all(|line| super::values::has_unit(line));
    lines.iter().all(is_whole)
        && (lines.iter().any(|line| commas(line) != commas(lines[0]))
            || commas(lines[0]) == 0
            || (has_units && !is_numbered))
}

/// The rows, without empty ones, fences, rules, mail quoting and Excel's `sep=` line.
pub(super) fn rows(text: &str, delimiter: Delimiter) -> impl Iterator<Item = Row> {
    let is_quoted_mail = text.trim_start().starts_with("> ");
    let byte = if let Delimiter::Byte(byte) = delimiter { byte } else { 0 };
    let mut reader = ReaderBuilder::new().delimiter(byte).build();
    let (mut rest, mut line) = (text, 1);
    let rows = std::iter::from_fn(move || {
        let blank = rest.len() - rest.trim_start_matches('\n').len();
        line += blank as u32;
        rest = &rest[blank..];
        rest = rest.trim_start_matches(|c| c == ' ' || (is_quoted_mail && c == '>'));
        let (length, cells) = match delimiter {
            _ if rest.is_empty() => return None,
            Delimiter::Byte(_) if !rest.starts_with('\n') => record(&mut reader, rest.as_bytes()),
            _ => {
                let whole = rest.split_inclusive('\n').next()?;
                (whole.len(), if delimiter == Delimiter::Spaces { words(whole) } else { vec![unquoted(whole)] })
            }
        };
        let row = Row { line, cells };
        line += rest[..length].bytes().filter(|&byte| byte == b'\n').count() as u32;
        rest = &rest[length..];
        Some(row)
    });
    let is_filler = |cell: &String| cell.bytes().all(|byte| matches!(byte, b'-' | b':' | b'=' | b'+'));
    rows.filter(move |Row { cells, .. }| {
        !cells.iter().all(is_filler) && !cells[0].starts_with("```") && !cells[0].starts_with("sep=")
    })
}

/// No table has more columns, and one line of sizes may have this many. Later cells are kept as one, to be refused.
const MOST_CELLS: usize = limits::DEVICES as usize + 2;

/// The cells of the first record, and the bytes that it takes up.
fn record(reader: &mut csv_core::Reader, input: &[u8]) -> (usize, Vec<String>) {
    let (mut at, mut cells, mut cell) = (0, Vec::new(), Vec::new());
    let mut buffer = [0; 256];
    loop {
        let (result, read, written) = reader.read_field(&input[at..], &mut buffer);
        at += read;
        cell.extend_from_slice(&buffer[..written]);
        let record_end = match result {
            ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => continue,
            ReadFieldResult::Field { record_end } => record_end,
            ReadFieldResult::End => true,
        };
        if record_end || cells.len() < MOST_CELLS {
            cells.push(unquoted(&String::from_utf8_lossy(&cell)));
            cell.clear();
        }
        if record_end {
            return (at, cells);
        }
    }
}

/// Trims a cell, and takes off quotes that a space before them hid from the CSV reader.
fn unquoted(cell: &str) -> String {
    let cell = cell.trim();
    cell.strip_prefix('"')
        .and_then(|cell| cell.strip_suffix('"'))
        .filter(|cell| !cell.contains('"'))
        .unwrap_or(cell)
        .into()
}

/// Each number with its unit is a cell, and so is each run of other words, unless the line has no number at all.
fn words(line: &str) -> Vec<String> {
    let has_number = line.split_whitespace().any(|word| number_in(word).is_some());
    let mut cells: Vec<String> = Vec::new();
    let mut after_number = false;
    for word in line.split_whitespace() {
        let is_number = number_in(word).is_some();
        let continues = if after_number {
            size::unit_bytes(word).is_some()
        } else {
            !is_number && (has_number || word.starts_with('('))
        };
        let is_full = cells.len() > MOST_CELLS;
        match cells.last_mut().filter(|_| continues || is_full) {
            Some(cell) => cell.extend([" ", word]),
            None => cells.push(word.into()),
        }
        after_number = is_number || (after_number && continues);
    }
    cells
}
