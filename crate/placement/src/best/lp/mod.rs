//! The linear program over groups, by column generation.
//!
//! A column is a group, worth the lesser of its demand and its load. A row limits the use of one kind of disk or one
//! demand. Only small groups, whose weight is below a level, get columns. All large ones are relaxed into one pool that
//! balances perfectly, which large groups nearly can. That keeps the tables small, and the level rises only while the
//! pool is in use.
//!
//! On two disks of 2 slots and load 10 with demands 9, 6, 4 and 1, the column {disk, 9, 1} is worth 10, and so is
//! {disk, 6, 4}. Pricing finds each as a group that is worth more than the prices of its rows, until none is left.
//!
//! The invariant: `bound` is true after every round, because it comes from `pricing` in integers and never from the
//! simplex's own objective.
//!
//! A fractional number of groups is the usual reason for a gap, so a program can be split on that number.

mod dive;
mod pricing;
mod table;

pub(super) use self::pricing::{Prices, Tables};
use crate::{
    problem::{Problem, gcd},
    simplex::{Column, Simplex, TINY},
    work::{Work, cost},
};

/// How far towards `centre` the prices are pulled. Undamped prices are tried only if those find no column.
const DAMPING: f64 = 0.6;
/// The fractions of a group that are too large to be rounding errors.
const FRACTIONAL: std::ops::Range<f64> = 0.01..0.99;

/// Equal disks, or colors of equal demand.
#[derive(Clone, Copy)]
struct Kind {
    is_disk: bool,
    /// They are numbered from `first`. The first `count` of the `total` are still free.
    first: usize,
    count: usize,
    total: usize,
    weight: usize,
    /// The load, or the demand.
    size: u64,
}

#[derive(Clone)]
pub(super) struct Relaxation<'a> {
    problem: &'a Problem,
    /// A row each, disks first. Four more hold the pool to its slots, demand and load, and all groups to `joins`.
    kinds: Vec<Kind>,
    /// It covers partitions of at most this many groups, whose disks less their groups are at most `joins`.
    most_groups: usize,
    joins: usize,
    level: usize,
    /// The clients that make 1 in the simplex, and those that make one cell of a table.
    unit: f64,
    grain: u64,
    /// The rows of each group. Their columns follow the pool's: one for each kind, and one for its clients.
    patterns: Vec<Vec<usize>>,
    simplex: Simplex,
    /// The prices that gave the bound. Pricing near them damps the swings of the simplex's own.
    centre: Vec<f64>,
    /// For the disks and colors that are still free.
    pub bound: u64,
    pub prices: Option<Prices>,
    /// Whether more rounds at this level would be of no use.
    pub is_settled: bool,
}

impl<'a> Relaxation<'a> {
    /// `None` if there are too many rows, or even the first level's tables are too large.
    pub(super) fn new(problem: &'a Problem) -> Option<Self> {
        const MOST_ROWS: usize = 500;
        const EXACT_LOAD: u64 = 1 << 14;
        let held = &problem.demands[..problem.held(problem.disks.len())];
        let disks = problem.disks.chunk_by(|a, b| a == b).map(|run| (true, run.len(), run[0].weight(), run[0].load));
        let colors = held.chunk_by(|a, b| a == b).map(|run| (false, run.len(), 1, run[0].min(problem.total_load)));
        let (mut kinds, mut next) = (Vec::new(), [0; 2]);
        for (is_disk, count, weight, size) in disks.chain(colors).take(MOST_ROWS) {
            kinds.push(Kind { is_disk, first: next[usize::from(is_disk)], count, total: count, weight, size });
            next[usize::from(is_disk)] += count;
        }
        let most_load = problem.disks.iter().map(|disk| disk.load).max()?;
        let mut relaxation = Self {
            problem,
            level: problem.disks.iter().map(|disk| disk.storage).max()?,
            unit: most_load as f64,
            grain: if most_load > EXACT_LOAD { most_load.div_ceil(EXACT_LOAD / 8) } else { 1 },
            centre: kinds
                .iter()
                .map(|kind| kind.size as f64 / most_load as f64 / 2.0)
                .chain([0.0, 0.5, 0.5, 0.0])
                .collect(),
            kinds,
            most_groups: problem.most_groups(),
            joins: problem.disks.len() - problem.fewest_groups(),
            patterns: Vec::new(),
            simplex: Simplex::default(),
            bound: u64::MAX,
            prices: None,
            is_settled: false,
        };
        if relaxation.kinds.len() == MOST_ROWS {
            return None;
        }
        relaxation.level = relaxation.level_above(relaxation.level - 1);
        relaxation.extent(relaxation.level)?;
        relaxation.restart();
        Some(relaxation)
    }

    /// The least level at which groups of this weight are small. It is a weight that groups can have.
    fn level_above(&self, weight: usize) -> usize {
        let step = self.kinds.iter().filter(|kind| kind.is_disk).map(|kind| kind.weight as u64).fold(0, gcd);
        (weight + 1).next_multiple_of(step.max(1) as usize)
    }

    fn has_large_groups(&self) -> bool {
        let disks = self.kinds.iter().filter(|kind| kind.is_disk);
        disks.map(|kind| kind.weight as u64 * kind.count as u64).sum::<u64>() >= self.level as u64
    }

    /// The disks or the colors that are still free.
    fn free(&self, is_disk: bool) -> Vec<usize> {
        let kinds = self.kinds.iter().filter(|kind| kind.is_disk == is_disk);
        kinds.flat_map(|kind| kind.first..kind.first + kind.count).collect()
    }

    fn last_rows(&self) -> [usize; 4] {
        [0, 1, 2, 3].map(|row| self.kinds.len() + row)
    }

    fn joins_of(&self, pattern: &[usize]) -> usize {
        pattern.partition_point(|&row| self.kinds[row].is_disk).saturating_sub(1)
    }

    fn fits(&self, pattern: &[usize]) -> bool {
        self.joins_of(pattern) <= self.joins
            && pattern.chunk_by(|a, b| a == b).all(|run| run.len() <= self.kinds[run[0]].count)
    }

    fn column(&self, pattern: &[usize]) -> Column {
        let mut sizes = [0; 2];
        pattern.iter().for_each(|&row| sizes[usize::from(self.kinds[row].is_disk)] += self.kinds[row].size);
        let mut entries = vec![(self.last_rows()[3], self.joins_of(pattern) as f64)];
        entries.extend(pattern.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as f64)));
        Column { worth: sizes[0].min(sizes[1]) as f64 / self.unit, entries }
    }

    /// Builds the simplex anew, after a change of level or of what is free.
    fn restart(&mut self) {
        let [slots, demand, load, joins] = self.last_rows();
        let limits: Vec<f64> =
            self.kinds.iter().map(|kind| kind.count).chain([0, 0, 0, self.joins]).map(|limit| limit as f64).collect();
        self.simplex = Simplex::new(&limits);
        for (row, kind) in self.kinds.iter().enumerate() {
            let (weight, size) = (kind.weight as f64, kind.size as f64 / self.unit);
            let groups = weight / self.level as f64;
            let entries = if kind.is_disk {
                vec![(row, 1.0), (slots, -weight - groups), (load, -size), (joins, 1.0 - groups)]
            } else {
                vec![(row, 1.0), (slots, 1.0), (demand, -size)]
            };
            self.simplex.add(Column { worth: 0.0, entries });
        }
        self.simplex
            .add(Column { worth: f64::from(self.has_large_groups()), entries: vec![(demand, 1.0), (load, 1.0)] });
        for pattern in std::mem::take(&mut self.patterns) {
            if self.fits(&pattern) {
                self.simplex.add(self.column(&pattern));
                self.patterns.push(pattern);
            }
        }
        self.is_settled = false;
    }

    /// Works at this level until it is settled, or the bound falls to `enough`. False if the work ran out first.
    pub(super) fn settle(&mut self, enough: u64, tables: &mut Tables, work: &mut Work) -> bool {
        while !self.is_settled && self.bound > enough {
            if !self.simplex.optimise(work) {
                return false;
            }
            // The bound cannot fall below what the columns in hand already serve.
            let reached = (self.simplex.objective() * self.unit) as u64;
            self.is_settled =
                self.bound <= reached || !(self.generate(DAMPING, tables, work) || self.generate(0.0, tables, work));
        }
        true
    }

    /// Prices at a point between the simplex's prices and the centre. True if that finds columns with a gain.
    fn generate(&mut self, damping: f64, tables: &mut Tables, work: &mut Work) -> bool {
        let Some(extent) = self.extent(self.level) else { return false };
        let between = |(own, centre): (&f64, &f64)| damping * centre + (1.0 - damping) * own;
        let guess: Vec<f64> = self.simplex.prices.iter().zip(&self.centre).map(between).collect();
        let (prices, patterns) = self.price(&guess, &extent, tables, work);
        let disks = self.free(true);
        let bound = prices.bound(&disks, &self.free(false), disks.len(), self.joins);
        work.spend(self.problem.size(), cost::MOVE);
        if bound <= self.bound {
            (self.bound, self.centre, self.prices) = (bound, guess, Some(prices));
        }
        let known = self.patterns.len();
        for pattern in patterns {
            let column = self.column(&pattern);
            work.spend(self.patterns.len() - known + self.kinds.len() + 100, cost::SCAN);
            if self.fits(&pattern)
                && self.simplex.gain(&column) > 2.0 * TINY
                && !self.patterns[known..].contains(&pattern)
            {
                self.simplex.add(column);
                self.patterns.push(pattern);
            }
        }
        self.patterns.len() > known
    }

    /// Moves a settled program to the next level. False if the pool is not in use, or the tables would be too large.
    pub(super) fn deepen(&mut self) -> bool {
        let level = self.level_above(self.level + self.level / 3);
        let uses_pool = self.has_large_groups() && self.simplex.solution().any(|used| used.0 == self.kinds.len());
        if !uses_pool || self.extent(level).is_none() {
            return false;
        }
        self.level = level;
        self.restart();
        true
    }

    /// Keeps the partitions with more groups than a settled solution's fractional number, and returns the others.
    pub(super) fn split(&mut self) -> Option<Self> {
        let fewest = self.problem.disks.len() - self.joins;
        let groups = fewest as f64 + self.simplex.slack(self.last_rows()[3]);
        if !FRACTIONAL.contains(&groups.fract()) || groups as usize >= self.most_groups {
            return None;
        }
        let mut fewer = Self { most_groups: groups as usize, ..self.clone() };
        let held = self.problem.held(fewer.most_groups);
        for kind in fewer.kinds.iter_mut().filter(|kind| !kind.is_disk) {
            kind.count = kind.count.min(held.saturating_sub(kind.first));
        }
        fewer.restart();
        self.joins -= fewer.most_groups + 1 - fewest;
        self.restart();
        Some(fewer)
    }

    pub(super) fn covers(&self, groups: usize) -> bool {
        (self.problem.disks.len() - self.joins..=self.most_groups).contains(&groups)
    }
}
