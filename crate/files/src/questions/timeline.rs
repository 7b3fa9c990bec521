//! One pass over the workload, under one method, that leaves what scrubbing needs: checkpoints, marks to jump to, and chart points.

use diskfit_core::Result;
use serde::Serialize;

use crate::{instance::Instance, methods::MethodName, operation::Operation, report::Report, simulation::Simulation};

/// The most points on a chart, after the start. Checkpoints are taken at some of them.
const SAMPLES: usize = 240;
/// Replaying this many operations is about as quick as copying a checkpoint.
const CLOSEST_CHECKPOINTS: usize = 256;

/// Figures at evenly spaced steps.
#[derive(Clone, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Curves {
    method: MethodName,
    pub(crate) steps: Vec<usize>,
    pub(crate) blocks_free: Vec<u64>,
    pub(crate) external_fragmentation: Vec<f64>,
    /// Disk reads and writes so far. Their sum can pass 2⁵³.
    pub(crate) transfers: Vec<f64>,
}

pub(crate) struct Timeline {
    pub(super) method: MethodName,
    pub(crate) curves: Curves,
    /// The steps at which a request for space was rejected, rising.
    pub(super) rejections: Vec<u32>,
    /// The steps at which the disk was compacted, rising.
    pub(super) compactions: Vec<u32>,
    checkpoints: Checkpoints,
}

impl Timeline {
    /// Keeps at most `budget` bytes of checkpoints.
    pub(crate) fn record(
        instance: &Instance,
        operations: &[Operation],
        method: MethodName,
        budget: usize,
    ) -> Result<Self> {
        let stride = operations.len().div_ceil(SAMPLES).max(1);
        let steps = (0..=operations.len().div_ceil(stride)).map(|n| operations.len().min(n * stride)).collect();
        let mut curves =
            Curves { method, steps, blocks_free: vec![], external_fragmentation: vec![], transfers: vec![] };
        let mut simulation = Simulation::new(instance, method);
        let spacing = CLOSEST_CHECKPOINTS.next_multiple_of(stride);
        let mut checkpoints = Checkpoints { kept: vec![simulation.clone()], spacing, budget };
        let (mut rejections, mut compactions) = (Vec::new(), Vec::new());
        for &step in &curves.steps {
            simulation.run_watched(&operations[..step], |index, event| {
                let wanted_space = operations[index].action.takes_space();
                rejections.extend((wanted_space && event.rejected.is_some()).then_some(index as u32 + 1));
                compactions.extend(event.work.compacted.then_some(index as u32 + 1));
            })?;
            let report = Report::of(instance, method, &simulation);
            curves.blocks_free.push(report.blocks_free);
            curves.external_fragmentation.push(report.external_fragmentation);
            curves.transfers.push(report.total.transfers() as f64);
            checkpoints.offer(&simulation);
        }
        Ok(Self { method, curves, rejections, compactions, checkpoints })
    }

    /// The state at the end of `operations`, which are the first of those recorded.
    pub(crate) fn replay(&self, operations: &[Operation]) -> Result<Simulation> {
        let Checkpoints { kept, spacing, .. } = &self.checkpoints;
        let mut simulation = kept[(operations.len() / spacing).min(kept.len() - 1)].clone();
        simulation.run(operations)?;
        Ok(simulation)
    }

    #[cfg(test)]
    pub(crate) fn kept(&self) -> &[Simulation] {
        &self.checkpoints.kept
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
            if self.kept.iter().chain([simulation]).map(Simulation::clone_bytes).sum::<usize>() <= self.budget {
                self.kept.push(simulation.clone());
            } else {
                self.spacing *= 2;
                self.kept.retain(|kept| kept.step.is_multiple_of(self.spacing));
            }
        }
    }
}
