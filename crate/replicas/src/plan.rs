//! Searches each tier of a cluster, and shares the work and the allowed moves among them.

use diskfit_core::work::Work;

use crate::{
    bounds::{self, Departures},
    cluster::Cluster,
    problem::Problem,
    search::{Search, placement::Placement},
};

/// One search for each tier, in order. `run` carries each out, given the tier's place.
pub(crate) fn search_tiers<'a>(
    cluster: &'a Cluster,
    limit: Option<usize>,
    work: &mut Work,
    run: &mut dyn FnMut(usize, &mut Search<'a>, &mut Work),
) -> Vec<Search<'a>> {
    let mut budget = limit.filter(|_| cluster.tiers.len() > 1).map(|limit| MoveBudget::new(cluster, limit));
    let (mut searches, mut copies_left) = (Vec::new(), cluster.copies);
    for (index, problem) in cluster.tiers.iter().enumerate() {
        let own_limit = budget.as_ref().map_or(limit, |budget| Some(budget.share(index)));
        // The first placement is outside the allowance, so that the largest clusters are searched too.
        let mut search = Search::new(problem, own_limit, &mut Work::new(0));
        let allowance = work.left() as f64 * problem.copies.max(1) as f64 / copies_left.max(1) as f64;
        work.within(allowance as u64, |work| run(index, &mut search, work));
        copies_left -= problem.copies;
        if let Some(budget) = &mut budget {
            budget.left -= search.best.as_ref().map_or(0, |best| best.moves);
            budget.weaken_proofs(index, &mut search);
        }
        searches.push(search);
    }
    searches
}

/// A limit on moves that several tiers share. Each gets the moves that it must make, and of the rest a part that goes
/// by how many would even it out. What a tier leaves passes to the later ones.
struct MoveBudget {
    limit: usize,
    left: usize,
    needed: Vec<usize>,
    wanted: Vec<usize>,
}

impl MoveBudget {
    fn new(cluster: &Cluster, limit: usize) -> Self {
        let (needed, wanted) = cluster.tiers.iter().map(|tier| (needed_moves(tier), wanted_moves(tier))).unzip();
        Self { limit, left: limit, needed, wanted }
    }

    fn share(&self, tier: usize) -> usize {
        let spare = self.left.saturating_sub(self.needed[tier..].iter().sum());
        let wanted: usize = self.wanted[tier..].iter().sum();
        let part = (spare as u64 * self.wanted[tier] as u64).div_ceil(wanted.max(1) as u64);
        (self.needed[tier] + part as usize).min(self.left)
    }

    /// A search proves things only about its own share of the moves. Another share might have done better.
    fn weaken_proofs(&self, tier: usize, search: &mut Search<'_>) {
        let Some(most) = (self.limit + self.needed[tier]).checked_sub(self.needed.iter().sum()) else { return };
        if search.limit < Some(most) {
            search.obstacle = bounds::obstacle(search.problem, Some(most));
            if search.best.is_some() {
                (search.bound, search.proof) = bounds::peak(search.problem, Some(most));
            }
        }
    }
}

/// The fewest moves with which a tier keeps its rules, as far as counting shows.
pub(crate) fn needed_moves(tier: &Problem) -> usize {
    let for_rules = Placement::greedy(tier, &mut Work::new(0)).map_or(0, |start| start.moves);
    let held: usize = tier.items.iter().map(|item| item.homes.len()).sum();
    for_rules.max((leaving(tier, &tier.caps(|_| u64::MAX)) + tier.copies).saturating_sub(held))
}

/// The fewest moves with which no node of a tier is above the mean.
fn wanted_moves(tier: &Problem) -> usize {
    let mean = tier.mean();
    leaving(tier, &tier.caps(|weight| (mean * weight as f64).ceil() as u64))
}

fn leaving(tier: &Problem, caps: &[u64]) -> usize {
    let departures = Departures::new(tier);
    (0..caps.len()).map(|node| departures.fewest(node, caps[node])).sum()
}
