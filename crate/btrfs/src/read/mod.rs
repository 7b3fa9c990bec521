//! Whatever people post about a pool: the output of btrfs's tools, `df` and `lsblk`, errors, typed lists and sentences,
//! and links to the carfax calculator.
//!
//! ```text
//! lines ─► tidy ─► usage, device_usage, show, lsblk ─► assemble ─► check ─► pool ─► context
//!                  one report for each output          one for     against   the      kernel, mount,
//!                     │                                each pool   itself    instance errors
//!                     └─► overview: what is left, if no report is whole
//! ```
//!
//! Each format finds its own reports among the lines, so prompts, prose and other commands between them do no harm.

mod assemble;
mod carfax;
mod check;
mod condition;
mod context;
mod device_usage;
mod df;
mod free_space;
mod json;
mod list_chunks;
mod log;
mod lsblk;
mod overview;
mod pool;
mod report;
mod running;
mod show;
mod stats;
mod table;
#[cfg(test)]
mod tests;
mod tidy;
mod typed;
mod usage;
mod words;

use diskfit_core::{
    ErrorCode, Result,
    read::{Line, Reading, Source},
};

use self::{
    free_space::Summary,
    log::Log,
    report::{Report, Tool},
    words::Words,
};
use crate::{
    Instance,
    condition::{Failure, Mount},
};

/// Every output of btrfs's tools has one of these, in lower case. Most other texts have none, and are spared the rest.
const MARKS: [&str; 12] = [
    "total=",
    "devid",
    "devices",
    "allocated",
    "id:",
    "size:",
    "_errs",
    "__header",
    "btrfs",
    "balance",
    "error:",
    "write errors",
];

/// The output of btrfs's own tools. It is tried before partition tables, so that a member's is never planned anew.
pub fn read_output(source: &Source<'_>, into: Option<&Instance>) -> Result<Option<Reading<Instance>>> {
    let is_marked = |line: &Line<'_>| {
        let lower = line.text.to_ascii_lowercase();
        MARKS.iter().any(|mark| lower.contains(mark))
    };
    if !source.output().iter().any(is_marked) {
        return Ok(None);
    }
    let tidied = json::as_text(tidy::tidy(source.output()))?;
    let lines = words_of(&tidied);
    let summaries = free_space::summaries(&lines);
    let found = [usage::reports(&lines), device_usage::reports(&lines), show::reports(&lines)].concat();
    if found.is_empty() {
        return without_listing(source, into, &lines, &summaries);
    }

    let mut reports = match assemble::pools(found, &summaries, &lines) {
        Err(flaw) if flaw.code() == ErrorCode::Unreadable => {
            return overview::read(source, &lines, &summaries, Some(flaw)).map(Some);
        }
        reports => reports?,
    };
    reports.extend(lsblk::report(&lines).and_then(Result::ok));
    let choices = if reports.len() > 1 { assemble::titles(&reports) } else { Vec::new() };
    let report = reports.swap_remove(source.choice(reports.len())?);
    Ok(Some(Reading { choices, ..reading(into, report, &lines)? }))
}

/// What is not btrfs's own output: that of `lsblk` or `df`, a failed write, a link, a typed list or sentences.
pub fn read(source: &Source<'_>, into: Option<&Instance>) -> Result<Option<Reading<Instance>>> {
    let tidied = tidy::tidy(source.output());
    let (lines, tidied) = (words_of(source.output()), words_of(&tidied));
    if lines.iter().any(log::is_failed_write) {
        return add_or_overview(source, into, &tidied, &[]).map(Some);
    }
    // The lines as given come first, so that a `#` before one row comments it out. Before every line it is a quote
    // mark.
    if let Some(report) = lsblk::report(&lines).or_else(|| lsblk::report(&tidied)) {
        return reading(into, report?, &lines).map(Some);
    }
    if tidied.iter().any(df::is_header) {
        return overview::read(source, &tidied, &[], None).map(Some);
    }
    carfax::read(source)?.map_or_else(|| typed::read(source, into), |reading| Ok(Some(reading)))
}

fn words_of<'a>(lines: &'a [Line<'_>]) -> Vec<Words<'a>> {
    lines.iter().map(Words::new).collect()
}

fn reading(into: Option<&Instance>, mut report: Report, lines: &[Words<'_>]) -> Result<Reading<Instance>> {
    let is_member = |source: &str| report.rows.iter().any(|row| row.path == source);
    report.df = report.df.or_else(|| Some(df::rows(lines).iter().find(|row| is_member(row.source))?.available));
    if report.tool == Tool::Show && report.groups.is_empty() {
        report.named_profile = typed::profile_in(lines);
    }
    let mut notes = vec![format!("Read {}.", report.title())];
    notes.append(&mut report.notes);
    let mut pool = pool::of(&report, into)?;
    // `show` is the one command that works on a pool that is not mounted.
    let is_absent = |device: &crate::Device| device.missing && !device.dropped;
    let is_mounted = report.tool != Tool::Show || report.has_fill();
    let has_absent = pool.devices.iter().any(is_absent);
    pool.mount = (!is_mounted && has_absent).then_some(Mount::Unmounted);
    notes.extend(context::add_to(&mut pool, &report.rows, lines));
    if is_mounted && has_absent {
        // It was mounted in the end, whatever failed before.
        pool.failures.retain(|failure| *failure != Failure::MountNeedsDegraded);
        pool.mount = pool.mount.filter(|mount| *mount != Mount::Unmounted);
        if pool.failures.contains(&Failure::DegradedMountRefused) {
            pool.mount = Some(Mount::ReadOnly);
        }
    }
    notes.extend(list_chunks::add_to(&mut pool, lines)?);
    Ok(Reading { notes, ..Reading::of(pool) })
}

/// `None` if nothing in the lines is from btrfs.
fn without_listing(
    source: &Source<'_>,
    into: Option<&Instance>,
    lines: &[Words<'_>],
    summaries: &[Summary],
) -> Result<Option<Reading<Instance>>> {
    let mut pool = into.cloned().unwrap_or_default();
    if let Some(summary) = summaries.last().filter(|summary| pool.is_in_use() && pool::add_summary(&mut pool, summary))
    {
        let data = pool.data.name();
        let mut notes =
            vec![format!("Read the chunks on line {}, and set the open pool’s data profile to {data}.", summary.line)];
        notes.extend(list_chunks::add_to(&mut pool, lines)?);
        notes.extend(context::add_to(&mut pool, &[], lines));
        return Ok(Some(Reading { notes, ..Reading::of(pool) }));
    }
    if let Some(note) = list_chunks::add_to(&mut pool, lines)? {
        let notes = [vec![note], context::add_to(&mut pool, &[], lines)].concat();
        return Ok(Some(Reading { notes, ..Reading::of(pool) }));
    }
    // A failed write alone does not show that this is btrfs, so the other readers get their turn first.
    let mut log = Log::of(lines, &|_| true);
    log.forget(&[Failure::NoSpace]);
    let has_messages = !log.is_empty() || log::has_messages(lines);
    let is_ours = has_messages || !summaries.is_empty() || !stats::counts(lines).is_empty();
    is_ours.then(|| add_or_overview(source, into, lines, summaries)).transpose()
}

/// Messages alone are about the pool of the paste before, if there is one.
fn add_or_overview(
    source: &Source<'_>,
    into: Option<&Instance>,
    lines: &[Words<'_>],
    summaries: &[Summary],
) -> Result<Reading<Instance>> {
    let is_pasted = |pool: &&Instance| pool.is_in_use() && (pool.stored.is_some() || !pool.data_chunks.is_empty());
    let has_figures = !summaries.is_empty() || !df::rows(lines).is_empty();
    let Some(mut pool) = into.filter(|pool| is_pasted(pool) && !has_figures).cloned() else {
        return overview::read(source, lines, summaries, None);
    };
    let mut notes = vec!["Read the messages, and assumed that they are about the open pool.".into()];
    notes.extend(context::add_to(&mut pool, &[], lines));
    Ok(Reading { notes, ..Reading::of(pool) })
}
