//! What one line of a log or of a tool's output says has happened.

use super::message::Message;
use crate::condition::{Balance, Failure};

#[derive(Debug, PartialEq)]
pub(super) enum Event {
    Failed(Failure),
    /// A mount has begun.
    Mounting,
    Unmounted,
    DegradedAllowed,
    /// A disk is missing. With `degraded`, the mount goes on.
    Missing {
        devid: u64,
        is_allowed: bool,
    },
    MountRefused(MountRefusal),
    MountFailed,
    ForcedReadOnly {
        lacks_space: bool,
    },
    /// A command found the pool read-only.
    FoundReadOnly,
    BalanceStatus(Option<Balance>),
    /// A command was refused because of this balance.
    BalanceBlocks(Balance),
    BalanceStarted,
    BalancePaused,
    BalanceCancelled,
    BalanceEnded(Option<Failure>),
    /// One copy of a block of metadata failed its check. Old kernels do not say which.
    BadTreeBlock {
        address: Option<u64>,
        mirror: Option<u64>,
    },
    /// A copy failed its check, or could not be written.
    BadCopy {
        path: Option<String>,
    },
    /// A bad copy was repaired from a good one as it was read.
    Corrected {
        address: Option<u64>,
        path: Option<String>,
    },
    ScrubStarted,
    ScrubEnded,
    ScrubStatus(Scrub),
    /// The pool is mounted so that new files get no checksums.
    NoChecksums,
    SwapFile,
    Harmless,
    /// It is harmless if the pool has turned read-only, since it then only follows from that.
    CleanUp(Message),
    Unexplained(Message),
}

/// What `btrfs scrub status` says of the latest scrub.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scrub {
    Finished,
    Corrected,
    Uncorrectable,
}

/// Why Linux refused a mount, where the cause is no damage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MountRefusal {
    NeedsDegraded,
    TooManyMissing,
    BadOption,
}
