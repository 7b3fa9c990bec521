//! Text to instance. Every input, whether pasted, dropped, opened or given to the command, comes through [`read`].

mod bytes;
mod lines;
mod readers;
mod sheets;
#[cfg(test)]
mod tests;
mod unclear;

use diskfit_core::{limits, words::quoted};
use diskfit_listing::{Source, Unread, clean::normalize, has_signs_of_output};
use diskfit_sheets::Unpacked;
use diskfit_tables::{self as table, FillTarget, Form, TableOptions, TableReading};

pub use self::bytes::needs_unpacking;
use self::readers::by_readers;
use crate::{Error, ErrorCode, Instance, Result};

/// What [`read`] may know beyond the text.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions<'a> {
    /// The file's name. A trace's name can give its block size.
    pub name: Option<&'a str>,
    /// The instance at hand. A text that is only part of an instance replaces that part of it.
    pub into: Option<&'a Instance>,
    /// Which of [`Reading::choices`] to take. The first, if none is given.
    pub choice: Option<usize>,
    /// Corrections to how a table is read.
    pub table: Option<&'a TableOptions>,
    /// The kind that the page is showing, whether or not there is an instance of it to read into.
    pub(crate) tab: Option<&'static str>,
}

impl ReadOptions<'_> {
    /// The kind that decides what a text is about, where the text does not.
    fn open_kind(&self) -> Option<&'static str> {
        self.tab.or(self.into.map(Instance::kind))
    }
}

/// An instance, and how the text was understood.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// What the text describes.
    pub instance: Instance,
    /// Sentences for the user: first what was understood, then anything that was assumed.
    pub notes: Vec<String>,
    /// The first of `notes`, which say what was understood. The others repeat the instance's `assumed`.
    pub understood: Vec<String>,
    /// The lines of command output that were not read.
    pub unread: Unread,
    /// The readings on offer, such as the disks in a paste of several. Empty if there is only one.
    pub choices: Vec<String>,
    /// The text did not list a pool's disks, so the result is a [partial](crate::btrfs::Partial) answer.
    pub is_partial: bool,
    /// The columns and rows as they were understood, if the text was a table.
    pub table: Option<TableReading>,
}

impl Reading {
    fn new(instance: Instance, understood: Vec<String>) -> Self {
        let (notes, unread, choices) = Default::default();
        Self { instance, notes, understood, unread, choices, is_partial: false, table: None }
    }
}

/// A refusal, with the table as far as it was understood, so that the page can offer to correct the reading.
#[derive(Debug)]
pub(crate) struct Refused {
    pub(crate) error: Error,
    pub(crate) table: Option<Box<TableReading>>,
}

impl From<Error> for Refused {
    fn from(error: Error) -> Self {
        Self { error, table: None }
    }
}

pub(crate) type Attempt = std::result::Result<Reading, Refused>;

/// Reads an instance from any format that diskfit knows, in any usual encoding.
pub fn read(input: &[u8], options: ReadOptions<'_>) -> Result<Reading> {
    limits::check("", input.len() as u64, limits::INPUT_BYTES, "bytes of input")?;
    let encoding = options.table.and_then(|table| table.encoding.as_deref());
    let unpacked = needs_unpacking(input).then(|| diskfit_sheets::unpack(input, encoding, limits::INPUT_BYTES));
    attempt(input, unpacked, options).map_err(|refused| refused.error)
}

/// [`read`], for a caller that has unpacked the input if it needs that.
pub(crate) fn attempt(input: &[u8], unpacked: Option<Unpacked>, options: ReadOptions<'_>) -> Attempt {
    let asked = options.table.and_then(|table| table.encoding.as_deref());
    let mut reading = match unpacked {
        None => from_text(bytes::text(input)?, options),
        Some(Unpacked::Text { text, code_page: None }) => from_text(&text, options),
        Some(Unpacked::Text { text, code_page: Some(name) }) => {
            in_code_page(from_text(&text, options), &name, asked.is_none())
        }
        Some(Unpacked::Unsupported) => {
            Err(Error::unreadable("This build of diskfit lacks the feature “sheets”. Save the sheet as CSV.").into())
        }
        Some(Unpacked::Workbook(sheets)) => sheets::read(&sheets, options, |sheet| {
            lines::check(&sheet.text)?;
            from_table(&sheet.text, Form::Sheet(&sheet.hidden_rows), options)
        }),
        Some(Unpacked::TooLarge) => {
            Err(limits::exceeded("", limits::INPUT_BYTES, "bytes of a workbook once it is unpacked").into())
        }
        Some(Unpacked::TooManyElements) => {
            Err(limits::exceeded("", limits::WORKBOOK_ELEMENTS, "XML elements in a workbook, about two to a cell")
                .into())
        }
        Some(Unpacked::CellTooLong) => Err(limits::exceeded("", limits::CELL_BYTES, "bytes in one cell").into()),
        Some(Unpacked::TooManySheets) => Err(limits::exceeded("", limits::SHEETS, "sheets").into()),
        Some(Unpacked::Damaged) => Err(Error::unreadable(
            "This archive is damaged, or is not an .xlsx or .ods workbook. Save the sheet as CSV.",
        )
        .into()),
        Some(Unpacked::UnknownEncoding) => {
            let name = quoted(asked.unwrap_or_default());
            let reason = format!("{name} is not a code page. Name one such as windows-1251, GBK, Shift_JIS or EUC-KR.");
            Err(Error::invalid("table.encoding", reason).into())
        }
    }?;
    reading.notes = reading.understood.iter().cloned().chain(reading.instance.assumed().messages()).collect();
    Ok(reading)
}

fn in_code_page(mut attempt: Attempt, encoding: &str, is_guessed: bool) -> Attempt {
    if let Some(table) = sheets::table_in(&mut attempt) {
        table.encoding = Some(encoding.into());
    }
    let mut reading = attempt?;
    if is_guessed {
        let guess = format!("The text is not UTF-8, so it is read as {encoding}. Check that the names look right.");
        let guess = sheets::guess_about_file(&reading, diskfit_tables::Code::CodePage, &guess);
        reading.instance.assumed().push(guess);
    }
    Ok(reading)
}

fn from_text(text: &str, options: ReadOptions<'_>) -> Attempt {
    let text = &*normalize(text);
    if text.trim().is_empty() {
        return Err(Error::unreadable("There is nothing to read: the input is empty.").into());
    }
    let source = Source::new(text).named(options.name).choosing(options.choice).into_kind(options.open_kind());
    if let Some(outcome) = by_readers(&source, options.into) {
        return Ok(outcome?);
    }
    if table::are_records(text) {
        return from_table(text, Form::Records, options);
    }
    lines::check(text)?;
    // Whoever corrects how a table is read has said that it is one.
    if options.table.is_none_or(|table| table.kind.is_none() && table.columns.is_empty())
        && let Some(refusal) = unclear::refusal(&source)
    {
        return Err(refusal.into());
    }
    let attempt = from_table(text, Form::Unknown, options);
    // The readers of command output pass over a text this long, so whatever the table's reader says is beside the point.
    let is_long_output = |refused: &Refused| {
        let is_no_table = refused.table.is_none() && refused.error.code() == ErrorCode::Unreadable;
        source.is_too_long_for_output() && (is_no_table || has_signs_of_output(text))
    };
    match attempt {
        Err(refused) if is_long_output(&refused) => {
            Err(limits::exceeded("", limits::COMMAND_OUTPUT_BYTES, "bytes of command output").into())
        }
        attempt => attempt,
    }
}

fn from_table(text: &str, form: Form<'_>, options: ReadOptions<'_>) -> Attempt {
    let none = TableOptions::default();
    let into = options.into.and_then(for_tables);
    let table::Attempt { table, outcome, .. } =
        table::attempt(text, form, into.as_ref(), options.open_kind(), options.table.unwrap_or(&none))
            .ok_or_else(unclear::unknown_format)?;
    match outcome {
        Ok((instance, notes)) => Ok(Reading { table: Some(table), ..Reading::new(from_tables(instance), notes) }),
        Err(error) => Err(Refused { error, table: (!table.columns.is_empty()).then(|| table.into()) }),
    }
}

fn for_tables(instance: &Instance) -> Option<table::Instance> {
    match instance {
        Instance::Btrfs(pool) => Some(table::Instance::Btrfs(pool.clone())),
        Instance::Partitions(plan) => Some(table::Instance::Partitions(plan.clone())),
        Instance::Placement(placement) => Some(table::Instance::Placement(placement.clone())),
        Instance::Replicas(cluster) => Some(table::Instance::Replicas(cluster.clone())),
        _ => None,
    }
}

fn from_tables(instance: table::Instance) -> Instance {
    match instance {
        table::Instance::Btrfs(pool) => Instance::Btrfs(pool),
        table::Instance::Partitions(plan) => Instance::Partitions(plan),
        table::Instance::Placement(placement) => Instance::Placement(placement),
        table::Instance::Replicas(cluster) => Instance::Replicas(cluster),
    }
}

/// The rows in a text that was pasted into a cell. `None` if it is in another format, and so is to be read as a whole.
pub(crate) fn fill(input: &[u8], target: &FillTarget) -> Result<Option<table::Filling>> {
    let text = normalize(bytes::text(input)?);
    let is_output =
        has_signs_of_output(&text) || table::are_records(&text) || by_readers(&Source::new(&text), None).is_some();
    if is_output { Ok(None) } else { table::fill(&text, target) }
}
