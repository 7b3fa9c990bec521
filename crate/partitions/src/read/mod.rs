//! Partition tables, as the tools of Linux, BSD, macOS and Windows print them.
//!
//! Each tool's reader finds its own disks in the paste, and marks the lines that it understands. They go by words and
//! never by columns, since mail and forums fold white space. A row that is lost is a partition that may be overwritten,
//! so `audit` then looks through the other lines for anything that might be one. The rows of lsblk, df and LVM are
//! taken out first, and say what the partitions hold.

mod audit;
mod blocks;
mod bsd;
mod choices;
mod fdisk;
mod fdisk_row;
mod figures;
mod json;
mod listing;
mod parted;
mod rough;
mod settle;
mod sfdisk;
mod sgdisk;
mod stack;
#[cfg(test)]
mod tests;
mod windows;

use diskfit_core::{Error, Result, sort};
use diskfit_listing::{Reading, Source, Words};

use self::{choices::Choice, listing::Listing, stack::Contents};
use crate::Instance;

type Tool = fn(&[&Words<'_>], &mut Vec<Listing>) -> Result<()>;

/// Each sees only what those before it left, so the one that is least particular, fdisk in any language, comes last.
const TOOLS: [Tool; 8] =
    [json::find, sfdisk::find, bsd::find_gpart, bsd::find_gpt, windows::find, parted::find, sgdisk::find, fdisk::find];

/// Every listing holds one of these. Looking for them spares a long table of another kind the readers.
const SIGNS: [&str; 20] = [
    "Disk",
    "Number",
    "start",
    "Start",
    "sector",
    "artition",
    "/dev/",
    "s:",
    "=>",
    "GPT",
    "= 512",
    "= 4096",
    "512B/",
    "4096B/",
    "NAME",
    "blockdevices",
    "iB ",
    "MB ",
    "VG",
    " part",
];

pub fn read(source: &Source<'_>, into: Option<&Instance>) -> Result<Option<Reading<Instance>>> {
    if !SIGNS.iter().any(|sign| source.text.contains(sign)) {
        return Ok(None);
    }
    let lines = Words::split(source.output());
    let states = Contents::find(&lines)?;
    let tables = tables(&lines.iter().filter(|line| !line.is_read()).collect::<Vec<_>>())?;
    if let (Some(open), [], [contents]) = (into, &tables[..], &states[..])
        && let Some(reading) = blocks::add_to(contents, open)?
    {
        return Ok(Some(reading));
    }
    let mut choices = choices::find(&tables, &states, into.is_some())?;
    if choices.is_empty() {
        return Ok(None);
    }
    let titles = if choices.len() > 1 { choices.iter().map(Choice::title).collect() } else { Vec::new() };
    let (chosen, contents) = choices.swap_remove(source.choice(choices.len())?).into_parts();
    if chosen.shows_no_table() && source.text.to_ascii_lowercase().contains("btrfs") {
        let reason = "This disk shows no partition table, and may belong to a btrfs pool as a whole. For the pool, paste \
                      the output of sudo btrfs filesystem usage -b /your/mount.";
        return Err(Error::unreadable(reason).on_line(chosen.line));
    }
    let (mut instance, understood) = chosen.finish(contents.unwrap_or(&Contents::default()))?;
    let mut notes = vec![understood];
    if let Some(before) = into {
        keep_requests(before, &mut instance, &mut notes);
    }
    Ok(Some(Reading { choices: titles, ..Reading::with_notes(instance, notes) }))
}

/// Every partition table among the lines, in the order of the paste.
fn tables(lines: &[&Words<'_>]) -> Result<Vec<Listing>> {
    let mut listings = Vec::new();
    for find in TOOLS {
        let mut found = Vec::new();
        find(&lines.iter().copied().filter(|line| !line.is_read()).collect::<Vec<_>>(), &mut found)?;
        listings.append(&mut found);
    }
    sort::by_key(&mut listings, |listing| listing.line);
    sfdisk::take_new_sizes(lines, &mut listings);
    audit::check(lines, &mut listings)?;
    audit::pass_over_harmless(lines);
    Ok(listings)
}

/// Requests belong to a disk, so they carry over only to one of that size, give or take the rounding on its box.
/// Changes never do: they name partitions by number, and the numbers may now be other partitions'.
fn keep_requests(before: &Instance, instance: &mut Instance, notes: &mut Vec<String>) {
    let bytes = instance.disk.bytes();
    if !before.requests.is_empty() && before.disk.bytes().abs_diff(bytes) <= bytes / 100 {
        instance.requests.clone_from(&before.requests);
        notes.push("The partitions to add are kept, since the disk is of the same size.".into());
    }
}
