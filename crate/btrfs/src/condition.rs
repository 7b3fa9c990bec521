//! What a paste shows of a pool besides its figures: how it is mounted, what is running, and what has gone wrong.

use serde::{Deserialize, Serialize};

use crate::Profile;

/// A release of Linux.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Kernel {
    pub(crate) major: u32,
    pub(crate) minor: u32,
}

impl Kernel {
    /// The first with raid1c3 and raid1c4.
    pub(crate) const THREE_COPIES: Self = Self { major: 5, minor: 5 };
    /// The first with raid0 on one disk, and raid10 on fewer than four.
    pub(crate) const NARROW_STRIPES: Self = Self { major: 5, minor: 15 };
}

impl std::fmt::Display for Kernel {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}.{}", self.major, self.minor)
    }
}

/// How a pool is mounted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Mount {
    Writable,
    ReadOnly,
    Unmounted,
}

/// A balance that has begun and not ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Balance {
    Running,
    Paused,
}

/// A change of disks that has begun and not ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Operation {
    Replace,
    /// A removal or a shrink.
    Removal,
}

/// An error that btrfs or Linux reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Failure {
    /// A write ran out of space.
    NoSpace,
    /// A balance or a conversion ran out of space.
    BalanceNoSpace,
    /// A removal or a shrink ran out of space.
    RemovalNoSpace,
    /// Linux made the pool read-only when a transaction ran out of space.
    ReadOnlyNoSpace,
    /// Linux made the pool read-only for another cause, or for one that the paste does not show.
    ForcedReadOnly,
    /// A mount failed for a missing disk, and `degraded` was not given.
    MountNeedsDegraded,
    /// A writable mount was refused in spite of `degraded`, because some chunk has too few disks left.
    DegradedMountRefused,
    /// A command was refused because a balance, replace, removal or resize had not ended.
    Busy,
    /// A command stopped at a block that it could not read or write.
    IoError,
    /// A change was refused because a profile would be left with too few disks.
    TooFewDisks,
    /// A copy failed its check or could not be written, on a disk that the log does not name.
    BadCopy,
    /// A scrub found blocks of which no copy is good.
    Uncorrectable,
    /// Metadata is corrupt, or no copy of one of its blocks is good.
    DamagedTree,
    /// A mount failed, and no missing disk accounts for it.
    MountFailed,
}

/// A pool's UUID, as a number, modulo 999,983. That tells it from the machine's other pools, and a link that carries it
/// does not identify the pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(transparent)]
pub(crate) struct Fingerprint(pub(crate) u32);

impl Fingerprint {
    pub(crate) const MODULUS: u32 = 999_983;

    /// `None` unless the word is a UUID.
    pub(crate) fn of(word: &str) -> Option<Self> {
        if !word.split('-').map(str::len).eq([8, 4, 4, 4, 12]) {
            return None;
        }
        let mut digits = word.chars().filter(|&c| c != '-');
        digits.try_fold(0, |rest, digit| Some((rest * 16 + digit.to_digit(16)?) % Self::MODULUS)).map(Self)
    }
}

/// What `btrfs device stats` has counted on a device.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Errors {
    pub(crate) read: u64,
    pub(crate) write: u64,
    pub(crate) flush: u64,
    pub(crate) corruption: u64,
    pub(crate) generation: u64,
}

impl Errors {
    pub(crate) fn total(self) -> u64 {
        [self.read, self.write, self.flush, self.corruption, self.generation].into_iter().fold(0, u64::saturating_add)
    }
}

/// What chunks are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Content {
    /// In a pool with mixed chunks, metadata too.
    Data,
    Metadata,
    /// The map from chunks to disks, without which the pool does not mount.
    System,
}

/// Chunks that hold nothing, in a profile that new chunks do not get.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct EmptyChunks {
    pub(crate) content: Content,
    pub(crate) profile: Profile,
}
