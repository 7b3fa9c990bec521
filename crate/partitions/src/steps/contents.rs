//! The steps that resize what a partition holds. Contents shrink before their partition, and grow after it.

use diskfit_core::{
    size::{MIB, describe},
    words::quoted,
};

use super::{
    shell::{self, CHOSEN_VOLUME, FILE_SYSTEMS, OPEN_NAME, command, word},
    task::{Choice, Target, Task},
};
use crate::{
    layer::LayerKind,
    solution::{Level, Stack},
};

/// LVM's default unit. A partition that gains whole ones gives its group at least as many.
const EXTENT_BYTES: u64 = 4 * MIB;

/// A stack that is to take room.
pub(super) struct Growth<'a> {
    pub(super) stack: &'a Stack,
    /// The partition's number once the table is changed.
    pub(super) number: u32,
    /// The first level that has to grow.
    pub(super) from: usize,
    /// What a volume should gain, if not all that its group has free.
    pub(super) volume_bytes: Option<u64>,
    /// What the partition itself gains.
    pub(super) gain: u64,
}

impl Growth<'_> {
    /// `None` unless a listing has shown a file system that gets the room.
    pub(super) fn file_system_gain(&self) -> Option<u64> {
        let levels = &self.stack.levels;
        let innermost = &levels.last().filter(|_| self.stack.is_listed)?.layer;
        // A volume that is to gain a set amount leaves the room that its group had before.
        let volume = levels.iter().position(|level| level.layer.kind == LayerKind::Volume);
        let first = volume.filter(|_| self.volume_bytes.is_some()).map_or(0, |at| at + 1);
        let room: u64 = levels[first..].iter().map(|level| level.room_bytes).sum();
        (!innermost.is_container() && innermost.kind != LayerKind::Other).then_some(self.gain + room)
    }
}

/// A step for each layer, from the outside in.
pub(super) fn grow(&Growth { stack, number, from, volume_bytes, .. }: &Growth<'_>) -> Vec<Task> {
    let mut steps = Vec::new();
    // The device that holds the next layer.
    let mut device = shell::partition(number);
    let mut place = format!("partition {number}");
    let mut group = None;
    for (at, Level { layer, title, .. }) in stack.levels.iter().enumerate() {
        let name = layer.name.as_deref();
        let inside = stack.levels.get(at + 1).map(|level| level.layer.kind);
        let (step, is_last) = match layer.kind {
            LayerKind::Luks => {
                let open = name.map_or(OPEN_NAME.into(), word);
                let what =
                    format!("Extend the encryption over {place}. It must be open, and may ask for its passphrase.");
                let target = if name.is_some() { Target::None } else { device.clone() };
                let step = Task::running(what, target, command("LUKS", format!("cryptsetup resize {open}")));
                let opened = format!("PART=/dev/mapper/{open}");
                device = match (name, device) {
                    (None, Target::Partition(lines)) => Target::Partition(format!("{lines}\n{opened}")),
                    (None, Target::Mapped(lines)) => Target::Mapped(format!("{lines}\n{opened}")),
                    _ => Target::Mapped(opened),
                };
                place = "the encrypted device".into();
                (step, false)
            }
            LayerKind::Lvm => {
                group = name;
                let what = format!("Give all of {place} to LVM.");
                (Task::running(what, device.clone(), command("LVM", r#"pvresize "$PART""#)), false)
            }
            LayerKind::Volume => {
                let path = group.zip(name).map(|(group, name)| format!("{group}/{name}"));
                // lvextend -r knows these, and is the best guess where the contents are unknown.
                let with_contents =
                    matches!(inside, None | Some(LayerKind::Ext4 | LayerKind::Xfs | LayerKind::FileSystem));
                let step = extend_volume(path.as_deref(), volume_bytes, with_contents);
                device = Target::Mapped(format!("PART=/dev/{}", path.as_deref().map_or(CHOSEN_VOLUME.into(), word)));
                place = "the volume".into();
                (step, with_contents && at >= from)
            }
            LayerKind::FileSystem => {
                let kinds = FILE_SYSTEMS.into_iter().chain([LayerKind::Ntfs]);
                (
                    choice(format!("Grow the file system in {place}."), device.clone(), kinds.filter_map(shell::grow)),
                    true,
                )
            }
            kind => match shell::grow(kind) {
                Some(grow) => (Task::running(format!("Grow the {title} in {place}."), device.clone(), grow), true),
                None => (Task::saying(format!("Grow the {title} in {place} with its own tool.")), true),
            },
        };
        if at >= from {
            steps.push(step);
        }
        if is_last {
            return look_first(steps, stack);
        }
    }
    let kinds = FILE_SYSTEMS.into_iter().chain([LayerKind::Lvm]);
    let kinds = kinds.chain(stack.levels.is_empty().then_some(LayerKind::Luks));
    steps.push(choice(format!("Grow what {place} holds."), device, kinds.filter_map(shell::grow)));
    look_first(steps, stack)
}

/// Marks a step whose command depends only on what the partition holds, so that the script can look and pick one.
fn look_first(mut steps: Vec<Task>, stack: &Stack) -> Vec<Task> {
    if let [step] = &mut steps[..]
        && step.choices.len() > 1
        && stack.levels.len() <= 1
    {
        step.depends_on = Some(stack.number);
    }
    steps
}

fn extend_volume(path: Option<&str>, bytes: Option<u64>, with_contents: bool) -> Task {
    let bytes = bytes.map(|bytes| bytes / EXTENT_BYTES * EXTENT_BYTES).filter(|&bytes| bytes > 0);
    let (amount, room) = match bytes {
        Some(bytes) => (format!("-L +{}M", bytes / MIB), describe(bytes)),
        None => ("-l +100%FREE".into(), "all of LVM’s free room".into()),
    };
    let volume = path.map_or("a volume of your choice".into(), |path| format!("the volume {}", quoted(path)));
    let (flag, contents) = if with_contents { (" -r", ", and grow its file system") } else { ("", "") };
    let target = path.map_or(CHOSEN_VOLUME.into(), word);
    let extend = command("LVM", format!("lvextend{flag} {amount} {target}"));
    let step = Task::running(format!("Give {room} to {volume}{contents}."), Target::None, extend);
    let choose = " Run lvs, and set LV to the volume as group/name.";
    if path.is_some() { step } else { Task { what: step.what + choose, ..step } }
}

fn choice(what: String, target: Target, choices: impl Iterator<Item = Choice>) -> Task {
    let what = format!("{what} Run the command for its type, which lsblk -f shows.");
    Task { target, choices: choices.map(Choice::alternative).collect(), ..Task::saying(what) }
}

/// Only the outermost layer has to fit, and LVM refuses while a volume lies in what would be cut.
pub(super) fn shrink(stack: &Stack, bytes: u64) -> Task {
    let what = format!("Shrink what partition {} holds to {} or less.", stack.number, describe(bytes));
    let device = shell::partition(stack.number);
    let kind = stack.levels.first().map(|level| level.layer.kind);
    let advice = match kind {
        None | Some(LayerKind::FileSystem) => {
            let commands = [LayerKind::Ext4, LayerKind::Btrfs, LayerKind::Lvm].map(|kind| shell::shrink(kind, bytes));
            return choice(what + " XFS cannot shrink.", device, commands.into_iter().flatten());
        }
        Some(LayerKind::Xfs) => " XFS cannot shrink: back it up, and make it anew at that size.",
        Some(LayerKind::Lvm) => " If LVM refuses, first shrink its last volume with lvreduce -r.",
        Some(LayerKind::Luks) => " Start with the innermost layer, and leave 16 MiB for the LUKS header. GParted can.",
        Some(LayerKind::Other) => " Use its own tool, or GParted.",
        Some(_) => "",
    };
    match kind.and_then(|kind| shell::shrink(kind, bytes)) {
        Some(command) => Task::running(what + advice, device, command),
        None => Task::saying(what + advice),
    }
}
