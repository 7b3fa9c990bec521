//! A script for sfdisk: the whole table if all of it is known, and otherwise only the new partitions.

use super::{NEW_TABLE, NOTHING_TO_ADD, Script, WARNING, is_new};
use crate::partitions::{
    Existing, Instance, Label, Partition, Role, ScriptMode,
    disk::{DOS_LAST_NUMBER, Disk},
    space, types, validate,
};

pub(super) fn script(instance: &Instance, disk: &Disk, partitions: &[Partition]) -> Script {
    let crowded = crowded_logicals(disk, partitions);
    let Some(obstacle) = obstacle_to_replacing(instance, disk, partitions, &crowded) else {
        let rows: String = partitions.iter().map(|partition| row(instance, partition)).collect();
        let text = format!("{WARNING}# Run: sfdisk \"$DISK\" < this-file\n{}\n{rows}", header(instance, disk));
        let kept = "It writes the whole table. Existing partitions keep their numbers, types, names, flags and UUIDs.";
        let note = if instance.existing.is_empty() { NEW_TABLE } else { kept };
        return Script { mode: ScriptMode::Replace, note: note.into(), text };
    };
    let rows: String = partitions.iter().filter(is_new).map(|partition| row(instance, partition)).collect();
    if rows.is_empty() {
        return Script::nothing(&format!("{NOTHING_TO_ADD} {obstacle}"));
    }
    if crowded.iter().flatten().any(is_new) {
        return Script::nothing("sfdisk cannot add a logical partition within 1 MiB of its neighbour. Use parted.");
    }
    let text = format!(
        "{WARNING}# This only adds partitions. WITHOUT --append IT ERASES THE EXISTING ONES.\n\
         # Run: sfdisk --append \"$DISK\" < this-file\nunit: sectors\nsector-size: {}\n\n{rows}",
        disk.sector_bytes
    );
    Script { mode: ScriptMode::Append, note: format!("It only adds partitions, and needs --append. {obstacle}"), text }
}

/// Why the table cannot be written out whole and stay as it is.
fn obstacle_to_replacing(
    instance: &Instance,
    disk: &Disk,
    partitions: &[Partition],
    crowded: &[[&Partition; 2]],
) -> Option<&'static str> {
    let is_gpt = disk.label == Label::Gpt;
    let is_known = |entry: &Existing| entry.type_code.is_some() && (entry.uuid.is_some() || !is_gpt);
    let has_header = instance.table.id.is_some() || instance.existing.is_empty();
    if !has_header || !instance.existing.iter().all(is_known) {
        return Some("To write the whole table, paste sfdisk -d: it has every type, name, flag and UUID.");
    }
    if is_gpt && instance.existing.iter().any(|entry| entry.name.as_deref().and_then(validate::name_fault).is_some()) {
        return Some("sfdisk might lose an existing name if it wrote the whole table.");
    }
    // sfdisk wants 1 MiB ahead of every logical partition, unless the first partition or logical has less.
    let is_tight_from_the_start = partitions.iter().any(|partition| partition.start < disk.record_room())
        || crowded.iter().any(|[before, logical]| before.role == Role::Extended && logical.number == 5);
    let is_out_of_reach = |p: &Partition| p.end > disk.last + 1 || (!is_gpt && p.number > DOS_LAST_NUMBER);
    if (!crowded.is_empty() && !is_tight_from_the_start) || partitions.iter().any(is_out_of_reach) {
        return Some("sfdisk would not accept these positions as a whole table.");
    }
    None
}

/// Each logical partition with less than 1 MiB ahead of it, after the partition that comes so close.
fn crowded_logicals<'a>(disk: &Disk, partitions: &'a [Partition]) -> Vec<[&'a Partition; 2]> {
    let is_crowded = |[before, logical]: &[&Partition; 2]| {
        let free_from = if before.role == Role::Extended { before.start } else { before.end + 1 };
        logical.role == Role::Logical && logical.start < free_from + disk.record_room()
    };
    space::in_disk_order(partitions).windows(2).map(|pair| [pair[0], pair[1]]).filter(is_crowded).collect()
}

fn header(instance: &Instance, disk: &Disk) -> String {
    let mut header = format!("label: {}\n", disk.label.name());
    if let Some(id) = &instance.table.id {
        header += &format!("label-id: {id}\n");
    }
    header += "unit: sectors\n";
    if disk.label == Label::Gpt {
        // Left to itself, sfdisk reserves the first MiB.
        header += &format!("first-lba: {}\n", disk.first);
        if instance.has_table() {
            header += &format!("last-lba: {}\n", disk.last);
        }
        if let Some(entries) = instance.table.entries {
            header += &format!("table-length: {entries}\n");
        }
    }
    header + &format!("sector-size: {}\n", disk.sector_bytes)
}

fn row(instance: &Instance, partition: &Partition) -> String {
    let Partition { number, start, sectors, name, .. } = partition;
    let blank = Existing::default();
    let entry = partition.existing.map_or(&blank, |index| &instance.existing[index]);
    let requested =
        partition.request.map(|index| instance.requests[index].partition_type.spelling().code(instance.label));
    let code = entry.type_code.as_deref().or(requested).unwrap_or(types::EXTENDED);
    let mut row = format!("{number} : start={start}, size={sectors}, type={code}");
    if instance.label == Label::Dos {
        return row + if entry.bootable { ", bootable\n" } else { "\n" };
    }
    if let Some(uuid) = &entry.uuid {
        row += &format!(", uuid={uuid}");
    }
    if !name.is_empty() {
        row += &format!(", name=\"{}\"", escaped(name));
    }
    if let Some(attributes) = &entry.attributes {
        row += &format!(", attrs=\"{attributes}\"");
    }
    row + "\n"
}

/// As sfdisk's own dumps are, which also makes the script safe in a shell's here-document.
fn escaped(name: &str) -> String {
    let escape = |byte: u8| match byte {
        b' '..=b'~' if !b"\"\\$`".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\x{byte:02x}"),
    };
    name.bytes().map(escape).collect()
}
