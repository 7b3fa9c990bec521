//! How many stripes of one width fit in containers of unequal size?
//!
//! A step takes one unit from each of `width` different containers. Taking from the fullest ones every time makes as
//! many steps as any order can, and the count has a closed form. `docs/btrfs.md` names the source.

pub(crate) mod bound;
pub(crate) mod greedy;
#[cfg(test)]
mod tests;
mod turn;

use diskfit_core::{
    Error, Finding, Headline, Result,
    assumption::Assumed,
    finding::conclude,
    limits,
    model::{Clock, Model, questions},
    view::View,
    words::{counted, grouped, listed},
};
use serde::{Deserialize, Serialize};

use crate::code::Code;

pub(crate) use self::bound::Bound;
use self::turn::Turn;

/// Stripes are listed only while they hold at most this many units, which a picture can still number.
const MOST_LISTED: u64 = 400;

/// Containers, and how many of them each step takes from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Instance {
    /// The units in each container.
    #[serde(deserialize_with = "limits::list::<_, _, { limits::DEVICES }>")]
    pub containers: Vec<u64>,
    /// The containers in one stripe, at least 1.
    pub width: u64,
    /// What was guessed when the instance was read from text.
    #[serde(default, skip_serializing_if = "Assumed::is_empty")]
    #[doc(hidden)]
    pub assumed: Assumed,
    /// What the page was showing.
    #[serde(default, skip_serializing_if = "View::is_empty")]
    pub(crate) view: View,
}

impl Instance {
    /// Containers of these sizes, filled with stripes of this width.
    pub fn new(containers: impl IntoIterator<Item = u64>, width: u64) -> Self {
        Self { containers: containers.into_iter().collect(), width, assumed: Assumed::default(), view: View::default() }
    }
}

/// The most steps possible, and why.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Solution {
    /// The answer in words.
    pub headline: Headline,
    /// What a person should know, worst first.
    pub findings: Vec<Finding>,
    /// The steps that the greedy makes, which is the least of the bounds.
    pub steps: u64,
    /// t₀, then each t_q.
    pub(crate) bounds: Vec<Bound>,
    /// The q of the bound that holds the total down. It is 0 when no container is too large for the others.
    pub(crate) bounding_q: usize,
    /// The index of the q-th largest container, unless q is 0.
    pub(crate) bounding_container: Option<usize>,
    /// The q largest containers, which are too large to be emptied, in their own order.
    pub(crate) too_large: Vec<usize>,
    /// The containers that each step takes from. It is empty when there are too many steps to draw.
    pub(crate) stripes: Vec<Vec<usize>>,
    /// The units left in each container at the end.
    pub left: Vec<u64>,
    /// Their sum.
    pub(crate) total_left: u64,
}

questions! {
    |instance: &Instance, _memo: &mut (), _clock|
    Frame { step: u64 } -> Frame = frame(instance, step)?;
    Turn { picks: Vec<usize> } -> Turn = judged(instance, &picks)?;
}

/// The containers after some steps.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Frame {
    step: u64,
    left: Vec<u64>,
    /// The containers that this step took from.
    taken: Vec<usize>,
}

/// Finds the bounds and runs the greedy, in O(n log(largest container)).
pub fn solve(instance: &Instance) -> Result<Solution> {
    let Instance { containers, width, .. } = instance;
    limits::check("containers", containers.len() as u64, limits::DEVICES, "containers")?;
    limits::check("width", instance.width, limits::TOTAL, "containers in a stripe")?;
    limits::total("containers", containers.iter().copied(), "units in all")?;
    if *width == 0 {
        return Err(Error::invalid("width", "A stripe takes from at least one container. Use a width of 1 or more."));
    }
    let bounds = bound::table(containers, *width);
    let bounding = bound::bounding(&bounds);
    let left = left_after(instance, bounding.steps);
    let total_left = left.iter().sum();
    let listed_steps = if bounding.steps * width <= MOST_LISTED { bounding.steps } else { 0 };
    let (headline, findings) = conclude(
        format!("{} {}", counted(bounding.steps, "stripe"), if bounding.steps == 1 { "fits" } else { "fit" }),
        Some(format!("{} stranded", counted(total_left, "unit"))),
        reason(instance, &bounding, total_left),
        instance.assumed.findings(instance),
    );
    Ok(Solution {
        headline,
        findings,
        steps: bounding.steps,
        bounding_q: bounding.q,
        bounding_container: bounding.container,
        too_large: bound::too_large(containers, *width),
        stripes: (1..=listed_steps).map(|step| taken_at(instance, step)).collect(),
        total_left,
        left,
        bounds,
    })
}

fn left_after(instance: &Instance, steps: u64) -> Vec<u64> {
    let taken = greedy::taken(&instance.containers, 1, instance.width, steps);
    instance.containers.iter().zip(taken).map(|(size, taken)| size - taken).collect()
}

fn taken_at(instance: &Instance, step: u64) -> Vec<usize> {
    let (before, left) = (left_after(instance, step.saturating_sub(1)), left_after(instance, step));
    (0..left.len()).filter(|&i| left[i] < before[i]).collect()
}

fn frame(instance: &Instance, step: u64) -> Result<Frame> {
    let step = step.min(solve(instance)?.steps);
    Ok(Frame { step, left: left_after(instance, step), taken: taken_at(instance, step) })
}

fn judged(instance: &Instance, picks: &[usize]) -> Result<Turn> {
    solve(instance)?;
    limits::check("picks", picks.len() as u64, turn::MOST_PICKS, "picks")?;
    Ok(turn::play(&instance.containers, instance.width, picks))
}

/// Why no more stripes fit.
fn reason(Instance { containers, width, .. }: &Instance, bounding: &Bound, total_left: u64) -> Finding {
    if *width > containers.len() as u64 {
        let message = format!("A stripe needs {}, and there are {}.", counted(*width, "container"), containers.len());
        return Finding::warning(Code::TooFewContainers, message);
    }
    if bounding.container.is_none() {
        let rest = match total_left {
            0 => "every unit is used".into(),
            _ => format!("only {} cannot make a stripe", counted(total_left, "unit")),
        };
        return Finding::note(Code::Even, format!("No container is too large for the others, so {rest}."));
    }
    let (share, rest) = (counted(bounding.share, "unit"), grouped(bounding.rest));
    let larger = bound::too_large(containers, *width);
    let noun = if larger.len() > 1 { "Containers" } else { "Container" };
    let numbers = listed(larger.into_iter().map(|index| index + 1));
    let cause = format!("each stripe needs {share} from the smaller ones, and they total {rest}");
    Finding::note(Code::Stranded, format!("{noun} {numbers} cannot be emptied: {cause}."))
}

impl Model for Instance {
    const KIND: &str = "stripes";

    type Solution = Solution;
    type Code = Code;
    type Question = Question;
    type Answer = Answer;
    type Memo = ();

    fn solve(&self, (): &mut (), _: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        solve(self)
    }

    fn answer(&self, memo: &mut (), question: Question, clock: Clock) -> Result<Answer> {
        answer(self, memo, question, clock)
    }
}
