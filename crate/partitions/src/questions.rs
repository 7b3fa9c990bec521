//! Turning to another file system or another disk of the machine.

use diskfit_core::{Error, Result, questions, words::quoted};

use crate::{
    instance::Instance,
    machine::{
        subject::{self, Subject},
        survey::Survey,
    },
    validate,
};

questions! {
    |instance: &Instance, _memo: &mut (), _clock|
    /// The JSON of the instance that is about this file system, with the disk open on which its room lies.
    ChooseVolume { name: String } -> String = json(&choose_volume(instance, &name)?);
    /// The JSON of the instance with this disk open.
    OpenDisk { name: String } -> String = json(&open_disk(instance, &name)?);
}

/// By way of a `Value`, which the notes need anyway, so that the module has one serialiser for an instance.
fn json(instance: &Instance) -> String {
    diskfit_core::json::write(&serde_json::to_value(instance).unwrap_or_default())
}

fn survey(instance: &Instance) -> Result<Survey> {
    Survey::new(instance, &validate::validate(instance)?)
}

/// A plan that was made for another file system is dropped. A resize of the user's own stays, and now serves this one.
fn choose_volume(instance: &Instance, name: &str) -> Result<Instance> {
    let survey = survey(instance)?;
    let mut chosen = Instance { volume: Some(name.into()), ..instance.clone() };
    if chosen.changes.iter().any(|change| change.grow.is_some()) {
        (chosen.changes, chosen.requests) = (Vec::new(), Vec::new());
    }
    chosen.changes.iter_mut().for_each(|change| change.volume = None);
    validate::names(&chosen, &survey)?;
    let resized = chosen.changes.iter().filter_map(|change| survey.graph.partition(change.resize?));
    let is_served_here = resized.flat_map(|partition| survey.served_by(partition)).any(|it| it.answers_to(name));
    match survey.find(name).filter(|it| subject::is_elsewhere(&chosen, it) && !is_served_here) {
        Some(elsewhere) => {
            let disk = elsewhere.best_stack().disk.as_deref().unwrap_or_default();
            Ok(Instance { volume: Some(name.into()), ..open_disk(&chosen, disk)? })
        }
        None => Ok(chosen),
    }
}

/// Changes and requests belong to the disk that was open, so they are dropped.
fn open_disk(instance: &Instance, name: &str) -> Result<Instance> {
    let mut closed = instance.clone();
    let (machine, mut other_disks) = (std::mem::take(&mut closed.machine), std::mem::take(&mut closed.other_disks));
    let Some(index) = other_disks.iter().position(|other| other.name.as_deref() == Some(name)) else {
        return Err(Error::invalid("name", format!("The machine has no other disk called {}.", quoted(name))));
    };
    (closed.changes, closed.requests, closed.volume, closed.view) = Default::default();
    let opened = std::mem::replace(&mut other_disks[index], closed);
    Ok(Instance { machine, other_disks, ..opened })
}

/// The disk to open first: the one on which the room lies for the file system that is running out.
pub(crate) fn disk_that_matters(instance: &Instance) -> Result<Option<String>> {
    let survey = survey(instance)?;
    Ok(match subject::by_evidence(survey.file_systems.iter().collect()) {
        Subject::One(file_system) => file_system.best_stack().disk.clone(),
        Subject::Rivals(rivals) => rivals[0].best_stack().disk.clone(),
        // With nothing to grow, it is the disk with the most room to give, or else the system's own.
        Subject::None => {
            let disks = [instance]
                .into_iter()
                .chain(&instance.other_disks)
                .filter_map(|disk| Some((disk.name.as_ref()?, disk)));
            let reaches = disks.flat_map(|(name, disk)| disk.existing.iter().map(move |entry| (name, entry.number)));
            let roomiest =
                reaches.filter_map(|(name, number)| Some((survey.reach_on(name, number)?.bytes, name))).max();
            roomiest.map(|(_, name)| name.clone()).or_else(|| survey.find("/")?.stack.disk.clone())
        }
    })
}
