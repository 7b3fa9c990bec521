//! `btrfs filesystem show`: each device's size and allocated bytes, and no profile.

use diskfit_core::{
    Error, Result, sort,
    words::{counted, quoted},
};
use diskfit_listing::Words;

use super::{
    list,
    report::{Group, Report, Row, Tool},
    words::{self, Holds},
};
use crate::{Profile, code::Code, condition::Fingerprint};

pub(super) fn reports(lines: &[Words<'_>]) -> Vec<Result<Report>> {
    let is_old = lines.iter().any(words::is_from_before_2014);
    outputs(lines).map(|pool| report(pool, is_old)).collect()
}

/// The rows that can be trusted in each output that is cut short or made without root, and how many there should be.
pub(super) fn remains(lines: &[Words<'_>]) -> Vec<(Report, u64)> {
    let is_old = lines.iter().any(words::is_from_before_2014);
    let remains = |pool: &[Words<'_>]| {
        let mut report = Report::default();
        // The last line may be cut short, so the rows are also tried without it.
        let total = (1..=pool.len()).rev().take(2).find_map(|end| {
            report = Report { tool: Tool::Show, ..Report::default() };
            read_rows(&pool[..end], is_old, &mut report).ok()
        })?;
        if report.rows.iter().all(|row| row.is_unknown) {
            report.rows.clear();
        }
        (total > 0).then_some((report, total as u64))
    };
    outputs(lines).filter_map(remains).collect()
}

/// The kinds of chunk in the chunk tree, from lines such as `type DATA|RAID1`. They name an unmounted pool's profiles.
pub(super) fn chunk_types(lines: &[Words<'_>]) -> Vec<Group> {
    let group = |line: &Words<'_>| {
        let flags = line.after("type")?.first()?.replace("DATA|METADATA", "data+metadata");
        let (holds, profile) = flags.split_once('|').unwrap_or((&flags, "single"));
        let group = Group { holds: Holds::parse(holds)?, profile: words::profile(profile)?, fill: None };
        line.mark_read();
        Some(group)
    };
    let mut groups = Vec::new();
    for group in lines.iter().filter_map(group) {
        if !groups.contains(&group) {
            groups.push(group);
        }
    }
    groups
}

fn outputs<'a, 'b>(lines: &'a [Words<'b>]) -> impl Iterator<Item = &'a [Words<'b>]> {
    // The warnings about a pool's missing devices come before its label.
    let starts_pool = |before: &Words<'_>, line: &Words<'_>| {
        let is_opening = |line: &Words<'_>| line.starts_with("Label:") || warned_devid(line).is_some();
        let follows_label = before.starts_with("Label:") || (before.all.len() == 1 && before.text.len() == 36);
        (is_opening(line) && warned_devid(before).is_none()) || (is_totals(line) && !follows_label)
    };
    let pools = lines.chunk_by(move |before, line| !starts_pool(before, line));
    let is_pool = |lines: &&[Words<'_>]| lines.iter().any(|line| is_device_row(line) || is_totals(line));
    pools.filter(is_pool)
}

fn is_totals(line: &Words<'_>) -> bool {
    line.starts_with("Total devices") && line.position("FS").is_some()
}

fn is_device_row(line: &Words<'_>) -> bool {
    line.after("devid").and_then(<[_]>::first).is_some_and(|id| id.parse::<u64>().is_ok())
        && line.position("size").is_some()
}

fn says_some_are_missing(line: &Words<'_>) -> bool {
    line.text.to_ascii_lowercase().contains("some devices missing")
}

/// `btrfs-progs v6.2`, with which old versions end their output.
fn is_version(line: &Words<'_>) -> bool {
    let [.., program, version] = line.all[..] else { return false };
    line.all.len() <= 3 && program.to_ascii_lowercase().starts_with("btrfs") && version.starts_with('v')
}

/// The one raid level that the unread lines mention. A level after “to” is one to convert to, and one in a path or
/// beside an md array is not the pool's.
pub(super) fn profile_in_prose(lines: &[Words<'_>]) -> Option<Profile> {
    let is_about_md = |line: &Words<'_>| line.all.iter().any(|word| word.trim_start_matches("/dev/").starts_with("md"));
    let mut named = Vec::new();
    for line in lines.iter().filter(|line| !line.is_read() && !is_about_md(line)) {
        let text = line.text.to_ascii_lowercase();
        for (at, _) in text.match_indices("raid") {
            let is_other = text[..at].ends_with(['/', '=', '@', '_', '-']) || text[..at].ends_with("to ");
            named.extend(list::raid_level(&text[at..]).filter(|_| !is_other).map(|(_, profile)| profile));
        }
    }
    named.dedup();
    if let [only] = named[..] { Some(only) } else { None }
}

/// The id in `warning, device 2 is missing`.
fn warned_devid(line: &Words<'_>) -> Option<u64> {
    let [.., "device", id, "is", "missing"] = line.all[..] else { return None };
    id.parse().ok()
}

/// The label, which may hold spaces, from `Label: 'my pool'  uuid: …`.
fn label(words: &[&str]) -> Option<String> {
    let label = words.split(|word| word.eq_ignore_ascii_case("uuid:")).next()?.join(" ");
    (!label.is_empty() && label != "none").then(|| quoted(label.trim_matches('\'')))
}

fn report(lines: &[Words<'_>], is_old: bool) -> Result<Report> {
    let mut report = Report { tool: Tool::Show, line: lines[0].number, ..Report::default() };
    let total = read_rows(lines, is_old, &mut report)?;
    add_unlisted(&mut report, total, lines)?;
    if report.rows.iter().all(|row| row.is_unknown) {
        return Err(Error::unreadable(
            "This output shows every disk as missing, as it does when it is made without root.",
        ));
    }
    Ok(report)
}

/// Returns the number after “Total devices”.
fn read_rows(lines: &[Words<'_>], is_old: bool, report: &mut Report) -> Result<usize> {
    let mut has_decimal_units = false;
    let mut figure = |line: &Words<'_>, label: &str| {
        let word = line.value_of(label).unwrap_or_default();
        has_decimal_units |= words::is_decimal(word);
        words::size_on(line, Some(words::as_meant(word, is_old)))
    };
    let mut total = 0;
    for line in lines {
        if let Some(words) = line.after("Label:") {
            report.label = label(words);
            report.fingerprint = line.value_of("uuid:").and_then(Fingerprint::of);
            line.mark_read();
        } else if let Some(folded) = Fingerprint::of(&line.text) {
            report.fingerprint.get_or_insert(folded);
            line.mark_read();
        } else if is_totals(line) {
            total = line.value_of("devices").and_then(|count| count.parse().ok()).unwrap_or(0);
            report.stored = figure(line, "used").ok();
            line.mark_read();
        } else if is_device_row(line) {
            let (size, used) = (figure(line, "size")?, figure(line, "used")?);
            let row = Row::new(line.position("path").map_or(&[][..], |at| &line.all[at + 1..]));
            report.add_row(Row {
                devid: line.all[1].parse().ok(),
                used,
                unallocated: size.minus(used),
                excess: if size.agrees(used) { 0 } else { used.minus(size).bytes },
                is_unknown: row.missing && size.bytes == 0 && used.bytes == 0,
                ..row
            })?;
            line.mark_read();
        } else if warned_devid(line).is_some() || says_some_are_missing(line) || is_version(line) {
            line.mark_read();
        }
    }
    report.is_decimal = has_decimal_units && !is_old;
    if has_decimal_units {
        let reading = if is_old { "GiB, as btrfs wrote it before 2014" } else { "1,000 MB, as --si writes it" };
        report.assume(Code::Gigabytes, format!("GB is read as {reading}."));
    }
    Ok(total)
}

/// Older versions give a missing device no row.
fn add_unlisted(report: &mut Report, total: usize, lines: &[Words<'_>]) -> Result<()> {
    let mut warned: Vec<u64> = lines.iter().filter_map(warned_devid).collect();
    sort::by_key(&mut warned, |&number| number);
    warned.dedup();
    let is_announced = lines.iter().any(says_some_are_missing) || !warned.is_empty();
    if total > report.rows.len() && !is_announced && !report.has_missing() {
        let listed = counted(report.rows.len() as u64, "disk");
        return Err(Error::unreadable(format!("The pool has {total} disks, but this lists {listed}.")));
    }
    // Some versions leave the target of a replace, devid 0, out of the total.
    let is_replacing = report.rows.iter().any(|row| row.devid == Some(0));
    let hides_one = is_replacing && total == report.rows.len() && is_announced && !report.has_missing();
    warned.retain(|&devid| report.rows.iter().all(|row| row.devid != Some(devid)));
    let mut devids = warned.into_iter();
    for _ in report.rows.len()..total.saturating_add(hides_one.into()) {
        report.add_row(Row { devid: devids.next(), ..Row::unknown() })?;
    }
    Ok(())
}
