//! Turns any prices into a true bound, and finds the groups that are worth more than their price.
//!
//! If no group is worth more than v above the price of its disks and colors, and of the joins between its disks, then
//! g groups serve at most the sum of all prices plus g·v.
//!
//! On two disks of 2 slots and load 10 with demands 9, 6, 4 and 1, price each disk at 10 and each color at 0. No group
//! is worth more than its load, so v is 0 and the bound is 20. Price the disks at 7 instead, and {disk, 9, 1} is worth 3
//! more than its price. It becomes a column of the linear program.
//!
//! Prices are rounded to integers first, so no rounding error can make the bound false.

use super::{
    Kind, Relaxation,
    table::{CEILING, Item, Table},
};
use crate::{
    certificate::{ColorPrice, DiskPrice, GroupPrices},
    work::{Work, cost},
};

/// Prices that prove a bound, in units of `grain / scale` clients.
#[derive(Clone)]
pub(in crate::best) struct Prices {
    disks: Vec<u64>,
    colors: Vec<u64>,
    /// The price of each disk of a group but one.
    join: u64,
    /// The most that any group is worth above its price.
    excess: u64,
    grain: u64,
    scale: u64,
    large: LargeGroups,
}

/// Why no large group is worth more than its price. See [`Relaxation::whole_prices`].
#[derive(Clone, Copy)]
struct LargeGroups {
    level: usize,
    demand_share: u64,
    slot: u64,
}

impl Prices {
    /// The most that `groups` groups of these disks and colors serve, with this many joins in all.
    pub(in crate::best) fn bound(&self, disks: &[usize], colors: &[usize], groups: usize, joins: usize) -> u64 {
        let sum = |prices: &[u64], of: &[usize]| {
            of.iter().filter_map(|&i| prices.get(i)).map(|&p| u128::from(p)).sum::<u128>()
        };
        let units = sum(&self.disks, disks)
            + sum(&self.colors, colors)
            + u128::from(self.excess * groups as u64 + self.join * joins as u64);
        u64::try_from(units * u128::from(self.grain) / u128::from(self.scale)).unwrap_or(u64::MAX)
    }
}

/// The tables, kept from one round to the next for their memory.
#[derive(Default)]
pub(in crate::best) struct Tables {
    disks: Table,
    colors: Table,
}

/// The extent of the tables at one level.
pub(super) struct Extent {
    width: usize,
    /// Price units in a grain of clients.
    scale: u64,
}

impl Relaxation<'_> {
    /// Sizes are rounded up to whole grains, which can only overstate what a group is worth.
    fn grains(&self, clients: u64) -> u64 {
        clients.div_ceil(self.grain)
    }

    /// How many of a kind a small group can hold.
    fn copies(kind: &Kind, level: usize) -> usize {
        let room = if kind.is_disk { level - 1 } else { level };
        room.checked_div(kind.weight).map_or(kind.count, |fit| fit.min(kind.count))
    }

    /// `None` if the tables would be too large.
    pub(super) fn extent(&self, level: usize) -> Option<Extent> {
        const MOST_CELLS: u64 = 24_000_000;
        let most_size = |kinds: &[Kind], room: usize| {
            let (mut sum, mut most_per_weight, mut weightless) = (0, 0, 0);
            for kind in kinds.iter().filter(|kind| Self::copies(kind, level) > 0) {
                let size = self.grains(kind.size);
                sum += size * Self::copies(kind, level) as u64;
                match kind.weight {
                    0 => weightless += size * kind.count as u64,
                    weight => most_per_weight = most_per_weight.max(size.div_ceil(weight as u64)),
                }
            }
            sum.min(weightless + most_per_weight * room as u64)
        };
        let (disks, colors) = self.kinds.split_at(self.kinds.partition_point(|kind| kind.is_disk));
        let width = most_size(disks, level - 1).min(most_size(colors, level)) + 1;
        let items: u64 = self.kinds.iter().map(|kind| bundles(Self::copies(kind, level)).count() as u64).sum();
        let cells = (items + 8).saturating_mul(level as u64 + 1).saturating_mul(width);
        (cells <= MOST_CELLS).then(|| Extent { width: width as usize, scale: CEILING as u64 / 2 / width })
    }

    /// The prices of the kinds and of a join: `guess` rounded up, and raised until they cover every large group.
    ///
    /// A group is worth at most λ·demand + (1 − λ)·load, for any λ from 0 to 1, so those shares would do as prices.
    /// They can be lower. Let each color pay σ less, and each disk σ more for each unit of its weight. A group has at
    /// most one color more than its weight, so it is then short by at most σ. Likewise let each disk pay one join less:
    /// a group pays for all its disks but one, so it is short by one join. A large group has a weight of at least
    /// `level`, so it makes up both if each unit of weight pays (σ + join)/`level` more.
    fn whole_prices(&self, guess: &[f64], scale: u64) -> (Vec<u64>, u64, LargeGroups) {
        const ONE: u64 = 1 << 30;
        /// Far above the worth of any color, and still exact in JavaScript.
        const MOST_PRICE: u64 = 1 << 50;
        let whole = |price: f64| ((price * self.unit / self.grain as f64 * scale as f64).ceil() as u64).min(MOST_PRICE);
        let [slot, demand, load, join] = self.last_rows().map(|row| guess[row].max(0.0));
        let lambda = ((demand / (demand + load) * ONE as f64) as u64).min(ONE);
        let (sigma, join) = (whole(slot).min(ONE), whole(join).min(CEILING as u64 / 2));
        let level = self.level as u64;
        let floor = |kind: &Kind| {
            let share = u128::from(if kind.is_disk { ONE - lambda } else { lambda });
            let worth =
                (share * u128::from(kind.size) * u128::from(scale)).div_ceil(u128::from(ONE) * u128::from(self.grain));
            let (worth, weight) = (worth as u64, kind.weight as u64);
            if kind.is_disk {
                (worth + sigma * weight + ((sigma + join) * weight).div_ceil(level)).saturating_sub(join)
            } else {
                worth.saturating_sub(sigma)
            }
        };
        let has_large = self.has_large_groups();
        let raised = |(kind, &price): (&Kind, &f64)| whole(price).max(if has_large { floor(kind) } else { 0 });
        (
            self.kinds.iter().zip(guess).map(raised).collect(),
            join,
            LargeGroups { level: self.level, demand_share: lambda, slot: sigma },
        )
    }

    /// The prices behind `bound`, as a certificate has them.
    pub(in crate::best) fn case(&self) -> Option<GroupPrices> {
        let Prices { disks, colors, join, grain, scale, large, .. } = self.prices.as_ref()?;
        let firsts =
            |is_disk: bool| self.kinds.iter().filter(move |kind| kind.is_disk == is_disk).map(|kind| kind.first);
        let disk = |j: usize| DiskPrice {
            slots: self.problem.disks[j].storage,
            load: self.problem.disks[j].load,
            price: disks[j],
        };
        Some(GroupPrices {
            fewest_groups: self.problem.disks.len() - self.joins,
            most_groups: self.most_groups,
            grain: *grain,
            scale: *scale,
            disks: firsts(true).map(disk).collect(),
            colors: firsts(false).map(|i| ColorPrice { demand: self.problem.demands[i], price: colors[i] }).collect(),
            join: *join,
            level: large.level,
            demand_share: large.demand_share,
            slot: large.slot,
        })
    }

    /// The proof that `guess` gives, and promising groups as lists of rows. These may use a row too often.
    pub(super) fn price(
        &self,
        guess: &[f64],
        extent: &Extent,
        tables: &mut Tables,
        work: &mut Work,
    ) -> (Prices, Vec<Vec<usize>>) {
        let (prices, join, large) = self.whole_prices(guess, extent.scale);
        // A group of n disks has n − 1 joins. So each disk is charged one here, and `refund` gives each group one back.
        let item = |row: usize, copies: usize| {
            let Kind { is_disk, weight, size, .. } = self.kinds[row];
            let price = prices[row] + if is_disk { join } else { 0 };
            Item {
                row,
                copies,
                weight: weight * copies,
                size: (self.grains(size) * copies as u64).min(extent.width as u64) as usize,
                price: price.saturating_mul(copies as u64).min(CEILING as u64) as i32,
            }
        };
        // Small colors go first, which keeps the reach of the early rows short.
        let items = |is_disk: bool| {
            let rows = (0..self.kinds.len()).rev().filter(|&row| self.kinds[row].is_disk == is_disk);
            rows.flat_map(|row| {
                bundles(Self::copies(&self.kinds[row], self.level)).map(move |copies| item(row, copies))
            })
            .collect()
        };
        tables.disks.fill(items(true), self.level, extent.width, false, work);
        tables.colors.fill(items(false), self.level + 1, extent.width, true, work);

        let mut search =
            Pairing { tables, scale: extent.scale as i32, refund: join as i32, groups: Vec::new(), cells: Vec::new() };
        let excess = (0..self.level).map(|weight| search.try_weight(weight, work)).max().unwrap_or(0);
        for row in (0..self.kinds.len()).filter(|&row| Self::copies(&self.kinds[row], self.level) > 0) {
            search.try_with(item(row, 1), self.kinds[row].is_disk, work);
        }
        let each = |is_disk: bool| {
            let kinds = self.kinds.iter().zip(&prices).filter(|(kind, _)| kind.is_disk == is_disk);
            kinds.flat_map(|(kind, &price)| std::iter::repeat_n(price, kind.total)).collect()
        };
        let (grain, scale) = (self.grain, extent.scale);
        (
            Prices { disks: each(true), colors: each(false), join, excess: excess as u64, grain, scale, large },
            search.groups,
        )
    }
}

/// 1, 2, 4 and so on, then what is left of `count`. Every number up to `count` is a sum of some of them.
fn bundles(count: usize) -> impl Iterator<Item = usize> {
    (0..usize::BITS - count.leading_zeros()).map(move |bit| (1 << bit).min(count + 1 - (1 << bit)))
}

/// Pairs the cheapest disks with the cheapest colors of the same size.
struct Pairing<'a> {
    tables: &'a Tables,
    scale: i32,
    /// The price of a join.
    refund: i32,
    groups: Vec<Vec<usize>>,
    /// The most promising weights and sizes.
    cells: Vec<(usize, usize)>,
}

impl Pairing<'_> {
    /// The most that a group of this weight is worth above its price, or 0.
    fn try_weight(&mut self, weight: usize, work: &mut Work) -> i32 {
        let (disks, colors) = (self.tables.disks.row(weight), self.tables.colors.row(weight + 1));
        let gain = |size: usize| size as i32 * self.scale + self.refund - disks[size] - colors[size];
        let sizes = disks.partition_point(|&cost| cost < CEILING);
        work.spend(sizes, cost::SCAN);
        // The best size in each of a few ranges, so that light and full groups both get a turn.
        let mut most = 0;
        let span = sizes.div_ceil(6).max(1);
        for start in (1..sizes).step_by(span) {
            let size = (start..sizes.min(start + span)).max_by_key(|&size| gain(size)).unwrap_or(start);
            self.cells.push((weight, size));
            most = most.max(gain(size));
            if gain(size) > 0 {
                self.groups.push(self.trace((weight, size), (weight + 1, size), None));
            }
        }
        most
    }

    /// Looks for a group with one given item. One such group for each row spreads the new columns widely.
    fn try_with(&mut self, item: Item, is_disk: bool, work: &mut Work) {
        let (mut best, mut most) = (None, 0);
        for &(weight, size) in &self.cells {
            let less = |weight: usize| Some((weight.checked_sub(item.weight)?, size.saturating_sub(item.size)));
            let cells = if is_disk {
                less(weight).zip(Some((weight + 1, size)))
            } else {
                Some((weight, size)).zip(less(weight + 1))
            };
            let Some((disks, colors)) = cells else { continue };
            let cost =
                self.tables.disks.row(disks.0)[disks.1] + self.tables.colors.row(colors.0)[colors.1] + item.price;
            let gain = size as i32 * self.scale + self.refund - cost;
            if gain > most {
                (best, most) = (cells, gain);
            }
        }
        work.spend(self.cells.len() + 50, cost::STEP);
        if let Some((disks, colors)) = best {
            self.groups.push(self.trace(disks, colors, Some(item.row)));
        }
    }

    fn trace(&self, disks: (usize, usize), colors: (usize, usize), with: Option<usize>) -> Vec<usize> {
        let mut rows = Vec::from_iter(with);
        self.tables.disks.trace(disks.0, disks.1, &mut rows);
        self.tables.colors.trace(colors.0, colors.1, &mut rows);
        rows.sort_unstable();
        rows
    }
}
