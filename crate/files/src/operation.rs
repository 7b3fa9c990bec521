//! One operation of a workload.

use std::fmt;

use diskfit_core::words::alternatives;
use serde::{Deserialize, Serialize};

/// The two ways to write a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Spelling {
    /// `extend 0 2`
    Words,
    /// `e:0:2`, as the course's programs read it.
    Letters,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Action {
    Create,
    Access,
    Extend,
    Shrink,
    Delete,
    Insert,
    Remove,
    Read,
}

impl Action {
    pub(crate) const ALL: [Self; 8] =
        [Self::Create, Self::Access, Self::Extend, Self::Shrink, Self::Delete, Self::Insert, Self::Remove, Self::Read];

    /// The action with these letters, as in `c:280`, in either case.
    pub(crate) fn named(letters: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|action| action.letters().eq_ignore_ascii_case(letters))
    }

    /// The action with this word, as in `create 280`, in either case.
    pub(crate) fn called(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|action| action.word().eq_ignore_ascii_case(word))
    }

    fn word(self) -> &'static str {
        ["create", "access", "extend", "shrink", "delete", "insert", "remove", "read"][self as usize]
    }

    fn letters(self) -> &'static str {
        ["c", "a", "e", "sh", "d", "i", "rm", "r"][self as usize]
    }

    /// The action with these fields, which have colons before them.
    fn with_fields(self, fields: &str, spelling: Spelling) -> String {
        match spelling {
            Spelling::Words => format!("{}{}", self.word(), fields.replace(':', " ")),
            Spelling::Letters => format!("{}{fields}", self.letters()),
        }
    }

    pub(crate) fn form(self, spelling: Spelling) -> String {
        let fields = [":bytes", ":id:offset", ":id:blocks", ":id:blocks", ":id", ":id:block", ":id:block", ":id"];
        self.with_fields(fields[self as usize], spelling)
    }

    pub(crate) fn example(self, spelling: Spelling) -> String {
        let examples: &[&str] = match self {
            Self::Create => &[":1500", ":3 KB", ":4 blocks"],
            Self::Access => &[":0:1500", ":0:3 KB"],
            Self::Extend | Self::Shrink => &[":0:2"],
            Self::Insert | Self::Remove => &[":0:5"],
            Self::Delete | Self::Read => &[":0"],
        };
        alternatives(examples.iter().map(|fields| self.with_fields(fields, spelling)))
    }

    pub(crate) fn has_file(self) -> bool {
        self != Self::Create
    }

    pub(crate) fn has_amount(self) -> bool {
        !matches!(self, Self::Delete | Self::Read)
    }

    /// Whether an amount without a unit is in blocks, and not in bytes.
    pub(crate) fn counts_blocks(self) -> bool {
        !matches!(self, Self::Create | Self::Access)
    }

    pub(crate) fn only_reads(self) -> bool {
        matches!(self, Self::Access | Self::Read)
    }

    /// Whether it asks for more blocks.
    pub(crate) fn takes_space(self) -> bool {
        matches!(self, Self::Create | Self::Extend | Self::Insert)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operation {
    pub(crate) action: Action,
    /// 0 for a create.
    pub(crate) file: u32,
    /// A length, or a place in the file counted from 0. It is 0 for a delete and a read.
    pub(crate) amount: u64,
    /// Whether the amount is in blocks, and not in bytes.
    pub(crate) in_blocks: bool,
}

impl Operation {
    /// With the amount in the action's usual unit.
    pub(crate) fn new(action: Action, file: u32, amount: u64) -> Self {
        Self { action, file, amount, in_blocks: action.counts_blocks() }
    }

    /// The file's block that an access asks for, where a block holds `payload` bytes.
    #[inline(always)]
    pub(crate) fn block_named(&self, payload: u64) -> u64 {
        if self.in_blocks { self.amount } else { self.amount.checked_div(payload).unwrap_or(0) }
    }

    pub(crate) fn write(&self, out: &mut dyn fmt::Write, spelling: Spelling) -> fmt::Result {
        let (name, gap) = match spelling {
            Spelling::Words => (self.action.word(), ' '),
            Spelling::Letters => (self.action.letters(), ':'),
        };
        out.write_str(name)?;
        if self.action.has_file() {
            write!(out, "{gap}{}", self.file)?;
        }
        if self.action.has_amount() {
            write!(out, "{gap}{}", self.amount)?;
        }
        match (self.in_blocks, self.action.counts_blocks()) {
            (true, false) => out.write_str(if self.amount == 1 { " block" } else { " blocks" }),
            (false, true) => out.write_str(" B"),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(formatter, Spelling::Words)
    }
}
