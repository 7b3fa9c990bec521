//! The moves as the cluster's own tool takes them. A user's name goes only into JSON, never into a shell line.

mod kafka;
pub(crate) mod leaders;
mod opensearch;

use diskfit_core::{Finding, work::Work};

use crate::{
    code::Code,
    instance::{Instance, System},
    problem::Problem,
    solution::{Batch, Solution},
};

/// Fills in the solution's batches and advice. The finding says why there are none, or what else they do.
pub(crate) fn write(
    instance: &Instance,
    problem: &Problem,
    solution: &mut Solution,
    work: &mut Work,
) -> Option<Finding> {
    let (written, advice) = match instance.system.filter(|_| problem.has_layout)? {
        System::OpenSearch => (opensearch::batches(instance, &solution.moves).map(|it| (it, None)), opensearch::ADVICE),
        System::Kafka => (kafka::batches(instance, problem, &solution.moves, work), kafka::ADVICE),
    };
    match written {
        Ok((batches, finding)) => {
            solution.advice = (!batches.is_empty()).then_some(advice);
            solution.batches = batches;
            finding
        }
        Err(reason) => Some(Finding::warning(Code::NoCommands, format!("No commands are written. {reason}"))),
    }
}

/// A JSON object whose last field is a list, with one entry to a line. `command` is given the file's name.
fn batch(stem: &str, number: usize, opening: &str, entries: &[String], command: fn(&str) -> String) -> Batch {
    let file = format!("{stem}-{}.json", number + 1);
    Batch { body: format!("{{{opening}:[\n  {}\n]}}\n", entries.join(",\n  ")), command: command(&file), file }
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
