//! Partition tables, as sfdisk, fdisk, parted and sgdisk print them.
//!
//! Each tool's reader finds its own disks in the paste and passes over everything else. They go by words and never by
//! columns, since mail and forums fold white space.

mod fdisk;
mod listing;
mod parted;
mod sfdisk;
mod sfdisk_json;
mod sgdisk;
#[cfg(test)]
mod tests;

use self::listing::Listing;
use super::{Reading, Source, source::Line};
use crate::{Error, Instance, Result, partitions, words::quoted};

type Tool = fn(&[Line<'_>], &mut Vec<Listing>) -> Result<()>;

const TOOLS: [Tool; 5] = [sfdisk::find, sfdisk_json::find, fdisk::find, parted::find, sgdisk::find];

/// Every listing holds one of these. Looking for them spares a long table of another kind the five readers.
const SIGNS: [&str; 7] = ["Disk", "Number", "start=", "sectors", "partitiontable", "/dev/", "s:"];

pub(super) fn read(source: &Source<'_>) -> Result<Option<Reading>> {
    if !SIGNS.iter().any(|sign| source.text.contains(sign)) || is_meant_for_btrfs(source) {
        return Ok(None);
    }
    let lines = source.output();
    let mut listings = Vec::new();
    for find in TOOLS {
        find(lines, &mut listings)?;
    }
    if listings.is_empty() {
        return fdisk::refuse_stray_rows(lines).map(|()| None);
    }
    // In the order of the paste, but loop devices and unusable output come after the disks that have partitions.
    let rank = |listing: &Listing| u64::from(!listing.has_partitions()) << 32 | u64::from(listing.line);
    let mut order: Vec<(u64, usize)> = listings.iter().map(rank).zip(0..).collect();
    order.sort_unstable();
    let choices = order.iter().filter(|_| order.len() > 1).map(|&(_, index)| listings[index].title()).collect();
    let (mut instance, mut notes) = listings.swap_remove(order[source.choice(order.len())?].1).finish()?;
    if let Some(Instance::Partitions(before)) = source.options.into {
        keep_requests(before, &mut instance, &mut notes);
    }
    Ok(Some(Reading { instance: Instance::Partitions(instance), notes, choices }))
}

/// Requests belong to a disk, so they carry over only to one of that size, give or take the rounding on its box.
fn keep_requests(before: &partitions::Instance, instance: &mut partitions::Instance, notes: &mut Vec<String>) {
    let bytes = instance.disk.bytes();
    if !before.requests.is_empty() && before.disk.bytes().abs_diff(bytes) <= bytes / 100 {
        instance.requests.clone_from(&before.requests);
        notes.push("The partitions to add are kept, since the disk is of the same size.".into());
    }
}

/// A post about a pool often shows a partition table as well.
fn is_meant_for_btrfs(source: &Source<'_>) -> bool {
    let is_btrfs = |line: &Line<'_>| line.text.starts_with("devid") || line.text.starts_with("Unallocated:");
    !matches!(source.options.into, Some(Instance::Partitions(_))) && source.output().iter().any(is_btrfs)
}

/// The words of a line, so that it reads the same however its white space was folded.
fn words<'a>(line: &'a Line<'_>) -> Vec<&'a str> {
    line.text.split_whitespace().collect()
}

/// Whether `words` open with the words of `phrase`, in any letter case.
fn opens(words: &[&str], phrase: &str) -> bool {
    let mut words = words.iter();
    phrase.split(' ').all(|wanted| words.next().is_some_and(|word| word.eq_ignore_ascii_case(wanted)))
}

/// The whole numbers in a text, in order.
fn numbers(text: &str) -> Vec<u64> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

/// The number that ends a device name such as `/dev/nvme0n1p2`.
fn partition_number(node: &str) -> Option<u32> {
    node[node.trim_end_matches(|c: char| c.is_ascii_digit()).len()..].parse().ok()
}

/// A GUID or a dos signature, unless it was blanked out, as people often do before they post.
fn identifier(word: &str) -> Option<String> {
    let is_hex = word.strip_prefix("0x").unwrap_or(word).bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'-');
    (is_hex && matches!(word.len(), 10 | 36)).then(|| word.into())
}

fn bad_row(line: &Line<'_>) -> Error {
    let row = quoted(&words(line).join(" "));
    Error::unreadable(format!("{row} is not a whole row of the table. Paste the output again, uncut."))
        .on_line(line.number)
}
