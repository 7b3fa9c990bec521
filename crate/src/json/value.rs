//! The deserialiser. Its generic methods are copied for every type, so each only calls one that is not generic.

use std::borrow::Cow;

use serde::{
    Deserialize,
    de::{
        self, DeserializeSeed, Deserializer, Error as _, MapAccess, SeqAccess, Unexpected, Visitor,
        value::MapAccessDeserializer,
    },
};

use super::{
    complaint::Complaint,
    split::{Pieces, split},
    unescape,
};

type Result<T> = std::result::Result<T, Complaint>;

/// The text of one JSON value, without white space around it.
#[derive(Clone, Copy)]
pub(super) struct Value<'a>(pub(super) &'a str);

impl<'a> Value<'a> {
    #[inline(never)]
    fn pieces(self, opening: char, wanted: &str) -> Result<Pieces<'a>> {
        if self.0.starts_with(opening) { split(self.0).map_err(Complaint::broken) } else { Err(self.wrong(wanted)) }
    }

    #[inline(never)]
    fn text(self) -> Result<Cow<'a, str>> {
        match self.0.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
            Some(text) if !text.contains('\\') => Ok(text.into()),
            Some(text) => {
                let unescaped = unescape::line_ends(text).or_else(|| serde_json::from_str(self.0).ok());
                unescaped.map(Cow::from).ok_or_else(|| self.wrong("valid Unicode"))
            }
            None => Err(self.wrong("text")),
        }
    }

    #[inline(never)]
    fn number(self) -> Result<f64> {
        serde_json::from_str(self.0).map_err(|_| self.wrong("a number"))
    }

    /// Other programs write whole numbers as `4.0` or `4e12`.
    #[inline(never)]
    fn whole(self) -> Result<u64> {
        let is_exact = |number: &f64| number.fract() == 0.0 && (0.0..=crate::limits::TOTAL as f64).contains(number);
        let other_form = || self.number().ok().filter(is_exact).map(|number| number as u64);
        self.0.parse().ok().or_else(other_form).ok_or_else(|| self.wrong("a whole number, 0 or more"))
    }

    fn wrong(self, wanted: &str) -> Complaint {
        Complaint::wrong(self.0, wanted)
    }
}

macro_rules! forward {
    ($target:ident: $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.$target(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Value<'de> {
    type Error = Complaint;

    /// For types such as `Size`, which take a number or text.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.0.starts_with('"') {
            return self.deserialize_str(visitor);
        }
        match (self.0.parse(), self.number()) {
            (Ok(whole), _) => visitor.visit_u64(whole),
            (_, Ok(number)) => visitor.visit_f64(number),
            _ => Err(Complaint::invalid_type(Unexpected::Other(self.0), &visitor)),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.0 {
            "true" | "false" => visitor.visit_bool(self.0 == "true"),
            _ => Err(self.wrong("true or false")),
        }
    }

    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_u64(self.whole()?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f64(self.number()?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_str(&self.text()?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_string(self.text()?.into_owned())
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.0 == "null" { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_seq(&mut List { items: self.pieces('[', "a list")?, next: 0 })
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_map(&mut Object::new(self.0)?)
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        self.deserialize_map(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    /// `"name"`, or `{"name": content}`.
    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        visitor.visit_enum(Variant::new(self)?)
    }

    forward!(deserialize_u64: deserialize_u8 deserialize_u16 deserialize_u32);
    forward!(deserialize_str: deserialize_identifier deserialize_char);
    serde::forward_to_deserialize_any!(i8 i16 i32 i64 f32 bytes byte_buf unit unit_struct tuple tuple_struct);
}

struct List<'a> {
    items: Pieces<'a>,
    next: usize,
}

impl<'a> List<'a> {
    #[inline(never)]
    fn advance(&mut self) -> Result<Option<Value<'a>>> {
        self.next += 1;
        match self.items.kept.get(self.next - 1) {
            None if self.next <= self.items.count => Err(Value("[").wrong("a shorter list")),
            item => Ok(item.copied().map(Value)),
        }
    }

    #[inline(never)]
    fn locate(&self, complaint: Complaint) -> Complaint {
        complaint.under(&format!("[{}]", self.next - 1))
    }
}

impl<'de> SeqAccess<'de> for List<'de> {
    type Error = Complaint;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        self.advance()?.map(|item| seed.deserialize(item).map_err(|complaint| self.locate(complaint))).transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.items.count.saturating_sub(self.next))
    }
}

/// An object's fields, some of which can be read ahead of the others.
pub(crate) struct Object<'a> {
    /// Keys and values in turn.
    pieces: Vec<&'a str>,
    next: usize,
}

impl<'a> Object<'a> {
    #[inline(never)]
    pub(crate) fn new(text: &'a str) -> Result<Self> {
        let Pieces { kept, count } = Value(text).pieces('{', "an object")?;
        if count > kept.len() { Err(Value(text).wrong("fewer fields")) } else { Ok(Self { pieces: kept, next: 0 }) }
    }

    /// Takes a field out and reads it.
    pub(crate) fn take<T: Deserialize<'a>>(&mut self, name: &'static str) -> Result<Option<T>> {
        self.remove(name).map(|value| T::deserialize(value).map_err(|complaint| complaint.under(name))).transpose()
    }

    /// Takes out a field that must be there.
    pub(crate) fn require<T: Deserialize<'a>>(&mut self, name: &'static str) -> Result<T> {
        self.take(name)?.ok_or_else(|| Complaint::missing_field(name))
    }

    fn remove(&mut self, name: &str) -> Option<Value<'a>> {
        let at = 2 * self.pieces.iter().step_by(2).position(|&key| Value(key).text().is_ok_and(|key| key == name))?;
        self.pieces.remove(at);
        Some(Value(self.pieces.remove(at)))
    }

    /// Reads the remaining fields as a struct.
    pub(crate) fn into_struct<T: Deserialize<'a>>(mut self) -> Result<T> {
        T::deserialize(MapAccessDeserializer::new(&mut self))
    }

    #[inline(never)]
    fn locate(&self, complaint: Complaint) -> Complaint {
        complaint.under(self.pieces[self.next - 2].trim_matches('"'))
    }
}

impl<'de> MapAccess<'de> for Object<'de> {
    type Error = Complaint;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        self.next += 2;
        self.pieces.get(self.next - 2).map(|&key| seed.deserialize(Value(key))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        seed.deserialize(Value(self.pieces[self.next - 1])).map_err(|complaint| self.locate(complaint))
    }
}

struct Variant<'a> {
    name: Value<'a>,
    content: Value<'a>,
}

impl<'a> Variant<'a> {
    #[inline(never)]
    fn new(value: Value<'a>) -> Result<Self> {
        match Object::new(value.0).as_ref().map(|object| object.pieces.as_slice()) {
            Ok(&[name, content]) => Ok(Self { name: Value(name), content: Value(content) }),
            _ => value.text().map(|_| Self { name: value, content: Value("null") }),
        }
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'de> {
    type Error = Complaint;
    type Variant = Value<'de>;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Value<'de>)> {
        Ok((seed.deserialize(self.name)?, self.content))
    }
}

impl<'de> de::VariantAccess<'de> for Value<'de> {
    type Error = Complaint;

    fn unit_variant(self) -> Result<()> {
        if self.0 == "null" { Ok(()) } else { Err(self.wrong("only its name")) }
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Result<V::Value> {
        self.deserialize_map(visitor)
    }
}
