//! The numbers in cells. `1,500` has two readings, and the rest of the table may say which is meant.

use super::{
    columns::Columns,
    headings::Role,
    number_in,
    rows::{Delimiter, Row},
};
use crate::{
    Error, Result, Size, limits,
    number::{self, Number},
    size::{self, MIB},
    words::quoted,
};

pub(super) fn has_unit(cell: &str) -> bool {
    number_in(cell).is_some() && !size::split_unit(cell).1.is_empty()
}

/// What the table shows of how it writes numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Marks {
    /// The decimal mark, if some cell that has only one reading shows it.
    decimal: Option<char>,
    /// Semicolons separate cells where commas mark decimals, so a point there may well group thousands.
    has_semicolons: bool,
}

impl Marks {
    pub(super) fn detect(rows: &[Row], columns: &Columns, delimiter: Delimiter) -> Self {
        let roles = [Role::Size, Role::Used, Role::Storage, Role::Load, Role::Demand];
        let mut cells = rows.iter().flat_map(|row| roles.into_iter().filter_map(|role| columns.cell(row, role)));
        let shown = |cell: &str| {
            let amount = size::split_unit(cell).0;
            let mark = amount.chars().rfind(|c| matches!(c, '.' | ','))?;
            let other = if mark == '.' { ',' } else { '.' };
            matches!(number_in(cell)?, Number::Plain(_)).then_some(if amount.matches(mark).count() > 1 {
                other
            } else {
                mark
            })
        };
        Self { decimal: cells.find_map(shown), has_semicolons: delimiter == Delimiter::Byte(b';') }
    }

    /// A count. `what` names it in a refusal.
    pub(super) fn whole(self, cell: &str, what: &str) -> Result<u64> {
        let value = match number::parse(cell) {
            Some(Number::Plain(value)) => value.whole(),
            Some(Number::Either { mark, fraction, .. }) if self.decimal == Some(mark) => fraction.whole(),
            Some(Number::Either { mark: '.', grouped, .. }) if self.decimal.is_none() && !self.has_semicolons => {
                return Err(ambiguous(cell, grouped.times(1), ""));
            }
            Some(Number::Either { grouped, .. }) => grouped.whole(),
            None => None,
        };
        let found = || if cell.is_empty() { "empty".into() } else { quoted(cell) };
        let value = value.ok_or_else(|| {
            Error::unreadable(format!("The {what} is {}. Make it a whole number, 0 or more.", found()))
        })?;
        limits::check("", value, limits::TOTAL, "in one cell").map(|()| value)
    }

    /// A size, in `unit` unless the cell has its own.
    pub(super) fn size(self, cell: &str, unit: Option<&str>) -> Result<Size> {
        let (amount, own_unit) = size::split_unit(cell);
        let unit = if own_unit.is_empty() { unit.unwrap_or_default() } else { own_unit };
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
            Err(error) if !unit.is_empty() || plain.len() > 15 => Err(error),
            _ => Err(no_unit()),
        }
    }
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
