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
Received log directory information from brokers 1,2,10
{"version":1,"brokers":[{"broker":1,"logDirs":[{"logDir":"/d","error":null,"partitions":[{"partition":"my-orders-0","size":70000,"offsetLag":0,"isFuture":false},{"partition":"my-orders-1","size":20000,"offsetLag":0,"isFuture":false}]}]},{"broker":2,"logDirs":[{"logDir":"/d","error":null,"partitions":[]}]},{"broker":10,"logDirs":[{"logDir":"/d","error":null,"partitions":[{"partition":"my-orders-0","size":70000},{"partition":"my-orders-1","size":20000}]}]}]}
"#;
const RACKS: &str = "k1:9092 (id: 1 rack: a) -> (\n\tProduce(0): 0 to 11 [usable: 11],\n\tUNKNOWN(99): 0\n)
k2:9092 (id: 2 rack: b isFenced: false) -> (\nk10:9092 (id: 10 rack: b) -> (\n";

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
    assert_eq!(line(&format!("{}\n3 1gb 2gb", recorded!("allocation.txt").trim_end())), Some(5));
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
        assert_eq!((guesses(&whole), solve(&whole).unwrap().batches.len()), (vec!["cluster_storage".into()], 0));
    }
}

#[test]
fn a_partition_that_is_being_reassigned_is_counted_where_it_will_end() {
    let instance =
        read(&["Topic: a Partition: 0 Leader: 1 Replicas: 2,3,1 Isr: 1,2 Adding Replicas: 3 Removing Replicas: 1"]);
    assert_eq!((instance.colors[0].copies, instance.layout.iter().map(|copy| copy.disk).collect()), (2, vec![1, 2]));
}

fn zones(instance: &Instance) -> Vec<&str> {
    instance.disks.iter().map(|disk| disk.zone.as_deref().unwrap_or_default()).collect()
}

#[test]
fn either_listing_of_racks_releases_the_file() {
    let endpoints = "ID HOST PORT RACK STATE ENDPOINT_TYPE
1 k1 9092 a unfenced broker\n2 k2 9092 b unfenced broker\n10 k10 9092 b unfenced broker";
    for racks in [RACKS, endpoints] {
        for whole in [read(&[&format!("{TOPICS}{LOG_DIRS}{racks}")]), read(&[racks, LOG_DIRS, TOPICS])] {
            assert_eq!((zones(&whole), solve(&whole).unwrap().batches.len()), (vec!["a", "b", "b"], 1));
        }
        let source = Source::new(racks);
        super::read(&source, None).unwrap();
        assert_eq!(source.unread().count, 0);
    }
    let rackless = read(&[TOPICS, &RACKS.replace("rack: a", "rack: null").replace("rack: b", "rack: null")]);
    assert_eq!((rackless.no_zones, solve(&rackless).unwrap().batches.len()), (true, 1));
}

#[test]
fn the_leader_column_shows_what_is_down_offline_or_awaits_an_election() {
    let instance = read(&["Topic: a Partition: 0 Leader: 2 Replicas: 1,2,3 Isr: 2,1
Topic: a Partition: 1 Leader: none Replicas: 3 Isr: 3
Topic: a Partition: 2 Leader: 2 Replicas: 1,2 Isr: 2,1"]);
    assert_eq!(instance.disks.iter().map(|disk| disk.down).collect::<Vec<_>>(), [false, false, true]);
    let states: Vec<_> = instance.colors.iter().map(|color| (color.pinned, color.awaits_election)).collect();
    assert_eq!(states, [(false, true), (true, false), (false, true)]);
    assert_eq!(solve(&instance).unwrap().findings[0].code, "offline");
}

#[test]
fn a_broker_with_a_failed_directory_takes_no_copies() {
    let failed = LOG_DIRS.replace(r#"null,"partitions":[]"#, r#""KafkaStorageException","partitions":[]"#);
    let instance = read(&[&format!("{TOPICS}{failed}{RACKS}")]);
    assert!(instance.disks[1].closed && guesses(&instance).contains(&"cluster_directory_failed".into()));
    assert_eq!(solve(&instance).unwrap().moves, []);
    let mended = read(&[&format!("{TOPICS}{failed}{RACKS}"), LOG_DIRS]);
    assert_eq!((mended.disks[1].closed, guesses(&mended)), (false, vec!["cluster_storage".into()]));
}

#[test]
fn of_a_generated_reassignment_only_the_current_layout_is_read() {
    let json =
        |ids: &str| format!(r#"{{"version":1,"partitions":[{{"topic":"a","partition":0,"replicas":[{ids}]}}]}}"#);
    let both = format!(
        "Current partition replica assignment\n{}\n\nProposed partition reassignment configuration\n{}",
        json("1,2"),
        json("3,4")
    );
    assert_eq!(names(&read(&[&both])), ["Broker 1", "Broker 2"]);
    assert!(guesses(&read(&[&json("3,4")])).contains(&"cluster_layout_proposed".into()));
}

const ONE_INDEX: &str = "a 0 p STARTED 1 10gb 10.0.0.1 n1\na 1 p STARTED 1 10gb 10.0.0.1 n1\n";
const THIRTEEN: &str = "5 0 0.0 90gb 90gb 90gb 9.9tb 10tb 1 h1 10.0.0.1 n1 hims
0 0 0.0 0b 0b 0b 10tb 10tb 0 h1 10.0.0.1 n2 hs\n0 0 0.0 0b 0b 0b 100gb 100gb 0 h2 10.0.0.2 n3 c\n";

#[test]
fn elasticsearch_8_tells_tiers_hosts_headroom_and_what_is_not_listed() {
    for instance in
        [read(&[&format!("{ONE_INDEX}{THIRTEEN}")]), read(&[THIRTEEN, ONE_INDEX]), read(&[ONE_INDEX, THIRTEEN])]
    {
        let [first, second, third] = &instance.disks[..] else { panic!("{:?}", instance.disks) };
        assert_eq!([second, third].map(|disk| disk.storage.bytes() >> 30), [10_040, 85]);
        assert_eq!(
            [first, second, third].map(|disk| disk.tier.as_deref().unwrap()),
            ["hot+content", "hot+content", "cold"]
        );
        assert_eq!([first, second, third].map(|disk| disk.host.as_deref()), [Some("n1"), Some("n1"), None]);
        let fixed = first.fixed.as_ref().unwrap();
        assert_eq!((fixed.copies, fixed.size.bytes() >> 30), (3, 70));
        assert!(guesses(&instance).contains(&"cluster_unlisted".into()));
        assert!(solve(&instance).unwrap().moves.iter().map(|step| step.to).eq([Some(1); 2]));
    }
}

#[test]
fn attributes_and_roles_describe_the_data_nodes_and_add_no_others() {
    let attributes = "node host ip attr value\nn1 h 10.0.0.1 zone east 1\nn1 h 10.0.0.1 ml.machine_memory 1
n2 h 10.0.0.2 zone west\nn2 h 10.0.0.2 ml.machine_memory 2\nm1 h 10.0.0.9 zone west\n";
    let roles = "10.0.0.1 41 93 8 0.1 0.1 0.1 dir data,ingest - n1\n10.0.0.2 4 9 8 0.1 0.1 0.1 dir data,ingest - n2
10.0.0.9 41 93 8 0.1 0.1 0.1 m cluster_manager * m1\n";
    for instance in [read(&[&format!("{ONE_INDEX}{attributes}{roles}")]), read(&[roles, attributes, ONE_INDEX])] {
        assert_eq!((zones(&instance), guesses(&instance)), (vec!["east 1", "west"], vec!["cluster_storage".into()]));
    }
    assert!(guesses(&read(&[ONE_INDEX, &attributes.replace("zone", "row")])).contains(&"cluster_attributes".into()));
    assert!(try_read(&[attributes]).is_err());
}

#[test]
fn figures_without_a_unit_follow_the_request() {
    let rows = "2 20 20 80 100 20 10.0.0.1 10.0.0.1 n1";
    let instance = read(&[&format!("{ONE_INDEX}GET _cat/allocation?bytes=gb\n{rows}")]);
    assert_eq!(instance.disks[0].storage.bytes(), 85 << 30);
    assert_eq!(try_read(&[&format!("{ONE_INDEX}{rows}")]).unwrap_err().line(), Some(3));
}

#[test]
fn storage_that_was_made_up_is_no_weight() {
    let mut instance = read(&[&format!("{TOPICS}{LOG_DIRS}")]);
    let equal = solve(&instance).unwrap().assignments;
    instance.disks[1].storage = (1 << 40).into();
    assert_eq!(solve(&instance).unwrap().assignments, equal);
}

/// Partition n of `t` on broker n, for each of these brokers.
fn topic(id: &str, brokers: std::ops::RangeInclusive<u32>) -> String {
    let row = |n: u32| format!("Topic: t Partition: {n} Leader: {n} Replicas: {n} Isr: {n}\n");
    format!("Topic: t TopicId: {id} PartitionCount: 0\n{}", brokers.map(row).collect::<String>())
}

#[test]
fn a_paste_takes_nothing_from_another_cluster() {
    let racks: String = (1..=5).map(|id| format!("k{id}:9092 (id: {id} rack: r{id}) -> (\n")).collect();
    let first = topic("A", 1..=5) + &racks;
    assert_eq!(zones(&read(&[&first, &topic("A", 1..=5)])), ["r1", "r2", "r3", "r4", "r5"]);
    for other in
        [topic("A", 1..=3), topic("B", 1..=5), topic("A", 1..=5).replace("Topic: t", "Topic: u"), ONE_INDEX.into()]
    {
        assert_eq!(read(&[&first, &other]), read(&[&other]), "{other}");
    }
    let mut example = read(&[ONE_INDEX]);
    (example.guessed.storage, example.disks[0].zone) = (None, Some("made up".into()));
    assert_eq!(super::read(&Source::new(ONE_INDEX), Some(&example)).unwrap().unwrap().instance, read(&[ONE_INDEX]));
}

#[test]
fn a_node_that_has_left_is_gone_after_the_next_paste() {
    let whole = format!("{ONE_INDEX}{THIRTEEN}");
    let without_n3 = THIRTEEN.rsplit_once("\n0 0").unwrap().0;
    assert_eq!(names(&read(&[&whole, without_n3])), ["n1", "n2"]);
    assert_eq!(names(&read(&[&whole, &ONE_INDEX.replacen("n1", "n2", 1)])), ["n1", "n2"]);
    assert_eq!(names(&read(&[&whole, ONE_INDEX])), ["n1", "n2", "n3"]);
}

#[test]
fn a_copy_that_is_not_in_sync_never_becomes_the_preferred_leader() {
    let listing = |first: &str, others: &str| {
        let row = |n| {
            format!("Topic: a Partition: {n} Leader: 1 Replicas: 1,2,3 Isr: {}\n", if n < 3 { first } else { others })
        };
        Instance { no_zones: true, ..read(&[&(0..9).map(row).collect::<String>()]) }
    };
    let file = solve(&listing("1,3", "1,2,3")).unwrap().batches.remove(0).body;
    assert!((0..9).all(|n| file.contains(&format!(r#""partition":{n},"#)) == (n >= 3)), "{file}");
    // The copy on a broker that is down will be replaced, and all the others may lead.
    assert!(listing("1,3", "1,3").colors.iter().all(|color| !color.lagging));
}

#[test]
fn a_moving_copy_is_counted_once_and_casts_no_doubt_on_the_listings() {
    let shards = "a 0 p STARTED 1 10gb 10.0.0.1 n1
a 1 p RELOCATING 1 10gb 10.0.0.1 n1 -> 10.0.0.2 Xk3dP0aaQ9y1mZ2bb7cDeQ n2
2 20gb 20gb 80gb 100gb 20 10.0.0.1 10.0.0.1 n1\n0 4gb 4gb 96gb 100gb 4 10.0.0.2 10.0.0.2 n2\n";
    let partitions = "Topic: my-orders Partition: 0 Leader: 1 Replicas: 10,1 Isr: 1,10
Topic: my-orders Partition: 1 Leader: 1 Replicas: 10,1 Isr: 1 Adding Replicas: 10 Removing Replicas: 1\n";
    for instance in [read(&[shards]), read(&[&format!("{partitions}{LOG_DIRS}")])] {
        assert_eq!(
            ["cluster_layout_moving", "cluster_unlisted"].map(|code| guesses(&instance).contains(&code.into())),
            [true, false]
        );
        assert!(instance.disks.iter().all(|disk| disk.fixed == Some(Default::default())));
    }
    let among_others = read(&[&shards.replace("2 20gb 20gb", "3 50gb 50gb")]).disks.remove(0).fixed.unwrap();
    assert_eq!((among_others.copies, among_others.size.bytes()), (1, 30 << 30));
}

#[test]
fn listings_count_in_bytes_however_little_the_cluster_holds() {
    let tiny = ONE_INDEX.replace("10gb", "208b");
    for texts in [&[THIRTEEN][..], &[&tiny], &[&tiny, THIRTEEN]] {
        assert!(read(texts).is_in_bytes(), "{texts:?}");
    }
    assert!(!read(&[TOPICS]).is_in_bytes());
}

#[test]
fn a_node_that_other_files_have_filled_is_named_and_gives_no_absurd_figure() {
    let disks = |first: &str| {
        format!("{ONE_INDEX}{first} 99gb 1gb 100gb 99 10.0.0.1 10.0.0.1 n1\n0 0b 0b 100gb 100gb 0 10.0.0.2 10.0.0.2 n2")
            .replace("10gb", "1gb")
    };
    let emptied = solve(&read(&[&disks("2 2gb")])).unwrap();
    assert_eq!(emptied.headline.aside.as_deref(), Some("after the moves, today over 1,000 times the mean"));
    assert!(emptied.findings.iter().any(|it| it.message == "“n1” gets no copy, because it has no storage for one."));
    assert_eq!(solve(&read(&[&disks("3 3gb")])).unwrap().headline.figure, "Peak over 1,000 times the mean");
}

#[test]
fn the_notice_names_zones_that_are_kept_although_the_paste_has_none() {
    let open = read(&[TOPICS, RACKS]);
    let rackless = RACKS.replace("rack: a", "rack: null").replace("rack: b", "rack: null");
    let reading = super::read(&Source::new(&rackless), Some(&open)).unwrap().unwrap();
    assert_eq!(zones(&reading.instance), zones(&open));
    assert!(reading.notes[1].contains("zones"), "{:?}", reading.notes);
}

#[test]
fn a_tier_with_the_lowest_peak_is_not_called_even() {
    let shards = "a 0 p STARTED 1 10gb 10.0.0.1 n1\nb 0 p STARTED 1 10gb 10.0.0.2 n3\n";
    let sentence = solve(&read(&[shards, THIRTEEN])).unwrap().headline.sentence;
    assert!(sentence.ends_with("the busiest node cannot be relieved within its tier."), "{sentence}");
}
