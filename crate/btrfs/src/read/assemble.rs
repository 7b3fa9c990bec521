//! Puts the parts of a paste together, into one report for each pool.
//!
//! The tool that says most gives a pool's figures. The others add what it lacks: devids, which disk is missing, and
//! from `btrfs filesystem df` the profiles. The pool that the paste is about comes first.

use std::{cmp::Reverse, collections::BTreeMap};

use diskfit_core::{Result, limits, size::describe, sort};

use diskfit_listing::Words;

use super::{
    check,
    free_space::{self, SAME_MOMENT, SAME_POOL, Summary, Totals},
    log,
    report::{Group, Report, Row, Tool},
    show,
};
use crate::{code::Code, profile::Shape};

/// `found` has the tools that say most first. A broken report is an error unless another describes a pool.
pub(super) fn pools(found: Vec<Result<Report>>, summaries: &[Summary], lines: &[Words<'_>]) -> Result<Vec<Report>> {
    limits::check("", found.len().max(summaries.len()) as u64, limits::DEVICES, "pools in one paste")?;
    let mut broken = None;
    let mut reports: Vec<Report> = Vec::new();
    for report in found {
        match report {
            Ok(report) => add(&mut reports, report),
            Err(error) => broken = broken.or(Some(error)),
        }
    }
    let unused = add_summaries(&mut reports, summaries);
    limits::check("", reports.len() as u64, limits::DEVICES, "pools in one paste")?;
    if let [only] = &mut reports[..]
        && only.groups.is_empty()
    {
        only.groups = show::chunk_types(lines);
    }
    let mut pools = Vec::new();
    for mut report in reports {
        match check::check(&mut report, lines) {
            Ok(()) => {
                let rivals = rivals(&mut report, lines);
                pools.push(report);
                pools.extend(rivals);
            }
            Err(error) => broken = broken.or(Some(error)),
        }
    }
    if let Some(error) = broken.as_ref().filter(|_| pools.is_empty()) {
        return Err(error.clone());
    }

    note_shared_disks(&mut pools);
    if let [only] = &mut pools[..] {
        note_other_chunks(only, summaries);
    }
    let complaints: Vec<&str> = lines.iter().filter_map(log::complained_of).take(100).collect();
    sort::by_key(&mut pools, |report| Reverse(interest(report, &complaints)));
    let degraded: Vec<bool> = pools.iter().map(Report::has_missing).collect();
    for (report, _) in pools.iter_mut().zip(&degraded).filter(|(_, is_degraded)| !**is_degraded) {
        if degraded.contains(&true) {
            report.doubt(
                Code::OtherPool,
                "Another part of the paste shows a pool with a disk missing. Choose that reading to see it.",
            );
        }
    }
    for report in &mut pools {
        if let Some(error) = &broken {
            report.doubt(Code::PartUnused, format!("Another part of the paste was not used. {}", error.reason()));
        }
        if let Some(summary) = unused.filter(|_| report.tool != Tool::Usage && !report.has_fill()) {
            take_profiles(report, summary, degraded.len() == 1);
        }
    }
    Ok(pools)
}

/// A disk is in one pool only, so reports that share one show that pool at different times.
fn note_shared_disks(reports: &mut [Report]) {
    let paths = |report: &Report| -> Vec<String> {
        report.rows.iter().map(|row| row.path.clone()).filter(|path| path.starts_with('/')).collect()
    };
    let mut listed: BTreeMap<String, usize> = BTreeMap::new();
    for path in reports.iter().flat_map(paths) {
        *listed.entry(path).or_default() += 1;
    }
    for report in reports.iter_mut().filter(|report| !report.has_rival) {
        if paths(report).iter().any(|path| listed[path] > 1) {
            report.note_other_listing(report.command(), report.line);
        }
    }
}

/// `usage` has its own figures for the chunks. A `btrfs filesystem df` with others is from another time or pool.
fn note_other_chunks(report: &mut Report, summaries: &[Summary]) {
    let is_listed = |theirs: &Group| report.groups.iter().any(|ours| free_space::is_same_moment(ours, theirs));
    let differs = |summary: &&Summary| summary.is_df && !summary.groups.iter().all(is_listed);
    if let Some(Summary { line, .. }) = summaries.iter().find(differs).filter(|_| report.tool == Tool::Usage) {
        let message = format!(
            "The btrfs filesystem df on line {line} shows other chunks than btrfs filesystem usage, and was not used. \
             If it is the later of the two, run usage again."
        );
        report.doubt(Code::DfDiffers, message);
    }
}

/// The other tools' reports on the same disks whose figures differ from this one's. Each is a reading of its own.
fn rivals(report: &mut Report, lines: &[Words<'_>]) -> Vec<Report> {
    let mut rivals = std::mem::take(&mut report.lesser);
    rivals.retain_mut(|rival| check::check(rival, lines).is_ok() && check::disagree(report, rival));
    for rival in &mut rivals {
        rival.note_other_listing(rival.command(), rival.line);
    }
    if !rivals.is_empty() {
        report.note_other_listing(report.command(), report.line);
    }
    rivals
}

/// A `btrfs filesystem df` whose figures fit no pool still names the profiles, if there is one pool that could hold it.
fn take_profiles(report: &mut Report, summary: &Summary, is_only_pool: bool) {
    let disks = report.rows.len();
    let has_the_disks =
        summary.groups.iter().all(|group| Shape::new(group.profile, None, false).fewest_devices() <= disks as u64);
    let has_the_room =
        report.has_missing() || free_space::raw_range(&summary.groups, disks).0.least() <= report.size().most();
    let line = summary.line;
    if !(is_only_pool && report.groups.is_empty() && has_the_disks && has_the_room) {
        let message = format!("The btrfs filesystem df on line {line} does not fit this pool, so it was not used.");
        return report.doubt(Code::PartUnused, message);
    }
    let holds_something = |group: &&Group| group.fill.is_some_and(|fill| fill.used.bytes > 0);
    report.groups = summary.groups.iter().filter(holds_something).map(|&group| Group { fill: None, ..group }).collect();
    let message = format!(
        "The figures of btrfs filesystem df on line {line} differ from the list of disks, so only its profiles are \
         used. Run both commands again."
    );
    report.doubt(Code::DfDiffers, message);
}

/// A name for each, to choose by.
pub(super) fn titles(reports: &[Report]) -> Vec<String> {
    let titles: Vec<String> = reports.iter().map(Report::title).collect();
    let distinct = |(title, report): (&String, &Report)| match titles.iter().filter(|other| *other == title).count() {
        1 => title.clone(),
        _ => match report.summary_line {
            Some(line) => format!("{title}, with btrfs filesystem df on line {line}"),
            None => format!("{title}, on line {}", report.line),
        },
    };
    titles.iter().zip(reports).map(distinct).collect()
}

/// Larger for the pool that the paste is more likely about. A bare `show` lists every pool, so one that had a command
/// of its own comes first; then one in trouble; then the larger; then the later state.
fn interest(report: &Report, complaints: &[&str]) -> impl Ord + use<> {
    let is_named = |row: &Row| row.name().is_some_and(|name| complaints.contains(&&*name));
    let was_asked = report.tool != Tool::Show || report.has_fill();
    let is_in_trouble = report.has_missing() || report.rows.iter().any(is_named);
    (was_asked, is_in_trouble, report.rows.len(), report.size().bytes >> 33, Reverse(report.tool), report.line)
}

/// Adds the report, unless it is about the same disks as a better one or repeats one.
fn add(reports: &mut Vec<Report>, report: Report) {
    let mut is_covered = false;
    for better in reports.iter_mut() {
        let Some(pairs) = pair_rows(better, &report) else { continue };
        let is_repeat = || {
            let same_row = |(a, b): (&Row, &Row)| a.unallocated == b.unallocated && a.missing == b.missing;
            better.groups == report.groups && better.rows.iter().zip(&report.rows).all(same_row)
        };
        if better.tool != report.tool {
            complete(better, &report, &pairs);
        } else if !is_repeat() {
            continue;
        }
        is_covered = true;
    }
    if !is_covered {
        reports.push(report);
    }
}

/// For each of `other`'s rows, the row of `report` for the same disk, if the two list the same disks.
fn pair_rows(report: &Report, other: &Report) -> Option<Vec<usize>> {
    if report.rows.len() != other.rows.len() {
        return None;
    }
    let same_path = |a: &Row, b: &Row| a.path == b.path && a.path.starts_with('/');
    // One command may say /dev/dm-0 where another says /dev/mapper/pool.
    let same_figures = |a: &Row, b: &Row| a.used.bytes > 0 && a.used.agrees(b.used) && a.size().agrees(b.size());
    let has_aliases = report.tool != other.tool;
    type AreSame<'a> = &'a dyn Fn(&Row, &Row) -> bool;
    let rules: [AreSame<'_>; 5] = [
        &same_path,
        &|a, b| a.devid.is_some() && a.devid == b.devid && (a.missing || b.missing),
        &|a, b| a.missing && b.missing,
        &|a, b| has_aliases && same_figures(a, b),
        &|_, b| b.missing,
    ];
    let mut pairs = vec![None; other.rows.len()];
    let mut unpaired: Vec<usize> = (0..report.rows.len()).collect();
    for is_same in rules {
        for (pair, row) in pairs.iter_mut().zip(&other.rows).filter(|(pair, _)| pair.is_none()) {
            *pair = unpaired.iter().position(|&i| is_same(&report.rows[i], row)).map(|at| unpaired.remove(at));
        }
    }
    pairs.into_iter().collect()
}

/// Takes from a lesser report of the same disks what the better one lacks.
fn complete(report: &mut Report, lesser: &Report, pairs: &[usize]) {
    for (&index, theirs) in pairs.iter().zip(&lesser.rows) {
        let row = &mut report.rows[index];
        row.devid = row.devid.or(theirs.devid);
        row.missing |= theirs.missing;
        row.slack = row.slack.max(theirs.slack);
    }
    report.label = report.label.take().or_else(|| lesser.label.clone());
    report.fingerprint = report.fingerprint.or(lesser.fingerprint);
    report.stored = report.stored.or(lesser.stored);
    report.lesser.push(lesser.clone());
    if lesser.tool == Tool::Show {
        report.shown = pairs.iter().zip(&lesser.rows).map(|(&index, row)| (index, row.clone())).collect();
    }
}

/// Gives each report that lacks them the block groups that fit it. If several outputs fit and differ, the report is
/// repeated for each, the best fit first. Returns a `btrfs filesystem df` that fits no pool.
fn add_summaries<'a>(reports: &mut Vec<Report>, summaries: &'a [Summary]) -> Option<&'a Summary> {
    let totals: Vec<Totals> = reports.iter().map(Totals::of).collect();
    let distance = |summary: &Summary, pool: usize| {
        let (allocated, stored) = free_space::mismatch(&summary.groups, totals[pool]);
        // A balance changes what is allocated, but not what is stored. With only one pool, either figure may match.
        let is_alone = totals.len() == 1 && totals[pool].stored.is_some();
        let least = if is_alone { allocated.min(stored) } else { allocated.max(stored) };
        (least < SAME_POOL).then_some(allocated + stored)
    };
    let nearest: Vec<Option<(usize, f64)>> = summaries
        .iter()
        .map(|summary| {
            let distances = (0..totals.len()).filter_map(|pool| Some((pool, distance(summary, pool)?)));
            // Of pools that it fits equally, it is about the one printed nearest to it.
            let lines_apart = |pool: usize| reports[pool].line.abs_diff(summary.line);
            distances.min_by(|a, b| a.1.total_cmp(&b.1).then(lines_apart(a.0).cmp(&lines_apart(b.0))))
        })
        .collect();

    for (pool, report) in std::mem::take(reports).into_iter().enumerate() {
        // Among summaries that fit equally well, the last in the paste is the most recent.
        let mut own: Vec<(&Summary, f64)> = Vec::new();
        for (summary, nearest) in summaries.iter().zip(&nearest).rev() {
            if let Some((_, distance)) = nearest.filter(|nearest| nearest.0 == pool)
                && own.iter().all(|(known, _)| known.groups != summary.groups)
            {
                own.push((summary, distance));
            }
        }
        own.sort_by(|a, b| a.1.total_cmp(&b.1));
        if report.has_fill() {
            own.truncate(1);
        }
        for &(summary, distance) in &own {
            let mut report = report.clone();
            report.reserve = report.reserve.or(summary.reserve);
            report.zone_unusable = summary.zone_unusable.or(report.zone_unusable);
            if !report.has_fill() {
                report.groups = summary.groups.clone();
                if distance > SAME_MOMENT && report.tool == Tool::Show {
                    report.doubt(Code::Contradiction, disagreement(summary, totals[pool]));
                }
            }
            if own.len() > 1 {
                report.summary_line = Some(summary.line);
                report.note_other_listing("btrfs filesystem df", summary.line);
            }
            reports.push(report);
        }
        if own.is_empty() {
            reports.push(report);
        }
    }
    let unused = summaries.iter().zip(nearest).find(|(summary, nearest)| summary.is_df && nearest.is_none());
    unused.map(|(summary, _)| summary)
}

/// For block groups that are taken to be a pool's, although its other figures differ.
pub(super) fn disagreement(summary: &Summary, pool: Totals) -> String {
    let (allocated, stored) = free_space::mismatch(&summary.groups, pool);
    let (what, theirs, ours) = match pool.stored.filter(|_| stored > allocated) {
        Some(ours) => ("stored", summary.groups.iter().filter_map(|group| Some(group.fill?.used)).sum(), ours),
        None => ("allocated", free_space::raw_range(&summary.groups, pool.devices).0, pool.allocated),
    };
    format!(
        "btrfs filesystem df shows {} {what}, but the list of disks shows {}. They may have been run at different \
         times: run both again.",
        describe(theirs.bytes),
        describe(ours.bytes)
    )
}
