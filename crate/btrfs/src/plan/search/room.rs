//! Working room: making it where the pool can, and borrowing it where it cannot.
//!
//! Two full disks of raid1 get a third. Only that one has room, and a chunk needs two, so nothing can move. A spare
//! is the second. Each chunk that moves then frees room on the old pair, and once they have enough the spare can go.

use diskfit_core::size::GIB;

use super::{
    balance::{self, Goal},
    draft::{Draft, cheapest},
};
use crate::plan::model::{Action, Filter, Kind, Layout, Obstacle, Purpose, Role, State};

/// With this margin, every narrower one has misled the search.
pub(crate) const WIDEST_MARGIN: u64 = 8 * GIB;
/// No profile needs more devices for a chunk.
const MOST_SPARES: usize = 4;
/// The `usage` filters to try. The lowest that is enough moves the least.
const USAGES: [u64; 11] = [10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99];

/// A spare that is removed before the job must leave room for this many data chunks, because the chunks that really
/// move may lie on other disks than in the model.
const MARGIN_CHUNKS: u64 = 3;
/// A spare is one more disk that can fail, so removing it before the job is worth moving one part in this many more.
const EARLY_RETURN_SHARE: u64 = 20;
/// `clear_disks` moves enough off each disk for this many metadata chunks.
const METADATA_CHUNKS_TO_CLEAR: u64 = 8;

/// The steps that need the working room.
pub(super) type Job<'a> = &'a dyn Fn(&Draft) -> Result<Draft, Obstacle>;

/// Whether the largest data chunk could move. Each chunk that has moved leaves room for the next.
pub(super) fn can_move_a_chunk(layout: &Layout) -> bool {
    let first = Action::Balance { filter: Filter::default(), limit: Some(1), purpose: Purpose::Spread };
    (layout.has_loose_chunks() || has_room_for(layout, 1)) && layout.after(first).is_ok()
}

fn largest_chunk(layout: &Layout) -> u64 {
    layout.layers_of(Kind::Data).filter_map(|layer| layer.size().checked_div(layer.chunks)).max().unwrap_or(0)
}

fn has_room_for(layout: &Layout, chunks: u64) -> bool {
    let bytes = chunks * largest_chunk(layout);
    layout.room_for(Kind::Data, bytes) >= bytes
}

/// The actions, after whatever gives them their working room.
pub(super) fn carry_out(draft: &Draft, actions: &[Action]) -> Result<Draft, Obstacle> {
    match draft.then_all(actions) {
        Err(Obstacle::NoRoom) => {
            let is_ready = |layout: &Layout| layout.after_all(actions).is_ok();
            with_room(draft, Purpose::WorkingRoom, &is_ready, &|ready| ready.then_all(actions))
        }
        outcome => outcome,
    }
}

/// Makes the pool ready for the job, with as few spares as will do, and runs it. No spare is left in the pool.
pub(super) fn with_room(draft: &Draft, purpose: Purpose, is_ready: Goal<'_>, job: Job<'_>) -> Result<Draft, Obstacle> {
    let lend = |count: usize| {
        (1..=count).try_fold(draft.clone(), |lent, number| {
            let (disk, size) = (lent.layout.disks.len(), spare_size(&lent.layout));
            lent.then(Action::Add { disk, size, role: Role::Spare(number) })
        })
    };
    // What a balance frees depends on where the chunks lie, and what spares bring does not.
    if purpose == Purpose::WorkingRoom && draft.layout.margin >= WIDEST_MARGIN && !is_ready(&draft.layout) {
        let lent = (1..=MOST_SPARES).filter_map(|count| lend(count).ok()).find(|lent| is_ready(&lent.layout));
        let done = lent.and_then(|lent| job(&lent).ok());
        if let Some(done) = done.and_then(|done| done.then_all(&removals_of_spares(&done.layout)).ok()) {
            return Ok(done);
        }
    }
    // A job that has room to start may still run out of it halfway, and a spare can help with that too.
    match make(draft, purpose, is_ready).map(|ready| job(&ready)) {
        None | Some(Err(Obstacle::NoRoom)) => {}
        Some(outcome) => return outcome,
    }
    let has_margin = |alone: &Layout| purpose == Purpose::Metadata || has_room_for(alone, MARGIN_CHUNKS);
    let is_ready_alone =
        |layout: &Layout| without_spares(layout).is_some_and(|alone| has_margin(&alone) && is_ready(&alone));
    for count in 1..=MOST_SPARES {
        // One spare is mostly enough. If even the most cannot get the job started, no number between is tried.
        if count == 2 && make(&lend(MOST_SPARES)?, purpose, is_ready).is_none() {
            break;
        }
        let lent = lend(count)?;

        // The spares can be removed before the job, or stay until it is done.
        let briefly = make(&lent, purpose, &is_ready_alone).and_then(|ready| job(&hand_back(&ready)?).ok());
        let throughout = make(&lent, purpose, is_ready).and_then(|ready| hand_back(&job(&ready).ok()?));
        let throughout = throughout.filter(|done| purpose != Purpose::Metadata || is_ready(&done.layout));
        match (briefly, throughout) {
            (_, Some(safer)) if draft.layout.margin > GIB => return Ok(safer),
            (Some(briefly), Some(other)) if briefly.moved() > other.moved() + other.moved() / EARLY_RETURN_SHARE => {
                return Ok(other);
            }
            (Some(done), _) | (None, Some(done)) => return Ok(done),
            (None, None) => {}
        }
    }
    Err(Obstacle::NoRoom)
}

/// The draft with the least balancing that reaches the goal, which may be none.
pub(super) fn make(draft: &Draft, purpose: Purpose, goal: Goal<'_>) -> Option<Draft> {
    if goal(&draft.layout) {
        return Some(draft.clone());
    }
    // Packing goes first: it is sure to free chunks, while the other balances may only move them.
    pack(draft, purpose, goal).or_else(|| {
        cheapest(
            [balance::least_spreading(draft, purpose, goal), clear_disks(draft, purpose, goal)].into_iter().flatten(),
        )
    })
}

/// Empties half-empty chunks into each other.
///
/// Striped chunks that were written after a disk had filled up free nothing on it. So if packing any chunks will not
/// do, only those on the full disk with the least data are packed. They are the widest, and free room on the most
/// disks.
pub(super) fn pack(draft: &Draft, purpose: Purpose, goal: Goal<'_>) -> Option<Draft> {
    // With too few disks, Linux writes single chunks, and leaves the room in the others unused.
    draft.layout.check_disks().ok()?;
    let is_enough = |filter: &Filter| {
        let all = draft.layout.after(Action::Balance { filter: *filter, limit: None, purpose });
        all.is_ok_and(|(layout, moved)| moved > 0 && goal(&layout))
    };
    let (layout, rooms) = (&draft.layout, draft.layout.rooms());
    let first_filled = balance::fullest_disks(layout)
        .into_iter()
        .min_by_key(|&disk| (rooms[disk] / GIB, layout.disks[disk].data))
        .filter(|_| !layout.data.has_fixed_width());
    let on = |disk| USAGES.map(|percent| Filter { usage: Some(percent), disk, ..Filter::default() });
    let filters = [None].into_iter().chain(first_filled.map(Some)).flat_map(on);
    filters.filter(is_enough).find_map(|filter| balance::least(draft, filter, purpose, goal))
}

/// Moves chunks off the fullest disks in turn. Metadata may need room on more disks than one data chunk frees.
fn clear_disks(draft: &Draft, purpose: Purpose, goal: Goal<'_>) -> Option<Draft> {
    let mut draft = draft.clone();
    let layout = draft.layout.clone();
    let some_room = (METADATA_CHUNKS_TO_CLEAR * layout.chunk_size(Kind::Metadata)).div_ceil(GIB) + 1;
    for disk in balance::fullest_disks(&layout).into_iter().take(layout.metadata.fewest_devices() as usize) {
        let filter = Filter { disk: Some(disk), ..Filter::default() };
        if let Some(done) = balance::least(&draft, filter, purpose, goal) {
            return Some(done);
        }
        draft = draft.then(Action::Balance { filter, limit: Some(some_room), purpose }).ok()?;
    }
    None
}

/// Room for two of the largest data chunks and two of metadata, even if each lies whole on the spare, and for
/// several times the margin.
fn spare_size(layout: &Layout) -> u64 {
    let data = largest_chunk(layout).max(GIB) * layout.data.per_device;
    let metadata = layout.chunk_size(Kind::Metadata) * layout.metadata.per_device;
    (2 * (data + metadata) + 4 * layout.margin).next_multiple_of(GIB)
}

/// The spares are removed in the reverse of the order in which they were added.
fn removals_of_spares(layout: &Layout) -> Vec<Action> {
    let members = layout.disks.iter().enumerate().rev();
    let spares = members.filter(|(_, disk)| matches!(disk.role, Role::Spare(_)) && disk.state == State::Present);
    spares.map(|(disk, _)| Action::Remove { disk }).collect()
}

/// The layout once its spares are gone, if they can go.
pub(super) fn without_spares(layout: &Layout) -> Option<Layout> {
    layout.after_all(&removals_of_spares(layout)).ok()
}

/// Removes the spares, after whatever balance makes room for what they hold.
fn hand_back(draft: &Draft) -> Option<Draft> {
    let ready = make(draft, Purpose::WorkingRoom, &|layout| without_spares(layout).is_some())?;
    ready.then_all(&removals_of_spares(&ready.layout)).ok()
}
