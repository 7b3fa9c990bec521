//! The moves as the cluster's own tool takes them. A user's name goes only into JSON, never into a shell line.

mod kafka;
pub(crate) mod leaders;
mod opensearch;

use diskfit_core::{Finding, work::Work};

pub(crate) use self::kafka::broker_id;
use crate::{
    cluster::Cluster,
    code::Code,
    instance::{Instance, System},
    solution::{Advice, Batch, Move},
};

#[derive(Default)]
pub(crate) struct Commands {
    pub batches: Vec<Batch>,
    pub script: Option<String>,
    pub advice: Option<Advice>,
    /// Why there are no batches, or what they do beside the moves.
    pub remarks: Vec<Finding>,
}

/// There are none unless the instance has a `system` and a layout.
pub(crate) fn write(instance: &Instance, cluster: &Cluster, moves: &[Move], work: &mut Work) -> Commands {
    let Some(system) = instance.system.filter(|_| !instance.layout.is_empty()) else { return Commands::default() };
    let written = match system {
        System::OpenSearch => opensearch::write(instance, moves),
        System::Kafka => kafka::write(instance, cluster, moves, work),
    };
    let (mut remarks, objection) = match written {
        Ok(commands) if commands.batches.is_empty() => return commands,
        Ok(commands) => match check_evidence(instance, moves) {
            Ok(()) => return commands,
            Err(objection) => (commands.remarks, objection),
        },
        Err(reason) => (Vec::new(), withheld(reason)),
    };
    // An election needs no file.
    remarks.retain(|remark| remark.has_code(Code::Election));
    remarks.push(objection);
    Commands { remarks, ..Commands::default() }
}

fn withheld(reason: String) -> Finding {
    Finding::warning(Code::NoCommands, format!("No commands are written. {reason}"))
}

/// Refuses moves that are not right for every cluster that the instance allows.
fn check_evidence(instance: &Instance, moves: &[Move]) -> Result<(), Finding> {
    let (homes, (noun, _)) = (instance.homes(), instance.nouns());
    if let Some(step) = moves.iter().find(|step| homes[step.color].is_empty()) {
        return Err(withheld(format!(
            "{} has no copy to be copied from. If you removed its {noun}, put that back and drain it instead.",
            instance.item_label(step.color)
        )));
    }
    if let Some(nodes) = instance.nodes_lacking_zones() {
        let names = instance.node_labels(&nodes);
        return Err(withheld(format!("Enter the zone of {names}, or the moves may put an item’s copies in one zone.")));
    }
    if instance.system == Some(System::Kafka) && instance.are_zones_unknown() {
        let message = "No file is written until the brokers’ racks are known, because Kafka accepts one that puts all \
                       copies in one rack. Paste the output of kafka-broker-api-versions.sh, enter each broker’s zone, \
                       or say that there are no racks.";
        return Err(Finding::warning(Code::NoZones, message));
    }
    Ok(())
}

/// A JSON object whose last field is a list, with one entry to a line.
fn json_list(opening: &str, entries: &[String]) -> String {
    format!("{{{opening}:[\n  {}\n]}}\n", entries.join(",\n  "))
}

/// Batch `index`, counted from 0. `command` is given the file's name.
fn batch(stem: &str, index: usize, body: String, command: fn(&str) -> String) -> Batch {
    let file = format!("{stem}-{}.json", index + 1);
    Batch { body, command: command(&file), file }
}

/// A call of one of a script's functions, with a [`json_list`] as its input. No line of such a list reads `END`, and the
/// quotes keep the shell from expanding anything in it.
fn call(function: &str, json: &str) -> String {
    format!("{function} <<'END'\n{json}END\n")
}

/// The script `template`, with its calls in place of the line `CALLS`.
fn script(template: &str, calls: &str) -> Option<String> {
    Some(template.replacen("CALLS\n", calls, 1))
}

/// The calls that run the batches in order.
fn batch_calls(batches: &[Batch]) -> String {
    (1..).zip(batches).map(|(number, it)| call(&format!("batch {number} {}", batches.len()), &it.body)).collect()
}

/// An item's name, split at the last `separator` into JSON text and a number.
fn split_name(instance: &Instance, item: usize, separator: char, example: &str) -> Result<(String, u32), String> {
    let parts = instance.colors[item].name.as_deref().and_then(|name| name.rsplit_once(separator));
    parts
        .and_then(|(name, number)| Some((as_json(name), number.parse().ok()?)))
        .ok_or_else(|| format!("{} needs a name such as {example}.", instance.item_label(item)))
}

fn as_json(text: &str) -> String {
    diskfit_core::json::write(&text)
}

/// What the tool calls each node, or why it cannot be told. Two nodes with one name cannot be told apart.
fn node_ids(instance: &Instance, id: fn(&str) -> Option<String>, needs: &str) -> Vec<Result<String, String>> {
    let ids: Vec<Option<String>> = instance.node_names().iter().map(|name| id(name.as_deref()?)).collect();
    let is_unique = |id: &String| ids.iter().flatten().filter(|&other| other == id).count() == 1;
    let checked = |(node, id): (usize, &Option<String>)| {
        id.clone()
            .filter(is_unique)
            .ok_or_else(|| format!("Node {} in the list needs {needs}, and no other may share it.", node + 1))
    };
    ids.iter().enumerate().map(checked).collect()
}
