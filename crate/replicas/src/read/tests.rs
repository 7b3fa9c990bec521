use diskfit_core::Result;
use diskfit_listing::Source;

use crate::{Balance, Instance, System, solve};

macro_rules! recorded {
    ($name:literal) => {
        include_str!(concat!("../../../../www/tests/recorded/replicas/", $name))
    };
}

const TOPICS: &str = "$ kafka-topics.sh --bootstrap-server k:9092 --describe
Topic: my-orders\tTopicId: q1Zf\tPartitionCount: 2\tReplicationFactor: 2\tConfigs: min.insync.replicas=1
\tTopic: my-orders\tPartition: 0\tLeader: 1\tReplicas: 10,1\tIsr: 1,10\tElr: \tLastKnownElr:
\tTopic: my-orders\tPartition: 1\tLeader: 1\tReplicas: 10,1\tIsr: 1,10\tElr: N/A\tLastKnownElr: N/A
";
const LOG_DIRS: &str = r#"Querying brokers for log directories information
Received log directory information from brokers 1,2
{"version":1,"brokers":[{"broker":1,"logDirs":[{"logDir":"/d","error":null,"partitions":[{"partition":"my-orders-0","size":70000,"offsetLag":0,"isFuture":false},{"partition":"my-orders-1","size":20000,"offsetLag":0,"isFuture":false}]}]},{"broker":2,"logDirs":[{"logDir":"/d","error":null,"partitions":[]}]}]}
"#;

/// Each text, read into the one before.
fn try_read(texts: &[&str]) -> Result<Option<Instance>> {
    texts.iter().try_fold(None, |into, text| Ok(super::read(&Source::new(text), into.as_ref())?.map(|it| it.instance)))
}

fn read(texts: &[&str]) -> Instance {
    try_read(texts).unwrap().unwrap()
}

fn names(instance: &Instance) -> Vec<String> {
    instance.node_names().into_iter().flatten().collect()
}

fn guesses(instance: &Instance) -> Vec<String> {
    instance.assumed.findings(instance).into_iter().map(|finding| finding.code).collect()
}

#[test]
fn every_form_of_cat_shards_gives_the_same_cluster() {
    let exact = read(&[recorded!("shards.json")]);
    assert_eq!((names(&exact), exact.colors.len(), exact.layout.len()), (vec!["node1".into(), "node2".into()], 6, 10));
    assert_eq!(read(&[recorded!("shards-bare.txt")]), exact);
    let text = recorded!("shards.txt");
    let quoted: String =
        text.lines().map(|line| format!("> {}\n", line.split_whitespace().collect::<Vec<_>>().join(" "))).collect();
    for rounded in [read(&[text]), read(&[&format!("My 2 nodes are uneven:\n{quoted}Any idea?")])] {
        assert_eq!(rounded.layout, exact.layout);
        // The text has a tenth of 1,024 bytes for its last digit.
        assert!(rounded.colors.iter().zip(&exact.colors).all(|(a, b)| a.size.bytes().abs_diff(b.size.bytes()) <= 103));
    }
}

#[test]
fn cat_allocation_brings_the_empty_node_and_the_disks_in_any_order() {
    let (shards, nodes) = (recorded!("shards.json"), recorded!("allocation.json"));
    let whole = read(&[&format!("{shards}\n{nodes}")]);
    assert_eq!((names(&whole).len(), guesses(&whole)), (3, vec!["cluster_storage_watermark".into()]));
    assert_eq!(whole.disks[2].storage.bytes(), 270_553_174_016 * 85 / 100 - 189_251_534_848);
    assert_eq!(
        [read(&[shards, nodes]), read(&[nodes, shards]), read(&[shards, nodes, shards])].map(|it| it == whole),
        [true; 3]
    );
    for text in [recorded!("allocation.txt"), recorded!("allocation-bare.txt"), recorded!("allocation-unassigned.txt")]
    {
        assert_eq!(names(&read(&[shards, text])), names(&whole));
    }
}

#[test]
fn moving_and_unassigned_copies_are_counted_and_doubted() {
    for text in [
        recorded!("shards-moving.txt"),
        recorded!("shards-moving.json"),
        recorded!("shards-moving.txt").split_once('\n').unwrap().1,
    ] {
        let instance = read(&[text]);
        let holders: Vec<usize> = instance.layout.iter().filter(|copy| copy.color == 2).map(|copy| copy.disk).collect();
        assert_eq!((holders, instance.colors[5].copies), (vec![1, 2], 3));
        assert_eq!(guesses(&instance), ["cluster_storage", "cluster_layout_moving", "cluster_layout_crowded"]);
    }
}

#[test]
fn other_columns_and_names_with_spaces_are_read() {
    let instance = read(&[
        "node idx s sto\nBlack Cat logs 0 1.5gb\n",
        "a 0 p STARTED 5 1kb 1kb 10.0.0.1 Black Cat\na 0 r UNASSIGNED\nb 0 p STARTED ::1 n2",
    ]);
    assert_eq!((names(&instance), instance.colors[0].copies), (vec!["n2".into(), "Black Cat".into()], 2));
    assert_eq!(read(&["node idx s sto\nBlack Cat logs 0 1.5gb\nn2 shards 0 1b"]).colors[0].size.bytes(), 3 << 29);
}

#[test]
fn a_damaged_listing_is_refused_and_other_text_is_left_alone() {
    let line = |text: &str| try_read(&[text]).unwrap_err().line();
    assert_eq!(line("a 0 p STARTED 5 1kb 10.0.0.1 n1\na 1 p STARTED 5 1kb"), Some(2));
    assert_eq!(line("a 0 p STARTED 5 1kb 10.0.0.1 n1\na 0 p STARTED 5 1kb 10.0.0.1 n1"), Some(2));
    assert_eq!(line("Topic: a\tPartition: 0\tLeader: 1\tReplicas: 1,2"), Some(1));
    assert_eq!(line(&recorded!("shards.json")[..300]), None);
    for text in ["shard,size\nlogs,4gb ", "index\tshard\tnode\tqps\na\t0\tn1\t5", "I STARTED with 4 TB"] {
        assert_eq!(try_read(&[text]), Ok(None));
    }
}

#[test]
fn kafka_needs_its_topics_for_the_layout_and_its_log_dirs_for_the_sizes() {
    let (topics, sizes) = (read(&[TOPICS]), read(&[LOG_DIRS]));
    assert_eq!((topics.balance, topics.system, topics.layout[0].disk), (Balance::Count, Some(System::Kafka), 1));
    assert_eq!((sizes.system, solve(&sizes).unwrap().batches.len()), (None, 0));
    for whole in [read(&[TOPICS, LOG_DIRS]), read(&[LOG_DIRS, TOPICS]), read(&[&format!("{LOG_DIRS}{TOPICS}")])] {
        let sizes: Vec<u64> = whole.colors.iter().map(|color| color.size.bytes()).collect();
        assert_eq!(
            (whole.balance, sizes, whole.layout.len(), names(&whole).len()),
            (Balance::Bytes, vec![70_000, 20_000], 4, 3)
        );
        assert_eq!((guesses(&whole), solve(&whole).unwrap().batches.len()), (vec!["cluster_storage".into()], 1));
    }
}

#[test]
fn a_partition_that_is_being_reassigned_is_counted_where_it_will_end() {
    let instance =
        read(&["Topic: a Partition: 0 Leader: 1 Replicas: 2,3,1 Isr: 1,2 Adding Replicas: 3 Removing Replicas: 1"]);
    assert_eq!((instance.colors[0].copies, instance.layout.iter().map(|copy| copy.disk).collect()), (2, vec![1, 2]));
}
