//! Undoes what mail does to btrfs's output: marks before each line, and long lines folded in two.
//!
//! A folded table is left as it is, because its reader takes it word by word.

use super::words::Figure;
use crate::read::source::Line;

pub(super) fn tidy(lines: &[Line<'_>]) -> Vec<Line<'static>> {
    let mut tidied: Vec<Line<'static>> = Vec::with_capacity(lines.len());
    for line in lines {
        let text = unquoted(&line.text);
        match tidied.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if continues(&last.text, text) => last.text = format!("{} {text}", last.text).into(),
            _ => tidied.push(Line { number: line.number, text: text.to_owned().into() }),
        }
    }
    tidied
}

/// Without `#`, `|` and `Name>` before it, or a frame's `|` after it.
fn unquoted(mut line: &str) -> &str {
    loop {
        line = line.trim_start_matches(['#', '|', '│', '>', ' ', '\t']).trim_end_matches(['|', '│', ' ', '\t']);
        match line.split_once('>') {
            Some((name, rest)) if name.len() < 16 && name.chars().all(char::is_alphabetic) => line = rest,
            _ => return line,
        }
    }
}

/// Whether `next` is the rest of `line`.
fn continues(line: &str, next: &str) -> bool {
    // No line of output is this long, and joining without end would take quadratic time.
    const LONGEST: usize = 400;
    if line.len() > LONGEST {
        return false;
    }
    let (Some(last), Some(first)) = (line.split_whitespace().next_back(), next.split_whitespace().next()) else {
        return false;
    };
    let is_figure_alone = || first == next && Figure::parse(first).is_some();
    if line.starts_with("devid") {
        return !line.contains("path") && !next.starts_with("devid")
            || (last == "path" && next.starts_with(['/', '<']))
            || next == "MISSING";
    }
    match last {
        _ if line.starts_with('/') && last == line => is_figure_alone(),
        "ID:" | "used" => is_figure_alone(),
        _ if last.ends_with(',') => ["Used:", "used=", "ID:"].iter().any(|key| first.starts_with(key)),
        _ => last.ends_with(':') && line != "Overall:" && is_figure_alone(),
    }
}
