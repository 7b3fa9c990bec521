//! serde's complaints, as refusals in plain words.

use std::fmt;

use serde::de::{self, Expected, Unexpected};

use crate::{Error, ErrorCode, limits, words::quoted};

/// An [`Error`] that gains its path on the way out. Boxed, since derived code has a great many places that return one.
#[derive(Debug)]
pub(crate) struct Complaint(Box<Error>);

impl Complaint {
    #[inline(never)]
    fn new(code: ErrorCode, path: &str, reason: String) -> Self {
        Self(Box::new(Error::new(code, path, reason)))
    }

    /// `text` is the JSON of the value that was found.
    pub(super) fn wrong(text: &str, wanted: &str) -> Self {
        let found = match text.as_bytes() {
            b"\"\"" => "an empty field".into(),
            b"null" => "null".into(),
            [b'[', ..] => "a list".into(),
            [b'{', ..] => "an object".into(),
            _ => quoted(text.trim_matches('"')),
        };
        Self::new(ErrorCode::Invalid, "", format!("This needs {wanted}, not {found}."))
    }

    pub(super) fn broken(error: serde_json::Error) -> Self {
        let full = error.to_string();
        let cause = full.rsplit_once(" at line ").map_or(full.as_str(), |(cause, _)| cause);
        let reason = format!("The JSON is broken at column {}: {cause}. Mend it there.", error.column());
        Self(Box::new(Error::unreadable(reason).on_line(error.line() as u32)))
    }

    /// Puts a field's name, or an index in brackets, in front of the path.
    #[inline(never)]
    pub(super) fn under(self, step: &str) -> Self {
        Self(Box::new(self.0.under(step)))
    }
}

fn choices(names: &[&str]) -> String {
    let names: Vec<_> = names.iter().copied().filter(|name| !matches!(*name, "assumed" | "view")).collect();
    match names.as_slice() {
        [] => "Leave it out.".into(),
        [only] => format!("Use {only}."),
        [others @ .., last] => format!("Use {} or {last}.", others.join(", ")),
    }
}

impl de::Error for Complaint {
    fn custom<T: fmt::Display>(reason: T) -> Self {
        let reason = reason.to_string();
        Self::new(
            if reason.starts_with(limits::PAST_LIMIT) { ErrorCode::TooLarge } else { ErrorCode::Invalid },
            "",
            reason,
        )
    }

    #[inline(never)]
    fn invalid_type(found: Unexpected<'_>, wanted: &dyn Expected) -> Self {
        let text = match found {
            Unexpected::Unsigned(number) => number.to_string(),
            Unexpected::Float(number) => super::write(&number),
            Unexpected::Str(text) | Unexpected::Other(text) => text.into(),
            _ => "null".into(),
        };
        let wanted = wanted.to_string();
        Self::wrong(
            &text,
            if matches!(&*wanted, "u8" | "u16" | "u32" | "usize") { "a smaller number" } else { &wanted },
        )
    }

    fn invalid_value(found: Unexpected<'_>, wanted: &dyn Expected) -> Self {
        Self::invalid_type(found, wanted)
    }

    #[inline(never)]
    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Self::new(ErrorCode::Invalid, "", format!("{} is not a choice here. {}", quoted(name), choices(known)))
    }

    #[inline(never)]
    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        Self::new(ErrorCode::UnknownField, name, format!("There is no field {}. {}", quoted(name), choices(known)))
    }

    #[inline(never)]
    fn missing_field(name: &'static str) -> Self {
        Self::new(ErrorCode::Invalid, name, format!("A value for “{name}” is needed."))
    }

    #[inline(never)]
    fn duplicate_field(name: &'static str) -> Self {
        Self::new(ErrorCode::Invalid, name, format!("“{name}” is given twice. Keep one."))
    }
}

impl fmt::Display for Complaint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Complaint {}

impl From<Complaint> for Error {
    fn from(complaint: Complaint) -> Self {
        *complaint.0
    }
}
