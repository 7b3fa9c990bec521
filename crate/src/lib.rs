//! What fits on these disks, where does it go, and could anything do better?
//!
//! | Module | Question |
//! | --- | --- |
//! | [`btrfs`] | How much data does a pool of unequal disks hold? |
//! | [`stripes`] | How many stripes of one width fit in unequal containers? |
//! | [`placement`] | Which disk should hold which item, to serve the most clients? |
//! | [`replicas`] | Which node should hold which copy, for the most even load? |
//! | [`files`] | What does a workload cost under each file allocation method? |
//! | [`partitions`] | Where do partitions start and end, and are they aligned? |
//!
//! Each has an `Instance`, a `Solution` and a `solve` function. Results depend on the instance alone: never on the
//! clock, the platform or the width of `usize`.
//!
//! ```
//! let solution = diskfit::stripes::solve(&diskfit::stripes::Instance::new([9, 3, 2], 2))?;
//! assert_eq!(solution.steps, 5);
//! # Ok::<(), diskfit::Error>(())
//! ```
//!
//! [`Instance`] and [`solve`] cover every kind, in the JSON that the playground saves, and [`read()`] takes command
//! output, tables and traces.

#[doc(inline)]
pub use diskfit_btrfs as btrfs;
#[doc(inline)]
pub use diskfit_core::{Error, ErrorCode, Finding, Headline, Result, Severity, Size};
#[doc(inline)]
pub use diskfit_files as files;
#[doc(inline)]
pub use diskfit_listing::{Unread, UnreadLine};
#[doc(inline)]
pub use diskfit_partitions as partitions;
#[doc(inline)]
pub use diskfit_placement as placement;
#[doc(inline)]
pub use diskfit_replicas as replicas;
#[doc(inline)]
pub use diskfit_tables::{
    ColumnRole, TableAnswer, TableDoubt, TableKind, TableOptions, TableQuestion, TableReading, TableRow,
};

/// How many stripes of one width fit in containers of unequal size?
pub mod stripes {
    #[doc(inline)]
    pub use diskfit_btrfs::stripes::{Instance, Solution, solve};
}

mod instance;
mod kinds;
mod read;

// The hidden modules serve the project's own page and build, and may change in any release.
#[cfg(feature = "schema")]
#[doc(hidden)]
pub mod schema;
#[doc(hidden)]
pub mod session;

pub use instance::{Instance, Solution, solve};
pub use read::{ReadOptions, Reading, read};

#[cfg(doctest)]
#[doc = include_str!("../../docs/api.md")]
struct ManualExamples;
