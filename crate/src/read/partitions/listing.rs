//! One disk as a tool listed it, and the instance that it makes.

use super::Line;
use crate::{
    Error, Result,
    limits::{self, PASTED_DISKS},
    partitions::{self, BOGUS_OPTIMAL_IO, Existing, Instance, Label, gpt_entry_sectors},
    size::{MIB, describe},
    words::{counted, grouped, quoted},
};

pub(super) struct Listing {
    tool: &'static str,
    /// Where it starts in the paste.
    pub(super) line: u32,
    /// Only ever shown as a choice: the instance names no device.
    pub(super) device: String,
    /// As the tool spelt it.
    pub(super) label: Option<String>,
    pub(super) sectors: Option<u64>,
    pub(super) alignment_offset: u64,
    /// Why it cannot be used. That matters only if it is the disk chosen.
    pub(super) refusal: Option<Error>,
    /// All but the size and the label, which [`Listing::finish`] works out.
    pub(super) instance: Instance,
}

impl Listing {
    /// Starts a listing at the end of `listings`.
    pub(super) fn open<'a>(
        listings: &'a mut Vec<Self>,
        tool: &'static str,
        line: &Line<'_>,
        device: &str,
    ) -> Result<&'a mut Self> {
        let at = listings.len();
        limits::check("", at as u64 + 1, PASTED_DISKS, "disks in one paste")?;
        listings.push(Self {
            tool,
            line: line.number,
            // Every row is compared with it, so a name without end would cost time without end.
            device: device.chars().take(256).collect(),
            label: None,
            sectors: None,
            alignment_offset: 0,
            refusal: None,
            instance: Instance::new(0, Label::Gpt, []),
        });
        Ok(&mut listings[at])
    }

    /// The listing that `tool` is in the middle of.
    pub(super) fn current<'a>(listings: &'a mut [Self], tool: &str) -> Option<&'a mut Self> {
        listings.last_mut().filter(|listing| listing.tool == tool)
    }

    pub(super) fn add(&mut self, partition: Existing) -> Result<()> {
        self.instance.existing.push(partition);
        limits::check("existing", self.instance.existing.len() as u64, limits::PARTITIONS, "partitions")
    }

    pub(super) fn refuse(&mut self, line: &Line<'_>, reason: &str) {
        self.refusal.get_or_insert_with(|| Error::unreadable(reason).on_line(line.number));
    }

    pub(super) fn has_partitions(&self) -> bool {
        self.refusal.is_none() && !self.instance.existing.is_empty()
    }

    pub(super) fn title(&self) -> String {
        let device: String = self.device.chars().filter(|c| !c.is_control()).take(64).collect();
        let size = self.sectors.map(|sectors| describe(sectors.saturating_mul(self.instance.sector_bytes())) + ", ");
        let partitions = counted(self.instance.existing.len() as u64, "partition");
        let content = if self.refusal.is_some() { "not usable" } else { &partitions };
        format!(
            "{}: {}{content} ({})",
            if device.is_empty() { "A disk" } else { &device },
            size.unwrap_or_default(),
            self.tool
        )
    }

    /// The instance, and the notes on what was understood and assumed.
    pub(super) fn finish(mut self) -> Result<(Instance, Vec<String>)> {
        if let Some(refusal) = self.refusal {
            return Err(refusal);
        }
        let mut assumed = Vec::new();
        self.settle_label(&mut assumed)?;
        self.settle_size(&mut assumed)?;
        self.settle_alignment(&mut assumed);
        let mut instance = self.instance;
        instance.sector_size = instance.sector_size.filter(|&size| size != 512);
        instance.table.entries = instance.table.entries.filter(|&entries| entries != 128);
        // A damaged value is refused now, while the user still has the paste in front of them.
        partitions::solve(&instance)?;
        let understood = format!(
            "Read {} on a {} disk of {}, from {}.",
            counted(instance.existing.len() as u64, "partition"),
            instance.label.name(),
            describe(instance.disk.bytes()),
            self.tool
        );
        assumed.insert(0, understood);
        Ok((instance, assumed))
    }

    fn settle_label(&mut self, assumed: &mut Vec<String>) -> Result<()> {
        let existing = &mut self.instance.existing;
        self.instance.label = match self.label.as_deref().map(str::to_ascii_lowercase).as_deref() {
            Some("gpt") => Label::Gpt,
            Some("dos" | "msdos") => Label::Dos,
            // Old versions of fdisk and sfdisk knew only dos, and did not say so.
            None if existing.iter().any(|entry| entry.type_code.as_ref().is_some_and(|code| code.len() <= 2)) => {
                Label::Dos
            }
            None if !existing.is_empty() => Label::Gpt,
            None | Some("unknown" | "loop") => {
                existing.clear();
                assumed
                    .push("It shows no partition table, so a new gpt one is planned. It may still hold data.".into());
                Label::Gpt
            }
            Some(other) => {
                let reason = format!("The label is {}. diskfit knows gpt and dos: choose another disk.", quoted(other));
                return Err(Error::unreadable(reason).on_line(self.line));
            }
        };
        let is_protective = |entry: &Existing| entry.type_code.as_deref() == Some("ee");
        if self.instance.existing.iter().any(is_protective) {
            let reason = "This is only the protective entry of a gpt disk. Paste the output of sgdisk -p instead.";
            return Err(Error::unreadable(reason).on_line(self.line));
        }
        Ok(())
    }

    fn settle_size(&mut self, assumed: &mut Vec<String>) -> Result<()> {
        let instance = &mut self.instance;
        let sector = instance.sector_bytes().max(1);
        // From the last usable sector to the end of the disk.
        let tail = match instance.label {
            Label::Gpt => 2 + gpt_entry_sectors(instance.gpt_entries(), sector),
            _ => 1,
        };
        let stated = self.sectors.or(instance.table.last_usable.map(|last| last.saturating_add(tail)));
        let least = instance.existing.iter().map(|entry| entry.end.saturating_add(tail)).max();
        let Some(sectors) = stated.or(least) else {
            let reason =
                "This shows neither a partition nor the size of the disk. Paste the output of fdisk -l instead.";
            return Err(Error::unreadable(reason).on_line(self.line));
        };
        if stated.is_none() {
            assumed.push(
                "It does not give the size of the disk, which is taken to end with its last partition. Enter the real \
                 size to use any space after that."
                    .into(),
            );
        }
        instance.table.last_usable = instance.table.last_usable.filter(|last| last.saturating_add(tail) < sectors);
        instance.disk = sectors.saturating_mul(sector).into();
        Ok(())
    }

    fn settle_alignment(&mut self, assumed: &mut Vec<String>) {
        let instance = &mut self.instance;
        if instance.physical_sector_size.is_none() && instance.sector_bytes() < 4096 {
            assumed.push("It does not give the physical sector, so the usual 4 KiB is assumed.".into());
        }
        // As parted does, keep to 1 MiB whenever that is a multiple of the optimal size.
        instance.optimal_io_size = instance.optimal_io_size.filter(|&size| size > 0 && !MIB.is_multiple_of(size));
        let physical = instance.physical_sector_size.unwrap_or(4096);
        match instance.optimal_io_size {
            Some(BOGUS_OPTIMAL_IO) => assumed.push("Its optimal I/O size of 33,553,920 is bogus: ignore it.".into()),
            Some(size) if size.is_multiple_of(physical) => {
                instance.grain = Some(size.into());
                assumed.push(format!("The grain is its optimal I/O size, {}.", describe(size)));
            }
            _ => {}
        }
        if self.alignment_offset > 0 {
            let offset = grouped(self.alignment_offset);
            assumed.push(format!(
                "Its alignment offset of {offset} bytes is not applied: starts are judged from sector 0."
            ));
        }
    }
}
