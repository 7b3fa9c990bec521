//! The best placement, with a proof.
//!
//! Cheap stages come first. Then annealing, the linear program and branch and bound take turns, with more work each
//! round, until the placement meets the bound or the work is spent.

mod anneal;
mod branch;
mod carve;
mod fit;
mod group;
mod lp;
mod prefix;
#[cfg(test)]
mod tests;

use self::{
    anneal::Annealer,
    branch::DeadEnds,
    group::Group,
    lp::{Relaxation, Tables},
};
use super::{
    Proof, bounds,
    certificate::Argument,
    incumbent::{Goal, Incumbent, Report},
    problem::Problem,
    window::{self, Fit},
    work::{DEFAULT_WORK, Rng, Work, cost},
};

/// The work of the first round for each disk and color, which is about one move of the annealer, and of any round.
const FIRST_ROUND: u64 = 1_500;
const LEAST_ROUND: u64 = 20_000;
/// The work for each disk and color of annealing what a dive has found: about a dozen moves.
const POLISH: u64 = 20_000;
/// Where annealing starts, as a share of the smallest demand placed. A dive's groups are good, so they get less.
const HEAT: f64 = 0.3;
const POLISH_HEAT: f64 = 0.02;
/// The piece bound treats disks as divisible, so it is weak on fewer than this.
const MANY_DISKS: usize = 25;
/// About what the piece bound takes.
const PIECES_WORK: u64 = DEFAULT_WORK / 8;
/// No round gets more than the work divided by this, so that every stage has several turns.
const FEWEST_ROUNDS: u64 = 12;
/// After this many dives the placement is probably the best, and only branching can still prove it.
const MANY_DIVES: usize = 12;

/// Improves on `incumbent`. `report` is called after each stage that leaves the goal unmet.
pub(super) fn improve(problem: &Problem, incumbent: &mut Incumbent, goal: Goal, work: &mut Work, report: Report<'_>) {
    let search = &mut Search {
        problem,
        incumbent,
        goal,
        rng: Rng::default(),
        annealer: None,
        relaxations: None,
        tables: Tables::default(),
        dead_ends: DeadEnds::default(),
        dives: 0,
        prefixes: prefix::candidates(problem, goal),
    };
    let start = work.spent();
    let most = (work.left() / FEWEST_ROUNDS).min(DEFAULT_WORK / 3);
    let mut amount = (FIRST_ROUND * problem.size() as u64).min(most).max(LEAST_ROUND);
    let mut run = |stage: Stage, amount: u64, search: &mut Search<'_>, work: &mut Work| {
        // No stage starts without the work to lay out one whole placement, which any of them may have to do.
        if search.is_done() || work.left() <= problem.size() as u64 * cost::TREE {
            return false;
        }
        report(search.incumbent, work);
        work.within(amount, |work| search.run(stage, work));
        true
    };
    run(Stage::Windows, DEFAULT_WORK / 2, search, work);
    run(Stage::Count, DEFAULT_WORK / 8, search, work);
    let mut needs_pieces = problem.disks.len() >= MANY_DISKS && !matches!(goal, Goal::Reach(_));
    while run(Stage::Anneal, amount, search, work) {
        // The piece bound costs the same on any instance, so it waits until the other stages have had as much.
        if needs_pieces && (work.spent() - start >= PIECES_WORK || problem.disks.len() > 10 * MANY_DISKS) {
            needs_pieces = false;
            run(Stage::Pieces, work.left() / 3, search, work);
        }
        // The stages' shares are a heuristic. They change how soon a proof is found, and never whether it is true.
        let is_stalled = search.dives > MANY_DIVES && branch::applies(problem);
        run(Stage::Branch, if is_stalled { 5 * amount } else { amount / 2 }, search, work);
        run(Stage::Relax, if is_stalled { amount / 2 } else { 2 * amount }, search, work);
        run(Stage::Prefixes, amount, search, work);
        amount = (2 * amount).min(most).max(amount);
    }
}

/// As [`improve`], with no one to report to.
pub(super) fn improve_quietly(problem: &Problem, incumbent: &mut Incumbent, goal: Goal, work: &mut Work) {
    improve(problem, incumbent, goal, work, &mut |_, _| {});
}

#[derive(Clone, Copy)]
enum Stage {
    Windows,
    Count,
    Pieces,
    Anneal,
    Branch,
    Relax,
    Prefixes,
}

struct Search<'a> {
    problem: &'a Problem,
    incumbent: &'a mut Incumbent,
    goal: Goal,
    rng: Rng,
    annealer: Option<Annealer<'a>>,
    /// Together they cover every number of groups. Built on first use; empty if the problem is too large.
    relaxations: Option<Vec<Relaxation<'a>>>,
    tables: Tables,
    dead_ends: DeadEnds,
    dives: usize,
    /// The lengths of the prefixes of the disks that may yet lower the bound.
    prefixes: Vec<usize>,
}

impl Search<'_> {
    fn is_done(&self) -> bool {
        self.incumbent.meets(self.goal)
    }

    fn run(&mut self, stage: Stage, work: &mut Work) {
        match stage {
            Stage::Windows => self.try_windows(work),
            Stage::Count => {
                if let Some((clients, argument)) = bounds::count::bound(self.problem, self.incumbent.served, work) {
                    self.incumbent.bound.lower(clients, Proof::GroupCount, || Some(argument));
                }
            }
            Stage::Pieces => {
                if let Some((clients, prices)) = bounds::pieces::bound(self.problem, self.incumbent.served, work) {
                    self.incumbent.bound.lower(clients, Proof::Pieces, || Some(Argument::PiecePrices(prices)));
                }
            }
            Stage::Anneal => {
                let mut annealer = self.annealer.take().unwrap_or_else(|| {
                    let groups = group::components(self.problem, &self.incumbent.placement, &mut self.rng, work);
                    Annealer::new(self.problem, groups)
                });
                self.anneal(&mut annealer, HEAT, work);
                self.annealer = Some(annealer);
            }
            Stage::Branch => self.branch(work),
            Stage::Relax => self.relax(work),
            Stage::Prefixes => prefix::tighten(self.problem, &mut self.prefixes, self.incumbent, work, improve_quietly),
        }
    }

    /// Runs the window on the largest colors only, for several counts of them. A small color that is placed can
    /// crowd out part of a large one.
    fn try_windows(&mut self, work: &mut Work) {
        let problem = self.problem;
        let by_ratio: Vec<usize> = (0..problem.disks.len()).collect();
        let mut groups = problem.most_groups() / 2;
        for _ in 0..(problem.disks.len() / 8).clamp(1, 6) {
            if self.is_done() || work.left() < problem.size() as u64 * cost::TREE {
                return;
            }
            let colors: Vec<usize> = (0..problem.held(groups.max(1))).collect();
            let placement = window::place(problem, &by_ratio, &colors, Fit::Snug);
            work.spend(colors.len() + 4 * by_ratio.len(), cost::TREE);
            // Each copy beyond the first of a color joins two groups.
            let mut is_placed = vec![false; colors.len()];
            let joins = placement.iter().filter(|copy| std::mem::replace(&mut is_placed[copy.color], true)).count();
            self.incumbent.offer(placement);
            if std::mem::replace(&mut groups, by_ratio.len() - joins) == groups {
                return;
            }
        }
    }

    fn anneal(&mut self, annealer: &mut Annealer<'_>, heat: f64, work: &mut Work) {
        let enough = self.goal.enough(&self.incumbent.bound);
        if let Some(groups) = annealer.sweep(heat, self.incumbent.served, enough, &mut self.rng, work) {
            work.spend(self.problem.size(), cost::TREE);
            self.incumbent.offer(groups.iter().flat_map(|group: &Group| group.place(self.problem)).collect());
        }
    }

    /// Aims at the bound first, where the search is narrowest, and lower after each failure.
    fn branch(&mut self, work: &mut Work) {
        let relaxations = self.relaxations.as_deref().unwrap_or_default();
        let mut step = 0;
        while branch::applies(self.problem) && !self.is_done() {
            let target = self.incumbent.bound.clients.saturating_sub(step).max(self.incumbent.served + 1);
            match branch::reach(self.problem, target, relaxations, &mut self.dead_ends, work) {
                Some(placement) => self.incumbent.offer(placement),
                None if work.is_out() => return,
                None => self.incumbent.bound.lower(target - 1, Proof::Search, || None),
            }
            step = (2 * step + 1).min(self.problem.total_load);
            if work.is_out() {
                return;
            }
        }
    }

    /// Works on the linear program with the highest bound: lowers that as far as it goes, then dives for placements.
    fn relax(&mut self, work: &mut Work) {
        let mut all = self.relaxations.take().unwrap_or_else(|| Vec::from_iter(Relaxation::new(self.problem)));
        while let Some(index) = (0..all.len()).max_by_key(|&index| all[index].bound) {
            self.incumbent.bound.lower(all[index].bound, Proof::Prices, || {
                Some(Argument::GroupPrices { cases: all.iter().filter_map(Relaxation::case).collect() })
            });
            let highest = &mut all[index];
            if self.is_done() || work.is_out() {
                break;
            }
            if !highest.is_settled {
                highest.settle(self.incumbent.served, &mut self.tables, work);
            } else if highest.deepen() {
                work.spend(self.problem.size(), cost::ALLOCATION);
            } else if let Some(fewer) = highest.split() {
                all.push(fewer);
            } else {
                self.dive(highest, work);
            }
        }
        self.relaxations = Some(all);
    }

    fn dive(&mut self, relaxation: &Relaxation<'_>, work: &mut Work) {
        self.dives += 1;
        let (target, tries) = (self.incumbent.bound.clients, self.dives.min(4));
        let groups = relaxation.dive(target, tries, &mut self.tables, &mut self.rng, work);
        let mut annealer = Annealer::new(self.problem, groups);
        work.within(POLISH * self.problem.size() as u64, |work| self.anneal(&mut annealer, POLISH_HEAT, work));
    }
}
