//! Doubts about rows: one for each reason, with all the lines that share it.

use std::collections::BTreeMap;

use diskfit_core::words::listed;

use super::doubt::{Correction, Doubt};
use crate::{
    code::Code,
    flags::{Flag, Reason},
    grid::capitalised,
    options::{TableKind, TableOptions},
    pass::Part,
    table::Table,
};

/// A correction names each of its lines, so none is offered for more than this.
const MOST_LINES: usize = 10_000;

pub(super) fn about(table: &Table<'_>, part: &Part, options: &TableOptions) -> Vec<Doubt> {
    let mut groups: BTreeMap<(Reason, bool), Vec<&Flag>> = BTreeMap::new();
    for flag in part.body.flags.iter().filter(|flag| flag.reason.is_doubt()) {
        groups.entry((flag.reason, flag.is_read)).or_default().push(flag);
    }
    groups.values().map(|flags| doubt(table, part.kind, flags, options)).collect()
}

/// `flags` share their reason, and were all read or all left out.
fn doubt(table: &Table<'_>, kind: TableKind, flags: &[&Flag], options: &TableOptions) -> Doubt {
    let Flag { reason, is_read, .. } = *flags[0];
    let lines: Vec<u32> = flags.iter().map(|flag| flag.line).collect();
    let (code, message) = words(table, flags, &lines);
    let choosing = |is_kept: bool| {
        let mut options = options.clone();
        if is_kept { &mut options.keep } else { &mut options.skip }.extend(lines.iter().take(MOST_LINES));
        options
    };
    let them = if lines.len() == 1 { "it" } else { "them" };
    let reverse =
        Correction::new(if is_read { format!("Leave {them} out") } else { format!("Read {them}") }, choosing(!is_read));
    let reverse = (lines.len() <= MOST_LINES).then_some(reverse);
    let filling = |fill| TableOptions { fill: Some(fill), ..options.clone() };
    let merging = |merge| TableOptions { merge: Some(merge), ..options.clone() };
    let fill = Correction::new("Repeat the cell above", filling(true));
    match reason {
        Reason::EmptyCell => Doubt::new(code, message).or([fill]).or(reverse),
        Reason::NoFigure => Doubt::new(code, message).or([fill]),
        Reason::Repeated => {
            let merge = (kind == TableKind::Colors).then(|| Correction::new("Add up rows of one name", merging(true)));
            Doubt::new(code, message).or(merge).or(reverse)
        }
        _ => Doubt::new(code, message).or(reverse),
    }
}

/// The finding's code and message.
fn words(table: &Table<'_>, flags: &[&Flag], lines: &[u32]) -> (Code, String) {
    const MOST_QUOTES: usize = 3;
    let Flag { reason, is_read, .. } = *flags[0];
    let number = |one: &'static str, several: &'static str| if lines.len() == 1 { one } else { several };
    let side = if table.span.start > 0 { " of the table on the right" } else { "" };
    let place = format!("{}{} {}{side}", table.grid.nouns()[0], number("", "s"), listed(lines));
    let mut quotes: Vec<&str> = Vec::new();
    for flag in flags.iter().filter(|flag| !flag.quote.is_empty()) {
        quotes.extend((quotes.len() < MOST_QUOTES && !quotes.contains(&&*flag.quote)).then_some(&*flag.quote));
    }
    let quotes = quotes.join(", ");
    let bare = capitalised(&place);
    let rows = if quotes.is_empty() { bare.clone() } else { format!("{bare} ({quotes})") };
    let (is, has) = (number("is", "are"), number("has", "have"));
    let outcome = format!("{} {}", number("It was", "They were"), if is_read { "read" } else { "left out" });
    match reason {
        Reason::Sum => {
            (Code::RowUnclear, format!("{rows} may be {} of other rows. {outcome}.", number("a total", "totals")))
        }
        Reason::WrongTotal => (
            Code::TotalDiffers,
            format!("The rows do not add up to the table’s own total, on {place}. Check that all of them were copied."),
        ),
        Reason::AfterTotal => (Code::AfterTotal, format!("{rows} {is} after the last total. {outcome}.")),
        Reason::Summary => (Code::SummaryRow, format!("{rows} {} like a summary. {outcome}.", number("looks", "look"))),
        Reason::Outside => {
            (Code::OutsideTable, format!("{rows} {has} figures, but {is} outside the table. {outcome}."))
        }
        Reason::NoFigure => (Code::NoFigure, format!("{rows} {has} no figure to read. {outcome}.")),
        Reason::Hidden => (Code::HiddenRows, format!("{bare} {is} hidden or filtered out in the sheet. {outcome}.")),
        Reason::Marked => (Code::MarkedRows, format!("{bare} {is} marked {quotes}. {outcome}.")),
        Reason::EmptyCell => (
            Code::EmptyCell,
            format!(
                "{quotes} is empty on {place}, perhaps a merged cell or a formula with no result. An empty count is read as 1."
            ),
        ),
        Reason::Repeated => (
            Code::RepeatedName,
            format!("{rows} {} a name from above. Each row was read on its own.", number("repeats", "repeat")),
        ),
        _ => (Code::SecondTable, format!("{bare} {is} in a second table with the same headings. {outcome} too.")),
    }
}
