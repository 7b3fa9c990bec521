//! `btrfs --format json`. It says what the text form does, so it is rewritten as that and read with the rest.
//!
//! Of the commands that describe a pool, `filesystem df` and `device stats` have this form.

use diskfit_core::Error;
use diskfit_core::{Result, read::Line};
use serde_json::Value;

/// The lines, with each of btrfs's JSON documents replaced by its text.
pub(super) fn as_text(lines: Vec<Line<'static>>) -> Result<Vec<Line<'static>>> {
    let is_header = |line: &Line<'_>| line.text.contains("\"__header\"");
    let mut text = Vec::with_capacity(lines.len());
    for part in lines.chunk_by(|_, next| !is_header(next)) {
        let mut rest = part;
        if is_header(&part[0]) {
            let number = part[0].number;
            let (document, length) = document(part).ok_or_else(|| {
                Error::unreadable("This JSON output of btrfs is cut short or damaged.").on_line(number)
            })?;
            let rows = rows(&document).ok_or_else(|| {
                Error::unreadable("diskfit reads btrfs’s JSON only from filesystem df and device stats.")
                    .on_line(number)
            })?;
            text.extend(rows.into_iter().map(|row| Line { number, text: row.into() }));
            rest = &part[length..];
        }
        text.extend(rest.iter().map(|line| Line { number: line.number, text: line.text.clone() }));
    }
    Ok(text)
}

/// The document whose first key is on the first line, and how many lines it takes.
fn document(lines: &[Line<'_>]) -> Option<(Value, usize)> {
    let joined = lines.iter().map(|line| &*line.text).collect::<Vec<_>>().join("\n");
    let text = format!("{{{}", &joined[joined.find("\"__header\"")?..]);
    let json = diskfit_core::json::first_value(&text);
    Some((serde_json::from_str(json).ok()?, json.lines().count()))
}

fn rows(document: &Value) -> Option<Vec<String>> {
    // Older versions put numbers in quotes.
    let field = |row: &Value, key: &str| row[key].as_str().map_or_else(|| row[key].to_string(), str::to_owned);
    if let Some(groups) = document["filesystem-df"].as_array() {
        let line = |group: &Value| {
            let [holds, profile, total, used] = ["bg-type", "bg-profile", "total", "used"].map(|key| field(group, key));
            let zones =
                group.get("zone_unusable").map(|_| format!(", zone_unusable={}", field(group, "zone_unusable")));
            format!("{holds}, {profile}: total={total}, used={used}{}", zones.unwrap_or_default())
        };
        return Some(groups.iter().map(line).collect());
    }
    let counts = |device: &Value| -> Vec<String> {
        let keys = device.as_object().into_iter().flat_map(|fields| fields.keys()).filter(|key| key.ends_with("_errs"));
        keys.take(8).map(|key| format!("[{}].{key} {}", field(device, "device"), field(device, key))).collect()
    };
    Some(document["device-stats"].as_array()?.iter().flat_map(counts).collect())
}
