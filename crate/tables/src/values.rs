//! The numbers in cells. `1,500` has two readings, and the rest of the table may say which is meant.

use super::{
    cell::{self, Figure},
    units,
};
use diskfit_core::{
    Error, Result, Size, limits,
    number::{self, Number},
    size::{self, MIB},
    words::quoted,
};

/// A number of clients as a dashboard gives it, which need not be whole.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rate {
    pub(super) value: f64,
    /// How many decimals it takes to write the value.
    pub(super) decimals: u32,
    pub(super) is_percentage: bool,
    /// Written as `1.2k` or with a fraction, so that a sum of such may be a little off.
    pub(super) is_rounded: bool,
    /// The bits a second in its unit, if it is a rate of data.
    pub(super) bit_rate: Option<u64>,
}

impl Rate {
    /// Its value in terms that rows with other units share.
    pub(super) fn amount(self) -> f64 {
        self.value * self.bit_rate.unwrap_or(1) as f64
    }
}

/// What the table shows of how it writes numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Marks {
    /// The decimal mark, if the user or some cell that has only one reading shows it.
    pub(super) decimal: Option<char>,
    /// Semicolons separate cells where commas mark decimals, so a point there may well group thousands.
    pub(super) has_semicolons: bool,
}

/// The decimal mark that a cell shows: a point in `1.5`, and in `1,200,000` too.
pub(super) fn decimal_mark_in(cell: &str) -> Option<char> {
    let Figure { amount, number: Number::Plain(_), .. } = Figure::parse(cell)? else { return None };
    let mark = amount.chars().rfind(|c| matches!(c, '.' | ','))?;
    let other = if mark == '.' { ',' } else { '.' };
    Some(if amount.matches(mark).count() > 1 { other } else { mark })
}

pub(super) fn has_two_readings(cell: &str) -> bool {
    matches!(Figure::parse(cell), Some(Figure { number: Number::Either { .. }, .. }))
}

impl Marks {
    /// Clients, times the heading's `10^power` unless the cell has its own. `what` names them in a refusal.
    pub(super) fn rate(self, cell: &str, power: u32, what: &str) -> Result<Rate> {
        let figure = Figure::parse(cell).and_then(|figure| Some((figure, figure.power()?)));
        let (figure, own_power) =
            figure.ok_or_else(|| bad_cell(cell, what, "a number, 0 or more, such as 950 or 1.2k"))?;
        let is_percentage = figure.suffix == "%";
        let value = match (figure.number, self.decimal) {
            (Number::Plain(value), _) => value,
            (Number::Either { mark, fraction, grouped }, Some(decimal)) => {
                if mark == decimal {
                    fraction
                } else {
                    grouped
                }
            }
            // No percentage runs to thousands, and nobody writes a million as `1.000k`.
            (Number::Either { mark, fraction, .. }, None) if is_percentage || (mark == '.' && own_power > 0) => {
                fraction
            }
            (Number::Either { mark: '.', grouped, .. }, None) if !self.has_semicolons => {
                return Err(ambiguous(cell, grouped.times(1), ""));
            }
            (Number::Either { grouped, .. }, None) => grouped,
        };
        let power = if own_power > 0 { own_power } else { power };
        let (value, decimals) = value.shifted(power);
        limits::check("", value as u64, limits::TOTAL, "in one cell")?;
        let is_rounded = power > 0 || decimals > 0 || is_percentage;
        Ok(Rate { value, decimals, is_percentage, is_rounded, bit_rate: figure.bit_rate })
    }

    /// A count, which may be written `3x` or `×3`. `what` names it in a refusal.
    pub(super) fn whole(self, cell: &str, what: &str) -> Result<u64> {
        let refusal = || bad_cell(cell, what, "a whole number, 0 or more");
        let number = cell.trim_start_matches(['x', '×', ' ']);
        Figure::parse(number).and_then(|figure| figure.power()).ok_or_else(refusal)?;
        let rate = self.rate(number, 0, what)?;
        if rate.decimals > 0 || rate.is_percentage { Err(refusal()) } else { Ok(rate.value as u64) }
    }

    /// A size, in `unit` unless the cell has its own.
    pub(super) fn size(self, cell: &str, unit: Option<&str>) -> Result<Size> {
        let cell = if cell::is_figure(cell) { cell } else { cell::size_among(cell).unwrap_or(cell) };
        let (amount, own_unit) = size::split_unit(cell);
        let unit = if own_unit.is_empty() { unit.unwrap_or_default() } else { own_unit };
        if let Some(multiple) = units::bytes_in(unit).filter(|_| size::unit_bytes(unit).is_none()) {
            let bytes = self.whole(amount, "size")?.saturating_mul(multiple);
            return limits::check("", bytes, limits::TOTAL, "bytes (8 PiB)").map(|()| units::as_written(bytes));
        }
        let has_fractions = size::unit_bytes(unit) != Some(1);
        let plain = match (number::parse(amount), self.decimal) {
            (None, _) => return cell.parse(),
            (Some(Number::Either { mark, .. }), Some(decimal)) if mark != decimal => amount.replace(mark, ""),
            (Some(Number::Either { .. }), Some(_)) => size::as_fraction(amount),
            (Some(Number::Either { mark: '.', grouped, .. }), None) if self.has_semicolons && has_fractions => {
                return Err(ambiguous(cell, grouped.times(1), unit));
            }
            _ => amount.into(),
        };
        let no_unit = || {
            Error::unreadable(format!(
                "The size {} has no unit. Add one to it, or to the header: “Size (TB)”.",
                quoted(cell)
            ))
        };
        match format!("{plain} {unit}").trim_end().parse::<Size>() {
            Ok(size) if !unit.is_empty() || size.bytes() == 0 || size.bytes() >= MIB => Ok(size),
            // A number of 16 digits is past the limit whatever its unit, and that is the error to give.
            Err(error) if !unit.is_empty() || plain.len() > 15 => Err(error),
            _ => Err(no_unit()),
        }
    }
}

fn bad_cell(cell: &str, what: &str, wanted: &str) -> Error {
    let found = if cell.is_empty() { "empty".into() } else { quoted(cell) };
    Error::unreadable(format!("The {what} is {found}. Make it {wanted}."))
}

fn ambiguous(cell: &str, thousands: u64, unit: &str) -> Error {
    let fraction = size::as_fraction(size::split_unit(cell).0);
    let readings = [format!("{thousands} {unit}"), format!("{fraction} {unit}")];
    Error::unreadable(format!(
        "{} could be {} or {}. Write the one you mean.",
        quoted(cell),
        readings[0].trim(),
        readings[1].trim()
    ))
}
