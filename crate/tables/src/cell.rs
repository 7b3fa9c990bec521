//! What one cell looks like, before anything is known of its column.

use diskfit_core::{
    number::{self, Number},
    size,
};
use diskfit_partitions::PartitionType;

use super::units::{self, power_named};

/// A longer cell is text, and is not searched for a figure.
const LONGEST_FIGURE: usize = 256;

/// A number and what follows it: `4 TB`, `1.2k views`, `45%`, `3x`, `12 MB/s`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Figure<'a> {
    pub(super) amount: &'a str,
    pub(super) number: Number,
    pub(super) suffix: &'a str,
    /// The bits a second in its unit, if it is a rate of data. The suffix is then empty.
    pub(super) bit_rate: Option<u64>,
}

impl<'a> Figure<'a> {
    pub(super) const TIMES: [&'static str; 3] = ["x", "X", "×"];

    pub(super) fn parse(cell: &'a str) -> Option<Self> {
        if cell.len() > LONGEST_FIGURE {
            return None;
        }
        let (amount, unit) = size::split_unit(cell);
        let bit_rate = units::bit_rate_of(unit);
        let (amount, suffix) = match cell.strip_suffix(['%', '×']) {
            _ if bit_rate.is_some() => (amount, ""),
            Some(amount) => (amount.trim_end(), &cell[amount.len()..]),
            None => size::split_unit(cell.strip_suffix("/s").unwrap_or(cell)),
        };
        let figure = Self { amount, number: number::parse(amount)?, suffix, bit_rate };
        (figure.power().is_some() || figure.unit_bytes().is_some()).then_some(figure)
    }

    /// The bytes in its unit, if the suffix can be one. A lone `k` or `M` can be a power of ten as well.
    pub(super) fn unit_bytes(&self) -> Option<u64> {
        units::bytes_in(self.suffix)
    }

    /// The power of ten that the suffix stands for, if this can be a count: 3 in `1.2k views`, 0 in `3 pcs`.
    pub(super) fn power(&self) -> Option<u32> {
        const COUNTED: &str = "% x × pcs pc ea stk st шт 个 個 台 개 views viewers clients users plays hits streams \
                               requests req reqs rps qps ops iops msg msgs messages events tokens slots";
        if self.suffix.is_empty() {
            return Some(0);
        }
        let suffix = self.suffix.to_lowercase();
        let mut words = suffix.split_whitespace().map(|word| word.trim_end_matches('.')).peekable();
        let power = power_named(words.peek()?).inspect(|_| _ = words.next());
        words.all(|word| COUNTED.split(' ').any(|noun| noun == word)).then_some(power.unwrap_or(0))
    }

    /// Its value, near enough to compare columns and rows. `unit` is the bytes in a unit that the column names.
    pub(super) fn roughly(&self, unit: Option<u64>, decimal_mark: char) -> f64 {
        let value = match self.number {
            Number::Either { mark, grouped, .. } if mark != decimal_mark => grouped,
            Number::Plain(value) | Number::Either { fraction: value, .. } => value,
        };
        match unit {
            Some(unit) => value.shifted(0).0 * self.unit_bytes().unwrap_or(unit) as f64,
            None => value.shifted(self.power().unwrap_or(0)).0,
        }
    }
}

pub(super) fn is_figure(cell: &str) -> bool {
    Figure::parse(cell).is_some()
}

pub(super) fn has_unit(cell: &str) -> bool {
    Figure::parse(cell).is_some_and(|figure| figure.unit_bytes().is_some())
}

/// The one size among a cell's words: `4 TB` in `4 TB (3.64 TiB)`, `4TB HDD` or `WD Red 4TB`.
///
/// `None` if the other words might change it, as another size or a small number might: `4 TB + 2 TB`, `4 TB (2 of)`.
pub(super) fn size_among(cell: &str) -> Option<&str> {
    /// A terabyte and a tebibyte differ by a tenth, and Windows calls both TB.
    const SAME_SIZE: f64 = 0.12;
    if cell.len() > LONGEST_FIGURE {
        return None;
    }
    let is_break = |c: char| c.is_whitespace() || "()[]~≈*".contains(c);
    let start_of = |word: &str| word.as_ptr() as usize - cell.as_ptr() as usize;
    let mut words = cell
        .split(is_break)
        .flat_map(|word| word.split(move |c| c == '/' && !word.ends_with("/s")))
        .map(|word| word.trim_end_matches(','))
        .filter(|w| !w.is_empty())
        .peekable();
    let mut found: Option<(&str, f64)> = None;
    while let Some(word) = words.next() {
        let is_unit = |next: &&str| size::unit_bytes(next).is_some() && number::parse(word).is_some();
        let span = words.next_if(is_unit).map_or(word, |unit| &cell[start_of(word)..start_of(unit) + unit.len()]);
        let figure = Figure::parse(span).filter(|figure| figure.suffix.len() > 1 && figure.unit_bytes().is_some());
        let is_count = word.trim_matches(['x', '×']).parse().is_ok_and(|count: u8| count < 100);
        match (figure.map(|figure| figure.roughly(Some(1), '.')), found) {
            (Some(bytes), None) => found = Some((span, bytes)),
            (Some(bytes), Some((_, first))) if (bytes - first).abs() <= first * SAME_SIZE => {}
            (None, _) if !is_count && !["+", "total", "pair"].contains(&word) => {}
            _ => return None,
        }
    }
    found.map(|(span, _)| span)
}

/// The figure that a cell starts with, without a count or a remark: `4 TB` in `3 x 4 TB` and in `4 TB HDD`.
pub(super) fn figure_in(cell: &str) -> Option<Figure<'_>> {
    Figure::parse(cell).or_else(|| {
        let cell = multiplied(cell).map_or(cell, |(_, rest)| rest).trim_start_matches(['~', '≈', ' ']);
        let leading = || size_among(cell).filter(|size| cell.starts_with(size));
        cell.starts_with(|c: char| c.is_ascii_digit())
            .then(|| Figure::parse(cell).or_else(|| Figure::parse(leading()?)))?
    })
}

/// Whether a cell says that there is nothing: it is empty, a dash, or a word such as `empty`.
pub(super) fn is_blank(cell: &str) -> bool {
    const WORDS: [&str; 9] = ["", "empty", "vacant", "none", "leer", "vide", "vacío", "пусто", "空"];
    let word = cell.trim_matches(|c: char| "-–—()[]<> ".contains(c));
    WORDS.iter().any(|blank| word.eq_ignore_ascii_case(blank))
}

/// `sda`, `nvme0n1` or `/dev/…`.
pub(super) fn is_device(cell: &str) -> bool {
    ["sd", "nvme", "/dev/", "vd"].iter().any(|stem| cell.starts_with(stem))
}

/// Splits `3x Red`, `3 × 4 TB` or `Red x3` into the count and the rest. `4x4` and `Exos X16` are names.
pub(super) fn multiplied(cell: &str) -> Option<(u64, &str)> {
    let leading = || {
        let (count, rest) = cell.split_once(['x', 'X', '×', '*'])?;
        let stands_apart = rest.starts_with(' ') || cell[count.len()..].starts_with('×') || has_unit(rest);
        Some((count.trim_end().parse().ok()?, rest.trim())).filter(|_| stands_apart)
    };
    let trailing = || {
        let (rest, count) = cell.trim_end_matches(')').rsplit_once(['x', '×'])?;
        let is_sure = cell[rest.len()..].starts_with('×') || rest.ends_with('(') || has_unit(rest.trim());
        let count: u64 = count.trim_start().parse().ok()?;
        (is_sure || (rest.ends_with(' ') && count < 10)).then(|| (count, rest.trim_end_matches([' ', '('])))
    };
    leading().or_else(trailing).filter(|(_, rest)| !rest.is_empty())
}

/// Whether a partition's size asks for all that is left.
pub(super) fn is_rest(cell: &str) -> bool {
    let cell = cell.to_lowercase();
    let cell = cell.trim_start_matches("the ").trim_start_matches("all ");
    ["*", "max", "all", "fill", "grow", "100%free"].contains(&cell)
        || ["rest", "remain"].iter().any(|stem| cell.starts_with(stem))
}

/// The type that a word such as `ESP`, `linux-swap` or `ext4` calls for.
pub(super) fn partition_type(cell: &str) -> Option<PartitionType> {
    use PartitionType::*;
    // `Linux swap` is swap, so the general words come last.
    const TYPES: [(PartitionType, &str); 9] = [
        (Efi, "efi esp uefi ef00"),
        (Swap, "swap 8200"),
        (Lvm, "lvm lvm2 8e00"),
        (Raid, "raid mdraid mdadm fd00"),
        (BiosBoot, "bios biosboot grub ef02"),
        (MicrosoftReserved, "msr reserved msftres"),
        (Fat32, "fat32 vfat fat"),
        (Windows, "windows ntfs exfat microsoft 0700"),
        (Linux, "linux ext2 ext3 ext4 xfs btrfs f2fs zfs luks 8300"),
    ];
    let cell = cell.to_lowercase();
    let says = |word: &str| cell.split(|c: char| !c.is_alphanumeric()).any(|said| said == word);
    TYPES.into_iter().find(|(_, words)| words.split(' ').any(says)).map(|(partition_type, _)| partition_type)
}
