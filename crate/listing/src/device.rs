//! The names that Linux gives to disks and partitions.

/// `sda1` for `/dev/sda1`.
pub fn base_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

fn without_number(node: &str) -> &str {
    node.trim_end_matches(|c: char| c.is_ascii_digit())
}

/// The number that ends a device name such as `/dev/nvme0n1p2`.
pub fn partition_number(node: &str) -> Option<u32> {
    node[without_number(node).len()..].parse().ok()
}

/// `/dev/sda` for `/dev/sda1`, and `/dev/nvme0n1` for `/dev/nvme0n1p1`.
pub fn disk_of(node: &str) -> &str {
    let stem = without_number(node);
    stem.strip_suffix('p').filter(|disk| disk.ends_with(|c: char| c.is_ascii_digit())).unwrap_or(stem)
}

/// `sda1` for partition 1 of `sda`, and `nvme0n1p1` for that of `nvme0n1`.
pub fn partition_name(disk: &str, number: u32) -> String {
    format!("{disk}{}{number}", if disk.ends_with(|c: char| c.is_ascii_digit()) { "p" } else { "" })
}

/// Whether `node` names a partition of `disk`. Mapped devices name theirs after an alias, as `mpatha-part1`.
pub fn is_partition_of(node: &str, disk: &str) -> bool {
    let [node, disk] = [node, disk].map(|path| path.rsplit(['/', ' ']).next().unwrap_or_default());
    let stem = without_number(node);
    partition_number(node).is_some() && (matches!(stem.strip_prefix(disk), Some("" | "p")) || stem.ends_with("-part"))
}

/// Whether the name is that of a disk or of one of its partitions.
pub fn is_named_as_a_disk(name: &str) -> bool {
    ["sd", "vd", "xvd", "hd", "nvme", "mmcblk", "loop", "nbd"].iter().any(|prefix| name.starts_with(prefix))
}

/// Whether the name alone shows a partition, as `sda1` and `nvme0n1p1` do.
pub fn is_named_as_a_partition(name: &str) -> bool {
    let has_letter_names = ["sd", "vd", "hd", "xvd"].iter().any(|prefix| name.starts_with(prefix));
    partition_number(name).is_some() && (has_letter_names || disk_of(name) != without_number(name))
}

/// A device as lsblk names it: `sda1` for `/dev/sda1`, and `vg-root` for `/dev/vg/root`. `None` for any other path.
pub fn kernel_name(path: &str) -> Option<String> {
    let path = path.strip_prefix("/dev/")?;
    Some(match path.split_once('/') {
        Some((group, volume)) if !["mapper", "md"].contains(&group) && !volume.contains('/') => {
            mapped_name(group, volume)
        }
        _ => base_name(path).into(),
    })
}

/// The device of an LVM volume. A hyphen parts the two names, so those within them are doubled.
pub fn mapped_name(group: &str, volume: &str) -> String {
    format!("{}-{}", group.replace('-', "--"), volume.replace('-', "--"))
}
