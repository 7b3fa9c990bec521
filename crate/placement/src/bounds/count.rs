//! The group-count bound.
//!
//! Fix the number of groups g, and so the m colors that they hold. The t largest of those lie in some h groups, which
//! hold a known number of colors and have a known load. What their demand must exceed that load by is not served.
//! Likewise the groups with the t smallest colors must leave some load idle. See `best::group` for groups.
//!
//! Take two disks of 2 slots and load 10, and demands 14, 2, 2 and 2. One group holds three colors and serves at most
//! 18. With two groups the 14 shares a disk with a 2, which leaves 6 unserved. So the bound is 18, where the totals give 20.

use crate::{
    certificate::Argument,
    problem::{Drive, Problem, running_sums},
    work::{Work, cost},
};

/// The sets of `disks` disks whose weights add up to `weight`, and the range of their loads.
#[derive(Clone, Copy)]
struct Shape {
    disks: usize,
    weight: usize,
    least_load: u64,
    most_load: u64,
}

/// Every shape that a set of some disks can have.
pub(crate) struct Shapes {
    shapes: Vec<Shape>,
    /// The set of all the disks.
    whole: Shape,
}

impl Shapes {
    /// `None` if there are no disks, or too many shapes for the work left.
    pub(crate) fn of(disks: &[Drive], work: &mut Work) -> Option<Self> {
        const MOST: u64 = 200_000;
        let count = disks.len();
        let mut rising = disks.to_vec();
        diskfit_core::sort::by_key(&mut rising, |disk| disk.storage);
        let weights = running_sums(&rising.iter().map(|disk| disk.weight() as u64).collect::<Vec<_>>());
        let width = |n: usize| weights[count] - weights[count - n] - weights[n] + 1;
        let cells: u64 = (0..=count).map(width).sum();
        if count == 0 || cells > MOST || cost::SCAN * cells * count as u64 > work.left() {
            return None;
        }
        work.spend(cells as usize, cost::SCAN * count as u64 + cost::STEP);

        // One row for each number of disks, with a cell for each weight from the least possible to the most.
        let (mut starts, mut shapes) = (Vec::new(), Vec::new());
        for (n, &lightest) in weights.iter().enumerate() {
            starts.push(shapes.len());
            let empty = |weight: u64| Shape { disks: n, weight: weight as usize, least_load: u64::MAX, most_load: 0 };
            shapes.extend((lightest..lightest + width(n)).map(empty));
        }
        shapes[0].least_load = 0;
        for (done, disk) in rising.iter().enumerate() {
            for from in (0..starts[done + 1]).rev() {
                let source = shapes[from];
                if source.least_load != u64::MAX {
                    let n = source.disks + 1;
                    let shape = &mut shapes[starts[n] + source.weight + disk.weight() - weights[n] as usize];
                    shape.least_load = shape.least_load.min(source.least_load + disk.load);
                    shape.most_load = shape.most_load.max(source.most_load + disk.load);
                }
            }
        }
        shapes.retain(|shape| shape.most_load > 0);
        Some(Self { whole: shapes[shapes.len() - 1], shapes })
    }

    /// The most that exactly `groups` groups serve, from the running `sums` of falling demands, and the t that shows it.
    ///
    /// Stops looking for a lower bound once it has one of at most `enough`.
    pub(crate) fn bound(&self, sums: &[u64], groups: usize, enough: u64, work: &mut Work) -> (u64, usize) {
        let (all, held) = (self.whole.disks, self.whole.weight + groups);
        // Missing colors count as demands of 0.
        let largest = |count: usize| sums[count.min(sums.len() - 1)];
        let smallest = |count: usize| largest(held) - largest(held - count);
        let mut bound = largest(held).min(self.whole.most_load);
        let (mut t, mut best_t) = (1, 1);
        while t <= held && bound > enough {
            let (mut surplus, mut idle) = (u64::MAX, u64::MAX);
            for shape in &self.shapes {
                let fewest = t.saturating_sub(shape.weight).max((shape.disks + groups).saturating_sub(all)).max(1);
                let most = t.min(shape.disks).min(groups - usize::from(shape.disks < all));
                if fewest <= most {
                    let least_demand = largest(t) + smallest(shape.weight + fewest - t);
                    let most_demand = smallest(t) + largest(shape.weight + most - t);
                    surplus = surplus.min(least_demand.saturating_sub(shape.most_load));
                    idle = idle.min(shape.least_load.saturating_sub(most_demand));
                }
            }
            work.spend(self.shapes.len(), cost::STEP);
            let own = largest(held).saturating_sub(surplus).min(self.whole.most_load.saturating_sub(idle));
            if own < bound {
                (bound, best_t) = (own, t);
            }
            // Each t gives a true bound, so some can be skipped. Those at a cliff in the demands are the likeliest.
            let demand = |rank: usize| largest(rank) - largest(rank - 1);
            let is_cliff = |t: usize| t < held && demand(t) > 2 * demand(t + 1);
            work.spend(t / 8, cost::SCAN);
            t = (t + 1..t + 1 + t / 8).find(|&t| is_cliff(t)).unwrap_or(t + 1 + t / 8);
        }
        (bound, best_t)
    }
}

/// The bound over every number of groups, given that `served` is reached. `None` if the work runs out.
pub(crate) fn bound(problem: &Problem, served: u64, work: &mut Work) -> Option<(u64, Argument)> {
    /// The work grows with the square of the disks. Past this many it would run out, and the piece bound does better.
    const MOST_DISKS: usize = 500;
    if problem.disks.len() > MOST_DISKS {
        return None;
    }
    let shapes = Shapes::of(&problem.disks, work)?;
    let (mut bound, mut ranks) = (served, Vec::new());
    for groups in problem.fewest_groups()..=problem.most_groups() {
        if work.is_out() {
            return None;
        }
        let (own, rank) = shapes.bound(&problem.sums, groups, bound, work);
        bound = bound.max(own);
        ranks.push(rank);
    }
    Some((bound, Argument::GroupCount { fewest_groups: problem.fewest_groups(), ranks }))
}
