//! Which row holds the headings.

use super::{
    cell::{figure_in, is_blank, is_figure, is_rest},
    headings::{Heading, is_year},
    rows::{Delimiter, Row},
};

/// Headings are looked for in this many rows.
const MOST_TITLES: usize = 20;
/// A title may hold a number, so the headings can lie this many rows below the first one.
const MOST_TITLES_WITH_FIGURES: usize = 8;
/// Without known headings, a table that starts lower than this is taken for prose with numbers in it.
pub(super) const MOST_TITLES_WITHOUT_HEADINGS: usize = 5;

/// The words of headings in a row that has no figures.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Words {
    /// Cells that are one known word, such as `Size`.
    whole: usize,
    /// Cells that have a known word in them, such as `Video B`.
    known: usize,
}

impl Words {
    fn of(row: &Row) -> Option<Self> {
        if row.filled().any(|cell| figure_in(cell).is_some() && !is_year(cell)) {
            return None;
        }
        let headings: Vec<Heading> = row.filled().map(Heading::new).collect();
        let whole = headings.iter().filter(|heading| heading.is_known_word()).count();
        let known = headings.iter().filter(|heading| heading.is_known()).count();
        let is_remark = row.is_comment() && row.cell(0).len() > 1;
        (whole > 0 || !(row.has_figure() || is_remark)).then_some(Self { whole, known })
    }

    /// Whether they make a header whatever stands below them.
    fn suffice(self) -> bool {
        self.known > 2 || (self.known == 2 && self.whole > 0)
    }
}

/// The header of the first table.
pub(super) fn find(sample: &[Row], delimiter: Delimiter) -> Option<usize> {
    let first_figure = sample.iter().position(Row::has_figure);
    known(sample, first_figure, delimiter).or_else(|| foreign(sample, first_figure?))
}

fn known(sample: &[Row], first_figure: Option<usize>, delimiter: Delimiter) -> Option<usize> {
    let figures_below = |at: usize| (at + 1..sample.len()).find(|&below| sample[below].has_figure());
    let candidate = |at: usize| {
        let (row, next) = (&sample[at], sample.get(at + 1));
        let words = Words::of(row).filter(|words| words.known > 0)?;
        let fits = match figures_below(at) {
            _ if row.filled().count() == 1 => next.is_some_and(|next| next.filled().count() == 1 && next.has_figure()),
            below if delimiter == Delimiter::Spaces => {
                next?.cells.len() == row.cells.len() && (below.is_some() || words.whole == row.cells.len())
            }
            // One known word is not enough: `Video B,n/a` is a bad row, and `Exported,2024` a title.
            Some(below) => words.suffice() || (first_figure > Some(at) && heads(row, &sample[below])),
            None => words.whole > 0 || words.known > 1,
        };
        fits.then_some((words, at))
    };
    let end = first_figure.map_or(MOST_TITLES, |at| at + MOST_TITLES_WITH_FIGURES).min(MOST_TITLES).min(sample.len());
    let candidates: Vec<(Words, usize)> = (0..end).filter_map(candidate).collect();
    // A title may use the words of headings too. So of the rows above the same figures, the clearest and lowest wins.
    let &(_, first) = candidates.iter().find(|(words, _)| words.suffice()).or(candidates.first())?;
    let above = first..figures_below(first).unwrap_or(end);
    candidates.into_iter().filter(|(_, at)| above.contains(at)).max().map(|(_, at)| at)
}

/// Headings in words that are not known: the row just above the numbers, with text over each of them.
fn foreign(sample: &[Row], first_figure: usize) -> Option<usize> {
    let at = first_figure.checked_sub(1).filter(|&at| at < MOST_TITLES_WITHOUT_HEADINGS)?;
    let (row, below) = (&sample[at], &sample[first_figure]);
    (row.cells.len() == below.cells.len() && !row.is_comment() && heads(row, below)).then_some(at)
}

/// Whether `row` is the header of a further table.
pub(super) fn starts_a_table(above: &Row, row: &Row, below: &Row) -> bool {
    let stands_apart = row.follows_gap || is_caption(above);
    let is_header = || Words::of(row).is_some_and(|words| words.suffice() || stands_apart);
    !row.has_figure() && row.filled().count() > 1 && below.has_figure() && heads(row, below) && is_header()
}

/// A few words on a row of their own.
pub(super) fn is_caption(row: &Row) -> bool {
    row.filled().count() == 1 && !row.has_figure()
}

/// Whether two rows have the same headings, in any letter case.
pub(super) fn are_same(a: &Row, b: &Row) -> bool {
    (0..a.cells.len().max(b.cells.len())).all(|at| a.cell(at).eq_ignore_ascii_case(b.cell(at)))
}

/// Whether `row` has words, and not a broken number, over each number in `below`. pandas leaves the first one empty.
pub(super) fn heads(row: &Row, below: &Row) -> bool {
    let is_words = |cell: &str| {
        let is_missing = ["n/a", "na", "nan", "null", "inf", "infinity"].contains(&&*cell.to_lowercase());
        let is_value = is_missing || is_blank(cell) || is_rest(cell) || cell.split(' ').any(is_figure);
        cell.starts_with(char::is_alphabetic) && !is_value
    };
    let is_heading = |at: usize| {
        let cell = row.cell(at);
        is_words(cell) || Heading::new(cell).is_known() || (at == 0 && cell.is_empty())
    };
    (0..below.cells.len()).filter(|&at| figure_in(below.cell(at)).is_some()).all(is_heading)
}

/// A row of units under the headings: `,TB,pcs` or `,(thousands)`.
pub(super) fn is_units(row: &Row) -> bool {
    let is_unit = |cell: &str| {
        ["-", "%"].contains(&cell)
            || cell.starts_with(['(', '['])
            || (cell.len() > 1 && is_figure(&format!("1 {cell}")))
    };
    !row.has_figure() && row.filled().all(is_unit)
}
