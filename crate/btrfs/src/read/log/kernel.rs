//! The kernel's messages: which pool each is about, and what it says.
//!
//! The phrases are those of Linux's `fs/btrfs`: `disk-io.c`, `extent_io.c`, `messages.c`, `scrub.c`, `tree-checker.c`
//! and `volumes.c`.

use diskfit_core::limits;
use diskfit_listing::{Words, device};

use super::{
    event::{Event, MountRefusal},
    message::Message,
};
use crate::condition::{Failure, Fingerprint};

/// Warnings that say nothing against the pool's data, or that only lead up to a message that is known.
const HARMLESS: [&str; 13] = [
    "discard failed",
    "failed to trim",
    "failed to load free space cache",
    "wrong amount of free space",
    "free space inode generation",
    "does not match inode",
    "is deprecated",
    "qgroup rescan",
    "qgroup marked inconsistent",
    "scrub: cannot start",
    "has lower redundancy than data",
    " errs: wr ",
    "suppressed",
];
/// What Linux logs while it gives up a transaction.
const CLEAN_UP: [&str; 6] = [
    "skipping commit of aborted",
    "failed to run delayed",
    "commit super ret",
    "dumping space info",
    "remounting read-write after error",
    "allocation failed flags",
];
const BAD_TREE_BLOCK: [&str; 3] = ["verify failed", "bad tree block", "bad fsid on block"];
const BAD_COPY: [&str; 7] = [
    "csum failed",
    "checksum error at",
    "i/o error at logical",
    "fixed up error",
    "lost page write",
    "lost super block write",
    "error writing primary super block",
];
const DAMAGED_TREE: [&str; 8] = [
    "corrupt leaf",
    "corrupt node",
    "tree block corruption",
    "failed to read block groups",
    "read tree root",
    "failed to read chunk root",
    "failed to read root",
    "failed to load root",
];

/// Tells a pool's messages from those of others.
pub(in crate::read) struct Owner<'a> {
    /// Whether a device that the kernel names as a pool's may belong to this one.
    pub(in crate::read) may_own: &'a dyn Fn(&str) -> bool,
    /// The names of the pool's devices.
    pub(in crate::read) members: &'a [&'a str],
    pub(in crate::read) fingerprint: Option<Fingerprint>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Information,
    Warning,
    Error,
}

/// The events of the pool, each with its place among the lines.
pub(super) fn events(lines: &[Words<'_>], owner: &Owner<'_>) -> Vec<(usize, Event)> {
    let mut events = Vec::new();
    // A device's name can pass from one pool to another, so the latest mount under each name counts.
    let mut mounted: Vec<(&str, bool)> = Vec::new();
    let order = in_order_of_time(lines);
    let names = device_names(lines, &order);
    for (place, &at) in order.iter().enumerate() {
        let line = &lines[at];
        let Some((start, level)) = opening(line) else {
            events.extend(disk_error(line, owner).map(|message| (place, Event::Unexplained(message))));
            continue;
        };
        line.mark_read();
        let uuid = line.value_of("filesystem").and_then(Fingerprint::of);
        if let (Some(name), Some(uuid), Some(own)) = (names[at], uuid, owner.fingerprint) {
            mounted.retain(|&(known, _)| known != name);
            mounted.truncate(limits::DEVICES as usize);
            mounted.push((name, uuid == own));
        }
        let by_uuid = |name: &str| mounted.iter().find(|(known, _)| *known == name).map(|&(_, is_ours)| is_ours);
        // Once the log has shown the name under which this pool is mounted, no other is guessed to be its own.
        let is_named = mounted.iter().any(|&(_, is_ours)| is_ours);
        let by_name = |name: &str| if is_named { owner.members.contains(&name) } else { (owner.may_own)(name) };
        if names[at].is_none_or(|name| by_uuid(name).unwrap_or_else(|| by_name(name))) {
            let text = unfolded(lines, at);
            events.push((place, event(line, &text, level, || Message::new(line, start))));
        }
    }
    events
}

/// The indexes of the lines. A log that runs from the newest message to the oldest, as `journalctl -r` prints it, is
/// turned round. No other is sorted, because the kernel's clock starts again at each boot.
fn in_order_of_time(lines: &[Words<'_>]) -> Vec<usize> {
    let stamp = |(at, line): (usize, &Words<'_>)| Some((at, time(&line.all[..opening(line)?.0])));
    let stamps: Vec<(usize, Vec<u64>)> = lines.iter().enumerate().filter_map(stamp).collect();
    let mut order: Vec<usize> = (0..lines.len()).collect();
    if let [first, .., last] = &stamps[..]
        && first.1 > last.1
        && stamps.is_sorted_by(|a, b| a.1 >= b.1 && a.1.len() == b.1.len())
    {
        order[first.0..=last.0].reverse();
    }
    order
}

/// The numbers in the words before a message, with a month's name as its number.
fn time(words: &[&str]) -> Vec<u64> {
    const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let months = words.iter().filter_map(|word| MONTHS.iter().position(|month| month == word)).map(|at| at as u64);
    let numbers = words.iter().flat_map(|word| word.split(|c: char| !c.is_ascii_digit()));
    months.chain(numbers.filter_map(|number| number.parse().ok())).collect()
}

/// For each line, the device by which it names its pool. “Transaction aborted” names none, and the next message does.
fn device_names<'a>(lines: &[Words<'a>], order: &[usize]) -> Vec<Option<&'a str>> {
    let mut names: Vec<Option<&str>> = vec![None; lines.len()];
    let mut following = None;
    for &at in order.iter().rev() {
        following = device_of(&lines[at]).or(following);
        names[at] = following;
    }
    names
}

/// `text` is the message in lower case.
fn event(line: &Words<'_>, text: &str, level: Level, message: impl Fn() -> Message) -> Event {
    let has = |phrase: &str| text.contains(phrase);
    let has_any = |phrases: &[&str]| phrases.iter().any(|phrase| has(phrase));
    let words = || text.split([' ', '=', '(', ')', ',']);
    // Newer kernels name the error where older ones give its number.
    let has_error = |number: &str, name: &str| words().any(|word| word == number || word == name);
    let number_after = |label: &str| words().skip_while(|word| *word != label).nth(1)?.parse::<u64>().ok();
    let path = || line.all.iter().find(|word| word.starts_with("/dev/")).map(|word| word.trim_end_matches(',').into());
    let lacks_space = has_error("-28", "-enospc");

    if has("first mount of filesystem") {
        Event::Mounting
    } else if has("last unmount of filesystem") {
        Event::Unmounted
    } else if has("allowing degraded mounts") {
        Event::DegradedAllowed
    } else if has("setting nodata") {
        Event::NoChecksums
    } else if has("swapfile") && (level != Level::Information || has("activated")) {
        Event::SwapFile
    } else if has("transaction aborted") || has("forced readonly") || (has("errno=") && level != Level::Warning) {
        Event::ForcedReadOnly { lacks_space }
    } else if has("enospc errors during balance") {
        Event::Failed(Failure::BalanceNoSpace)
    } else if has("balance: ended") && lacks_space {
        Event::BalanceEnded(Some(Failure::BalanceNoSpace))
    } else if has("balance: ended") && has_error("-5", "-eio") {
        Event::BalanceEnded(Some(Failure::IoError))
    } else if has("balance: ended with status: 0") {
        Event::BalanceEnded(None)
    } else if has("balance: ended") || has("balance: cancel") {
        Event::BalanceCancelled
    } else if has("balance: paused") || has("balance: resume skipped") {
        Event::BalancePaused
    } else if has("balance: start") || has("balance: resume") {
        Event::BalanceStarted
    } else if has("balance: invalid convert") {
        Event::Failed(Failure::TooFewDisks)
    } else if has("scrub: started") {
        Event::ScrubStarted
    } else if has("scrub: finished") {
        Event::ScrubEnded
    } else if has("unable to fixup") || has("unrepaired sectors") {
        Event::Failed(Failure::Uncorrectable)
    } else if has("mount is not allowed") || has("for writable mount") || has("for writeable mount") {
        Event::MountRefused(MountRefusal::TooManyMissing)
    } else if has("unrecognized mount option") {
        Event::MountRefused(MountRefusal::BadOption)
    } else if has("open_ctree failed") {
        Event::MountFailed
    } else if let Some(devid) = number_after("devid").filter(|&devid| has("is missing") && devid <= u32::MAX.into()) {
        Event::Missing { devid, is_allowed: level != Level::Error }
    } else if (has("to read chunk tree") || has("to read the system array")) && has_error("-2", "-enoent") {
        Event::MountRefused(MountRefusal::NeedsDegraded)
    } else if has("read error corrected") {
        Event::Corrected { address: number_after("off"), path: path() }
    } else if has_any(&DAMAGED_TREE) {
        Event::Failed(Failure::DamagedTree)
    } else if has_any(&BAD_TREE_BLOCK) {
        let address = ["logical", "on", "block", "want"].into_iter().find_map(number_after);
        Event::BadTreeBlock { address, mirror: number_after("mirror") }
    } else if has_any(&BAD_COPY) {
        Event::BadCopy { path: path() }
    } else if level == Level::Information || has_any(&HARMLESS) {
        Event::Harmless
    } else if has_any(&CLEAN_UP) {
        Event::CleanUp(message())
    } else {
        Event::Unexplained(message())
    }
}

/// The block layer's `I/O error, dev sdb, sector …` about a disk of the pool.
fn disk_error(line: &Words<'_>, owner: &Owner<'_>) -> Option<Message> {
    let start = line.all.windows(3).position(|words| words[1..] == ["error,", "dev"])?;
    let disk = line.all.get(start + 3)?.trim_end_matches(',');
    owner.members.iter().find(|member| **member == disk || device::is_partition_of(member, disk))?;
    line.mark_read();
    Some(Message::new(line, line.position("critical").unwrap_or(start)))
}

/// Where the message begins, and its level: `BTRFS error (device sda): …`, `BTRFS: error …`, or `btrfs: …` from before
/// 2014. A message that names no level is taken as a warning, unless it only reports finding a device.
fn opening(line: &Words<'_>) -> Option<(usize, Level)> {
    line.all.iter().enumerate().find_map(|(at, &word)| {
        let level = match (word, line.all.get(at + 1).map_or("", |next| next.trim_end_matches(':'))) {
            ("BTRFS" | "BTRFS:", "info" | "notice" | "debug") | ("BTRFS:" | "btrfs:", "device") => Level::Information,
            ("BTRFS" | "BTRFS:", "error" | "critical" | "alert" | "emergency") => Level::Error,
            ("BTRFS", "warning") | ("BTRFS:" | "btrfs:", _) => Level::Warning,
            _ => return None,
        };
        Some((at, level))
    })
}

pub(super) fn is_message(line: &Words<'_>) -> bool {
    opening(line).is_some()
}

/// Whether the kernel's log was looked at. The line that gathers a paste says so if it found nothing, but it finds
/// nothing too where `dmesg` is not permitted.
pub(super) fn is_present(lines: &[Words<'_>]) -> bool {
    let is_empty = lines.iter().find(|line| line.starts_with("No BTRFS messages")).inspect(|line| line.mark_read());
    let has_failed = lines.iter().any(|line| line.text.contains("dmesg: "));
    lines.iter().any(is_message) || (is_empty.is_some() && !has_failed)
}

/// The name in `(device sda)`, or in `(device sda: state EA)`.
pub(super) fn device_of<'a>(line: &Words<'a>) -> Option<&'a str> {
    Some(line.value_of("(device").filter(|_| is_message(line))?.trim_end_matches([')', ':']))
}

/// The device in a message at the level of a warning or above.
pub(in crate::read) fn complained_of<'a>(line: &Words<'a>) -> Option<&'a str> {
    device_of(line).filter(|_| opening(line).is_some_and(|(_, level)| level != Level::Information))
}

/// The message on a line, in lower case. Mail folds a long one onto the next line.
pub(super) fn unfolded(lines: &[Words<'_>], at: usize) -> String {
    let goes_on = |next: &&Words<'_>| !is_message(next) && !next.text.contains("ERROR:") && !next.is_command();
    let rest = lines.get(at + 1).filter(goes_on).map_or(&[][..], |next| &next.all);
    [&lines[at].all, rest].concat().join(" ").to_ascii_lowercase()
}
