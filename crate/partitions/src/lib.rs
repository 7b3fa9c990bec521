//! Where is the room of a disk stuck, where do its partitions start and end, and are they aligned?
//!
//! Existing partitions are checked, and resized or deleted as the changes say. Requests are placed around them, and the
//! whole job is written out as steps, with a script for the table.
//!
//! ```text
//! Instance ─► survey of the machine ─► draft ─► assessment ─► steps ─► report: findings, scripts ─► Solution
//! ```
//!
//! Positions are in sectors unless a name says bytes, and ends are inclusive.
//!
//! ```
//! # mod diskfit { pub mod partitions { pub use diskfit_partitions::*; } pub use diskfit_core::Error; }
//! use diskfit::partitions::{Instance, Label, Request, solve};
//!
//! let requests = [Request::new("512 MiB".parse()?), Request::new("rest".parse()?)];
//! let solution = solve(&Instance::new(8 << 30, Label::Gpt, requests))?;
//! assert_eq!((solution.partitions[1].start, solution.partitions[1].end), (1_050_624, 16_775_167));
//! # Ok::<(), diskfit::Error>(())
//! ```

pub mod align;

mod alignment;
mod amount;
mod assessment;
mod cautions;
mod change;
mod check;
mod code;
mod disk;
mod draft;
mod explain;
mod export;
mod findings;
mod instance;
mod label;
mod layer;
mod libvirt;
mod machine;
mod outcome;
mod overview;
mod partition;
mod plan;
mod questions;
mod reach;
#[doc(hidden)]
pub mod read;
mod remarks;
mod report;
mod role;
mod room;
mod solution;
mod space;
mod steps;
mod stuck;
mod suggest;
#[cfg(test)]
mod tests;
mod types;
mod validate;

use self::code::Code;
use diskfit_core::{
    Result,
    model::{Clock, Model},
};

use self::outcome::RefusedChange;
#[doc(hidden)]
pub use self::steps::shell::GATHER;
pub use self::{
    amount::Amount,
    instance::{Change, Existing, Geometry, Instance, Policy, Request, Table},
    label::Label,
    outcome::{Action, Changed, Command, Refusal, Step, Suggestion},
    partition::{LibvirtEnd, Partition, Verdict},
    role::Role,
    solution::{ScriptMode, Solution},
    types::PartitionType,
};
use self::{assessment::Assessment, draft::Draft};

/// Makes the changes, places the requests and checks the table, in O(requests × partitions). A change to the rest
/// multiplies that by the logarithm of the disk's size.
pub fn solve(instance: &Instance) -> Result<Solution> {
    let draft = Draft::new(instance)?;
    let assessment = Assessment::new(&draft);
    let tasks = if assessment.allows_steps(&draft) { steps::tasks(&draft) } else { Vec::new() };
    Ok(report::solution(&draft, assessment, tasks))
}

impl Model for Instance {
    const KIND: &str = "partitions";

    type Solution = Solution;
    type Code = Code;
    type Question = questions::Question;
    type Answer = questions::Answer;
    type Memo = ();

    fn solve(&self, (): &mut (), _: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        solve(self)
    }

    fn answer(&self, memo: &mut (), question: Self::Question, clock: Clock) -> Result<Self::Answer> {
        questions::answer(self, memo, question, clock)
    }
}
