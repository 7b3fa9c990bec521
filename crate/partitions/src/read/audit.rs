//! Makes sure that no row was passed over, and that no listing with rows missing is taken for a whole one.

use diskfit_listing::{Words, device::partition_number};
use std::collections::HashSet;

use diskfit_core::{Result, words::quoted};

use super::{figures::numbers, listing::Listing};

const NO_ROWS: &str = "This shows a partition table but none of its rows. Paste the output again, uncut. If the disk \
                       really has no partitions, paste parted -m DISK unit s print free, which shows that.";
const CUT: &str = "Rows of the table may have been left out here. Paste the output again, uncut.";

/// `listings` are in the order of the paste.
pub(super) fn check(lines: &[&Words<'_>], listings: &mut [Listing]) -> Result<()> {
    let read: HashSet<(u64, u64)> =
        listings.iter().flat_map(|l| &l.instance.existing).map(|e| (e.start, e.end)).collect();
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_read()) {
        let owner = listings.partition_point(|listing| listing.line <= line.number).checked_sub(1);
        let is_new_row = span_in(line).is_some_and(|span| !read.contains(&span));
        match owner.map(|index| &mut listings[index]) {
            Some(listing) if listing.refusal.is_some() => {}
            Some(listing) if line.is_ellipsis() => {
                let neighbours = [at.checked_sub(1), Some(at + 1)].map(|at| lines.get(at?));
                let is_beside_a_row = neighbours.iter().flatten().any(|line| listing.rows.contains(&line.number));
                if is_beside_a_row || listing.rows.is_empty() {
                    listing.refuse(line, CUT);
                }
            }
            Some(_) if is_new_row => {
                let row = quoted(&line.words().join(" "));
                return Err(line.error(format!(
                    "{row} may be a partition, but does not fit the table above it. Paste the output again, unedited."
                )));
            }
            // With no listing above it, only a device's name tells a row from three figures of another kind.
            None if is_new_row
                && line.words().iter().any(|w| w.starts_with("/dev/") && partition_number(w).is_some()) =>
            {
                return Err(
                    line.error("This row lacks the lines about its disk. Paste all that LC_ALL=C fdisk -l prints.")
                );
            }
            _ => {}
        }
    }
    for listing in listings.iter_mut().filter(|listing| listing.lacks_its_rows()) {
        listing.refusal = Some(diskfit_core::Error::unreadable(NO_ROWS).on_line(listing.line));
    }
    Ok(())
}

/// A start and an end that are followed by the length between them, as in the rows of most tools.
fn span_in(line: &Words<'_>) -> Option<(u64, u64)> {
    // Small figures agree by chance, as in `1 * 4096 = 4096`, or in cylinder, head and sector.
    let agree = |f: &&[u64]| {
        f[0] > 1 && f[1] > 1024 && f[1].checked_sub(f[0]).is_some_and(|less| Some(less) == f[2].checked_sub(1))
    };
    numbers(&line.text).windows(3).find(agree).map(|figures| (figures[0], figures[1]))
}

/// Marks the lines that the tools print around a table, and that say nothing which the table does not.
pub(super) fn pass_over_harmless(lines: &[&Words<'_>]) {
    const OPENINGS: [&str; 22] = [
        "Disk model:",
        "Model:",
        "Disk Flags:",
        "BYT;",
        "Number Start End Size",
        "GPT fdisk",
        "Partition table scan:",
        "MBR:",
        "BSD: not present",
        "APM: not present",
        "GPT: present",
        "Found valid GPT",
        "Main partition table begins",
        "Partitions will be aligned",
        "Partition table entries are not in disk order.",
        "The backup GPT table is not on the end of the device.",
        "partition table of",
        "Disk identifier:",
        "Units:",
        "Units =",
        "Logical sector size:",
        "grain:",
    ];
    for line in lines {
        let repeats_the_alignment =
            line.starts_with("Partition") && line.text.ends_with("on physical sector boundary.");
        if repeats_the_alignment || OPENINGS.iter().any(|opening| line.starts_with(opening)) {
            line.mark_read();
        }
    }
}
