//! The codes of findings, which `docs/btrfs.md` and `docs/btrfs-plans.md` explain. Programs branch on them, so none
//! may be renamed.

use diskfit_core::finding;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Code {
    // Findings.
    Allocated,
    BalancePaused,
    BalanceRunning,
    Busy,
    Damaged,
    DataLost,
    Degraded,
    DeviceErrors,
    EmptyChunks,
    Even,
    Full,
    HealthUnchecked,
    Hypothetical,
    IoError,
    MetadataFixed,
    MetadataFull,
    MetadataIdle,
    MetadataStarved,
    MetadataTight,
    MountFailed,
    MountRefused,
    MountedReadOnly,
    NoSpace,
    NoSpaceToMove,
    Parity,
    Partial,
    ReadOnly,
    RefusedForDisks,
    Rounded,
    SeveralProfiles,
    SharedDisk,
    Slack,
    StaleCopies,
    Stranded,
    SwapFile,
    TooFewDevices,
    TooSmall,
    ToolsDiffer,
    WasDegraded,
    WeakMetadata,
    WeakerWrites,

    // Findings of `stripes` alone.
    TooFewContainers,

    // Cautions about a plan.
    Backup,
    BalanceUnknown,
    ChunksUnused,
    ConversionFinished,
    CustomProfile,
    LessRedundancy,
    NearlyLargeEnough,
    NoChecksums,
    ParityUnstable,
    Reordered,
    SizeAssumed,
    SkipBalance,
    SpareHoldsData,
    StayMounted,
    WorstPairing,

    // Guesses that were made in reading.
    ChunksTakenAsFull,
    Contradiction,
    DfDiffers,
    ListingsDiffer,
    ErrorsElsewhere,
    Gigabytes,
    LayerBelow,
    Mended,
    MissingGuessed,
    MissingUnnamed,
    OldKernel,
    OneDisk,
    OtherPool,
    PartUnused,
    ProfileAssumed,
    ProfileGuessed,
    RemovalRunning,
    ReplacePossible,
    ReplaceRunning,
    RoomEstimated,
    UnexplainedMessage,
    UnitGuessed,
    WholeDisks,
    Zoned,
}

impl finding::Code for Code {}
