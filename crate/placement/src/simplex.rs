//! A dense revised simplex for "maximise c·x, with Ax ≤ b and x ≥ 0", where b ≥ 0 and columns arrive over time.
//!
//! Nothing is proved here. Its prices are only a guess, which the caller turns into a bound in integers.

use std::ops::Range;

use super::work::{Work, cost};

/// Amounts below this count as 0.
pub(super) const TINY: f64 = 1e-8;
/// Pivoting on a smaller entry would magnify the rounding errors.
const LEAST_PIVOT: f64 = 1e-7;
/// A row whose entry is smaller is not worth updating.
const LEAST_UPDATE: f64 = 1e-12;
/// A column with less than this is in the basis only because of the nudges.
const LEAST_USED: f64 = 1e-4;

#[derive(Clone)]
pub(super) struct Column {
    pub worth: f64,
    /// Rows and coefficients.
    pub entries: Vec<(usize, f64)>,
}

#[derive(Clone, Default)]
pub(super) struct Simplex {
    /// The slacks, then the columns added: each one's worth, and where its entries are.
    columns: Vec<(f64, Range<usize>)>,
    /// All columns' entries in one list, because the search for an entering column reads them in turn.
    entries: Vec<(usize, f64)>,
    /// For each row, the column in the basis and its amount.
    basis: Vec<(usize, f64)>,
    /// The inverse of the basis, row by row.
    inverse: Vec<f64>,
    pub prices: Vec<f64>,
    /// Where the search for an entering column goes on.
    cursor: usize,
}

impl Simplex {
    pub(super) fn new(limits: &[f64]) -> Self {
        let rows = limits.len();
        // Unequal nudges keep the many degenerate pivots from cycling.
        let nudge = |row: usize| 1e-7 * (1.0 + (row * 37 % 101) as f64 / 101.0);
        Self {
            columns: (0..rows).map(|row| (0.0, row..row + 1)).collect(),
            entries: (0..rows).map(|row| (row, 1.0)).collect(),
            basis: (0..rows).map(|row| (row, limits[row] + nudge(row))).collect(),
            inverse: (0..rows * rows).map(|cell| f64::from(cell % (rows + 1) == 0)).collect(),
            prices: vec![0.0; rows],
            cursor: 0,
        }
    }

    pub(super) fn add(&mut self, column: Column) {
        let start = self.entries.len();
        self.entries.extend(column.entries);
        self.columns.push((column.worth, start..self.entries.len()));
    }

    /// What a unit of the column would add at the present prices.
    pub(super) fn gain(&self, column: &Column) -> f64 {
        self.gain_of(column.worth, &column.entries)
    }

    fn gain_of(&self, worth: f64, entries: &[(usize, f64)]) -> f64 {
        entries.iter().fold(worth, |gain, &(row, amount)| gain - amount * self.prices[row])
    }

    pub(super) fn objective(&self) -> f64 {
        self.basis.iter().map(|&(column, amount)| self.columns[column].0 * amount).sum()
    }

    /// How far a row is below its limit.
    pub(super) fn slack(&self, row: usize) -> f64 {
        self.basis.iter().find(|used| used.0 == row).map_or(0.0, |used| used.1)
    }

    /// The added columns in use, numbered as they were added, with their amounts.
    pub(super) fn solution(&self) -> impl Iterator<Item = (usize, f64)> {
        let rows = self.basis.len();
        self.basis
            .iter()
            .filter(move |used| used.0 >= rows && used.1 > LEAST_USED)
            .map(move |used| (used.0 - rows, used.1))
    }

    /// Pivots to the optimum. False if the work ran out first; it can then be called again.
    pub(super) fn optimise(&mut self, work: &mut Work) -> bool {
        while !work.is_out() {
            let Some((column, gain)) = self.entering(work) else { return true };
            self.pivot(column, gain, work);
        }
        false
    }

    /// The best column of the next block that has one with a gain.
    fn entering(&mut self, work: &mut Work) -> Option<(usize, f64)> {
        let (mut best, mut most, mut cursor, mut read) = (None, TINY, self.cursor, 0);
        for seen in 0..self.columns.len() {
            if best.is_some() && seen >= 4 * self.basis.len() {
                break;
            }
            cursor = if cursor + 1 < self.columns.len() { cursor + 1 } else { 0 };
            let (worth, entries) = self.columns[cursor].clone();
            let entries = &self.entries[entries];
            let gain = self.gain_of(worth, entries);
            read += entries.len() + 2;
            if gain > most {
                (best, most) = (Some((cursor, gain)), gain);
            }
        }
        self.cursor = cursor;
        work.spend(read, cost::FLOP);
        best
    }

    fn pivot(&mut self, column: usize, gain: f64, work: &mut Work) {
        let rows = self.basis.len();
        let entries = &self.entries[self.columns[column].1.clone()];
        let times = |row: &[f64]| entries.iter().map(|&(at, amount)| row[at] * amount).sum::<f64>();
        let direction: Vec<f64> = self.inverse.chunks_exact(rows).map(times).collect();
        work.spend(rows * (entries.len() + 4), cost::FLOP);
        let (mut leaving, mut step) = (None, f64::INFINITY);
        for (row, &rate) in direction.iter().enumerate() {
            if rate > LEAST_PIVOT && self.basis[row].1 < step * rate {
                (leaving, step) = (Some(row), self.basis[row].1 / rate);
            }
        }
        let Some(leaving) = leaving else {
            // The problem is bounded, so only rounding leads here. The column is retired.
            self.columns[column] = (0.0, 0..0);
            return;
        };
        let pivot: Vec<f64> =
            self.inverse[leaving * rows..][..rows].iter().map(|cell| cell / direction[leaving]).collect();
        for ((row, &rate), used) in self.inverse.chunks_exact_mut(rows).zip(&direction).zip(&mut self.basis) {
            if rate.abs() > LEAST_UPDATE {
                add_multiple(row, -rate, &pivot);
                used.1 = (used.1 - step * rate).max(0.0);
                work.spend(rows, cost::CELL);
            }
        }
        self.inverse[leaving * rows..][..rows].copy_from_slice(&pivot);
        self.basis[leaving] = (column, step);
        add_multiple(&mut self.prices, gain, &pivot);
    }
}

/// Most of a pivot's time is spent here. The compiler unrolls no loop for WebAssembly, so this takes eight at a time.
fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    let add = |target: &mut [f64], source: &[f64]| target.iter_mut().zip(source).for_each(|(t, s)| *t += factor * s);
    let ((targets, last_target), (sources, last_source)) = (target.as_chunks_mut::<8>(), source.as_chunks::<8>());
    targets.iter_mut().zip(sources).for_each(|(target, source)| add(target, source));
    add(last_target, last_source);
}
