//! The moves as the cluster's own tool takes them. A user's name goes only into JSON, never into a shell line.

mod kafka;
pub(crate) mod leaders;
mod opensearch;

use diskfit_core::{Finding, work::Work};

use crate::{
    code::Code,
    instance::{Instance, System},
    problem::Problem,
    solution::{Advice, Batch, Move},
};

#[derive(Default)]
pub(crate) struct Commands {
    pub batches: Vec<Batch>,
    pub advice: Option<Advice>,
    /// Why there are no batches, or what they do beside the moves.
    pub remark: Option<Finding>,
}

/// There are none unless the instance has a `system` and a layout.
pub(crate) fn write(instance: &Instance, problem: &Problem, moves: &[Move], work: &mut Work) -> Commands {
    let (written, advice) = match instance.system {
        Some(System::OpenSearch) if problem.has_layout => {
            (opensearch::batches(instance, moves).map(|batches| (batches, None)), opensearch::ADVICE)
        }
        Some(System::Kafka) if problem.has_layout => (kafka::batches(instance, problem, moves, work), kafka::ADVICE),
        _ => return Commands::default(),
    };
    match written {
        Ok((batches, remark)) => Commands { advice: (!batches.is_empty()).then_some(advice), batches, remark },
        Err(reason) => {
            let remark = Finding::warning(Code::NoCommands, format!("No commands are written. {reason}"));
            Commands { remark: Some(remark), ..Commands::default() }
        }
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
