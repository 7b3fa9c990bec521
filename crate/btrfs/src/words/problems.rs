//! One finding for each of the assessment's problems.

use diskfit_core::{
    limits,
    words::{counted, listed},
};

use super::context::{Context, Entry};
use crate::{
    Profile,
    assessment::problems::{DfShows, Problem},
    code::Code,
    condition::{Balance, Content, Failure},
    drives::Drive,
    health::Group,
    ideal,
    plan::StepKind,
    profile::PARITY_WARNING,
};

const NEEDS_ROOM: &str = "btrfs writes a new chunk before it frees the old one, and that needs unallocated space.";

pub(super) fn describe(context: &Context<'_>, problem: &Problem) -> Entry {
    let instance = context.instance;
    match problem {
        Problem::Damaged(damage) => super::dangers::damage(context, *damage),
        Problem::BeyondScrub(disks) => beyond_scrub(context, disks),
        Problem::BadCopies(disks) => {
            let place = listed(disks.iter().map(|&disk| instance.name_of(disk)));
            let place = if disks.is_empty() { String::new() } else { format!(" on {place}") };
            stale_copies(format!(
                "The log shows stale or bad copies{place}. btrfs repairs only those that it happens to read, so until a \
                 scrub has run, a disk failure could lose data."
            ))
            .titled("Some copies are bad")
        }
        Problem::SharedDrives(drives) => shared_drives(context, drives),
        Problem::SwapFile => Entry::warning(
            Code::SwapFile,
            "A swap file on the pool is in use. Until swapoff turns it off, a balance and a scrub skip its chunks \
             without an error, and its disk cannot be replaced or removed.",
        ),
        Problem::Unchecked => Entry::note(
            Code::HealthUnchecked,
            "The pool’s health was not checked, because the paste lacks the kernel’s log or the list of mounts. Only \
             those show stale copies, damage, or why a pool turns read-only.",
        ),
        Problem::MountRefused => Entry::danger(
            Code::MountRefused,
            "A writable mount is refused",
            "Linux refuses to mount the pool writable, because some chunk has too few of its disks left.",
        )
        .with_remedy("Reconnect a missing disk if you can. If not, mount with -o ro,degraded and copy the files off."),
        Problem::ForcedReadOnly { lacked_space } => forced_read_only(*lacked_space),
        Problem::MountedReadOnly => Entry::note(Code::MountedReadOnly, "The pool is mounted read-only.")
            .with_remedy("If you did not ask for that, the kernel’s log says why."),
        Problem::MountFailed => Entry::warning(
            Code::MountFailed,
            "The mount failed, and these lines do not say that a disk is missing. Do not run btrfs check --repair \
             before the cause is known.",
        )
        .titled("The pool does not mount"),
        Problem::NoSpace(df) => no_space(context, *df),
        Problem::DeviceErrors(counts) => device_errors(context, counts),
        Problem::IoError => Entry::warning(
            Code::IoError,
            "A command stopped at a block that it could not read or write. Run a scrub, and see btrfs device stats for \
             the disk, before you try again.",
        )
        .titled("A disk could not be read or written"),
        Problem::RefusedForDisks => Entry::warning(
            Code::RefusedForDisks,
            "btrfs refused a change, most likely because a profile needs more disks than it would have. Add a disk, or \
             convert to a profile that needs fewer.",
        )
        .titled("The profile needs more disks"),
        Problem::Rejoined(disks) => {
            let names = listed(disks.iter().map(|&disk| instance.name_of(disk)));
            let were = if disks.len() == 1 { "was" } else { "were" };
            stale_copies(format!(
                "What was written while {names} {were} away has too few good copies, so another failure could lose it."
            ))
        }
        Problem::WasDegraded => Entry::warning(
            Code::WasDegraded,
            "The log shows a mount with a disk missing, and every disk is back. If anything was written meanwhile, \
             that disk has stale copies.",
        )
        .with_remedy("Run a scrub.")
        .planned_for(),
        Problem::DegradedWrites => stale_copies(
            "A disk may have been away: the pool has single chunks, which btrfs writes while one is missing. If so, \
             that disk’s copies are stale, and another failure could lose data."
                .into(),
        ),
        Problem::WeakMetadata(group) => weak_metadata(context, group),
        Problem::Balance(Balance::Paused) => Entry::warning(
            Code::BalancePaused,
            "A balance is paused. It blocks other changes, and starts again at the next mount.",
        )
        .titled("A balance is paused")
        .with_remedy("Continue it with btrfs balance resume, or end it with btrfs balance cancel.")
        .planned_for(),
        Problem::Balance(Balance::Running) => Entry::warning(
            Code::BalanceRunning,
            "A balance is running, so these figures are changing. It blocks other changes until it ends or is cancelled.",
        )
        .titled("A balance is running"),
        Problem::Busy => Entry::warning(
            Code::Busy,
            "btrfs refused a command, because a balance, replace, removal or resize has not ended. A paused balance \
             counts too: btrfs balance status shows it.",
        )
        .titled("Another operation is under way"),
        Problem::RemovalLackedSpace => removal_lacked_space(context),
        Problem::BalanceLackedSpace => {
            Entry::warning(Code::NoSpaceToMove, format!("The balance ran out of space: {NEEDS_ROOM}"))
                .titled("The balance ran out of space")
                .with_remedy(
                    "No data is harmed. Try btrfs balance start -dusage=0 to free some space. If that is not enough, \
                     add a spare disk.",
                )
                .planned_for()
        }
        Problem::EmptyChunks { profiles, are_weaker } => empty_chunks(profiles, *are_weaker),
        Problem::SeveralProfiles { data, metadata } => several_profiles(context, data, metadata),
        Problem::Slack(bytes) => slack(context, *bytes),
        Problem::WeakerWrites(written) => {
            let (wanted, written) = (instance.data.name(), written.name());
            let message =
                format!("Too few disks are left for {wanted}, so on a degraded mount new data is written as {written}.");
            Entry::warning(Code::WeakerWrites, message)
        }
        Problem::Parity => Entry::warning(Code::Parity, PARITY_WARNING),
        Problem::Full => full(context),
    }
}

fn names(profiles: &[Profile]) -> String {
    listed(profiles.iter().map(|profile| profile.name()))
}

fn no_space(context: &Context<'_>, df: DfShows) -> Entry {
    const METADATA: &str = "metadata is full, and too few disks have unallocated space for more";
    const BALANCE: &str = "If so, btrfs balance start -dusage=0 may free some. Do not balance metadata.";
    let (title, cause, remedy) = match df {
        DfShows::Nothing => (
            "A write found no space",
            format!(
                "the figures do not show why. Either data is full, or {METADATA}. In the second case df can still show room."
            ),
            "",
        ),
        DfShows::Room(bytes) => (
            "Metadata is probably full",
            format!(
                "yet df says that {} is free. df counts only room for data. Unless the write was larger than that, most likely {METADATA}.",
                context.size(bytes)
            ),
            BALANCE,
        ),
        DfShows::Gap(bytes) => (
            "The free space cannot be used",
            format!(
                "df shows next to nothing available, although {} is not used. Most likely that space is stranded on \
                 one disk, or {METADATA}.",
                context.size(bytes)
            ),
            "",
        ),
        DfShows::Full => (
            "The pool is probably full",
            "df shows that nearly all of the pool is used.".into(),
            "Delete old snapshots or files, or add a disk.",
        ),
    };
    Entry::warning(Code::NoSpace, format!("A write found no space, and {cause}")).titled(title).with_remedy(remedy)
}

fn forced_read_only(lacked_space: bool) -> Entry {
    let (cause, remedy) = if lacked_space {
        let remedy = "Unmount it, and mount it with -o skip_balance. It needs unallocated space before anything else \
                      is written.";
        ("it ran out of room for metadata", remedy)
    } else {
        let remedy = "Copy off what matters, and look at the first error in the kernel’s log. A balance will not help.";
        ("of an error", remedy)
    };
    let message =
        format!("Linux made the pool read-only, because {cause}. It stays so until it is unmounted and mounted again.");
    Entry::danger(Code::ReadOnly, "The pool is read-only", message).with_remedy(remedy).planned_for()
}

fn device_errors(context: &Context<'_>, counts: &[(usize, u64)]) -> Entry {
    let on_disk =
        |&(disk, count): &(usize, u64)| format!("{} on {}", counted(count, "error"), context.instance.name_of(disk));
    let errors = if counts.is_empty() { "errors on a disk".into() } else { listed(counts.iter().map(on_disk)) };
    let message = format!(
        "btrfs has counted {errors}, so some copies there may be bad. The counts can be old: check cables and SMART data."
    );
    Entry::warning(Code::DeviceErrors, message).titled("A disk has errors").planned_for()
}

fn stale_copies(message: String) -> Entry {
    Entry::warning(Code::StaleCopies, message).planned_for()
}

fn beyond_scrub(context: &Context<'_>, disks: &[usize]) -> Entry {
    let cause = match *disks {
        [disk] => format!("{} has stale copies", context.instance.name_of(disk)),
        _ => "A disk has stale copies".into(),
    };
    let message = format!(
        "{cause}, and the pool is mounted with nodatacow or nodatasum. Its files have no checksums, so they can read \
         back wrong with no error, and a scrub cannot repair them."
    );
    Entry::danger(Code::StaleCopies, "Files can read back wrong", message).planned_for()
}

fn shared_drives(context: &Context<'_>, drives: &[Drive]) -> Entry {
    let on_drive = |drive: &Drive| {
        let members = listed(drive.members.iter().map(|&disk| context.instance.name_of(disk)));
        format!("{members} lie on one physical disk, {}", drive.name)
    };
    let outlook = match context.assessment.failures_tolerated {
        0 => "one failure can lose data".into(),
        most => format!("the pool survives only {}", counted(most, "disk failure")),
    };
    let drives = listed(drives.iter().map(on_drive));
    Entry::warning(
        Code::SharedDisk,
        format!("{drives}. btrfs takes them for separate disks, but they fail together, so {outlook}."),
    )
}

fn weak_metadata(context: &Context<'_>, weak: &Group) -> Entry {
    let instance = context.instance;
    let what = match weak.content {
        Content::System => "A system chunk, which maps the pool, is",
        _ if weak.profile == instance.metadata_profile() => "Metadata is",
        _ => "Part of the metadata is",
    };
    let fatal = counted(instance.shape(weak.profile).failures() + 1, "failed disk");
    let (profile, data) = (weak.profile.name(), instance.data.name());
    let message = format!("{what} {profile}, so {fatal} can lose the whole pool, although data is {data}.");
    let mut entry = Entry::warning(Code::WeakMetadata, message).planned_for();
    if !context.assessment.is_in_use() && instance.unlisted().is_none() {
        entry.append(&format!("Choose {} for metadata.", instance.metadata_to_match(instance.data).name()));
    }
    entry
}

fn removal_lacked_space(context: &Context<'_>) -> Entry {
    let mut entry = Entry::warning(Code::NoSpaceToMove, format!("The removal ran out of space: {NEEDS_ROOM}"))
        .titled("The removal ran out of space")
        .with_remedy("No data is harmed, and the disk is still in the pool: do not unplug it.")
        .planned_for();
    let is_chosen = context.instance.changes.iter().any(|change| change.remove.or(change.resize).is_some());
    if !is_chosen && context.instance.unlisted().is_none() {
        entry.append("Choose the disk to remove, and the plan makes that room first.");
    }
    entry
}

fn empty_chunks(profiles: &[Profile], are_weaker: bool) -> Entry {
    let message = format!("Empty {} chunks are left over.", names(profiles));
    if !are_weaker {
        return Entry::note(Code::EmptyChunks, message).planned_for();
    }
    let risk = "If a disk that has one fails, Linux refuses to mount the pool writable.";
    Entry::warning(Code::EmptyChunks, format!("{message} {risk}")).planned_for()
}

fn several_profiles(context: &Context<'_>, data: &[Profile], metadata: &[Profile]) -> Entry {
    let mixed = [(data, "data"), (metadata, "metadata")].into_iter().filter(|(profiles, _)| profiles.len() > 1);
    let mixed: Vec<String> = mixed.map(|(profiles, kind)| format!("{} {kind}", names(profiles))).collect();
    let message = format!(
        "The pool holds {}, and is only as safe as the weakest. The figures assume that new data is written as {}.",
        mixed.join(", and "),
        context.assessment.pool.data.profile.name()
    );
    Entry::warning(Code::SeveralProfiles, message).planned_for()
}

fn slack(context: &Context<'_>, bytes: u64) -> Entry {
    let message =
        format!("The pool does not use {} at the end of a disk, which btrfs calls slack.", context.size(bytes));
    let mut entry = Entry::note(Code::Slack, message);
    entry.is_planned_for = context.advice.has_step(StepKind::Resize);
    if (0..context.instance.devices.len()).all(|disk| context.instance.slack_of(disk) == 0) {
        entry.append("The output of btrfs device usage shows which disk has it.");
    }
    entry
}

fn full(context: &Context<'_>) -> Entry {
    let mut entry = Entry::warning(
        Code::Full,
        "The pool is full of data, so a balance cannot help. Delete old snapshots first: a deleted file frees nothing \
         while a snapshot holds it. Then delete files, or add a disk.",
    );
    if context.instance.unlisted().is_none() {
        entry.append(&worth_buying(context));
    } else if context.instance.failures.contains(&Failure::NoSpace) {
        return entry.titled("The pool is full");
    }
    entry
}

/// What a disk like the pool's largest would add, and the size beyond which a new disk is stranded.
fn worth_buying(context: &Context<'_>) -> String {
    let pool = &context.assessment.pool;
    if pool.data.fewest_devices() == 1 {
        return format!("Under {}, a disk of any size is used in full.", pool.data.profile.name());
    }
    let sizes: Vec<u64> = pool.disks.iter().map(|disk| disk.size).collect();
    let with = |new: u64| ideal::capacity(pool.data, [&sizes[..], &[new]].concat());
    let gain = |new: u64| context.size(with(new).0.saturating_sub(with(0).0));
    // No profile can use more of one disk than all the others hold.
    let all: u64 = sizes.iter().sum();
    let useful = all - with(all).1[sizes.len()];
    let typical = sizes.iter().copied().max().unwrap_or(0).min(useful);
    let limit = if useful > typical + limits::DEVICES {
        format!("The largest worth buying is {}, which adds {}", context.size(useful), gain(useful))
    } else {
        "A larger one adds no more".into()
    };
    format!("After a balance, a new disk of {} adds {}. {limit}.", context.size(typical), gain(typical))
}

/// Whether metadata is idle is for the planner to judge, so this finding comes only with a step that packs it.
pub(super) fn idle_metadata(context: &Context<'_>) -> Option<Entry> {
    if !context.advice.has_step(StepKind::PackMetadata) {
        return None;
    }
    let unused = context.size(context.instance.metadata_unused.as_ref()?.bytes());
    let message = format!("Metadata chunks have {unused} of room that they do not need, and data cannot use it.");
    Some(Entry::warning(Code::MetadataIdle, message).planned_for())
}
