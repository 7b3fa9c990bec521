//! Simulated annealing over partitions into groups.
//!
//! A move pools up to three groups with the largest unplaced colors, and cuts the pool into one group fewer, as many,
//! or one more. The smallest colors drop out, since a larger one can always stand in for a smaller.
//!
//! On two disks of 2 slots and load 10, one group holds 9, 6 and 4, and serves 19. Cut in two, it gains a slot for the
//! unplaced 1, and the groups {9, 1} and {6, 4} serve 20.
//!
//! The invariant: every disk is in one group, no group has more colors than room, and there are never fewer groups than
//! the problem's spare slots allow. A move that loses clients is taken by chance, ever more seldom as the search cools.

use super::{
    carve::Pool,
    group::{self, Group},
};
use crate::{
    problem::Problem,
    work::{Rng, Work, cost},
};

/// The temperature at which a sweep ends, in clients: a loss of one is then hardly ever accepted.
const COLD: f64 = 0.15;
/// How many groups a move pools, as a table to draw from: two half of the time, three a third, and otherwise one.
const GROUPS_POOLED: [usize; 6] = [1, 2, 2, 2, 3, 3];
/// How many more groups it cuts from the pool than it took, likewise. Splitting frees a slot, so it is tried more often.
const GROUPS_GAINED: [isize; 5] = [-1, 0, 0, 1, 1];

pub(super) struct Annealer<'a> {
    problem: &'a Problem,
    groups: Vec<Group>,
    value: u64,
    /// Falling, so the largest demand is last.
    unplaced: Vec<usize>,
    /// The move in hand pools this many groups, which stand last, and this many unplaced colors.
    pooled: (usize, usize),
    pool: Pool,
    /// The groups that the move forms, and the colors that it drops.
    formed: [Group; 4],
    dropped: Vec<usize>,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(problem: &'a Problem, groups: Vec<Group>) -> Self {
        let mut is_placed = vec![false; problem.demands.len()];
        groups.iter().flat_map(|group| &group.colors).for_each(|&color| is_placed[color] = true);
        Self {
            problem,
            value: group::value(&groups),
            groups,
            unplaced: (0..is_placed.len()).rev().filter(|&color| !is_placed[color]).collect(),
            pooled: (0, 0),
            pool: Pool::default(),
            formed: Default::default(),
            dropped: Vec::new(),
        }
    }

    /// Cools once, over all of `work`, from `heat` times the demand of the smallest color placed.
    ///
    /// Returns the best partition that serves more than `served`. Stops early at one that serves `enough`.
    pub(super) fn sweep(
        &mut self,
        heat: f64,
        served: u64,
        enough: u64,
        rng: &mut Rng,
        work: &mut Work,
    ) -> Option<Vec<Group>> {
        let marginal = self.problem.demands[self.problem.held(self.groups.len()) - 1];
        let hot = (heat * marginal as f64).max(2.0 * COLD);
        let (allowance, cooling) = (work.left() as f64, libm::log(COLD / hot));
        let (mut record, mut best) = (served, None);
        while self.value < enough && !work.is_out() {
            let temperature = COLD * libm::exp(-cooling * work.left() as f64 / allowance);
            let tolerance = (-temperature * libm::log(rng.fraction())) as u64;
            let Some((count, value)) = self.propose(tolerance, rng, work) else { continue };
            // A record is copied only when the search is about to leave it.
            if self.value > record && value < self.value {
                work.spend(self.groups.len(), cost::ALLOCATION);
                (record, best) = (self.value, Some(self.groups.clone()));
            }
            self.accept(count, value);
        }
        if self.value > record { Some(self.groups.clone()) } else { best }
    }

    /// Draws a move. If it loses at most `tolerance`, returns the number of groups formed and the new value.
    fn propose(&mut self, tolerance: u64, rng: &mut Rng, work: &mut Work) -> Option<(usize, u64)> {
        let count = self.gather(rng);
        work.spend(self.pool.colors.len() + self.pool.disks.len() + 10, cost::MOVE);
        let formed = &mut self.formed[..count];
        for (done, group) in formed.iter_mut().enumerate() {
            self.pool.carve(self.problem, group, count - 1 - done, rng, work);
        }
        let kept = self.value - group::value(&self.groups[self.groups.len() - self.pooled.0..]);
        let least = self.value.saturating_sub(tolerance);
        let mut value = kept + formed.iter().map(Group::worth).sum::<u64>();
        for group in formed {
            if value < least {
                return None;
            }
            group.score(self.problem, rng, work);
            value -= group.worth() - group.value;
        }
        (value >= least).then_some((count, value))
    }

    /// Fills the pool, and returns how many groups to cut from it.
    fn gather(&mut self, rng: &mut Rng) -> usize {
        let Self { groups, pool, unplaced, .. } = self;
        let taken = GROUPS_POOLED[rng.below(GROUPS_POOLED.len())].min(groups.len());
        for last in (groups.len() - taken..groups.len()).rev() {
            // Groups that waste something, or that could be split, are drawn more often.
            let mut drawn = rng.below(last + 1);
            for _ in 0..rng.below(4) {
                let group = &groups[drawn];
                if group.value == group.load.max(group.demand) && group.disks.len() == 1 {
                    drawn = rng.below(last + 1);
                }
            }
            groups.swap(drawn, last);
            pool.disks.extend_from_slice(&groups[last].disks);
            pool.colors.extend_from_slice(&groups[last].colors);
        }
        let fewest = self.problem.fewest_groups().saturating_sub(groups.len() - taken).max(1);
        let gained = GROUPS_GAINED[rng.below(GROUPS_GAINED.len())];
        let count = taken.saturating_add_signed(gained).max(fewest).min(pool.disks.len());
        let room = group::room(self.problem, &pool.disks, count);
        let added = (room.saturating_sub(pool.colors.len()) + 1).min(unplaced.len());
        pool.colors.extend_from_slice(&unplaced[unplaced.len() - added..]);
        pool.colors.sort_unstable();
        self.dropped.clear();
        self.dropped.extend(pool.colors.drain(room.min(pool.colors.len())..));
        self.pooled = (taken, added);
        count
    }

    fn accept(&mut self, count: usize, value: u64) {
        let first = self.groups.len() - self.pooled.0;
        self.groups.resize(first + count, Group::default());
        self.groups[first..].swap_with_slice(&mut self.formed[..count]);
        self.unplaced.truncate(self.unplaced.len() - self.pooled.1);
        for &color in &self.dropped {
            self.unplaced.insert(self.unplaced.partition_point(|&other| other > color), color);
        }
        self.value = value;
    }
}
