//! `pvs`, `vgs` and `lvs`.

use diskfit_core::{Result, limits};
use diskfit_listing::{
    Rounded, Words,
    device::{kernel_name, mapped_name},
};

use crate::machine::facts::{Device, Group, Logical, Machine, Physical, VolumeKind};

pub(super) fn is_heading(line: &Words<'_>) -> bool {
    matches!(line.all[..], ["PV" | "LV", "VG", ..] | ["VG", "#PV", ..])
}

/// Whether the third word is a volume's attributes, such as `-wi-ao----`.
pub(super) fn is_volume_row(line: &Words<'_>) -> bool {
    line.all.get(2).is_some_and(|word| matches!(word.as_bytes(), [_, b'w' | b'r', b'i', .., b'-']))
}

/// Every output among the lines, with the line that it starts on. Its lines are marked as read.
pub(super) fn find(lines: &[Words<'_>]) -> Result<Vec<(u32, Machine)>> {
    let mut outputs = Vec::new();
    for (at, heading) in lines.iter().enumerate().filter(|(_, line)| is_heading(line)) {
        let mut machine = Machine::default();
        for line in &lines[at + 1..] {
            if add_row(&mut machine, &heading.all, &line.all).is_none() {
                break;
            }
            limits::check(
                "",
                machine.devices.len().max(machine.groups.len()) as u64,
                limits::PASTED_DISKS,
                "rows of LVM",
            )?;
            heading.mark_read();
            line.mark_read();
        }
        if heading.is_read() {
            outputs.push((heading.number, machine));
        }
    }
    Ok(outputs)
}

/// LVM writes binary units in lower case, and decimal ones in upper case.
fn figure(text: &str) -> Option<Rounded> {
    // A bare number here is another tool's count of sectors.
    if text != "0" && !text.ends_with(char::is_alphabetic) {
        return None;
    }
    let is_decimal = text.ends_with(['K', 'M', 'G', 'T', 'P']);
    Rounded::parse(&format!("{text}{}", if is_decimal { "B" } else { "" }))
}

pub(super) fn physical_volume(path: &str, group: &str, size: Rounded, free: Rounded) -> Option<Device> {
    let physical = Physical {
        group: group.into(),
        size_bytes: Some(size.bytes),
        free_bytes: Some(free.bytes),
        rounding_bytes: size.error.max(free.error),
    };
    Some(Device { physical: Some(physical), ..Device::named(&kernel_name(path)?) })
}

pub(super) fn logical_volume(logical: Logical, size: Rounded) -> Device {
    let device = Device::named(&mapped_name(&logical.group, &logical.name)).with_size(Some(size));
    Device { logical: Some(Logical { is_in_lvs: true, ..logical }), ..device }
}

/// A figure such as `12.50`, rounded up as df does.
pub(super) fn percent(text: &str) -> Option<u8> {
    let percent: f64 = text.trim_end_matches('%').replace(',', ".").parse().ok()?;
    (0.0..=100.0).contains(&percent).then(|| percent.ceil() as u8)
}

/// `None` if the words are no row under this heading.
fn add_row(machine: &mut Machine, heading: &[&str], words: &[&str]) -> Option<()> {
    let mut words = words.to_vec();
    // A physical volume in no group has an empty cell.
    if heading[0] == "PV" && words.get(1) == Some(&"lvm2") {
        words.insert(1, "");
    }
    let column = |title: &str| heading.iter().position(|&other| other == title);
    let cell = |title: &str| words.get(column(title)?).copied();
    let group = cell("VG")?;
    let is_attribute = |word: &&str| word.contains('-') && word.starts_with(|c: char| c == '-' || c.is_alphabetic());
    let attributes = match column("Attr") {
        Some(_) => Some(cell("Attr").filter(is_attribute)?),
        None => None,
    };
    match heading[0] {
        "PV" => machine.add(physical_volume(cell("PV")?, group, figure(cell("PSize")?)?, figure(cell("PFree")?)?)?),
        "LV" => {
            let kind = attributes.map(|attributes| match attributes.as_bytes()[0] {
                b'-' => VolumeKind::Plain,
                b'V' => VolumeKind::Thin,
                b't' => VolumeKind::Pool,
                _ => VolumeKind::Other,
            });
            // The cells after the size may be empty. For a thin volume the first is its pool, and for a pool its use.
            let next = words.get(column("LSize")? + 1).copied();
            let pool = next.filter(|_| kind == Some(VolumeKind::Thin) && column("Pool").is_some()).map(Into::into);
            let used_percent = next.filter(|_| kind == Some(VolumeKind::Pool)).and_then(percent);
            let logical = Logical { group: group.into(), name: cell("LV")?.into(), kind, pool, is_in_lvs: true };
            let volume = logical_volume(logical, figure(cell("LSize")?)?);
            // `lvs -a` shows the inner parts of volumes, in brackets.
            if !cell("LV")?.starts_with('[') {
                machine.add(Device { used_percent, ..volume });
            }
        }
        _ => {
            let members = cell("#PV")?.parse().ok();
            machine.groups.push(Group { name: group.into(), free_bytes: figure(cell("VFree")?)?.bytes, members });
        }
    }
    Some(())
}
