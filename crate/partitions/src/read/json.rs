//! `sfdisk -J` and `parted -j`, wherever they stand among prompts and prose.

use diskfit_core::{Result, words::quoted};
use diskfit_listing::Words;
use serde_json::{Deserializer, Value};

use super::{
    listing::Listing,
    parted,
    sfdisk::{Row, set_header},
};
use crate::{Existing, types};

/// Reads a tool's object, which starts on the line, into a listing.
type Fill = fn(&mut Listing, &Words<'_>, &Value) -> Result<()>;

pub(super) fn find(lines: &[&Words<'_>], listings: &mut Vec<Listing>) -> Result<()> {
    let text = lines.iter().map(|line| &*line.text).collect::<Vec<_>>().join("\n");
    if text.contains("\"partitiontable\"") {
        each_object(&text, lines, listings, ("\"partitiontable\"", "sfdisk -J", from_sfdisk))?;
    }
    if text.contains("\"logical-sector-size\"") {
        each_object(&text, lines, listings, ("\"disk\"", "parted -j", from_parted))?;
    }
    Ok(())
}

/// `text` is the lines, joined.
fn each_object(
    text: &str,
    lines: &[&Words<'_>],
    listings: &mut Vec<Listing>,
    (key, tool, fill): (&str, &'static str, Fill),
) -> Result<()> {
    let (mut rest, mut at) = (text, 0);
    while let Some((skipped, after)) = rest.split_once(key) {
        at += skipped.matches('\n').count();
        rest = after;
        let Some(value) = after.trim_start_matches(' ').strip_prefix(':') else { continue };
        let mut values = Deserializer::from_str(value).into_iter::<Value>();
        let object = values.next().unwrap_or(Ok(Value::Null)).map_err(|error| {
            let line = lines[(at + error.line().saturating_sub(1)).min(lines.len() - 1)];
            let what = if error.is_eof() { "stops before its end" } else { "is broken here" };
            line.error(format!("The JSON {what}. Paste all that {tool} prints, uncut."))
        })?;
        let (json, after) = value.split_at(values.byte_offset());
        let last = at + json.matches('\n').count();
        lines[at..=last].iter().for_each(|line| line.mark_read());
        if object.is_object() {
            let listing = Listing::open(listings, tool, lines[at], "")?;
            listing.is_proven_whole = true;
            fill(listing, lines[at], &object)?;
        }
        (rest, at) = (after, last);
    }
    Ok(())
}

fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

fn partitions_in(table: &Value) -> impl Iterator<Item = &Value> {
    table["partitions"].as_array().into_iter().flatten()
}

fn damaged(line: &Words<'_>, part: &Value) -> diskfit_core::Error {
    line.error(format!(
        "{} in this table is not as the tool prints it. Paste the output again, uncut.",
        quoted(&text_of(part))
    ))
}

fn from_sfdisk(listing: &mut Listing, line: &Words<'_>, table: &Value) -> Result<()> {
    for (key, value) in table.as_object().into_iter().flatten().filter(|(key, _)| *key != "partitions") {
        set_header(listing, key, &text_of(value)).ok_or_else(|| damaged(line, value))?;
    }
    for partition in partitions_in(table) {
        let mut row = Row::default();
        for (key, value) in partition.as_object().into_iter().flatten() {
            row.set(key, &text_of(value)).ok_or_else(|| damaged(line, partition))?;
        }
        row.add_to(listing, line).ok_or_else(|| damaged(line, partition))??;
    }
    Ok(())
}

fn from_parted(listing: &mut Listing, line: &Words<'_>, disk: &Value) -> Result<()> {
    let sizes = ["logical-sector-size", "physical-sector-size"].map(|key| disk[key].as_u64());
    let [Some(logical), Some(physical)] = sizes else { return Err(damaged(line, disk)) };
    listing.device = text_of(&disk["path"]);
    parted::set_disk(listing, line, &text_of(&disk["size"]), [logical, physical], &text_of(&disk["label"]));
    listing.instance.table.entries =
        disk["max-partitions"].as_u64().filter(|_| disk["label"] == "gpt").and_then(|n| n.try_into().ok());
    if listing.refusal.is_some() {
        return Ok(());
    }
    for partition in partitions_in(disk).filter(|partition| partition["type"] != "free") {
        let figures = ["number", "start", "end", "size"].map(|key| text_of(&partition[key]));
        let others = ["type", "filesystem"].map(|key| partition[key].as_str().unwrap_or_default());
        if let Some(row) = parted::rough_row(figures.each_ref().map(String::as_str), &others) {
            listing.add_rough(line, row)?;
            continue;
        }
        let entry =
            parted::entry(listing, figures.each_ref().map(String::as_str)).ok_or_else(|| damaged(line, partition))?;
        let flags = partition["flags"].as_array().into_iter().flatten();
        let known: Vec<&str> =
            std::iter::once(&partition["filesystem"]).chain(flags).filter_map(Value::as_str).collect();
        let entry = Existing {
            type_code: (partition["type"] == "extended").then(|| types::EXTENDED.into()),
            name: partition["name"].as_str().and_then(parted::unless_empty),
            description: parted::unless_empty(&known.join(", ")),
            ..entry
        };
        listing.add(line, entry)?;
    }
    Ok(())
}
