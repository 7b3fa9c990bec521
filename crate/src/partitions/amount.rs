//! The size of a request: bytes, a percentage or the rest.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{
    Error, Result, Size,
    number::{self, Number},
    size::SizeVisitor,
    words::quoted,
};

/// 100%, in the units of [`Form::Share`].
const WHOLE: u64 = 1_000_000_000;

/// A [`Size`], a percentage of the disk such as `25%`, or `rest`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Amount(Form);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Form {
    Fixed(Size),
    Share { parts: u64, text: Box<str> },
    Rest,
}

impl Amount {
    /// The bytes asked for, or `None` for the rest. A percentage is of `units` units of `unit_bytes`, and is rounded
    /// down to whole units, so that percentages that add up to 100 fit together.
    pub(super) fn bytes(&self, units: u64, unit_bytes: u64) -> Option<u64> {
        match &self.0 {
            Form::Fixed(size) => Some(size.bytes()),
            Form::Share { parts, .. } => {
                let share = u128::from(units) * u128::from(*parts) / u128::from(WHOLE);
                Some((share as u64).max(1) * unit_bytes)
            }
            Form::Rest => None,
        }
    }

    pub(super) fn is_rest(&self) -> bool {
        self.0 == Form::Rest
    }
}

impl From<Size> for Amount {
    fn from(size: Size) -> Self {
        Self(Form::Fixed(size))
    }
}

impl From<u64> for Amount {
    fn from(bytes: u64) -> Self {
        Size::from(bytes).into()
    }
}

impl FromStr for Amount {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // fdisk writes a size as `+512M`.
        let text =
            text.trim_start().strip_prefix('+').filter(|size| size.starts_with(char::is_numeric)).unwrap_or(text);
        if text.trim().eq_ignore_ascii_case("rest") {
            return Ok(Self(Form::Rest));
        }
        let Some(percent) = text.trim().strip_suffix('%') else { return text.parse::<Size>().map(Self::from) };
        // No percentage runs to thousands, so a lone mark is a decimal one.
        let parts = number::parse(percent.trim()).map_or(0, |number| match number {
            Number::Plain(value) | Number::Either { fraction: value, .. } => value.times(WHOLE / 100),
        });
        if !(1..=WHOLE).contains(&parts) {
            let reason = format!("{} is no share of a disk. Write one above 0% and up to 100%.", quoted(text));
            return Err(Error::invalid("", reason));
        }
        Ok(Self(Form::Share { parts, text: text.into() }))
    }
}

impl Serialize for Amount {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match &self.0 {
            Form::Fixed(size) => size.serialize(serializer),
            Form::Share { text, .. } => serializer.serialize_str(text),
            Form::Rest => serializer.serialize_str("rest"),
        }
    }
}

impl<'de> Deserialize<'de> for Amount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(AmountVisitor)
    }
}

struct AmountVisitor;

impl de::Visitor<'_> for AmountVisitor {
    type Value = Amount;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a size such as 20 GiB, a percentage such as 25%, or rest")
    }

    fn visit_u64<E: de::Error>(self, bytes: u64) -> std::result::Result<Amount, E> {
        SizeVisitor.visit_u64(bytes).map(Amount::from)
    }

    fn visit_f64<E: de::Error>(self, bytes: f64) -> std::result::Result<Amount, E> {
        SizeVisitor.visit_f64(bytes).map(Amount::from)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<Amount, E> {
        text.parse().map_err(E::custom)
    }
}

#[cfg(feature = "schema")]
impl schemars::JsonSchema for Amount {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Amount".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({
            "description": "A number of bytes, or text such as \"20 GiB\", \"25%\" or \"rest\".",
            "type": ["integer", "string"],
            "minimum": 1,
        })
    }
}
