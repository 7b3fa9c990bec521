//! The steps for each change.

use diskfit_core::size::MIB;

use super::{
    balance,
    draft::{Draft, cheapest},
    room,
};
use crate::{
    Profile,
    change::Conversion,
    plan::{
        change::Task,
        model::{Action, Aim, Kind, Obstacle, Role, State},
    },
};

/// A conversion that runs out of room is taken disk by disk, for at most this many.
const MOST_PARTIAL_CONVERSIONS: usize = 8;

/// Whether data and metadata may have chunks in a profile that the instance does not show.
#[derive(Clone, Copy, Default)]
pub(super) struct Strays {
    pub(super) data: bool,
    pub(super) metadata: bool,
}

/// The draft with the steps for one task. A conversion clears `has_strays`.
pub(super) fn carry_out(draft: &Draft, task: Task, has_strays: &mut Strays) -> Result<Draft, Obstacle> {
    match task {
        Task::Add { disk, size, new } => draft.then(Action::Add { disk, size, role: Role::New(new) }),
        Task::Replace { disk, size, new } => replace(draft, disk, size, new),
        Task::Remove { disk } => remove(draft, successor(draft, disk)),
        Task::Resize { disk, size } => resize(draft, successor(draft, disk), size),
        Task::Convert(to) => convert(draft, to, std::mem::take(has_strays)),
    }
}

/// A removal moves the system chunk last, when there is least room. Where that may be too little, it is moved first.
/// One chunk more is allowed for, because a removal leaves its new chunks partly empty.
fn remove(draft: &Draft, disk: usize) -> Result<Draft, Obstacle> {
    let direct = room::carry_out(draft, &[Action::Remove { disk }])?;
    if direct.layout.has_room_for_system(1) || draft.layout.disks[disk].used() == 0 {
        return Ok(direct);
    }
    Ok(room::carry_out(draft, &[Action::MoveSystem { disk }, Action::Remove { disk }]).unwrap_or(direct))
}

/// A size beyond the known slack means that the device itself has been enlarged.
fn resize(draft: &Draft, disk: usize, size: u64) -> Result<Draft, Obstacle> {
    let old = draft.layout.disks[disk];
    let (size, aim) = if size >= old.size + old.slack { (size, Aim::Whole) } else { (size / MIB * MIB, Aim::Given) };
    if size.abs_diff(old.size) < MIB {
        return Ok(draft.clone());
    }
    room::carry_out(draft, &[Action::Resize { disk, size, aim }])
}

/// A disk that was replaced by adding another and removing it is from then on that other.
fn successor(draft: &Draft, disk: usize) -> usize {
    let mut successions = draft.successions.iter();
    successions.rfind(|&&(replaced, _)| replaced == disk).map_or(disk, |&(_, successor)| successor)
}

/// `btrfs replace` copies straight from disk to disk, but takes no smaller target. For that, the old disk is shrunk
/// first, or the new one is added and the old one removed. A missing disk cannot be shrunk, and a
/// failing one is spared that work.
fn replace(draft: &Draft, named: usize, size: u64, new: usize) -> Result<Draft, Obstacle> {
    let disk = successor(draft, named);
    let old = draft.layout.disks[disk];
    let copy = |draft: &Draft| {
        let copied = room::carry_out(draft, &[Action::Replace { disk, size, new }])?;
        let has_more = size > copied.layout.disks[disk].size;
        if has_more { copied.then(Action::Resize { disk, size, aim: Aim::Whole }) } else { Ok(copied) }
    };
    if size >= old.size {
        return copy(draft);
    }
    // The size that is printed on a disk is not exact, and a partition table takes some of it.
    let shrink = Action::Resize { disk, size: (size - size / 200) / MIB * MIB, aim: Aim::Replacement };
    let shrunk = (old.state == State::Present && !old.is_failing)
        .then(|| copy(&room::carry_out(draft, &[shrink]).ok()?).ok())
        .flatten();

    let added = draft.layout.disks.len();
    let mut beside = draft.then(Action::Add { disk: added, size, role: Role::New(new) })?;
    beside.successions.push((named, added));
    let swapped = remove(&beside, disk);
    cheapest(shrunk.into_iter().chain(swapped.clone())).map_or(swapped, Ok)
}

/// Metadata goes first, while there is most room for it. In a full pool, only converting the data may make that room.
fn convert(draft: &Draft, to: Conversion, strays: Strays) -> Result<Draft, Obstacle> {
    let metadata = to.metadata.filter(|_| !draft.layout.mixed);
    let mut draft = draft.clone();
    if let Some(profile) = to.data.filter(|&profile| draft.layout.mixed && draft.layout.system != Some(profile)) {
        draft = convert_system(&draft, profile)?;
    }
    let metadata = |draft: &Draft| convert_kind(draft, Kind::Metadata, metadata, strays.metadata);
    let data = |draft: &Draft| convert_kind(draft, Kind::Data, to.data, strays.data);
    draft = match metadata(&draft) {
        Err(Obstacle::NoRoom) => metadata(&data(&draft)?)?,
        outcome => data(&outcome?)?,
    };
    for kind in [Kind::Metadata, Kind::Data] {
        if draft.layout.has_leftovers(kind) {
            draft = draft.then(Action::DropEmpty { kind })?;
        }
    }
    Ok(draft)
}

fn convert_kind(draft: &Draft, kind: Kind, profile: Option<Profile>, has_strays: bool) -> Result<Draft, Obstacle> {
    let is_needed = |&to: &Profile| has_strays || draft.layout.layers_of(kind).any(|layer| layer.shape.profile != to);
    let Some(profile) = profile.filter(is_needed) else { return Ok(draft.clone()) };
    let whole = Action::Convert { kind, profile, disk: None };
    disk_by_disk(draft, kind, profile).map_or_else(|| room::carry_out(draft, &[whole]), Ok)
}

/// A conversion of mixed chunks allocates a new chunk for each old one, and leaves many empty. By its end there is no
/// room to move the system chunk, so that goes first. Where it is too late for that, the empty chunks are dropped.
fn convert_system(draft: &Draft, profile: Profile) -> Result<Draft, Obstacle> {
    let action = Action::ConvertSystem { profile };
    match draft.then(action) {
        Err(Obstacle::NoRoom) => room::carry_out(&draft.then(Action::DropEmpty { kind: Kind::Data })?, &[action]),
        outcome => outcome,
    }
}

/// Converting the emptier disks' chunks first can use up the room on the fuller ones, and stop the conversion halfway.
/// Where that may happen, the fullest disks are converted first.
fn disk_by_disk(draft: &Draft, kind: Kind, profile: Profile) -> Option<Draft> {
    let mut draft = draft.clone();
    for _ in 0..MOST_PARTIAL_CONVERSIONS {
        if let Ok(done) = draft.then(Action::Convert { kind, profile, disk: None }) {
            return Some(done);
        }
        let unconverted = || draft.layout.layers_of(kind).filter(|layer| layer.shape.profile != profile);
        let mut disks = balance::fullest_disks(&draft.layout).into_iter();
        let disk = disks.find(|&disk| unconverted().any(|layer| layer.on(disk) > 0))?;
        draft = draft.then(Action::Convert { kind, profile, disk: Some(disk) }).ok()?;
    }
    None
}
