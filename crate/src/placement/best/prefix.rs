//! A sharper cut bound for mixed disks.
//!
//! The disks with the most load per slot serve at most their own optimum, and the others at most their load. The plain
//! cut bound only estimates that optimum; here it is searched for, as a smaller problem.

use super::{Goal, Incumbent, improve};
use crate::placement::{Disk, Proof, problem::Problem, window, work::Work};

/// The lengths of the prefixes worth trying. A prefix's own prefixes are among them, so its search tries none.
pub(super) fn candidates(problem: &Problem, goal: Goal) -> Vec<usize> {
    const LONGEST: usize = 40;
    let is_needless = problem.is_uniform || matches!(goal, Goal::Reach(_));
    if is_needless { Vec::new() } else { (2..problem.disks.len().min(LONGEST)).collect() }
}

/// Shares `work` among the prefixes, and keeps those whose search ran out of it.
pub(super) fn tighten(problem: &Problem, lengths: &mut Vec<usize>, incumbent: &mut Incumbent, work: &mut Work) {
    let share = work.left() / lengths.len().max(1) as u64;
    lengths.retain(|&length| {
        if work.is_out() || incumbent.served == incumbent.bound.clients {
            return true;
        }
        let rows: Vec<Disk> =
            problem.disks[..length].iter().map(|disk| Disk::new(disk.storage as u64, disk.load)).collect();
        let slots: usize = problem.disks[..length].iter().map(|disk| disk.storage).sum();
        let part = Problem::new(&rows, &problem.demands[..slots.min(problem.demands.len())]);
        let others = problem.total_load - part.total_load;
        let goal = Goal::Reach(incumbent.bound.clients.saturating_sub(others));
        let mut own = Incumbent::new(&part, window::place_all(&part));
        work.spend(part.size(), 2 * window::COST);

        let limit = work.restrict(share);
        improve(&part, &mut own, goal, work, &mut |_, _| {});
        work.release(limit);
        incumbent.bound.lower(own.bound.clients + others, Proof::Cut);
        own.served < own.enough(goal)
    });
}
