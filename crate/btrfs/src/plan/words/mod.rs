//! A plan in words: its commands, the reason for each, and what to know first.

mod before;
mod cautions;
mod command;
mod outline;
mod reasons;
mod refusals;
mod writer;

use std::collections::BTreeMap;

use diskfit_core::words::{counted, rounded};

pub(crate) use self::outline::outline;
pub(super) use self::writer::Writer;
use super::{
    check::{Audit, StepAudit},
    model::{Action, Member, Role, State},
    outcome::{DiskAfter, Need, Plan, Step},
    search::Draft,
};
use crate::metadata::Headroom;

/// A balance on hard disks runs at about this many bytes a second. Many small files or snapshots slow it greatly.
const SPEED: u64 = 100_000_000;
/// A change of at most one part in this many is told as none.
const NEGLIGIBLE: u64 = 500;

impl Writer<'_> {
    /// `usable_bytes` is what the pool holds after the draft's steps, of which there is at least one.
    pub(super) fn plan(&self, draft: &Draft, audit: &Audit, usable_bytes: u64) -> Plan {
        let (mut before, mut survived) = (self.start.disks.as_slice(), audit.survives);
        let (mut steps, mut deeds) = (Vec::new(), Vec::new());
        for (done, &checked) in draft.steps.iter().zip(&audit.steps) {
            let members = done.disks.iter().enumerate().filter(|(_, member)| member.state != State::Outside);
            steps.push(Step {
                command: command::of(self, done.action, before),
                why: reasons::of(self, draft, done, before) + &self.provisos(checked, survived),
                moved_bytes: done.moved,
                failures_survived: checked.survives,
                safety: self.safety(checked.survives),
                disks: members.map(|(disk, member)| self.disk_after(disk, member)).collect(),
            });
            deeds.extend(outline::deed(self.instance, done.action, before).filter(|deed| !deeds.contains(deed)));
            (before, survived) = (&done.disks, checked.survives);
        }
        let (before, variables) = before::of(self, draft, &steps);
        Plan {
            possible: true,
            summary: self.summary(draft, survived, usable_bytes),
            usable_bytes,
            gain_bytes: usable_bytes as i64 - self.solution.usable_bytes as i64,
            moved_bytes: draft.moved(),
            needs: self.needs(draft),
            cautions: cautions::of(self, draft, audit),
            variables,
            before,
            steps,
            deeds,
            ..Plan::default()
        }
    }

    fn safety(&self, survives: u64) -> String {
        match survives {
            0 if self.is_unsettled => "May not survive a disk failure".into(),
            0 => "Cannot survive a disk failure".into(),
            _ => format!("Survives {}", failures(survives)),
        }
    }

    /// What the checker has to say of a step. `survived` is how many failures the pool survived before it.
    fn provisos(&self, checked: StepAudit, survived: u64) -> String {
        let weaker = (checked.survives < survived)
            .then(|| format!(" This lowers redundancy: the pool then survives {}.", failures(checked.survives)));
        let kernel = checked.needs_kernel.filter(|_| self.instance.kernel.is_none());
        weaker.into_iter().chain(kernel.map(|kernel| format!(" This needs Linux {kernel} or later."))).collect()
    }

    fn disk_after(&self, disk: usize, member: &Member) -> DiskAfter {
        DiskAfter {
            name: self.name(disk, member),
            size_bytes: member.size,
            data_bytes: member.data,
            metadata_bytes: member.metadata,
            missing: member.state == State::Missing,
        }
    }

    fn summary(&self, draft: &Draft, survives: u64, usable: u64) -> String {
        let now = self.solution.usable_bytes;
        let outcome = match usable.abs_diff(now) {
            change if change <= now / NEGLIGIBLE => "about what it holds now".into(),
            change => format!("{} {} than now", self.size(change), if usable > now { "more" } else { "less" }),
        };
        let (moved, stored) = (draft.moved(), self.solution.stored_bytes);
        let time = format!("{} at {} MB/s", duration(moved / SPEED), SPEED / 1_000_000);
        let cost = match moved {
            0 => "No file data has to move.".into(),
            _ if moved < stored - stored / 100 => {
                format!("It moves {} of the {} stored, which takes {time}.", self.size(moved), self.size(stored))
            }
            _ => format!("It moves {}, which takes {time}.", self.size(moved)),
        };
        let holds = self.size(usable);
        let was_short = self.solution.headroom != Headroom::Grows;
        let mended = match () {
            _ if was_short && draft.layout.fits_metadata_chunks(1) => "metadata has room to grow again, and ",
            _ if self.start.starved && !draft.layout.starved => "metadata has room again, and ",
            _ => "",
        };
        let is_moot = self.is_unsettled || survives + self.start.data.failures() == 0;
        let safety = if is_moot { String::new() } else { format!("survives {} and ", failures(survives)) };
        format!("Afterwards, {mended}the pool {safety}holds {holds} ({outcome}). {cost}")
    }

    /// A spare that is lent more than once is one device, of the largest size asked for.
    fn needs(&self, draft: &Draft) -> Vec<Need> {
        let brought = draft.steps.iter().filter_map(|step| match step.action {
            Action::Add { size, role, .. } => Some((role, size)),
            Action::Replace { size, new, .. } => Some((Role::New(new), size)),
            _ => None,
        });
        let mut sizes = BTreeMap::new();
        for (role, size) in brought {
            sizes.entry(role).and_modify(|largest: &mut u64| *largest = size.max(*largest)).or_insert(size);
        }
        let need = |(role, size_bytes)| {
            let size = self.size(size_bytes);
            let meaning = match role {
                Role::New(_) if self.instance.changes.is_empty() => {
                    format!("the path of a new, empty disk of {size} or more")
                }
                Role::Spare(_) => {
                    format!("the path of an empty device of {size} or more to borrow, such as a USB disk")
                }
                _ => format!("the path of the new, empty disk of {size}"),
            };
            Some(Need { variable: role.variable()?, size_bytes, meaning })
        };
        sizes.into_iter().filter_map(need).collect()
    }
}

/// `no disk failure`, `2 disk failures`
fn failures(count: u64) -> String {
    if count == 0 { "no disk failure".into() } else { counted(count, "disk failure") }
}

fn duration(seconds: u64) -> String {
    let minutes = seconds as f64 / 60.0;
    let hours = minutes / 60.0;
    let (amount, unit) = match () {
        () if minutes < 1.5 => return "a minute or so".into(),
        () if hours < 1.5 => (minutes, "minutes"),
        () if hours < 48.0 => (hours, "hours"),
        () => (hours / 24.0, "days"),
    };
    format!("about {} {unit}", rounded(amount, 0))
}
