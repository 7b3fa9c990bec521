//! The findings: no alarm for a healthy pool, and no calm for one in trouble.

use diskfit_core::{Severity, assumption::Assumption};

use super::*;
use crate::code::Code;

fn codes(instance: &Instance) -> Vec<String> {
    let findings = solve(instance).unwrap().findings.into_iter();
    findings.filter(|finding| !finding.has_code(Code::HealthUnchecked)).map(|finding| finding.code).collect()
}

fn without(mut pool: Instance, missing: usize) -> Instance {
    pool.devices.iter_mut().take(missing).for_each(|device| device.missing = true);
    pool
}

/// One disk of 1,000 GiB with 100 GiB of room in its data chunks, and a global reserve of 512 MiB.
fn crowded(unallocated_gib: u64, metadata_unused_mib: u64) -> Instance {
    Instance {
        stored: Some((800 * GIB).into()),
        data_chunks: vec![DataChunks::new(Profile::Single, 100 * GIB)],
        metadata_used: Some((4 * GIB).into()),
        metadata_unused: Some((metadata_unused_mib * MIB).into()),
        global_reserve: Some((512 * MIB).into()),
        ..in_use(&[(1000, 1000 - unallocated_gib)], Profile::Single)
    }
}

/// A pool as `btrfs filesystem show` gives it.
fn shown(devices: &[(u64, u64)], stored_gib: u64) -> Instance {
    let mut pool = Instance { stored: Some((stored_gib * GIB).into()), ..in_use(devices, Profile::Raid1) };
    pool.data = assessment::candidates::possible_profiles(&pool)[0];
    pool.guessed.data = Some(pool.data);
    pool.assumed.push(Assumption::new(Code::ProfileGuessed, "It is a guess.").about("data", pool.data));
    pool
}

#[test]
fn data_is_lost_once_more_disks_are_missing_than_the_profile_tolerates() {
    use Profile::*;
    let tolerances = [
        (Single, 0),
        (Dup, 0),
        (Raid0, 0),
        (Raid1, 1),
        (Raid10, 1),
        (Raid5, 1),
        (Raid6, 2),
        (Raid1c3, 2),
        (Raid1c4, 3),
    ];
    for (data, tolerated) in tolerances {
        for missing in 0..5 {
            let pool = without(Instance { metadata: Some(Raid1c4), ..in_use(&[(100, 40); 8], data) }, missing);
            let solution = solve(&pool).unwrap();
            let danger = solution.findings.iter().find(|finding| finding.severity == Severity::Danger);
            let expected = (missing > 0).then_some(if missing > tolerated { "data_lost" } else { "degraded" });
            assert_eq!(danger.map(|finding| &*finding.code), expected, "{data:?} without {missing}");
            assert_eq!(solution.headline.figure.contains("more fits"), missing == 0);
            assert_eq!(solution.writable_bytes == 0, missing > tolerated);
        }
    }
}

#[test]
fn weak_metadata_loses_the_pool_and_an_empty_disk_does_not() {
    let weak = Instance { metadata: Some(Profile::Dup), ..in_use(&[(100, 40); 2], Profile::Raid1) };
    assert_eq!(codes(&without(weak, 1)), ["data_lost"]);
    assert_eq!(codes(&without(in_use(&[(100, 0), (100, 40), (100, 40)], Profile::Single), 1)), ["degraded"]);
}

#[test]
fn metadata_is_judged_by_its_room_beyond_the_reserve() {
    assert_eq!(codes(&crowded(0, 520)), ["metadata_full"]);
    assert_eq!(codes(&crowded(0, 1200)), ["metadata_tight", "allocated"]);
    assert_eq!(codes(&crowded(0, 4000)), ["allocated", "metadata_fixed"]);
    assert_eq!(codes(&crowded(20, 0)), ["even"]);
    assert_eq!(codes(&Instance { global_reserve: Some((16 * MIB).into()), ..crowded(0, 520) })[0], "metadata_tight");
}

#[test]
fn full_metadata_blocks_the_room_for_data() {
    let solution = solve(&crowded(0, 512)).unwrap();
    assert_eq!([solution.writable_bytes, solution.space.blocked_bytes].map(gib), [0, 100]);
    assert_eq!((&*solution.headline.figure, solution.balance_helps), ("Metadata is full", false));
}

#[test]
fn a_profile_that_could_not_hold_the_data_is_no_candidate() {
    let profiles =
        |pool| solve(&pool).unwrap().candidates.iter().map(|candidate| candidate.profile).collect::<Vec<_>>();
    assert_eq!(profiles(shown(&[(200, 100); 3], 190)), [Profile::Raid5, Profile::Single, Profile::Raid0]);
    // A mirror needs as much on the others as on any one disk.
    assert!(!profiles(shown(&[(900, 500), (200, 100)], 250)).contains(&Profile::Raid1));
    assert_eq!(profiles(Instance { data: Profile::Single, ..shown(&[(200, 100); 3], 190) }), []);
}

#[test]
fn a_guess_does_not_decide_whether_data_is_lost() {
    let message = |pool| solve(&without(pool, 1)).unwrap().findings.swap_remove(0).message;
    assert!(message(shown(&[(200, 100); 3], 190)).contains("survives under raid5, but may not under single and raid0"));
    assert!(message(shown(&[(200, 100); 3], 290)).contains("no other profile fits the figures"));
}

#[test]
fn the_room_inside_chunks_follows_from_what_is_stored() {
    let solution = solve(&shown(&[(200, 200)], 90)).unwrap();
    assert_eq!((gib(solution.free_bytes), &*solution.headline.figure), (108, "About 108 GiB more fits"));
}

#[test]
fn the_answer_leads_with_the_units_of_the_sizes() {
    for (size, figure) in [("100 GiB", "GiB usable"), ("100G", "GiB usable"), ("100 GB", "GB usable")] {
        let pool = Instance::new([Device::new(size.parse::<diskfit_core::Size>().unwrap())], Profile::Single);
        assert!(solve(&pool).unwrap().headline.figure.ends_with(figure), "{size}");
    }
}

#[test]
fn a_disk_too_small_for_mkfs_is_named() {
    let sentence = solve(&empty(&[100 * GIB, 100 * MIB], Profile::Raid1)).unwrap().headline.sentence;
    assert!(sentence.starts_with("Disk 2 is too small for btrfs, which needs 125 MiB"), "{sentence}");
}

#[test]
fn the_breakdown_of_a_mirror_with_an_added_disk() {
    let space = solve(&in_use(&[(100, 80), (100, 80), (300, 0)], Profile::Raid1)).unwrap().space;
    let parts = [space.stored_bytes, space.new_chunk_bytes, space.redundancy_bytes, space.stranded_bytes];
    assert_eq!((gib(space.total_bytes), parts.map(gib)), (500, [80, 40, 120, 260]));
}
