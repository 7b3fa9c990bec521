//! What else a paste shows about a pool: its kernel, its condition, and what lies below its device.

use diskfit_core::assumption::Assumption;
use diskfit_listing::{Words, lsblk};

use super::{condition, paste::Paste, report::Row};
use crate::condition::Kernel;
use crate::{Device, Instance, code::Code};

/// Adds what the lines show to the pool, whose devices are `rows`. Returns a note on what they show that was not used.
pub(super) fn add_to(pool: &mut Instance, rows: &[Row], paste: &Paste<'_>) -> Vec<String> {
    let lines = &paste.lines;
    kernel(pool, lines);
    if pool.is_in_use() || pool.overview.is_some() {
        pool.assumed.extend(layer_below(rows, lines));
        drives(pool, lines);
        condition::add_to(pool, rows, paste);
    }
    let is_table =
        |line: &Words<'_>| (line.starts_with("Disk") && line.text.contains("/dev/")) || line.starts_with("label-id:");
    let note = "The partition tables in the paste were not used. To plan partitions, paste one by itself.";
    lines.iter().any(is_table).then(|| note.into()).into_iter().collect()
}

/// Members that `lsblk` shows below one disk, such as two LVM volumes. One that spans several disks is left out.
fn drives(pool: &mut Instance, lines: &[Words<'_>]) {
    let listings = lsblk::find(lines).unwrap_or_default();
    let Some(listing) = listings.last() else { return };
    let below = |member: &Device| {
        let families = listing.rows.chunk_by(|_, next| !next.is_disk());
        let mut holding =
            families.filter(|rows| rows[0].is_disk() && rows.iter().any(|row| Some(&row.name) == member.name.as_ref()));
        holding.next().filter(|_| holding.next().is_none()).map(|rows| &rows[0].name)
    };
    let drives: Vec<Option<&String>> = pool.devices.iter().map(below).collect();
    for (device, drive) in pool.devices.iter_mut().zip(&drives) {
        device.drive = drive.filter(|_| drives.iter().filter(|other| *other == drive).count() > 1).cloned();
    }
}

fn kernel(pool: &mut Instance, lines: &[Words<'_>]) {
    let mut versions = Vec::new();
    for line in lines {
        let Some((major, minor)) = kernel_version(line) else { continue };
        versions.push(Kernel { major, minor });
        // A sentence or a message that mentions the kernel says other things too.
        if line.all.len() == 1 || line.all[0] == "Linux" {
            line.mark_read();
        }
    }
    pool.kernel = versions.iter().max().copied().or(pool.kernel);
    let Some(&Kernel { major, minor }) = versions.iter().filter(|&&version| version < Kernel::NARROW_STRIPES).max()
    else {
        if !versions.is_empty() {
            pool.before_5_15 = false;
        }
        return;
    };
    let rule = "Before 5.15, raid0 needs room on two disks and raid10 on four";
    pool.before_5_15 = versions.iter().all(|&version| version < Kernel::NARROW_STRIPES);
    let guess = if pool.before_5_15 {
        format!("The paste shows Linux {major}.{minor}. {rule}, and that rule is applied.")
    } else {
        format!("The paste names Linux {major}.{minor} and a newer one, which is assumed. {rule}.")
    };
    pool.assumed.remove(Code::OldKernel);
    pool.assumed.push(Assumption::new(Code::OldKernel, guess).about("before_5_15", pool.before_5_15.then_some(true)));
}

/// From `uname -a`, `uname -r`, the kernel's own messages, or words such as "kernel 4.19".
fn kernel_version(line: &Words<'_>) -> Option<(u32, u32)> {
    const DISTRIBUTIONS: [&str; 8] =
        ["alma", "alpine", "amazon", "centos", "enterprise", "oracle", "rocky", "scientific"];
    let has_three_parts = |word: &str| word.trim_end_matches('.').matches('.').count() >= 2;
    if let [release] = line.all[..] {
        return version(release).filter(|_| has_three_parts(release));
    }
    let is_one_of =
        |word: &str, names: &[&str]| names.iter().any(|name| word.trim_matches([':', '(']).eq_ignore_ascii_case(name));
    let keys = (0..line.all.len()).filter(|&at| is_one_of(line.all[at], &["linux", "kernel", "tainted"]));
    keys.filter(|&at| at == 0 || !is_one_of(line.all[at - 1], &DISTRIBUTIONS)).find_map(|at| {
        let following =
            line.all[at + 1..].iter().take(3).take_while(|word| !word.to_ascii_lowercase().contains("btrfs"));
        // A host's name may stand before the release, but then "Linux Mint 19.3" must not pass for one.
        let is_kernel = is_one_of(line.all[at], &["kernel"]);
        following
            .enumerate()
            .filter(|(gap, word)| *gap == 0 || is_kernel || has_three_parts(word))
            .find_map(|(_, word)| version(word))
    })
}

/// `(4, 19)` for `4.19.0-6-amd64`, and nothing for a size such as `4.00GiB` or a date such as `3.4.2019`.
fn version(word: &str) -> Option<(u32, u32)> {
    let numbers = word.trim_start_matches(['v', '(']);
    let (numbers, rest) =
        numbers.split_at(numbers.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(numbers.len()));
    let mut parts = numbers.split('.').map(str::parse::<u32>);
    let (major, minor) = (parts.next()?.ok()?, parts.next()?.ok()?);
    let is_release = parts.next().and_then(Result::ok).is_none_or(|patch| patch < 1000) && !rest.ends_with('B');
    (is_release && ((2, 6)..(10, 0)).contains(&(major, minor))).then_some((major, minor))
}

/// A pool of one device that is itself made of disks.
fn layer_below(rows: &[Row], lines: &[Words<'_>]) -> Option<Assumption> {
    let [only] = rows else { return None };
    let path = only.path.as_str();
    let is_volume = path.starts_with("/dev/vg") || path.starts_with("/dev/mapper/vg") || path.starts_with("/dev/md");
    let names_synology = |line: &Words<'_>| {
        let lower = line.text.to_ascii_lowercase();
        ["synology", "diskstation", " /volume1"].iter().any(|name| lower.contains(name))
    };
    let has_its_path = ["/dev/mapper/cachedev_", "/dev/vg1000/lv"].iter().any(|start| path.starts_with(start))
        || (is_volume && path.contains("volume_"));
    let what = if has_its_path || (is_volume && lines.iter().any(names_synology)) {
        "a Synology volume"
    } else if path.starts_with("/dev/md") {
        "an md array"
    } else {
        return None;
    };
    let message =
        format!("btrfs sees one device here, {what}. The disks below it, and their redundancy, are not counted.");
    Some(Assumption::new(Code::LayerBelow, message))
}
