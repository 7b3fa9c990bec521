//! A new table as one shell command for parted.

use super::script::{NEW_TABLE, Script, WARNING};
use crate::{Instance, Label, Partition, Role, ScriptMode, draft::Draft};

const DISK: &str = r#""${DISK:?Set DISK to the device}""#;

pub(super) fn script(draft: &Draft<'_>) -> Script {
    let instance = draft.instance;
    let mut commands = vec![format!("mklabel {}", if instance.label == Label::Gpt { "gpt" } else { "msdos" })];
    commands.extend(draft.new_partitions().map(|new| mkpart(instance, new)));
    // parted reads names in the locale's encoding. `--align none` keeps it from moving or querying exact sectors.
    let locale = if commands.iter().all(|command| command.is_ascii()) { "" } else { "LC_ALL=C.UTF-8 " };
    let commands = commands.join(" \\\n  ");
    let text = format!("{WARNING}{locale}parted --script --align none -- {DISK} \\\n  {commands}\n");
    Script::new(ScriptMode::Replace, NEW_TABLE, text)
}

fn mkpart(instance: &Instance, partition: &Partition) -> String {
    let Partition { number, start, end, .. } = partition;
    let mut command = match (instance.label, partition.role) {
        (Label::Gpt, _) => format!("mkpart {}", quoted_twice(&partition.name)),
        (Label::Dos, Role::Primary) => "mkpart primary".to_owned(),
        (Label::Dos, Role::Extended) => "mkpart extended".to_owned(),
        (Label::Dos, Role::Logical) => "mkpart logical".to_owned(),
    };
    let spelling = partition.request.map(|index| instance.requests[index].partition_type.spelling());
    let (file_system, flag) = spelling.map_or(("", ""), |s| (s.parted_file_system, s.parted_flag));
    if !file_system.is_empty() {
        command += &format!(" {file_system}");
    }
    command += &format!(" {start}s {end}s");
    if !flag.is_empty() {
        command += &format!(" set {number} {flag} on");
    }
    command
}

/// parted splits its arguments into words again, so a name is quoted for parted and then for the shell.
fn quoted_twice(name: &str) -> String {
    let for_parted = name.replace('\\', "\\\\").replace('"', "\\\"");
    format!("'\"{}\"'", for_parted.replace('\'', "'\\''"))
}
