//! Gives a pool what the paste says of its condition: how it is mounted, what has failed, and its disks' errors.

use diskfit_core::{
    assumption::Assumption,
    words::{counted, listed, quoted, quoted_up_to},
};
use diskfit_listing::device;

use super::{
    log::{Doubt, Log, Message, Owner},
    mounts,
    paste::Paste,
    report::Row,
    stats::{self, Counted},
};
use crate::{
    Instance,
    code::Code,
    condition::{Errors, Failure, Mount},
};

/// How many kinds of message are quoted in a finding each. The others are counted.
const MOST_QUOTED: usize = 8;

/// `rows` are the pool's devices as the paste lists them. There are none if the pool comes from an earlier paste.
pub(super) fn add_to(pool: &mut Instance, rows: &[Row], paste: &Paste<'_>) {
    let lines = &paste.lines;
    let names: Vec<Option<String>> = pool.devices.iter().map(|device| device.name.clone()).collect();
    let index_of = |path: &str| {
        let name = Row::new(&[path]).name();
        let by_path = rows.iter().position(|row| row.path == path && path.starts_with('/'));
        by_path.or_else(|| names.iter().position(|known| name.is_some() && *known == name))
    };
    let members: Vec<&str> = names.iter().flatten().map(String::as_str).collect();
    // The kernel may name a pool after a disk that is gone, and it calls a mapped device `dm-0`.
    let has_unnamed = names.is_empty() || names.contains(&None) || pool.devices.iter().any(|device| device.missing);
    let has_mapped = members.iter().any(|name| !device::is_named_as_a_disk(name) && !name.starts_with("dm-"));
    let may_own = |name: &str| has_unnamed || members.contains(&name) || (has_mapped && name.starts_with("dm-"));

    let mut log = Log::read(lines, &Owner { may_own: &may_own, members: &members, fingerprint: pool.fingerprint });
    let mounts = mounts::read(lines, &|path| index_of(path).is_some());
    if pool.has_missing_disk() && !log.tried_degraded {
        // The missing disk accounts for it.
        log.forget(&[Failure::MountFailed]);
    }
    pool.no_checksums |= log.lacks_checksums || mounts.lacks_checksums;
    pool.swap_file = mounts.has_swap_file.unwrap_or(pool.swap_file || log.has_swap_file);
    pool.log_read |= log.is_present;
    add_missing(pool, &log, mounts.state.is_some());
    add_doubts(pool, &log, &index_of);
    add_errors(pool, &paste.counts, &index_of);
    quote(pool, &log.unexplained);
    pool.balance = log.balance.unwrap_or(pool.balance);
    log.failures.into_iter().for_each(|failure| add_failure(pool, failure));

    pool.mount = mounts.state.or(log.mount).or(pool.mount);
    if let Some(mount) = mounts.state {
        forget_what_is_over(pool, mount);
    }
}

fn add_failure(pool: &mut Instance, failure: Failure) {
    if !pool.failures.contains(&failure) {
        pool.failures.push(failure);
    }
}

/// The log keeps old errors. The list of mounts says how things are now.
fn forget_what_is_over(pool: &mut Instance, mount: Mount) {
    use Failure::*;
    pool.failures.retain(|failure| match failure {
        MountNeedsDegraded => false,
        ReadOnlyNoSpace | ForcedReadOnly | DegradedMountRefused | MountFailed => mount == Mount::ReadOnly,
        _ => true,
    });
}

fn quote(pool: &mut Instance, messages: &[Message]) {
    let mut warn = |message: String| pool.assumed.push(Assumption::new(Code::UnexplainedMessage, message).doubtful());
    for Message { line, text } in messages.iter().take(MOST_QUOTED) {
        let text = quoted_up_to(text, 200);
        warn(format!(
            "diskfit cannot explain the kernel’s message on line {line}, so the answer does not take it into account: {text}"
        ));
    }
    if let Some(others @ [next, ..]) = messages.get(MOST_QUOTED..) {
        let others = counted(others.len() as u64, "more message");
        warn(format!("From line {} on, the log has at least {others} that diskfit cannot explain.", next.line));
    }
}

/// Marks the disks that the log shows to have stale copies. Where it does not say which, all are in doubt.
fn add_doubts(pool: &mut Instance, log: &Log, index_of: &dyn Fn(&str) -> Option<usize>) {
    let present = |devid: u64| pool.devices.iter().position(|device| device.devid == Some(devid) && !device.missing);
    let never_repaired = log.once_missing.iter().filter(|_| pool.no_checksums).map(|&devid| Doubt::WasAway(devid));
    let mut stale: Vec<usize> = Vec::new();
    let (mut was_degraded, mut has_bad_copy) = (false, false);
    for doubt in log.doubts.iter().cloned().chain(never_repaired) {
        match doubt {
            Doubt::WasAway(devid) => {
                stale.extend(present(devid));
                was_degraded |= present(devid).is_some() || !pool.has_missing_disk();
            }
            Doubt::BadCopyOn(path) if index_of(&path).is_some() => stale.extend(index_of(&path)),
            Doubt::BadCopyOn(_) | Doubt::BadCopy => has_bad_copy = true,
        }
    }
    pool.was_degraded |= was_degraded && pool.overview.is_none();
    stale.into_iter().for_each(|disk| pool.devices[disk].stale = true);
    if has_bad_copy {
        add_failure(pool, Failure::BadCopy);
    }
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
