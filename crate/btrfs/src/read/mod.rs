//! Whatever people post about a pool: the output of btrfs's tools, `df` and `lsblk`, errors, typed lists, and links to
//! the carfax calculator.
//!
//! ```text
//! lines ─► unfold ─► usage, device_usage, show, lsblk ─► assemble ─► check ─► pool ─► context
//!                    one report for each output          one for     against   the      kernel, mount,
//!                       │                                each pool   itself    instance errors
//!                       └─► overview: what is left, if no report is whole
//! ```
//!
//! Each format finds its own reports among the lines, and marks the lines that it understands. The others are reported
//! as unread.

mod assemble;
mod carfax;
mod check;
mod condition;
mod context;
mod device_usage;
mod df;
mod free_space;
mod json;
mod list;
mod list_chunks;
mod log;
mod lsblk;
mod mounts;
mod overview;
mod paste;
mod pool;
mod report;
mod running;
mod show;
mod stats;
mod table;
#[cfg(test)]
mod tests;
mod unfold;
mod usage;
mod words;

use diskfit_core::{ErrorCode, Result};
use diskfit_listing::{Line, Reading, Source, Words};

pub use self::{list::why_no_list, log::is_failed_write};

use self::{
    log::{Log, Owner},
    paste::Paste,
    report::{Report, Tool},
};
use crate::{
    Instance,
    condition::{Failure, Mount},
};

/// Every output of btrfs's tools has one of these, in lower case. Most other texts have none, and are spared the rest.
const MARKS: [&str; 13] = [
    "scrub",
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
    let (unfolded, from_json) = json::take_documents(unfold::unfold(source.output()))?;
    let lines = Words::split(&unfolded);
    let mut summaries = free_space::summaries(&lines);
    summaries.extend(from_json.summaries);
    let mut counts = stats::counts(&lines);
    counts.extend(from_json.counts);
    let paste = Paste { df: df::rows(&lines), lines, summaries, counts };
    let lines = &paste.lines;
    let found = [usage::reports(lines), device_usage::reports(lines), show::reports(lines)].concat();
    if found.is_empty() && log::failed_path(lines).is_some_and(|path| df::is_failure_on_emptier_btrfs(&paste.df, path))
    {
        return add_or_overview(source, into, &paste).map(Some);
    } else if found.is_empty() {
        return without_listing(source, into, &paste);
    }
    let mut reports = match assemble::pools(found, &paste.summaries, lines) {
        Err(flaw) if flaw.code() == ErrorCode::Unreadable => {
            return overview::read(source, &paste, Some(flaw)).map(Some);
        }
        reports => reports?,
    };
    reports.extend(lsblk::reports(lines).unwrap_or_default());
    choose(source, into, reports, &paste).map(Some)
}

/// What is not btrfs's own output: that of `lsblk`, a link or a typed list. A failed write is added to a pasted pool.
pub fn read(source: &Source<'_>, into: Option<&Instance>) -> Result<Option<Reading<Instance>>> {
    let lines = Words::split(source.output());
    let paste = Paste { df: df::rows(&lines), lines, summaries: Vec::new(), counts: Vec::new() };
    let reports = lsblk::reports(&paste.lines)?;
    if !reports.is_empty() {
        return choose(source, into, reports, &paste).map(Some);
    }
    // Any file system can be full, and df lists them all. So these are about btrfs only if something says so.
    let names_btrfs = source.text.to_ascii_lowercase().contains("btrfs");
    let has_failed_write = paste.lines.iter().any(log::is_failed_write);
    let is_about_the_open_pool = into.is_some_and(Instance::is_measured) && paste.df.is_empty();
    if (has_failed_write && (names_btrfs || is_about_the_open_pool)) || (names_btrfs && !paste.df.is_empty()) {
        return add_or_overview(source, into, &paste).map(Some);
    }
    match carfax::read(source)? {
        Some(reading) => Ok(Some(reading)),
        None => list::read(source, into),
    }
}

/// The reading of the report that the user chose, or else of the first.
fn choose(
    source: &Source<'_>,
    into: Option<&Instance>,
    mut reports: Vec<Report>,
    paste: &Paste<'_>,
) -> Result<Reading<Instance>> {
    let choices = if reports.len() > 1 { assemble::titles(&reports) } else { Vec::new() };
    let report = reports.swap_remove(source.choice(reports.len())?);
    Ok(Reading { choices, ..reading(into, report, paste)? })
}

fn reading(into: Option<&Instance>, mut report: Report, paste: &Paste<'_>) -> Result<Reading<Instance>> {
    let is_member = |source: &str| report.rows.iter().any(|row| row.path == source);
    report.df = report.df.or_else(|| Some(paste.df.iter().find(|row| is_member(&row.source))?.available.printed));
    if report.tool == Tool::Show && report.groups.is_empty() {
        report.named_profile = show::profile_in_prose(&paste.lines);
    }
    let mut notes = vec![format!("Read {}.", report.title())];
    notes.append(&mut report.notes);
    let mut pool = pool::from_report(&report, into)?;
    // `show` is the one command that works on a pool that is not mounted.
    let is_absent = |device: &crate::Device| device.missing && !device.dropped;
    let is_mounted = report.tool != Tool::Show || report.has_fill();
    let has_absent = pool.devices.iter().any(is_absent);
    pool.mount = (!is_mounted && has_absent).then_some(Mount::Unmounted);
    notes.extend(context::add_to(&mut pool, &report.rows, paste));
    if is_mounted && has_absent {
        // It was mounted in the end, whatever failed before.
        pool.failures.retain(|failure| *failure != Failure::MountNeedsDegraded);
        pool.mount = pool.mount.filter(|mount| *mount != Mount::Unmounted);
        if pool.failures.contains(&Failure::DegradedMountRefused) {
            pool.mount = Some(Mount::ReadOnly);
        }
    }
    notes.extend(list_chunks::add_to(&mut pool, &paste.lines)?);
    Ok(Reading::with_notes(pool, notes))
}

/// `None` if nothing in the lines is from btrfs.
fn without_listing(
    source: &Source<'_>,
    into: Option<&Instance>,
    paste: &Paste<'_>,
) -> Result<Option<Reading<Instance>>> {
    let Paste { lines, summaries, counts, .. } = paste;
    let mut pool = into.cloned().unwrap_or_default();
    if let Some(summary) = summaries.last().filter(|summary| pool.is_in_use() && pool::add_summary(&mut pool, summary))
    {
        let data = pool.data.name();
        let mut notes =
            vec![format!("Read the chunks on line {}, and set the open pool’s data profile to {data}.", summary.line)];
        notes.extend(list_chunks::add_to(&mut pool, lines)?);
        notes.extend(context::add_to(&mut pool, &[], paste));
        return Ok(Some(Reading::with_notes(pool, notes)));
    }
    if let Some(note) = list_chunks::add_to(&mut pool, lines)? {
        let notes = [vec![note], context::add_to(&mut pool, &[], paste)].concat();
        return Ok(Some(Reading::with_notes(pool, notes)));
    }
    // A failed write alone does not show that this is btrfs, so the other readers get their turn first.
    let mut log = Log::read(lines, &Owner { may_own: &|_| true, members: &[], fingerprint: None });
    log.forget(&[Failure::NoSpace]);
    log.is_present = false;
    log.unexplained.clear();
    let has_messages = !log.is_empty() || log::has_messages(lines);
    let is_ours = has_messages || !summaries.is_empty() || !counts.is_empty();
    is_ours.then(|| add_or_overview(source, into, paste)).transpose()
}

/// Messages alone are about the pool of the paste before, if there is one.
fn add_or_overview(source: &Source<'_>, into: Option<&Instance>, paste: &Paste<'_>) -> Result<Reading<Instance>> {
    let has_figures = !paste.summaries.is_empty() || !paste.df.is_empty();
    let Some(mut pool) = into.filter(|pool| pool.is_measured() && !has_figures).cloned() else {
        return overview::read(source, paste, None);
    };
    let mut notes = vec!["Read the messages, and assumed that they are about the open pool.".into()];
    notes.extend(context::add_to(&mut pool, &[], paste));
    Ok(Reading::with_notes(pool, notes))
}
