//! Copies that are not the solution's, to be drawn as the solution is.

use serde::Serialize;

use crate::{Assignment, DiskUse, Instance, Shortfall, describe};

/// The most disks, and the most colors, on a board.
const MOST: u64 = 16;

/// Some copies on a small instance, with what they leave.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Board {
    pub(super) copies: Vec<Assignment>,
    pub(super) disks: Vec<DiskUse>,
    pub(super) shortfalls: Vec<Shortfall>,
}

impl Board {
    /// `None` if the instance is too large.
    pub(super) fn of(instance: &Instance, copies: impl FnOnce() -> Vec<Assignment>) -> Option<Self> {
        let disks: u64 = instance.disks.iter().map(|disk| disk.count).sum();
        let copies = (disks.max(instance.colors.len() as u64) <= MOST).then(copies)?;
        let (shortfalls, _) = describe::shortfalls(instance, &copies, MOST as usize);
        Some(Self { disks: describe::disk_uses(instance, &copies), shortfalls, copies })
    }
}
