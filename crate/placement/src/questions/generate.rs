//! Families of instances from the paper.

use diskfit_core::{Error, Result, limits};
use serde::Serialize;

use crate::{Color, Disk};

/// Colors, and the disks that go with them if the family has any.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Generated {
    pub(super) disks: Option<Vec<Disk>>,
    pub(super) colors: Vec<Color>,
}

impl Generated {
    fn new(disk: Option<Disk>, demands: Vec<u64>) -> Self {
        Self { disks: disk.map(|disk| vec![disk]), colors: demands.into_iter().map(Color::new).collect() }
    }
}

pub(super) fn zipf(colors: u64, clients: u64, theta: f64) -> Result<Generated> {
    limits::check("colors", colors, limits::COLORS, "colors")?;
    limits::check("clients", clients, limits::TOTAL, "clients")?;
    if colors == 0 {
        return Err(Error::invalid("colors", "The clients need an item to ask for. Use 1 or more."));
    }
    Ok(Generated::new(None, zipf_demands(colors, clients, theta)))
}

/// Shares out `clients` exactly. The largest remainders round up, the first on a tie.
pub(super) fn zipf_demands(colors: u64, clients: u64, theta: f64) -> Vec<u64> {
    // Weights are relative to the heaviest, so that no θ overflows them.
    let heaviest = if theta > 1.0 { colors as f64 } else { 1.0 };
    let weight = |rank: u64| libm::exp((theta - 1.0) * libm::log(rank as f64 / heaviest));
    let weights: Vec<u64> = (1..=colors).map(|rank| (weight(rank) * limits::TOTAL as f64) as u64).collect();
    let total: u128 = weights.iter().map(|&weight| u128::from(weight)).sum();
    let share = |i: usize| u128::from(weights[i]) * u128::from(clients);
    let mut demands: Vec<u64> = (0..weights.len()).map(|i| (share(i) / total) as u64).collect();
    let left = clients - demands.iter().sum::<u64>();
    let mut by_remainder: Vec<usize> = (0..weights.len()).collect();
    diskfit_core::sort::by_key(&mut by_remainder, |&i| total - share(i) % total);
    for i in by_remainder.into_iter().take(left as usize) {
        demands[i] += 1;
    }
    demands
}

/// With r = √k: r + 1 disks of load k + r, r colors of r + 2 clients, and colors of one client in all other slots.
pub(super) fn tight(storage: u64) -> Result<Generated> {
    let root = (storage as f64).sqrt() as u64;
    limits::check("storage", storage.saturating_mul(root + 1), limits::COLORS, "colors")?;
    if root < 2 || root * root != storage {
        return Err(Error::invalid("storage", "The example needs a square from 4 up. Use 4, 9, 16, 25 or the like."));
    }
    let demands = (0..storage * (root + 1)).map(|i| if i < root { root + 2 } else { 1 });
    Ok(Generated::new(Some(Disk { count: root + 1, ..Disk::new(storage, storage + root) }), demands.collect()))
}

/// One disk of two slots for each number a, with a color that leaves K + a of its load. Two large colors fill the rest.
pub(super) fn partition(numbers: &[u64]) -> Result<Generated> {
    let count = numbers.len() as u64;
    let largest = numbers.iter().copied().max().unwrap_or(0);
    limits::check("numbers", count, limits::PARTITION_NUMBERS, "numbers")?;
    limits::check("numbers", largest, limits::PARTITION_NUMBER, "for each number")?;
    let sum: u64 = numbers.iter().sum();
    if largest == 0 || count % 2 == 1 || sum % 2 == 1 {
        let reason =
            "Only an even count of numbers with an even sum above 0 can split into equal halves. Add or change one.";
        return Err(Error::invalid("numbers", reason));
    }
    let k = 4 * count * largest;
    let demands = numbers.iter().map(|number| k / 2 - number).chain([(count * k + sum) / 2; 2]);
    Ok(Generated::new(Some(Disk { count, ..Disk::new(2, 3 * k / 2) }), demands.collect()))
}
