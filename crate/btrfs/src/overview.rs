//! A pool whose disks are not listed: the totals that a paste gives for it.

use diskfit_core::{Size, limits};
use serde::{Deserialize, Serialize};

/// What a paste says of a pool whose disks it does not list. Profiles and chunks are in the instance's usual fields.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Overview {
    /// The raw size of all disks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) size: Option<Size>,
    /// The least and the most of that which is in no chunk.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) unallocated: Option<[Size; 2]>,
    /// The unallocated bytes of those disks that a cut listing still has.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "limits::list::<_, _, { limits::DEVICES }>")]
    pub(crate) listed: Vec<Size>,
    /// How many disks the pool has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) disks: Option<u64>,
    /// A disk is missing.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) missing: bool,
    /// btrfs has counted errors on a disk.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) has_errors: bool,
    /// “Data ratio”, if it is a whole number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) copies: Option<u64>,
    /// The room in data chunks by the totals, where the chunks themselves are not in the paste.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) room: Option<Size>,
    /// “Free (estimated)”.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) estimated: Option<Size>,
    /// What df gives as available.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) df: Option<Size>,
    /// The least that this can be, if df rounded it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) df_least: Option<Size>,
    /// What df gives as the size.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) df_size: Option<Size>,
    /// What df gives as used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) df_used: Option<Size>,
}
