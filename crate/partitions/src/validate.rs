//! Refuses an instance that makes no sense. Whatever goes unquoted into a script is checked here.

use diskfit_core::{
    Error, Result,
    limits::{self, GPT_ENTRIES, GRAIN_BYTES},
    words::{grouped, listed, quoted},
};

use super::{
    Amount, Change, Existing, Instance, Label, Policy, Request,
    disk::Disk,
    layer::is_safe_name,
    machine::{facts::Machine, survey::Survey},
};

/// UTF-16 units in the name field of a gpt entry.
const GPT_NAME_LENGTH: usize = 36;

/// The disk in sectors, if the instance makes sense.
pub(crate) fn validate(instance: &Instance) -> Result<Disk> {
    limits::check("requests", instance.requests.len() as u64, limits::PARTITIONS, "requests")?;
    limits::check("existing", instance.existing.len() as u64, limits::PARTITIONS, "partitions")?;
    limits::check("changes", instance.changes.len() as u64, limits::CHANGES, "changes")?;
    device(instance)?;
    table(instance)?;
    for (index, partition) in instance.existing.iter().enumerate() {
        existing(instance, index, partition).map_err(|fault| at("existing", index, fault))?;
    }
    for (index, wanted) in instance.changes.iter().enumerate() {
        change(instance, index, wanted).map_err(|fault| at("changes", index, fault))?;
    }
    for (index, wanted) in instance.requests.iter().enumerate() {
        request(instance.label, wanted).map_err(|fault| at("requests", index, fault))?;
    }
    machine(&instance.machine)?;
    require(instance.name.as_deref().is_none_or(is_safe_name), "name", UNSAFE_NAME)?;
    for (index, other) in instance.other_disks.iter().enumerate() {
        other_disk(instance, other)
            .map_err(|error| Error::invalid(&format!("other_disks[{index}]"), error.to_string()))?;
    }
    Disk::new(instance)
}

/// Refuses a name that is of no file system in the machine.
pub(crate) fn names(instance: &Instance, survey: &Survey) -> Result<()> {
    let unknown = |path: &str, name: &str| {
        let known = listed(survey.file_systems.iter().map(|file_system| quoted(&file_system.name)));
        let remedy =
            if known.is_empty() { "Paste lsblk or df first.".into() } else { format!("The machine has {known}.") };
        Error::invalid(path, format!("No one file system is called {}. {remedy}", quoted(name)))
    };
    if let Some(name) = instance.volume.as_deref().filter(|name| survey.find(name).is_none()) {
        return Err(unknown("volume", name));
    }
    for (index, change) in instance.changes.iter().enumerate() {
        if let Some(name) = change.grow.as_deref().filter(|name| survey.find(name).is_none()) {
            return Err(unknown(&format!("changes[{index}].grow"), name));
        }
        let Some((name, number)) = change.volume.as_deref().zip(change.number()) else { continue };
        let served = survey.graph.partition(number).map(|partition| survey.served_by(partition)).unwrap_or_default();
        if !served.iter().any(|file_system| file_system.answers_to(name)) {
            let reason = format!("Partition {number} holds no volume {}. Choose one that it does.", quoted(name));
            return Err(at("changes", index, ("volume", reason)));
        }
    }
    Ok(())
}

fn other_disk(open: &Instance, other: &Instance) -> Result<()> {
    let is_only_a_table = other.other_disks.is_empty() && other.machine.is_empty() && other.changes.is_empty();
    require(is_only_a_table, "", "Another disk has only its table. Open it to change it.")?;
    require(other.name.is_some() && other.name != open.name, "name", "Each disk needs a name of its own.")?;
    validate(other).map(drop)
}

fn machine(machine: &Machine) -> Result<()> {
    limits::check("machine.devices", machine.devices.len() as u64, limits::PASTED_DISKS, "devices")?;
    for (index, device) in machine.devices.iter().enumerate() {
        let path = format!("machine.devices[{index}]");
        let volume = device.logical.iter().flat_map(|logical| [&logical.group, &logical.name]);
        let group = device.physical.iter().map(|physical| &physical.group).filter(|group| !group.is_empty());
        let mut names = [&device.name].into_iter().chain(&device.on).chain(&device.mount).chain(&device.holds);
        require(
            names.all(|name| is_safe_name(name)) && volume.chain(group).all(|name| is_safe_name(name)),
            &path,
            UNSAFE_NAME,
        )?;
        let physical = device.physical.iter().flat_map(|physical| [physical.size_bytes, physical.free_bytes]);
        let most = [device.size_bytes, device.file_system_bytes].into_iter().chain(physical).flatten().max();
        limits::check(&path, most.unwrap_or(0), limits::TOTAL, "bytes")?;
    }
    Ok(())
}

const UNSAFE_NAME: &str = "A name is empty, starts with a hyphen or has a control character. Correct it.";

/// A field of a list's item, and what is wrong with it.
type Fault = (&'static str, String);

fn at(list: &str, index: usize, (field, reason): Fault) -> Error {
    Error::invalid(&format!("{list}[{index}].{field}"), reason)
}

fn require(holds: bool, path: &str, reason: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::invalid(path, reason)) }
}

fn device(instance: &Instance) -> Result<()> {
    let sector = instance.sector_bytes();
    require(matches!(sector, 512 | 1024 | 2048 | 4096), "sector_size", "No disk has such sectors. Use 512 or 4096.")?;
    require(
        instance.physical_sector_size.is_none_or(|size| size.is_power_of_two() && (sector..=1 << 20).contains(&size)),
        "physical_sector_size",
        "A physical sector is a power of two, from the logical sector up to 1 MiB. Use 4096 if in doubt.",
    )?;
    let grain = instance.grain_bytes();
    require(
        grain > 0 && grain.is_multiple_of(sector),
        "grain",
        &format!("The grain must be a whole number of {sector}-byte sectors. Use a binary size such as 1 MiB."),
    )?;
    require(
        instance.alignment_offset.is_multiple_of(sector) && instance.alignment_offset <= GRAIN_BYTES,
        "alignment_offset",
        &format!(
            "The alignment offset must be a whole number of {sector}-byte sectors, up to 1 TiB. Give it in bytes."
        ),
    )?;
    limits::check("grain", grain, GRAIN_BYTES, "bytes (1 TiB)")?;
    // A ruler reaches up to one grain past the disk.
    limits::total("disk", [instance.disk_bytes(), grain.max(1 << 24)], "bytes for a disk and a grain")?;
    let geometry = instance.geometry.unwrap_or_default();
    require((1..=255).contains(&geometry.heads), "geometry.heads", "Use from 1 to 255 heads.")?;
    let track = geometry.sectors_per_track;
    require((1..=63).contains(&track), "geometry.sectors_per_track", "Use from 1 to 63 sectors per track.")?;
    require(
        (instance.policy, instance.label) != (Policy::Libvirt, Label::Dos) || sector == 512,
        "sector_size",
        "libvirt counts its cylinders in 512-byte sectors. Use those, or the aligned policy.",
    )
}

fn table(instance: &Instance) -> Result<()> {
    let table = &instance.table;
    if instance.label == Label::Dos {
        let has_gpt_fields = table.first_usable.or(table.last_usable).is_some() || table.entries.is_some();
        require(!has_gpt_fields, "table", "A dos label has only an id. Remove the other fields, or use gpt.")?;
        let is_signature = |id: &str| id.strip_prefix("0x").is_some_and(|digits| is_hex(digits, 1, 8));
        return require(table.id.as_deref().is_none_or(is_signature), "table.id", "Write a dos id such as 0x418facc3.");
    }
    require(table.id.as_deref().is_none_or(is_guid), "table.id", NOT_A_GUID)?;
    require(instance.gpt_entries() > 0, "table.entries", "A table needs entries. Use 128.")?;
    limits::check("table.entries", instance.gpt_entries().into(), GPT_ENTRIES, "entries")
}

fn existing(instance: &Instance, index: usize, partition: &Existing) -> std::result::Result<(), Fault> {
    let Existing { number, start, end, type_code, uuid, attributes, .. } = partition;
    let is_gpt = instance.label == Label::Gpt;
    let last_number = if is_gpt { instance.gpt_entries() } else { limits::PARTITIONS as u32 };
    if !(1..=last_number).contains(number) {
        return Err(("number", format!("Number the partitions from 1 to {}.", grouped(last_number.into()))));
    }
    if instance.existing[..index].iter().any(|other| other.number == *number) {
        return Err(("number", format!("Two partitions have the number {number}. Keep one.")));
    }
    if end < start {
        return Err(("end", "The partition ends before it starts. Give its last sector, not its length.".into()));
    }
    if *end >= (limits::TOTAL - instance.grain_bytes()) / instance.sector_bytes() {
        return Err(("end", "The partition ends past 8 PiB, which is the limit. Give its end in sectors.".into()));
    }
    match type_code.as_deref() {
        Some(code) if is_gpt && !is_guid(code) => return Err(("type", NOT_A_GUID.into())),
        Some(code) if !is_gpt && !is_hex(code, 1, 2) => {
            return Err(("type", format!("{} is not a dos type. Write a hexadecimal byte such as 83.", quoted(code))));
        }
        _ => {}
    }
    if !uuid.as_deref().is_none_or(is_guid) {
        return Err(("uuid", NOT_A_GUID.into()));
    }
    if attributes.iter().flat_map(|text| text.bytes()).any(|b| !b.is_ascii_alphanumeric() && !b" ,:".contains(&b)) {
        return Err(("attributes", "Write attributes as sfdisk does, such as RequiredPartition GUID:63.".into()));
    }
    if !partition.holds.iter().all(|layer| layer.name.as_deref().is_none_or(is_safe_name)) {
        return Err(("holds", UNSAFE_NAME.into()));
    }
    let sizes = partition.holds.iter().flat_map(|layer| layer.size_bytes.into_iter().chain(layer.free_bytes));
    if sizes.fold(0, u64::saturating_add) > limits::TOTAL {
        return Err(("holds", "The sizes add up to more than 8 PiB, which is the limit. Give them in bytes.".into()));
    }
    Ok(())
}

fn change(instance: &Instance, index: usize, change: &Change) -> std::result::Result<(), Fault> {
    if change.grow.is_some() || !change.onto.is_empty() {
        let is_alone = *change == Change { grow: change.grow.clone(), onto: change.onto.clone(), ..Change::default() };
        let is_first = instance.changes[..index].iter().all(|other| other.grow.is_none());
        let reason = "One change may grow a file system, and has only “grow” and “onto”. Remove the rest.";
        return if change.grow.is_some() && is_alone && is_first { Ok(()) } else { Err(("grow", reason.into())) };
    }
    let (field, number) = match (change.resize, &change.size, &change.by, change.delete) {
        (Some(_), Some(size), None, None) if size.has_plus() => {
            return Err(("size", "“size” is the new size in all, so it takes no plus sign. To add that much, write “by” in place of “size”.".into()));
        }
        (Some(number), Some(size), None, None) => not_empty(size).map(|()| ("resize", number))?,
        (Some(_), None, Some(by), None) if by.is_rest() || not_empty(by).is_err() => {
            return Err((
                "by",
                "Write how much to add, such as 20 GiB. For all the free space, use rest as the size.".into(),
            ));
        }
        (Some(number), None, Some(_), None) => ("resize", number),
        (None, None, None, Some(number)) => ("delete", number),
        (Some(_), None, None, None) => {
            return Err(("size", "A resize needs a size. Write one, a percentage or rest.".into()));
        }
        (Some(_), Some(_), Some(_), None) => {
            return Err(("by", "A resize takes “size” or “by”, not both. Remove one.".into()));
        }
        _ => {
            return Err((
                "resize",
                "A change is “resize” with a size, “delete” or “grow”. Give it one of those.".into(),
            ));
        }
    };
    if instance.existing.iter().all(|entry| entry.number != number) {
        return Err((field, format!("The disk has no partition {number}. Use the number of an existing one.")));
    }
    if instance.changes[..index].iter().any(|other| other.number() == Some(number)) {
        return Err((field, format!("Partition {number} is changed twice. Keep one of the changes.")));
    }
    Ok(())
}

fn not_empty(size: &Amount) -> std::result::Result<(), Fault> {
    if size.bytes(1, 1, 1) == Some(0) {
        return Err(("size", "A partition cannot be empty. Write a size, a percentage or rest.".into()));
    }
    Ok(())
}

fn request(label: Label, request: &Request) -> std::result::Result<(), Fault> {
    not_empty(&request.size)?;
    let spelling = request.partition_type.spelling();
    if spelling.code(label).is_empty() {
        return Err(("type", format!("A dos label has no {} partition. Choose another type, or gpt.", spelling.words)));
    }
    match request.name.as_deref().and_then(name_fault) {
        Some(reason) if label == Label::Gpt => Err(("name", reason.into())),
        _ => Ok(()),
    }
}

/// Why sfdisk and parted would not store this name as it is.
fn name_fault(name: &str) -> Option<&'static str> {
    if name.chars().any(char::is_control) {
        Some("A name cannot hold line breaks or other control characters. Remove them.")
    } else if name.chars().any(|c| c.len_utf16() > 1) {
        Some("sfdisk and parted lose a name that holds an emoji or another character past U+FFFF. Remove it.")
    } else if name.chars().count() > GPT_NAME_LENGTH {
        Some("A gpt name holds at most 36 characters. Shorten it.")
    } else {
        None
    }
}

const NOT_A_GUID: &str = "This is not a whole GUID. Write one such as 0FC63DAF-8483-4772-8E79-3D69D8477DE4.";

fn is_hex(text: &str, shortest: usize, longest: usize) -> bool {
    (shortest..=longest).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn is_guid(text: &str) -> bool {
    let is_right = |(at, byte): (usize, u8)| match at {
        8 | 13 | 18 | 23 => byte == b'-',
        _ => byte.is_ascii_hexdigit(),
    };
    text.len() == 36 && text.bytes().enumerate().all(is_right)
}
