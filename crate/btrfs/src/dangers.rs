//! The findings about missing disks and about metadata. What to do about them is added from the plan.

use diskfit_core::{
    Finding,
    words::{counted, listed},
};

use super::{
    Instance, Solution,
    loss::{self, Held, Loss},
    metadata::Headroom,
    pool::Pool,
};
use crate::code::Code;

const RECONNECT: &str = "Check cables and power first, because a disk that comes back brings its data with it.";
const SALVAGE: &str = "If none comes back, mount with -o ro,degraded, copy off what can be read, and restore the rest \
                       from a backup. Do not write to the pool, balance it or repair it.";

/// `data_lost` or `degraded`, if any disk is missing.
pub(super) fn missing_disks(instance: &Instance, pool: &Pool, solution: &Solution) -> Option<Finding> {
    let missing = Some(pool.disks.len() as u64 - pool.present()).filter(|&missing| missing > 0)?;
    let title = format!("{} {} missing", counted(missing, "disk"), if missing == 1 { "is" } else { "are" });
    let lost = |cause: String| {
        let message = format!("{title}, {cause}. {RECONNECT} {SALVAGE}");
        Some(Finding::danger(Code::DataLost, "Data is lost", message))
    };
    let names = |loses: bool| -> Vec<&str> {
        solution.candidates.iter().filter(|c| c.loses_data == loses).map(|c| c.profile.name()).collect()
    };
    let (losing, surviving) = (names(true), names(false));
    let state = match loss::of(instance, pool) {
        _ if !solution.in_use => {
            "The pool is listed as empty. To see what is at risk, enter what each disk holds.".into()
        }
        _ if !losing.is_empty() && surviving.is_empty() => {
            return lost(format!(
                "which is more than {} can survive, and no other profile fits the figures",
                listed(losing)
            ));
        }
        _ if !losing.is_empty() => format!(
            "Whether data is lost depends on the profile, which the paste does not name: it survives under {}, but \
             not under {}.",
            listed(surviving),
            listed(losing)
        ),
        _ if !surviving.is_empty() => "The data survives, whichever of the possible profiles the pool has.".into(),
        Loss::Certain(chunks) => return lost(format!("and {}", tolerance(chunks))),
        Loss::Possible(chunks) => {
            format!("The pool also holds {}, and any of that on a missing disk is lost.", named(chunks))
        }
        Loss::None => survival(solution),
    };
    let next = "Check cables and power first. If the disk comes back, run a scrub, since it has missed writes.";
    Some(Finding::danger(Code::Degraded, title, format!("{state} {next}")))
}

/// `raid1 data`
fn named(chunks: Held) -> String {
    format!("{} {}", chunks.profile.name(), if chunks.is_data { "data" } else { "metadata" })
}

fn tolerance(chunks: Held) -> String {
    match chunks.tolerated {
        0 => format!("{} has no copy on another disk", named(chunks)),
        most => format!("{} is only sure to survive the loss of {most}", named(chunks)),
    }
}

fn survival(solution: &Solution) -> String {
    match solution.failures_tolerated {
        0 => "No data is lost yet, but one more failure could lose some.".into(),
        more => format!("No data is lost yet, and the pool would survive {}.", counted(more, "more failure")),
    }
}

/// What there is to say if metadata cannot get another chunk.
pub(super) fn metadata_room(instance: &Instance, pool: &Pool, solution: &Solution) -> Option<Finding> {
    let size = |bytes| instance.units().show(bytes);
    let profile = pool.metadata.profile.name();
    let cause = match pool.metadata.fewest_devices() {
        1 => format!("no disk has unallocated space for another {profile} metadata chunk"),
        disks => format!("another {profile} metadata chunk needs unallocated space on {disks} disks"),
    };
    Some(match solution.headroom {
        Headroom::Grows => return None,
        Headroom::Full => {
            let message = format!(
                "Writes fail, even if there is room for data. Metadata is down to its emergency reserve, and {cause}. \
                 Stop writing, and do not run a plain balance: it would fail, or make things worse."
            );
            Finding::danger(Code::MetadataFull, "Metadata is full", message)
        }
        Headroom::Tight(spare) => {
            let (spare, free) = (size(spare), size(solution.free_bytes));
            let message = format!(
                "Metadata has no room to grow: {cause}. Its chunks have only {spare} left, so writes may fail before \
                 you have stored {free} more."
            );
            Finding::warning(Code::MetadataTight, message)
        }
        Headroom::Unknown if solution.free_bytes > 0 => {
            let message = format!(
                "Metadata may be about to run out: {cause}, and writes fail once its present chunks fill. The output \
                 of btrfs filesystem usage would show how full they are."
            );
            Finding::warning(Code::MetadataTight, message)
        }
        Headroom::Unknown => Finding::note(Code::MetadataFixed, format!("Metadata has no room to grow: {cause}.")),
        Headroom::Enough(spare) => {
            let spare = size(spare);
            let message = format!(
                "Metadata has no room to grow: {cause}. Its chunks have {spare} left, which should last until the pool is full."
            );
            Finding::note(Code::MetadataFixed, message)
        }
    })
}
