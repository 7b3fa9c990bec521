//! What every sentence of a plan draws on.

use crate::{
    Instance,
    assessment::Assessment,
    plan::model::{Layout, Member, Role},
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
