//! Sizes: a number of bytes, or text such as `4 TB`.

#[cfg(test)]
mod tests;

use std::{fmt, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{
    Error, Result, limits,
    number::{self, Number},
    words::{grouped, quoted},
};

pub const KIB: u64 = 1 << 10;
pub const MIB: u64 = 1 << 20;
pub const GIB: u64 = 1 << 30;

/// A number of bytes that remembers how it was written, so that a saved instance reads as it was typed.
///
/// `TB` is decimal and `TiB` binary in any letter case. A lone `T` is binary, as in Linux's tools.
///
/// ```
/// assert_eq!("1,5 TB".parse::<diskfit::Size>()?.bytes(), 1_500_000_000_000);
/// # Ok::<(), diskfit::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Size {
    bytes: u64,
    text: Option<Box<str>>,
}

impl Size {
    /// The size in bytes.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    #[doc(hidden)]
    pub fn or_zero(size: &Option<Self>) -> u64 {
        size.as_ref().map_or(0, Self::bytes)
    }

    /// How it was written, unless it was a number.
    #[doc(hidden)]
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }
}

impl From<u64> for Size {
    fn from(bytes: u64) -> Self {
        Self { bytes, text: None }
    }
}

impl FromStr for Size {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self { bytes: parse(number::narrowed(text).trim())?, text: Some(text.into()) })
    }
}

/// A size whose `text` only the caller knows how to read, such as a number of sectors.
pub fn written(bytes: u64, text: &str) -> Size {
    Size { bytes, text: Some(text.into()) }
}

/// Splits `4 TB` into its amount and its unit, either of which may be empty.
pub fn split_unit(text: &str) -> (&str, &str) {
    let is_exponent = |at: usize| matches!(text.as_bytes()[at..], [b'e' | b'E', b'+' | b'-' | b'0'..=b'9', ..]);
    let unit_at = text.char_indices().find(|&(at, c)| c.is_alphabetic() && (at == 0 || !is_exponent(at)));
    let (amount, unit) = text.split_at(unit_at.map_or(text.len(), |(at, _)| at));
    (amount.trim(), unit.trim())
}

/// The bytes in one of a unit: `B`, `kB`, `KiB`, `K`, `kilobytes`, French `ko`, Russian `кБ`, and upwards.
pub fn unit_bytes(unit: &str) -> Option<u64> {
    const PREFIXES: [(&str, &str, &str); 6] = [
        ("k", "kilo", "kibi"),
        ("m", "mega", "mebi"),
        ("g", "giga", "gibi"),
        ("t", "tera", "tebi"),
        ("p", "peta", "pebi"),
        ("e", "exa", "exbi"),
    ];
    let is_bytes = |word: &str| matches!(word, "b" | "byte" | "bytes" | "o" | "octet" | "octets");
    // `to_lowercase` would add Unicode's tables to every WebAssembly module.
    let lower = |c: char| match c {
        'А'..='Я' => char::from_u32(c as u32 + ('а' as u32 - 'А' as u32)).unwrap_or(c),
        _ => c.to_ascii_lowercase(),
    };
    let unit: String = unit.chars().map(lower).collect();
    if unit.is_empty() || is_bytes(&unit) {
        return Some(1);
    }
    if let Some(power) = ["кб", "мб", "гб", "тб"].iter().position(|cyrillic| unit == *cyrillic) {
        return Some(1000u64.pow(power as u32 + 1));
    }
    let ((letter, decimal, binary), power) = PREFIXES.into_iter().zip(1..).find(|(p, _)| unit.starts_with(p.0))?;
    let after = |prefix: &str| unit.strip_prefix(prefix).is_some_and(is_bytes);
    if after(letter) || after(decimal) {
        Some(1000u64.pow(power))
    } else {
        (matches!(&unit[1..], "" | "i" | "ib" | "io") || after(binary)).then(|| 1024u64.pow(power))
    }
}

fn parse(text: &str) -> Result<u64> {
    let refuse = |cause: String| Error::invalid("", format!("{cause} Write a size such as 4 TB, 500 GiB or 1048576."));
    let (amount, unit_text) = split_unit(text);
    if amount.is_empty() && unit_bytes(unit_text).is_some() {
        return Err(refuse("The size is empty.".into()));
    }
    if amount.starts_with(['-', '−']) {
        return Err(refuse("A size cannot be negative.".into()));
    }
    let number = number::parse(amount).ok_or_else(|| refuse(format!("{} is not a size.", quoted(text))))?;
    let unit = unit_bytes(unit_text).ok_or_else(|| refuse(format!("{} is not a unit.", quoted(unit_text))))?;
    let value = match number {
        // Bytes have no fractions, so the mark groups thousands.
        Number::Either { grouped, .. } if unit == 1 => grouped,
        Number::Plain(value) => value,
        // Tools print `3.638 TiB`, but a last zero, as in `8.000 GB`, is more likely a thousand's.
        Number::Either { mark: '.', fraction, .. } if !amount.ends_with('0') => fraction,
        Number::Either { grouped, .. } => {
            let readings = format!("{} {unit_text} or {} {unit_text}", grouped.times(1), as_fraction(amount));
            return Err(Error::invalid("", format!("{} could be {readings}. Write the one you mean.", quoted(text))));
        }
    };
    if unit == 1 && value.whole().is_none() {
        return Err(refuse(format!("{} has no unit, and bytes come whole.", quoted(text))));
    }
    within_limit(value.times(unit))
}

/// `1,500` as `1.5`.
pub fn as_fraction(amount: &str) -> String {
    amount.replace(',', ".").trim_end_matches('0').trim_end_matches('.').to_owned()
}

fn within_limit(bytes: u64) -> Result<u64> {
    limits::check("", bytes, limits::TOTAL, "bytes (8 PiB)").map(|()| bytes)
}

/// A size for a message, in binary units to two decimals: `1.5 GiB`.
pub fn describe(bytes: u64) -> String {
    let power = (bytes.max(1).ilog2() / 10) as usize;
    let hundredths = ((u128::from(bytes) * 100 + (1 << (10 * power) >> 1)) >> (10 * power)) as u64;
    let fraction = format!(".{:02}", hundredths % 100);
    let unit = ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"][power];
    format!("{}{} {unit}", grouped(hundredths / 100), fraction.trim_end_matches('0').trim_end_matches('.'))
}

impl Serialize for Size {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match &self.text {
            Some(text) => serializer.serialize_str(text),
            None => serializer.serialize_u64(self.bytes),
        }
    }
}

impl<'de> Deserialize<'de> for Size {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(SizeVisitor)
    }
}

/// Shared with types that take a size or a word of their own, such as `rest`.
pub struct SizeVisitor;

impl de::Visitor<'_> for SizeVisitor {
    type Value = Size;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number of bytes, 0 or more, or a size such as 4 TB")
    }

    fn visit_u64<E: de::Error>(self, bytes: u64) -> std::result::Result<Size, E> {
        within_limit(bytes).map(Size::from).map_err(Error::into_serde)
    }

    fn visit_f64<E: de::Error>(self, bytes: f64) -> std::result::Result<Size, E> {
        // JSON writers use exponents for large numbers: 4e12 is a fine size.
        if bytes >= 0.0 && bytes.fract() == 0.0 {
            return self.visit_u64(bytes as u64);
        }
        Err(E::invalid_value(de::Unexpected::Float(bytes), &self))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<Size, E> {
        text.parse().map_err(Error::into_serde)
    }
}

#[cfg(feature = "schema")]
impl schemars::JsonSchema for Size {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Size".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({
            "description": "A number of bytes, or text such as \"4 TB\" or \"500 GiB\".",
            "type": ["integer", "string"],
            "minimum": 0,
        })
    }
}
