//! One `btrfs` command: what the kernel demands before it, and what it does to the pool.

use diskfit_core::size::MIB;

use super::{
    layer::{Filter, Kind, Layer, Order, share},
    layout::{Layout, Member, Obstacle, Role, State},
    relocation::Relocation,
};
use crate::{Profile, profile::Shape};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    Add {
        disk: usize,
        size: u64,
        role: Role,
    },
    /// Copies the disk to `NEW{new}`, which has `size` bytes. The pool goes on using only the old size.
    Replace {
        disk: usize,
        size: u64,
        new: usize,
    },
    Resize {
        disk: usize,
        size: u64,
        aim: Aim,
    },
    Remove {
        disk: usize,
    },
    /// Moves data chunks.
    Balance {
        filter: Filter,
        limit: Option<u64>,
        purpose: Purpose,
    },
    /// Converts the chunks that lack the profile: all of them, or those with a stripe on `disk`.
    Convert {
        kind: Kind,
        profile: Profile,
        disk: Option<usize>,
    },
    /// Converts only the system chunks of a pool with mixed chunks.
    ConvertSystem {
        profile: Profile,
    },
    /// Moves the system chunks that have a stripe on the disk.
    MoveSystem {
        disk: usize,
    },
    /// Empties this many metadata chunks that are under half full into the others.
    PackMetadata {
        chunks: u64,
    },
    /// Drops the chunks that hold nothing. How many there are is not known, so no room is counted on.
    DropEmpty {
        kind: Kind,
    },
    Scrub,
    CancelBalance,
}

/// What a resize is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    /// To use the whole device, which comes to the size.
    Whole,
    /// To use the size that the user gave.
    Given,
    /// To let a smaller disk replace it.
    Replacement,
    /// To have one chunk moved by a shrink of `NUDGE` bytes, or to undo that shrink.
    Nudge,
}

pub(crate) const NUDGE: u64 = 64 * MIB;

/// What a balance is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To make stranded space usable.
    Spread,
    /// To give a later step its working room.
    WorkingRoom,
    /// To let metadata grow.
    Metadata,
}

impl Layout {
    /// The layout after the action, and the file data that it moves.
    pub(crate) fn after(&self, action: Action) -> Result<(Self, u64), Obstacle> {
        let (mut next, moved) = match action {
            Action::Add { disk, size, role } => (self.with_disk(disk, size, role), 0),
            Action::Replace { disk, size, new } => self.replaced(disk, size, new)?,
            Action::Resize { disk, size, aim: Aim::Nudge } if size < self.disks[disk].size => {
                self.nudged(disk, size)?
            }
            Action::Resize { disk, size, .. } if size < self.disks[disk].size => self.shrunk(disk, size)?,
            Action::Resize { disk, size, .. } => (self.resized(disk, size), 0),
            Action::Remove { disk } => self.without(disk)?,
            Action::Balance { filter, limit, .. } => {
                Relocation::new(self.clone(), Kind::Data, filter).finish(limit.unwrap_or(u64::MAX))?
            }
            Action::Convert { kind, profile, disk } => self.converted(kind, profile, disk)?,
            Action::ConvertSystem { profile } => (self.with_system(profile)?, 0),
            Action::MoveSystem { .. } if !self.has_room_for_system(0) => return Err(Obstacle::NoRoom),
            Action::PackMetadata { chunks } => (self.with_metadata_packed(chunks), 0),
            Action::DropEmpty { kind } => (self.clone().without_leftovers(kind), 0),
            Action::Scrub => (self.scrubbed(), 0),
            Action::MoveSystem { .. } | Action::CancelBalance => (self.clone(), 0),
        };
        if next.starved && next.fits_metadata_chunks(1) {
            next.write(Kind::Metadata, 1, next.layers.len())?;
            next.starved = false;
        }
        Ok((next, moved))
    }

    pub(crate) fn after_all(&self, actions: &[Action]) -> Result<Self, Obstacle> {
        actions.iter().try_fold(self.clone(), |layout, &action| Ok(layout.after(action)?.0))
    }

    /// Linux gives a new device the number after the highest in the pool.
    pub(crate) fn with_disk(&self, disk: usize, size: u64, role: Role) -> Self {
        let mut next = self.clone();
        let members = self.disks.iter().filter(|member| member.state != State::Outside);
        let devid = members.map(|member| member.devid).max().unwrap_or(0).saturating_add(1);
        next.disks.resize(self.disks.len().max(disk + 1), Member::OUTSIDE);
        next.disks[disk] = Member { role, state: State::Present, devid, size, ..Member::OUTSIDE };
        next
    }

    /// Pads the list of disks to `count`, so that no spare gets the index of a disk that a later change adds.
    pub(crate) fn with_places(&self, count: usize) -> Self {
        let mut next = self.clone();
        next.disks.resize(self.disks.len().max(count), Member::OUTSIDE);
        next
    }

    /// The pool once it has been scrubbed, and mounted without these disks.
    pub(crate) fn with_detached(&self, disks: &[usize]) -> Self {
        let mut next = if disks.is_empty() { self.clone() } else { self.scrubbed() };
        for &disk in disks {
            next.disks[disk] = Member { state: State::Missing, is_failing: false, ..next.disks[disk] };
        }
        next
    }

    fn resized(&self, disk: usize, size: u64) -> Self {
        let mut next = self.clone();
        let old = self.disks[disk];
        next.disks[disk] = Member { size, slack: (old.size + old.slack).saturating_sub(size), ..old };
        next
    }

    fn scrubbed(&self) -> Self {
        let mut next = self.clone();
        next.disks.iter_mut().for_each(|disk| disk.needs_scrub = false);
        next
    }

    fn without_leftovers(mut self, kind: Kind) -> Self {
        self.leftovers[kind as usize] = false;
        Self { leftovers: if self.mixed { [false; 2] } else { self.leftovers }, ..self }
    }

    fn with_system(&self, profile: Profile) -> Result<Self, Obstacle> {
        let converting = Self { data: self.shape_of(profile), ..self.clone() };
        enough_disks(Kind::Metadata, converting.data, self.count(State::Present))?;
        if !converting.has_room_for_system(0) {
            return Err(Obstacle::NoRoom);
        }
        Ok(Self { system: Some(profile), ..self.clone() })
    }

    /// What the chunks hold goes into the room in the others, so no new chunk is needed.
    fn with_metadata_packed(&self, mut chunks: u64) -> Self {
        let (mut next, rooms) = (self.clone(), self.rooms());
        let mut freed = vec![0; rooms.len()];
        for layer in next.layers.iter_mut().filter(|layer| layer.kind == Kind::Metadata && layer.chunks > 1) {
            let taken = chunks.min(layer.chunks - 1);
            let stays = if taken > 0 { layer.take(taken, None, Order::by(&rooms), &mut freed) } else { 0 };
            (layer.stored, layer.unused) = (layer.stored + stays, layer.unused.saturating_sub(stays));
            chunks -= taken;
        }
        next.disks.iter_mut().zip(freed).for_each(|(disk, freed)| disk.metadata = disk.metadata.saturating_sub(freed));
        next
    }

    /// A replace makes each chunk read-only while it copies it, so metadata needs another chunk to write to meanwhile.
    fn replaced(&self, disk: usize, size: u64, new: usize) -> Result<(Self, u64), Obstacle> {
        let old = self.disks[disk];
        if size < old.size || !self.fits_metadata_chunks(1) || !self.has_room_for_system(0) {
            return Err(Obstacle::NoRoom);
        }
        let copied = |layer: &Layer| {
            share(layer.stored, layer.on(disk), layer.shape.data_in(layer.raw_total(), layer.width).max(1))
                / layer.shape.per_device
        };
        let moved = self.layers_of(Kind::Data).filter(|layer| layer.chunks > 0).map(copied).sum();
        let mut next = self.clone();
        next.disks[disk] = Member {
            role: Role::New(new),
            state: State::Present,
            slack: size - old.size,
            needs_scrub: false,
            is_failing: false,
            ..old
        };
        Ok((next, moved))
    }

    /// Metadata may lie past the new end too, and then a spare can get some.
    fn shrinking(&self, disk: usize, size: u64) -> Relocation {
        let mut next = self.resized(disk, size);
        let spares = next.disks.iter_mut().filter(|member| matches!(member.role, Role::Spare(_)));
        spares.for_each(|spare| spare.metadata = spare.metadata.max(1));
        Relocation::new(next, Kind::Data, Filter { disk: Some(disk), ..Filter::default() })
    }

    /// Only the disk's last chunk moves. It may be one of metadata, so that must have room before and after.
    fn nudged(&self, disk: usize, size: u64) -> Result<(Self, u64), Obstacle> {
        let (next, moved) = self.shrinking(disk, size).finish(1)?;
        let fits = next.disks[disk].used() < size && self.fits_metadata_chunks(1) && next.fits_metadata_chunks(1);
        if fits { Ok((next, moved)) } else { Err(Obstacle::NoRoom) }
    }

    /// A shrink moves the chunks that lie past the new end. Disks fill from the front, so only the bytes that cannot
    /// fit before that end are taken to move. More may lie there, so one more chunk must be able to move afterwards. If
    /// one can, all can, because each leaves as much room as it found.
    fn shrunk(&self, disk: usize, size: u64) -> Result<(Self, u64), Obstacle> {
        let run = self.shrinking(disk, size);
        let excess = (self.disks[disk].used() + MIB).saturating_sub(size);
        let chunks = share(run.left(), excess, self.disks[disk].data) + u64::from(excess > 0);
        let (next, moved) = run.guarding_metadata().finish(chunks)?;
        let can_move_more = Relocation::new(next.clone(), Kind::Data, Filter::default()).guarding_metadata().finish(1);
        let fits = next.disks[disk].used() < size && can_move_more.is_ok() && next.fits_metadata_chunks(1);
        if fits { Ok((next, moved)) } else { Err(Obstacle::NoRoom) }
    }

    /// Linux checks the number of disks against every profile present, but not the room.
    fn without(&self, disk: usize) -> Result<(Self, u64), Obstacle> {
        let mut next = self.clone();
        next.disks[disk].state = State::Outside;
        let left = next.count(State::Present);
        self.layers.iter().try_for_each(|layer| enough_disks(layer.kind, layer.shape, left))?;

        let filter = Filter { disk: Some(disk), ..Filter::default() };
        let run = Relocation::new(next, Kind::Data, filter);
        // A spare gets metadata only if that runs short while it is lent.
        let has_only_data = matches!(self.disks[disk], Member { role: Role::Spare(_), metadata: 0, .. });
        let (next, moved) = if has_only_data { run } else { run.guarding_metadata() }.finish(u64::MAX)?;
        if self.disks[disk].metadata > 0 && !self.mixed && !next.fits_metadata_chunks(1) {
            return Err(Obstacle::NoRoom);
        }
        let (mut next, _) = Relocation::new(next, Kind::Metadata, filter).finish(u64::MAX)?;
        next.disks[disk] = Member::OUTSIDE;
        Ok((next, moved))
    }

    fn converted(&self, kind: Kind, profile: Profile, disk: Option<usize>) -> Result<(Self, u64), Obstacle> {
        let mut next = self.clone();
        if profile != Profile::Custom {
            *(if kind == Kind::Data { &mut next.data } else { &mut next.metadata }) = self.shape_of(profile);
        }
        let shape = next.wanted(kind);
        enough_disks(kind, shape, self.count(State::Present))?;
        if kind == Kind::Metadata && !next.fits_metadata_chunks(1) {
            return Err(Obstacle::NoRoom);
        }
        let filter = Filter { soft: true, disk, ..Filter::default() };
        let (mut next, moved) = Relocation::new(next, kind, filter).finish(u64::MAX)?;
        // The system chunk is the oldest, so it moves last. A half-done conversion has left a second one.
        let is_begun = self.layers_of(kind).any(|layer| layer.shape.profile == profile);
        if kind == Kind::Metadata && !is_begun && !next.has_room_for_system(0) {
            return Err(Obstacle::NoRoom);
        }
        if disk.is_none() {
            next = next.without_leftovers(kind);
        }
        next.layers.retain(|layer| disk.is_some() || layer.kind != kind || !layer.is_marker());
        next.layers.insert(0, Layer::marker(kind, shape));
        Ok((next, if kind == Kind::Data { moved } else { 0 }))
    }

    /// What the pool would be with nothing written yet, after changes whose steps are not known.
    pub(crate) fn emptied(&self) -> Self {
        let disks = self.disks.iter().map(|&disk| Member { data: 0, metadata: 0, ..disk }).collect();
        Self { disks, layers: Vec::new(), starved: false, work: self.work.clone(), ..*self }
    }

    /// Refuses profiles that need more disks than are present.
    pub(crate) fn check_disks(&self) -> Result<(), Obstacle> {
        let present = self.count(State::Present);
        [Kind::Data, Kind::Metadata].into_iter().try_for_each(|kind| enough_disks(kind, self.wanted(kind), present))
    }
}

fn enough_disks(kind: Kind, shape: Shape, left: u64) -> Result<(), Obstacle> {
    let needed = shape.fewest_devices();
    if left < needed { Err(Obstacle::TooFewDisks { kind, profile: shape.profile, needed, left }) } else { Ok(()) }
}
