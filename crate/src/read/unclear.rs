//! Text whose subject diskfit would have to guess. It is refused, with the lines whose output can be read.

use diskfit_listing::{Source, Words, df, prose};

use crate::{Error, btrfs, partitions};

const LIST_SYNTAX: &str = "For an empty btrfs pool, type a list such as “2 x 4 TB + 8 TB raid1”.";

/// The refusal of plain `df`, a failed write, or prose. `None` for any other text, which may be a table.
pub(super) fn refusal(source: &Source<'_>) -> Option<Error> {
    let lines = source.output();
    // A sentence may be the title of a table, so a text is prose only if it has no rows beside its sentences.
    let rows = lines.iter().filter(|line| !prose::is_sentence(line) && line.text.contains(char::is_numeric));
    let is_prose = lines.iter().any(prose::is_sentence) && rows.count() < 2;
    let has_df = source.text.contains('%') && !df::find(&Words::split(lines)).is_empty();
    let cause = if has_df && lines.iter().all(|line| !line.text.contains(['\t', ';']) && !line.has_cells) {
        "df shows how full a file system is, but not the disks below it.".into()
    } else if Words::split(lines).iter().any(btrfs::read::is_failed_write) {
        "This error does not say which file system is full.".into()
    } else if let Some(reason) = btrfs::read::why_no_list(source) {
        format!("This is not a list of disks, and diskfit reads no sentences. {reason} {LIST_SYNTAX}")
    } else if is_prose {
        format!("diskfit does not read sentences. {LIST_SYNTAX}")
    } else {
        return None;
    };
    Some(with_lines_to_run(&cause))
}

pub(super) fn unknown_format() -> Error {
    with_lines_to_run(&format!(
        "This is in no format that diskfit knows. It reads the output of btrfs, lsblk, fdisk and their like, tables of \
         disks, items or partitions, traces of file operations, and its own JSON files. {LIST_SYNTAX}"
    ))
}

fn with_lines_to_run(cause: &str) -> Error {
    Error::unreadable(format!("{cause} For a real machine, run one of these lines, and paste all that it prints."))
        .with_command("For a btrfs pool, with its mount point in place of /mnt", btrfs::GATHER)
        .with_command("For any other file system", partitions::GATHER)
}
