//! Moving chunks, as a balance, a removal and a shrink all do.
//!
//! Linux takes the newest chunk that passes the filter, writes what it holds to where new data would go, and only then
//! frees it. So every move needs working room, however well the data fits in the end. What a run writes is newer than
//! where it began, and is not visited again.
//!
//! A pool has too many chunks to move one by one, so they go in batches. The first chunk of a batch is moved as Linux
//! moves it. The others are freed before they are written, since each makes room for the next.
//!
//! Which chunks come first is not known, so the search tries a run in up to two ways, and it must have room in both.
//! (A finished plan is tried in more: see `scenario`.) The first way
//! takes chunks from the disks with the most room, where more room is of least use. The second depends on the profile:
//!
//! - Mirrored chunks that move off one disk are taken to have their other copies on the largest disks. The room freed
//!   there can be left without a partner, while the smaller disks fill up.
//! - Striped chunks are freed evenly, the narrowest first. Room freed evenly lets raid10 go wide and fill its small
//!   disks early, and narrow chunks free nothing on the smallest.

use std::cmp::Reverse;

use diskfit_core::sort;

use super::{
    layer::{DRAW_RANGE, Filter, Kind, Layer, Order, Pairing, draw, share},
    layout::{FEW_DISKS, Layout, MANY_DISKS, Obstacle, State},
};

/// A run is cut into about this many batches. More follow Linux more closely, and cost more work.
pub(super) const BATCHES: u64 = 24;

/// Each batch visits every disk, so the search takes fewer batches where there are more disks.
pub(super) fn batches_for(disks: usize) -> u64 {
    BATCHES >> (u64::from(disks > FEW_DISKS) + u64::from(disks > MANY_DISKS))
}

/// Copying or scanning a layer counts as this many visits to a disk, in the plan's allowance of work.
const VISITS_FOR_A_LAYER: usize = 10;

/// A run in progress. It can be cloned, to try how far it must go.
#[derive(Clone)]
pub(crate) struct Relocation {
    pub(crate) layout: Layout,
    kind: Kind,
    filter: Filter,
    /// Whether a metadata chunk must fit at all times, because one may be the next to move.
    guards_metadata: bool,
    pairing: Pairing,
    /// The layers still to visit, newest last, each with the number of its chunks that pass the filter.
    queue: Vec<(usize, u64)>,
    /// The layers from here on were written by this run.
    first_new: usize,
    /// The chunks moved so far, and what they stored.
    pub(crate) chunks: u64,
    pub(crate) moved: u64,
}

impl Relocation {
    pub(crate) fn new(layout: Layout, kind: Kind, filter: Filter) -> Self {
        let written = layout.wanted(kind);
        let layers = layout.layers.iter().enumerate().filter(|(_, layer)| layer.kind == kind);
        let queue =
            layers.map(|(at, layer)| (at, layer.matching(filter, written))).filter(|entry| entry.1 > 0).collect();
        let first_new = layout.layers.len();
        layout.spend(first_new * VISITS_FOR_A_LAYER);
        let pairing = layout.scenario.unwrap_or(Pairing::Roomiest);
        Self { layout, kind, filter, guards_metadata: false, pairing, queue, first_new, chunks: 0, moved: 0 }
    }

    pub(super) fn guarding_metadata(self) -> Self {
        Self { guards_metadata: !self.layout.mixed, ..self }
    }

    /// The same run, not yet begun, under the other assumption that could go worse, if the report leaves room for one.
    pub(crate) fn other_way(&self) -> Option<Self> {
        let unlisted = || self.queue.iter().map(|&(at, _)| &self.layout.layers[at]).filter(|l| l.address.is_none());
        let has_choice = unlisted().any(Layer::has_choice);
        if self.kind != Kind::Data || self.layout.scenario.is_some() {
            return None;
        } else if self.layout.data.has_fixed_width() {
            return (has_choice && self.filter.disk.is_some())
                .then(|| Self { pairing: Pairing::Largest, ..self.clone() });
        }
        (has_choice || (unlisted().count() > 0 && self.queue.len() > 1)).then(|| {
            let mut other = Self { pairing: Pairing::Even, ..self.clone() };
            if unlisted().count() == self.queue.len() {
                sort::by_key(&mut other.queue, |&(at, _)| Reverse(self.layout.layers[at].width));
            }
            other
        })
    }

    /// A copy of the run to try a further batch on. Copying counts as work.
    pub(crate) fn trial(&self) -> Self {
        self.layout.spend(self.layout.layers.len() * VISITS_FOR_A_LAYER);
        self.clone()
    }

    /// The chunks that are still to move.
    pub(crate) fn left(&self) -> u64 {
        self.queue.iter().map(|&(_, chunks)| chunks).sum()
    }

    /// How many chunks to move at once, out of this many. Small pools go chunk by chunk.
    pub(crate) fn batch_size(&self, chunks: u64) -> u64 {
        chunks.div_ceil(self.layout.batches)
    }

    /// Moves up to `limit` chunks in each way that the run may go, and returns the layout and the bytes moved for each.
    /// It fails if any way lacks room.
    pub(crate) fn outcomes(self, limit: u64) -> Result<Vec<(Layout, u64)>, Obstacle> {
        let outcome = |way: Self| {
            let packed = way.packed_in_place(limit);
            let (layout, moved) = way.run(limit)?;
            Ok((packed.unwrap_or(layout), moved))
        };
        let other = self.other_way();
        [self].into_iter().chain(other).map(outcome).collect()
    }

    /// The outcome after which the pool holds least, and of equals the first. The plan goes on from that one.
    pub(super) fn finish(self, limit: u64) -> Result<(Layout, u64), Obstacle> {
        let worse = |a, b| std::cmp::min_by_key(a, b, |(layout, _): &(Layout, u64)| layout.capacity());
        Ok(self.outcomes(limit)?.into_iter().reduce(worse).expect("a run goes at least one way"))
    }

    /// What a run with a `usage` filter is sure to leave, unless a listing shows how full each chunk is. The room may
    /// all lie in a few empty chunks. Those are then freed, and no data moves to the disks with more room.
    ///
    /// The chunks that are freed are the first to be visited, whichever layer had the room: their data fills the gaps
    /// in older chunks, which then no longer pass the filter. So a disk that only the older chunks lie on gains
    /// nothing.
    fn packed_in_place(&self, mut limit: u64) -> Option<Layout> {
        let is_listed = self.queue.iter().all(|&(at, _)| self.layout.layers[at].address.is_some());
        // Linux may fill gaps before it makes new chunks, whatever a listing shows. It may also free more than is sure,
        // which can strand room too, so some drawn scenarios follow the whole run.
        let applies = if let Pairing::Drawn(seed) = self.pairing { !seed.is_multiple_of(4) } else { !is_listed };
        self.filter.usage.filter(|_| applies)?;
        let (mut layout, rooms) = (self.layout.clone(), self.layout.rooms());
        let (mut gaps, mut allowed) = (0, limit);
        for &(at, matching) in self.queue.iter().rev() {
            let (layer, taken) = (&layout.layers[at], matching.min(limit));
            limit -= taken;
            gaps += share(layer.unused, taken, layer.chunks);
        }
        let (mut freed, mut displaced) = (vec![0; rooms.len()], 0);
        // Chunks that cannot be counted on to pass the filter may pass it all the same.
        let filter =
            if self.layout.is_drawn() && !is_listed { Filter { usage: None, ..self.filter } } else { self.filter };
        let layers =
            layout.layers.iter_mut().filter(|l| l.kind == self.kind && l.matching(filter, self.layout.data) > 0);
        for layer in layers.rev() {
            let size = layer.size();
            if let emptied @ 1.. = share(layer.chunks, gaps.min(size), size).min(allowed) {
                allowed -= emptied;
                displaced += layer.take(emptied, self.filter.disk, Order::by(&rooms), &mut freed);
            }
            gaps = gaps.saturating_sub(size);
        }
        for &(at, _) in &self.queue {
            displaced = layout.layers[at].pour(displaced);
        }
        // Rounding can leave a few bytes over, which must not vanish from the pool.
        if let Some(layer) = layout.layers.iter_mut().find(|layer| layer.kind == self.kind && layer.chunks > 0) {
            layer.stored += displaced;
        }
        layout.disks.iter_mut().zip(freed).for_each(|(disk, freed)| disk.data = disk.data.saturating_sub(freed));
        layout.layers.retain(|layer| layer.chunks > 0 || layer.is_marker());
        Some(layout)
    }

    /// The last chunk goes by itself, because a pool that is filling up has the least room then.
    fn run(mut self, limit: u64) -> Result<(Layout, u64), Obstacle> {
        let total = self.left().min(limit);
        let batch = self.batch_size(total);
        while self.chunks < total {
            self.advance(batch.min(total - self.chunks - 1).max(1))?;
        }
        self.layout.layers.retain(|layer| layer.chunks > 0 || layer.is_marker());
        Ok((self.layout, self.moved))
    }

    /// Moves one batch if it has room, and says whether it had.
    pub(crate) fn trial_advance(&mut self, count: u64) -> bool {
        let mut next = self.trial();
        next.advance(count).map(|()| *self = next).is_ok()
    }

    /// Moves one batch of up to `count` chunks.
    fn advance(&mut self, count: u64) -> Result<(), Obstacle> {
        if self.layout.is_out_of_work() {
            return Err(Obstacle::TooLarge);
        }
        let may_use_gaps = self.kind == Kind::Data && !self.filter.soft && self.layout.has_loose_chunks();
        let (freed, moved, largest) = self.take(count);
        // Linux fills gaps first if the extents fit them, and then a later step finds nothing left to pack.
        let fills_gaps = self.kind == Kind::Data && self.layout.is_drawn() && !self.layout.doubts_new_chunks();
        let bytes = if fills_gaps { self.pour_into_gaps(moved) } else { moved };
        let largest = if bytes < moved { largest.min(bytes) } else { largest };

        // A failed write leaves short chunks behind, so it is tried only if it is known to fit.
        let open: u64 = self.layout.layers[self.first_new..].iter().map(|layer| layer.unused).sum();
        let beyond = largest.saturating_sub(open);
        // Metadata grows while it moves, so it needs room for a whole new chunk, however little is being moved.
        let is_new_metadata = self.kind == Kind::Metadata && largest >= open;
        let beyond = if is_new_metadata { beyond.max(self.layout.chunk_size(self.kind)) } else { beyond };
        let beyond =
            beyond + if self.kind == Kind::Data && beyond > 0 { self.layout.loss_to_a_superblock() } else { 0 };
        if self.layout.sure_room_for(self.kind, beyond) >= beyond {
            self.layout.write(self.kind, largest.min(bytes), self.first_new)?;
        } else if !(may_use_gaps && self.pour_into_gaps(largest.min(bytes)) == 0) {
            return Err(Obstacle::NoRoom);
        }
        let metadata_has_room = match self.kind {
            Kind::Data if self.guards_metadata => self.layout.fits_metadata_chunks(1),
            Kind::Data => self.layout.metadata_allows_a_move(),
            Kind::Metadata => true,
        };
        if !metadata_has_room {
            return Err(Obstacle::NoRoom);
        }

        for (disk, freed) in self.layout.disks.iter_mut().zip(freed) {
            let raw = disk.raw_mut(self.kind);
            *raw = raw.saturating_sub(freed);
        }
        self.moved += moved;
        // Metadata takes a whole chunk, however little it holds.
        self.layout.moved += if self.kind == Kind::Data { moved } else { self.layout.chunk_size(self.kind) };
        self.layout.write(self.kind, bytes.saturating_sub(largest), self.first_new)?;
        self.allocate_ahead();
        Ok(())
    }

    /// A conversion allocates a new chunk for each old one, while there is room, whether it needs one or not. That
    /// matters where a small pool has gained large disks: its old chunks are small, and the new disks fill early.
    fn allocate_ahead(&mut self) {
        let made: u64 = self.layout.layers[self.first_new..].iter().map(|layer| layer.chunks).sum();
        if self.filter.soft && self.kind == Kind::Data && self.layout.data.has_fixed_width() && made < self.chunks {
            let bytes = self.chunks.saturating_sub(made) * self.layout.chunk_size(Kind::Data);
            self.layout.add_chunks(Kind::Data, bytes, self.first_new);
        }
    }

    /// Takes chunks out of their layers. Returns their stripes on each disk, what they store, and the most in one.
    fn take(&mut self, count: u64) -> (Vec<u64>, u64, u64) {
        let is_tiny = self.layout.is_tiny();
        let mut ranks = match self.pairing {
            Pairing::Largest => self.layout.disks.iter().map(|disk| disk.size).collect(),
            Pairing::Smallest => self.layout.disks.iter().map(|disk| u64::MAX - 1 - disk.size).collect(),
            Pairing::Unwritten => {
                let mut ranks: Vec<u64> = self.layout.disks.iter().map(|disk| u64::MAX / 2 - disk.size).collect();
                let old = self.layout.layers.iter().filter(|layer| !layer.is_recent).flat_map(|layer| &layer.raw);
                old.for_each(|&(disk, bytes)| ranks[disk] += bytes);
                ranks
            }
            Pairing::Drawn(seed) => {
                // Disks with equal room can pair off, and then each shares its chunks with just one other.
                let partner = self
                    .filter
                    .disk
                    .filter(|_| self.layout.doubts_new_chunks())
                    .map(|disk| disk ^ (1 + seed as usize / 2 % 3));
                let rank = |disk| if Some(disk) == partner { DRAW_RANGE } else { draw(seed, disk) };
                (0..self.layout.disks.len()).map(rank).collect()
            }
            Pairing::Roomiest | Pairing::OneRoomy | Pairing::Even => self.layout.rooms(),
        };
        // Room that is freed on a missing disk is of no use at all, so that disk ranks first.
        let absent = self.layout.disks.iter().zip(&mut ranks).filter(|(disk, _)| disk.state != State::Present);
        absent.for_each(|(_, rank)| *rank = u64::MAX);

        let (mut freed, mut bytes, mut largest) = (vec![0; ranks.len()], 0, 0);
        let end = self.chunks + count;
        let preferred = match self.pairing {
            Pairing::Even => 0,
            Pairing::OneRoomy => 1 + ranks.iter().filter(|&&rank| rank == u64::MAX).count(),
            _ => usize::MAX,
        };
        while let Some((at, matching)) = self.queue.pop_if(|_| self.chunks < end) {
            let taken = matching.min(end - self.chunks);
            let layer = &mut self.layout.layers[at];
            // The last batch takes all that passes the filter, so that rounding leaves no bytes on a disk to be
            // emptied.
            let is_last = taken == matching && self.filter.usage.is_none();
            let order = Order { ranks: &ranks, preferred: if layer.is_recent { 0 } else { preferred } };
            // Linux caps a chunk at a tenth of the pool, so those of a tiny one are far below the usual size.
            if self.kind == Kind::Data && self.filter.usage.is_none() && !is_tiny {
                largest = largest.max(layer.fullest_chunk());
            }
            let stored = layer.take(if is_last { layer.chunks } else { taken }, self.filter.disk, order, &mut freed);
            (bytes, largest) = (bytes + stored, largest.max(stored / taken));
            self.chunks += taken;
            self.queue.extend((taken < matching).then_some((at, matching - taken)));
            // A chunk of another profile or width may free other disks, so it makes no room for the next.
            let is_like = |&(next, _): &(usize, u64)| {
                let [a, b] = [at, next].map(|at| &self.layout.layers[at]);
                (a.shape.profile, a.width) == (b.shape.profile, b.width)
            };
            if self.layout.scenario.is_some() && !self.queue.last().is_some_and(is_like) {
                break;
            }
        }
        (freed, bytes, largest)
    }

    /// Stores the bytes in the room inside chunks of the profile that is being written, and returns what is left over.
    fn pour_into_gaps(&mut self, bytes: u64) -> u64 {
        let profile = self.layout.rules(Kind::Data).shape.profile;
        let Layout { layers, disks, .. } = &mut self.layout;
        // What went into a chunk on a disk that is leaving would only have to move again.
        let stays = |layer: &Layer| layer.raw.iter().all(|&(disk, _)| disks[disk].state != State::Outside);
        let layers = layers.iter_mut().filter(|l| l.kind == Kind::Data && l.shape.profile == profile && stays(l));
        layers.fold(bytes, |left, layer| layer.pour(left))
    }
}
