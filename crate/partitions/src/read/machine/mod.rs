//! The machine, from the output of `lsblk`, `df` and LVM anywhere in the paste.
//!
//! Each output becomes a [`Machine`] of its own. Those that agree are merged, by the names of their devices.

mod display;
mod lvm;
mod tree;

use diskfit_core::{Result, limits, sort};
use diskfit_listing::{Rounded, Words, df, lsblk, versions};

use super::listing::Listing;
use crate::machine::facts::{Device, DeviceKind, Machine, ZFS};

/// All that these tools showed of one state of the machine.
#[derive(Default)]
pub(super) struct State {
    pub(super) machine: Machine,
    /// Where the output of lsblk starts.
    pub(super) line: u32,
    /// The lines on which the outputs start that no other state has. Empty if the paste shows only one state.
    pub(super) own_lines: Vec<u32>,
    /// How many of lsblk's disks show no sign of being in use, and could become a btrfs pool.
    pub(super) spare_disks: usize,
}

/// Each state that the paste shows, the latest first. There is one, unless two outputs disagree.
pub(super) fn states(lines: &[Words<'_>]) -> Result<Vec<State>> {
    let output = |line: u32, machine: Machine| (line, State { machine, ..State::default() });
    let mut outputs: Vec<(u32, State)> = Vec::new();
    for listing in lsblk::find(lines)? {
        let (machine, spare_disks) = (tree::machine(&listing), listing.spare_disks().len());
        outputs.push((listing.line, State { machine, line: listing.line, spare_disks, own_lines: Vec::new() }));
    }
    for listing in df::find(lines) {
        limits::check("", listing.rows.len() as u64, limits::PASTED_DISKS, "rows of df")?;
        outputs.push(output(listing.line, mounted(&listing)));
    }
    outputs.extend(
        lvm::find(lines)?.into_iter().chain(display::find(lines)?).map(|(line, machine)| output(line, machine)),
    );
    let rows: usize = outputs.iter().map(|(_, output)| output.machine.devices.len()).sum();
    limits::check("", rows as u64, limits::PASTED_DISKS, "rows of lsblk, df and LVM")?;
    sort::by_key(&mut outputs, |(line, _)| *line);

    let versions = versions(&outputs, &|(_, a), (_, b)| disagree(&a.machine, &b.machine))?;
    let mut states = Vec::new();
    for version in &versions {
        let mut state = State::default();
        for &index in version {
            let (line, output) = &outputs[index];
            state.machine.merge(output.machine.clone());
            (state.line, state.spare_disks) = (state.line.max(output.line), state.spare_disks.max(output.spare_disks));
            if !versions.iter().all(|other| other.contains(&index)) {
                state.own_lines.push(*line);
            }
        }
        states.push(state);
    }
    Ok(states)
}

/// The file systems of df that lie on block devices, other than snaps and CDs, and the first of each ZFS pool.
fn mounted(listing: &df::Listing) -> Machine {
    let mut machine = Machine::default();
    for row in &listing.rows {
        if let Some(pool) = zfs_pool(row).filter(|pool| machine.device(pool).is_none()) {
            machine.add(Device { holds: Some(ZFS.into()), ..file_system(row, pool) });
        }
        let is_image = |name: &String| {
            ["loop", "sr", "zram", "fuse"].contains(&name.trim_end_matches(|c: char| c.is_ascii_digit()))
        };
        let Some(name) = row.device().filter(|name| !is_image(name)) else { continue };
        machine.add(file_system(row, &name));
    }
    machine
}

fn file_system(row: &df::Row, device: &str) -> Device {
    Device {
        holds: row.file_system.clone(),
        mount: Some(row.mount.clone()),
        file_system_bytes: Some(row.size.printed),
        used_percent: Some(row.used_percent),
        ..Device::named(device)
    }
}

/// The pool of a ZFS dataset. Without a type, df shows one by its name: `pool/dataset` is neither a path nor a host's.
fn zfs_pool(row: &df::Row) -> Option<&str> {
    let (pool, dataset) = row.source.split_once('/').unwrap_or((&row.source, ""));
    let is_named_so = pool.starts_with(char::is_alphabetic) && !row.source.contains(':') && !dataset.is_empty();
    row.file_system.as_deref().map_or(is_named_so, |kind| kind == "zfs").then_some(pool)
}

/// Whether the two give one thing different sizes, or mount different devices in one place.
pub(super) fn disagree(a: &Machine, b: &Machine) -> bool {
    let differ = |a: Option<Rounded>, b: Option<Rounded>| a.zip(b).is_some_and(|(a, b)| !a.agrees(b));
    // df -h rounds up, by as much as a tenth.
    let file_system = |device: &Device| device.file_system_bytes.map(|bytes| Rounded { bytes, error: bytes / 18 });
    let free = |device: &Device| {
        let physical = device.physical.as_ref()?;
        Some(Rounded { bytes: physical.free_bytes?, error: physical.rounding_bytes })
    };
    let physical = |device: &Device| device.physical.as_ref()?.size();
    let are_at_odds = |a: &Device, b: &Device| {
        if a.name != b.name {
            // df and lsblk may call one device by two names.
            return a.mount.is_some()
                && a.mount == b.mount
                && a.kind.is_some() == b.kind.is_some()
                && !a.is_swap()
                && !a.has_signature("btrfs");
        }
        differ(a.size(), b.size())
            || differ(file_system(a), file_system(b))
            || differ(physical(a), physical(b))
            || differ(free(a), free(b))
    };
    let group = |bytes: u64| Some(Rounded { bytes, error: bytes / 100 });
    a.devices.iter().any(|ours| b.devices.iter().any(|theirs| are_at_odds(ours, theirs)))
        || a.groups
            .iter()
            .any(|x| b.groups.iter().any(|y| x.name == y.name && differ(group(x.free_bytes), group(y.free_bytes))))
}

/// The kernel shows an extended partition as its boot record only, which is 1 KiB or one large sector.
pub(super) const MOST_EXTENDED_BYTES: u64 = 4096;

/// The disks that lsblk lists.
pub(super) fn disks(machine: &Machine) -> impl Iterator<Item = &Device> {
    machine.devices.iter().filter(|device| device.is(DeviceKind::Disk))
}

/// The partitions that lsblk lists on a disk, each with its number.
pub(super) fn partitions<'a>(machine: &'a Machine, disk: &'a str) -> impl Iterator<Item = (u32, &'a Device)> {
    let own =
        machine.devices.iter().filter(move |it| it.is(DeviceKind::Part) && it.on.iter().any(|below| below == disk));
    own.filter_map(|device| Some((diskfit_listing::device::partition_number(&device.name)?, device)))
}

/// Whether lsblk shows this disk with another size than its table's listing does, or with a partition that the table
/// lacks or gives another size.
pub(super) fn contradicts(machine: &Machine, table: &Listing) -> bool {
    let Some(disk) = table.name().and_then(|name| machine.device(name)).filter(|_| table.refusal.is_none()) else {
        return false;
    };
    let sizes = table.sizes();
    let differs = |number: u32, size: Rounded| match sizes.iter().find(|(other, _)| *other == number) {
        Some((_, listed)) => size.bytes > MOST_EXTENDED_BYTES && !size.agrees(*listed),
        None => true,
    };
    disk.size().zip(table.disk_size()).is_some_and(|(a, b)| !a.agrees(b))
        || partitions(machine, &disk.name)
            .any(|(number, device)| device.size().is_some_and(|size| differs(number, size)))
}

/// Whether a line that no reader has understood starts as a row of lsblk, df, LVM or fdisk does.
pub(super) fn is_cut_row(line: &Words<'_>) -> bool {
    let after_branch = line.text.trim_start_matches(['├', '└', '─', '-']);
    let is_branch = after_branch.len() < line.text.len() && after_branch.starts_with(char::is_alphanumeric);
    !line.is_read()
        && (is_branch || lvm::is_volume_row(line) || line.text.starts_with("/dev/") || lvm::is_heading(line))
}
