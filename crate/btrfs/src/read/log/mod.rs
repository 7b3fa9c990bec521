//! What a paste tells of a pool's past: the kernel's log, the errors of btrfs's tools, and their reports on a balance
//! and on a scrub.
//!
//! Each line becomes an [`Event`], and the events are taken in order, because a later one can undo an earlier one. A
//! message at the level of a warning or above that is no known event is kept, to be quoted.

mod event;
mod kernel;
mod message;
mod tools;

use diskfit_listing::Words;

use self::event::{Event, MountRefusal, Scrub};
pub use self::tools::is_failed_write;
pub(super) use self::{
    kernel::{Owner, complained_of},
    message::Message,
    tools::failed_path,
};
use crate::condition::{Balance, Failure, Mount};

/// The state of a pool after the last message about it.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Log {
    pub(super) failures: Vec<Failure>,
    /// `Some(None)` if the paste says that there is no balance.
    pub(super) balance: Option<Option<Balance>>,
    pub(super) mount: Option<Mount>,
    /// The disks that the latest mount lacked.
    pub(super) missing_devids: Vec<u64>,
    /// What may have gone wrong with copies, and no scrub has put right since.
    pub(super) doubts: Vec<Doubt>,
    /// The disks that any mount lacked. Files without checksums stay stale on them, even after a scrub.
    pub(super) once_missing: Vec<u64>,
    pub(super) tried_degraded: bool,
    pub(super) lacks_checksums: bool,
    pub(super) has_swap_file: bool,
    /// The paste has the kernel's log, even if nothing in it is about this pool.
    pub(super) is_present: bool,
    pub(super) unexplained: Vec<Message>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Doubt {
    /// The pool was mounted without this devid.
    WasAway(u64),
    /// A copy on the device with this path was bad.
    BadCopyOn(String),
    /// A copy was bad, and the message does not say where.
    BadCopy,
}

/// What must be remembered while the events are taken, besides the log's own fields.
#[derive(Default)]
struct History {
    log: Log,
    /// Tree blocks that failed their check and were not repaired: the address, and the copy that was bad.
    bad_blocks: Vec<(u64, u64)>,
    mount_refusal: Option<MountRefusal>,
    /// What `btrfs balance status` said.
    stated_balance: Option<Option<Balance>>,
    /// `btrfs scrub status` shows a scrub that ran to its end. Without that, the log's scrubs may have been cut short.
    has_whole_scrub: bool,
    /// `btrfs scrub status` counts errors that the latest scrub could not repair.
    has_uncorrectable: bool,
}

/// Whether any line is surely a message from btrfs, understood or not.
pub(super) fn has_messages(lines: &[Words<'_>]) -> bool {
    lines.iter().any(|line| kernel::device_of(line).is_some() || tools::is_from_btrfs(line))
}

/// Lists that a log adds to stop growing here. It only matters whether they have a few entries, or many.
const MOST_KEPT: usize = 64;

fn keep<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if list.len() < MOST_KEPT && !list.contains(&item) {
        list.push(item);
    }
}

impl Log {
    pub(super) fn read(lines: &[Words<'_>], owner: &Owner<'_>) -> Self {
        let mut events = kernel::events(lines, owner);
        let is_present = kernel::is_present(lines);
        events.extend(tools::events(lines, owner.fingerprint));
        diskfit_core::sort::by_key(&mut events, |&(at, _)| at);

        let has_whole_scrub = events.iter().any(|(_, event)| *event == Event::ScrubStatus(Scrub::Finished));
        let mut history = History { has_whole_scrub, ..History::default() };
        for (_, event) in events {
            history.take(event);
        }
        let mut log = history.end();
        for line in lines.iter().filter(|line| is_failed_write(line)) {
            line.mark_read();
            // Any other failure is the better account of it.
            if log.failures.is_empty() {
                log.add(Failure::NoSpace);
            }
        }
        Self { is_present, ..log }
    }

    pub(super) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    fn add(&mut self, failure: Failure) {
        keep(&mut self.failures, failure);
    }

    pub(super) fn forget(&mut self, failures: &[Failure]) {
        self.failures.retain(|failure| !failures.contains(failure));
    }

    fn is_read_only(&self) -> bool {
        self.failures.iter().any(|failure| matches!(failure, Failure::ReadOnlyNoSpace | Failure::ForcedReadOnly))
    }
}

impl History {
    fn take(&mut self, event: Event) {
        use Failure::*;
        let log = &mut self.log;
        match event {
            Event::Failed(failure) => log.add(failure),
            Event::Mounting => {
                log.forget(&[ReadOnlyNoSpace, ForcedReadOnly, MountNeedsDegraded, DegradedMountRefused, MountFailed]);
                (log.mount, log.missing_devids, self.mount_refusal) = (None, Vec::new(), None);
                (log.has_swap_file, log.tried_degraded) = (false, false);
            }
            Event::Unmounted => log.has_swap_file = false,
            Event::DegradedAllowed => log.tried_degraded = true,
            Event::Missing { devid, is_allowed } => {
                keep(&mut log.missing_devids, devid);
                if is_allowed {
                    log.forget(&[MountNeedsDegraded]);
                    (log.mount, log.tried_degraded, self.mount_refusal) = (None, true, None);
                    keep(&mut log.doubts, Doubt::WasAway(devid));
                    keep(&mut log.once_missing, devid);
                } else {
                    self.take(Event::MountRefused(MountRefusal::NeedsDegraded));
                }
            }
            Event::MountRefused(refusal) => {
                self.mount_refusal = Some(refusal);
                if refusal == MountRefusal::NeedsDegraded {
                    log.add(MountNeedsDegraded);
                } else if refusal == MountRefusal::TooManyMissing {
                    log.forget(&[MountNeedsDegraded]);
                    log.add(DegradedMountRefused);
                }
            }
            Event::MountFailed => {
                log.mount = Some(Mount::Unmounted);
                if self.mount_refusal.take().is_none() {
                    log.add(MountFailed);
                }
            }
            Event::ForcedReadOnly { lacks_space } => {
                // The first error is the cause. Those that follow it come from cleaning up.
                if !log.is_read_only() {
                    log.add(if lacks_space { ReadOnlyNoSpace } else { ForcedReadOnly });
                }
                log.mount = Some(Mount::ReadOnly);
            }
            Event::FoundReadOnly => log.mount = Some(Mount::ReadOnly),
            Event::BalanceStatus(balance) => (log.balance, self.stated_balance) = (Some(balance), Some(balance)),
            Event::BalanceBlocks(balance) => {
                log.add(Busy);
                log.balance = Some(Some(balance));
            }
            // A log alone does not show that a balance is still running, because its end may have been cut off.
            Event::BalanceStarted => log.balance = self.stated_balance,
            Event::BalancePaused => log.balance = self.stated_balance.or(Some(Some(Balance::Paused))),
            Event::BalanceEnded(failure) => {
                log.balance = Some(None);
                match failure {
                    Some(failure) => log.add(failure),
                    None => log.forget(&[BalanceNoSpace]),
                }
            }
            Event::BalanceCancelled => log.balance = Some(None),
            Event::BadTreeBlock { address, mirror } => {
                keep(&mut log.doubts, Doubt::BadCopy);
                address.zip(mirror).into_iter().for_each(|block| keep(&mut self.bad_blocks, block));
            }
            Event::BadCopy { path } => keep(&mut log.doubts, path.map_or(Doubt::BadCopy, Doubt::BadCopyOn)),
            Event::Corrected { address, path } => {
                self.bad_blocks.retain(|&(bad, _)| Some(bad) != address);
                self.take(Event::BadCopy { path });
            }
            Event::ScrubStarted if self.has_whole_scrub => log.forget(&[Uncorrectable]),
            Event::ScrubEnded if self.has_whole_scrub => log.doubts.clear(),
            Event::ScrubStatus(Scrub::Uncorrectable) => self.has_uncorrectable = true,
            // What it has not reached may be bad too.
            Event::ScrubStatus(Scrub::Corrected) if !self.has_whole_scrub => keep(&mut log.doubts, Doubt::BadCopy),
            Event::NoChecksums => log.lacks_checksums = true,
            Event::SwapFile => log.has_swap_file = true,
            Event::CleanUp(_) if log.is_read_only() => {}
            Event::Unexplained(message) | Event::CleanUp(message) => {
                if !log.unexplained.iter().any(|known| known.is_like(&message)) {
                    keep(&mut log.unexplained, message);
                }
            }
            Event::ScrubStarted | Event::ScrubEnded | Event::ScrubStatus(_) | Event::Harmless => {}
        }
    }

    fn end(mut self) -> Log {
        let blocks = &self.bad_blocks;
        // No entry is there twice, so a second one for an address is about another copy.
        if blocks.iter().any(|bad| blocks.iter().filter(|other| other.0 == bad.0).count() > 1) {
            self.log.add(Failure::DamagedTree);
        }
        if self.has_uncorrectable {
            self.log.add(Failure::Uncorrectable);
        }
        self.log
    }
}
