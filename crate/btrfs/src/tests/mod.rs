pub(super) mod literal;
mod verdicts;
mod what_if;

use diskfit_core::{
    size::{GIB, MIB},
    testing::seeded,
};
use proptest::prelude::*;

use super::{
    allocator::{Budget, Rules, allocate},
    assessment::metadata::data_limit,
    pool::Pool,
    profile::Shape,
    *,
};

const TB: u64 = 1_000_000_000_000;

fn empty(sizes: &[u64], data: Profile) -> Instance {
    Instance::new(sizes.iter().map(|&size| Device::new(size)), data)
}

/// Devices as (size, used) in GiB, with no metadata allowance.
fn in_use(devices: &[(u64, u64)], data: Profile) -> Instance {
    let device = |&(size, used): &(u64, u64)| Device { used: Some((used * GIB).into()), ..Device::new(size * GIB) };
    Instance { metadata_allowance: Some(0.0), ..Instance::new(devices.iter().map(device), data) }
}

/// To the nearest GiB.
fn gib(bytes: u64) -> u64 {
    (bytes + GIB / 2) / GIB
}

fn any_profile() -> impl Strategy<Value = Profile> {
    prop::sample::select(Profile::REAL.map(|(profile, _)| profile).to_vec())
}

/// Tiny, small and large sizes, some of them equal.
fn any_sizes() -> impl Strategy<Value = Vec<u64>> {
    let size = prop_oneof![0..MIB, 0..3 * GIB, 0..90 * GIB, (1..5u64).prop_map(|n| n * 10 * GIB)];
    prop::collection::vec(size, 1..16)
}

#[test]
fn the_order_of_devices_changes_what_mkfs_leaves() {
    let hundredths = |sizes: [u64; 3]| {
        let pool = Instance { metadata_allowance: Some(0.0), ..empty(&sizes.map(|size| size * GIB), Profile::Raid1) };
        (solve(&pool).unwrap().usable_bytes * 100 + GIB / 2) / GIB
    };
    assert_eq!([hundredths([500, 50, 50]), hundredths([50, 50, 500])], [9698, 9899]);
}

#[test]
fn mkfs_skips_or_refuses_tiny_devices_as_the_real_one_does() {
    #[derive(serde::Deserialize)]
    struct Made {
        sizes: Vec<u64>,
        data: Profile,
        metadata: Profile,
        allocated: Option<Vec<u64>>,
    }
    for line in include_str!("../../../../www/tests/recorded/btrfs/mkfs.jsonl").lines() {
        let made: Made = serde_json::from_str(line).unwrap();
        let pool = Pool::new(&Instance { metadata: Some(made.metadata), ..empty(&made.sizes, made.data) }).unwrap();
        let taken =
            |start: fill::Filling<'_>| start.tallies.iter().map(|t| t.data + t.redundancy + t.metadata).collect();
        assert_eq!(fill::Filling::start(&pool).map(taken), made.allocated, "{line}");
    }
}

#[test]
fn only_a_disk_that_outweighs_the_others_is_stranded() {
    let stranded = |sizes| Assessment::new(&empty(sizes, Profile::Raid1)).unwrap().capacity.stranded_devices;
    assert_eq!(stranded(&[2 * TB, 8 * TB, 2 * TB]), [1]);
    assert!(stranded(&[4 * TB, 2 * TB, 2 * TB]).is_empty());
}

#[test]
fn too_few_devices_are_a_result() {
    let solution = solve(&empty(&[TB, TB], Profile::Raid6)).unwrap();
    assert_eq!((solution.usable_bytes, solution.devices_needed), (0, Some(3)));
}

#[test]
fn an_old_kernel_does_not_narrow_raid0_to_one_device() {
    let pool = empty(&[4 * TB, TB], Profile::Raid0);
    assert_eq!(solve(&pool).unwrap().ideal_bytes, 5 * TB);
    assert_eq!(solve(&Instance { before_5_15: true, ..pool }).unwrap().ideal_bytes, 2 * TB);
}

#[test]
fn a_custom_profile_copies_its_parity_too() {
    let custom = Custom { max_stripes: Some(2), ..Custom::new(2, 1) };
    let pool = Instance { custom: Some(custom), metadata: Some(Profile::Raid1c4), ..empty(&[TB; 6], Profile::Custom) };
    let solution = solve(&pool).unwrap();
    assert_eq!((solution.ideal_bytes, solution.failures_tolerated), (2 * TB, 3));
    assert_eq!(solve(&Instance { custom: Some(Custom::new(0, 0)), ..pool }).unwrap_err().path(), "custom.copies");
}

#[test]
fn a_balance_frees_a_disk_added_to_a_full_mirror() {
    let pool = in_use(&[(100, 100), (100, 100), (100, 0)], Profile::Raid1);
    let solution = solve(&pool).unwrap();
    assert_eq!([solution.stored_bytes, solution.free_bytes, solution.balanced_bytes].map(gib), [100, 0, 150]);
    assert_eq!(data_limit(&Pool::new(&pool).unwrap()), Some(0));
}

#[test]
fn a_degraded_pair_writes_single() {
    let mut pool = in_use(&[(100, 40), (100, 40)], Profile::Raid1);
    pool.devices[1].missing = true;
    let solution = solve(&pool).unwrap();
    assert_eq!((solution.data, gib(solution.free_bytes), solution.failures_tolerated), (Profile::Single, 60, 0));
}

#[test]
fn raid0_on_unequal_disks_starves_mirrored_metadata() {
    let limit = |data| data_limit(&Pool::new(&empty(&[8 * TB, 2 * TB], data)).unwrap());
    assert_eq!(limit(Profile::Raid0).map(|bytes| (bytes + TB / 2) / TB), Some(4));
    assert_eq!([limit(Profile::Single), limit(Profile::Raid1)], [None, None]);
}

#[test]
fn the_allowance_costs_what_it_says() {
    for allowance in [0.002, 0.05, 1.0] {
        let pool = Instance { metadata_allowance: Some(allowance), ..empty(&[10 * TB, 10 * TB], Profile::Single) };
        let solution = solve(&pool).unwrap();
        let ratio = solution.metadata_bytes as f64 / 2.0 / solution.usable_bytes as f64;
        assert!((allowance..allowance * 1.06).contains(&ratio), "{ratio} for {allowance}");
    }
}

#[test]
fn every_profile_is_compared_with_the_weaker_of_data_and_metadata() {
    let instance = empty(&[TB; 3], Profile::Single);
    let rows = compare_profiles(&instance).unwrap();
    let row = |profile| rows.iter().find(|row| row.profile == profile).unwrap();
    assert_eq!(row(Profile::Raid1c3).failures_tolerated, 1);
    assert_eq!(row(Profile::Raid1c4).devices_needed, Some(4));
    assert_eq!(row(Profile::Raid5).usable_bytes, solve(&empty(&[TB; 3], Profile::Raid5)).unwrap().usable_bytes);
}

#[test]
fn a_striped_profile_narrows_region_by_region() {
    let pool = Pool::new(&empty(&[8 * TB, 4 * TB, 4 * TB, TB], Profile::Raid5)).unwrap();
    let regions: Vec<_> = questions::why(&pool, 0).regions.iter().map(|region| (region.width, region.bytes)).collect();
    assert_eq!(regions, [(4, 3 * TB), (3, 6 * TB)]);
}

#[test]
fn the_last_frame_is_the_full_pool() {
    let pool = Pool::new(&empty(&[3000 * TB, 2000 * TB, 2000 * TB], Profile::Raid1)).unwrap();
    let (first, last) = (questions::frame(&pool, 1), questions::frame(&pool, u64::MAX));
    assert_eq!((first.taken.len(), first.taken[0], last.usable_bytes), (2, 0, pool.usable_bytes()));
    assert!(last.last > 3_000_000);
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn skipping_ahead_equals_going_chunk_by_chunk(
        sizes in any_sizes(), profile in any_profile(), old in any::<bool>(), is_data in any::<bool>(),
        chunks in prop_oneof![Just(u64::MAX), 0..200u64],
    ) {
        let (shape, writable) = (Shape::new(profile, None, old), sizes.iter().sum());
        let rules = if is_data { Rules::data(shape, writable) } else { Rules::metadata(shape, writable) };
        let (mut free, mut held) = (sizes.clone(), Vec::new());
        allocate(&mut free, rules, Budget { chunks, ..Budget::ALL }, &mut |run, _| {
            held.extend((0..run.count).map(|_| run.bytes / run.count));
        });
        let mut expected = sizes;
        let one_by_one = std::iter::from_fn(|| literal::allocate_one(&mut expected, profile, old, is_data, writable));
        prop_assert_eq!(held, one_by_one.take(chunks as usize).collect::<Vec<_>>());
        prop_assert_eq!(free, expected);
    }

    #[test]
    fn every_byte_of_every_device_is_accounted_for(sizes in any_sizes(), data in any_profile(), metadata in any_profile()) {
        let solution = solve(&Instance { metadata: Some(metadata), ..empty(&sizes, data) }).unwrap();
        for (size, device) in sizes.into_iter().zip(&solution.devices) {
            prop_assert_eq!(size, device.data_bytes + device.redundancy_bytes + device.metadata_bytes + device.stranded_bytes);
        }
        // Each run's data is shared among its devices, rounding down.
        let shared: u64 = solution.devices.iter().map(|device| device.data_bytes).sum();
        prop_assert!(solution.usable_bytes - shared < 1000);
    }
}
