//! The piece bound, whose cost does not grow with the number of disks.
//!
//! A placement cuts each color into pieces, and puts a few pieces on each disk. Give every size of piece a price. Let
//! each color cut itself up so as to fetch the most, and each disk choose the pieces whose clients most exceed their
//! price. Whatever the prices, no placement serves more than all of that added up.
//!
//! Take disks of 2 slots and load 10, and price each piece at its size less 2. A disk gains at most 4, and a color of
//! 2 fetches nothing. So three such disks serve at most 12 of any number of such colors.
//!
//! Sizes are measured in about a hundred steps of the largest load. An amount between two steps counts as a blend of
//! both, which is still a true bound, because any flow is a blend of flows in whole steps. A linear program, with a row
//! for each size, finds good prices by column generation. The bound is then worked out from them in integers.

use std::collections::BTreeMap;

use crate::{
    certificate::PiecePrices,
    problem::Problem,
    simplex::{Column, Simplex, TINY},
    work::{Work, cost},
};

/// The steps in the largest load. The error falls with their number, and the work grows with its cube.
const STEPS: u64 = 100;
/// What a step of clients is worth in whole prices.
const SCALE: u64 = 1 << 20;
/// Colors of up to this many loads have rows of their own. Larger ones are few, and share one row as bulk.
const LOADS_WITH_ROWS: usize = 2;
/// Colors of up to this many loads are cut up exactly in the bound. The certificate's format fixes the number.
const LOADS_CUT_EXACTLY: usize = 16;
/// Each class of disks takes a row.
const MOST_CLASSES: usize = 150;

/// The lowest bound found within `work`, with its prices. `None` if there are too many kinds of disk.
pub(crate) fn bound(problem: &Problem, enough: u64, work: &mut Work) -> Option<(u64, PiecePrices)> {
    let market = Market::new(problem, work)?;
    let mut simplex = Simplex::new(&market.limits());
    let mut best: Option<(u64, PiecePrices)> = None;
    loop {
        simplex.optimise(work);
        let prices = market.whole_prices(&simplex.prices);
        let choices = Choices::new(&market, &prices, work);
        let bound = choices.bound();
        let mut columns = choices.columns();
        columns.retain(|column| simplex.gain(column) > 100.0 * TINY);
        work.spend(market.rows() * market.steps, cost::SCAN);
        if best.as_ref().is_none_or(|best| bound < best.0) {
            best = Some((bound, prices));
        }
        if columns.is_empty() || bound <= enough || work.is_out() {
            return best;
        }
        columns.into_iter().for_each(|column| simplex.add(column));
    }
}

/// The problem in steps. Its rows are one for each size from 1 up, then bulk, joins, and each class of disks.
///
/// Colors and disks are counted in shares, of which a whole one has `step`.
struct Market {
    step: u64,
    /// The steps in the largest load.
    steps: usize,
    /// The shares of colors of each size.
    colors: BTreeMap<u64, u128>,
    /// The shares of disks with each number of slots and steps of load.
    disks: BTreeMap<(usize, usize), u128>,
    most_joins: usize,
}

impl Market {
    fn new(problem: &Problem, work: &mut Work) -> Option<Self> {
        let most_load = problem.disks.iter().map(|disk| disk.load).max()?;
        let step = most_load.div_ceil(STEPS);
        let steps = most_load.div_ceil(step) as usize;
        let shares = |clients: u64, count: usize| {
            let both = [(clients / step, step - clients % step), (clients / step + 1, clients % step)];
            both.into_iter()
                .filter(|&(size, share)| size > 0 && share > 0)
                .map(move |(size, share)| (size, u128::from(share) * count as u128))
        };
        let (mut colors, mut disks) = (BTreeMap::new(), BTreeMap::new());
        for run in problem.demands.chunk_by(|a, b| a == b) {
            shares(run[0], run.len()).for_each(|(size, share)| *colors.entry(size).or_default() += share);
        }
        for run in problem.disks.chunk_by(|a, b| a == b) {
            let slots = run[0].storage.min(steps);
            shares(run[0].load, run.len())
                .for_each(|(size, share)| *disks.entry((slots, size as usize)).or_default() += share);
        }
        work.spend(problem.size(), cost::STEP);
        let most_joins = problem.disks.len() - problem.fewest_groups();
        (disks.len() <= MOST_CLASSES).then_some(Self { step, steps, colors, disks, most_joins })
    }

    fn bulk_row(&self) -> usize {
        LOADS_WITH_ROWS * self.steps
    }

    fn joins_row(&self) -> usize {
        self.bulk_row() + 1
    }

    fn rows(&self) -> usize {
        self.joins_row() + 1 + self.disks.len()
    }

    fn limits(&self) -> Vec<f64> {
        let count = |shares: u128| shares as f64 / self.step as f64;
        let mut limits = vec![0.0; self.joins_row()];
        limits.push(self.most_joins as f64);
        for (&size, &shares) in &self.colors {
            if size <= self.bulk_row() as u64 {
                limits[size as usize - 1] = count(shares);
            } else {
                // Each piece cut from bulk uses a join. A color's first piece should not, so each color adds one to the
                // limit.
                limits[self.bulk_row()] += count(shares) * size as f64 / self.steps as f64;
                limits[self.joins_row()] += count(shares);
            }
        }
        limits.extend(self.disks.values().map(|&shares| count(shares)));
        limits
    }

    /// The simplex counts clients in largest loads.
    fn whole_prices(&self, guess: &[f64]) -> PiecePrices {
        let whole = |price: f64| (price.min(1.0) * (self.steps as u64 * SCALE) as f64).round() as u64;
        let prices = std::iter::once(0).chain(guess[..self.steps].iter().map(|&price| whole(price))).collect();
        PiecePrices { step: self.step, scale: SCALE, prices, join: whole(guess[self.joins_row()]) }
    }
}

/// The most that can be had from some steps, and the size of one piece on the way to it. 0 stands for no piece.
#[derive(Clone, Copy, Default)]
struct Choice {
    amount: i64,
    piece: usize,
}

fn best_piece(pieces: impl Iterator<Item = usize>, amount: impl Fn(usize) -> i64) -> Choice {
    let choices = pieces.map(|piece| Choice { amount: amount(piece), piece });
    choices.fold(Choice::default(), |best, choice| if choice.amount > best.amount { choice } else { best })
}

/// What the disks and colors would choose at some prices.
struct Choices<'a> {
    market: &'a Market,
    prices: &'a PiecePrices,
    /// By slots, then by steps of load.
    disks: Vec<Vec<Choice>>,
    /// By steps of demand.
    colors: Vec<Choice>,
}

impl<'a> Choices<'a> {
    fn new(market: &'a Market, prices: &'a PiecePrices, work: &mut Work) -> Self {
        let steps = market.steps;
        let price = |piece: usize| prices.prices[piece] as i64;
        let mut disks = vec![vec![Choice::default(); steps + 1]];
        for fewer in 0..market.disks.keys().map(|&(slots, _)| slots).max().unwrap_or(0) {
            let gain = |piece: usize| (piece as u64 * SCALE) as i64 - price(piece);
            let row =
                (0..=steps).map(|n| best_piece(1..=n, |piece| gain(piece) + disks[fewer][n - piece].amount)).collect();
            disks.push(row);
        }
        let mut colors = vec![Choice::default()];
        for n in 1..=LOADS_CUT_EXACTLY * steps {
            let rest = |piece: usize| (colors[n - piece].amount - prices.join as i64).max(0);
            colors.push(best_piece(1..=n.min(steps), |piece| price(piece) + rest(piece)));
        }
        work.spend(steps * (colors.len() + disks.len() * steps / 2), cost::FLOP);
        Self { market, prices, disks, colors }
    }

    fn bound(&self) -> u64 {
        let (market, PiecePrices { prices, join, .. }) = (self.market, self.prices);
        let rates = (1..=market.steps).map(|piece| prices[piece].saturating_sub(*join).div_ceil(piece as u64));
        let rate = u128::from(rates.max().unwrap_or(0));
        let fetched = |size: u64| match usize::try_from(size).ok().and_then(|size| self.colors.get(size)) {
            Some(choice) => choice.amount as u128,
            None => u128::from(*join) + u128::from(size) * rate,
        };
        let colors = market.colors.iter().map(|(&size, shares)| shares * fetched(size));
        let disks = market.disks.iter().map(|(&(slots, size), shares)| shares * self.disks[slots][size].amount as u128);
        let joins = u128::from(*join) * u128::from(market.step) * market.most_joins as u128;
        u64::try_from((colors.chain(disks).sum::<u128>() + joins) / u128::from(SCALE)).unwrap_or(u64::MAX)
    }

    /// For each size of piece a way to cut it from bulk and a way to fill a disk with it, and a way to cut each size.
    fn columns(&self) -> Vec<Column> {
        let market = self.market;
        let in_loads = |size: usize| size as f64 / market.steps as f64;
        let from_bulk = |piece: usize| Column {
            worth: 0.0,
            entries: vec![(market.bulk_row(), in_loads(piece)), (market.joins_row(), 1.0), (piece - 1, -1.0)],
        };
        let mut columns: Vec<Column> = (1..=market.steps).map(from_bulk).collect();
        columns.extend((1..=market.bulk_row()).map(|size| self.cutting(size)));
        // With many classes of disks, each takes only some of the sizes as its first piece.
        let stride = market.disks.len().div_ceil(4);
        for (class, &(slots, size)) in market.disks.keys().enumerate() {
            let best = Some(self.disks[slots][size].piece).filter(|&piece| piece > 0);
            for first in (1 + class % stride..=size).step_by(stride).chain(best) {
                let mut entries = vec![(market.joins_row() + 1 + class, 1.0)];
                let (mut piece, mut slots, mut left) = (first, slots, size);
                while piece > 0 {
                    entries.push((piece - 1, 1.0));
                    (slots, left) = (slots - 1, left - piece);
                    piece = self.disks[slots][left].piece;
                }
                columns.push(Column { worth: in_loads(size - left), entries });
            }
        }
        columns
    }

    fn cutting(&self, size: usize) -> Column {
        let mut entries = vec![(size - 1, 1.0)];
        let mut left = size;
        while self.colors[left].piece > 0 && (left == size || self.colors[left].amount > self.prices.join as i64) {
            entries.push((self.colors[left].piece - 1, -1.0));
            left -= self.colors[left].piece;
        }
        entries.push((self.market.joins_row(), entries.len().saturating_sub(2) as f64));
        Column { worth: 0.0, entries }
    }
}
