//! A paste with no partition table in it: `lsblk` as a rough table, or more about the disk at hand.

use diskfit_core::{Error, Result, assumption::Assumption, size::KIB};
use diskfit_listing::{Reading, Rounded};

use super::{
    listing::Listing,
    rough::RoughRow,
    stack::{Contents, Drive},
};
use crate::{Existing, Instance, code::Code, disk::DOS_SLOTS, steps::shell::GATHER};

/// The kernel shows an extended partition as its boot record only, which is 1 KiB or one large sector.
const MOST_EXTENDED_BYTES: u64 = 4 * KIB;

/// A listing for each disk with partitions. Several disks are left to the btrfs reader, as a future pool, unless each
/// is in use by a running system, the paste shows LVM, or `is_about_partitions`.
pub(super) fn listings(contents: &Contents, is_about_partitions: bool) -> Result<Vec<Listing>> {
    // Beside real disks, loop devices are snaps and images.
    let is_real = |drive: &&Drive| !drive.block.is_loop();
    let has_real = contents.tree.drives.iter().any(|drive| is_real(&drive));
    let drives: Vec<&Drive> = contents.tree.drives.iter().filter(|drive| is_real(drive) || !has_real).collect();
    let is_in_use = |drive: &&Drive| {
        let blocks = || drive.parts.iter().flat_map(|part| part.inside.iter().chain([&part.block]));
        blocks().any(|block| block.mount.is_some())
            && blocks().all(|block| block.file_system.as_deref() != Some("btrfs"))
    };
    let is_a_system = drives.iter().all(is_in_use) && drives.iter().any(|drive| contents.has_root(&drive.block.name));
    if drives.is_empty() && (contents.has_lvm() || contents.has_only_other_file_systems()) {
        return Err(
            Error::unreadable("This does not show the disk’s partitions.").with_command("Paste the output of", GATHER)
        );
    }
    if drives.len() != 1 && !is_about_partitions && !contents.has_lvm() && !is_a_system {
        return Ok(Vec::new());
    }
    Ok(drives
        .into_iter()
        .filter(|drive| !drive.parts.is_empty())
        .map(|drive| listing(drive, contents.tree.is_cut))
        .collect())
}

/// A disk of lsblk as a rough table.
pub(super) fn listing(Drive { block, parts }: &Drive, is_cut: bool) -> Listing {
    let mut listing = Listing::new("lsblk", block.line, &block.name);
    let is_extended = |number: u32, size: Rounded| number <= DOS_SLOTS && size.bytes <= MOST_EXTENDED_BYTES;
    for part in parts {
        let Some(size) = part.block.size.filter(|_| block.size.is_some()) else {
            let refusal = Error::unreadable("This output of lsblk has no sizes.").on_line(block.line);
            listing.refusal = Some(refusal.with_command("Paste the output of", GATHER));
            return listing;
        };
        let is_swap = part.block.mount.as_deref() == Some("[SWAP]");
        let description = part.block.file_system.clone().or(is_swap.then(|| "swap".into()));
        let (number, is_extended) = (part.number, is_extended(part.number, size));
        listing.rows.push(part.block.line);
        listing.rough_rows.push(RoughRow { number, start: None, size, is_extended, description });
    }
    let is_dos = listing.rough_rows.iter().any(|row| row.is_extended);
    listing.label = Some(if is_dos { "dos" } else { "gpt" }.into());
    (listing.rough_size, listing.has_holes, listing.is_proven_whole) = (block.size, is_cut, !is_cut);
    let guess = "lsblk shows neither the kind of table nor where partitions start. They are drawn one after another, with \
                 any free room last.";
    listing.instance.assumed.push(Assumption::new(Code::OrderNotShown, guess));
    listing
}

/// The disk at hand with what the paste shows of its contents, if the paste is of that disk.
pub(super) fn add_to(contents: &Contents, at_hand: &Instance) -> Result<Option<Reading<Instance>>> {
    let sector = at_hand.sector_bytes();
    let is_same = |drive: &&Drive| {
        let agrees = |entry: &Existing| {
            let own = Rounded::exact((entry.end.saturating_sub(entry.start).saturating_add(1)).saturating_mul(sector));
            let part = drive.parts.iter().find(|part| part.number == entry.number);
            let is_close =
                |size: Rounded| size.bytes <= MOST_EXTENDED_BYTES || own.excess_over(size) + size.excess_over(own) == 0;
            part.is_some_and(|part| part.block.size.is_none_or(is_close))
        };
        drive.parts.len() == at_hand.existing.len() && at_hand.existing.iter().all(agrees)
    };
    if at_hand.existing.is_empty() || contents.is_empty() {
        return Ok(None);
    }
    let named = contents.disks_named();
    let device = match (contents.tree.drives.iter().find(is_same), &named[..]) {
        (Some(drive), _) => &drive.block.name,
        (None, _) if !contents.tree.drives.is_empty() => return Ok(None),
        (None, []) => "",
        (None, [only]) => only,
        (None, _) => {
            let reason = "This names several disks, so it is not clear which one you have open. Paste it together with \
                          the output of fdisk -l.";
            return Err(Error::unreadable(reason));
        }
    };
    let mut instance = at_hand.clone();
    contents.fill(&mut instance, device, &|_| 0);
    if instance.existing.iter().all(|entry| entry.holds.is_empty()) {
        return Ok(None);
    }
    // If the disk is larger than its table says, an exact size is taken over. A rounded one is left to the rough
    // reader.
    let known = Rounded::exact(instance.disk_bytes());
    match contents.drive(device).and_then(|drive| drive.block.size).filter(|size| size.excess_over(known) > 0) {
        Some(Rounded { bytes, error: 0 }) => instance.disk = bytes.into(),
        Some(_) => return Ok(None),
        None => {}
    }
    crate::validate::validate(&instance)?;
    Ok(Some(Reading::new(instance, "Read what the partitions hold, and added it to the open table.".into())))
}
