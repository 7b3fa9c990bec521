//! What the three scripts have in common.

use crate::ScriptMode;

pub(crate) struct Script {
    pub(crate) mode: ScriptMode,
    pub(crate) note: String,
    pub(crate) text: String,
    /// It only fails, and says why.
    pub(crate) is_refusal: bool,
}

impl Script {
    /// sfdisk and the shell take `#` for a comment, and do nothing with a script that has no more than that.
    pub(super) fn nothing(reason: &str) -> Self {
        Self::new(ScriptMode::Nothing, reason, format!("# {reason}\n"))
    }

    pub(super) fn new(mode: ScriptMode, note: &str, text: String) -> Self {
        Self { mode, note: note.into(), text, is_refusal: false }
    }
}

pub(super) const WARNING: &str =
    "# Applying a partition table can destroy data. Check the device, and have a backup.\n";
pub(super) const NEW_TABLE: &str = "It writes a new table, in place of any that the disk has.";
