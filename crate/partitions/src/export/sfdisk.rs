//! A script for sfdisk: the whole table if all of it is known, and otherwise only the new partitions.

use super::script::{NEW_TABLE, NOTHING_TO_ADD, Script, WARNING};
use crate::{
    Existing, Instance, Label, Partition, PartitionType, Role, ScriptMode,
    code::Code,
    disk::{DOS_LAST_NUMBER, Disk},
    draft::Draft,
    space, types, validate,
};

pub(super) const CROWDED: &str = "sfdisk cannot add a logical partition within 1 MiB of its neighbour. Use parted.";
const REWRITES: &str = "It writes the whole table, with the partitions that are listed here and no others. They keep their \
                        numbers, types, names, flags and UUIDs. A hybrid MBR, or a boot loader inside the table's sectors, is lost.";

pub(super) fn script(draft: &Draft<'_>) -> Script {
    let Draft { instance, disk, partitions, .. } = *draft;
    let Some(obstacle) = obstacle_to_replacing(draft) else {
        let rows: String = partitions.iter().map(|partition| row(instance, partition)).collect();
        let text = format!("{WARNING}# Run: sfdisk \"$DISK\" < this-file\n{}\n{rows}", header(draft));
        let note = if instance.existing.is_empty() { NEW_TABLE } else { REWRITES };
        return Script::new(ScriptMode::Replace, note, text);
    };
    let rows: String = draft.new_partitions().map(|partition| row(instance, partition)).collect();
    if rows.is_empty() {
        return Script::nothing(&format!("{NOTHING_TO_ADD} {obstacle}"));
    }
    if crowds_a_new_logical(draft) {
        return Script::nothing(CROWDED);
    }
    // sfdisk reads the grain only when it makes a new table, so this one stops it from doing that.
    let text = format!(
        "{WARNING}# Run: sfdisk --append \"$DISK\" < this-file\n\
         # Without --append sfdisk would erase the existing partitions. The next line makes it stop instead.\n\
         grain: needs--append\nunit: sectors\n{}\n{rows}",
        sector_remark(disk)
    );
    Script::new(ScriptMode::Append, &format!("It only adds partitions, and needs --append. {obstacle}"), text)
}

pub(super) fn crowds_a_new_logical(draft: &Draft<'_>) -> bool {
    crowded_logicals(draft).iter().flatten().any(|partition| partition.existing.is_none())
}

/// Why the table cannot be written out whole and stay as it is.
fn obstacle_to_replacing(draft: &Draft<'_>) -> Option<&'static str> {
    let Draft { instance, disk, partitions, .. } = *draft;
    if !instance.is_blank() && (instance.existing.is_empty() || instance.still_assumes(Code::RowsMayBeMissing)) {
        return Some("The table may have partitions that are not listed here.");
    }
    let crowded = crowded_logicals(draft);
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
    let is_out_of_reach = |p: &Partition| p.end > disk.last || (!is_gpt && p.number > DOS_LAST_NUMBER);
    if (!crowded.is_empty() && !is_tight_from_the_start) || partitions.iter().any(is_out_of_reach) {
        return Some("sfdisk would not accept these positions as a whole table.");
    }
    None
}

/// Each logical partition with less than 1 MiB ahead of it, after the partition that comes so close.
fn crowded_logicals<'a>(Draft { disk, partitions, .. }: &Draft<'a>) -> Vec<[&'a Partition; 2]> {
    let is_crowded = |[before, logical]: &[&Partition; 2]| {
        let free_from = if before.role == Role::Extended { before.start } else { before.end + 1 };
        logical.role == Role::Logical && logical.start < free_from + disk.record_room()
    };
    space::in_disk_order(partitions).windows(2).map(|pair| [pair[0], pair[1]]).filter(is_crowded).collect()
}

pub(super) fn header(Draft { instance, disk, .. }: &Draft<'_>) -> String {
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
    header + &sector_remark(disk)
}

/// A comment, since sfdisk before 2.35.2 rejects a `sector-size:` header.
fn sector_remark(disk: &Disk) -> String {
    format!("# A sector has {} bytes.\n", disk.sector_bytes)
}

pub(super) fn row(instance: &Instance, partition: &Partition) -> String {
    let Partition { number, start, sectors, name, .. } = partition;
    let blank = Existing::default();
    let entry = partition.existing.map_or(&blank, |index| &instance.existing[index]);
    let kind = partition.request.map(|index| instance.requests[index].partition_type);
    let requested = kind.map(|kind| kind.spelling().code(instance.label));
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
    let of_its_type = (kind == Some(PartitionType::Recovery)).then_some(types::RECOVERY_ATTRIBUTES);
    if let Some(attributes) = entry.attributes.as_deref().or(of_its_type) {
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
