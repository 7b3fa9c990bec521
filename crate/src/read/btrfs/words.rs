//! A line of output as words. Mail and forums fold white space, so nothing here relies on columns.

use crate::{Error, Result, Size, btrfs::Profile, number, read::source::Line, size, words::quoted};

pub(super) struct Words<'a> {
    pub(super) number: u32,
    pub(super) text: &'a str,
    pub(super) all: Vec<&'a str>,
}

impl<'a> Words<'a> {
    pub(super) fn new(line: &'a Line<'_>) -> Self {
        Self { number: line.number, text: &line.text, all: line.text.split_whitespace().collect() }
    }

    /// The words after these first ones, which match in any letter case.
    pub(super) fn after(&self, opening: &str) -> Option<&[&'a str]> {
        let mut rest = self.all.as_slice();
        for wanted in opening.split(' ') {
            rest = rest.split_first().filter(|(word, _)| word.eq_ignore_ascii_case(wanted))?.1;
        }
        Some(rest)
    }

    pub(super) fn position(&self, wanted: &str) -> Option<usize> {
        self.all.iter().position(|word| word.eq_ignore_ascii_case(wanted))
    }

    /// The word that follows `label`.
    pub(super) fn value_of(&self, label: &str) -> Option<&'a str> {
        self.all.get(self.position(label)? + 1).copied()
    }

    /// The figure in a word of this line, which must be one.
    pub(super) fn figure(&self, word: Option<&str>) -> Result<Figure> {
        word.and_then(Figure::parse).ok_or_else(|| self.unreadable())
    }

    pub(super) fn unreadable(&self) -> Error {
        let reason = format!("{} lacks a size, or has a damaged one. Copy the output again.", quoted(self.text));
        Error::unreadable(reason).on_line(self.number)
    }
}

/// A size as a tool printed it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Figure {
    pub(super) bytes: u64,
    /// Half of its last digit: how far the true size may be.
    pub(super) rounding: u64,
}

impl Figure {
    /// A dash stands for nothing. So does a negative size, or one that has wrapped round to exbibytes: the tools print
    /// those for devices that are missing or being removed.
    pub(super) fn parse(word: &str) -> Option<Self> {
        let (amount, unit) = size::split_unit(word.strip_prefix('-').unwrap_or(word));
        if word == "-" {
            return Some(Self::default());
        }
        let unit = size::unit_bytes(unit)?;
        let (number::Number::Plain(value) | number::Number::Either { fraction: value, .. }) = number::parse(amount)?;
        let decimals = amount.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len().min(9));
        let figure = Self { bytes: value.times(unit), rounding: unit / 10u64.pow(decimals as u32) / 2 };
        Some(if word.starts_with('-') || figure.bytes > crate::limits::TOTAL { Self::default() } else { figure })
    }

    pub(super) fn of(size: &Size) -> Self {
        size.text().and_then(Self::parse).unwrap_or(Self { bytes: size.bytes(), rounding: 0 })
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self { bytes: self.bytes.saturating_add(other.bytes), rounding: self.rounding.saturating_add(other.rounding) }
    }
}

/// What a block group holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Holds {
    Data,
    Mixed,
    Metadata,
    System,
}

impl Holds {
    pub(super) fn parse(word: &str) -> Option<Self> {
        let names = [
            ("data", Self::Data),
            ("data+metadata", Self::Mixed),
            ("metadata", Self::Metadata),
            ("system", Self::System),
        ];
        names.into_iter().find(|(name, _)| word.eq_ignore_ascii_case(name)).map(|(_, holds)| holds)
    }

    pub(super) fn is_data(self) -> bool {
        matches!(self, Self::Data | Self::Mixed)
    }
}

/// `RAID1`, or `RAID5/4` with its number of devices.
pub(super) fn profile(word: &str) -> Option<Profile> {
    let name = word.split('/').next()?.trim();
    Profile::REAL.into_iter().find(|(_, known)| name.eq_ignore_ascii_case(known)).map(|(profile, _)| profile)
}

/// Splits `Data,RAID1: …`, or `Data, RAID1: …`. The oldest tools write `Data: …` for single.
pub(super) fn group_heading(text: &str) -> Option<(Holds, Profile, &str)> {
    let (heading, rest) = text.split_once(':')?;
    let (holds, name) = heading.split_once(',').unwrap_or((heading, "single"));
    Some((Holds::parse(holds)?, profile(name)?, rest.trim()))
}

/// The figure after `key` in `Size:41.00GiB, Used:40.75GiB` or `total=41.00GiB, used=40.75GiB`.
pub(super) fn keyed<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    let at = text.to_ascii_lowercase().find(key)? + key.len();
    Some(text[at..].split_whitespace().next()?.trim_end_matches(','))
}
