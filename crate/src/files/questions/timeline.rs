//! One pass over the workload that leaves what scrubbing needs: checkpoints, marks to jump to, and chart points.

use serde::Serialize;

use crate::{
    Result,
    files::{
        Instance, MethodName, Report,
        simulation::Simulation,
        trace::{Action, Operation},
    },
};

/// The most points on a chart, after the start. Checkpoints are taken at some of them.
const SAMPLES: usize = 240;
/// Replaying this many operations is about as quick as copying a checkpoint.
const CLOSEST_CHECKPOINTS: usize = 256;

/// Some method rejected this create or extend.
pub(super) const REJECTION: u8 = 1;
/// Contiguous allocation compacted the disk for this operation.
pub(super) const COMPACTION: u8 = 2;

/// Figures at evenly spaced steps.
#[derive(Clone, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct History {
    pub(crate) steps: Vec<usize>,
    pub(crate) methods: Vec<Curves>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Curves {
    method: MethodName,
    pub(crate) blocks_free: Vec<u64>,
    pub(crate) external_fragmentation: Vec<f64>,
    /// Steps spent so far.
    pub(crate) cost: Vec<u64>,
}

pub(crate) struct Timeline {
    pub(crate) history: History,
    /// For each operation, its [`REJECTION`] and [`COMPACTION`] bits.
    marks: Vec<u8>,
    /// By method.
    checkpoints: Vec<Checkpoints>,
}

impl Timeline {
    /// Keeps at most `budget` bytes of checkpoints for each method.
    pub(crate) fn record(instance: &Instance, operations: &[Operation], budget: usize) -> Result<Self> {
        let stride = operations.len().div_ceil(SAMPLES).max(1);
        let steps = (0..=operations.len().div_ceil(stride)).map(|n| operations.len().min(n * stride)).collect();
        let history = History { steps, methods: Vec::new() };
        let mut timeline = Self { history, marks: vec![0; operations.len()], checkpoints: Vec::new() };
        for method in MethodName::ALL {
            let spacing = CLOSEST_CHECKPOINTS.next_multiple_of(stride);
            let checkpoints = Checkpoints { kept: vec![Simulation::new(instance, method)], spacing, budget };
            timeline.add(method, operations, checkpoints)?;
        }
        Ok(timeline)
    }

    fn add(&mut self, method: MethodName, operations: &[Operation], mut checkpoints: Checkpoints) -> Result<()> {
        let mut simulation = checkpoints.kept[0].clone();
        let mut curves = Curves { method, blocks_free: vec![], external_fragmentation: vec![], cost: vec![] };
        for &step in &self.history.steps {
            simulation.run_watched(&operations[..step], |index, event| {
                let wanted_space = matches!(operations[index].action, Action::Create | Action::Extend);
                self.marks[index] |= if wanted_space && event.rejected.is_some() { REJECTION } else { 0 };
                self.marks[index] |= if event.work.compacted { COMPACTION } else { 0 };
            })?;
            let report = Report::of(&simulation);
            curves.blocks_free.push(report.blocks_free);
            curves.external_fragmentation.push(report.external_fragmentation);
            curves.cost.push(report.total.cost);
            checkpoints.offer(&simulation);
        }
        self.history.methods.push(curves);
        self.checkpoints.push(checkpoints);
        Ok(())
    }

    /// A method's state at the end of `operations`, which are the first of those recorded.
    pub(crate) fn replay(&self, method: MethodName, operations: &[Operation]) -> Result<Simulation> {
        let Checkpoints { kept, spacing, .. } = &self.checkpoints[method as usize];
        let mut simulation = kept[(operations.len() / spacing).min(kept.len() - 1)].clone();
        simulation.run(operations)?;
        Ok(simulation)
    }

    /// The first step after `step` with this mark, going round to the start if need be.
    pub(super) fn next(&self, mark: u8, step: usize) -> Option<usize> {
        let from = |start: usize| self.marks[start..].iter().position(|marks| marks & mark != 0).map(|n| start + n + 1);
        from(step).or_else(|| from(0))
    }

    #[cfg(test)]
    pub(crate) fn kept(&self, method: MethodName) -> &[Simulation] {
        &self.checkpoints[method as usize].kept
    }
}

/// The states at steps 0, `spacing`, 2 × `spacing` and so on.
struct Checkpoints {
    kept: Vec<Simulation>,
    spacing: usize,
    budget: usize,
}

impl Checkpoints {
    /// Keeps a state if it is the next one due. Where that would break the budget, every second one goes first.
    fn offer(&mut self, simulation: &Simulation) {
        while simulation.step == self.kept.len() * self.spacing {
            if self.kept.iter().chain([simulation]).map(Simulation::weight).sum::<usize>() <= self.budget {
                self.kept.push(simulation.clone());
            } else {
                self.spacing *= 2;
                self.kept.retain(|kept| kept.step.is_multiple_of(self.spacing));
            }
        }
    }
}
