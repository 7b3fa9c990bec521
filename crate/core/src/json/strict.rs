//! The deserialiser that diskfit's types see. It parses nothing, and differs from serde_json's own in three ways:
//!
//! - Errors are [`Refusal`]s, so an unknown field is told from a wrong value by type and not by its message.
//! - `4.0` and `4e12` are whole numbers, as other programs write them.
//! - A list is never taken for a struct.
//!
//! What is generic here is compiled for every type that is read, so it is kept to a few lines each.

use serde::de::{
    DeserializeSeed, Deserializer, Error as _, IgnoredAny, IntoDeserializer, MapAccess, SeqAccess, Unexpected, Visitor,
    value::MapAccessDeserializer,
};

use super::{
    refusal::Refusal,
    source::{Fields, Found, Items, Reader, Result, Source},
};
use crate::limits;

pub(super) struct Strict<'a> {
    source: &'a mut dyn Source,
    /// Fields to pass over, in this object only.
    skipped: &'a [&'a str],
}

impl<'a> Strict<'a> {
    pub(super) fn new(source: &'a mut dyn Source, skipped: &'a [&'a str]) -> Self {
        Self { source, skipped }
    }

    fn read<T>(self, visit: impl FnOnce(Found<'_>) -> Result<T>) -> Result<T> {
        let (mut visit, mut value) = (Some(visit), None);
        self.source.read(&mut |found| visit.take().map(|visit| visit(found)).transpose().map(|it| value = it))?;
        Ok(value.expect("a source that succeeds has given its value"))
    }

    fn whole(self) -> Result<u64> {
        self.read(|found| match found {
            Found::Unsigned(number) => Ok(number),
            Found::Float(it) if it.fract() == 0.0 && (0.0..=limits::TOTAL as f64).contains(&it) => Ok(it as u64),
            other => Err(mismatch(&other, "a whole number, 0 or more")),
        })
    }

    fn text(self) -> Result<String> {
        self.read(|found| match found {
            Found::Text(text) => Ok(text.to_owned()),
            other => Err(mismatch(&other, "text in quotation marks")),
        })
    }
}

/// A value that was looked at, to see whether it is null, and is then read again.
impl Source for Option<Found<'_>> {
    fn read(&mut self, then: &mut dyn FnMut(Found<'_>) -> Result<()>) -> Result<()> {
        then(self.take().expect("a value is read once"))
    }

    fn skip(&mut self) -> Result<()> {
        self.read(&mut |found| visit_any(found, IgnoredAny).map(drop))
    }
}

fn mismatch(found: &Found<'_>, wanted: &str) -> Refusal {
    let found = match *found {
        Found::Null => Unexpected::Unit,
        Found::Bool(value) => Unexpected::Bool(value),
        Found::Unsigned(number) => Unexpected::Unsigned(number),
        Found::Negative(number) => Unexpected::Signed(number),
        Found::Float(number) => Unexpected::Float(number),
        Found::Text(text) => Unexpected::Str(text),
        Found::List(_) => Unexpected::Seq,
        Found::Object(_) => Unexpected::Map,
    };
    Refusal::invalid_type(found, &wanted)
}

fn visit_any<'de, V: Visitor<'de>>(found: Found<'_>, visitor: V) -> Result<V::Value> {
    match found {
        Found::Null => visitor.visit_unit(),
        Found::Bool(value) => visitor.visit_bool(value),
        Found::Unsigned(number) => visitor.visit_u64(number),
        Found::Negative(number) => visitor.visit_i64(number),
        Found::Float(number) => visitor.visit_f64(number),
        Found::Text(text) => visitor.visit_str(text),
        Found::List(items) => visitor.visit_seq(List(items)),
        Found::Object(fields) => visitor.visit_map(Object { fields, skipped: &[] }),
    }
}

/// Declares methods that do the same as another.
macro_rules! same_as {
    ($($other:ident: $($method:ident($($unused:ty),*))*;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, $(_: $unused,)* visitor: V) -> Result<V::Value> {
            self.$other(visitor)
        }
    )*)*};
}

impl<'de> Deserializer<'de> for Strict<'_> {
    type Error = Refusal;

    same_as! {
        deserialize_any: deserialize_unit() deserialize_unit_struct(&str) deserialize_bytes() deserialize_byte_buf();
        deserialize_u64: deserialize_u8() deserialize_u16() deserialize_u32();
        deserialize_f64: deserialize_f32() deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64();
        deserialize_string: deserialize_str() deserialize_char() deserialize_identifier();
        deserialize_seq: deserialize_tuple(usize) deserialize_tuple_struct(&str, usize);
        deserialize_map: deserialize_struct(&str, &[&str]);
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.read(|found| visit_any(found, visitor))
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.read(|found| match found {
            Found::Bool(value) => visitor.visit_bool(value),
            other => Err(mismatch(&other, "true or false")),
        })
    }

    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_u64(self.whole()?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.read(|found| match found {
            Found::Unsigned(_) | Found::Negative(_) | Found::Float(_) => visit_any(found, visitor),
            other => Err(mismatch(&other, "a number")),
        })
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_string(self.text()?)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.read(|found| match found {
            Found::List(items) => visitor.visit_seq(List(items)),
            other => Err(mismatch(&other, "a list")),
        })
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let skipped = self.skipped;
        self.read(|found| match found {
            Found::Object(fields) => visitor.visit_map(Object { fields, skipped }),
            other => Err(mismatch(&other, "an object")),
        })
    }

    /// `"name"`, or `{"name": content}` for a question.
    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        self.read(|found| match found {
            Found::Text(name) => visitor.visit_enum(name.into_deserializer()),
            Found::Object(fields) => visitor.visit_enum(MapAccessDeserializer::new(Object { fields, skipped: &[] })),
            other => Err(mismatch(&other, "text in quotation marks")),
        })
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.read(|found| match found {
            Found::Null => visitor.visit_none(),
            other => visitor.visit_some(Strict::new(&mut Some(other), &[])),
        })
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.source.skip()?;
        visitor.visit_unit()
    }
}

/// Has `seed` read the value that `advance` comes to, if it comes to one.
fn seeded<'de, S: DeserializeSeed<'de>>(
    seed: S,
    advance: impl FnOnce(Reader<'_>) -> Result<()>,
) -> Result<Option<S::Value>> {
    let (mut seed, mut value) = (Some(seed), None);
    advance(&mut |source| {
        seed.take().map(|seed| seed.deserialize(Strict::new(source, &[]))).transpose().map(|it| value = it)
    })?;
    Ok(value)
}

struct List<'a>(&'a mut dyn Items);

impl<'de> SeqAccess<'de> for List<'_> {
    type Error = Refusal;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        seeded(seed, |reader| self.0.next_item(reader))
    }
}

struct Object<'a> {
    fields: &'a mut dyn Fields,
    skipped: &'a [&'a str],
}

impl Object<'_> {
    fn next_name(&mut self) -> Result<Option<String>> {
        while let Some(key) = self.fields.next_key()? {
            if !self.skipped.contains(&key.as_str()) {
                return Ok(Some(key));
            }
            self.fields.next_value(&mut |value| value.skip())?;
        }
        Ok(None)
    }
}

impl<'de> MapAccess<'de> for Object<'_> {
    type Error = Refusal;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(key) = self.next_name()? else { return Ok(None) };
        seed.deserialize(key.as_str().into_deserializer()).map(Some).map_err(|refusal: Refusal| refusal.under(&key))
    }

    // One copy for each type of field, and not one in each struct that has such a field.
    #[inline(never)]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        Ok(seeded(seed, |reader| self.fields.next_value(reader))?.expect("a key has a value"))
    }
}
