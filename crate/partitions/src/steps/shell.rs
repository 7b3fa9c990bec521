//! Every command that the steps print. `$DISK` is the whole disk, and `$PART` the device that a step works on.

use diskfit_core::size::{KIB, MIB};

use super::task::Target;
use crate::{layer::LayerKind, outcome::Command, partition::Partition};

/// Prints every disk's table, what is in its partitions, and how large each file system is. It only reads.
pub const GATHER: &str = include_str!("gather.txt").trim_ascii_end();

pub(super) const CHOSEN_VOLUME: &str = r#""${LV:?Set LV to a volume that lvs lists, as group/name}""#;
/// The name under which the LUKS device in `$PART` is open.
pub(super) const OPEN_NAME: &str = r#""$(lsblk -nro NAME,TYPE "$PART" | awk '$2 == "crypt" { print $1; exit }')""#;

/// resize2fs wants an unmounted file system checked first, and e2fsck must not touch a mounted one. Its status
/// is 1 if it has repaired something.
const GROW_EXT4: &str = r#"{ findmnt "$PART" >/dev/null || e2fsck -fp "$PART" || [ $? = 1 ]; } && resize2fs "$PART""#;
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

/// For a command that can destroy data. It fails unless the disk has a partition exactly here.
pub(super) fn exact_partition(&Partition { start, sectors, .. }: &Partition) -> Target {
    let lookup =
        format!(r#"sfdisk -lqo Device,Start,Sectors "$DISK" | awk '$2 == {start} && $3 == {sectors} {{ print $1 }}'"#);
    Target::Partition(format!("PART=$({lookup}) && : {EXACT_PART}"))
}

/// `$PART` after [`exact_partition`].
pub(super) const EXACT_PART: &str = r#""${PART:?The partition is not where it was planned}""#;

/// Runs `test`, and says what is wrong if it fails.
pub(super) fn or_say(test: &str, complaint: &str) -> String {
    format!("{test} ||\n  {{ echo {} >&2; false; }}", word(complaint))
}

/// Fails unless the logical volume that the word `volume` names is a plain one.
pub(super) fn is_plain_volume(volume: &str) -> String {
    let test = format!("lvs --noheadings -o lv_attr {volume} | grep -q '^ *-'");
    or_say(&test, "That is no plain volume. Paste the output of lsblk and lvs into diskfit too.")
}

/// The size of the file system that is mounted here, in KiB.
pub(super) fn mounted_size(mount: &str) -> String {
    format!("$(df -kP {} | awk 'NR == 2 {{ print $2 }}')", word(mount))
}

/// The size of a logical volume in bytes.
pub(super) fn volume_size(path: &str) -> String {
    format!("$(lvs --noheadings --nosuffix --units b -o lv_size {})", word(path))
}

/// The physical volumes that a logical one lies on.
pub(super) fn own_physical_volumes(path: &str) -> String {
    format!(r"$(lvs -a --noheadings -o devices {} | tr , '\n' | sed 's/(.*//' | sort -u)", word(path))
}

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

pub(super) fn command(holds: &str, command: impl Into<String>) -> Command {
    Command { holds: holds.into(), command: command.into(), is_alternative: false }
}

/// The same command as one of several, to be run only where its content applies.
pub(super) fn alternative(command: Command) -> Command {
    Command { is_alternative: true, ..command }
}

pub(super) fn in_windows(text: &str) -> Command {
    alternative(command("In Windows, as administrator", text))
}

fn for_content(kind: LayerKind, text: String) -> Option<Command> {
    Some(command(kind.title()?, text))
}

/// Makes the file system in `$PART` fill it.
pub(super) fn grow(kind: LayerKind) -> Option<Command> {
    let text = match kind {
        LayerKind::Ext4 => GROW_EXT4.into(),
        LayerKind::Xfs => while_mounted(r#"xfs_growfs "$MNT""#),
        LayerKind::Btrfs => while_mounted(&format!(r#"btrfs filesystem resize "{DEVID}:max" "$MNT""#)),
        LayerKind::Ntfs => r#"ntfsresize "$PART""#.into(),
        _ => return None,
    };
    for_content(kind, text)
}

/// Looks at what `$PART` holds, and makes that fill it. Unless it `is_file_system`, it may also be LUKS or LVM.
pub(super) fn grow_whatever(is_file_system: bool) -> Command {
    const SIGNATURE: &str = r#"$(blkid -p -o value -s TYPE "$PART")"#;
    let file_systems = [
        ("ext[234]", LayerKind::Ext4),
        ("xfs", LayerKind::Xfs),
        ("btrfs", LayerKind::Btrfs),
        ("ntfs", LayerKind::Ntfs),
    ];
    let mut lines = vec![format!("case {SIGNATURE} in")];
    lines.extend(
        file_systems.into_iter().filter_map(|(pattern, kind)| Some(format!("  {pattern}) {} ;;", grow(kind)?.command))),
    );
    if !is_file_system {
        let open = format!(r#"NAME={OPEN_NAME} && cryptsetup resize "$NAME" && PART=/dev/mapper/$NAME"#);
        lines.insert(0, format!(r#"if [ "{SIGNATURE}" = crypto_LUKS ]; then {open}; fi &&"#));
        let is_plain = format!("lvs --noheadings -o lv_attr {CHOSEN_VOLUME} | grep -q '^ *-'");
        lines.push(format!(
            r#"  LVM2_member) pvresize "$PART" && {is_plain} && lvextend -r -l +100%PVS "$LV" "$PART" ;;"#
        ));
    }
    lines.push(r#"  *) echo "Grow what $PART holds with its own tool." >&2; false ;;"#.into());
    lines.push("esac".into());
    command("any file system", lines.join("\n"))
}

/// Makes the content of `$PART` take at most `bytes`.
pub(super) fn shrink(kind: LayerKind, bytes: u64) -> Option<Command> {
    let size = if bytes.is_multiple_of(MIB) { format!("{}M", bytes / MIB) } else { format!("{}K", bytes / KIB) };
    let text = match kind {
        LayerKind::Ext4 => format!(r#"{{ e2fsck -fp "$PART" || [ $? = 1 ]; }} && resize2fs "$PART" {size}"#),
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

/// Fails unless `$PART` is swap with nothing on top of it. A table's type does not show that swap is encrypted.
pub(super) fn is_plain_swap() -> String {
    let test = r#"[ "$(blkid -p -o value -s TYPE "$PART")" = swap ] && [ "$(lsblk -nro NAME "$PART" | wc -l)" = 1 ]"#;
    or_say(test, "This is no plain swap, and may be encrypted. Paste the output of lsblk into diskfit too.")
}

pub(super) const SWAP_OFF: &str = r#"! grep -q "^$(readlink -f "$PART") " /proc/swaps || swapoff "$PART""#;

/// `like` is the partition whose swap this one replaces.
pub(super) fn make_swap(like: Option<u32>) -> String {
    let identity = like.map(|old| format!(r#" -U "${{UUID{old}:?}}" -L "$LABEL{old}""#)).unwrap_or_default();
    format!("mkswap{identity} {EXACT_PART}")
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
