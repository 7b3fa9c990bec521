//! The machine around a disk: its block devices, and the way from each file system down to its disks.
//!
//! ```text
//! facts ─► graph ─► survey: each file system, with the stack by which room can reach it ─► subject
//!             └───► doubts: where one listing shows that another lacks a row
//! ```

pub(crate) mod doubts;
pub(crate) mod facts;
pub(crate) mod graph;
mod route;
pub(crate) mod stack;
pub(crate) mod subject;
pub(crate) mod survey;
