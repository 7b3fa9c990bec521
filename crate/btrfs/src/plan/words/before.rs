//! Where the user starts: the commands that make the pool writable, and the variables to set.

use diskfit_core::{sort, words::listed};

use super::{command::devid_variable, writer::Writer};
use crate::{
    Instance,
    condition::{Failure, Mount},
    health,
    plan::{
        description::{Preparation, Variable},
        model::State,
        search::Draft,
    },
};

const UNMOUNT: &str = "umount \"$MNT\"";

/// What comes before the steps.
pub(super) struct Readiness {
    pub(super) before: Vec<Before>,
    /// The variables of the commands that name no device to bring.
    pub(super) variables: Vec<Variable>,
    /// Those that the script cannot look up, each with a meaning that holds no text of the user's.
    pub(super) script_variables: Vec<(String, &'static str)>,
    /// The disks whose devids the steps need and the instance lacks.
    pub(super) unknown_devids: Vec<usize>,
}

pub(super) struct Before {
    pub(super) by_hand: Preparation,
    /// The script's line for it. It has none where the script checks or looks up for itself.
    pub(super) in_script: Option<String>,
}

fn run(command: impl Into<String>, why: impl Into<String>) -> Before {
    let command = command.into();
    Before { in_script: Some(format!("prepare {command}")), by_hand: Preparation { command, why: why.into() } }
}

fn run_by_hand(command: &str, why: impl Into<String>) -> Before {
    Before { in_script: None, ..run(command, why) }
}

fn old_variable(disk: usize) -> String {
    format!("OLD{}", disk + 1)
}

/// How the pool is made writable. Each variant has the reason to give.
enum Mounting {
    AsItIs,
    Mount,
    /// It is not known whether the pool is mounted.
    MountUnlessMounted,
    UnmountAndMount(&'static str),
    Remount(&'static str),
}

/// `unknown` are the disks whose devids the steps need and the instance lacks.
pub(super) fn preparations(writer: &Writer<'_>, draft: &Draft, mut unknown: Vec<usize>) -> Readiness {
    let mounting = mounting(writer.instance);
    let mut before = Vec::new();
    if writer.instance.swap_file {
        before.push(run_by_hand(
            "swapoff \"$SWAPFILE\"",
            "Turn the swap file off. btrfs cannot move its chunks while it is in use.",
        ));
    }
    before.extend(mount_commands(writer.instance, &mounting));
    before.extend(detaching(writer));
    let instance = writer.instance;
    if instance.balance.is_none()
        && instance.is_forced_read_only()
        && instance.failures.contains(&Failure::BalanceNoSpace)
    {
        let (cancel, why) =
            ("btrfs balance cancel \"$MNT\"", "Cancel the balance that failed. If it says “Not in progress”, go on.");
        before.push(Before { in_script: Some(format!("prepare if_any {cancel}")), ..run(cancel, why) });
    } else if instance.balance.is_none() && instance.failures.contains(&Failure::Busy) {
        let why = "See what is running: a balance, a replace or a removal. btrfs refuses the steps until it has ended.";
        before.push(run_by_hand("btrfs balance status \"$MNT\"; btrfs replace status -1 \"$MNT\"", why));
    }

    sort::by_key(&mut unknown, |&disk| disk);
    unknown.dedup();
    if !unknown.is_empty() {
        let names = listed(unknown.iter().map(|&disk| devid_variable(disk)));
        let why = format!("Look up {names}: each disk’s devid follows “ID:”. A wrong one acts on the wrong disk.");
        before.push(run_by_hand("btrfs device usage \"$MNT\"", why));
    }

    let mut script_variables = vec![("MNT".to_owned(), "the pool’s mount point, such as /mnt/pool")];
    if !matches!(mounting, Mounting::AsItIs | Mounting::Remount(_)) || !writer.detached.is_empty() {
        script_variables.push(("DEV".into(), "the path of any disk that is present and stays in the pool"));
    }
    let mut variables: Vec<(String, String)> =
        script_variables.iter().map(|(name, what)| (name.clone(), (*what).into())).collect();
    if instance.swap_file {
        variables.push(("SWAPFILE".into(), "the path of the swap file, which swapon --show lists".into()));
    }
    let old =
        writer.detached.iter().map(|&disk| (old_variable(disk), format!("the path of {}", instance.name_of(disk))));
    variables.extend(old.chain(unknown.iter().map(|&disk| (devid_variable(disk), devid_meaning(writer, draft, disk)))));
    let variables = variables.into_iter().map(|(variable, meaning)| Variable { variable, meaning }).collect();

    let is_unnamed = |disk: &&usize| {
        instance.devices.get(**disk).is_some_and(|device| !device.missing) && writer.checked_name(**disk).is_none()
    };
    let devid = "the devid of the disk with this number in the plan’s list, from btrfs filesystem show";
    script_variables
        .extend(writer.detached.iter().map(|&disk| (old_variable(disk), "the path of a disk that leaves the pool")));
    script_variables.extend(unknown.iter().filter(is_unnamed).map(|&disk| (devid_variable(disk), devid)));
    Readiness { before, variables, script_variables, unknown_devids: unknown }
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
fn mounting(instance: &Instance) -> Mounting {
    let is_degraded = instance.has_missing_disk();
    let has_dropped = instance.devices.iter().any(|device| device.missing && device.dropped);
    // Only a mounted pool shows its chunks.
    let seems_unmounted = instance.data_chunks.is_empty() || instance.failures.contains(&Failure::MountNeedsDegraded);
    match instance.mount {
        Some(Mount::Unmounted) => Mounting::Mount,
        _ if instance.is_forced_read_only() => {
            Mounting::UnmountAndMount("Unmount the pool. After an error, Linux will not just remount it writable.")
        }
        _ if health::empty_chunks_lost(instance).is_some() => Mounting::AsItIs,
        _ if has_dropped => {
            Mounting::UnmountAndMount("Unmount the pool, so that Linux stops using the disk that dropped out.")
        }
        Some(Mount::ReadOnly) => {
            Mounting::Remount("Make the mount writable. Every step is refused while it is read-only.")
        }
        None if is_degraded && seems_unmounted => Mounting::MountUnlessMounted,
        None if is_degraded => {
            Mounting::Remount("Make sure that the mount is writable. If it is already, this does nothing.")
        }
        Some(Mount::Writable) | None => Mounting::AsItIs,
    }
}

fn mount_commands(instance: &Instance, mounting: &Mounting) -> Vec<Before> {
    let is_degraded = instance.has_missing_disk();
    let may_resume = instance.balance.is_some() || instance.is_forced_read_only();
    let options = match (is_degraded, may_resume) {
        (true, true) => "-o degraded,skip_balance ",
        (true, false) => "-o degraded ",
        (false, true) => "-o skip_balance ",
        (false, false) => "",
    };
    let without = if is_degraded { ", without the missing disk" } else { "" };
    let paused = if may_resume { " skip_balance keeps an interrupted balance from starting again." } else { "" };
    let command = format!("mount {options}\"$DEV\" \"$MNT\"");
    let mount = |more: &str| Before {
        in_script: Some(format!("is_mounted && prepare {UNMOUNT}\n  prepare {command}")),
        ..run(&command, format!("Mount the pool writable{without}.{paused}{more}"))
    };
    match *mounting {
        Mounting::AsItIs => Vec::new(),
        Mounting::Mount => vec![mount("")],
        Mounting::MountUnlessMounted => vec![mount(" Unmount it first if it is mounted.")],
        Mounting::UnmountAndMount(why) => vec![run_by_hand(UNMOUNT, why), mount("")],
        Mounting::Remount(why) => {
            vec![run(format!("mount -o remount,rw{} \"$MNT\"", if is_degraded { ",degraded" } else { "" }), why)]
        }
    }
}

/// Once a disk is gone, the copies on the others are the only ones, so they are checked first.
fn detaching(writer: &Writer<'_>) -> Vec<Before> {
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
