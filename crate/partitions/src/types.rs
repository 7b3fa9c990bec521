//! Partition types, and how each tool spells them.

use serde::{Deserialize, Serialize};

use super::Label;

/// What a new partition is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PartitionType {
    /// A Linux filesystem.
    #[default]
    Linux,
    /// The EFI system partition.
    Efi,
    /// Linux swap.
    Swap,
    /// A physical volume of LVM.
    Lvm,
    /// A member of a Linux software RAID.
    Raid,
    /// NTFS or exFAT.
    Windows,
    /// FAT32.
    Fat32,
    /// Room for GRUB on a gpt disk that a BIOS boots.
    BiosBoot,
    /// The partition that Windows reserves on a gpt disk.
    MicrosoftReserved,
    /// The partition that holds the recovery system of Windows.
    Recovery,
}

/// What a partition is for, as far as that decides what may be done to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Swap,
    /// Swap under encryption. Made again, it would be plain.
    EncryptedSwap,
    BiosBoot,
    /// Microsoft's reserved partition, or FreeBSD's for its boot code.
    Reserved,
    Efi,
    Recovery,
    Other,
}

impl Purpose {
    /// From the name of an existing partition's type, as any of the tools spells it.
    pub(crate) fn from_type_name(name: &str) -> Self {
        const NAMES: [(&[&str], Purpose); 5] = [
            (&["swap"], Purpose::Swap),
            (&["bios"], Purpose::BiosBoot),
            (&["recovery", "winre", "diag"], Purpose::Recovery),
            (&["reserv", "réserv", "msftres", "freebsd-boot"], Purpose::Reserved),
            (&["efi", "esp"], Purpose::Efi),
        ];
        let name = name.to_ascii_lowercase();
        let known = NAMES.iter().find(|(signs, _)| signs.iter().any(|sign| name.contains(sign)));
        known.map_or(Self::Other, |&(_, purpose)| purpose)
    }
}

pub(super) struct Spelling {
    pub(super) words: &'static str,
    gpt: &'static str,
    /// Empty if dos has no such type.
    dos: &'static str,
    sgdisk: &'static str,
    /// parted sets a type through the file system that `mkpart` names, or through a flag. Either may be empty.
    pub(super) parted_file_system: &'static str,
    pub(super) parted_flag: &'static str,
}

const BASIC_DATA: &str = "EBD0A0A2-B9E5-4433-87C0-68B6B72699C7";

/// In the order of [`PartitionType`].
const SPELLINGS: [Spelling; 10] = [
    Spelling::new("Linux", ["0FC63DAF-8483-4772-8E79-3D69D8477DE4", "83", "8300"], "", ""),
    Spelling::new("EFI system", ["C12A7328-F81F-11D2-BA4B-00A0C93EC93B", "ef", "EF00"], "", "esp"),
    Spelling::new("Linux swap", ["0657FD6D-A4AB-43C4-84E5-0933C84B4F4F", "82", "8200"], "linux-swap", ""),
    Spelling::new("Linux LVM", ["E6D6D379-F507-44C2-A23C-238F2A3DF928", "8e", "8E00"], "", "lvm"),
    Spelling::new("Linux RAID", ["A19D880F-05FC-4D3B-A006-743F0F84911E", "fd", "FD00"], "", "raid"),
    Spelling::new("Windows data", [BASIC_DATA, "7", "0700"], "ntfs", ""),
    Spelling::new("FAT32", [BASIC_DATA, "c", "0700"], "fat32", ""),
    Spelling::new("BIOS boot", ["21686148-6449-6E6F-744E-656564454649", "", "EF02"], "", "bios_grub"),
    Spelling::new("Microsoft reserved", ["E3C9E316-0B5C-4DB8-817D-F92DF00215AE", "", "0C01"], "", "msftres"),
    Spelling::new("Windows recovery", ["DE94BBA4-06D1-4D40-A16A-BFD50179D6AC", "27", "2700"], "", "diag"),
];

/// The gpt attributes that Windows gives its recovery partition: required, and without a drive letter.
pub(crate) const RECOVERY_ATTRIBUTES: &str = "RequiredPartition GUID:63";

/// The type of a new extended partition. It is the one that parted writes, so that both scripts give one table.
pub(crate) const EXTENDED: &str = "f";

impl Spelling {
    const fn new(
        words: &'static str,
        [gpt, dos, sgdisk]: [&'static str; 3],
        parted_file_system: &'static str,
        parted_flag: &'static str,
    ) -> Self {
        Self { words, gpt, dos, sgdisk, parted_file_system, parted_flag }
    }

    pub(super) fn code(&self, label: Label) -> &'static str {
        if label == Label::Gpt { self.gpt } else { self.dos }
    }
}

impl PartitionType {
    pub(crate) fn purpose(self) -> Purpose {
        match self {
            Self::Swap => Purpose::Swap,
            Self::BiosBoot => Purpose::BiosBoot,
            Self::MicrosoftReserved => Purpose::Reserved,
            Self::Efi => Purpose::Efi,
            Self::Recovery => Purpose::Recovery,
            _ => Purpose::Other,
        }
    }

    pub(super) fn spelling(self) -> &'static Spelling {
        &SPELLINGS[self as usize]
    }
}

/// A gpt, dos or sgdisk type code in words, if it is a common one.
pub(crate) fn words_for(code: &str) -> Option<&'static str> {
    let matches = |known: &&str| !known.is_empty() && known.eq_ignore_ascii_case(code);
    SPELLINGS.iter().find(|s| [s.gpt, s.dos, s.sgdisk].iter().any(matches)).map(|s| s.words)
}

pub(super) fn is_extended(code: &str) -> bool {
    matches!(u8::from_str_radix(code, 16), Ok(0x05 | 0x0f | 0x85))
}
