//! What stands in for a table that the paste lacks: a disk of `lsblk` as a rough table, or no disk at all.

use diskfit_core::{assumption::Assumption, size::MIB};
use diskfit_listing::Rounded;

use super::{
    listing::Listing,
    machine::{self, MOST_EXTENDED_BYTES, State},
    rough::RoughRow,
};
use crate::{
    Instance, Label,
    code::Code,
    disk::DOS_SLOTS,
    machine::facts::{Device, Machine},
};

/// Whether a paste with no partition table in it is about growing a file system. If not, it may be about a btrfs pool.
/// `is_tab_open` says that the open instance is one of partitions.
pub(super) fn is_ours(state: &State, is_tab_open: bool) -> bool {
    let machine = &state.machine;
    let is_lvm = |device: &Device| device.physical.is_some() || device.logical.as_ref().is_some_and(|it| it.is_in_lvs);
    if !machine.groups.is_empty() || machine.devices.iter().any(is_lvm) {
        return true;
    }
    let from_df = || machine.devices.iter().filter(|device| device.file_system_bytes.is_some());
    let (has_df, disks) = (from_df().next().is_some(), machine::disks(machine).count());
    let is_other = |device: &Device| device.holds.as_deref().map_or(is_tab_open, |signature| signature != "btrfs");
    if disks == 0 {
        // A btrfs beside them is the subject, unless only the others are running out.
        let full = || from_df().filter(|device| device.is_running_out());
        return has_df && (from_df().all(is_other) || (full().next().is_some() && full().all(is_other)));
    }
    if state.spare_disks < disks {
        // Beside the disks in use, two or more spare ones may be meant for a pool.
        return state.spare_disks < 2 || has_df || is_tab_open;
    }
    let has_partitions = machine::disks(machine).any(|disk| machine::partitions(machine, &disk.name).next().is_some());
    (has_partitions && (disks == 1 || is_tab_open || from_df().any(is_other))) || (is_tab_open && has_df)
}

/// A disk of lsblk as a rough table. `None` if lsblk shows no sizes.
pub(super) fn listing(state: &State, disk: &Device) -> Option<Listing> {
    let mut listing = Listing::new("lsblk", state.line, &format!("/dev/{}", disk.name));
    let is_extended = |number: u32, size: Rounded| number <= DOS_SLOTS && size.bytes <= MOST_EXTENDED_BYTES;
    for (number, partition) in machine::partitions(&state.machine, &disk.name) {
        let (size, description) = (partition.size()?, partition.holds.clone());
        listing.rows.push(state.line);
        listing.rough_rows.push(RoughRow {
            number,
            start: None,
            size,
            is_extended: is_extended(number, size),
            description,
        });
    }
    listing.rough_size = Some(disk.size()?);
    (listing.is_proven_whole, listing.instance.guessed.order) = (true, true);
    if !listing.rough_rows.is_empty() {
        let is_dos = listing.rough_rows.iter().any(|row| row.is_extended);
        listing.label = Some(if is_dos { "dos" } else { "gpt" }.into());
        let guess = "lsblk shows neither the kind of table nor where partitions start. They are assumed to lie one after \
                     another, with any free space last.";
        listing.instance.assumed.push(Assumption::new(Code::OrderNotShown, guess));
    }
    Some(listing)
}

/// The instance for a paste that shows file systems or LVM, and no disk.
pub(super) fn without_disk(machine: Machine) -> Instance {
    let size = |device: &Device| device.physical.as_ref().and_then(|it| it.size_bytes).or(device.file_system_bytes);
    let bytes = machine.devices.iter().filter_map(size).max().unwrap_or(0).max(MIB);
    Instance { unlisted: true, machine, ..Instance::new(bytes, Label::Gpt, []) }
}
