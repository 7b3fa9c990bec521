//! serde's kinds of error, as refusals with a code and plain words.

use std::fmt;

use serde::de::{self, Expected, Unexpected};

use crate::{Error, ErrorCode, words::quoted};

/// An [`Error`] whose path starts at the value being read. Boxed, so that a `Result` of a number stays small.
#[derive(Debug)]
pub(super) struct Refusal(pub(super) Box<Error>);

impl Refusal {
    fn new(code: ErrorCode, path: &str, reason: String) -> Self {
        Self(Box::new(Error::new(code, path, reason)))
    }

    pub(super) fn under(self, key: &str) -> Self {
        Self(Box::new(self.0.under(key)))
    }

    /// For valid JSON that serde_json cannot represent, such as `1e999` or half of a surrogate pair.
    pub(super) fn unrepresentable(error: &dyn fmt::Display) -> Self {
        Self::new(
            ErrorCode::Invalid,
            "",
            format!("This cannot be read: {}. Write another value.", without_position(error)),
        )
    }
}

/// serde_json's message, less the line and column at its end.
pub(super) fn without_position(error: &dyn fmt::Display) -> String {
    let full = error.to_string();
    full.rsplit_once(" at line ").map_or(full.as_str(), |(cause, _)| cause).to_owned()
}

fn choices(names: &[&str]) -> String {
    // These two are not suggested, since only diskfit writes them.
    let names: Vec<_> = names.iter().copied().filter(|name| !matches!(*name, "assumed" | "view")).collect();
    match names.as_slice() {
        [] => "Leave it out.".into(),
        [only] => format!("Use {only}."),
        [others @ .., last] => format!("Use {} or {last}.", others.join(", ")),
    }
}

impl de::Error for Refusal {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self(Box::new(Error::from_serde(&message)))
    }

    fn invalid_type(found: Unexpected<'_>, wanted: &dyn Expected) -> Self {
        let found = match found {
            Unexpected::Str("") => "an empty field".into(),
            Unexpected::Str(text) => quoted(text),
            Unexpected::Bool(value) => quoted(&value.to_string()),
            Unexpected::Unsigned(number) => format!("the number {number}"),
            Unexpected::Signed(number) => format!("the number {number}"),
            Unexpected::Float(number) => format!("the number {number:?}"),
            Unexpected::Seq => "a list".into(),
            Unexpected::Map => "an object".into(),
            Unexpected::UnitVariant => "a name alone".into(),
            _ => "null".into(),
        };
        Self::new(ErrorCode::Invalid, "", format!("This needs {wanted}, not {found}."))
    }

    /// serde raises this for a whole number that is too large for its type.
    fn invalid_value(found: Unexpected<'_>, wanted: &dyn Expected) -> Self {
        Self::invalid_type(found, if matches!(found, Unexpected::Unsigned(_)) { &"a smaller number" } else { wanted })
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Self::new(ErrorCode::Invalid, "", format!("{} is not a choice here. {}", quoted(name), choices(known)))
    }

    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        Self::new(ErrorCode::UnknownField, "", format!("There is no field {}. {}", quoted(name), choices(known)))
    }

    fn missing_field(name: &'static str) -> Self {
        Self::new(ErrorCode::Invalid, name, format!("A value for “{name}” is needed."))
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::new(ErrorCode::Invalid, name, format!("“{name}” is given twice. Keep one."))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Refusal {}
