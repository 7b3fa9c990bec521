//! The checks of an instance. Its `changes` are checked by the planner, which follows their effect on the disks.

use diskfit_core::{Error, Result, Size, limits};

use crate::{Custom, Instance, Profile};

pub(crate) fn check(instance: &Instance) -> Result<()> {
    limits::check("devices", instance.devices.len() as u64, limits::DEVICES, "devices")?;
    limits::total("devices", instance.devices.iter().map(|device| device.size.bytes()), "bytes (8 PiB) in all")?;
    for (i, device) in instance.devices.iter().enumerate() {
        let (size, used) = (device.size.bytes(), Size::or_zero(&device.used));
        if used > size {
            let [size, used] = [size, used].map(|bytes| instance.units().show(bytes));
            let reason = format!("A disk of {size} cannot hold {used}. Correct either figure.");
            return Err(Error::invalid(&format!("devices[{i}].used"), reason));
        }
    }
    if instance.metadata_allowance.is_some_and(|allowance| !(0.0..=1.0).contains(&allowance)) {
        let reason = "Use a fraction from 0 to 1 (0 to 100%), such as 0.002 (0.2%).";
        return Err(Error::invalid("metadata_allowance", reason));
    }
    instance.custom.map_or(Ok(()), Custom::check)?;
    for (path, profile) in [("data", instance.data), ("metadata", instance.metadata_profile())] {
        if profile == Profile::Custom && instance.custom.is_none() {
            return Err(Error::invalid(path, "The custom profile needs its copies, stripes and parity in “custom”."));
        }
    }
    Ok(())
}
