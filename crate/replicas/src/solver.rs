//! Runs the search, and is the one way out for a solution: described, checked and put in words.

use diskfit_core::{
    Result,
    work::{Work, cost},
};

use crate::{
    assessment::Assessment,
    findings::put_in_words,
    instance::Instance,
    problem::Problem,
    search::{Search, default_work},
    solution::{ColorUse, Ending, Solution},
    validate::validate,
};

/// `progress` gets whole placements while a long search goes on.
pub(crate) fn run(instance: &Instance, progress: &mut dyn FnMut(&Solution)) -> Result<Solution> {
    /// The least work between two reports, which is about a twentieth of a second.
    const INTERVAL: u64 = 50_000_000;
    validate(instance)?;
    let problem = Problem::new(instance);
    // The first placement is outside the allowance, so that the largest clusters are searched too.
    let mut search = Search::new(&problem, instance.move_limit(), &mut Work::new(0));
    let work = &mut Work::new(default_work(&problem) * instance.effort);
    let (mut due, interval) = (INTERVAL, INTERVAL.max(8 * problem.copies as u64 * cost::TREE));
    search.run(work, &mut |search, work| {
        if work.spent() >= due {
            due = work.spent() + interval;
            // A fault that the checker finds here is found again at the end.
            solution(instance, &problem, search, Ending::Searching, work.share()).iter().for_each(&mut *progress);
        }
    });
    let ending = if search.is_finished() { Ending::Finished } else { Ending::OutOfWork };
    solution(instance, &problem, &search, ending, work.share())
}

fn solution(
    instance: &Instance,
    problem: &Problem,
    search: &Search<'_>,
    ending: Ending,
    work_used: f64,
) -> Result<Solution> {
    let found = Assessment::new(instance, problem, search, ending)?;
    let (headline, findings) = put_in_words(instance, problem, &found);
    Ok(Solution {
        headline,
        findings,
        possible: found.possible,
        peak: found.peak,
        peak_bound: found.peak_bound,
        optimal: found.optimal,
        proof: found.proof,
        mean: found.mean,
        layout_peak: found.layout_peak,
        ending,
        work_used,
        next_effort: diskfit_core::limits::next_effort(instance.effort),
        new_copies: found.new_copies,
        moved_bytes: found.moved_bytes,
        moves: found.moves,
        batches: found.commands.batches,
        advice: found.commands.advice,
        disks: found.disks,
        colors: problem.items.iter().map(|item| ColorUse { load: item.demand, bytes: item.size }).collect(),
        remedies: found.remedies,
        in_bytes: instance.is_in_bytes(),
        assignments: found.assignments,
    })
}
