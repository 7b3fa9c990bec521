//! Changes to a pool, as the user writes them.

use diskfit_core::Size;
use serde::{Deserialize, Serialize};

use crate::Profile;

/// One change to a pool: `add`, `replace` with `with`, `remove`, `convert`, `resize` or `rejoin`.
///
/// ```
/// # mod diskfit { pub mod btrfs { pub use diskfit_btrfs::*; } pub use diskfit_core::Error; }
/// use diskfit::btrfs::{Change, Device, Instance, Profile, solve};
///
/// let mut pool = Instance::new([Device::new(4 << 40), Device::new(4 << 40)], Profile::Raid1);
/// pool.changes.push(Change::add(8 << 40));
/// assert_eq!(solve(&pool)?.plan.steps[0].command, r#"btrfs device add "$NEW1" "$MNT""#);
/// # Ok::<(), diskfit::Error>(())
/// ```
///
/// An index names one of the instance's `devices`, whatever earlier changes did. Added disks are numbered after them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Change {
    /// The size of a disk to add.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub add: Option<Size>,
    /// The index of a disk to replace.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub replace: Option<usize>,
    /// The size of the disk that takes its place.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub with: Option<Size>,
    /// The index of a disk to remove.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub remove: Option<usize>,
    /// The profiles to convert to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub convert: Option<Conversion>,
    /// The index of a disk of which the pool is to use more or less.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resize: Option<usize>,
    /// How much of it. All of it, with its slack, if absent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub size: Option<Size>,
    /// The index of a disk that was away while the pool was written to, and is back.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rejoin: Option<usize>,
}

impl Change {
    /// Adds a disk of this size.
    pub fn add(size: impl Into<Size>) -> Self {
        Self { add: Some(size.into()), ..Self::default() }
    }

    /// Puts a disk of this size in the place of the device with this index.
    pub fn replace(device: usize, with: impl Into<Size>) -> Self {
        Self { replace: Some(device), with: Some(with.into()), ..Self::default() }
    }

    /// Removes the device with this index.
    pub fn remove(device: usize) -> Self {
        Self { remove: Some(device), ..Self::default() }
    }

    /// Converts data, metadata or both.
    pub fn convert(data: Option<Profile>, metadata: Option<Profile>) -> Self {
        Self { convert: Some(Conversion { data, metadata }), ..Self::default() }
    }

    /// Lets the pool use this much of a device, or all of it.
    pub fn resize(device: usize, size: Option<Size>) -> Self {
        Self { resize: Some(device), size, ..Self::default() }
    }

    /// Says that a device was away while the pool was written to, and is back.
    pub fn rejoin(device: usize) -> Self {
        Self { rejoin: Some(device), ..Self::default() }
    }
}

/// New profiles. One that is left out stays as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Conversion {
    /// The new profile of data.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub data: Option<Profile>,
    /// The new profile of metadata.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub metadata: Option<Profile>,
}
