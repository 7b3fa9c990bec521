//! What fits on these disks, where does it go, and could anything do better?
//!
//! | Module | Question |
//! | --- | --- |
//! | [`btrfs`] | How much data does a pool of unequal disks hold? |
//! | [`stripes`] | How many stripes of one width fit in unequal containers? |
//! | [`placement`] | Which disk should hold which item, to serve the most clients? |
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

#![forbid(unsafe_code)]

pub mod btrfs;
pub mod files;
pub mod partitions;
pub mod placement;
pub mod stripes;

mod assumption;
mod bulk;
mod error;
mod finding;
mod instance;
mod json;
mod kinds;
mod limits;
mod model;
mod number;
mod read;
mod size;
mod view;
mod words;

// The hidden modules serve the project's own page and build, and may change in any release.
#[cfg(feature = "schema")]
#[doc(hidden)]
pub mod schema;
#[doc(hidden)]
pub mod session;
#[cfg(test)]
mod testing;
#[cfg(feature = "wasm")]
mod wasm;

pub use error::{Error, ErrorCode, Result};
pub use finding::{Finding, Headline, Severity};
pub use instance::{Instance, Solution, solve};
pub use read::{ColumnRole, ReadOptions, Reading, TableAnswer, TableKind, TableOptions, TableReading, TableRow, read};
pub use size::Size;

#[cfg(doctest)]
#[doc = include_str!("../../docs/api.md")]
struct ManualExamples;
