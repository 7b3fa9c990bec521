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
mod validate;
mod verdict;
mod window;
mod work;

use std::ops::ControlFlow;

use self::questions::{Answer, Question};
pub use self::{
    instance::{Algorithm, Color, Disk, Instance, Replica},
    questions::sizing::{Range, fewest_disks, least_load},
    solution::{Assignment, DiskUse, Ending, Guarantee, LayoutScore, Proof, Saturation, Shortfall, Solution},
};
use crate::{
    Result,
    model::{Clock, Model},
};

/// Places the colors with the instance's algorithm, within the work that its `effort` allows.
pub fn solve(instance: &Instance) -> Result<Solution> {
    solve_with_progress(instance, |_| ControlFlow::Continue(()))
}

/// As [`solve`], but passes whole, valid solutions to `progress` while a long search goes on. An easy instance ends
/// before the first. If `progress` breaks, the search stops and returns what it has, with [`Ending::Searching`].
///
/// ```
/// use std::ops::ControlFlow;
///
/// use diskfit::placement::{Color, Disk, Instance, solve_with_progress};
///
/// let instance = Instance::new(vec![Disk::new(3, 200); 200], (1..=600).map(|rank| Color::new(6_000 / rank)));
/// let is_close = |gap, bound| if gap * 50 <= bound { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
/// let solution = solve_with_progress(&instance, |so_far| is_close(so_far.gap, so_far.upper_bound))?;
/// assert!(solution.gap * 50 <= solution.upper_bound);
/// # Ok::<(), diskfit::Error>(())
/// ```
pub fn solve_with_progress(
    instance: &Instance,
    mut progress: impl FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Solution> {
    validate::validate(instance)?;
    Ok(solver::run(instance, instance.algorithm, instance.epsilon, &mut progress))
}

impl Model for Instance {
    type Solution = Solution;
    type Question = Question;
    type Answer = Answer;
    type Memo = ();

    fn solve(&self, (): &mut (), progress: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        solve_with_progress(self, |solution| {
            progress(solution);
            ControlFlow::Continue(())
        })
    }

    fn answer(&self, memo: &mut (), question: Question, clock: Clock) -> Result<Answer> {
        questions::answer(self, memo, question, clock)
    }
}
