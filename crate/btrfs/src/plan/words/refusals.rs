//! Why there is no plan, and what to do instead.

use diskfit_core::words::counted;

use super::writer::Writer;
use crate::{
    Profile,
    change::Conversion,
    health::Unwritable,
    plan::{
        model::{Flaw, Obstacle},
        planned::Refusal,
    },
};

const COPY_OFF: &str = "Bring the disk back if you can. If not, mount with -o ro,degraded and copy everything off.";

pub(super) fn refused(refusal: Refusal) -> String {
    match refusal {
        Refusal::DisksNotListed => "A plan needs the list of disks, which the paste does not have.".into(),
        Refusal::DataLost => {
            "No command is safe while too many disks are missing. Bring the missing disks back, or copy off what can still be read."
                .into()
        }
        Refusal::Damaged => "No step is safe on a pool that may be damaged. Copy the files off it first.".into(),
        Refusal::StaleDiskUnknown => {
            "The stale disk must be replaced, and the paste does not show which it is. Say which disk was away (--rejoin \
             in the command)."
                .into()
        }
        Refusal::Unwritable(Unwritable::EmptyChunks(profile)) => format!(
            "Linux refuses a writable mount, because the missing disk had the only copy of some empty {} chunks. No \
             repair runs on a read-only pool. {COPY_OFF}",
            profile.name()
        ),
        Refusal::Unwritable(Unwritable::Refused) => format!(
            "Linux has refused a writable mount, because some chunk has too few disks left. No repair runs on a \
             read-only pool. {COPY_OFF}"
        ),
        Refusal::ReadOnlyUnexplained => {
            "No step is safe until the cause is known. Copy off what matters while the pool can be read, and look for \
             the first btrfs error in dmesg."
                .into()
        }
        Refusal::OperationRunning => {
            "A disk is being replaced or removed now. Let that end, and then paste the pool’s output again.".into()
        }
        Refusal::Zoned => "Zoned devices follow other rules, so no plan is offered for them.".into(),
        Refusal::NoPool => {
            "btrfs cannot make a pool of these disks, so there is none to change. Edit the disks themselves.".into()
        }
    }
}

impl Writer<'_> {
    pub(super) fn nothing_to_do(&self) -> &'static str {
        match self.instance.balance {
            Some(_) => "Let the balance that is running end, and then paste the pool’s output again.",
            None if self.instance.changes.is_empty() => "There is nothing to do: no balance is worth its time.",
            None => "There is nothing to do: the pool is like that already.",
        }
    }

    pub(super) fn blocked(&self, obstacle: Obstacle, disks_to_add: &[u64]) -> String {
        let remedy = match *disks_to_add {
            [] => String::new(),
            [size] => format!(" Or add a disk of at least {}.", self.size(size)),
            [size, ..] => format!(" Or add {} disks of at least {} each.", disks_to_add.len(), self.size(size)),
        };
        let opening = if self.instance.changes.is_empty() { "" } else { "This cannot be done. " };
        format!("{opening}{}{remedy}", self.reason(obstacle))
    }

    /// The safest profile for the disks that would be left, unless the user has chosen one. Metadata follows it.
    pub(super) fn conversion_for(&self, obstacle: Obstacle) -> Option<Conversion> {
        let Obstacle::TooFewDisks { left: left @ 1.., .. } = obstacle else { return None };
        let fits = self.instance.shape(self.instance.data).fewest_devices() <= left;
        let data = match left {
            _ if fits => self.instance.data,
            1 => Profile::Single,
            2 => Profile::Raid1,
            _ => Profile::Raid1c3,
        };
        let is_open = self.instance.changes.iter().all(|change| change.convert.is_none()) && data != Profile::Custom;
        is_open.then_some(Conversion { data: Some(data), metadata: None })
    }

    fn reason(&self, obstacle: Obstacle) -> String {
        let stored = self.size(self.assessment.pool.stored);
        match obstacle {
            Obstacle::TooFewDisks { left: 0, .. } => "No disk would be left. Keep one.".into(),
            Obstacle::TooFewDisks { kind, profile, needed, left } => format!(
                "{} {} needs {}, and the pool would have {left}. Choose a profile that needs fewer.",
                profile.name(),
                kind.noun(),
                counted(needed, "disk"),
            ),
            Obstacle::TooMuchData { capacity } => format!(
                "The pool stores {stored}, and would hold only {}. Delete at least {}.",
                self.size(capacity),
                self.size(self.assessment.pool.stored.saturating_sub(capacity)),
            ),
            Obstacle::NoRoom if self.instance.changes.is_empty() => {
                "The pool is too full for any balance to free space. Delete files or snapshots.".into()
            }
            Obstacle::NoRoom => format!(
                "The {stored} stored would leave too little room to move the last chunks, and the pool could turn \
                 read-only halfway. Delete some data."
            ),
            Obstacle::TooLarge => "This is too many disks and changes to plan at once. Make fewer changes.".into(),
            Obstacle::OnlyCopy { disk } if self.instance.is_failing(disk) => format!(
                "The only copy of some data could land on {}, which has read errors. Replace or remove that disk first.",
                self.instance.name_of(disk)
            ),
            Obstacle::OnlyCopy { disk } => format!(
                "The conversion could put the only copy of some data on {}, which is about to leave. Make two plans: \
                 first remove the disks that the present profile can do without, and then convert and remove the last.",
                self.instance.name_of(disk)
            ),
            Obstacle::Stale { disk } => format!(
                "Moving data could copy stale blocks from {} over good ones. First replace that disk with one at least \
                 as large, in a plan of its own.",
                self.instance.name_of(disk)
            ),
            Obstacle::OldKernel { needs } => {
                let kernel = self.instance.kernel.map(|kernel| kernel.to_string()).unwrap_or_default();
                format!("It needs Linux {needs} or later, and the pool runs on {kernel}. Upgrade the kernel first.")
            }
            Obstacle::ProfileUnknown => "Which steps are safe depends on the profile, and the paste does not name it. \
                                         Choose the profile, or paste the output of btrfs filesystem usage."
                .into(),
            Obstacle::Unsound(flaw) => {
                let fault = match flaw {
                    Flaw::NoGain => "include one that gains nothing",
                    Flaw::Busy => "would be refused while the balance has not ended",
                    Flaw::Weakens => "would make the pool less safe on the way",
                    Flaw::FallsShort => "would leave the pool less safe than its profile promises",
                };
                format!("The only steps that were found {fault}. Try one change at a time.")
            }
        }
    }
}
