//! `max_moves`: the most that can be served with a few new copies, starting from the user's layout.
//!
//! Disks are no longer interchangeable here, so this search works on the copies themselves, in the instance's own
//! numbering. `branch` settles small cases exactly, and `local` improves large ones. There are two upper bounds: that
//! of the instance without the limit, and one from the overloaded parts of the layout that the moves cannot all
//! relieve.

mod branch;
mod cut;
mod local;
mod rules;
#[cfg(test)]
mod tests;

use serde::Serialize;

use self::{
    cut::Cut,
    local::LocalSearch,
    rules::{Plan, Rules},
};
use super::{
    Assignment, Instance, Proof, best,
    bounds::{self, Bound},
    certificate::Argument,
    incumbent::{self, Goal, Incumbent},
    keep,
    live_flow::{Node, Routing},
    max_flow::{Routed, route_layout},
    problem::Problem,
    window,
    work::Work,
};

/// The work is divided by these: for the exact search, and for the bound without the limit on moves. That bound gets
/// little once the exact search has proved the optimum, since it then serves only as a certificate.
const EXACT_SHARE: u64 = 20;
const BOUND_SHARE: u64 = 5;
const CERTIFICATE_SHARE: u64 = 100;

/// Called now and then with the bound, and a way to get the placement.
pub(super) type Report<'a> = &'a mut dyn FnMut(&dyn Fn() -> Vec<Assignment>, &Bound, &mut Work);

/// The best placement found with at most `limit` new copies, and a bound on all such. `layout` is the instance's.
pub(super) fn solve(
    instance: &Instance,
    layout: &Routed,
    limit: usize,
    goal: Goal,
    work: &mut Work,
    report: Report<'_>,
) -> (Vec<Assignment>, Bound) {
    let rules = Rules::new(instance, &layout.copies, limit);
    let problem = problem(&rules);
    let start = route_layout(instance, &rules.first_layout(&layout.copies), work);
    let (mut best, mut bound) = (Plan::new(start.copies), bounds::quick(&problem));
    // The searches keep a flow at its maximum, so they must start from one.
    if !(layout.is_exact && start.is_exact) {
        return (rules.tidied(&best), bound);
    }
    lower_by_cut(&mut bound, &Routing::new(instance, &layout.copies, work), limit, work);
    let mut local = LocalSearch::new(&rules, &best, work);
    let mut report = |plan: &Plan, bound: &Bound, work: &mut Work| report(&|| rules.tidied(plan), bound, work);
    let (allowance, is_small) = (work.left(), branch::applies(&rules));

    // One more move at a time, so that no move is made that fewer could do without.
    let deepen = |work: &mut Work| {
        (rules.fewest_moves()..=limit).all(|moves| {
            best.served >= goal.enough(&bound)
                || branch::search(&rules, &layout.copies, moves, goal.enough(&bound), &mut best, work)
        })
    };
    let mut is_exhausted = is_small && work.within(allowance / EXACT_SHARE, deepen);
    let mut afresh = None;
    if best.served < goal.enough(&bound) {
        let fresh = work.within(allowance / if is_exhausted { CERTIFICATE_SHARE } else { BOUND_SHARE }, |work| {
            solve_afresh(&problem, goal, work, &mut |_, work| report(&best, &bound, work))
        });
        bound.lower(fresh.bound.clients, fresh.bound.proof, || fresh.bound.argument.clone());
        afresh = Some(Plan::new(copies_of(&rules, &problem, &fresh))).filter(|plan| rules.moves(&plan.copies) <= limit);
    }
    if !is_exhausted {
        let enough = goal.enough(&bound);
        // A short run is often enough, and ends sooner than a long one would reach the same price.
        for amount in [allowance / 100, if is_small { allowance / 4 } else { allowance }] {
            work.within(amount, |work| {
                local.run(limit, enough, &mut best, work, &mut |plan, work| report(plan, &bound, work))
            });
        }
        best = afresh.filter(|plan| plan.served > best.served).unwrap_or(best);
        is_exhausted = is_small && branch::search(&rules, &layout.copies, limit, enough, &mut best, work);
    }
    if is_exhausted && best.served < goal.enough(&bound) {
        bound.lower(best.served, Proof::Search, || None);
    }
    (rules.tidied(&best), bound)
}

/// The instance without its layout and the limit on moves.
fn problem(Rules { instance, colors_kept, .. }: &Rules<'_>) -> Problem {
    let spare_slots = instance.keep_all.then(|| keep::spare_slots(&instance.disks, *colors_kept));
    Problem { spare_slots, ..Problem::new(&instance.disks, &instance.demands()) }
}

fn solve_afresh(problem: &Problem, goal: Goal, work: &mut Work, report: incumbent::Report<'_>) -> Incumbent {
    let mut incumbent = Incumbent::new(problem, window::place_all(problem));
    best::improve(problem, &mut incumbent, goal, work, report);
    incumbent
}

fn copies_of(rules: &Rules<'_>, problem: &Problem, incumbent: &Incumbent) -> Vec<Assignment> {
    let mut copies = problem.assignments(&incumbent.placement);
    if rules.instance.keep_all {
        keep::add_missing(rules.instance, &mut copies);
    }
    copies
}

/// Each move relieves at most one overloaded part of the layout.
fn lower_by_cut(bound: &mut Bound, layout: &Routing, moves: usize, work: &mut Work) {
    let cut = Cut::of(layout, work);
    let disks = |nodes: &[Node]| -> Vec<usize> {
        nodes.iter().filter_map(|&node| if let Node::Disk(disk) = node { Some(disk) } else { None }).collect()
    };
    bound.lower(layout.served() + cut.most_spare(true, moves), Proof::Moves, || {
        let sets = cut.parts(true).map(|part| disks(&part.nodes));
        Some(Argument::Moves { overloaded: sets.filter(|set| !set.is_empty()).collect() })
    });
}

/// The clients that some number of moves can serve.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct MovesPoint {
    moves: usize,
    served: u64,
    /// Whether that is proved to be the most.
    optimal: bool,
}

/// Clients against moves, from the fewest moves that keep the rules to where more were found to gain nothing.
///
/// `known` is a number of moves and what they are known to serve.
pub(super) fn curve(instance: &Instance, known: Option<(usize, u64)>, work: &mut Work) -> Vec<MovesPoint> {
    let layout = route_layout(instance, &instance.layout, work);
    let rules = Rules::new(instance, &layout.copies, usize::MAX);
    let start = route_layout(instance, &rules.first_layout(&layout.copies), work);
    if instance.layout.is_empty() || !(layout.is_exact && start.is_exact) {
        return Vec::new();
    }
    let problem = problem(&rules);
    let fresh = work.within(work.left() / 8, |work| solve_afresh(&problem, Goal::Within(0.0), work, &mut |_, _| {}));
    let (enough, fewest) = (fresh.bound.clients, rules.fewest_moves());
    let most = rules.moves(&copies_of(&rules, &problem, &fresh)).max(fewest);
    let sparser = |&extra: &usize| Some(extra + 1 + extra / 3).filter(|_| fewest + extra < most);
    let mut limits: Vec<usize> =
        std::iter::successors(Some(0), sparser).map(|extra| most.min(fewest + extra)).collect();
    let known = known.filter(|known| (fewest..=most).contains(&known.0));
    limits.extend(known.map(|known| known.0));
    limits.sort_unstable();
    limits.dedup();

    let mut best = Plan::new(start.copies);
    let mut local = LocalSearch::new(&rules, &best, work);
    let (share, mut is_exact, mut points) = (work.left() / limits.len() as u64, branch::applies(&rules), Vec::new());
    for moves in limits {
        is_exact = is_exact
            && work.within(share, |work| branch::search(&rules, &layout.copies, moves, enough, &mut best, work));
        if !is_exact {
            work.within(share, |work| local.run(moves, enough, &mut best, work, &mut |_, _| {}));
        }
        let served = known.filter(|known| known.0 <= moves).map_or(best.served, |known| known.1.max(best.served));
        points.push(MovesPoint { moves, served, optimal: is_exact || served == enough });
        if served == enough {
            break;
        }
    }
    // One point past the last gain shows that the curve has levelled off.
    let top = points.last().map_or(0, |point| point.served);
    points.truncate(points.partition_point(|point| point.served < top) + 2);
    points
}
