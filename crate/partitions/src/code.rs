//! The codes of findings, which `docs/partitions.md` explains. Programs branch on them, so none may be renamed.

use diskfit_core::finding;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Code {
    // Findings.
    Aligned,
    BogusOptimalIo,
    CannotChange,
    Changed,
    CopyFits,
    DeletesData,
    DoesNotFit,
    DosLimit,
    Empty,
    FileSystemNotGrown,
    FirstGapLeftAlone,
    LuksNotGrown,
    LvmHasRoom,
    LvmNotGrown,
    Misaligned,
    MoreToPaste,
    NoRoom,
    PartOfTable,
    PartitionInTheWay,
    Placed,
    RoomOutOfReach,
    ShrinkFileSystemFirst,
    SizeWithoutUnit,
    SwapInTheWay,
    TableFault,
    TableStopsShort,
    TooLarge,
    Unpartitioned,

    // Findings of `align`.
    Minimal,
    SpareInterval,

    // Guesses that were made in reading.
    AlignmentOffset,
    ContentsGuessed,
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
