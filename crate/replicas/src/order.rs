//! Puts the moves in batches, so that no node is overfilled and no zone crowded on the way.
//!
//! A copy that leaves is paired with one that arrives in its own zone, where there is one. A zone then only gains or
//! only loses copies of an item, so any order keeps the rule on zones. That leaves storage: a batch holds the moves
//! whose arrivals fit before any of its departures has freed room. If full nodes wait for each other, one copy makes
//! a detour over a node that has room.

use diskfit_core::work::{Work, cost};

use crate::{instance::Replica, problem::Problem, solution::Move};

/// The moves that can be made, and how many more are needed but have no room to be made.
#[derive(Default)]
pub(crate) struct Order {
    pub moves: Vec<Move>,
    pub detours: usize,
    pub blocked: usize,
}

pub(crate) fn order(problem: &Problem, assignments: &[Replica], work: &mut Work) -> Order {
    if !problem.has_layout {
        return Order::default();
    }
    let mut cluster = Cluster::new(problem);
    let (mut waiting, mut moves, mut detours) = (differences(problem, assignments), Vec::<Move>::new(), 0);
    // Where to cut the list if the rest cannot be ordered: the moves up to here are worth making by themselves.
    let mut useful = (0, 0);
    let mut has_detoured = vec![false; problem.items.len()];
    while !waiting.is_empty() && (moves.is_empty() || !work.is_out()) {
        let (first, batch) = (moves.len(), moves.last().map_or(0, |last| last.batch + 1));
        work.spend(waiting.len(), cost::STEP);
        waiting.retain(|&step| {
            let has_room = cluster.reserve(step);
            moves.extend(has_room.then_some(Move { batch, ..step }));
            !has_room
        });
        if moves.len() > first {
            useful = (moves.len(), detours);
        } else if let Some((index, over)) = cluster.detour(&waiting, &has_detoured, work) {
            let step = Move { to: Some(over), batch, ..waiting[index] };
            cluster.reserve(step);
            moves.push(step);
            (waiting[index].from, has_detoured[step.color], detours) = (Some(over), true, detours + 1);
        } else {
            break;
        }
        moves[first..].iter().for_each(|&step| cluster.release(step));
    }
    moves.truncate(useful.0);
    Order { moves, detours: useful.1, blocked: waiting.len() }
}

/// What tells the layout from the placement, largest item first.
fn differences(problem: &Problem, assignments: &[Replica]) -> Vec<Move> {
    let mut holders = vec![Vec::new(); problem.items.len()];
    assignments.iter().for_each(|copy| holders[copy.color].push(copy.disk));
    let (mut moves, zone) = (Vec::new(), |node: usize| problem.nodes[node].zone);
    for &color in &problem.largest_first {
        let only_in = |these: &[usize], those: &[usize]| -> Vec<usize> {
            these.iter().copied().filter(|node| !those.contains(node)).collect()
        };
        let homes = &problem.items[color].homes;
        let (mut leaving, mut arriving) = (only_in(homes, &holders[color]), only_in(&holders[color], homes));
        arriving.retain(|&to| {
            let neighbour = leaving.iter().position(|&from| zone(from) == zone(to));
            moves.extend(neighbour.map(|index| Move {
                color,
                from: Some(leaving.remove(index)),
                to: Some(to),
                batch: 0,
            }));
            neighbour.is_none()
        });
        while !(leaving.is_empty() && arriving.is_empty()) {
            moves.push(Move { color, from: leaving.pop(), to: arriving.pop(), batch: 0 });
        }
    }
    moves
}

/// The cluster between two batches.
struct Cluster<'a> {
    problem: &'a Problem,
    sizes: Vec<u64>,
    holders: Vec<Vec<usize>>,
}

impl<'a> Cluster<'a> {
    fn new(problem: &'a Problem) -> Self {
        let mut sizes = vec![0; problem.nodes.len()];
        problem.items.iter().for_each(|item| item.homes.iter().for_each(|&node| sizes[node] += item.size));
        Self { problem, sizes, holders: problem.items.iter().map(|item| item.homes.clone()).collect() }
    }

    /// What `node` lacks to take a copy of `item`.
    fn lack(&self, node: usize, item: usize) -> u64 {
        (self.sizes[node] + self.problem.items[item].size).saturating_sub(self.problem.nodes[node].storage)
    }

    /// Starts a move, if its destination has room.
    fn reserve(&mut self, Move { color, to, .. }: Move) -> bool {
        let Some(to) = to else { return true };
        let has_room = self.lack(to, color) == 0;
        if has_room {
            self.sizes[to] += self.problem.items[color].size;
            self.holders[color].push(to);
        }
        has_room
    }

    fn release(&mut self, Move { color, from, .. }: Move) {
        if let Some(from) = from {
            self.sizes[from] -= self.problem.items[color].size;
            self.holders[color].retain(|&node| node != from);
        }
    }

    /// A waiting move whose copy is in another's way, and a node on which it can wait. It prefers the smallest copy
    /// that makes enough room, and otherwise takes the largest.
    fn detour(&self, waiting: &[Move], has_detoured: &[bool], work: &mut Work) -> Option<(usize, usize)> {
        let Problem { nodes, items, open, .. } = self.problem;
        let mut lacks = vec![u64::MAX; nodes.len()];
        let mut arrivals = vec![Vec::new(); items.len()];
        for step in waiting {
            if let Some(to) = step.to {
                lacks[to] = lacks[to].min(self.lack(to, step.color));
                arrivals[step.color].push(to);
            }
        }
        work.spend(waiting.len() * open.len() + items.len(), cost::SCAN);
        let candidate = |(index, &Move { color, from, to, .. }): (usize, &Move)| {
            let (from, to, item) =
                (from.filter(|&from| lacks[from] < u64::MAX && !has_detoured[color])?, to?, &items[color]);
            let others = || self.holders[color].iter().chain(&arrivals[color]);
            let keeps_zones = |zone: usize| {
                [nodes[from].zone, nodes[to].zone].contains(&zone)
                    || others().filter(|&&other| nodes[other].zone == zone).count() < item.per_zone
            };
            let can_hold = |node: &usize| {
                self.lack(*node, color) == 0 && others().all(|other| other != node) && keeps_zones(nodes[*node].zone)
            };
            let over =
                open.iter().copied().filter(can_hold).max_by_key(|&node| nodes[node].storage - self.sizes[node])?;
            Some((if item.size >= lacks[from] { item.size } else { u64::MAX - item.size }, index, over))
        };
        waiting.iter().enumerate().filter_map(candidate).min().map(|(_, index, over)| (index, over))
    }
}
