//! Each device's error counts, from `btrfs device stats`, plain or with `-T`, and from the kernel's log.

use crate::condition::Errors;
use diskfit_listing::Words;

/// The counts of one device. It has a path, a devid or both.
#[derive(Debug)]
pub(super) struct Counted {
    pub(super) path: String,
    pub(super) devid: Option<u64>,
    pub(super) errors: Errors,
}

/// Write, read, flush, corruption and generation: the order in which every form prints them.
type Counts = [u64; 5];

pub(super) const COUNTERS: [&str; 5] =
    ["write_io_errs", "read_io_errs", "flush_io_errs", "corruption_errs", "generation_errs"];

impl Counted {
    pub(super) fn new(path: &str, devid: Option<u64>, [write, read, flush, corruption, generation]: Counts) -> Self {
        // A missing device is called `devid:2`.
        let devid = devid.or_else(|| path.strip_prefix("devid:")?.parse().ok());
        Self { path: path.into(), devid, errors: Errors { read, write, flush, corruption, generation } }
    }
}

/// One entry for each line that has counts, zeros included.
pub(super) fn counts(lines: &[Words<'_>]) -> Vec<Counted> {
    let mut counted = Vec::new();
    let mut is_in_table = false;
    for line in lines {
        if let Some((path, counts)) = table_row(line).filter(|_| is_in_table) {
            counted.push(Counted::new(path, line.all[0].parse().ok(), counts));
        } else if line.starts_with("Id Path Write") {
            is_in_table = true;
        } else {
            is_in_table = false;
            let Some((path, counts)) = plain(line).or_else(|| logged(line)) else { continue };
            counted.push(Counted::new(path, None, counts));
        }
        line.mark_read();
    }
    counted
}

/// The higher of each count. The counters only grow, so a device that is listed twice is not counted twice.
pub(super) fn highest(a: Errors, b: Errors) -> Errors {
    Errors {
        read: a.read.max(b.read),
        write: a.write.max(b.write),
        flush: a.flush.max(b.flush),
        corruption: a.corruption.max(b.corruption),
        generation: a.generation.max(b.generation),
    }
}

/// `[/dev/sda].write_io_errs 12`
fn plain<'a>(line: &Words<'a>) -> Option<(&'a str, Counts)> {
    let [counter, count] = line.all[..] else { return None };
    let (path, name) = counter.strip_prefix('[')?.rsplit_once("].")?;
    let mut counts = Counts::default();
    counts[COUNTERS.iter().position(|counter| *counter == name)?] = number(count)?;
    Some((path, counts))
}

/// `1 /dev/sda 12 0 0 0 0`
fn table_row<'a>(line: &Words<'a>) -> Option<(&'a str, Counts)> {
    let [_, path, ref counts @ ..] = line.all[..] else { return None };
    Some((path, five(counts.iter().copied())?))
}

/// `… bdev /dev/sda errs: wr 12, rd 0, flush 0, corrupt 0, gen 0`
fn logged<'a>(line: &Words<'a>) -> Option<(&'a str, Counts)> {
    let counts = line.all[line.position("errs:")?..].iter().copied().skip(2).step_by(2);
    Some((line.value_of("bdev")?, five(counts)?))
}

fn five<'a>(words: impl Iterator<Item = &'a str>) -> Option<Counts> {
    words.map(number).collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// The kernel's counters have 32 bits.
fn number(word: &str) -> Option<u64> {
    word.trim_end_matches(',').parse::<u32>().ok().map(u64::from)
}
