//! Records to the part of an instance that they replace.

use diskfit_btrfs as btrfs;
use diskfit_btrfs::Profile;
use diskfit_core::{
    Result, Size,
    assumption::{Assumption, Part},
    limits,
    size::{self, GIB, MIB},
    words::{counted, grouped},
};
use diskfit_partitions as partitions;
use diskfit_partitions::Label;
use diskfit_placement as placement;
use diskfit_placement::{Color, Disk};

use super::{
    body::limit_of,
    cluster,
    names::{carried_layout, nothing_to_lay_out},
    options::TableKind,
    record::{Entry, Record},
    scale::{self, Scaling},
    units,
    values::Rate,
};
use crate::{Instance, code::Code};

pub(super) struct Applied {
    pub(super) instance: Instance,
    /// What the rows come to, as in `5 btrfs disks, 44 TB in all`.
    pub(super) total: String,
    /// The figures were scaled, or shared out, so they are not the ones in the cells.
    pub(super) is_scaled: bool,
    /// What else happened to the open instance.
    pub(super) note: Option<String>,
}

/// `are_percentages` says that the heading of the demands calls them so.
pub(super) fn apply(
    kind: TableKind,
    entries: Vec<Entry>,
    into: Option<&Instance>,
    are_percentages: bool,
) -> Result<Applied> {
    let count = |entry: &Entry| match entry.record {
        Record::Devices { count, .. } => count,
        Record::Disks { count, .. } => count.max(1),
        Record::Node(ref node) => node.count.max(1),
        _ => 1,
    };
    let (limit, what) = limit_of(kind);
    limits::check("", entries.iter().map(count).fold(0, u64::saturating_add), limit, what)?;
    let mut is_shared_out = false;
    let (mut instance, total) = match kind {
        TableKind::Btrfs => return Ok(pool(entries, into)),
        TableKind::Partitions => return Ok(plan(entries, into)),
        TableKind::Layout => return layout(&entries, into),
        TableKind::Disks | TableKind::Colors => {
            let demands: Vec<Rate> = entries
                .iter()
                .filter_map(|entry| if let Record::Color(rate) = entry.record { Some(rate) } else { None })
                .collect();
            is_shared_out = kind == TableKind::Colors && scale::are_shares(&demands, are_percentages);
            placement(kind, entries, into, is_shared_out)?
        }
        TableKind::Nodes | TableKind::Shards => cluster::apply(kind, entries, into)?,
    };
    let mut note = kept_as_it_was(kind, &instance);
    if let Some(old) = into.filter(|old| instance.layout().is_empty() && !old.layout().is_empty()) {
        let layout = carried_layout(old, &instance);
        let (before, after) = (old.layout().len() as u64, layout.len() as u64);
        if after == 0 {
            instance.assumed().remove_part(Part::Layout);
            note = Some("Your layout was removed, because it used names that this table does not have.".into());
        } else if after < before {
            let (after, before) = (grouped(after), grouped(before));
            let kept = format!("Your layout keeps {after} of its {before} copies. This table does not name the rest.");
            note = Some(note.map_or_else(|| kept.clone(), |first| format!("{first} {kept}")));
        }
        instance.set_layout(layout);
    }
    Ok(Applied { is_scaled: is_shared_out || instance.is_scaled(), instance, total, note })
}

fn layout(entries: &[Entry], into: Option<&Instance>) -> Result<Applied> {
    let mut instance = into.cloned().ok_or_else(nothing_to_lay_out)?;
    let copy = |entry: &Entry| if let Record::Replica(disk, item) = entry.record { Some((disk, item)) } else { None };
    instance.set_layout(entries.iter().filter_map(copy).collect());
    instance.assumed().remove_part(Part::Layout);
    let copies = if entries.len() == 1 { "copy" } else { "copies" };
    Ok(Applied {
        is_scaled: false,
        instance,
        total: format!("a layout with {} {copies}", grouped(entries.len() as u64)),
        note: None,
    })
}

fn pool(entries: Vec<Entry>, into: Option<&Instance>) -> Applied {
    let mut devices = Vec::new();
    for Entry { name, record } in entries {
        if let Record::Devices { mut device, count } = record {
            device.name = name;
            devices.extend(std::iter::repeat_n(*device, count as usize));
        }
    }
    let bytes = devices.iter().map(|device| device.size.bytes()).fold(0, u64::saturating_add);
    let total =
        format!("{}, {} in all", counted(devices.len() as u64, "btrfs disk"), units::family_of(bytes).show(bytes));
    let (pool, note) = match into {
        Some(Instance::Btrfs(old)) => (
            old.with_devices(devices),
            Some(format!("The table names no profile, so the data stays {}.", old.data.name())),
        ),
        _ => {
            let mut pool = btrfs::Instance::new(devices, Profile::Single);
            let guess = Assumption::new(Code::DevicesProfile, "The table names no profile, so the data is single.");
            pool.assumed.push(guess.about("data", Profile::Single).in_part(Part::Devices));
            (pool, None)
        }
    };
    Applied { is_scaled: false, instance: Instance::Btrfs(pool), total, note }
}

fn plan(entries: Vec<Entry>, into: Option<&Instance>) -> Applied {
    let (mut requests, mut fixed, mut open_ended) = (Vec::new(), 0u64, 0);
    for Entry { name, record } in entries {
        if let Record::Partition { mut request, bytes } = record {
            request.name = name;
            requests.push(*request);
            fixed = fixed.saturating_add(bytes.unwrap_or(0));
            open_ended += u64::from(bytes.is_none());
        }
    }
    let more = if open_ended > 0 { format!(", and {open_ended} sized by the disk") } else { String::new() };
    let total = format!("{}, {} in all{more}", counted(requests.len() as u64, "partition"), size::describe(fixed));
    let mut plan = match into {
        Some(Instance::Partitions(old)) => old.clone(),
        _ => partitions::Instance::new(0, Label::Gpt, []),
    };
    plan.assumed.remove_part(Part::Requests);
    if !matches!(into, Some(Instance::Partitions(_))) {
        // Room for the table itself and for aligning each partition, and some for those that take the rest.
        let needed = fixed.saturating_add((requests.len() as u64 + 2) * MIB).min(limits::TOTAL / 4);
        let gibibytes = (if open_ended > 0 { needed + needed / 4 + 8 * GIB } else { needed }).div_ceil(GIB);
        let text = format!("{} GiB", gibibytes.next_power_of_two());
        plan.disk = text.parse().unwrap_or_else(|_| Size::from(needed));
        let message = format!("The table does not give the disk’s size, so it is taken as {text}. Set the real size.");
        plan.assumed.push(Assumption::new(Code::DiskSize, message).about("disk", &plan.disk).doubtful());
    }
    plan.requests = requests;
    Applied { is_scaled: false, instance: Instance::Partitions(plan), total, note: None }
}

fn placement(
    kind: TableKind,
    entries: Vec<Entry>,
    into: Option<&Instance>,
    are_shares: bool,
) -> Result<(Instance, String)> {
    let mut instance = match into {
        Some(Instance::Placement(old)) => old.clone(),
        _ => placement::Instance::new([], []),
    };
    instance.assumed.remove_part(kind.part());
    instance.layout.clear();
    let (mut rates, mut disks, mut names) = (Vec::new(), Vec::new(), Vec::new());
    for Entry { name, record } in entries {
        match record {
            Record::Disks { slots, load, count } => {
                let mut disk = Disk::new(slots, 0);
                (disk.name, disk.count) = (name, count);
                disks.push(disk);
                rates.push(load);
            }
            Record::Color(demand) => {
                names.push(name);
                rates.push(demand);
            }
            _ => {}
        }
    }
    let total = match kind {
        TableKind::Disks => set_disks(&mut instance, disks, rates)?,
        _ => set_colors(&mut instance, names, rates, are_shares)?,
    };
    Ok((Instance::Placement(instance), total))
}

/// The half of a placement that the table did not give. It may still be an example's, and the answer rests on it.
fn kept_as_it_was(kind: TableKind, instance: &Instance) -> Option<String> {
    let (what, count) = match (kind, instance) {
        (TableKind::Colors, Instance::Placement(placement)) => ("disks", sum_over(&placement.disks, |_| 1)),
        (TableKind::Disks, Instance::Placement(placement)) => ("items", placement.colors.len() as u64),
        _ => return None,
    };
    (count > 0).then(|| format!("The {what} stay as they were."))
}

fn sum_over(disks: &[Disk], of: fn(&Disk) -> u64) -> u64 {
    disks.iter().map(|disk| of(disk).saturating_mul(disk.count)).fold(0, u64::saturating_add)
}

fn set_disks(instance: &mut placement::Instance, disks: Vec<Disk>, loads: Vec<Rate>) -> Result<String> {
    let demands = instance.colors.iter_mut().map(|color| &mut color.demand).collect();
    let loads = scale::loads(loads, demands, Scaling { scale: &mut instance.scale, assumed: &mut instance.assumed })?;
    instance.disks = disks;
    instance.disks.iter_mut().zip(loads).for_each(|(disk, load)| disk.load = load);
    Ok(format!(
        "{} with {}, for up to {}",
        counted(sum_over(&instance.disks, |_| 1), "disk"),
        counted(sum_over(&instance.disks, |disk| disk.storage), "slot"),
        counted(sum_over(&instance.disks, |disk| disk.load), "client")
    ))
}

fn set_colors(
    instance: &mut placement::Instance,
    names: Vec<Option<String>>,
    rates: Vec<Rate>,
    are_shares: bool,
) -> Result<String> {
    let demands = if are_shares {
        let (demands, message) = scale::shared_out(&rates, sum_over(&instance.disks, |disk| disk.load))?;
        instance.assumed.push(Assumption::new(Code::ColorsShares, message).in_part(Part::Colors).doubtful());
        instance.scale.demand_unit = None;
        demands
    } else {
        let loads = instance.disks.iter_mut().map(|disk| &mut disk.load).collect();
        scale::demands(rates, loads, Scaling { scale: &mut instance.scale, assumed: &mut instance.assumed })?
    };
    let clients: u64 = demands.iter().sum();
    instance.colors = demands.into_iter().map(Color::new).collect();
    instance.colors.iter_mut().zip(names).for_each(|(color, name)| color.name = name);
    Ok(format!("{}, {} in all", counted(instance.colors.len() as u64, "item"), counted(clients, "client")))
}
