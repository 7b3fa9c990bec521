//! What the page asks beyond the solution.

pub(super) mod frame;
pub(super) mod map;
pub(super) mod sweep;
pub(super) mod timeline;
pub(super) mod timing;

use serde::{Deserialize, Serialize};

use self::{
    frame::Frame,
    sweep::SweepRow,
    timeline::{History, Timeline},
    timing::Timing,
};
#[cfg(feature = "literal")]
use super::literal;
use super::{
    Instance,
    trace::{self, Operation},
};
use crate::{Result, model::Clock};

/// Bytes of checkpoints kept for each method.
const CHECKPOINT_BYTES: usize = 24 << 20;

#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Question {
    /// The disks after `step` operations, in at most `cells` cells each, with the entry of `file`.
    Frame { step: u64, cells: u32, file: Option<u32> },
    /// Figures over time.
    History {},
    /// The FAT at other block sizes.
    Sweep {},
    /// The simulator's own speed.
    Timing {},
    /// The workload as a trace.
    Text {},
    /// The counts of the block-by-block model, for the benchmark.
    #[cfg(feature = "literal")]
    #[cfg_attr(feature = "schema", schemars(skip))]
    Literal {},
}

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Answer {
    Frame(Frame),
    History(History),
    Sweep(Vec<SweepRow>),
    Timing(Vec<Timing>),
    Text(String),
    #[cfg(feature = "literal")]
    #[cfg_attr(feature = "schema", schemars(skip))]
    Literal(Box<literal::Counts>),
}

#[derive(Default)]
pub(crate) struct Memo {
    operations: Option<Vec<Operation>>,
    timeline: Option<Timeline>,
}

fn kept<T>(place: &mut Option<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match place {
        Some(value) => Ok(value),
        None => Ok(place.insert(make()?)),
    }
}

impl Memo {
    pub(super) fn operations(&mut self, instance: &Instance) -> Result<&[Operation]> {
        Ok(kept(&mut self.operations, || instance.operations())?)
    }

    fn timeline(&mut self, instance: &Instance) -> Result<(&[Operation], &Timeline)> {
        let operations = kept(&mut self.operations, || instance.operations())?;
        Ok((operations, kept(&mut self.timeline, || Timeline::record(instance, operations, CHECKPOINT_BYTES))?))
    }
}

pub(super) fn answer(instance: &Instance, memo: &mut Memo, question: Question, clock: Clock) -> Result<Answer> {
    Ok(match question {
        Question::Frame { step, cells, file } => {
            let (operations, timeline) = memo.timeline(instance)?;
            let step = step.min(operations.len() as u64) as usize;
            Answer::Frame(Frame::at(timeline, operations, step, cells, file)?)
        }
        Question::History {} => Answer::History(memo.timeline(instance)?.1.history.clone()),
        Question::Sweep {} => Answer::Sweep(sweep::sweep(instance, memo.operations(instance)?)?),
        Question::Timing {} => Answer::Timing(timing::measure(instance, memo.operations(instance)?, clock)?),
        Question::Text {} => Answer::Text(trace::write(memo.operations(instance)?)),
        #[cfg(feature = "literal")]
        Question::Literal {} => Answer::Literal(Box::new(literal::counts(instance)?)),
    })
}
