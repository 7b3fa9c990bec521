//! The states of a pool in which no step is to be run.

use super::{model::Layout, planned::Refusal};
use crate::{Instance, assessment::Assessment, condition::Balance, health};

pub(super) fn refusal(instance: &Instance, assessment: &Assessment) -> Option<Refusal> {
    if instance.unlisted().is_some() {
        Some(Refusal::DisksNotListed)
    } else if assessment.is_lost() {
        Some(Refusal::DataLost)
    } else if health::damage(instance).is_some() {
        Some(Refusal::Damaged)
    } else if health::beyond_scrub(instance).len() > 1 {
        Some(Refusal::StaleDiskUnknown)
    } else if let Some(cause) = health::unwritable(instance) {
        Some(Refusal::Unwritable(cause))
    } else if health::is_read_only_unexplained(instance) {
        Some(Refusal::ReadOnlyUnexplained)
    } else if instance.running.is_some() {
        Some(Refusal::OperationRunning)
    } else if instance.zoned {
        Some(Refusal::Zoned)
    } else if !assessment.is_in_use() && assessment.capacity.usable == 0 && !instance.changes.is_empty() {
        Some(Refusal::NoPool)
    } else {
        None
    }
}

/// A running balance may be doing what the plan would, and it has changed the pasted figures by now. So it is left to
/// end, unless something is urgent or was asked for.
pub(super) fn should_wait_for_balance(instance: &Instance, layout: &Layout) -> bool {
    instance.balance == Some(Balance::Running)
        && instance.changes.is_empty()
        && !layout.starved
        && instance.devices.iter().all(|device| !device.missing && !device.stale && device.errors.is_none())
}
