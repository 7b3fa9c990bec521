//! Limits that only placement has.

/// Copies in a layout.
pub(crate) const REPLICAS: u64 = 2_000_000;
/// The largest multiple of the default work.
pub(crate) const EFFORT: u64 = 256;
