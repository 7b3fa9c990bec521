//! How much more fits, at least and at most, however the unallocated space is spread over the disks.

use diskfit_core::{Size, limits};

use crate::{Instance, Profile, ideal, overview::Overview, profile::Shape};

/// An amount of which only bounds may be known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Range {
    pub(crate) least: u64,
    /// `None` if the input sets no limit.
    pub(crate) most: Option<u64>,
}

impl Range {
    pub(super) fn exact(amount: u64) -> Self {
        Self { least: amount, most: Some(amount) }
    }
}

/// The profile of new data in a pool whose disks are not listed, if the paste names it.
pub(crate) fn known_profile(instance: &Instance) -> Option<Profile> {
    (!instance.data_chunks.is_empty()).then_some(instance.data)
}

/// The room left in data chunks, if the paste says.
pub(crate) fn room_in_chunks(instance: &Instance, overview: &Overview) -> Option<u64> {
    let written = instance.data_chunks.iter().find(|chunks| chunks.profile == instance.data && chunks.stored.is_some());
    let reserve = if instance.mixed { Size::or_zero(&instance.global_reserve) } else { 0 };
    let unused = written.map(|chunks| chunks.unused.bytes().saturating_sub(reserve));
    unused.or(overview.room.as_ref().map(Size::bytes))
}

/// The file data that still fits in a pool whose disks are not listed.
pub(super) fn free_space(instance: &Instance, overview: &Overview) -> Range {
    // The totals count a missing disk's room as if it could be written.
    if overview.missing {
        return Range { least: 0, most: None };
    }
    let room = room_in_chunks(instance, overview);
    // A data ratio of 2 may be raid1, dup or raid10. The range for raid1 covers all three.
    let by_copies = match overview.copies {
        Some(1) => Some(Profile::Raid0),
        Some(2) => Some(Profile::Raid1),
        Some(3) => Some(Profile::Raid1c3),
        Some(4) => Some(Profile::Raid1c4),
        _ => None,
    };
    let Some(profile) = known_profile(instance).or(by_copies) else {
        return Range { least: room.unwrap_or(0), most: None };
    };
    let shape = Shape::new(profile, instance.custom, instance.before_5_15);
    let disks = overview.disks.unwrap_or(limits::DEVICES).min(limits::DEVICES);
    let data_in = |raw: u64| {
        let share = |width: u64| shape.data_stripes(width) as f64 / (width * shape.per_device) as f64;
        shape.width(disks).map_or(0, |width| (raw as f64 * share(width)) as u64)
    };
    let [least, most] = [0, 1].map(|end| overview.unallocated.as_ref().map(|ends| data_in(ends[end].bytes())));
    let most = room.zip(most).map(|(room, most)| (room + most).min(limits::TOTAL));

    // A profile that needs only one disk strands nothing.
    let by_totals = least.filter(|_| shape.fewest_devices() == 1).unwrap_or(0);
    let each = |room: &Size| room.bytes().min(limits::TOTAL / limits::DEVICES);
    let by_listed = ideal::capacity(shape, overview.listed.iter().map(each).collect()).0;
    let by_chunks = room.unwrap_or(0) + by_totals.max(by_listed);
    // For mirrors, df's figure is a lower bound: it tries one way to group the disks, and btrfs does at least as well.
    // It is ignored if it exceeds the upper bound, since old kernels gave raw bytes.
    let by_df = overview.df_least.as_ref().or(overview.df.as_ref()).map(Size::bytes);
    let by_df = by_df.filter(|&df| profile.is_mirror() && most.is_some_and(|most| df <= most + most / 100));
    Range { least: by_chunks.max(by_df.unwrap_or(0)).min(most.unwrap_or(limits::TOTAL)), most }
}
