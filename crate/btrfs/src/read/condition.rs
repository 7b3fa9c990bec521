//! Gives a pool what the paste says of its condition: how it is mounted, what has failed, and its disks' errors.

use std::collections::BTreeMap;

use diskfit_core::{
    assumption::Assumption,
    words::{listed, quoted},
};
use diskfit_listing::Words;

use super::{
    log::Log,
    paste::Paste,
    report::Row,
    stats::{self, Counted},
};
use crate::{
    Instance,
    code::Code,
    condition::{Errors, Failure, Mount},
};

/// `rows` are the pool's devices as the paste lists them. There are none if the pool comes from an earlier paste.
pub(super) fn add_to(pool: &mut Instance, rows: &[Row], paste: &Paste<'_>) {
    let lines = &paste.lines;
    let names: Vec<Option<String>> = pool.devices.iter().map(|device| device.name.clone()).collect();
    let index_of = |path: &str| {
        let name = Row::new(&[path]).name();
        let by_path = rows.iter().position(|row| row.path == path && path.starts_with('/'));
        by_path.or_else(|| names.iter().position(|known| name.is_some() && *known == name))
    };
    // The kernel calls a mapped device `dm-0`, and may name a pool after a disk that is gone.
    let has_unnamed = names.is_empty() || names.contains(&None) || pool.devices.iter().any(|device| device.missing);
    let is_ours = |name: &str| has_unnamed || name.starts_with("dm-") || index_of(&format!("/dev/{name}")).is_some();

    let log = Log::read(lines, &is_ours);
    let stated = mount(lines, &index_of);
    add_missing(pool, &log, stated.is_some());
    add_errors(pool, &paste.counts, &index_of);
    pool.balance = log.balance.unwrap_or(pool.balance);
    for failure in log.failures {
        if !pool.failures.contains(&failure) {
            pool.failures.push(failure);
        }
    }

    pool.mount = stated.or(log.mount).or(pool.mount);
    if let Some(mount) = stated {
        forget_what_is_over(pool, mount);
    }
}

/// The log keeps old errors. The list of mounts says how things are now.
fn forget_what_is_over(pool: &mut Instance, mount: Mount) {
    use Failure::*;
    pool.failures.retain(|failure| match failure {
        MountNeedsDegraded => false,
        ReadOnlyNoSpace | ForcedReadOnly | DegradedMountRefused => mount == Mount::ReadOnly,
        _ => true,
    });
}

/// From `/proc/mounts`, `mount` or `findmnt`. A pool is writable if any of its mounts is.
fn mount(lines: &[Words<'_>], index_of: &dyn Fn(&str) -> Option<usize>) -> Option<Mount> {
    let entries = lines.iter().filter_map(|line| {
        let at = line.all.iter().position(|word| *word == "btrfs")?;
        let source = line.all[..at].iter().find(|word| word.starts_with("/dev/"))?.split('[').next()?;
        let mut options = line.all.get(at + 1)?.trim_matches(['(', ')']).split(',');
        let access = options.next().filter(|access| ["rw", "ro"].contains(access))?;
        line.mark_read();
        let mount_point = line.all[..at].iter().find(|word| word.starts_with('/') && !word.starts_with("/dev/"));
        Some(((source, mount_point.copied()), access == "rw" && !options.any(|option| option == "emergency_ro")))
    });
    // Of two lines about one mount point, the later is its present state.
    let latest: BTreeMap<_, _> = entries.collect();
    let mut entries: Vec<(&str, bool)> =
        latest.into_iter().map(|((source, _), is_writable)| (source, is_writable)).collect();
    if entries.iter().any(|entry| entry.0 != entries[0].0) {
        entries.retain(|(source, _)| index_of(source).is_some());
    }
    let is_writable = entries.iter().map(|entry| entry.1).max()?;
    Some(if is_writable { Mount::Writable } else { Mount::ReadOnly })
}

fn add_missing(pool: &mut Instance, log: &Log, is_mounted: bool) {
    let is_refused = |failure: &Failure| matches!(failure, Failure::MountNeedsDegraded | Failure::DegradedMountRefused);
    if let Some(overview) = &mut pool.overview {
        overview.missing |= !log.missing_devids.is_empty() || log.failures.iter().any(is_refused);
        return;
    }
    let is_whole = pool.devices.iter().all(|device| !device.missing);
    if is_whole && !is_mounted && log.failures.iter().any(is_refused) {
        let doubt = "A mount failed for a missing disk, but the list of disks has them all. If that list is older than the error, \
                     the pool is now degraded: paste btrfs filesystem show.";
        pool.assumed.push(Assumption::new(Code::MountFailed, doubt).doubtful());
    }
    pool.was_degraded |= is_whole && log.was_degraded;
    // A log can be out of date, so its devid is taken only where it cannot be that of a disk that is present.
    let is_free = |devid: u64| pool.devices.iter().all(|device| device.devid != Some(devid));
    let devid = if let [only] = log.missing_devids[..] { Some(only).filter(|&only| is_free(only)) } else { None };
    let mut unnumbered = pool.devices.iter_mut().filter(|device| device.devid.is_none());
    if let (Some(device), None) = (unnumbered.next(), unnumbered.next())
        && device.missing
    {
        device.devid = devid;
    }
}

fn add_errors(pool: &mut Instance, counts: &[Counted], index_of: &dyn Fn(&str) -> Option<usize>) {
    let has_errors = |counted: &Counted| counted.errors != Errors::default();
    if let Some(overview) = &mut pool.overview {
        overview.has_errors |= counts.iter().any(has_errors);
        return;
    }
    let mut totals: Vec<Option<Errors>> = vec![None; pool.devices.len()];
    let mut unplaced: Vec<&str> = Vec::new();
    for counted in counts {
        let by_devid =
            || pool.devices.iter().position(|device| counted.devid.is_some() && device.devid == counted.devid);
        let only_missing = || {
            let mut missing = (0..pool.devices.len()).filter(|&i| pool.devices[i].missing);
            missing.next().filter(|_| missing.next().is_none() && counted.path.starts_with("devid:"))
        };
        match index_of(&counted.path).or_else(by_devid).or_else(only_missing) {
            Some(index) => {
                totals[index] = Some(stats::highest(totals[index].unwrap_or_default(), counted.errors));
                pool.devices[index].devid = pool.devices[index].devid.or(counted.devid);
            }
            None if has_errors(counted) && !unplaced.contains(&&*counted.path) && unplaced.len() < 100 => {
                unplaced.push(&counted.path);
            }
            None => {}
        }
    }
    for (device, errors) in pool.devices.iter_mut().zip(totals).filter(|(_, errors)| errors.is_some()) {
        device.errors = errors.filter(|errors| *errors != Errors::default());
    }
    if !unplaced.is_empty() {
        let name = |path: &str| Row::new(&[path]).name().map_or("a disk".into(), |name| quoted(&name));
        let names = listed(unplaced.into_iter().map(name));
        let doubt = format!("btrfs has counted errors on {names}. This pool lists no disk by that name.");
        pool.assumed.push(Assumption::new(Code::ErrorsElsewhere, doubt).doubtful());
    }
}
