//! The limits that only partitions have.

/// Bytes in a grain.
pub(crate) const GRAIN_BYTES: u64 = 1 << 40;
/// Entries in a gpt table.
pub(crate) const GPT_ENTRIES: u64 = 65_536;
/// Disks in one paste.
pub(crate) const PASTED_DISKS: u64 = 10_000;
