//! Partition tables, as the tools of Linux, BSD, macOS and Windows print them.
//!
//! Each tool's reader finds its own disks in the paste, and marks the lines that it understands. They go by words and
//! never by columns, since mail and forums fold white space. A row that is lost is a partition that may be overwritten,
//! so `audit` then looks through the other lines for anything that might be one. The rows of lsblk, df and LVM are
//! taken out first, and describe the machine that the disks are in.

mod audit;
mod blocks;
mod bsd;
mod choices;
mod fdisk;
mod fdisk_row;
mod figures;
mod join;
mod json;
mod listing;
mod machine;
mod parted;
mod rough;
mod settle;
mod sfdisk;
mod sgdisk;
#[cfg(test)]
mod tests;
mod windows;

use diskfit_core::{Error, Result, assumption::Assumption, size::describe, sort, words::counted};
use diskfit_listing::{
    Reading, Source, Words,
    device::{disk_of, is_named_as_a_partition},
};

use self::{choices::Choice, listing::Listing, machine::State};
use crate::{Instance, code::Code};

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
    let mut states = machine::states(&lines)?;
    let mut tables = tables(&lines.iter().filter(|line| !line.is_read()).collect::<Vec<_>>())?;
    let has_cut_row = lines.iter().any(machine::is_cut_row);
    for state in states.iter_mut().filter(|state| !state.machine.is_empty()) {
        state.machine.is_cut |= has_cut_row;
    }
    name_the_only_disk(&mut tables, &states[0]);
    let is_anything = !tables.is_empty() || !states[0].machine.is_empty();
    let joined = into.filter(|open| {
        !open.ids_left_out && is_anything && states.len() == 1 && join::join(open, &mut states[0], &mut tables)
    });
    let is_tab_open = into.is_some() || source.open_kind == Some("partitions");
    if tables.is_empty() && joined.is_none() && !blocks::is_ours(&states[0], is_tab_open) {
        return Ok(None);
    }
    // The disk that the user is working on stays open.
    let edited = joined.filter(|open| !open.changes.is_empty() || !open.requests.is_empty() || open.volume.is_some());
    let choices = choices::find(&tables, &states, edited.and_then(|open| open.name.as_deref()))?;
    let mut reading = if choices.is_empty() { without_disk(source, &states)? } else { chosen(source, &choices)? };
    if joined.is_some() {
        reading.notes.push("It is added to what was pasted before, since both are of one machine.".into());
    }
    if let Some(open) = edited.filter(|open| open.name == reading.instance.name) {
        let instance = &mut reading.instance;
        (instance.changes, instance.requests, instance.volume) =
            (open.changes.clone(), open.requests.clone(), open.volume.clone());
    } else if let Some(open) = into {
        keep_requests(open, &mut reading.instance, &mut reading.notes);
    }
    Ok(Some(reading))
}

fn chosen(source: &Source<'_>, choices: &[Choice<'_>]) -> Result<Reading<Instance>> {
    let choice = &choices[source.choice(choices.len())?];
    let instance = choice.instance(choices)?;
    if instance.guessed.blank && source.text.to_ascii_lowercase().contains("btrfs") {
        let reason = "This disk shows no partition table, and may belong to a btrfs pool as a whole. For the pool, paste \
                      the output of sudo btrfs filesystem usage -b /your/mount.";
        return Err(Error::unreadable(reason).on_line(choice.listing.line));
    }
    let (size, tool) = (describe(instance.disk.bytes()), choice.listing.tool);
    let called = instance.name.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
    let mut understood = match (instance.existing.len() as u64, instance.rough) {
        (0, _) => format!("Read a disk of {size}{called}, from {tool}."),
        (count, true) => {
            format!("Read {} on a disk of about {size}{called}, from {tool}.", counted(count, "partition"))
        }
        (count, false) => {
            format!(
                "Read {} on a {} disk of {size}{called}, from {tool}.",
                counted(count, "partition"),
                instance.label.name()
            )
        }
    };
    if !instance.other_disks.is_empty() {
        understood += &format!(" The machine has {}.", counted(instance.other_disks.len() as u64, "other disk"));
    }
    let titles = if choices.len() > 1 { choices.iter().map(Choice::title).collect() } else { Vec::new() };
    Ok(Reading { choices: titles, ..Reading::new(instance, understood) })
}

fn without_disk(source: &Source<'_>, states: &[State]) -> Result<Reading<Instance>> {
    let state = &states[source.choice(states.len())?];
    let title = |state: &State| format!("The listings on lines {}", diskfit_core::words::listed(&state.own_lines));
    let mut instance = blocks::without_disk(state.machine.clone());
    crate::validate::validate(&instance)?;
    let mut choices = Vec::new();
    if states.len() > 1 {
        choices = states.iter().map(title).collect();
        let message = format!(
            "The paste has listings that disagree. {} are used, and the others can be chosen instead.",
            title(state)
        );
        instance.assumed.push(Assumption::new(Code::ListingsDiffer, message).doubtful());
    }
    Ok(Reading {
        choices,
        ..Reading::new(instance, "Read the file systems and volumes. The paste shows no disk.".into())
    })
}

/// Gives a table that names no disk the name of the only one that the rest of the paste does.
fn name_the_only_disk(tables: &mut [Listing], state: &State) {
    let partitions = state.machine.devices.iter().filter(|device| is_named_as_a_partition(&device.name));
    let mut disks: Vec<&str> = partitions.map(|partition| disk_of(&partition.name)).collect();
    disks.dedup();
    if let ([table], [disk]) = (tables, &disks[..])
        && table.device.is_empty()
    {
        table.device = format!("/dev/{disk}");
    }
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
    if !listings.iter().all(Listing::is_no_disk) {
        listings.retain(|listing| !listing.is_no_disk());
    }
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
