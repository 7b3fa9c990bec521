//! The one error type: a refusal of bad input. A request that merely does not fit is a result, not an error.

use std::fmt;

use serde::{Deserialize, Serialize, de};

/// The outcome of anything that can refuse its input.
pub type Result<T> = std::result::Result<T, Error>;

/// The class of a refusal, for programs to branch on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorCode {
    /// A value is missing, of the wrong type or out of range.
    Invalid,
    /// A field that the instance does not have, often a misspelt one.
    UnknownField,
    /// The instance was written for another format version.
    UnsupportedVersion,
    /// The input is past one of the limits.
    TooLarge,
    /// The text is in no known format, or lacks what its format needs.
    Unreadable,
    /// A result failed its own check. This is a fault in diskfit, not in the input.
    Internal,
}

/// Why an input was refused, and where.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Error {
    code: ErrorCode,
    path: String,
    line: Option<u32>,
    reason: String,
    commands: Vec<Command>,
}

/// A line of shell that only reads, and whose output diskfit can use.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Command {
    /// When to run it, such as `For a btrfs pool`.
    purpose: String,
    command: String,
}

impl Error {
    /// `reason` is whole sentences: the cause, then the remedy.
    #[doc(hidden)]
    pub fn new(code: ErrorCode, path: &str, reason: String) -> Self {
        Self { code, path: path.to_owned(), line: None, reason, commands: Vec::new() }
    }

    #[doc(hidden)]
    pub fn invalid(path: &str, reason: impl Into<String>) -> Self {
        Self::new(ErrorCode::Invalid, path, reason.into())
    }

    #[doc(hidden)]
    pub fn unreadable(reason: impl Into<String>) -> Self {
        Self::new(ErrorCode::Unreadable, "", reason.into())
    }

    /// For a result that broke this `rule` in a model's own checker.
    #[doc(hidden)]
    pub fn failed_check(rule: &str) -> Self {
        let reason = format!(
            "The result is withheld, because it failed diskfit’s own check: {rule}. The fault is in diskfit, not in your input."
        );
        Self::new(ErrorCode::Internal, "", reason)
    }

    /// Names the line, counted from 1, in the reason and in [`Error::line`].
    #[doc(hidden)]
    pub fn on_line(self, line: u32) -> Self {
        Self { line: Some(line), reason: format!("Line {line}: {}", self.reason), ..self }
    }

    /// Adds a line of shell that gathers what the input lacks.
    #[doc(hidden)]
    pub fn with_command(mut self, purpose: &str, command: &str) -> Self {
        self.commands.push(Command { purpose: purpose.into(), command: command.into() });
        self
    }

    /// Puts a field's name, or an index in brackets, in front of the path.
    #[doc(hidden)]
    pub fn under(self, step: &str) -> Self {
        let dot = if self.path.is_empty() || self.path.starts_with('[') { "" } else { "." };
        Self { path: format!("{step}{dot}{}", self.path), ..self }
    }

    /// For a `Deserialize` impl to refuse its value with. [`Error::from_serde`] gets the code and the path back.
    #[doc(hidden)]
    pub fn into_serde<E: de::Error>(self) -> E {
        E::custom(Carried(self))
    }

    /// The refusal behind a message that was given to `de::Error::custom`.
    #[doc(hidden)]
    pub fn from_serde(message: &dyn fmt::Display) -> Self {
        serde_json::from_str(&format!("{message:#}")).unwrap_or_else(|_| Self::invalid("", message.to_string()))
    }

    /// The class of the refusal.
    pub fn code(&self) -> ErrorCode {
        self.code
    }

    /// The field at fault, such as `devices[1].size`. Empty for the input as a whole.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The line at fault, counted from 1, if the input was text.
    pub fn line(&self) -> Option<u32> {
        self.line
    }

    /// The cause and the remedy, without the path.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path.is_empty() {
            write!(f, "{}: ", self.path)?;
        }
        f.write_str(&self.reason)?;
        for Command { purpose, command } in &self.commands {
            write!(f, "\n\n{purpose}:\n{command}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

/// serde passes on only what an error displays. This displays as its sentences, or under `{:#}` as all of its fields.
struct Carried(Error);

impl fmt::Display for Carried {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            f.write_str(&serde_json::to_string(&self.0).map_err(|_| fmt::Error)?)
        } else {
            self.0.fmt(f)
        }
    }
}
