//! The commands. They are made of fixed words, numbers and variables, and never of the user's text or of a guess.

use diskfit_core::size::MIB;

use super::writer::Writer;
use crate::{
    Profile,
    plan::model::{Action, Aim, Filter, Kind, Member, NUDGE, State},
};

/// `PackMetadata` takes the chunks that are less than this many percent full.
const IDLE_USAGE: u64 = 50;

/// `disks` are as they were before the action. A disk that the command names by a variable, because its devid is not
/// known, is added to `unknown_devids`.
pub(super) fn command(
    writer: &Writer<'_>,
    action: Action,
    disks: &[Member],
    unknown_devids: &mut Vec<usize>,
) -> String {
    let path = |disk: usize| disks[disk].role.variable().map(|variable| format!("\"${variable}\""));
    let mut devid = |disk: usize| {
        if writer.knows_devid(disk) {
            return disks[disk].devid.to_string();
        }
        unknown_devids.push(disk);
        format!("\"${}\"", devid_variable(disk))
    };
    let words = match action {
        Action::Add { role, .. } => format!("device add \"${}\"", role.variable().unwrap_or_default()),
        Action::Replace { disk, new, .. } => {
            let avoid = if writer.distrusts(disk, &disks[disk]) { " -r" } else { "" };
            format!("replace start -B{avoid} {} \"$NEW{new}\"", path(disk).unwrap_or_else(|| devid(disk)))
        }
        Action::Resize { disk, aim: Aim::Whole, .. } => format!("filesystem resize {}:max", devid(disk)),
        Action::Resize { disk, size, aim: Aim::Nudge } => {
            let sign = if size < disks[disk].size { '-' } else { '+' };
            format!("filesystem resize {}:{sign}{}M", devid(disk), NUDGE / MIB)
        }
        Action::Resize { disk, size, .. } => format!("filesystem resize {}:{}M", devid(disk), size / MIB),
        Action::Remove { disk } if is_the_missing_one(writer, disk, disks) => "device remove missing".into(),
        Action::Remove { disk } => format!("device remove {}", path(disk).unwrap_or_else(|| devid(disk))),
        Action::Balance { filter, limit, .. } => {
            balance(writer, Kind::Data, &filters(None, filter, filter.disk.map(devid), limit))
        }
        Action::Convert { kind, profile, disk } => {
            // Linux wants -f before it leaves metadata with a single copy.
            let is_forced =
                (kind == Kind::Metadata || writer.start.mixed) && matches!(profile, Profile::Single | Profile::Raid0);
            let filters = filters(Some(profile), Filter::default(), disk.map(devid), None);
            balance(writer, kind, &filters) + if is_forced { " -f" } else { "" }
        }
        // btrfs wants -f before it touches only the system chunks.
        Action::ConvertSystem { profile } => format!("balance start -sconvert={},soft -f", profile.name()),
        Action::MoveSystem { disk } => format!("balance start -sdevid={} -f", devid(disk)),
        Action::PackMetadata { chunks } => {
            balance(writer, Kind::Metadata, &format!("usage={IDLE_USAGE},{}", at_most(chunks)))
        }
        Action::DropEmpty { kind } => balance(writer, kind, "usage=0"),
        Action::Scrub => "scrub start -B".into(),
        Action::CancelBalance => "balance cancel".into(),
    };
    format!("btrfs {words} \"$MNT\"")
}

/// The filters of a balance. `devid` stands for the filter's disk.
fn filters(convert: Option<Profile>, filter: Filter, devid: Option<String>, limit: Option<u64>) -> String {
    let all = [
        convert.map(|profile| format!("convert={},soft", profile.name())),
        filter.usage.map(|percent| format!("usage={percent}")),
        devid.map(|devid| format!("devid={devid}")),
        filter.widest.map(|widest| format!("stripes=1..{widest}")),
        filter.below.map(|address| format!("vrange=0..{address}")),
        limit.map(at_most),
    ];
    all.into_iter().flatten().collect::<Vec<String>>().join(",")
}

/// Linux reads a plain `limit=8` as a minimum too, so it skips chunks, or moves none, if fewer pass the other filters.
fn at_most(chunks: u64) -> String {
    format!("limit=0..{chunks}")
}

pub(super) fn devid_variable(disk: usize) -> String {
    format!("DEVID{}", disk + 1)
}

/// The word `missing` saves looking up a devid. It matches the first disk that was absent when the pool was mounted.
fn is_the_missing_one(writer: &Writer<'_>, disk: usize, disks: &[Member]) -> bool {
    let mut missing = (0..disks.len()).filter(|&other| disks[other].state == State::Missing);
    let is_only = (missing.next(), missing.next()) == (Some(disk), None);
    is_only && !writer.knows_devid(disk) && !writer.instance.devices[disk].dropped && writer.detached.is_empty()
}

/// A pool with mixed chunks takes only the same filters for both kinds.
fn balance(writer: &Writer<'_>, kind: Kind, filters: &str) -> String {
    match kind {
        _ if writer.start.mixed => format!("balance start -d{filters} -m{filters}"),
        Kind::Data => format!("balance start -d{filters}"),
        Kind::Metadata => format!("balance start -m{filters}"),
    }
}
