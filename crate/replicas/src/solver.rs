//! Runs the search, and is the one way out for a solution: described, checked and put in words.

use diskfit_core::{
    Result,
    work::{Work, cost},
};

use crate::{
    assessment::Assessment,
    cluster::Cluster,
    findings::put_in_words,
    instance::Instance,
    plan::search_tiers,
    search::{Search, default_work, reserve_work},
    solution::{ColorUse, Ending, Solution},
    validate::validate,
};

/// The default work divided by this is given to spreading the items of each index or topic.
const SPREAD_SHARE: u64 = 3;

/// `progress` gets whole placements while a long search of a single tier goes on.
pub(crate) fn run(instance: &Instance, progress: &mut dyn FnMut(&Solution)) -> Result<Solution> {
    /// The least work between two reports, which is about a twentieth of a second.
    const INTERVAL: u64 = 50_000_000;
    validate(instance)?;
    let cluster = Cluster::new(instance);
    let allowance = default_work(cluster.copies) * instance.effort;
    let work = &mut Work::new(allowance + reserve_work(cluster.copies) * instance.effort);
    let (mut due, interval) = (INTERVAL, INTERVAL.max(8 * cluster.copies as u64 * cost::TREE));
    let mut report = |search: &Search<'_>, work: &mut Work| {
        if work.spent() >= due && cluster.tiers.len() == 1 {
            due = work.spent() + interval;
            // A fault that the checker finds here is found again at the end.
            let so_far = solution(instance, &cluster, std::slice::from_ref(search), Ending::Searching, work.share());
            so_far.iter().for_each(&mut *progress);
        }
    };
    let mut ending = Ending::Finished;
    let searches = search_tiers(&cluster, instance.move_limit(), work, &mut |_, search, work| {
        search.run(work, allowance, &mut report);
        search.spread_groups(&mut Work::new(allowance / SPREAD_SHARE / cluster.tiers.len() as u64));
        if !search.is_finished() {
            ending = Ending::OutOfWork;
        }
    });
    solution(instance, &cluster, &searches, ending, work.share())
}

fn solution(
    instance: &Instance,
    cluster: &Cluster,
    searches: &[Search<'_>],
    ending: Ending,
    work_used: f64,
) -> Result<Solution> {
    let found = Assessment::new(instance, cluster, searches, ending)?;
    let (headline, findings) = put_in_words(instance, cluster, &found);
    let color_use = |color| ColorUse { load: instance.balance.demand(color), bytes: color.size.bytes() };
    Ok(Solution {
        headline,
        findings,
        possible: found.possible,
        peak: found.peak,
        peak_bound: found.peak_bound,
        optimal: found.optimal,
        proof: found.proof,
        mean: found.mean,
        above_mean: found.excess.reached,
        layout_peak: found.layout_peak,
        ending,
        work_used,
        next_effort: diskfit_core::limits::next_effort(instance.effort),
        new_copies: found.new_copies,
        moved_bytes: found.moved_bytes,
        moves: found.moves,
        batches: found.commands.batches,
        script: found.commands.script,
        gather: found.gather,
        advice: found.commands.advice,
        disks: found.disks,
        colors: instance.colors.iter().map(color_use).collect(),
        remedies: found.remedies,
        in_bytes: instance.is_in_bytes(),
        assignments: found.assignments,
    })
}
