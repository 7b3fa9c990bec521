//! Where the user starts: the commands that make the pool writable, and the variables to set.

use diskfit_core::words::listed;

use super::{command::devid_variable, writer::Writer};
use crate::{
    condition::{Failure, Mount},
    plan::{
        model::State,
        outcome::{Preparation, Step, Variable},
        search::Draft,
    },
    trouble,
};

const UNMOUNT: &str = "umount \"$MNT\"";

fn run(command: impl Into<String>, why: impl Into<String>) -> Preparation {
    Preparation { command: command.into(), why: why.into() }
}

fn old_variable(disk: usize) -> String {
    format!("OLD{}", disk + 1)
}

/// The commands before these steps, and the variables of both that name no device to bring.
pub(super) fn of(writer: &Writer<'_>, draft: &Draft, steps: &[Step]) -> (Vec<Preparation>, Vec<Variable>) {
    let mut before = mounting(writer);
    before.extend(detaching(writer));
    let instance = writer.instance;
    if instance.balance.is_none()
        && instance.is_forced_read_only()
        && instance.failures.contains(&Failure::BalanceNoSpace)
    {
        before.push(run(
            "btrfs balance cancel \"$MNT\"",
            "Cancel the balance that failed. If it says “Not in progress”, go on.",
        ));
    } else if instance.balance.is_none() && instance.failures.contains(&Failure::Busy) {
        let why = "See what is running: a balance, a replace or a removal. btrfs refuses the steps until it has ended.";
        before.push(run("btrfs balance status \"$MNT\"; btrfs replace status -1 \"$MNT\"", why));
    }

    let is_used = |name: &str| steps.iter().any(|step| step.command.contains(&format!("\"${name}\"")));
    let unknown: Vec<usize> = (0..draft.layout.disks.len()).filter(|&disk| is_used(&devid_variable(disk))).collect();
    if !unknown.is_empty() {
        let names = listed(unknown.iter().map(|&disk| devid_variable(disk)));
        let why = format!("Look up {names}: each disk’s devid follows “ID:”. A wrong one acts on the wrong disk.");
        before.push(run("btrfs device usage \"$MNT\"", why));
    }

    let mut variables = vec![("MNT".into(), "the pool’s mount point, such as /mnt/pool".into())];
    if before.iter().any(|step| step.command.contains("\"$DEV\"")) {
        variables.push(("DEV".into(), "the path of any disk that is present and stays in the pool".into()));
    }
    let old =
        writer.detached.iter().map(|&disk| (old_variable(disk), format!("the path of {}", instance.name_of(disk))));
    variables.extend(old.chain(unknown.iter().map(|&disk| (devid_variable(disk), devid_meaning(writer, draft, disk)))));
    (before, variables.into_iter().map(|(variable, meaning)| Variable { variable, meaning }).collect())
}

fn devid_meaning(writer: &Writer<'_>, draft: &Draft, disk: usize) -> String {
    let Some(member) = writer.start.disks.get(disk) else {
        let added = draft.steps.iter().find_map(|step| step.disks.get(disk)?.role.variable());
        return format!("the devid of {}, looked up once it has been added", added.unwrap_or_default());
    };
    let size = writer.instance.devices[disk].size.bytes();
    let size = if size > 0 { format!(" of {}", writer.size(size)) } else { String::new() };
    match member.state {
        State::Missing if writer.start.count(State::Missing) > 1 => {
            format!("the devid of a missing disk{size}, a different one for each variable")
        }
        State::Missing => format!("the devid of the missing disk{size}"),
        _ => format!("the devid of {}, the disk{size}", writer.instance.name_of(disk)),
    }
}

/// A paste seldom says how a degraded pool is mounted, so it is then remounted, which does no harm if it is writable.
fn mounting(writer: &Writer<'_>) -> Vec<Preparation> {
    let instance = writer.instance;
    let is_degraded = instance.devices.iter().any(|device| device.missing);
    let has_dropped = instance.devices.iter().any(|device| device.missing && device.dropped);
    let may_resume = instance.balance.is_some() || instance.is_forced_read_only();
    let options = match (is_degraded, may_resume) {
        (true, true) => "-o degraded,skip_balance ",
        (true, false) => "-o degraded ",
        (false, true) => "-o skip_balance ",
        (false, false) => "",
    };
    let without = if is_degraded { ", without the missing disk" } else { "" };
    let paused = if may_resume { " skip_balance keeps an interrupted balance from starting again." } else { "" };
    let mount = run(format!("mount {options}\"$DEV\" \"$MNT\""), format!("Mount the pool writable{without}.{paused}"));
    let remount = |why| run(format!("mount -o remount,rw{} \"$MNT\"", if is_degraded { ",degraded" } else { "" }), why);
    // Only a mounted pool shows its chunks.
    let seems_unmounted = instance.data_chunks.is_empty() || instance.failures.contains(&Failure::MountNeedsDegraded);
    match instance.mount {
        Some(Mount::Unmounted) => vec![mount],
        _ if instance.is_forced_read_only() => {
            vec![run(UNMOUNT, "Unmount the pool. After an error, Linux will not just remount it writable."), mount]
        }
        _ if trouble::empty_chunks_lost(instance).is_some() => Vec::new(),
        _ if has_dropped => {
            vec![run(UNMOUNT, "Unmount the pool, so that Linux stops using the disk that dropped out."), mount]
        }
        Some(Mount::ReadOnly) => vec![remount("Make the mount writable. Every step is refused while it is read-only.")],
        None if is_degraded && seems_unmounted => {
            vec![Preparation { why: format!("{} Unmount it first if it is mounted.", mount.why), ..mount }]
        }
        None if is_degraded => {
            vec![remount("Make sure that the mount is writable. If it is already, this does nothing.")]
        }
        Some(Mount::Writable) | None => Vec::new(),
    }
}

/// Once a disk is gone, the copies on the others are the only ones, so they are checked first.
fn detaching(writer: &Writer<'_>) -> Vec<Preparation> {
    if writer.detached.is_empty() {
        return Vec::new();
    }
    let names = listed(writer.detached.iter().map(|&disk| writer.instance.name_of(disk)));
    let paths: Vec<String> = writer.detached.iter().map(|&disk| format!("\"${}\"", old_variable(disk))).collect();
    let forget = format!(
        "Make Linux forget {names}, or the conversion could put the only copy of your data there. Then unplug it. Wipe \
         it before you ever connect it to this pool again."
    );
    // A scrub of the whole pool would end in an error, for what it cannot repair on a failing disk.
    let scrubbed = if writer.start.count(State::Present) == 1 { "DEV" } else { "MNT" };
    let check =
        "Check the copies that will stay, while a bad one can still be repaired from another. Stop if one cannot be.";
    vec![
        run(format!("btrfs scrub start -B \"${scrubbed}\""), check),
        run(UNMOUNT, "Unmount the pool."),
        run(format!("btrfs device scan --forget {}", paths.join(" ")), forget),
        run("mount -o degraded \"$DEV\" \"$MNT\"", format!("Mount the pool without {names}. This lowers redundancy.")),
    ]
}
