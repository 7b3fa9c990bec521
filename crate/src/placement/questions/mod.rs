//! What the page can ask beyond a solution.

mod figure;
mod frame;
mod generate;
mod sizing;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use self::{figure::Point, frame::Frame, generate::Generated, sizing::Range};
use super::{Algorithm, DiskUse, Ending, Instance, Solution, check::check, solver};
use crate::Result;

#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Question {
    /// The sliding window as it fills its disk number `step`, counted from 0.
    Frame { step: usize },
    /// How the algorithms other than the instance's own do on it.
    Others {},
    /// The fewest disks like row `like` of the disks that serve everyone.
    FewestDisks { like: usize },
    /// The least load that serves everyone, if each disk has it.
    LeastLoad {},
    /// The paper's experiment for one skew.
    Figure { theta: f64 },
    /// Zipf demand: color i gets a share in proportion to 1/i^(1 − θ).
    Zipf { colors: u64, clients: u64, theta: f64 },
    /// The example on which no placement beats the sliding window's guarantee.
    Tight { storage: u64 },
    /// Everyone can be served only if the numbers split into halves of equal count and equal sum.
    Partition { numbers: Vec<u64> },
}

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Answer {
    Frame(Option<Frame>),
    Others(Vec<Outcome>),
    FewestDisks(Option<Range>),
    LeastLoad(Option<Range>),
    Figure(Vec<Point>),
    Zipf(Generated),
    Tight(Generated),
    Partition(Generated),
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

/// An answer is `None` where the question does not apply, or no number would do.
pub(super) fn answer(instance: &Instance, question: Question) -> Result<Answer> {
    let checked = || check(instance).map(|()| instance);
    Ok(match question {
        Question::Frame { step } => Answer::Frame(frame::frame(checked()?, step)),
        Question::Others {} => Answer::Others(others(checked()?)),
        Question::FewestDisks { like } => Answer::FewestDisks(sizing::fewest_disks(checked()?, like)),
        Question::LeastLoad {} => Answer::LeastLoad(sizing::least_load(checked()?)),
        Question::Figure { theta } => Answer::Figure(figure::points(theta)),
        Question::Zipf { colors, clients, theta } => Answer::Zipf(generate::zipf(colors, clients, theta)?),
        Question::Tight { storage } => Answer::Tight(generate::tight(storage)?),
        Question::Partition { numbers } => Answer::Partition(generate::partition(&numbers)?),
    })
}

fn others(instance: &Instance) -> Vec<Outcome> {
    const SHOWN: usize = 40;
    let mut outcomes = Vec::new();
    for algorithm in [Algorithm::SlidingWindow, Algorithm::Ptas, Algorithm::Best] {
        if algorithm != instance.algorithm && (algorithm != Algorithm::Ptas || instance.has_identical_disks()) {
            // An epsilon that is meant for the scheme should not hold back the search.
            let epsilon = instance.epsilon.filter(|_| algorithm == Algorithm::Ptas);
            let Solution { served, unserved, ending, mut disks, .. } =
                solver::run(instance, algorithm, epsilon, &mut |_| {});
            disks.truncate(SHOWN);
            outcomes.push(Outcome { algorithm, served, unserved, ending, disks });
        }
    }
    outcomes
}
