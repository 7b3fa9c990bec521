//! What would make an instance fit. A remedy is offered only once a placement has been found with it.

use diskfit_core::{
    limits,
    words::counted,
    work::{Work, cost},
};

use crate::{
    instance::{Disk, Instance, System},
    problem::Problem,
    search::{Search, default_work},
    solution::Remedy,
    validate::validate,
};

/// One trial may take the default work divided by this.
const TRIAL_SHARE: u64 = 50;

pub(crate) fn remedies(instance: &Instance, problem: &Problem) -> Vec<Remedy> {
    let whole = default_work(problem);
    let trials = &mut Trials { instance: instance.clone(), allowance: whole / TRIAL_SHARE, work: Work::new(2 * whole) };
    if let Some(limit) = instance.max_moves.filter(|_| problem.has_layout) {
        let allow =
            &|moves| Remedy { label: format!("Allow {}", counted(moves, "move")), disks: None, max_moves: Some(moves) };
        if let Some(remedy) = trials.least(limit + 1, problem.copies as u64, allow) {
            return vec![remedy];
        }
    }
    let spare_nodes = limits::NODES - problem.nodes.len() as u64;
    let nodes = trials.least(1, spare_nodes.min(problem.copies as u64), &|count| more_nodes(instance, count));
    // Steps of about a thousandth of the whole keep the trials few.
    let step = (problem.size / problem.open.len().max(1) as u64 / 1_000).max(1);
    let storage = trials.least(1, problem.size.div_ceil(step), &|steps| more_storage(instance, steps * step));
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
            let problem = Problem::new(instance);
            self.work.spend(problem.items.len(), cost::ALLOCATION);
            let mut search = Search::new(&problem, instance.move_limit(), &mut self.work);
            self.work.within(self.allowance, |work| search.find_any(work));
            search.best.is_some()
        };
        instance.disks = saved.0.unwrap_or_else(|| std::mem::take(&mut instance.disks));
        instance.max_moves = saved.1;
        fits
    }
}

/// Adds nodes like the largest, each to the zone that has the least storage.
fn more_nodes(instance: &Instance, count: u64) -> Remedy {
    let nodes = instance.nodes();
    let largest =
        (0..nodes.len()).rev().max_by_key(|&node| (!nodes[node].drain, nodes[node].storage.bytes())).unwrap_or(0);
    let mut zones: Vec<(u64, Disk)> = Vec::new();
    for node in nodes.iter().filter(|node| !node.drain || nodes[largest].drain) {
        match zones.iter_mut().find(|(_, row)| row.zone_name() == node.zone_name()) {
            Some((storage, _)) => *storage += node.storage.bytes(),
            None => {
                let row =
                    Disk { name: None, count: 0, zone: node.zone.clone(), drain: false, ..nodes[largest].clone() };
                zones.push((node.storage.bytes(), row));
            }
        }
    }
    for _ in 0..count {
        if let Some((storage, row)) = zones.iter_mut().min_by_key(|(storage, _)| *storage) {
            (*storage, row.count) = (*storage + row.storage.bytes(), row.count + 1);
        }
    }
    let added: Vec<Disk> = zones.into_iter().map(|(_, row)| row).filter(|row| row.count > 0).collect();
    let place = match &added[..] {
        [Disk { zone: Some(zone), .. }] => format!(" to zone {}", diskfit_core::words::quoted(zone)),
        _ => String::new(),
    };
    let noun = if instance.system == Some(System::Kafka) { "broker" } else { "node" };
    let label = format!("Add {} like {}{place}", counted(count, noun), instance.node_label(largest));
    Remedy { label, disks: Some([&instance.disks[..], &added].concat()), max_moves: None }
}

fn more_storage(instance: &Instance, extra: u64) -> Remedy {
    let grown = |row: &Disk| match row.drain {
        true => row.clone(),
        false => Disk { storage: (row.storage.bytes() + extra).into(), ..row.clone() },
    };
    let label = format!("Add {} of storage to each node", instance.amount(extra));
    Remedy { label, disks: Some(instance.disks.iter().map(grown).collect()), max_moves: None }
}
