//! The step that shrinks what a partition holds, ahead of the partition itself.

use diskfit_core::size::describe;

use super::{shell, task::Task};
use crate::{
    layer::LayerKind,
    machine::stack::{Stack, Stage},
    partition::Partition,
};

/// Only the outermost layer has to fit, and LVM refuses while a volume lies in what would be cut.
pub(super) fn shrink(partition: &Partition, stack: &Stack, bytes: u64) -> Task {
    let what = format!("Shrink what partition {} holds to {} or less.", partition.number, describe(bytes));
    let target = shell::exact_partition(partition);
    let kind = match stack.levels.get(1).map(|level| &level.stage) {
        Some(Stage::Luks(_)) => LayerKind::Luks,
        Some(Stage::Physical(_)) => LayerKind::Lvm,
        Some(Stage::Contents(kind)) => *kind,
        _ => LayerKind::FileSystem,
    };
    let advice = match kind {
        LayerKind::FileSystem => {
            let kinds = [LayerKind::Ext4, LayerKind::Btrfs, LayerKind::Ntfs, LayerKind::Lvm];
            let commands = kinds.into_iter().filter_map(|kind| shell::shrink(kind, bytes)).map(shell::alternative);
            let what = what + " XFS cannot shrink. Run the command for its type, which lsblk -f shows.";
            return Task { target, commands: commands.collect(), ..Task::saying(what) };
        }
        LayerKind::Xfs => " XFS cannot shrink: back it up, and create it again at that size.",
        LayerKind::Lvm => " If LVM refuses, first shrink its last volume with lvreduce -r.",
        LayerKind::Luks => " Start with the innermost layer, and leave 16 MiB for the LUKS header. GParted can.",
        LayerKind::Other => " Use its own tool, or GParted.",
        _ => "",
    };
    match shell::shrink(kind, bytes) {
        Some(command) => Task::running(what + advice, target, command),
        None => Task::saying(what + advice),
    }
}
