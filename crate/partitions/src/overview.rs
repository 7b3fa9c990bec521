//! The machine's file systems and disks, as the result lists them.

use diskfit_core::words::counted;
use serde::Serialize;

use crate::{
    amount::Amount,
    draft::Draft,
    instance::{Change, Instance, Request},
    layer::LayerKind,
    machine::{
        facts::DeviceKind,
        graph::Graph,
        stack::Stack,
        subject::{self, Subject},
        survey::FileSystem,
    },
    partition::Partition,
    steps::growths,
    suggest::edited,
};

/// A file system, or a volume or a thin pool that can be grown.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct FileSystemSummary {
    /// Its mount point, or else the name of its volume or its device.
    pub(crate) name: String,
    /// The disks that it lies on.
    pub(crate) disks: Vec<String>,
    pub(crate) size_bytes: Option<u64>,
    pub(crate) used_percent: Option<u8>,
    /// What it can gain, if it gets all the room. `None` if no room is seen, but not all below it was read.
    pub(crate) gain_bytes: Option<u64>,
    /// The further disks that it would have to use for that.
    pub(crate) onto: Vec<String>,
    /// Whether the answer is about it.
    pub(crate) is_chosen: bool,
}

/// A disk of the machine.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct DiskSummary {
    pub(crate) name: String,
    pub(crate) size_bytes: u64,
    /// What it holds, in a few words.
    pub(crate) contents: String,
    /// The most that one of its partitions can gain.
    pub(crate) room_bytes: u64,
    pub(crate) is_open: bool,
}

/// What to put in place of the instance's lists, so that a partition or its contents take all the room in reach.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Offer {
    pub(crate) number: u32,
    pub(crate) changes: Vec<Change>,
    pub(crate) requests: Vec<Request>,
}

/// The way to the file system that the plan grows, or else to the one that the answer is about.
pub(crate) fn main_stack(draft: &Draft<'_>) -> Option<Stack> {
    if !draft.instance.changes.is_empty() || !draft.instance.requests.is_empty() {
        return growths(draft).first().map(|growth| growth.stack.clone());
    }
    match subject::on_the_open_disk(draft.instance, &draft.survey) {
        Subject::One(file_system) => Some(file_system.best_stack().clone()),
        Subject::None | Subject::Rivals(_) => None,
    }
}

pub(crate) fn file_systems(draft: &Draft<'_>, main: Option<&Stack>) -> Vec<FileSystemSummary> {
    let summary = |it @ FileSystem { name, device, disks, .. }: &FileSystem| FileSystemSummary {
        name: name.clone(),
        // A disk that no paste has named has no name to show.
        disks: if draft.instance.name.is_some() { disks.clone() } else { Vec::new() },
        size_bytes: device.file_system_bytes.or(device.size_bytes),
        used_percent: device.used_percent,
        gain_bytes: (it.has_room() || draft.survey.is_read_to_the_disk(it))
            .then(|| it.best_stack().most_gain().min(diskfit_core::limits::TOTAL)),
        onto: it.best_stack().new_disks.clone(),
        is_chosen: main.is_some_and(|main| main.file_system.as_ref() == Some(name)),
    };
    draft.survey.file_systems.iter().map(summary).collect()
}

pub(crate) fn disks(Draft { instance, survey, .. }: &Draft<'_>) -> Vec<DiskSummary> {
    if instance.other_disks.is_empty() {
        return Vec::new();
    }
    let summary = |disk: &Instance| {
        let name = disk.name.clone().unwrap_or_default();
        let reaches = disk.existing.iter().filter_map(|entry| survey.reach_on(&name, entry.number));
        DiskSummary {
            size_bytes: survey
                .graph
                .device(&name)
                .and_then(|it| it.size_bytes)
                .filter(|_| disk.rough)
                .unwrap_or(disk.disk_bytes()),
            contents: contents(&survey.graph, disk),
            room_bytes: reaches.map(|reach| reach.bytes).max().unwrap_or(0),
            is_open: disk.name == instance.name,
            name,
        }
    };
    let mut disks: Vec<DiskSummary> = [*instance].into_iter().chain(&instance.other_disks).map(summary).collect();
    diskfit_core::sort::by_key(&mut disks, |disk| (disk.name.len(), disk.name.clone()));
    disks
}

/// What a disk holds: `3 partitions`, or `LVM, with no partitions`.
pub(crate) fn contents(graph: &Graph, disk: &Instance) -> String {
    if !disk.existing.is_empty() {
        return counted(disk.existing.len() as u64, "partition");
    }
    let device = disk.name.as_deref().and_then(|name| graph.device(name)).filter(|device| graph.is_in_use(device));
    let Some(device) = device else { return "nothing that the paste shows".into() };
    let what = match (graph.above(device).next().and_then(|above| above.kind), device.holds.as_deref()) {
        (Some(DeviceKind::Raid), _) => "a part of a RAID",
        (Some(DeviceKind::Crypt), _) => "an encrypted device",
        _ if device.physical.is_some() || graph.group_of(device).is_some() => "LVM",
        (_, Some(signature)) => LayerKind::from_signature(signature).title().unwrap_or(signature),
        (Some(_), None) => "another device",
        (None, None) => "a file system",
    };
    format!("{what}, with no partitions")
}

pub(crate) fn offers(draft: &Draft<'_>) -> Vec<Offer> {
    let instance = draft.instance;
    let is_changed = |number: &u32| instance.changes.iter().any(|change| change.number() == Some(*number));
    let offer = |partition: &Partition| {
        let reach = draft.survey.reach_of(partition.number);
        let reach =
            reach.filter(|reach| reach.detour.as_ref().is_none_or(|detour| !detour.deleted.iter().any(is_changed)));
        let has_room = partition.most_bytes > Some(partition.size_bytes)
            || draft.stack(partition.number).first_to_grow().is_some();
        let (changes, requests) = match reach {
            Some(reach) => reach.edits(),
            None if has_room => (vec![Change::resize(partition.number, Amount::REST)], Vec::new()),
            None => return None,
        };
        let (changes, requests) = edited(instance, changes, requests);
        Some(Offer { number: partition.number, changes, requests })
    };
    draft.resized.iter().filter(|partition| !partition.asks_for_the_rest(instance)).filter_map(offer).collect()
}
