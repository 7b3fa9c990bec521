//! A plan in words: its commands, the reason for each, and what to know first.

mod before;
mod cautions;
mod command;
mod outline;
mod reasons;
mod refusals;
mod script;
mod writer;

use std::collections::BTreeMap;

use diskfit_core::words::{counted, rounded};

pub(super) use self::refusals::{nothing_to_do, refused};
use self::writer::Writer;
use super::{
    check::{Audit, StepAudit},
    description::{DiskAfter, Need, Plan, Step},
    model::{Action, Member, Role, State},
    planned::{Outcome, Planned, Steps},
    search::Draft,
};
use crate::assessment::{Assessment, metadata::Headroom};

/// A balance on hard disks runs at about this many bytes a second. Many small files or snapshots slow it greatly.
const SPEED: u64 = 100_000_000;

/// The public plan, without the findings that it answers.
pub(crate) fn describe(assessment: &Assessment, planned: &Planned) -> Plan {
    let writer = writer(assessment, planned);
    let plan = Plan {
        possible: planned.is_possible(),
        summary: summary(assessment, planned),
        usable_bytes: planned.usable_bytes,
        gain_bytes: planned.gain_bytes(assessment),
        moved_bytes: planned.moved_bytes(),
        ..Plan::default()
    };
    match &planned.outcome {
        Outcome::Steps(found) => {
            let (steps, unknown_devids) = writer.steps(&found.draft, &found.audit);
            let readiness = before::preparations(&writer, &found.draft, unknown_devids);
            let cautions = cautions::cautions(&writer, &found.draft, &found.audit);
            let plan = Plan { needs: writer.needs(&found.draft), cautions, steps, ..plan };
            let script = script::script(&writer, found, &readiness, &plan);
            let script_variables = readiness.script_variables.into_iter().map(|(name, _)| name);
            let script_variables =
                script_variables.chain(plan.needs.iter().map(|need| need.variable.clone())).collect();
            let before = readiness.before.into_iter().map(|one| one.by_hand).collect();
            Plan { script, script_variables, variables: readiness.variables, before, ..plan }
        }
        Outcome::Blocked(obstacle, remedies) => {
            let conversion_to_add = remedies.way_back.or(writer.conversion_for(*obstacle));
            Plan { disks_to_add: remedies.disks.clone(), conversion_to_add, ..plan }
        }
        Outcome::NothingToDo | Outcome::Refused(_) => plan,
    }
}

/// What the plan achieves and costs, or why there is none.
pub(crate) fn summary(assessment: &Assessment, planned: &Planned) -> String {
    let writer = writer(assessment, planned);
    match &planned.outcome {
        Outcome::Steps(found) => {
            let survives = found.audit.steps.last().map_or(found.audit.survives, |step| step.survives);
            writer.summary(found, survives, planned)
        }
        Outcome::NothingToDo => nothing_to_do(&planned.instance).into(),
        Outcome::Refused(refusal) => refused(*refusal),
        Outcome::Blocked(obstacle, remedies) => writer.blocked(*obstacle, remedies),
    }
}

/// What the plan does in one sentence, or why there is none. `None` if there is nothing to do.
pub(crate) fn outline(assessment: &Assessment, planned: &Planned) -> Option<String> {
    if planned.is_possible() {
        outline::sentence(&planned.instance, &planned.step_kinds())
    } else if planned.instance.changes.is_empty() {
        Some(summary(assessment, planned))
    } else {
        Some("The changes that you chose cannot be made, and the plan says why.".into())
    }
}

fn writer<'a>(assessment: &'a Assessment, planned: &'a Planned) -> Writer<'a> {
    let detached = match &planned.outcome {
        Outcome::Steps(steps) => steps.detached.as_slice(),
        _ => &[],
    };
    Writer {
        instance: &planned.instance,
        assessment,
        start: &planned.start,
        detached,
        is_unsettled: planned.is_unsettled,
    }
}

impl Writer<'_> {
    /// The steps, and the disks that their commands name by a variable, because their devids are not known.
    fn steps(&self, draft: &Draft, audit: &Audit) -> (Vec<Step>, Vec<usize>) {
        let (mut before, mut survived) = (self.start.disks.as_slice(), audit.survives);
        let (mut steps, mut unknown_devids) = (Vec::new(), Vec::new());
        for (step, &checked) in draft.steps.iter().zip(&audit.steps) {
            let members = step.disks.iter().enumerate().filter(|(_, member)| member.state != State::Outside);
            steps.push(Step {
                command: command::command(self, step.action, before, &mut unknown_devids),
                why: reasons::reason(self, draft, step, before) + &self.provisos(checked, survived),
                moved_bytes: step.moved,
                failures_survived: checked.survives,
                safety: self.safety(checked.survives),
                disks: members.map(|(disk, member)| self.disk_after(disk, member)).collect(),
            });
            (before, survived) = (&step.disks, checked.survives);
        }
        (steps, unknown_devids)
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

    fn summary(&self, Steps { draft, shortfall, .. }: &Steps, survives: u64, planned: &Planned) -> String {
        let usable = planned.usable_bytes;
        let outcome = match planned.gain_bytes(self.assessment) {
            0 => "about what it holds now".into(),
            gain => format!("{} {} than now", self.size(gain.unsigned_abs()), if gain > 0 { "more" } else { "less" }),
        };
        let (moved, stored) = (draft.moved(), self.assessment.pool.stored);
        let time = format!("{} at {} MB/s", duration(moved / SPEED), SPEED / 1_000_000);
        let cost = match moved {
            0 => "No file data has to move.".into(),
            _ if moved < stored - stored / 100 => {
                format!("It moves {} of the {} stored, which takes {time}.", self.size(moved), self.size(stored))
            }
            _ => format!("It moves {}, which takes {time}.", self.size(moved)),
        };
        let holds = format!("{}{}", if *shortfall > usable / 100 { "at least " } else { "" }, self.size(usable));
        let was_short = self.assessment.headroom != Headroom::Grows;
        let metadata = if was_short && draft.layout.fits_metadata_chunks(1) {
            "metadata has room to grow again, and "
        } else if self.start.starved && !draft.layout.starved {
            "metadata has room again, and "
        } else {
            ""
        };
        let is_moot = self.is_unsettled || survives + self.start.data.failures() == 0;
        let safety = if is_moot { String::new() } else { format!("survives {} and ", failures(survives)) };
        let is_left_stranded = moved == 0 && !self.is_unsettled && draft.layout.best_capacity() > usable + usable / 4;
        let stranded = if is_left_stranded {
            " Much of the space stays stranded, because no balance was found that is sure to have room. Delete some files, then paste the output of btrfs filesystem usage and plan again."
        } else {
            ""
        };
        format!("Afterwards, {metadata}the pool {safety}holds {holds} ({outcome}). {cost}{stranded}")
    }

    /// Whether the planner brings `NEW{number}` by itself, for a missing disk of unknown size.
    fn is_size_unknown(&self, draft: &Draft, number: usize) -> bool {
        let replaces =
            |action| matches!(action, Action::Replace { disk, new, .. } if new == number && !self.knows_size(disk));
        number > self.instance.disks_brought() && draft.steps.iter().any(|step| replaces(step.action))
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
                Role::New(new) if self.is_size_unknown(draft, new) => {
                    "the path of a new, empty disk at least as large as the missing one, whose size is not known".into()
                }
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
    if minutes < 1.5 {
        return "a minute or so".into();
    }
    let (amount, unit) = if hours < 1.5 {
        (minutes, "minutes")
    } else if hours < 48.0 {
        (hours, "hours")
    } else {
        (hours / 24.0, "days")
    };
    format!("about {} {unit}", rounded(amount, 0))
}
