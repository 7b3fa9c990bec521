//! Which disk should hold which item, to serve the most clients?
//!
//! A disk holds at most `storage` colors and serves at most `load` clients. Each client asks for one color, and a color
//! may be copied to several disks. The problem is NP-hard, so a solution comes with an upper bound, which usually
//! proves it optimal. `docs/placement.md` names the source.
//!
//! ```
//! use diskfit::placement::{Color, Disk, Instance, solve};
//!
//! let solution = solve(&Instance::new([Disk::new(2, 4), Disk::new(2, 4)], [3, 2, 1, 1, 1].map(Color::new)))?;
//! assert_eq!((solution.served, solution.optimal), (7, true));
//! # Ok::<(), diskfit::Error>(())
//! ```

mod best;
mod bounds;
mod check;
mod instance;
mod problem;
mod ptas;
mod questions;
mod route;
mod solution;
mod solver;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod window;
mod work;

use self::questions::{Answer, Question};
pub use self::{
    instance::{Algorithm, Color, Disk, Instance, Replica},
    solution::{Assignment, DiskUse, Ending, Guarantee, LayoutScore, Proof, Saturation, Shortfall, Solution},
};
use crate::{
    Result,
    model::{Clock, Model},
};

/// Places the colors with the instance's algorithm, within the work that its `effort` allows.
pub fn solve(instance: &Instance) -> Result<Solution> {
    Model::solve(instance, &mut (), &mut |_| {})
}

impl Model for Instance {
    type Solution = Solution;
    type Question = Question;
    type Answer = Answer;
    type Memo = ();

    fn solve(&self, (): &mut (), progress: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        check::check(self)?;
        Ok(solver::run(self, self.algorithm, self.epsilon, progress))
    }

    fn answer(&self, (): &mut (), question: Question, _: Clock) -> Result<Answer> {
        questions::answer(self, question)
    }
}
