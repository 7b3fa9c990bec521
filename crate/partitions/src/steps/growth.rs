//! The steps that bring room to a file system, one for each layer from the outside in.

use diskfit_core::{
    size::{MIB, describe},
    words::quoted,
};

use super::{
    shell::{self, CHOSEN_VOLUME, OPEN_NAME, command, word},
    task::{Target, Task},
};
use crate::{
    draft::Draft,
    layer::LayerKind,
    machine::{
        facts::VolumeKind,
        stack::{Extents, Level, PERCENT_BESIDE_A_POOL, Stack, Stage},
    },
    partition::Partition,
    role::Role,
};

/// LVM's default unit. A partition that gains whole ones gives its group at least as many.
const EXTENT_BYTES: u64 = 4 * MIB;

/// A stack that is to take room.
pub(crate) struct Growth<'a> {
    pub(crate) stack: &'a Stack,
    /// The device that the stack starts from.
    base: Target,
    /// The first level that has to grow.
    from: usize,
    /// What the partition itself gains.
    gain: u64,
    /// Whether a volume takes all that its group has free, or only what the partition gains.
    takes_all: bool,
}

/// The contents of each partition that grows or is to be filled, and the file system that `grow` names.
pub(crate) fn growths<'a>(draft: &'a Draft<'_>) -> Vec<Growth<'a>> {
    let instance = draft.instance;
    // A job that changes no table is safe on any device, so the user need not confirm the disk.
    let is_named = (instance.name.is_some() || instance.unlisted) && !draft.changes_the_table() && !instance.image;
    let base = |stack: &Stack, number: Option<u32>| match (number.filter(|_| !is_named), &stack.path) {
        (Some(number), _) => shell::partition(number),
        (None, Some(path)) => Target::Named(format!("PART={}", word(path))),
        (None, None) => Target::None,
    };
    let growth = |partition: &Partition| {
        let old = &instance.existing[partition.existing.filter(|_| partition.role != Role::Extended)?];
        let stack = Some(draft.stack(old.number)).filter(|stack| !stack.is_swap())?;
        let gain = draft.disk.bytes(partition.end.saturating_sub(old.end));
        let from = if gain > 0 { 1 } else { stack.first_to_grow().filter(|_| draft.filled.contains(&old.number))? };
        let takes_all = gain < EXTENT_BYTES || partition.asks_for_the_rest(instance);
        Some(Growth { stack, base: base(stack, Some(partition.number)), from, gain, takes_all })
    };
    let elsewhere = draft.filled_elsewhere.as_ref().and_then(|stack| {
        let is_it =
            |it: &&Partition| it.existing.is_some_and(|index| Some(instance.existing[index].number) == stack.number);
        let number = draft.partitions.iter().find(is_it).map(|partition| partition.number);
        Some(Growth { stack, base: base(stack, number), from: stack.first_to_grow()?, gain: 0, takes_all: true })
    });
    draft.partitions.iter().filter_map(growth).chain(elsewhere).collect()
}

impl Growth<'_> {
    /// The name of the file system that the steps make larger, and about how much it gains.
    pub(crate) fn file_system_gain(&self) -> Option<(&str, u64)> {
        let has_steps = self.stack.levels.last().is_some_and(|level| level.stage != Stage::Contents(LayerKind::Other));
        let name = self.stack.file_system.as_deref().filter(|_| has_steps)?;
        Some((name, self.stack.gain(self.gain, self.takes_all)))
    }

    pub(super) fn tasks(&self) -> Vec<Task> {
        let levels = &self.stack.levels;
        let mut tasks = Vec::new();
        // The device that holds the next layer.
        let mut device = self.base.clone();
        // A title starts with a capital, unless all of its first word is in capitals, as in RAID.
        let mut place = levels[0].title.clone();
        if !place[1..].starts_with(char::is_uppercase) {
            place[..1].make_ascii_lowercase();
        }
        for (at, Level { stage, title, room_bytes, .. }) in levels.iter().enumerate().skip(1) {
            // lvextend -r knows these, and checks the file system before it changes anything.
            let grows_contents = match levels.get(at + 1).map(|level| &level.stage) {
                Some(Stage::Contents(kind)) => matches!(kind, LayerKind::Ext4 | LayerKind::Xfs | LayerKind::FileSystem),
                inside => inside.is_none(),
            };
            let own = match stage {
                Stage::Base => Vec::new(),
                Stage::Luks(name) => {
                    let task = extend_encryption(name.as_deref(), &mut device, &place);
                    place = "the encrypted device".into();
                    vec![task]
                }
                Stage::Physical(_) => {
                    vec![Task::running(
                        format!("Give all of {place} to LVM."),
                        device.clone(),
                        command("LVM", r#"pvresize "$PART""#),
                    )]
                }
                Stage::Pool(path) => self.extend_pool(path, &device, at + 1 < levels.len()),
                Stage::Volume(path, kind) => {
                    let own = match (kind, &levels[at - 1].stage) {
                        (Some(VolumeKind::Thin), Stage::Pool(pool)) => {
                            vec![extend_thin_volume(
                                path,
                                Some(pool.as_str()).filter(|_| at > self.from),
                                *room_bytes,
                                grows_contents,
                            )]
                        }
                        _ => self.extend_volume(Some(path), kind.is_none(), &device, grows_contents),
                    };
                    (device, place) =
                        (Target::Named(format!("PART={}", word(&format!("/dev/{path}")))), "the volume".into());
                    own
                }
                Stage::UnknownVolume => self.extend_volume(None, true, &device, true),
                Stage::Contents(kind) => vec![grow_contents(*kind, title, &device, &place)],
            };
            if at >= self.from {
                tasks.extend(own);
                if grows_contents && matches!(stage, Stage::Volume(..)) {
                    return tasks;
                }
            }
        }
        if levels.last().is_some_and(|level| matches!(level.stage, Stage::Base | Stage::Luks(_))) {
            let what = format!(
                "Grow what {place} holds. The command looks at what that is. For LVM, first run lvs, and set LV to the \
                 volume as group/name."
            );
            tasks.push(Task::running(what, device, shell::grow_whatever(false)));
        }
        tasks
    }

    /// lvextend's arguments that say how much a volume takes, and from where. With them come the same in words.
    fn extents(&self, volume: &str, data: &str) -> (String, String) {
        let stack = self.stack;
        let (unit, physical) = match &stack.extents {
            Extents::Listed(others) => {
                ("PVS", others.iter().fold(r#" "$PART""#.into(), |all: String, path| all + " " + &word(path)))
            }
            Extents::Anywhere => ("FREE", String::new()),
            Extents::Own => ("PVS", format!(" {}", shell::own_physical_volumes(data))),
        };
        let (amount, words) = if !self.takes_all {
            let bytes = self.gain / EXTENT_BYTES * EXTENT_BYTES;
            (format!("-L +{}M", bytes / MIB), describe(bytes))
        } else if stack.keeps_reserve {
            (format!("-l +{PERCENT_BESIDE_A_POOL}%{unit}"), format!("{PERCENT_BESIDE_A_POOL}% of LVM’s free space"))
        } else {
            (format!("-l +100%{unit}"), "LVM’s free space".into())
        };
        (format!("{amount} {volume}{physical}"), words)
    }

    /// What limits the room, and why some is left, in sentences.
    fn caveats(&self) -> String {
        let from = match &self.stack.extents {
            Extents::Own => " It takes only space on the physical volumes that it already uses.",
            Extents::Listed(_) if self.stack.new_disks.is_empty() => " It takes none on any other disk.",
            _ => "",
        };
        let reserve = if self.stack.keeps_reserve && self.takes_all {
            " The rest stays free for the thin pool’s metadata."
        } else {
            ""
        };
        format!("{from}{reserve}")
    }

    fn extend_volume(
        &self,
        path: Option<&str>,
        is_kind_unknown: bool,
        device: &Target,
        grows_contents: bool,
    ) -> Vec<Task> {
        let volume = path.map_or(CHOSEN_VOLUME.into(), word);
        let title = path.map_or("that volume".into(), |path| format!("the volume {}", quoted(path)));
        let mut tasks = Vec::new();
        if is_kind_unknown {
            let what = match path {
                Some(_) => format!("Check that {title} is not thin, which would need its pool grown first."),
                None => {
                    "Run lvs, and set LV to the volume that is to grow, as group/name. This checks that it is not thin."
                        .into()
                }
            };
            tasks.push(Task::running(what, Target::None, command("LVM", shell::is_plain_volume(&volume))));
        }
        let (arguments, room) = self.extents(&volume, path.unwrap_or_default());
        let (flag, contents) = with_contents(grows_contents);
        let what = format!("Give {room} to {title}{contents}.{}", self.caveats());
        tasks.push(Task::running(what, device.clone(), command("LVM", format!("lvextend{flag} {arguments}"))));
        tasks
    }

    /// If a thin volume follows, `$POOL` keeps the pool's old size, so that the volume can gain what the pool has.
    fn extend_pool(&self, path: &str, device: &Target, has_volume: bool) -> Vec<Task> {
        let (arguments, room) = self.extents(&word(path), &format!("{path}_tdata"));
        let note = if has_volume { format!("POOL={} &&\n", shell::volume_size(path)) } else { String::new() };
        let what = format!("Give {room} to the thin pool {}.{}", quoted(path), self.caveats());
        vec![Task::running(what, device.clone(), command("LVM", format!("{note}lvextend {arguments}")))]
    }
}

/// lvextend's flag that grows the file system too, and the same in words.
fn with_contents(grows_contents: bool) -> (&'static str, &'static str) {
    if grows_contents { (" -r", ", and grow its file system") } else { ("", "") }
}

/// The volume gains what `grown_pool` has gained, and the `spare` bytes that no volume had been promised.
fn extend_thin_volume(path: &str, grown_pool: Option<&str>, spare: u64, grows_contents: bool) -> Task {
    let spare = spare / EXTENT_BYTES * EXTENT_BYTES;
    let (amount, room) = match grown_pool {
        Some(pool) if spare > 0 => {
            (format!("$(({} - ${{POOL:?}} + {spare}))b", shell::volume_size(pool)), "all the pool’s spare space".into())
        }
        Some(pool) => (format!("$(({} - ${{POOL:?}}))b", shell::volume_size(pool)), "what the pool has gained".into()),
        None => (format!("{}M", spare / MIB), describe(spare)),
    };
    let (flag, contents) = with_contents(grows_contents);
    let what = format!("Give {room} to the thin volume {}{contents}.", quoted(path));
    Task::running(what, Target::None, command("LVM", format!("lvextend{flag} -L +{amount} {}", word(path))))
}

/// Afterwards `device` is the open device.
fn extend_encryption(name: Option<&str>, device: &mut Target, place: &str) -> Task {
    let open = name.map_or(OPEN_NAME.into(), word);
    let what = format!("Extend the encryption over {place}. It must be open, and may ask for its passphrase.");
    let target = if name.is_some() { Target::None } else { device.clone() };
    let opened = format!("PART=/dev/mapper/{open}");
    *device = match (name, &*device) {
        (None, Target::Partition(lines)) => Target::Partition(format!("{lines}\n{opened}")),
        (None, Target::Named(lines)) => Target::Named(format!("{lines}\n{opened}")),
        _ => Target::Named(opened),
    };
    Task::running(what, target, command("LUKS", format!("cryptsetup resize {open}")))
}

fn grow_contents(kind: LayerKind, title: &str, device: &Target, place: &str) -> Task {
    if kind == LayerKind::FileSystem {
        let what = format!("Grow the file system in {place}. The command looks at which type it is.");
        return Task::running(what, device.clone(), shell::grow_whatever(true));
    }
    match shell::grow(kind) {
        Some(grow) => Task::running(format!("Grow the {title} in {place}."), device.clone(), grow),
        None => Task::saying(format!("Grow the {title} in {place} with its own tool.")),
    }
}
