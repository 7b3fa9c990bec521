//! What the page can ask beyond a solution.

mod figure;
mod frame;
mod generate;
mod sizing;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use self::{figure::Point, frame::Frame, generate::Generated, sizing::Range};
use super::{Algorithm, DiskUse, Ending, Instance, check::check, solver};
use crate::Result;

#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Question {
    /// The sliding window as it fills its disk number `step`, counted from 0.
    Frame { step: usize },
    /// How another algorithm does on this instance.
    Outcome { algorithm: Algorithm },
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
    Outcome(Option<Outcome>),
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
        Question::Outcome { algorithm } => Answer::Outcome(outcome(checked()?, algorithm)),
        Question::FewestDisks { like } => Answer::FewestDisks(sizing::fewest_disks(checked()?, like)),
        Question::LeastLoad {} => Answer::LeastLoad(sizing::least_load(checked()?)),
        Question::Figure { theta } => Answer::Figure(figure::points(theta)),
        Question::Zipf { colors, clients, theta } => Answer::Zipf(generate::zipf(colors, clients, theta)?),
        Question::Tight { storage } => Answer::Tight(generate::tight(storage)?),
        Question::Partition { numbers } => Answer::Partition(generate::partition(&numbers)?),
    })
}

fn outcome(instance: &Instance, algorithm: Algorithm) -> Option<Outcome> {
    const SHOWN: usize = 60;
    (algorithm != Algorithm::Ptas || instance.has_identical_disks()).then(|| {
        let mut solution = solver::run(instance, algorithm, &mut |_| {});
        solution.disks.truncate(SHOWN);
        Outcome { served: solution.served, unserved: solution.unserved, ending: solution.ending, disks: solution.disks }
    })
}
