//! Why each step is there.

use diskfit_core::words::counted;

use super::writer::Writer;
use crate::{
    Profile,
    condition::Balance,
    health::{self, ScrubReason},
    plan::{
        model::{Action, Aim, Filter, Kind, Member, Purpose, Role, State},
        search::{Draft, DraftStep},
    },
};

/// `before` are the disks before the step, which is one of the draft's.
pub(super) fn reason(writer: &Writer<'_>, draft: &Draft, step: &DraftStep, before: &[Member]) -> String {
    let name = |disk: usize| match (writer.name(disk, &before[disk]), before[disk].role) {
        (name, Role::Original) if writer.knows_devid(disk) => format!("{name} (devid {})", before[disk].devid),
        (name, _) => name,
    };
    match step.action {
        Action::Add { role: Role::Spare(_), .. } => {
            "Add a spare disk for now. btrfs writes a new chunk before it frees the old one, and too few disks have \
             room for that."
                .into()
        }
        Action::Add { size, .. } => format!("Add the new disk of {}. This moves nothing.", writer.size(size)),
        Action::Replace { disk, .. } => match before[disk] {
            member if member.state == State::Missing => "Rebuild what the missing disk held onto the new one.".into(),
            member if writer.distrusts(disk, &member) => format!(
                "Put the new disk in the place of {}. With -r, the old disk is read only where no other has a good copy.",
                name(disk)
            ),
            _ => format!(
                "Copy {} to the new disk, which takes its place. Keep both connected until this ends.",
                name(disk)
            ),
        },
        Action::Resize { disk, size, aim } => resize(writer, &name(disk), size, aim, before[disk]),
        Action::Remove { disk } => match before[disk] {
            member if member.state == State::Missing => {
                "Rebuild whatever the missing disk held on the other disks, and drop it from the pool.".into()
            }
            _ => format!(
                "Move everything off {}, and take it out of the pool. Unplug it only when this has ended.",
                name(disk)
            ),
        },
        Action::Balance { filter, limit, purpose } => {
            let chunks = limit.map_or("the data chunks".into(), |limit| counted(limit, "data chunk"));
            let which = match filter {
                Filter { usage: Some(percent), disk, .. } => {
                    let place = disk.map(|disk| format!(" on {}", name(disk))).unwrap_or_default();
                    format!("Pack up to {chunks}{place} under {percent}% full into fewer")
                }
                Filter { widest: Some(widest), .. } => {
                    format!("Restripe {chunks} now on {} or fewer across more disks", counted(widest, "disk"))
                }
                Filter { disk: Some(disk), .. } => format!("Move {chunks} off {}", name(disk)),
                Filter { below: Some(_), .. } => format!("Move {chunks} not yet on the emptiest disk"),
                _ => format!("Move {chunks} to the disks with the most room"),
            };
            let aim = match purpose {
                Purpose::Spread if draft.layout.data.has_fixed_width() => "so that the stranded space can be used",
                Purpose::Spread => "so that more fits",
                Purpose::WorkingRoom => "so that the next steps have room to work in",
                Purpose::Metadata => "so that metadata has unallocated space to grow into",
            };
            let first =
                " Just before, write a file of 64 MiB to the pool and delete it, or this can fail for lack of space.";
            let is_nudged =
                draft.steps.iter().any(|step| matches!(step.action, Action::Resize { aim: Aim::Nudge, .. }));
            let first = if writer.needs_a_write_first(draft, step) && !is_nudged { first } else { "" };
            format!("{which}, {aim}. That is about {}.{first}", writer.size(step.moved))
        }
        Action::Convert { kind, profile, disk: Some(disk) } => format!(
            "Convert the {} on {} to {} first, or that disk could run out of room.",
            kind.noun(),
            name(disk),
            profile.name()
        ),
        Action::Convert { kind, profile, disk: None } => conversion(writer, kind, profile),
        Action::ConvertSystem { profile } => format!(
            "Convert the system chunks to {}. The pool does not mount without them, and moving them takes room that a \
             conversion of data can use up.",
            profile.name()
        ),
        Action::MoveSystem { disk } => {
            format!(
                "Move any system chunk on {} now. The removal would move it last, and might lack room by then.",
                name(disk)
            )
        }
        Action::PackMetadata { chunks } => format!(
            "Empty {} into the others, so that data can use the space.",
            counted(chunks, "nearly empty metadata chunk")
        ),
        Action::DropEmpty { kind } if writer.start.has_leftovers(kind) => {
            format!("Drop the empty {} chunks that are left over in another profile. This moves nothing.", kind.noun())
        }
        Action::DropEmpty { .. } => {
            "Drop any data chunks that are empty. This moves nothing, so it works without room.".into()
        }
        Action::Scrub => scrub(writer, before),
        Action::CancelBalance if writer.instance.balance == Some(Balance::Paused) => {
            "Cancel the paused balance, which blocks every other change. What it has done so far stays.".into()
        }
        Action::CancelBalance => {
            "Cancel the running balance, which blocks every other change. “Not in progress” means \
                                  that it has ended, and you can go on."
                .into()
        }
    }
}

fn resize(writer: &Writer<'_>, name: &str, size: u64, aim: Aim, old: Member) -> String {
    let (shrinks, is_enlarged, size) = (size < old.size, size > old.size + old.slack, writer.size(size));
    match aim {
        Aim::Whole if old.role == Role::Original && is_enlarged => format!(
            "Let the pool use all of {name}. You gave {size}, which is more than it had, so enlarge its partition first. \
             This step does not shrink it."
        ),
        Aim::Whole if old.role == Role::Original => {
            format!(
                "Let the pool use all {size} of {name}. Skip this if you left the end of that disk free on purpose."
            )
        }
        Aim::Whole => format!("A replacement keeps the old disk’s size. Let the pool use all {size} of it."),
        Aim::Nudge if shrinks => format!(
            "Shrink {name} a little, which moves one chunk. In a pool that was full, Linux can fail the first move by \
             mistake. A shrink tries again, and a balance does not."
        ),
        Aim::Nudge => format!("Give {name} its size back."),
        Aim::Given => format!(
            "Let the pool use {size} of {name}. If you shrink its partition, do so afterwards, and keep it at least this large."
        ),
        Aim::Replacement => format!(
            "btrfs will not replace a disk with a smaller one, so first shrink {name} to {size}, just under the new size."
        ),
    }
}

fn conversion(writer: &Writer<'_>, kind: Kind, profile: Profile) -> String {
    let (noun, target, old) = (kind.noun(), profile.name(), writer.start.wanted(kind));
    let is_chosen = writer.instance.changes.iter().any(|change| change.convert.is_some_and(|to| to.metadata.is_some()));
    let is_stronger = writer.start.shape_of(profile).failures() > old.failures();
    if old.profile == profile && writer.start.count(State::Missing) > 0 {
        format!("With a disk missing, btrfs may have written {noun} with fewer copies. Make it {target} again.")
    } else if old.profile == profile {
        format!("Convert any {noun} that is not yet {target}, and skip the rest.")
    } else if kind == Kind::Metadata && is_stronger && !is_chosen {
        format!("Rewrite the metadata as {target}, so that it survives as many failures as the data.")
    } else {
        format!("Rewrite the {noun} as {target}. If this is interrupted, the same command carries on.")
    }
}

fn scrub(writer: &Writer<'_>, before: &[Member]) -> String {
    let reasons = health::scrub_reasons(writer.instance);
    let has = |wanted| reasons.iter().zip(before).any(|(reason, member)| member.needs_scrub && *reason == Some(wanted));
    let cause = if has(ScrubReason::Rejoined) {
        "A disk that was away has stale copies, and btrfs does not update them by itself"
    } else if has(ScrubReason::Stale) || has(ScrubReason::BadCopy) {
        "The log shows that some copies may be stale or bad"
    } else if has(ScrubReason::Errors) {
        "A disk with errors may have bad copies"
    } else if has(ScrubReason::MayHaveBeenAway) {
        "If a disk was away, its copies are stale"
    } else {
        "A rebuild of raid6 with two disks missing can write wrong parity"
    };
    let outlook = if before.iter().any(|member| member.is_failing) {
        " If it reports uncorrectable errors, replace the failing disk before anything else."
    } else {
        ""
    };
    format!("{cause}. Scrub the pool, which reads every copy and repairs the bad ones from good ones.{outlook}")
}
