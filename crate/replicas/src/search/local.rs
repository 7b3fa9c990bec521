//! Tabu search for a placement within given caps on load, for a cluster of any size.
//!
//! The *excess* is what nodes hold beyond their caps and their storage, in units of a mean copy. A step picks a node
//! that has some, and makes the best move or swap of one of its copies, even if that gains nothing. The copies then
//! rest for a few steps, so that the search does not undo it. Large clusters are sampled.

use diskfit_core::{
    sort,
    work::{Rng, Work, cost},
};

use super::{LARGE, placement::Placement};

/// A step looks at this many other nodes, and this many copies on each side of a swap.
const PARTNERS: usize = 10;
const SWAPPED: usize = 24;
/// It looks at this many copies for a plain move, which is far cheaper to judge than a swap.
const MOVED: usize = 512;
/// Fewer do in a large cluster, unless the moves are limited and each must count.
const MOVED_IN_HASTE: usize = 128;
/// A copy rests for up to this many steps after the next.
const LONGEST_REST: usize = 6;
/// The price of a new move, as a share of the node's excess or of a mean copy, whichever is less. It makes a step
/// prefer copies that have moved already.
const MOVE_PRICE: f64 = 0.25;
/// The price of moving a copy of mean size, on the same scale. It only breaks ties.
const SIZE_PRICE: f64 = 0.001;
/// In a large cluster, a step is taken at once if it gains this share of the same scale.
const GOOD_SHARE: f64 = 0.9;
/// While there are moves, one step in this many that gain nothing takes a move back, to free it for another use.
const TAKE_BACK: usize = 8;

/// `copy` goes to `to`, and `other` comes back from there.
#[derive(Clone, Copy)]
struct Step {
    copy: usize,
    to: usize,
    other: Option<usize>,
    /// The change in excess, and the same with the prices added.
    change: f64,
    score: f64,
}

pub(super) struct LocalSearch<'a, 'b> {
    placement: &'b mut Placement<'a>,
    caps: &'b [u64],
    limit: usize,
    rng: &'b mut Rng,
    /// One over the mean demand, and one over the mean size.
    per_demand: f64,
    per_size: f64,
    steps: usize,
    /// For each copy, the first step at which it may move again.
    rests_until: Vec<usize>,
    /// The step in hand: the scale of its prices, and the best candidate so far.
    scale: f64,
    best: Option<Step>,
}

impl<'a, 'b> LocalSearch<'a, 'b> {
    /// `placement` has at most `limit` moves, and keeps to that.
    pub(super) fn new(placement: &'b mut Placement<'a>, caps: &'b [u64], limit: usize, rng: &'b mut Rng) -> Self {
        let problem = placement.problem;
        let per = |total: u64| problem.copies as f64 / total.max(1) as f64;
        let (per_demand, per_size, rests_until) = (per(problem.demand), per(problem.size), vec![0; problem.copies]);
        Self { placement, caps, limit, rng, per_demand, per_size, steps: 0, rests_until, scale: 0.0, best: None }
    }

    /// True once there is no excess. It gives up after `patience` units of work that bring no new low.
    pub(super) fn run(&mut self, patience: u64, work: &mut Work) -> bool {
        let (mut lowest, mut deadline, mut over) = (f64::INFINITY, 0, Vec::new());
        loop {
            over.clear();
            over.extend((0..self.caps.len()).filter(|&node| self.excess(node, 0, 0) > 0.0));
            let excess: f64 = over.iter().map(|&node| self.excess(node, 0, 0)).sum();
            work.spend(self.caps.len() + PARTNERS, cost::SCAN);
            if excess < lowest {
                (lowest, deadline) = (excess, work.spent() + patience);
            }
            if over.is_empty() || work.is_out() || work.spent() > deadline {
                return over.is_empty();
            }
            let node = over[self.rng.below(over.len())];
            self.step(node, work);
        }
    }

    /// The excess of `node` if it gained this much demand and size.
    fn excess(&self, node: usize, demand: i64, size: i64) -> f64 {
        let load = self.placement.loads[node] as i64 + demand - self.caps[node] as i64;
        let size = self.placement.sizes[node] as i64 + size - self.placement.problem.nodes[node].storage as i64;
        load.max(0) as f64 * self.per_demand + size.max(0) as f64 * self.per_size
    }

    fn step(&mut self, node: usize, work: &mut Work) {
        self.steps += 1;
        (self.scale, self.best) = (self.excess(node, 0, 0).min(1.0), None);
        let problem = self.placement.problem;
        let is_hasty = problem.copies > LARGE && self.limit >= problem.copies;
        let (partners, copies) =
            (self.partners(node, work), self.sample(node, if is_hasty { MOVED_IN_HASTE } else { MOVED }));
        for &to in &partners {
            if self.has_good_step() {
                break;
            }
            self.consider(node, &copies, to, &[None], work);
        }
        // A swap costs two moves, so with a layout it is tried only if no plain move helps.
        if !self.placement.problem.has_layout || self.best.is_none_or(|step| step.change >= 0.0) {
            let copies = self.sample(node, SWAPPED);
            for &to in &partners {
                if self.has_good_step() {
                    break;
                }
                let others: Vec<_> = self.sample(to, SWAPPED).into_iter().map(Some).collect();
                self.consider(node, &copies, to, &others, work);
            }
        }
        let is_stuck = self.best.is_none_or(|step| step.change >= 0.0);
        if is_stuck && self.placement.moves > 0 && self.rng.below(TAKE_BACK) == 0 {
            self.take_back(work);
        } else if let Some(Step { copy, to, other, .. }) = self.best {
            self.shift(copy, to);
            other.into_iter().for_each(|other| self.shift(other, node));
        }
    }

    /// Whether a large cluster need not look further. It has so many steps to make that each must be cheap.
    fn has_good_step(&self) -> bool {
        self.placement.problem.copies > LARGE && self.best.is_some_and(|step| -step.change >= GOOD_SHARE * self.scale)
    }

    /// The other nodes if they are few. Otherwise the roomiest of each of a few runs of them, or one at random.
    fn partners(&mut self, node: usize, work: &mut Work) -> Vec<usize> {
        let problem = self.placement.problem;
        // A copy can always stay in its zone, and often can go nowhere else.
        let zone = &problem.zones[problem.zone_places[node]];
        let all = if problem.open.len() > PARTNERS && zone.len() > 1 && self.rng.coin() { zone } else { &problem.open };
        work.spend(all.len(), cost::FLOP);
        let room = |other: &&usize| self.caps[**other] as i64 - self.placement.loads[**other] as i64;
        let pick = |run: &[usize]| match self.rng.below(4) {
            0 => Some(run[self.rng.below(run.len())]),
            _ => run.iter().max_by_key(room).copied(),
        };
        let mut partners: Vec<usize> =
            all.chunks(all.len().div_ceil(PARTNERS)).filter_map(pick).filter(|&other| other != node).collect();
        if problem.copies > LARGE {
            // The first is often the only one that is tried.
            sort::by_key(&mut partners, |other| -room(&other));
        }
        partners
    }

    /// Up to `most` of the copies on `node` that are not resting, from a random one on.
    fn sample(&mut self, node: usize, most: usize) -> Vec<usize> {
        let held = &self.placement.held[node];
        let (last, first) = held.split_at(self.rng.below(held.len() + 1));
        first.iter().chain(last).copied().filter(|&copy| self.rests_until[copy] <= self.steps).take(most).collect()
    }

    /// Keeps the best step that sends one of `copies` to `to`, and brings back one of `others`.
    fn consider(&mut self, from: usize, copies: &[usize], to: usize, others: &[Option<usize>], work: &mut Work) {
        let placement = &*self.placement;
        let before = self.excess(from, 0, 0) + self.excess(to, 0, 0);
        // What a copy takes along, and the moves that this adds. `None` if the rules forbid it.
        let cargo = |copy: usize, from: usize, to: usize| {
            let (item, moves) = (placement.item(copy), |node| placement.novelty(copy, node) as i64);
            placement.allows(copy, to).then(|| (item.demand as i64, item.size as i64, moves(to) - moves(from)))
        };
        let returning =
            |&other: &Option<usize>| Some((other, other.map_or(Some((0, 0, 0)), |it| cargo(it, to, from))?));
        let returning: Vec<_> = others.iter().filter_map(returning).collect();
        let size_price = if placement.problem.has_layout { SIZE_PRICE * self.per_size } else { 0.0 };
        for &copy in copies {
            work.spend(placement.item(copy).copies + returning.len() + 1, cost::SCAN);
            let Some((demand, size, moves)) = cargo(copy, from, to) else { continue };
            for &(other, (demand_back, size_back, moves_back)) in &returning {
                let (net_demand, net_size, moves) = (demand - demand_back, size - size_back, moves + moves_back);
                let change = self.excess(from, -net_demand, -net_size) + self.excess(to, net_demand, net_size) - before;
                let score = change + self.scale * (MOVE_PRICE * moves as f64 + size_price * (size + size_back) as f64);
                let is_idle = net_demand == 0 && net_size == 0 && moves >= 0 && placement.problem.has_layout;
                if self.best.is_none_or(|best| score < best.score)
                    && placement.moves as i64 + moves <= self.limit as i64
                    && !is_idle
                {
                    self.best = Some(Step { copy, to, other, change, score });
                }
            }
        }
        work.spend(others.len() + 4, cost::MOVE);
    }

    fn shift(&mut self, copy: usize, to: usize) {
        self.placement.shift(copy, to);
        self.rests_until[copy] = self.steps + 2 + self.rng.below(LONGEST_REST);
    }

    /// Sends home one of the copies that have moved to a random node.
    fn take_back(&mut self, work: &mut Work) {
        let node = self.rng.below(self.caps.len());
        let copies = self.sample(node, MOVED);
        work.spend(copies.len(), cost::STEP);
        let placement = &*self.placement;
        let way_home = |&copy: &usize| {
            Some((copy, *placement.item(copy).homes.iter().find(|&&home| placement.allows(copy, home))?))
        };
        if let Some((copy, home)) = copies.iter().filter(|&&copy| placement.novelty(copy, node) > 0).find_map(way_home)
        {
            self.shift(copy, home);
        }
    }
}

/// Undoes the moves that are not needed to stay within `caps`: a copy goes home alone, or in a swap with one that has
/// moved there.
pub(crate) fn drop_needless_moves(placement: &mut Placement<'_>, caps: &[u64], work: &mut Work) {
    let mut before = usize::MAX;
    while placement.moves < std::mem::replace(&mut before, placement.moves) {
        for copy in 0..placement.copies.len() {
            let (item, node) = (placement.item(copy), placement.copies[copy].node);
            work.spend(item.homes.len(), cost::SCAN);
            if placement.novelty(copy, node) == 0 || work.is_out() {
                continue;
            }
            let way_home = item.homes.iter().filter(|&&home| placement.allows(copy, home)).find_map(|&home| {
                let can_swap = |&other: &usize| {
                    placement.has_room(home, caps[home], copy, Some(other))
                        && placement.has_room(node, caps[node], other, Some(copy))
                        && placement.novelty(other, home) > 0
                        && placement.allows(other, node)
                };
                if placement.has_room(home, caps[home], copy, None) {
                    return Some((home, None));
                }
                work.spend(placement.held[home].len(), cost::STEP);
                Some((home, Some(placement.held[home].iter().copied().find(can_swap)?)))
            });
            if let Some((home, other)) = way_home {
                placement.shift(copy, home);
                other.into_iter().for_each(|other| placement.shift(other, node));
            }
        }
    }
}
