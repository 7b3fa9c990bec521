//! The instance that a layout comes to.

use diskfit_core::Size;

use super::{
    layer::Kind,
    layout::{Layout, Member, Role, State},
};
use crate::{DataChunks, Device, Instance};

impl Layout {
    /// The pool after a whole plan, which leaves one profile of each kind. `before` gives the names and settings.
    pub(crate) fn to_instance(&self, before: &Instance) -> Instance {
        let in_use = before.is_in_use();
        let has_devids = before.devices.iter().all(|device| device.devid.is_some());
        let some = |bytes: u64| (bytes > 0).then(|| Size::from(bytes));
        let typed_sizes = before.changes.iter().filter_map(|change| change.add.as_ref().or(change.with.as_ref()));
        let device = |(at, member): (usize, &Member)| {
            let original = before.devices.get(at).filter(|_| member.role == Role::Original);
            let mut sizes = original.map(|device| &device.size).into_iter().chain(typed_sizes.clone());
            Device {
                name: original.and_then(|device| device.name.clone()),
                devid: before.devices.get(at).map_or(has_devids.then_some(member.devid), |device| device.devid),
                used: some(member.used().min(member.size)),
                metadata: some(member.metadata),
                slack: some(member.slack),
                drive: original.and_then(|device| device.drive.clone()),
                missing: member.state == State::Missing,
                ..Device::new(sizes.find(|size| size.bytes() == member.size).cloned().unwrap_or(member.size.into()))
            }
        };
        let members = self.disks.iter().enumerate().filter(|(_, member)| member.state != State::Outside);
        let placed_slack = (0..before.devices.len()).map(|disk| before.slack_of(disk)).fold(0, u64::saturating_add);
        let unplaced_slack = Size::or_zero(&before.slack).saturating_sub(placed_slack);
        let knows_metadata = before.metadata_unused.is_some() && !self.mixed;
        Instance {
            was_degraded: false,
            swap_file: false,
            devices: members.map(device).collect(),
            data: self.data.profile,
            metadata: Some(self.wanted(Kind::Metadata).profile),
            stored: in_use.then(|| self.stored(Kind::Data).into()),
            data_chunks: in_use
                .then(|| DataChunks::new(self.data.profile, self.gaps(Kind::Data)))
                .into_iter()
                .collect(),
            metadata_unused: knows_metadata.then(|| self.gaps(Kind::Metadata).into()),
            metadata_profiles: Vec::new(),
            system_profiles: Vec::new(),
            empty_chunks: Vec::new(),
            slack: some(self.disks.iter().map(|disk| disk.slack).sum::<u64>() + unplaced_slack),
            mount: None,
            balance: None,
            failures: Vec::new(),
            reported: None,
            changes: Vec::new(),
            chunks: Vec::new(),
            ..before.clone()
        }
    }
}
