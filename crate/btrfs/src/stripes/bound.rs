//! The upper bound on steps.
//!
//! Set the q largest containers aside. They can give at most q units of each stripe, so the others give at least
//! `width - q`, and there are at most t_q = ⌊their sum / (width − q)⌋ steps. The least t_q is reached.

use std::cmp::Reverse;

use diskfit_core::sort;
use serde::Serialize;

/// One row of the t_q table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Bound {
    /// How many of the largest containers are set aside.
    pub(crate) q: usize,
    /// The index of the smallest of those, unless q is 0.
    pub(crate) container: Option<usize>,
    /// The sum of the other containers.
    pub(crate) rest: u64,
    /// The units that those give to each stripe: the width less q.
    pub(crate) share: u64,
    /// t_q: `rest` over `share`, rounded down.
    pub(crate) steps: u64,
    /// Whether every container set aside is too large to be emptied: its size times `share` exceeds `rest`.
    pub(crate) oversized: bool,
}

/// A row for each q below the width, as far as there are containers to set aside. `width` is at least 1.
pub(crate) fn table(containers: &[u64], width: u64) -> Vec<Bound> {
    let mut rest: u64 = containers.iter().sum();
    let set_aside = [None].into_iter().chain(largest_first(containers).into_iter().map(Some));
    let rows = set_aside.zip((1..=width).rev()).enumerate().map(|(q, (container, share))| {
        let size = container.map_or(0, |i| containers[i]);
        rest -= size;
        Bound { q, container, rest, share, steps: rest / share, oversized: size.saturating_mul(share) > rest }
    });
    rows.collect()
}

/// The row of the least bound. On a tie it is the last oversized one: only that q splits the containers into those
/// that every step takes from and those that run out together.
pub(crate) fn bounding(table: &[Bound]) -> Bound {
    *table.iter().rfind(|row| row.oversized).unwrap_or(&table[0])
}

/// The most steps possible.
pub(crate) fn steps(containers: &[u64], width: u64) -> u64 {
    bounding(&table(containers, width)).steps
}

/// The containers that the bounding row sets aside, by rising index.
pub(super) fn too_large(containers: &[u64], width: u64) -> Vec<usize> {
    let mut largest = largest_first(containers);
    largest.truncate(bounding(&table(containers, width)).q);
    sort::by_key(&mut largest, |&index| index);
    largest
}

/// The indexes by falling size; equal sizes keep their order.
pub(crate) fn largest_first(containers: &[u64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..containers.len()).collect();
    sort::by_key(&mut order, |&i| (Reverse(containers[i]), i));
    order
}
