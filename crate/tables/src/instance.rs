//! The kinds of instance that a table can make, or go into.

use diskfit_core::assumption::Assumed;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[allow(clippy::large_enum_variant, clippy::exhaustive_enums, reason = "`diskfit` turns it into its own at once")]
pub enum Instance {
    Btrfs(diskfit_btrfs::Instance),
    Partitions(diskfit_partitions::Instance),
    Placement(diskfit_placement::Instance),
    Replicas(diskfit_replicas::Instance),
}

impl Instance {
    pub(crate) fn assumed(&mut self) -> &mut Assumed {
        match self {
            Self::Btrfs(pool) => &mut pool.assumed,
            Self::Partitions(plan) => &mut plan.assumed,
            Self::Placement(placement) => &mut placement.assumed,
            Self::Replicas(cluster) => &mut cluster.assumed,
        }
    }

    pub(crate) fn is_scaled(&self) -> bool {
        match self {
            Self::Placement(placement) => !diskfit_core::is_default(&placement.scale),
            Self::Replicas(cluster) => !diskfit_core::is_default(&cluster.scale),
            Self::Btrfs(_) | Self::Partitions(_) => false,
        }
    }

    /// Today's copies, each as a disk's index and an item's.
    pub(crate) fn layout(&self) -> Vec<(usize, usize)> {
        match self {
            Self::Placement(placement) => placement.layout.iter().map(|copy| (copy.disk, copy.color)).collect(),
            Self::Replicas(cluster) => cluster.layout.iter().map(|copy| (copy.disk, copy.color)).collect(),
            Self::Btrfs(_) | Self::Partitions(_) => Vec::new(),
        }
    }

    pub(crate) fn set_layout(&mut self, copies: Vec<(usize, usize)>) {
        let copies = copies.into_iter();
        match self {
            Self::Placement(placement) => {
                placement.layout = copies.map(|(disk, item)| diskfit_placement::Replica::new(disk, item)).collect();
            }
            Self::Replicas(cluster) => {
                cluster.layout = copies.map(|(disk, item)| diskfit_replicas::Replica::new(disk, item)).collect();
            }
            Self::Btrfs(_) | Self::Partitions(_) => {}
        }
    }
}
