//! The codes of findings, which `docs/files.md` explains. Programs branch on them, so none may be renamed.

use diskfit_core::finding;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Code {
    // Findings.
    BlocksTooSmall,
    Cheapest,
    DecimalBlockSize,
    Empty,
    InodeOutgrown,
    MostlyRejected,
    NothingFits,
    PassedOver,
    PointersTooShort,
    Running,
    Time,

    // Guesses that were made in reading.
    BlockSizeAssumed,
    BlocksAssumed,
}

impl finding::Code for Code {}
