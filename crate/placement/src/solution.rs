//! The result, in the instance's own numbering.

use diskfit_core::{Finding, Headline};
use serde::Serialize;

use super::{Certificate, Disk, Replica};

/// A placement, and how far from the best it can be.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Solution {
    /// The answer in words.
    pub headline: Headline,
    /// What a person should know, worst first.
    pub findings: Vec<Finding>,
    /// The clients served.
    pub served: u64,
    /// No placement serves more.
    pub upper_bound: u64,
    /// Whether the two are equal.
    pub optimal: bool,
    /// Their difference.
    pub gap: u64,
    /// What shows the upper bound.
    pub proof: Proof,
    /// The evidence for the upper bound, which has been checked. There is none if the bound rests on an exhausted search.
    pub certificate: Option<Certificate>,
    /// Why the algorithm stopped.
    pub ending: Ending,
    /// The share of the allowed work that was used, from 0 to 1.
    pub(crate) work_used: f64,
    /// The `effort` to try for a longer search, unless it is at its limit.
    pub(crate) next_effort: Option<u64>,
    /// How even the load is, if `best` serves every client.
    pub evenness: Option<Evenness>,
    /// The clients of all colors.
    pub demand: u64,
    /// The clients not served.
    pub(crate) unserved: u64,
    /// What the sliding window is sure to serve. There is a guarantee only if all disks have the same load per slot,
    /// and neither `keep_all` nor `max_moves` applies.
    pub guarantee: Option<Guarantee>,
    /// The same in words.
    pub(crate) guarantee_text: Option<String>,
    /// The first 100 rows of disks that the approximation scheme cut into pieces.
    pub(crate) cuts: Vec<DiskCut>,
    /// What these copies serve if clients cannot be steered among them.
    pub even_split: EvenSplit,
    /// The score of the instance's own layout, if it has one.
    pub layout: Option<LayoutScore>,
    /// The copies that this placement has and that layout lacks, by disk and color. Each is one move.
    pub copies_to_make: Vec<Replica>,
    /// The copies that the layout has and this placement lacks. Both lists are empty without a layout.
    pub copies_to_drop: Vec<Replica>,
    /// How full each disk is.
    pub disks: Vec<DiskUse>,
    /// The 100 colors with the most unserved clients, or all that have any if they are fewer.
    pub(crate) shortfalls: Vec<Shortfall>,
    /// How many colors have unserved clients.
    pub(crate) colors_short: usize,
    /// How many colors are on no disk.
    pub(crate) colors_without_copy: usize,
    /// Who is served where: by disk, then by falling demand.
    pub assignments: Vec<Assignment>,
}

/// Clients of one color, served by one disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Assignment {
    /// The disk's index, after each `count` is expanded.
    pub disk: usize,
    /// The color's index.
    pub color: usize,
    /// At least 1, unless the copy is there for `keep_all`, or is an old one that `max_moves` had no need to drop.
    pub clients: u64,
}

/// The argument behind an upper bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Proof {
    /// There are no more clients.
    Demand,
    /// The disks have no more load.
    Load,
    /// The largest colors that the slots can hold have no more clients.
    Storage,
    /// Some disks are held back by their slots, and the others by their load.
    Cut,
    /// However the disks share colors, the largest colors overload some or the smallest leave some idle.
    GroupCount,
    /// Prices on the disks and colors, from a linear program, cover what any group of them serves.
    Prices,
    /// Branch and bound ruled out anything better.
    Search,
    /// Prices on the pieces into which colors can be split cover what any disk serves.
    Pieces,
    /// The layout is overloaded in more places than the allowed moves can relieve.
    Moves,
}

/// Why an algorithm stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// It ran to its end. For `best` that means the optimum, or within `epsilon` of it.
    Finished,
    /// It did not finish within the work allowed. `ptas` then serves at least what the sliding window does.
    OutOfWork,
    /// `ptas` ran the sliding window, whose guarantee already meets `epsilon`.
    WindowSuffices,
    /// The search has not stopped: this is a solution on the way.
    Searching,
    /// `ptas` gave up, because it fills at most 400 slots. More work cannot help. It serves at least what the sliding
    /// window does.
    TooManySlots,
}

/// How even the load is, and how far from the most even it can be.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Evenness {
    /// The highest share of its load limit that any disk uses.
    pub peak: f64,
    /// No placement that serves everyone, under the instance's rules, has a lower peak.
    pub peak_bound: f64,
    /// Whether the two are equal.
    pub optimal: bool,
}

/// The sliding window's guarantee.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Guarantee {
    /// 1 − 1/(1 + √k)², where k is the least storage.
    pub share: f64,
    /// What that is a share of: the total load, or the demand of the largest colors that the slots hold if it is less.
    pub of: u64,
    /// Their product, rounded up.
    pub clients: u64,
}

/// How well a given layout does when its clients are routed as well as possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct LayoutScore {
    /// The clients served.
    pub served: u64,
    /// False if the routing ran out of work, so that the layout may serve more.
    pub exact: bool,
    /// The first disk on which it puts more colors than there are slots. They are all counted, but cannot all be kept.
    pub overfull_disk: Option<usize>,
}

/// How the approximation scheme cut the disks of one row.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct DiskCut {
    /// The row's index in the instance's `disks`.
    pub(crate) row: usize,
    /// What each disk of the row became: pieces of one or two sizes.
    pub(crate) pieces: Vec<Disk>,
}

/// How a placement does when each color's clients are dealt to its copies in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct EvenSplit {
    /// The clients served. A disk turns away those beyond its load.
    pub served: u64,
    /// The disk that turns away the most, if any does.
    pub worst_disk: Option<usize>,
    /// The clients sent to that disk, or 0.
    pub worst_clients: u64,
}

/// How full one disk is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct DiskUse {
    /// The clients that it serves.
    pub clients: u64,
    /// The colors that it holds.
    pub colors: u64,
    /// The limit that it has reached, if any. Load counts first.
    pub(crate) saturated: Option<Saturation>,
}

/// A limit of a disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Saturation {
    /// It can serve no more clients.
    Load,
    /// It has load to spare, but no free slot.
    Storage,
}

/// The unserved clients of one color.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Shortfall {
    /// The color's index.
    pub(crate) color: usize,
    /// At least 1.
    pub(crate) clients: u64,
}
