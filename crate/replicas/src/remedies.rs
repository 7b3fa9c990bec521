//! What would make an instance fit. A remedy is offered only once a placement has been found with it.

use diskfit_core::{
    limits,
    words::counted,
    work::{Work, cost},
};

use crate::{
    cluster::Cluster,
    commands::broker_id,
    instance::{Disk, Instance, System},
    plan::search_tiers,
    search::default_work,
    solution::Remedy,
    validate::validate,
};

/// One trial may take the default work divided by this.
const TRIAL_SHARE: u64 = 50;

/// `tier` is one that has no placement.
pub(crate) fn remedies(instance: &Instance, cluster: &Cluster, tier: usize) -> Vec<Remedy> {
    let (whole, problem) = (default_work(cluster.copies), &cluster.tiers[tier]);
    let trials = &mut Trials { instance: instance.clone(), allowance: whole / TRIAL_SHARE, work: Work::new(2 * whole) };
    if let Some(limit) = instance.max_moves.filter(|_| problem.has_layout) {
        let allow =
            &|moves| Remedy { label: format!("Allow {}", counted(moves, "move")), disks: None, max_moves: Some(moves) };
        if let Some(remedy) = trials.least(limit + 1, cluster.copies as u64, allow) {
            return vec![remedy];
        }
    }
    let spare_nodes = limits::NODES - problem.nodes.len() as u64;
    let members: Vec<usize> = (0..problem.nodes.len()).filter(|&node| cluster.tier_of[node] == tier).collect();
    let nodes = trials.least(1, spare_nodes.min(problem.copies as u64), &|count| more_nodes(instance, &members, count));
    // Steps of about a thousandth of the whole keep the trials few.
    let fixed = instance.disks.iter().filter_map(|disk| Some(disk.fixed.as_ref()?.size.bytes())).max().unwrap_or(0);
    let size = cluster.tiers.iter().map(|tier| tier.size).sum::<u64>() + fixed;
    let step = (size / problem.open.len().max(1) as u64 / 1_000).max(1);
    let storage = trials.least(1, size.div_ceil(step), &|steps| more_storage(instance, steps * step));
    nodes.into_iter().chain(storage).collect()
}

struct Trials {
    /// Each trial overwrites its nodes and its limit on moves.
    instance: Instance,
    allowance: u64,
    work: Work,
}

impl Trials {
    /// The remedy for the least amount from `low` to `most` that is found to work.
    fn least(&mut self, mut low: u64, most: u64, remedy: &dyn Fn(u64) -> Remedy) -> Option<Remedy> {
        let (mut high, mut step) = (low, 1);
        // Little is usually enough, so the amount is doubled before it is bisected.
        while !self.fits(remedy(high.min(most))) {
            if high >= most || self.work.is_out() {
                return None;
            }
            (low, high, step) = (high + 1, high + step, 2 * step);
        }
        high = high.min(most);
        while low < high && !self.work.is_out() {
            let middle = low.midpoint(high);
            if self.fits(remedy(middle)) { high = middle } else { low = middle + 1 }
        }
        Some(remedy(high))
    }

    fn fits(&mut self, Remedy { disks, max_moves, .. }: Remedy) -> bool {
        let instance = &mut self.instance;
        let saved = (disks.map(|disks| std::mem::replace(&mut instance.disks, disks)), instance.max_moves);
        instance.max_moves = max_moves.or(saved.1);
        let fits = validate(instance).is_ok() && {
            let cluster = Cluster::new(instance);
            self.work.spend(instance.colors.len(), cost::ALLOCATION);
            // Each search starts with a greedy placement, which is outside its allowance.
            let candidates = if instance.layout.is_empty() { cluster.tier_of.len() } else { 1 };
            self.work.spend(cluster.copies, cost::FLOP * candidates as u64);
            let searches = self.work.within(self.allowance, |work| {
                search_tiers(&cluster, instance.move_limit(), work, &mut |_, search, work| search.find_any(work))
            });
            searches.iter().all(|search| search.best.is_some())
        };
        instance.disks = saved.0.unwrap_or_else(|| std::mem::take(&mut instance.disks));
        instance.max_moves = saved.1;
        fits
    }
}

/// Adds nodes like the largest of `members`, each to the zone that has the least storage among them.
fn more_nodes(instance: &Instance, members: &[usize], count: u64) -> Remedy {
    let nodes = instance.nodes();
    let largest = members.iter().rev().max_by_key(|&&node| (nodes[node].is_open(), nodes[node].storage.bytes()));
    let largest = largest.copied().unwrap_or(0);
    let Disk { storage, load, tier, .. } = nodes[largest].clone();
    let model = Disk { storage, tier, count: 0, ..Disk::new(0, load) };
    // Awareness still wants copies in a zone that is being drained.
    let takes_all_zones = !nodes[largest].is_open() || instance.system == Some(System::OpenSearch);
    let mut zones: Vec<(u64, Disk)> = Vec::new();
    for node in members.iter().map(|&node| nodes[node]).filter(|node| node.is_open() || takes_all_zones) {
        let (key, storage) = (node.zone_key(), if node.is_open() { node.storage.bytes() } else { 0 });
        match zones.iter_mut().find(|(_, row)| row.zone_key() == key) {
            Some((sum, _)) => *sum += storage,
            None => zones.push((storage, Disk { zone: node.zone.clone(), ..model.clone() })),
        }
    }
    for _ in 0..count {
        if let Some((storage, row)) = zones.iter_mut().min_by_key(|(storage, _)| *storage) {
            (*storage, row.count) = (*storage + row.storage.bytes(), row.count + 1);
        }
    }
    let mut added: Vec<Disk> = zones.into_iter().map(|(_, row)| row).filter(|row| row.count > 0).collect();
    let place = match &added[..] {
        [Disk { zone: Some(zone), .. }] => format!(" to zone {}", diskfit_core::words::quoted(zone)),
        _ => String::new(),
    };
    if instance.system == Some(System::Kafka) {
        added = as_brokers(instance, &added);
    }
    let (noun, _) = instance.nouns();
    let label = format!("Add {} like {}{place}", counted(count, noun), instance.node_label(largest));
    Remedy { label, disks: Some([&instance.disks[..], &added].concat()), max_moves: None }
}

/// One row for each node, with the ids after the highest in use. A file cannot name a broker that has no id.
fn as_brokers(instance: &Instance, rows: &[Disk]) -> Vec<Disk> {
    let highest = instance.node_names().iter().flatten().filter_map(|name| broker_id(name)).max().unwrap_or(0);
    let nodes = rows.iter().flat_map(|row| std::iter::repeat_n(row, row.count as usize));
    let broker = |(row, id): (&Disk, u64)| Disk { name: Some(format!("Broker {id}")), count: 1, ..row.clone() };
    nodes.zip(u64::from(highest) + 1..).map(broker).collect()
}

fn more_storage(instance: &Instance, extra: u64) -> Remedy {
    let grown = |row: &Disk| match !row.is_open() || !instance.knows_storage(row) {
        true => row.clone(),
        false => Disk { storage: (row.storage.bytes() + extra).into(), ..row.clone() },
    };
    let label = format!("Add {} of storage to each node", instance.amount(extra));
    Remedy { label, disks: Some(instance.disks.iter().map(grown).collect()), max_moves: None }
}
