//! What the page can ask beyond a solution.

mod board;
mod failures;
mod figure;
mod frame;
mod generate;
pub(super) mod sizing;
#[cfg(test)]
mod tests;
mod turn;

use std::ops::ControlFlow;

use diskfit_core::{Result, model::questions};
use serde::Serialize;

use self::{failures::Failures, figure::Point, frame::Frame, generate::Generated, sizing::Range, turn::Score};
use super::{
    Algorithm, DiskUse, Ending, Instance, Solution,
    moves::{self, MovesPoint},
    solver,
    validate::validate,
    work::{DEFAULT_WORK, Work},
};

/// The solution, once there is one. Some questions are about it.
pub(super) type Memo = Option<Solution>;

// An answer is `None` where the question does not apply, or no number would do.
questions! {
    |instance: &Instance, memo: &mut Memo, _clock|
    /// The sliding window at one of the positions that it tries, or further on, once it has filled so many disks.
    Frame { position: usize, filled: usize } -> Option<Frame> = frame::frame(valid(instance)?, position, filled);
    /// The instance's layout against the sliding window and the optimum.
    Score {} -> Option<Score> = turn::score(valid(instance)?, memo)?;
    /// How the algorithms other than the instance's own do on it.
    Others {} -> Vec<Outcome> = others(instance, remembered(instance, memo)?.upper_bound)?;
    /// What the solution still serves if one disk fails, for each disk.
    Failures {} -> Failures = failures::failures(instance, &remembered(instance, memo)?.assignments);
    /// The clients that can be served against the new copies allowed. It is empty without a layout.
    Moves {} -> Vec<MovesPoint> = moves_curve(instance, memo)?;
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
    /// Whether it meets its own bound, or that of the instance's solution.
    optimal: bool,
    /// Why it cannot run on this instance. The other fields are then empty.
    obstacle: Option<&'static str>,
    ending: Ending,
    /// The first disks.
    disks: Vec<DiskUse>,
}

fn valid(instance: &Instance) -> Result<&Instance> {
    validate(instance).map(|()| instance)
}

fn remembered<'a>(instance: &Instance, memo: &'a mut Memo) -> Result<&'a Solution> {
    let solution = match memo.take() {
        Some(solution) => solution,
        None => {
            solver::run(valid(instance)?, instance.algorithm, instance.epsilon, &mut |_| ControlFlow::Continue(()))?
        }
    };
    Ok(memo.insert(solution))
}

/// The curve passes through the solution, or above it.
fn moves_curve(instance: &Instance, memo: &mut Memo) -> Result<Vec<MovesPoint>> {
    let Solution { copies_to_make, served, .. } = remembered(instance, memo)?;
    let known = Some((copies_to_make.len(), *served));
    Ok(moves::curve(instance, known, &mut Work::new(DEFAULT_WORK * instance.effort)))
}

fn others(instance: &Instance, upper_bound: u64) -> Result<Vec<Outcome>> {
    const SHOWN: usize = 40;
    let outcome = |algorithm: Algorithm| {
        if let obstacle @ Some(_) = instance.obstacle(algorithm) {
            let (ending, disks) = (Ending::Finished, Vec::new());
            return Ok(Outcome { algorithm, served: 0, unserved: 0, optimal: false, obstacle, ending, disks });
        }
        // An epsilon that is meant for the scheme should not hold back the search.
        let epsilon = instance.epsilon.filter(|_| algorithm == Algorithm::Ptas);
        let Solution { served, unserved, optimal, ending, mut disks, .. } =
            solver::run(instance, algorithm, epsilon, &mut |_| ControlFlow::Continue(()))?;
        disks.truncate(SHOWN);
        Ok(Outcome {
            algorithm,
            served,
            unserved,
            optimal: optimal || served == upper_bound,
            obstacle: None,
            ending,
            disks,
        })
    };
    [Algorithm::SlidingWindow, Algorithm::Ptas, Algorithm::Best]
        .into_iter()
        .filter(|&it| it != instance.algorithm)
        .map(outcome)
        .collect()
}
