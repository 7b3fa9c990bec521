//! The instance that a listing makes, with a guess noted for each thing that the listing does not show.

use diskfit_core::{
    Error, Result,
    assumption::Assumption,
    size::{MIB, describe},
    words::{grouped, quoted},
};
use diskfit_listing::Rounded;

use super::{listing::Listing, rough};
use crate::{
    Existing, Instance, Label,
    check::BOGUS_OPTIMAL_IO,
    code::Code,
    disk::{DOS_SLOTS, GPT_ENTRY_BYTES, gpt_entry_sectors},
    machine::{facts::Machine, graph::Graph},
};

const NO_SIZE: &str = "The size of the disk is not shown, so it is assumed to end with its last partition. Enter the real \
                       size to use any space after that.";

/// Replaces the guesses about a disk with what lsblk and the others show of it.
pub(super) fn complete(table: &mut Instance, machine: &Machine) {
    let Some(disk) = table.name.as_deref().and_then(|name| machine.device(name)) else { return };
    if let Some(size) = disk.size().filter(|_| table.has_guessed_size()) {
        let is_larger = size.excess_over(Rounded { bytes: table.disk_bytes(), error: MIB }) > 0;
        if size.error == 0 || is_larger {
            (table.disk, table.guessed.disk) = (size.bytes.max(table.disk_bytes()).into(), None);
            (table.rough, table.table.disk_bytes) = (table.rough || size.error > 0, Some(table.disk_bytes()));
            table.assumed.remove(Code::SizeNotShown);
            table.assumed.remove(Code::SizeFromTable);
        }
    }
    if table.guessed.blank && Graph::new(&Instance { machine: machine.clone(), ..table.clone() }).is_in_use(disk) {
        table.guessed.blank = false;
        table.assumed.remove(Code::NoTableShown);
    }
}

impl Listing {
    /// The disk and its table, with their guesses.
    pub(super) fn finish(mut self) -> Result<Instance> {
        if let Some(refusal) = self.refusal {
            return Err(refusal);
        }
        if self.is_settled {
            return Ok(self.instance);
        }
        let is_bare = self.shows_no_table();
        if self.has_holes || self.skips_rows() {
            let doubt = "Some rows seem to be missing from the paste, so space that looks free may not be.";
            self.assume(Assumption::new(Code::RowsMayBeMissing, doubt).confirming("whole_table").doubtful());
            self.instance.guessed.whole_table = true;
        }
        self.settle_label()?;
        if self.is_rough() {
            self.settle_roughly()?;
        } else {
            self.settle_sector_size();
            self.settle_medium();
            self.settle_entries();
            self.settle_size(is_bare)?;
            self.settle_alignment();
        }
        self.instance.name = self.name().map(Into::into);
        let mut instance = self.instance;
        instance.image = self.device.contains(['.', '/']) && !self.device.contains("/dev/");
        instance.sector_size = instance.sector_size.filter(|&size| size != 512);
        instance.table.entries = instance.table.entries.filter(|&entries| entries != 128);
        Ok(instance)
    }

    fn assume(&mut self, assumption: Assumption) {
        self.instance.assumed.push(assumption);
    }

    fn guess_size(&mut self, code: Code, message: &str, bytes: u64) {
        self.assume(Assumption::new(code, message).about("disk", bytes));
        self.instance.guessed.disk = Some(bytes);
    }

    fn error(&self, reason: impl Into<String>) -> Error {
        Error::unreadable(reason).on_line(self.line)
    }

    /// Whether the numbers show that rows were left out. A table may lack a number, so there must be a second sign: the
    /// lines above the rows are missing too, or there is room for the lower numbers ahead of the first row.
    fn skips_rows(&self) -> bool {
        let sector = self.instance.sector_bytes();
        let exact = self.instance.existing.iter().map(|entry| (entry.number, entry.start.saturating_mul(sector)));
        let rough = self.rough_rows.iter().map(|row| (row.number, row.start.map_or(0, |start| start.bytes)));
        let rows: Vec<(u32, u64)> = exact.chain(rough).collect();
        let Some(lowest) = rows.iter().map(|&(number, _)| number).min() else { return false };
        let has_gap = |&(number, _): &(u32, u64)| {
            number > 1
                && (number != DOS_SLOTS + 1 || number == lowest)
                && rows.iter().all(|&(other, _)| other + 1 != number)
        };
        let lacks_its_head = self.label.is_none() || (self.device.is_empty() && self.instance.table.id.is_none());
        let has_room_ahead = lowest > 1 && rows.iter().all(|&(_, start)| start > 2 * MIB);
        !self.is_proven_whole && (has_room_ahead || (lacks_its_head && rows.iter().any(has_gap)))
    }

    fn settle_roughly(&mut self) -> Result<()> {
        let (label, sector) = (self.instance.label, self.instance.sector_bytes().max(1));
        let mut rows = std::mem::take(&mut self.rough_rows);
        // parted -m does not mark the extended partition, which shows by the logical one that starts in it.
        let logical = rows.iter().find(|row| label == Label::Dos && row.number > DOS_SLOTS).and_then(|row| row.start);
        if let Some(logical) = logical.filter(|_| rows.iter().all(|row| !row.is_extended)) {
            let is_ahead = |row: &&mut rough::RoughRow| {
                row.number <= DOS_SLOTS && row.start.is_some_and(|s| s.bytes <= logical.bytes)
            };
            let holder = rows.iter_mut().filter(is_ahead).max_by_key(|row| row.start.map(|start| start.bytes));
            holder.into_iter().for_each(|row| row.is_extended = true);
        }
        let Some((existing, bytes)) = rough::lay_out(rows, self.rough_size, label, sector) else {
            return Err(
                self.error("These partitions add up to more than their disk. Paste the output of sudo fdisk -l.")
            );
        };
        if self.rough_size.is_none() {
            self.guess_size(Code::SizeNotShown, NO_SIZE, bytes);
        }
        (self.instance.existing, self.instance.disk, self.instance.rough) = (existing, bytes.into(), true);
        Ok(())
    }

    /// Takes the size of the disk from gpart's heading, which has one only if the table gives an older size.
    fn settle_medium(&mut self) {
        let Some(medium) = self.medium else { return };
        let Instance { existing, table, .. } = &self.instance;
        let sector = self.instance.sector_bytes().max(1);
        let known = existing.iter().map(|entry| entry.end).chain(table.last_usable).max().unwrap_or(0);
        if medium.error == 0 {
            self.sectors = Some(medium.bytes / sector);
        } else if medium.excess_over(Rounded { bytes: known.saturating_mul(sector), error: MIB }) > 0 {
            self.sectors = Some(medium.bytes / sector);
            self.instance.rough = true;
        }
        let doubt = "gpart calls the table corrupt, as it does once a disk is enlarged. Run gpart recover on the disk, \
                     and paste gpart show again.";
        self.assume(Assumption::new(Code::GpartCorrupt, doubt).doubtful());
        self.instance.needs_recovery = true;
    }

    /// Few tools say how many entries a gpt has. A partition where the usual 128 would lie shows that it has fewer.
    fn settle_entries(&mut self) {
        let Instance { existing, table, label, .. } = &self.instance;
        let sector = self.instance.sector_bytes().clamp(1, MIB);
        // Beside the entries there is a header at each end, and the protective boot record in front.
        let in_front =
            existing.iter().map(|entry| entry.start).chain(table.first_usable).min().map(|s| s.saturating_sub(2));
        let last = existing.iter().map(|entry| entry.end).max();
        let behind = self.sectors.zip(last).and_then(|(sectors, last)| sectors.checked_sub(last.saturating_add(2)));
        let usual = gpt_entry_sectors(self.instance.gpt_entries(), sector);
        let room = in_front.into_iter().chain(behind).min().filter(|&room| room < usual);
        let Some(room) = room.filter(|_| *label == Label::Gpt && table.entries.is_none()) else { return };
        let entries = (room * sector / GPT_ENTRY_BYTES) as u32;
        if entries > 0 && existing.iter().all(|entry| entry.number <= entries) {
            self.instance.table.entries = Some(entries);
            let guess = format!("The table has room for only {entries} entries, and is assumed to have that many.");
            self.assume(Assumption::new(Code::EntriesNotShown, guess).about("table.entries", entries));
        }
    }

    fn settle_label(&mut self) -> Result<()> {
        let has_dos_type = |entry: &Existing| entry.type_code.as_ref().is_some_and(|code| code.len() <= 2);
        self.instance.label = match self.label.as_deref().map(str::to_ascii_lowercase).as_deref() {
            _ if self.shows_no_table() => {
                self.instance.existing.clear();
                self.rough_rows.clear();
                let doubt = "No partition table is shown, so the disk is assumed to be blank. It may still hold data as a \
                             whole, as a member of a pool or an array does.";
                self.assume(Assumption::new(Code::NoTableShown, doubt).confirming("blank").doubtful());
                self.instance.guessed.blank = true;
                Label::Gpt
            }
            Some("gpt") => Label::Gpt,
            Some("dos" | "msdos") => Label::Dos,
            // Old versions of fdisk and sfdisk knew only dos, and did not say so.
            None if self.instance.existing.iter().any(has_dos_type) => Label::Dos,
            None => {
                let guess = "The kind of table is not shown, and is assumed to be gpt.";
                self.assume(Assumption::new(Code::LabelNotShown, guess).about("label", Label::Gpt));
                Label::Gpt
            }
            Some(other) => {
                return Err(self.error(format!(
                    "The label is {}. diskfit knows gpt and dos: choose another disk.",
                    quoted(other)
                )));
            }
        };
        if self.instance.existing.iter().any(|entry| entry.type_code.as_deref() == Some("ee")) {
            return Err(
                self.error("This is only the protective entry of a gpt disk. Paste the output of sgdisk -p instead.")
            );
        }
        Ok(())
    }

    fn settle_sector_size(&mut self) {
        let instance = &self.instance;
        if instance.sector_size.is_some() {
            return;
        }
        // gpt's entries come ahead of every partition, so a start this early proves that they take fewer, larger sectors.
        let first = instance.existing.iter().map(|entry| entry.start).chain(instance.table.first_usable).min();
        let after_entries = |sector: u64| 2 + gpt_entry_sectors(instance.gpt_entries(), sector);
        let is_gpt = self.label.as_deref().is_some_and(|label| label.eq_ignore_ascii_case("gpt"));
        if is_gpt && first.is_some_and(|first| (after_entries(4096)..after_entries(512)).contains(&first)) {
            self.instance.sector_size = Some(4096);
        } else if instance.table.first_usable != Some(after_entries(512)) {
            let guess = "The size of a sector is not shown, and is assumed to be the usual 512 bytes.";
            let guess = Assumption::new(Code::SectorSizeNotShown, guess).about("sector_size", ());
            // A first partition at sector 256 hints at 4096-byte sectors, with which that is 1 MiB.
            self.assume(if first == Some(256) { guess.doubtful() } else { guess });
        }
    }

    fn settle_size(&mut self, is_bare: bool) -> Result<()> {
        let instance = &self.instance;
        let sector = instance.sector_bytes().max(1);
        // From the last usable sector to the end of the disk.
        let tail = match instance.label {
            Label::Gpt => 2 + gpt_entry_sectors(instance.gpt_entries(), sector),
            _ => 1,
        };
        let stated = self.sectors.or(instance.table.last_usable.map(|last| last.saturating_add(tail)));
        let least = instance.existing.iter().map(|entry| entry.end.saturating_add(tail)).max();
        let Some(sectors) = stated.or(least) else {
            return Err(self.error(
                "This shows no rows and not the size of the disk. Paste all that parted -m DISK unit s print free prints.",
            ));
        };
        let bytes = sectors.saturating_mul(sector);
        if stated.is_none() {
            self.guess_size(Code::SizeNotShown, NO_SIZE, bytes);
        } else if self.sectors.is_none() {
            let guess = "A dump does not show the size of the disk, only that of its table. If the disk was enlarged, enter \
                         its real size.";
            self.guess_size(Code::SizeFromTable, guess, bytes);
        }
        let table = &mut self.instance.table;
        table.last_usable = table.last_usable.filter(|last| last.saturating_add(tail) < sectors);
        table.disk_bytes = (stated.is_some() && !is_bare).then_some(bytes);
        self.instance.disk = bytes.into();
        Ok(())
    }

    fn settle_alignment(&mut self) {
        let instance = &mut self.instance;
        // As parted does, keep to 1 MiB whenever that is a multiple of the optimal size.
        instance.optimal_io_size = instance.optimal_io_size.filter(|&size| size > 0 && !MIB.is_multiple_of(size));
        let (sector, physical) = (instance.sector_bytes(), instance.physical_sector_size.unwrap_or(4096));
        let depends_on_it =
            instance.existing.iter().any(|entry| !entry.start.wrapping_mul(sector).is_multiple_of(4096));
        if instance.physical_sector_size.is_none() && depends_on_it {
            let guess = "The physical sector is not shown, and is assumed to be the usual 4 KiB.";
            instance
                .assumed
                .push(Assumption::new(Code::PhysicalSectorNotShown, guess).about("physical_sector_size", ()));
        }
        if let Some(size) =
            instance.optimal_io_size.filter(|&size| size != BOGUS_OPTIMAL_IO && size.is_multiple_of(physical))
        {
            instance.grain = Some(size.into());
            let guess = format!("Partitions are aligned to the disk’s optimal I/O size, {}.", describe(size));
            self.assume(Assumption::new(Code::GrainFromIoSize, guess).about("grain", size));
        }
        if self.instance.alignment_offset > 0 {
            let offset = grouped(self.instance.alignment_offset);
            let note = format!("The disk reports an alignment offset, so multiples are counted from byte {offset}.");
            self.assume(Assumption::new(Code::AlignmentOffset, note));
        }
    }
}
