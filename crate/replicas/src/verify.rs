//! Checks a solution against the instance before it leaves. It shares no code with the search.

use std::collections::BTreeSet;

use crate::{
    instance::{Disk, Instance},
    solution::Move,
};

/// The rule that was broken.
pub(crate) type Verdict = Result<(), &'static str>;

fn require(holds: bool, rule: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(rule) }
}

/// What the search says of its placement.
#[derive(Clone, Copy)]
pub(crate) struct Proposal<'a> {
    pub assignments: &'a [crate::instance::Replica],
    pub new_copies: usize,
    pub peak: f64,
    pub peak_bound: f64,
    pub moves: &'a [Move],
}

/// `is_whole` says that the moves are meant to lead all the way to the placement.
pub(crate) fn check(instance: &Instance, proposal: &Proposal<'_>, is_whole: bool) -> Verdict {
    let (mut today, mut placed) = (Copies::new(instance), Copies::new(instance));
    for copy in &instance.layout {
        today.add(copy.disk, copy.color);
    }
    for copy in proposal.assignments {
        require(placed.add(copy.disk, copy.color), "a copy is listed twice, or is of no item or node")?;
        placed.check_arrival(copy.disk, copy.color)?;
    }
    let is_complete =
        instance.colors.iter().zip(&placed.holders).all(|(color, nodes)| nodes.len() as u64 == color.copies);
    require(is_complete, "an item has the wrong number of copies")?;

    let new = proposal.assignments.iter().filter(|copy| !today.holders[copy.color].contains(&copy.disk)).count();
    require(instance.layout.is_empty() || new == proposal.new_copies, "the new copies are miscounted")?;
    require(instance.move_limit().is_none_or(|limit| new <= limit), "there are too many moves")?;

    let mut loads = vec![0; placed.nodes.len()];
    proposal
        .assignments
        .iter()
        .for_each(|copy| loads[copy.disk] += instance.balance.demand(&instance.colors[copy.color]));
    let shares =
        loads.iter().zip(&placed.nodes).map(|(&load, node)| load as f64 / instance.balance.weight(node) as f64);
    require(shares.fold(0.0, f64::max) == proposal.peak, "the peak is not that of the copies")?;
    require(proposal.peak_bound <= proposal.peak, "the bound is above the peak")?;

    for batch in proposal.moves.chunk_by(|a, b| a.batch == b.batch) {
        today.apply(batch)?;
    }
    let are_same = |(ours, theirs): (&Vec<usize>, &Vec<usize>)| {
        ours.len() == theirs.len() && ours.iter().all(|node| theirs.contains(node))
    };
    require(
        !is_whole || today.holders.iter().zip(&placed.holders).all(are_same),
        "the moves do not lead to the placement",
    )
}

struct Copies<'a> {
    instance: &'a Instance,
    nodes: Vec<&'a Disk>,
    zones: u64,
    holders: Vec<Vec<usize>>,
    sizes: Vec<u64>,
}

impl<'a> Copies<'a> {
    fn new(instance: &'a Instance) -> Self {
        let (nodes, mut zones) = (instance.nodes(), BTreeSet::new());
        for node in nodes.iter().filter(|node| !node.drain) {
            zones.insert(node.zone_name());
        }
        let (holders, sizes) = (vec![Vec::new(); instance.colors.len()], vec![0; nodes.len()]);
        Self { instance, nodes, zones: zones.len().max(1) as u64, holders, sizes }
    }

    /// False if the copy is there already, or cannot be.
    fn add(&mut self, node: usize, item: usize) -> bool {
        let is_new = node < self.nodes.len() && self.holders.get(item).is_some_and(|nodes| !nodes.contains(&node));
        if is_new {
            self.holders[item].push(node);
            self.sizes[node] += self.instance.colors[item].size.bytes();
        }
        is_new
    }

    fn check_arrival(&self, node: usize, item: usize) -> Verdict {
        self.check_node(node)?;
        require(self.in_zone(node, item) <= self.per_zone(item), "a zone has too many copies of an item")
    }

    fn check_node(&self, node: usize) -> Verdict {
        require(!self.nodes[node].drain, "a drained node gets a copy")?;
        require(self.sizes[node] <= self.nodes[node].storage.bytes(), "a node is overfull")
    }

    fn in_zone(&self, node: usize, item: usize) -> u64 {
        self.holders[item]
            .iter()
            .filter(|&&other| self.nodes[other].zone_name() == self.nodes[node].zone_name())
            .count() as u64
    }

    fn per_zone(&self, item: usize) -> u64 {
        self.instance.colors[item].copies.div_ceil(self.zones)
    }

    /// At worst, all of a batch's copies arrive before any leaves. A move within a zone cannot crowd it.
    fn apply(&mut self, batch: &[Move]) -> Verdict {
        for &Move { color, from, to, .. } in batch {
            require(from.is_none_or(|from| self.holders[color].contains(&from)), "a move has no copy to start from")?;
            if let Some(to) = to {
                require(self.add(to, color), "a move puts two copies on one node")?;
                self.check_node(to)?;
            }
        }
        for &Move { color, from, .. } in batch {
            if let Some(from) = from {
                self.holders[color].retain(|&node| node != from);
                self.sizes[from] -= self.instance.colors[color].size.bytes();
            }
        }
        let changes_zone = |step: &&Move| {
            step.from.map(|it| self.nodes[it].zone_name()) != step.to.map(|it| self.nodes[it].zone_name())
        };
        batch
            .iter()
            .filter(changes_zone)
            .try_for_each(|step| step.to.map_or(Ok(()), |to| self.check_arrival(to, step.color)))
    }
}
