//! The approximation scheme of Golubchik and others, for uniform disks: those with the same load per slot.
//!
//! It serves at least 1 − ε of the optimum, in one of three ways.
//!
//! 1. If the sliding window's guarantee is that good, it runs the window.
//! 2. If no disk has many slots, `search` tries every rounded placement.
//! 3. Otherwise it first cuts each large disk into pieces with the same load per slot, and searches on those.
//!
//! With ε = 0.2, for example, a piece needs 13 slots. A disk of 40 slots and load 400 becomes two pieces of 13 slots and
//! load 130, and one of 14 and 140. What fits on the pieces fits on the disk, and the sliding window's guarantee shows
//! that the pieces serve at least 1 − ε/4 of what the disk could.

mod search;
#[cfg(test)]
mod tests;

pub(super) use self::search::DEEPEST;
use self::search::{Piece, Search};
use super::{
    Disk, DiskCut, Ending, Proof, bounds,
    incumbent::{Goal, Incumbent, Report},
    problem::{Problem, expand, gcd},
    window,
    work::{DEFAULT_WORK, Work},
};

/// The scheme as it applies to some uniform disks.
pub(super) struct Scheme<'a> {
    rows: &'a [Disk],
    epsilon: f64,
    /// A piece has a whole load only if its slots are a multiple of this.
    unit: u64,
    /// The fewest slots in a piece, which is a multiple of `unit`.
    least_piece: u64,
}

impl<'a> Scheme<'a> {
    /// `None` in the first case, where the sliding window is enough.
    pub(super) fn new(rows: &'a [Disk], epsilon: f64) -> Option<Self> {
        let smallest = rows.iter().filter(|row| row.is_usable()).min_by_key(|row| row.storage)?;
        if epsilon >= window::worst_loss(smallest.storage) {
            return None;
        }
        let unit = smallest.storage / gcd(smallest.storage, smallest.load);
        // The least K with 1/(1 + √K)² ≤ ε/4. No disk has 2⁶⁰ slots, so a larger one would cut nothing either.
        let root = (4.0 / epsilon).sqrt() - 1.0;
        let least_piece = ((root * root).ceil() as u64).min(1 << 60).next_multiple_of(unit);
        Some(Self { rows, epsilon, unit, least_piece })
    }

    /// The pieces of one disk, as nearly equal as can be. `None` if it is too small for two.
    fn pieces(&self, disk: &Disk) -> Option<Vec<Disk>> {
        let count = Some(disk.storage / self.least_piece).filter(|&count| count > 1 && disk.is_usable())?;
        let units = disk.storage / self.unit;
        let sizes = [(units / count, count - units % count), (units / count + 1, units % count)];
        let piece =
            |(size, count): (u64, u64)| Disk { count, ..Disk::new(size * self.unit, size * (disk.load / units)) };
        Some(sizes.into_iter().filter(|&(_, count)| count > 0).map(piece).collect())
    }

    pub(super) fn cuts(&self) -> impl Iterator<Item = DiskCut> {
        self.rows.iter().enumerate().filter_map(|(row, disk)| Some(DiskCut { row, pieces: self.pieces(disk)? }))
    }

    /// Improves on `incumbent`, which holds the sliding window's placement.
    pub(super) fn run(
        &self,
        problem: &Problem,
        incumbent: &mut Incumbent,
        work: &mut Work,
        report: Report<'_>,
    ) -> Ending {
        // The window is optimal if slots abound. Past this point there are therefore no more pieces than colors.
        if incumbent.meets(Goal::Within(0.0)) {
            return Ending::Finished;
        }
        // A tighter upper bound lets the search end sooner.
        if let Some((clients, argument)) =
            work.within(DEFAULT_WORK / 8, |work| bounds::count::bound(problem, incumbent.served, work))
        {
            incumbent.bound.lower(clients, Proof::GroupCount, || Some(argument));
        }
        let promised = Goal::Within(self.epsilon).enough(&incumbent.bound);
        self.search(problem, incumbent, work, report).run(promised)
    }

    fn search<'b>(
        &self,
        problem: &Problem,
        incumbent: &'b mut Incumbent,
        work: &'b mut Work,
        report: Report<'b>,
    ) -> Search<'b> {
        let (disks, mut pieces) = (expand(self.rows), Vec::new());
        for (rank, &number) in problem.disk_numbers.iter().enumerate() {
            let whole = || vec![Disk::new(disks[number].storage, disks[number].load)];
            let own = self.pieces(disks[number]).unwrap_or_else(whole);
            pieces.extend(expand(&own).iter().map(|piece| Piece {
                disk: rank,
                storage: piece.storage,
                load: piece.load,
            }));
        }
        diskfit_core::sort::by_key(&mut pieces, |piece| piece.storage);
        // ε is shared among the steps that lose clients: three in the search, and a fourth if disks were cut.
        let losses = if pieces.len() > problem.disks.len() { 4.0 } else { 3.0 };
        Search::new(problem, pieces, self.epsilon / losses, incumbent, work, report)
    }
}
