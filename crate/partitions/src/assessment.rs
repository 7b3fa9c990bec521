//! What follows from the planned table: its free room, its faults, and whether a script can write it.

use crate::{
    check::{self, Fault, Gap, Overlap},
    draft::Draft,
    outcome::Action,
    partition::Partition,
    role::Role,
    space,
    types::{PartitionType, Purpose},
};

pub(crate) struct Assessment {
    pub(crate) gaps: Vec<Gap>,
    pub(crate) overlaps: Vec<Overlap>,
    /// What is wrong with the existing table on any disk. One that is only too long for this disk has no damage.
    pub(crate) damage: Vec<Fault>,
    /// Whether the planned table is sound on this disk.
    pub(crate) fits_the_disk: bool,
    /// Why no script can write the table.
    pub(crate) obstacle: Option<Obstacle>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// The ids by which a script knows the disk are missing, and names may not be the real ones.
    IdsLeftOut,
    /// The paste shows no disk, or one that is in use as a whole.
    NoTable,
    RoundedFigures,
    /// Swap would be made in place of encrypted swap, or that would be resized under its encryption.
    EncryptedSwap,
    Faults,
    /// Half a plan can be worse than none: a partition deleted to make room for one that then does not fit.
    DoesNotFit,
    /// sfdisk cannot add a logical partition with less than 1 MiB ahead of it.
    CrowdedLogical,
}

impl Assessment {
    pub(crate) fn new(draft: &Draft<'_>) -> Self {
        let Draft { instance, disk, before, partitions, .. } = draft;
        let damage = check::faults(disk, u64::MAX, before);
        let fits_the_disk = check::faults(disk, disk.reach, partitions).is_empty();
        let obstacle = if instance.ids_left_out && !disturbs_encrypted_swap(draft) {
            Some(Obstacle::IdsLeftOut)
        } else if draft.lacks_a_table() {
            Some(Obstacle::NoTable)
        } else if disturbs_encrypted_swap(draft) {
            Some(Obstacle::EncryptedSwap)
        } else if instance.rough {
            Some(Obstacle::RoundedFigures)
        } else if !damage.is_empty() || !fits_the_disk {
            Some(Obstacle::Faults)
        } else if !draft.is_complete() {
            Some(Obstacle::DoesNotFit)
        } else if !instance.is_blank() && crowds_a_new_logical(draft) {
            Some(Obstacle::CrowdedLogical)
        } else {
            None
        };
        Self {
            gaps: check::gaps(disk, partitions),
            overlaps: check::overlaps(partitions),
            damage,
            fits_the_disk,
            obstacle,
        }
    }

    /// Whether the job can be carried out. Rounded figures will do for growpart, but not for any other change to the table,
    /// nor for copying it.
    pub(crate) fn allows_steps(&self, draft: &Draft<'_>) -> bool {
        let fills = !draft.filled.is_empty() || draft.filled_elsewhere.is_some();
        let only_fills = fills && !draft.changes_the_table();
        let is_sound = draft.is_complete() && self.fits_the_disk && self.damage.is_empty();
        match self.obstacle {
            None => true,
            Some(Obstacle::NoTable) => is_sound && only_fills,
            Some(Obstacle::RoundedFigures) => is_sound && (only_fills || suits_growpart(draft)),
            Some(_) => false,
        }
    }

    /// The size of the usable gaps together.
    pub(crate) fn free_bytes(&self) -> u64 {
        self.gaps.iter().filter(|gap| gap.usable).map(|gap| gap.size_bytes).sum()
    }
}

/// Whether all that changes is that partitions take the room after them.
fn suits_growpart(draft: &Draft<'_>) -> bool {
    let Draft { instance, changed, .. } = draft;
    let takes_the_rest = |number| draft.old(number).is_some_and(|old| old.asks_for_the_rest(instance));
    let only_grows =
        changed.iter().all(|it| it.action == Action::Grow && (it.role == Role::Extended || takes_the_rest(it.number)));
    let is_on_linux = !instance.needs_recovery && !instance.image;
    only_grows && is_on_linux && !changed.is_empty() && instance.requests.is_empty()
}

fn disturbs_encrypted_swap(draft: &Draft<'_>) -> bool {
    let adds_swap = draft.instance.requests.iter().any(|request| request.partition_type == PartitionType::Swap);
    draft.changed.iter().any(|change| {
        let is_encrypted = draft.old(change.number).is_some_and(|old| old.purpose == Purpose::EncryptedSwap);
        is_encrypted && (change.action != Action::Delete || adds_swap)
    })
}

pub(crate) fn crowds_a_new_logical(draft: &Draft<'_>) -> bool {
    let is_crowded = |before: &Partition, logical: &Partition| {
        let free_from = if before.role == Role::Extended { before.start } else { before.end + 1 };
        logical.role == Role::Logical
            && logical.existing.is_none()
            && logical.start < free_from + draft.disk.record_room()
    };
    space::in_disk_order(&draft.partitions).windows(2).any(|pair| is_crowded(pair[0], pair[1]))
}
