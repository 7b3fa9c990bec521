//! The table as scripts: a guarded one that looks at the disk first, and bare input for sfdisk and parted.
//!
//! No script names a device. Each takes it from `$DISK`.

mod guarded;
mod parted;
mod script;
mod sfdisk;

use self::script::Script;
use crate::{code::Code, draft::Draft, outcome::Step};

pub(super) struct Scripts {
    pub(super) guarded: Script,
    pub(super) sfdisk: Script,
    pub(super) parted: Script,
}

/// `is_whole` says that every change and request fits.
pub(super) fn scripts(draft: &Draft<'_>, steps: &[Step], has_faults: bool, is_whole: bool) -> Scripts {
    let obstacle = if draft.instance.rough {
        Some("There is no script, because the figures are rounded. Paste an exact listing, such as that of fdisk -l.")
    } else {
        has_faults.then_some("There is no script, because the table has faults. Mend those first.")
    };
    if let Some(reason) = obstacle {
        return Scripts {
            guarded: guarded::refusal(reason),
            sfdisk: Script::nothing(reason),
            parted: Script::nothing(reason),
        };
    }
    // Half a plan can be worse than none: a partition deleted to make room for one that then does not fit.
    let guarded = if is_whole {
        guarded::script(draft, steps)
    } else {
        guarded::refusal("There is no script until everything fits. Shrink or remove what does not.")
    };
    let only_guarded = if !draft.instance.changes.is_empty() {
        "Only the guarded script changes existing partitions, since that needs a look at the disk."
    } else if draft.instance.still_assumes(Code::NoTableShown) {
        "The paste does not prove that the disk is blank. Use the guarded script, which looks first."
    } else {
        return Scripts { guarded, sfdisk: sfdisk::script(draft), parted: parted::script(draft) };
    };
    Scripts { guarded, sfdisk: Script::nothing(only_guarded), parted: Script::nothing(only_guarded) }
}
