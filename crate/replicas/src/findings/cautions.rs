//! The findings about the nodes: what limits the answer, and what the instance leaves open.

use diskfit_core::{
    Finding,
    words::{counted, decimal},
};

use super::copies;
use crate::{
    assessment::Assessment,
    cluster::{Cluster, Pin},
    code::Code,
    instance::{Balance, Disk, Instance, System},
    solution::{DiskUse, Ending},
};

pub(super) fn all(instance: &Instance, cluster: &Cluster, found: &Assessment) -> impl Iterator<Item = Finding> {
    let all = [
        offline(instance),
        down(instance, cluster),
        tier_full(instance, cluster),
        not_drained(instance, found),
        over_limit(instance, found),
        left_empty(instance, found),
        moves_ignored(instance),
        zones(instance),
        tiers(instance, cluster),
        storage_partly_known(instance),
    ];
    all.into_iter().flatten()
}

/// The nodes that pass a test, which is given each one's number and row. `None` if there is none.
fn nodes_where(instance: &Instance, test: &dyn Fn(usize, &Disk) -> bool) -> Option<Vec<usize>> {
    let nodes = instance.nodes();
    let passing: Vec<usize> = (0..nodes.len()).filter(|&node| test(node, nodes[node])).collect();
    (!passing.is_empty()).then_some(passing)
}

fn pinned(instance: &Instance, cluster: &Cluster, reason: Pin) -> Option<String> {
    let count = cluster.pins.iter().filter(|&&pin| pin == Some(reason)).count();
    (count > 0).then(|| counted(count as u64, instance.nouns().1))
}

fn offline(instance: &Instance) -> Option<Finding> {
    nodes_where(instance, &|_, disk| disk.down)?;
    let (nodes, (node, item)) = (instance.nodes(), instance.nouns());
    let is_offline = |homes: &&Vec<usize>| !homes.is_empty() && homes.iter().all(|&home| nodes[home].down);
    let count = instance.homes().iter().filter(is_offline).count() as u64;
    let title = format!("{} {} offline", counted(count, item), if count == 1 { "is" } else { "are" });
    let message =
        format!("Every copy is on a {node} that is down, and no move can replace it. Start that {node} first.");
    (count > 0).then(|| Finding::danger(Code::Offline, title, message))
}

fn down(instance: &Instance, cluster: &Cluster) -> Option<Finding> {
    let nodes = nodes_where(instance, &|_, disk| disk.down && !disk.drain)?;
    let (names, verb) = (instance.node_labels(&nodes), if nodes.len() == 1 { "is" } else { "are" });
    let effect = pinned(instance, cluster, Pin::Down).map_or(String::new(), |items| {
        let (node, _) = instance.nouns();
        format!(" That keeps {items} from moving. Drain a {node} that will not come back, to replace its copies.")
    });
    Some(Finding::warning(Code::NodesDown, format!("{names} {verb} down.{effect}")))
}

fn tier_full(instance: &Instance, cluster: &Cluster) -> Option<Finding> {
    let items = pinned(instance, cluster, Pin::Full)?;
    let mut is_full = vec![false; cluster.tiers.len()];
    for copy in cluster.pinned.iter().filter(|copy| cluster.pins[copy.color] == Some(Pin::Full)) {
        is_full[cluster.tier_of[copy.disk]] = true;
    }
    let names = instance.node_labels(&nodes_where(instance, &|node, _| is_full[cluster.tier_of[node]])?);
    let message = format!(
        "The tier of {names} holds more than its storage, which keeps {items} from moving. Add a node or storage there. \
         The other tiers are still evened out."
    );
    Some(Finding::warning(Code::TierFull, message))
}

fn not_drained(instance: &Instance, found: &Assessment) -> Option<Finding> {
    let nodes = nodes_where(instance, &|node, disk| disk.drain && found.disks[node].after.copies > 0)?;
    let left = copies(nodes.iter().map(|&node| found.disks[node].after.copies).sum());
    let names = instance.node_labels(&nodes);
    let message =
        format!("The moves do not empty {names}. They leave {left} that cannot move or that no listing names.");
    Some(Finding::warning(Code::NotDrained, message))
}

/// `load` may be just a weight. It is taken for a limit if every item's demand is within some node's.
fn over_limit(instance: &Instance, found: &Assessment) -> Option<Finding> {
    let highest = instance.disks.iter().map(|disk| disk.load).max()?;
    let is_limit =
        instance.balance == Balance::Load && highest > 1 && instance.colors.iter().all(|color| color.demand <= highest);
    if !is_limit || found.peak <= 1.0 || found.ending == Ending::Searching {
        return None;
    }
    let nodes = nodes_where(instance, &|node, disk| found.disks[node].after.load > disk.load)?;
    let (names, peak) = (instance.node_labels(&nodes), decimal(100.0 * found.peak));
    let message = format!("If the weights are load limits, this overloads {names}: the busiest is at {peak}%.");
    Some(Finding::warning(Code::OverLimit, message))
}

/// Someone who has just added a node expects it to be used.
fn left_empty(instance: &Instance, found: &Assessment) -> Option<Finding> {
    let is_empty = |node: usize, disk: &Disk| disk.is_open() && !disk.closed && found.disks[node].after.copies == 0;
    let node = nodes_where(instance, &is_empty)?[0];
    let outcome = match found.disks[node] {
        DiskUse { storage_bytes: 0, .. } => "gets no copy, because it has no storage for one",
        DiskUse { before, .. } if before.copies > 0 => {
            "ends up empty, because the search found no lower peak with a copy on it"
        }
        _ => "stays empty, because no move to it was found to lower the peak",
    };
    let message = format!("{} {outcome}.", instance.node_label(node));
    let could_be_used =
        found.possible && found.layout_peak.is_some() && instance.move_limit() != Some(found.new_copies);
    could_be_used.then(|| Finding::note(Code::LeftEmpty, message))
}

fn moves_ignored(instance: &Instance) -> Option<Finding> {
    let message = "The limit on moves is ignored, because there is no layout to start from.";
    (instance.max_moves.is_some() && instance.layout.is_empty()).then(|| Finding::warning(Code::NoLayout, message))
}

fn zones(instance: &Instance) -> Option<Finding> {
    if let Some(nodes) = instance.nodes_lacking_zones() {
        let name = instance.node_label(nodes[0]);
        let message = format!("{name} has no zone. The nodes without one count as one more zone.");
        return Some(Finding::warning(Code::ZoneMissing, message));
    }
    // For Kafka, the lack of racks is why no file is written, and the commands say so.
    let message = "No zones are known, so any shard may go to any node. If the cluster has zones, paste _cat/nodeattrs?v \
                   or enter each node’s.";
    (instance.system == Some(System::OpenSearch) && instance.are_zones_unknown())
        .then(|| Finding::note(Code::NoZones, message))
}

fn tiers(instance: &Instance, cluster: &Cluster) -> Option<Finding> {
    let count = cluster.tiers.len();
    let mut message = format!(
        "The nodes are in {count} tiers. No copy leaves its tier, and each tier is evened out by itself. The figure is \
         for the most uneven tier."
    );
    if let Some(items) = pinned(instance, cluster, Pin::Tiers) {
        message += &format!(" Having copies in several tiers keeps {items} from moving.");
    }
    (count > 1).then(|| Finding::note(Code::Tiers, message))
}

fn storage_partly_known(instance: &Instance) -> Option<Finding> {
    nodes_where(instance, &|_, disk| instance.balance == Balance::Bytes && instance.knows_storage(disk))?;
    let names = instance.node_labels(&nodes_where(instance, &|_, disk| !disk.down && !instance.knows_storage(disk))?);
    let message = format!(
        "The storage of {names} is not known, so the bytes are shared equally, within the storage that is known. To \
         share them by storage, enter that of every {}.",
        instance.nouns().0
    );
    Some(Finding::note(Code::StoragePartlyKnown, message))
}
