//! A plan in one sentence, for the findings. It is made from the steps, so it cannot promise any that are not there.

use crate::{
    Instance,
    plan::{
        model::{Action, Member, Purpose, Role, State},
        outcome::{Deed, Plan},
    },
};

/// `before` are the disks before the action. Steps that only complete another have no deed of their own.
pub(super) fn deed(instance: &Instance, action: Action, before: &[Member]) -> Option<Deed> {
    Some(match action {
        Action::Add { role: Role::Spare(_), .. } => Deed::Borrow,
        Action::Add { .. } => Deed::Add,
        Action::Replace { disk, .. } if before[disk].state == State::Missing => Deed::ReplaceMissing,
        Action::Replace { .. } => Deed::Replace,
        Action::Remove { disk } if before[disk].state == State::Missing && instance.devices[disk].missing => {
            Deed::DropMissing
        }
        Action::Remove { disk } if !matches!(before[disk].role, Role::Spare(_)) => Deed::Remove,
        Action::Resize { disk, .. } if before[disk].role == Role::Original => Deed::Resize,
        Action::Remove { .. } | Action::Resize { .. } | Action::MoveSystem { .. } => return None,
        Action::Balance { purpose: Purpose::Spread, .. } => Deed::Spread,
        Action::Balance { .. } => Deed::MakeRoom,
        Action::Convert { kind, profile, .. } => Deed::Convert(kind.noun(), profile),
        Action::ConvertSystem { profile } => Deed::Convert("the system chunks", profile),
        Action::PackMetadata { .. } => Deed::PackMetadata,
        Action::DropEmpty { .. } => Deed::DropEmpty,
        Action::Scrub => Deed::Scrub,
        Action::CancelBalance => Deed::CancelBalance,
    })
}

/// What the plan does, or why there is none. `None` if there is nothing to do.
pub(crate) fn outline(instance: &Instance, plan: &Plan) -> Option<String> {
    if !plan.possible {
        let asked = "The changes that you chose cannot be made, and the plan says why.";
        return Some(if instance.changes.is_empty() { plan.summary.clone() } else { asked.into() });
    }
    let is_one = instance.devices.iter().filter(|device| device.missing).count() == 1;
    let missing = if is_one { "the missing disk" } else { "the missing disks" };
    let phrase = |(at, deed): (usize, &Deed)| match deed {
        Deed::CancelBalance => "cancels the balance".into(),
        Deed::Add => "adds a disk".into(),
        Deed::Borrow => "borrows a spare disk".into(),
        Deed::ReplaceMissing => format!("replaces {missing}"),
        Deed::Replace if plan.deeds[..at].contains(&Deed::ReplaceMissing) => "replaces another disk".into(),
        Deed::Replace => "replaces a disk".into(),
        Deed::DropMissing => format!("removes {missing} from the pool"),
        Deed::Remove => "removes a disk".into(),
        Deed::Resize => "resizes a disk".into(),
        Deed::Scrub => "runs a scrub".into(),
        Deed::Convert(noun, to) if matches!(plan.deeds[..at].last(), Some(Deed::Convert(..))) => {
            format!("{noun} to {}", to.name())
        }
        Deed::Convert(noun, to) => format!("converts {noun} to {}", to.name()),
        Deed::DropEmpty => "drops empty chunks".into(),
        Deed::MakeRoom => "moves some data to make room".into(),
        Deed::Spread => "runs a balance".into(),
        Deed::PackMetadata => "packs the metadata into fewer chunks".into(),
    };
    let phrases: Vec<String> = plan.deeds.iter().enumerate().map(phrase).collect();
    Some(match phrases.split_last()? {
        (only, []) => format!("The plan {only}."),
        (last, others) => format!("The plan {} and {last}.", others.join(", ")),
    })
}
