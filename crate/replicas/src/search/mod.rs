//! The lowest peak, and then the fewest moves that reach it.
//!
//! Local search aims at a peak below the best so far: boldly at first, and more modestly after each failure. Once it
//! cannot gain even the least step, exhaustive search has a turn, and both go on with more work.

mod exact;
pub(crate) mod local;
pub(crate) mod placement;
mod repair;
mod spread;

use diskfit_core::{
    share::Share,
    work::{Rng, Work, cost},
};

use self::{exact::Outcome, local::LocalSearch, placement::Placement};
use crate::{
    bounds::{self, Departures, Obstacle},
    problem::Problem,
    solution::Proof,
};

/// A peak within this share of the bound ends the search. With sizes in bytes the bound is seldom met exactly, and
/// chasing it would move many copies for nothing.
pub(crate) const CLOSE_ENOUGH: f64 = 1e-4;
/// A peak more than this share above the bound is worth the reserve of work.
const FAR: f64 = 0.004;
/// A cluster of more copies than this is large: it is sampled, and its steps are chosen in haste.
const LARGE: usize = 2_000;
/// The work for each copy that local search may spend without progress, in the first round.
const FIRST_PATIENCE: u64 = 200;
/// Exhaustive search starts anew each round, so it gets this many times as much.
const EXACT_SHARE: u64 = 16;

/// With a layout, the work divided by this is kept for saving moves.
const MOVES_SHARE: u64 = 5;
/// The least share by which local search tries to lower the peak.
const LEAST_GAIN: f64 = CLOSE_ENOUGH / 8.0;

/// The work of one solve at an effort of 1. A small cluster gets less, so that its answer follows the typing.
pub(crate) fn default_work(copies: usize) -> u64 {
    const PER_COPY: u64 = 1_000_000;
    const MOST: u64 = 600_000_000;
    (PER_COPY * copies.max(1) as u64).min(MOST)
}

/// More work for a large cluster, where one attempt at a lower peak can outlast the default. It is spent only while the
/// peak is [`FAR`] from the bound and still falling.
pub(crate) fn reserve_work(copies: usize) -> u64 {
    const PER_COPY: u64 = 30_000;
    PER_COPY * copies.saturating_sub(LARGE) as u64
}

/// Called now and then while the peak is still falling. It may spend work.
pub(crate) type Report<'a> = &'a mut dyn FnMut(&Search<'_>, &mut Work);

pub(crate) struct Search<'a> {
    pub problem: &'a Problem,
    pub limit: Option<usize>,
    /// The layout with the fewest moves that obey the rules on nodes and zones, or without one a greedy placement.
    start: Placement<'a>,
    /// It obeys every rule.
    pub best: Option<Placement<'a>>,
    /// Set once it is proved that there is no placement.
    pub obstacle: Option<Obstacle>,
    pub bound: Share,
    pub proof: Proof,
    rng: Rng,
}

impl<'a> Search<'a> {
    /// A search for a placement with at most `limit` moves.
    pub(crate) fn new(problem: &'a Problem, limit: Option<usize>, work: &mut Work) -> Self {
        let greedy = match bounds::obstacle(problem, limit) {
            None => Placement::greedy(problem, work).map_err(|item| Obstacle::Closed { item }),
            Some(obstacle) => Err(obstacle),
        };
        let mut obstacle = greedy.as_ref().err().copied();
        let start = greedy.unwrap_or_else(|_| Placement::new(problem, &[]));
        obstacle = obstacle.or((start.moves > limit.unwrap_or(usize::MAX)).then_some(Obstacle::Moves));
        let (bound, proof) = if obstacle.is_none() { bounds::peak(problem, limit) } else { (Share::ZERO, Proof::Mean) };
        let best = (obstacle.is_none() && start.fits()).then(|| start.clone());
        Self { problem, limit, start, best, obstacle, bound, proof, rng: Rng::default() }
    }

    /// The peak of the best placement.
    pub(crate) fn peak(&self) -> Option<Share> {
        self.best.as_ref().map(Placement::peak)
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.obstacle.is_some() || self.peak().is_some_and(|peak| self.gap(peak) <= CLOSE_ENOUGH)
    }

    /// How far the bound is below `peak`, as a share of it.
    fn gap(&self, peak: Share) -> f64 {
        if peak == self.bound { 0.0 } else { 1.0 - self.bound.value() / peak.value() }
    }

    /// Takes a placement that obeys the rules on nodes and zones, if it fits and is better. True if it was taken.
    pub(crate) fn offer(&mut self, placement: Placement<'a>) -> bool {
        let rank = |placement: &Placement<'_>| (placement.peak(), placement.moves);
        let is_better = placement.fits() && self.best.as_ref().is_none_or(|best| rank(&placement) < rank(best));
        if is_better {
            self.best = Some(placement);
        }
        is_better
    }

    /// Whatever `work` has beyond `usual` is the reserve.
    pub(crate) fn run(&mut self, work: &mut Work, usual: u64, report: Report<'_>) {
        self.find_any(work);
        let usual = usual.min(work.left());
        let for_moves = if self.problem.has_layout { usual / MOVES_SHARE } else { 0 };
        work.within(work.left() - for_moves, |work| self.lower_peak(work, usual - for_moves, report));
        work.within(for_moves, |work| self.save_moves(work));
    }

    /// Spreads the items of each index or topic, at no cost in peak or moves.
    pub(crate) fn spread_groups(&mut self, work: &mut Work) {
        if let Some(best) = &mut self.best {
            let peak = best.peak();
            spread::spread(best, &self.problem.caps(|weight| peak.of(weight)), work);
        }
    }

    /// The patience of each round.
    fn rounds(&self) -> impl Iterator<Item = u64> + use<> {
        std::iter::successors(Some(FIRST_PATIENCE * self.problem.copies.clamp(1, LARGE) as u64), |it| it.checked_mul(3))
    }

    /// Searches until there is a placement, or a proof that there is none.
    pub(crate) fn find_any(&mut self, work: &mut Work) {
        let caps = self.problem.caps(|_| u64::MAX);
        for patience in self.rounds() {
            if self.best.is_some() || self.obstacle.is_some() || work.is_out() {
                return;
            }
            if !self.try_locally(self.start.clone(), &caps, patience, work) && self.rules_out(&caps, patience, work) {
                self.obstacle = Some(Obstacle::Search);
            }
        }
    }

    fn lower_peak(&mut self, work: &mut Work, usual: u64, report: Report<'_>) {
        // When the search began, and when it last closed a tenth of the gap, with the gap that was left then.
        let (began, mut last_gain) = (work.spent(), (work.spent(), f64::INFINITY));
        // The share of the gap that the next attempt aims to close.
        let mut boldness: f64 = 1.0;
        for patience in self.rounds() {
            while let (Some(best), Some(peak)) = (&self.best, self.peak()) {
                let gap = self.gap(peak);
                if gap < 0.9 * last_gain.1 {
                    last_gain = (work.spent(), gap);
                }
                let since = if gap > FAR { last_gain.0 } else { began };
                if self.is_finished() || work.is_out() || work.spent() - since >= usual {
                    return;
                }
                let least = self.problem.caps(|weight| peak.under(weight));
                let gain = (gap * boldness).min(gap - CLOSE_ENOUGH / 2.0).max(LEAST_GAIN);
                let target = peak.value() * (1.0 - gain);
                let caps = self.problem.caps(|weight| {
                    ((target * weight as f64) as u64).max(self.bound.of(weight)).min(peak.under(weight))
                });
                // Under a limit, the moves that suit one target are often the wrong ones for a lower.
                let from = if self.limit.is_some() && self.rng.coin() { &self.start } else { best };
                let is_reached = self.try_locally(from.clone(), &caps, patience, work);
                report(self, work);
                if is_reached {
                    boldness = (2.0 * boldness).min(1.0);
                } else if caps != least && gain > LEAST_GAIN {
                    boldness /= 4.0;
                } else if self.rules_out(&least, patience, work) {
                    (self.bound, self.proof) = (peak, Proof::Search);
                } else if self.peak() == Some(peak) {
                    break;
                }
            }
            if self.best.is_none() {
                return;
            }
        }
    }

    /// Looks for fewer moves at the same peak. It ends once they are proved to be the fewest, or stop falling.
    fn save_moves(&mut self, work: &mut Work) {
        /// Local search gives up after this many tries that save nothing.
        const TRIES: usize = 7;
        let Some(peak) = self.peak().filter(|_| self.problem.has_layout) else { return };
        // If the peak is not proved optimal, any peak within `CLOSE_ENOUGH` of the bound is accepted to save moves.
        let close = if peak > self.bound { self.bound.value() * (1.0 + CLOSE_ENOUGH) } else { 0.0 };
        let caps = self.problem.caps(|weight| peak.of(weight).max((close * weight as f64) as u64));
        let departures = Departures::new(self.problem);
        let leaving: usize = (0..caps.len()).map(|node| departures.fewest(node, caps[node])).sum();
        let Some(mut best) = self.best.take() else { return };
        local::drop_needless_moves(&mut best, &caps, work);
        let mut rounds = self.rounds().take(TRIES).peekable();
        while let Some(&patience) = rounds.peek()
            && let Some(limit) = best.moves.checked_sub(1).filter(|&limit| limit >= self.start.moves)
            && self.problem.departures(limit).is_some_and(|allowed| allowed >= leaving)
            && !work.is_out()
        {
            match self.exhaust(&caps, Some(limit), patience, work) {
                Outcome::Found(found) => best = found,
                Outcome::NoneExists => break,
                Outcome::Undecided => {
                    let mut trial = self.start.clone();
                    match LocalSearch::new(&mut trial, &caps, limit, &mut self.rng).run(patience, work) {
                        true => best = trial,
                        false => _ = rounds.next(),
                    }
                }
            }
            local::drop_needless_moves(&mut best, &caps, work);
        }
        self.best = Some(best);
    }

    /// True if local search brings `placement` within `caps`. Where it ends is offered in any case.
    fn try_locally(&mut self, mut placement: Placement<'a>, caps: &[u64], patience: u64, work: &mut Work) -> bool {
        work.spend(self.problem.copies + 8 * caps.len(), cost::STEP);
        let limit = self.limit.unwrap_or(self.problem.copies);
        let is_reached = LocalSearch::new(&mut placement, caps, limit, &mut self.rng).run(patience, work);
        self.offer(placement);
        is_reached
    }

    fn exhaust(&self, caps: &[u64], limit: Option<usize>, patience: u64, work: &mut Work) -> Outcome<'a> {
        work.within(EXACT_SHARE * patience, |work| match limit {
            Some(limit) if repair::applies(&self.start, limit) => repair::search(&self.start, caps, limit, work),
            _ => exact::search(self.problem, caps, limit, work),
        })
    }

    /// True if exhaustive search proves that nothing is within `caps`. What it finds is offered.
    fn rules_out(&mut self, caps: &[u64], patience: u64, work: &mut Work) -> bool {
        match self.exhaust(caps, self.limit, patience, work) {
            Outcome::Found(found) => _ = self.offer(found),
            Outcome::NoneExists => return true,
            Outcome::Undecided => {}
        }
        false
    }
}
