//! A table made up from rounded figures. It has the room that the figures plainly show, and none that rounding explains.

use diskfit_core::{size::MIB, sort};
use diskfit_listing::Rounded;

use crate::{Existing, Label, disk::DOS_SLOTS, types};

/// A partition whose position is rounded, or not shown at all.
#[derive(Clone)]
pub(super) struct RoughRow {
    pub(super) number: u32,
    pub(super) start: Option<Rounded>,
    pub(super) size: Rounded,
    pub(super) is_extended: bool,
    pub(super) description: Option<String>,
}

/// Cloud images number their boot partitions from here, and put them ahead of the others.
const FIRST_CLOUD_NUMBER: u32 = 13;

/// The partitions and the bytes of the disk, or `None` if the partitions plainly do not fit it.
///
/// Each partition starts on the next whole MiB after the one before, unless its own start is plainly further on. The
/// extended partition is drawn round the logical ones.
pub(super) fn lay_out(
    mut rows: Vec<RoughRow>,
    disk: Option<Rounded>,
    label: Label,
    sector: u64,
) -> Option<(Vec<Existing>, u64)> {
    let is_logical = |number: u32| label == Label::Dos && number > DOS_SLOTS;
    let holder = rows.iter().find(|row| row.is_extended).map(|row| row.number);
    let is_cloud_image =
        holder.is_none() && rows.iter().all(|row| row.number <= DOS_SLOTS || row.number >= FIRST_CLOUD_NUMBER);
    sort::by_key(&mut rows, |row| match row.start {
        Some(start) => (start.bytes, !row.is_extended, row.number),
        None if is_cloud_image => (u64::from(row.number < FIRST_CLOUD_NUMBER), true, row.number),
        None => (holder.filter(|_| is_logical(row.number)).unwrap_or(row.number).into(), true, row.number),
    });
    let mut existing: Vec<Existing> = Vec::new();
    let mut reached = Rounded { bytes: MIB, error: MIB };
    for row in rows {
        let gap = row.start.map_or(0, |start| start.excess_over(reached));
        // The boot record of a logical partition takes 1 MiB ahead of it.
        let start = (reached.bytes + gap).next_multiple_of(MIB) + if is_logical(row.number) { MIB } else { 0 };
        let bytes = if row.is_extended { sector } else { row.size.bytes.next_multiple_of(sector).max(sector) };
        let stop = start.checked_add(bytes).filter(|&stop| stop <= diskfit_core::limits::TOTAL)?;
        let error = if row.is_extended { 0 } else { row.size.error };
        let start_error = row.start.filter(|_| gap > 0).map_or(reached.error, |start| start.error);
        reached = Rounded { bytes: stop, error: start_error.saturating_add(error + 2 * MIB) };
        let entry = Existing::new(row.number, start / sector, stop / sector - 1);
        if is_logical(row.number) {
            existing.iter_mut().filter(|other| Some(other.number) == holder).for_each(|holder| holder.end = entry.end);
        }
        let type_code = row.is_extended.then(|| types::EXTENDED.into());
        existing.push(Existing { type_code, description: row.description, ..entry });
    }
    sort::by_key(&mut existing, |entry| entry.number);
    // gpt keeps its spare table in the last MiB.
    let least = reached.bytes.next_multiple_of(MIB) + if label == Label::Gpt { MIB } else { 0 };
    match disk {
        Some(disk) if reached.excess_over(disk) > 0 => None,
        Some(disk) if disk.excess_over(reached) > 0 => Some((existing, disk.bytes.max(least) / sector * sector)),
        _ => Some((existing, least)),
    }
}
