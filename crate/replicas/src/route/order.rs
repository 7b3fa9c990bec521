//! Puts the moves in an order in which no node is overfilled, and no host or zone crowded.
//!
//! A copy that leaves is paired with one that arrives on its own host, or else in its own zone, where there is one. A
//! host or a zone then only gains or only loses copies of an item, so any order keeps their rules. That leaves storage:
//! a move waits until its destination has room. If full nodes wait for each other, one copy makes a detour over a node
//! that has room.

use diskfit_core::work::{Work, cost};

use super::Step;
use crate::{
    problem::{Node, Problem},
    search::placement::Placement,
};

/// The moves from today's layout to `target`. If some cannot be made, the error has those that can.
pub(super) fn order(target: &Placement<'_>, work: &mut Work) -> Result<Vec<Step>, Vec<Step>> {
    let mut state = State::new(target.problem);
    let (mut waiting, mut steps) = (differences(target), Vec::new());
    let mut has_detoured = vec![false; target.problem.items.len()];
    while !waiting.is_empty() && (steps.is_empty() || !work.is_out()) {
        let made = steps.len();
        work.spend(waiting.len() + state.leaving.len() / 8, cost::STEP);
        waiting.retain(|&step| {
            let is_possible = step.to.is_none_or(|to| state.can_move(step, to));
            if is_possible {
                state.apply(step);
                steps.push(step);
            }
            !is_possible
        });
        state.leaving.fill(0);
        if steps.len() == made {
            let Some((index, over)) = state.detour(&waiting, &has_detoured, work) else { break };
            let step = Step { to: Some(over), ..waiting[index] };
            state.apply(step);
            state.leaving.fill(0);
            steps.push(step);
            (waiting[index].from, has_detoured[step.item]) = (Some(over), true);
        }
    }
    if waiting.is_empty() { Ok(steps) } else { Err(steps) }
}

/// What tells the layout from the placement, largest item first.
fn differences(target: &Placement<'_>) -> Vec<Step> {
    let (Problem { nodes, items, largest_first, .. }, holders) = (target.problem, target.holders());
    let only_in = |these: &[usize], those: &[usize]| -> Vec<usize> {
        these.iter().copied().filter(|node| !those.contains(node)).collect()
    };
    let domains: [fn(&Node) -> usize; 2] = [|node| node.host, |node| node.zone];
    let mut steps = Vec::new();
    for &item in largest_first {
        let homes = &items[item].homes;
        let (mut leaving, mut arriving) = (only_in(homes, &holders[item]), only_in(&holders[item], homes));
        for domain in domains {
            arriving.retain(|&to| {
                let neighbour = leaving.iter().position(|&from| domain(&nodes[from]) == domain(&nodes[to]));
                steps.extend(neighbour.map(|index| Step { item, from: Some(leaving.remove(index)), to: Some(to) }));
                neighbour.is_none()
            });
        }
        while !(leaving.is_empty() && arriving.is_empty()) {
            steps.push(Step { item, from: leaving.pop(), to: arriving.pop() });
        }
    }
    steps
}

/// The tier between two moves. Unlike a placement, it may break the rules as today's layout does.
pub(super) struct State<'a> {
    problem: &'a Problem,
    pub loads: Vec<u64>,
    pub sizes: Vec<u64>,
    pub holders: Vec<Vec<usize>>,
    /// What each node has given up in the pass in hand. That room is not used until the next, so that a pass's moves
    /// can run at once.
    leaving: Vec<u64>,
}

impl<'a> State<'a> {
    /// Today's layout.
    pub(super) fn new(problem: &'a Problem) -> Self {
        let holders = problem.homes();
        let Placement { loads, sizes, .. } = Placement::new(problem, &holders);
        Self { problem, leaving: vec![0; sizes.len()], loads, sizes, holders }
    }

    pub(super) fn apply(&mut self, Step { item, from, to }: Step) {
        let (demand, size) = (self.problem.items[item].demand, self.problem.items[item].size);
        if let Some(to) = to {
            (self.loads[to], self.sizes[to]) = (self.loads[to] + demand, self.sizes[to] + size);
            self.holders[item].push(to);
        }
        if let Some(from) = from {
            (self.loads[from], self.sizes[from]) = (self.loads[from] - demand, self.sizes[from] - size);
            self.leaving[from] += size;
            self.holders[item].retain(|&node| node != from);
        }
    }

    /// What `node` lacks to take a copy of `item`.
    fn lack(&self, node: usize, item: usize) -> u64 {
        (self.sizes[node] + self.leaving[node] + self.problem.items[item].size)
            .saturating_sub(self.problem.nodes[node].storage)
    }

    /// Whether the copy of `step` can go to `to` now. A cluster refuses even a move within a zone that is crowded.
    fn can_move(&self, Step { item, from, .. }: Step, to: usize) -> bool {
        let nodes = &self.problem.nodes;
        let is_beside = |&&other: &&usize| Some(other) != from && nodes[other].zone == nodes[to].zone;
        self.lack(to, item) == 0
            && self.holders[item].iter().filter(is_beside).count() < self.problem.items[item].per_zone
    }

    /// A waiting move whose copy is in another's way, and a node on which it can wait. It prefers the smallest copy
    /// that makes enough room, and otherwise takes the largest.
    fn detour(&self, waiting: &[Step], has_detoured: &[bool], work: &mut Work) -> Option<(usize, usize)> {
        let Problem { nodes, items, open, .. } = self.problem;
        let mut lacks = vec![u64::MAX; nodes.len()];
        let mut arrivals = vec![Vec::new(); items.len()];
        for step in waiting {
            if let Some(to) = step.to {
                lacks[to] = lacks[to].min(self.lack(to, step.item));
                arrivals[step.item].push(to);
            }
        }
        work.spend(waiting.len() * open.len() + items.len(), cost::SCAN);
        let candidate = |(index, &step): (usize, &Step)| {
            let from = step.from.filter(|&from| lacks[from] < u64::MAX && !has_detoured[step.item])?;
            let (to, item) = (step.to?, &items[step.item]);
            let others = || self.holders[step.item].iter().chain(&arrivals[step.item]);
            let is_on_the_way = |node: usize, domain: fn(&Node) -> usize| {
                [from, to].iter().any(|&end| domain(&nodes[end]) == domain(&nodes[node]))
            };
            let beside = |node: usize, domain: fn(&Node) -> usize| {
                others().filter(|&&other| domain(&nodes[other]) == domain(&nodes[node])).count()
            };
            let can_hold = |&node: &usize| {
                self.can_move(step, node)
                    && !nodes[node].is_closed
                    && others().all(|&other| other != node)
                    && (is_on_the_way(node, |it| it.host) || beside(node, |it| it.host) < item.per_host)
                    && (is_on_the_way(node, |it| it.zone)
                        || !item.is_in_every_zone && beside(node, |it| it.zone) < item.per_zone)
            };
            let over =
                open.iter().copied().filter(can_hold).max_by_key(|&node| nodes[node].storage - self.sizes[node])?;
            Some((if item.size >= lacks[from] { item.size } else { u64::MAX - item.size }, index, over))
        };
        waiting.iter().enumerate().filter_map(candidate).min().map(|(_, index, over)| (index, over))
    }
}
