//! Tables of nodes, and of items with sizes and copies.

use super::*;
use crate::replicas::{self, Balance};

const SHARDS: &str = "Index,Size,Copies\nlogs,40 GB,3\norders,10 GB,2";
const NODES: &str = "Node,Storage,Zone,Count\nbig,100 GB,a,2\nsmall,60 GB,b,1";

fn cluster(tables: &[&str]) -> replicas::Instance {
    let read = tables.iter().fold(None, |into, text| Some(reading(text, into.as_ref()).instance));
    let Some(Instance::Replicas(cluster)) = read else { panic!("{tables:?} are no cluster") };
    cluster
}

#[test]
fn nodes_and_items_make_one_cluster_in_either_order() {
    let both = cluster(&[SHARDS, NODES]);
    assert_eq!(both, cluster(&[NODES, SHARDS]));
    let nodes: Vec<_> = both.disks.iter().map(|d| (d.storage.bytes(), d.count, d.zone.as_deref().unwrap())).collect();
    assert_eq!((nodes, both.balance), (vec![(100_000_000_000, 2, "a"), (60_000_000_000, 1, "b")], Balance::Bytes));
    assert_eq!(replicas::solve(&both).unwrap().assignments.len(), 5);
    assert!(warnings(&Instance::Replicas(both)).is_empty());
}

#[test]
fn items_alone_are_placed_on_nodes_that_a_warning_calls_assumed() {
    let alone = cluster(&["name,size,replicas,qps\na,40,4,12.5\nb,10,1,3"]);
    assert_eq!((alone.disks[0].count, alone.colors[0].demand, alone.balance), (4, 125, Balance::Load));
    assert_eq!(replicas::solve(&alone).unwrap().assignments.len(), 5);
    assert!(warnings(&Instance::Replicas(alone))[0].contains("4 equal ones are assumed"));
}

#[test]
fn a_row_for_each_copy_gives_the_layout_too() {
    let copies = "Index,Shard,Size,Node\nlogs,0,4 GB,n2\nlogs,0,5 GB,n1\nlogs,1,3 GB,n2";
    let listed = cluster(&[copies, "Node,Storage\nn2,1 TB\nn3,1 TB\nn1,1 TB"]);
    let items: Vec<_> = listed.colors.iter().map(|c| (c.name.as_deref().unwrap(), c.size.bytes(), c.copies)).collect();
    assert_eq!(items, [("logs-0", 5_000_000_000, 2), ("logs-1", 3_000_000_000, 1)]);
    assert_eq!(listed.layout, [(0, 0), (2, 0), (0, 1)].map(|(disk, color)| replicas::Replica::new(disk, color)));
}

#[test]
fn a_layout_goes_into_the_cluster_at_hand() {
    let laid_out = cluster(&[SHARDS, NODES, "node,index\nbig 2,orders\nsmall,logs"]);
    assert_eq!(laid_out.layout, [replicas::Replica::new(1, 1), replicas::Replica::new(2, 0)]);
}

#[test]
fn the_zone_is_the_column_that_tells_nodes_apart_and_drain_is_read() {
    let nodes = cluster(&["Node,Region,AZ,Storage,Drain\nn1,eu,a,2 TB,Yes\nn2,eu,a,2 TB,no\nn3,eu,b,1 TB,"]).disks;
    let read: Vec<_> = nodes.iter().map(|node| (node.zone.as_deref().unwrap(), node.drain)).collect();
    assert_eq!(read, [("a", true), ("a", false), ("b", false)]);
}

#[test]
fn items_whose_sizes_add_up_past_the_limit_are_refused() {
    assert!(refusal("Index,Replicas,Size\nlogs,2,40 GB\norders,2,9007199254740991").contains("8 PiB"));
}

#[test]
fn tables_are_not_joined_if_only_one_has_a_figure() {
    let text = "Index,Size,Copies\nlogs,40 GB,3\n\nIndex,Size,Copies,Demand\norders,10 GB,2,50";
    let mut both = TableOptions::default();
    both.tables = vec![1, 2];
    let refusal = read_with(text, None, &both).unwrap_err().to_string();
    assert!(refusal.starts_with("Table 2 gives the demand, and table 1 does not."), "{refusal}");
}
