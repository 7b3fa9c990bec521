//! The comparison in words.

use super::disk;
use crate::{
    Instance,
    MethodName::{self, Contiguous, Fat, Linked},
    findings::{Comparison, put_in_words},
    solve,
};

fn among(instance: &Instance, chosen: &[MethodName]) -> Comparison {
    put_in_words(instance, &solve(instance).unwrap().methods, chosen)
}

#[test]
fn the_headline_speaks_only_of_the_chosen_methods() {
    let instance = disk(64, 100, "c:64 c:1280 e:0:1 e:0:1 e:0:1");
    assert_eq!(solve(&instance).unwrap().headline.figure, "FAT, Indexed and Extent tie");
    let headline = among(&instance, &[Fat, Contiguous, Fat]).headline;
    assert_eq!(
        (&*headline.figure, headline.aside.as_deref()),
        ("FAT reads and writes less", Some("0 reads and 24 writes in all"))
    );
    assert!(
        headline
            .sentence
            .starts_with("Contiguous takes 60 reads and 84 writes. Of those 144, 120 are spent on moving 60 blocks.")
    );
    assert!(headline.sentence.contains("But it is best at saving disk space and saving memory"));
    assert_eq!(among(&instance, &[Contiguous]).headline.figure, "60 reads and 84 writes");
}

#[test]
fn each_kind_of_outcome_has_its_code() {
    let without_compaction = |instance| Instance { compaction: false, ..instance };
    for (instance, codes) in [
        (disk(64, 100, ""), &["empty"][..]),
        (disk(64, 100, "c:9000"), &["nothing_fits"]),
        (disk(64, 100, "c:1 c:9000 c:9000"), &["mostly_rejected"]),
        (disk(4, 100, "c:1"), &["blocks_too_small", "cheapest"]),
        (without_compaction(disk(64, 100, "c:1900 c:1900 c:1900 d:1 c:2200")), &["cheapest", "passed_over"]),
        (disk(8, 100, "c:30_blocks c:1 c:1"), &["cheapest", "inode_outgrown", "passed_over"]),
        (Instance { pointer_bytes: 1, ..disk(64, 257, "c:1") }, &["pointers_too_short", "cheapest"]),
        (Instance { block_size: "4 kB".parse().unwrap(), ..disk(1, 9, "c:1") }, &["cheapest", "decimal_block_size"]),
    ] {
        assert_eq!(solve(&instance).unwrap().findings.iter().map(|finding| &finding.code).collect::<Vec<_>>(), codes);
    }
}

#[test]
fn equal_costs_are_a_tie() {
    assert_eq!(among(&disk(64, 100, "c:10"), &[Linked, Fat]).headline.figure, "FAT and Linked tie");
}

#[test]
fn a_method_that_did_more_of_the_work_is_not_said_to_read_and_write_less() {
    let instance =
        Instance { holes: Some("0-1, 3-4, 6".into()), compaction: false, ..disk(64, 20, "c:1_block c:4_blocks") };
    assert_eq!(among(&instance, &[Contiguous, Fat]).headline.figure, "FAT did best");
}
