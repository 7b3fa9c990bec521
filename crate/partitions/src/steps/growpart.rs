//! The steps that grow partitions whose sectors the paste does not give. growpart needs none: it reads the table itself,
//! and fails if another partition is in the way.

use super::{
    shell::{self, command, word},
    task::{Target, Task},
};
use crate::{
    draft::Draft,
    machine::stack::{Stack, Stage},
    role::Role,
};

pub(super) fn tasks(draft: &Draft<'_>) -> Vec<Task> {
    let mut grown: Vec<_> = draft.changed.iter().collect();
    // An extended partition grows before the logical ones in it.
    diskfit_core::sort::by_key(&mut grown, |change| change.role != Role::Extended);
    let mut tasks = Vec::new();
    for change in grown.iter().filter(|change| change.role != Role::Extended) {
        let what = format!("Check that partition {} of this disk is the one in the paste.", change.number);
        let complaint = format!("Partition {} is not the one in the paste. Is DISK right?", change.number);
        let test = shell::or_say(&is_the_one(draft.stack(change.number), change.old_bytes), &complaint);
        tasks.push(Task::running(what, shell::partition(change.number), command("partition", test)));
    }
    for change in grown {
        let what = format!(
            "Grow partition {} into the space after it. growpart is in the package cloud-guest-utils or cloud-utils-growpart.",
            change.number
        );
        tasks.push(Task::running(
            what,
            Target::Disk,
            command("partition", format!(r#"growpart "$DISK" {}"#, change.number)),
        ));
    }
    tasks
}

/// A test that `$PART` holds what the stack does, or failing that has about the size that it had.
fn is_the_one(stack: &Stack, bytes: u64) -> String {
    match (stack.levels.get(1).map(|level| &level.stage), &stack.mount) {
        (Some(Stage::Luks(Some(name))), _) => format!(r#"lsblk -nro NAME "$PART" | grep -qxF {}"#, word(name)),
        (Some(Stage::Physical(Some(group))), _) => {
            format!(r#"pvs --noheadings -o vg_name "$PART" | tr -d ' ' | grep -qxF {}"#, word(group))
        }
        (_, Some(mount)) => format!(r#"findmnt -nlo TARGET -S "$PART" | grep -qxF {}"#, word(mount)),
        // A tool that prints two digits is off by a twentieth at most.
        _ => format!(
            r#"[ "$(blockdev --getsize64 "$PART")" -ge {} ] && [ "$(blockdev --getsize64 "$PART")" -le {} ]"#,
            bytes - bytes / 19,
            bytes + bytes / 19
        ),
    }
}
