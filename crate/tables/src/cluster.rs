//! Records to the nodes, the items or the layout of the kind `replicas`.

use std::collections::{BTreeMap, BTreeSet};

use diskfit_core::{
    Result,
    assumption::{Assumption, Part},
    limits,
    words::{counted, grouped},
};
use diskfit_replicas::{Balance, Color, Disk, Instance as Cluster, Replica};

use super::{
    instance::Instance,
    names::{Names, cluster_names},
    options::TableKind,
    record::{Entry, Node, Record, Shard},
    scale::{self, Scaling},
    units,
    values::Rate,
};
use crate::code::Code;

/// The usual smallest cluster.
const FEWEST_NODES: u64 = 3;
/// Smaller sizes are more likely slots, or a unit of the user's own.
const SURELY_BYTES: u64 = 1_000_000;

/// The cluster with its nodes or its items replaced, and what the rows come to.
pub(super) fn apply(kind: TableKind, entries: Vec<Entry>, into: Option<&Instance>) -> Result<(Instance, String)> {
    let mut cluster = at_hand(into);
    cluster.assumed.remove_part(kind.part());
    cluster.layout.clear();
    let total =
        if kind == TableKind::Nodes { set_nodes(&mut cluster, entries) } else { set_shards(&mut cluster, entries) }?;
    give_ample_storage(&mut cluster);
    Ok((Instance::Replicas(cluster), total))
}

/// The cluster at hand. A placement's servers and items carry over, without their slots.
fn at_hand(into: Option<&Instance>) -> Cluster {
    match into {
        Some(Instance::Replicas(cluster)) => cluster.clone(),
        Some(Instance::Placement(old)) => {
            let disk = |old: &diskfit_placement::Disk| node(old.name.clone(), old.load, old.count);
            let color = |old: &diskfit_placement::Color| item(old.name.clone(), old.demand);
            let mut cluster = Cluster::new(old.disks.iter().map(disk), old.colors.iter().map(color));
            (cluster.scale, cluster.assumed) = (old.scale, old.assumed.clone());
            cluster
        }
        _ => Cluster::new([], []),
    }
}

/// A node whose storage is left to [`give_ample_storage`].
fn node(name: Option<String>, load: u64, count: u64) -> Disk {
    let mut disk = Disk::new(0, load.max(1));
    (disk.name, disk.count) = (name, count);
    disk
}

fn item(name: Option<String>, demand: u64) -> Color {
    let mut color = Color::new(demand);
    color.name = name;
    color
}

fn set_nodes(cluster: &mut Cluster, entries: Vec<Entry>) -> Result<String> {
    let rows = entries.into_iter().filter_map(|Entry { name, record }| match record {
        Record::Node(node) => Some((name, *node)),
        _ => None,
    });
    let rows: Vec<(Option<String>, Node)> = rows.collect();
    let loads = rows.iter().filter_map(|(_, row)| row.load).collect();
    let demands = cluster.colors.iter_mut().map(|color| &mut color.demand).collect();
    let mut loads =
        scale::loads(loads, demands, Scaling { scale: &mut cluster.scale, assumed: &mut cluster.assumed })?.into_iter();
    let disk = |(name, row): (Option<String>, Node)| {
        let mut disk = node(name, loads.next().unwrap_or(1), row.count);
        (disk.storage, disk.zone, disk.drain) = (row.storage.unwrap_or_default(), row.zone, row.drain);
        disk
    };
    cluster.disks = rows.into_iter().map(disk).collect();
    cluster.guessed.storage = None;
    cluster.assumed.remove_part(Part::Storage);
    let sum =
        |of: fn(&Disk) -> u64| cluster.disks.iter().map(|d| of(d).saturating_mul(d.count)).fold(0, u64::saturating_add);
    let storage = Some(sum(|disk| disk.storage.bytes())).filter(|&bytes| bytes > 0);
    let total = counted(sum(|_| 1), "node")
        + &storage.map_or(String::new(), |all| format!(", {} of storage in all", shown(all)));
    Ok(total)
}

/// Rows that name a node are one copy each, and give today's layout too.
fn set_shards(cluster: &mut Cluster, entries: Vec<Entry>) -> Result<String> {
    let (mut colors, mut rates, mut places) = (Vec::<Color>::new(), Vec::<Rate>::new(), Vec::new());
    let mut indexes = BTreeMap::new();
    for Entry { name, record } in entries {
        let Record::Shard(shard) = record else { continue };
        let Shard { size, demand, copies, node } = *shard;
        let key = name.clone().filter(|_| node.is_some());
        let index = key.map_or(colors.len(), |name| *indexes.entry(name).or_insert(colors.len()));
        if index == colors.len() {
            colors.push(item(name, 1));
            colors[index].copies = 0;
            rates.extend(demand);
        }
        // Copies differ a little, and any of them may move, so each counts as the largest.
        let color = &mut colors[index];
        color.copies = color.copies.saturating_add(copies);
        if let Some(size) = size.filter(|size| size.bytes() > color.size.bytes()) {
            color.size = size;
        }
        if let Some(demand) = demand.filter(|demand| demand.amount() > rates[index].amount()) {
            rates[index] = demand;
        }
        places.extend(node.map(|node| (node, index)));
    }
    let copies = colors.iter().map(|color| color.copies).fold(0, u64::saturating_add);
    limits::check("", copies, limits::COPIES, "copies")?;
    let bytes = colors.iter().map(|color| color.size.bytes().saturating_mul(color.copies)).fold(0, u64::saturating_add);

    limits::check("", bytes, limits::TOTAL, "bytes (8 PiB)")?;

    cluster.balance = if rates.is_empty() { Balance::Bytes } else { Balance::Load };
    let loads = cluster.disks.iter_mut().map(|disk| &mut disk.load).collect();
    let demands = scale::demands(rates, loads, Scaling { scale: &mut cluster.scale, assumed: &mut cluster.assumed })?;
    colors.iter_mut().zip(demands).for_each(|(color, demand)| color.demand = demand);
    cluster.colors = colors;
    cluster.guessed.sizes = false;
    cluster.assumed.remove_part(Part::Sizes);
    if !places.is_empty() {
        set_places(cluster, &places)?;
    } else if cluster.disks.is_empty() {
        let count = cluster.colors.iter().map(|color| color.copies).fold(FEWEST_NODES, u64::max).min(limits::NODES);
        cluster.disks = vec![node(None, 1, count)];
        let message = format!("The table lists no nodes, so {count} equal ones are assumed. Enter or paste your own.");
        cluster.assumed.push(
            Assumption::new(Code::DisksAssumed, message).about("disks[0].count", count).in_part(Part::Disks).doubtful(),
        );
    }
    let items = counted(cluster.colors.len() as u64, "item");
    let sizes = if bytes > copies { format!(", {} in all", shown(bytes)) } else { String::new() };
    Ok(format!("{items} in {} {}{sizes}", grouped(copies), if copies == 1 { "copy" } else { "copies" }))
}

/// The nodes at hand stay if they include all that the copies are on.
fn set_places(cluster: &mut Cluster, places: &[(String, usize)]) -> Result<()> {
    let names: BTreeSet<&String> = places.iter().map(|(node, _)| node).collect();
    let nodes_of = |cluster: &Cluster| cluster_names(cluster).map(|[nodes, _]| Names::new(nodes));
    let known = nodes_of(cluster)?;
    if names.iter().any(|name| known.index_of(name).is_none()) {
        cluster.disks = names.into_iter().map(|name| node(Some(name.clone()), 1, 1)).collect();
        (cluster.guessed.storage, cluster.scale.load_unit) = (None, None);
        cluster.assumed.remove_part(Part::Disks);
    }
    let nodes = nodes_of(cluster)?;
    let replica = |(node, color): &(String, usize)| Some(Replica::new(nodes.index_of(node)?, *color));
    cluster.layout = places.iter().filter_map(replica).collect();
    Ok(())
}

/// Where no table gave the nodes' storage, each has room for a copy of every item.
fn give_ample_storage(cluster: &mut Cluster) {
    let earlier = cluster.guessed.storage.take().unwrap_or(0);
    cluster.assumed.remove(Code::DisksStorage);
    if cluster.disks.is_empty() || cluster.disks.iter().any(|disk| disk.storage.bytes() != earlier) {
        return;
    }
    cluster.assumed.remove_part(Part::Storage);
    let ample =
        cluster.colors.iter().map(|color| color.size.bytes()).fold(0, u64::saturating_add).clamp(1, limits::TOTAL);
    let storage = if ample < SURELY_BYTES { ample.into() } else { units::as_written(ample) };
    cluster.disks.iter_mut().for_each(|disk| disk.storage = storage.clone());
    let message = "The nodes’ storage is not known, so each is given room for everything. Set the real storage.";
    cluster.guessed.storage = Some(ample);
    let guess = Assumption::new(Code::DisksStorage, message).in_part(Part::Storage);
    // Nodes that are assumed altogether have a warning already.
    let are_assumed = matches!(&cluster.disks[..], [only] if only.name.is_none());
    cluster.assumed.push(if are_assumed { guess } else { guess.doubtful() });
}

fn shown(size: u64) -> String {
    if size < SURELY_BYTES { grouped(size) } else { units::family_of(size).show(size) }
}
