//! The findings about the machine that stand beside any answer: what the paste lacks, and what is not modelled.

use diskfit_core::{
    Finding,
    words::{listed, quoted},
};

use crate::{
    code::Code,
    draft::Draft,
    machine::{
        doubts::{Doubt, doubts},
        facts::{Device, DeviceKind, VolumeKind, ZFS},
        graph::Guess,
        stack::{Extents, Stack},
        survey::FileSystem,
    },
    steps::growths,
    stuck::{named, which_one, with_usage},
};

/// `main` is the way to the file system that the answer is about.
pub(crate) fn find(draft: &Draft<'_>, main: Option<&Stack>) -> Vec<Finding> {
    let unplaced = main.and_then(room_unplaced);
    let main = main.and_then(|stack| draft.survey.find(stack.file_system.as_ref()?));
    let mut findings: Vec<Finding> = growths(draft).iter().filter_map(|growth| choice(draft, growth.stack)).collect();
    findings.extend(incomplete(draft));
    findings.extend(usage_unknown(draft, main));
    findings.extend(guess(draft));
    findings.extend(unplaced);
    findings.extend(also_full(draft, main));
    findings.extend(not_modelled(draft));
    findings
}

/// A choice in the plan that cannot be undone, or that is still to be made.
fn choice(draft: &Draft<'_>, stack: &Stack) -> Option<Finding> {
    if stack.needs_a_choice() {
        let rivals: Vec<&FileSystem> = stack.candidates.iter().filter_map(|name| draft.survey.find(name)).collect();
        let message = format!("{} Until then the steps leave it free in LVM.", which_one(&rivals));
        return Some(Finding::warning(Code::ChooseVolume, message));
    }
    let name = named(stack.file_system.as_ref().filter(|_| !stack.new_disks.is_empty())?);
    let disks = listed(stack.new_disks.iter().map(|disk| named(disk)));
    let message = format!("Afterwards {name} also depends on the disk {disks}, and is lost if that disk fails.");
    Some(Finding::warning(Code::NewDisk, message))
}

fn incomplete(draft: &Draft<'_>) -> Option<Finding> {
    let sign = match doubts(draft.instance, &draft.survey).into_iter().next()? {
        Doubt::Cut => "A row of the paste is cut short or left out".into(),
        Doubt::Lacks { tool, device } => {
            format!("{tool} has no row for {}, which the rest of the paste shows", quoted(&device))
        }
        Doubt::Misplaced(device) => format!("lsblk does not show the device under {}", quoted(&device)),
    };
    let message =
        format!("{sign}. The answer may be about the wrong file system or miss free space, so paste all of it again.");
    Some(Finding::warning(Code::ListingIncomplete, message))
}

/// A file system that df leaves out may need the room more than the one that gets it.
fn usage_unknown(draft: &Draft<'_>, main: Option<&FileSystem>) -> Option<Finding> {
    let (all, main) = (&draft.survey.file_systems, main.filter(|_| draft.instance.volume.is_none())?);
    let may_need_it_more = |other: &&FileSystem| {
        let could_lead = other.has_room() || !(main.device.is_running_out() || other.name.starts_with("/boot"));
        other.name != main.name && other.device.mount.is_some() && other.device.used_percent.is_none() && could_lead
    };
    let unknown = listed(all.iter().filter(may_need_it_more).map(|other| named(&other.name)));
    let message = format!("df has no row for {unknown}, which may need space more than {} does.", named(&main.name));
    let has_df = all.iter().any(|file_system| file_system.device.used_percent.is_some());
    (has_df && !unknown.is_empty()).then(|| Finding::warning(Code::UsageUnknown, message))
}

fn guess(draft: &Draft<'_>) -> Option<Finding> {
    let (guess, number) = draft.survey.graph.guess.as_ref()?;
    let what = match guess {
        Guess::Group(group) => format!("the volume group {}", quoted(group)),
        Guess::Root => "the root file system".into(),
    };
    let message = format!("The paste does not show where {what} lies. It is assumed to be in partition {number}.");
    // A tree would have shown it, had no row been lost.
    let has_tree = draft.instance.machine.devices.iter().any(|device| device.is(DeviceKind::Part));
    Some(if has_tree {
        Finding::warning(Code::ContentsGuessed, message)
    } else {
        Finding::note(Code::ContentsGuessed, message)
    })
}

/// `vgs` gives a group's free room, but not the disk that it is on.
fn room_unplaced(stack: &Stack) -> Option<Finding> {
    let message = "The paste does not show which disk LVM’s free space is on. The steps take only what is on the volume’s \
                   own, which may be nothing. Paste the output of pvs too.";
    (stack.extents == Extents::Own && stack.most_gain() > 0).then(|| Finding::note(Code::OtherDiskHasRoom, message))
}

fn also_full(draft: &Draft<'_>, main: Option<&FileSystem>) -> Option<Finding> {
    let is_other = |it: &&FileSystem| it.device.is_running_out() && main.is_some_and(|main| main.name != it.name);
    let others = listed(draft.survey.file_systems.iter().filter(is_other).map(with_usage));
    (!others.is_empty()).then(|| Finding::note(Code::AlsoFull, format!("Free space is running out in {others}.")))
}

fn not_modelled(draft: &Draft<'_>) -> Option<Finding> {
    let what = |device: &Device| match device.kind {
        Some(DeviceKind::Raid) => Some("the RAID"),
        Some(DeviceKind::Other) => Some("the device"),
        _ if device.has_signature(ZFS) => Some("ZFS on"),
        _ if device.volume_kind() == Some(VolumeKind::Other) && device.mount.is_some() => {
            Some("the mirrored, cached or snapshotted volume")
        }
        _ => None,
    };
    let described = |device: &Device| Some(format!("{} {}", what(device)?, quoted(&device.name)));
    let devices = listed(draft.survey.graph.devices().filter_map(described));
    let message = format!(
        "diskfit does not model {devices}, so it neither counts the space below that nor gives steps to grow it."
    );
    (!devices.is_empty()).then(|| Finding::note(Code::NotModelled, message))
}

/// For a disk that its partitions fill. Linux keeps the old size of an enlarged SCSI disk until it looks again.
pub(crate) fn rescan(draft: &Draft<'_>) -> Option<Finding> {
    let name = draft.instance.name.as_deref().filter(|_| !draft.instance.unlisted)?;
    let is_scsi = name.starts_with("sd") && name.bytes().all(|byte| byte.is_ascii_alphabetic());
    let rescan = if is_scsi {
        format!(", or rescan it as root with echo 1 >/sys/class/block/{name}/device/rescan")
    } else {
        String::new()
    };
    let message = format!(
        "If you have enlarged {}, Linux may still see its old size. Restart{rescan}, and then paste again.",
        named(name)
    );
    Some(Finding::note(Code::Rescan, message))
}
