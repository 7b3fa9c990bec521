//! A pool's disks and chunks between two commands, and the room that it has.

use std::{cell::Cell, rc::Rc};

use diskfit_core::size::{GIB, MIB};

use super::layer::{Kind, Layer, Order, Pairing, share};
use crate::{
    Profile,
    allocator::{Budget, Rules, Run, allocate},
    condition::Kernel,
    fill::SYSTEM_CHUNKS,
    pool::Disk,
    profile::Shape,
};

/// The work allowed for one plan, in visits to a disk. Only pools of hundreds of disks come near it.
pub(super) const WORK: u64 = 200_000_000;
/// A pool of more disks than these is followed less closely, to bound the work.
pub(crate) const FEW_DISKS: usize = 12;
pub(super) const MANY_DISKS: usize = 64;
/// Each time this many bytes have moved, one more byte of the margin applies.
const MOVED_FOR_A_DOUBT: u64 = 8;
/// Choosing among disks bisects on their room, which visits each about this often.
const VISITS_TO_CHOOSE: u64 = 40;
/// Moving a data chunk rewrites some metadata. With this much spare, that needs no new metadata chunk.
const METADATA_FOR_A_MOVE: u64 = 64 * MIB;

/// Where each disk has its first copy of the superblock.
const SUPERBLOCK_COPY: u64 = 64 * MIB;
/// The longest extent that Linux preallocates. Those that it writes are half as long.
const LARGEST_EXTENT: u64 = 256 * MIB;

/// Why a command would fail, or a plan cannot be made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Obstacle {
    /// A chunk would have nowhere to go while it is moved.
    NoRoom,
    /// The profile needs more disks than there would be.
    TooFewDisks { kind: Kind, profile: Profile, needed: u64, left: u64 },
    /// The stored data is more than the disks would hold, which is this.
    TooMuchData { capacity: u64 },
    /// The allowance of work is spent.
    TooLarge,
    /// A step could put the only copy on this disk, which is failing or about to leave.
    OnlyCopy { disk: usize },
    /// A step could read files without checksums from this stale disk.
    Stale { disk: usize },
    /// The pool's kernel is older than a step needs.
    OldKernel { needs: Kernel },
    /// The profile is a guess, and the steps are not safe under another that the figures allow.
    ProfileUnknown,
    /// The steps have room, and break another of the checker's rules.
    Unsound(Flaw),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Flaw {
    /// A step has nothing to do.
    NoGain,
    /// A balance that has not ended would make Linux refuse a step.
    Busy,
    /// A step lowers redundancy, and nobody asked for that.
    Weakens,
    /// The pool ends less redundant than its profile promises.
    FallsShort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// One of the instance's devices.
    Original,
    /// A disk that the user brings and that stays, numbered from 1.
    New(usize),
    /// A disk that is added for working room and removed again, numbered from 1.
    Spare(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Present,
    Missing,
    /// Not yet added, or removed.
    Outside,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) role: Role,
    pub(crate) state: State,
    pub(crate) devid: u64,
    pub(crate) size: u64,
    /// Raw bytes in chunks.
    pub(crate) data: u64,
    pub(crate) metadata: u64,
    /// What the device has beyond `size`.
    pub(crate) slack: u64,
    /// Some of its copies may be stale or damaged, until a scrub.
    pub(crate) needs_scrub: bool,
    /// It has read errors, which no scrub cures.
    pub(crate) is_failing: bool,
}

impl Member {
    pub(super) const OUTSIDE: Self = Self {
        role: Role::Original,
        state: State::Outside,
        devid: 0,
        size: 0,
        data: 0,
        metadata: 0,
        slack: 0,
        needs_scrub: false,
        is_failing: false,
    };

    pub(crate) fn used(self) -> u64 {
        self.data + self.metadata
    }

    pub(super) fn raw_mut(&mut self, kind: Kind) -> &mut u64 {
        if kind == Kind::Data { &mut self.data } else { &mut self.metadata }
    }

    fn as_disk(self) -> Disk {
        Disk { size: self.size, used: self.used(), missing: self.state != State::Present, ..Disk::default() }
    }
}

#[derive(Debug)]
pub(crate) struct Layout {
    /// A disk keeps its index for the whole plan.
    pub(crate) disks: Vec<Member>,
    /// Oldest first, as far as that is known.
    pub(crate) layers: Vec<Layer>,
    /// The profiles that new chunks get while there are disks enough.
    pub(crate) data: Shape,
    pub(crate) metadata: Shape,
    pub(crate) mixed: bool,
    pub(super) before_5_15: bool,
    /// The global reserve.
    pub(super) reserve: u64,
    /// Metadata is full, and takes a new chunk as soon as there is room for one.
    pub(crate) starved: bool,
    /// Whether empty chunks are left over in other profiles, of data and of metadata.
    pub(super) leftovers: [bool; 2],
    /// The profile of the system chunks, if they have just one. Only mixed pools convert them in a step of their own.
    pub(crate) system: Option<Profile>,
    /// How the chunks lie, while a finished plan is run through. The search allows for several ways at each step.
    pub(super) scenario: Option<Pairing>,
    /// How many batches a run is cut into.
    pub(super) batches: u64,
    /// The room on each disk that is not counted on, once enough data has moved to put it in doubt.
    pub(crate) margin: u64,
    /// What has moved so far, and so puts the room in doubt.
    pub(super) moved: u64,
    /// Shared by all trials of one plan.
    pub(super) work: Rc<Cell<u64>>,
    /// The work at which the search gives up.
    pub(super) most_work: u64,
}

impl Clone for Layout {
    // The derived one is copied into every caller, which makes the module larger.
    #[inline(never)]
    fn clone(&self) -> Self {
        Self { disks: self.disks.clone(), layers: self.layers.clone(), work: self.work.clone(), ..*self }
    }
}

impl Layout {
    #[inline(never)]
    pub(crate) fn count(&self, state: State) -> u64 {
        self.disks.iter().filter(|disk| disk.state == state).count() as u64
    }

    pub(crate) fn has_profile(&self, profile: Profile) -> bool {
        self.layers.iter().any(|layer| layer.shape.profile == profile)
    }

    pub(crate) fn has_leftovers(&self, kind: Kind) -> bool {
        self.leftovers[kind as usize]
    }

    pub(crate) fn shape_of(&self, profile: Profile) -> Shape {
        Shape::new(profile, None, self.before_5_15)
    }

    /// The profile that new chunks of this kind get while there are disks enough.
    pub(crate) fn wanted(&self, kind: Kind) -> Shape {
        if kind == Kind::Data || self.mixed { self.data } else { self.metadata }
    }

    /// The rules for new chunks. With too few disks present, Linux writes single.
    pub(super) fn rules(&self, kind: Kind) -> Rules {
        let shape = Some(self.wanted(kind)).filter(|shape| shape.fewest_devices() <= self.count(State::Present));
        let shape = shape.unwrap_or_else(|| self.shape_of(Profile::Single));
        let writable = self.disks.iter().map(|disk| disk.as_disk().writable()).sum();
        if kind == Kind::Data { Rules::data(shape, writable) } else { Rules::metadata(shape, writable) }
    }

    /// What chunks can still take from each disk.
    pub(crate) fn rooms(&self) -> Vec<u64> {
        self.disks.iter().map(|disk| disk.as_disk().allocatable()).collect()
    }

    /// Counts work against the allowance that all trials of one plan share.
    pub(crate) fn spend(&self, work: usize) {
        self.work.set(self.work.get() + work as u64);
    }

    pub(crate) fn is_out_of_work(&self) -> bool {
        self.work.get() > self.most_work
    }

    /// The same pool, for a search that may do only this much more work.
    pub(crate) fn with_allowance(&self, work: u64) -> Self {
        Self { most_work: self.most_work.min(self.work.get() + work), ..self.clone() }
    }

    /// The pool once this much of its data is deleted, and the chunks that held them are freed.
    pub(crate) fn thinned(&self, bytes: u64) -> Self {
        let mut next = self.clone();
        let mut freed = vec![0; self.disks.len()];
        for layer in next.layers.iter_mut().filter(|layer| layer.kind == Kind::Data) {
            if let chunks @ 1.. = share(layer.chunks, bytes, self.stored(Kind::Data)) {
                layer.take(chunks, None, Order::EVEN, &mut freed);
            }
        }
        next.disks.iter_mut().zip(freed).for_each(|(disk, freed)| disk.data = disk.data.saturating_sub(freed));
        next
    }

    /// Allocates chunks out of `rooms` for `bytes`, or as many as fit, and returns what they hold.
    pub(super) fn allocate(&self, rooms: &mut [u64], kind: Kind, bytes: u64, mut tell: impl FnMut(Run, &[u64])) -> u64 {
        let mut held = 0;
        allocate(rooms, self.rules(kind), Budget::bytes(bytes), &mut |run: Run, taken: &[u64]| {
            self.spend(taken.len() * if run.width == run.available { 1 } else { VISITS_TO_CHOOSE as usize });
            held += run.bytes;
            tell(run, taken);
        });
        held
    }

    /// What new chunks would hold, up to about `bytes`.
    pub(crate) fn room_for(&self, kind: Kind, bytes: u64) -> u64 {
        self.allocate(&mut self.rooms(), kind, bytes, |_, _| {})
    }

    /// The same without the margin. Each chunk that moves may free other disks than the model says.
    pub(super) fn sure_room_for(&self, kind: Kind, bytes: u64) -> u64 {
        let doubt = self.margin.min(self.moved / MOVED_FOR_A_DOUBT);
        let mut rooms: Vec<u64> = self.rooms().into_iter().map(|room| room.saturating_sub(doubt)).collect();
        self.allocate(&mut rooms, kind, bytes, |_, _| {})
    }

    /// What a new chunk holds where no disk is short of room.
    pub(crate) fn chunk_size(&self, kind: Kind) -> u64 {
        let rules = self.rules(kind);
        let disks = self.count(State::Present).max(1);
        full_chunk(rules, disks).map_or(GIB, |run| run.bytes)
    }

    pub(crate) fn layers_of(&self, kind: Kind) -> impl DoubleEndedIterator<Item = &Layer> {
        self.layers.iter().filter(move |layer| layer.kind == kind)
    }

    #[inline(never)]
    pub(crate) fn stored(&self, kind: Kind) -> u64 {
        self.layers_of(kind).map(|layer| layer.stored).sum()
    }

    /// The room inside chunks of the profile being written.
    #[inline(never)]
    pub(crate) fn gaps(&self, kind: Kind) -> u64 {
        let profile = self.wanted(kind).profile;
        self.layers_of(kind).filter(|layer| layer.shape.profile == profile).map(|layer| layer.unused).sum()
    }

    /// Whether data chunks have so much room in them that whole chunks can be emptied into it. A little room is no use
    /// for that, since it lies in holes that are shorter than the extents to be moved. As a rule of thumb, it must come
    /// to a chunk and a half, and to a tenth of the data.
    pub(crate) fn has_loose_chunks(&self) -> bool {
        let gaps = self.gaps(Kind::Data);
        gaps >= self.chunk_size(Kind::Data) / 2 * 3 && gaps >= self.stored(Kind::Data) / 10
    }

    /// The room in metadata chunks beyond the reserve.
    pub(crate) fn metadata_spare(&self) -> u64 {
        if self.starved { 0 } else { self.gaps(Kind::Metadata).saturating_sub(self.reserve) }
    }

    /// Whether this many more metadata chunks fit.
    pub(crate) fn fits_metadata_chunks(&self, count: u64) -> bool {
        let wanted = count * self.chunk_size(Kind::Metadata);
        self.sure_room_for(Kind::Metadata, wanted) >= wanted
    }

    /// Whether a pool's one system chunk can be moved or copied, with room for `more` data chunks to spare.
    ///
    /// Linux makes the chunk read-only first. It does that only if the unallocated space would hold more than a data
    /// chunk's stripe in the chunk's profile (`calc_available_free_space`), and else fails with “no space left”.
    pub(crate) fn has_room_for_system(&self, more: u64) -> bool {
        let writable: u64 = self.disks.iter().map(|disk| disk.as_disk().writable()).sum();
        let wanted = (1 + more) * (writable / 10).min(GIB) + SYSTEM_CHUNKS;
        self.room_for(Kind::Metadata, wanted) >= wanted
    }

    /// How much of a full chunk may not fit in a new chunk of the same size. The first chunk on a blank disk has a copy
    /// of the superblock in its middle, and an extent moves whole, so the last one needs room elsewhere.
    pub(super) fn loss_to_a_superblock(&self) -> u64 {
        let is_blank = |disk: &Member| disk.state == State::Present && disk.used() < SUPERBLOCK_COPY;
        if self.disks.iter().any(is_blank) { LARGEST_EXTENT } else { 0 }
    }

    /// Whether metadata can take what moving a data chunk adds to it.
    pub(super) fn metadata_allows_a_move(&self) -> bool {
        self.mixed || self.metadata_spare() >= METADATA_FOR_A_MOVE || self.fits_metadata_chunks(1)
    }

    /// The file data in the pool once it is full, if no chunk moves and metadata does not grow.
    pub(crate) fn capacity(&self) -> u64 {
        self.stored(Kind::Data) + self.gaps(Kind::Data) + self.room_for(Kind::Data, u64::MAX)
    }

    pub(crate) fn is_wholly_full(&self) -> bool {
        self.capacity() < self.stored(Kind::Data) + 64 * MIB
    }

    /// What the full pool would hold if all data were written anew. No balance does better.
    pub(crate) fn best_capacity(&self) -> u64 {
        let room = |disk: &Member| Member { data: 0, ..*disk }.as_disk().allocatable();
        self.allocate(&mut self.disks.iter().map(room).collect::<Vec<_>>(), Kind::Data, u64::MAX, |_, _| {})
    }

    /// Stores `bytes` in the layers from `first_new` on, and in new chunks once those are full.
    pub(crate) fn write(&mut self, kind: Kind, bytes: u64, first_new: usize) -> Result<(), Obstacle> {
        let pour = |layout: &mut Self, bytes| {
            layout.layers[first_new..].iter_mut().fold(bytes, |left, layer| layer.pour(left))
        };
        let left = pour(self, bytes);
        self.add_chunks(kind, left, first_new);
        if pour(self, left) == 0 { Ok(()) } else { Err(Obstacle::NoRoom) }
    }

    /// Allocates empty chunks for `bytes`, or as many as fit. They join a like layer from `first_new` on, if any.
    pub(super) fn add_chunks(&mut self, kind: Kind, bytes: u64, first_new: usize) {
        let mut runs = Vec::new();
        self.allocate(&mut self.rooms(), kind, bytes, |run, taken| runs.push((run, taken.to_vec())));
        let shape = self.rules(kind).shape;
        for (run, taken) in runs {
            self.disks.iter_mut().zip(&taken).for_each(|(disk, taken)| *disk.raw_mut(kind) += taken);
            let is_recent = self.scenario.is_some() && kind == Kind::Data && !self.doubts_new_chunks();
            let like = (first_new..self.layers.len()).find(|&at| !is_recent && self.layers[at].width == run.width);
            let at = like.unwrap_or_else(|| {
                self.layers.push(Layer { is_recent, ..Layer::empty(kind, shape, run.width) });
                self.layers.len() - 1
            });
            let layer = &mut self.layers[at];
            layer.extend(&taken);
            (layer.chunks, layer.unused) = (layer.chunks + run.count, layer.unused + run.bytes);
        }
    }
}

/// One chunk on as many of `disks` empty disks as its profile takes.
pub(super) fn full_chunk(rules: Rules, disks: u64) -> Option<Run> {
    let mut chunk = None;
    let one = Budget { chunks: 1, ..Budget::ALL };
    let width = rules.shape.width(disks)? as usize;
    // No chunk takes more from a disk than dup's two stripes of 1 GiB.
    allocate(&mut vec![2 * GIB; width], rules, one, &mut |run: Run, _: &[u64]| chunk = Some(run));
    chunk
}
