//! The approximation scheme of Golubchik and others, for identical disks. `docs/placement.md` lists the repairs.
//!
//! With e = ε/3, a color is small if it has at most eL/k clients. Some placement within (1 − e)³ of the optimum has
//! heavy disks, which take small colors whole and large ones in multiples of q = ⌈e²L/k⌉, and light disks, which take
//! at most eL clients of each color and share none. The scheme visits every state that heavy disks can leave, and
//! completes each with light ones.

use std::collections::HashSet;

use super::{
    Assignment,
    problem::{Problem, served},
    window::{Entry, falling},
    work::{DEFAULT_WORK, Work},
};

/// The search recurses once for each slot, so it gives up at this many.
const DEEPEST: usize = 400;
/// After this much work, a placement that is provably within ε ends the search.
const PATIENCE: u64 = DEFAULT_WORK / 50;

/// The best placement found, and whether the scheme finished. It stops early if one serves `bound` or,
/// after [`PATIENCE`], is within `epsilon` of it.
///
/// The disks are identical, there is at least one, and `epsilon` is below the window's worst loss.
pub(super) fn place(problem: &Problem, epsilon: f64, bound: u64, work: &mut Work) -> (Vec<Assignment>, bool) {
    let (storage, load) = (problem.least_storage, problem.disks[0].load);
    let e = epsilon / 3.0;
    let light = e * load as f64;
    let mut large = pieces(problem, (load as f64 / e).ceil() as u64);
    let small = large.split_off(large.partition_point(|piece| piece.0 as f64 > light / storage as f64));
    let mut scheme = Scheme {
        disks: problem.disks.len(),
        storage: storage.min((large.len() + small.len()) as u64) as usize,
        load,
        quantum: ((e * light / storage as f64).ceil() as u64).max(1),
        light: light as u64,
        small,
        small_used: 0,
        large,
        path: Vec::new(),
        seen: HashSet::new(),
        words_seen: 0,
        best: (0, Vec::new()),
        bound,
        promised: bound - (epsilon * bound as f64) as u64,
        is_cut_short: false,
        work,
    };
    scheme.visit(0);
    let is_finished = scheme.has_enough() || !(scheme.is_cut_short || scheme.work.is_out());
    (scheme.best.1, is_finished)
}

/// The colors cut into pieces of at most `most` clients, falling, and as many as there are slots.
fn pieces(problem: &Problem, most: u64) -> Vec<Entry> {
    let slots = problem.least_storage.saturating_mul(problem.disks.len() as u64);
    let (mut pieces, mut wanted) = (Vec::new(), problem.disks.len());
    for (color, &demand) in problem.demands.iter().enumerate() {
        // One whole piece for each disk fills them all.
        let whole = (demand / most).min(wanted as u64) as usize;
        wanted -= whole;
        pieces.extend(std::iter::repeat_n((most, color), whole).chain([(demand % most, color)]));
    }
    let mut pieces = falling(pieces);
    pieces.truncate(slots.min(pieces.len() as u64) as usize);
    pieces
}

struct Scheme<'a> {
    disks: usize,
    storage: usize,
    load: u64,
    quantum: u64,
    /// The most clients of one color on a light disk.
    light: u64,
    /// Falling. Heavy disks take them in order.
    small: Vec<Entry>,
    small_used: usize,
    /// What is left of the large colors.
    large: Vec<Entry>,
    /// The heavy disks so far.
    path: Vec<Assignment>,
    seen: HashSet<Vec<u64>>,
    words_seen: usize,
    best: (u64, Vec<Assignment>),
    bound: u64,
    promised: u64,
    is_cut_short: bool,
    work: &'a mut Work,
}

impl Scheme<'_> {
    fn has_enough(&self) -> bool {
        self.best.0 >= if self.work.spent() < PATIENCE { self.bound } else { self.promised }
    }

    fn is_over(&self) -> bool {
        self.is_cut_short || self.has_enough() || self.work.is_out()
    }

    /// Takes the state that `disk` heavy disks have left, and tries each way to fill one more.
    fn visit(&mut self, disk: usize) {
        self.work.spend(self.path.len() + 5, 2);
        if served(&self.path) + (self.disks - disk) as u64 * self.load <= self.best.0 {
            return;
        }
        let sorted = falling(self.large.clone());
        self.work.spend(self.large.len() + self.small.len() + 10, 40);
        let before = std::mem::replace(&mut self.large, sorted);
        if self.is_new(disk) {
            self.complete(disk);
            if disk < self.disks {
                self.fill(disk);
            }
        }
        self.large = before;
    }

    fn is_new(&mut self, disk: usize) -> bool {
        const MOST_WORDS: usize = 8 << 20;
        let head = [disk, self.small_used, self.large.len()].map(|count| count as u64);
        let state: Vec<u64> = head.into_iter().chain(self.large.iter().map(|entry| entry.0)).collect();
        if self.seen.contains(&state) {
            return false;
        }
        // With the memory full, states are merely visited again.
        if self.words_seen < MOST_WORDS {
            self.words_seen += state.len();
            self.seen.insert(state);
        }
        self.work.spend(1, 400);
        true
    }

    /// Makes the disks from `first` on light. They take the largest remainders, each cut to the light amount.
    fn complete(&mut self, first: usize) {
        let left = falling([&self.large, &self.small[self.small_used..]].concat());
        let slots = self.storage.saturating_mul(self.disks - first);
        let light = left.iter().take(slots).enumerate().map(|(slot, &(clients, color))| Assignment {
            disk: first + slot / self.storage,
            color,
            clients: clients.min(self.light),
        });
        let placement = self.path.iter().copied().chain(light).filter(|copy| copy.clients > 0);
        let served = placement.clone().map(|copy| copy.clients).sum();
        self.work.spend(left.len() + self.path.len(), 40);
        if served > self.best.0 {
            self.best = (served, placement.collect());
        }
    }

    /// Tries each number of small colors on a heavy disk.
    fn fill(&mut self, disk: usize) {
        let (first, depth) = (self.small_used, self.path.len());
        let mut room = self.load;
        for slots in (0..=self.storage).rev() {
            self.choose(disk, 0, slots, room / self.quantum, false);
            let Some(&(clients, color)) = self.small.get(self.small_used).filter(|_| slots > 0 && !self.is_over())
            else {
                break;
            };
            self.path.push(Assignment { disk, color, clients });
            self.small_used += 1;
            room -= clients;
        }
        self.small_used = first;
        self.path.truncate(depth);
    }

    /// Gives `room` quanta to large colors from position `from` on.
    ///
    /// Serving more now never serves less in the end, so a color is split only on a disk that ends up full.
    fn choose(&mut self, disk: usize, from: usize, slots: usize, room: u64, has_split: bool) {
        self.is_cut_short |= self.path.len() >= DEEPEST || disk >= DEEPEST;
        let mut tried = 0;
        for position in (from..self.large.len()).take_while(|_| slots > 0 && room > 0) {
            let (left, color) = self.large[position];
            self.work.spend(1, 10);
            if std::mem::replace(&mut tried, left) == left {
                continue;
            }
            let whole = left / self.quantum;
            for quanta in (1..=whole.min(room)).rev() {
                let is_split = has_split || quanta < whole;
                let next = self.large.get(position + 1).map_or(0, |entry| entry.0 / self.quantum);
                if self.is_over() || is_split && quanta + next.saturating_mul(slots as u64 - 1).min(room) < room {
                    break;
                }
                self.work.spend(1, 30);
                self.large[position].0 = left - quanta * self.quantum;
                self.path.push(Assignment { disk, color, clients: quanta * self.quantum });
                self.choose(disk, position + 1, slots - 1, room - quanta, is_split);
                self.path.pop();
                self.large[position].0 = left;
                // The first choice serves the most, and the last disk has nothing to leave for others.
                if disk + 1 == self.disks {
                    return;
                }
            }
        }
        if (room == 0 || !has_split) && !self.is_over() {
            self.visit(disk + 1);
        }
    }
}
