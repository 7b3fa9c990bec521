//! The outputs of lsblk, df and LVM in a paste, joined where they agree.

use diskfit_core::{Result, limits};
use diskfit_listing::{
    Rounded, Words,
    device::{disk_of, is_partition_of, partition_number},
    df, lsblk, versions,
};

use super::{
    super::listing::Listing,
    lvm,
    tree::{Drive, Tree},
};

/// One tool's output.
enum Output {
    Lsblk(lsblk::Listing),
    Df(df::Listing),
    Lvm(lvm::Report),
}

impl Output {
    fn line(&self) -> u32 {
        match self {
            Self::Lsblk(listing) => listing.line,
            Self::Df(listing) => listing.line,
            Self::Lvm(report) => report.line,
        }
    }

    fn rows(&self) -> usize {
        match self {
            Self::Lsblk(listing) => listing.rows.len(),
            Self::Df(listing) => listing.rows.len(),
            Self::Lvm(report) => report.rows(),
        }
    }

    fn disagrees_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Lsblk(a), Self::Lsblk(b)) => a.disagrees_with(b),
            (Self::Df(a), Self::Df(b)) => a.disagrees_with(b),
            (Self::Lvm(a), Self::Lvm(b)) => a.disagrees_with(b),
            _ => false,
        }
    }
}

/// A file system on a block device.
pub(super) struct Mounted {
    /// As lsblk names it: `sda1` or `vg-root`.
    pub(super) device: String,
    pub(super) signature: Option<String>,
    pub(super) bytes: u64,
    pub(super) mount: String,
}

/// All that these tools showed of one state of the machine.
#[derive(Default)]
pub(crate) struct Contents {
    pub(crate) tree: Tree,
    pub(super) mounted: Vec<Mounted>,
    pub(super) lvm: lvm::Report,
    /// The lines on which the outputs start that no other state has. Empty if the paste shows only one state.
    pub(crate) own_lines: Vec<u32>,
}

impl Contents {
    /// Each state that the paste shows, the latest first. There is one, unless two outputs of a tool disagree.
    pub(crate) fn find(lines: &[Words<'_>]) -> Result<Vec<Self>> {
        let mut outputs: Vec<Output> = lsblk::find(lines)?.into_iter().map(Output::Lsblk).collect();
        outputs.extend(df::find(lines).into_iter().map(Output::Df));
        outputs.extend(lvm::find(lines).into_iter().map(Output::Lvm));
        let rows: usize = outputs.iter().map(Output::rows).sum();
        limits::check("", rows as u64, limits::PASTED_DISKS, "rows of lsblk, df and LVM")?;
        diskfit_core::sort::by_key(&mut outputs, Output::line);

        let versions = versions(&outputs, &Output::disagrees_with)?;
        let mut states = Vec::new();
        for version in &versions {
            let mut state = Self::default();
            for &index in version {
                state.add(&outputs[index])?;
                if !versions.iter().all(|other| other.contains(&index)) {
                    state.own_lines.push(outputs[index].line());
                }
            }
            states.push(state);
        }
        Ok(states)
    }

    fn add(&mut self, output: &Output) -> Result<()> {
        match output {
            Output::Lsblk(listing) => self.tree.add(listing)?,
            Output::Lvm(report) => self.lvm.extend(report),
            Output::Df(listing) => {
                for row in &listing.rows {
                    let Some(device) = row.device() else { continue };
                    let (signature, mount) = (row.file_system.clone(), row.mount.clone());
                    self.mounted.push(Mounted { device, signature, bytes: row.size.printed, mount });
                }
            }
        }
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.tree.drives.is_empty() && self.tree.volumes.is_empty() && self.mounted.is_empty() && self.lvm.rows() == 0
    }

    /// Whether lsblk shows this disk with another size than its table's listing does, or with a partition that the
    /// table lacks or gives another size.
    pub(crate) fn contradicts(&self, table: &Listing) -> bool {
        /// The kernel shows an extended partition as its boot record only.
        const MOST_EXTENDED_BYTES: u64 = 4096;
        let Some(drive) = self.drive(&table.device).filter(|_| table.has_partitions()) else { return false };
        let partitions = table.sizes();
        let differs = |number: u32, size: Rounded| match partitions.iter().find(|(other, _)| *other == number) {
            Some((_, listed)) => size.bytes > MOST_EXTENDED_BYTES && !size.agrees(*listed),
            None => true,
        };
        drive.block.size.zip(table.disk_size()).is_some_and(|(a, b)| !a.agrees(b))
            || drive.parts.iter().any(|part| part.block.size.is_some_and(|size| differs(part.number, size)))
    }

    pub(crate) fn has_lvm(&self) -> bool {
        !self.lvm.physical.is_empty() || !self.lvm.logical.is_empty()
    }

    /// Whether df shows the types, and none of them is btrfs.
    pub(crate) fn has_only_other_file_systems(&self) -> bool {
        let is_other = |fs: &Mounted| fs.signature.as_deref().is_some_and(|signature| signature != "btrfs");
        !self.mounted.is_empty() && self.mounted.iter().all(is_other)
    }

    pub(crate) fn drive(&self, device: &str) -> Option<&Drive> {
        self.tree.drives.iter().find(|drive| device.rsplit('/').next() == Some(&drive.block.name))
    }

    /// The disks of the partitions that df and pvs name, each once.
    pub(crate) fn disks_named(&self) -> Vec<&str> {
        let devices = self.mounted.iter().map(|fs| &fs.device).chain(self.lvm.physical.iter().map(|pv| &pv.device));
        let mut disks: Vec<&str> = Vec::new();
        for node in
            devices.filter(|node| partition_number(node).is_some() && !node.starts_with("loop") && !node.contains('-'))
        {
            disks.extend(Some(disk_of(node)).filter(|disk| !disks.contains(disk)));
        }
        disks
    }

    /// Whether the running system's root is on this disk.
    pub(crate) fn has_root(&self, device: &str) -> bool {
        let parts = self.drive(device).into_iter().flat_map(|drive| &drive.parts);
        let mut blocks = parts.flat_map(|part| part.inside.iter().chain([&part.block]));
        blocks.any(|block| block.mount.as_deref() == Some("/"))
            || self.mounted.iter().any(|fs| fs.mount == "/" && is_partition_of(&fs.device, device))
    }
}
