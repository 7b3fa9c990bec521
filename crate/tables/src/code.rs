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

/// A code with the name of a list in front, such as `colors_unused_column`.
#[derive(Serialize)]
pub struct InList(String);

impl finding::Code for InList {}

impl Code {
    /// Ties a guess to one list of the instance, so that it is dropped when another table replaces that list.
    pub fn in_list(self, list: &str) -> InList {
        InList(format!("{list}_{}", finding::Code::name(&self)))
    }
}
