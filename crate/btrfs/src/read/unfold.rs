//! Undoes what mail and forums do to the lines of btrfs's output: long ones folded in two, and short ones run together.
//!
//! A folded table is left as it is, because its reader takes it word by word.

use diskfit_listing::Line;

use super::words;

pub(super) fn unfold(lines: &[Line<'_>]) -> Vec<Line<'static>> {
    let mut unfolded: Vec<Line<'static>> = Vec::with_capacity(lines.len());
    for line in lines {
        for piece in pieces(&line.text).filter(|piece| !piece.is_empty()) {
            let piece = line.with_text(piece);
            match unfolded.last_mut() {
                Some(last) if continues(&last.text, &piece.text) => last.append(&piece),
                _ => unfolded.push(piece),
            }
        }
    }
    unfolded
}

/// The lines of `show` and `filesystem df` that a forum has run into one paragraph. Any other line stays whole.
fn pieces(line: &str) -> impl Iterator<Item = &str> {
    let opens = |rest: &str| {
        let words: Vec<&str> = rest.split_whitespace().take(4).collect();
        match words[..] {
            ["Label:", ..] | ["*", "Some", ..] | ["Total", "devices", _, "FS"] | ["devid", _, "size", _] => true,
            [holds, _, total, ..] => holds.ends_with(',') && total.starts_with("total="),
            _ => false,
        }
    };
    let is_output = line.contains("total=") || line.contains("devid") || line.contains("Total devices");
    let starts = line.match_indices(' ').map(|(at, _)| at + 1).filter(|_| is_output);
    let starts = starts.filter(|&at| !line[at..].starts_with(' ') && opens(&line[at..]));
    let cuts: Vec<usize> = std::iter::once(0).chain(starts).chain([line.len()]).collect();
    (1..cuts.len()).map(move |i| line[cuts[i - 1]..cuts[i]].trim_end())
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
    let is_figure_alone = || first == next && words::size(first).is_some();
    if line.starts_with("devid") {
        return ["devid", "size", "used"].contains(&last)
            || ["size", "used", "path"].contains(&first)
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
