//! The striped chunks of a pool that gained disks and was not balanced.
//!
//! A striped chunk takes every disk that has room, so each disk is in one unbroken span of chunks: from when it was
//! added until it filled up. A report gives the length of each span, and not where it begins. Say that raid5 takes 50, 59
//! and 24 GiB, and the third disk has room. That one came late, so there are 35 GiB on each of the first two, then
//! 15 GiB on all three, and then 9 GiB on the last two.

use std::ops::Range;

use diskfit_core::{size::GIB, sort};

use super::layer::{DRAW_RANGE, draw};
use crate::{ideal, profile::Shape};

/// How many levels are tried for the first disks of a pool that grew.
const LEVELS: u64 = 32;

/// Oldest first: each width, with the bytes that it takes from each disk.
type Spans = Vec<(u64, Vec<u64>)>;

/// How a pool may have grown. Disks that came late have the highest devids, so they are listed last.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    pub(super) late_disks: usize,
    /// The first disks were full before the late ones came.
    was_full: bool,
}

impl Growth {
    pub(super) const ALL: [Self; 4] = [
        Self { late_disks: 1, was_full: false },
        Self { late_disks: 1, was_full: true },
        Self { late_disks: 2, was_full: false },
        Self { late_disks: 2, was_full: true },
    ];

    /// `raw` is what the chunks take from each disk, and `size` what they hold, if that is known. `None` if the figures
    /// do not fit this history.
    pub(super) fn spans(self, shape: Shape, raw: &[u64], rooms: &[u64], size: Option<u64>) -> Option<Spans> {
        let first_late = (0..raw.len()).rev().filter(|&disk| raw[disk] > 0).nth(self.late_disks - 1)?;
        let (early, late) = (*raw[..first_late].iter().max()?, *raw[first_late..].iter().max()?);
        let depth = if self.was_full { early + late } else { early.max(late) };
        let span = |disk: usize| match disk < first_late {
            true => 0..raw[disk],
            false if rooms[disk] >= GIB => depth - raw[disk]..depth,
            false => depth - late..depth - late + raw[disk],
        };
        let has_stopped_early =
            |disk: usize| raw[disk] > 0 && rooms[disk] >= 2 * GIB && span(disk).end + 2 * GIB <= depth;
        if (0..raw.len()).any(has_stopped_early) {
            return None;
        }
        let spans = by_width(shape, &(0..raw.len()).map(span).collect::<Vec<_>>());
        // raid10 takes turns among an odd number of disks, so their spans are longer than their bytes.
        let by_levels = || grown_spans(shape, raw, size, self.late_disks, 0).filter(|_| self.was_full);
        spans.map_or_else(by_levels, |spans| holds(shape, &spans, size).then_some(spans))
    }
}

/// A random history that fits the figures, if one is found.
///
/// In half of them the last disks came once the others were filled to some level. In the rest each disk is in the oldest
/// chunks or in the newest, and one with room is more likely to be in the newest.
pub(super) fn drawn_spans(shape: Shape, raw: &[u64], rooms: &[u64], size: Option<u64>, seed: u64) -> Option<Spans> {
    let grown = || grown_spans(shape, raw, size, 1 + seed as usize / 2 % 3, seed / 2 * 5);
    if let Some(spans) = seed.is_multiple_of(2).then(grown).flatten() {
        return Some(spans);
    }
    let is_late = |disk: usize| draw(!seed, disk) < if rooms[disk] >= 2 * GIB { 5 } else { 1 } * DRAW_RANGE / 8;
    early_or_late(shape, raw, &is_late).filter(|spans| holds(shape, spans, size))
}

/// The last `late_disks` came once the others were filled to some level. Levels are tried downward, from `skipped` below
/// the top, until one fits the figures.
fn grown_spans(shape: Shape, raw: &[u64], size: Option<u64>, late_disks: usize, skipped: u64) -> Option<Spans> {
    let first_late = (0..raw.len()).rev().filter(|&disk| raw[disk] > 0).nth(late_disks - 1)?;
    let depth = *raw[..first_late].iter().max()?;
    (skipped..skipped + LEVELS).find_map(|step| {
        let level = depth - depth / LEVELS * (step % LEVELS);
        let early = |disk: usize| if disk < first_late { raw[disk].min(level) } else { 0 };
        let (mut spans, left) = widest_first(shape, (0..raw.len()).map(early).collect());
        let (later, left) =
            widest_first(shape, (0..raw.len()).map(|disk| raw[disk] - early(disk) + left[disk]).collect());
        spans.extend(later);
        (left.iter().sum::<u64>() < 3 * GIB && holds(shape, &spans, size)).then_some(spans)
    })
}

/// The chunks that Linux makes of so much room on each disk, and the room that is left.
pub(super) fn widest_first(shape: Shape, raw: Vec<u64>) -> (Spans, Vec<u64>) {
    let mut regions = Vec::new();
    let left = ideal::fill(shape, raw, &mut |region| regions.push(region));
    let after = regions.iter().skip(1).map(|region| &region.room).chain([&left]);
    let taken =
        |before: &[u64], after: &[u64]| before.iter().zip(after).map(|(before, after)| before - after).collect();
    (regions.iter().zip(after).map(|(region, after)| (region.width, taken(&region.room, after))).collect(), left)
}

fn holds(shape: Shape, spans: &Spans, size: Option<u64>) -> bool {
    let held: u64 = spans.iter().map(|(width, taken)| shape.data_in(taken.iter().sum(), *width)).sum();
    size.is_none_or(|size| held.abs_diff(size) <= size / 50 + GIB)
}

/// The disk with the most raw bytes is taken to be in all chunks, and any with more room than that one to have come
/// late. `None` if the figures do not fit that.
pub(super) fn likeliest_spans(shape: Shape, raw: &[u64], rooms: &[u64]) -> Option<Spans> {
    let deepest = (0..raw.len()).max_by_key(|&disk| raw[disk])?;
    early_or_late(shape, raw, &|disk| rooms[disk] >= rooms[deepest] + GIB)
}

/// The disk with the most raw bytes is in all chunks, and each other in the newest or the oldest.
fn early_or_late(shape: Shape, raw: &[u64], is_late: &dyn Fn(usize) -> bool) -> Option<Spans> {
    let depth = *raw.iter().max()?;
    let span = |disk: usize| if is_late(disk) { depth - raw[disk]..depth } else { 0..raw[disk] };
    by_width(shape, &(0..raw.len()).map(span).collect::<Vec<_>>())
}

/// `None` if more lies where too few disks are left for a chunk than a stray chunk or two would explain.
fn by_width(shape: Shape, spans: &[Range<u64>]) -> Option<Spans> {
    let mut bounds: Vec<u64> = spans.iter().flat_map(|span| [span.start, span.end]).collect();
    sort::by_key(&mut bounds, |&bound| bound);
    bounds.dedup();

    let (mut found, mut unexplained) = (Vec::new(), 0);
    for (&start, &end) in bounds.iter().zip(&bounds[1..]) {
        let taken: Vec<u64> = spans.iter().map(|span| if span.contains(&start) { end - start } else { 0 }).collect();
        // raid10 leaves one of an odd number of disks out of each chunk.
        match shape.width(taken.iter().filter(|&&bytes| bytes > 0).count() as u64) {
            Some(width) => found.push((width, taken)),
            None => unexplained += end - start,
        }
    }
    (unexplained < 3 * GIB).then_some(found)
}
