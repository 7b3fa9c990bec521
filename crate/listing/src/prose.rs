//! Telling sentences from the rows of a table, so that prose is never read as either a table or a list.

use crate::Line;

/// Whether a line has several of the small words that English sentences have and tables lack. A row of cells may have
/// a sentence in one of them, but has no space after its commas.
pub fn is_sentence(line: &Line<'_>) -> bool {
    const SMALL_WORDS: &str = "i i'm i’m i've i’ve we my it is are was the a an and in on of to with have has this that \
                               but how what why can";
    let starts_a_cell = |cell: &str| cell.starts_with(|c: char| c.is_alphabetic() || c == '"');
    let has_cells =
        line.has_cells || line.text.contains('\t') || line.text.split([',', ';']).skip(1).any(starts_a_cell);
    let words = line.words();
    let is_small = |word: &&&str| SMALL_WORDS.split(' ').any(|small| small.eq_ignore_ascii_case(word));
    !has_cells && words.len() >= 6 && words.iter().filter(is_small).count() >= 2
}

/// Whether two or more lines are rows of cells with figures.
pub fn has_rows_of_cells(lines: &[Line<'_>]) -> bool {
    let is_row = |line: &&Line<'_>| {
        let text = &*line.text;
        // A lone comma between digits is a decimal one.
        let is_decimal =
            |at: usize| text[..at].ends_with(char::is_numeric) && text[at + 1..].starts_with(char::is_numeric);
        let commas: Vec<usize> = text.match_indices(',').map(|(at, _)| at).collect();
        let has_commas = commas.len() > 1 || commas.iter().any(|&at| !is_decimal(at));
        let has_cells = line.has_cells || has_commas || text.contains(['|', ';', '\t']) || text.contains("  ");
        has_cells && text.contains(char::is_numeric) && !is_sentence(line)
    };
    lines.iter().filter(is_row).nth(1).is_some()
}
