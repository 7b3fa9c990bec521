//! Which node should hold which copy, for the most even load?
//!
//! Each item has a fixed number of copies, on different nodes and spread over the zones. Every copy takes the item's
//! size and bears all of its demand, as a shard or a Kafka partition does. The highest load over weight on any node is
//! the *peak*. Minimising it is NP-hard, so a solution comes with a lower bound.
//!
//! ```
//! # mod diskfit { pub mod replicas { pub use diskfit_replicas::*; } pub use diskfit_core::Error; }
//! use diskfit::replicas::{Color, Disk, Instance, solve};
//!
//! let solution = solve(&Instance::new([Disk::new(5, 10), Disk::new(5, 10)], [3, 3, 2, 2, 2].map(Color::new)))?;
//! assert_eq!((solution.peak, solution.optimal), (0.6, true));
//! # Ok::<(), diskfit::Error>(())
//! ```

mod assessment;
mod bounds;
mod cluster;
mod code;
mod commands;
mod findings;
mod instance;
mod plan;
mod problem;
mod questions;
#[doc(hidden)]
pub mod read;
mod remedies;
mod route;
mod search;
mod solution;
mod solver;
#[cfg(test)]
mod tests;
mod validate;
mod verify;

use self::code::Code;
use diskfit_core::{
    Result,
    bulk::Table,
    model::{Clock, Model},
};

use self::questions::{Answer, Memo, Question};
pub use self::{
    instance::{Balance, Color, Disk, Fixed, Instance, Replica, System},
    solution::{Batch, DiskUse, Ending, Holding, Move, Proof, Solution},
};

/// Places the copies, within the work that the instance's `effort` allows.
pub fn solve(instance: &Instance) -> Result<Solution> {
    solver::run(instance, &mut |_| {})
}

impl Model for Instance {
    const KIND: &str = "replicas";

    type Solution = Solution;
    type Code = Code;
    type Question = Question;
    type Answer = Answer;
    type Memo = Memo;

    fn solve(&self, memo: &mut Memo, progress: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        Ok(memo.insert(solver::run(self, progress)?).clone())
    }

    fn take_tables(solution: &mut Solution) -> Vec<Table> {
        vec![
            Table::take("assignments", &mut solution.assignments, ["disk", "color"], |it| {
                [it.disk as u64, it.color as u64]
            }),
            Table::take("colors", &mut solution.colors, ["load", "bytes"], |it| [it.load, it.bytes]),
        ]
    }

    fn answer(&self, memo: &mut Memo, question: Question, clock: Clock) -> Result<Answer> {
        questions::answer(self, memo, question, clock)
    }
}
