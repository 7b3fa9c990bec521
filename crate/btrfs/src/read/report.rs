//! What one command said about one pool.

use diskfit_core::{
    Result,
    assumption::Assumption,
    limits,
    size::describe,
    words::{counted, quoted},
};
use diskfit_listing::Rounded;

use super::words::{self, Holds};
use crate::{
    Profile,
    code::Code,
    condition::{Fingerprint, Operation},
};

/// Those that say most come first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tool {
    #[default]
    Usage,
    DeviceUsage,
    Show,
    Lsblk,
}

/// One device.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    pub(super) path: String,
    pub(super) devid: Option<u64>,
    /// Raw bytes in chunks.
    pub(super) used: Rounded,
    /// The same by type and profile, where the tool gives them.
    pub(super) chunks: Vec<(Holds, Profile, Rounded)>,
    pub(super) unallocated: Rounded,
    /// How far its chunks exceed its size, as they do while it is shrunk or removed.
    pub(super) excess: u64,
    pub(super) slack: u64,
    pub(super) missing: bool,
    /// Nothing is known of it but that it is missing.
    pub(super) is_unknown: bool,
}

impl Row {
    pub(super) fn new(path: &[&str]) -> Self {
        let path = path.join(" ");
        let lower = path.to_ascii_lowercase();
        let missing = !path.starts_with('/') && lower.contains("missing") || lower.ends_with(" missing");
        // A missing disk may keep its path, which is how other commands in the paste name it.
        let path = if path.starts_with('/') { path.trim_end_matches(" MISSING").to_owned() } else { path };
        Self { path, missing, ..Self::default() }
    }

    pub(super) fn unknown() -> Self {
        Self { is_unknown: true, ..Self::new(&["missing"]) }
    }

    pub(super) fn add_chunks(&mut self, holds: Holds, profile: Profile, figure: Rounded) {
        self.used = self.used.plus(figure);
        match self.chunks.iter_mut().find(|chunks| (chunks.0, chunks.1) == (holds, profile)) {
            Some((_, _, known)) => *known = known.plus(figure),
            None => self.chunks.push((holds, profile, figure)),
        }
    }

    /// Takes the unallocated size as printed, after the chunks. It is negative while the disk is shrunk or removed,
    /// which old versions print as exbibytes.
    pub(super) fn set_unallocated(&mut self, word: &str) -> Option<()> {
        self.unallocated = words::size(word)?;
        self.excess = match word.strip_prefix('-') {
            Some(amount) => words::size(amount).unwrap_or_default().bytes.min(self.used.bytes),
            None if words::has_wrapped(word) => self.used.bytes,
            None => 0,
        };
        Some(())
    }

    /// The raw bytes in the chunks that `is_wanted` picks.
    pub(super) fn raw(&self, is_wanted: impl Fn(Holds, Profile) -> bool) -> Rounded {
        self.chunks.iter().filter(|(holds, profile, _)| is_wanted(*holds, *profile)).map(|chunks| chunks.2).sum()
    }

    pub(super) fn size(&self) -> Rounded {
        self.used.plus(self.unallocated)
    }

    /// The path without `/dev/`. One with a UUID in it gives no name, so that no link carries the UUID.
    pub(super) fn name(&self) -> Option<String> {
        let hex_runs = self.path.split(|c: char| !c.is_ascii_hexdigit() && !matches!(c, '-' | '_'));
        let has_uuid = hex_runs.into_iter().any(|run| run.bytes().filter(u8::is_ascii_hexdigit).count() >= 16);
        let name = self.path.strip_prefix("/dev/").unwrap_or(&self.path);
        let is_named = !has_uuid && !name.is_empty() && (self.path.starts_with('/') || !self.missing);
        is_named.then(|| name.strip_prefix("mapper/").unwrap_or(name).to_owned())
    }

    /// Its name for use in a sentence.
    pub(super) fn label(&self) -> String {
        let by_devid = || self.devid.map_or("a disk".into(), |devid| format!("devid {devid}"));
        self.name().map_or_else(by_devid, |name| quoted(&name))
    }
}

/// A pool's chunks of one type and profile, in logical bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Group {
    pub(super) holds: Holds,
    pub(super) profile: Profile,
    /// How full they are, where the tool says.
    pub(super) fill: Option<Fill>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fill {
    pub(super) size: Rounded,
    pub(super) used: Rounded,
}

/// The totals at the head of `btrfs filesystem usage`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Overall {
    pub(super) size: Option<Rounded>,
    pub(super) allocated: Option<Rounded>,
    pub(super) unallocated: Option<Rounded>,
    pub(super) missing: Option<Rounded>,
    pub(super) slack: u64,
    /// In hundredths.
    pub(super) data_ratio: Option<u64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Report {
    pub(super) tool: Tool,
    /// Where it starts in the paste.
    pub(super) line: u32,
    pub(super) label: Option<String>,
    pub(super) fingerprint: Option<Fingerprint>,
    pub(super) rows: Vec<Row>,
    pub(super) groups: Vec<Group>,
    /// The one raid level that the words around the output name. It only decides which candidate is shown first.
    pub(super) named_profile: Option<Profile>,
    pub(super) overall: Overall,
    /// What `btrfs filesystem show` in the same paste says of these rows, each with its index here.
    pub(super) shown: Vec<(usize, Row)>,
    /// The reports of other tools on the same disks, from which this one took what it lacked.
    pub(super) lesser: Vec<Report>,
    /// The line of the `btrfs filesystem df` that it was given, if the paste has several that differ.
    pub(super) summary_line: Option<u32>,
    /// Another reading of the paste shows these disks otherwise.
    pub(super) has_rival: bool,
    /// Which disk is missing was told from the sizes.
    pub(super) is_missing_guessed: bool,
    pub(super) running: Option<Operation>,
    /// It is `usage -T` from before the Total column, whose unallocated sizes cannot be trusted.
    pub(super) is_old_table: bool,
    /// Its sizes are in GB and TB, from `--si`.
    pub(super) is_decimal: bool,
    /// `FS bytes used`: data and metadata.
    pub(super) stored: Option<Rounded>,
    pub(super) reserve: Option<u64>,
    /// Space in chunks that a zoned device cannot write until it is reclaimed. `None` unless the pool is zoned.
    pub(super) zone_unusable: Option<u64>,
    pub(super) df: Option<u64>,
    pub(super) estimated: Option<u64>,
    /// What was understood, and what was guessed or is in doubt.
    pub(super) notes: Vec<String>,
    pub(super) assumed: Vec<Assumption>,
}

impl Report {
    pub(super) fn add_row(&mut self, row: Row) -> Result<()> {
        self.rows.push(row);
        limits::check("", self.rows.len() as u64, limits::DEVICES, "devices")
    }

    pub(super) fn size(&self) -> Rounded {
        self.rows.iter().map(Row::size).sum()
    }

    pub(super) fn used(&self) -> Rounded {
        self.rows.iter().map(|row| row.used).sum()
    }

    pub(super) fn has_fill(&self) -> bool {
        self.groups.iter().any(|group| group.fill.is_some())
    }

    pub(super) fn has_missing(&self) -> bool {
        self.rows.iter().any(|row| row.missing)
    }

    pub(super) fn assume(&mut self, code: Code, message: impl Into<String>) {
        self.assumed.push(Assumption::new(code, message));
    }

    pub(super) fn doubt(&mut self, code: Code, message: impl Into<String>) {
        self.assumed.push(Assumption::new(code, message).doubtful());
    }

    /// Warns that the paste also has another output of `tool` about these disks, and that the one on `line` is used.
    pub(super) fn note_other_listing(&mut self, tool: &str, line: u32) {
        let message = format!(
            "The paste has outputs for these disks that disagree. This answer uses {tool} on line {line}, and the \
             others can be chosen instead."
        );
        self.doubt(Code::ListingsDiffer, message);
        self.has_rival = true;
    }

    pub(super) fn command(&self) -> &'static str {
        match self.tool {
            Tool::Usage => "btrfs filesystem usage",
            Tool::DeviceUsage => "btrfs device usage",
            Tool::Show => "btrfs filesystem show",
            Tool::Lsblk => "lsblk",
        }
    }

    pub(super) fn title(&self) -> String {
        let command = self.command();
        let label = self.label.as_ref().map(|label| format!(" of {label}")).unwrap_or_default();
        format!("{command}{label}: {}, {}", counted(self.rows.len() as u64, "disk"), describe(self.size().bytes))
    }
}
