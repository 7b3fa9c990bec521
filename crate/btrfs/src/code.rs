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
    DataLost,
    Degraded,
    DeviceErrors,
    EmptyChunks,
    Even,
    Full,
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
    Rounded,
    SeveralProfiles,
    Slack,
    StaleCopies,
    Stranded,
    TooFewDevices,
    TooSmall,
    ToolsDiffer,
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
    CountDiffers,
    DfDiffers,
    DfRepeated,
    ErrorsElsewhere,
    FromSentences,
    Gigabytes,
    IoError,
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
    ProfileNamed,
    RefusedForDisks,
    RemovalRunning,
    ReplacePossible,
    ReplaceRunning,
    RoomEstimated,
    SizesUnused,
    UnitGuessed,
    WasDegraded,
    WholeDisks,
    Zoned,
}

impl finding::Code for Code {}
