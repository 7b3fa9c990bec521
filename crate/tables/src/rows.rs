//! Text to rows of cells.

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::{
    cell::{self, Figure, is_figure},
    headings::Heading,
};
use diskfit_core::{Result, limits, number, size};
use diskfit_listing::clean::without_escapes;

/// How many rows are looked at to settle the format.
pub(super) const SAMPLE: usize = 60;

/// A row with something in it. Its cells are trimmed.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) line: u32,
    pub(super) cells: Vec<String>,
    /// A quote opens in this row and does not close in its cell.
    pub(super) has_stray_quote: bool,
    /// An empty line or a rule stands above it.
    pub(super) follows_gap: bool,
}

impl Row {
    /// A short row's missing cells are empty.
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    pub(super) fn has_figure(&self) -> bool {
        self.filled().any(|cell| cell::figure_in(cell).is_some())
    }

    pub(super) fn check_limits(&self) -> Result<()> {
        let columns = self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        limits::check("", columns as u64, limits::COLUMNS, "columns")?;
        let longest = self.cells.iter().map(String::len).max().unwrap_or(0);
        limits::check("", longest as u64, limits::CELL_BYTES, "bytes in one cell")
    }

    /// Whether it reads as a sentence, as `Prices are from last year.` does and `WD Red Plus` does not.
    pub(super) fn is_note(&self) -> bool {
        const SENTENCE_WORDS: usize = 4;
        let words = self.filled().flat_map(str::split_whitespace).filter(|word| !is_figure(word)).count();
        let is_punctuated = self.filled().last().is_some_and(|last| last.ends_with(['.', '?', '!', ':', '。']));
        let is_alone = self.filled().count() == 1 && !self.has_figure();
        (is_punctuated && (words >= SENTENCE_WORDS || self.follows_gap))
            || (is_alone && (self.cell(0).contains(": ") || (self.follows_gap && words > 1)))
    }

    /// `# exported today`, but not `#1 hit,500`.
    pub(super) fn is_comment(&self) -> bool {
        self.cell(0).starts_with('#') && !self.has_figure()
    }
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
        let numbers: Vec<&str> = lines.iter().map(|row| &*row.cells[0]).skip_while(|line| !is_figure(line)).collect();
        let above = lines[..lines.len() - numbers.len()].last().map(|row| &*row.cells[0]);
        let has_number = |row: &Row| row.cells[0].split([',', ';', '\t', '|']).any(is_figure);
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
        if Heading::new(above).is_of_main_figure() {
            return !lines[0].contains(['\t', ';']);
        }
    } else if above.is_some_and(|above| {
        above.split([',', ';', '\t', '|']).any(|cell| Heading::new(cell.trim()).is_of_main_figure())
    }) {
        return false;
    }
    let commas = |line: &str| line.matches(',').count();
    let is_numbered = lines.len() > 1 && lines.iter().zip(1..).all(|(line, n)| line.starts_with(&format!("{n},")));
    let is_whole = |line: &&str| !line.contains('\t') && is_figure(line);
    let has_units = lines.iter().all(|line| cell::has_unit(line));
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
        let mut has_stray_quote = false;
        let (length, mut cells) = match delimiter {
            _ if rest.is_empty() => return None,
            Delimiter::Byte(_) if !rest.starts_with('\n') => record(&mut reader, rest, byte).or_else(|| {
                // Exports with tabs often quote nothing, so there a quote is just a character. Elsewhere it is refused.
                has_stray_quote = byte != b'\t';
                reader = ReaderBuilder::new().delimiter(byte).quoting(false).build();
                record(&mut reader, rest, byte)
            })?,
            _ => {
                let whole = rest.split_inclusive('\n').next()?;
                (whole.len(), if delimiter == Delimiter::Spaces { words(whole) } else { vec![tidied(whole)] })
            }
        };
        // The bars at both ends of a row of Markdown separate nothing.
        if byte == b'|' && rest.starts_with('|') && cells.len() > 2 {
            cells.remove(0);
            cells.pop_if(|cell| cell.is_empty());
        }

        let row = Row { line, cells, has_stray_quote, follows_gap: blank > 0 };
        line += rest[..length].bytes().filter(|&byte| byte == b'\n').count() as u32;
        rest = &rest[length..];
        Some(row)
    });
    let is_filler = |cell: &String| cell.bytes().all(|byte| matches!(byte, b'-' | b':' | b'=' | b'+'));
    let mut was_filler = false;
    rows.filter_map(move |row| {
        let is_filler =
            row.cells.iter().all(is_filler) || row.cell(0).starts_with("```") || row.cell(0).starts_with("sep=");
        let follows_gap = std::mem::replace(&mut was_filler, is_filler) || row.follows_gap;
        (!is_filler).then_some(Row { follows_gap, ..row })
    })
}

/// Later cells are kept as one, to be refused.
const MOST_CELLS: usize = limits::COLUMNS as usize;

/// The bytes that the first record takes up, and its cells. `None` if a stray quote makes it take in the rows below.
fn record(reader: &mut csv_core::Reader, text: &str, delimiter: u8) -> Option<(usize, Vec<String>)> {
    let (mut at, mut cells, mut cell) = (0, Vec::new(), Vec::new());
    let (input, mut field_start, mut spans_lines) = (text.as_bytes(), 0, false);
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
        if cell[field_start..].contains(&b'\n') {
            // A cell of several lines ends with its quote, and perhaps with what separates it from the next.
            let end = input[..at].strip_suffix(&[delimiter]).unwrap_or(&input[..at]).trim_ascii_end();
            if !end.ends_with(b"\"") {
                return None;
            }
            spans_lines = true;
        }
        if record_end || cells.len() < MOST_CELLS {
            cells.push(tidied(&String::from_utf8_lossy(&cell)));
            cell.clear();
        }
        field_start = cell.len();
        if record_end {
            let swallows_rows = spans_lines && starts_with_two_rows(&text[..at], delimiter, cells.len());
            return (!swallows_rows).then_some((at, cells));
        }
    }
}

/// Whether the first two lines of a record would be rows but for their quotes: each has the same number of cells, at
/// least `width`, and they have a figure in the same column.
fn starts_with_two_rows(record: &str, delimiter: u8, width: usize) -> bool {
    let is_figure = |cell: &str| cell::figure_in(cell.trim_matches([' ', '"'])).is_some();
    let mut lines = record.lines().map(|line| line.split(char::from(delimiter)).map(is_figure).collect::<Vec<_>>());
    let (first, second) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    first.len() >= width && first.len() == second.len() && first.iter().zip(second).any(|(&a, b)| a && b)
}

/// Trims a cell, and takes off a terminal's colours and the quotes that a space before them hid from the CSV reader.
/// A number also loses Markdown's stars and its full-width digits; a name stays as it was written.
fn tidied(cell: &str) -> String {
    if cell.contains('\x1b') {
        return tidied(&without_escapes(cell));
    }
    let cell = cell.trim();
    let unquoted = cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).filter(|cell| !cell.contains('"'));
    let cell = unquoted.unwrap_or(cell);
    let plain = number::narrowed(cell.trim_matches('*'));
    if plain != cell && is_figure(&plain) { plain.into() } else { cell.into() }
}

/// Each number with its unit is a cell, and so is each run of other words, unless the line has no number at all.
fn words(line: &str) -> Vec<String> {
    let has_number = line.split_whitespace().any(is_figure);
    let mut cells: Vec<String> = Vec::new();
    let mut after_number = false;
    for word in line.split_whitespace() {
        let is_number = is_figure(word);
        let continues = if after_number {
            size::unit_bytes(word).is_some() || Figure::TIMES.contains(&word)
        } else {
            !is_number && (has_number || word.starts_with('('))
        };
        let is_full = cells.len() > MOST_CELLS;
        match cells.last_mut().filter(|_| continues || is_full) {
            Some(cell) => cell.extend([" ", word]),
            None => cells.push(tidied(word)),
        }
        after_number = is_number || (after_number && continues);
    }
    cells
}
