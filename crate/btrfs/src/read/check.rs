//! Holds a report to its own totals.
//!
//! Its rows should add up to "Device size", "Device allocated", "Device unallocated" and "Device missing". Where they
//! do not and the cause is known, the rows are corrected, with a note. Rows that fall short of the
//! pool's size are refused, since a disk may be lost from the paste. Any other contradiction is named.

use diskfit_core::{
    Error, Result,
    assumption::Assumption,
    size::{MIB, describe},
    sort,
    words::listed,
};
use diskfit_listing::{Rounded, Words};

use super::{
    free_space::{self, SAME_MOMENT, Totals},
    report::{Report, Row, Tool},
    running,
};
use crate::{Profile, code::Code};

pub(super) fn check(report: &mut Report, lines: &[Words<'_>]) -> Result<()> {
    correct_halved_raid10(report);
    correct_old_table(report);
    find_missing(report)?;
    check_size(report)?;
    compare_allocated(report);
    running::leave_out_replace_target(report, lines);
    running::name_removals(report);
    Ok(())
}

/// The pool's size by its rows. A disk that is being shrunk or removed counts for less than it holds.
fn listed_size(report: &Report) -> Rounded {
    report.size().minus(report.rows.iter().map(|row| Rounded::exact(row.excess)).sum())
}

/// Until mid-2018 the tools printed half of each disk's raid10 chunks, and counted the other half as unallocated.
fn correct_halved_raid10(report: &mut Report) {
    let raid10 = |row: &Row| row.raw(|_, profile| profile == Profile::Raid10);
    let printed: Rounded = report.rows.iter().map(raid10).sum();
    let groups = report.groups.iter().filter(|group| group.profile == Profile::Raid10);
    let one_copy: Rounded = groups.filter_map(|group| Some(group.fill?.size)).sum();
    let shown: Rounded = report.shown.iter().map(|(_, row)| row.used).sum();
    let explains = |total: Rounded| total.agrees(report.used().plus(printed)) && !total.agrees(report.used());
    let is_halved = (printed.agrees(one_copy) && !printed.agrees(one_copy.plus(one_copy))) || explains(shown);
    if printed.bytes == 0 || !is_halved {
        return;
    }
    for row in &mut report.rows {
        row.unallocated = row.unallocated.minus(raid10(row));
        for (holds, profile, half) in row.chunks.clone().into_iter().filter(|chunks| chunks.1 == Profile::Raid10) {
            row.add_chunks(holds, profile, half);
        }
    }
    report.assume(
        Code::Mended,
        "This old version of btrfs prints half of each disk’s raid10 chunks, so they were doubled.",
    );
}

/// Before it had a Total column, the table reckoned unallocated space from the size of the partition. So it counted
/// slack, and early in 2022 it could give a disk's whole size.
fn correct_old_table(report: &mut Report) {
    let listed_size = listed_size(report);
    let Some(size) = report.overall.size.filter(|&size| report.is_old_table && !size.agrees(listed_size)) else {
        return;
    };
    if listed_size.bytes < size.bytes {
        return;
    }
    let excess = listed_size.minus(size);
    // What comes off each suspect's unallocated space.
    let by_show = report.shown.iter().filter(|(_, shown)| !shown.missing);
    let by_show: Vec<(usize, Rounded)> =
        by_show.map(|(i, shown)| (*i, report.rows[*i].size().minus(shown.size()))).collect();
    let can_be =
        |row: &Row| row.used.bytes > 0 && (row.unallocated.bytes >= row.used.bytes || row.unallocated.agrees(row.used));
    let all: Vec<(usize, Rounded)> =
        report.rows.iter().enumerate().filter(|(_, row)| can_be(row)).map(|(i, row)| (i, row.used)).collect();
    let one: Vec<(usize, Rounded)> = all.iter().copied().filter(|(_, used)| used.agrees(excess)).collect();
    let only = if report.rows.len() == 1 { vec![(0, excess)] } else { Vec::new() };
    let explains = |cuts: &Vec<(usize, Rounded)>| !cuts.is_empty() && excess.agrees(cuts.iter().map(|cut| cut.1).sum());
    let Some(mut cuts) = [by_show, all, one, only].into_iter().find(explains) else { return };

    cuts.retain(|(_, cut)| cut.bytes > cut.error);
    for &(i, cut) in &cuts {
        report.rows[i].unallocated = report.rows[i].unallocated.minus(cut);
    }
    let (names, excess) = (listed(cuts.iter().map(|&(i, _)| report.rows[i].label())), describe(excess.bytes));
    let cause = "as this version of btrfs does with -T";
    report.assume(
        Code::Mended,
        format!("The table gives {names} {excess} too much unallocated space, {cause}. It was taken off."),
    );
}

/// Makes the missing rows add up to "Device missing". A disk that drops out while the pool is mounted keeps its path.
fn find_missing(report: &mut Report) -> Result<()> {
    let Some(stated) = report.overall.missing.filter(|missing| missing.bytes > 0) else { return Ok(()) };
    if report.overall.size.is_some_and(|size| size.agrees(stated)) && !report.has_missing() {
        let message = "“Device missing” equals the whole pool, which is impossible while it is mounted. btrfs probably could not open the disks, as happens in a container, so they are counted as present.";
        report.doubt(Code::Contradiction, message);
        return Ok(());
    }
    // The old table gives a disk that it cannot open no size, and so negative unallocated space.
    for row in report.rows.iter_mut().filter(|row| report.is_old_table && row.excess > 0) {
        row.missing = true;
    }
    let known: Rounded = report.rows.iter().filter(|row| row.missing).map(Row::size).sum();
    let rest = stated.minus(known);
    if known.bytes >= stated.bytes || known.agrees(stated) {
        return Ok(());
    }
    let unmeasured: Vec<&mut Row> = report.rows.iter_mut().filter(|row| row.missing && row.excess > 0).collect();
    if !unmeasured.is_empty() {
        let share = Rounded::exact(rest.bytes / unmeasured.len() as u64);
        unmeasured.into_iter().for_each(|row| (row.unallocated, row.excess) = (share, 0));
        return Ok(());
    }

    let is_unlisted = report.overall.size.is_some_and(|size| size.agrees(listed_size(report).plus(rest)));
    let (unplugged, is_certain) = if is_unlisted { (Vec::new(), false) } else { rows_adding_up_to(&report.rows, rest) };
    let (names, size) = (listed(unplugged.iter().map(|&i| report.rows[i].label())), describe(rest.bytes));
    unplugged.iter().for_each(|&i| report.rows[i].missing = true);
    if unplugged.is_empty() {
        report.overall.size = report.overall.size.map(|size| if is_unlisted { size.minus(rest) } else { size });
        report.doubt(Code::MissingUnnamed, format!("“Device missing” is {size}, which fits none of the disks listed."));
        return report.add_row(Row::unknown());
    }
    let clue = format!("“Device missing” is {size}, but every disk still has its path.");
    let note = if is_certain {
        Assumption::new(Code::MissingGuessed, format!("{clue} The sizes point to {names}."))
    } else {
        let others = "but others have that size: btrfs device usage shows which one is missing";
        Assumption::new(Code::MissingGuessed, format!("{clue} It is assumed to be {names}, {others}.")).doubtful()
    };
    report.assumed.push(note.confirming("missing"));
    report.is_missing_guessed = true;
    Ok(())
}

/// The fewest rows of present disks whose sizes add up to `total`, and whether no others do. It tries one, any two, and
/// then several of one size.
fn rows_adding_up_to(rows: &[Row], total: Rounded) -> (Vec<usize>, bool) {
    // Of equal disks the fullest is taken, so that the verdict errs on the side of alarm.
    let mut present: Vec<usize> = (0..rows.len()).rev().filter(|&i| !rows[i].missing).collect();
    sort::by_key(&mut present, |&i| std::cmp::Reverse(rows[i].used.bytes));
    let ones = present.iter().map(|&i| vec![i]);
    let from_each = || (0..present.len()).map(|at| (present[at], &present[at + 1..]));
    let twos = from_each().flat_map(|(i, later)| later.iter().map(move |&j| vec![i, j]));
    let alike = from_each().map(|(i, later)| {
        let size = rows[i].size();
        let count = total.bytes.saturating_add(size.bytes / 2) / size.bytes.max(1);
        let same_size = later.iter().copied().filter(|&j| rows[j].size().agrees(size));
        std::iter::once(i).chain(same_size).take(count.min(rows.len() as u64) as usize).collect::<Vec<_>>()
    });
    let adds_up = |set: &Vec<usize>| total.agrees(set.iter().map(|&i| rows[i].size()).sum());
    let mut sets = ones.chain(twos).chain(alike.filter(|set| set.len() > 2)).filter(adds_up);
    (sets.next().unwrap_or_default(), sets.next().is_none())
}

fn check_size(report: &mut Report) -> Result<()> {
    let listed = listed_size(report);
    let Some(stated) = report.overall.size.filter(|stated| !stated.agrees(listed)) else { return Ok(()) };
    // Versions differ in what they count for a missing disk, and its size changes no figure.
    if report.has_missing() {
        let present: Rounded = report.rows.iter().filter(|row| !row.missing).map(Row::size).sum();
        if present.bytes <= stated.plus(present).error.saturating_add(stated.bytes) {
            return Ok(());
        }
    }
    let sums =
        format!("The disks here add up to {}, but the pool has {}", describe(listed.bytes), describe(stated.bytes));
    if report.is_old_table && listed.bytes > stated.bytes {
        let remedy = "Run it without -T: sudo btrfs filesystem usage -b /your/mount";
        return Err(Error::unreadable(format!("{sums}: this version of btrfs gets its table wrong. {remedy}")));
    }
    Err(Error::unreadable(format!("{sums}, so rows are lost or wrong.")))
}

/// A pool in use may gain a chunk on each disk between two readings of it.
fn leeway(report: &Report) -> Rounded {
    Rounded { bytes: 0, error: (report.size().bytes / 200).min(report.rows.len() as u64 * 2048 * MIB) }
}

/// Whether two tools' reports on the same disks differ in their size or in what is allocated. The tools count a
/// missing disk in different ways, so such a pool is not compared.
pub(super) fn disagree(report: &Report, other: &Report) -> bool {
    let differ = |ours: Rounded, theirs: Rounded| !theirs.agrees(ours.plus(leeway(report)));
    let is_whole = !report.has_missing() && !other.has_missing() && report.running.is_none() && other.running.is_none();
    is_whole && (differ(report.used(), other.used()) || differ(report.size(), other.size()))
}

/// Names what is left of a contradiction between the rows and the totals.
fn compare_allocated(report: &mut Report) {
    let has_parity = report.groups.iter().any(|group| group.profile.has_parity());
    let Totals { allocated: rows, has_unknown, .. } = Totals::of(report);
    let other: Rounded = report.rows.iter().map(|row| row.raw(|_, profile| !profile.has_parity())).sum();
    if has_parity && report.overall.allocated.is_some_and(|stated| stated.agrees(other) && !stated.agrees(rows)) {
        report.estimated = None;
        let message =
            "This version of btrfs leaves raid5 and raid6 out of its overall figures, so only its rows are used.";
        return report.assume(Code::Mended, message);
    }
    let leeway = leeway(report);
    let unallocated = listed_size(report).minus(rows);
    let comparisons = [
        ("allocated", rows, "“Device allocated”", report.overall.allocated),
        (
            "unallocated",
            unallocated,
            "“Device unallocated”",
            report.overall.unallocated.filter(|_| !report.has_missing()),
        ),
    ];
    let differs = |(what, ours, source, theirs): (&str, Rounded, &str, Option<Rounded>)| {
        let theirs = theirs.filter(|theirs| !has_unknown && !theirs.agrees(ours.plus(leeway)))?;
        Some(format!(
            "The disks’ rows have {} {what}, but {source} has {}.",
            describe(ours.bytes),
            describe(theirs.bytes)
        ))
    };
    let by_groups = || {
        let has_fill = report.groups.iter().all(|group| group.fill.is_some());
        let is_checked = report.tool == Tool::Show || report.overall.allocated.is_some() || !has_fill;
        let is_off = !is_checked && free_space::mismatch(&report.groups, Totals::of(report)).0 > SAME_MOMENT;
        let groups = free_space::raw_range(&report.groups, report.rows.len()).0;
        differs(("allocated", rows, "the sum of the block groups", is_off.then_some(groups)))
    };
    if let Some(contradiction) = comparisons.into_iter().find_map(differs).or_else(by_groups) {
        let message = format!("{contradiction} The rows are used. Run the command again, and paste it whole.");
        report.doubt(Code::Contradiction, message);
    }
}
