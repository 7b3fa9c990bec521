//! What the page asks beyond the solution.

pub(super) mod frame;
pub(super) mod inode_tree;
pub(super) mod map;
pub(super) mod picture;
pub(super) mod quiz;
mod receipt;
mod step;
mod story;
pub(super) mod sums;
pub(super) mod sweep;
pub(super) mod timeline;
pub(super) mod timing;

use diskfit_core::{Result, model::questions};

use self::{
    frame::Frame,
    quiz::{Asking, Exercise},
    sums::{Givens, Sum},
    sweep::SweepRow,
    timeline::{Curves, Timeline},
    timing::Timing,
};
#[cfg(feature = "literal")]
use super::literal::race;
use super::{
    findings::{Comparison, put_in_words},
    instance::Instance,
    methods::MethodName,
    operation::Operation,
    operation::Spelling,
    report::Methods,
    trace,
};

/// Bytes of checkpoints kept for each method.
const CHECKPOINT_BYTES: usize = 24 << 20;

questions! {
    |instance: &Instance, memo: &mut Memo, clock|
    /// The headline and findings among some of the methods.
    Comparison { methods: Vec<MethodName> } -> Comparison = put_in_words(instance, memo.methods(instance, &mut |_| {})?, &methods);
    /// Their disks after `step` operations, in at most `cells` cells each, with `file` in focus.
    Frame { methods: Vec<MethodName>, step: u64, cells: u32, file: Option<u32> } -> Frame = {
        let (operations, timelines) = memo.timelines(instance, &methods)?;
        Frame::at(instance, operations, &timelines, step, cells, file)?
    };
    /// One question of the quiz that `seed` picks.
    Exercise { methods: Vec<MethodName>, asking: Asking, seed: u64, round: u32 } -> Option<Exercise> =
        quiz::exercise(instance, memo.operations(instance)?, &methods, asking, seed, round as usize)?;
    /// Their figures over time.
    History { methods: Vec<MethodName> } -> Vec<Curves> =
        memo.timelines(instance, &methods)?.1.iter().map(|timeline| timeline.curves.clone()).collect();
    /// The sums of exercises. The bitmap is that of `method` after `step` operations.
    Sums { givens: Givens, method: MethodName, step: u64 } -> Vec<Sum> = {
        let (operations, timelines) = memo.timelines(instance, &[method])?;
        let simulation = timelines[0].replay(&operations[..step.min(operations.len() as u64) as usize])?;
        sums::sums(instance, operations, method, &simulation, &givens)?
    };
    /// The FAT at other block sizes.
    Sweep {} -> Vec<SweepRow> = sweep::sweep(instance, memo.operations(instance)?)?;
    /// The simulator's own speed.
    Timing {} -> Vec<Timing> = timing::measure(instance, memo.operations(instance)?, clock)?;
    /// The workload as a trace.
    Text { spelling: Spelling } -> String = trace::write(memo.operations(instance)?, spelling);
    /// This model and the block-by-block one, each timed. Only the benchmark's build has an answer.
    Race {} -> serde_json::Value = race(instance, clock)?;
}

#[cfg(not(feature = "literal"))]
fn race(_: &Instance, _: diskfit_core::model::Clock) -> Result<serde_json::Value> {
    Err(diskfit_core::Error::invalid("", "This build has no literal model. Build with the feature `literal`."))
}

#[derive(Default)]
pub struct Memo {
    operations: Option<Vec<Operation>>,
    methods: Option<Methods>,
    /// By method. Each is recorded when its method is first shown.
    timelines: [Option<Timeline>; MethodName::ALL.len()],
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

    pub(super) fn methods(&mut self, instance: &Instance, progress: &mut dyn FnMut(f64)) -> Result<&Methods> {
        let operations = kept(&mut self.operations, || instance.operations())?;
        kept(&mut self.methods, || Methods::measure(instance, operations, progress))
    }

    fn timelines(&mut self, instance: &Instance, chosen: &[MethodName]) -> Result<(&[Operation], Vec<&Timeline>)> {
        let (operations, chosen) =
            (kept(&mut self.operations, || instance.operations())?, MethodName::in_order(chosen));
        let places = MethodName::ALL.into_iter().zip(&mut self.timelines).filter(|(method, _)| chosen.contains(method));
        let timelines = places
            .map(|(method, place)| kept(place, || Timeline::record(instance, operations, method, CHECKPOINT_BYTES)));
        Ok((operations, timelines.collect::<Result<_>>()?))
    }
}
