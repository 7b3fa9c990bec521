//! Limits that only placement has.

/// Copies in a layout.
pub(crate) const REPLICAS: u64 = 2_000_000;
