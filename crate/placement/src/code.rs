//! The codes of findings, which `docs/placement.md` explains. Programs branch on them, so none may be renamed.

use diskfit_core::finding;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Code {
    // Findings.
    EvenSplit,
    Gap,
    Guarantee,
    LayoutOverfull,
    MovesLacking,
    NoCapacity,
    NoCopy,
    NoDemand,
    NoDisks,
    NoGuarantee,
    NoLayout,
    Optimal,
    SchemeTooLarge,
    SchemeUnfinished,
    SlotsLacking,
}

impl finding::Code for Code {}
