//! What becomes of the changes, and what is to be done about them.

use diskfit_core::size::describe;
use serde::Serialize;

use super::{Change, Request, Role};

/// An existing partition that the plan alters.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Changed {
    /// Its number now.
    pub number: u32,
    /// Its number afterwards, unless it is deleted. Logical partitions after a deleted one move up.
    pub new_number: Option<u32>,
    /// What happens to it.
    pub action: Action,
    /// Its place in the table. An extended partition grows along with its last logical one.
    pub role: Role,
    /// Its first sector, which never moves.
    pub start: u64,
    /// Its size now.
    pub old_bytes: u64,
    /// Its size afterwards, which is 0 if it is deleted.
    pub new_bytes: u64,
}

impl Changed {
    /// Whether the kernel must give the partition up, which it does only while nothing uses it.
    pub(crate) fn needs_release(&self) -> bool {
        self.action == Action::Shrink || self.new_number != Some(self.number)
    }

    pub(super) fn in_words(&self) -> String {
        let (number, old, new) = (self.number, describe(self.old_bytes), describe(self.new_bytes));
        let renumbered =
            self.new_number.filter(|&new| new != number).map(|new| format!("Partition {number} becomes number {new}."));
        let resized = match self.action {
            Action::Grow => Some(format!("Grow partition {number} from {old} to {new}.")),
            Action::Shrink => Some(format!("Shrink partition {number} from {old} to {new}.")),
            Action::Delete => Some(format!("Delete partition {number}, of {old}.")),
            Action::Renumber => None,
        };
        resized.into_iter().chain(renumbered).collect::<Vec<_>>().join(" ")
    }
}

/// What happens to an existing partition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Action {
    /// Its end moves out.
    Grow,
    /// Its end moves in.
    Shrink,
    /// It leaves the table.
    Delete,
    /// Only its number changes.
    Renumber,
}

/// A change that cannot be made.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct RefusedChange {
    /// Its index.
    pub(crate) change: usize,
    /// Why, in sentences.
    pub(crate) reason: String,
    /// The most that the partition can have, if it can grow at all.
    pub(crate) most_bytes: Option<u64>,
}

/// Changes that would fix a finding.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Suggestion {
    /// The code of the finding.
    pub finding: String,
    /// That finding's index in the result.
    pub finding_index: usize,
    /// What it does, in a few words for a button.
    pub label: String,
    /// To take the place of the instance's changes.
    pub changes: Vec<Change>,
    /// To take the place of its requests.
    pub requests: Vec<Request>,
}

/// One thing to do in carrying out the plan.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Step {
    /// What to do, in sentences.
    pub what: String,
    /// Lines of shell to run ahead of the command, which set `$DISK` or `$PART`. Empty if there are none.
    pub prepare: String,
    /// The commands to choose from, by what the partition holds.
    pub commands: Vec<Command>,
    /// Whether this is the step that runs the script.
    pub is_script: bool,
}

/// A command for one kind of content.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Command {
    /// Such as `ext4`.
    pub holds: String,
    /// `$DISK` is the whole disk, and `$PART` the device of the partition or volume.
    pub command: String,
    /// Whether it is to be run only where `holds` applies: it is one of a choice, or is not for Linux.
    pub is_alternative: bool,
}

/// A request that was not placed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Refusal {
    /// Its index.
    pub request: usize,
    /// Why, in sentences.
    pub reason: String,
    /// What was asked, unless that was the rest.
    pub asked_bytes: Option<u64>,
    /// The most that would fit beside the requests that were placed.
    pub most_bytes: u64,
}
