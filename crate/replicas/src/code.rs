//! The codes of findings, which `docs/replicas.md` explains. Programs branch on them, so none may be renamed.

use diskfit_core::finding;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Code {
    // Findings.
    Detours,
    Gap,
    Impossible,
    Leaders,
    LeftEmpty,
    MovesBlocked,
    NoCommands,
    NoDisks,
    NoItems,
    NoLayout,
    NoZones,
    NotFound,
    Optimal,
    OverLimit,
    ZoneMissing,

    // Guesses that were made in reading.
    ClusterLayoutCrowded,
    ClusterLayoutLagging,
    ClusterLayoutLost,
    ClusterLayoutMoving,
    ClusterLayoutShort,
    ClusterLayoutTopics,
    ClusterSizes,
    ClusterSizesSome,
    ClusterStorage,
    ClusterStorageSome,
    ClusterStorageWatermark,
    ListingsDiffer,
}

impl finding::Code for Code {}
