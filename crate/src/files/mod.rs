//! What does a workload cost under each file allocation method?
//!
//! One trace of operations runs under five methods, and what each spends is counted. Free space and files are kept as
//! runs of blocks, so an operation takes O(log runs) for each piece it touches, whatever the size of the disk.
//! `docs/files.md` gives the rules and names the source.
//!
//! ```
//! use diskfit::files::{Instance, solve};
//!
//! let methods = solve(&Instance::new(512, "c:5000\nc:900\ne:0:3\na:0:6000"))?.methods;
//! assert_eq!((methods.contiguous.blocks_moved, methods.fat.hops), (2, 11));
//! # Ok::<(), diskfit::Error>(())
//! ```

mod directory;
mod disk;
mod generator;
mod instance;
#[cfg(any(test, feature = "literal"))]
mod literal;
mod methods;
mod questions;
mod report;
mod simulation;
#[cfg(test)]
mod tests;
pub(crate) mod trace;
mod verdict;

use serde::Serialize;

pub(crate) use self::instance::DEFAULT_BLOCKS;
pub use self::{
    generator::Generator,
    instance::{Fit, Ids, Instance},
    methods::MethodName,
    report::{Report, Tally},
    verdict::{Expense, Verdict},
};
use self::{
    questions::{Answer, Memo, Question},
    simulation::Simulation,
    trace::Operation,
};
use crate::{
    Result,
    model::{Clock, Model},
};

/// What the workload cost under each method.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Solution {
    /// Bytes in a block.
    pub block_bytes: u64,
    /// Blocks on the disk.
    pub blocks: u64,
    /// Bytes on the disk.
    pub disk_bytes: u64,
    /// Operations in the workload.
    pub operations: u64,
    /// The figures of each method.
    pub methods: Methods,
    /// Which did best, unless none carried out any operation.
    pub verdict: Option<Verdict>,
}

/// One report for each method.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Methods {
    /// Each file is one run of blocks.
    pub contiguous: Report,
    /// Each file is a chain in one table.
    pub fat: Report,
    /// Each block points to the next.
    pub linked: Report,
    /// Index blocks list each file's blocks.
    pub indexed: Report,
    /// Each file is a list of runs.
    pub extent: Report,
}

/// Runs the workload under all five methods.
pub fn solve(instance: &Instance) -> Result<Solution> {
    compare(instance, &instance.operations()?)
}

fn compare(instance: &Instance, operations: &[Operation]) -> Result<Solution> {
    let mut reports: [Report; 5] = Default::default();
    for (report, name) in reports.iter_mut().zip(MethodName::ALL) {
        let mut simulation = Simulation::new(instance, name);
        simulation.run(operations)?;
        *report = Report::of(&simulation);
    }
    let verdict = Verdict::among(&reports);
    let [contiguous, fat, linked, indexed, extent] = reports;
    Ok(Solution {
        block_bytes: instance.block_size.bytes(),
        blocks: instance.blocks,
        disk_bytes: instance.disk_bytes(),
        operations: operations.len() as u64,
        methods: Methods { contiguous, fat, linked, indexed, extent },
        verdict,
    })
}

impl Model for Instance {
    type Solution = Solution;
    type Question = Question;
    type Answer = Answer;
    type Memo = Memo;

    fn solve(&self, memo: &mut Memo, _: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        compare(self, memo.operations(self)?)
    }

    fn answer(&self, memo: &mut Memo, question: Question, clock: Clock) -> Result<Answer> {
        questions::answer(self, memo, question, clock)
    }
}
