//! Files for `kafka-reassign-partitions`. Each lists the new brokers of every partition that changes, and the first of
//! them is the partition's preferred leader.

use diskfit_core::{Finding, words::counted, work::Work};

use super::{batch, leaders, node_ids, split_name};
use crate::{
    code::Code,
    instance::Instance,
    problem::Problem,
    solution::{Advice, Batch, Move},
};

pub(super) const ADVICE: Advice = Advice {
    before: "Set BROKER to a broker’s host:port. A batch starts all its moves at once, so on a busy cluster add --throttle.",
    after: "Repeat --verify until the batch is completed. After the last batch, run kafka-leader-election.sh with --election-type preferred --all-topic-partitions, or wait for Kafka to do so itself.",
};

pub(super) fn batches(
    instance: &Instance,
    problem: &Problem,
    moves: &[Move],
    work: &mut Work,
) -> Result<(Vec<Batch>, Option<Finding>), String> {
    let brokers = node_ids(instance, broker_id, "a name with its id, such as “Broker 4”");
    let mut holders: Vec<Vec<usize>> = problem.items.iter().map(|item| item.homes.clone()).collect();
    let mut groups: Vec<&[Move]> = moves.chunk_by(|a, b| a.batch == b.batch).collect();
    // Leaders may be uneven though no copy moves.
    groups.resize(groups.len().max(1), &[]);
    let (mut batches, mut finding) = (Vec::new(), None);
    for (number, group) in groups.iter().enumerate() {
        let mut is_changed = vec![false; holders.len()];
        for &Move { color, from, to, .. } in *group {
            let nodes = &mut holders[color];
            let place = nodes.iter().position(|&node| Some(node) == from);
            nodes.splice(place.map_or(nodes.len()..nodes.len(), |place| place..place + 1), to);
            is_changed[color] = true;
        }
        if number + 1 == groups.len() {
            let changed = leaders::spread(&mut holders, problem.nodes.len(), work);
            changed.iter().for_each(|&item| is_changed[item] = true);
            finding = leaders_finding(problem, &holders);
        }
        let entry = |item: usize| {
            let (topic, partition) = split_name(instance, item, '-', "orders-0, for partition 0 of the topic orders")?;
            let ids = holders[item].iter().map(|&node| brokers[node].clone()).collect::<Result<Vec<_>, _>>()?;
            Ok(format!(r#"{{"topic":{topic},"partition":{partition},"replicas":[{}]}}"#, ids.join(",")))
        };
        let entries =
            (0..holders.len()).filter(|&item| is_changed[item]).map(entry).collect::<Result<Vec<_>, String>>()?;
        if !entries.is_empty() {
            batches.push(batch("reassign", number, r#""version":1,"partitions""#, &entries, command));
        }
    }
    Ok((batches, finding))
}

/// The number in `Broker 4` or `4`.
fn broker_id(name: &str) -> Option<String> {
    let name = name.to_ascii_lowercase();
    Some(name.trim().trim_start_matches("broker").trim_start_matches([' ', '-']).parse::<u32>().ok()?.to_string())
}

fn leaders_finding(problem: &Problem, holders: &[Vec<usize>]) -> Option<Finding> {
    let changed = problem.items.iter().zip(holders).filter(|(item, nodes)| item.homes.first() != nodes.first()).count();
    let mut led = vec![0u64; problem.nodes.len()];
    holders.iter().filter_map(|nodes| nodes.first()).for_each(|&node| led[node] += 1);
    let counts = || problem.open.iter().map(|&node| led[node]);
    let (least, most) = (counts().min()?, counts().max()?);
    let range = if least == most { most.to_string() } else { format!("between {least} and {most}") };
    let message = format!(
        "The preferred leader changes for {}. Each broker then leads {range}.",
        counted(changed as u64, "partition")
    );
    (changed > 0).then(|| Finding::note(Code::Leaders, message))
}

fn command(file: &str) -> String {
    let tool = format!("kafka-reassign-partitions.sh --bootstrap-server \"$BROKER\" --reassignment-json-file {file}");
    format!("{tool} --execute\n{tool} --verify")
}
