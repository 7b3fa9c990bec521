//! What every sentence of a plan draws on.

use crate::{
    Instance,
    assessment::Assessment,
    health,
    plan::{
        model::{Layout, Member, Role},
        search::{Draft, DraftStep},
    },
};

#[derive(Clone, Copy)]
pub(crate) struct Writer<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) assessment: &'a Assessment,
    /// The pool before the first step, once the `detached` disks are disconnected.
    pub(crate) start: &'a Layout,
    pub(crate) detached: &'a [usize],
    /// The pool may have any of several profiles.
    pub(crate) is_unsettled: bool,
}

impl Writer<'_> {
    pub(super) fn size(&self, bytes: u64) -> String {
        self.instance.units().show(bytes)
    }

    pub(super) fn name(&self, disk: usize, member: &Member) -> String {
        member.role.variable().unwrap_or_else(|| self.instance.name_of(disk))
    }

    /// Whether a replace is to read the other disks' copies where it can.
    pub(super) fn distrusts(&self, disk: usize, member: &Member) -> bool {
        let is_stale = member.role == Role::Original && health::beyond_scrub(self.instance).contains(&disk);
        member.needs_scrub || member.is_failing || is_stale
    }

    /// Whether this step is a balance that Linux can fail by mistake, unless a write has just made it allocate a chunk.
    pub(super) fn needs_a_write_first(&self, draft: &Draft, step: &DraftStep) -> bool {
        draft.fragile_balance(self.start).is_some_and(|at| std::ptr::eq(&*draft.steps[at], step))
    }

    /// The name by which the script finds a disk. A disk can get another name when the machine restarts, so that is used
    /// only where the paste has nothing better.
    pub(super) fn checked_name(&self, disk: usize) -> Option<&str> {
        let device = self.instance.devices.get(disk).filter(|device| !device.missing)?;
        let is_needed = self.instance.is_measured() && (self.instance.fingerprint.is_none() || device.devid.is_none());
        let is_plain = |name: &&str| {
            name.starts_with(|c: char| c.is_ascii_alphanumeric())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_./".contains(c))
        };
        device.name.as_deref().filter(|_| is_needed).filter(is_plain)
    }

    /// A missing disk's size is often not in a paste.
    pub(super) fn knows_size(&self, disk: usize) -> bool {
        self.instance.devices.get(disk).is_none_or(|device| device.size.bytes() > 0)
    }

    /// Whether the instance settles this disk's devid. One that takes another's place takes its devid too, and one that
    /// is added gets the number after the highest.
    pub(super) fn knows_devid(&self, disk: usize) -> bool {
        let is_stated = |device: &crate::Device| device.devid.is_some();
        match self.instance.devices.get(disk) {
            Some(device) => is_stated(device) && !(device.missing && self.instance.guessed.missing),
            None => self.instance.devices.iter().all(is_stated),
        }
    }
}

impl Role {
    /// The shell variable that holds the path of a disk that is brought.
    pub(super) fn variable(self) -> Option<String> {
        match self {
            Self::Original => None,
            Self::New(number) => Some(format!("NEW{number}")),
            Self::Spare(1) => Some("SPARE".into()),
            Self::Spare(number) => Some(format!("SPARE{number}")),
        }
    }
}
