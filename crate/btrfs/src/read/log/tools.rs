//! The errors of btrfs's tools and of other programs, `btrfs balance status` and `btrfs scrub status`.
//!
//! The phrases are those of btrfs-progs: `cmds/balance.c`, `cmds/device.c`, `cmds/scrub.c` and `common/utils.c`.

use diskfit_listing::Words;

use super::{
    event::{Event, Scrub},
    kernel,
};
use crate::condition::{Balance, Failure, Fingerprint};

/// The lines of `btrfs scrub status` that change no advice.
const SCRUB_DETAILS: [&str; 18] = [
    "UUID:",
    "Scrub started:",
    "Scrub started at",
    "Scrub resumed:",
    "scrub status for",
    "scrub done for",
    "Status:",
    "Duration:",
    "Time left:",
    "ETA:",
    "Total to scrub:",
    "Bytes scrubbed:",
    "total bytes scrubbed:",
    "Rate:",
    "Error summary:",
    "error details:",
    "Unverified:",
    "no stats available",
];

/// The events, each with the index of its line.
pub(super) fn events(lines: &[Words<'_>], pool: Option<Fingerprint>) -> Vec<(usize, Event)> {
    // Other tools print `UUID:` and `Status:` too.
    let signs = ["Error summary:", "scrub status for", "Scrub started:", "uncorrectable_errors:"];
    let has_scrub = lines.iter().any(|line| signs.iter().any(|sign| line.starts_with(sign)));
    // A scrub's status opens with its pool's UUID.
    let mut is_of_another_pool = false;
    let event = |(at, line): (usize, &Words<'_>)| {
        if line.starts_with("UUID:") || line.starts_with("scrub status for") || line.starts_with("scrub done for") {
            let scrubbed = line.all.last().and_then(|word| Fingerprint::of(word));
            is_of_another_pool = scrubbed.zip(pool).is_some_and(|(scrubbed, pool)| scrubbed != pool);
        }
        let event = if line.text.contains("ERROR:") && !kernel::is_message(line) {
            error(&kernel::unfolded(lines, at))?
        } else {
            balance_status(line).or_else(|| scrub_status(line).filter(|_| has_scrub))?
        };
        line.mark_read();
        (!(is_of_another_pool && matches!(event, Event::ScrubStatus(_)))).then_some((at, event))
    };
    lines.iter().enumerate().filter_map(event).collect()
}

fn error(text: &str) -> Option<Event> {
    let has = |phrase: &str| text.contains(phrase);
    let lacks_space = has("no space left") || has("no enough free space");
    let is_busy = has("another exclusive operation") || has("resize operation in progress");
    Some(if has("error during balancing") && lacks_space {
        Event::Failed(Failure::BalanceNoSpace)
    } else if (has("error removing") || has("unable to resize")) && lacks_space {
        Event::Failed(Failure::RemovalNoSpace)
    } else if is_busy && has("'balance paused'") {
        Event::BalanceBlocks(Balance::Paused)
    } else if (is_busy && has("'balance")) || (has("error during balancing") && has("operation now in progress")) {
        Event::BalanceBlocks(Balance::Running)
    } else if is_busy {
        Event::Failed(Failure::Busy)
    } else if has("unable to go below") {
        Event::Failed(Failure::TooFewDisks)
    } else if has("there are uncorrectable errors") {
        Event::ScrubStatus(Scrub::Uncorrectable)
    } else if !is_btrfs_error(text) {
        return None;
    } else if has("input/output error") {
        Event::Failed(Failure::IoError)
    } else if has("text file busy") {
        Event::SwapFile
    } else if has("read-only file system") {
        Event::FoundReadOnly
    } else {
        return None;
    })
}

fn is_btrfs_error(text: &str) -> bool {
    const OPENINGS: [&str; 5] =
        ["error during balancing", "error removing", "error adding dev", "unable to resize '", "dev_replace_start"];
    OPENINGS.iter().any(|opening| text.contains(opening))
}

pub(super) fn is_from_btrfs(line: &Words<'_>) -> bool {
    line.text.contains("ERROR:") && is_btrfs_error(&line.text.to_ascii_lowercase())
}

/// From `Balance on '/mnt' is paused`, or `No balance found on '/mnt'`.
fn balance_status(line: &Words<'_>) -> Option<Event> {
    if line.starts_with("No balance found on") {
        return Some(Event::BalanceStatus(None));
    } else if line.text.contains(" chunks balanced (") {
        return Some(Event::Harmless);
    }
    let state = line.after("Balance on")?.rsplit(|word| *word == "is").next()?.first()?;
    match state.trim_end_matches(',') {
        "running" => Some(Event::BalanceStatus(Some(Balance::Running))),
        "paused" => Some(Event::BalanceStatus(Some(Balance::Paused))),
        _ => None,
    }
}

/// Today's form, that of `-R`, and the sentences of btrfs-progs before 5.2.
fn scrub_status(line: &Words<'_>) -> Option<Event> {
    let count = |kind: &str| {
        let in_a_sentence = || line.all.get(line.position(kind)? + 2).copied();
        let count =
            line.value_of(&format!("{kind}:")).or(line.value_of(&format!("{kind}_errors:"))).or_else(in_a_sentence);
        count?.trim_end_matches(',').parse::<u64>().ok()
    };
    let is_raw_count = matches!(line.all[..], [name, _] if name.ends_with(':') && name.contains('_'));
    Some(match (count("uncorrectable"), count("corrected")) {
        (Some(1..), _) => Event::ScrubStatus(Scrub::Uncorrectable),
        (_, Some(1..)) => Event::ScrubStatus(Scrub::Corrected),
        (Some(0), _) | (_, Some(0)) => Event::Harmless,
        _ if line.starts_with("Status: finished") || line.text.contains(" and finished after ") => {
            Event::ScrubStatus(Scrub::Finished)
        }
        _ if is_raw_count || SCRUB_DETAILS.iter().any(|opening| line.starts_with(opening)) => Event::Harmless,
        _ => return None,
    })
}

/// Any program's report of `ENOSPC`: by that name, or as the C library words it in English and in six other languages.
pub fn is_failed_write(line: &Words<'_>) -> bool {
    const WORDINGS: [&str; 8] = [
        "ENOSPC",
        "o space left on device",
        "kein Speicherplatz mehr",
        "ucun espace disponible sur le",
        "o queda espacio en el dispositivo",
        "pazio esaurito sul device",
        "espaço disponível no dispositivo",
        "устройстве не осталось свободного места",
    ];
    WORDINGS.iter().any(|wording| line.text.contains(wording)) && !kernel::is_message(line)
}

/// The path that the latest failed write names. Of a source and a target, the target comes last.
pub(in crate::read) fn failed_path<'a>(lines: &[Words<'a>]) -> Option<&'a str> {
    let words = lines.iter().filter(|line| is_failed_write(line)).flat_map(|line| &line.all);
    let bare = |word: &&'a str| word.trim_matches(|c: char| !c.is_alphanumeric() && c != '/');
    words.map(bare).rfind(|word| word.starts_with('/'))
}
