//! A step of the job as it is planned, with what the planner and the script need to know about it.

use crate::outcome::{Command, Step};

pub(crate) struct Task {
    pub(crate) what: String,
    pub(crate) target: Target,
    /// The commands to choose from.
    pub(crate) choices: Vec<Choice>,
    pub(crate) is_script: bool,
    /// The old number of the partition whose contents decide among the choices.
    pub(crate) depends_on: Option<u32>,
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
    /// A mapped device that is known by its name. This line sets `$PART` to it.
    Mapped(String),
}

/// A command for one kind of content.
pub(crate) struct Choice {
    pub(crate) command: Command,
    /// A shell pattern for blkid's names of this content, or nothing.
    pub(crate) signatures: &'static str,
}

impl Target {
    /// The lines to run ahead of the command.
    pub(crate) fn lines(&self) -> &str {
        match self {
            Self::None | Self::Disk => "",
            Self::ChosenDisk(lines) | Self::Partition(lines) | Self::Mapped(lines) => lines,
        }
    }
}

impl Task {
    pub(crate) fn saying(what: impl Into<String>) -> Self {
        Self { what: what.into(), target: Target::None, choices: Vec::new(), is_script: false, depends_on: None }
    }

    pub(crate) fn running(what: impl Into<String>, target: Target, choice: Choice) -> Self {
        Self { target, choices: vec![choice], ..Self::saying(what) }
    }

    pub(crate) fn needs_the_disk(&self) -> bool {
        matches!(self.target, Target::Disk | Target::Partition(_))
    }

    pub(crate) fn needs_a_partition(&self) -> bool {
        matches!(self.target, Target::Partition(_))
    }

    pub(crate) fn into_step(self) -> Step {
        let commands = self.choices.into_iter().map(|choice| choice.command).collect();
        Step { what: self.what, prepare: self.target.lines().into(), commands, is_script: self.is_script }
    }
}

impl Choice {
    /// The same command as one of several, to be run only where its content applies.
    pub(crate) fn alternative(self) -> Self {
        Self { command: Command { is_alternative: true, ..self.command }, ..self }
    }
}
