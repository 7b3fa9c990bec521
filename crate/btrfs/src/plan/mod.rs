//! The commands that change or repair a pool.
//!
//! Data that fits is not enough: btrfs writes a chunk anew before it frees the old one, so every move needs working
//! room, and a move that lacks it can turn the pool read-only. A command therefore enters a plan only after it has
//! been tried on a model of the pool. Room is not enough either: commands that all succeed can leave a pool that does
//! not survive its next failure. So a plan is offered only once a checker has found it sound. `docs/btrfs-plans.md`
//! has the rules.
//!
//! ```text
//! changes ─► change (checked) ─► search ─► check, scenarios ─► Planned ─► words ─► Plan
//!                                  │ tries each command on
//! Instance ──────────────────────► model
//! ```

mod advice;
mod change;
mod check;
pub(crate) mod description;
mod model;
mod planned;
mod planner;
mod refusal;
mod search;
#[cfg(test)]
mod tests;
mod words;

pub use self::description::{DiskAfter, Need, Plan, Preparation, Step, Variable};
pub(crate) use self::{
    advice::Advice,
    planned::{Planned, StepKind},
    planner::plan,
    words::summary,
};
