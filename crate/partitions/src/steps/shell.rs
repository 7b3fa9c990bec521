//! Every command that the steps print. `$DISK` is the whole disk, and `$PART` the device that a step works on.

use diskfit_core::size::{KIB, MIB};

use super::task::{Choice, Target};
use crate::{layer::LayerKind, outcome::Command, partition::Partition};

/// What a partition or a volume of unknown contents is likely to hold.
pub(super) const FILE_SYSTEMS: [LayerKind; 3] = [LayerKind::Ext4, LayerKind::Xfs, LayerKind::Btrfs];

/// Prints every disk's table, what is in its partitions, and how large each file system is. It only reads.
pub const GATHER: &str = include_str!("gather.txt").trim_ascii_end();

pub(super) const CHOSEN_VOLUME: &str = r#""${LV:?Set LV to a volume that lvs lists, as group/name}""#;
/// The name under which the LUKS device in `$PART` is open.
pub(super) const OPEN_NAME: &str = r#""$(lsblk -nro NAME,TYPE "$PART" | awk '$2 == "crypt" { print $1; exit }')""#;

/// resize2fs wants an unmounted file system checked first, and e2fsck must not touch a mounted one.
const GROW_EXT4: &str = r#"findmnt "$PART" >/dev/null || e2fsck -fp "$PART"; resize2fs "$PART""#;
/// Without a devid, btrfs resizes the first device of its pool, which may be another.
const DEVID: &str = r#"$(btrfs inspect-internal dump-super "$PART" | awk '/^dev_item.devid/ { print $2 }')"#;

/// Text as one word of the shell.
pub(crate) fn word(text: &str) -> String {
    let is_plain =
        !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+_./-".contains(&byte));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', "'\\''")) }
}

/// sfdisk knows how the partitions of each kind of disk are named: `sda2`, `nvme0n1p2`, `…-part2`.
pub(super) fn partition(number: u32) -> Target {
    Target::Partition(format!(r#"PART=$(sfdisk -lqo Device "$DISK" | grep '[^0-9]{number}$')"#))
}

/// For a command that formats. `$PART` stays empty unless the disk has a partition exactly where the plan puts it.
pub(super) fn planned_partition(&Partition { start, sectors, .. }: &Partition) -> Target {
    let is_planned = format!("$2 == {start} && $3 == {sectors}");
    Target::Partition(format!(
        r#"PART=$(sfdisk -lqo Device,Start,Sectors "$DISK" | awk '{is_planned} {{ print $1 }}')"#
    ))
}

/// `$PART` after [`planned_partition`].
pub(super) const PLANNED_PART: &str = r#""${PART:?The partition is not where it was planned}""#;

/// Makes `$DISK` a loop device on the image that it names. partx is for a kernel that reads no tables itself, and fails
/// where the partitions are there already.
pub(crate) fn attach(sector_bytes: u64) -> String {
    let sectors = if sector_bytes == 512 { String::new() } else { format!(" --sector-size {sector_bytes}") };
    format!(r#"DISK=$(losetup -fP --show{sectors} "$DISK") && {{ partx -a "$DISK" 2>/dev/null || true; }}"#)
}

pub(super) const DETACH: &str = r#"IMAGE=$(losetup -nO BACK-FILE "$DISK") && losetup -d "$DISK" && DISK=$IMAGE"#;

/// XFS and btrfs are resized while mounted. A second mount does no harm, and is sure to be of this very device.
fn while_mounted(command: &str) -> String {
    format!(r#"MNT=$(mktemp -d) && mount "$PART" "$MNT" && {command} && umount "$MNT""#)
}

pub(super) fn command(holds: &str, command: impl Into<String>) -> Choice {
    Choice { command: Command { holds: holds.into(), command: command.into(), is_alternative: false }, signatures: "" }
}

pub(super) fn in_windows(text: &str) -> Choice {
    command("In Windows, as administrator", text).alternative()
}

/// A command for one kind of content, with the pattern that blkid's name for that content matches.
fn for_content(kind: LayerKind, text: String) -> Option<Choice> {
    let (holds, signatures) = match kind {
        LayerKind::Ext4 => ("ext4", "ext[234]"),
        LayerKind::Xfs => ("XFS", "xfs"),
        LayerKind::Btrfs => ("btrfs", "btrfs"),
        LayerKind::Ntfs => ("NTFS, unmounted", "ntfs"),
        LayerKind::Lvm => ("LVM", "LVM2_member"),
        LayerKind::Luks => ("LUKS, and then the command for what is inside", ""),
        _ => return None,
    };
    Some(Choice { signatures, ..command(holds, text) })
}

/// Makes the content of `$PART` fill it.
pub(super) fn grow(kind: LayerKind) -> Option<Choice> {
    let text = match kind {
        LayerKind::Ext4 => GROW_EXT4.into(),
        LayerKind::Xfs => while_mounted(r#"xfs_growfs "$MNT""#),
        LayerKind::Btrfs => while_mounted(&format!(r#"btrfs filesystem resize "{DEVID}:max" "$MNT""#)),
        LayerKind::Ntfs => r#"ntfsresize "$PART""#.into(),
        LayerKind::Lvm => format!(r#"pvresize "$PART" && lvextend -r -l +100%FREE {CHOSEN_VOLUME}"#),
        LayerKind::Luks => format!(r#"NAME={OPEN_NAME} && cryptsetup resize "$NAME" && PART=/dev/mapper/$NAME"#),
        _ => return None,
    };
    for_content(kind, text)
}

/// Makes the content of `$PART` take at most `bytes`.
pub(super) fn shrink(kind: LayerKind, bytes: u64) -> Option<Choice> {
    let size = if bytes.is_multiple_of(MIB) { format!("{}M", bytes / MIB) } else { format!("{}K", bytes / KIB) };
    let text = match kind {
        LayerKind::Ext4 => format!(r#"e2fsck -fp "$PART"; resize2fs "$PART" {size}"#),
        LayerKind::Btrfs => while_mounted(&format!(r#"btrfs filesystem resize "{DEVID}:{size}" "$MNT""#)),
        LayerKind::Ntfs => format!(r#"ntfsresize --size {bytes} "$PART""#),
        LayerKind::Lvm => format!(r#"pvresize --setphysicalvolumesize {size} "$PART""#),
        _ => return None,
    };
    for_content(kind, text)
}

/// Keeps the UUID and the label of the swap in partition `number`, by which fstab may name it.
pub(super) fn note_swap(number: u32) -> String {
    let tag = |name: &str| format!(r#"{name}{number}=$(blkid -p -o value -s {name} "$PART")"#);
    format!("{} {}", tag("UUID"), tag("LABEL"))
}

pub(super) const SWAP_OFF: &str = r#"! grep -q "^$(readlink -f "$PART") " /proc/swaps || swapoff "$PART""#;

/// `like` is the partition whose swap this one replaces.
pub(super) fn make_swap(like: Option<u32>) -> String {
    let identity = like.map(|old| format!(r#" -U "${{UUID{old}:?}}" -L "$LABEL{old}""#)).unwrap_or_default();
    format!("mkswap{identity} {PLANNED_PART}")
}

/// Runs `cut`, which leaves `target` shorter than `$DISK` was, and gives `target` a gpt that ends where it now does.
///
/// sgdisk would want as many sectors free at the end as the table keeps at the start, so sfdisk writes the table anew.
/// It puts the entries at sector 2, where a boot loader lives if they were moved, so nothing runs in that case.
pub(super) fn with_new_gpt(cut: &str, target: &str, sector_bytes: u64) -> String {
    const ENTRIES_FIELD: u64 = 72;
    let entries_at = sector_bytes + ENTRIES_FIELD;
    [
        &format!(r#"[ $(od -An -tu8 -j{entries_at} -N8 "$DISK") = 2 ]"#),
        r#"sfdisk -d "$DISK" | grep -v '^last-lba:' >table.sfdisk"#,
        cut,
        &format!("sfdisk -q --wipe never --wipe-partitions never {target} <table.sfdisk"),
    ]
    .join(" &&\n")
}
