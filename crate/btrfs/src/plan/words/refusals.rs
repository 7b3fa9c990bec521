//! Why there is no plan, and what to do instead.

use diskfit_core::words::{counted, listed};

use super::writer::Writer;
use crate::{
    Instance, Profile,
    change::Conversion,
    health::Unwritable,
    plan::{
        model::{Flaw, Obstacle},
        planned::{Refusal, Remedies},
    },
    profile::Shape,
};

const COPY_OFF: &str = "Bring the disk back if you can. If not, mount with -o ro,degraded and copy everything off.";

pub(crate) fn nothing_to_do(instance: &Instance) -> &'static str {
    match instance.balance {
        Some(_) => "Let the balance that is running end, and then paste the pool’s output again.",
        None if instance.changes.is_empty() => "There is nothing to do: no balance is worth its time.",
        None => "There is nothing to do: the pool is like that already.",
    }
}

pub(in crate::plan) fn refused(refusal: Refusal) -> String {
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
    pub(super) fn blocked(&self, obstacle: Obstacle, remedies: &Remedies) -> String {
        let mut ways: Vec<String> = Vec::new();
        if let Some(Conversion { data, metadata }) = remedies.way_back {
            let names = listed(
                [data.map(|to| ("data", to)), metadata.map(|to| ("metadata", to))]
                    .into_iter()
                    .flatten()
                    .map(|(kind, to)| format!("{kind} back to {}", to.name())),
            );
            let is_weaker = |to, now| self.instance.shape(to).failures() < Shape::failures(now);
            let weakens = data.is_some_and(|to| is_weaker(to, self.start.data))
                || metadata.is_some_and(|to| is_weaker(to, self.start.metadata));
            let cost = if weakens { ", though that survives fewer disk failures" } else { "" };
            ways.push(format!("convert the {names}, for which there is room{cost}"));
        }
        match (obstacle, remedies.deletion) {
            (Obstacle::TooMuchData { capacity }, None) => {
                ways.push(format!(
                    "delete well over {}",
                    self.size(self.assessment.pool.stored.saturating_sub(capacity))
                ));
            }
            (Obstacle::TooFewDisks { left: 1.., .. }, _) => ways.push("choose a profile that needs fewer".into()),
            (_, Some(bytes)) => {
                ways.push(format!("delete about {} of files or snapshots and paste again", self.size(bytes)))
            }
            _ => {}
        }
        match remedies.disks[..] {
            [] if ways.is_empty() && obstacle == Obstacle::NoRoom => ways.push("copy the data to a new pool".into()),
            [] => {}
            [size] => ways.push(format!("add a disk of {} or more", self.size(size))),
            [size, ..] => ways.push(format!("add {} disks of {} or more", remedies.disks.len(), self.size(size))),
        }
        let opening = if self.instance.changes.is_empty() { "" } else { "This cannot be done. " };
        let ways = if ways.is_empty() { String::new() } else { format!(" You can {}.", ways.join(", or ")) };
        format!("{opening}{}{ways}{}", self.reason(obstacle), self.assumption(obstacle))
    }

    fn assumption(&self, obstacle: Obstacle) -> &'static str {
        let is_listed = self.start.layers.iter().any(|layer| layer.address.is_some());
        if obstacle != Obstacle::NoRoom || is_listed || self.start.disks.len() < 3 {
            return "";
        }
        " Your input does not say which disks share each chunk, so the worst is assumed. The output of btrfs \
         inspect-internal list-chunks --raw may allow a plan."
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
                "{} {} needs {}, and the pool would have {left}.",
                profile.name(),
                kind.noun(),
                counted(needed, "disk"),
            ),
            Obstacle::TooMuchData { capacity } if self.size(capacity) == stored => {
                format!("The pool stores {stored}, which is slightly more than it would hold.")
            }
            Obstacle::TooMuchData { capacity } => {
                format!("The pool stores {stored}, and would hold only {}.", self.size(capacity))
            }
            Obstacle::NoRoom if self.instance.changes.is_empty() => {
                "The pool is too full to move the chunks that must move.".into()
            }
            Obstacle::NoRoom => format!(
                "The {stored} stored would leave too little room to move the last chunks, and the pool could turn \
                 read-only halfway."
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
