//! One position of the sliding window, for the player.
//!
//! The solver skips the positions that must fall short. The player shows them all, as the paper describes them: for each
//! disk the window starts on the least wanted color, grows to the disk's storage, and then slides.

use serde::Serialize;

use super::board::Board;
use crate::{
    Instance,
    problem::{Portion, Problem, served},
    window::{Fit, Window},
};

/// The most bars in a frame.
const SHOWN: usize = 48;
/// Beyond this many disks times colors, each disk has only the position that it takes.
const MOST_POSITIONS: u64 = 2_000_000;

/// The unserved colors, with the window on some of them.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Frame {
    /// Counted over all disks, from 1.
    pub(super) position: usize,
    pub(super) positions: usize,
    /// The disks that are filled, with this one if it takes this position.
    pub(super) filled: usize,
    pub(super) disk: usize,
    pub(super) verdict: Verdict,
    /// The colors round the end of the window, rising.
    pub(super) bars: Vec<Bar>,
    /// The colors left out before the bars, and after them.
    pub(super) before: usize,
    pub(super) after: usize,
    /// The clients waiting in the window.
    pub(super) sum: u64,
    /// The clients served by the filled disks.
    pub(super) served: u64,
    pub(super) board: Option<Board>,
}

/// What becomes of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Verdict {
    /// It falls short of the load, and the disk has a slot for one more color.
    Grows,
    /// It falls short of the load, with a color for each slot.
    Slides,
    /// It is taken, as the first to reach the load.
    Reaches,
    /// It falls short, and is taken because the list ends here.
    Last,
}

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Bar {
    pub(super) color: usize,
    pub(super) is_inside: bool,
    /// Its clients that are waiting, and how many of them the disk takes at this position.
    pub(super) clients: u64,
    pub(super) taken: u64,
}

/// The first position from `position` on at which `filled` disks are filled, or else the last. `None` without disks.
pub(super) fn frame(instance: &Instance, position: usize, filled: usize) -> Option<Frame> {
    let problem = Problem::new(&instance.disks, &instance.demands());
    let order = &problem.window_order;
    let has_all = order.len() as u64 * problem.demands.len() as u64 <= MOST_POSITIONS;
    let (mut window, mut placement) = (Window::of_all(&problem), Vec::new());
    let (mut positions, mut found) = (0, None);
    for (step, &disk) in order.iter().enumerate() {
        // The window's end visits each color up to the last that the disk takes.
        let taken_end =
            |window: &Window<'_>| window.run(disk).last().map_or(0, |last| window.unserved.range(..=last).count());
        let first = positions + 1;
        positions += if has_all { taken_end(&window).max(1) } else { 1 };
        if found.is_none() && ((positions >= position && step + 1 >= filled) || step + 1 == order.len()) {
            let position = if step < filled { positions } else { position.clamp(first, positions) };
            let list: Vec<_> = window.unserved.iter().copied().collect();
            found = Some((step, position, positions - position, taken_end(&window), list, placement.len()));
        }
        window.fill(disk, Fit::First, &mut placement);
    }

    let (step, position, to_go, taken_end, list, earlier) = found?;
    let (disk, is_taken, end) = (order[step], to_go == 0, taken_end - to_go);
    let drive = problem.disks[disk];
    let start = end.saturating_sub(drive.storage);
    let placed = &placement[..earlier + if is_taken { end - start } else { 0 }];
    let taken: &[Portion] = &placed[earlier..];
    let sum = list[start..end].iter().map(|entry| entry.0).sum();
    let last_bar = (end + SHOWN / 6).max(SHOWN).min(list.len());
    let before = last_bar.saturating_sub(SHOWN);
    let bar = |place: usize| Bar {
        color: problem.color_numbers[list[place].1],
        is_inside: (start..end).contains(&place),
        clients: list[place].0,
        taken: place.checked_sub(start).and_then(|i| taken.get(i)).map_or(0, |copy| copy.clients),
    };
    Some(Frame {
        position,
        positions,
        filled: step + usize::from(is_taken),
        disk: problem.disk_numbers[disk],
        verdict: match is_taken {
            true if sum >= drive.load => Verdict::Reaches,
            true => Verdict::Last,
            false if end < drive.storage => Verdict::Grows,
            false => Verdict::Slides,
        },
        bars: (before..last_bar).map(bar).collect(),
        before,
        after: list.len() - last_bar,
        sum,
        served: served(placed),
        board: Board::of(instance, || problem.assignments(placed)),
    })
}
