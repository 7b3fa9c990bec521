//! The words of btrfs's output: its sizes, profiles and kinds of chunk.

use diskfit_core::{Error, Result, limits, size, words::quoted};
use diskfit_listing::{Line, Rounded, Words};

use crate::Profile;

/// A size as btrfs prints it. A dash stands for nothing. So does a negative size, or one that has wrapped round to
/// exbibytes: the tools print those for devices that are missing or being removed.
pub(super) fn size(word: &str) -> Option<Rounded> {
    if word == "-" {
        return Some(Rounded::default());
    }
    let size = Rounded::parse_any(word.strip_prefix('-').unwrap_or(word))?;
    Some(if word.starts_with('-') || size.bytes > limits::TOTAL { Rounded::default() } else { size })
}

pub(super) fn has_wrapped(word: &str) -> bool {
    Rounded::parse_any(word).is_some_and(|size| size.bytes > limits::TOTAL)
}

/// The size in a word of this line, which must be one.
pub(super) fn size_on(line: &Line<'_>, word: Option<&str>) -> Result<Rounded> {
    word.and_then(size).ok_or_else(|| lacks_a_size(line))
}

pub(super) fn lacks_a_size(line: &Line<'_>) -> Error {
    line.error(format!("{} lacks a size, or has a damaged one. Copy the output again.", quoted(&line.text)))
}

/// Whether the word is a size in kB, MB, GB or TB.
pub(super) fn is_decimal(word: &str) -> bool {
    size::unit_bytes(size::split_unit(word).1).is_some_and(|unit| unit % 1000 == 0)
}

/// The versions of btrfs before 2014 wrote `GB` for GiB. They also wrote `KB` where `--si` has `kB`, a bare `0.00`, and
/// their version.
pub(super) fn is_from_before_2014(line: &Words<'_>) -> bool {
    let is_version = line.starts_with("Btrfs") && line.all.iter().any(|word| word.starts_with("v0."));
    let is_old_figure = |word: &str| word == "0.00" || word.ends_with("KB");
    is_version || line.value_of("used").or_else(|| keyed(&line.text, "used=")).is_some_and(is_old_figure)
}

/// `4.00GB` as `4.00G`, which is binary, if it is from one of those versions.
pub(super) fn as_meant(word: &str, is_old: bool) -> &str {
    if is_old && is_decimal(word) { word.trim_end_matches(['B', 'b']) } else { word }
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
    Some((Holds::parse(holds.trim())?, profile(name)?, rest.trim()))
}

/// The figure after `key` in `Size:41.00GiB, Used:40.75GiB` or `total=41.00GiB, used=40.75GiB`.
pub(super) fn keyed<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    let at = text.to_ascii_lowercase().find(key)? + key.len();
    Some(text[at..].split_whitespace().next()?.trim_end_matches(','))
}
