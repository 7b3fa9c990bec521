//! What one command said about one pool, and the instance that follows from it.

use super::words::{Figure, Holds};
use crate::{
    Instance, Result,
    btrfs::{self, DataChunks, Device, Profile, Reported},
    limits,
    read::Reading,
    size::describe,
    words::counted,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tool {
    #[default]
    Usage,
    DeviceUsage,
    Show,
    Lsblk,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    pub(super) path: String,
    /// Raw bytes in chunks, and the part of them that is not data.
    pub(super) used: Figure,
    pub(super) metadata: u64,
    pub(super) unallocated: Figure,
    pub(super) slack: u64,
    pub(super) missing: bool,
}

impl Row {
    pub(super) fn new(path: &[&str]) -> Self {
        let path = path.join(" ");
        let lower = path.to_ascii_lowercase();
        let missing = !path.starts_with('/') && lower.contains("missing") || lower.ends_with(" missing");
        Self { path, missing, ..Self::default() }
    }

    pub(super) fn add_chunks(&mut self, holds: Holds, figure: Figure) {
        self.used = self.used.plus(figure);
        if !holds.is_data() {
            self.metadata = self.metadata.saturating_add(figure.bytes);
        }
    }

    pub(super) fn size(&self) -> Figure {
        self.used.plus(self.unallocated)
    }

    /// The path without `/dev/`. One with a UUID in it gives no name, so that no link carries the UUID.
    fn name(&self) -> Option<String> {
        let hex_runs = self.path.split(|c: char| !c.is_ascii_hexdigit() && !matches!(c, '-' | '_'));
        let has_uuid = hex_runs.into_iter().any(|run| run.bytes().filter(u8::is_ascii_hexdigit).count() >= 16);
        let name = self.path.strip_prefix("/dev/").unwrap_or(&self.path);
        (!has_uuid && !self.missing).then(|| name.strip_prefix("mapper/").unwrap_or(name).to_owned())
    }
}

/// A pool's chunks of one type and profile, in logical bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Group {
    pub(super) holds: Holds,
    pub(super) profile: Profile,
    /// Size and used, where the tool gives them.
    pub(super) bytes: Option<(u64, u64)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Report {
    pub(super) tool: Tool,
    pub(super) label: Option<String>,
    pub(super) rows: Vec<Row>,
    pub(super) groups: Vec<Group>,
    /// `FS bytes used`, for want of groups.
    pub(super) stored: Option<u64>,
    pub(super) df: Option<u64>,
    pub(super) estimated: Option<u64>,
    pub(super) notes: Vec<String>,
}

impl Report {
    pub(super) fn add_row(&mut self, row: Row) -> Result<()> {
        self.rows.push(row);
        limits::check("", self.rows.len() as u64, limits::DEVICES, "devices")
    }

    pub(super) fn size(&self) -> Figure {
        self.rows.iter().map(Row::size).fold(Figure::default(), Figure::plus)
    }

    /// Whether `other` adds nothing: it is about this pool, and is either from a lesser tool or says the same.
    pub(super) fn covers(&self, other: &Self) -> bool {
        let first = other.rows.iter().find(|row| !row.missing);
        let same_pool = first.is_some_and(|first| self.rows.iter().any(|row| row.path == first.path));
        let same_room = |(a, b): (&Row, &Row)| a.unallocated == b.unallocated;
        let same_state = self.rows.len() == other.rows.len() && self.rows.iter().zip(&other.rows).all(same_room);
        same_pool && other.tool != Tool::Lsblk && (self.tool != other.tool || same_state)
    }

    pub(super) fn title(&self) -> String {
        let command = match self.tool {
            Tool::Usage => "btrfs filesystem usage",
            Tool::DeviceUsage => "btrfs device usage",
            Tool::Show => "btrfs filesystem show",
            Tool::Lsblk => "lsblk",
        };
        let label = self.label.as_ref().map(|label| format!(" of {label}")).unwrap_or_default();
        format!("{command}{label}: {}, {}", counted(self.rows.len() as u64, "disk"), describe(self.size().bytes))
    }

    pub(super) fn into_reading(self, into: Option<&btrfs::Instance>) -> Result<Reading> {
        limits::total("", self.rows.iter().map(|row| row.size().bytes), "bytes (8 PiB) in all")?;
        let some = |bytes: u64| (bytes > 0).then(|| bytes.min(limits::TOTAL).into());
        let device = |row: &Row| Device {
            name: row.name(),
            used: some(row.used.bytes),
            metadata: some(row.metadata),
            missing: row.missing,
            ..Device::new(row.size().bytes)
        };
        let devices: Vec<Device> = self.rows.iter().map(device).collect();
        let mut notes = vec![format!("Read {}.", self.title())];
        let mut pool = match into {
            Some(pool) if self.tool == Tool::Lsblk => pool.with_devices(devices),
            _ => btrfs::Instance::new(devices, self.likely_profile()),
        };
        if let Some(into) = into {
            (pool.metadata_allowance, pool.before_5_15) = (into.metadata_allowance, into.before_5_15);
        }
        pool.stored = self.stored.map(Into::into);
        take_groups(&mut pool, &self.groups);
        pool.rounding =
            some(self.rows.iter().map(|row| row.unallocated).fold(Figure::default(), Figure::plus).rounding);
        if self.df.is_some() || self.estimated.is_some() {
            let unallocated = pool.unallocated().into();
            pool.reported =
                Some(Reported { df: self.df.map(Into::into), estimated: self.estimated.map(Into::into), unallocated });
        }
        notes.extend(self.remarks(&pool));
        notes.extend(self.notes);
        Ok(Reading { notes, ..Reading::of(Instance::Btrfs(pool)) })
    }

    /// For tools that name no profile, a guess from the raw bytes that each stored byte takes.
    fn likely_profile(&self) -> Profile {
        let used = self.rows.iter().map(|row| row.used.bytes).fold(0, u64::saturating_add);
        let complete = self.rows.iter().all(|row| !row.missing);
        let percent = self.stored.filter(|_| complete).and_then(|stored| used.saturating_mul(100).checked_div(stored));
        match (self.rows.len(), percent) {
            (1, _) | (_, Some(0..115)) => Profile::Single,
            (3.., Some(115..190)) => Profile::Raid5,
            (_, Some(115..190)) => Profile::Single,
            _ => Profile::Raid1,
        }
    }

    /// What was assumed, and what the user may not have noticed.
    fn remarks(&self, pool: &btrfs::Instance) -> Vec<String> {
        let data = pool.data.name();
        let mut notes = Vec::new();
        if self.tool == Tool::Lsblk {
            notes.push(format!(
                "Every whole disk is taken as empty, with {data} data. Remove those that are not for the pool."
            ));
        } else if self.groups.is_empty() {
            notes.push(format!(
                "It names no profile, so {data} is assumed. Choose the right one, or paste btrfs filesystem usage."
            ));
        } else if self.groups.iter().all(|group| group.bytes.is_none()) {
            notes.push("It does not say how full the chunks are, so they are taken as full.".into());
        }
        if pool.data_chunks.len() > 1 {
            notes.push(format!(
                "The data has several profiles. New data is written as {data}, and only its chunks count as room."
            ));
        }
        let slack = self.rows.iter().map(|row| row.slack).fold(0, u64::saturating_add);
        if slack >= crate::size::MIB {
            notes.push(format!(
                "{} of slack is left out. btrfs filesystem resize would add it to the pool.",
                describe(slack)
            ));
        }
        if let [only] = self.rows.as_slice()
            && ["/dev/mapper/cachedev_", "/dev/vg", "/dev/md"].iter().any(|prefix| only.path.starts_with(prefix))
        {
            notes.push(
                "btrfs sees one volume here, as on a Synology. The disks below it are hidden; type them in.".into(),
            );
        }
        notes
    }
}

/// Sets the pool's profiles and contents from its block groups.
pub(super) fn take_groups(pool: &mut btrfs::Instance, groups: &[Group]) {
    let preferred =
        |wanted: fn(Holds) -> bool| Profile::preferred(|p| groups.iter().any(|g| wanted(g.holds) && g.profile == p));
    let total = |wanted: &dyn Fn(&Group) -> bool, part: fn((u64, u64)) -> u64| -> Option<crate::Size> {
        let parts = groups.iter().filter(|group| wanted(group)).filter_map(|group| group.bytes.map(part));
        parts.reduce(u64::saturating_add).map(|bytes| bytes.min(limits::TOTAL).into())
    };
    let unused = |(size, used): (u64, u64)| size.saturating_sub(used);
    let Some(data) = preferred(Holds::is_data) else { return };

    pool.data = data;
    pool.metadata = preferred(|holds| holds == Holds::Metadata);
    pool.mixed = groups.iter().any(|group| group.holds == Holds::Mixed);
    pool.stored = total(&|group| group.holds.is_data(), |(_, used)| used).or(pool.stored.take());
    pool.metadata_unused =
        total(&|group| group.holds == Holds::Metadata && Some(group.profile) == pool.metadata, unused);
    pool.data_chunks.clear();
    for (profile, _) in Profile::REAL {
        let is_held = |group: &Group| group.holds.is_data() && group.profile == profile;
        // Old versions of mkfs left an empty single chunk behind, which says nothing of how the data is kept.
        if groups.iter().any(|group| is_held(group) && (profile == data || !matches!(group.bytes, Some((_, 0))))) {
            pool.data_chunks.push(DataChunks::new(profile, total(&is_held, unused).unwrap_or_default()));
        }
    }
}
