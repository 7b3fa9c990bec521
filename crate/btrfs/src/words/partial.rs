//! The answer for a paste that does not list the disks: the figure or its range, and the line that gathers the rest.

use diskfit_core::{Size, limits, size::GIB};

use super::context::{Context, Entry};
use crate::{
    Instance,
    assessment::range::{self, Range},
    code::Code,
    condition::Mount,
    gather::{GATHER, GATHER_UNMOUNTED},
    overview::Overview,
    solution::{Gauge, Partial},
};

/// The headline's figure and the finding that explains it. With no figure to give, the first of the `entries` that has a
/// title is taken out, and is the answer.
pub(super) fn headline(context: &Context<'_>, overview: &Overview, entries: &mut Vec<Entry>) -> (String, Entry) {
    let (figure, message) = if let Some(known) = free_space(context, overview) {
        known
    } else if let Some(first) = entries.iter().position(|entry| !entry.title.is_empty()) {
        let entry = entries.remove(first);
        return (entry.title.clone(), entry);
    } else if let Some(available) = &overview.df {
        by_df(context, overview, available.bytes())
    } else {
        let message = "How much fits depends on each disk’s size and use, and the paste does not give them.";
        ("The disks are not listed".into(), message.into())
    };
    (figure, Entry::note(Code::Partial, message))
}

fn free_space(context: &Context<'_>, overview: &Overview) -> Option<(String, String)> {
    const MORE_CHUNKS: &str = "btrfs makes more chunks while its disks have unallocated space, and the paste does not say how much they have.";
    let Range { least, most } = context.assessment.free;
    let room = range::room_in_chunks(context.instance, overview);
    if room.is_none() && least == 0 {
        return None;
    }
    let (figure, mut message) = match most {
        Some(most) if most - least <= most / 100 => (
            format!("About {}", context.size(least.midpoint(most))),
            "The paste does not list the disks, but its totals are enough for this figure.".into(),
        ),
        Some(most) => (
            format!("{} to {}", context.size(least), context.size(most)),
            format!(
                "{} is free inside data chunks. The rest depends on how much is unallocated on each disk, which the \
                 paste does not say.",
                context.size(room.unwrap_or(0))
            ),
        ),
        // Full chunks are the usual state, so “at least 0 B” would alarm for nothing.
        None if least < GIB => {
            let message = format!("The data chunks are full, which is normal: {MORE_CHUNKS}");
            return Some(("The free space is not shown".into(), message));
        }
        None => (format!("At least {}", context.size(least)), format!("More may fit: {MORE_CHUNKS}")),
    };
    if let Some(estimated) = &overview.estimated {
        let estimated = context.size(estimated.bytes());
        message += &format!(" “Free (estimated)” says {estimated}, but it assumes that no space is stranded.");
    }
    Some((format!("{figure} more fits"), message))
}

fn by_df(context: &Context<'_>, overview: &Overview, available: u64) -> (String, String) {
    let size = Size::or_zero(&overview.df_size);
    let gap = size.saturating_sub(Size::or_zero(&overview.df_used) + available);
    let message = if gap > size / 10 {
        format!(
            "Another {} is neither used nor available. It may be stranded on one disk, lie in empty metadata chunks, \
             or be blocked by full metadata. df cannot tell which.",
            context.size(gap)
        )
    } else {
        "On btrfs that can be too high or too low, because df sees neither the disks nor the metadata.".into()
    };
    (format!("df says {} is free", context.size(available)), message)
}

pub(super) fn answer(instance: &Instance, overview: &Overview, free: Range) -> Partial {
    let (command, instruction) = if instance.mount == Some(Mount::Unmounted) {
        (GATHER_UNMOUNTED, "one of the pool’s disks in place of /dev/sdX")
    } else {
        (GATHER, "the pool’s mount point in place of /mnt")
    };
    Partial {
        least_bytes: free.least,
        most_bytes: free.most,
        command: command.into(),
        instruction: format!("Run this line with {instruction}, and paste what it prints. It changes nothing."),
        gauges: gauges(instance, overview),
    }
}

fn gauges(instance: &Instance, overview: &Overview) -> Vec<Gauge> {
    let gauge = |name: &str, used_bytes: u64, unused: u64, reserve: u64| Gauge {
        name: name.into(),
        used_bytes,
        reserved_bytes: reserve.min(unused),
        size_bytes: used_bytes + unused,
    };
    let disks = overview.size.as_ref().zip(overview.unallocated.as_ref()).map(|(size, [least, most])| {
        let unallocated = least.bytes().midpoint(most.bytes()).min(size.bytes());
        gauge("Disks", size.bytes() - unallocated, unallocated, 0)
    });
    let unused = instance.data_chunks.iter().map(|chunks| chunks.unused.bytes()).sum::<u64>().min(limits::TOTAL);
    let data = instance.stored.as_ref().map(|stored| gauge("Data", stored.bytes(), unused, 0));
    let metadata = instance.metadata_used.as_ref().zip(instance.metadata_unused.as_ref());
    let reserve = Size::or_zero(&instance.global_reserve);
    let metadata = metadata.map(|(used, unused)| gauge("Metadata", used.bytes(), unused.bytes(), reserve));
    [disks, data, metadata].into_iter().flatten().filter(|gauge| gauge.size_bytes <= limits::TOTAL).collect()
}
