//! How every plan ends: with no space needlessly stranded, and room for metadata to grow.

use diskfit_core::size::GIB;

use super::{balance, draft::Draft, room};
use crate::plan::model::{Action, Filter, Kind, Layout, Obstacle, Purpose};

/// A balance is worth running if it gains one part in this many of the pool, however much it moves.
const WORTHWHILE_SHARE: u64 = 200;
/// A smaller gain is worth moving at most this many bytes for each byte gained.
const MOST_MOVED_PER_GAIN: u64 = 4;
/// With room for this many more chunks, metadata needs no step.
const AMPLE_METADATA_CHUNKS: u64 = 4;
/// The metadata chunks to make room for, in order of preference.
const METADATA_CHUNKS: [u64; 4] = [8, 4, 2, 1];

/// Makes stranded space usable, if that is worth it. After a change, a small gain is worth a small balance.
pub(super) fn spread(draft: &Draft) -> Draft {
    let follows_a_change = draft.has_moved_disks() || draft.moved() > 0;
    let (now, best) = (draft.layout.capacity(), draft.layout.best_capacity());
    let is_large = |gain: u64| gain > best / WORTHWHILE_SHARE;
    let could_be_worthwhile = |gain: u64| gain >= GIB && (is_large(gain) || follows_a_change);
    if !could_be_worthwhile(best.saturating_sub(now)) {
        return draft.clone();
    }
    let spread = room::with_room(draft, Purpose::WorkingRoom, &room::can_move_a_chunk, &|ready| toward(ready, best));
    let is_worthwhile = |done: &Draft| {
        let (gain, moved) = (done.layout.capacity().saturating_sub(now), done.moved() - draft.moved());
        gain >= GIB / 2 && (is_large(gain) || MOST_MOVED_PER_GAIN * gain >= moved)
    };
    spread.ok().filter(is_worthwhile).unwrap_or_else(|| draft.clone())
}

/// Balances until the pool holds `best`, or as near to it as balancing comes. Striped chunks that are written while
/// some disks are still full come out narrow, so a second pass may gain more.
fn toward(draft: &Draft, best: u64) -> Result<Draft, Obstacle> {
    let capacity = |layout: &Layout| room::without_spares(layout).map_or(0, |alone| alone.capacity());
    let chunk = draft.layout.chunk_size(Kind::Data);
    let mut draft = draft.clone();
    for least_gain in [GIB / 4, chunk.max(best / WORTHWHILE_SHARE)] {
        let now = capacity(&draft.layout);
        if now + least_gain > best {
            break;
        }
        let everything = Action::Balance { filter: Filter::default(), limit: None, purpose: Purpose::Spread };
        let reach = capacity(&draft.layout.after(everything)?.0).min(best);
        // The target is a little under what a full balance reaches, so that rounding does not force a full one.
        let target = reach.saturating_sub(chunk.min(GIB) / 2 + reach / 20_000);
        if now + least_gain > reach || now >= target {
            // A full balance can put more on a spare than a small pool can take back, where a shorter one would not.
            let has_gained = |layout: &Layout| capacity(layout) >= now.midpoint(best);
            let shorter = (reach == 0).then(|| balance::least_spreading(&draft, Purpose::Spread, &has_gained));
            draft = shorter.flatten().unwrap_or(draft);
            break;
        }
        let is_reached = |layout: &Layout| capacity(layout) >= target;
        draft = balance::least_spreading(&draft, Purpose::Spread, &is_reached)
            .map_or_else(|| draft.then(everything), Ok)?;
    }
    Ok(draft)
}

/// Packs nearly empty metadata chunks, if that more than doubles the room left for data. Metadata keeps twice what it
/// holds, its reserve and a chunk more, so that it is not the next to run out. With that much unused, enough chunks are
/// under half full to pass the command's filter.
pub(super) fn idle_metadata(draft: &Draft) -> Draft {
    let layout = &draft.layout;
    let chunk = layout.chunk_size(Kind::Metadata);
    let chunks = (layout.metadata_spare().saturating_sub(layout.stored(Kind::Metadata)) / chunk).saturating_sub(1);
    let free = layout.capacity() - layout.stored(Kind::Data);
    let is_worthwhile = |done: &Draft| done.layout.capacity().saturating_sub(layout.capacity()) > free.max(chunk / 2);
    let packed = (chunks > 0).then(|| draft.then(Action::PackMetadata { chunks }).ok()).flatten();
    packed.filter(is_worthwhile).unwrap_or_else(|| draft.clone())
}

/// Frees unallocated space for metadata to grow into. Where little is left, half-empty data chunks are packed. Where no
/// metadata chunk fits and metadata would run out before data, other balances and spares are tried too, and it is an
/// error if none helps.
pub(super) fn room_for_metadata(draft: &Draft, was_tight: bool) -> Result<Draft, Obstacle> {
    let layout = &draft.layout;
    if layout.mixed || layout.fits_metadata_chunks(AMPLE_METADATA_CHUNKS) {
        return Ok(draft.clone());
    }
    let free = layout.capacity() - layout.stored(Kind::Data);
    let is_in_need = !layout.fits_metadata_chunks(1)
        && (was_tight || layout.metadata_spare() < (free as f64 * crate::assessment::metadata::HEAVY_METADATA) as u64);
    if !is_in_need && !layout.has_loose_chunks() {
        return Ok(draft.clone());
    }

    // Dropping empty chunks needs no room at all.
    let may_have_empties = layout.has_loose_chunks() && !layout.fits_metadata_chunks(1);
    let start = if may_have_empties { draft.then(Action::DropEmpty { kind: Kind::Data })? } else { draft.clone() };

    let amounts = || METADATA_CHUNKS.into_iter().filter(|&chunks| !layout.fits_metadata_chunks(chunks));
    let packed = |n| room::pack(&start, Purpose::Metadata, &|next| next.fits_metadata_chunks(n));
    if let Some(done) = amounts().find_map(packed) {
        return Ok(done);
    } else if !is_in_need {
        return Ok(draft.clone());
    }
    // Full metadata takes a chunk as soon as one fits. A pool of a few GiB may have no room for a second, so the last
    // amount tried is 0.
    let has_room = |next: &Layout, n| !next.starved && next.fits_metadata_chunks(n);
    let alone = |n| room::make(&start, Purpose::Metadata, &|next| next.fits_metadata_chunks(n));
    let with_spares =
        |n| room::with_room(&start, Purpose::Metadata, &|next| has_room(next, n), &|ready| Ok(ready.clone())).ok();
    let borrowing = || amounts().chain(layout.starved.then_some(0)).find_map(with_spares);
    amounts().find_map(alone).or_else(borrowing).ok_or(Obstacle::NoRoom)
}
