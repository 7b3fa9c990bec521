//! A step of the job as it is planned, with what the planner and the script need to know about it.

use crate::outcome::{Command, Step};

pub(crate) struct Task {
    pub(crate) what: String,
    pub(crate) target: Target,
    pub(crate) commands: Vec<Command>,
    pub(crate) is_script: bool,
}

/// What a task's commands work on.
#[derive(Clone, PartialEq)]
pub(crate) enum Target {
    /// Nothing that has to be looked up.
    None,
    /// The user sets `$DISK` with this line.
    ChosenDisk(String),
    /// `$DISK`.
    Disk,
    /// A partition of `$DISK`, or a device inside one. These lines set `$PART` to it.
    Partition(String),
    /// A device that is known by its name. This line sets `$PART` to it.
    Named(String),
}

impl Target {
    /// The lines to run ahead of the command.
    pub(crate) fn lines(&self) -> &str {
        match self {
            Self::None | Self::Disk => "",
            Self::ChosenDisk(lines) | Self::Partition(lines) | Self::Named(lines) => lines,
        }
    }
}

impl Task {
    pub(crate) fn saying(what: impl Into<String>) -> Self {
        Self { what: what.into(), target: Target::None, commands: Vec::new(), is_script: false }
    }

    pub(crate) fn running(what: impl Into<String>, target: Target, command: Command) -> Self {
        Self { target, commands: vec![command], ..Self::saying(what) }
    }

    pub(crate) fn needs_the_disk(&self) -> bool {
        matches!(self.target, Target::Disk | Target::Partition(_))
    }

    pub(crate) fn needs_a_partition(&self) -> bool {
        matches!(self.target, Target::Partition(_))
    }

    pub(crate) fn into_step(self) -> Step {
        Step {
            what: self.what,
            prepare: self.target.lines().into(),
            commands: self.commands,
            is_script: self.is_script,
        }
    }
}
