//! What a partition holds, as a user writes it: perhaps encryption, perhaps LVM, and then a file system.

use serde::{Deserialize, Serialize};

/// Layers in one partition.
pub(crate) const MOST_LAYERS: u64 = 200;

/// One layer of a partition's contents. Each lies in the one before it, except that every volume lies in the LVM.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Layer {
    /// What it is.
    pub(crate) kind: LayerKind,
    /// The name of the open LUKS device, the volume group or the volume. For `other`, what it is in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<String>,
    /// How much it spans now. For a file system this is the size that df shows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) size_bytes: Option<u64>,
    /// For LVM, the room that no volume has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) free_bytes: Option<u64>,
    /// Whether the running system has it mounted as `/`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) root: bool,
}

/// The kinds of layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum LayerKind {
    Luks,
    /// A physical volume of LVM.
    Lvm,
    /// A logical volume of LVM.
    Volume,
    /// Also ext2 and ext3.
    Ext4,
    Xfs,
    Btrfs,
    Ntfs,
    Swap,
    /// A file system whose type is not known.
    FileSystem,
    /// Something that diskfit has no command for.
    Other,
}

/// Each kind with the names that blkid, lsblk and df give it, and with its title.
const KNOWN: [(LayerKind, &[&str], &str); 8] = [
    (LayerKind::Luks, &["crypto_LUKS"], "LUKS"),
    (LayerKind::Lvm, &["LVM2_member"], "LVM"),
    (LayerKind::Ext4, &["ext4", "ext3", "ext2"], "ext4"),
    (LayerKind::Xfs, &["xfs"], "XFS"),
    (LayerKind::Btrfs, &["btrfs"], "btrfs"),
    (LayerKind::Ntfs, &["ntfs", "ntfs3"], "NTFS"),
    (LayerKind::Swap, &["swap"], "Swap"),
    // NTFS and exFAT are both mounted through FUSE, so that name does not tell the type.
    (LayerKind::FileSystem, &["fuseblk"], "File system"),
];

impl LayerKind {
    pub(crate) fn from_signature(signature: &str) -> Self {
        KNOWN.iter().find(|(_, signatures, _)| signatures.contains(&signature)).map_or(Self::Other, |known| known.0)
    }

    pub(crate) fn signature(self) -> Option<&'static str> {
        KNOWN.iter().find(|known| known.0 == self).map(|known| known.1[0])
    }

    pub(crate) fn title(self) -> Option<&'static str> {
        KNOWN.iter().find(|known| known.0 == self).map(|known| known.2)
    }
}

/// What a partition holds, by its type in words or by the file system that parted found in it. The type “Linux” tells
/// nothing, since LUKS and LVM have it too. Nor do Windows's types, which exFAT and older Linux partitions share.
pub(crate) fn signature_by_type(description: &str) -> Option<&'static str> {
    const SIGNS: [(&str, &str); 12] = [
        ("swap", "swap"),
        ("lvm", "LVM2_member"),
        ("ext4", "ext4"),
        ("xfs", "xfs"),
        ("btrfs", "btrfs"),
        ("fat16", "FAT"),
        ("fat32", "FAT"),
        ("efi", "FAT"),
        ("raid", "RAID"),
        ("zfs", "ZFS"),
        ("ufs", "UFS"),
        ("apfs", "APFS"),
    ];
    if description.split(", ").any(|word| word == "ntfs") {
        return Some("ntfs");
    }
    let description = description.to_ascii_lowercase();
    SIGNS.iter().find(|(sign, _)| description.contains(sign)).map(|(_, signature)| *signature)
}

/// Whether a name can stand in a printed command, where it must not pass for an option or end the line.
pub(crate) fn is_safe_name(name: &str) -> bool {
    !name.is_empty() && !name.starts_with('-') && !name.chars().any(char::is_control)
}
