//! Exhaustive search for a placement within given caps, for small clusters.
//!
//! It fills one node at a time, zone by zone. A node must take what the later ones have no room for, so under tight
//! caps only a few sets of items are left to try.
//!
//! If any placement exists, so does the one that comes first when each node prefers to take an item, largest first.
//! Only that one is looked for. In it, no node leaves out an item that it could take over from a later node at no cost
//! in moves, and of two neighbouring nodes that are alike the first has the earlier set.
//!
//! It knows only the limit on copies in a zone. What it rules out is ruled out under the other rules too, and what it
//! finds is dropped if it breaks one of them.

use std::{cmp::Reverse, collections::BTreeSet};

use diskfit_core::{
    sort,
    work::{Work, cost},
};

use super::placement::Placement;
use crate::{
    bounds::Departures,
    problem::{Problem, Tally},
};

/// A set of items is a bit for each, by its rank in `largest_first`.
type Set = u64;
const MOST_ITEMS: usize = Set::BITS as usize;
/// A number of copies for each item.
type Counts = [u8; MOST_ITEMS];
/// The search recurses once for each node and item.
const MOST_NODES: usize = 24;
/// About 10 MB of them.
const MOST_DEAD_ENDS: usize = 100_000;
/// A budget of this many moves cannot run out.
const NO_LIMIT: usize = MOST_ITEMS * MOST_NODES;

pub(super) enum Outcome<'a> {
    Found(Placement<'a>),
    NoneExists,
    Undecided,
}

pub(super) fn applies(problem: &Problem) -> bool {
    problem.items.len() <= MOST_ITEMS && problem.open.len() <= MOST_NODES
}

/// Looks for a placement with loads within `caps`, and at most `limit` moves.
pub(super) fn search<'a>(problem: &'a Problem, caps: &[u64], limit: Option<usize>, work: &mut Work) -> Outcome<'a> {
    if !applies(problem) {
        return Outcome::Undecided;
    }
    let Some(departures) = limit.map_or(Some(usize::MAX), |limit| problem.departures(limit)) else {
        return Outcome::NoneExists;
    };
    let (bins, leaving) = bins(problem, caps, limit.is_some());
    let (mut amounts, mut left, mut per_zone) = (Vec::new(), [0; MOST_ITEMS], [0; MOST_ITEMS]);
    for (rank, item) in problem.largest_first.iter().map(|&item| &problem.items[item]).enumerate() {
        amounts.push([item.demand, item.size]);
        (left[rank], per_zone[rank]) = (item.copies as u8, item.per_zone as u8);
    }
    work.spend(bins.len() * amounts.len(), cost::MOVE);
    let mut search =
        Search { sets: vec![0; bins.len()], bins: &bins, amounts, per_zone, dead_ends: BTreeSet::new(), work };
    let budget = Budget { arrivals: limit.unwrap_or(usize::MAX), departures: departures.saturating_sub(leaving) };
    if leaving <= departures && search.fill(0, left, per_zone, budget) {
        let mut holders = vec![Vec::new(); problem.items.len()];
        for (bin, &set) in bins.iter().zip(&search.sets) {
            members(set).for_each(|rank| holders[problem.largest_first[rank]].push(bin.node));
        }
        let mut tally = Tally::new(problem);
        if problem.items.iter().zip(&holders).all(|(item, nodes)| tally.is_valid(item, nodes)) {
            Outcome::Found(Placement::new(problem, &holders))
        } else {
            Outcome::Undecided
        }
    } else if work.is_out() {
        Outcome::Undecided
    } else {
        Outcome::NoneExists
    }
}

fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let rank = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(rank)
    })
}

/// Whether the first item on which the two differ is in `set`.
fn comes_before(set: Set, other: Set) -> bool {
    let differing = set ^ other;
    differing & differing.wrapping_neg() & set != 0
}

/// A demand and a size.
type Amounts = [u64; 2];

fn plus(a: Amounts, b: Amounts) -> Amounts {
    [a[0] + b[0], a[1] + b[1]]
}

fn within(a: Amounts, b: Amounts) -> bool {
    a[0] <= b[0] && a[1] <= b[1]
}

/// An open node, and what the nodes after it can take.
#[derive(Default)]
struct Bin {
    node: usize,
    room: Amounts,
    /// The items that it holds today. Empty if moves are free.
    today: Set,
    starts_zone: bool,
    is_like_previous: bool,
    /// Whether every later node is like it.
    is_like_all_later: bool,
    /// The room of all later nodes, and of those in its zone.
    later: Amounts,
    later_in_zone: Amounts,
    /// The fewest of today's copies that must leave later nodes.
    later_departures: usize,
    /// For each item, the copies that later nodes can take: in this zone, and in later zones.
    places: Vec<(usize, usize)>,
}

/// The open nodes in the order in which they are filled, and the copies that must leave drained ones.
fn bins(problem: &Problem, caps: &[u64], counts_moves: bool) -> (Vec<Bin>, usize) {
    let items = || problem.largest_first.iter().map(|&item| &problem.items[item]);
    let departures = Departures::new(problem);
    let leaving = |node: usize| if counts_moves { departures.fewest(node, caps[node]) } else { 0 };
    let today = |node: usize| {
        items()
            .enumerate()
            .filter(|(_, item)| counts_moves && item.homes.contains(&node))
            .map(|(rank, _)| 1 << rank)
            .sum()
    };
    let kind = |node: usize| -> (usize, Amounts, Set) {
        (problem.nodes[node].zone, [caps[node], problem.nodes[node].storage], today(node))
    };
    let mut order = problem.open.clone();
    // A node that must give up copies has the fewest choices, so it goes first in its zone.
    sort::by_key(&mut order, |&node| (problem.nodes[node].zone, Reverse(leaving(node)), kind(node)));

    // Built from the last node back, since each sums up those after it.
    let mut bins: Vec<Bin> = Vec::new();
    for (position, &node) in order.iter().enumerate().rev() {
        let ((zone, room, today), previous) = (kind(node), position.checked_sub(1).map(|it| kind(order[it])));
        let (starts_zone, is_like_previous) = (previous.is_none_or(|it| it.0 != zone), previous == Some(kind(node)));
        let mut bin =
            Bin { node, room, today, starts_zone, is_like_previous, is_like_all_later: true, ..Bin::default() };
        bin.places = vec![(0, 0); problem.items.len()];
        if let Some(next) = bins.last() {
            bin.is_like_all_later = next.is_like_previous && next.is_like_all_later;
            bin.later = plus(next.later, next.room);
            bin.later_in_zone = if next.starts_zone { [0, 0] } else { plus(next.later_in_zone, next.room) };
            bin.later_departures = next.later_departures + leaving(next.node);
            for ((places, &(near, far)), item) in bin.places.iter_mut().zip(&next.places).zip(items()) {
                let near = near + usize::from(within([item.demand, item.size], next.room));
                *places = if next.starts_zone { (0, far + near.min(item.per_zone)) } else { (near, far) };
            }
        }
        bins.push(bin);
    }
    bins.reverse();
    (bins, (0..caps.len()).filter(|&node| !problem.nodes[node].is_open).map(leaving).sum())
}

/// How many more copies may be new, and how many more of today's may be given up.
#[derive(Clone, Copy)]
struct Budget {
    arrivals: usize,
    departures: usize,
}

/// What holds while one node's set is chosen.
struct Choice {
    position: usize,
    /// The least that its items must add up to.
    needed: Amounts,
    /// The items that it could take over from a later node at no cost in moves.
    free: Set,
    /// The copies that have no node yet, and how many more the node's zone may take.
    left: Counts,
    zone_room: Counts,
}

struct Search<'a> {
    bins: &'a [Bin],
    amounts: Vec<Amounts>,
    per_zone: Counts,
    sets: Vec<Set>,
    /// The states in which a zone has been begun: its first node, the copies left and the moves left. All have failed.
    dead_ends: BTreeSet<(usize, Counts, usize)>,
    work: &'a mut Work,
}

impl Search<'_> {
    /// Fills the nodes from `position` on.
    fn fill(&mut self, position: usize, left: Counts, zone_room: Counts, budget: Budget) -> bool {
        let Some(bin) = self.bins.get(position) else { return true };
        if bin.starts_zone {
            self.work.spend(1, cost::TREE);
            let state = (position, left, budget.arrivals.min(NO_LIMIT));
            if self.dead_ends.contains(&state) {
                return false;
            }
            self.dead_ends.extend((self.dead_ends.len() < MOST_DEAD_ENDS).then_some(state));
        }
        let zone_room = if bin.starts_zone { self.per_zone } else { zone_room };
        self.work.spend(self.amounts.len() + 4, cost::SCAN);
        let (mut allowed, mut forced): (Set, Set) = (0, 0);
        let (mut all, mut for_this_zone, mut offered) = ([0, 0], [0, 0], [0, 0]);
        for (rank, (&amounts, &(near, far))) in self.amounts.iter().zip(&bin.places).enumerate() {
            let (left, zone_room) = (usize::from(left[rank]), usize::from(zone_room[rank]));
            let times = |copies: usize| amounts.map(|amount| amount * copies as u64);
            all = plus(all, times(left));
            for_this_zone = plus(for_this_zone, times(left.saturating_sub(far)));
            let may_take = left > 0 && zone_room > 0 && within(amounts, bin.room);
            if left > far + (near + usize::from(may_take)).min(zone_room) {
                return false;
            }
            allowed |= Set::from(may_take) << rank;
            forced |= Set::from(left > far + near.min(zone_room)) << rank;
            offered = plus(offered, times(may_take.into()));
        }
        if bin.is_like_all_later {
            forced |= allowed & allowed.wrapping_neg();
        }
        let needed = [0, 1]
            .map(|i| all[i].saturating_sub(bin.later[i]).max(for_this_zone[i].saturating_sub(bin.later_in_zone[i])));
        let Some(departures) = budget.departures.checked_sub((bin.today & !allowed).count_ones() as usize) else {
            return false;
        };
        let free = if budget.arrivals >= NO_LIMIT { allowed } else { allowed & bin.today };
        let choice = Choice { position, needed, free, left, zone_room };
        let sum = members(forced).fold([0, 0], |sum, rank| plus(sum, self.amounts[rank]));
        let Some(arrivals) = budget.arrivals.checked_sub((forced & !bin.today).count_ones() as usize) else {
            return false;
        };
        let offered = [0, 1].map(|i| offered[i] - sum[i]);
        within(sum, bin.room)
            && self.pick(&choice, allowed & !forced, forced, sum, offered, Budget { arrivals, departures })
    }

    /// Decides on each of the `open` items, which add up to `offered`, given the `taken` ones, which add up to `sum`.
    fn pick(&mut self, choice: &Choice, open: Set, taken: Set, sum: Amounts, offered: Amounts, budget: Budget) -> bool {
        let bin = &self.bins[choice.position];
        self.work.spend(1, cost::STEP);
        if !within(choice.needed, plus(sum, offered)) || budget.departures < bin.later_departures || self.work.is_out()
        {
            return false;
        }
        let decided = (open & open.wrapping_neg()).wrapping_sub(1);
        if bin.is_like_previous && comes_before(taken & decided, self.sets[choice.position - 1] & decided) {
            return false;
        }
        let Some(rank) = members(open).next() else { return self.descend(choice, taken, sum, budget) };
        let (bit, amounts) = (1 << rank, self.amounts[rank]);
        let (open, offered, is_old) = (open ^ bit, [0, 1].map(|i| offered[i] - amounts[i]), bin.today & bit != 0);
        let arrivals =
            budget.arrivals.checked_sub(usize::from(!is_old)).filter(|_| within(plus(sum, amounts), bin.room));
        let departures = budget.departures.checked_sub(usize::from(is_old));
        arrivals.is_some_and(|arrivals| {
            self.pick(choice, open, taken | bit, plus(sum, amounts), offered, Budget { arrivals, ..budget })
        }) || departures
            .is_some_and(|departures| self.pick(choice, open, taken, sum, offered, Budget { departures, ..budget }))
    }

    /// Gives the node this set, and goes on to the next.
    fn descend(&mut self, choice: &Choice, set: Set, sum: Amounts, budget: Budget) -> bool {
        let position = choice.position;
        self.work.spend(self.amounts.len(), cost::FLOP);
        if members(choice.free & !set).any(|rank| within(plus(sum, self.amounts[rank]), self.bins[position].room)) {
            return false;
        }
        self.sets[position] = set;
        let Choice { mut left, mut zone_room, .. } = *choice;
        for rank in members(set) {
            left[rank] -= 1;
            zone_room[rank] -= 1;
        }
        self.fill(position + 1, left, zone_room, budget)
    }
}
