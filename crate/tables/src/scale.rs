//! Fractions and percentages to whole clients.
//!
//! A placement counts whole clients, so 12.5 requests a second become 125. That is true to the table only if the
//! disks' load limits are ten times theirs as well. So the instance remembers its factor, and when a table replaces
//! the demands or the loads, the other side is brought to the same factor.

use super::values::Rate;
use diskfit_core::{
    Error, Result,
    assumption::{Assumed, Assumption, Part},
    limits,
    scale::Scale,
    words::{Units, grouped},
};

use crate::code::Code;

/// Figures with more decimals than this came out of a division, and are rounded.
const EXACT_DECIMALS: u32 = 4;
const MOST_DECIMALS: u32 = 9;
/// Shares that were rounded to hundredths may add up to 0.99 or 1.01.
const SHARE_ROUNDING: f64 = 0.011;

/// The power of ten that makes the rates whole, and whether it takes rounding too.
fn power_for(rates: &[Rate]) -> (u32, bool) {
    let exact = rates.iter().map(|rate| rate.decimals).max().unwrap_or(0);
    if exact <= EXACT_DECIMALS {
        return (exact, false);
    }
    let least = rates.iter().map(|rate| rate.value).filter(|&value| value > 0.0).fold(f64::MAX, f64::min);
    let keeps_three_digits = |&power: &u32| least * 10u64.pow(power) as f64 >= 100.0;
    let power = (0..MOST_DECIMALS).find(keeps_three_digits).unwrap_or(MOST_DECIMALS).min(exact);
    (power, power < exact)
}

fn times(rates: &[Rate], factor: u64) -> Result<Vec<u64>> {
    let whole: Vec<u64> = rates.iter().map(|rate| (rate.value * factor as f64).round() as u64).collect();
    limits::total("", whole.iter().copied(), "clients").map(|_| whole)
}

/// An instance's scale, and the notes that tell the user of it.
pub(super) struct Scaling<'a> {
    pub(super) scale: &'a mut Scale,
    pub(super) assumed: &'a mut Assumed,
}

/// Load limits as whole clients. The `demands` at hand are scaled along.
pub(super) fn loads(
    mut rates: Vec<Rate>,
    demands: Vec<&mut u64>,
    Scaling { scale, assumed }: Scaling<'_>,
) -> Result<Vec<u64>> {
    if rates.iter().any(|load| load.is_percentage) {
        return Err(Error::unreadable("A load limit is a number of clients, not a percentage. Write the numbers."));
    }
    scale.load_unit = to_one_unit(&mut rates, scale.demand_unit);
    assumed.extend(scale.load_unit.map(|unit| unit_note("Load limits", unit).in_part(Part::Disks)));
    in_step(&rates, demands, scale, assumed)
}

/// Demands as whole clients. The `loads` at hand are scaled along.
pub(super) fn demands(
    mut rates: Vec<Rate>,
    loads: Vec<&mut u64>,
    Scaling { scale, assumed }: Scaling<'_>,
) -> Result<Vec<u64>> {
    if rates.iter().any(|rate| rate.is_percentage != rates[0].is_percentage) {
        return Err(Error::unreadable("Some demands are percentages and some are not. Write them all one way."));
    }
    scale.demand_unit = to_one_unit(&mut rates, scale.load_unit);
    assumed.extend(scale.demand_unit.map(|unit| unit_note("Demands", unit).in_part(Part::Colors)));
    in_step(&rates, loads, scale, assumed)
}

/// The rates as whole clients. `others` are the loads if the rates are demands, and the reverse.
fn in_step(rates: &[Rate], mut others: Vec<&mut u64>, scale: &mut Scale, assumed: &mut Assumed) -> Result<Vec<u64>> {
    let before = scale.factor.unwrap_or(1).clamp(1, 10u64.pow(MOST_DECIMALS));
    let (power, is_rounded) = power_for(rates);
    let rescaled = |other: u64, factor: u64| u128::from(other) * u128::from(factor);
    let keeps_whole = |&factor: &u64| others.iter().all(|other| rescaled(**other, factor) % u128::from(before) == 0);
    let factor = (power..=MOST_DECIMALS).map(|power| 10u64.pow(power)).find(keeps_whole).unwrap_or(before);
    for other in &mut others {
        **other = u64::try_from(rescaled(**other, factor) / u128::from(before)).unwrap_or(u64::MAX);
    }
    limits::total("", others.iter().map(|other| **other), "clients")?;
    scale.factor = (factor > 1).then_some(factor);
    assumed.remove(Code::Scaled);
    let rounded = if is_rounded { " and rounded" } else { "" };
    if factor > 1 {
        let n = grouped(factor);
        let message = format!(
            "The table has fractions, so demands and load limits are both scaled by {n}{rounded}: {n} clients here stand \
             for 1 in the table."
        );
        assumed.push(Assumption::new(Code::Scaled, message));
    } else if is_rounded {
        assumed.push(Assumption::new(Code::Scaled, "The table has fractions, which are rounded to whole clients."));
    }
    times(rates, factor)
}

/// Brings rates of data to one unit, and returns its bits per second. That is the unit of the other side, if it was
/// read from such rates, or else their smallest. `None` if these are no rates of data.
fn to_one_unit(rates: &mut [Rate], other_unit: Option<u64>) -> Option<u64> {
    let smallest = rates.iter().filter_map(|rate| rate.bit_rate).min()?;
    let unit = other_unit.unwrap_or(smallest).max(1);
    for rate in rates.iter_mut().filter(|rate| rate.bit_rate.is_some_and(|bits| bits != unit)) {
        rate.value *= rate.bit_rate.unwrap_or(unit) as f64 / unit as f64;
        let is_whole = |value: f64| (value - value.round()).abs() <= value * 1e-12;
        let suffices = |&decimals: &u32| is_whole(rate.value * 10u64.pow(decimals) as f64);
        rate.decimals = (0..MOST_DECIMALS).find(suffices).unwrap_or(MOST_DECIMALS);
    }
    Some(unit)
}

fn unit_note(what: &str, unit: u64) -> Assumption {
    let shown = match unit {
        _ if unit == 10u64.pow(unit.ilog10()) => Units::Decimal.show(unit).replace('B', "bit"),
        _ if unit.is_power_of_two() => Units::Binary.show(unit / 8),
        _ => Units::Decimal.show(unit / 8),
    };
    Assumption::new(Code::RateUnit, format!("{what} are counted in units of {shown}/s."))
}

/// Whether the demands are parts of a whole, which say nothing of how many clients there are.
pub(super) fn are_shares(rates: &[Rate], is_headed_so: bool) -> bool {
    let add_up_to_one = (rates.iter().map(|rate| rate.value).sum::<f64>() - 1.0).abs() < SHARE_ROUNDING;
    is_headed_so
        || rates.iter().all(|rate| rate.is_percentage)
        || (add_up_to_one && rates.iter().any(|r| r.decimals > 0))
}

/// Shares as whole clients in the same proportions, as many as the disks' `capacity` allows.
pub(super) fn shared_out(rates: &[Rate], capacity: u64) -> Result<(Vec<u64>, String)> {
    let least = times(rates, 10u64.pow(power_for(rates).0))?;
    let sum: u64 = least.iter().sum();
    let factor = (capacity.min(limits::TOTAL) / sum.max(1)).max(1);
    let why = if capacity >= sum { ", about what the disks can serve" } else { "" };
    let message = format!(
        "The table gives shares, not numbers of clients. They are scaled to {} clients in all{why}.",
        grouped(sum * factor)
    );
    Ok((least.into_iter().map(|share| share * factor).collect(), message))
}
