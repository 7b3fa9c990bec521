//! The answer about a file system: how full it is, where room for it is stuck, and what it can gain.

use diskfit_core::{
    Finding,
    size::describe,
    words::{alternatives, listed, quoted},
};

use crate::{
    check::Gap,
    code::Code,
    draft::Draft,
    instance::Change,
    layer::LayerKind,
    machine::{
        facts::DeviceKind,
        stack::{Extents, Level, Stack, Stage},
        survey::FileSystem,
    },
    room::{self, roughly},
    suggest::Advice,
};

/// A headline, with the finding that explains it and any that belong with that.
pub(crate) struct Verdict {
    pub(crate) figure: String,
    pub(crate) aside: Option<String>,
    pub(crate) lead: Advice,
    pub(crate) others: Vec<Advice>,
}

impl Verdict {
    pub(crate) fn only(figure: String, lead: Advice) -> Self {
        Self { figure, aside: None, lead, others: Vec::new() }
    }
}

/// A name from the paste, for a sentence. One that could pass for anything else is put in quotes.
pub(crate) fn named(name: &str) -> String {
    let is_plain = name.len() <= 48 && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"/_.-".contains(&byte));
    if is_plain { name.into() } else { quoted(name) }
}

/// `/var (97% full)`, or the name alone.
pub(crate) fn with_usage(file_system: &FileSystem) -> String {
    let pool = if file_system.is_pool() { "the thin pool " } else { "" };
    let usage = file_system.device.used_percent.map(|percent| format!(" ({percent}% full)"));
    format!("{pool}{}{}", named(&file_system.name), usage.unwrap_or_default())
}

/// `/var is 97% full`, if it is running out.
fn how_full(file_system: &FileSystem) -> Option<String> {
    let percent = file_system.device.used_percent.filter(|_| file_system.device.is_running_out())?;
    Some(format!("{} is {percent}% full", named(&file_system.name)))
}

pub(crate) fn about(draft: &Draft<'_>, gaps: &[Gap], file_system: &FileSystem) -> Verdict {
    let (name, stack) = (named(&file_system.name), file_system.best_stack());
    let mut places = places(draft, stack);
    if places.is_empty() {
        let figure = how_full(file_system).unwrap_or_else(|| format!("The paste shows no free space for {name}"));
        let lead = Advice::only(Finding::note(Code::NoRoom, why_no_room(draft, gaps, file_system)));
        return Verdict::only(figure, lead);
    }
    let code = places[0].0;
    let (figure, subject) = match how_full(file_system) {
        Some(figure) => (figure, "it"),
        None => (places.remove(0).1, &*name),
    };
    let mut message: String = places.iter().map(|(_, place)| format!("{place}. ")).collect();
    message += &how_it_is_reached(draft, stack, &name);
    let bound = if stack.extents == Extents::Own { "up to" } else { "about" };
    let aside = Some(format!("{subject} can gain {bound} {}", roughly(stack.most_gain())));
    let lead = offer(draft, stack, Finding::note(code, message));
    let wider = file_system
        .wider
        .as_ref()
        .filter(|wider| *wider != stack && wider.disk.as_ref() == Some(&draft.survey.graph.disk));
    let others = wider.map(|wider| {
        let (more, disks) = (roughly(wider.most_gain() - stack.most_gain()), listed(wider.new_disks.iter().map(|it| named(it))));
        let message = format!("Its group has about {more} more on {disks}. That is left alone, because {name} would then depend on that disk too.");
        offer(draft, wider, Finding::note(Code::OtherDiskHasRoom, message))
    });
    Verdict { figure, aside, lead, others: others.into_iter().collect() }
}

/// Asks which of several file systems should get the room that all can reach.
pub(crate) fn ask(draft: &Draft<'_>, rivals: &[&FileSystem]) -> Verdict {
    let most = rivals.iter().map(|rival| rival.best_stack()).max_by_key(|stack| stack.most_gain());
    let mut places = most.map(|stack| places(draft, stack)).unwrap_or_default();
    let figure = if places.is_empty() { "There is space to take".into() } else { places.remove(0).1 };
    let mut message: String = places.iter().map(|(_, place)| format!("{place}. ")).collect();
    message += &which_one(rivals);
    Verdict::only(figure, Advice::only(Finding::note(Code::ChooseVolume, message)))
}

pub(crate) fn which_one(rivals: &[&FileSystem]) -> String {
    const MOST_NAMED: usize = 5;
    let mut names: Vec<String> = rivals.iter().take(MOST_NAMED).map(|rival| with_usage(rival)).collect();
    names.extend((rivals.len() > MOST_NAMED).then(|| "another".into()));
    format!("Which should get the space: {}? Choose one, since space is hard to take back.", alternatives(names))
}

/// The finding, with the suggestion that brings all the stack's room to its file system.
fn offer(draft: &Draft<'_>, stack: &Stack, finding: Finding) -> Advice {
    let name = stack.file_system.as_deref().unwrap_or_default();
    let reach = stack.number.and_then(|number| draft.survey.reach_of(number));
    let (mut changes, requests) = reach.map(|reach| reach.edits()).unwrap_or_default();
    changes.push(Change { grow: Some(name.into()), onto: stack.new_disks.clone(), ..Change::default() });
    let onto: String = stack.new_disks.iter().take(1).map(|disk| format!(" onto {}", named(disk))).collect();
    let label = format!("Grow {}{onto}{}", named(name), reach.map(room::and_the_detour).unwrap_or_default());
    Advice::new(draft.instance, finding, &label, changes, requests)
}

fn how_it_is_reached(draft: &Draft<'_>, stack: &Stack, name: &str) -> String {
    let mut sentence = match stack.number.and_then(|number| draft.survey.reach_of(number)) {
        Some(reach) => {
            format!("{name} can take the space by growing partition {}{}.", reach.number, room::condition(reach))
        }
        None => format!("{name} can take the space with no change to any partition."),
    };
    if !stack.new_disks.is_empty() {
        sentence +=
            &format!(" It would then also depend on {}.", listed(stack.new_disks.iter().map(|disk| named(disk))));
    }
    if stack.levels.iter().any(|level| level.stage == Stage::Contents(LayerKind::Btrfs) && level.room_bytes > 0) {
        sentence += " That holds if this btrfs is on one disk only.";
    }
    sentence
}

/// Each level at which room is stuck, as a code and a sentence without its full stop. The one with the most comes first.
fn places(draft: &Draft<'_>, stack: &Stack) -> Vec<(Code, String)> {
    let mut stuck: Vec<usize> = (0..stack.levels.len()).filter(|&at| stack.levels[at].room_bytes > 0).collect();
    diskfit_core::sort::by_key(&mut stuck, |&at| u64::MAX - stack.levels[at].room_bytes);
    stuck.into_iter().map(|at| place(draft, stack, at)).collect()
}

fn place(draft: &Draft<'_>, stack: &Stack, at: usize) -> (Code, String) {
    let Level { stage, size_bytes, room_bytes, .. } = &stack.levels[at];
    let own = size_bytes.unwrap_or(0);
    let (room, around, own) = (describe(*room_bytes), describe(own + room_bytes), describe(own));
    let is_container = |level: &&Level| matches!(level.stage, Stage::Base | Stage::Volume(..));
    let container = stack.levels[..at].iter().rfind(is_container).map_or("", |level| &level.title);
    match stage {
        Stage::Base => {
            let room = if draft.instance.rough { format!("About {}", roughly(*room_bytes)) } else { room };
            let is_the_only_disk = draft.instance.other_disks.is_empty();
            let disk = stack.disk.as_deref().filter(|_| !is_the_only_disk).map_or("this disk".into(), named);
            (Code::Unpartitioned, format!("{room} of {disk} is in no partition"))
        }
        Stage::Luks(_) => (Code::LuksNotGrown, format!("{container} is {around}, and its encryption covers {own}")),
        Stage::Physical(_) => (Code::LvmNotGrown, format!("{container} is {around}, and LVM uses {own} of it")),
        Stage::Contents(_) => (Code::FileSystemNotGrown, format!("{container} is {around}, and its file system {own}")),
        _ if stack.levels[at].takes_extents() => (Code::LvmHasRoom, format!("{room} of LVM’s space is in no volume")),
        _ => (Code::LvmHasRoom, format!("{room} of the thin pool is promised to no volume")),
    }
}

fn why_no_room(draft: &Draft<'_>, gaps: &[Gap], file_system: &FileSystem) -> String {
    if let Some(why) = file_system.stack.number.and_then(|number| room::why_out_of_reach(draft, gaps, number)) {
        return why;
    }
    match &file_system.disks[..] {
        _ if draft.instance.unlisted => "The paste does not show the disks below it.".into(),
        [] => "The paste does not show which disks it lies on.".into(),
        disks if !draft.survey.is_read_to_the_disk(file_system) => {
            format!(
                "It lies on {}, and diskfit cannot tell how much free space that has.",
                listed(disks.iter().map(|disk| named(disk)))
            )
        }
        disks => {
            let disks = listed(disks.iter().map(|disk| named(disk)));
            let unused = unused_devices(draft).filter(|_| file_system.volume.is_some()).unwrap_or_default();
            format!("The paste shows no free space that it could take on {disks}.{unused}")
        }
    }
}

/// A sentence on the devices that could join a volume group. Only the user can tell that they hold nothing.
fn unused_devices(draft: &Draft<'_>) -> Option<String> {
    let graph = &draft.survey.graph;
    let unused = graph.devices().filter(|device| match &device.physical {
        Some(physical) => physical.group.is_empty(),
        None => device.is(DeviceKind::Disk) && !graph.is_in_use(device) && graph.above(device).next().is_none(),
    });
    let names = listed(unused.map(|device| named(&device.name)));
    (!names.is_empty()).then(|| {
        format!(
            " Nothing is seen to use {names}. If that is spare, add it to the group with vgextend, and paste again."
        )
    })
}
