//! Files for `kafka-reassign-partitions`. Each lists the new brokers of every partition that changes, and the first of
//! them is the partition's preferred leader.

use diskfit_core::{Finding, words::counted, work::Work};

use super::{
    Commands, batch, batch_calls, call, json_list,
    leaders::{self, Partition},
    node_ids, script, split_name,
};
use crate::{
    cluster::Cluster,
    code::Code,
    instance::{Disk, Instance},
    solution::{Advice, Move},
};

const ADVICE: Advice = Advice {
    before: "Set BROKER to a broker’s host:port, and on a busy cluster THROTTLE to the bytes a second that copying may take. The script first checks that the brokers run and that the partitions are as listed. It then starts each batch, waits, and verifies it. It stops at the first error.",
    after: "The script ends with an election for the partitions whose preferred leader does not lead them yet.",
};
const ELECTION_ADVICE: Advice = Advice {
    before: "Set BROKER to a broker’s host:port. The script only runs an election, and moves no data.",
    after: "If the leaders keep drifting, check that the brokers have auto.leader.rebalance.enable on.",
};
const REASSIGNMENT: &str = r#""version":1,"partitions""#;

/// The partitions that a batch changes, each with its new brokers.
type Change = Vec<(usize, Vec<usize>)>;

pub(super) fn write(
    instance: &Instance,
    cluster: &Cluster,
    moves: &[Move],
    work: &mut Work,
) -> Result<Commands, String> {
    let (homes, nodes) = (instance.homes(), instance.nodes());
    let mut holders = homes.clone();
    let mut changes: Vec<Change> =
        moves.chunk_by(|a, b| a.batch == b.batch).map(|moves| apply(moves, &mut holders, &nodes)).collect();
    // The last batch also spreads the leaders, which may be uneven though no copy moves.
    let mut is_last = vec![false; holders.len()];
    changes.pop().into_iter().flatten().for_each(|(item, _)| is_last[item] = true);
    spread_leaders(instance, cluster, &mut holders, work).into_iter().for_each(|item| is_last[item] = true);
    changes.push((0..holders.len()).filter(|&item| is_last[item]).map(|item| (item, holders[item].clone())).collect());
    changes.retain(|change| !change.is_empty());

    let files = Files { instance, ids: node_ids(instance, |name| Some(broker_id(name)?.to_string()), NEEDS_ID) };
    let (mut batches, mut calls) = (Vec::new(), String::new());
    for (index, change) in changes.iter().enumerate() {
        batches.push(batch("reassign", index, files.reassignment(change)?, command));
    }
    if !batches.is_empty() {
        calls = files.check_call(&changes, &homes)? + &batch_calls(&batches);
    }
    let has_new_leader = |item: usize| homes[item].first() != holders[item].first();
    let awaits = |item: usize| instance.colors[item].awaits_election && cluster.pins[item].is_none();
    let elected: Vec<usize> = (0..holders.len()).filter(|&item| has_new_leader(item) || awaits(item)).collect();
    if !elected.is_empty() {
        let entries = elected.iter().map(|&item| files.entry(item, "")).collect::<Result<Vec<_>, _>>()?;
        calls += &call("elect", &json_list(r#""partitions""#, &entries));
    }
    if calls.is_empty() {
        return Ok(Commands::default());
    }
    let count = |test: &dyn Fn(usize) -> bool| elected.iter().filter(|&&item| test(item)).count() as u64;
    let remarks = [leaders_finding(&nodes, &holders, count(&has_new_leader)), election_finding(count(&awaits))];
    Ok(Commands {
        script: script(include_str!("kafka.sh"), &calls),
        advice: Some(if batches.is_empty() { ELECTION_ADVICE } else { ADVICE }),
        batches,
        remarks: remarks.into_iter().flatten().collect(),
    })
}

/// Makes a batch's moves in `holders`. A new copy takes the place of the old in the list.
fn apply(moves: &[Move], holders: &mut [Vec<usize>], nodes: &[&Disk]) -> Change {
    let mut change = Vec::new();
    for &Move { color, from, to, .. } in moves {
        let brokers = &mut holders[color];
        let place = brokers.iter().position(|&node| Some(node) == from);
        brokers.splice(place.map_or(brokers.len()..brokers.len(), |place| place..place + 1), to);
        // Kafka refuses a file that names a broker that is down, even one that a later batch replaces.
        brokers.retain(|&node| !nodes[node].down);
        change.push((color, brokers.clone()));
    }
    change
}

/// Puts each partition's leader first among its holders. Returns the partitions whose order has changed.
fn spread_leaders(instance: &Instance, cluster: &Cluster, holders: &mut [Vec<usize>], work: &mut Work) -> Vec<usize> {
    let (homes, nodes) = (instance.homes(), instance.nodes());
    let partition = |(item, brokers): (usize, &Vec<usize>)| {
        // A closed broker's copy may be in the directory that has failed.
        let may_lag =
            |node: usize| nodes[node].closed || (instance.colors[item].lagging && homes[item].contains(&node));
        let may_lead = |&node: &usize| node == brokers[0] || (cluster.pins[item].is_none() && !may_lag(node));
        let candidates = brokers.iter().copied().filter(may_lead).collect();
        Partition { candidates, topic: cluster.groups[item], size: instance.colors[item].size.bytes() }
    };
    let partitions: Vec<Partition> = holders.iter().enumerate().map(partition).collect();
    let mut changed = Vec::new();
    for (item, leader) in leaders::spread(&partitions, nodes.len(), work).into_iter().enumerate() {
        if let Some(place @ 1..) = holders[item].iter().position(|&node| node == leader) {
            holders[item][..=place].rotate_right(1);
            changed.push(item);
        }
    }
    changed
}

const NEEDS_ID: &str = "a name with its id, such as “Broker 4”";

/// Writes the JSON. An error says which name is lacking.
struct Files<'a> {
    instance: &'a Instance,
    ids: Vec<Result<String, String>>,
}

impl Files<'_> {
    fn entry(&self, item: usize, more: &str) -> Result<String, String> {
        let (topic, partition) = split_name(self.instance, item, '-', "orders-0, for partition 0 of the topic orders")?;
        Ok(format!(r#"{{"topic":{topic},"partition":{partition}{more}}}"#))
    }

    fn ids(&self, nodes: &[usize], separator: &str) -> Result<String, String> {
        Ok(nodes.iter().map(|&node| self.ids[node].clone()).collect::<Result<Vec<_>, _>>()?.join(separator))
    }

    fn reassignment(&self, change: &Change) -> Result<String, String> {
        let entry = |(item, nodes): &(usize, Vec<usize>)| {
            self.entry(*item, &format!(r#","replicas":[{}]"#, self.ids(nodes, ",")?))
        };
        Ok(json_list(REASSIGNMENT, &change.iter().map(entry).collect::<Result<Vec<_>, _>>()?))
    }

    /// The call that checks that the brokers which `changes` name are running, and that their partitions are at `homes`.
    fn check_call(&self, changes: &[Change], homes: &[Vec<usize>]) -> Result<String, String> {
        let (mut is_named, mut is_changed) = (vec![false; self.ids.len()], vec![false; homes.len()]);
        for (item, nodes) in changes.iter().flatten() {
            is_changed[*item] = true;
            nodes.iter().for_each(|&node| is_named[node] = true);
        }
        let named: Vec<usize> = (0..is_named.len()).filter(|&node| is_named[node]).collect();
        let today = (0..homes.len()).filter(|&item| is_changed[item]).map(|item| (item, homes[item].clone())).collect();
        Ok(call(&format!("check {}", self.ids(&named, " ")?), &self.reassignment(&today)?))
    }
}

/// The number in `Broker 4` or `4`.
pub(crate) fn broker_id(name: &str) -> Option<u32> {
    name.to_ascii_lowercase().trim().trim_start_matches("broker").trim_start_matches([' ', '-']).parse().ok()
}

fn leaders_finding(nodes: &[&Disk], holders: &[Vec<usize>], changed: u64) -> Option<Finding> {
    let mut led = vec![0u64; nodes.len()];
    holders.iter().filter_map(|nodes| nodes.first()).for_each(|&node| led[node] += 1);
    let counts = || nodes.iter().zip(&led).filter(|(node, _)| node.is_open()).map(|(_, &count)| count);
    let (least, most) = (counts().min()?, counts().max()?);
    let range = if least == most { most.to_string() } else { format!("between {least} and {most}") };
    let message =
        format!("The preferred leader changes for {}. Each broker then leads {range}.", counted(changed, "partition"));
    (changed > 0).then(|| Finding::note(Code::Leaders, message))
}

fn election_finding(waiting: u64) -> Option<Finding> {
    let message = format!(
        "For {}, another broker leads in place of the preferred one. An election fixes that without moving data: \
         kafka-leader-election.sh with --election-type preferred.",
        counted(waiting, "partition")
    );
    (waiting > 0).then(|| Finding::note(Code::Election, message))
}

fn command(file: &str) -> String {
    let tool = format!("kafka-reassign-partitions.sh --bootstrap-server \"$BROKER\" --reassignment-json-file {file}");
    format!("{tool} --execute &&\n{tool} --verify")
}
