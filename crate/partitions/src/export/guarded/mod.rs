//! The guarded script. No paste can show all that is on a disk, so this script looks at the disk itself.
//!
//! It is the plan, as shell variables and a few sfdisk commands, followed by a body that never varies. The body checks
//! the disk against the draft, saves every sector that sfdisk may write, runs the commands, and reads the table back. If
//! anything differs from the plan it puts the saved sectors back. So it either does what was planned, or leaves every
//! byte as it was.
//!
//! The only text of the user's that enters the script is a partition's name, escaped as in sfdisk's dumps, and the
//! steps, which are quoted and only printed.

mod next_steps;

use diskfit_core::{
    size::{MIB, describe},
    sort,
};

use super::{script::Script, sfdisk};
use crate::{
    Action, Changed, Existing, Label, Partition, Role, ScriptMode, disk::gpt_entry_sectors, draft::Draft, space,
    steps::Task, types,
};

const OPENING: &str = "#!/bin/sh
# Made by diskfit. Run it as root:  DISK=your-disk sh partitions.sh
# It checks that DISK is the disk that the plan was made for, and saves its table in the current folder. Then it does
# what was planned, or stops and leaves the disk as it was. That is no backup of your files: have one.
";
const BODY: [&str; 3] = [include_str!("look.sh"), include_str!("check.sh"), include_str!("write.sh")];

/// sfdisk puts a boot record at most one optimal I/O size ahead of its logical partition, and takes none above this.
const RECORD_REACH_BYTES: u64 = 32 * MIB;

/// A script that only says why there is none. It fails, so that nothing which follows it takes the work for done.
pub(super) fn refusal(reason: &str) -> Script {
    Script { text: format!("#!/bin/sh\necho '{reason}' >&2\nexit 1\n"), is_refusal: true, ..Script::nothing(reason) }
}

pub(super) fn script(draft: &Draft<'_>, steps: &[Task]) -> Script {
    let is_blank = draft.instance.is_blank();
    if !draft.changes_the_table() {
        return match steps {
            [] => Script::nothing("There is nothing to change. Add, resize or delete a partition."),
            _ => refusal("The table stays as it is, so there is no script. Follow the steps."),
        };
    }
    let variables: String = variables(draft).iter().map(|(name, value)| format!("{name}='{value}'\n")).collect();
    // In brackets, the shell reads all of it before it runs any, so a copy that was cut short does nothing.
    let text = format!(
        "{OPENING}(\n[ -z \"${{ZSH_VERSION-}}\" ] || emulate sh\n\n# ---- The plan. Positions and sizes are in sectors.\n\n\
         {variables}\nwrite_table() {{\n  {}\n}}\n\n{}\n{})\n",
        commands(draft).join(" &&\n  "),
        next_steps::function(steps, draft.disk.sector_bytes),
        BODY.join("\n"),
    );
    let (mode, note) = if is_blank {
        (ScriptMode::Replace, "It writes a new table, but only if the disk is blank and of this size.")
    } else {
        let mode = if draft.changed.is_empty() { ScriptMode::Append } else { ScriptMode::Change };
        (mode, "It checks that the disk has exactly this table, saves a copy, and changes only what is planned.")
    };
    Script::new(mode, note, text)
}

fn variables(draft: &Draft<'_>) -> Vec<(&'static str, String)> {
    let Draft { instance, disk, before, partitions, changed, .. } = draft;
    let numbers = |wanted: &dyn Fn(&Changed) -> bool| spaced(changed.iter().filter(|c| wanted(c)).map(|c| c.number));
    let holding_data = |action: Action| numbers(&|c| c.action == action && c.role != Role::Extended);
    let was_swap = |change: &Changed| before.iter().any(|p| p.number == change.number && p.is_swap());
    let new_numbers = draft.new_partitions().map(|partition| partition.number);
    let resized = changed.iter().filter(|change| change.action != Action::Renumber);
    let spans = resized.map(|c| (c.start, c.start + c.old_bytes.max(c.new_bytes) / disk.sector_bytes - 1));
    let spans = spans.chain(draft.new_partitions().map(|partition| (partition.start, partition.end)));
    let (least, most) = sectors_allowed(draft);
    let (known_fields, expected) = expected_rows(draft);
    let planned: Vec<String> = partitions.iter().map(|p| format!("{} {} {}", p.number, p.start, p.sectors)).collect();
    vec![
        ("summary", summary(draft)),
        ("label", disk.label.name().into()),
        ("blank", if instance.is_blank() { "yes" } else { "no" }.into()),
        ("id", instance.table.id.as_deref().map(id_as_dumped).unwrap_or_default()),
        ("sector", disk.sector_bytes.to_string()),
        ("least_sectors", least.to_string()),
        ("most_sectors", spaced(most)),
        ("entry_sectors", gpt_entry_sectors(instance.gpt_entries(), disk.sector_bytes).to_string()),
        ("known_fields", known_fields.to_string()),
        ("expected", expected),
        ("planned", planned.join("\n")),
        ("deleted", numbers(&|c| c.action == Action::Delete)),
        ("taken_for_swap", numbers(&|c| c.action == Action::Delete && was_swap(c))),
        ("shrunk", holding_data(Action::Shrink)),
        ("grown", holding_data(Action::Grow)),
        ("released", numbers(&Changed::needs_release)),
        ("renewed", spaced(changed.iter().filter_map(|change| change.new_number).chain(new_numbers))),
        ("touched", spaced(spans.map(|(first, last)| format!("{first}:{last}")))),
        ("new_records", new_records(draft)),
    ]
}

fn spaced(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

fn summary(draft: &Draft<'_>) -> String {
    let label = draft.instance.is_blank().then(|| format!("Make a {} table.", draft.disk.label.name()));
    let added = draft.new_partitions().map(|p| format!("Add partition {}, of {}.", p.number, describe(p.size_bytes)));
    label.into_iter().chain(draft.changed.iter().map(Changed::in_words)).chain(added).collect::<Vec<_>>().join("\n")
}

/// The least and the most sectors that the disk may have.
fn sectors_allowed(Draft { instance, disk, before, partitions, .. }: &Draft<'_>) -> (u64, Option<u64>) {
    // A layout that is being fitted to a smaller disk is changed on the disk that it is on now.
    if let Some(listed) =
        instance.table.disk_bytes.map(|bytes| bytes / disk.sector_bytes).filter(|&n| n >= disk.sectors)
    {
        return (listed, Some(listed));
    }
    if let Some(end) = before.iter().map(|partition| partition.end).max().filter(|&end| end > disk.reach) {
        return (end + 1, None);
    }
    let slack = if instance.has_guessed_size() && instance.table.disk_bytes.is_none() {
        let takes_the_rest = |p: &Partition| p.end + disk.grain > disk.last && p.asks_for_the_rest(instance);
        partitions.iter().any(takes_the_rest).then_some(disk.grain)
    } else if instance.has_nominal_size() {
        // A disk sold as 500 GB has 500.1.
        Some(disk.sectors / 500)
    } else {
        Some(0)
    };
    (disk.sectors, slack.map(|slack| disk.sectors + slack))
}

/// The existing table as the script's `rows` prints it, in as many fields as are known of every partition.
fn expected_rows(Draft { instance, disk, .. }: &Draft<'_>) -> (usize, String) {
    let fields = |entry: &Existing| {
        let code = entry.type_code.as_deref().map(|code| match disk.label {
            Label::Dos if types::is_extended(code) => "extended".into(),
            Label::Dos => format!("{:x}", u8::from_str_radix(code, 16).unwrap_or_default()),
            Label::Gpt => code.to_ascii_lowercase(),
        });
        let uuid = entry.uuid.as_deref().filter(|_| disk.label == Label::Gpt).map(str::to_ascii_lowercase);
        let place = [entry.number.into(), entry.start, entry.end - entry.start + 1].map(|n: u64| Some(n.to_string()));
        place.into_iter().chain([code, uuid]).map_while(|field| field).collect::<Vec<String>>()
    };
    let mut entries: Vec<&Existing> = instance.existing.iter().collect();
    sort::by_key(&mut entries, |entry| entry.number);
    let rows: Vec<Vec<String>> = entries.into_iter().map(fields).collect();
    let known = rows.iter().map(Vec::len).min().unwrap_or(3);
    (known, rows.iter().map(|row| row[..known].join(" ")).collect::<Vec<_>>().join("\n"))
}

fn id_as_dumped(id: &str) -> String {
    id.strip_prefix("0x").map_or_else(|| id.to_owned(), |digits| format!("0x{digits:0>8}")).to_ascii_lowercase()
}

/// Where sfdisk may put the boot records of new logical partitions, as `first:count`.
fn new_records(Draft { disk, partitions, .. }: &Draft<'_>) -> String {
    let stretch = |pair: &[&Partition]| {
        let (before, new) = (pair[0], pair[1]);
        let free_from = if before.role == Role::Extended { before.start } else { before.end + 1 };
        let first = free_from.max(new.start.saturating_sub(RECORD_REACH_BYTES / disk.sector_bytes));
        (new.existing.is_none() && new.role == Role::Logical).then(|| format!("{first}:{}", new.start - first))
    };
    let head = space::extended(partitions).map(|extended| format!("{}:1", extended.start));
    spaced(head.into_iter().chain(space::in_disk_order(partitions).windows(2).filter_map(stretch)))
}

/// The sfdisk commands, in an order that leaves a sound table after each.
fn commands(draft: &Draft<'_>) -> Vec<String> {
    // Highest first, because deleting a logical partition renumbers those after it.
    let deleted = draft.changed.iter().rev().filter(|change| change.action == Action::Delete);
    let mut commands: Vec<String> =
        deleted.map(|change| format!("edit --delete \"$disk\" {}", change.number)).collect();
    let mut resized: Vec<&Changed> =
        draft.changed.iter().filter(|c| matches!(c.action, Action::Grow | Action::Shrink)).collect();
    // An extended partition shrinks after the logical ones in it, and grows before them.
    sort::by_key(&mut resized, |change| {
        (change.role == Role::Extended || change.action == Action::Grow, change.role != Role::Extended)
    });
    for change in resized {
        let sectors = change.new_bytes / draft.disk.sector_bytes;
        commands.push(format!("say 'size={sectors}' | edit -N {} \"$disk\"", spaced(change.new_number)));
    }
    let rows: String = draft.new_partitions().map(|partition| sfdisk::row(draft.instance, partition)).collect();
    let rows = rows.trim_end().replace('\'', "\\x27");
    if draft.instance.is_blank() {
        commands.push(format!("say '{}{rows}' | edit \"$disk\"", sfdisk::header(draft)));
    } else if !rows.is_empty() {
        commands.push(format!("say '{rows}' | edit --append \"$disk\""));
    }
    commands
}
