//! One row of fdisk, in whichever columns it was asked for.
//!
//! A type or a name may have any number of words, or none, so a row can be split among its columns in several ways.
//! Every way is tried, and the row is read only if all those that make sense agree on where the partition is.

use diskfit_listing::{Words, device::partition_number};

use super::figures::identifier;
use crate::Existing;

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Device,
    /// `#`, in the first versions that knew gpt.
    Number,
    Boot,
    Start,
    End,
    Sectors,
    /// KiB, with a `+` for an odd sector.
    Blocks,
    Size,
    Id,
    TypeGuid,
    Type,
    /// Any number of words that are of no use here.
    Text,
    /// One such word.
    Word,
}

use Column::{Blocks, Boot, Device, End, Id, Number, Sectors, Size, Start, Text, Type, TypeGuid, Word};

/// More words than a type, a name or the attributes have ahead of another column.
const LONGEST_TEXT: usize = 8;

pub(super) struct Columns(Vec<Column>);

pub(super) struct Row<'a> {
    pub(super) entry: Existing,
    pub(super) rounded_size: Option<&'a str>,
}

impl Columns {
    /// `None` unless every word is the English name of a column, and none comes twice.
    pub(super) fn from_heading(line: &Words<'_>) -> Option<Self> {
        let words = &line.all;
        let column = |(at, word): (usize, &&str)| match *word {
            _ if words[..at].contains(word) => None,
            "Device" => Some(Device),
            "Boot" => Some(Boot),
            "Start" | "StartLBA" => Some(Start),
            "End" | "EndLBA" => Some(End),
            "Sectors" => Some(Sectors),
            "Blocks" => Some(Blocks),
            "Size" => Some(Size),
            "Id" => Some(Id),
            "Type-UUID" => Some(TypeGuid),
            "Type" | "System" => Some(Type),
            "Name" | "Attrs" => Some(Text),
            "UUID" | "Cylinders" | "StartCHS" | "EndCHS" | "Start-C/H/S" | "End-C/H/S" => Some(Word),
            _ => None,
        };
        let mut columns: Vec<Column> = words.iter().enumerate().map(column).collect::<Option<_>>()?;
        // The clean-up has taken off the heading `#`.
        if line.is_commented && !columns.contains(&Device) {
            columns.insert(0, Number);
        }
        (columns.len() > 1 && [Device, Start].iter().any(|column| columns.contains(column))).then_some(Self(columns))
    }

    /// What fdisk prints unless it is told otherwise, for rows under a translated heading.
    pub(super) fn usual(label: Option<&str>) -> Vec<Self> {
        let dos = [
            Self(vec![Device, Boot, Start, End, Sectors, Size, Id, Type]),
            Self(vec![Device, Boot, Start, End, Blocks, Id, Type]),
        ];
        let gpt = Self(vec![Device, Start, End, Sectors, Size, Type]);
        dos.into_iter().filter(|_| label != Some("gpt")).chain(Some(gpt).filter(|_| label != Some("dos"))).collect()
    }

    fn have(&self, column: Column) -> bool {
        self.0.contains(&column)
    }

    pub(super) fn give_positions(&self) -> bool {
        (self.have(Device) || self.have(Number)) && [Start, End, Sectors].iter().filter(|&&c| self.have(c)).count() >= 2
    }

    pub(super) fn are_numbered(&self) -> bool {
        self.0[0] == Number
    }

    pub(super) fn open_with_the_device(&self) -> bool {
        self.0[0] == Device
    }

    pub(super) fn read<'a>(&self, words: &[&'a str]) -> Option<Row<'a>> {
        let mut splits = Vec::new();
        split(&self.0, words, &mut Vec::new(), &mut splits);
        let mut rows: Vec<(usize, Row<'a>)> =
            splits.iter().filter_map(|(left, cells)| Some((*left, self.row(cells)?))).collect();
        // Words after the last column are a remark, unless the row can be read without any.
        if rows.iter().any(|(left, _)| *left == 0) {
            rows.retain(|(left, _)| *left == 0);
        }
        let place = |row: &Row<'_>| (row.entry.number, row.entry.start, row.entry.end);
        let (_, row) = rows.pop()?;
        rows.iter().all(|(_, other)| place(other) == place(&row)).then_some(row)
    }

    /// `None` if the figures contradict each other.
    fn row<'a>(&self, cells: &[&[&'a str]]) -> Option<Row<'a>> {
        let cell = |column: Column| self.0.iter().position(|&other| other == column).map(|at| cells[at]);
        let word = |column: Column| cell(column)?.first().copied();
        let figure = |column: Column| word(column)?.trim_end_matches(['+', '-']).parse::<u64>().ok();
        let last_less_first = figure(Sectors).and_then(|sectors| sectors.checked_sub(1));
        let start = figure(Start).or_else(|| figure(End)?.checked_sub(last_less_first?))?;
        let end = figure(End).or_else(|| start.checked_add(last_less_first?))?;
        let sectors = end.checked_sub(start)?.checked_add(1)?;
        let agrees = figure(Sectors).is_none_or(|stated| stated == sectors)
            && figure(Blocks).is_none_or(|blocks| [sectors / 2, sectors.saturating_mul(4)].contains(&blocks));
        // A dos table counts as known in full once its types are, so they are taken only along with the boot flags.
        let id = word(Id).filter(|_| self.have(Boot)).map(str::to_owned);
        let entry = Existing {
            type_code: id.or_else(|| word(TypeGuid).and_then(identifier)),
            description: cell(Type).map(|words| words.join(" ")).filter(|text| !text.is_empty()),
            bootable: word(Boot).is_some(),
            ..Existing::new(partition_number(word(Device).or(word(Number))?)?, start, end)
        };
        agrees.then_some(Row { entry, rounded_size: word(Size) })
    }
}

/// Adds to `splits` each way to give the words to the columns, with the count of words left over.
fn split<'w, 'a>(
    columns: &[Column],
    words: &'w [&'a str],
    cells: &mut Vec<&'w [&'a str]>,
    splits: &mut Vec<(usize, Vec<&'w [&'a str]>)>,
) {
    let Some((&column, later)) = columns.split_first() else { return splits.push((words.len(), cells.clone())) };
    let lengths = match (column, words.first()) {
        (Type | Text, _) if later.is_empty() => words.len()..=words.len(),
        (Type | Text, _) => 0..=words.len().min(LONGEST_TEXT),
        (Boot, first) if first != Some(&"*") => 0..=0,
        (_, Some(word)) if column.admits(word) => 1..=1,
        _ => return,
    };
    for length in lengths {
        cells.push(&words[..length]);
        split(later, &words[length..], cells, splits);
        cells.pop();
    }
}

impl Column {
    fn admits(self, word: &str) -> bool {
        match self {
            Device => partition_number(word).is_some() && word.parse::<u64>().is_err(),
            Number | Start | End | Sectors => word.parse::<u64>().is_ok(),
            Blocks => word.trim_end_matches(['+', '-']).parse::<u64>().is_ok(),
            Size => word.starts_with(|c: char| c.is_ascii_digit()),
            Id => word.len() <= 2 && u8::from_str_radix(word, 16).is_ok(),
            Boot | TypeGuid | Type | Text | Word => true,
        }
    }
}
