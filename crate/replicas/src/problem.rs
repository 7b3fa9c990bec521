//! One tier of a cluster as the algorithms see it: rows expanded, zones and hosts numbered, and `balance` applied.

use diskfit_core::{share::Share, sort};

/// Every node of the cluster has one of these in each tier, so that all tiers number them alike.
pub(crate) struct Node {
    /// What its fixed copies leave. 0 unless it is open.
    pub storage: u64,
    /// At least 1.
    pub weight: u64,
    /// The load of its copies that cannot move. 0 unless it is open.
    pub fixed: u64,
    /// The first node of its zone, and of its host. A host lies within one zone.
    pub zone: usize,
    pub host: usize,
    /// False if it is drained, down or in another tier.
    pub is_open: bool,
    /// It takes only the items that it holds today.
    pub is_closed: bool,
}

pub(crate) struct Item {
    /// Its index in the instance.
    pub color: usize,
    /// The first item of its index or topic, by its index in the instance.
    pub group: usize,
    pub demand: u64,
    pub size: u64,
    pub copies: usize,
    /// The most copies in one zone, and on one host.
    pub per_zone: usize,
    pub per_host: usize,
    /// Every zone with an open node must have a copy.
    pub is_in_every_zone: bool,
    /// The nodes that hold it today: distinct, and in the layout's order.
    pub homes: Vec<usize>,
}

pub(crate) struct Problem {
    pub nodes: Vec<Node>,
    pub items: Vec<Item>,
    /// The open nodes of each zone that has any.
    pub zones: Vec<Vec<usize>>,
    /// For each open node, its zone's place in `zones`.
    pub zone_places: Vec<usize>,
    /// All the open nodes.
    pub open: Vec<usize>,
    /// The items, by falling demand and then by falling size.
    pub largest_first: Vec<usize>,
    /// The sums over all copies.
    pub copies: usize,
    pub demand: u64,
    pub size: u64,
    pub has_layout: bool,
    /// The most load that each node could come to bear, beside what is fixed.
    most_loads: Vec<u64>,
}

impl Problem {
    /// A problem with no items yet.
    pub(crate) fn new(nodes: Vec<Node>, has_layout: bool) -> Self {
        let open: Vec<usize> = (0..nodes.len()).filter(|&node| nodes[node].is_open).collect();
        let (mut zones, mut zone_places) = (Vec::<Vec<usize>>::new(), vec![0; nodes.len()]);
        for &node in &open {
            let place = zones.iter().position(|zone| nodes[zone[0]].zone == nodes[node].zone).unwrap_or(zones.len());
            zones.resize(zones.len().max(place + 1), Vec::new());
            zones[place].push(node);
            zone_places[node] = place;
        }
        let (items, largest_first, copies, demand, size, most_loads) = Default::default();
        Self { nodes, items, zones, zone_places, open, largest_first, copies, demand, size, has_layout, most_loads }
    }

    pub(crate) fn with_items(mut self, items: Vec<Item>) -> Self {
        self.largest_first = (0..items.len()).collect();
        sort::by_key(&mut self.largest_first, |&item| std::cmp::Reverse((items[item].demand, items[item].size)));
        let mut today = vec![(0, 0); self.nodes.len()];
        for item in &items {
            self.copies += item.copies;
            self.demand += item.demand * item.copies as u64;
            self.size += item.size * item.copies as u64;
            item.homes.iter().for_each(|&node| today[node] = (today[node].0 + item.demand, today[node].1 + item.size));
        }
        for (node, (load, size)) in self.nodes.iter_mut().zip(today) {
            if node.is_closed {
                node.storage = node.storage.min(size);
            }
            self.most_loads.push(if node.is_closed { load } else { self.demand });
        }
        Self { items, ..self }
    }

    /// The peak if load could be cut up and shared at will.
    pub(crate) fn mean(&self) -> f64 {
        let sum = |of: fn(&Node) -> u64| self.open.iter().map(|&node| of(&self.nodes[node])).sum::<u64>();
        (self.demand + sum(|node| node.fixed)) as f64 / sum(|node| node.weight).max(1) as f64
    }

    /// The share of `node` if it bears this load beside what is fixed.
    pub(crate) fn share(&self, node: usize, load: u64) -> Share {
        Share::new(load + self.nodes[node].fixed, self.nodes[node].weight)
    }

    /// The highest share of these loads, one for each node.
    pub(crate) fn peak(&self, loads: &[u64]) -> Share {
        loads.iter().enumerate().map(|(node, &load)| self.share(node, load)).max().unwrap_or(Share::ZERO)
    }

    /// The load that each node may bear beside what is fixed, given the whole load of an open node of each weight.
    pub(crate) fn caps(&self, cap: impl Fn(u64) -> u64) -> Vec<u64> {
        let left = |(node, &most): (&Node, &u64)| {
            if node.is_open { cap(node.weight).saturating_sub(node.fixed).min(most) } else { 0 }
        };
        self.nodes.iter().zip(&self.most_loads).map(left).collect()
    }

    /// With at most `limit` new copies, how many of today's can be given up. `None` if missing copies need more.
    pub(crate) fn departures(&self, limit: usize) -> Option<usize> {
        (limit + self.items.iter().map(|item| item.homes.len()).sum::<usize>()).checked_sub(self.copies)
    }

    /// Whether `node` may have a copy of `item`, wherever the others are.
    pub(crate) fn may_hold(&self, item: &Item, node: usize) -> bool {
        self.nodes[node].is_open && (!self.nodes[node].is_closed || item.homes.contains(&node))
    }

    /// The nodes of each item today.
    pub(crate) fn homes(&self) -> Vec<Vec<usize>> {
        self.items.iter().map(|item| item.homes.clone()).collect()
    }
}

/// The copies of one item that have a node so far, counted by node, host and zone.
pub(crate) struct Tally<'a> {
    problem: &'a Problem,
    is_taken: Vec<bool>,
    on_host: Vec<usize>,
    in_zone: Vec<usize>,
    /// The copies that are not the first in their zone.
    extra: usize,
}

impl<'a> Tally<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let nodes = problem.nodes.len();
        Self { problem, is_taken: vec![false; nodes], on_host: vec![0; nodes], in_zone: vec![0; nodes], extra: 0 }
    }

    /// Whether the next copy may go to `node`.
    pub(crate) fn admits(&self, item: &Item, node: usize) -> bool {
        let Node { zone, host, .. } = self.problem.nodes[node];
        let leaves_enough = || self.in_zone[zone] == 0 || self.extra + self.problem.zones.len() < item.copies;
        !self.is_taken[node]
            && self.in_zone[zone] < item.per_zone
            && self.on_host[host] < item.per_host
            && (!item.is_in_every_zone || leaves_enough())
            && self.problem.may_hold(item, node)
    }

    pub(crate) fn add(&mut self, node: usize) {
        let Node { zone, host, .. } = self.problem.nodes[node];
        self.extra += usize::from(self.in_zone[zone] > 0);
        self.is_taken[node] = true;
        self.on_host[host] += 1;
        self.in_zone[zone] += 1;
    }

    /// Starts afresh, given the nodes that were added.
    pub(crate) fn clear(&mut self, added: &[usize]) {
        for &node in added {
            let Node { zone, host, .. } = self.problem.nodes[node];
            (self.is_taken[node], self.on_host[host], self.in_zone[zone]) = (false, 0, 0);
        }
        self.extra = 0;
    }

    /// Whether these nodes may hold all the copies of `item`. The tally is empty before and after.
    pub(crate) fn is_valid(&mut self, item: &Item, nodes: &[usize]) -> bool {
        let mut is_valid = nodes.len() == item.copies;
        for &node in nodes {
            is_valid &= self.admits(item, node);
            self.add(node);
        }
        self.clear(nodes);
        is_valid
    }
}
