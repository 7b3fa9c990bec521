//! What the partitions hold, from the output of `lsblk`, `df`, `pvs`, `vgs` and `lvs` anywhere in the paste.
//!
//! Each tool shows a part, under the names of devices. The names only join the parts here: the instance keeps none of a
//! disk or a partition.

mod contents;
mod layers;
mod lvm;
mod tree;

pub(super) use self::{contents::Contents, tree::Drive};
