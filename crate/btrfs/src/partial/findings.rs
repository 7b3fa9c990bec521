//! A partial answer in words: the figure or its range, and whatever trouble can be seen.

use diskfit_core::{
    Finding, Headline, Severity, Size,
    finding::conclude,
    size::{GIB, MIB},
    words::{Units, listed},
};

use super::range;
use crate::{
    Instance, Profile,
    code::Code,
    condition::{Balance, Failure, Mount},
    full,
    overview::{Overview, Partial},
    profile::Shape,
};

pub(super) fn put_in_words(instance: &Instance, overview: &Overview, partial: &Partial) -> (Headline, Vec<Finding>) {
    let words = Words { instance, overview, partial, units: instance.units() };
    let failures = instance.failures.iter().filter_map(|&failure| failure_in_words(failure));
    let mut troubles: Vec<(&str, Finding)> = failures.chain(words.state()).collect();
    let (doubts, guesses): (Vec<_>, Vec<_>) =
        instance.assumed.findings(instance).into_iter().partition(|guess| guess.severity == Severity::Warning);
    troubles.extend(doubts.into_iter().map(|doubt| ("The paste shows trouble", doubt)));
    // With no figure to give, the first trouble is the answer.
    let (figure, lead) = match words.figure() {
        Some(figure) => figure,
        None if troubles.is_empty() => words.without_figure(),
        None => {
            let (title, finding) = troubles.remove(0);
            (title.into(), finding)
        }
    };
    let others = words.missing().into_iter().chain(troubles.into_iter().map(|(_, finding)| finding));
    let others = others.chain([words.space(), words.several_profiles()].into_iter().flatten());
    conclude(figure, None, lead, others.chain(guesses))
}

struct Words<'a> {
    instance: &'a Instance,
    overview: &'a Overview,
    partial: &'a Partial,
    units: Units,
}

impl Words<'_> {
    fn size(&self, bytes: u64) -> String {
        self.units.show(bytes)
    }

    fn figure(&self) -> Option<(String, Finding)> {
        let Partial { least_bytes, most_bytes, .. } = *self.partial;
        let room = range::room(self.instance, self.overview).filter(|_| !self.overview.missing);
        let room = self.size(room.or((least_bytes > 0).then_some(0))?);
        let least = self.size(least_bytes);
        let (figure, reason) = match most_bytes {
            Some(most) if most - least_bytes <= most / 100 => (
                format!("About {}", self.size(least_bytes.midpoint(most))),
                "The paste does not list the disks, but its totals are enough for this figure.".into(),
            ),
            Some(most) => (
                format!("{least} to {}", self.size(most)),
                format!(
                    "{room} is free inside data chunks. The rest depends on how much is unallocated on each disk, \
                     which the paste does not say."
                ),
            ),
            None => {
                let reason = "btrfs makes more chunks while its disks have unallocated space, and the paste does not \
                              say how much they have.";
                // Full chunks are the usual state, so “at least 0 B” would alarm for nothing.
                if least_bytes < GIB {
                    let message = format!("The data chunks are full, which is normal: {reason}");
                    return Some(("The free space is not shown".into(), Finding::note(Code::Partial, message)));
                }
                (format!("At least {least}"), format!("More may fit: {reason}"))
            }
        };
        let theirs = self.overview.estimated.as_ref().map(|size| self.size(size.bytes()));
        let theirs =
            theirs.map(|size| format!(" “Free (estimated)” says {size}, but it assumes that no space is stranded."));
        Some((format!("{figure} more fits"), Finding::note(Code::Partial, reason + &theirs.unwrap_or_default())))
    }

    fn without_figure(&self) -> (String, Finding) {
        let Overview { df, df_size, df_used, .. } = self.overview;
        let Some(available) = df.as_ref().map(Size::bytes).filter(|_| !self.overview.missing) else {
            let message = "How much fits depends on each disk’s size and use, and the paste does not give them.";
            return ("The disks are not listed".into(), Finding::note(Code::Partial, message));
        };
        let size = Size::or_zero(df_size);
        let message = match size.saturating_sub(Size::or_zero(df_used) + available) {
            gap if gap > size / 10 => format!(
                "Another {} is neither used nor available. It may be stranded on one disk, lie in empty metadata \
                 chunks, or be blocked by full metadata. df cannot tell which.",
                self.size(gap)
            ),
            _ => "On btrfs that can be too high or too low, because df sees neither the disks nor the metadata.".into(),
        };
        (format!("df says {} is free", self.size(available)), Finding::note(Code::Partial, message))
    }

    fn missing(&self) -> Option<Finding> {
        let outlook = match range::profile(self.instance).map(|data| (data.name(), failures(data))) {
            Some((data, 0)) => format!("{data} data has no copy on another disk, so any that was on it is lost"),
            Some((data, 1)) => format!("{data} data survives the loss of one disk, and no more"),
            Some((data, most)) => format!("{data} data survives the loss of {most} disks"),
            None => "Whether data is lost depends on the profile and on how many are gone".into(),
        };
        let mount = match self.instance.failures.contains(&Failure::MountNeedsDegraded) {
            true => " Linux mounts such a pool only with -o degraded, and -o ro,degraded is safe to try.",
            false => "",
        };
        let message = format!("{outlook}.{mount} First check cables and power. If the disk comes back, run a scrub.");
        self.overview.missing.then(|| Finding::danger(Code::Degraded, "A disk is missing", message))
    }

    /// What is going on in the pool, with a title for each.
    fn state(&self) -> impl Iterator<Item = (&'static str, Finding)> {
        let Instance { balance, mount, failures, .. } = self.instance;
        let is_explained = failures.iter().any(|failure| *failure != Failure::NoSpace) || self.overview.missing;
        let all = [
            (
                *balance == Some(Balance::Paused),
                ("A balance is paused", Code::BalancePaused),
                "A paused balance blocks other changes. Continue it with btrfs balance resume, or end it with btrfs \
                 balance cancel.",
            ),
            (
                *balance == Some(Balance::Running),
                ("A balance is running", Code::BalanceRunning),
                "A running balance blocks other changes, and the figures move until it ends.",
            ),
            (
                self.overview.has_errors,
                ("A disk has errors", Code::DeviceErrors),
                "btrfs has counted errors on a disk. They may be old, but check its cable and SMART data before you \
                 move any data.",
            ),
            (
                *mount == Some(Mount::ReadOnly) && !is_explained,
                ("The pool is read-only", Code::MountedReadOnly),
                "Nothing can be changed on a read-only mount. If you did not ask for one, the kernel’s log says why.",
            ),
            (
                *mount == Some(Mount::Unmounted) && !is_explained,
                ("The pool does not mount", Code::MountFailed),
                "The mount failed, and these lines do not say that a disk is missing. Do not run btrfs check --repair \
                 before the cause is known.",
            ),
            (
                failures.contains(&Failure::NoSpace) && !is_explained && self.space().is_none(),
                ("A write found no space", Code::NoSpace),
                "Either data is full, or metadata is full and no disk has unallocated space for more. In the second \
                 case df can still show room.",
            ),
        ];
        all.into_iter().filter(|row| row.0).map(|(_, (title, code), text)| (title, Finding::warning(code, text)))
    }

    /// Full metadata, or else a pool that is simply full.
    fn space(&self) -> Option<Finding> {
        let stored = self.instance.stored.as_ref().or(self.overview.df_used.as_ref()).map(Size::bytes);
        let free = self.partial.most_bytes.or_else(|| {
            let Overview { df_size, df_used, df, .. } = self.overview;
            let unused = df_size.as_ref()?.bytes().saturating_sub(df_used.as_ref()?.bytes());
            Some(unused.max(Size::or_zero(df))).filter(|_| range::profile(self.instance).is_none())
        });
        let is_full = free.zip(stored).is_some_and(|(free, stored)| full::is_full(free, stored));
        self.metadata().or_else(|| is_full.then(|| full::warning("")))
    }

    fn metadata(&self) -> Option<Finding> {
        let Instance { metadata_used, metadata_unused, global_reserve, failures, .. } = self.instance;
        let (used, unused) = (metadata_used.as_ref()?.bytes(), metadata_unused.as_ref()?.bytes());
        let reserve = global_reserve.as_ref().map_or((used / 4).min(512 * MIB), Size::bytes);
        let shape = Shape::new(self.instance.metadata?, self.instance.custom, false);
        let [least, most] = [0, 1].map(|end| self.overview.unallocated.as_ref().map(|ends| ends[end].bytes()));
        let room = range::room(self.instance, self.overview).unwrap_or(0);
        // If df offers more than the room in data chunks, some disks have unallocated space for a new chunk.
        let can_grow =
            self.partial.least_bytes > room + 2 * GIB || (shape.fewest_devices() == 1 && least > Some(2 * GIB));
        if can_grow || unused > reserve + (reserve / 4).max(4 * MIB) {
            return None;
        }
        let state = format!(
            "Metadata has {} of {} in use, and nearly all the rest is a reserve that writes cannot use.",
            self.size(used),
            self.size(used + unused)
        );
        let has_no_room = most.is_some_and(|most| most < 64 * MIB);
        let has_failed = failures.contains(&Failure::NoSpace)
            || failures.contains(&Failure::ReadOnlyNoSpace)
            || self.overview.df.as_ref().is_some_and(|df| df.bytes() == 0);
        let way_out = "To get unallocated space back, add a spare disk, and then balance the data with -dusage. Do \
                       not balance metadata.";
        Some(match (has_no_room, has_failed) {
            (true, _) => {
                let message = format!("{state} No disk has room for more, so writes fail. {way_out}");
                Finding::danger(Code::MetadataFull, "Metadata is full", message)
            }
            (false, true) => {
                let message = format!("{state} That is most likely why writes fail. {way_out}");
                Finding::danger(Code::MetadataFull, "Metadata looks full", message)
            }
            (false, false) => {
                let message = format!(
                    "{state} That is harmless while disks have unallocated space. Once they have none, writes fail."
                );
                Finding::warning(Code::MetadataTight, message)
            }
        })
    }

    fn several_profiles(&self) -> Option<Finding> {
        let data: Vec<Profile> = self.instance.data_chunks.iter().map(|chunks| chunks.profile).collect();
        let names = |profiles: &[Profile]| listed(profiles.iter().map(|profile| profile.name()));
        let kinds = [(&data, "data"), (&self.instance.metadata_profiles, "metadata or system chunks")];
        let mixed = kinds.iter().filter(|(profiles, _)| profiles.len() > 1);
        let mixed: Vec<String> = mixed.map(|(profiles, kind)| format!("{} {kind}", names(profiles))).collect();
        if !mixed.is_empty() {
            let cause = "as after an unfinished conversion or a degraded mount";
            let message =
                format!("The pool holds {}, {cause}. It is only as safe as the weakest.", mixed.join(", and "));
            return Some(Finding::warning(Code::SeveralProfiles, message));
        }
        let (data, metadata) = (range::profile(self.instance)?, self.instance.metadata?);
        let (data_name, name) = (data.name(), metadata.name());
        let message =
            format!("Data is {data_name}, but metadata is only {name}. If the metadata is lost, so is the whole pool.");
        (failures(metadata) < failures(data)).then(|| Finding::warning(Code::WeakMetadata, message))
    }
}

fn failures(profile: Profile) -> u64 {
    Shape::new(profile, None, false).failures()
}

/// A title, and what the error means. `None` for the two that another finding explains: a missing disk, and no space.
fn failure_in_words(failure: Failure) -> Option<(&'static str, Finding)> {
    let danger = |code, title: &'static str, message: &str| (title, Finding::danger(code, title, message));
    let warning = |code, title, message: &str| (title, Finding::warning(code, message));
    Some(match failure {
        Failure::MountNeedsDegraded | Failure::NoSpace => return None,
        Failure::DegradedMountRefused => danger(
            Code::MountRefused,
            "A writable mount is refused",
            "Some chunk has too few of its disks left. Reconnect a missing disk if you can. If not, mount with -o \
             ro,degraded and copy the files off.",
        ),
        Failure::ReadOnlyNoSpace => danger(
            Code::ReadOnly,
            "The pool went read-only",
            "Linux ran out of room for metadata, and stopped writing to protect the pool. Unmount it, and mount it \
             with -o skip_balance. It needs unallocated space before anything else is written.",
        ),
        Failure::ForcedReadOnly => danger(
            Code::ReadOnly,
            "The pool went read-only",
            "Linux met an error and stopped writing. The paste does not show a lack of space as the cause. Copy off \
             what matters, and look at the first error in the kernel’s log. A balance will not help.",
        ),
        Failure::BalanceNoSpace => warning(
            Code::NoSpaceToMove,
            "The balance ran out of space",
            "A balance writes a new chunk before it frees the old one, and too few disks had unallocated space for \
             that. No data is harmed. Try btrfs balance start -dusage=0 to free some space. If that is not enough, add \
             a spare disk.",
        ),
        Failure::RemovalNoSpace => warning(
            Code::NoSpaceToMove,
            "The removal ran out of space",
            "The disks that stay had too little unallocated space for the chunks that must move. No data is harmed, \
             and the disk is still in the pool: do not unplug it.",
        ),
        Failure::Busy => warning(
            Code::Busy,
            "Another operation is under way",
            "btrfs runs one balance, replace, removal or resize at a time. Wait for it to end, or cancel it.",
        ),
    })
}
