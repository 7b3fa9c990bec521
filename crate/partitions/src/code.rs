//! The codes of findings, which `docs/partitions.md` explains. Programs branch on them, so none may be renamed.

use diskfit_core::finding;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Code {
    // Findings.
    Aligned,
    AlsoFull,
    BogusOptimalIo,
    CannotChange,
    Changed,
    ChooseVolume,
    ContentsGuessed,
    CopyFits,
    DeletesData,
    DoesNotFit,
    DosLimit,
    Empty,
    EncryptedSwap,
    FileSystemNotGrown,
    FirstGapLeftAlone,
    ListingIncomplete,
    LuksNotGrown,
    LvmHasRoom,
    LvmNotGrown,
    Misaligned,
    MoreToPaste,
    NewDisk,
    NoRoom,
    NoTable,
    NotModelled,
    OtherDiskHasRoom,
    PartOfTable,
    PartitionInTheWay,
    Placed,
    Rescan,
    RoomOutOfReach,
    ShrinkFileSystemFirst,
    SizeWithoutUnit,
    SwapInTheWay,
    TableFault,
    TableStopsShort,
    TooLarge,
    Unpartitioned,
    UsageUnknown,

    // Findings of `align`.
    Minimal,
    SpareInterval,

    // Guesses that were made in reading.
    AlignmentOffset,
    EntriesNotShown,
    GpartCorrupt,
    GrainFromIoSize,
    LabelNotShown,
    ListingsDiffer,
    NoTableShown,
    OrderNotShown,
    PhysicalSectorNotShown,
    RowsMayBeMissing,
    SectorSizeNotShown,
    SizeFromTable,
    SizeNotShown,
}

impl finding::Code for Code {}
