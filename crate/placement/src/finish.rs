//! The one way out for a solution, whether it is final or on the way: checked, described and judged.

use std::{cmp::Reverse, ops::ControlFlow};

use diskfit_core::{Error, Headline, Result, share::Share, sort};

use super::{
    Algorithm, Assignment, Certificate, DiskCut, Ending, Evenness, Guarantee, Instance, LayoutScore, Solution,
    bounds::Bound,
    describe, even, findings,
    max_flow::Routed,
    problem::Problem,
    verify,
    work::{DEFAULT_WORK, Work, cost},
};

/// How many colors with unserved clients, and how many cut rows of disks, a solution lists.
const LISTED: usize = 100;

pub(super) type Progress<'a> = &'a mut dyn FnMut(&Solution) -> ControlFlow<()>;

pub(super) struct Reporter<'a> {
    instance: &'a Instance,
    algorithm: Algorithm,
    guarantee: Option<Guarantee>,
    layout: &'a Routed,
    cuts: Vec<DiskCut>,
    /// A lower bound on the peak, once the load is being evened out.
    pub least_peak: Option<Share>,
    progress: Progress<'a>,
    /// The work of one report, and the work spent at which the next is due.
    cost: u64,
    due: u64,
    /// The last certificate that passed, which need not be checked again.
    checked: Option<Certificate>,
    /// Why a solution on the way was refused. That ends the search.
    failure: Option<Error>,
}

impl<'a> Reporter<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        algorithm: Algorithm,
        problem: &Problem,
        layout: &'a Routed,
        progress: Progress<'a>,
    ) -> Self {
        Self {
            instance,
            algorithm,
            guarantee: describe::guarantee(problem).filter(|_| !instance.keep_all && instance.move_limit().is_none()),
            layout,
            cuts: Vec::new(),
            least_peak: None,
            progress,
            cost: (problem.size() + layout.copies.len()) as u64 * cost::PASS,
            // Easy instances end before the first report.
            due: DEFAULT_WORK / 200,
            checked: None,
            failure: None,
        }
    }

    pub(super) fn show_cuts(&mut self, cuts: impl Iterator<Item = DiskCut>) {
        self.cuts = cuts.take(LISTED).collect();
    }

    /// Reports come about twenty times in the default work, or so seldom that they take a small share of it.
    pub(super) fn report_if_due(&mut self, copies: &dyn Fn() -> Vec<Assignment>, bound: &Bound, work: &mut Work) {
        if work.spent() >= self.due && !work.is_stopped() && work.left_in_all() > 2 * self.cost {
            self.report(copies(), bound, work.share(), work);
            work.spend(1, self.cost / 2);
            self.due = work.spent() + (DEFAULT_WORK / 20).max(8 * self.cost);
        }
    }

    pub(super) fn report(&mut self, copies: Vec<Assignment>, bound: &Bound, share: f64, work: &mut Work) {
        match self.solution(copies, bound, Ending::Searching, share) {
            Ok(solution) if (self.progress)(&solution).is_continue() => return,
            Ok(_) => {}
            Err(error) => self.failure = Some(error),
        }
        work.stop();
    }

    pub(super) fn finish(
        mut self,
        copies: Vec<Assignment>,
        bound: &Bound,
        ending: Ending,
        work: &Work,
    ) -> Result<Solution> {
        match self.failure.take() {
            Some(error) => Err(error),
            None => {
                self.solution(copies, bound, if work.is_stopped() { Ending::Searching } else { ending }, work.share())
            }
        }
    }

    /// `cold` has it compiled for size, unlike the searches around it.
    #[cold]
    fn solution(
        &mut self,
        mut copies: Vec<Assignment>,
        bound: &Bound,
        ending: Ending,
        work_used: f64,
    ) -> Result<Solution> {
        let instance = self.instance;
        let demand_of = |color: usize| instance.colors.get(color).map(|color| color.demand);
        sort::by_key(&mut copies, |copy| copy.disk);
        for on_disk in copies.chunk_by_mut(|a, b| a.disk == b.disk) {
            sort::by_key(on_disk, |copy| (Reverse(demand_of(copy.color)), copy.color));
        }
        verify::placement(instance, &copies, bound.clients).map_err(Error::failed_check)?;

        let counts = describe::copy_counts(instance, &copies);
        let colors_kept = counts.iter().filter(|&&count| count > 0).count();
        let certificate = bound.argument.clone().map(|argument| Certificate {
            upper_bound: bound.clients,
            colors_kept: if instance.keep_all { colors_kept } else { 0 },
            argument,
        });
        if let Some(new) = certificate.as_ref().filter(|_| certificate != self.checked) {
            verify::certificate(instance, new).map_err(Error::failed_check)?;
            self.checked.clone_from(&certificate);
        }

        let served: u64 = copies.iter().map(|copy| copy.clients).sum();
        let demand: u64 = instance.colors.iter().map(|color| color.demand).sum();
        let (shortfalls, colors_short) = describe::shortfalls(instance, &copies, LISTED);
        let has_layout = !instance.layout.is_empty();
        let Routed { copies: old, is_exact, overfull_disk } = self.layout;
        let mut solution = Solution {
            headline: Headline::default(),
            findings: Vec::new(),
            served,
            upper_bound: bound.clients,
            optimal: served == bound.clients,
            gap: bound.clients - served,
            proof: bound.proof,
            certificate,
            // The copies that `keep_all` adds at the end may close the gap.
            ending: if ending == Ending::OutOfWork && served == bound.clients { Ending::Finished } else { ending },
            work_used,
            next_effort: diskfit_core::limits::next_effort(instance.effort),
            evenness: self.least_peak.map(|least| {
                let peak = even::peak(instance, &copies);
                Evenness { peak: peak.value(), peak_bound: least.value(), optimal: peak == least }
            }),
            demand,
            unserved: demand - served,
            guarantee: self.guarantee,
            guarantee_text: self.guarantee.map(findings::guarantee),
            cuts: self.cuts.clone(),
            even_split: describe::even_split(instance, &copies, &counts),
            layout: has_layout.then(|| LayoutScore {
                served: old.iter().map(|copy| copy.clients).sum(),
                exact: *is_exact,
                overfull_disk: *overfull_disk,
            }),
            copies_to_make: if has_layout { describe::difference(&copies, old) } else { Vec::new() },
            copies_to_drop: if has_layout { describe::difference(old, &copies) } else { Vec::new() },
            disks: describe::disk_uses(instance, &copies),
            shortfalls,
            colors_short,
            colors_without_copy: counts.len() - colors_kept,
            assignments: copies,
        };
        (solution.headline, solution.findings) = findings::put_in_words(instance, self.algorithm, &solution);
        Ok(solution)
    }
}
