//! Which row holds the headings.

use super::{
    cell::{figure_in, is_blank, is_figure, is_rest},
    headings::{Heading, Meaning, is_year},
    rows::{Delimiter, Row},
};

/// Headings are looked for in this many rows.
const MOST_TITLES: usize = 20;
/// A title may hold a number, so the headings can lie this many rows below the first one.
const MOST_TITLES_WITH_FIGURES: usize = 8;
/// Without known headings, a table that starts lower than this is taken for prose with numbers in it.
pub(super) const MOST_TITLES_WITHOUT_HEADINGS: usize = 5;

/// How many of a row's cells are known headings. `None` if the row cannot hold headings.
fn known_headings(row: &Row) -> Option<usize> {
    if row.filled().any(|cell| figure_in(cell).is_some() && !is_year(cell)) {
        return None;
    }
    let known = row.filled().filter(|cell| Heading::new(cell).is_known_word()).count();
    let is_remark = row.is_comment() && row.cell(0).len() > 1;
    (known > 0 || !(row.has_figure() || is_remark)).then_some(known)
}

/// This many known headings make a header, whatever stands below them.
const ENOUGH: usize = 2;

/// The header of the first table.
pub(super) fn find(sample: &[Row], delimiter: Delimiter) -> Option<usize> {
    let first_figure = sample.iter().position(Row::has_figure);
    known(sample, first_figure, delimiter).or_else(|| foreign(sample, first_figure?))
}

fn known(sample: &[Row], first_figure: Option<usize>, delimiter: Delimiter) -> Option<usize> {
    let figures_below = |at: usize| (at + 1..sample.len()).find(|&below| sample[below].has_figure());
    let candidate = |at: usize| {
        let (row, next) = (&sample[at], sample.get(at + 1));
        let known = known_headings(row).filter(|&known| known > 0)?;
        let fits = match figures_below(at) {
            _ if row.filled().count() == 1 => next.is_some_and(|next| next.filled().count() == 1 && next.has_figure()),
            below if delimiter == Delimiter::Spaces => {
                next?.cells.len() == row.cells.len() && (below.is_some() || known == row.cells.len())
            }
            // One known heading is not enough: `Date,2024` is a title.
            Some(below) => known >= ENOUGH || (first_figure >= Some(at) && leads(row, &sample[below])),
            None => true,
        };
        fits.then_some((known, at))
    };
    let end = first_figure.map_or(MOST_TITLES, |at| at + MOST_TITLES_WITH_FIGURES).min(MOST_TITLES).min(sample.len());
    let candidates: Vec<(usize, usize)> = (0..end).filter_map(candidate).collect();
    // A title may use the words of headings too. So of the rows above the same figures, the clearest and lowest wins.
    let &(_, first) = candidates.iter().find(|&&(known, _)| known >= ENOUGH).or(candidates.first())?;
    let above = first..figures_below(first).unwrap_or(end);
    candidates.into_iter().filter(|(_, at)| above.contains(at)).max().map(|(_, at)| at)
}

/// Headings in words that are not known: the row just above the numbers, with text over each of them.
fn foreign(sample: &[Row], first_figure: usize) -> Option<usize> {
    let at = first_figure.checked_sub(1)?;
    let (row, below) = (&sample[at], &sample[first_figure]);
    // An export's preamble may be long. Prose is told from it by the rows that follow.
    let is_regular = row.cells.len() > 1 && sample.get(at + 2).is_some_and(|next| next.cells.len() == row.cells.len());
    if at >= MOST_TITLES_WITHOUT_HEADINGS && !is_regular {
        return None;
    }
    (row.cells.len() == below.cells.len() && !row.is_comment() && heads(row, below)).then_some(at)
}

/// Whether `row` is the header of a further table.
pub(super) fn starts_a_table(above: &Row, row: &Row, below: &Row) -> bool {
    let stands_apart = row.follows_gap || is_caption(above);
    let is_header = || known_headings(row).is_some_and(|known| known >= ENOUGH || stands_apart);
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
        let is_value = is_missing
            || is_blank(cell)
            || is_rest(cell)
            || cell.split(' ').any(|word| is_figure(word) && !is_year(word));
        cell.starts_with(char::is_alphabetic) && !is_value
    };
    let is_heading = |at: usize| {
        let cell = row.cell(at);
        is_words(cell) || Heading::new(cell).is_known() || (at == 0 && cell.is_empty())
    };
    (0..below.cells.len()).filter(|&at| figure_in(below.cell(at)).is_some()).all(is_heading)
}

/// [`heads`], for a row with a known heading. If that is the heading of the names, the others may be `2024` or `Week 1`.
fn leads(row: &Row, below: &Row) -> bool {
    use Meaning::{Disk, Item, Model, Name, Server};
    let has_names = row.filled().any(|cell| Heading::new(cell).has_any(&[Name, Model, Disk, Server, Item]));
    let is_heading = |at: usize| figure_in(below.cell(at)).is_none() || !is_blank(row.cell(at)) || at == 0;
    (has_names && (0..below.cells.len()).all(is_heading)) || (!row.has_figure() && heads(row, below))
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
