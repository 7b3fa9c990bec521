//! What counting alone rules out: placements that cannot exist, and peaks that cannot be reached.

use diskfit_core::share::Share;

use crate::{
    problem::{Item, Problem},
    solution::Proof,
};

/// Why there is no placement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// An item has more copies than there are nodes.
    Nodes { item: usize },
    /// The zones have too few nodes to share an item's copies evenly.
    Zones { item: usize },
    /// Too few nodes take new copies for an item to keep the rules on zones and hosts.
    Closed { item: usize },
    /// Too few nodes are large enough for an item.
    LargeItem { item: usize },
    /// The copies take more storage than there is.
    Storage,
    /// The zone of this node must hold `needed`, and has less storage.
    ZoneStorage { node: usize, needed: u64 },
    /// Drained or overfull nodes and missing copies need more moves than are allowed.
    Moves,
    /// Every placement was tried.
    Search,
}

/// The first reason that counting gives for there being no placement with at most `limit` moves.
pub(crate) fn obstacle(problem: &Problem, limit: Option<usize>) -> Option<Obstacle> {
    let storage = |nodes: &[usize]| nodes.iter().map(|&node| problem.nodes[node].storage).sum::<u64>();
    let smallest = problem.open.iter().map(|&node| problem.nodes[node].storage).min().unwrap_or(0);
    let zones = Zones::new(problem);
    for (index, item) in problem.items.iter().enumerate() {
        let large_enough = |zone: &Vec<usize>| {
            zone.iter().filter(|&&node| problem.nodes[node].storage >= item.size).take(item.per_zone).count()
        };
        if item.copies > problem.open.len() {
            return Some(Obstacle::Nodes { item: index });
        } else if item.copies > zones.places[item.per_zone] {
            return Some(Obstacle::Zones { item: index });
        } else if item.size > smallest && item.copies > problem.zones.iter().map(large_enough).sum() {
            return Some(Obstacle::LargeItem { item: index });
        }
    }
    if problem.size > storage(&problem.open) {
        return Some(Obstacle::Storage);
    }
    for (zone, (needed, _)) in problem.zones.iter().zip(zones.ranges(|item| item.size)) {
        if needed > storage(zone) {
            return Some(Obstacle::ZoneStorage { node: zone[0], needed });
        }
    }
    let unlimited = problem.caps(|_| u64::MAX);
    (!Departures::new(problem).allow(&unlimited, limit)).then_some(Obstacle::Moves)
}

/// A peak that no placement is below, and the argument for it. There is no [`obstacle`].
pub(crate) fn peak(problem: &Problem, limit: Option<usize>) -> (Share, Proof) {
    let ranges = Zones::new(problem).ranges(|item| item.demand);
    let departures = limit.map(|_| Departures::new(problem));
    // Every load is a multiple of the demands' common divisor, and a node holds each item at most once.
    let unit = problem.items.iter().fold(0, |unit, item| gcd(unit, item.demand)).max(1);
    let one_of_each: u64 = problem.items.iter().map(|item| item.demand).sum();
    let objection = |share: Share| {
        let mut caps = problem.caps(|weight| share.of(weight));
        caps.iter_mut().for_each(|cap| *cap = (*cap).min(one_of_each) / unit * unit);
        let room = |nodes: &[usize]| nodes.iter().map(|&node| caps[node]).sum::<u64>();
        let zones = || problem.zones.iter().map(|zone| room(zone)).zip(&ranges);
        if room(&problem.open) < problem.demand {
            Some(Proof::Mean)
        } else if zones().any(|(room, &(least, _))| room < least)
            || zones().map(|(room, &(_, most))| room.min(most)).sum::<u64>() < problem.demand
        {
            Some(Proof::Zones)
        } else if !largest_fit(problem, &caps) {
            Some(Proof::Largest)
        } else {
            departures.as_ref().filter(|departures| !departures.allow(&caps, limit)).map(|_| Proof::Moves)
        }
    };
    let weights: Vec<u64> = problem.open.iter().map(|&node| problem.nodes[node].weight).collect();
    let mut proof = Proof::Mean;
    // The search rules out ever higher peaks, so the last objection is the one that proves the bound.
    let most = problem.demand + problem.nodes.iter().map(|node| node.fixed).max().unwrap_or(0);
    let bound = Share::least(&weights, most, &mut |share| objection(share).map(|it| proof = it).is_none());
    let floor = problem.peak(&vec![0; problem.nodes.len()]);
    if floor > Share::ZERO && floor >= bound { (floor, Proof::Fixed) } else { (bound, proof) }
}

/// A node takes only ⌊cap / d⌋ copies whose demand is d or more, and only one of each item.
fn largest_fit(problem: &Problem, caps: &[u64]) -> bool {
    /// Past a few copies a node, this says no more than the mean does.
    const COPIES_PER_NODE: usize = 4;
    /// Each item costs a pass over the nodes, so past this many only some are tried.
    const ALWAYS_TRIED: usize = 32;
    let mut copies = 0;
    for (count, &item) in (1..).zip(&problem.largest_first) {
        let Item { demand, .. } = problem.items[item];
        if demand == 0 || copies > COPIES_PER_NODE * caps.len() {
            break;
        }
        let starts_a_round =
            (copies + problem.items[item].copies - 1) / caps.len() > copies.saturating_sub(1) / caps.len();
        copies += problem.items[item].copies;
        let places = || caps.iter().map(|cap| (cap / demand).min(count as u64)).sum::<u64>();
        if (count <= ALWAYS_TRIED || starts_a_round) && places() < copies as u64 {
            return false;
        }
    }
    true
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

struct Zones<'a> {
    problem: &'a Problem,
    /// `places[k]` is how many copies of one item the nodes hold if a zone takes at most `k`.
    places: Vec<usize>,
}

impl<'a> Zones<'a> {
    fn new(problem: &'a Problem) -> Self {
        let places = |most: usize| problem.zones.iter().map(|zone| zone.len().min(most)).sum();
        Self { problem, places: (0..=problem.open.len()).map(places).collect() }
    }

    /// For each zone, the least and the most of `amount` that its copies can add up to.
    fn ranges(&self, amount: fn(&Item) -> u64) -> Vec<(u64, u64)> {
        // Items with as many copies are bound alike, so they are added up first.
        let mut by_copies = vec![(0, 0); self.places.len()];
        for item in &self.problem.items {
            by_copies[item.copies] = (item.per_zone, by_copies[item.copies].1 + amount(item));
        }
        let range = |zone: &Vec<usize>| {
            by_copies.iter().enumerate().fold((0, 0), |(least, most), (copies, &(per_zone, total))| {
                let here = zone.len().min(per_zone);
                let forced = copies.saturating_sub(self.places[per_zone] - here);
                (least + total * forced as u64, most + total * here as u64)
            })
        };
        self.problem.zones.iter().map(range).collect()
    }
}

/// How many of today's copies must leave each node, even if the largest go first.
pub(crate) struct Departures<'a> {
    problem: &'a Problem,
    /// For each node, the running sums of its demands and of its sizes, smallest first.
    sums: Vec<[Vec<u64>; 2]>,
}

impl<'a> Departures<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let mut sums = vec![[Vec::new(), Vec::new()]; problem.nodes.len()];
        for item in &problem.items {
            for &node in &item.homes {
                sums[node][0].push(item.demand);
                sums[node][1].push(item.size);
            }
        }
        for amounts in sums.iter_mut().flatten() {
            amounts.sort_unstable();
            (1..amounts.len()).for_each(|i| amounts[i] += amounts[i - 1]);
        }
        Self { problem, sums }
    }

    /// The fewest copies whose leaving brings `node` within `cap` and its storage.
    pub(crate) fn fewest(&self, node: usize, cap: u64) -> usize {
        let ([demands, sizes], limits) = (&self.sums[node], &self.problem.nodes[node]);
        let staying =
            demands.partition_point(|&sum| sum <= cap).min(sizes.partition_point(|&sum| sum <= limits.storage));
        demands.len() - if limits.is_open { staying } else { 0 }
    }

    fn allow(&self, caps: &[u64], limit: Option<usize>) -> bool {
        let needed = || (0..caps.len()).map(|node| self.fewest(node, caps[node])).sum::<usize>();
        limit.is_none_or(|limit| self.problem.departures(limit).is_some_and(|allowed| needed() <= allowed))
    }
}
