//! Changes, checked against the pool.

use diskfit_core::{
    Error, Result, Size, limits,
    size::{MIB, describe},
};

use crate::{
    Device, Instance, Profile,
    change::{Change, Conversion},
};

/// A change that has been checked. `new` numbers the disks to bring: 1 is `NEW1`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Task {
    Add { disk: usize, size: u64, new: usize },
    Replace { disk: usize, size: u64, new: usize },
    Convert(Conversion),
    Remove { disk: usize },
    Resize { disk: usize, size: u64 },
}

impl Task {
    pub(super) fn disk(&self) -> Option<usize> {
        match *self {
            Self::Add { disk, .. } | Self::Replace { disk, .. } | Self::Remove { disk } | Self::Resize { disk, .. } => {
                Some(disk)
            }
            Self::Convert(_) => None,
        }
    }

    /// The number of the disk that it brings.
    pub(super) fn new_disk(&self) -> Option<usize> {
        match *self {
            Self::Add { new, .. } | Self::Replace { new, .. } => Some(new),
            _ => None,
        }
    }

    pub(super) fn takes_out(&self, member: usize) -> bool {
        matches!(*self, Self::Replace { disk, .. } | Self::Remove { disk } if disk == member)
    }
}

/// The kernel will not shrink a device below this, so it is taken as the least that is of any use.
const SMALLEST_DISK: u64 = 256 * MIB;

/// A `rejoin` is no task. It is a fact about the pool, which the plan answers with a scrub.
pub(super) fn tasks(instance: &Instance) -> Result<Vec<Task>> {
    let changes = &instance.changes;
    let mut checker = Checker { instance, is_gone: vec![false; instance.devices.len()], brought: 0 };
    let check = |(i, change)| checker.task(change).map_err(|error| error.under(&format!("changes[{i}]"))).transpose();
    let tasks = changes.iter().enumerate().filter_map(check).collect::<Result<_>>()?;

    let new_sizes = changes.iter().flat_map(|change| [&change.add, &change.with, &change.size]).map(Size::or_zero);
    let sizes = instance.devices.iter().map(|device| device.size.bytes()).chain(new_sizes);
    limits::total("changes", sizes, "bytes (8 PiB) in all")?;
    limits::check("changes", checker.is_gone.len() as u64, limits::DEVICES, "devices")?;
    Ok(tasks)
}

struct Checker<'a> {
    instance: &'a Instance,
    /// For each disk so far, whether an earlier change removes it.
    is_gone: Vec<bool>,
    brought: usize,
}

impl Checker<'_> {
    fn task(&mut self, change: &Change) -> Result<Option<Task>> {
        let Change { add, replace, with, remove, convert, resize, size, rejoin } = change;
        let has_stray_size = (with.is_some() && replace.is_none()) || (size.is_some() && resize.is_none());
        Ok(Some(match (add, *replace, *remove, *convert, *resize, *rejoin) {
            _ if has_stray_size => return Err(not_one_change()),
            (Some(size), None, None, None, None, None) => {
                let (size, new) = self.bring("add", size)?;
                self.is_gone.push(false);
                Task::Add { disk: self.is_gone.len() - 1, size, new }
            }
            (None, Some(disk), None, None, None, None) => {
                let lacking = || Error::invalid("with", "Give the size of the new disk, such as 8 TB.");
                let (size, new) = self.bring("with", with.as_ref().ok_or_else(lacking)?)?;
                Task::Replace { disk: self.member("replace", disk)?, size, new }
            }
            (None, None, Some(disk), None, None, None) => {
                let disk = self.member("remove", disk)?;
                self.is_gone[disk] = true;
                Task::Remove { disk }
            }
            (None, None, None, Some(to), None, None) => self.conversion(to)?,
            (None, None, None, None, Some(disk), None) => self.resize(disk, size.as_ref())?,
            (None, None, None, None, None, Some(disk)) => {
                let advice = "Connect it, unmount and mount the pool, and paste its output again.";
                return self.present("rejoin", disk, advice).map(|_| None);
            }
            _ => return Err(not_one_change()),
        }))
    }

    fn bring(&mut self, path: &str, size: &Size) -> Result<(u64, usize)> {
        self.brought += 1;
        Ok((large_enough(path, size.bytes())?, self.brought))
    }

    fn resize(&self, disk: usize, size: Option<&Size>) -> Result<Task> {
        let device = self.present("resize", disk, "btrfs cannot resize a missing disk.")?;
        let size = match (size, self.instance.slack_of(disk)) {
            (Some(size), _) => large_enough("size", size.bytes())?,
            (None, 0) => {
                let reason = "No slack is known on that disk. Give the size that its partition now has, such as 8 TB.";
                return Err(Error::invalid("size", reason));
            }
            (None, slack) => device.size.bytes().saturating_add(slack).min(limits::TOTAL),
        };
        Ok(Task::Resize { disk, size })
    }

    /// One of the instance's own devices. `advice` is for one that is missing.
    fn present(&self, path: &str, disk: usize, advice: &str) -> Result<&Device> {
        match self.instance.devices.get(self.member(path, disk)?) {
            Some(device) if device.missing => Err(Error::invalid(path, format!("That disk is missing. {advice}"))),
            Some(device) => Ok(device),
            None => Err(Error::invalid(path, "That disk is not in the pool yet. Choose one that is.")),
        }
    }

    fn member(&self, path: &str, disk: usize) -> Result<usize> {
        match self.is_gone.get(disk) {
            Some(false) => Ok(disk),
            Some(true) => Err(Error::invalid(path, "An earlier change removes that disk. Choose another.")),
            None => Err(Error::invalid(path, "The pool has no such disk. Choose another. They count from 0.")),
        }
    }

    fn conversion(&self, to: Conversion) -> Result<Task> {
        let refuse = |path, reason| Err(Error::invalid(path, reason));
        match (to.data, to.metadata) {
            (None, None) => refuse("convert", "Give a profile for “data”, for “metadata” or for both."),
            (Some(Profile::Custom), _) => refuse("convert.data", "Linux has no custom profile. Choose another."),
            (_, Some(Profile::Custom)) => refuse("convert.metadata", "Linux has no custom profile. Choose another."),
            (Some(data), Some(metadata)) if self.instance.mixed && data != metadata => {
                refuse("convert", "Data and metadata share their chunks in this pool. Give both the same profile.")
            }
            (data, metadata) if self.instance.mixed => {
                Ok(Task::Convert(Conversion { data: data.or(metadata), metadata: None }))
            }
            _ => Ok(Task::Convert(to)),
        }
    }
}

fn large_enough(path: &str, size: u64) -> Result<u64> {
    let reason = || format!("A disk of {} is too small for btrfs. Check the unit.", describe(size));
    if size < SMALLEST_DISK { Err(Error::invalid(path, reason())) } else { Ok(size) }
}

fn not_one_change() -> Error {
    Error::invalid("", "A change is one of “add”, “replace” with “with”, “remove”, “convert”, “resize” and “rejoin”.")
}
