//! `pvdisplay`, `vgdisplay` and `lvdisplay`, which print a block of labelled lines for each volume or group.

use diskfit_core::{Result, limits};
use diskfit_listing::{Rounded, Words};

use super::lvm::{logical_volume, percent, physical_volume};
use crate::machine::facts::{Device, Group, Logical, Machine, VolumeKind};

/// The first words of the lines in a block.
const LABELS: &str = "PV VG LV PE Allocatable Total Free Allocated Alloc System Format Metadata MAX Max Cur Open Act # \
                      open Current Segments Allocation Read currently Block Mapped Mirrored COW-table Snapshot Clustered Shared";

/// All the blocks as one output, with the line that it starts on. A block that comes again starts another output.
pub(super) fn find(lines: &[Words<'_>]) -> Result<Vec<(u32, Machine)>> {
    let mut outputs: Vec<(u32, Machine)> = Vec::new();
    let is_labelled = |line: &Words<'_>| LABELS.split_whitespace().any(|label| line.all[0] == label);
    let starts: Vec<usize> = (0..lines.len()).filter(|&at| starts_a_block(lines, at)).collect();
    limits::check("", starts.len() as u64, limits::PASTED_DISKS, "blocks of LVM")?;
    for (index, &start) in starts.iter().enumerate() {
        let lines = &lines[start..starts.get(index + 1).copied().unwrap_or(lines.len())];
        let block = &lines[..1 + lines[1..].iter().take_while(|line| is_labelled(line) && !line.is_read()).count()];
        let Some(read) = Block(block).read() else { continue };
        block.iter().for_each(|line| line.mark_read());
        let is_new = |machine: &Machine| {
            read.devices.iter().all(|device| machine.device(&device.name).is_none())
                && read.groups.iter().all(|group| machine.groups.iter().all(|known| known.name != group.name))
        };
        match outputs.last_mut().filter(|(_, machine)| is_new(machine)) {
            Some((_, machine)) => machine.merge(read),
            None => outputs.push((block[0].number, read)),
        }
    }
    Ok(outputs)
}

/// A title such as `--- Physical volume ---` starts a block. Where that was left out, the first line of its kind does.
fn starts_a_block(lines: &[Words<'_>], at: usize) -> bool {
    let is_title = |line: &Words<'_>| {
        let titles = ["Physical volume", "NEW Physical volume", "Volume group", "Logical volume"];
        titles.iter().any(|title| matches!(line.after(title), Some([] | ["---"])))
    };
    let is_first = ["PV Name", "LV Path"].iter().any(|label| lines[at].starts_with(label))
        || (lines[at].starts_with("VG Name") && lines.get(at + 1).is_some_and(|next| next.starts_with("System ID")));
    is_title(&lines[at]) || (is_first && !lines[..at].last().is_some_and(is_title))
}

struct Block<'a>(&'a [Words<'a>]);

impl<'a> Block<'a> {
    fn words(&self, label: &str) -> Option<&'a [&'a str]> {
        self.0.iter().find_map(|line| line.after(label))
    }

    fn word(&self, label: &str) -> Option<&'a str> {
        self.words(label)?.first().copied()
    }

    /// `None` if the block is cut short.
    fn read(&self) -> Option<Machine> {
        let mut machine = Machine::default();
        let group = self.word("VG Name");
        if let Some(path) = self.word("PV Name") {
            // `vgdisplay -v` lists a group's physical volumes with no sizes.
            let Some(whole) = self.words("PV Size") else { return self.word("Total PE /").map(|_| machine) };
            let free = size(self.words("PE Size")?)
                .unwrap_or_default()
                .bytes
                .saturating_mul(self.word("Free PE")?.parse().ok()?);
            let (whole, free) = (size(whole)?, Rounded::exact(free));
            machine.add(physical_volume(path, group.unwrap_or_default(), whole, free)?);
        } else if let Some(name) = self.word("LV Name") {
            // Old versions give the path as the name.
            let name = name.rsplit('/').next()?.into();
            let logical = Logical {
                group: group?.into(),
                name,
                kind: Some(self.kind()),
                pool: self.word("LV Pool name").map(Into::into),
                is_in_lvs: true,
            };
            let used_percent = self.word("Allocated pool data").and_then(percent);
            machine.add(Device { used_percent, ..logical_volume(logical, size(self.words("LV Size")?)?) });
        } else {
            let free_bytes = size(self.words("Free PE / Size")?.get(2..)?)?.bytes;
            let members = self.word("Cur PV").and_then(|count| count.parse().ok());
            machine.groups.push(Group { name: group?.into(), free_bytes, members });
        }
        Some(machine)
    }

    fn kind(&self) -> VolumeKind {
        let has = |label| self.words(label).is_some();
        if has("LV Pool metadata") {
            VolumeKind::Pool
        } else if has("LV Pool name") {
            VolumeKind::Thin
        } else if has("LV snapshot status") || has("Mirrored volumes") || has("LV Cache pool name") {
            VolumeKind::Other
        } else {
            VolumeKind::Plain
        }
    }
}

/// `<38.00 GiB`, or a bare `0`. Old versions write `GB` for GiB.
fn size(words: &[&str]) -> Option<Rounded> {
    let unit = words.get(1).and_then(|unit| unit.get(..1)).filter(|unit| "KMGTP".contains(unit));
    Rounded::parse(&format!("{}{}", words.first()?, unit.unwrap_or_default()))
}
