//! Runs the algorithm that an instance asks for.

use std::ops::ControlFlow;

use super::{
    Algorithm, Assignment, Ending, Instance, LayoutScore, Solution,
    best::{self, Goal, Incumbent},
    problem::{self, Problem, expand},
    ptas,
    route::route,
    verdict, window,
    work::{DEFAULT_WORK, Work},
};

/// The `epsilon` of `ptas` if the instance gives none.
const DEFAULT_EPSILON: f64 = 0.1;
/// The work for each disk and color of reading an instance, running the window once, and writing a solution.
const PASS_COST: u64 = 1_200;

/// Solves a checked instance, with this algorithm and epsilon in place of its own.
pub(super) fn run(
    instance: &Instance,
    algorithm: Algorithm,
    epsilon: Option<f64>,
    progress: &mut dyn FnMut(&Solution) -> ControlFlow<()>,
) -> Solution {
    let problem = Problem::new(&instance.disks, &instance.demands());
    let mut work = Work::new(DEFAULT_WORK * instance.effort);
    let (layout, routed) = score_layout(instance, &mut work).unzip();
    let describe = |incumbent: &Incumbent, ending: Ending, work: &Work| {
        let mut solution = Solution { layout, ..Solution::new(instance, &problem, incumbent, ending, work.share()) };
        (solution.headline, solution.findings) = verdict::judge(instance, &solution);
        solution
    };
    let by_window = || Incumbent::new(&problem, window::place_all(&problem));
    let ending = |is_finished: bool| if is_finished { Ending::Finished } else { Ending::OutOfWork };
    work.spend(problem.size(), PASS_COST);

    match algorithm {
        Algorithm::SlidingWindow => describe(&by_window(), Ending::Finished, &work),
        Algorithm::Ptas => {
            let epsilon = epsilon.unwrap_or(DEFAULT_EPSILON);
            if problem.disks.is_empty() || epsilon >= window::worst_loss(problem.least_storage) {
                return describe(&by_window(), Ending::WindowSuffices, &work);
            }
            let mut incumbent = Incumbent::new(&problem, Vec::new());
            let (placement, is_finished) = ptas::place(&problem, epsilon, incumbent.bound.clients, &mut work);
            incumbent.offer(placement);
            describe(&incumbent, ending(is_finished), &work)
        }
        Algorithm::Best => {
            let (mut incumbent, goal) = (by_window(), Goal::Within(epsilon.unwrap_or(0.0)));
            if let Some(copies) = routed.filter(|_| layout.is_some_and(|score| score.overfull_disk.is_none())) {
                incumbent.offer(in_positions(instance, &problem, &copies));
            }
            // Easy instances end before the first report. After it, reports take a small share of the work.
            let report_cost = problem.size() as u64 * PASS_COST;
            let mut due = DEFAULT_WORK / 200;
            best::improve(&problem, &mut incumbent, goal, &mut work, &mut |incumbent, work| {
                if work.spent() >= due && work.left() > 2 * report_cost {
                    if progress(&describe(incumbent, Ending::Searching, work)).is_break() {
                        work.stop();
                    }
                    work.spend(1, report_cost / 2);
                    due = work.spent() + (DEFAULT_WORK / 20).max(8 * report_cost);
                }
            });
            let is_finished = incumbent.served >= incumbent.enough(goal);
            describe(&incumbent, if work.is_stopped() { Ending::Searching } else { ending(is_finished) }, &work)
        }
    }
}

/// The score of the instance's layout, if it has one, and its clients on each copy.
fn score_layout(instance: &Instance, work: &mut Work) -> Option<(LayoutScore, Vec<Assignment>)> {
    instance.layout.first()?;
    let disks = expand(&instance.disks);
    let (copies, exact) =
        route(&instance.layout, disks.iter().map(|disk| disk.load).collect(), instance.demands(), work);
    let mut held = vec![0; disks.len()];
    copies.iter().for_each(|copy| held[copy.disk] += 1);
    let overfull_disk = (0..disks.len()).find(|&disk| held[disk] > disks[disk].storage);
    Some((LayoutScore { served: problem::served(&copies), exact, overfull_disk }, copies))
}

/// The copies that serve anyone, in the problem's numbering.
fn in_positions(instance: &Instance, problem: &Problem, copies: &[Assignment]) -> Vec<Assignment> {
    let inverse = |numbers: &[usize], count: usize| {
        let mut positions = vec![0; count];
        numbers.iter().enumerate().for_each(|(position, &number)| positions[number] = position);
        positions
    };
    let disks = inverse(&problem.disk_numbers, expand(&instance.disks).len());
    let colors = inverse(&problem.color_numbers, instance.colors.len());
    let used = copies.iter().filter(|copy| copy.clients > 0);
    used.map(|copy| Assignment { disk: disks[copy.disk], color: colors[copy.color], ..*copy }).collect()
}
