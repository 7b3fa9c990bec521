//! One disk as a tool listed it.

use diskfit_core::{
    Error, Result,
    limits::{self, PASTED_DISKS},
    size::describe,
    words::counted,
};
use diskfit_listing::{Rounded, Words, device::base_name};

use super::rough::RoughRow;
use crate::{Existing, Instance, Label};

#[derive(Clone)]
pub(super) struct Listing {
    pub(super) tool: &'static str,
    /// Where it starts in the paste.
    pub(super) line: u32,
    /// As the tool names the disk.
    pub(super) device: String,
    /// As the tool spelt it.
    pub(super) label: Option<String>,
    pub(super) sectors: Option<u64>,
    /// The size of the disk, if the tool rounds its figures.
    pub(super) rough_size: Option<Rounded>,
    /// The partitions, if it does.
    pub(super) rough_rows: Vec<RoughRow>,
    /// The size of the disk from elsewhere than its table, which may be from before the disk was enlarged.
    pub(super) medium: Option<Rounded>,
    /// The numbers of the lines that its partitions were read from.
    pub(super) rows: Vec<u32>,
    /// It shows the heading of a table of partitions.
    pub(super) has_heading: bool,
    /// The output itself shows that no row is missing, so if it has none, the table is empty.
    pub(super) is_proven_whole: bool,
    /// The output accounts for every sector, and this one does not.
    pub(super) has_holes: bool,
    /// Why it cannot be used. That matters only if it is the disk chosen.
    pub(super) refusal: Option<Error>,
    /// It comes from the open instance, so nothing is left to settle.
    pub(super) is_settled: bool,
    /// All but the size and the label, which are settled last.
    pub(super) instance: Instance,
}

impl Listing {
    /// Starts a listing at the end of `listings`.
    pub(super) fn open<'a>(
        listings: &'a mut Vec<Self>,
        tool: &'static str,
        line: &Words<'_>,
        device: &str,
    ) -> Result<&'a mut Self> {
        let at = listings.len();
        limits::check("", at as u64 + 1, PASTED_DISKS, "disks in one paste")?;
        line.mark_read();
        listings.push(Self::new(tool, line.number, device));
        Ok(&mut listings[at])
    }

    pub(super) fn new(tool: &'static str, line: u32, device: &str) -> Self {
        Self {
            tool,
            line,
            // Every row is compared with it, so a name without end would cost time without end.
            device: device.chars().take(256).collect(),
            label: None,
            sectors: None,
            rough_size: None,
            rough_rows: Vec::new(),
            medium: None,
            rows: Vec::new(),
            has_heading: false,
            is_proven_whole: false,
            has_holes: false,
            refusal: None,
            is_settled: false,
            instance: Instance::new(0, Label::Gpt, []),
        }
    }

    /// The table of a disk that an earlier paste gave.
    pub(super) fn from_instance(disk: &Instance) -> Self {
        let (machine, other_disks, changes, requests, volume, view) = Default::default();
        let instance = Instance { machine, other_disks, changes, requests, volume, view, ..disk.clone() };
        let mut listing =
            Self::new("an earlier paste", 0, &format!("/dev/{}", disk.name.as_deref().unwrap_or_default()));
        let stated = disk.table.disk_bytes.unwrap_or(disk.disk_bytes());
        listing.sectors = Some(stated / disk.sector_bytes()).filter(|_| disk.guessed.disk.is_none() && !disk.rough);
        listing.label = Some(disk.label.name().into()).filter(|_| !disk.is_blank());
        Self { rows: vec![0; disk.existing.len()], is_settled: true, instance, ..listing }
    }

    /// The kernel's name for the disk, such as `sda`. There is none for an image, or for a path with a serial number.
    pub(super) fn name(&self) -> Option<&str> {
        let is_plain = |name: &&str| !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        self.device.strip_prefix("/dev/").filter(is_plain)
    }

    /// Whether fdisk lists it only because it lists every block device: a volume, an array, a snap or memory.
    pub(super) fn is_no_disk(&self) -> bool {
        let is_virtual = |start| self.device.starts_with(start);
        self.shows_no_table()
            && ["/dev/mapper/", "/dev/dm-", "/dev/md", "/dev/loop", "/dev/zram", "/dev/ram"].into_iter().any(is_virtual)
    }

    /// A row that is quoted again is passed over.
    pub(super) fn add(&mut self, line: &Words<'_>, partition: Existing) -> Result<()> {
        line.mark_read();
        if let Some(listed) = self.instance.existing.iter().find(|listed| listed.number == partition.number) {
            let reason = format!(
                "Partition {} is listed twice, in different places. Paste one table of the disk.",
                listed.number
            );
            return if (listed.start, listed.end) == (partition.start, partition.end) {
                Ok(())
            } else {
                Err(line.error(reason))
            };
        }
        self.rows.push(line.number);
        self.instance.existing.push(partition);
        limits::check("existing", self.instance.existing.len() as u64, limits::PARTITIONS, "partitions")
    }

    pub(super) fn add_rough(&mut self, line: &Words<'_>, row: RoughRow) -> Result<()> {
        line.mark_read();
        if self.rough_rows.iter().all(|listed| listed.number != row.number) {
            self.rows.push(line.number);
            self.rough_rows.push(row);
        }
        limits::check("existing", self.rough_rows.len() as u64, limits::PARTITIONS, "partitions")
    }

    /// Each partition's number and size.
    pub(super) fn sizes(&self) -> Vec<(u32, Rounded)> {
        let sector = self.instance.sector_bytes();
        let exact = |entry: &Existing| {
            let size = Rounded::exact(entry.end.saturating_sub(entry.start).saturating_add(1)).times(sector);
            Rounded { error: if self.instance.rough { size.bytes / 200 } else { 0 }, ..size }
        };
        let exact = self.instance.existing.iter().map(|entry| (entry.number, exact(entry)));
        exact.chain(self.rough_rows.iter().map(|row| (row.number, row.size))).collect()
    }

    /// The size of the whole disk, if the tool shows it.
    pub(super) fn disk_size(&self) -> Option<Rounded> {
        let exact = self.sectors.map(|sectors| Rounded::exact(sectors).times(self.instance.sector_bytes()));
        exact.or(self.rough_size)
    }

    /// Whether the two are of one disk, and differ in its size, its partitions or their sizes.
    pub(super) fn disagrees_with(&self, other: &Self) -> bool {
        if self.device.is_empty() || base_name(&self.device) != base_name(&other.device) {
            return false;
        }
        let (ours, theirs) = (self.sizes(), other.sizes());
        let is_listed = |(number, size): &(u32, Rounded)| theirs.iter().any(|(n, s)| n == number && s.agrees(*size));
        let is_resized = self.disk_size().zip(other.disk_size()).is_some_and(|(a, b)| !a.agrees(b));
        self.has_partitions()
            && other.has_partitions()
            && (is_resized || ours.len() != theirs.len() || !ours.iter().all(is_listed))
    }

    /// Whether the two are one output, pasted twice.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        (self.tool, &self.device, self.sectors) == (other.tool, &other.device, other.sectors)
            && self.instance == other.instance
            && self.sizes() == other.sizes()
    }

    pub(super) fn is_rough(&self) -> bool {
        self.rough_size.is_some() || !self.rough_rows.is_empty()
    }

    pub(super) fn refuse(&mut self, line: &Words<'_>, reason: &str) {
        self.refusal.get_or_insert_with(|| line.error(reason));
    }

    pub(super) fn has_partitions(&self) -> bool {
        self.refusal.is_none() && !self.rows.is_empty()
    }

    pub(super) fn shows_no_table(&self) -> bool {
        let has_trace = self.has_heading || !self.rows.is_empty() || self.instance.table.id.is_some();
        self.refusal.is_none() && self.label.as_deref().map_or(!has_trace, |label| matches!(label, "unknown" | "loop"))
    }

    pub(super) fn lacks_its_rows(&self) -> bool {
        self.refusal.is_none() && self.rows.is_empty() && !self.is_proven_whole && !self.shows_no_table()
    }

    pub(super) fn title(&self) -> String {
        let device: String = self.device.chars().filter(|c| !c.is_control()).take(64).collect();
        let size = self.disk_size().map(|size| describe(size.bytes) + ", ");
        let partitions = counted(self.rows.len() as u64, "partition");
        let content = if self.refusal.is_some() { "not usable" } else { &partitions };
        format!(
            "{}: {}{content} ({})",
            if device.is_empty() { "A disk" } else { &device },
            size.unwrap_or_default(),
            self.tool
        )
    }
}
