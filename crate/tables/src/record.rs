//! What one row comes to.

use diskfit_btrfs::Device;
use diskfit_core::Size;
use diskfit_partitions::Request;

use super::values::Rate;

#[derive(Debug)]
pub(super) struct Entry {
    pub(super) name: Option<String>,
    pub(super) record: Record,
}

/// What a row holds besides its name.
#[derive(Clone, Debug)]
pub(super) enum Record {
    Devices {
        device: Box<Device>,
        count: u64,
    },
    Disks {
        slots: u64,
        load: Rate,
        count: u64,
    },
    Color(Rate),
    /// A disk's index, and an item's.
    Replica(usize, usize),
    Node(Box<Node>),
    Shard(Box<Shard>),
    /// `bytes` is `None` for a share of the disk or the rest of it.
    Partition {
        request: Box<Request>,
        bytes: Option<u64>,
    },
}

/// A figure is `None` if the table has no column for it.
#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) storage: Option<Size>,
    pub(super) load: Option<Rate>,
    pub(super) count: u64,
    pub(super) zone: Option<String>,
    pub(super) drain: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Shard {
    pub(super) size: Option<Size>,
    pub(super) demand: Option<Rate>,
    pub(super) copies: u64,
    /// Where the row is one copy, the node that holds it.
    pub(super) node: Option<String>,
}

impl Record {
    /// Adds another row's demand to this one's, if they are items in the same unit.
    pub(super) fn add(&mut self, other: &Self) -> bool {
        let (Self::Color(sum), Self::Color(more)) = (self, other) else { return false };
        let is_alike = sum.bit_rate == more.bit_rate;
        if is_alike {
            (sum.value, sum.decimals) = (sum.value + more.value, sum.decimals.max(more.decimals));
        }
        is_alike
    }
}
