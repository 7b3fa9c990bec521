//! The disk in sectors, and what its label allows.

use super::{Instance, Label, Partition, Role, Table, Verdict, align};
use crate::{
    Error, Result, Size,
    size::{MIB, describe},
};

pub(super) const DOS_SLOTS: u32 = 4;
/// sfdisk handles no more partitions than this on dos.
pub(super) const DOS_LAST_NUMBER: u32 = 60;
/// The last sector that every version of sfdisk accepts on dos.
pub(super) const DOS_LAST_SECTOR: u64 = (1 << 32) - 2;

/// The sectors that one copy of gpt's entries takes.
pub(crate) fn gpt_entry_sectors(entries: u32, sector_bytes: u64) -> u64 {
    (u64::from(entries) * 128).div_ceil(sector_bytes)
}

impl Instance {
    pub(crate) fn sector_bytes(&self) -> u64 {
        self.sector_size.unwrap_or(512)
    }

    pub(crate) fn gpt_entries(&self) -> u32 {
        self.table.entries.unwrap_or(128)
    }

    pub(super) fn grain_bytes(&self) -> u64 {
        self.grain.as_ref().map_or(MIB, Size::bytes)
    }

    /// Whether there is a table on the disk to keep.
    pub(super) fn has_table(&self) -> bool {
        !self.existing.is_empty() || self.table != Table::default()
    }
}

/// Every figure but `sector_bytes` is in sectors.
pub(super) struct Disk {
    pub(super) label: Label,
    pub(super) sector_bytes: u64,
    pub(super) sectors: u64,
    pub(super) physical: u64,
    pub(super) grain: u64,
    pub(super) first: u64,
    pub(super) last: u64,
    /// Where new partitions may begin. On a disk that has a table, the first MiB may hold a boot loader.
    pub(super) floor: u64,
    /// Entries in the table itself, which logical partitions do not take.
    pub(super) slots: u32,
}

impl Disk {
    pub(super) fn of(instance: &Instance) -> Result<Self> {
        let sector_bytes = instance.sector_bytes();
        let sectors = instance.disk.bytes() / sector_bytes;
        let (front, back, slots) = match instance.label {
            Label::Dos => (1, 0, DOS_SLOTS),
            Label::Gpt => {
                // A header and the entries at each end, and the protective boot record in front.
                let copy = 1 + gpt_entry_sectors(instance.gpt_entries(), sector_bytes);
                (1 + copy, copy, instance.gpt_entries())
            }
        };
        if sectors <= front + back {
            let (label, own) = (instance.label.name(), describe((front + back) * sector_bytes));
            return Err(Error::invalid("disk", format!("A {label} label itself takes {own}. Use a larger disk.")));
        }
        let first = instance.table.first_usable.unwrap_or(0).max(front);
        let mut last = instance.table.last_usable.unwrap_or(u64::MAX).min(sectors - back - 1);
        if first > last {
            return Err(Error::invalid("disk", "The table leaves no usable sector on this disk. Check its size."));
        }
        if instance.label == Label::Dos {
            last = last.min(DOS_LAST_SECTOR);
        }
        Ok(Self {
            label: instance.label,
            sector_bytes,
            sectors,
            physical: instance.physical_sector_size.unwrap_or(4096) / sector_bytes,
            grain: instance.grain_bytes() / sector_bytes,
            first,
            last,
            floor: if instance.has_table() { first.max(MIB / sector_bytes) } else { first },
            slots,
        })
    }

    pub(super) fn bytes(&self, sectors: u64) -> u64 {
        sectors * self.sector_bytes
    }

    /// The room that sfdisk expects ahead of a logical partition, for its boot record.
    pub(super) fn record_room(&self) -> u64 {
        MIB / self.sector_bytes
    }

    /// That room in whole grains.
    pub(super) fn record_gap(&self) -> u64 {
        self.record_room().next_multiple_of(self.grain)
    }

    /// A nameless partition, with its start judged.
    pub(super) fn partition(&self, number: u32, role: Role, start: u64, end: u64) -> Partition {
        let (aligned, physically_aligned) = (start.is_multiple_of(self.grain), start.is_multiple_of(self.physical));
        let verdict = match (aligned, physically_aligned) {
            (true, true) => Verdict::Aligned,
            _ if role == Role::Extended => Verdict::Harmless,
            (_, false) => Verdict::SplitsSectors,
            (false, true) => Verdict::OffGrain,
        };
        let sectors = end - start + 1;
        Partition {
            number,
            start,
            end,
            sectors,
            size_bytes: self.bytes(sectors),
            request: None,
            existing: None,
            role,
            name: String::new(),
            description: if role == Role::Extended { "Extended".into() } else { String::new() },
            aligned,
            physically_aligned,
            verdict,
            nearest_aligned_start: self.nearest_aligned(start, self.first),
            ruler: align::explain(self.bytes(start), self.bytes(sectors), self.bytes(self.grain)),
            libvirt: None,
        }
    }

    /// The nearest sector from `lowest` that is on both the grain and a physical sector. A tie goes up.
    pub(super) fn nearest_aligned(&self, start: u64, lowest: u64) -> u64 {
        // The physical sector is a power of two, so this is the least common multiple.
        let step = self.grain << self.physical.trailing_zeros().saturating_sub(self.grain.trailing_zeros());
        ((start + step / 2) / step * step).max(lowest.next_multiple_of(step))
    }
}

impl Partition {
    pub(super) fn answering(self, instance: &Instance, index: usize) -> Self {
        let request = &instance.requests[index];
        let description = request.partition_type.spelling().words.into();
        Self { request: Some(index), name: request.name.clone().unwrap_or_default(), description, ..self }
    }
}
