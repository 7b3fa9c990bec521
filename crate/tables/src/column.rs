//! What a column looks like. No roles are given here.

use std::collections::BTreeSet;

use diskfit_core::words::quoted;

use super::{
    cell::{Figure, figure_in, is_blank, is_figure, is_rest, multiplied, size_among},
    headings::{COUNTS, Heading, LOADS, Meaning, SIZES, SLOTS},
    units::{self, Unit},
};

/// Figures that differ by less than this part are the same, but for rounding.
pub(super) const ROUNDING: f64 = 0.01;

/// A column as the first rows show it, without those that call themselves totals.
#[derive(Debug)]
pub(super) struct Column {
    pub(super) heading: Heading,
    /// For messages: the heading in quotes, or `column 2`.
    pub(super) title: String,
    pub(super) cells: Vec<String>,
    /// Each cell's number, in bytes if the column is sized or its names hold sizes.
    pub(super) values: Vec<Option<f64>>,
    /// The number in the last row that calls itself a total.
    pub(super) stated_total: Option<f64>,
    pub(super) is_numeric: bool,
    /// Its heading or its cells have a unit of bytes.
    pub(super) is_sized: bool,
    /// Its heading or its cells give so much a second.
    pub(super) is_rate: bool,
    /// It holds names with a size in them, such as `WD Red 4TB`.
    pub(super) names_sizes: bool,
}

impl Column {
    /// `place` is its title if it has no heading.
    pub(super) fn new(heading: Heading, place: String, cells: Vec<String>, total: &str, decimal_mark: char) -> Self {
        let figures: Vec<Option<Figure<'_>>> = cells.iter().map(|cell| figure_in(cell)).collect();
        let numbers = figures.iter().flatten().count();
        let filled = cells.iter().filter(|cell| !is_blank(cell) && !is_rest(cell)).count();
        let uncounted = || cells.iter().map(|cell| multiplied(cell).map_or(&**cell, |(_, rest)| rest));
        // Under `Model`, `4TB Red` is a name.
        let is_name = heading.has(Meaning::Name)
            || (heading.has_any(&[Meaning::Id, Meaning::Model, Meaning::Disk]) && !uncounted().any(is_figure));
        let is_numeric = numbers > 0 && 2 * numbers >= filled && !is_name;

        // `3.4M` counts views under such a heading, or under none, and bytes under `Size`.
        let (counts_clients, is_size) = (heading.has_any(LOADS), heading.has_any(SIZES));
        let is_bytes = |figure: &Figure<'_>| {
            let is_giga = figure.suffix.eq_ignore_ascii_case("g") && !counts_clients;
            figure.unit_bytes().is_some() && (figure.power().is_none() || is_giga || is_size)
        };
        let is_rate =
            matches!(heading.unit, Some(Unit::Rate(_))) || figures.iter().flatten().any(|it| it.bit_rate.is_some());
        let unit = heading.size_unit().filter(|unit| !counts_clients && (unit.len() > 1 || is_size));
        let is_sized = is_numeric && !is_rate && (unit.is_some() || figures.iter().flatten().any(is_bytes));
        let unit = is_sized.then(|| unit.and_then(units::bytes_in).unwrap_or(1));

        let in_names: Vec<_> = uncounted().map(|cell| size_among(cell).and_then(Figure::parse)).collect();
        let names_sizes = !is_numeric && 2 * in_names.iter().flatten().count() > cells.len();
        let (figures, unit) = if names_sizes { (in_names, Some(1)) } else { (figures, unit) };
        let value = |figure: Option<Figure<'_>>| Some(figure?.roughly(unit, decimal_mark));
        Self {
            title: if heading.text.is_empty() { place } else { quoted(&heading.text) },
            values: figures.into_iter().map(value).collect(),
            stated_total: value(Figure::parse(total)),
            heading,
            cells,
            is_numeric,
            is_sized,
            is_rate,
            names_sizes,
        }
    }

    pub(super) fn has(&self, meaning: Meaning) -> bool {
        self.heading.has(meaning)
    }

    pub(super) fn has_any(&self, meanings: &[Meaning]) -> bool {
        self.heading.has_any(meanings)
    }

    pub(super) fn numbers(&self) -> impl Iterator<Item = f64> {
        self.values.iter().flatten().copied()
    }

    pub(super) fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        2 * self.cells.iter().filter(|cell| test(cell)).count() > self.cells.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.cells.iter().all(String::is_empty)
    }

    pub(super) fn is_text(&self) -> bool {
        !self.is_numeric && !self.is_empty()
    }

    /// Numbers without a unit of bytes.
    pub(super) fn is_plain(&self) -> bool {
        self.is_numeric && !self.is_sized
    }

    pub(super) fn is_share(&self) -> bool {
        self.has(Meaning::Share) || self.heading.unit == Some(Unit::Percent) || self.mostly(|cell| cell.ends_with('%'))
    }

    /// Sizes, by its heading or else by its units.
    pub(super) fn is_size(&self) -> bool {
        let is_of_another = self.has_any(&[Meaning::Used, Meaning::Position, Meaning::Price, Meaning::Other]);
        self.is_numeric && !self.is_rate && (self.has_any(SIZES) || (self.is_sized && !is_of_another))
    }

    /// Load limits or demands, by its heading or else by its units.
    pub(super) fn is_load(&self) -> bool {
        self.is_plain() && !self.is_share() && (self.has_any(LOADS) || (self.is_rate && !self.heading.is_known()))
    }

    pub(super) fn is_slots(&self) -> bool {
        self.is_plain() && self.has_any(SLOTS)
    }

    pub(super) fn is_copies(&self) -> bool {
        self.has(Meaning::Copies) && !self.is_sized && !self.is_text()
    }

    pub(super) fn is_count(&self) -> bool {
        self.is_plain() && self.has_any(COUNTS)
    }

    /// It counts the rows, from 0 or from 1.
    pub(super) fn is_index(&self) -> bool {
        let counts_from = |first: u32| self.numbers().zip(first..).all(|(value, n)| value == f64::from(n));
        self.is_plain() && self.numbers().count() > 1 && (counts_from(0) || counts_from(1))
    }

    pub(super) fn is_whole(&self) -> bool {
        self.is_plain() && !self.is_rate && !self.is_share() && self.numbers().all(|value| value.fract() == 0.0)
    }

    pub(super) fn distinct_cells(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).collect::<BTreeSet<_>>().len()
    }

    /// Whether it has the other's figure wherever it has one, perhaps in another unit.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        let agrees =
            |(a, b): (&Option<f64>, &Option<f64>)| a.is_none_or(|a| b.is_some_and(|b| (a - b).abs() <= a * ROUNDING));
        self.numbers().next().is_some() && self.values.iter().zip(&other.values).all(agrees)
    }

    /// Whether it is `a` times `b` in every row, give or take rounding, and `b` is not always 1.
    pub(super) fn is_product_of(&self, a: &Self, b: &Self) -> bool {
        const USUAL_UNITS: [f64; 4] = [1e12, 1e9, (1u64 << 40) as f64, (1u64 << 30) as f64];
        let rows = || (0..self.values.len()).filter_map(|i| Some((self.values[i]?, a.values[i]?, b.values[i]?)));
        let holds_with = |unit: f64| {
            rows().all(|(product, a, b)| (a * b * unit - product).abs() <= product * ROUNDING)
                && rows().any(|(product, _, b)| product > 0.0 && b != 1.0)
        };
        // Where only one of the two names its unit, the other is in that unit too.
        match (self.is_sized, a.is_sized || a.names_sizes) {
            (true, false) => USUAL_UNITS.into_iter().any(holds_with),
            (false, true) => USUAL_UNITS.into_iter().any(|unit| holds_with(1.0 / unit)),
            _ => holds_with(1.0),
        }
    }
}
