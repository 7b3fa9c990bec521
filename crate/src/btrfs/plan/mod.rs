//! The steps that change a pool.

use serde::{Deserialize, Serialize};

use super::{Instance, Solution, pool::Pool};
use crate::Result;

/// A change to a pool.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "PlannedChange"))]
pub(crate) enum Change {}

/// Chunks whose devices are known.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) enum ChunkRun {}

/// How to make the changes.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Plan {}

/// `solution` describes the pool as it is, with its findings.
pub(super) fn plan(_instance: &Instance, _pool: &Pool, _solution: &Solution) -> Result<Plan> {
    Ok(Plan {})
}
