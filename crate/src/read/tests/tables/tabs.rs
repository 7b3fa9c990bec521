//! The open tab decides what a table lists.

use super::*;
use crate::TableKind::{self, *};

fn tab(json: &str) -> Instance {
    Instance::from_json(&format!(r#"{{"version": 1, {json}}}"#)).unwrap()
}

/// The kind that was taken, and the kinds that a warning offers.
fn kinds(text: &str, into: Option<&Instance>) -> (TableKind, Vec<TableKind>) {
    let table = reading(text, into).table.unwrap();
    let doubts = table.doubts.iter().filter(|doubt| doubt.message.starts_with("The table was read as"));
    (table.kind.unwrap(), doubts.flat_map(|doubt| &doubt.corrections).flat_map(|way| way.options.kind).collect())
}

#[test]
fn a_table_is_of_the_open_tab_unless_it_cannot_be() {
    let pool = tab(r#""kind": "btrfs", "devices": [{"size": "1 TB"}], "data": "single""#);
    let plan = tab(r#""kind": "partitions", "disk": "1 TB", "label": "gpt", "requests": []"#);
    let placement = tab(r#""kind": "placement", "disks": [{"storage": 2, "load": 9}], "colors": []"#);
    let cluster = tab(r#""kind": "replicas", "disks": [{"storage": "1 TB", "load": 9}], "colors": []"#);
    let [pool, plan, placement, cluster] = [&pool, &plan, &placement, &cluster].map(Some);
    let kafka = "topic,partition,leader,bytes_in_per_sec\norders,0,1,1900\norders,1,2,400";
    let tenants = "Tenant,Size (GB),Load\nalder,120,1900\nbirch,80,400";
    for (text, into, taken, offered) in [
        ("name,size\nmedia,100 GiB\ngames,50 GiB", pool, Btrfs, &[][..]),
        ("name,size\nmedia,100 GiB\ngames,50 GiB", plan, Partitions, &[]),
        ("name,size\nmedia,100 GiB\ngames,50 GiB", cluster, Shards, &[]),
        ("Drive,Size,Filesystem\nsda,4 TB,btrfs\nsdb,2 TB,ext4", plan, Partitions, &[Btrfs]),
        ("Partition,Size\nboot,1 GiB\nroot,50 GiB", pool, Btrfs, &[Partitions]),
        ("Partition,Size\nboot,1 GiB\nroot,rest", pool, Partitions, &[]),
        ("Title,Views\nHeat,500\nUp,300", pool, Colors, &[]),
        ("Title,Views\nHeat,500\nUp,300", cluster, Shards, &[]),
        ("Model,Size,Qty\nRed,4 TB,3\nExos,16 TB,2", placement, Btrfs, &[]),
        (kafka, placement, Colors, &[]),
        ("partition,messages_per_sec\n0,19\n1,4", None, Colors, &[]),
        ("Model,Size,Qty\nRed,4 TB,3\nExos,16 TB,2", plan, Btrfs, &[]),
        (kafka, plan, Colors, &[]),
        (tenants, placement, Colors, &[]),
        (tenants, pool, Btrfs, &[Colors]),
        ("Server,Slots,Load\na,4,100", placement, Disks, &[]),
        ("Server,Slots,Load\na,4,100", cluster, Nodes, &[]),
        ("Shard,Size,Copies,QPS\na,4 GB,2,100", placement, Shards, &[]),
        ("Node,Storage (GB),Bandwidth\na,4000,300", placement, Nodes, &[]),
        ("name,Max viewers,Paikat\nalder,500,40", None, Disks, &[Colors]),
    ] {
        assert_eq!(kinds(text, into), (taken, offered.to_vec()), "{text:?} into {into:?}");
        let options = ReadOptions { tab: into.map(Instance::kind), ..ReadOptions::default() };
        let alone = read(text.as_bytes(), options).unwrap().table.unwrap();
        assert_eq!(alone.kind, Some(taken), "{text:?} with only the tab of {into:?}");
    }
}

#[test]
fn a_partition_is_named_by_its_topic_and_number() {
    let items = placement("topic,partition,requests\norders,0,19\norders,1,4", None).colors;
    assert_eq!(items.iter().flat_map(|item| item.name.as_deref()).collect::<Vec<_>>(), ["orders-0", "orders-1"]);
}

#[test]
fn one_row_of_many_figures_is_a_list() {
    assert_eq!(demands("70, 145, 33, 58, 210"), [70, 145, 33, 58, 210]);
}
