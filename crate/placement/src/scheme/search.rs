//! The scheme's search, for disks that have few slots. `docs/placement-proofs.md` lists the repairs to the paper.
//!
//! Let L be the least load, k the most slots, and e the share that one step may lose. A color is small if it has at
//! most eL/k clients. Some placement within (1 − e)³ of the optimum has only two sorts of disk:
//!
//! - Heavy disks take small colors whole, the largest first, and large ones in multiples of a quantum, ⌈e²L/k⌉.
//! - Light disks take at most eL clients of each color, and share none.
//!
//! The search fills heavy disks one by one in every such way, and completes each state by making the other disks light.
//! A state is what is left of the colors, without their names, so each is visited once. With L = 3,000, k = 2 and
//! e = 0.05, colors of up to 75 clients are small, the quantum is 4, and a light disk takes up to 150 of a color.

use std::collections::HashSet;

use crate::{
    Ending,
    incumbent::{Incumbent, Report},
    problem::{Portion, Problem, served},
    window::{Entry, falling},
    work::{DEFAULT_WORK, Work, cost},
};

/// The search recurses once for each slot and each disk. This many fit in the smallest stack that it runs on.
pub(crate) const DEEPEST: usize = 400;
/// After this much work, a placement that is provably within ε ends the search.
const PATIENCE: u64 = DEFAULT_WORK / 50;

/// A disk, or a piece of a large one.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub disk: usize,
    pub storage: u64,
    pub load: u64,
}

pub(super) struct Search<'a> {
    /// By rising storage.
    pieces: Vec<Piece>,
    pub(super) quantum: u64,
    /// The most clients of one color on a light disk.
    light_share: u64,
    /// The pieces that were passed over, and so are light.
    light: Vec<Piece>,
    /// Falling. Heavy disks take them in order.
    small: Vec<Entry>,
    small_used: usize,
    /// What is left of the large colors.
    pub(super) large: Vec<Entry>,
    /// The heavy disks so far.
    path: Vec<Portion>,
    /// The states visited. The set is only looked up, never walked, so its order cannot change a result.
    seen: HashSet<Vec<u64>>,
    words_seen: usize,
    /// A placement that serves this many keeps the promise.
    promised: u64,
    is_too_deep: bool,
    incumbent: &'a mut Incumbent,
    work: &'a mut Work,
    report: Report<'a>,
}

impl<'a> Search<'a> {
    /// There is at least one piece, and `e` is below the window's worst loss on them.
    pub(super) fn new(
        problem: &Problem,
        pieces: Vec<Piece>,
        e: f64,
        incumbent: &'a mut Incumbent,
        work: &'a mut Work,
        report: Report<'a>,
    ) -> Self {
        let (smallest, largest) = (pieces[0], pieces[pieces.len() - 1]);
        let light_share = e * smallest.load as f64;
        let most_small = light_share / largest.storage as f64;
        let mut large = bounded_colors(problem, &pieces, (largest.load as f64 / e).ceil() as u64);
        let small = large.split_off(large.partition_point(|&(clients, _)| clients as f64 > most_small));
        Self {
            pieces,
            quantum: ((e * most_small).ceil() as u64).max(1),
            light_share: light_share as u64,
            light: Vec::new(),
            small,
            small_used: 0,
            large,
            path: Vec::new(),
            seen: HashSet::new(),
            words_seen: 0,
            promised: u64::MAX,
            is_too_deep: false,
            incumbent,
            work,
            report,
        }
    }

    /// Visits every state. It stops early at the bound or, after [`PATIENCE`], at `promised` clients.
    pub(super) fn run(mut self, promised: u64) -> Ending {
        self.promised = promised;
        self.visit(0);
        match (self.is_too_deep, self.work.is_out()) {
            _ if self.incumbent.served >= promised => Ending::Finished,
            (true, _) => Ending::TooManySlots,
            (false, true) => Ending::OutOfWork,
            (false, false) => Ending::Finished,
        }
    }

    fn is_over(&self) -> bool {
        let enough = if self.work.spent() < PATIENCE { self.incumbent.bound.clients } else { self.promised };
        self.is_too_deep || self.incumbent.served >= enough || self.work.is_out()
    }

    /// Takes the state that the pieces before `next` have left, and tries each way to go on.
    fn visit(&mut self, next: usize) {
        self.work.spend(self.path.len() + self.pieces.len(), cost::FLOP);
        let heavy: u64 = self.pieces[next..].iter().map(|piece| piece.load).sum();
        let light_slots: u64 = self.light.iter().map(|piece| piece.storage).sum();
        if served(&self.path) + heavy + light_slots * self.light_share <= self.incumbent.served {
            return;
        }
        (self.report)(self.incumbent, self.work);
        let sorted = falling(self.large.clone());
        self.work.spend(self.large.len() + self.small.len() + 10, cost::MOVE);
        let before = std::mem::replace(&mut self.large, sorted);
        if self.is_new([next as u64, self.small_used as u64, light_slots]) {
            self.complete(next);
            if next < self.pieces.len() {
                self.fill(next);
                self.pass_over(next);
            }
        }
        self.large = before;
    }

    fn is_new(&mut self, head: [u64; 3]) -> bool {
        /// 64 MB. With the memory full, states are merely visited again.
        const MOST_WORDS: usize = 8 << 20;
        /// What the set and the allocator add to each state.
        const OVERHEAD: usize = 6;
        let state: Vec<u64> = head.into_iter().chain(self.large.iter().map(|&(clients, _)| clients)).collect();
        self.work.spend(1, cost::TREE);
        if self.seen.contains(&state) {
            return false;
        }
        if self.words_seen < MOST_WORDS {
            self.words_seen += state.len() + OVERHEAD;
            self.seen.insert(state);
        }
        true
    }

    /// Makes the pieces from `first` on light. The light ones take the largest remainders, each cut to their share.
    fn complete(&mut self, first: usize) {
        let left = falling([&self.large, &self.small[self.small_used..]].concat());
        let slots =
            self.light.iter().chain(&self.pieces[first..]).flat_map(|piece| (0..piece.storage).map(|_| piece.disk));
        let light = slots.zip(&left).map(|(disk, &(clients, color))| Portion {
            disk,
            color,
            clients: clients.min(self.light_share),
        });
        let placement = self.path.iter().copied().chain(light).filter(|copy| copy.clients > 0);
        self.work.spend(left.len() + self.path.len(), cost::MOVE);
        if placement.clone().map(|copy| copy.clients).sum::<u64>() > self.incumbent.served {
            self.incumbent.offer(placement.collect());
        }
    }

    /// Makes the rest of the pieces of one size light, and goes on to the next size. Among equals the heavy come first.
    fn pass_over(&mut self, next: usize) {
        let end = self.pieces.partition_point(|piece| piece.storage <= self.pieces[next].storage);
        self.is_too_deep |= next >= DEEPEST;
        if end < self.pieces.len() && !self.is_over() {
            let before = self.light.len();
            self.light.extend_from_slice(&self.pieces[next..end]);
            self.visit(end);
            self.light.truncate(before);
        }
    }

    /// Tries each number of small colors on a heavy piece.
    fn fill(&mut self, piece: usize) {
        let (first, depth) = (self.small_used, self.path.len());
        let Piece { disk, storage, load: mut room } = self.pieces[piece];
        for slots in (0..=storage).rev() {
            self.choose(piece, 0, slots, room / self.quantum, false);
            let Some(&(clients, color)) = self.small.get(self.small_used).filter(|_| slots > 0 && !self.is_over())
            else {
                break;
            };
            self.path.push(Portion { disk, color, clients });
            self.small_used += 1;
            room -= clients;
        }
        self.small_used = first;
        self.path.truncate(depth);
    }

    /// Gives `room` quanta to large colors from position `from` on.
    ///
    /// Serving more now never serves less in the end, so a color is split only on a piece that ends up full.
    fn choose(&mut self, piece: usize, from: usize, slots: u64, room: u64, has_split: bool) {
        self.is_too_deep |= self.path.len() >= DEEPEST || piece >= DEEPEST;
        let mut tried = 0;
        for position in (from..self.large.len()).take_while(|_| slots > 0 && room > 0) {
            let (left, color) = self.large[position];
            self.work.spend(1, cost::STEP);
            if std::mem::replace(&mut tried, left) == left {
                continue;
            }
            let whole = left / self.quantum;
            for quanta in (1..=whole.min(room)).rev() {
                let is_split = has_split || quanta < whole;
                let next = self.large.get(position + 1).map_or(0, |&(clients, _)| clients / self.quantum);
                if self.is_over() || is_split && quanta + next.saturating_mul(slots - 1).min(room) < room {
                    break;
                }
                self.work.spend(1, cost::MOVE);
                self.large[position].0 = left - quanta * self.quantum;
                self.path.push(Portion { disk: self.pieces[piece].disk, color, clients: quanta * self.quantum });
                self.choose(piece, position + 1, slots - 1, room - quanta, is_split);
                self.path.pop();
                self.large[position].0 = left;
                // The first choice serves the most, and the last piece has nothing to leave for others.
                if piece + 1 == self.pieces.len() && self.light.is_empty() {
                    return;
                }
            }
        }
        if (room == 0 || !has_split) && !self.is_over() {
            self.visit(piece + 1);
        }
    }
}

/// The colors cut into parts of at most `most` clients, falling, and as many as there are slots.
fn bounded_colors(problem: &Problem, pieces: &[Piece], most: u64) -> Vec<Entry> {
    let (mut parts, mut wanted) = (Vec::new(), pieces.len());
    for (color, &demand) in problem.demands.iter().enumerate() {
        // A whole part fills a piece, so there is no use for more of them than there are pieces.
        let whole = (demand / most).min(wanted as u64) as usize;
        wanted -= whole;
        parts.extend(std::iter::repeat_n((most, color), whole).chain([(demand % most, color)]));
    }
    let mut parts = falling(parts);
    parts.truncate(pieces.iter().map(|piece| piece.storage).sum::<u64>().min(parts.len() as u64) as usize);
    parts
}
