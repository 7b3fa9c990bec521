//! Input for sfdisk: a new table, and the rows that the guarded script adds to any table.

use super::script::{NEW_TABLE, Script, WARNING};
use crate::{Instance, Label, Partition, PartitionType, Role, ScriptMode, draft::Draft, space, types};

pub(super) fn script(draft: &Draft<'_>) -> Script {
    let rows: String = draft.partitions.iter().map(|partition| row(draft.instance, partition)).collect();
    let text = format!("{WARNING}# Run: sfdisk \"$DISK\" < this-file\n{}\n{rows}", header(draft));
    Script::new(ScriptMode::Replace, NEW_TABLE, text)
}

/// sfdisk wants 1 MiB ahead of every logical partition of a new table, unless the first partition or the first logical
/// one has less.
pub(super) fn starts_tight(Draft { disk, partitions, .. }: &Draft<'_>) -> bool {
    let extended = space::extended(partitions).map_or(0, |extended| extended.start);
    let offset = |partition: &Partition| partition.start - if partition.role == Role::Logical { extended } else { 0 };
    partitions.iter().any(|partition| offset(partition) < disk.record_room())
}

/// The header of a new table. The size of a sector is a comment, since sfdisk before 2.35.2 rejects `sector-size:`.
pub(super) fn header(Draft { instance, disk, .. }: &Draft<'_>) -> String {
    let mut header = format!("label: {}\nunit: sectors\n", disk.label.name());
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
    header + &format!("# A sector has {} bytes.\n", disk.sector_bytes)
}

/// The row of a new partition.
pub(super) fn row(instance: &Instance, partition: &Partition) -> String {
    let Partition { number, start, sectors, name, .. } = partition;
    let kind = partition.request.map(|index| instance.requests[index].partition_type);
    let code = kind.map_or(types::EXTENDED, |kind| kind.spelling().code(instance.label));
    let mut row = format!("{number} : start={start}, size={sectors}, type={code}");
    if instance.label == Label::Dos {
        return row + "\n";
    }
    if !name.is_empty() {
        row += &format!(", name=\"{}\"", escaped(name));
    }
    if kind == Some(PartitionType::Recovery) {
        row += &format!(", attrs=\"{}\"", types::RECOVERY_ATTRIBUTES);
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
