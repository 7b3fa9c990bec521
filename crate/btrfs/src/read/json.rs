//! `btrfs --format json`. Of the commands that describe a pool, `filesystem df` and `device stats` have this form.

use diskfit_core::{Result, json};
use diskfit_listing::{Line, Rounded};
use serde_json::Value;

use super::{
    free_space::Summary,
    report::{Fill, Group},
    stats::{self, Counted},
    words::{self, Holds},
};

/// What the JSON documents of a paste say.
#[derive(Default)]
pub(super) struct Documents {
    pub(super) summaries: Vec<Summary>,
    pub(super) counts: Vec<Counted>,
}

/// The lines that are no part of btrfs's JSON documents, and what those documents say.
pub(super) fn take_documents(lines: Vec<Line<'static>>) -> Result<(Vec<Line<'static>>, Documents)> {
    let is_header = |line: &Line<'_>| line.text.contains("\"__header\"");
    let (mut others, mut documents) = (Vec::new(), Documents::default());
    for part in lines.chunk_by(|_, next| !is_header(next)) {
        let length = if is_header(&part[0]) { read_document(part, &mut documents)? } else { 0 };
        part[..length].iter().for_each(Line::mark_read);
        others.extend_from_slice(&part[length..]);
    }
    Ok((others, documents))
}

/// Reads the document whose first key is on the first line, and returns how many lines it takes.
fn read_document(lines: &[Line<'_>], documents: &mut Documents) -> Result<usize> {
    let damaged = || lines[0].error("This JSON output of btrfs is cut short or damaged.");
    let joined = lines.iter().map(|line| &*line.text).collect::<Vec<_>>().join("\n");
    let text = format!("{{{}", &joined[joined.find("\"__header\"").unwrap_or(0)..]);
    let text = json::first_value(&text);
    let document: Value = serde_json::from_str(text).map_err(|_| damaged())?;
    if let Some(groups) = document["filesystem-df"].as_array() {
        documents.summaries.push(summary(groups, lines[0].number).ok_or_else(damaged)?);
    } else if let Some(devices) = document["device-stats"].as_array() {
        for device in devices {
            documents.counts.push(counted(device).ok_or_else(damaged)?);
        }
    } else {
        return Err(lines[0].error("diskfit reads btrfs’s JSON only from filesystem df and device stats."));
    }
    Ok(text.lines().count())
}

/// Older versions put numbers in quotes.
fn size(value: &Value) -> Option<Rounded> {
    value.as_str().map_or_else(|| words::size(&value.to_string()), words::size)
}

fn summary(groups: &[Value], line: u32) -> Option<Summary> {
    let mut summary = Summary { line, is_df: true, ..Summary::default() };
    for group in groups {
        let fill = Fill { size: size(&group["total"])?, used: size(&group["used"])? };
        let Some(holds) = Holds::parse(group["bg-type"].as_str()?) else {
            summary.reserve = Some(fill.size.bytes);
            continue;
        };
        summary.groups.push(Group { holds, profile: words::profile(group["bg-profile"].as_str()?)?, fill: Some(fill) });
        if let Some(unusable) = size(&group["zone_unusable"]).filter(|_| holds.is_data()) {
            summary.zone_unusable = Some(unusable.bytes);
        }
    }
    summary.groups.iter().any(|group| group.holds.is_data()).then_some(summary)
}

fn counted(device: &Value) -> Option<Counted> {
    let counts = stats::COUNTERS.map(|counter| size(&device[counter]).map_or(0, |count| count.bytes));
    Some(Counted::new(device["device"].as_str()?, None, counts))
}
