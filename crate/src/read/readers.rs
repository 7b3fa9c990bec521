//! The readers of the models' own formats, in the order in which they are tried.

use diskfit_core::{
    json,
    saved::{KINDS, Saved},
};
use diskfit_listing::Source;

use super::{Reading, lines};
use crate::{Instance, Result, btrfs, files, partitions, replicas};

/// `None` means that the text is not in this reader's format; an error, that it is but cannot be used.
type Reader = fn(&Source<'_>, Option<&Instance>) -> Result<Option<Reading>>;

/// A model's reader as a [`Reader`]. It is given the instance at hand only if that is of its own kind.
macro_rules! reader {
    ($variant:ident, $read:path) => {
        |source, into| {
            let into = match into {
                Some(Instance::$variant(own)) => Some(own),
                _ => None,
            };
            Ok($read(source, into)?.map(|reading| of_any_kind(source, reading, Instance::$variant)))
        }
    };
}

/// The stricter formats come first, and btrfs's output before the partition tables of its disks.
const READERS: &[Reader] = &[
    saved_instance,
    |source, _| lines::check_outside_json(source.text).map(|()| None),
    reader!(Files, files::read::read),
    reader!(Replicas, replicas::read::read),
    reader!(Btrfs, btrfs::read::read_output),
    reader!(Partitions, partitions::read::read),
    reader!(Btrfs, btrfs::read::read),
];

/// `None` if no reader takes the text, which may then be a table.
pub(super) fn by_readers(source: &Source<'_>, into: Option<&Instance>) -> Option<Result<Reading>> {
    READERS.iter().find_map(|reader| {
        source.reset_account();
        reader(source, into).transpose()
    })
}

fn of_any_kind<I>(source: &Source<'_>, reading: diskfit_listing::Reading<I>, kind: fn(I) -> Instance) -> Reading {
    let diskfit_listing::Reading { instance, notes, choices, is_partial } = reading;
    let instance = kind(instance);
    // A trace keeps all its lines: those that are no operations become its comments.
    let unread = if matches!(instance, Instance::Files(_)) { Default::default() } else { source.unread() };
    Reading { unread, choices, is_partial, ..Reading::new(instance, notes) }
}

/// What marks the JSON of lsblk, sfdisk, parted, btrfs and Kafka.
const TOOLS_KEYS: [&str; 6] =
    ["\"logDirs\"", "\"topic\"", "\"blockdevices\"", "\"partitiontable\"", "\"logical-sector-size\"", "\"__header\""];

/// JSON that is the whole text, or that has a kind and stands in a fence or in prose.
fn saved_instance(source: &Source<'_>, _: Option<&Instance>) -> Result<Option<Reading>> {
    let Some(start) = source.text.find('{') else {
        return Ok(None);
    };
    let (before, rest) = source.text.split_at(start);
    let is_saved = || Saved::load(json::first_value(rest)).is_ok_and(|saved| KINDS.contains(&&*saved.kind));
    if diskfit_tables::are_records(source.text) && !is_saved() {
        return Ok(None);
    }
    let has = |key: &str| source.text.contains(key);
    let json = if before.trim().is_empty() && (has("\"kind\"") || !TOOLS_KEYS.into_iter().any(has)) {
        rest
    } else if has("\"kind\"") && has("\"version\"") {
        json::first_value(rest)
    } else {
        return Ok(None);
    };
    // What comes before the JSON is blanked and not cut, so that an error names the line and column of the whole text.
    let blanked: String = before.chars().map(|character| if character == '\n' { '\n' } else { ' ' }).collect();
    let instance = Instance::from_json(&(blanked + json))?;
    Ok(Some(Reading::new(instance, vec!["Opened a saved instance.".into()])))
}
