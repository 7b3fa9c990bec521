//! The names that people give to columns.

use crate::size;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Name,
    Size,
    Used,
    Unit,
    Storage,
    Load,
    Demand,
    Count,
    Disk,
    Color,
}

impl Role {
    /// What the role is called in a reading's notes.
    pub(super) fn word(self) -> &'static str {
        ROLES[self as usize].0
    }
}

const DISK: &str = "disk disks device drive node server host gpu";
const COLOR: &str = "color colour item video movie film shard expert object";

/// In the order of [`Role`], each role with its word for the user and its headings, the likeliest first. One heading can suit several roles,
/// so the kind of table decides.
const ROLES: [(&str, &[&str]); 10] = [
    ("names", &["name label title", DISK, COLOR, "id path file key model"]),
    ("sizes", &["size capacity bytes space storage größe taille"]),
    ("used space", &["used allocated"]),
    ("units", &["unit units"]),
    ("storage", &["storage slots capacity size colors colours c k"]),
    ("load", &["load bandwidth throughput streams clients requests l"]),
    ("demand", &["demand clients requests popularity load weight viewers views users tokens hits traffic d"]),
    ("counts", &["count quantity qty n"]),
    ("disks", &[DISK]),
    ("colors", &[COLOR]),
];

pub(super) fn words_of(heading: &str) -> Vec<String> {
    let heading = heading.to_ascii_lowercase().replace("number of", "count").replace("no. of", "count");
    heading.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// The unit in `Size (TB)`, `size_gb` or `Capacity in GiB`.
pub(super) fn unit_in(heading: &str) -> Option<&str> {
    heading.split(|c: char| !c.is_alphanumeric()).rfind(|word| !word.is_empty() && size::unit_bytes(word).is_some())
}

/// The column that best suits a role: a heading that is the word alone beats one that only contains it.
pub(super) fn find(role: Role, headings: &[Vec<String>], taken: &[(Role, usize)]) -> Option<usize> {
    let (_, lists) = ROLES[role as usize];
    let names = || lists.iter().flat_map(|list| list.split(' '));
    let free = || (0..headings.len()).filter(|i| taken.iter().all(|(_, column)| column != i));
    let alone = names().find_map(|name| free().find(|&i| headings[i] == [name]));
    let within =
        |name: &str, words: &[String]| name.len() > 1 && words.len() <= 5 && words.iter().any(|word| word == name);
    alone.or_else(|| names().find_map(|name| free().find(|&i| within(name, &headings[i]))))
}

pub(super) fn is_lone_heading(line: &str) -> bool {
    let words = words_of(line);
    let roles =
        [Role::Size, Role::Demand].into_iter().filter(|&role| find(role, std::slice::from_ref(&words), &[]).is_some());
    // `storage load` is two headings with a space between.
    roles.count() == 1
}
