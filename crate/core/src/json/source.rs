//! serde_json's parser behind `dyn`, one value at a time.
//!
//! serde compiles a parser anew for each type that it reads, which made a third of each module. Through these traits
//! serde_json and serde_path_to_error are compiled once.

use std::{cell::Cell, fmt};

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::refusal::Refusal;
use crate::limits;

pub(super) type Result<T> = std::result::Result<T, Refusal>;

/// A value that is about to be parsed. It can be read or skipped, once.
pub(super) trait Source {
    fn read(&mut self, then: &mut dyn FnMut(Found<'_>) -> Result<()>) -> Result<()>;
    fn skip(&mut self) -> Result<()>;
}

/// Is given the next value.
pub(super) type Reader<'a> = &'a mut dyn FnMut(&mut dyn Source) -> Result<()>;

pub(super) trait Items {
    /// Does not call `reader` at the end of the list.
    fn next_item(&mut self, reader: Reader<'_>) -> Result<()>;
}

pub(super) trait Fields {
    fn next_key(&mut self) -> Result<Option<String>>;
    fn next_value(&mut self, reader: Reader<'_>) -> Result<()>;
}

pub(super) enum Found<'a> {
    Null,
    Bool(bool),
    Unsigned(u64),
    Negative(i64),
    Float(f64),
    Text(&'a str),
    List(&'a mut dyn Items),
    Object(&'a mut dyn Fields),
}

/// Gives `reader` the whole of what `parser` holds. It may read `most_values` values, and skip any number.
pub(super) fn read_from<'de>(parser: impl Deserializer<'de>, most_values: u64, reader: Reader<'_>) -> Result<()> {
    let shared = Shared { refusal: Cell::default(), values_left: Cell::new(most_values) };
    reader(&mut Parked(&shared).with(Some(parser)))
}

struct Shared {
    refusal: Cell<Option<Refusal>>,
    values_left: Cell<u64>,
}

/// serde_json's errors hold only text, so a refusal waits here while one of them unwinds the parser.
#[derive(Clone, Copy)]
struct Parked<'a>(&'a Shared);

impl<'a> Parked<'a> {
    fn park<E: de::Error>(self, refusal: Refusal) -> E {
        self.0.refusal.set(Some(refusal));
        E::custom("refused")
    }

    fn fetch(self, error: impl fmt::Display) -> Refusal {
        self.0.refusal.take().unwrap_or_else(|| Refusal::unrepresentable(&error))
    }

    fn count_value(self) -> Result<()> {
        let Some(left) = self.0.values_left.get().checked_sub(1) else {
            let what = "values in “view”, “assumed” and “changes”";
            return Err(Refusal(limits::exceeded("", limits::FREE_FORM_VALUES, what).into()));
        };
        self.0.values_left.set(left);
        Ok(())
    }

    fn with<T>(self, inner: T) -> Bridge<'a, T> {
        Bridge { inner, parked: self }
    }
}

/// Makes one of serde's traits into one of this file's, or the reverse.
struct Bridge<'a, T> {
    inner: T,
    parked: Parked<'a>,
}

impl<'de, D: Deserializer<'de>> Source for Bridge<'_, Option<D>> {
    fn read(&mut self, then: &mut dyn FnMut(Found<'_>) -> Result<()>) -> Result<()> {
        self.parked.count_value()?;
        let parser = self.inner.take().expect("a value is read once");
        parser.deserialize_any(Finder { then, parked: self.parked }).map_err(|error| self.parked.fetch(error))
    }

    fn skip(&mut self) -> Result<()> {
        let parser = self.inner.take().expect("a value is read once");
        parser.deserialize_ignored_any(IgnoredAny).map(drop).map_err(|error| self.parked.fetch(error))
    }
}

impl<'de, A: SeqAccess<'de>> Items for Bridge<'_, A> {
    fn next_item(&mut self, reader: Reader<'_>) -> Result<()> {
        self.inner.next_element_seed(self.parked.with(reader)).map(drop).map_err(|error| self.parked.fetch(error))
    }
}

impl<'de, A: MapAccess<'de>> Fields for Bridge<'_, A> {
    fn next_key(&mut self) -> Result<Option<String>> {
        self.inner.next_key().map_err(|error| self.parked.fetch(error))
    }

    fn next_value(&mut self, reader: Reader<'_>) -> Result<()> {
        self.inner.next_value_seed(self.parked.with(reader)).map_err(|error| self.parked.fetch(error))
    }
}

impl<'de> DeserializeSeed<'de> for Bridge<'_, Reader<'_>> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> std::result::Result<(), D::Error> {
        (self.inner)(&mut self.parked.with(Some(value))).map_err(|refusal| self.parked.park(refusal))
    }
}

/// The one visitor that the parser ever sees.
struct Finder<'a> {
    then: &'a mut dyn FnMut(Found<'_>) -> Result<()>,
    parked: Parked<'a>,
}

impl Finder<'_> {
    fn found<E: de::Error>(self, found: Found<'_>) -> std::result::Result<(), E> {
        (self.then)(found).map_err(|refusal| self.parked.park(refusal))
    }
}

impl<'de> Visitor<'de> for Finder<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E: de::Error>(self) -> std::result::Result<(), E> {
        self.found(Found::Null)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> std::result::Result<(), E> {
        self.found(Found::Bool(value))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> std::result::Result<(), E> {
        self.found(Found::Unsigned(number))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> std::result::Result<(), E> {
        self.found(Found::Negative(number))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> std::result::Result<(), E> {
        self.found(Found::Float(number))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<(), E> {
        self.found(Found::Text(text))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> std::result::Result<(), A::Error> {
        let mut items = self.parked.with(items);
        self.found(Found::List(&mut items))
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> std::result::Result<(), A::Error> {
        let mut fields = self.parked.with(fields);
        self.found(Found::Object(&mut fields))
    }
}
