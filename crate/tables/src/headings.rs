//! What a heading means. It is looked up as a whole in `headings.txt`, so `Partition count` is not a count.

use std::{collections::BTreeMap, sync::LazyLock};

use diskfit_core::number;
use serde::{Deserialize, de::value::StrDeserializer};

use super::{
    cell::is_figure,
    units::{self, Parts, Unit},
};

/// A section of `headings.txt`. A heading can be in several: `Title` gives a name, and says that the rows are items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Meaning {
    Name,
    Id,
    Model,
    Brand,
    Serial,
    Disk,
    Server,
    Item,
    Partition,
    /// The number of a topic's partition or an index's shard.
    PartNumber,
    Size,
    Capacity,
    /// Bytes if it has a unit, and otherwise slots.
    Storage,
    Total,
    Used,
    Unit,
    Count,
    DiskCount,
    ServerCount,
    /// A count, unless the column numbers the rows.
    Number,
    SlotLimit,
    Slots,
    LoadLimit,
    Load,
    Demand,
    Clients,
    Requests,
    Audience,
    Share,
    /// A share that is written in hundredths.
    Percent,
    Copies,
    Zone,
    Rack,
    Site,
    Drain,
    Type,
    /// Whether a row is in service.
    Status,
    /// A tick or a date in this column takes a row out of service.
    Retired,
    /// Where a partition lies, which a plan does not say.
    Position,
    Bay,
    Price,
    /// A figure that diskfit has no use for.
    Other,
}

/// The meanings of each known heading, by its [`key`].
static KNOWN: LazyLock<BTreeMap<String, Vec<Meaning>>> = LazyLock::new(|| {
    let (mut known, mut section) = (BTreeMap::<_, Vec<_>>::new(), None);
    for line in include_str!("headings.txt").lines().filter(|line| !line.is_empty() && !line.starts_with(';')) {
        if let Some(name) = line.strip_prefix('[') {
            let name = StrDeserializer::<serde_json::Error>::new(name.trim_end_matches(']'));
            section = Some(Meaning::deserialize(name).expect("each section is a meaning"));
            continue;
        }
        for heading in line.split(',').flat_map(|pattern| expanded(&key(pattern))) {
            known.entry(heading).or_default().extend(section);
        }
    }
    known
});

/// `{disk|drive}size` as `disksize` and `drivesize`.
fn expanded(pattern: &str) -> Vec<String> {
    let Some((before, rest)) = pattern.split_once('{') else { return vec![pattern.into()] };
    let (choices, after) = rest.split_once('}').expect("each brace is closed");
    choices.split('|').flat_map(|choice| expanded(&[before, choice, after].concat())).collect()
}

/// A heading in lower case, without spaces and separators.
fn key(heading: &str) -> String {
    heading.to_lowercase().replace(|c: char| c.is_whitespace() || "_-./:*?".contains(c), "")
}

/// A longer cell is no heading that diskfit knows.
const LONGEST: usize = 200;

#[derive(Clone, Debug, Default)]
pub(super) struct Heading {
    pub(super) text: String,
    meanings: &'static [Meaning],
    pub(super) unit: Option<Unit>,
    /// What stands in its brackets, if that is no unit that diskfit knows.
    pub(super) remark: Option<String>,
}

impl Heading {
    pub(super) fn new(text: &str) -> Self {
        use Meaning::{Disk, Item, Load, Model, Name, Other, Partition, Price, Server, Size};
        let unknown = Self { text: text.into(), ..Self::default() };
        if text.len() > LONGEST {
            return unknown;
        }
        let whole = number::narrowed(text);
        let Parts { name, unit, remark } = units::split_heading(&whole);
        let find = |name: &str| KNOWN.get(&key(name)).map(Vec::as_slice);
        // `Views (peak)` is `Peak views`.
        let with_remark =
            remark.as_ref().and_then(|remark| find(&format!("{remark}{name}")).or(find(&format!("{name}{remark}"))));
        if let Some(meanings) = with_remark.or(find(&whole)) {
            return Self { meanings, unit, ..unknown };
        }
        let meanings: &[Meaning] = match (find(&name), &unit) {
            (_, Some(Unit::Size(_))) if name.is_empty() && !is_figure(text) => &[Size],
            (_, Some(Unit::Rate(_))) if name.is_empty() => &[Load],
            // Bytes a second are no size.
            (Some([Size]), Some(Unit::Rate(_))) => &[Load],
            // A remark may change what figures are, as in `Count (errors)`. It cannot make a name or a price matter.
            (Some(known @ [Name | Model | Disk | Server | Item | Partition | Price | Other, ..]), _) => known,
            (Some(known), _) if remark.is_none() => known,
            _ => &[],
        };
        Self { meanings, unit, remark, ..unknown }
    }

    pub(super) fn has(&self, meaning: Meaning) -> bool {
        self.meanings.contains(&meaning)
    }

    pub(super) fn has_any(&self, meanings: &[Meaning]) -> bool {
        meanings.iter().any(|&meaning| self.has(meaning))
    }

    pub(super) fn is_known(&self) -> bool {
        !self.meanings.is_empty()
    }

    /// Whether it shows that its row holds headings. A lone letter, such as the paper's `L`, may as well be a name.
    pub(super) fn is_known_word(&self) -> bool {
        self.is_known() && self.text.len() > 1
    }

    /// Whether it is the heading of a figure that some kind of table cannot do without.
    pub(super) fn is_of_main_figure(&self) -> bool {
        self.is_known_word() && (self.has_any(SIZES) || self.has_any(SLOTS) || self.has_any(LOADS))
    }

    pub(super) fn size_unit(&self) -> Option<&str> {
        if let Some(Unit::Size(unit)) = &self.unit { Some(unit) } else { None }
    }
}

pub(super) const SIZES: &[Meaning] = &[Meaning::Size, Meaning::Capacity, Meaning::Storage];
pub(super) const SLOTS: &[Meaning] = &[Meaning::SlotLimit, Meaning::Slots, Meaning::Storage];
/// Load limits and demands, which share most of their headings.
pub(super) const LOADS: &[Meaning] =
    &[Meaning::LoadLimit, Meaning::Load, Meaning::Demand, Meaning::Clients, Meaning::Requests, Meaning::Audience];
pub(super) const COUNTS: &[Meaning] = &[Meaning::Count, Meaning::DiskCount, Meaning::ServerCount];

pub(super) fn is_year(cell: &str) -> bool {
    cell.parse().is_ok_and(|year: u32| (1990..2100).contains(&year))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heading_is_known_as_a_whole_or_not_at_all() {
        assert!(!KNOWN.contains_key(""));
        for text in ["View count", "view_count", "viewCount", "VIEW-COUNT", "View count (thousands)", "requests/s"] {
            assert_eq!(Heading::new(text).meanings, [Meaning::Requests], "{text}");
        }
        for text in ["Partition count", "Count (errors)", "Size of the box", "Views per like", "Status code"] {
            assert!(!Heading::new(text).is_known(), "{text}");
        }
    }
}
