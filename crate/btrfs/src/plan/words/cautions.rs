//! What to know before the first step. Each is said once, however many steps it concerns.

use diskfit_core::{Finding, words::grouped};

use super::writer::Writer;
use crate::{
    Profile,
    code::Code,
    drives,
    health::{self, ScrubReason},
    plan::{
        check::Audit,
        model::{Action, Kind, Purpose, Role, State},
        search::Draft,
    },
    profile::PARITY_WARNING,
};

pub(super) fn cautions(writer: &Writer<'_>, draft: &Draft, audit: &Audit) -> Vec<Finding> {
    let Writer { instance, assessment, start, .. } = *writer;
    let any = |test: &dyn Fn(Action) -> bool| draft.steps.iter().any(|step| test(step.action));
    let warn = |applies: bool, code, message: &str| applies.then(|| Finding::warning(code, message));
    let note = |applies: bool, code, message: &str| applies.then(|| Finding::note(code, message));

    let ends_in = |profiles: &[Profile]| {
        [Kind::Data, Kind::Metadata].iter().any(|&kind| profiles.contains(&draft.layout.wanted(kind).profile))
    };
    let weakens = |kind| draft.layout.wanted(kind).failures() < start.wanted(kind).failures();
    let is_listed = start.layers.iter().any(|layer| layer.address.is_some());
    let is_half_done = |kind| start.layers_of(kind).any(|layer| layer.shape.profile != start.wanted(kind).profile);
    let converts_unasked = instance.changes.iter().all(|change| change.convert.is_none())
        && start.count(State::Missing) == 0
        && any(&|action| matches!(action, Action::Convert { kind, .. } if is_half_done(kind)));
    let is_away = |reason: &ScrubReason| !matches!(reason, ScrubReason::Errors | ScrubReason::BadCopy);
    let was_away = health::scrub_reasons(instance).iter().flatten().any(is_away) && !instance.no_checksums;
    let survives = audit.steps.last().map_or(0, |step| step.survives);
    let cautions = [
        warn(
            writer.is_unsettled,
            Code::ProfileGuessed,
            "The paste does not name the profile. These steps are safe whichever it is, but more may be needed. Paste \
             the output of btrfs filesystem usage as soon as the pool is mounted.",
        ),
        warn(
            health::empty_chunks_lost(instance).is_some(),
            Code::StayMounted,
            "Do not unmount the pool or reboot before the empty chunks are dropped. The missing disk had their only \
             copy, so Linux would refuse to mount the pool writable again.",
        ),
        warn(
            was_away && any(&|action| action == Action::Scrub),
            Code::NoChecksums,
            "A scrub cannot repair files without checksums (nodatacow, common for databases and virtual machines). If \
             any were written while the disk was away, plan to replace that disk instead.",
        ),
        warn(
            any(&|action| matches!(action, Action::Add { role: Role::Spare(_), .. })),
            Code::SpareHoldsData,
            "A spare holds real data until it is removed. Use a real disk, never a RAM disk, zram or a file in /tmp: \
             a crash would then destroy the pool.",
        ),
        warn(
            [Profile::Raid5, Profile::Raid6].iter().any(|&parity| ends_in(&[parity]) && !start.has_profile(parity)),
            Code::ParityUnstable,
            PARITY_WARNING,
        ),
        warn(
            weakens(Kind::Data) || weakens(Kind::Metadata),
            Code::LessRedundancy,
            "The pool will survive fewer disk failures than its present profiles promise.",
        ),
        warn(
            !writer.is_unsettled
                && drives::shared(instance).is_empty()
                && survives < draft.layout.data.failures().min(3),
            Code::WeakMetadata,
            "The metadata profile that you chose survives fewer failures than the data. If the metadata is lost, so is \
             the whole pool.",
        ),
        warn(
            instance.swap_file
                && (draft.layout.count(State::Present) > 1 || draft.layout.data.profile != Profile::Single),
            Code::SwapFile,
            "Linux takes a swap file only where its data is single and on one disk, so yours may not turn on again. \
             Take it out of /etc/fstab, and put swap on a partition.",
        ),
        warn(
            instance.hypothetical,
            Code::Hypothetical,
            "These steps are for a pool that does not exist yet. Run the earlier plan, and paste the pool’s output again.",
        ),
        warn(
            converts_unasked,
            Code::ConversionFinished,
            "The pool is half converted, and the plan finishes converting it to the profiles shown. If you were \
             converting the other way, plan that conversion instead.",
        ),
        warn(
            ends_in(&[Profile::Custom]),
            Code::CustomProfile,
            "Linux has no custom profile, so these steps are an illustration and cannot be run.",
        ),
        note(
            assessment.is_in_use(),
            Code::Backup,
            "Have a backup before you start, and write little while the steps run.",
        ),
        note(
            converts_unasked && instance.balance.is_none(),
            Code::BalanceUnknown,
            "If a step is refused because a balance is running or paused, run btrfs balance cancel first.",
        ),
        note(
            start.starved && !instance.is_forced_read_only(),
            Code::SkipBalance,
            "If the pool has turned read-only, unmount it, mount it with -o skip_balance, and cancel any paused \
             balance with btrfs balance cancel.",
        ),
        note(
            draft.is_reordered,
            Code::Reordered,
            "The plan makes your changes in a different order, because yours would run out of room or be unsafe.",
        ),
        nearly_large_enough(writer),
        assumed_size(writer, draft),
        note(
            !instance.chunks.is_empty() && !is_listed,
            Code::ChunksUnused,
            "The pasted list of chunks does not match these disks, so it was not used.",
        ),
        note(
            !is_listed && has_worst_case_count(writer, draft),
            Code::WorstPairing,
            "Your input does not say which disks share each chunk, so the balance may move more than it needs to. For \
             an exact count, also paste the output of: sudo btrfs inspect-internal list-chunks --raw \"$MNT\"",
        ),
    ];
    cautions.into_iter().flatten().collect()
}

/// Mirrored chunks that are on the roomiest disk already may be moved for nothing.
fn has_worst_case_count(writer: &Writer<'_>, draft: &Draft) -> bool {
    let before_each = std::iter::once(&writer.start.disks).chain(draft.steps.iter().map(|step| &step.disks));
    let mut steps = draft.steps.iter().zip(before_each);
    draft.layout.data.has_fixed_width()
        && steps.any(|(step, disks)| {
            let roomiest = disks.iter().max_by_key(|disk| disk.size.saturating_sub(disk.used()));
            matches!(step.action, Action::Balance { purpose: Purpose::Spread, .. })
                && roomiest.is_some_and(|disk| disk.data > step.moved / 10)
        })
}

/// A disk sold as 4 TB has a little more than that, so a size typed from its label can fall short of its twin's.
fn nearly_large_enough(writer: &Writer<'_>) -> Option<Finding> {
    writer.instance.changes.iter().find_map(|change| {
        let (disk, size) = (change.replace?, change.with.as_ref()?.bytes());
        let old = writer.instance.devices.get(disk)?.size.bytes();
        let message = format!(
            "At the size that you gave, the new disk is slightly smaller than {}. If it really has {} bytes or more, \
             enter its exact size to get a simpler plan.",
            writer.instance.name_of(disk),
            grouped(old),
        );
        (size < old && size >= old - old / 100).then(|| Finding::note(Code::NearlyLargeEnough, message))
    })
}

/// A replacement that the planner brings by itself gets no resize, so a larger disk would be partly unused.
fn assumed_size(writer: &Writer<'_>, draft: &Draft) -> Option<Finding> {
    let (disk, size) = draft.steps.iter().find_map(|step| match step.action {
        Action::Replace { disk, size, new } if new > writer.instance.disks_brought() || !writer.knows_size(disk) => {
            Some((disk, size))
        }
        _ => None,
    })?;
    if !writer.knows_size(disk) {
        let message = format!(
            "The paste does not show the missing disk’s size, and btrfs refuses to replace it with a smaller one. The \
             figures are for a new disk of {}.",
            writer.size(size)
        );
        return Some(Finding::warning(Code::SizeAssumed, message));
    }
    let message = format!(
        "These steps assume a new disk of {}. If yours is larger, plan the replacement with its real size, or the rest \
         of it stays unused.",
        writer.size(size)
    );
    Some(Finding::note(Code::SizeAssumed, message))
}
