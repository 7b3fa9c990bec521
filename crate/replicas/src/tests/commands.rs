//! What the clusters' tools are given.

use diskfit_core::{testing::seeded, work::Work};
use proptest::prelude::*;
use serde_json::{Value, json};

use super::{codes, color, layout};
use crate::{
    Batch, Color, Disk, Instance, System,
    commands::leaders::{Partition, spread},
    solve,
};

fn named(system: System, nodes: &[&str], items: &[&str], holders: &[&[usize]]) -> Instance {
    let disks = nodes.iter().map(|&name| Disk { name: Some(name.into()), ..Disk::new(9, 1) });
    let colors = items
        .iter()
        .zip(holders)
        .map(|(&name, nodes)| Color { name: Some(name.into()), ..color(1, 1, nodes.len() as u64) });
    Instance { layout: layout(holders), system: Some(system), no_zones: true, ..Instance::new(disks, colors) }
}

fn body(instance: &Instance) -> Value {
    serde_json::from_str(&solve(instance).unwrap().batches[0].body).unwrap()
}

#[test]
fn names_stay_text_in_a_reroute() {
    let (node, index) = ("$(b) \"\\\n'", "\"},{\"cancel");
    let mut instance = named(System::OpenSearch, &["a", node], &[&format!("{index}/7")], &[&[0]]);
    instance.disks[0].drain = true;
    assert_eq!(
        body(&instance),
        json!({ "commands": [{ "move": { "index": index, "shard": 7, "from_node": "a", "to_node": node } }] })
    );
    assert!(!solve(&instance).unwrap().batches[0].command.contains("$(b)"));
}

#[test]
fn a_node_that_the_tool_cannot_know_gets_no_commands() {
    for (system, nodes, item) in [
        (System::Kafka, ["1", "new"], "t-0"),
        (System::OpenSearch, ["a", "a"], "t/0"),
        (System::Kafka, ["1", "2"], "t"),
    ] {
        let mut instance = named(system, &nodes, &[item], &[&[0]]);
        instance.disks[0].drain = true;
        let solution = solve(&instance).unwrap();
        assert_eq!((codes(&solution)[0], solution.batches.len()), ("no_commands", 0));
    }
}

#[test]
fn a_reassignment_evens_the_leaders_though_no_copy_moves() {
    let body = body(&named(System::Kafka, &["Broker 7", "9"], &["my-topic-0", "my-topic-1"], &[&[0, 1], &[0, 1]]));
    assert_eq!(
        body,
        json!({ "version": 1, "partitions": [{ "topic": "my-topic", "partition": 1, "replicas": [9, 7] }] })
    );
}

#[test]
fn kafka_gets_no_file_until_its_racks_are_known() {
    let mut instance = named(System::Kafka, &["1", "2"], &["t-0", "t-1"], &[&[0], &[0]]);
    let written = |instance: &Instance| {
        let solution = solve(instance).unwrap();
        assert_eq!((solution.moves.len(), solution.script.is_some()), (1, !solution.batches.is_empty()));
        (codes(&solution)[0].to_owned(), solution.batches.len())
    };
    assert_eq!(written(&instance).1, 1);
    instance.no_zones = false;
    assert_eq!(written(&instance), ("no_zones".into(), 0));
    instance.disks[0].zone = Some("a".into());
    assert_eq!(written(&instance), ("no_commands".into(), 0));
    instance.disks[1].zone = Some("b".into());
    assert_eq!(written(&instance).1, 1);
}

#[test]
fn an_item_with_no_copy_left_gets_no_commands() {
    let mut instance = named(System::OpenSearch, &["a", "b"], &["t/0", "t/1"], &[&[0], &[1]]);
    instance.layout.pop();
    let solution = solve(&instance).unwrap();
    assert_eq!((codes(&solution)[0], solution.batches.len()), ("no_commands", 0));
}

#[test]
fn no_file_names_a_broker_that_is_down() {
    let mut instance = named(System::Kafka, &["1", "2", "3", "4", "5"], &["t-0"], &[&[0, 1, 2]]);
    instance.disks[..2].iter_mut().for_each(|disk| disk.down = true);
    assert_eq!(solve(&instance).unwrap().batches, []);
    instance.disks[..2].iter_mut().for_each(|disk| disk.drain = true);
    let replicas = |batch: &Batch| {
        let mut ids: Vec<u64> = serde_json::from_value(
            serde_json::from_str::<Value>(&batch.body).unwrap()["partitions"][0]["replicas"].take(),
        )
        .unwrap();
        ids.sort_unstable();
        ids
    };
    let lists: Vec<Vec<u64>> = solve(&instance).unwrap().batches.iter().map(replicas).collect();
    assert!(lists.iter().all(|ids| ids[0] == 3) && lists.last() == Some(&vec![3, 4, 5]), "{lists:?}");
}

#[test]
fn the_broker_that_a_remedy_adds_gets_a_file() {
    let mut instance = named(System::Kafka, &["1", "Broker 7"], &["t-0"], &[&[0, 1]]);
    instance.disks[0].drain = true;
    instance.disks = solve(&instance).unwrap().remedies.remove(0).disks.unwrap();
    assert_eq!(body(&instance)["partitions"][0]["replicas"], json!([8, 7]));
}

#[test]
fn a_node_receives_few_copies_at_once() {
    let names: Vec<String> = (0..40).map(|shard| format!("t/{shard}")).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let mut instance = named(System::OpenSearch, &["a", "b"], &names, &[&[0][..]; 40]);
    instance.disks.iter_mut().for_each(|disk| disk.storage = 99.into());
    assert_eq!(solve(&instance).unwrap().batches.len(), 10);
    assert_eq!(solve(&Instance { max_arrivals: Some(7), ..instance }).unwrap().batches.len(), 3);
}

/// The least sum of squares of the leader counts, which only the most even choice has.
fn evenest(holders: &[Vec<usize>], led: &mut [u32; 4]) -> u32 {
    let Some((first, rest)) = holders.split_first() else { return led.iter().map(|count| count * count).sum() };
    let with_leader = |&node: &usize| {
        led[node] += 1;
        let least = evenest(rest, led);
        led[node] -= 1;
        least
    };
    first.iter().map(with_leader).min().unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn leaders_are_as_even_as_the_copies_allow(before in prop::collection::vec(prop::sample::subsequence(vec![0, 1, 2, 3], 1..3), 0..10)) {
        // Partitions of one topic are as free to change as those that each have their own.
        for topic_of in [|_| 0, |item| item] {
            let leaders: Vec<Vec<usize>> = leaders(&before, &topic_of).into_iter().map(|node| vec![node]).collect();
            prop_assert_eq!(evenest(&leaders, &mut [0; 4]), evenest(&before, &mut [0; 4]));
            prop_assert!(leaders.iter().zip(&before).all(|(leader, nodes)| nodes.contains(&leader[0])));
        }
    }

    #[test]
    fn spreading_leaders_bunches_no_topic(before in prop::collection::vec(prop::sample::subsequence(vec![0, 1, 2, 3], 1..4), 0..16)) {
        let after = leaders(&before, &|item| item % 3);
        for topic in 0..3 {
            let squares = |leader: &dyn Fn(usize) -> usize| {
                let led = |node: usize| (topic..before.len()).step_by(3).filter(|&item| leader(item) == node).count();
                (0..4).map(|node| led(node).pow(2)).sum::<usize>()
            };
            prop_assert!(squares(&|item| after[item]) <= squares(&|item| before[item][0]));
        }
    }
}

fn leaders(holders: &[Vec<usize>], topic_of: &dyn Fn(usize) -> usize) -> Vec<usize> {
    let partition =
        |(item, nodes): (usize, &Vec<usize>)| Partition { candidates: nodes.clone(), topic: topic_of(item), size: 1 };
    spread(&holders.iter().enumerate().map(partition).collect::<Vec<_>>(), 4, &mut Work::new(u64::MAX))
}
