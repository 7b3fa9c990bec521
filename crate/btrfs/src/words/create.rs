//! The command that makes an empty pool.

use super::context::Context;
use crate::{Preparation, Profile};

/// `None` for a pool that exists already, or that mkfs would refuse.
pub(super) fn command(Context { instance, assessment, .. }: &Context<'_>) -> Option<Preparation> {
    let (data, metadata) = (instance.data, instance.metadata_profile());
    let is_new = !assessment.is_in_use() && !instance.has_missing_disk() && assessment.capacity.usable > 0;
    if !is_new || instance.unlisted().is_some() || [data, metadata].contains(&Profile::Custom) {
        return None;
    }
    // A name is the user's text, and may not be that of the disk at all, so the disks are variables.
    let disks: String = (1..=instance.devices.len()).map(|number| format!(" \"${{DISK{number}:?}}\"")).collect();
    let mixed = if instance.mixed { " --mixed" } else { "" };
    Some(Preparation {
        command: format!("mkfs.btrfs{mixed} -d {} -m {}{disks}", data.name(), metadata.name()),
        why:
            "Set each DISK variable to the path of that disk, in the order listed, and run this as root. It erases the \
              disks, but refuses one on which it finds a file system or a partition table."
                .into(),
    })
}
