//! What follows from the planned table: its free room, its faults, and whether a script can write it.

use crate::{
    check::{self, Fault},
    draft::Draft,
    partition::Partition,
    role::Role,
    solution::{Gap, Overlap},
    space,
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
    RoundedFigures,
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
        let obstacle = if instance.rough {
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

    /// Whether the job can be carried out. Rounded figures will do for filling a partition, but not for changing or
    /// copying the table.
    pub(crate) fn allows_steps(&self, draft: &Draft<'_>) -> bool {
        let only_fills = !draft.filled.is_empty() && !draft.changes_the_table();
        match self.obstacle {
            None => true,
            Some(Obstacle::RoundedFigures) => {
                only_fills && draft.is_complete() && self.fits_the_disk && self.damage.is_empty()
            }
            Some(_) => false,
        }
    }

    /// The size of the usable gaps together.
    pub(crate) fn free_bytes(&self) -> u64 {
        self.gaps.iter().filter(|gap| gap.usable).map(|gap| gap.size_bytes).sum()
    }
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
