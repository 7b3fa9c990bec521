//! Every limit on input. `docs/input.md` lists them for users.

use std::{fmt, marker::PhantomData};

use serde::de::{Deserialize, Deserializer, SeqAccess, Visitor};

use crate::{Error, ErrorCode, Result, words::grouped};

/// The largest size, count or total: JavaScript numbers are exact up to here.
pub const TOTAL: u64 = (1 << 53) - 1;
/// Bytes of any file, paste or instance.
pub const INPUT_BYTES: u64 = 128 << 20;
/// Bytes of pasted command output.
pub const COMMAND_OUTPUT_BYTES: u64 = 8 << 20;
/// Bytes in one line of text. JSON is often written as a single line, so it is exempt.
pub const LINE_BYTES: u64 = 1 << 20;
/// Columns in a table.
pub const COLUMNS: u64 = 2_000;
/// Bytes in a cell of a table. Excel holds at most 32,767 characters, of up to four bytes each.
pub const CELL_BYTES: u64 = 1 << 17;
/// Sheets in a workbook.
pub const SHEETS: u64 = 1_000;
/// XML elements in a workbook. A filled cell takes two, and an empty one that has a format takes one.
pub const WORKBOOK_ELEMENTS: u64 = 10_000_000;
/// JSON values in an instance's `view`, `assumed` and `changes` together. They are parsed without a type, which takes
/// far more memory than their text. A view may hold a second instance, to compare with.
pub const FREE_FORM_VALUES: u64 = 250_000;
/// Devices in a btrfs pool, and containers for stripes.
pub const DEVICES: u64 = 1_000;
/// Changes to one pool or partition table.
pub const CHANGES: u64 = 100;
/// Runs of like chunks in a listing of a pool's chunks.
pub const CHUNK_RUNS: u64 = 100_000;
/// Disks in a placement, after `count` is expanded.
pub const DISKS: u64 = 100_000;
/// Colors in a placement.
pub const COLORS: u64 = 1_000_000;
/// Copies of colors in a layout that the user brings.
pub const REPLICAS: u64 = 2_000_000;
/// Nodes that hold replicas, and the copies on them.
pub const NODES: u64 = 1_000;
pub const COPIES: u64 = 500_000;
/// The largest multiple of the default work for a placement.
pub const EFFORT: u64 = 256;
/// Numbers given to the generator of the PARTITION reduction, and the largest of them.
pub const PARTITION_NUMBERS: u64 = 1_000;
pub const PARTITION_NUMBER: u64 = 1_000_000;
/// Operations in a trace, typed or generated.
pub const OPERATIONS: u64 = 5_000_000;
/// Blocks on a disk of files. An operation's cost times the operations must stay in range.
pub const BLOCKS: u64 = 1 << 30;
/// Bytes in a block.
pub const BLOCK_BYTES: u64 = 1 << 30;
/// Bytes in a pointer to a block.
pub const POINTER_BYTES: u64 = 1 << 10;
/// Pointers of one kind in an inode.
pub const INODE_POINTERS: u64 = 1 << 16;
/// Holes listed for the start of a workload.
pub const HOLES: u64 = 100_000;
/// Pieces of files that one method may allocate over a workload. No other work can outgrow the trace: on a disk of
/// many small holes, a single create takes a piece from each.
pub const PIECES: u64 = 50_000_000;
/// Requested partitions, and existing ones.
pub const PARTITIONS: u64 = 1_000;
/// Bytes in a grain.
pub const GRAIN_BYTES: u64 = 1 << 40;
/// Entries in a gpt table.
pub const GPT_ENTRIES: u64 = 65_536;
/// Disks in one paste of partition tables, and the block devices of one machine.
pub const PASTED_DISKS: u64 = 10_000;

/// Outputs of lsblk, df, LVM or a cluster's tools in one paste. Each is compared with every other.
pub const LISTINGS: u64 = 100;
/// Guesses kept in one instance.
pub const ASSUMPTIONS: u64 = 100;

/// The refusal of something that is over `limit`. `what` is the plural of the thing counted.
pub fn exceeded(path: &str, limit: u64, what: &str) -> Error {
    Error::new(ErrorCode::TooLarge, path, format!("This exceeds the limit of {} {what}.", grouped(limit)))
}

/// Refuses an `amount` over `limit`. `what` is the plural of the thing counted.
pub fn check(path: &str, amount: u64, limit: u64, what: &str) -> Result<()> {
    if amount > limit { Err(exceeded(path, limit, what)) } else { Ok(()) }
}

/// Adds up `amounts`, refusing a sum over [`TOTAL`].
pub fn total(path: &str, amounts: impl IntoIterator<Item = u64>, what: &str) -> Result<u64> {
    let sum = amounts.into_iter().fold(0, u64::saturating_add);
    check(path, sum, TOTAL, what).map(|()| sum)
}

/// Adds up one field of a list, and names the row at which the sum passes `limit`.
pub fn check_sums(
    list: &str,
    field: &str,
    amounts: &mut dyn Iterator<Item = u64>,
    limit: u64,
    what: &str,
) -> Result<u64> {
    let mut sum: u64 = 0;
    for (index, amount) in amounts.enumerate() {
        sum = sum.saturating_add(amount);
        if sum > limit {
            return Err(exceeded(&format!("{list}[{index}].{field}"), limit, what));
        }
    }
    Ok(sum)
}

/// Checks an instance's `effort`.
pub fn check_effort(effort: u64) -> Result<()> {
    if effort == 0 {
        return Err(Error::invalid("effort", "The effort multiplies the work allowed. Use 1 or more."));
    }
    check("effort", effort, EFFORT, "times the default work")
}

/// The effort for a search that is noticeably longer, unless this one was at the limit.
pub fn next_effort(effort: u64) -> Option<u64> {
    (effort < EFFORT).then(|| EFFORT.min(4 * effort))
}

/// For `#[serde(deserialize_with)]`: a list that is refused past `LIMIT` items, before any more take memory.
pub fn list<'de, D, T, const LIMIT: u64>(deserializer: D) -> std::result::Result<Vec<T>, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de>,
{
    struct Bounded<T>(u64, PhantomData<T>);

    impl<'de, T: Deserialize<'de>> Visitor<'de> for Bounded<T> {
        type Value = Vec<T>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a list")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> std::result::Result<Vec<T>, A::Error> {
            let mut list = Vec::new();
            while list.len() as u64 <= self.0 {
                let Some(item) = items.next_element()? else { return Ok(list) };
                list.push(item);
            }
            Err(exceeded("", self.0, "entries").into_serde())
        }
    }

    deserializer.deserialize_seq(Bounded(LIMIT, PhantomData))
}
