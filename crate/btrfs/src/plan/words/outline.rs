//! A plan in one sentence, for the findings. It is made from the steps, so it cannot promise any that are not there.

use crate::{Instance, change::Change, plan::planned::StepKind};

/// `None` if there are no steps.
pub(super) fn sentence(instance: &Instance, kinds: &[StepKind]) -> Option<String> {
    let is_one = instance.devices.iter().filter(|device| device.missing).count() == 1;
    let missing = if is_one { "the missing disk" } else { "the missing disks" };
    let asked = |test: fn(&Change) -> bool| instance.changes.iter().filter(|change| test(change)).count();
    let phrase = |(at, kind): (usize, &StepKind)| match kind {
        StepKind::CancelBalance => "cancels the balance".into(),
        StepKind::Add if asked(|change| change.add.is_some()) > 1 => "adds disks".into(),
        StepKind::Add => "adds a disk".into(),
        StepKind::Borrow => "borrows a spare disk".into(),
        StepKind::ReplaceMissing => format!("replaces {missing}"),
        StepKind::Replace if kinds[..at].contains(&StepKind::ReplaceMissing) => "replaces another disk".into(),
        StepKind::Replace => "replaces a disk".into(),
        StepKind::DropMissing => format!("removes {missing} from the pool"),
        StepKind::Remove if asked(|change| change.remove.is_some()) > 1 => "removes disks".into(),
        StepKind::Remove => "removes a disk".into(),
        StepKind::Resize => "resizes a disk".into(),
        StepKind::Scrub => "runs a scrub".into(),
        StepKind::Convert(noun, to) if matches!(kinds[..at].last(), Some(StepKind::Convert(..))) => {
            format!("{noun} to {}", to.name())
        }
        StepKind::Convert(noun, to) => format!("converts {noun} to {}", to.name()),
        StepKind::DropEmpty => "drops empty chunks".into(),
        StepKind::MakeRoom => "moves some data to make room".into(),
        StepKind::Spread => "runs a balance".into(),
        StepKind::PackMetadata => "packs the metadata into fewer chunks".into(),
    };
    let phrases: Vec<String> = kinds.iter().enumerate().map(phrase).collect();
    Some(match phrases.split_last()? {
        (only, []) => format!("The plan {only}."),
        (last, others) => format!("The plan {} and {last}.", others.join(", ")),
    })
}
