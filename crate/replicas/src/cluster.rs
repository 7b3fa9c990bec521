//! A cluster's rules, as problems to solve.
//!
//! No copy leaves its tier, so each tier is a problem of its own. An item that cannot move is in none of them: its
//! copies count as fixed load on their nodes.

use std::collections::BTreeMap;

use diskfit_core::limits;

use crate::{
    instance::{Disk, Instance, Replica, System},
    problem::{Item, Node, Problem},
};

/// Why an item stays where it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pin {
    /// The instance says so.
    Stated,
    /// It has a copy on a node that is down and not drained, or no copy on one that is running.
    Down,
    /// Its copies are in different tiers, so it is not known which one it belongs to.
    Tiers,
    /// Its tier is past the watermark as a whole. That must not hold up the moves in the other tiers.
    Full,
}

pub(crate) struct Cluster {
    /// There is at least one.
    pub tiers: Vec<Problem>,
    /// For each node, its tier's place in `tiers`.
    pub tier_of: Vec<usize>,
    /// For each item, why it cannot move, if it cannot.
    pub pins: Vec<Option<Pin>>,
    /// The copies of those items.
    pub pinned: Vec<Replica>,
    /// For each item, the first of its index or topic.
    pub groups: Vec<usize>,
    /// The copies that may move.
    pub copies: usize,
}

impl Cluster {
    /// `instance` is valid.
    pub(crate) fn new(instance: &Instance) -> Self {
        let (disks, has_layout) = (instance.nodes(), !instance.layout.is_empty());
        let tier_of = places(&firsts(&disks, &|disk| Some(if has_layout { disk.tier_key() } else { String::new() })));
        let homes = instance.homes();
        let is_full = full_tiers(instance, &homes, &tier_of);
        let pin = |color: usize| {
            let is_in_full_tier = homes[color].iter().any(|&node| is_full[tier_of[node]]);
            pin(instance.colors[color].pinned, &homes[color], &disks, &tier_of).or(is_in_full_tier.then_some(Pin::Full))
        };
        let pins: Vec<Option<Pin>> = (0..homes.len()).map(pin).collect();
        let mut pinned = Vec::new();
        for color in (0..homes.len()).filter(|&color| pins[color].is_some()) {
            pinned.extend(homes[color].iter().map(|&node| Replica::new(node, color)));
        }

        let nodes = nodes(instance, &pinned);
        let tier = |tier: usize| {
            let own = |(node, &of): (&Node, &usize)| match of == tier && node.is_open {
                true => Node { ..*node },
                false => Node { storage: 0, fixed: 0, is_open: false, ..*node },
            };
            Problem::new(nodes.iter().zip(&tier_of).map(own).collect(), has_layout)
        };
        let tiers: Vec<Problem> = (0..=tier_of.iter().copied().max().unwrap_or(0)).map(tier).collect();
        // Awareness counts every zone in the cluster, even one that is drained or has no node of this tier.
        let mut is_counted = vec![false; nodes.len()];
        for (node, disk) in nodes.iter().zip(&disks) {
            is_counted[node.zone] |= node.is_open || !disk.zone_key().is_empty();
        }
        let all_zones = is_counted.iter().filter(|&&is_counted| is_counted).count();
        let mut rules: Vec<Rules> = tiers.iter().map(|tier| Rules::new(tier, instance.system, all_zones)).collect();

        let groups = groups(instance);
        let mut items: Vec<Vec<Item>> = tiers.iter().map(|_| Vec::new()).collect();
        for (index, (color, homes)) in instance.colors.iter().zip(homes).enumerate() {
            if pins[index].is_some() {
                continue;
            }
            let (tier, copies) = (homes.first().map_or(0, |&node| tier_of[node]), color.copies as usize);
            let (per_zone, per_host) = rules[tier].most_together(copies);
            items[tier].push(Item {
                color: index,
                group: groups[index],
                demand: instance.balance.demand(color),
                size: color.size.bytes(),
                copies,
                per_zone,
                per_host,
                is_in_every_zone: instance.system == Some(System::Kafka) && copies > tiers[tier].zones.len(),
                homes,
            });
        }
        let tiers: Vec<Problem> = tiers.into_iter().zip(items).map(|(tier, items)| tier.with_items(items)).collect();
        Self { copies: tiers.iter().map(|tier| tier.copies).sum(), tiers, tier_of, pins, pinned, groups }
    }

    /// The first node of the zone of `node`.
    pub(crate) fn zone_of(&self, node: usize) -> usize {
        self.tiers[0].nodes[node].zone
    }
}

/// For each node, the first that has the same key. A node without a key stands alone.
fn firsts(disks: &[&Disk], key: &dyn Fn(&Disk) -> Option<String>) -> Vec<usize> {
    let keys: Vec<Option<String>> = disks.iter().map(|disk| key(disk)).collect();
    let first = |node: usize| keys.iter().position(|other| other.is_some() && *other == keys[node]).unwrap_or(node);
    (0..keys.len()).map(first).collect()
}

/// The same classes as `firsts`, numbered from 0 without gaps.
fn places(firsts: &[usize]) -> Vec<usize> {
    firsts.iter().map(|&first| (0..first).filter(|&node| firsts[node] == node).count()).collect()
}

fn pin(is_stated: bool, homes: &[usize], disks: &[&Disk], tier_of: &[usize]) -> Option<Pin> {
    let first = *homes.first()?;
    if homes.iter().any(|&node| disks[node].down && !disks[node].drain) || homes.iter().all(|&node| disks[node].down) {
        Some(Pin::Down)
    } else if is_stated {
        Some(Pin::Stated)
    } else {
        homes.iter().any(|&node| tier_of[node] != tier_of[first]).then_some(Pin::Tiers)
    }
}

/// For each tier, whether it is left alone because it holds more than its storage. In OpenSearch that is only a watermark,
/// which a running cluster may well be past. No tier is left alone if that would leave nothing to plan.
fn full_tiers(instance: &Instance, homes: &[Vec<usize>], tier_of: &[usize]) -> Vec<bool> {
    let (mut room, mut held) = (vec![0u64; tier_of.len()], vec![0u64; tier_of.len()]);
    for (disk, &tier) in instance.nodes().into_iter().zip(tier_of) {
        let fixed = disk.fixed.as_ref().map_or(0, |fixed| fixed.size.bytes());
        // A drain that does not fit is refused with its reason, so such a tier is never left alone.
        let is_limited = instance.system == Some(System::OpenSearch) && instance.knows_storage(disk) && !disk.drain;
        let own = if is_limited { disk.storage.bytes().saturating_sub(fixed) } else { u64::MAX };
        room[tier] = room[tier].saturating_add(own);
    }
    for (color, homes) in instance.colors.iter().zip(homes) {
        homes.iter().for_each(|&node| held[tier_of[node]] = held[tier_of[node]].saturating_add(color.size.bytes()));
    }
    let has_other = held.iter().zip(&room).any(|(&held, &room)| 0 < held && held <= room);
    held.iter().zip(&room).map(|(held, room)| has_other && held > room).collect()
}

fn nodes(instance: &Instance, pinned: &[Replica]) -> Vec<Node> {
    let (disks, weights) = (instance.nodes(), instance.weights());
    let zones = firsts(&disks, &|disk| Some(disk.zone_key()));
    // A key has no spaces, so the two parts cannot run together.
    let host =
        |disk: &Disk| Some(disk.host_key()).filter(|key| !key.is_empty()).map(|key| key + " " + &disk.zone_key());
    let hosts = firsts(&disks, &host);
    let mut nodes = Vec::new();
    for (index, disk) in disks.into_iter().enumerate() {
        let fixed = disk.fixed.clone().unwrap_or_default();
        let storage = if instance.knows_storage(disk) { disk.storage.bytes() } else { limits::TOTAL };
        nodes.push(Node {
            storage: storage.saturating_sub(fixed.size.bytes()),
            weight: weights[index],
            fixed: instance.balance.fixed_demand(&fixed),
            zone: zones[index],
            host: hosts[index],
            is_open: disk.is_open(),
            is_closed: disk.closed,
        });
    }
    for copy in pinned {
        let (node, color) = (&mut nodes[copy.disk], &instance.colors[copy.color]);
        node.storage = node.storage.saturating_sub(color.size.bytes());
        node.fixed += instance.balance.demand(color);
    }
    nodes
}

fn groups(instance: &Instance) -> Vec<usize> {
    let mut firsts = BTreeMap::new();
    let colors = instance.colors.iter().enumerate();
    colors.map(|(index, color)| color.group().map_or(index, |group| *firsts.entry(group).or_insert(index))).collect()
}

/// How many copies of an item may share a zone or a host, in one tier.
struct Rules {
    /// The zones that the copies are divided by.
    zone_count: usize,
    /// For each zone, how many open nodes each of its hosts has.
    hosts: Vec<Vec<usize>>,
    /// The limit on a host for each number of copies, or 0 until it is needed.
    per_host: Vec<usize>,
}

impl Rules {
    fn new(tier: &Problem, system: Option<System>, all_zones: usize) -> Self {
        let mut on_host = vec![0; tier.nodes.len()];
        tier.open.iter().for_each(|&node| on_host[tier.nodes[node].host] += 1);
        let mut hosts = vec![Vec::new(); tier.zones.len()];
        for &node in &tier.open {
            let count = std::mem::take(&mut on_host[tier.nodes[node].host]);
            hosts[tier.zone_places[node]].extend((count > 0).then_some(count));
        }
        let zone_count = if system == Some(System::OpenSearch) { all_zones } else { tier.zones.len() };
        Self { zone_count: zone_count.max(1), hosts, per_host: vec![0; tier.open.len() + 1] }
    }

    /// The most copies in a zone, and on a host. A host takes the fewest with which all the copies find a node.
    fn most_together(&mut self, copies: usize) -> (usize, usize) {
        let per_zone = copies.div_ceil(self.zone_count);
        let Some(per_host) = self.per_host.get_mut(copies) else { return (per_zone, per_zone) };
        if *per_host == 0 {
            let in_zone = |hosts: &Vec<usize>, most: usize| hosts.iter().map(|&nodes| nodes.min(most)).sum::<usize>();
            let places = |most: usize| self.hosts.iter().map(|hosts| in_zone(hosts, most).min(per_zone)).sum::<usize>();
            let is_shared = self.hosts.iter().flatten().any(|&nodes| nodes > 1);
            *per_host = (1..per_zone).find(|&most| is_shared && places(most) >= copies).unwrap_or(per_zone);
        }
        (per_zone, *per_host)
    }
}
