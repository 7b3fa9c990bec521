//! The size of a request: bytes, sectors, a percentage or the rest.

use std::{fmt, str::FromStr};

use diskfit_core::{
    Error, Result, Size, limits,
    number::{self, Number},
    size::{self, GIB, KIB, MIB, SizeVisitor},
    words::quoted,
};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// 100%, in the units of [`Form::Share`].
const WHOLE: u64 = 1_000_000_000;

/// A [`Size`], a number of sectors such as `4096s`, a percentage of the disk such as `25%`, or `rest`.
///
/// A request may have a plus in front, as in fdisk. A partition's new size may not: to grow it by an amount, use
/// [`Change::grow`](crate::Change::grow).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Amount {
    form: Form,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Form {
    Fixed(Size),
    Share { parts: u64, text: Box<str> },
    Rest,
}

impl Amount {
    pub(crate) const REST: Self = Self { form: Form::Rest };

    /// The bytes asked for, or `None` for the rest. A percentage is of `units` units of `unit_bytes`, and is rounded
    /// down to whole units, so that percentages that add up to 100 fit together.
    pub(super) fn bytes(&self, units: u64, unit_bytes: u64, sector_bytes: u64) -> Option<u64> {
        match &self.form {
            Form::Fixed(size) => Some(bytes_of(size, sector_bytes)),
            Form::Share { parts, .. } => {
                let share = u128::from(units) * u128::from(*parts) / u128::from(WHOLE);
                Some((share as u64).max(1) * unit_bytes)
            }
            Form::Rest => None,
        }
    }

    pub(super) fn has_plus(&self) -> bool {
        let text = match &self.form {
            Form::Fixed(size) => size.text(),
            Form::Share { text, .. } => Some(&**text),
            Form::Rest => None,
        };
        text.is_some_and(|text| text.trim_start().starts_with('+'))
    }

    pub(super) fn is_rest(&self) -> bool {
        self.form == Form::Rest
    }

    /// The bytes, if they were written with no unit and are too few to have been meant as bytes.
    pub(super) fn lacks_a_unit(&self) -> Option<u64> {
        let Form::Fixed(size) = &self.form else { return None };
        let is_bare = size.text().is_none_or(|text| size::split_unit(text).1.is_empty());
        (is_bare && size.bytes() < MIB).then_some(size.bytes())
    }

    /// So many bytes, written in the largest unit that divides them.
    pub(super) fn exactly(bytes: u64) -> Self {
        let units = [(GIB, "GiB"), (MIB, "MiB"), (KIB, "KiB")];
        let (unit, name) = units.into_iter().find(|(unit, _)| bytes.is_multiple_of(*unit)).unwrap_or((1, "B"));
        size::written(bytes, &format!("{} {name}", bytes / unit)).into()
    }
}

/// The count in `4096s` or `4,096 sectors`.
fn sector_count(text: &str) -> Option<u64> {
    let (count, unit) = size::split_unit(text.trim().trim_start_matches('+'));
    if !matches!(unit.to_ascii_lowercase().as_str(), "s" | "sector" | "sectors") {
        return None;
    }
    let (Number::Plain(count) | Number::Either { grouped: count, .. }) = number::parse(count)?;
    count.whole()
}

/// A size in sectors keeps its text, since its bytes are not known until the size of a sector is.
fn parse_size(text: &str) -> Result<Size> {
    let Some(count) = sector_count(text) else { return text.parse() };
    limits::check("", count, limits::TOTAL / 4096, "sectors")?;
    Ok(size::written(count * 512, text))
}

pub(super) fn bytes_of(size: &Size, sector_bytes: u64) -> u64 {
    size.text().and_then(sector_count).map_or(size.bytes(), |count| count.saturating_mul(sector_bytes))
}

/// For `#[serde(deserialize_with)]`: a size that may also be written in sectors.
pub(super) fn size_or_sectors<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Size, D::Error> {
    deserializer.deserialize_any(SectorsVisitor)
}

pub(super) fn optional_size_or_sectors<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> std::result::Result<Option<Size>, D::Error> {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Given(#[serde(deserialize_with = "size_or_sectors")] Size);

    Ok(Option::<Given>::deserialize(deserializer)?.map(|given| given.0))
}

struct SectorsVisitor;

impl de::Visitor<'_> for SectorsVisitor {
    type Value = Size;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        SizeVisitor.expecting(f)
    }

    fn visit_u64<E: de::Error>(self, bytes: u64) -> std::result::Result<Size, E> {
        SizeVisitor.visit_u64(bytes)
    }

    fn visit_f64<E: de::Error>(self, bytes: f64) -> std::result::Result<Size, E> {
        SizeVisitor.visit_f64(bytes)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<Size, E> {
        parse_size(text).map_err(Error::into_serde)
    }
}

impl From<Size> for Amount {
    fn from(size: Size) -> Self {
        Self { form: Form::Fixed(size) }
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
        let unsigned =
            text.trim().strip_prefix('+').filter(|size| size.starts_with(char::is_numeric)).unwrap_or(text.trim());
        if text.trim().eq_ignore_ascii_case("rest") {
            return Ok(Self::REST);
        }
        let Some(percent) = unsigned.strip_suffix('%') else {
            return Ok(size::written(parse_size(unsigned)?.bytes(), text).into());
        };
        // No percentage runs to thousands, so a lone mark is a decimal one.
        let parts = number::parse(percent.trim()).map_or(0, |number| match number {
            Number::Plain(value) | Number::Either { fraction: value, .. } => value.times(WHOLE / 100),
        });
        if !(1..=WHOLE).contains(&parts) {
            let reason = format!("{} is not a share of a disk. Write one above 0% and up to 100%.", quoted(text));
            return Err(Error::invalid("", reason));
        }
        Ok(Self { form: Form::Share { parts, text: text.into() } })
    }
}

impl Serialize for Amount {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match &self.form {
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
        text.parse().map_err(Error::into_serde)
    }
}

#[cfg(feature = "schema")]
impl schemars::JsonSchema for Amount {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Amount".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({
            "description": "A number of bytes, or text such as \"20 GiB\", \"4096s\", \"25%\" or \"rest\".",
            "type": ["integer", "string"],
            "minimum": 1,
        })
    }
}
