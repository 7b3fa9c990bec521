//! The instance that follows from a report, with what had to be guessed.

use diskfit_core::{
    Result, Size,
    assumption::Assumption,
    limits,
    size::{MIB, describe},
};
use diskfit_listing::Rounded;

use super::{
    assemble,
    free_space::{self, SAME_MOMENT, SAME_POOL, Summary, Totals},
    report::{Fill, Group, Report, Row, Tool},
    words::Holds,
};
use crate::condition::{Content, EmptyChunks};
use crate::{DataChunks, Device, Instance, Profile, Reported, assessment::candidates, code::Code};

/// Half of the 256 MiB that a chunk of metadata takes in a small pool.
const UNDER_ONE_CHUNK: u64 = 128 * MIB;

/// `None` for 0, so that the instance stays short.
fn some(bytes: u64) -> Option<Size> {
    (bytes > 0).then(|| bytes.min(limits::TOTAL).into())
}

/// `into` is the pool at hand, whose settings are kept where the report has none.
pub(super) fn from_report(report: &Report, into: Option<&Instance>) -> Result<Instance> {
    limits::total("", report.rows.iter().map(|row| row.size().bytes), "bytes (8 PiB) in all")?;
    let devices: Vec<Device> = report.rows.iter().map(device).collect();
    let mut pool = match into {
        Some(into) if report.tool == Tool::Lsblk => into.with_devices(devices),
        _ => {
            let usual = if devices.len() > 1 { Profile::Raid1 } else { Profile::Single };
            Instance::new(devices, usual)
        }
    };
    if let Some(into) = into {
        pool.metadata_allowance = into.metadata_allowance;
        // What an earlier paste showed of its kernel says nothing of this one's.
        pool.before_5_15 = into.before_5_15 && into.kernel.is_none();
    }
    pool.binary_units = !report.is_decimal;
    pool.running = report.running;
    pool.fingerprint = report.fingerprint;
    pool.guessed.missing = report.is_missing_guessed;
    pool.stored = report.stored.map(|stored| stored.bytes.into());
    pool.rounding =
        some(report.rows.iter().filter(|row| !row.missing).map(|row| row.unallocated).sum::<Rounded>().error);
    pool.slack = some(report.rows.iter().map(|row| row.slack).fold(0, u64::saturating_add).max(report.overall.slack));
    if report.df.is_some() || report.estimated.is_some() {
        let (df, estimated) = (report.df.map(Into::into), report.estimated.map(Into::into));
        pool.reported = Some(Reported { df, estimated, unallocated: pool.unallocated().into() });
    }
    pool.assumed.extend(report.assumed.iter().cloned());

    if report.tool == Tool::Lsblk {
        let data = pool.data.name();
        let message = format!(
            "Every whole disk is assumed to be empty, with {data} data. Remove those that are not for the pool."
        );
        pool.assumed.push(Assumption::new(Code::WholeDisks, message).about("data", pool.data));
    } else if report.groups.iter().any(|group| group.holds.is_data()) {
        take_groups(&mut pool, &report.groups, report.reserve, report.zone_unusable);
    } else {
        guess_profile(&mut pool, report.named_profile);
    }
    let has_strays = !pool.empty_chunks.is_empty() || !pool.system_profiles.is_empty();
    if pool.data_chunks.len() < 2 && pool.metadata_profiles.is_empty() && !has_strays {
        pool.devices.iter_mut().for_each(|device| device.profiles.clear());
    }
    Ok(pool)
}

fn device(row: &Row) -> Device {
    let holds = |profile: &Profile| row.raw(|_, held| held == *profile) != Rounded::default();
    let is_known_empty = row.missing && !row.is_unknown && row.size().bytes == 0;
    Device {
        name: row.name(),
        devid: row.devid.filter(|&devid| devid <= limits::TOTAL),
        used: some(row.used.bytes).or(is_known_empty.then(Size::default)),
        metadata: some(row.raw(|holds, _| !holds.is_data()).bytes),
        missing: row.missing,
        // A disk that was absent at mount time has no path.
        dropped: row.missing && row.path.starts_with('/'),
        slack: some(row.slack),
        profiles: Profile::REAL.into_iter().map(|(profile, _)| profile).filter(holds).collect(),
        ..Device::new(row.size().bytes)
    }
}

/// `named` is the profile in the words around the output. Words prove nothing, so it is only the first candidate.
fn guess_profile(pool: &mut Instance, named: Option<Profile>) {
    let possible = candidates::possible_profiles(pool);
    let plausible = named.filter(|named| possible.contains(named));
    pool.data = plausible.or(possible.first().copied()).unwrap_or(pool.data);
    pool.guessed.data = Some(pool.data);
    let data = pool.data.name();
    let cause = match (named, plausible) {
        (_, Some(_)) => format!("The output names no profile. The text around it mentions {data}"),
        (Some(named), None) => format!("The text says {}, which cannot hold this much in these chunks", named.name()),
        (None, None) => "The paste names no profile".into(),
    };
    let reason = match possible.len() {
        0 => ", although none fits its figures",
        1 => ": no other fits its figures",
        _ => "",
    };
    // One disk is nearly always single.
    let is_safe = possible.len() == 1 || (pool.devices.len() == 1 && pool.data == Profile::Single);
    let guess = Assumption::new(Code::ProfileGuessed, format!("{cause}, so {data} is assumed{reason}."));
    let guess = if is_safe { guess } else { guess.doubtful() };
    pool.assumed.push(guess.about("data", pool.data));

    if pool.stored.is_some() {
        let message =
            "The room inside chunks is estimated, so less may fit. To be sure, paste btrfs filesystem df too.";
        pool.assumed.push(Assumption::new(Code::RoomEstimated, message));
    } else {
        take_chunks_as_full(pool);
    }
}

fn take_chunks_as_full(pool: &mut Instance) {
    pool.fill_unknown = true;
    // Without the disks there is no figure that this could qualify.
    if !pool.devices.is_empty() {
        let message = "The paste does not say how full the chunks are, so they are taken as full.";
        pool.assumed.push(Assumption::new(Code::ChunksTakenAsFull, message));
    }
}

/// Gives the pool at hand the block groups of a later paste, and says whether they fit it.
pub(super) fn add_summary(pool: &mut Instance, summary: &Summary) -> bool {
    let rounded = |bytes: u64| Rounded { bytes, error: Size::or_zero(&pool.rounding) };
    let live_metadata = Size::or_zero(&pool.metadata_used);
    let totals = Totals {
        devices: pool.devices.len(),
        allocated: rounded(pool.devices.iter().map(|device| Size::or_zero(&device.used)).fold(0, u64::saturating_add)),
        has_unknown: pool.devices.iter().any(|device| device.missing && device.used.is_none()),
        stored: pool.stored.as_ref().map(|stored| rounded(stored.bytes() + live_metadata)),
    };
    let (allocated, stored) = free_space::mismatch(&summary.groups, totals);
    if allocated > SAME_POOL && (stored > SAME_POOL || totals.stored.is_none()) {
        return false;
    }
    (pool.guessed.data, pool.fill_unknown) = (None, false);
    for outdated in [Code::ProfileGuessed, Code::RoomEstimated, Code::ChunksTakenAsFull, Code::DfDiffers, Code::Zoned] {
        pool.assumed.remove(outdated);
    }
    if allocated + stored > SAME_MOMENT {
        pool.assumed.push(Assumption::new(Code::DfDiffers, assemble::disagreement(summary, totals)).doubtful());
    }
    take_groups(pool, &summary.groups, summary.reserve, summary.zone_unusable);
    true
}

/// Sets the pool's profiles and contents from its block groups, of which at least one is data.
pub(super) fn take_groups(pool: &mut Instance, groups: &[Group], reserve: Option<u64>, zone_unusable: Option<u64>) {
    let profiles = |is_wanted: fn(Holds) -> bool| {
        let written = Profile::preferred(|profile| groups.iter().any(|g| is_wanted(g.holds) && g.profile == profile));
        // Old versions of mkfs left empty single chunks behind, which say nothing of how anything is kept.
        let is_empty = |group: &Group| group.fill.is_some_and(|fill| fill.used.bytes == 0);
        let counts = |group: &Group| is_wanted(group.holds) && (Some(group.profile) == written || !is_empty(group));
        let all = Profile::REAL.into_iter().map(|(profile, _)| profile);
        (written, all.filter(|&p| groups.iter().any(|group| group.profile == p && counts(group))).collect::<Vec<_>>())
    };
    let fill = |is_wanted: &dyn Fn(&Group) -> bool| {
        let fills = groups.iter().filter(|group| is_wanted(group)).filter_map(|group| group.fill);
        fills.reduce(|a, b| Fill { size: a.size.plus(b.size), used: a.used.plus(b.used) })
    };
    let size = |figure: Rounded| Size::from(figure.bytes.min(limits::TOTAL));

    let (data, data_profiles) = profiles(Holds::is_data);
    pool.data = data.unwrap_or(pool.data);
    pool.mixed = groups.iter().any(|group| group.holds == Holds::Mixed);
    let chunks = |profile: Profile| {
        let fill = fill(&|group| group.holds.is_data() && group.profile == profile);
        let unusable = Rounded::exact(zone_unusable.filter(|_| profile == pool.data).unwrap_or(0));
        let unused = fill.map_or_else(Size::default, |fill| size(fill.size.minus(fill.used).minus(unusable)));
        DataChunks { stored: fill.map(|fill| size(fill.used)), ..DataChunks::new(profile, unused) }
    };
    pool.data_chunks = data_profiles.iter().copied().map(chunks).collect();
    match fill(&|group| group.holds.is_data()) {
        Some(data) => pool.stored = Some(size(data.used)),
        // The model works out the room from what is stored.
        None if pool.stored.is_some() && data_profiles.len() == 1 => pool.data_chunks.clear(),
        None => take_chunks_as_full(pool),
    }

    pool.metadata = profiles(|holds| holds == Holds::Metadata).0;
    pool.metadata_profiles = profiles(|holds| !holds.is_data()).1;
    if pool.metadata_profiles.len() == 1 {
        pool.metadata_profiles.clear();
    }
    pool.metadata_used = fill(&|group| group.holds == Holds::Metadata).map(|fill| size(fill.used));
    let written = fill(&|group| group.holds == Holds::Metadata && Some(group.profile) == pool.metadata);
    // In whole TiB, full metadata chunks and empty ones look the same.
    let is_legible = |unused: &Rounded| unused.error <= unused.bytes.max(128 * MIB);
    pool.metadata_unused = written.map(|fill| fill.size.minus(fill.used)).filter(is_legible).map(size);
    pool.global_reserve = reserve.map(Into::into);
    spread_metadata(pool, groups);
    take_strays(pool, groups);

    pool.zoned |= zone_unusable.is_some();
    if let Some(unusable) = zone_unusable {
        let message = format!(
            "This pool is on zoned devices, which diskfit does not model, so its figures are rough. {} in unusable \
             zones is not counted as room, although btrfs reclaims it in time.",
            describe(unusable)
        );
        pool.assumed.push(Assumption::new(Code::Zoned, message).doubtful());
    }
}

/// Chunks that are easily overlooked, and can keep a pool from mounting: empty ones, and those of the system.
fn take_strays(pool: &mut Instance, groups: &[Group]) {
    let is_empty = |group: &Group| group.fill.is_some_and(|fill| fill.used.bytes == 0);
    let written =
        |holds: Holds| Profile::preferred(|profile| groups.iter().any(|g| (g.holds, g.profile) == (holds, profile)));
    let stray = |group: &Group| {
        let content = match group.holds {
            Holds::Data | Holds::Mixed => Content::Data,
            Holds::Metadata => Content::Metadata,
            Holds::System => Content::System,
        };
        (is_empty(group) && written(group.holds) != Some(group.profile))
            .then_some(EmptyChunks { content, profile: group.profile })
    };
    pool.empty_chunks = groups.iter().filter_map(stray).collect();
    let system = groups.iter().filter(|group| group.holds == Holds::System && !is_empty(group));
    pool.system_profiles = system.map(|group| group.profile).collect();
    if pool.system_profiles == [pool.metadata_profile()] {
        pool.system_profiles.clear();
    }
}

/// `btrfs filesystem show` does not say which disks hold the metadata, so each gets a share by what it has allocated.
fn spread_metadata(pool: &mut Instance, groups: &[Group]) {
    let metadata: Vec<Group> = groups.iter().copied().filter(|group| !group.holds.is_data()).collect();
    let raw_metadata = free_space::raw_range(&metadata, pool.devices.len()).0.bytes;
    let (least, most) = free_space::raw_range(groups, pool.devices.len());
    let listed = pool.devices.iter().map(|device| Size::or_zero(&device.used)).fold(0, u64::saturating_add);
    if raw_metadata == 0 || pool.devices.iter().any(|device| device.metadata.is_some()) {
        return;
    }
    let has_unknown = pool.devices.iter().any(|device| device.missing && device.used.is_none());
    let all = if has_unknown { listed.max(least.bytes) } else { listed };
    // If the other disks account for every chunk, to within less than one, the missing ones held none.
    let doubt = most.error.saturating_add(Size::or_zero(&pool.rounding));
    let missing_are_empty = most.bytes.saturating_sub(listed).saturating_add(doubt) < UNDER_ONE_CHUNK;
    for device in &mut pool.devices {
        let used = Size::or_zero(&device.used);
        device.metadata = some((u128::from(used) * u128::from(raw_metadata.min(all)) / u128::from(all.max(1))) as u64);
        if device.missing && missing_are_empty {
            device.used.get_or_insert_default();
        }
    }
}
