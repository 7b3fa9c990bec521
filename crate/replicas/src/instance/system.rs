//! The systems whose clusters diskfit knows.

use serde::{Deserialize, Serialize};

/// A system that diskfit writes commands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum System {
    /// OpenSearch or Elasticsearch.
    OpenSearch,
    /// Apache Kafka.
    Kafka,
}

impl System {
    /// What it calls a node, and an item.
    pub(crate) fn nouns(self) -> (&'static str, &'static str) {
        match self {
            Self::OpenSearch => ("node", "shard"),
            Self::Kafka => ("broker", "partition"),
        }
    }

    /// The line that prints all that diskfit needs to know of a cluster. It only reads.
    pub(crate) fn gather(self) -> &'static str {
        match self {
            Self::OpenSearch => include_str!("../read/gather-opensearch.txt").trim_ascii_end(),
            Self::Kafka => include_str!("../read/gather-kafka.txt").trim_ascii_end(),
        }
    }
}
