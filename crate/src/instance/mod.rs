//! Instances and solutions of any kind.

mod load;
#[cfg(test)]
mod tests;

use diskfit_core::{assumption::Assumed, json, model::Model, saved};
use serde::Serialize;

pub(crate) use self::load::load;
use crate::{Result, kinds::with_kinds};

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
            /// Reads an instance from JSON with a `version` and a `kind`. Unknown fields are refused.
            pub fn from_json(text: &str) -> Result<Self> {
                let saved = load(text)?;
                match saved.kind.as_str() {
                    $($kind => saved.body().map(Self::$variant),)*
                    _ => Err(saved.unknown_kind()),
                }
            }

            pub(crate) fn kind(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => $kind,)*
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
    /// The JSON that [`Instance::from_json`] reads.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Versioned<'a> {
            version: u64,
            #[serde(flatten)]
            instance: &'a Instance,
        }

        json::write(&Versioned { version: saved::VERSION, instance: self })
    }
}
