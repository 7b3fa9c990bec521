//! The table as input for sfdisk and parted. Neither script names a device.

mod parted;
mod sfdisk;

use super::{Instance, Partition, ScriptMode, disk::Disk};

pub(super) struct Scripts {
    pub(super) sfdisk: Script,
    pub(super) parted: Script,
}

pub(super) struct Script {
    pub(super) mode: ScriptMode,
    pub(super) note: String,
    pub(super) text: String,
}

impl Script {
    /// Both tools take `#` for a comment, and do nothing with a script that has no more than that.
    fn nothing(reason: &str) -> Self {
        Self { mode: ScriptMode::Nothing, note: reason.into(), text: format!("# {reason}\n") }
    }
}

const WARNING: &str = "# Applying a partition table can destroy data. Check the device, and have a backup.\n";
const NOTHING_TO_ADD: &str = "There is no partition to add.";
const NEW_TABLE: &str = "It writes a new table, in place of any that the disk has.";

/// `partitions` are in the order of their numbers, which is the order in which both tools must create them.
pub(super) fn scripts(instance: &Instance, disk: &Disk, partitions: &[Partition], has_faults: bool) -> Scripts {
    if has_faults {
        let refuse = || Script::nothing("There is no script, because the existing table has faults. Mend those first.");
        return Scripts { sfdisk: refuse(), parted: refuse() };
    }
    Scripts { sfdisk: sfdisk::script(instance, disk, partitions), parted: parted::script(instance, partitions) }
}

fn is_new(partition: &&Partition) -> bool {
    partition.existing.is_none()
}
