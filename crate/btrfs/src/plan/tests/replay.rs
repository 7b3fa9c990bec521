//! Plans for pools with random histories, carried out on the literal kernel.

use diskfit_core::{size::GIB, testing::seeded};
use proptest::{
    prelude::*,
    strategy::ValueTree,
    test_runner::{Config, RngSeed, TestRunner},
};

use super::{
    history::{Case, any_case},
    kernel::{Kernel, failures, fewest_devices},
};
use crate::{
    Instance, Plan,
    Profile::{self, *},
    change::Change,
    solve,
};

#[derive(Debug)]
pub(super) enum Fault {
    /// A step ran out of room, or less fits than was promised.
    Room(String),
    /// A plan was refused although there is room, or leaves space stranded. That is the safe side to err on.
    Timid(String),
    Unsound(String),
}

/// The empty pool that the changes lead to, if btrfs can make it. Missing disks that no change names are left out.
fn destination(pool: &Kernel, changes: &[Change]) -> Option<Kernel> {
    let mut sizes: Vec<Option<u64>> = pool.disks.iter().map(|disk| (!disk.missing).then_some(disk.size)).collect();
    let (mut data, mut chosen) = (pool.data, None);
    for change in changes {
        sizes.extend(change.add.as_ref().map(|size| Some(size.bytes())));
        if let Some(disk) = change.replace.or(change.remove).or(change.resize) {
            sizes[disk] = change.with.as_ref().or(change.size.as_ref()).map(|size| size.bytes());
        }
        let to = change.convert.unwrap_or_default();
        (data, chosen) = (to.data.unwrap_or(data), to.metadata.or(chosen));
    }
    let matching = [Dup, Raid1, Raid1c3, Raid1c4][failures(data)];
    let metadata = chosen.unwrap_or(if failures(pool.metadata) < failures(data) { matching } else { pool.metadata });
    let sizes: Vec<u64> = sizes.into_iter().flatten().collect();
    (sizes.len() >= fewest_devices(data).max(fewest_devices(metadata))).then(|| Kernel::new(&sizes, data, metadata))
}

/// Runs the plan as its user would, and holds each step to what it claims.
fn carry_out(pool: &mut Kernel, plan: &Plan, changes: &[Change]) -> Result<(), String> {
    let devids: Vec<u64> = pool.disks.iter().map(|disk| disk.devid).collect();
    for command in plan.before.iter().map(|step| step.command.as_str()) {
        if command.starts_with("btrfs scrub") {
            pool.chunks.iter_mut().for_each(|chunk| chunk.stale.clear());
        } else if command.starts_with("mount") {
            pool.mount_degraded();
        }
        (0..devids.len()).for_each(|at| pool.disks[at].missing |= command.contains(&format!("\"$OLD{}\"", at + 1)));
    }
    let sizes = plan.needs.iter().map(|need| (format!("\"${}\"", need.variable), need.size_bytes)).collect();
    let leaving: Vec<u64> = changes.iter().filter_map(|change| devids.get(change.remove?).copied()).collect();
    for step in &plan.steps {
        let added = pool.disks.iter().filter(|disk| !devids.contains(&disk.devid)).map(|disk| disk.devid);
        let set = |command: String, (at, devid): (usize, u64)| {
            command.replace(&format!("\"$DEVID{}\"", at + 1), &devid.to_string())
        };
        let command = devids.iter().copied().chain(added).enumerate().fold(step.command.clone(), set);
        let (survived, newest) = (pool.survives(), pool.chunks.last().map_or(0, |chunk| chunk.start));
        pool.run(&command, &sizes).map_err(|error| format!("{command}: {error}"))?;

        let is_unfit = |devid: &u64| {
            let is_failing = pool.disks.iter().any(|disk| disk.devid == *devid && disk.has_read_errors);
            // A disk that is added can get the devid of one that has left.
            let is_original = pool.disks.iter().any(|disk| disk.devid == *devid && disk.variable.is_none());
            (is_failing && pool.disks.len() > 1) || (leaving.contains(devid) && is_original && survived > 0)
        };
        let mut only_copies = pool.chunks.iter().filter(|c| c.start > newest && c.is_data && failures(c.profile) == 0);
        if only_copies.any(|chunk| chunk.devids.iter().any(is_unfit)) {
            return Err(format!("{command} puts the only copy on a disk that is failing or leaving"));
        } else if (pool.survives() as u64) < step.failures_survived {
            return Err(format!("after {command} it survives {}, not {}", pool.survives(), step.failures_survived));
        }
    }
    Ok(())
}

pub(super) fn check(case: &Case) -> Result<(), Fault> {
    let pool = case.pool();
    let mut instance = Instance { changes: case.changes(&pool), ..pool.instance(case.is_listed && case.has_devids) };
    instance.devices.iter_mut().for_each(|device| device.devid = device.devid.filter(|_| case.has_devids));
    check_plan(pool, &instance)
}

fn with_the_disks_named(instance: &Instance, refusal: &Plan) -> Instance {
    let mut next = instance.clone();
    next.changes.extend(refusal.disks_to_add.iter().map(|&size| Change::add(size)));
    next
}

/// Plans for the instance, which describes the pool, and carries the plan out on the pool.
fn check_plan(mut pool: Kernel, instance: &Instance) -> Result<(), Fault> {
    let solution = solve(instance).unwrap();
    let (plan, stored) = (&solution.plan, pool.stored());
    let commands: Vec<&str> = plan.steps.iter().map(|step| step.command.as_str()).collect();
    let with_plan = |complaint: String| format!("{complaint}\n{}\n{commands:#?}", plan.summary);
    let fail = |complaint| Err(Fault::Unsound(with_plan(complaint)));
    let hesitate = |complaint| Err(Fault::Timid(with_plan(complaint)));
    let misjudge = |complaint| Err(Fault::Room(with_plan(complaint)));
    let best = destination(&pool, &instance.changes).as_ref().map_or(0, Kernel::capacity);
    let conversions = || instance.changes.iter().filter_map(|change| change.convert);

    if plan.summary.contains("The only steps that were found") {
        return fail("the planner's steps fail the checker".into());
    } else if !plan.disks_to_add.is_empty() && !solve(&with_the_disks_named(instance, plan)).unwrap().plan.possible {
        return fail("the disks that the refusal names allow no plan".into());
    } else if !plan.possible {
        let is_unsafe = plan.summary.contains("only copy") || (pool.is_old && plan.summary.contains("Linux 5."));
        let is_full = best < stored + stored / 20 + 15 * GIB;
        let is_lost = solution.findings.iter().any(|finding| finding.code == "data_lost");
        let has_reason = is_lost || conversions().count() > 1 || is_unsafe || is_full;
        return if has_reason { Ok(()) } else { hesitate(format!("refused, though {} GiB fit", best / GIB)) };
    }
    if let Err(error) = carry_out(&mut pool, plan, &instance.changes) {
        return if error.contains("no space") || error.contains("no room") { misjudge(error) } else { fail(error) };
    }
    let is_chosen = conversions().any(|to| to.metadata.is_some());
    let promise = failures(pool.data).min(if is_chosen { failures(pool.metadata) } else { usize::MAX });
    let holds = pool.capacity();
    // No balance is run that could move the only copy to a failing disk.
    let best = if pool.disks.iter().any(|disk| disk.has_read_errors) && failures(pool.data) == 0 { 0 } else { best };
    let idle: u64 =
        pool.chunks.iter().filter(|chunk| !chunk.is_data).map(|chunk| chunk.raw * chunk.devids.len() as u64).sum();
    let slack = 4 * GIB + holds / 50;
    let is_spare = |name: &String| name.contains("SPARE");
    let wanted = |is_data: bool| -> Profile { if is_data { pool.data } else { pool.metadata } };
    if pool.stored() < stored || pool.disks.iter().any(|disk| disk.missing || disk.variable.iter().any(is_spare)) {
        fail("data is lost, or a spare or a missing disk is left".into())
    } else if pool.chunks.iter().any(|chunk| chunk.profile != wanted(chunk.is_data)) {
        fail("a chunk keeps its old profile".into())
    } else if pool.survives() < promise || pool.has_paused_balance {
        fail(format!("it survives {} failures and should {promise}, or a balance is still paused", pool.survives()))
    } else if holds + slack < plan.usable_bytes {
        misjudge(format!("holds {} GiB, and {} were promised", holds / GIB, plan.usable_bytes / GIB))
    } else if holds + slack < best.saturating_sub(idle) {
        hesitate(format!("holds {} GiB, though {} fit", holds / GIB, best / GIB))
    } else {
        Ok(())
    }
}

#[test]
fn room_in_the_last_chunk_of_a_full_mirror_is_not_counted_on_to_spread_its_data() {
    for (size, stored) in [(8 * GIB, 72 * GIB / 10), (40 * GIB, 382 * GIB / 10)] {
        let mut pool = Kernel::new(&[size; 2], Raid1, Raid1);
        pool.write(true, stored).unwrap();
        let changes = vec![Change { add: Some(size.into()), ..Change::default() }];
        let plan = solve(&Instance { changes, ..pool.instance(false) }).unwrap().plan;
        carry_out(&mut pool, &plan, &[]).unwrap();
        assert!(pool.capacity() + GIB >= plan.usable_bytes && plan.usable_bytes > size * 5 / 4, "{plan:#?}");
    }
}

fn gibibytes(sizes: &[u64]) -> Vec<u64> {
    sizes.iter().map(|size| size * GIB).collect()
}

fn fill(pool: &mut Kernel) {
    pool.write(true, pool.capacity() - pool.stored()).unwrap();
}

/// Deletes this many percent of the data in each chunk.
fn thin(pool: &mut Kernel, percent: u64) {
    pool.chunks.iter_mut().filter(|chunk| chunk.is_data).for_each(|chunk| chunk.used -= chunk.used * percent / 100);
}

/// There must be a plan, and it must run to its end and keep its promises.
fn assert_plan_works(pool: Kernel, changes: Vec<Change>) {
    let instance = Instance { changes, ..pool.instance(false) };
    assert!(solve(&instance).unwrap().plan.possible);
    check_plan(pool, &instance).unwrap();
}

/// The newest chunks lie only on the two large disks, and the metadata needs room on all three.
#[test]
fn packing_before_a_replace_frees_room_on_the_disk_that_filled_first() {
    let mut pool = Kernel::new(&gibibytes(&[46, 60, 60]), Raid0, Raid1c3);
    fill(&mut pool);
    thin(&mut pool, 13);
    let remove = Change { remove: Some(1), ..Change::default() };
    assert_plan_works(pool, vec![remove, Change { add: Some((60 * GIB).into()), ..Change::default() }]);
}

/// With one of two disks missing, new chunks are single, and the gaps in raid5 chunks are not counted on to take them.
#[test]
fn a_degraded_pool_is_not_packed_into_chunks_of_a_profile_that_it_cannot_write() {
    let mut pool = Kernel::new(&gibibytes(&[60, 60]), Raid5, Raid1);
    fill(&mut pool);
    thin(&mut pool, 20);
    pool.disks[1].missing = true;
    assert_plan_works(pool, Vec::new());
}

/// The newest chunks pair the added disk with the larger old one, so moving them frees nothing on the smaller.
#[test]
fn raid5_that_was_filled_again_after_gaining_a_disk_can_be_spread() {
    let mut pool = Kernel::new(&gibibytes(&[51, 60]), Raid5, Raid1);
    pool.write(true, 35 * GIB).unwrap();
    pool.add(63 * GIB, None);
    fill(&mut pool);
    assert_plan_works(pool, Vec::new());
}

/// All disks have the same room. Most of the missing disk's chunks have their other copy on the largest, where the room
/// that they free is left without a partner.
#[test]
fn a_removal_from_a_mirror_does_not_count_on_freeing_room_on_the_small_disks() {
    let mut pool = Kernel::new(&gibibytes(&[60, 60, 116, 48]), Raid1, Dup);
    pool.write(true, 1089 * GIB / 10).unwrap();
    pool.disks[3].missing = true;
    assert_plan_works(pool, Vec::new());
}

/// Converting the metadata leaves room for one data chunk to move, and then none for metadata.
#[test]
fn a_balance_that_could_start_but_not_finish_borrows_a_spare() {
    let mut pool = Kernel::new(&gibibytes(&[33, 60]), Raid1, Dup);
    fill(&mut pool);
    pool.add(98 * GIB, None);
    fill(&mut pool);
    assert_plan_works(pool, Vec::new());
}

/// Each fault among this many random pools, with the pool.
fn faults(pools: u64, config: Config) -> Vec<(Fault, Case)> {
    let mut runner = TestRunner::new(config);
    let cases = (0..pools).map(|_| any_case().new_tree(&mut runner).unwrap().current());
    cases.filter_map(|case| Some((check(&case).err()?, case))).collect()
}

#[test]
fn every_plan_is_sound_and_judges_the_room_rightly() {
    let faults = faults(300, seeded(1));
    assert!(faults.is_empty(), "{faults:#?}");
}

/// `SEED=7 cargo test --release -p diskfit-btrfs survey -- --ignored --nocapture` prints a line for each fault.
#[test]
#[ignore = "it measures, and takes a minute"]
fn survey_of_ten_thousand_pools() {
    let seed = std::env::var("SEED").expect("SEED is set").parse().expect("SEED is a number");
    for (fault, case) in faults(10_000, Config { rng_seed: RngSeed::Fixed(seed), ..seeded(1) }) {
        let (Fault::Room(complaint) | Fault::Timid(complaint) | Fault::Unsound(complaint)) = &fault;
        println!("{}: {case:?}", complaint.lines().next().unwrap_or_default());
    }
}
