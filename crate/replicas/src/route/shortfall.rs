//! The best state that can be reached when the best placement cannot.
//!
//! There are two starting points: the best state on the way to that placement, and the layout with only the moves that
//! the rules demand. From each, copies are moved and swapped off the busiest node while there is room to do so. The
//! second is today's layout if that keeps the rules, so the outcome is never worse than that.

use diskfit_core::{
    share::Share,
    work::{Work, cost},
};

use super::{
    Step,
    order::{State, order},
};
use crate::{
    problem::{Problem, Tally},
    search::{Search, local::drop_needless_moves, placement::Placement},
};

/// Moves that can be made one after another, and where they lead.
type Path<'a> = (Vec<Step>, Placement<'a>);

/// `begun` has the moves toward the best placement that can be made. `None` if no state that keeps the rules is found.
pub(super) fn best_reachable<'a>(search: &Search<'a>, begun: &[Step], work: &mut Work) -> Option<Path<'a>> {
    let least = work.within(work.left() / 2, |work| least_change(search, work));
    let starts = [least, best_on_the_way(search.problem, begun)];
    let allowance = work.left() / 2;
    let improved = |mut path: Path<'a>| {
        work.within(allowance, |work| {
            descend(&mut path, search.limit.unwrap_or(usize::MAX), work);
            shorten(path, work)
        })
    };
    starts.into_iter().flatten().map(improved).min_by_key(|(steps, end)| (end.peak(), steps.len()))
}

/// The way to a placement that keeps the rules with few moves, whatever its peak.
fn least_change<'a>(search: &Search<'a>, work: &mut Work) -> Option<Path<'a>> {
    let mut plain = Search::new(search.problem, search.limit, work);
    plain.find_any(work);
    let mut placement = plain.best?;
    drop_needless_moves(&mut placement, &search.problem.caps(|_| u64::MAX), work);
    Some((order(&placement, work).ok()?, placement))
}

/// The first state along `steps` that has the lowest peak, of those that keep every rule.
fn best_on_the_way<'a>(problem: &'a Problem, steps: &[Step]) -> Option<Path<'a>> {
    /// Judging a state takes a pass over the nodes, so a long list is sampled to keep within this many visits.
    const MOST_VISITS: u64 = 10_000_000;
    let stride = 1 + (steps.len() as u64 * problem.nodes.len() as u64 / MOST_VISITS) as usize;
    let (mut state, mut tally) = (State::new(problem), Tally::new(problem));
    let mut is_broken = |state: &State<'_>, item: usize| !tally.is_valid(&problem.items[item], &state.holders[item]);
    let mut broken = (0..problem.items.len()).filter(|&item| is_broken(&state, item)).count();
    let mut best: Option<(Share, usize)> = None;
    for (made, &step) in (1..).zip(steps) {
        broken -= usize::from(is_broken(&state, step.item));
        state.apply(step);
        broken += usize::from(is_broken(&state, step.item));
        let fits = || state.sizes.iter().zip(&problem.nodes).all(|(&size, node)| size <= node.storage);
        if broken == 0 && made % stride == 0 && fits() {
            best = best.into_iter().chain([(problem.peak(&state.loads), made)]).min();
        }
    }
    let (steps, mut state) = (&steps[..best?.1], State::new(problem));
    steps.iter().for_each(|&step| state.apply(step));
    Some((steps.to_vec(), Placement::new(problem, &state.holders)))
}

/// Relieves the busiest node until it cannot be relieved. Moves that did not lower the peak in the end are taken back.
fn descend((steps, placement): &mut Path<'_>, limit: usize, work: &mut Work) {
    // The moves since the peak last fell: each copy, and the node that it left.
    let mut unproved = Vec::new();
    let mut lowest = placement.peak();
    while let Some(shifts) = relief(placement, limit, work) {
        for (copy, to) in shifts {
            let spot = placement.copies[copy];
            steps.push(Step { item: spot.item, from: Some(spot.node), to: Some(to) });
            unproved.push((copy, spot.node));
            placement.shift(copy, to);
        }
        if placement.peak() < lowest {
            lowest = placement.peak();
            unproved.clear();
        }
    }
    steps.truncate(steps.len() - unproved.len());
    unproved.into_iter().rev().for_each(|(copy, node)| placement.shift(copy, node));
}

/// The move or swap that does most for the busiest node, as copies and their destinations in an order that has room.
fn relief(placement: &Placement<'_>, limit: usize, work: &mut Work) -> Option<Vec<(usize, usize)>> {
    let (problem, loads) = (placement.problem, &placement.loads);
    let from = *problem.open.iter().max_by_key(|&&node| problem.share(node, loads[node]))?;
    let fits = |node: usize, gained: usize, lost: Option<usize>| placement.has_room(node, u64::MAX, gained, lost);
    let (mut lowest, mut best) = (placement.peak(), None);
    for &copy in &placement.held[from] {
        for &to in problem.open.iter().filter(|&&to| placement.allows(copy, to)) {
            if work.is_out() {
                return best;
            }
            work.spend(placement.held[to].len() + 1, cost::MOVE);
            for other in std::iter::once(None).chain(placement.held[to].iter().copied().map(Some)) {
                let back = other.map_or(0, |other| placement.item(other).demand);
                let Some(net) = placement.item(copy).demand.checked_sub(back) else { continue };
                let higher = problem.share(from, loads[from] - net).max(problem.share(to, loads[to] + net));
                let added = placement.added_moves(copy, to) + other.map_or(0, |it| placement.added_moves(it, from));
                if higher >= lowest || placement.moves.saturating_add_signed(added) > limit || !fits(to, copy, other) {
                    continue;
                }
                let shifts = match other {
                    None => vec![(copy, to)],
                    Some(other) if !placement.allows(other, from) || !fits(from, other, Some(copy)) => continue,
                    Some(other) if fits(to, copy, None) => vec![(copy, to), (other, from)],
                    Some(other) if fits(from, other, None) => vec![(other, from), (copy, to)],
                    Some(_) => continue,
                };
                (lowest, best) = (higher, Some(shifts));
            }
        }
    }
    best
}

/// The same peak with fewer moves, if leaving out the needless ones still gives an order.
fn shorten<'a>((steps, end): Path<'a>, work: &mut Work) -> Path<'a> {
    let (mut direct, peak) = (end.clone(), end.peak());
    drop_needless_moves(&mut direct, &end.problem.caps(|weight| peak.of(weight)), work);
    match order(&direct, work) {
        Ok(fewer) if fewer.len() < steps.len() => (fewer, direct),
        _ => (steps, end),
    }
}
