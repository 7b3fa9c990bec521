//! How the pool is mounted, and whether it holds a swap file: `/proc/mounts`, `mount`, `findmnt` and `/proc/swaps`.

use diskfit_listing::Words;

use crate::condition::Mount;

/// What the lists say of one pool.
#[derive(Default)]
pub(super) struct Mounts {
    pub(super) state: Option<Mount>,
    pub(super) lacks_checksums: bool,
    /// `None` unless the paste lists what is used for swap.
    pub(super) has_swap_file: Option<bool>,
}

struct Entry<'a> {
    source: &'a str,
    mount_point: Option<&'a str>,
    options: Vec<&'a str>,
}

/// `is_member` says whether a path is that of one of the pool's devices.
pub(super) fn read(lines: &[Words<'_>], is_member: &dyn Fn(&str) -> bool) -> Mounts {
    let mut entries: Vec<Entry<'_>> = Vec::new();
    for entry in lines.iter().filter_map(entry) {
        // Of two lines about one mount point, the later is its present state.
        entries.retain(|known| (known.source, known.mount_point) != (entry.source, entry.mount_point));
        if entries.len() < diskfit_core::limits::DEVICES as usize {
            entries.push(entry);
        }
    }
    // One device has several paths, so the only one that is listed need not be the one that btrfs prints.
    let is_one_pool = entries.iter().all(|entry| entry.source == entries[0].source);
    let is_ours = |entry: &&Entry<'_>| is_one_pool || is_member(entry.source);
    let ours = || entries.iter().filter(is_ours);

    let is_writable = |entry: &Entry<'_>| entry.options[0] == "rw" && !entry.options.contains(&"emergency_ro");
    let holds = |file: &&str| {
        let around = entries.iter().filter(|entry| entry.mount_point.is_some_and(|folder| lies_in(file, folder)));
        around.max_by_key(|entry| entry.mount_point.map(str::len)).is_some_and(|entry| is_ours(&entry))
    };
    Mounts {
        // A pool is writable if any of its mounts is.
        state: ours().map(is_writable).max().map(|any| if any { Mount::Writable } else { Mount::ReadOnly }),
        lacks_checksums: ours().any(|entry| entry.options.iter().any(|option| option.starts_with("nodata"))),
        has_swap_file: swap_files(lines).filter(|_| !entries.is_empty()).map(|files| files.iter().any(holds)),
    }
}

pub(super) fn lies_in(path: &str, folder: &str) -> bool {
    path.strip_prefix(folder.trim_end_matches('/')).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn entry<'a>(line: &Words<'a>) -> Option<Entry<'a>> {
    let at = line.all.iter().position(|word| *word == "btrfs")?;
    let source = line.all[..at].iter().find(|word| word.starts_with("/dev/"))?.split('[').next()?;
    let options: Vec<&str> = line.all.get(at + 1)?.trim_matches(['(', ')']).split(',').collect();
    if !matches!(options[0], "rw" | "ro") {
        return None;
    }
    line.mark_read();
    let mount_point = line.all[..at].iter().copied().find(|word| word.starts_with('/') && !word.starts_with("/dev/"));
    Some(Entry { source, mount_point, options })
}

/// From `/proc/swaps` or `swapon --show`.
fn swap_files<'a>(lines: &[Words<'a>]) -> Option<Vec<&'a str>> {
    let is_heading =
        |line: &Words<'_>| line.starts_with("Filename Type Size") || line.starts_with("NAME TYPE SIZE USED");
    let heading = lines.iter().rposition(is_heading)?;
    lines[heading].mark_read();
    let mut files = Vec::new();
    for line in &lines[heading + 1..] {
        match line.all[..] {
            [path, "file", _, _, _] => files.push(path),
            [_, "partition", _, _, _] => {}
            _ => break,
        }
        line.mark_read();
    }
    Some(files)
}
