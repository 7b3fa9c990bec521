//! A replace, a removal or a shrink that was under way when the output was made.

use diskfit_core::{size::describe, words::listed};
use diskfit_listing::{Rounded, Words};

use super::report::{Report, Row, Tool};
use crate::{code::Code, condition::Operation};

/// While a replace runs, its target is listed as devid 0. It takes no chunks of its own.
pub(super) fn leave_out_replace_target(report: &mut Report, lines: &[Words<'_>]) {
    // The lists of `usage` have no devids. A target comes first and is empty, although a disk of its size is not.
    let looks_like_one = report.tool == Tool::Usage
        && report.rows.split_first().is_some_and(|(first, others)| {
            let is_source = |row: &Row| row.used.bytes > 0 && row.size().agrees(first.size());
            first.devid.is_none() && first.used == Rounded::default() && others.iter().any(is_source)
        });
    let is_guessed = looks_like_one && lines.iter().any(|line| line.value_of("btrfs") == Some("replace"));
    let target = report.rows.iter().position(|row| row.devid == Some(0)).or(is_guessed.then_some(0));
    if let Some(target) = target.filter(|_| report.rows.len() > 1) {
        let name = report.rows.remove(target).label();
        let certainty = if is_guessed { "seems to be" } else { "is" };
        let message = format!(
            "A replace {certainty} running, onto {name}. That disk is left out, and the one that it replaces is still \
             counted. Let it finish before any other change: btrfs replace status shows how far it is."
        );
        report.doubt(Code::ReplaceRunning, message);
        report.running = Some(Operation::Replace);
        report.estimated = None;
    } else if looks_like_one {
        let message = format!(
            "{} is empty, and is counted as a member. If it is the target of a running replace it adds no room: \
             the same command with -T would show it as devid 0.",
            report.rows[0].label()
        );
        report.doubt(Code::ReplacePossible, message);
    }
}

/// A disk that is leaving has more in chunks than its size, which is already the new one.
pub(super) fn name_removals(report: &mut Report) {
    let leaving = || report.rows.iter().filter(|row| row.excess > 0 && !row.missing);
    let (names, excess) =
        (listed(leaving().map(Row::label)), leaving().map(|row| Rounded::exact(row.excess)).sum::<Rounded>());
    if excess.bytes > 0 {
        let message = format!(
            "A removal or a shrink is running on {names}, so it offers no room. {} of its chunks must still move to the \
             other disks, and will take some of the room shown. Let it finish before any other change.",
            describe(excess.bytes)
        );
        report.doubt(Code::RemovalRunning, message);
        report.running = Some(Operation::Removal);
        (report.df, report.estimated) = (None, None);
        // Its size shows as slack meanwhile.
        report.overall.slack = 0;
        report.rows.iter_mut().filter(|row| row.excess > 0).for_each(|row| row.slack = 0);
    }
}
