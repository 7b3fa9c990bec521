//! Brings a link or a file that an earlier release saved to today's fields.
//!
//! This is the only code that knows the old forms, and it runs whenever an instance is loaded. It works on JSON, so
//! that whatever it does not touch stays as it was written. Running it twice changes nothing more.

use serde_json::{Value, json};

use crate::{
    Size, json,
    number::{self, Number},
    size,
};

/// The few fields that can be in an old form. They are parsed alone, so that a long trace or list is not copied.
pub(crate) struct Excerpt {
    pub(crate) assumed: Value,
    pub(crate) view: Value,
    pub(crate) changes: Value,
}

/// The instance in today's form, or `None` if it is in that form already. `text` is a valid JSON object.
pub(crate) fn migrate(text: &str, excerpt: &Excerpt) -> Option<String> {
    let has_plus = items(&excerpt.changes).any(|change| size_after_plus(change).is_some());
    let has_panel_title = excerpt.view["panel"].as_str().is_some_and(|panel| panel != panel_id(panel));
    let has_old_note = items(&excerpt.assumed).any(|note| fact_in(note).is_some() || old_part(note).is_some());
    if !(has_plus || has_panel_title || has_old_note) {
        return None;
    }
    let saved: Value = json::parse(text).ok()?;
    let mut instance = saved.clone();
    move_facts_out_of_notes(&mut instance);
    resolve_plus_signs(&mut instance);
    if let Some(Value::String(panel)) = instance.pointer_mut("/view/panel") {
        *panel = panel_id(panel);
    }
    (instance != saved).then(|| json::write(&instance))
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

/// The field, and its value, that used to be known only from this note.
fn fact_in(note: &Value) -> Option<(&'static [&'static str], Value)> {
    let value = &note["value"];
    let (field, value): (&[&str], Value) = match note["code"].as_str()? {
        "replace_running" => (&["running"], json!("replace")),
        "removal_running" => (&["running"], json!("removal")),
        "zoned" => (&["zoned"], json!(true)),
        "was_degraded" => (&["was_degraded"], json!(true)),
        "chunks_taken_as_full" => (&["fill_unknown"], json!(true)),
        "profile_guessed" => (&["guessed", "data"], value.clone()),
        "missing_guessed" => (&["guessed", "missing"], json!(true)),
        "size_not_shown" | "size_from_table" => (&["guessed", "disk"], value.clone()),
        "rows_may_be_missing" => (&["guessed", "whole_table"], json!(true)),
        "no_table_shown" => (&["guessed", "blank"], json!(true)),
        "gpart_corrupt" => (&["needs_recovery"], json!(true)),
        "scaled" => (&["scale", "factor"], value.clone()),
        "colors_rate_unit" => (&["scale", "demand_unit"], value.clone()),
        "disks_rate_unit" => (&["scale", "load_unit"], value.clone()),
        "cluster_storage" | "disks_storage" => (&["guessed", "storage"], value.clone()),
        "cluster_sizes" if !value.is_null() => (&["guessed", "sizes"], json!(true)),
        _ => return None,
    };
    (!value.is_null()).then_some((field, value))
}

/// The part of the instance that a note without a `part` is about. It used to be the start of the note's code.
fn old_part(note: &Value) -> Option<&'static str> {
    const PREFIXES: [(&str, &str); 9] = [
        ("cluster_layout", "layout"),
        ("cluster_sizes", "sizes"),
        ("cluster_storage", "storage"),
        ("disks_storage", "storage"),
        ("devices_", "devices"),
        ("requests_", "requests"),
        ("disks_", "disks"),
        ("colors_", "colors"),
        ("layout_", "layout"),
    ];
    if !note["part"].is_null() {
        return None;
    }
    let code = note["code"].as_str()?;
    PREFIXES.iter().find(|(prefix, _)| code.starts_with(prefix)).map(|(_, part)| *part)
}

fn move_facts_out_of_notes(instance: &mut Value) {
    let Some(mut notes) = instance["assumed"].as_array().cloned() else { return };
    for note in &mut notes {
        if let Some(part) = old_part(note) {
            note["part"] = json!(part);
        }
        let Some((field, value)) = fact_in(note) else { continue };
        set_if_absent(instance, field, value);
        if !note["path"].is_null() {
            continue;
        }
        if let ["guessed", guess @ ("missing" | "whole_table" | "blank")] = field {
            note["guess"] = json!(guess);
        }
        if let Some(fields) = note.as_object_mut() {
            fields.remove("value");
        }
    }
    // This finding now follows from its field.
    notes.retain(|note| note["code"] != "was_degraded");
    instance["assumed"] = notes.into();
}

/// A value of the wrong type on the way is left alone, for the parser to refuse.
fn set_if_absent(mut tree: &mut Value, field: &[&str], value: Value) {
    for key in field {
        if !(tree.is_object() || tree.is_null()) {
            return;
        }
        tree = &mut tree[key];
    }
    if tree.is_null() {
        *tree = value;
    }
}

/// A panel used to be named by its title. Its id is that title in lower case, with hyphens between the words.
fn panel_id(title: &str) -> String {
    let title = match title {
        "Time it" => "Costs",
        "libvirt" => "Table",
        "Script" => "Steps",
        "If a disk fails" | "Serve everyone" => "What if",
        "Theory" => "Why",
        other => other,
    };
    title.trim_end_matches('…').to_ascii_lowercase().replace(' ', "-")
}

fn size_after_plus(change: &Value) -> Option<&str> {
    change["size"].as_str()?.trim_start().strip_prefix('+')
}

/// `"size": "+20G"` meant a whole size of 20 GiB. It still does if that grows the partition. Otherwise it becomes
/// `"by": "20G"`, because a plus never asks for less. Either way a note says how it was read.
fn resolve_plus_signs(instance: &mut Value) {
    if instance["kind"] != "partitions" {
        return;
    }
    let Some(mut changes) = instance["changes"].as_array().cloned() else { return };
    let sector = instance["sector_size"].as_f64().unwrap_or(512.0);
    let disk = bytes_in(&instance["disk"], sector, 0.0);
    let mut notes = Vec::new();
    for change in &mut changes {
        let Some(size) = size_after_plus(change).map(Value::from) else { continue };
        let partition = items(&instance["existing"]).find(|entry| entry["number"] == change["resize"]);
        let sectors = partition.and_then(|entry| Some(entry["end"].as_f64()? - entry["start"].as_f64()? + 1.0));
        let grows = bytes_in(&size, sector, disk) > sectors.unwrap_or(0.0) * sector;
        let (field, code, meaning) = if grows {
            ("size", "plus_is_whole_size", "its whole new size. To add that much, write “by” in place of “size”")
        } else {
            ("by", "plus_is_increase", "an increase. To shrink the partition, leave out the plus")
        };
        let message = format!("The size of partition {} had a plus, and is taken as {meaning}.", change["resize"]);
        notes.push(json!({ "code": code, "message": message, "doubtful": !grows }));
        if let Some(fields) = change.as_object_mut() {
            fields.remove("size");
            fields.entry(field).or_insert(size);
        }
    }
    if !notes.is_empty() {
        instance["changes"] = changes.into();
        instance["assumed"] = items(&instance["assumed"]).cloned().chain(notes).collect();
    }
}

/// About how many bytes a size stands for, which may be in sectors or a percentage of the disk.
fn bytes_in(size: &Value, sector: f64, disk: f64) -> f64 {
    let Some(text) = size.as_str() else { return size.as_f64().unwrap_or(0.0) };
    let number = |text: &str| match number::parse(text.trim()) {
        Some(Number::Plain(value) | Number::Either { fraction: value, .. }) => value.shifted(0).0,
        None => 0.0,
    };
    if let Some(percent) = text.trim().strip_suffix('%') {
        return number(percent) / 100.0 * disk;
    }
    match size::split_unit(text) {
        (count, "s" | "sector" | "sectors") => number(&count.replace(',', "")) * sector,
        _ => text.parse().map_or(0.0, |size: Size| size.bytes() as f64),
    }
}
