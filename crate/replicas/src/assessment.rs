//! What the search has found, checked, and with the way to it. The result and its sentences are made from this.

use diskfit_core::{Error, Result, share::Share, sort, work::Work};

use crate::{
    bounds::Obstacle,
    cluster::Cluster,
    commands::{self, Commands},
    instance::{Instance, Replica, System},
    problem::Problem,
    remedies::remedies,
    route::{End, Route, route},
    search::{Search, default_work, placement::Placement},
    solution::{DiskUse, Ending, Holding, Move, Proof, Remedy},
    verify::{self, Proposal},
};

/// How far the moves get.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    /// To the best placement that was found.
    #[default]
    Whole,
    /// To a state that keeps the rules, but has a higher peak.
    Short,
    /// To no state that keeps the rules, so there are none.
    Stuck,
}

/// How far the peak is above the mean, as a share of the mean, in the tier where that is most.
#[derive(Clone, Copy, Default)]
pub(crate) struct Excess {
    pub today: f64,
    /// Where the moves end.
    pub reached: f64,
    /// In the best placement that was found.
    pub lowest: f64,
}

#[derive(Default)]
pub(crate) struct Assessment {
    pub ending: Ending,
    pub mean: f64,
    pub layout_peak: Option<f64>,
    pub disks: Vec<DiskUse>,
    pub gather: Option<&'static str>,
    /// Whether a placement was found. The fields from here to `commands` describe it.
    pub possible: bool,
    pub peak: f64,
    pub peak_bound: f64,
    pub optimal: bool,
    pub proof: Proof,
    /// How far a tier's peak is above its bound at most, as a share of the bound.
    pub gap: f64,
    pub excess: Excess,
    pub assignments: Vec<Replica>,
    pub new_copies: usize,
    pub moved_bytes: u64,
    pub moves: Vec<Move>,
    pub reach: Reach,
    /// The copies that are new where the moves end, and the sum of their sizes.
    pub moved: (usize, u64),
    pub commands: Commands,
    /// The tier that has no placement, and why none exists, if that is proved.
    pub obstacle: Option<(usize, Obstacle)>,
    pub remedies: Vec<Remedy>,
}

/// How far `value` is above `base`, as a share of `base`.
pub(crate) fn above(value: f64, base: f64) -> f64 {
    if base > 0.0 { (value / base - 1.0).max(0.0) } else { 0.0 }
}

impl Assessment {
    /// There is one search for each tier.
    pub(crate) fn new(instance: &Instance, cluster: &Cluster, searches: &[Search<'_>], ending: Ending) -> Result<Self> {
        let mut found = Self { ending, gather: gather(instance), ..Self::default() };
        let mut today = cluster.pinned.clone();
        for tier in &cluster.tiers {
            let layout = Placement::new(tier, &tier.homes());
            today.extend(layout.copies.iter().map(|copy| Replica::new(copy.node, tier.items[copy.item].color)));
            let peak = layout.peak().value();
            found.mean = found.mean.max(tier.mean());
            found.layout_peak = tier.has_layout.then(|| peak.max(found.layout_peak.unwrap_or(0.0)));
            found.excess.today = found.excess.today.max(above(peak, tier.mean()));
        }
        let targets: Option<Vec<&Placement<'_>>> = searches.iter().map(|search| search.best.as_ref()).collect();
        if let Some(targets) = targets {
            found.place(instance, cluster, searches, &targets)?;
        } else {
            found.obstacle = (0..).zip(searches).find_map(|(tier, search)| Some((tier, search.obstacle?)));
            let tier = searches.iter().position(|search| search.best.is_none()).unwrap_or(0);
            found.remedies = if cluster.tier_of.is_empty() { Vec::new() } else { remedies(instance, cluster, tier) };
        }

        let before = holdings(instance, cluster, &today);
        let after = if found.possible { holdings(instance, cluster, &found.assignments) } else { Vec::new() };
        for (node, disk) in instance.nodes().into_iter().enumerate() {
            let (before, after) = (before[node], after.get(node).copied().unwrap_or_default());
            found.disks.push(DiskUse {
                storage_bytes: disk.storage.bytes(),
                zone: cluster.zone_of(node),
                before,
                after,
            });
        }
        Ok(found)
    }

    /// Fills in the placement and the moves to it, given the best placement of each tier.
    fn place<'a>(
        &mut self,
        instance: &Instance,
        cluster: &Cluster,
        searches: &[Search<'a>],
        targets: &[&Placement<'a>],
    ) -> Result<()> {
        let is_final = self.ending != Ending::Searching;
        let allowance = default_work(cluster.copies) * instance.effort / searches.len() as u64;
        let (mut peak, mut bound, mut assignments) = (Share::ZERO, Share::ZERO, Vec::new());
        for (search, &target) in searches.iter().zip(targets) {
            let Route { moves, end } = match is_final {
                true => route(search, target, instance.arrival_limit(), &mut Work::new(allowance)),
                false => Route { moves: Vec::new(), end: End::Target },
            };
            let (reached, reach) = match &end {
                End::Target => (target, Reach::Whole),
                End::Short(reached) if reached.peak() <= target.peak() => (reached, Reach::Whole),
                End::Short(reached) => (reached, Reach::Short),
                End::Stuck => (target, Reach::Stuck),
            };
            // For a real cluster the answer is what its moves reach. Otherwise it is the best placement in any case.
            let answer = if instance.system.is_some() || reach == Reach::Whole { reached } else { target };
            let mean = search.problem.mean();
            self.excess.reached = self.excess.reached.max(above(reached.peak().value(), mean));
            self.excess.lowest = self.excess.lowest.max(above(target.peak().value(), mean));
            self.gap = self.gap.max(above(reached.peak().value(), search.bound.value()));
            self.reach = self.reach.max(reach);
            self.moved = (self.moved.0 + reached.moves, self.moved.1 + reached.moved_size());
            self.new_copies += answer.moves;
            self.moved_bytes += answer.moved_size();
            self.moves.extend(moves);
            assignments.extend(answer.assignments());
            peak = peak.max(answer.peak());
            if search.bound >= bound {
                (bound, self.proof) = (search.bound, search.proof);
            }
        }
        if self.reach == Reach::Stuck {
            self.moves.clear();
        }
        sort::by_key(&mut self.moves, |step| step.batch);
        let mut by_node = vec![Vec::new(); cluster.tier_of.len()];
        assignments.iter().chain(&cluster.pinned).for_each(|&copy| by_node[copy.disk].push(copy));
        self.assignments = by_node.concat();
        (self.possible, self.peak, self.peak_bound, self.optimal) = (true, peak.value(), bound.value(), peak == bound);

        let Self { ref assignments, new_copies, peak, peak_bound, ref moves, .. } = *self;
        let arrives = self.reach == Reach::Whole || (self.reach == Reach::Short && instance.system.is_some());
        let proposal = Proposal { assignments, new_copies, peak, peak_bound, moves };
        verify::check(instance, &proposal, is_final && !instance.layout.is_empty() && arrives)
            .map_err(Error::failed_check)?;
        if is_final && self.reach != Reach::Stuck {
            self.commands = commands::write(instance, cluster, &self.moves, &mut Work::new(allowance));
        }
        Ok(())
    }
}

/// What each node holds, if it has these copies beside its fixed ones.
fn holdings(instance: &Instance, cluster: &Cluster, copies: &[Replica]) -> Vec<Holding> {
    let mut holdings = Vec::new();
    for disk in instance.nodes() {
        let fixed = disk.fixed.clone().unwrap_or_default();
        let load = instance.balance.fixed_demand(&fixed);
        holdings.push(Holding { load, bytes: fixed.size.bytes(), copies: fixed.copies, of_fair_share: 0.0 });
    }
    for copy in copies {
        let (holding, color) = (&mut holdings[copy.disk], &instance.colors[copy.color]);
        holding.load += instance.balance.demand(color);
        holding.bytes += color.size.bytes();
        holding.copies += 1;
    }
    let means: Vec<f64> = cluster.tiers.iter().map(Problem::mean).collect();
    for ((holding, &tier), node) in holdings.iter_mut().zip(&cluster.tier_of).zip(&cluster.tiers[0].nodes) {
        if means[tier] > 0.0 {
            holding.of_fair_share = holding.load as f64 / node.weight as f64 / means[tier];
        }
    }
    holdings
}

/// The system's line that gathers everything, if the instance lacks something that the line would tell.
fn gather(instance: &Instance) -> Option<&'static str> {
    let system = instance.system?;
    let lacks_disks = system == System::OpenSearch && instance.guessed.storage.is_some();
    (lacks_disks || instance.are_zones_unknown() || instance.guessed.sizes).then(|| system.gather())
}
