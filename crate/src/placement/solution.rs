//! The result, in the instance's own numbering.

use std::cmp::Reverse;

use serde::Serialize;

use super::{
    Instance,
    best::Incumbent,
    problem::{Problem, expand},
    window,
};
use crate::{Finding, Headline};

/// How many of the colors with the most unserved clients a solution lists.
const LISTED: usize = 100;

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
    /// Why the algorithm stopped.
    pub ending: Ending,
    /// The share of the allowed work that was used, from 0 to 1.
    pub work_used: f64,
    /// The clients of all colors.
    pub demand: u64,
    /// The clients not served.
    pub unserved: u64,
    /// What the sliding window is sure to serve. There is a guarantee only if all disks have the same load per slot.
    pub guarantee: Option<Guarantee>,
    /// The score of the instance's own layout, if it has one.
    pub layout: Option<LayoutScore>,
    /// How full each disk is.
    pub disks: Vec<DiskUse>,
    /// The 100 colors with the most unserved clients, or all that have any if they are fewer.
    pub shortfalls: Vec<Shortfall>,
    /// How many colors have unserved clients.
    pub colors_short: usize,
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
    /// At least 1.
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
}

/// Why an algorithm stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// It ran to its end. For `best` that means the optimum, or within `epsilon` of it.
    Finished,
    /// It did not finish within the work allowed. `ptas` then promises nothing.
    OutOfWork,
    /// `ptas` ran the sliding window, whose guarantee already meets `epsilon`.
    WindowSuffices,
    /// It has not: this is a solution on the way.
    Searching,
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
    /// Their product, rounded down.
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
    pub saturated: Option<Saturation>,
}

/// A limit of a disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Saturation {
    /// It can serve no more clients.
    Load,
    /// It has load to spare, but no free slot.
    Storage,
}

/// The unserved clients of one color.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Shortfall {
    /// The color's index.
    pub color: usize,
    /// At least 1.
    pub clients: u64,
}

impl Solution {
    pub(super) fn new(
        instance: &Instance,
        problem: &Problem,
        incumbent: &Incumbent,
        ending: Ending,
        work_used: f64,
    ) -> Self {
        let Incumbent { served, bound, .. } = *incumbent;
        let assignments = renumbered(problem, &incumbent.placement);
        let mut left = instance.demands();
        assignments.iter().for_each(|copy| left[copy.color] -= copy.clients);
        let mut short: Vec<usize> = (0..left.len()).filter(|&color| left[color] > 0).collect();
        short.sort_by_cached_key(|&color| Reverse(left[color]));
        Self {
            headline: Headline::default(),
            findings: Vec::new(),
            served,
            upper_bound: bound.clients,
            optimal: served == bound.clients,
            gap: bound.clients - served,
            proof: bound.proof,
            ending,
            work_used,
            demand: problem.total_demand(),
            unserved: problem.total_demand() - served,
            guarantee: guarantee(problem),
            layout: None,
            disks: disk_uses(instance, &assignments),
            shortfalls: short.iter().take(LISTED).map(|&color| Shortfall { color, clients: left[color] }).collect(),
            colors_short: short.len(),
            assignments,
        }
    }
}

/// Sorts the copies, and merges those of one color on one disk.
fn renumbered(problem: &Problem, placement: &[Assignment]) -> Vec<Assignment> {
    let mut sorted = placement.to_vec();
    sorted.sort_unstable_by_key(|copy| (problem.disk_numbers[copy.disk], copy.color));
    let mut assignments: Vec<Assignment> = Vec::with_capacity(placement.len());
    for copy in sorted {
        let (disk, color) = (problem.disk_numbers[copy.disk], problem.color_numbers[copy.color]);
        match assignments.last_mut() {
            Some(last) if (last.disk, last.color) == (disk, color) => last.clients += copy.clients,
            _ => assignments.push(Assignment { disk, color, ..copy }),
        }
    }
    assignments
}

fn disk_uses(instance: &Instance, assignments: &[Assignment]) -> Vec<DiskUse> {
    let disks = expand(&instance.disks);
    let mut uses = vec![DiskUse { clients: 0, colors: 0, saturated: None }; disks.len()];
    for copy in assignments {
        uses[copy.disk].clients += copy.clients;
        uses[copy.disk].colors += 1;
    }
    for (used, disk) in uses.iter_mut().zip(disks) {
        let storage = (used.colors == disk.storage).then_some(Saturation::Storage);
        used.saturated = (used.clients == disk.load).then_some(Saturation::Load).or(storage);
    }
    uses
}

fn guarantee(problem: &Problem) -> Option<Guarantee> {
    let share = 1.0 - window::worst_loss(problem.least_storage);
    let of = problem.total_load.min(problem.top(problem.total_storage));
    (problem.is_uniform && of > 0).then_some(Guarantee { share, of, clients: (share * of as f64) as u64 })
}
