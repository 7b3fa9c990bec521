//! Checks a solution against the instance before it leaves. It shares no code with the search.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    instance::{Disk, Instance, Replica, System},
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
    pub assignments: &'a [Replica],
    pub new_copies: usize,
    pub peak: f64,
    pub peak_bound: f64,
    pub moves: &'a [Move],
}

/// `is_whole` says that the moves are meant to lead all the way to the placement.
pub(crate) fn check(instance: &Instance, proposal: &Proposal<'_>, is_whole: bool) -> Verdict {
    let rules = Rules::new(instance);
    let (mut state, mut placed) = (State::new(&rules), State::new(&rules));
    for copy in &instance.layout {
        state.add(copy.disk, copy.color);
    }
    for copy in proposal.assignments {
        require(placed.add(copy.disk, copy.color), "a copy is listed twice, or is of no item or node")?;
    }
    placed.check()?;
    require(instance.layout.is_empty() || placed.new_copies() == proposal.new_copies, "the new copies are miscounted")?;
    require(placed.peak() == proposal.peak, "the peak is not that of the copies")?;
    require(proposal.peak_bound <= proposal.peak, "the bound is above the peak")?;

    if !proposal.moves.is_empty() {
        // Mending a layout that breaks a rule may well raise its peak.
        let to_beat = if state.check().is_ok() { state.peak() } else { f64::INFINITY };
        for batch in proposal.moves.chunk_by(|a, b| a.batch == b.batch) {
            state.apply(batch)?;
        }
        state.check()?;
        require(state.peak() <= to_beat, "the moves raise the peak")?;
    }
    let has_arrived = || state.holders.iter().zip(&placed.holders).all(|(ours, theirs)| are_same(ours, theirs));
    require(!is_whole || has_arrived(), "the moves do not lead to the placement")
}

fn are_same(ours: &[usize], theirs: &[usize]) -> bool {
    ours.len() == theirs.len() && ours.iter().all(|node| theirs.contains(node))
}

/// For each key, the place of the first that is equal to it.
fn numbered(keys: &[String]) -> Vec<usize> {
    keys.iter().map(|key| keys.iter().take_while(|&other| other != key).count()).collect()
}

/// What holds for the items that have one tier and one number of copies.
struct Limits {
    per_zone: usize,
    per_host: usize,
    /// The zones that must each have a copy.
    required_zones: Vec<usize>,
}

struct Rules<'a> {
    instance: &'a Instance,
    nodes: Vec<&'a Disk>,
    /// For each node.
    zones: Vec<usize>,
    hosts: Vec<usize>,
    tiers: Vec<usize>,
    /// For each item: its nodes today, and its place in `limits`, or `None` if it must stay there.
    homes: Vec<Vec<usize>>,
    kinds: Vec<Option<usize>>,
    limits: Vec<Limits>,
}

impl<'a> Rules<'a> {
    fn new(instance: &'a Instance) -> Self {
        let nodes = instance.nodes();
        let by = |key: &dyn Fn(usize, &Disk) -> String| {
            numbered(&nodes.iter().enumerate().map(|(index, node)| key(index, node)).collect::<Vec<_>>())
        };
        let zones = by(&|_, node| node.zone_key());
        let hosts = by(&|index, node| match node.host_key() {
            host if host.is_empty() => index.to_string(),
            host => format!("{host} in {}", node.zone_key()),
        });
        let tiers = by(&|_, node| if instance.layout.is_empty() { String::new() } else { node.tier_key() });
        let (homes, kinds, limits) = (instance.homes(), Vec::new(), Vec::new());
        let mut rules = Self { instance, nodes, zones, hosts, tiers, homes, kinds, limits };
        let (mut known, left_alone) = (BTreeMap::new(), rules.tiers_left_alone());
        for (item, color) in instance.colors.iter().enumerate() {
            let (tier, copies) = (rules.tier_of(item), color.copies as usize);
            let kind = *known.entry((tier, copies)).or_insert(rules.limits.len());
            if kind == rules.limits.len() {
                rules.limits.push(rules.limits_for(tier, copies));
            }
            rules.kinds.push(
                (rules.may_move(item) && (rules.homes[item].is_empty() || !left_alone.contains(&tier))).then_some(kind),
            );
        }
        rules
    }

    fn tier_of(&self, item: usize) -> usize {
        self.homes[item].first().map_or(0, |&node| self.tiers[node])
    }

    /// The tiers of OpenSearch that hold more than their storage and have no drained node, if some other tier is in use.
    fn tiers_left_alone(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.nodes.len()];
        for (color, homes) in self.instance.colors.iter().zip(&self.homes) {
            homes.iter().for_each(|&node| sizes[self.tiers[node]] += color.size.bytes());
        }
        let is_over = |&tier: &usize| {
            let own = || self.nodes.iter().zip(&self.tiers).filter(|(_, of)| **of == tier).map(|(node, _)| node);
            let fixed = |node: &Disk| node.fixed.as_ref().map_or(0, |fixed| fixed.size.bytes());
            own().all(|node| !node.drain && self.instance.knows_storage(node))
                && own().map(|node| node.storage.bytes().saturating_sub(fixed(node))).sum::<u64>() < sizes[tier]
        };
        let in_use = || (0..sizes.len()).filter(|&tier| sizes[tier] > 0);
        let applies = self.instance.system == Some(System::OpenSearch) && !in_use().all(|tier| is_over(&tier));
        in_use().filter(|tier| applies && is_over(tier)).collect()
    }

    fn may_move(&self, item: usize) -> bool {
        let homes = || self.homes[item].iter().map(|&node| self.nodes[node]);
        self.homes[item].is_empty()
            || !self.instance.colors[item].pinned
                && homes().any(|node| !node.down)
                && homes().all(|node| !node.down || node.drain)
                && self.homes[item].iter().all(|&node| self.tiers[node] == self.tier_of(item))
    }

    fn limits_for(&self, tier: usize, copies: usize) -> Limits {
        let all = 0..self.nodes.len();
        let usable: Vec<usize> = all.clone().filter(|&it| self.tiers[it] == tier && self.nodes[it].is_open()).collect();
        let mut is_used = vec![false; self.nodes.len()];
        usable.iter().for_each(|&node| is_used[self.zones[node]] = true);
        let used_zones: Vec<usize> = all.clone().filter(|&zone| is_used[zone]).collect();
        let zone_count = match self.instance.system {
            Some(System::OpenSearch) => {
                let counts = |&node: &usize| self.nodes[node].is_open() || !self.nodes[node].zone_key().is_empty();
                let mut zones = BTreeSet::new();
                zones.extend(all.filter(counts).map(|node| self.zones[node]));
                zones.len()
            }
            _ => used_zones.len(),
        };
        let per_zone = copies.div_ceil(zone_count.max(1));
        let places = |per_host: usize| {
            let (mut in_zone, mut on_host) = (vec![0; self.nodes.len()], vec![0; self.nodes.len()]);
            for (zone, host) in usable.iter().map(|&node| (self.zones[node], self.hosts[node])) {
                if in_zone[zone] < per_zone && on_host[host] < per_host {
                    (in_zone[zone], on_host[host]) = (in_zone[zone] + 1, on_host[host] + 1);
                }
            }
            in_zone.iter().sum::<usize>()
        };
        let per_host = (1..per_zone.min(usable.len())).find(|&most| places(most) >= copies).unwrap_or(per_zone);
        let spans_all = self.instance.system == Some(System::Kafka) && copies > used_zones.len();
        Limits { per_zone, per_host, required_zones: if spans_all { used_zones } else { Vec::new() } }
    }
}

/// Where the copies are at one moment.
struct State<'a> {
    rules: &'a Rules<'a>,
    holders: Vec<Vec<usize>>,
    sizes: Vec<u64>,
}

impl<'a> State<'a> {
    fn new(rules: &'a Rules<'a>) -> Self {
        let sizes = rules.nodes.iter().map(|node| node.fixed.as_ref().map_or(0, |it| it.size.bytes())).collect();
        Self { rules, holders: vec![Vec::new(); rules.homes.len()], sizes }
    }

    /// False if the copy is there already, or cannot be.
    fn add(&mut self, node: usize, item: usize) -> bool {
        let is_new = node < self.sizes.len() && self.holders.get(item).is_some_and(|nodes| !nodes.contains(&node));
        if is_new {
            self.holders[item].push(node);
            self.sizes[node] += self.rules.instance.colors[item].size.bytes();
        }
        is_new
    }

    fn new_copies(&self) -> usize {
        let new = |(nodes, homes): (&Vec<usize>, &Vec<usize>)| nodes.iter().filter(|it| !homes.contains(it)).count();
        self.holders.iter().zip(&self.rules.homes).map(new).sum()
    }

    /// Of the nodes that stay in use.
    fn peak(&self) -> f64 {
        let Rules { instance, nodes, .. } = self.rules;
        let fixed = |node: &&Disk| node.fixed.as_ref().map_or(0, |fixed| instance.balance.fixed_demand(fixed));
        let mut loads: Vec<u64> = nodes.iter().map(fixed).collect();
        for (color, holders) in instance.colors.iter().zip(&self.holders) {
            holders.iter().for_each(|&node| loads[node] += instance.balance.demand(color));
        }
        let (weights, in_use) = (instance.weights(), (0..nodes.len()).filter(|&node| nodes[node].is_open()));
        in_use.map(|node| loads[node] as f64 / weights[node] as f64).fold(0.0, f64::max)
    }

    /// The copies of `item` that share a zone or a host with `node`, given that of each node.
    fn beside(&self, node: usize, item: usize, domains: &[usize]) -> usize {
        self.holders[item].iter().filter(|&&other| domains[other] == domains[node]).count()
    }

    /// Whether this is a placement.
    fn check(&self) -> Verdict {
        let Rules { instance, zones, hosts, homes, .. } = self.rules;
        for (item, holders) in self.holders.iter().enumerate() {
            let Some(limits) = self.rules.kinds[item].map(|kind| &self.rules.limits[kind]) else {
                require(are_same(holders, &homes[item]), "an item that cannot move has moved")?;
                continue;
            };
            for &node in holders {
                self.check_node(node, item)?;
                require(self.beside(node, item, zones) <= limits.per_zone, "a zone has too many copies of an item")?;
                require(self.beside(node, item, hosts) <= limits.per_host, "a host has too many copies of an item")?;
            }
            require(holders.len() as u64 == instance.colors[item].copies, "an item has the wrong number of copies")?;
            let has_copy = |&zone: &usize| self.beside(zone, item, zones) > 0;
            require(limits.required_zones.iter().all(has_copy), "a rack has no copy of a partition")?;
        }
        require(instance.move_limit().is_none_or(|limit| self.new_copies() <= limit), "there are too many moves")
    }

    /// Whether `node` may hold its copy of `item`.
    fn check_node(&self, node: usize, item: usize) -> Verdict {
        let (rules, disk) = (self.rules, self.rules.nodes[node]);
        require(disk.is_open(), "a node that is drained or down gets a copy")?;
        require(!disk.closed || rules.homes[item].contains(&node), "a closed node gets a new copy")?;
        require(rules.tiers[node] == rules.tier_of(item), "a copy leaves its tier")?;
        // Copies that cannot move may overfill a node by themselves, and an empty one adds nothing to that.
        let is_empty = rules.instance.colors[item].size.bytes() == 0;
        let fits = !rules.instance.knows_storage(disk) || self.sizes[node] <= disk.storage.bytes();
        require(is_empty || fits, "a node is overfull")
    }

    /// At worst, all of a batch's copies arrive before any leaves.
    fn apply(&mut self, batch: &[Move]) -> Verdict {
        let rules = self.rules;
        let mut arrivals = vec![0; self.sizes.len()];
        let mut moving = BTreeSet::new();
        for &Move { color, from, to, .. } in batch {
            require(moving.insert(color), "an item moves twice in one batch")?;
            require(from.is_none_or(|from| self.holders[color].contains(&from)), "a move has no copy to start from")?;
            if let Some(to) = to {
                require(self.add(to, color), "a move puts two copies on one node")?;
                self.check_node(to, color)?;
                arrivals[to] += 1;
                require(arrivals[to] <= rules.instance.arrival_limit(), "too many copies reach a node at once")?;
            }
        }
        for &Move { color, from, to, .. } in batch {
            let limits = &rules.limits[rules.kinds[color].ok_or("an item that cannot move has moved")?];
            if let Some(from) = from {
                self.holders[color].retain(|&node| node != from);
                self.sizes[from] -= rules.instance.colors[color].size.bytes();
                let is_required = limits.required_zones.contains(&rules.zones[from]);
                require(!is_required || self.beside(from, color, &rules.zones) > 0, "a move empties a rack")?;
            }
            if let Some(to) = to {
                require(self.beside(to, color, &rules.zones) <= limits.per_zone, "a move crowds a zone")?;
                let stays_on_host = from.is_some_and(|from| rules.hosts[from] == rules.hosts[to]);
                let has_room = self.beside(to, color, &rules.hosts) <= limits.per_host;
                require(stays_on_host || has_room, "a move crowds a host")?;
            }
        }
        Ok(())
    }
}
