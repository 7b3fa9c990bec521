//! The rows of lsblk as disks, their partitions, and what lies in those.

use diskfit_core::{Result, limits};
use diskfit_listing::{
    device::{is_partition_of, partition_number},
    lsblk::{Listing, Row},
};

pub(crate) struct Part {
    pub(crate) number: u32,
    pub(crate) block: Row,
    /// The rows below it in the tree.
    pub(crate) inside: Vec<Row>,
}

pub(crate) struct Drive {
    pub(crate) block: Row,
    pub(crate) parts: Vec<Part>,
}

#[derive(Default)]
pub(crate) struct Tree {
    pub(crate) drives: Vec<Drive>,
    /// Every logical volume, and whether the tree shows what it lies on.
    pub(crate) volumes: Vec<(Row, bool)>,
    /// Someone has left rows out.
    pub(crate) is_cut: bool,
}

impl Tree {
    /// Adds a listing. One that shows the same disks in other columns completes their rows.
    pub(crate) fn add(&mut self, listing: &Listing) -> Result<()> {
        self.is_cut |= listing.is_cut;
        // The drive and the partition that the branches which follow belong to.
        let mut open: Option<(usize, usize)> = None;
        for row in &listing.rows {
            let drive = self.drives.iter().rposition(|drive| is_partition_of(&row.name, &drive.block.name));
            if let (Some(drive), Some(number), false) = (drive, partition_number(&row.name), row.is_volume()) {
                open = Some((drive, self.drives[drive].add_part(number, row)?));
                continue;
            }
            if row.is_volume() {
                self.volumes.push((row.clone(), row.is_branch));
            }
            if !row.is_branch {
                open = None;
                self.add_drive(row);
            } else if let Some((drive, part)) = open {
                let inside = &mut self.drives[drive].parts[part].inside;
                match inside.iter_mut().find(|known| known.name == row.name) {
                    Some(known) => complete(known, row),
                    None => inside.push(row.clone()),
                }
            }
        }
        Ok(())
    }

    fn add_drive(&mut self, row: &Row) {
        match self.drives.iter_mut().find(|drive| drive.block.name == row.name) {
            Some(drive) => complete(&mut drive.block, row),
            None if row.is_disk() => self.drives.push(Drive { block: row.clone(), parts: Vec::new() }),
            None => {}
        }
    }
}

impl Drive {
    /// Returns the partition's index.
    fn add_part(&mut self, number: u32, row: &Row) -> Result<usize> {
        if let Some(index) = self.parts.iter().position(|part| part.number == number) {
            complete(&mut self.parts[index].block, row);
            return Ok(index);
        }
        self.parts.push(Part { number, block: row.clone(), inside: Vec::new() });
        limits::check("existing", self.parts.len() as u64, limits::PARTITIONS, "partitions")?;
        Ok(self.parts.len() - 1)
    }
}

/// Gives a row what another listing's row for the same device adds. Of two sizes, which agree, the more exact stays.
fn complete(row: &mut Row, other: &Row) {
    row.size = row.size.into_iter().chain(other.size).min_by_key(|size| size.error);
    if !other.kind.is_empty() {
        row.kind.clone_from(&other.kind);
    }
    row.file_system = other.file_system.clone().or(row.file_system.take());
    row.mount = other.mount.clone().or(row.mount.take());
}
