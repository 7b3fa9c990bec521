//! Profiles, and the shape of chunk that each stands for.

use diskfit_core::{Error, Result, limits};
use serde::{Deserialize, Serialize};

/// For a pool that has raid5 or raid6, and for a plan that would give it one of them.
pub(crate) const PARITY_WARNING: &str = "btrfs’s own documentation says that raid5 and raid6 have known problems, and \
    are not for production. It advises raid1 or raid1c3 for their metadata.";

/// How a chunk is spread over devices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Profile {
    /// One copy, on one device.
    #[default]
    Single,
    /// Two copies on one device.
    Dup,
    /// One copy, striped over every device with room.
    Raid0,
    /// Two copies, on two devices.
    Raid1,
    /// Three copies, on three devices.
    Raid1c3,
    /// Four copies, on four devices.
    Raid1c4,
    /// Two copies, striped over an even number of devices.
    Raid10,
    /// Striped, with one parity stripe.
    Raid5,
    /// Striped, with two parity stripes.
    Raid6,
    /// The shape in the instance's `custom`. Linux has no such profile.
    Custom,
}

impl Profile {
    /// The profiles that Linux has, with their names.
    pub(crate) const REAL: [(Self, &str); 9] = [
        (Self::Single, "single"),
        (Self::Dup, "dup"),
        (Self::Raid0, "raid0"),
        (Self::Raid1, "raid1"),
        (Self::Raid1c3, "raid1c3"),
        (Self::Raid1c4, "raid1c4"),
        (Self::Raid10, "raid10"),
        (Self::Raid5, "raid5"),
        (Self::Raid6, "raid6"),
    ];

    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        Self::REAL.iter().find(|(profile, _)| *profile == self).map_or("custom", |(_, name)| name)
    }

    pub(crate) fn has_parity(self) -> bool {
        matches!(self, Self::Raid5 | Self::Raid6)
    }

    /// Whether each chunk is whole copies on different devices.
    pub(crate) fn is_mirror(self) -> bool {
        matches!(self, Self::Raid1 | Self::Raid1c3 | Self::Raid1c4)
    }

    /// Of the profiles that a pool holds, the one that Linux gives to new chunks.
    pub(crate) fn preferred(is_held: impl Fn(Self) -> bool) -> Option<Self> {
        use Profile::*;
        [Raid1c4, Raid6, Raid1c3, Raid5, Raid10, Raid1, Dup, Raid0, Single]
            .into_iter()
            .find(|&profile| is_held(profile))
    }

    /// The raw bytes that hold `data` on this many devices: the least if it is striped, since that is at full width.
    pub(crate) fn raw_for(self, data: u64, devices: u64) -> u64 {
        Shape::new(self, None, false).raw_for(data, devices)
    }

    /// The profile in the terms of a custom one. `dup` has none.
    pub(crate) fn as_custom(self, before_5_15: bool) -> Option<Custom> {
        let narrowest = if before_5_15 { 2 } else { 1 };
        let (copies, min_stripes, max_stripes, parity) = match self {
            Self::Single => (1, 1, Some(1), 0),
            Self::Raid1 => (2, 1, Some(1), 0),
            Self::Raid1c3 => (3, 1, Some(1), 0),
            Self::Raid1c4 => (4, 1, Some(1), 0),
            Self::Raid0 => (1, narrowest, None, 0),
            Self::Raid10 => (2, narrowest, None, 0),
            Self::Raid5 => (1, 1, None, 1),
            Self::Raid6 => (1, 1, None, 2),
            Self::Dup | Self::Custom => return None,
        };
        Some(Custom { copies, min_stripes, max_stripes, parity })
    }
}

/// A profile of one's own: data stripes and parity stripes, all of them copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Custom {
    /// Copies of each stripe, at least 1.
    pub copies: u64,
    /// The fewest data stripes in a chunk, at least 1.
    pub min_stripes: u64,
    /// The most data stripes in a chunk. As many as there are devices for, if absent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_stripes: Option<u64>,
    /// Parity stripes in a chunk.
    pub parity: u64,
}

impl Custom {
    /// This many copies and parity stripes, striped as widely as the devices allow.
    pub fn new(copies: u64, parity: u64) -> Self {
        Self { copies, min_stripes: 1, max_stripes: None, parity }
    }

    pub(super) fn check(self) -> Result<()> {
        for (path, value, least) in [
            ("custom.copies", self.copies, 1),
            ("custom.min_stripes", self.min_stripes, 1),
            ("custom.max_stripes", self.max_stripes.unwrap_or(self.min_stripes), self.min_stripes),
            ("custom.parity", self.parity, 0),
        ] {
            limits::check(path, value, limits::DEVICES, "devices")?;
            if value < least {
                return Err(Error::invalid(path, format!("This is too few. Use {least} or more.")));
            }
        }
        Ok(())
    }
}

/// A profile as the allocator sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(super) profile: Profile,
    parts: Custom,
    /// Stripes on each device of a chunk: 2 for dup, and otherwise 1.
    pub(super) per_device: u64,
}

impl Shape {
    /// `custom` is used only for [`Profile::Custom`].
    pub(super) fn new(profile: Profile, custom: Option<Custom>, before_5_15: bool) -> Self {
        let one_device = Custom { copies: 1, min_stripes: 1, max_stripes: Some(1), parity: 0 };
        let parts = if profile == Profile::Custom { custom } else { profile.as_custom(before_5_15) };
        Self { profile, parts: parts.unwrap_or(one_device), per_device: if profile == Profile::Dup { 2 } else { 1 } }
    }

    pub(super) fn fewest_devices(self) -> u64 {
        (self.parts.min_stripes + self.parts.parity) * self.parts.copies
    }

    pub(super) fn has_fixed_width(self) -> bool {
        self.parts.max_stripes == Some(self.parts.min_stripes)
    }

    /// The devices in a chunk when `available` have room, or `None` if they are too few.
    pub(super) fn width(self, available: u64) -> Option<u64> {
        let Custom { copies, max_stripes, parity, .. } = self.parts;
        let most = max_stripes.map_or(u64::MAX, |stripes| stripes + parity);
        Some((available / copies).min(most) * copies).filter(|&width| width >= self.fewest_devices())
    }

    /// A chunk on `width` devices holds this many times the length of a stripe.
    pub(super) fn data_stripes(self, width: u64) -> u64 {
        width / self.parts.copies - self.parts.parity
    }

    /// The data in `raw` bytes of chunks on `width` devices.
    pub(super) fn data_in(self, raw: u64, width: u64) -> u64 {
        raw * self.data_stripes(width) / (width * self.per_device)
    }

    /// The raw bytes that hold `data`, in chunks as wide as this many devices allow.
    pub(super) fn raw_for(self, data: u64, devices: u64) -> u64 {
        let width = self.width(devices).unwrap_or(self.fewest_devices());
        let raw = u128::from(data) * u128::from(width * self.per_device) / u128::from(self.data_stripes(width));
        raw.min(limits::TOTAL.into()) as u64
    }

    /// How many devices may fail, whichever they are.
    pub(super) fn failures(self) -> u64 {
        (self.parts.parity + 1) * self.parts.copies - 1
    }
}
