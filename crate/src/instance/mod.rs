//! The list of kinds, and the instances and solutions that span them.

#[cfg(test)]
mod tests;

use serde::Serialize;

use crate::{
    Error, ErrorCode, Result,
    assumption::Assumed,
    btrfs, files,
    json::{self, Object},
    limits,
    model::Model,
    partitions::{self, align},
    placement,
    session::{Open, Opened},
    stripes,
    words::quoted,
};

/// The format version that this release writes.
pub(crate) const VERSION: u64 = 1;

macro_rules! kinds {
    ($($(#[$doc:meta])* $variant:ident($module:ident),)*) => {
        /// A problem of any kind.
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[serde(tag = "kind", rename_all = "lowercase")]
        #[non_exhaustive]
        pub enum Instance {
            $($(#[$doc])* $variant($module::Instance),)*
        }

        /// The result for an [`Instance`] of the same kind.
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[serde(untagged)]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "one is made per call, and boxes would burden every match")]
        pub enum Solution {
            $($(#[$doc])* $variant($module::Solution),)*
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
            fn parse_as(kind: &str, fields: Object<'_>) -> Result<Self> {
                match kind {
                    $(stringify!($module) => Ok(Self::$variant(fields.into_struct()?)),)*
                    _ => {
                        let kinds = [$(stringify!($module)),*].join(", ");
                        Err(Error::invalid("kind", format!("{} is no kind of instance. Use one of: {kinds}.", quoted(kind))))
                    }
                }
            }

            pub(crate) fn assumed(&mut self) -> &mut Assumed {
                match self {
                    $(Self::$variant(model) => &mut model.assumed,)*
                }
            }

            pub(crate) fn open(self) -> Box<dyn Open> {
                match self {
                    $(Self::$variant(model) => Box::new(Opened::new(model)),)*
                }
            }
        }

        #[cfg(feature = "schema")]
        pub(crate) fn schemas() -> Vec<crate::schema::Kind> {
            vec![$(crate::schema::Kind::of::<$module::Instance>(stringify!($module))),*]
        }
    };
}

kinds! {
    /// A btrfs pool.
    Btrfs(btrfs),
    /// Stripes of one width in unequal containers.
    Stripes(stripes),
    /// Colors on disks with storage and load limits.
    Placement(placement),
    /// A workload of file operations.
    Files(files),
    /// One partition's end, aligned to a boundary.
    Align(align),
    /// A partition table.
    Partitions(partitions),
}

/// An instance as it is saved.
#[derive(Serialize)]
pub(crate) struct Versioned<'a> {
    version: u64,
    #[serde(flatten)]
    instance: &'a Instance,
}

impl Instance {
    /// Reads an instance from JSON with a `version` and a `kind`. Unknown fields are refused.
    pub fn from_json(text: &str) -> Result<Self> {
        limits::check("", text.len() as u64, limits::INPUT_BYTES, "bytes of input")?;
        let mut fields = Object::new(text.trim())?;
        let version: u64 = fields.require("version")?;
        if version != VERSION {
            let reason = format!("This diskfit reads version {VERSION}, not {version}. Open it in a newer diskfit.");
            return Err(Error::new(ErrorCode::UnsupportedVersion, "version", reason));
        }
        fields.take::<String>("$schema")?;
        Self::parse_as(&fields.require::<String>("kind")?, fields)
    }

    /// The JSON that [`Instance::from_json`] reads.
    pub fn to_json(&self) -> String {
        json::write(&self.versioned())
    }

    pub(crate) fn versioned(&self) -> Versioned<'_> {
        Versioned { version: VERSION, instance: self }
    }
}
