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
    Assignment, Proof,
    bounds::{self, Bound},
    problem::{self, Problem},
    window::{self, Fit},
    work::{DEFAULT_WORK, Rng, Work},
};

/// When the search may stop.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// Once it is proved to be within this share of the optimum.
    Within(f64),
    /// Once it is known whether everyone can be served.
    Everyone,
    /// Once it serves this many, or is proved optimal.
    Reach(u64),
}

/// The best placement and the best bound so far.
pub(super) struct Incumbent {
    pub placement: Vec<Assignment>,
    pub served: u64,
    pub bound: Bound,
}

impl Incumbent {
    pub(super) fn new(problem: &Problem, placement: Vec<Assignment>) -> Self {
        Self { served: problem::served(&placement), placement, bound: bounds::quick(problem) }
    }

    pub(super) fn offer(&mut self, placement: Vec<Assignment>) {
        let served = problem::served(&placement);
        if served > self.served {
            (self.served, self.placement) = (served, placement);
        }
    }

    /// The clients that would meet the goal under the present bound.
    pub(super) fn enough(&self, goal: Goal) -> u64 {
        let Bound { clients, proof } = self.bound;
        match goal {
            Goal::Within(share) => clients - (clients as f64 * share) as u64,
            Goal::Everyone if proof == Proof::Demand => clients,
            Goal::Everyone => 0,
            Goal::Reach(wanted) => clients.min(wanted),
        }
    }
}

/// Improves on `incumbent`. `report` is called after each stage that leaves the goal unmet.
pub(super) fn improve(
    problem: &Problem,
    incumbent: &mut Incumbent,
    goal: Goal,
    work: &mut Work,
    report: &mut dyn FnMut(&Incumbent, &mut Work),
) {
    let mut search = Search {
        problem,
        incumbent,
        goal,
        rng: Rng::new(),
        annealer: None,
        relaxations: None,
        tables: Tables::default(),
        dead_ends: DeadEnds::default(),
        dives: 0,
        prefixes: prefix::candidates(problem, goal),
    };
    let most = (work.left() / 12).min(DEFAULT_WORK / 3);
    let mut amount = (1_500 * problem.size() as u64).min(most).max(20_000);
    let mut run = |search: &mut Search<'_>, stage: Stage, amount: u64| {
        // Any stage may have to lay out a whole placement.
        if search.is_done() || work.left() <= problem.size() as u64 * window::COST {
            return false;
        }
        report(search.incumbent, work);
        let limit = work.restrict(amount);
        search.run(stage, work);
        work.release(limit);
        true
    };
    run(&mut search, Stage::Windows, DEFAULT_WORK / 2);
    run(&mut search, Stage::Count, DEFAULT_WORK / 8);
    while run(&mut search, Stage::Anneal, amount) {
        // After many dives the placement is probably the best, and only branching can still prove it.
        let is_stalled = search.dives > 12 && branch::applies(problem);
        run(&mut search, Stage::Branch, if is_stalled { 5 * amount } else { amount / 2 });
        run(&mut search, Stage::Relax, if is_stalled { amount / 2 } else { 2 * amount });
        run(&mut search, Stage::Prefixes, amount);
        amount = (2 * amount).min(most).max(amount);
    }
}

#[derive(Clone, Copy)]
enum Stage {
    Windows,
    Count,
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
        self.incumbent.served >= self.incumbent.enough(self.goal)
    }

    fn run(&mut self, stage: Stage, work: &mut Work) {
        match stage {
            Stage::Windows => self.try_windows(work),
            Stage::Count => {
                if let Some(clients) = bounds::count::bound(self.problem, self.incumbent.served, work) {
                    self.incumbent.bound.lower(clients, Proof::GroupCount);
                }
            }
            Stage::Anneal => {
                let mut annealer = self.annealer.take().unwrap_or_else(|| {
                    let groups = group::components(self.problem, &self.incumbent.placement, &mut self.rng, work);
                    Annealer::new(self.problem, groups)
                });
                self.anneal(&mut annealer, 0.3, work);
                self.annealer = Some(annealer);
            }
            Stage::Branch => self.branch(work),
            Stage::Relax => self.relax(work),
            Stage::Prefixes => prefix::tighten(self.problem, &mut self.prefixes, self.incumbent, work),
        }
    }

    /// Runs the window on the largest colors only, for several counts of them. A small color that is placed can
    /// crowd out part of a large one.
    fn try_windows(&mut self, work: &mut Work) {
        let problem = self.problem;
        let by_ratio: Vec<usize> = (0..problem.disks.len()).collect();
        let mut groups = problem.most_groups() / 2;
        for _ in 0..(problem.disks.len() / 8).clamp(1, 6) {
            if self.is_done() || work.left() < problem.size() as u64 * window::COST {
                return;
            }
            let colors: Vec<usize> = (0..problem.held(groups.max(1))).collect();
            let placement = window::place(problem, &by_ratio, &colors, Fit::Snug);
            work.spend(colors.len() + 4 * by_ratio.len(), window::COST);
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
        let enough = self.incumbent.enough(self.goal);
        if let Some(groups) = annealer.sweep(heat, self.incumbent.served, enough, &mut self.rng, work) {
            work.spend(self.problem.size(), window::COST);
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
                None => self.incumbent.bound.lower(target - 1, Proof::Search),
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
        while let Some(highest) = all.iter_mut().max_by_key(|relaxation| relaxation.bound) {
            self.incumbent.bound.lower(highest.bound.max(self.incumbent.served), Proof::Prices);
            if self.is_done() || work.is_out() {
                break;
            }
            if !highest.is_settled {
                highest.settle(self.incumbent.served, &mut self.tables, work);
            } else if highest.deepen() {
                work.spend(self.problem.size(), 100);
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
        let limit = work.restrict(20_000 * self.problem.size() as u64);
        self.anneal(&mut Annealer::new(self.problem, groups), 0.02, work);
        work.release(limit);
    }
}
