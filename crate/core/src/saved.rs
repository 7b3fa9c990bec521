//! Loading a saved instance: its `version`, its `kind`, and the migration of what earlier releases wrote.

use std::borrow::Cow;

use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;

use crate::{
    Error, ErrorCode, Result, json, limits,
    migrate::{Excerpt, migrate},
    words::quoted,
};

/// The format version that this release writes.
pub const VERSION: u64 = 1;

/// Every kind. A module holds only its own models, but names them all in a refusal.
pub const KINDS: &[&str] = &["btrfs", "stripes", "placement", "replicas", "files", "align", "partitions"];

/// A saved instance in today's form.
pub struct Saved<'a> {
    pub kind: String,
    /// Its JSON, which is borrowed unless the migration changed it.
    pub json: Cow<'a, str>,
}

impl<'a> Saved<'a> {
    /// Checks the version, and migrates the instance if an earlier release wrote it.
    pub fn load(text: &'a str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            version: u64,
            kind: Option<String>,
            #[serde(default)]
            assumed: Value,
            #[serde(default)]
            view: Value,
            #[serde(default)]
            changes: Value,
        }

        limits::check("", text.len() as u64, limits::INPUT_BYTES, "bytes of input")?;
        let Header { version, kind, assumed, view, changes } = json::parse_free_form(text)?;
        if version != VERSION {
            let reason = format!("This diskfit reads version {VERSION}, not {version}. Open it in a newer diskfit.");
            return Err(Error::new(ErrorCode::UnsupportedVersion, "version", reason));
        }
        let kind = kind.ok_or_else(|| Error::invalid("kind", "A value for “kind” is needed."))?;
        let migrated = migrate(text, &Excerpt { assumed, view, changes });
        Ok(Self { kind, json: migrated.map_or(Cow::Borrowed(text), Cow::Owned) })
    }

    /// Parses all but the header. Unknown fields are refused.
    pub fn body<T: DeserializeOwned>(&self) -> Result<T> {
        json::parse_without(&self.json, &["version", "kind", "$schema"])
    }

    pub fn unknown_kind(&self) -> Error {
        Error::invalid("kind", format!("Unknown kind {}. Expected one of: {}.", quoted(&self.kind), KINDS.join(", ")))
    }
}
