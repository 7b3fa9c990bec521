//! `pvs`, `vgs` and `lvs`, and the names that LVM gives its devices.

use diskfit_listing::{Rounded, Words};

#[derive(Clone)]
pub(crate) struct Physical {
    /// Without its folder.
    pub(crate) device: String,
    pub(crate) group: String,
    pub(crate) size: Rounded,
    pub(crate) free: Rounded,
}

#[derive(Clone)]
pub(crate) struct Logical {
    pub(crate) group: String,
    pub(crate) name: String,
    pub(crate) size: Option<Rounded>,
    /// It is no thin volume, pool, snapshot or part of a mirror, so it takes just its size from the group.
    pub(crate) is_plain: bool,
}

/// One output of `pvs`, `vgs` or `lvs`, or several that agree.
#[derive(Default)]
pub(crate) struct Report {
    /// Where it starts in the paste.
    pub(crate) line: u32,
    pub(crate) physical: Vec<Physical>,
    pub(crate) logical: Vec<Logical>,
    /// Each group of `vgs`, with its free bytes.
    pub(crate) groups: Vec<(String, Rounded)>,
}

impl Logical {
    /// From the name of its device, such as `vg-root`.
    pub(crate) fn from_mapped(device: &str, size: Option<Rounded>) -> Option<Self> {
        const INNER_PARTS: [&str; 6] = ["_tmeta", "_tdata", "_rimage", "_rmeta", "_cdata", "_corig"];
        let marked = device.replace("--", "\0");
        let names: Vec<String> = marked.split('-').map(|name| name.replace('\0', "-")).collect();
        let [group, name, suffixes @ ..] = &names[..] else { return None };
        let is_plain = suffixes.is_empty() && !INNER_PARTS.iter().any(|part| name.contains(part));
        (group != "luks").then(|| Self { group: group.clone(), name: name.clone(), size, is_plain })
    }
}

/// LVM writes binary units in lower case, and decimal ones in upper case.
fn figure(text: &str) -> Option<Rounded> {
    // A bare number here is another tool's count of sectors.
    if text != "0" && !text.ends_with(char::is_alphabetic) {
        return None;
    }
    let is_decimal = text.ends_with(['K', 'M', 'G', 'T', 'P']);
    Rounded::parse(&format!("{text}{}", if is_decimal { "B" } else { "" }))
}

/// Every output among the lines, which are marked as read.
pub(crate) fn find(lines: &[Words<'_>]) -> Vec<Report> {
    let mut reports = Vec::new();
    for (at, heading) in lines.iter().enumerate() {
        if !matches!(heading.all[..], ["PV" | "LV", "VG", ..] | ["VG", "#PV", ..]) {
            continue;
        }
        let mut report = Report { line: heading.number, ..Report::default() };
        for line in &lines[at + 1..] {
            // Only a physical volume in no group lacks a cell. Any other line ends the table.
            if report.add(&heading.all, &line.all).is_some() {
                heading.mark_read();
                line.mark_read();
            } else if !line.all.contains(&"lvm2") {
                break;
            }
        }
        if heading.is_read() {
            reports.push(report);
        }
    }
    reports
}

impl Report {
    /// Whether the two give one volume or group different sizes or different free room.
    pub(crate) fn disagrees_with(&self, other: &Self) -> bool {
        let differ = |a: Rounded, b: Rounded| !a.agrees(b);
        let physical =
            |a: &Physical, b: &Physical| a.device == b.device && (differ(a.size, b.size) || differ(a.free, b.free));
        let logical = |a: &Logical, b: &Logical| {
            (&a.group, &a.name) == (&b.group, &b.name) && a.size.zip(b.size).is_some_and(|(a, b)| differ(a, b))
        };
        self.physical.iter().any(|a| other.physical.iter().any(|b| physical(a, b)))
            || self.logical.iter().any(|a| other.logical.iter().any(|b| logical(a, b)))
            || self.groups.iter().any(|a| other.groups.iter().any(|b| a.0 == b.0 && differ(a.1, b.1)))
    }

    /// Takes in a report that agrees with this one. A physical volume that both list counts once.
    pub(crate) fn extend(&mut self, other: &Self) {
        for volume in &other.physical {
            if self.physical.iter().all(|known| known.device != volume.device) {
                self.physical.push(volume.clone());
            }
        }
        self.logical.extend_from_slice(&other.logical);
        self.groups.extend_from_slice(&other.groups);
    }

    pub(crate) fn rows(&self) -> usize {
        self.physical.len() + self.logical.len() + self.groups.len()
    }

    /// `None` if the words are no row under this heading.
    fn add(&mut self, heading: &[&str], words: &[&str]) -> Option<()> {
        let cell = |title: &str| words.get(heading.iter().position(|&other| other == title)?).copied();
        let group = cell("VG")?.to_owned();
        let is_attribute = |word: &str| word.contains('-') && word.starts_with(|c: char| c == '-' || c.is_alphabetic());
        let attributes = cell("Attr").map_or(Some("-"), |word| Some(word).filter(|word| is_attribute(word)))?;
        match heading[0] {
            "PV" => self.physical.push(Physical {
                device: cell("PV")?.rsplit('/').next()?.into(),
                group,
                size: figure(cell("PSize")?)?,
                free: figure(cell("PFree")?)?,
            }),
            "LV" => self.logical.push(Logical {
                group,
                name: cell("LV")?.into(),
                size: Some(figure(cell("LSize")?)?),
                is_plain: attributes.starts_with('-'),
            }),
            _ => self.groups.push((group, figure(cell("VFree")?)?)),
        }
        Some(())
    }
}
