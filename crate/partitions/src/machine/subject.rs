//! Which file system an answer is about, and which gets a partition's room.
//!
//! Room that a file system is given cannot always be taken back, so the choice comes from the user or from how full each
//! one is. Where neither singles one out, the user is asked.

use super::{
    stack::Stack,
    survey::{FileSystem, Survey},
};
use crate::{instance::Instance, partition::Partition};

/// Of two file systems that are both running out, the fuller is chosen only if it leads by this many percent.
const CLEAR_LEAD: u8 = 10;

pub(crate) enum Subject<'a> {
    None,
    One(&'a FileSystem),
    /// Each of these could take the same room.
    Rivals(Vec<&'a FileSystem>),
}

/// The file system that the user has named, in a change or in `volume`.
pub(crate) fn chosen<'a>(instance: &Instance, survey: &'a Survey) -> Option<&'a FileSystem> {
    let grown = instance.changes.iter().find_map(|change| change.grow.as_ref());
    survey.find(grown.or(instance.volume.as_ref())?)
}

/// Whether the way to the file system's room starts on a disk that must be opened first.
pub(crate) fn is_elsewhere(instance: &Instance, file_system: &FileSystem) -> bool {
    instance.other_disks.iter().any(|other| other.name == file_system.best_stack().disk)
}

/// What the answer about the open disk is about.
pub(crate) fn on_the_open_disk<'a>(instance: &Instance, survey: &'a Survey) -> Subject<'a> {
    match chosen(instance, survey) {
        Some(chosen) if !is_elsewhere(instance, chosen) => Subject::One(chosen),
        _ => by_evidence(survey.file_systems.iter().filter(|it| !is_elsewhere(instance, it)).collect()),
    }
}

/// The file system that is running out, or else the only one that has room to take.
pub(crate) fn by_evidence(all: Vec<&FileSystem>) -> Subject<'_> {
    let is_boot = |it: &FileSystem| it.name.starts_with("/boot");
    let tests: [&dyn Fn(&FileSystem) -> bool; 3] =
        [&|it| it.device.is_running_out() && it.has_room(), &|it| it.device.is_running_out() && !is_boot(it), &|it| {
            it.stack.most_gain() > 0
        }];
    let Some(test) = tests.into_iter().find(|test| all.iter().any(|it| test(it))) else { return Subject::None };
    let contenders: Vec<&FileSystem> = all.into_iter().filter(|it| test(it)).collect();
    let urgency = |it: &FileSystem| it.device.used_percent.filter(|_| it.device.is_running_out());
    let Some(first) = contenders.iter().copied().rev().max_by_key(|it| (urgency(it), it.stack.most_gain())) else {
        return Subject::None;
    };
    let group = |it: &FileSystem| it.volume.as_ref().map(|volume| volume.group.clone());
    let is_rival = |it: &&FileSystem| {
        let is_clearly_behind = urgency(it).zip(urgency(first)).is_some_and(|(own, most)| most - own >= CLEAR_LEAD);
        group(it).is_some() && group(it) == group(first) && it.has_room() && !is_clearly_behind
    };
    let rivals: Vec<&FileSystem> = contenders.into_iter().filter(is_rival).collect();
    if rivals.len() > 1 { Subject::Rivals(rivals) } else { Subject::One(first) }
}

/// The way from a partition of the open disk to the file system that gets its room.
pub(crate) fn stack_of(instance: &Instance, survey: &Survey, partition: &Partition) -> Stack {
    let device = survey.graph.partition(partition.number).expect("the graph has every partition of the open disk");
    let served = survey.served_by(device);
    let resize = instance.changes.iter().find(|change| change.resize == Some(partition.number));
    let named = resize
        .and_then(|change| served.iter().find(|it| change.volume.as_ref().is_some_and(|name| it.answers_to(name))));
    let named =
        named.copied().or(chosen(instance, survey).filter(|chosen| served.iter().any(|it| it.name == chosen.name)));
    let on_this_disk: Vec<&FileSystem> =
        served.iter().copied().filter(|it| it.disks.contains(&survey.graph.disk)).collect();
    let target = named.or_else(|| match on_this_disk[..] {
        [only] => Some(only),
        _ => fullest(&on_this_disk),
    });
    let mut stack = match target {
        Some(target) => {
            let grow =
                instance.changes.iter().find(|change| change.grow.as_ref().is_some_and(|name| target.answers_to(name)));
            survey.stack_through(Some(device), target, grow.map_or(&[], |change| &change.onto))
        }
        None => survey.contents_of(device, partition, !served.is_empty()),
    };
    if served.len() > 1 || target.is_none() {
        stack.candidates = served.iter().map(|it| it.name.clone()).collect();
    }
    stack
}

/// The one that is running out, if no other is nearly as full.
fn fullest<'a>(file_systems: &[&'a FileSystem]) -> Option<&'a FileSystem> {
    let percent = |it: &FileSystem| it.device.used_percent.unwrap_or(0);
    let full: Vec<&FileSystem> = file_systems.iter().copied().filter(|it| it.device.is_running_out()).collect();
    let first = full.iter().copied().max_by_key(|it| percent(it))?;
    (full.iter().filter(|it| percent(first) - percent(it) < CLEAR_LEAD).count() == 1).then_some(first)
}
