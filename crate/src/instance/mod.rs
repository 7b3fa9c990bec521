//! Instances and solutions of any kind, and the header that a saved instance has.

#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use crate::{
    Error, ErrorCode, Result, assumption::Assumed, json, kinds::with_kinds, limits, model::Model, words::quoted,
};

/// The format version that this release writes.
pub(crate) const VERSION: u64 = 1;

/// The fields that a saved instance has beyond its model's.
const HEADER: &[&str] = &["version", "kind", "$schema"];

macro_rules! instances {
    ($($(#[$doc:meta])* $variant:ident $kind:literal $($module:ident)::+,)*) => {
        /// A problem of any kind.
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[serde(tag = "kind")]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "one is made per call, and boxes would burden every match")]
        pub enum Instance {
            $($(#[$doc])* #[serde(rename = $kind)] $variant(crate::$($module)::+::Instance),)*
        }

        /// The result for an [`Instance`] of the same kind.
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[serde(untagged)]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "one is made per call, and boxes would burden every match")]
        pub enum Solution {
            $($(#[$doc])* $variant(crate::$($module)::+::Solution),)*
        }

        /// Solves an instance of any kind.
        pub fn solve(instance: &Instance) -> Result<Solution> {
            match instance {
                $(Instance::$variant(model) => {
                    Model::solve(model, &mut Default::default(), &mut |_| {}).map(Solution::$variant)
                })*
            }
        }

        impl Instance {
            fn parse_as(kind: &str, text: &str) -> Result<Self> {
                match kind {
                    $($kind => json::parse_without(text, HEADER).map(Self::$variant),)*
                    _ => {
                        let (kind, kinds) = (quoted(kind), [$($kind),*].join(", "));
                        Err(Error::invalid("kind", format!("{kind} is no kind of instance. Use one of: {kinds}.")))
                    }
                }
            }

            pub(crate) fn assumed(&mut self) -> &mut Assumed {
                match self {
                    $(Self::$variant(model) => &mut model.assumed,)*
                }
            }
        }
    };
}
with_kinds!(instances);

impl Instance {
    /// Reads an instance from JSON with a `version` and a `kind`. Unknown fields are refused.
    pub fn from_json(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            version: u64,
            kind: Option<String>,
        }

        limits::check("", text.len() as u64, limits::INPUT_BYTES, "bytes of input")?;
        let Header { version, kind } = json::parse(text)?;
        if version != VERSION {
            let reason = format!("This diskfit reads version {VERSION}, not {version}. Open it in a newer diskfit.");
            return Err(Error::new(ErrorCode::UnsupportedVersion, "version", reason));
        }
        Self::parse_as(&kind.ok_or_else(|| Error::invalid("kind", "A value for “kind” is needed."))?, text)
    }

    /// The JSON that [`Instance::from_json`] reads.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Versioned<'a> {
            version: u64,
            #[serde(flatten)]
            instance: &'a Instance,
        }

        json::write(&Versioned { version: VERSION, instance: self })
    }
}
