//! Text to instance. Every input, whether pasted, dropped, opened or given to the command, comes through [`read`].

mod btrfs;
mod decode;
mod partitions;
mod source;
mod table;
mod trace;

use source::Source;

use crate::{Error, Instance, Result, assumption::Assumption, json, limits};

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
}

impl Reading {
    /// A reading with nothing to say yet, to fill in as in `Reading { notes, ..Reading::of(instance) }`.
    fn of(instance: Instance) -> Self {
        Self { instance, notes: Vec::new(), choices: Vec::new() }
    }

    fn new(instance: Instance, understood: String) -> Self {
        Self { notes: vec![understood], ..Self::of(instance) }
    }
}

/// `None` means that the text is not in this reader's format; an error, that it is but cannot be used.
type Reader = fn(&Source<'_>) -> Result<Option<Reading>>;

/// The stricter formats come first, and btrfs's output before the partition tables of its disks.
const READERS: &[Reader] =
    &[saved_instance, trace::read, btrfs::read_output, partitions::read, btrfs::read, table::read];

/// Reads an instance from any format that diskfit knows, in any usual encoding.
pub fn read(input: &[u8], options: ReadOptions<'_>) -> Result<Reading> {
    limits::check("", input.len() as u64, limits::INPUT_BYTES, "bytes of input")?;
    let (text, is_guessed) = decode::decode(input)?;
    if text.trim().is_empty() {
        return Err(Error::unreadable("There is nothing to read: the input is empty."));
    }
    let source = Source::new(&text, options);
    let mut reading = READERS.iter().find_map(|reader| reader(&source).transpose()).ok_or_else(unknown_format)??;
    if is_guessed {
        let guess = "The text is not UTF-8, so it is read as Windows-1252. If names look wrong, save it as UTF-8.";
        reading.instance.assumed().push(Assumption::new("code_page", guess));
    }
    reading.notes.extend(reading.instance.assumed().messages());
    Ok(reading)
}

fn unknown_format() -> Error {
    Error::unreadable(
        "This is in no format that diskfit knows. It reads the output of btrfs filesystem usage, lsblk, sfdisk -d and \
         their like, tables of disks or colors, traces of file operations, and its own JSON files.",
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
