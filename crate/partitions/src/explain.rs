//! Why one partition starts and ends where it does, in its own figures.

use diskfit_core::{
    size::describe,
    words::{counted, grouped},
};

use super::{Label, Partition, Verdict, disk::Disk};

/// The block of nearly every file system.
const BLOCK_BYTES: u64 = 4096;

/// The partition with its sentences.
pub(super) fn explained(disk: &Disk, partition: &Partition) -> Partition {
    let mut explained =
        Partition { why_start: start(disk, partition), why_end: end(disk, partition), ..partition.clone() };
    explained.ruler.put_in_words([]);
    explained
}

fn start(disk: &Disk, partition: &Partition) -> String {
    let (physical, grain) = (disk.bytes(disk.physical), describe(disk.bytes(disk.grain)));
    let opening = format!("Partition {} starts at sector {}", partition.number, grouped(partition.start));
    let nearest = format!("The nearest aligned start is sector {}.", grouped(partition.nearest_aligned_start));
    match partition.verdict {
        Verdict::Aligned => format!(
            "{opening}, on a multiple of {grain}. Its blocks line up with the disk’s own, so no write costs extra."
        ),
        Verdict::Harmless => format!("{opening}. It holds no file system of its own, so its start does not matter."),
        Verdict::Unknown => {
            format!("The paste is rounded, and does not show where partition {} starts.", partition.number)
        }
        Verdict::OffGrain => format!(
            "{opening}, on a physical sector, which is all that a plain hard disk needs. But that is {} past a multiple \
             of {grain}, and an SSD or a RAID, which works in larger units, can be slower for it. {nearest}",
            describe(disk.bytes(disk.past(partition.start, disk.grain)))
        ),
        Verdict::SplitsSectors => {
            let block = BLOCK_BYTES.max(physical);
            let both = describe(2 * block);
            format!(
                "{opening}, which is {} into a physical sector of {}. So every block of {} lies across two physical \
                 sectors. To write one block, the disk must read both and write both back: {both} read and {both} written, \
                 and on a hard disk a wait of one more turn. Long writes and reads suffer little, and no data is at risk. {nearest}",
                counted(partition.physical_offset_bytes, "byte"),
                describe(physical),
                describe(block),
            )
        }
    }
}

fn end(disk: &Disk, partition: &Partition) -> String {
    let ends = format!("It ends at sector {}", grouped(partition.end));
    let extra = partition.size_bytes.saturating_sub(partition.ruler.capacity);
    match &partition.libvirt {
        _ if partition.verdict == Verdict::Unknown => String::new(),
        _ if partition.existing.is_some() => format!("{ends}. Where a partition ends does not affect its speed."),
        None if extra == 0 => format!("{ends}, just before a boundary, so nothing is added to its size."),
        None => format!(
            "{} was asked. {ends}, just before the next boundary, which adds {}.",
            describe(partition.ruler.capacity),
            describe(extra)
        ),
        Some(_) if disk.label == Label::Gpt => format!("{ends}: on gpt, libvirt does not round the end."),
        Some(end) if end.short_bytes > 0 => {
            format!("{ends}: libvirt judges the sector before the start, and ends one sector short.")
        }
        Some(end) if end.wasted_bytes > 0 => {
            format!("{ends}: libvirt goes {} past the first cylinder that would do.", describe(end.wasted_bytes))
        }
        Some(_) => format!("{ends}, with the first cylinder that holds it."),
    }
}

/// `partition 3`, or `partitions 2 and 5`. None is left out, since the user has to act on each.
pub(super) fn partitions_named(names: impl IntoIterator<Item = impl ToString>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| name.to_string()).collect();
    format!("partition{} {}", if names.len() == 1 { "" } else { "s" }, diskfit_core::words::listed_in_full(names))
}
