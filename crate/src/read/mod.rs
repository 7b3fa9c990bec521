//! Text to instance. Every input, whether pasted, dropped, opened or given to the command, comes through [`read`].

mod btrfs;
mod decode;
mod partitions;
mod sheets;
mod source;
mod table;
mod trace;

use diskfit_sheets::Unpacked;

pub use self::table::{ColumnRole, TableAnswer, TableKind, TableOptions, TableReading, TableRow};
pub(crate) use self::{decode::needs_unpacking, table::FillTarget};
use self::{source::Source, table::Form};
use crate::{Error, ErrorCode, Instance, Result, assumption::Assumption, json, limits, words::quoted};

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
}

/// An instance, and how the text was understood.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// What the text describes.
    pub instance: Instance,
    /// Sentences for the user: first what was understood, then anything that was assumed.
    pub notes: Vec<String>,
    /// The readings on offer, such as the disks in a paste of several. Empty if there is only one.
    pub choices: Vec<String>,
    /// The columns and rows as they were understood, if the text was a table.
    pub table: Option<TableReading>,
}

impl Reading {
    /// A reading with nothing to say yet, to fill in as in `Reading { notes, ..Reading::of(instance) }`.
    fn of(instance: Instance) -> Self {
        Self { instance, notes: Vec::new(), choices: Vec::new(), table: None }
    }

    fn new(instance: Instance, understood: String) -> Self {
        Self { notes: vec![understood], ..Self::of(instance) }
    }
}

/// `None` means that the text is not in this reader's format; an error, that it is but cannot be used.
type Reader = fn(&Source<'_>) -> Result<Option<Reading>>;

/// The stricter formats come first, and btrfs's output before the partition tables of its disks. What none of them
/// takes may be a table.
const READERS: &[Reader] = &[saved_instance, trace::read, btrfs::read_output, partitions::read, btrfs::read];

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
    let unpacked = needs_unpacking(input, encoding.is_some()).then(|| sheets::unpack(input, encoding)).flatten();
    attempt(input, unpacked, options).map_err(|refused| refused.error)
}

/// [`read`], for a caller that has unpacked the input if it needs that.
pub(crate) fn attempt(input: &[u8], unpacked: Option<Unpacked>, options: ReadOptions<'_>) -> Attempt {
    let asked = options.table.and_then(|table| table.encoding.as_deref());
    let mut reading = match unpacked {
        None => match decode::decode(input)? {
            (text, false) => from_text(&text, options),
            (text, true) => in_code_page(from_text(&text, options), "windows-1252", true),
        },
        Some(Unpacked::Text { text, encoding }) => {
            in_code_page(from_text(&decode::tidy(text.into()), options), &encoding, asked.is_none())
        }
        Some(Unpacked::Workbook(sheets)) => {
            sheets::read(&sheets, options, |text| from_table(text, Form::Tabs, options))
        }
        Some(Unpacked::TooLarge) => Err(past(limits::INPUT_BYTES, "bytes of a workbook once it is unpacked").into()),
        Some(Unpacked::Damaged) => {
            Err(Error::unreadable("This archive is damaged, or is no .xlsx or .ods workbook. Save the sheet as CSV.")
                .into())
        }
        Some(Unpacked::UnknownEncoding) => {
            let name = quoted(asked.unwrap_or_default());
            let reason = format!("{name} is no code page. Name one such as windows-1251, GBK, Shift_JIS or EUC-KR.");
            Err(Error::invalid("table.encoding", reason).into())
        }
    }?;
    reading.notes.extend(reading.instance.assumed().messages());
    Ok(reading)
}

fn past(limit: u64, what: &str) -> Error {
    limits::check("", u64::MAX, limit, what).expect_err("every limit is below the largest number")
}

fn in_code_page(mut attempt: Attempt, encoding: &str, is_guessed: bool) -> Attempt {
    if let Some(table) = sheets::table_in(&mut attempt) {
        table.encoding = Some(encoding.into());
    }
    let mut reading = attempt?;
    if is_guessed {
        let guess = format!("The text is not UTF-8, so it is read as {encoding}. Check that the names look right.");
        let code = sheets::code_for(&reading, "code_page");
        reading.instance.assumed().push(Assumption::new(&code, guess));
    }
    Ok(reading)
}

fn by_readers(source: &Source<'_>) -> Option<Result<Reading>> {
    READERS.iter().find_map(|reader| reader(source).transpose())
}

fn from_text(text: &str, options: ReadOptions<'_>) -> Attempt {
    if text.trim().is_empty() {
        return Err(Error::unreadable("There is nothing to read: the input is empty.").into());
    }
    if let Some(outcome) = by_readers(&Source::new(text, options)) {
        return Ok(outcome?);
    }
    let attempt = from_table(text, Form::Unknown, options);
    // The readers of command output pass over a text this long, so whatever the table's reader says is beside the point.
    let is_long_output = |refused: &Refused| {
        let is_no_table = refused.table.is_none() && refused.error.code() == ErrorCode::Unreadable;
        text.len() as u64 > limits::COMMAND_OUTPUT_BYTES && (is_no_table || source::has_signs_of_output(text))
    };
    match attempt {
        Err(refused) if is_long_output(&refused) => {
            Err(past(limits::COMMAND_OUTPUT_BYTES, "bytes of command output").into())
        }
        attempt => attempt,
    }
}

fn from_table(text: &str, form: Form, options: ReadOptions<'_>) -> Attempt {
    let none = TableOptions::default();
    let table::Attempt { table, outcome } =
        table::attempt(text, form, options.into, options.table.unwrap_or(&none)).ok_or_else(unknown_format)?;
    match outcome {
        Ok((instance, notes)) => Ok(Reading { notes, table: Some(table), ..Reading::of(instance) }),
        Err(error) => Err(Refused { error, table: Some(table.into()) }),
    }
}

/// The rows in a text that was pasted into a cell. `None` if it is in another format, and so is to be read as a whole.
pub(crate) fn fill(input: &[u8], target: &FillTarget) -> Result<Option<table::Filling>> {
    let (text, _) = decode::decode(input)?;
    let is_output =
        source::has_signs_of_output(&text) || by_readers(&Source::new(&text, ReadOptions::default())).is_some();
    if is_output { Ok(None) } else { table::fill(&text, target) }
}

fn unknown_format() -> Error {
    Error::unreadable(
        "This is in no format that diskfit knows. It reads the output of btrfs filesystem usage, lsblk, sfdisk -d and \
         their like, tables of disks, items or partitions, traces of file operations, and its own JSON files.",
    )
}

/// What marks the JSON of lsblk, sfdisk, parted and btrfs.
const TOOLS_KEYS: [&str; 4] = ["\"blockdevices\"", "\"partitiontable\"", "\"logical-sector-size\"", "\"__header\""];

/// JSON that is the whole text, or that has a kind and stands in a fence or in prose.
fn saved_instance(source: &Source<'_>) -> Result<Option<Reading>> {
    let text = source.text.trim();
    let has = |key: &str| text.contains(key);
    let json = match text.find('{') {
        Some(0) if has("\"kind\"") || !TOOLS_KEYS.into_iter().any(has) => text,
        Some(at) if has("\"kind\"") && has("\"version\"") => json::first_value(&text[at..]),
        _ => return Ok(None),
    };
    Ok(Some(Reading::new(Instance::from_json(json)?, "Opened a saved instance.".into())))
}
