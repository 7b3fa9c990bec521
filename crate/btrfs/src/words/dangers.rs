//! The findings about missing disks, and about room for metadata.

use diskfit_core::words::{counted, listed};

use super::context::{Context, Entry};
use crate::{
    Profile,
    assessment::{
        loss::{Held, Loss},
        metadata::Headroom,
    },
    code::Code,
    condition::Failure,
    health::Damage,
    plan::StepKind,
};

const SALVAGE: &str = "Check cables and power first, because a disk that comes back brings its data with it. If none \
    comes back, mount with -o ro,degraded, copy off what can be read, and restore the rest from a backup. Do not write \
    to the pool, balance it or repair it.";
const RECONNECT: &str =
    "Check cables and power first. If the disk comes back, run a scrub, since it has missed writes.";
const MOUNT_DEGRADED: &str = "Linux mounts such a pool only with -o degraded, and -o ro,degraded is safe to try.";
const MAKE_ROOM: &str =
    "To get unallocated space back, add a spare disk, and then balance the data with -dusage. Do not balance metadata.";

/// `data_lost` or `degraded`, if any disk is missing.
pub(super) fn missing_disks(context: &Context<'_>) -> Option<Entry> {
    let missing = context.assessment.missing.as_ref()?;
    let title = match missing.count {
        None => "A disk is missing".into(),
        Some(1) => "1 disk is missing".into(),
        Some(count) => format!("{} are missing", counted(count, "disk")),
    };
    let (verdict, doubt) = match missing.is_proved {
        true => ("Data is lost", ""),
        false => ("Data may be lost", " The figures do not show which chunks were on the missing disks."),
    };
    let lost =
        |cause: String| Some(Entry::danger(Code::DataLost, verdict, format!("{title}, {cause}.{doubt} {SALVAGE}")));
    let names = |profiles: &[Profile]| listed(profiles.iter().map(|profile| profile.name()));
    let state = match &missing.loss {
        Loss::Beyond(chunks) => return lost(format!("and {}", tolerance(chunks))),
        Loss::ByProfile { surviving, losing } if surviving.is_empty() => {
            let losing = names(losing);
            return lost(format!("which is more than {losing} can survive, and no other profile fits the figures"));
        }
        Loss::ByProfile { losing, .. } if losing.is_empty() => {
            "The data survives, whichever of the possible profiles the pool has.".into()
        }
        Loss::ByProfile { surviving, losing } => format!(
            "Whether the data is safe depends on the profile, which the paste does not name: it survives under {}, but \
             may not under {}.",
            names(surviving),
            names(losing)
        ),
        Loss::Possible(chunks) => {
            format!(
                "The pool also holds {}, which is lost if any was on a missing disk. The figures do not show that any was.",
                chunk_name(chunks)
            )
        }
        Loss::NothingStored => {
            "The pool is listed as empty. To see what is at risk, enter what each disk holds.".into()
        }
        Loss::None => match context.assessment.failures_tolerated {
            0 => "No data is lost yet, but one more failure could lose some.".into(),
            more => format!("No data is lost yet, and the pool would survive {}.", counted(more, "more failure")),
        },
        Loss::Unknown(None) => "Whether data is lost depends on the profile and on how many are gone.".into(),
        Loss::Unknown(Some(data)) => match context.instance.shape(*data).failures() {
            0 => format!("{} data has no copy on another disk, so any that was on it is lost.", data.name()),
            most => format!("{} data survives the loss of {}, and no more.", data.name(), counted(most, "disk")),
        },
    };
    let entry = Entry::danger(Code::Degraded, &title, format!("{state} {RECONNECT}")).planned_for();
    let needs_option = context.instance.failures.contains(&Failure::MountNeedsDegraded);
    Some(if needs_option { entry.with_remedy(MOUNT_DEGRADED) } else { entry })
}

/// The ways to read a damaged pool, none of which writes to it.
pub(super) fn damage(context: &Context<'_>, damage: Damage) -> Entry {
    let degraded = if context.instance.has_missing_disk() { ",degraded" } else { "" };
    let rescue = format!(
        "Write nothing to it, and do not run btrfs check --repair. To copy the files out, mount it with -o \
         ro{degraded},rescue=all (Linux 5.11 or later). If that fails too, btrfs restore copies them from a pool that is \
         not mounted."
    );
    match damage {
        Damage::Tree => Entry::danger(
            Code::Damaged,
            "The pool may be damaged",
            format!(
                "The log shows metadata that is corrupt, or of which no copy is good. Faulty memory can cause that, so test it. {rescue}"
            ),
        ),
        Damage::MountFailed => Entry::danger(
            Code::MountFailed,
            "The pool does not mount",
            format!("The log shows that a mount failed, and not for a cause that is harmless. {rescue}"),
        ),
        Damage::Uncorrectable => Entry::danger(
            Code::Damaged,
            "Some data is damaged",
            "A scrub found errors that it could not repair, because no copy is good. Mount the pool with -o ro, and \
             copy off what matters. The kernel’s log names the damaged files: restore or delete them, scrub again, and \
             paste the new output.",
        ),
    }
}

/// Such as `raid1 data`.
fn chunk_name(chunks: &Held) -> String {
    format!("{} {}", chunks.profile.name(), if chunks.is_data { "data" } else { "metadata" })
}

fn tolerance(chunks: &Held) -> String {
    match chunks.tolerated {
        0 => format!("{} has no copy on another disk", chunk_name(chunks)),
        most => format!("{} is only sure to survive the loss of {most}", chunk_name(chunks)),
    }
}

/// What there is to say if metadata cannot get another chunk, or may not.
pub(super) fn metadata_room(context: &Context<'_>) -> Option<Entry> {
    let (pool, free) = (&context.assessment.pool, context.assessment.free.least);
    let profile = pool.metadata.profile.name();
    let cause = match pool.metadata.fewest_devices() {
        1 => format!("no disk has unallocated space for another {profile} metadata chunk"),
        disks => format!("another {profile} metadata chunk needs unallocated space on {disks} disks"),
    };
    let at_reserve = format!(
        "Metadata has {} of {} in use, and nearly all the rest is a reserve that writes cannot use.",
        context.size(pool.metadata_size - pool.metadata_unused),
        context.size(pool.metadata_size)
    );
    let full = |title, message| Entry::danger(Code::MetadataFull, title, message).with_remedy(MAKE_ROOM).planned_for();
    let tight = |message| Entry::warning(Code::MetadataTight, message).planned_for();
    let fixed = |more: String| Entry {
        is_planned_for: context.advice.has_step(StepKind::MakeRoom),
        ..Entry::note(Code::MetadataFixed, format!("Metadata has no room to grow: {cause}.{more}"))
    };
    Some(match context.assessment.headroom {
        Headroom::Grows => return None,
        Headroom::Full => full(
            "Metadata is full",
            format!(
                "Writes fail, even if there is room for data. Metadata is down to its emergency reserve, and {cause}. \
                 Stop writing, and do not run a plain balance: it would fail, or make things worse."
            ),
        ),
        Headroom::LikelyFull => {
            full("Metadata looks full", format!("{at_reserve} That is most likely why writes fail."))
        }
        Headroom::AtReserve => tight(format!(
            "{at_reserve} That is harmless while disks have unallocated space. Once they have none, writes fail."
        )),
        Headroom::Tight(spare) => tight(format!(
            "Metadata has no room to grow: {cause}. Its chunks have only {} left, so writes may fail before you have \
             stored {} more.",
            context.size(spare),
            context.size(free)
        )),
        Headroom::Unknown if free > 0 => tight(format!(
            "Metadata may be about to run out: {cause}, and writes fail once its present chunks fill. The output of \
             btrfs filesystem usage would show how full they are."
        )),
        Headroom::Unknown => fixed(String::new()),
        Headroom::Enough(spare) => {
            fixed(format!(" Its chunks have {} left, which should last until the pool is full.", context.size(spare)))
        }
    })
}
