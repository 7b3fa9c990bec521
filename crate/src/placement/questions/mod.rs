//! What the page can ask beyond a solution.

mod figure;
mod frame;
mod generate;
pub(super) mod sizing;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use serde::Serialize;

use self::{figure::Point, frame::Frame, generate::Generated, sizing::Range};
use super::{Algorithm, DiskUse, Ending, Instance, Solution, solver, validate::validate};
use crate::{Result, model::questions};

// An answer is `None` where the question does not apply, or no number would do.
questions! {
    |instance: &Instance, _memo: &mut (), _clock|
    /// The sliding window as it fills its disk number `step`, counted from 0.
    Frame { step: usize } -> Option<Frame> = frame::frame(valid(instance)?, step);
    /// How the algorithms other than the instance's own do on it.
    Others {} -> Vec<Outcome> = others(valid(instance)?);
    /// The fewest disks like row `like` of the disks that serve everyone.
    FewestDisks { like: usize } -> Option<Range> = sizing::fewest_disks(instance, like)?;
    /// The least load that serves everyone, if each disk has it.
    LeastLoad {} -> Option<Range> = sizing::least_load(instance)?;
    /// The paper's experiment for one skew.
    Figure { theta: f64 } -> Vec<Point> = figure::points(theta);
    /// Zipf demand: color i gets a share in proportion to 1/i^(1 − θ).
    Zipf { colors: u64, clients: u64, theta: f64 } -> Generated = generate::zipf(colors, clients, theta)?;
    /// The example on which no placement beats the sliding window's guarantee.
    Tight { storage: u64 } -> Generated = generate::tight(storage)?;
    /// Everyone can be served only if the numbers split into halves of equal count and equal sum.
    Partition { numbers: Vec<u64> } -> Generated = generate::partition(&numbers)?;
}

/// A solution in brief.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Outcome {
    algorithm: Algorithm,
    served: u64,
    unserved: u64,
    ending: Ending,
    /// The first disks.
    disks: Vec<DiskUse>,
}

fn valid(instance: &Instance) -> Result<&Instance> {
    validate(instance).map(|()| instance)
}

fn others(instance: &Instance) -> Vec<Outcome> {
    const SHOWN: usize = 40;
    let mut outcomes = Vec::new();
    for algorithm in [Algorithm::SlidingWindow, Algorithm::Ptas, Algorithm::Best] {
        if algorithm != instance.algorithm && (algorithm != Algorithm::Ptas || instance.has_identical_disks()) {
            // An epsilon that is meant for the scheme should not hold back the search.
            let epsilon = instance.epsilon.filter(|_| algorithm == Algorithm::Ptas);
            let Solution { served, unserved, ending, mut disks, .. } =
                solver::run(instance, algorithm, epsilon, &mut |_| ControlFlow::Continue(()));
            disks.truncate(SHOWN);
            outcomes.push(Outcome { algorithm, served, unserved, ending, disks });
        }
    }
    outcomes
}
