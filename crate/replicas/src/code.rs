//! The codes of findings, which `docs/replicas.md` explains. Programs branch on them, so none may be renamed.

use diskfit_core::finding;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Code {
    // Findings.
    Detours,
    Election,
    Gap,
    Impossible,
    Leaders,
    LeftEmpty,
    MovesBlocked,
    NoCommands,
    NodesDown,
    NoDisks,
    NoItems,
    NoLayout,
    NoZones,
    NotDrained,
    NotFound,
    Offline,
    Optimal,
    OverLimit,
    StoragePartlyKnown,
    TierFull,
    Tiers,
    ZoneMissing,

    // Guesses that were made in reading.
    ClusterAttributes,
    ClusterDirectories,
    ClusterDirectoryFailed,
    ClusterLayoutCrowded,
    ClusterLayoutLagging,
    ClusterLayoutLost,
    ClusterLayoutMoving,
    ClusterLayoutOffline,
    ClusterLayoutProposed,
    ClusterLayoutShort,
    ClusterLayoutTopics,
    ClusterSizes,
    ClusterSizesCoarse,
    ClusterSizesSome,
    ClusterStorage,
    ClusterStorageSome,
    ClusterStorageWatermark,
    ClusterUnlisted,
    ListingsDiffer,
}

impl finding::Code for Code {}
