//! The codes of the guesses that are made in reading a table. Saved instances hold them, so none may be renamed.

use diskfit_core::finding;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Code {
    AfterTotal,
    CodePage,
    ColorsShares,
    ColumnUnclear,
    CountInName,
    DevicesProfile,
    DiskSize,
    DisksAssumed,
    DisksStorage,
    EmptyCell,
    HiddenRows,
    KindUnclear,
    MarkedRows,
    NoFigure,
    OutsideTable,
    RateUnit,
    RepeatedName,
    RowUnclear,
    Scaled,
    SecondTable,
    SectorSize,
    Sheet,
    SummaryRow,
    TotalDiffers,
    UnitUnclear,
    UnusedColumn,
}

impl finding::Code for Code {}
