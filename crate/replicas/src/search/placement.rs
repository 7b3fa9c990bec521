//! A place for every copy. It always keeps the rules on nodes, hosts and zones, but may overfill a node.

use diskfit_core::{
    share::Share,
    work::{Work, cost},
};

use crate::{
    instance::Replica,
    problem::{Item, Problem, Tally},
};

/// Copies are numbered so that those of one item are neighbours.
#[derive(Clone)]
pub(crate) struct Placement<'a> {
    pub problem: &'a Problem,
    pub copies: Vec<Spot>,
    /// For each node: its copies, and the sums of their demands and sizes.
    pub held: Vec<Vec<usize>>,
    pub loads: Vec<u64>,
    pub sizes: Vec<u64>,
    /// The copies that are on a node which does not hold their item today. 0 without a layout.
    pub moves: usize,
}

/// Where one copy is.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub item: usize,
    pub node: usize,
    /// The first copy of its item.
    first: usize,
    /// Its place in its node's `held`.
    place: usize,
}

impl<'a> Placement<'a> {
    /// From the nodes of each item.
    pub(crate) fn new(problem: &'a Problem, holders: &[Vec<usize>]) -> Self {
        let nodes = problem.nodes.len();
        let (held, loads, sizes) = (vec![Vec::new(); nodes], vec![0; nodes], vec![0; nodes]);
        let mut placement = Self { problem, copies: Vec::with_capacity(problem.copies), held, loads, sizes, moves: 0 };
        for (item, nodes) in holders.iter().enumerate() {
            let first = placement.copies.len();
            for &node in nodes {
                placement.copies.push(Spot { item, node, first, place: 0 });
                placement.put(placement.copies.len() - 1, node);
            }
        }
        placement
    }

    /// Keeps as many of today's copies as the rules allow. The others go, largest first, each to the node with room
    /// that it leaves least busy. Hosts lie within zones, so no choice leads to a dead end that another would avoid:
    /// the error is an item for which the rules leave too few nodes.
    pub(crate) fn greedy(problem: &'a Problem, work: &mut Work) -> Result<Self, usize> {
        let Problem { nodes, items, .. } = problem;
        let mut loads: Vec<u64> = nodes.iter().map(|node| node.fixed).collect();
        let (mut sizes, mut tally) = (vec![0u64; nodes.len()], Tally::new(problem));
        let mut holders = vec![Vec::<usize>::new(); items.len()];
        let per_weight: Vec<f64> = nodes.iter().map(|node| 1.0 / node.weight as f64).collect();
        let takers: Vec<usize> = problem.open.iter().copied().filter(|&node| !nodes[node].is_closed).collect();
        for is_keeping in [true, false] {
            for &index in &problem.largest_first {
                let (item, chosen) = (&items[index], &mut holders[index]);
                let candidates = if is_keeping { &item.homes } else { &takers };
                chosen.iter().for_each(|&node| tally.add(node));
                while chosen.len() < item.copies {
                    let overflow = |node: usize| (sizes[node] + item.size).saturating_sub(nodes[node].storage);
                    let (mut lowest, mut least_busy) = (f64::INFINITY, None);
                    for &node in candidates {
                        let share = (loads[node] + item.demand) as i64 as f64 * per_weight[node];
                        if share < lowest && overflow(node) == 0 && tally.admits(item, node) {
                            (lowest, least_busy) = (share, Some(node));
                        }
                    }
                    work.spend(candidates.len(), cost::FLOP);
                    let least_overfull = || {
                        let allowed = candidates.iter().copied().filter(|&node| tally.admits(item, node));
                        allowed.min_by_key(|&node| overflow(node))
                    };
                    let Some(node) = least_busy.or_else(least_overfull) else { break };
                    chosen.push(node);
                    (loads[node], sizes[node]) = (loads[node] + item.demand, sizes[node] + item.size);
                    tally.add(node);
                }
                if !is_keeping && chosen.len() < item.copies {
                    return Err(index);
                }
                tally.clear(chosen);
            }
        }
        Ok(Self::new(problem, &holders))
    }

    pub(crate) fn item(&self, copy: usize) -> &'a Item {
        &self.problem.items[self.copies[copy].item]
    }

    /// 1 if `copy` would count as a move on `node`, and else 0.
    pub(crate) fn novelty(&self, copy: usize, node: usize) -> usize {
        usize::from(self.problem.has_layout && !self.item(copy).homes.contains(&node))
    }

    /// Whether the rules on nodes, hosts and zones let `copy` go to `node`.
    pub(crate) fn allows(&self, copy: usize, node: usize) -> bool {
        let (nodes, item, Spot { first, node: from, .. }) = (&self.problem.nodes, self.item(copy), self.copies[copy]);
        let (siblings, from, to) = (&self.copies[first..first + item.copies], &nodes[from], &nodes[node]);
        let in_zone = |zone: usize| siblings.iter().filter(|sibling| nodes[sibling.node].zone == zone).count();
        let on_host = || siblings.iter().filter(|sibling| nodes[sibling.node].host == to.host).count();
        self.problem.may_hold(item, node)
            && siblings.iter().all(|sibling| sibling.node != node)
            && (from.zone == to.zone
                || in_zone(to.zone) < item.per_zone && (!item.is_in_every_zone || in_zone(from.zone) > 1))
            && (item.per_host >= item.per_zone || from.host == to.host || on_host() < item.per_host)
    }

    /// Whether `node` stays within `cap` and its storage, if it gains one copy and loses another.
    pub(crate) fn has_room(&self, node: usize, cap: u64, gained: usize, lost: Option<usize>) -> bool {
        let (gained, lost) = (self.item(gained), lost.map(|copy| self.item(copy)));
        self.loads[node] + gained.demand - lost.map_or(0, |item| item.demand) <= cap
            && self.sizes[node] + gained.size - lost.map_or(0, |item| item.size) <= self.problem.nodes[node].storage
    }

    /// By how much `moves` rises if `copy` goes to `node`.
    pub(crate) fn added_moves(&self, copy: usize, node: usize) -> isize {
        self.novelty(copy, node) as isize - self.novelty(copy, self.copies[copy].node) as isize
    }

    pub(crate) fn shift(&mut self, copy: usize, to: usize) {
        let (Spot { node, place, .. }, item) = (self.copies[copy], self.item(copy));
        self.held[node].swap_remove(place);
        if let Some(&other) = self.held[node].get(place) {
            self.copies[other].place = place;
        }
        self.loads[node] -= item.demand;
        self.sizes[node] -= item.size;
        self.moves -= self.novelty(copy, node);
        self.put(copy, to);
    }

    fn put(&mut self, copy: usize, node: usize) {
        (self.copies[copy].node, self.copies[copy].place) = (node, self.held[node].len());
        self.held[node].push(copy);
        self.loads[node] += self.item(copy).demand;
        self.sizes[node] += self.item(copy).size;
        self.moves += self.novelty(copy, node);
    }

    /// Whether no node is overfull.
    pub(crate) fn fits(&self) -> bool {
        self.sizes.iter().zip(&self.problem.nodes).all(|(&size, node)| size <= node.storage)
    }

    /// The sizes of the copies that are moves.
    pub(crate) fn moved_size(&self) -> u64 {
        (0..self.copies.len())
            .map(|copy| self.item(copy).size * self.novelty(copy, self.copies[copy].node) as u64)
            .sum()
    }

    /// The nodes of each item.
    pub(crate) fn holders(&self) -> Vec<Vec<usize>> {
        let mut holders = vec![Vec::new(); self.problem.items.len()];
        self.copies.iter().for_each(|copy| holders[copy.item].push(copy.node));
        holders
    }

    /// By falling demand, and with the instance's numbers for the items.
    pub(crate) fn assignments(&self) -> Vec<Replica> {
        let mut firsts = vec![0; self.problem.items.len()];
        self.copies.iter().for_each(|copy| firsts[copy.item] = copy.first);
        let mut assignments = Vec::with_capacity(self.copies.len());
        for &index in &self.problem.largest_first {
            let item = &self.problem.items[index];
            let copies = &self.copies[firsts[index]..][..item.copies];
            assignments.extend(copies.iter().map(|copy| Replica::new(copy.node, item.color)));
        }
        assignments
    }

    pub(crate) fn peak(&self) -> Share {
        self.problem.peak(&self.loads)
    }
}
