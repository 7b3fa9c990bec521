//! Bodies for `POST _cluster/reroute`, which OpenSearch and Elasticsearch share.

use super::{Commands, as_json, batch, batch_calls, json_list, node_ids, script, split_name};
use crate::{
    instance::Instance,
    solution::{Advice, Batch, Move},
};

const ADVICE: Advice = Advice {
    before: "Set CLUSTER to the cluster’s address. The script turns the cluster’s own balancer off. It tries each batch with dry_run, applies it, waits, and checks that every copy is in place. It stops at the first error.",
    after: "When it ends, the script puts the balancer’s setting back. That balancer may then undo moves, or refill a drained node. To keep the layout, set cluster.routing.rebalance.enable to none beforehand.",
};

pub(super) fn write(instance: &Instance, moves: &[Move]) -> Result<Commands, String> {
    let batches = batches(instance, moves)?;
    if batches.is_empty() {
        return Ok(Commands::default());
    }
    let script = script(include_str!("opensearch.sh"), &batch_calls(&batches));
    Ok(Commands { batches, script, advice: Some(ADVICE), remarks: Vec::new() })
}

fn batches(instance: &Instance, moves: &[Move]) -> Result<Vec<Batch>, String> {
    let nodes = node_ids(instance, |name| Some(as_json(name)), "the name that the cluster knows it by");
    let entry = |&Move { color, from, to, .. }: &Move| {
        let (index, shard) = split_name(instance, color, '/', "logs/0, for shard 0 of the index logs")?;
        let shard = format!(r#""index":{index},"shard":{shard}"#);
        match (from.map(|node| nodes[node].clone()).transpose()?, to.map(|node| nodes[node].clone()).transpose()?) {
            (Some(from), Some(to)) => Ok(format!(r#"{{"move":{{{shard},"from_node":{from},"to_node":{to}}}}}"#)),
            (None, Some(to)) => Ok(format!(r#"{{"allocate_replica":{{{shard},"node":{to}}}}}"#)),
            (_, None) => Err(format!(
                "{} has more copies than it needs, and a reroute cannot drop one. Lower its index’s number_of_replicas, and paste the shards again.",
                instance.item_label(color)
            )),
        }
    };
    let whole = |moves: &[Move]| {
        let entries = moves.iter().map(entry).collect::<Result<Vec<_>, _>>()?;
        Ok(batch("reroute", moves[0].batch, json_list(r#""commands""#, &entries), command))
    };
    moves.chunk_by(|a, b| a.batch == b.batch).map(whole).collect()
}

fn command(file: &str) -> String {
    let post = |query: &str| {
        format!(
            "curl -sS --fail-with-body \"$CLUSTER/_cluster/reroute?{query}\" -H 'Content-Type: application/json' --data-binary @{file}"
        )
    };
    let wait = "curl -sS --fail-with-body \"$CLUSTER/_cluster/health?wait_for_no_relocating_shards&wait_for_no_initializing_shards&timeout=1h\"";
    format!("{} &&\n{} &&\n{wait}", post("metric=none&dry_run"), post("metric=none"))
}
