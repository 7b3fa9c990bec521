//! The errors of btrfs's tools and of the kernel's log, and `btrfs balance status`.
//!
//! The phrases are those of btrfs-progs (`cmds/balance.c`, `cmds/device.c`, `common/utils.c`) and of Linux (`fs/btrfs`:
//! `volumes.c`, `disk-io.c`, `messages.c`). A log is a history, so a later line can undo an earlier one.

use crate::condition::{Balance, Failure, Mount};
use diskfit_listing::Words;

/// The state of a pool after the last message about it.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Log {
    pub(super) failures: Vec<Failure>,
    /// `Some(None)` if the paste says that there is no balance.
    pub(super) balance: Option<Option<Balance>>,
    pub(super) mount: Option<Mount>,
    pub(super) missing_devids: Vec<u64>,
    /// It was mounted with a disk missing at some time.
    pub(super) was_degraded: bool,
}

impl Log {
    /// `is_ours` says whether a device that the kernel names may belong to the pool.
    pub(super) fn read(lines: &[Words<'_>], is_ours: &dyn Fn(&str) -> bool) -> Self {
        let mut log = Self::default();
        for (at, line) in lines.iter().enumerate().filter(|(_, line)| opens_message(line)) {
            // Mail folds a long message onto the next line.
            let folded = lines.get(at + 1).filter(|next| !opens_message(next)).map_or(&[][..], |next| &next.all);
            let message = [&line.all, folded].concat().join(" ").to_ascii_lowercase();
            let is_understood = if is_from_kernel(line) {
                let is_of_another_pool = device_of(line).is_some_and(|device| !is_ours(device));
                is_of_another_pool || log.take_kernel_message(&message) || is_information(line)
            } else {
                log.take_error(&message)
            };
            if is_understood {
                line.mark_read();
            }
        }
        let is_unexplained = log.failures.is_empty();
        for line in lines {
            if is_failed_write(line) && is_unexplained {
                log.add(Failure::NoSpace);
                line.mark_read();
            } else if let Some(balance) = balance_status(line) {
                log.balance = Some(balance);
                line.mark_read();
            } else if line.text.contains(" chunks balanced (") {
                // How far it has come changes no advice.
                line.mark_read();
            }
        }
        log
    }

    pub(super) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    fn add(&mut self, failure: Failure) {
        if !self.failures.contains(&failure) {
            self.failures.push(failure);
        }
    }

    pub(super) fn forget(&mut self, failures: &[Failure]) {
        self.failures.retain(|failure| !failures.contains(failure));
    }

    /// Says whether the message is a known one.
    fn take_error(&mut self, message: &str) -> bool {
        let has = |phrase: &str| message.contains(phrase);
        let lacks_space = has("no space left") || has("no enough free space");
        if has("error during balancing") && lacks_space {
            self.add(Failure::BalanceNoSpace);
        } else if (has("error removing") || has("unable to resize")) && lacks_space {
            self.add(Failure::RemovalNoSpace);
        } else if has("another exclusive operation") || has("resize operation in progress") {
            self.add(Failure::Busy);
            if has("'balance") {
                self.balance = Some(Some(if has("'balance paused'") { Balance::Paused } else { Balance::Running }));
            }
        } else if has("error during balancing") && has("operation now in progress") {
            self.add(Failure::Busy);
            self.balance = Some(Some(Balance::Running));
        } else if has("unable to go below") {
            self.add(Failure::TooFewDisks);
        } else if has("input/output error") && is_btrfs_error(message) {
            self.add(Failure::IoError);
        } else if has("read-only file system") && is_btrfs_error(message) {
            self.mount = Some(Mount::ReadOnly);
        } else {
            return false;
        }
        true
    }

    /// Says whether the message is a known one.
    fn take_kernel_message(&mut self, message: &str) -> bool {
        use Failure::*;
        let has = |phrase: &str| message.contains(phrase);
        // Newer kernels name the error where older ones give its number.
        let has_error =
            |number: &str, name: &str| message.split([' ', '=', '(', ')']).any(|word| word == number || word == name);
        let lacks_space = has_error("-28", "-enospc");
        if has("first mount of filesystem") {
            self.forget(&[ReadOnlyNoSpace, ForcedReadOnly, MountNeedsDegraded, DegradedMountRefused]);
            (self.mount, self.missing_devids) = (None, Vec::new());
        } else if has("enospc errors during balance") || (has("balance: ended") && lacks_space) {
            self.add(BalanceNoSpace);
            self.balance = None;
        } else if has("balance: paused") || has("balance: resume skipped") {
            self.balance = Some(Some(Balance::Paused));
        } else if has("balance: invalid convert") {
            self.add(Failure::TooFewDisks);
        } else if has("balance: ") {
            self.balance = None;
            if has("ended with status: 0") {
                self.forget(&[BalanceNoSpace]);
            }
        } else if has("transaction aborted") || has("errno=") || has("forced readonly") {
            // The first error is the cause. Those that follow it come from cleaning up.
            if !self.failures.iter().any(|failure| matches!(failure, ReadOnlyNoSpace | ForcedReadOnly)) {
                self.add(if lacks_space { ReadOnlyNoSpace } else { ForcedReadOnly });
            }
            self.mount = Some(Mount::ReadOnly);
        } else if has("mount is not allowed") {
            self.forget(&[MountNeedsDegraded]);
            self.add(DegradedMountRefused);
        } else if has("open_ctree failed") {
            self.mount = Some(Mount::Unmounted);
        } else if let Some(devid) = missing_devid(message) {
            // It only matters whether there are several.
            if self.missing_devids.len() < 2 && !self.missing_devids.contains(&devid) {
                self.missing_devids.push(devid);
            }
            // With `degraded`, the same message is a warning.
            if has("btrfs error") {
                self.add(MountNeedsDegraded);
            } else {
                self.forget(&[MountNeedsDegraded]);
                (self.mount, self.was_degraded) = (None, true);
            }
        } else if (has("to read chunk tree") || has("to read the system array")) && has_error("-2", "-enoent") {
            self.add(MountNeedsDegraded);
        } else {
            return false;
        }
        true
    }
}

pub(super) fn is_failed_write(line: &Words<'_>) -> bool {
    line.text.contains("o space left on device") && !is_from_kernel(line)
}

/// Whether any line is surely a message from btrfs, understood or not.
pub(super) fn has_messages(lines: &[Words<'_>]) -> bool {
    lines.iter().any(|line| {
        device_of(line).is_some() || (opens_message(line) && is_btrfs_error(&line.text.to_ascii_lowercase()))
    })
}

fn is_btrfs_error(message: &str) -> bool {
    const OPENINGS: [&str; 5] =
        ["error during balancing", "error removing", "error adding dev", "unable to resize '", "dev_replace_start"];
    OPENINGS.iter().any(|opening| message.contains(opening))
}

fn opens_message(line: &Words<'_>) -> bool {
    is_from_kernel(line) || line.text.contains("ERROR:")
}

/// `BTRFS error (device sda): …`, `BTRFS: …`, or `btrfs: …` from before 2014.
fn is_from_kernel(line: &Words<'_>) -> bool {
    let is_level = |word: &str| matches!(word.trim_end_matches(':'), "info" | "warning" | "error" | "critical");
    line.all.iter().any(|word| matches!(*word, "BTRFS:" | "btrfs:")) || line.value_of("BTRFS").is_some_and(is_level)
}

/// Whether the kernel logs the message below the level of a warning. Finding a device is logged without its level.
fn is_information(line: &Words<'_>) -> bool {
    line.value_of("BTRFS") == Some("info") || line.value_of("BTRFS:") == Some("device")
}

/// The name in `(device sda)`, or in `(device sda: state EA)`.
pub(super) fn device_of<'a>(line: &Words<'a>) -> Option<&'a str> {
    Some(line.value_of("(device").filter(|_| is_from_kernel(line))?.trim_end_matches([')', ':']))
}

/// From `devid 2 uuid … is missing`.
fn missing_devid(message: &str) -> Option<u64> {
    let (_, rest) = message.split_once("devid ").filter(|(_, rest)| rest.contains("is missing"))?;
    rest.split(' ').next()?.parse::<u32>().ok().map(u64::from)
}

/// From `Balance on '/mnt' is paused`, or `No balance found on '/mnt'`.
fn balance_status(line: &Words<'_>) -> Option<Option<Balance>> {
    if line.starts_with("No balance found on") {
        return Some(None);
    }
    let state = line.after("Balance on")?.rsplit(|word| *word == "is").next()?.first()?;
    match state.trim_end_matches(',') {
        "running" => Some(Some(Balance::Running)),
        "paused" => Some(Some(Balance::Paused)),
        _ => None,
    }
}
