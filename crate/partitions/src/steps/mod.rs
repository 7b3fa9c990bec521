//! The whole job as steps, from naming the disk to the larger file system.
//!
//! The page and the command show these steps, and the script prints those that follow it, so they cannot disagree.

mod growpart;
mod growth;
pub(crate) mod shell;
mod shrink;
mod task;

use diskfit_core::{
    size::{MIB, describe},
    words::quoted,
};

pub(crate) use self::{
    growth::{Growth, growths},
    task::Task,
};
use self::{
    shell::{command, in_windows},
    task::Target,
};
use crate::{
    disk::gpt_entry_sectors,
    draft::Draft,
    explain::partitions_named,
    label::Label,
    outcome::{Action, Changed},
    partition::Partition,
    role::Role,
    types::PartitionType,
};

/// Every step, in order. Empty if there is nothing to do.
pub(crate) fn tasks(draft: &Draft<'_>) -> Vec<Task> {
    let mut steps = Vec::new();
    if draft.changes_the_table() && draft.instance.rough {
        steps.extend(growpart::tasks(draft));
    } else if draft.changes_the_table() {
        steps.extend(before_the_script(draft));
        let what = "Run the script. It changes the table, and prints the steps that are left.";
        steps.push(Task { is_script: true, target: Target::Disk, ..Task::saying(what) });
    }
    let growths = growths(draft);
    let is_running = !draft.instance.image && !draft.is_for_a_smaller_disk();
    let mounted = growths.iter().filter(|growth| is_running && growth.file_system_gain().is_some());
    let mount = mounted.filter_map(|growth| growth.stack.mount.as_deref()).next();
    if let Some(mount) = mount {
        let note = command("file system", format!("BEFORE={}", shell::mounted_size(mount)));
        steps.push(Task::running(format!("Note the size of {}.", quoted(mount)), Target::None, note));
    }
    steps.extend(growths.iter().flat_map(Growth::tasks));
    steps.extend(new_contents(draft));
    if draft.changed.iter().any(|change| change.new_number != Some(change.number)) {
        steps.push(Task::saying(
            "Before you restart, check that /etc/fstab names no partition that is gone, and none by an old number or \
             PARTUUID.",
        ));
    }
    if !steps.is_empty() {
        steps.push(show_the_outcome(draft, mount));
    }
    if draft.instance.image {
        steps = on_an_image(draft, steps);
    } else if draft.is_for_a_smaller_disk() {
        steps.push(copy(draft));
    }
    if steps.iter().any(Task::needs_the_disk) {
        let (what, name) = if draft.instance.image {
            ("the image’s path", "your-image")
        } else if draft.is_for_a_smaller_disk() {
            ("the larger disk’s path, which lsblk -p shows", "your-disk")
        } else {
            ("the whole disk’s path, which lsblk -p shows", "your-disk")
        };
        let pasted = draft
            .instance
            .name
            .as_deref()
            .map(|name| format!(" The paste calls it {}.", quoted(&format!("/dev/{name}"))));
        let what = format!(
            "Become root with sudo -s, and stay in that terminal. Replace {name} with {what}.{}",
            pasted.unwrap_or_default()
        );
        steps.insert(0, Task { target: Target::ChosenDisk(format!("DISK={name}")), ..Task::saying(what) });
    } else if !steps.is_empty() {
        steps.insert(0, Task::saying("Become root with sudo -s, and stay in that terminal."));
    }
    steps
}

/// `mount` is where the file system that grows is mounted. `$BEFORE` has its old size.
fn show_the_outcome(draft: &Draft<'_>, mount: Option<&str>) -> Task {
    let Some(mount) = mount else {
        let has_table = draft.changes_the_table() || draft.instance.image;
        let (target, show) = if has_table { (Target::Disk, r#"sfdisk -l "$DISK""#) } else { (Target::None, "lsblk") };
        return Task::running("Show the new sizes.", target, command("disk", show));
    };
    let has_grown = format!(r#"[ "{}" -gt "${{BEFORE:?}}" ]"#, shell::mounted_size(mount));
    let verify =
        format!("df -h {} && {}", shell::word(mount), shell::or_say(&has_grown, "The file system has not grown."));
    Task::running(
        format!("Show the new size of {}, and check that it has grown.", quoted(mount)),
        Target::None,
        command("file system", verify),
    )
}

fn before_the_script(draft: &Draft<'_>) -> Vec<Task> {
    let mut steps = Vec::new();
    if draft.remade(PartitionType::Recovery).next().is_some() {
        let what = "Have Windows take its recovery system out of the recovery partition. Then shut Windows down fully, \
                    and start Linux from a USB stick.";
        steps.push(Task::running(what, Target::None, in_windows("reagentc /disable\nshutdown /s /t 0")));
    }
    let holding_data = || draft.changed.iter().filter(|change| change.role != Role::Extended);
    let is_swap = |change: &&Changed| draft.stack(change.number).is_swap();
    for old in holding_data().filter(is_swap).filter_map(|change| draft.old(change.number)) {
        let number = old.number;
        let what = format!("Check that partition {number} is swap, and not encrypted.");
        steps.push(Task::running(what, shell::exact_partition(old), command("swap", shell::is_plain_swap())));
        let what = format!("Note the UUID and label of the swap in partition {number}, and turn it off.");
        let off = command("swap", format!("{}\n{}", shell::note_swap(number), shell::SWAP_OFF));
        steps.push(Task::running(what, shell::exact_partition(old), off));
    }
    let is_never_mounted = |change: &Changed| draft.old(change.number).is_some_and(Partition::can_be_made_again);
    let in_use =
        holding_data().filter(|change| change.needs_release() && !is_swap(change) && !is_never_mounted(change));
    let in_use: Vec<u32> = in_use.map(|change| change.number).collect();
    if !in_use.is_empty() && !draft.instance.image {
        steps.push(Task::saying(format!(
            "Unmount {}. If the system runs from there, start from a USB stick.",
            partitions_named(in_use)
        )));
    }
    let shrunk = holding_data().filter(|change| change.action == Action::Shrink && !is_swap(change));
    steps.extend(shrunk.filter_map(|change| {
        Some(shrink::shrink(draft.old(change.number)?, draft.stack(change.number), change.new_bytes))
    }));
    steps
}

/// Swap that was resized or moved, and the new partitions.
fn new_contents(draft: &Draft<'_>) -> Vec<Task> {
    let swaps = || draft.changed.iter().filter(|c| c.role != Role::Extended && draft.stack(c.number).is_swap());
    let mut steps = Vec::new();
    for change in swaps() {
        if let Some(partition) = draft.partitions.iter().find(|partition| Some(partition.number) == change.new_number) {
            steps.push(swap(draft, partition, Some(change.number)));
        }
    }
    let mut deleted_swaps = swaps().filter(|change| change.action == Action::Delete).map(|change| change.number);
    let mut unformatted = Vec::new();
    for partition in &draft.partitions {
        let Some(kind) = partition.request.map(|index| draft.instance.requests[index].partition_type) else { continue };
        match (kind, draft.remade(kind).next().is_some()) {
            (PartitionType::Swap, _) => steps.push(swap(draft, partition, deleted_swaps.next())),
            (PartitionType::Recovery, true) => {
                let format = command("NTFS", format!("mkntfs -Q -L Recovery {}", shell::EXACT_PART));
                steps.push(Task::running(
                    "Format the new recovery partition.",
                    shell::exact_partition(partition),
                    format,
                ));
            }
            (PartitionType::BiosBoot, true) => steps.push(Task::running(
                "Put GRUB into the new BIOS boot partition before you restart, or the disk will not boot. Run this in \
                 the disk’s own system, or in a chroot of it. On Fedora, Red Hat and SUSE it is grub2-install.",
                Target::Disk,
                command("GRUB", r#"grub-install --target=i386-pc "$DISK""#),
            )),
            (PartitionType::BiosBoot | PartitionType::MicrosoftReserved, _) => {}
            _ => unformatted.push(partition.number),
        }
    }
    if !unformatted.is_empty() {
        steps.push(Task::saying(format!(
            "Format the new {}. The script formats nothing.",
            partitions_named(unformatted)
        )));
    }
    if draft.remade(PartitionType::Recovery).next().is_some() {
        let what = "Once the other steps are done, start Windows, and have it fill the new recovery partition.";
        steps.push(Task::running(what, Target::None, in_windows("reagentc /enable")));
    }
    steps
}

/// `like` is the old number of the swap that this one replaces.
fn swap(draft: &Draft<'_>, partition: &Partition, like: Option<u32>) -> Task {
    let identity = if like.is_some() { " under its old UUID and label" } else { "" };
    // The swap of an image or of a blank disk belongs to another system than the one that is running.
    let turns_on = like.is_some() && !draft.instance.image && !draft.is_for_a_smaller_disk();
    let (and, swapon) = if turns_on { (", and turn it on", r#" && swapon "$PART""#) } else { ("", "") };
    let what = format!("Make the swap in partition {}{identity}{and}.", partition.number);
    Task::running(what, shell::exact_partition(partition), command("swap", shell::make_swap(like) + swapon))
}

/// The bytes up to the end of the last partition, with room for gpt's spare table, in whole MiB if the disk has them.
fn bytes_in_use(Draft { instance, disk, partitions, .. }: &Draft<'_>) -> u64 {
    let spare_table = match disk.label {
        Label::Gpt => 1 + gpt_entry_sectors(instance.gpt_entries(), disk.sector_bytes),
        Label::Dos => 0,
    };
    let stop = partitions.iter().map(|partition| partition.end + 1).max().unwrap_or(disk.first);
    disk.bytes(stop + spare_table).next_multiple_of(MIB).min(disk.bytes(disk.sectors))
}

/// A step that runs `cut`, which leaves only the start of the disk in `target`.
fn cutting(draft: &Draft<'_>, what: String, cut: String, target: &str) -> Task {
    if draft.disk.label == Label::Dos {
        return Task::running(what, Target::Disk, command("disk", cut));
    }
    let what = what
        + " This also rewrites the table, without any hybrid MBR. It does nothing if the table was moved to make \
           space for a boot loader: use gdisk then.";
    Task::running(what, Target::Disk, command("disk", shell::with_new_gpt(&cut, target, draft.disk.sector_bytes)))
}

fn copy(draft: &Draft<'_>) -> Task {
    const TARGET: &str = r#""${TARGET:?Set TARGET to the smaller disk}""#;
    let bytes = bytes_in_use(draft);
    let what = "With nothing on either disk mounted, set TARGET to the smaller disk and copy. All that TARGET holds is \
                lost.";
    let is_free = format!(r#"[ ! "$DISK" -ef {TARGET} ] && ! lsblk -nro MOUNTPOINT "$TARGET" 2>/dev/null | grep -q ."#);
    let is_free = shell::or_say(&is_free, "TARGET is the disk itself, or is mounted.");
    let cut = format!("{{ {is_free}; }} &&\n")
        + &format!(r#"dd if="$DISK" of={TARGET} bs=4M count={bytes} iflag=count_bytes conv=notrunc,fsync"#);
    cutting(draft, what.into(), cut, r#""$TARGET""#)
}

/// An image is enlarged and attached first, and detached and cut last.
fn on_an_image(draft: &Draft<'_>, inner: Vec<Task>) -> Vec<Task> {
    let Draft { instance, disk, .. } = draft;
    let on_image = |what: &str, text: String| Task::running(what, Target::Disk, command("image", text));
    let mut steps = Vec::new();
    if !inner.is_empty() && instance.table.disk_bytes.is_some_and(|listed| listed < disk.bytes(disk.sectors)) {
        let bytes = disk.bytes(disk.sectors);
        let enlarge = format!(r#"truncate -c -s '>{bytes}' "$DISK""#);
        steps.push(on_image(&format!("Enlarge the image to {}.", describe(bytes)), enlarge));
    }
    if disk.sector_bytes != 512 || inner.iter().any(Task::needs_a_partition) {
        let what = "Attach the image, so that each partition is a device. From here on, DISK is the loop device.";
        steps.push(on_image(what, shell::attach(disk.sector_bytes)));
        steps.extend(inner);
        steps.push(on_image("Detach the image.", shell::DETACH.into()));
    } else {
        steps.extend(inner);
    }
    let last_end = |partitions: &[Partition]| partitions.iter().map(|partition| partition.end).max();
    let has_shrunk = draft.changed.iter().any(|change| change.action == Action::Shrink)
        && last_end(&draft.partitions) < last_end(&draft.before);
    if has_shrunk || draft.is_for_a_smaller_disk() {
        let bytes = bytes_in_use(draft);
        let what = format!("Cut the image after its last partition, to {}.", describe(bytes));
        // A step that failed must not lead to a cut through a partition, so the table is read once more.
        let stop = bytes / disk.sector_bytes;
        let fits = format!(r#"[ "$(sfdisk -lqo End "$DISK" | sort -n | tail -n 1)" -lt {stop} ]"#);
        let cut = format!("{fits} &&\ntruncate -s {bytes} \"$DISK\"");
        // sfdisk takes an image to have 512-byte sectors.
        let by_hand = || Task::saying(format!("{what} Use truncate, and then repair a gpt with gdisk."));
        steps.push(if disk.sector_bytes == 512 { cutting(draft, what, cut, r#""$DISK""#) } else { by_hand() });
    }
    steps
}
