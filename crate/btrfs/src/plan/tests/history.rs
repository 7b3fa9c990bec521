//! Pools with random histories, in every kind of trouble, and random changes to make to them.

use std::collections::HashMap;

use diskfit_core::size::GIB;
use proptest::prelude::*;

use super::kernel::{Kernel, failures, fewest_devices};
use crate::{
    Profile::{self, *},
    change::{Change, Conversion},
};

/// Something that happens to a pool. Shares are in percent.
#[derive(Clone, Debug)]
pub(super) enum Event {
    Fill(u64),
    /// Deletes up to this share of each chunk's data.
    Thin(u64),
    Add(u64),
    Balance(u64),
    /// Gives the chunks other ages, which no history of the other events would.
    Shuffle(u64),
}

/// How the history ends.
#[derive(Clone, Debug)]
pub(super) enum Trouble {
    /// This disk is missing, and up to this many in all.
    Missing(usize, usize),
    /// The conversion was paused, or cancelled.
    HalfConverted(Profile, bool),
    /// The disk was away while the pool was written to.
    Returned(usize),
    ReadErrors(usize),
    EmptySingleChunk,
    /// The disk's partition was enlarged by this many GiB.
    Slack(usize, u64),
    IdleMetadata,
}

#[derive(Clone, Debug)]
pub(super) enum Wish {
    Add(u64),
    Replace(usize, u64),
    Remove(usize),
    Convert(Profile, Option<Profile>),
    /// To this share of its size.
    Shrink(usize, u64),
}

#[derive(Clone, Debug)]
pub(super) struct Case {
    pub(super) sizes: Vec<u64>,
    pub(super) profiles: (Profile, Profile),
    pub(super) events: Vec<Event>,
    pub(super) trouble: Option<Trouble>,
    pub(super) wishes: Vec<Wish>,
    pub(super) is_listed: bool,
    /// Whether the paste gives the devids.
    pub(super) has_devids: bool,
    pub(super) is_old: bool,
}

pub(super) fn any_case() -> impl Strategy<Value = Case> {
    let size = || prop_oneof![20..120u64, Just(60)];
    let data =
        || prop_oneof![2 => prop::sample::select(Profile::REAL.map(|(profile, _)| profile).to_vec()), 1 => Just(Raid1)];
    let metadata = || prop::sample::select(vec![Raid1, Raid1, Raid1c3, Dup]);
    let event = prop_oneof![
        3 => prop_oneof![10..100u64, Just(100)].prop_map(Event::Fill),
        1 => (10..100u64).prop_map(Event::Thin),
        2 => size().prop_map(Event::Add),
        1 => (1..30u64).prop_map(Event::Balance),
        1 => any::<u64>().prop_map(Event::Shuffle),
    ];
    let trouble = prop_oneof![
        4 => (0..9usize, 1..3usize).prop_map(|(disk, count)| Trouble::Missing(disk, count)),
        2 => (data(), any::<bool>()).prop_map(|(to, is_paused)| Trouble::HalfConverted(to, is_paused)),
        2 => (0..9usize).prop_map(Trouble::Returned),
        2 => (0..9usize).prop_map(Trouble::ReadErrors),
        1 => Just(Trouble::EmptySingleChunk),
        1 => (0..9usize, size()).prop_map(|(disk, size)| Trouble::Slack(disk, size)),
        1 => Just(Trouble::IdleMetadata),
    ];
    let wish = prop_oneof![
        3 => size().prop_map(Wish::Add),
        2 => (0..9usize, size()).prop_map(|(disk, size)| Wish::Replace(disk, size)),
        2 => (0..9usize).prop_map(Wish::Remove),
        2 => (data(), prop::option::of(metadata())).prop_map(|(data, metadata)| Wish::Convert(data, metadata)),
        1 => (0..9usize, 30..100u64).prop_map(|(disk, share)| Wish::Shrink(disk, share)),
    ];
    let events = ((10..=100u64).prop_map(Event::Fill), prop::collection::vec(event, 0..4));
    let pool =
        (prop::collection::vec(size(), 1..6), (data(), metadata()), events, prop::option::weighted(0.6, trouble));
    (pool, prop::collection::vec(wish, 0..3), prop::bool::weighted(0.25), any::<bool>(), prop::bool::weighted(0.1))
        .prop_map(|((mut sizes, profiles, (first, mut events), trouble), wishes, is_listed, has_devids, is_old)| {
            sizes.resize(sizes.len().max(fewest_devices(profiles.0)).max(fewest_devices(profiles.1)), 60);
            events.insert(0, first);
            Case { sizes, profiles, events, trouble, wishes, is_listed, has_devids, is_old }
        })
}

fn scrambled(seed: u64, value: u64) -> u64 {
    (seed ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32
}

impl Case {
    pub(super) fn pool(&self) -> Kernel {
        let sizes: Vec<u64> = self.sizes.iter().map(|size| size * GIB).collect();
        let mut pool = Kernel::new(&sizes, self.profiles.0, self.profiles.1);
        // Devids have gaps where disks were once removed, so none can be guessed from its place.
        pool.disks.iter_mut().for_each(|disk| disk.devid += 1);
        pool.chunks.iter_mut().flat_map(|chunk| &mut chunk.devids).for_each(|devid| *devid += 1);
        if matches!(self.trouble, Some(Trouble::IdleMetadata)) {
            (0..8).for_each(|_| _ = pool.allocate(false));
        }
        // A balance that runs out of room is a history too.
        let balance = |pool: &mut Kernel, filters: String| {
            pool.run(&format!("btrfs balance start -d{filters} \"$MNT\""), &HashMap::new()).ok()
        };
        for event in &self.events {
            match *event {
                Event::Fill(share) => pool.write(true, (pool.capacity() - pool.stored()) * share / 100).unwrap(),
                Event::Thin(share) => {
                    let data = pool.chunks.iter_mut().filter(|chunk| chunk.is_data);
                    data.for_each(|chunk| chunk.used -= chunk.used * (scrambled(share, chunk.start) % share) / 100);
                }
                Event::Add(size) => pool.add(size * GIB, None),
                Event::Balance(limit) => _ = balance(&mut pool, format!("limit={limit}")),
                Event::Shuffle(seed) => {
                    pool.chunks.sort_by_key(|chunk| scrambled(seed, chunk.start));
                    pool.chunks.iter_mut().fold(0, |start, chunk| {
                        chunk.start = start;
                        start + chunk.size
                    });
                }
            }
        }
        let count = pool.disks.len();
        let spoil = |pool: &mut Kernel, disk: usize| {
            let devid = pool.disks[disk % count].devid;
            let copies = pool.chunks.iter_mut().filter(|c| c.devids.contains(&devid) && failures(c.profile) > 0);
            copies.for_each(|chunk| chunk.stale.push(devid));
        };
        match self.trouble {
            Some(Trouble::Missing(first, missing)) => {
                (first..first + missing.min(failures(pool.data).max(1)))
                    .for_each(|at| pool.disks[at % count].missing = true);
                pool.mount_degraded();
            }
            Some(Trouble::HalfConverted(to, is_paused)) => {
                balance(&mut pool, format!("convert={},soft,limit=12", to.name()));
                pool.data = Profile::preferred(|p| pool.chunks.iter().any(|c| c.is_data && c.profile == p)).unwrap();
                pool.has_paused_balance = is_paused;
            }
            Some(Trouble::Returned(disk)) => {
                pool.disks[disk % count].missing = true;
                pool.mount_degraded();
                pool.disks[disk % count].missing = false;
                spoil(&mut pool, disk);
            }
            Some(Trouble::ReadErrors(disk)) => {
                pool.disks[disk % count].has_read_errors = true;
                spoil(&mut pool, disk);
            }
            Some(Trouble::EmptySingleChunk) => {
                let data = std::mem::replace(&mut pool.data, Single);
                pool.allocate(true);
                pool.data = data;
            }
            Some(Trouble::Slack(disk, size)) => pool.disks[disk % count].physical += size * GIB,
            Some(Trouble::IdleMetadata) | None => {}
        }
        pool.is_old = self.is_old && pool.chunks.iter().all(|chunk| !matches!(chunk.profile, Raid1c3 | Raid1c4));
        pool
    }

    /// No disk is named twice.
    pub(super) fn changes(&self, pool: &Kernel) -> Vec<Change> {
        let mut left: Vec<usize> = (0..pool.disks.len()).collect();
        let mut pick = |disk: usize| (!left.is_empty()).then(|| left.remove(disk % left.len()));
        let change = |wish: &Wish| {
            let mut change = Change::default();
            match *wish {
                Wish::Add(size) => change.add = Some((size * GIB).into()),
                Wish::Replace(disk, size) => {
                    (change.replace, change.with) = (Some(pick(disk)?), Some((size * GIB).into()))
                }
                Wish::Remove(disk) => change.remove = Some(pick(disk)?),
                Wish::Convert(data, metadata) => change.convert = Some(Conversion { data: Some(data), metadata }),
                Wish::Shrink(disk, share) => {
                    let disk = pick(disk).filter(|&disk| !pool.disks[disk].missing)?;
                    (change.resize, change.size) =
                        (Some(disk), Some((pool.disks[disk].size / GIB * share / 100 * GIB).into()));
                }
            }
            Some(change)
        };
        let rejoin = match self.trouble {
            Some(Trouble::Returned(disk)) => {
                Some(Change { rejoin: Some(disk % pool.disks.len()), ..Change::default() })
            }
            _ => None,
        };
        rejoin.into_iter().chain(self.wishes.iter().filter_map(change)).collect()
    }
}
