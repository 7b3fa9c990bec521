//! What the search has found, checked, and with the way to it. The result and its sentences are made from this.

use diskfit_core::{Error, Result, work::Work};

use crate::{
    bounds::Obstacle,
    commands::{self, Commands},
    instance::{Disk, Instance, Replica},
    order::{Order, order},
    problem::Problem,
    remedies::remedies,
    search::{Search, default_work, placement::Placement},
    solution::{DiskUse, Ending, Holding, Move, Proof, Remedy},
    verify::{self, Proposal},
};

#[derive(Default)]
pub(crate) struct Assessment {
    pub ending: Ending,
    pub mean: f64,
    pub layout_peak: Option<f64>,
    pub disks: Vec<DiskUse>,
    /// Whether a placement was found. The fields from here to `commands` describe it.
    pub possible: bool,
    pub peak: f64,
    pub peak_bound: f64,
    pub optimal: bool,
    pub proof: Proof,
    pub assignments: Vec<Replica>,
    pub new_copies: usize,
    pub moved_bytes: u64,
    pub moves: Vec<Move>,
    /// The copies that must move twice.
    pub detours: usize,
    /// The moves that could not be put in a safe order.
    pub blocked: usize,
    pub commands: Commands,
    /// Why no placement exists, if that is proved.
    pub obstacle: Option<Obstacle>,
    pub remedies: Vec<Remedy>,
}

impl Assessment {
    pub(crate) fn new(instance: &Instance, problem: &Problem, search: &Search<'_>, ending: Ending) -> Result<Self> {
        let homes: Vec<Vec<usize>> = problem.items.iter().map(|item| item.homes.clone()).collect();
        let (today, mean) = (Placement::new(problem, &homes), problem.mean());
        let holding = |placement: &Placement<'_>, node: usize| {
            let (load, bytes, copies) =
                (placement.loads[node], placement.sizes[node], placement.held[node].len() as u64);
            let of_fair_share = if mean > 0.0 { load as f64 / problem.nodes[node].weight as f64 / mean } else { 0.0 };
            Holding { load, bytes, copies, of_fair_share }
        };
        let disk_use = |(node, disk): (usize, &Disk)| DiskUse {
            storage_bytes: disk.storage.bytes(),
            before: holding(&today, node),
            after: search.best.as_ref().map(|best| holding(best, node)).unwrap_or_default(),
        };
        let disks = instance.nodes().into_iter().enumerate().map(disk_use).collect();
        let layout_peak = problem.has_layout.then(|| problem.peak(&today.loads).value());
        let (Some(best), Some(peak)) = (&search.best, search.peak()) else {
            let remedies = if problem.nodes.is_empty() { Vec::new() } else { remedies(instance, problem) };
            return Ok(Self {
                ending,
                mean,
                layout_peak,
                disks,
                obstacle: search.obstacle,
                remedies,
                ..Self::default()
            });
        };

        let assignments = best.assignments();
        let is_final = ending != Ending::Searching;
        let work = &mut Work::new(default_work(problem) * instance.effort);
        let Order { moves, detours, blocked } =
            if is_final { order(problem, &assignments, work) } else { Order::default() };
        let proposal = Proposal {
            assignments: &assignments,
            new_copies: best.moves,
            peak: peak.value(),
            peak_bound: search.bound.value(),
            moves: &moves,
        };
        verify::check(instance, &proposal, is_final && problem.has_layout && blocked == 0)
            .map_err(Error::failed_check)?;
        Ok(Self {
            ending,
            mean,
            layout_peak,
            disks,
            possible: true,
            peak: peak.value(),
            peak_bound: search.bound.value(),
            optimal: peak == search.bound,
            proof: search.proof,
            new_copies: best.moves,
            moved_bytes: best.moved_size(),
            commands: if is_final { commands::write(instance, problem, &moves, work) } else { Commands::default() },
            assignments,
            moves,
            detours,
            blocked,
            ..Self::default()
        })
    }
}
