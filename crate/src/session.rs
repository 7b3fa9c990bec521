//! Everything that the page asks, for every kind at once. Input is JSON text, and output takes any [`Form`].

use std::borrow::Cow;

pub use diskfit_core::session::{Form, Session};
use diskfit_core::{
    json,
    saved::{KINDS, Saved},
    session::{self, Loader},
};
use diskfit_sheets::Unpacked;
use serde::{Deserialize, Serialize};

pub use crate::read::needs_unpacking;
use crate::{
    Error, Instance, ReadOptions, Reading, Result, TableOptions, TableReading, Unread, instance,
    kinds::with_kinds,
    read::{self, Attempt, Refused},
};

macro_rules! sessions {
    ($($(#[$doc:meta])* $variant:ident $kind:literal $($module:ident)::+,)*) => {
        /// Parses an instance of any kind, and solves nothing yet.
        pub fn open<F: Form>(instance: &str) -> Result<Box<dyn Session<F>>> {
            session::open(&instance::load(instance)?, &[$(Loader::new::<crate::$($module)::+::Instance>()),*])
        }
    };
}
with_kinds!(sessions);

/// The `kind` of a saved instance, and its `migrated` JSON if an earlier release wrote it. Its lists are not parsed.
pub fn preview<F: Form>(instance: &[u8]) -> Result<F> {
    #[derive(Serialize)]
    struct Preview {
        kind: String,
        migrated: Option<String>,
    }

    let text = String::from_utf8_lossy(instance);
    let Saved { kind, json } = instance::load(&text)?;
    let migrated = matches!(json, Cow::Owned(_)).then(|| json.into_owned());
    Ok(F::encode(&Preview { kind, migrated }))
}

/// [`ReadOptions`], as the page sends them.
#[derive(Deserialize)]
struct Options {
    name: Option<String>,
    into: Option<String>,
    tab: Option<String>,
    choice: Option<usize>,
    table: Option<TableOptions>,
}

/// `unpacked` is the JSON that the module for sheets made of the input, if that was needed.
fn attempt(input: &[u8], unpacked: Option<&[u8]>, options: &str) -> Attempt {
    let Options { name, into, tab, choice, table } = json::parse(options)?;
    let into = into.as_deref().map(Instance::from_json).transpose()?;
    let unpacked = unpacked.map(|json| serde_json::from_slice(json).unwrap_or(Unpacked::Damaged));
    let tab = KINDS.iter().copied().find(|&kind| Some(kind) == tab.as_deref());
    let options = ReadOptions { name: name.as_deref(), into: into.as_ref(), choice, table: table.as_ref(), tab };
    read::attempt(input, unpacked, options)
}

/// [`crate::read()`], with its options as JSON. The instance stays JSON text, the form in which it is solved and saved.
/// A refusal comes with the table as far as it could be read, so that the user can correct the reading, or with `null`.
pub fn read<F: Form>(input: &[u8], unpacked: Option<&[u8]>, options: &str) -> std::result::Result<F, (Error, F)> {
    #[derive(Serialize)]
    struct Packed {
        json: String,
        notes: Vec<String>,
        understood: Vec<String>,
        unread: Unread,
        choices: Vec<String>,
        is_partial: bool,
        table: Option<TableReading>,
    }

    match attempt(input, unpacked, options) {
        Ok(Reading { instance, notes, understood, unread, choices, is_partial, table }) => {
            Ok(F::encode(&Packed { json: instance.to_json(), notes, understood, unread, choices, is_partial, table }))
        }
        Err(Refused { error, table }) => Err((error, F::encode(&table))),
    }
}

/// The rows in a text that was pasted into a cell of the editor. `null` if the text is to be read as a whole.
pub fn fill<F: Form>(input: &[u8], target: &str) -> Result<F> {
    read::fill(input, &json::parse(target)?).map(|rows| F::encode(&rows))
}
