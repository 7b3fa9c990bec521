//! Evens out a placement that serves everyone.
//!
//! The *peak* is the highest share of a load limit that any disk uses. A peak can be reached exactly if everyone can
//! be served with every load limit cut to that share, which is a question that the other searches answer. So the
//! peak is found by bisection, and then the number of copies in the same way.

use diskfit_core::share::Share;

use super::{
    Assignment, Color, Instance, best,
    incumbent::{Goal, Incumbent},
    keep,
    max_flow::route_layout,
    moves,
    problem::{Problem, expand},
    window,
    work::{DEFAULT_WORK, Work, cost},
};

/// Evening out may take the instance's work divided by this.
const SHARE_OF_WORK: u64 = 4;
/// One trial may take the instance's work divided by these: little on a first pass, and more on what that left open.
const TRIAL_SHARES: [u64; 2] = [2_000, 50];
/// The work of a trial with fewer copies, for each disk and color. Copies matter less than the peak.
const COPIES_TRIAL: u64 = 20_000;

/// Called before each trial with the placement so far, and a bound on the peak.
pub(super) type Report<'a> = &'a mut dyn FnMut(&[Assignment], Share, &mut Work);

pub(super) fn peak(instance: &Instance, copies: &[Assignment]) -> Share {
    let disks = expand(&instance.disks);
    let mut clients = vec![0; disks.len()];
    copies.iter().for_each(|copy| clients[copy.disk] += copy.clients);
    disks.iter().zip(clients).map(|(disk, clients)| Share::new(clients, disk.load)).max().unwrap_or(Share::ZERO)
}

/// Replaces `copies`, which serve everyone, by the most even that are found. Returns a lower bound on the peak.
pub(super) fn improve(instance: &Instance, copies: &mut Vec<Assignment>, work: &mut Work, report: Report<'_>) -> Share {
    let rows = || instance.disks.iter().filter(|disk| disk.is_usable());
    let (loads, demand): (Vec<u64>, u64) = (rows().map(|disk| disk.load).collect(), clients(copies));
    let heaviest = loads.iter().copied().max().unwrap_or(1);
    let has_room = &mut |share: Share| rows().map(|disk| share.of(disk.load) * disk.count).sum::<u64>() >= demand;
    let (mut bound, mut highest) = (Share::least(&loads, heaviest, has_room), peak(instance, copies));
    let (whole, mut trials) = (instance.work_allowed(), None);
    work.within(whole / SHARE_OF_WORK, |work| {
        for allowance in TRIAL_SHARES.map(|share| whole / share) {
            // The bound itself can usually be reached, so it is tried first.
            let (mut untried, mut share) = (bound, bound);
            while untried < highest && !work.is_out() {
                report(copies, bound, work);
                match trials.get_or_insert_with(|| Trials::new(instance)).serve(share, allowance, work) {
                    Ok(found) => (highest, *copies) = (peak(instance, &found), found),
                    Err(is_proved) => {
                        untried = share.next(&loads);
                        bound = if is_proved { untried } else { bound };
                    }
                }
                let middle = Share::new((untried.value().midpoint(highest.value()) * heaviest as f64) as u64, heaviest);
                share = if middle < highest { middle.max(untried) } else { untried };
            }
        }
        // With a layout, the copies that are there already cost nothing.
        if instance.layout.is_empty() && !work.is_out() {
            trials.get_or_insert_with(|| Trials::new(instance)).save_copies(highest, copies, work);
        }
    });
    bound
}

fn clients(copies: &[Assignment]) -> u64 {
    copies.iter().map(|copy| copy.clients).sum()
}

/// Solves the instance with lower load limits.
struct Trials<'a> {
    original: &'a Instance,
    cut: Instance,
    demands: Vec<u64>,
}

impl<'a> Trials<'a> {
    fn new(original: &'a Instance) -> Self {
        let (&Instance { keep_all, max_moves, .. }, demands) = (original, original.demands());
        let bare = Instance::new(original.disks.clone(), demands.iter().copied().map(Color::new));
        Self { original, cut: Instance { keep_all, max_moves, layout: original.layout.clone(), ..bare }, demands }
    }

    fn cut_to(&mut self, share: Share) {
        self.cut.disks.iter_mut().zip(&self.original.disks).for_each(|(cut, disk)| cut.load = share.of(disk.load));
    }

    /// A placement that serves everyone within this share of each load limit, or whether it is proved that none does.
    fn serve(&mut self, share: Share, allowance: u64, work: &mut Work) -> Result<Vec<Assignment>, bool> {
        self.cut_to(share);
        let (cut, demand) = (&self.cut, self.demands.iter().sum());
        let layout = route_layout(cut, &cut.layout, work);
        if let Some(limit) = cut.move_limit() {
            let search = |work: &mut Work| moves::solve(cut, &layout, limit, Goal::Everyone, work, &mut |_, _, _| {});
            let (copies, bound) = work.within(allowance + cut.layout.len() as u64 * cost::PASS, search);
            return if clients(&copies) == demand { Ok(copies) } else { Err(bound.clients < demand) };
        }
        let start = if layout.overfull_disk.is_none() { &layout.copies[..] } else { &[] };
        self.search(start, u64::MAX, allowance, work)
    }

    /// As [`Trials::serve`], with at most `joins` copies beyond the first of each color. `start` stays if it will do.
    fn search(
        &self,
        start: &[Assignment],
        joins: u64,
        allowance: u64,
        work: &mut Work,
    ) -> Result<Vec<Assignment>, bool> {
        let Instance { disks, colors, keep_all, .. } = &self.cut;
        let spare = if *keep_all { joins.min(keep::spare_slots(disks, colors.len())) } else { joins };
        let problem =
            Problem { spare_slots: Some(spare).filter(|&it| it < u64::MAX), ..Problem::new(disks, &self.demands) };
        let mut incumbent = Incumbent::new(&problem, problem.portions(start));
        incumbent.offer(window::place_all(&problem));
        work.spend(problem.size(), 2 * cost::TREE);
        work.within(allowance, |work| best::improve_quietly(&problem, &mut incumbent, Goal::Everyone, work));
        if incumbent.served < problem.total_demand() {
            return Err(incumbent.bound.clients < problem.total_demand());
        }
        let mut copies = problem.assignments(&incumbent.placement);
        if *keep_all {
            keep::add_missing(&self.cut, &mut copies);
        }
        Ok(copies)
    }

    /// Looks for fewer copies at this peak, until even one fewer is not found.
    fn save_copies(&mut self, peak: Share, copies: &mut Vec<Assignment>, work: &mut Work) {
        self.cut_to(peak);
        let wanted = self.demands.iter().filter(|&&demand| demand > 0).count();
        let joins = |copies: &[Assignment]| (copies.iter().filter(|copy| copy.clients > 0).count() - wanted) as u64;
        let allowance = (COPIES_TRIAL * copies.len() as u64).min(DEFAULT_WORK / TRIAL_SHARES[1]);
        let mut saving = 1;
        while joins(copies) > 0 && saving > 0 && !work.is_out() {
            match self.search(&[], joins(copies).saturating_sub(saving), allowance, work) {
                Ok(found) => (*copies, saving) = (found, 2 * saving),
                Err(_) => saving /= 2,
            }
        }
    }
}
