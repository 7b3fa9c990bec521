//! Loading a long saved instance.
//!
//! The migration parses all that it is given without a type, and a million items would take gigabytes that way. So it is
//! given only the short fields, and the long ones are copied as text.

use std::borrow::Cow;

use diskfit_core::{json, limits, saved::Saved};

use crate::Result;

/// The longest field that the migration may need, besides those in `HEADER`: a list of existing partitions.
const SHORT_FIELD: usize = 1 << 19;
const SHORT_TEXT: usize = 2 * SHORT_FIELD;
/// The fields that [`Saved::load`] reads and limits itself.
const HEADER: [&str; 5] = ["\"version\"", "\"kind\"", "\"assumed\"", "\"view\"", "\"changes\""];

pub(crate) fn load(text: &str) -> Result<Saved<'_>> {
    limits::check("", text.len() as u64, limits::INPUT_BYTES, "bytes of input")?;
    let Some((short, long)) = split(text) else { return Saved::load(text) };
    let Saved { kind, json } = Saved::load(&short)?;
    let json = match json {
        Cow::Borrowed(_) => Cow::Borrowed(text),
        Cow::Owned(migrated) => Cow::Owned(["{", &long.concat(), &migrated[1..]].concat()),
    };
    Ok(Saved { kind, json })
}

/// An object of the short fields, and the pieces of the long ones. `None` if the text is short or broken.
fn split(text: &str) -> Option<(String, Vec<&str>)> {
    if text.len() < SHORT_TEXT {
        return None;
    }
    let (mut short, mut long, mut room) = (Vec::new(), Vec::new(), 2 * SHORT_TEXT);
    json::each_field(text, &mut |key, value| {
        let length = key.len() + value.len();
        if HEADER.contains(&key) {
            short.extend([key, ":", value, ","]);
        } else if length < SHORT_FIELD.min(room) {
            room -= length;
            short.extend([key, ":", value, ","]);
        } else {
            long.extend([key, ":", value, ","]);
        }
    })?;
    short.pop();
    Some((["{", &short.concat(), "}"].concat(), long))
}
