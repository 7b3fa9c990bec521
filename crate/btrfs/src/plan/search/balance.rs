//! The least balance that reaches a goal.
//!
//! Two full disks of raid1 get a third of 8 TB. Each chunk that moves off the pair frees a stripe on both and takes one
//! back, so moving 4 TB ends the stranding, and a full balance would move twice that. Had the third disk held chunks
//! already, those might be the newest, and moving them gains nothing. The model always assumes the worst of that, so
//! the count that it finds is enough for any pairing.

use diskfit_core::{size::GIB, sort};

use super::draft::{Draft, cheapest};
use crate::plan::model::{Action, Filter, Kind, Layout, Purpose, Relocation, State};

pub(super) type Goal<'a> = &'a dyn Fn(&Layout) -> bool;

/// The draft with a balance of as few chunks as reach the goal in every way that the balance may go, or `None` if no
/// number of them does.
pub(super) fn least(draft: &Draft, filter: Filter, purpose: Purpose, goal: Goal<'_>) -> Option<Draft> {
    let start = Relocation::new((*draft.layout).clone(), Kind::Data, filter);
    let all = start.left();
    let otherwise = start.other_way().map_or(0, |other| fewest_chunks(other, goal).unwrap_or(all));
    let fewest = fewest_chunks(start.clone(), goal)?.max(otherwise);
    let enough = fewest + allowance_for_short_chunks(&draft.layout);
    // A search with a margin has been misled once, so it also moves an eighth more for each GiB of the margin.
    let enough = enough + enough * (draft.layout.margin / GIB) / 8;
    let is_enough = |&limit: &u64| {
        start.clone().outcomes(limit).is_ok_and(|outcomes| outcomes.iter().all(|(layout, _)| goal(layout)))
    };
    // The search and the final run are cut into different batches, so 2% more is tried before all.
    let mut limits = vec![enough, enough + enough / 50 + 1, all];
    // In a pool of a few chunks, the allowance can put more on a spare than the pool can take back.
    limits.extend((purpose == Purpose::Spread).then_some(fewest));
    let limit = limits.into_iter().find(is_enough)?;
    // More chunks may pass a usage filter than were counted on.
    let limit = (limit < all || filter.usage.is_some()).then_some(limit);
    draft.then(Action::Balance { filter, limit, purpose }).ok().filter(|next| goal(&next.layout))
}

/// Strides through the run until the goal is met, then steps back and halves the stride. Testing the goal can cost as
/// much as a whole run, so the stride doubles after each miss until then.
fn fewest_chunks(mut run: Relocation, goal: Goal<'_>) -> Option<u64> {
    /// The count may be too high by one part in this many.
    const PRECISION: u64 = 200;
    let batch = run.batch_size(run.left());
    let (mut stride, mut enough) = (batch, None);
    while run.left() > 0 {
        let mut next = run.trial();
        let end = run.chunks + stride.min(run.left());
        while next.chunks < end && next.trial_advance(batch.min(end - next.chunks)) {}
        if next.chunks == run.chunks {
            break;
        } else if goal(&next.layout) {
            enough = Some(next.chunks);
        } else if next.chunks < end {
            break;
        } else {
            run = next;
        }
        stride = match enough {
            Some(enough) if enough - run.chunks <= (enough / PRECISION).max(1) => break,
            Some(enough) => (enough - run.chunks) / 2,
            None => run.chunks,
        };
    }
    enough
}

/// `limit` counts chunks, whatever their size. The chunk that fills a disk is cut short, by half on average, and is
/// among the newest. A listing shows every chunk's size, and needs no allowance.
fn allowance_for_short_chunks(layout: &Layout) -> u64 {
    if layout.layers_of(Kind::Data).all(|layer| layer.chunks == 0 || layer.address.is_some()) {
        return 0;
    }
    let disks = layout.disks.iter().zip(layout.rooms());
    1 + disks.filter(|(disk, room)| disk.state == State::Present && *room < GIB).count() as u64 / 2
}

/// The cheapest balance that reaches the goal by moving data toward the disks with room.
pub(super) fn least_spreading(draft: &Draft, purpose: Purpose, goal: Goal<'_>) -> Option<Draft> {
    cheapest(spreading_filters(&draft.layout).into_iter().filter_map(|filter| least(draft, filter, purpose, goal)))
}

/// The filters that may pass over chunks whose move gains nothing. The simplest come first, and win a tie.
fn spreading_filters(layout: &Layout) -> Vec<Filter> {
    let layers = || layout.layers_of(Kind::Data).filter(|layer| layer.chunks > 0);
    let mut filters = Vec::new();

    let full_width = layout.data.width(layout.count(State::Present)).unwrap_or(0);
    let narrow = || layers().map(|layer| layer.width).filter(|&width| width < full_width);
    if let (Some(narrowest), Some(widest)) = (narrow().min(), narrow().max()) {
        filters.push(Filter { widest: Some(full_width - 1), ..Filter::default() });
        filters.extend((narrowest < widest).then_some(Filter { widest: Some(narrowest), ..Filter::default() }));
    }
    if layers().any(|layer| layer.width >= full_width) {
        filters.push(Filter::default());
    }

    let rooms = layout.rooms();
    let Some(roomiest) = (0..rooms.len()).max_by_key(|&disk| rooms[disk]).filter(|&disk| layout.disks[disk].data > 0)
    else {
        return filters;
    };
    filters.extend(fullest_disks(layout).first().map(|&disk| Filter { disk: Some(disk), ..Filter::default() }));

    // With a listing, a balance can start at the newest chunk that is not on the roomiest disk, or below all that are.
    let listed = || layers().filter(|layer| layer.address.is_some());
    let newest_elsewhere = listed().rfind(|layer| layer.on(roomiest) == 0);
    let older_than_all = listed().take_while(|layer| layer.on(roomiest) == 0).last();
    for layer in [newest_elsewhere, older_than_all].into_iter().flatten() {
        // The middle of the chunk is safe even if the listing rounded its address.
        let below = layer.address.map(|start| start + layer.size() / layer.chunks / 2);
        filters.push(Filter { below, ..Filter::default() });
    }
    filters.dedup();
    filters
}

/// The disks that hold data, with the least room first, and of those the one with the most data.
pub(super) fn fullest_disks(layout: &Layout) -> Vec<usize> {
    let rooms = layout.rooms();
    let holds_data = |&disk: &usize| layout.disks[disk].state == State::Present && layout.disks[disk].data > 0;
    let mut disks: Vec<usize> = (0..rooms.len()).filter(holds_data).collect();
    sort::by_key(&mut disks, |&disk| (rooms[disk] / GIB, std::cmp::Reverse(layout.disks[disk].data)));
    disks
}
