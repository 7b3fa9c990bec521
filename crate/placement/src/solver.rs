//! Runs the algorithm that an instance asks for.

use diskfit_core::Result;

use super::{
    Algorithm, Assignment, Ending, Instance, Solution, best,
    bounds::{self, Bound},
    even,
    finish::{Progress, Reporter},
    incumbent::{Goal, Incumbent},
    keep,
    max_flow::route_layout,
    moves,
    problem::{Portion, Problem},
    scheme::Scheme,
    window::{Fit, Window},
    work::{Work, cost},
};

/// The `epsilon` of `ptas` if the instance gives none.
const DEFAULT_EPSILON: f64 = 0.1;

/// Solves a valid instance, with this algorithm and epsilon in place of its own.
pub(super) fn run(
    instance: &Instance,
    algorithm: Algorithm,
    epsilon: Option<f64>,
    progress: Progress<'_>,
) -> Result<Solution> {
    let work = &mut Work::new(instance.work_allowed());
    let mut problem = Problem::new(&instance.disks, &instance.demands());
    let layout = route_layout(instance, &instance.layout, work);
    let mut reporter = Reporter::new(instance, algorithm, &problem, &layout, progress);
    work.spend(problem.size(), cost::PASS);
    let goal = Goal::Within(epsilon.unwrap_or(0.0));
    let ending = |is_finished: bool| if is_finished { Ending::Finished } else { Ending::OutOfWork };

    if let Some(limit) = instance.move_limit() {
        let report = &mut |copies: &dyn Fn() -> _, bound: &_, work: &mut _| reporter.report_if_due(copies, bound, work);
        let (copies, bound) = moves::solve(instance, &layout, limit, goal, work, report);
        let served: u64 = copies.iter().map(|copy| copy.clients).sum();
        return finish_best(instance, reporter, copies, &bound, ending(served >= goal.enough(&bound)), work);
    }

    // Only `best` searches within the spare slots. The others have their placement cut down to them afterwards.
    let spare_slots = instance.keep_all.then(|| keep::spare_slots(&instance.disks, instance.colors.len()));
    problem.spare_slots = spare_slots.filter(|_| algorithm == Algorithm::Best);
    let copies_of = |placement: &[Portion]| {
        let Some(spare) = spare_slots else { return problem.assignments(placement) };
        let mut placement = placement.to_vec();
        keep::limit_joins(&mut placement, spare);
        let mut copies = problem.assignments(&placement);
        keep::add_missing(instance, &mut copies);
        copies
    };
    // The user's layout goes first, so that it stays unless something serves more.
    let is_usable = algorithm == Algorithm::Best && layout.overfull_disk.is_none();
    let mut incumbent = Incumbent::new(&problem, if is_usable { problem.portions(&layout.copies) } else { Vec::new() });
    let share = if algorithm == Algorithm::SlidingWindow { 1.0 } else { work.share() };
    incumbent.offer(run_window(&problem, share, copies_of, &mut reporter, work));

    let scheme =
        Scheme::new(&instance.disks, epsilon.unwrap_or(DEFAULT_EPSILON)).filter(|_| algorithm == Algorithm::Ptas);
    reporter.show_cuts(scheme.iter().flat_map(Scheme::cuts));
    let report = &mut |so_far: &Incumbent, work: &mut Work| {
        reporter.report_if_due(&|| copies_of(&so_far.placement), &so_far.bound, work)
    };
    let ending = match (algorithm, scheme) {
        _ if work.is_stopped() => Ending::Searching,
        (Algorithm::SlidingWindow, _) => Ending::Finished,
        (Algorithm::Ptas, None) => Ending::WindowSuffices,
        (Algorithm::Ptas, Some(scheme)) => scheme.run(&problem, &mut incumbent, work, report),
        (Algorithm::Best, _) => {
            best::improve(&problem, &mut incumbent, goal, work, report);
            let (copies, ending) = (copies_of(&incumbent.placement), ending(incumbent.meets(goal)));
            return finish_best(instance, reporter, copies, &incumbent.bound, ending, work);
        }
    };
    reporter.finish(copies_of(&incumbent.placement), &incumbent.bound, ending, work)
}

/// Evens the load out first, if everyone is served.
fn finish_best(
    instance: &Instance,
    mut reporter: Reporter<'_>,
    mut copies: Vec<Assignment>,
    bound: &Bound,
    ending: Ending,
    work: &mut Work,
) -> Result<Solution> {
    let demand: u64 = instance.colors.iter().map(|color| color.demand).sum();
    if demand > 0 && copies.iter().map(|copy| copy.clients).sum::<u64>() == demand {
        reporter.least_peak = Some(even::improve(instance, &mut copies, work, &mut |so_far, least_peak, work| {
            reporter.least_peak = Some(least_peak);
            reporter.report_if_due(&|| so_far.to_vec(), bound, work);
        }));
    }
    reporter.finish(copies, bound, ending, work)
}

/// The sliding window, with which every algorithm starts. It stands for this `share` of the whole run.
///
/// A report costs nearly as much as the window itself, so there are only two, and none on a small instance.
fn run_window(
    problem: &Problem,
    share: f64,
    copies_of: impl Fn(&[Portion]) -> Vec<Assignment>,
    reporter: &mut Reporter<'_>,
    work: &mut Work,
) -> Vec<Portion> {
    const SLOW_FROM: usize = 100_000;
    let (disks, mut placement) = (problem.disks.len(), Vec::new());
    let mut window = Window::of_all(problem);
    for (done, &disk) in problem.window_order.iter().enumerate() {
        if problem.size() >= SLOW_FROM && [disks / 8, disks / 2].contains(&done) {
            reporter.report(copies_of(&placement), &bounds::quick(problem), share * done as f64 / disks as f64, work);
        }
        if work.is_stopped() {
            break;
        }
        window.fill(disk, Fit::First, &mut placement);
    }
    placement
}
