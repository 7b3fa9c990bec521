//! A text to an instance, with the account of how it was read.

use diskfit_core::Result;

use super::{
    apply::Applied,
    doubts, explain,
    grid::Grid,
    instance::Instance,
    options::{TableDoubt, TableOptions, TableReading},
    pass::{Input, Pass},
    records,
    rows::Delimiter,
};

/// Where a text comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form<'a> {
    /// A file or a paste, whose cells may be separated in any way.
    Unknown,
    /// A workbook. Tabs separate its cells, and these lines, in order, are hidden.
    Sheet(&'a [u32]),
    /// A text for which [`crate::are_records`] holds.
    Records,
}

/// A refused table is shown as well, so that the user can correct its reading.
#[non_exhaustive]
pub struct Attempt {
    /// It has no columns if the text could not be cut into cells.
    pub table: TableReading,
    /// The figures in the instance are not the ones in the cells.
    pub(crate) is_scaled: bool,
    /// The instance, and sentences on what was understood.
    pub outcome: Result<(Instance, Vec<String>)>,
}

/// `tab` is the kind of instance that the user is looking at. `None` if the text looks like no table.
pub fn attempt(
    text: &str,
    form: Form<'_>,
    into: Option<&Instance>,
    tab: Option<&str>,
    options: &TableOptions,
) -> Option<Attempt> {
    let refused = |error| Some(Attempt { table: TableReading::default(), is_scaled: false, outcome: Err(error) });
    let is_records = form == Form::Records;
    let rows = match is_records.then(|| records::to_rows(text)).transpose() {
        Ok(rows) => rows,
        Err(error) => return refused(error),
    };
    let delimiter = if form == Form::Unknown { Delimiter::detect(text) } else { Delimiter::Byte(b'\t') };
    let grid = Grid::new(rows.as_deref().unwrap_or(text), delimiter, is_records);
    if let Err(error) = grid.check_limits() {
        return refused(error);
    }
    let hidden = if let Form::Sheet(hidden) = form { hidden } else { &[] };
    let input = Input { grid: &grid, hidden, into, tab };
    let pass = Pass::over(input, options)?;
    let mut table = explain::reading(&pass, options);
    table.question = doubts::question(input, &pass, options);
    let guesses = doubts::notes(input, &pass, options);
    let understood = explain::understood(&pass, &table.total);
    let is_scaled = pass.outcome.as_ref().is_ok_and(|applied| applied.is_scaled);
    let outcome = pass.outcome.map(|Applied { mut instance, note, .. }| {
        for (guess, doubt) in guesses {
            let assumption = instance.assumed().push(guess);
            table.doubts.extend(doubt.map(|doubt| TableDoubt { assumption, ..doubt }));
        }
        (instance, std::iter::once(understood).chain(note).collect())
    });
    Some(Attempt { table, is_scaled, outcome })
}
