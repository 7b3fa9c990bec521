//! The parts of a paste that belong to no one listing of disks.

use diskfit_listing::{Words, df};

use super::{free_space::Summary, stats::Counted};

pub(super) struct Paste<'a> {
    pub(super) lines: Vec<Words<'a>>,
    /// Each output of `btrfs filesystem df`, and the block groups of each `usage`.
    pub(super) summaries: Vec<Summary>,
    /// The error counts of `btrfs device stats` and of the kernel's log.
    pub(super) counts: Vec<Counted>,
    /// The rows of plain `df`, the latest output first.
    pub(super) df: Vec<df::Row>,
}
