//! Which disk should hold which item, to serve the most clients?
//!
//! A disk holds at most `storage` colors and serves at most `load` clients. Each client asks for one color, and a color
//! may be copied to several disks. The problem is NP-hard, so a solution comes with an upper bound, which usually
//! proves it optimal. If everyone can be served, the load is also evened out.
//! `docs/placement.md` names the source.
//!
//! ```
//! # mod diskfit { pub mod placement { pub use diskfit_placement::*; } pub use diskfit_core::Error; }
//! use diskfit::placement::{Color, Disk, Instance, solve};
//!
//! let solution = solve(&Instance::new([Disk::new(2, 4), Disk::new(2, 4)], [3, 2, 1, 1, 1].map(Color::new)))?;
//! assert_eq!((solution.served, solution.optimal), (7, true));
//! # Ok::<(), diskfit::Error>(())
//! ```

mod best;
mod bounds;
mod certificate;
mod code;
mod describe;
mod even;
mod findings;
mod finish;
mod incumbent;
mod instance;
mod keep;
mod live_flow;
mod max_flow;
mod moves;
mod problem;
mod questions;
mod scheme;
mod simplex;
mod solution;
mod solver;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod validate;
mod verify;
mod window;
mod work;

use std::ops::ControlFlow;

use self::code::Code;
use diskfit_core::{
    Result,
    bulk::Table,
    model::{Clock, Model},
};

use self::questions::{Answer, Memo, Question};
use self::solution::{DiskCut, Saturation, Shortfall};
pub use self::{
    certificate::Certificate,
    instance::{Algorithm, Color, Disk, Instance, Replica},
    questions::sizing::{Range, fewest_disks, least_load},
    solution::{Assignment, DiskUse, Ending, EvenSplit, Evenness, Guarantee, LayoutScore, Proof, Solution},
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
/// # mod diskfit { pub mod placement { pub use diskfit_placement::*; } pub use diskfit_core::Error; }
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
    solver::run(instance, instance.algorithm, instance.epsilon, &mut progress)
}

impl Model for Instance {
    const KIND: &str = "placement";

    type Solution = Solution;
    type Code = Code;
    type Question = Question;
    type Answer = Answer;
    type Memo = Memo;

    fn solve(&self, memo: &mut Memo, progress: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        let solution = solve_with_progress(self, |solution| {
            progress(solution);
            ControlFlow::Continue(())
        })?;
        Ok(memo.insert(solution).clone())
    }

    fn take_tables(solution: &mut Solution) -> Vec<Table> {
        let Solution { assignments, disks, copies_to_make, copies_to_drop, .. } = solution;
        let copies =
            |field, list| Table::take(field, list, ["disk", "color"], |it: &Replica| [it.disk as u64, it.color as u64]);
        vec![
            Table::take("assignments", assignments, ["disk", "color", "clients"], |it| {
                [it.disk as u64, it.color as u64, it.clients]
            }),
            Table::take("disks", disks, ["clients", "colors", "saturated"], |it| {
                [it.clients, it.colors, it.saturated.map_or(0, |limit| 1 + limit as u64)]
            })
            .labelled("saturated", &[None, Some("load"), Some("storage")]),
            copies("copies_to_make", copies_to_make),
            copies("copies_to_drop", copies_to_drop),
        ]
    }

    fn answer(&self, memo: &mut Memo, question: Question, clock: Clock) -> Result<Answer> {
        questions::answer(self, memo, question, clock)
    }
}
