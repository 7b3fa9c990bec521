//! How the figures of a table were turned into whole clients.

use serde::{Deserialize, Serialize};

/// What an instance's demands and load limits count. A later table is brought to the same scale.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Scale {
    /// This many clients stand for 1 in the tables, which had fractions.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub factor: Option<u64>,
    /// The bits per second that 1 stood for in the table of demands, if those were rates of data.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub demand_unit: Option<u64>,
    /// The bits per second that 1 stood for in the table of load limits, if those were rates of data.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub load_unit: Option<u64>,
}
