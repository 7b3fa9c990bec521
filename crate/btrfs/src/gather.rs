//! The lines of shell that print all that an assessment and a plan can use. They change nothing.

use crate::{Instance, condition::Mount};

/// For a mounted pool. `$0` is the mount point at the end of the line.
pub const GATHER: &str = include_str!("gather.txt").trim_ascii_end();

/// For a pool that is not mounted. Its profiles come from the chunk tree, and `$0` is one of its disks.
pub(crate) const GATHER_UNMOUNTED: &str = include_str!("gather-unmounted.txt").trim_ascii_end();

pub(crate) fn line_for(instance: &Instance) -> &'static str {
    if instance.mount == Some(Mount::Unmounted) { GATHER_UNMOUNTED } else { GATHER }
}
