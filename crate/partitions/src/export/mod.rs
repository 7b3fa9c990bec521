//! The table as scripts: a guarded one that looks at the disk first and, for a blank disk, bare input for sfdisk and
//! parted. A bare script checks nothing, so on any other disk it could erase partitions.
//!
//! No script names a device. Each takes it from `$DISK`.

mod guarded;
mod parted;
mod script;
mod sfdisk;

use self::script::Script;
use crate::{
    assessment::{Obstacle, crowds_a_new_logical},
    draft::Draft,
    steps::Task,
};

const CROWDED: &str = "sfdisk cannot add a logical partition within 1 MiB of its neighbour. Use the aligned policy.";

pub(super) struct Scripts {
    pub(super) guarded: Script,
    pub(super) sfdisk: Script,
    pub(super) parted: Script,
}

pub(super) fn scripts(draft: &Draft<'_>, obstacle: Option<Obstacle>, tasks: &[Task]) -> Scripts {
    let guarded = match obstacle {
        Some(_) if !tasks.is_empty() => guarded::refusal("This job needs no script. Follow the steps."),
        Some(obstacle) => guarded::refusal(reason(obstacle)),
        None => guarded::script(draft, tasks),
    };
    let why_none = match obstacle {
        Some(obstacle @ (Obstacle::IdsLeftOut | Obstacle::NoTable | Obstacle::RoundedFigures | Obstacle::Faults)) => {
            reason(obstacle)
        }
        _ if !draft.instance.is_blank() => "The disk has a table. Use the guarded script, which looks at it first.",
        _ if draft.instance.guessed.blank => {
            "The paste does not prove that the disk is blank. Use the guarded script, which looks first."
        }
        _ => {
            let sfdisk = if crowds_a_new_logical(draft) && !sfdisk::starts_tight(draft) {
                Script::nothing(CROWDED)
            } else {
                sfdisk::script(draft)
            };
            return Scripts { guarded, sfdisk, parted: parted::script(draft) };
        }
    };
    Scripts { guarded, sfdisk: Script::nothing(why_none), parted: Script::nothing(why_none) }
}

fn reason(obstacle: Obstacle) -> &'static str {
    match obstacle {
        Obstacle::IdsLeftOut => {
            "There are no commands, because the link leaves out the ids and names by which they know the disk."
        }
        Obstacle::RoundedFigures => {
            "There is no script, because the figures are rounded. Paste an exact listing, such as that of fdisk -l."
        }
        Obstacle::NoTable => {
            "There is no script, because the disk is in use as a whole, or the paste does not show it."
        }
        Obstacle::EncryptedSwap => {
            "There is no script, because the plan would leave the encrypted swap plain or broken."
        }
        Obstacle::Faults => "There is no script, because the table has faults. Fix those first.",
        Obstacle::DoesNotFit => "There is no script until everything fits. Shrink or remove what does not.",
        Obstacle::CrowdedLogical => CROWDED,
    }
}
