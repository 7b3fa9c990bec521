//! The findings about a pool's troubles, other than missing disks and room for metadata. Each says what is wrong.

use diskfit_core::{
    Finding,
    words::{counted, listed},
};

use crate::{
    Instance, Solution,
    code::Code,
    condition::{Balance, Content, Failure, Mount},
    metadata::Headroom,
    plan::outcome::Deed,
    trouble::{self, Doubt},
};

/// For a pool that has raid5 or raid6, and for a plan that would give it one of them.
pub(crate) const PARITY: &str = "btrfs’s own documentation says that raid5 and raid6 have known problems, and are not \
                                 for production. It advises raid1 or raid1c3 for their metadata.";

/// The gravest first.
pub(super) fn of(instance: &Instance, solution: &Solution) -> Vec<Finding> {
    let all = [
        read_only(instance, solution),
        device_errors(instance),
        stale_copies(instance),
        weak_metadata(instance, solution),
        balance(instance),
        no_space_to_move(instance),
        idle_metadata(instance, solution),
        empty_chunks(instance),
    ];
    all.into_iter().flatten().collect()
}

fn read_only(instance: &Instance, solution: &Solution) -> Option<Finding> {
    let cause = match () {
        _ if instance.failures.contains(&Failure::ReadOnlyNoSpace) && solution.headroom == Headroom::Full => {
            return None;
        }
        _ if instance.failures.contains(&Failure::ReadOnlyNoSpace) => "it ran out of room for metadata",
        _ if instance.is_forced_read_only() => "of an error",
        _ if instance.mount == Some(Mount::ReadOnly) => {
            return Some(Finding::note(Code::MountedReadOnly, "The pool is mounted read-only."));
        }
        _ => return None,
    };
    let message = format!("Linux made the pool read-only, because {cause}. It stays so until it is mounted afresh.");
    Some(Finding::danger(Code::ReadOnly, "The pool is read-only", message))
}

fn device_errors(instance: &Instance) -> Option<Finding> {
    let of_disk = |(disk, device): (usize, &crate::Device)| {
        let total = device.errors.map(|errors| errors.total()).filter(|&total| total > 0 && !device.missing)?;
        Some(format!("{} on {}", counted(total, "error"), instance.name_of(disk)))
    };
    let disks: Vec<String> = instance.devices.iter().enumerate().filter_map(of_disk).collect();
    let message = format!(
        "btrfs has counted {}, so some copies there may be bad. The counts can be old: check cables and SMART data.",
        listed(&disks)
    );
    (!disks.is_empty()).then(|| Finding::warning(Code::DeviceErrors, message))
}

fn stale_copies(instance: &Instance) -> Option<Finding> {
    let doubts = trouble::doubts(instance);
    let rejoined: Vec<usize> = (0..doubts.len()).filter(|&disk| doubts[disk] == Some(Doubt::Rejoined)).collect();
    if !rejoined.is_empty() {
        let message = format!(
            "What was written while {} {} away has too few good copies, so another failure could lose it.",
            listed(rejoined.iter().map(|&disk| instance.name_of(disk))),
            if rejoined.len() == 1 { "was" } else { "were" }
        );
        return Some(Finding::warning(Code::StaleCopies, message));
    }
    let message = "A disk may have been away: the pool has single chunks, which btrfs writes while one is missing. If \
                   so, that disk’s copies are stale, and another failure could lose data.";
    let is_told = instance.guess(Code::WasDegraded).is_some();
    (doubts.contains(&Some(Doubt::MayHaveBeenAway)) && !is_told).then(|| Finding::warning(Code::StaleCopies, message))
}

fn weak_metadata(instance: &Instance, solution: &Solution) -> Option<Finding> {
    let is_known = solution.candidates.is_empty() && solution.devices_needed.is_none();
    let weak = trouble::weak_metadata(instance).filter(|_| is_known)?;
    let what = match weak.content {
        Content::System => "A system chunk, which maps the pool, is",
        _ if weak.profile == instance.metadata_profile() => "Metadata is",
        _ => "Part of the metadata is",
    };
    let fatal = counted(instance.shape(weak.profile).failures() + 1, "failed disk");
    let (profile, data) = (weak.profile.name(), instance.data.name());
    let matching = instance.metadata_to_match(instance.data).name();
    let advice = if solution.in_use { String::new() } else { format!(" Choose {matching} for metadata.") };
    let message = format!("{what} {profile}, so {fatal} can lose the whole pool, although data is {data}.{advice}");
    Some(Finding::warning(Code::WeakMetadata, message))
}

fn balance(instance: &Instance) -> Option<Finding> {
    Some(match instance.balance {
        Some(Balance::Paused) => Finding::warning(
            Code::BalancePaused,
            "A balance is paused. It blocks other changes, and starts again at the next mount.",
        ),
        Some(Balance::Running) => Finding::warning(
            Code::BalanceRunning,
            "A balance is running, so these figures are changing. It blocks other changes until it ends or is cancelled.",
        ),
        None if instance.failures.contains(&Failure::Busy) => Finding::warning(
            Code::Busy,
            "btrfs refused a command, because a balance, replace, removal or resize has not ended. A paused balance \
             counts too: btrfs balance status shows it.",
        ),
        None => return None,
    })
}

fn no_space_to_move(instance: &Instance) -> Option<Finding> {
    let (what, advice) = match () {
        _ if instance.failures.contains(&Failure::RemovalNoSpace) => {
            let is_planned = instance.changes.iter().any(|change| change.remove.or(change.resize).is_some());
            ("removal", if is_planned { "" } else { " Choose the disk to remove, and the plan makes that room first." })
        }
        _ if instance.failures.contains(&Failure::BalanceNoSpace) => ("balance", ""),
        _ => return None,
    };
    let cause = "btrfs writes a new chunk before it frees the old one, and that needs unallocated space";
    Some(Finding::warning(Code::NoSpaceToMove, format!("The {what} ran out of space: {cause}.{advice}")))
}

fn idle_metadata(instance: &Instance, solution: &Solution) -> Option<Finding> {
    let unused = instance.metadata_unused.as_ref().filter(|_| solution.plan.deeds.contains(&Deed::PackMetadata))?;
    let unused = instance.units().show(unused.bytes());
    let message = format!("Metadata chunks have {unused} of room that they do not need, and data cannot use it.");
    Some(Finding::warning(Code::MetadataIdle, message))
}

fn empty_chunks(instance: &Instance) -> Option<Finding> {
    let mut profiles: Vec<&str> = Vec::new();
    for name in instance.empty_chunks.iter().map(|chunks| chunks.profile.name()) {
        if !profiles.contains(&name) {
            profiles.push(name);
        }
    }
    let failures = |profile| instance.shape(profile).failures();
    let is_weaker = instance.empty_chunks.iter().any(|chunks| failures(chunks.profile) < failures(instance.data));
    let message = format!("Empty {} chunks are left over.", listed(&profiles));
    let risk = "If a disk that has one fails, Linux refuses to mount the pool writable.";
    match () {
        _ if profiles.is_empty() || trouble::unwritable(instance).is_some() => None,
        _ if is_weaker => Some(Finding::warning(Code::EmptyChunks, format!("{message} {risk}"))),
        _ => Some(Finding::note(Code::EmptyChunks, message)),
    }
}
