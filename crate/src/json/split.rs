//! One level of a JSON text at a time: the texts of a list's items, or of an object's keys and values.
//!
//! Nothing recurses and nothing is copied, so neither deep nesting nor a long list can exhaust the memory.

use std::fmt;

use serde::{
    Deserializer as _,
    de::{MapAccess, SeqAccess, Visitor},
};
use serde_json::value::RawValue;

use crate::limits;

/// No list that an instance accepts is longer.
const MOST_KEPT: usize = limits::REPLICAS as usize;

#[derive(Default)]
pub(super) struct Pieces<'a> {
    /// Items, or else keys and values in turn.
    pub(super) kept: Vec<&'a str>,
    /// How many there were. Those beyond any limit are only counted.
    pub(super) count: usize,
}

/// `text` starts with `[` or `{`.
pub(super) fn split(text: &str) -> serde_json::Result<Pieces<'_>> {
    let mut source = serde_json::Deserializer::from_str(text);
    let pieces = source.deserialize_any(Pieces::default())?;
    source.end().map(|()| pieces)
}

impl<'a> Pieces<'a> {
    fn push(&mut self, piece: &'a RawValue) {
        self.count += 1;
        if self.count <= MOST_KEPT {
            self.kept.push(piece.get());
        }
    }
}

impl<'a> Visitor<'a> for Pieces<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(item) = items.next_element()? {
            self.push(item);
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut fields: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = fields.next_entry()? {
            self.push(key);
            self.push(value);
        }
        Ok(self)
    }
}
