//! The table of `btrfs filesystem usage -T`.
//!
//! ```text
//!             Data    Metadata
//! Id Path     RAID1   RAID1    Unallocated Total    Slack
//!  1 /dev/sda 2.00GiB  1.00GiB     7.00GiB 10.00GiB     -
//!    Total    2.00GiB  1.00GiB    14.00GiB 20.00GiB 0.00B
//!    Used     1.50GiB 16.00MiB
//! ```
//!
//! Mail folds its wide lines anywhere, so it is read as a stream of words. The header says how many make a row.

use diskfit_listing::{Rounded, Words};
use std::iter::Peekable;

use diskfit_core::{Error, Result};

use super::{
    report::{Fill, Group, Report, Row},
    words::{self, Holds},
};

/// A word, and its line for an error to name.
type Cell<'a> = (&'a str, &'a Words<'a>);

/// The line that starts with "Id Path". `btrfs device stats -T` has one too, but no types of chunk above it.
pub(super) fn start(lines: &[Words<'_>]) -> Option<usize> {
    let is_header = |at: usize| {
        let opens = lines[at].starts_with("Id Path") || (lines[at].all == ["Id"] && lines.len() > at + 1);
        opens && (lines[at].position("Unallocated").is_some() || (at > 0 && is_types(&lines[at - 1])))
    };
    (0..lines.len()).find(|&at| is_header(at))
}

fn is_types(line: &Words<'_>) -> bool {
    line.all.iter().all(|word| Holds::parse(word).is_some())
}

/// Reads the table whose "Id Path" is on line `at`. Says whether its totals were there.
pub(super) fn read(lines: &[Words<'_>], at: usize, report: &mut Report) -> Result<bool> {
    let is_rule = |word: &str| word.starts_with("--") || word.starts_with("==");
    let cells = lines[at..].iter().flat_map(|line| line.all.iter().map(move |&word| (word, line)));
    let mut cells = cells.filter(|(word, _)| !is_rule(word)).skip(2).peekable();

    let types = lines[..at].rsplit(|line| !is_types(line)).next().unwrap_or_default();
    for holds in types.iter().flat_map(|line| &line.all).filter_map(|word| Holds::parse(word)).take(64) {
        let profile = cells.next_if(|(word, _)| words::profile(word).is_some());
        report.groups.extend(profile.and_then(|(word, _)| words::profile(word)).map(|profile| Group {
            holds,
            profile,
            fill: None,
        }));
    }
    if report.groups.len() != types.iter().map(|line| line.all.len()).sum::<usize>()
        || !takes(&mut cells, "Unallocated")
    {
        return Err(Error::unreadable("The table’s two header lines do not match.").on_line(lines[at].number));
    }
    let (has_total, has_slack) = (takes(&mut cells, "Total"), takes(&mut cells, "Slack"));
    report.is_old_table = !has_total;
    for line in types.iter().chain([&lines[at]]) {
        line.mark_read();
    }

    while let Some((devid, line)) = cells.next_if(|(word, _)| word.parse::<u64>().is_ok()) {
        let path = std::iter::from_fn(|| cells.next_if(|(word, _)| words::size(word).is_none())).take(3);
        let mut row = Row { devid: devid.parse().ok(), ..Row::new(&path.map(|(word, _)| word).collect::<Vec<_>>()) };
        for group in &report.groups {
            row.add_chunks(group.holds, group.profile, figure(&mut cells, line)?);
        }
        let (unallocated, line) = cells.next().ok_or_else(|| words::lacks_a_size(line))?;
        row.set_unallocated(unallocated).ok_or_else(|| words::lacks_a_size(line))?;
        if has_total {
            figure(&mut cells, line)?;
        }
        if has_slack {
            row.slack = figure(&mut cells, line)?.bytes;
        }
        report.add_row(row)?;
        line.mark_read();
    }

    if !takes(&mut cells, "Total") {
        return Ok(false);
    }
    let sizes = figures(&mut cells);
    let used = if takes(&mut cells, "Used") { figures(&mut cells) } else { Vec::new() };
    if sizes.len().min(used.len()) >= report.groups.len() {
        for (group, (size, used)) in report.groups.iter_mut().zip(sizes.into_iter().zip(used)) {
            group.fill = Some(Fill { size, used });
        }
    }
    Ok(true)
}

/// Takes the next word if it is this one.
fn takes<'a>(cells: &mut Peekable<impl Iterator<Item = Cell<'a>>>, wanted: &str) -> bool {
    cells.next_if(|(word, _)| word.eq_ignore_ascii_case(wanted)).inspect(|(_, line)| line.mark_read()).is_some()
}

/// The next word, which must be a figure of the row that began on `line`.
fn figure<'a>(cells: &mut impl Iterator<Item = Cell<'a>>, line: &Words<'_>) -> Result<Rounded> {
    let (word, own_line) = cells.next().unzip();
    let size = words::size_on(line, word)?;
    own_line.unwrap_or(line).mark_read();
    Ok(size)
}

fn figures<'a>(cells: &mut Peekable<impl Iterator<Item = Cell<'a>>>) -> Vec<Rounded> {
    let mut sizes = Vec::new();
    while let Some((word, line)) = cells.next_if(|(word, _)| words::size(word).is_some()) {
        line.mark_read();
        sizes.extend(words::size(word));
    }
    sizes
}
