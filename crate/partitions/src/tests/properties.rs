//! Random tables, judged on a map with one entry for every sector.

use diskfit_core::testing::seeded;
use proptest::prelude::*;

use super::*;

/// Large sectors keep the map small.
const SECTOR: u64 = 4096;

fn amounts() -> impl Strategy<Value = Vec<Request>> {
    let amount = prop_oneof![8 => (1..12 * MIB).prop_map(Amount::from), 1 => Just("rest".parse().unwrap())];
    prop::collection::vec(amount.prop_map(Request::new), 0..9)
}

/// A disk with what remains of one plan, moved off the grain, and the requests of another.
fn instances() -> impl Strategy<Value = Instance> {
    let label = prop::sample::select(&[Label::Gpt, Label::Dos][..]);
    let grain = prop::sample::select(&[SECTOR, 3 * SECTOR, MIB, 4 * MIB][..]);
    (20 * MIB..80 * MIB, label, grain, amounts(), any::<u16>(), 0..9u64, amounts()).prop_map(
        |(bytes, label, grain, earlier, kept, shift, requests)| {
            let blank = Instance { sector_size: Some(SECTOR), ..Instance::new(bytes, label, earlier) };
            let mut existing: Vec<Existing> = Vec::new();
            for partition in solve(&blank).unwrap().partitions {
                let is_extended = partition.role == Role::Extended;
                if is_extended || kept >> partition.number & 1 == 1 {
                    let next_logical = existing.last().map_or(0, |last| last.number + 1);
                    let number = if partition.role == Role::Logical { next_logical } else { partition.number };
                    let type_code = is_extended.then(|| "5".into());
                    existing
                        .push(Existing { type_code, ..Existing::new(number, partition.start + shift, partition.end) });
                }
            }
            Instance { grain: Some(grain.into()), use_first_gap: true, existing, requests, ..blank }
        },
    )
}

/// Which sectors are taken. Fails if one is taken twice, or if a logical partition has no sector for its boot record.
fn sector_map(solution: &Solution) -> Vec<bool> {
    let mut taken = vec![false; solution.sectors as usize];
    for partition in solution.partitions.iter().filter(|partition| partition.role != Role::Extended) {
        for sector in partition.start - u64::from(partition.role == Role::Logical)..=partition.end {
            assert!((solution.first_usable..=solution.last_usable).contains(&sector));
            assert!(!std::mem::replace(&mut taken[sector as usize], true), "sector {sector} is taken twice");
        }
    }
    taken
}

/// Changes to the partitions numbered from 1 to 9, whether or not the disk has them.
fn changes() -> impl Strategy<Value = Vec<Change>> {
    let size = prop_oneof![(1..30 * MIB).prop_map(Amount::from), Just("rest".parse().unwrap())];
    let change = |(number, size): (u32, Option<Amount>)| {
        size.map_or(Change::delete(number), |size| Change::resize(number, size))
    };
    prop::collection::btree_map(1..10u32, prop::option::weighted(0.7, size), 0..6)
        .prop_map(move |map| map.into_iter().map(change).collect())
}

fn with_changes(instance: Instance, mut changes: Vec<Change>) -> Instance {
    changes.retain(|change| instance.existing.iter().any(|entry| Some(entry.number) == change.number()));
    Instance { changes, ..instance }
}

fn with_one_more(instance: &Instance, bytes: u64) -> Solution {
    let mut instance = instance.clone();
    instance.requests.push(Request::new(bytes.into()));
    solve(&instance).unwrap()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_plan_is_a_sound_table_on_the_grain(instance in instances(), offset in prop_oneof![Just(0), 1..600u64]) {
        let instance = Instance { alignment_offset: offset * SECTOR, ..instance };
        let solution = solve(&instance).unwrap();
        sector_map(&solution);
        prop_assert!(is_sound(&instance));
        let grain = solution.grain_bytes;
        for (index, request) in instance.requests.iter().enumerate() {
            let placed = solution.partitions.iter().find(|partition| partition.request == Some(index));
            prop_assert_eq!(placed.is_none(), solution.refused.iter().any(|refusal| refusal.request == index));
            let Some(placed) = placed else { continue };
            prop_assert_eq!((placed.start * SECTOR % grain, placed.size_bytes % grain), (offset * SECTOR % grain, 0));
            prop_assert!(placed.aligned);
            prop_assert!(request.size.bytes(0, 0, 0).is_none_or(|asked| (asked..asked + grain).contains(&placed.size_bytes)));
        }
    }

    #[test]
    fn changes_leave_a_sound_table_in_which_only_the_named_ends_have_moved(instance in instances(), changes in changes()) {
        let instance = with_changes(instance, changes);
        let solution = solve(&instance).unwrap();
        sector_map(&solution);
        prop_assert!(is_sound(&instance));
        for (index, old) in instance.existing.iter().enumerate() {
            let at = instance.changes.iter().position(|change| change.number() == Some(old.number));
            let change = at.filter(|&at| solution.refused_changes.iter().all(|r| r.change != at)).map(|at| &instance.changes[at]);
            let new = solution.partitions.iter().find(|partition| partition.existing == Some(index));
            prop_assert_eq!(new.is_none(), change.is_some_and(|change| change.delete.is_some()));
            let Some(new) = new else { continue };
            prop_assert_eq!(new.start, old.start);
            match change.and_then(|change| change.size.as_ref()).map(|size| size.bytes(0, 0, 0)) {
                Some(Some(asked)) => prop_assert!((asked..asked + SECTOR + solution.grain_bytes).contains(&new.size_bytes)),
                None if new.role != Role::Extended => prop_assert_eq!(new.end, old.end),
                _ => prop_assert!(new.end >= old.end),
            }
        }
    }

    #[test]
    fn the_most_that_would_fit_does_and_a_byte_more_does_not(instance in instances()) {
        let refused = with_one_more(&instance, GIB).refused;
        let most = refused.last().unwrap().most_bytes;
        prop_assert_eq!(with_one_more(&instance, most + 1).refused.len(), refused.len());
        prop_assert!(most == 0 || with_one_more(&instance, most).refused.len() == refused.len() - 1);
    }

    #[test]
    fn on_gpt_a_request_starts_the_shortest_run_of_free_grains_that_holds_it(instance in instances(), bytes in 1..9 * MIB) {
        if instance.label == Label::Gpt && !instance.existing.is_empty() {
            let instance = Instance { requests: Vec::new(), ..instance };
            let before = solve(&instance).unwrap();
            let (taken, grain) = (sector_map(&before), before.grain_bytes / SECTOR);
            let is_free = |nth: &u64| {
                (nth * grain..(nth + 1) * grain).all(|s| (MIB / SECTOR..=before.last_usable).contains(&s) && !taken[s as usize])
            };
            let free: Vec<u64> = (0..before.sectors / grain).filter(is_free).collect();
            let runs = free.chunk_by(|a, b| a + 1 == *b).filter(|run| run.len() as u64 * before.grain_bytes >= bytes);
            let placed = with_one_more(&instance, bytes).partitions.into_iter().find(|p| p.request.is_some());
            prop_assert_eq!(placed.map(|p| p.start), runs.min_by_key(|run| run.len()).map(|run| run[0] * grain));
        }
    }

    #[test]
    fn libvirt_makes_a_sound_table(requests in amounts(), bytes in 20 * MIB..80 * MIB, heads in 1..256u64, is_dos: bool) {
        let geometry = Some(Geometry { heads, sectors_per_track: 63 });
        let label = if is_dos { Label::Dos } else { Label::Gpt };
        let instance = Instance { policy: Policy::Libvirt, geometry, ..Instance::new(bytes, label, requests) };
        let solution = solve(&instance).unwrap();
        sector_map(&solution);
        prop_assert!(is_sound(&instance));
        prop_assert!(!is_dos || solution.partitions.iter().all(|p| (p.end + 1).is_multiple_of(heads * 63)));
    }

    #[test]
    fn no_table_however_broken_causes_a_panic(
        spans in prop::collection::vec((0..40_000u64, 0..40_000u64), 0..9),
        bytes in prop_oneof![0..30 * MIB, any::<u64>(), Just(1 << 52)],
        grain in prop_oneof![1..9000u64, Just(1 << 31)],
        requests in amounts(), changes in changes(), heads in 1..3u64, track in 1..3u64, is_dos: bool, is_libvirt: bool,
    ) {
        let existing: Vec<_> = spans.iter().zip(1..).map(|(&(start, length), number)| (number, start, start + length)).collect();
        let instance = Instance {
            grain: Some((grain * 512).into()),
            policy: if is_libvirt { Policy::Libvirt } else { Policy::Aligned },
            geometry: Some(Geometry { heads, sectors_per_track: track }),
            ..Instance::new(bytes, if is_dos { Label::Dos } else { Label::Gpt }, requests)
        };
        match solve(&with_changes(holding(instance, &existing), changes)) {
            Ok(solution) => prop_assert!(solution.overlaps.is_empty() || solution.sfdisk_mode == ScriptMode::Nothing),
            Err(error) => prop_assert_eq!(error.path(), "disk"),
        }
    }
}
