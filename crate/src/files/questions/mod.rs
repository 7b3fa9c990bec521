//! What the page asks beyond the solution.

pub(super) mod frame;
pub(super) mod map;
pub(super) mod sweep;
pub(super) mod timeline;
pub(super) mod timing;

use self::{
    frame::Frame,
    sweep::SweepRow,
    timeline::{History, Timeline},
    timing::Timing,
};
#[cfg(feature = "literal")]
use super::literal::race;
use super::{
    Instance, MethodName, Methods,
    findings::Comparison,
    trace::{self, Operation},
};
use crate::{Result, model::questions};

/// Bytes of checkpoints kept for each method.
const CHECKPOINT_BYTES: usize = 24 << 20;

questions! {
    |instance: &Instance, memo: &mut Memo, clock|
    /// The headline and findings among some of the methods.
    Comparison { methods: Vec<MethodName> } -> Comparison = Comparison::among(instance, memo.methods(instance)?, &methods);
    /// The disks after `step` operations, in at most `cells` cells each, with the entry of `file`.
    Frame { step: u64, cells: u32, file: Option<u32> } -> Frame = {
        let (operations, timeline) = memo.timeline(instance)?;
        Frame::at(timeline, operations, step.min(operations.len() as u64) as usize, cells, file)?
    };
    /// Figures over time.
    History {} -> History = memo.timeline(instance)?.1.history.clone();
    /// The FAT at other block sizes.
    Sweep {} -> Vec<SweepRow> = sweep::sweep(instance, memo.operations(instance)?)?;
    /// The simulator's own speed.
    Timing {} -> Vec<Timing> = timing::measure(instance, memo.operations(instance)?, clock)?;
    /// The workload as a trace.
    Text {} -> String = trace::write(memo.operations(instance)?);
    /// This model and the block-by-block one, each timed. Only the benchmark's build has an answer.
    Race {} -> serde_json::Value = race(instance, clock)?;
}

#[cfg(not(feature = "literal"))]
fn race(_: &Instance, _: crate::model::Clock) -> Result<serde_json::Value> {
    Err(crate::Error::invalid("", "This build has no literal model. Build with the feature `literal`."))
}

#[derive(Default)]
pub(crate) struct Memo {
    operations: Option<Vec<Operation>>,
    methods: Option<Methods>,
    timeline: Option<Timeline>,
}

fn kept<T>(place: &mut Option<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match place {
        Some(value) => Ok(value),
        None => Ok(place.insert(make()?)),
    }
}

impl Memo {
    fn operations(&mut self, instance: &Instance) -> Result<&[Operation]> {
        Ok(kept(&mut self.operations, || instance.operations())?)
    }

    pub(super) fn methods(&mut self, instance: &Instance) -> Result<&Methods> {
        let operations = kept(&mut self.operations, || instance.operations())?;
        kept(&mut self.methods, || Methods::measure(instance, operations))
    }

    fn timeline(&mut self, instance: &Instance) -> Result<(&[Operation], &Timeline)> {
        let operations = kept(&mut self.operations, || instance.operations())?;
        Ok((operations, kept(&mut self.timeline, || Timeline::record(instance, operations, CHECKPOINT_BYTES))?))
    }
}
