//! The result, in the instance's own numbering.

use diskfit_core::{Finding, Headline};
use serde::Serialize;

use crate::instance::{Disk, Replica};

/// A placement, how far from the most even it can be, and the way to it.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Solution {
    /// The answer in words.
    pub headline: Headline,
    /// What a person should know, worst first.
    pub findings: Vec<Finding>,
    /// Whether a placement was found. If not, the finding `impossible` or `not_found` says whether one may exist.
    pub possible: bool,
    /// The highest load over `load` on any node. For the other values of `balance`, the highest share of `storage`
    /// that is used, or the most copies on a node.
    pub peak: f64,
    /// No placement has a lower peak.
    pub peak_bound: f64,
    /// Whether the two are equal.
    pub optimal: bool,
    /// What shows the bound.
    pub proof: Proof,
    /// The peak if load could be cut up and shared at will.
    pub mean: f64,
    /// How far the peak is above the mean, as a share of the mean, in the tier where that is most.
    pub(crate) above_mean: f64,
    /// The peak of the instance's layout, if it has one.
    pub layout_peak: Option<f64>,
    /// Why the search stopped.
    pub ending: Ending,
    /// The share of the allowed work that was used, from 0 to 1.
    pub(crate) work_used: f64,
    /// The `effort` to try for a longer search, unless it is at its limit.
    pub(crate) next_effort: Option<u64>,
    /// The copies that this placement has and the layout lacks. It is 0 without a layout.
    pub new_copies: usize,
    /// The sum of their sizes.
    pub moved_bytes: u64,
    /// The way from the layout to this placement, in order.
    pub moves: Vec<Move>,
    /// What the instance's `system` must be given to make the moves: one for each batch.
    pub batches: Vec<Batch>,
    /// One POSIX shell script that checks the cluster, runs every batch and verifies the outcome, if there is anything
    /// to run.
    pub script: Option<String>,
    /// The line that prints what the instance's `system` has not yet told, if a finding asks for more.
    pub(crate) gather: Option<&'static str>,
    /// What each node holds, today and in this placement.
    pub disks: Vec<DiskUse>,
    /// One for each item.
    pub(crate) colors: Vec<ColorUse>,
    /// Changes to the instance with which a placement was found, if there is none without.
    pub(crate) remedies: Vec<Remedy>,
    /// What to know before and after running the script.
    pub(crate) advice: Option<Advice>,
    /// Whether sizes are to be shown with units.
    pub(crate) in_bytes: bool,
    /// Every copy: by node, then by falling demand.
    pub assignments: Vec<Replica>,
}

/// The argument behind a lower bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Proof {
    /// Under a lower peak, the nodes cannot hold the total.
    #[default]
    Mean,
    /// Under a lower peak, a zone cannot hold the copies that it must.
    Zones,
    /// Under a lower peak, the nodes cannot hold the largest items.
    Largest,
    /// A lower peak needs more moves than are allowed.
    Moves,
    /// Exhaustive search ruled out anything lower.
    Search,
    /// Copies that cannot move put this much on a node.
    Fixed,
}

/// Why a search stopped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// The peak is within 0.01% of the bound, or there is proved to be no placement.
    #[default]
    Finished,
    /// It used the work allowed.
    OutOfWork,
    /// The search has not stopped: this is a placement on the way, and it has no `moves` yet.
    Searching,
}

/// One step from the layout to the placement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Move {
    /// The item's index.
    pub color: usize,
    /// The node that gives up a copy. There is none if the layout lacks one.
    pub from: Option<usize>,
    /// The node that gains it. There is none if the layout has one too many.
    pub to: Option<usize>,
    /// From 0. The moves of one batch may run at once, when those of the batch before have ended.
    pub batch: usize,
}

/// One batch of moves, as the cluster's own tool takes it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Batch {
    /// The name under which `command` expects the body.
    pub file: String,
    /// JSON: the body of `POST _cluster/reroute`, or a reassignment file.
    pub body: String,
    /// Shell lines that start this batch alone, and then show whether it has ended. They stop at a refusal.
    pub command: String,
}

/// Whole sentences around the script.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Advice {
    pub before: &'static str,
    pub after: &'static str,
}

/// What one node holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct DiskUse {
    /// Its storage.
    pub storage_bytes: u64,
    /// The first node of its zone.
    pub(crate) zone: usize,
    /// In the layout. It holds nothing without one.
    pub before: Holding,
    /// In this placement.
    pub after: Holding,
}

/// The sums over the copies on a node, with those that are fixed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Holding {
    /// Of what `balance` evens out.
    pub load: u64,
    /// Of their sizes.
    pub bytes: u64,
    /// Their number.
    pub copies: u64,
    /// The load over the node's fair share of its tier's load. It is 1 if the load is even.
    pub of_fair_share: f64,
}

/// What each copy of an item takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct ColorUse {
    /// Of what `balance` evens out.
    pub load: u64,
    pub bytes: u64,
}

/// A change to the instance, as the fields to replace.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Remedy {
    /// An instruction, such as `Add 1 node like “es-3”`.
    pub label: String,
    pub disks: Option<Vec<Disk>>,
    pub max_moves: Option<u64>,
}
