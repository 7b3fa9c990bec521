//! The cells of a text as rows. A table that is laid across is turned first, so that the rest sees only one layout.

use std::rc::Rc;

use diskfit_core::{Error, Result};

use super::{
    cell::{figure_in, has_unit},
    headings::Heading,
    rows::{self, Delimiter, Row, SAMPLE},
};

/// Servers have three figures at most: slots, load and count. A longer row of figures is a list.
const MOST_FIGURES_OF_ONE: usize = 3;

#[derive(Clone)]
pub(super) struct Grid<'a> {
    pub(super) text: &'a str,
    pub(super) delimiter: Delimiter,
    /// Each column as a row, whose line is the column's number.
    turned: Option<Rc<[Row]>>,
    /// It was made from JSON records. Its first row holds the keys, and is line 0.
    pub(super) is_records: bool,
}

impl<'a> Grid<'a> {
    pub(super) fn new(text: &'a str, delimiter: Delimiter, is_records: bool) -> Self {
        Self { text, delimiter, turned: None, is_records }
    }

    /// Refuses a table whose first rows are past a limit, before they are studied. Later rows are checked as they are read.
    pub(super) fn check_limits(&self) -> Result<()> {
        self.rows().take(SAMPLE).try_for_each(|row| row.check_limits().map_err(|error| self.locate(error, row.line)))
    }

    /// The grid, turned if it is laid across. `across` is the user's choice, if any.
    pub(super) fn upright(&self, across: Option<bool>) -> Self {
        let sample: Vec<Row> = self.rows().take(SAMPLE).collect();
        let may_turn = sample.len() < SAMPLE && !self.is_records;
        let is_words = |row: &Row| !row.has_figure() && (row.filled().count() == 1 || row.is_comment());
        let rows: Vec<Row> = sample.into_iter().filter(|row| !is_words(row)).collect();
        let is_across = may_turn && across.unwrap_or_else(|| is_laid_across(&rows));
        Self { turned: is_across.then(|| turned(&rows)), ..*self }
    }

    pub(super) fn rows(&self) -> Box<dyn Iterator<Item = Row> + '_> {
        match &self.turned {
            Some(rows) => Box::new(rows.iter().cloned()),
            None if self.is_records => {
                Box::new(rows::rows(self.text, self.delimiter).map(|row| Row { line: row.line - 1, ..row }))
            }
            None => Box::new(rows::rows(self.text, self.delimiter)),
        }
    }

    pub(super) fn is_across(&self) -> bool {
        self.turned.is_some()
    }

    /// What the user calls the place of a row, and the place of a column.
    pub(super) fn nouns(&self) -> [&'static str; 2] {
        match (self.is_across(), self.is_records) {
            (true, _) => ["column", "row"],
            (_, true) => ["record", "field"],
            _ => ["line", "column"],
        }
    }

    /// Names the row at fault.
    pub(super) fn locate(&self, error: Error, line: u32) -> Error {
        let noun = match self.nouns()[0] {
            "line" => return error.on_line(line),
            noun => capitalised(noun),
        };
        Error::new(error.code(), error.path(), format!("{noun} {line}: {}", error.reason()))
    }
}

/// Either the heading of the figures stands to their left, or one row holds all the figures and no heading explains them.
fn is_laid_across(rows: &[Row]) -> bool {
    let heads_figures = |cell: &str| Heading::new(cell).is_of_main_figure();
    let is_figure = |cell: &str| figure_in(cell).is_some();
    let Some(top) = rows.first() else { return false };
    if top.filled().skip(1).any(heads_figures) {
        return false;
    }
    let is_headed_row =
        |row: &Row| heads_figures(row.cell(0)) && row.filled().count() > 2 && row.filled().skip(1).all(is_figure);
    let headings = rows.iter().filter(|row| Heading::new(row.cell(0)).is_known());
    let is_list = |row: &Row| {
        let least = if row.filled().all(has_unit) { 2 } else { MOST_FIGURES_OF_ONE + 1 };
        row.filled().count() >= least && row.filled().all(is_figure)
    };
    match rows {
        _ if rows.iter().any(is_headed_row) => 2 * headings.count() >= rows.len(),
        [figures] => is_list(figures),
        [names, figures] => {
            !names.has_figure() && !names.filled().any(|cell| Heading::new(cell).is_known_word()) && is_list(figures)
        }
        _ => false,
    }
}

fn turned(rows: &[Row]) -> Rc<[Row]> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let column = |at: usize| Row {
        line: at as u32 + 1,
        cells: rows.iter().map(|row| row.cell(at).into()).collect(),
        has_stray_quote: rows.iter().any(|row| row.has_stray_quote),
        follows_gap: false,
    };
    (0..width).map(column).filter(|row| row.filled().next().is_some()).collect()
}

/// For a sentence that starts with `line 3` or `column 2`.
pub(super) fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().map(|first| first.to_uppercase().chain(characters).collect()).unwrap_or_default()
}
