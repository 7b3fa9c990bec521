//! The disk in sectors, and what its label allows.

use diskfit_core::{
    Error, Result,
    size::{MIB, describe},
};

use super::{Instance, Label, Partition, Role, Verdict, align, types::Purpose};

pub(super) const DOS_SLOTS: u32 = 4;
/// sfdisk handles no more partitions than this on dos.
pub(super) const DOS_LAST_NUMBER: u32 = 60;
/// The last sector that every version of sfdisk accepts on dos.
pub(super) const DOS_LAST_SECTOR: u64 = (1 << 32) - 2;

pub(crate) const GPT_ENTRY_BYTES: u64 = 128;

/// The sectors that one copy of gpt's entries takes.
pub(crate) fn gpt_entry_sectors(entries: u32, sector_bytes: u64) -> u64 {
    (u64::from(entries) * GPT_ENTRY_BYTES).div_ceil(sector_bytes)
}

/// Every figure but `sector_bytes` is in sectors.
pub(super) struct Disk {
    pub(super) label: Label,
    pub(super) sector_bytes: u64,
    pub(super) sectors: u64,
    pub(super) physical: u64,
    pub(super) grain: u64,
    /// How far each boundary lies past a multiple of the grain.
    pub(super) offset: u64,
    pub(super) first: u64,
    /// The last sector that a new end may have.
    pub(super) last: u64,
    /// The last that an existing end may have. parted lets a dos partition end past the 32-bit limit.
    pub(super) reach: u64,
    /// How far the disk goes on after its gpt, as it does when a virtual disk is enlarged. The plan uses that room.
    pub(super) past_the_table: u64,
    /// Where new partitions may begin. A boot loader may live ahead of the first partition, or in the first MiB.
    pub(super) floor: u64,
    /// Entries in the table itself, which logical partitions do not take.
    pub(super) slots: u32,
}

impl Disk {
    pub(super) fn new(instance: &Instance) -> Result<Self> {
        let sector_bytes = instance.sector_bytes();
        let sectors = instance.disk_bytes() / sector_bytes;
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
        let short_by = (sectors - back - 1).saturating_sub(instance.table.last_usable.unwrap_or(u64::MAX));
        // Some tools end the table on a boundary, which is no sign of a disk that has grown.
        let past_the_table = if short_by >= MIB / sector_bytes { short_by } else { 0 };
        let reach = sectors - back - 1 - (short_by - past_the_table);
        if first > reach {
            return Err(Error::invalid("disk", "The table leaves no usable sector on this disk. Check its size."));
        }
        let last = if instance.label == Label::Dos { reach.min(DOS_LAST_SECTOR) } else { reach };
        let first_start = instance.existing.iter().map(|entry| entry.start).min().filter(|_| !instance.use_first_gap);
        let loader_room = if instance.has_table() { MIB / sector_bytes } else { 0 };
        Ok(Self {
            label: instance.label,
            sector_bytes,
            sectors,
            physical: instance.physical_sector_size.unwrap_or(4096) / sector_bytes,
            grain: instance.grain_bytes() / sector_bytes,
            offset: instance.alignment_offset / sector_bytes,
            first,
            last,
            reach,
            past_the_table,
            floor: first.max(loader_room).max(first_start.unwrap_or(0)),
            slots,
        })
    }

    pub(super) fn bytes(&self, sectors: u64) -> u64 {
        sectors * self.sector_bytes
    }

    /// What 100% stands for.
    pub(super) fn usable_grains(&self) -> u64 {
        self.boundary_up_to(self.last + 1).saturating_sub(self.boundary_from(self.floor)) / self.grain
    }

    /// How far a sector is past the last multiple of `step`, counted from the alignment offset.
    pub(super) fn past(&self, sector: u64, step: u64) -> u64 {
        (sector % step + step - self.offset % step) % step
    }

    /// The first boundary that is not before this sector.
    pub(super) fn boundary_from(&self, sector: u64) -> u64 {
        sector + (self.grain - self.past(sector, self.grain)) % self.grain
    }

    /// The last boundary that is not after this sector.
    pub(super) fn boundary_up_to(&self, sector: u64) -> u64 {
        sector.saturating_sub(self.past(sector, self.grain))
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
        let (aligned, physically_aligned) = (self.past(start, self.grain) == 0, self.past(start, self.physical) == 0);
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
            purpose: Purpose::Other,
            aligned,
            verdict,
            nearest_aligned_start: self.nearest_aligned(start, self.first),
            ruler: align::explain(self.bytes(start), self.bytes(sectors), self.bytes(self.grain)),
            libvirt: None,
            most_bytes: None,
            physical_offset_bytes: self.bytes(self.past(start, self.physical)),
            why_start: String::new(),
            why_end: String::new(),
        }
    }

    pub(super) fn set_end(&self, partition: &mut Partition, end: u64) {
        let Partition { sectors, size_bytes, ruler, .. } =
            self.partition(partition.number, partition.role, partition.start, end);
        (partition.end, partition.sectors, partition.size_bytes, partition.ruler) = (end, sectors, size_bytes, ruler);
    }

    /// The nearest sector from `lowest` that is on both the grain and a physical sector. A tie goes up.
    pub(super) fn nearest_aligned(&self, start: u64, lowest: u64) -> u64 {
        // The physical sector is a power of two, so this is the least common multiple.
        let step = self.grain << self.physical.trailing_zeros().saturating_sub(self.grain.trailing_zeros());
        let (start, lowest) = (start.saturating_sub(self.offset), lowest.saturating_sub(self.offset));
        ((start + step / 2) / step * step).max(lowest.next_multiple_of(step)) + self.offset
    }
}
