//! Whatever could change the answer, and was not used or was guessed. Each is a warning with its corrections.
//!
//! A correction is a set of options. It is tried before it is offered, so that its button can say what it comes to.

mod columns;
mod doubt;
mod rows;

use diskfit_core::{assumption::Assumption, words::listed};

use self::doubt::{Correction, Doubt};
use super::{
    apply::Applied,
    assignment::Tie,
    options::{TableAnswer, TableDoubt, TableOptions, TableQuestion},
    pass::{Input, MOST_CANDIDATES, Part, Pass, roles_of},
};
use crate::code::Code;

/// More corrections than this are a menu, which the page has already.
const MOST_CORRECTIONS: usize = 3;
/// A longer text is not read again for each correction. They are offered untried.
const MOST_BYTES_TRIED: usize = 1 << 17;

/// A note for the instance on each guess. A warning comes with its message and its corrections.
pub(super) fn notes(
    input: Input<'_>,
    pass: &Pass<'_>,
    options: &TableOptions,
) -> Vec<(Assumption, Option<TableDoubt>)> {
    let (Ok(applied), Some(first)) = (&pass.outcome, pass.parts.first()) else { return Vec::new() };
    let mut doubts: Vec<Doubt> =
        about_kind(pass, first, options).into_iter().chain(about_tables(pass, options)).collect();
    for part in &pass.parts {
        let table = &pass.tables[part.table];
        let mut found = columns::about(pass, part, options);
        found.extend(rows::about(table, part, options));
        // The options name the columns and lines of the first table, so they cannot correct another.
        found.iter_mut().filter(|_| part.table != first.table).for_each(|doubt| doubt.others.clear());
        doubts.extend(found);
    }

    let mut guesses = Vec::new();
    for Doubt { code, message, is_warning, needs_another, others } in doubts {
        let corrections: Vec<TableAnswer> =
            others.into_iter().filter_map(|way| tried(input, &way, Some(applied))).take(MOST_CORRECTIONS).collect();
        if needs_another && corrections.is_empty() {
            continue;
        }
        let note = Assumption::new(code, &message).in_part(first.kind.part());
        if is_warning {
            guesses.push((note.doubtful(), Some(TableDoubt { message, assumption: 0, corrections })));
        } else {
            guesses.push((note, None));
        }
    }
    guesses
}

/// The question that the table was refused with, if it was, and the ways to answer it.
pub(super) fn question(input: Input<'_>, pass: &Pass<'_>, options: &TableOptions) -> Option<TableQuestion> {
    let (table, part) = pass.shown();
    let (kind, Tie { role, candidates }) = (part?.kind, part?.tie.clone()?);
    let assignment = roles_of(table, kind, options);
    let by_column = candidates.iter().take(MOST_CANDIDATES).map(|&at| {
        let options = TableOptions { kind: Some(kind), columns: assignment.answered(role, at), ..options.clone() };
        let way = Correction::new(Correction::taking(role, &table.columns[at]), options);
        // It may be refused for another cause, such as a missing unit, which the user then hears of.
        tried(input, &way, None).unwrap_or(TableAnswer { label: way.words, options: way.options })
    });
    let kinds =
        pass.candidates.iter().filter(|other| options.kind.is_none() && other.kind != kind && other.is_likely());
    let others = kinds.map(|other| Correction::as_kind(other.kind, options)).take(MOST_CORRECTIONS);
    // Turning the table is worth offering only if that settles the question.
    let is_read = |way: &Correction| Pass::over(input, &way.options).is_some_and(|pass| pass.outcome.is_ok());
    let others = others.chain(Correction::turned(table, options).filter(is_read));
    let answers = by_column.chain(others.filter_map(|way| tried(input, &way, None))).collect();
    Some(TableQuestion { role, candidates, answers })
}

/// `None` if this way fails, or comes to the same as the reading that was `taken`. One that leads to a question stays.
fn tried(input: Input<'_>, Correction { words, options }: &Correction, taken: Option<&Applied>) -> Option<TableAnswer> {
    let answer = |label| Some(TableAnswer { label, options: options.clone() });
    if input.grid.text.len() > MOST_BYTES_TRIED {
        return answer(words.clone());
    }
    let pass = Pass::over(input, options)?;
    match &pass.outcome {
        Ok(other) if taken.is_some_and(|taken| taken.instance == other.instance) => None,
        Ok(other) => answer(format!("{words}: {}", other.total)),
        Err(_) => pass.shown().1?.tie.as_ref().and(answer(words.clone())),
    }
}

fn about_kind(pass: &Pass<'_>, first: &Part, options: &TableOptions) -> Option<Doubt> {
    let (taken, others) =
        pass.candidates.split_first().filter(|_| options.kind.is_none() && options.columns.is_empty())?;
    let rivals: Vec<_> = others.iter().filter(|other| other.rivals(*taken)).map(|other| other.kind).collect();
    let names: Vec<&str> = rivals.iter().map(|kind| kind.words()).collect();
    let message =
        format!("The table was read as {}. It could also be read as {}.", first.kind.words(), names.join(" or as "));
    let doubt = Doubt::new(Code::KindUnclear, message);
    Some(doubt.or(rivals.into_iter().map(|kind| Correction::as_kind(kind, options))).if_another_works())
}

fn about_tables(pass: &Pass<'_>, options: &TableOptions) -> Option<Doubt> {
    if pass.tables.len() == 1 || !options.tables.is_empty() {
        return None;
    }
    let read: Vec<usize> = pass.parts.iter().map(|part| part.table).collect();
    let unread: Vec<usize> = (0..pass.tables.len()).filter(|at| !read.contains(at)).collect();
    let places = |tables: &[usize]| listed(tables.iter().map(|&at| format!("at {}", pass.tables[at].place())));
    let numbers = |tables: &[usize]| tables.iter().map(|&at| at as u32 + 1).collect();
    let with = |tables: &[usize]| TableOptions { tables: numbers(tables), ..options.clone() };
    let message = match (&read[1..], &unread[..]) {
        (more, []) => format!("The same headings start another table {}. Its rows were read too.", places(more)),
        (_, [_]) => format!("Another table starts {}, and was not read.", places(&unread)),
        _ => format!("Other tables start {}, and were not read.", places(&unread)),
    };
    let mut ways = vec![
        Correction::new(
            if pass.tables.len() == 2 { "Read both" } else { "Read all" },
            with(&[&read[..], &unread].concat()),
        ),
        Correction::new("Read only the first", with(&read[..1])),
    ];
    // The corrections to this table's rows and columns do not carry over to another.
    let alone = |at: usize| TableOptions {
        tables: numbers(&[at]),
        sheet: options.sheet.clone(),
        encoding: options.encoding.clone(),
        ..TableOptions::default()
    };
    ways.extend(unread.iter().map(|&at| Correction::new(format!("Read the one {}", places(&[at])), alone(at))));
    Some(Doubt::new(Code::SecondTable, message).or(ways))
}
