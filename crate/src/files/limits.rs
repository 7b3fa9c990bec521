//! Limits on a workload, beside the count of its operations.

/// Blocks on the disk. A pointer is four bytes, and an operation's cost times the operations must stay below 2^53.
pub(super) const BLOCKS: u64 = 1 << 30;
/// Bytes in a block.
pub(super) const BLOCK_BYTES: u64 = 1 << 30;
/// Pieces of files that one method may allocate over a workload. No other work can outgrow the trace: on a disk of
/// many small holes, a single create takes a piece from each.
pub(super) const PIECES: u64 = 50_000_000;
/// Cells in one block map.
pub(super) const MAP_CELLS: u32 = 16_384;
/// Bytes of checkpoints kept for each method.
pub(super) const CHECKPOINT_BYTES: usize = 24 << 20;
