//! The order of the changes, and the scrubs between them.

use diskfit_core::sort;

use super::{
    draft::Draft,
    feasible, repair,
    request::{Request, Stage},
    tasks::{self, Strays},
};
use crate::{
    Profile,
    assessment::loss::may_hold,
    plan::{
        change::Task,
        model::{Action, Kind, Obstacle, State},
    },
};

/// The orders to try after the user's own.
const ORDERS: [[Stage; 4]; 3] = [
    // This needs the least room.
    [Stage::Bring, Stage::DropMissing, Stage::Convert, Stage::TakeAway],
    // A disk that has left cannot be given the only copy.
    [Stage::Bring, Stage::DropMissing, Stage::TakeAway, Stage::Convert],
    // A missing disk cannot go while the profile needs it.
    [Stage::Bring, Stage::Convert, Stage::DropMissing, Stage::TakeAway],
];

/// The first plan that has room and passes the request's check. If there is none, the obstacle to the last tried.
pub(crate) fn search(request: &Request<'_>) -> Result<Draft, Obstacle> {
    let mut outcome = Err(Obstacle::NoRoom);
    for tasks in request.alternatives() {
        outcome = outcome.or_else(|_| in_any_order(request, &tasks));
    }
    if request.layout.is_out_of_work() { Err(Obstacle::TooLarge) } else { outcome }
}

fn in_any_order(request: &Request<'_>, given: &[Task]) -> Result<Draft, Obstacle> {
    feasible::check(&request.layout, given)?;
    // A pool that lacks a disk is made whole before anything else is asked of it, where that can be done.
    let moves_data = given.iter().map(|task| matches!(request.stage(task), Stage::Convert | Stage::TakeAway));
    let mut orders =
        if request.missing.is_empty() || moves_data.is_sorted() { vec![given.to_vec()] } else { Vec::new() };
    for stages in ORDERS {
        let mut tasks = given.to_vec();
        let place = |task: &Task| stages.iter().position(|&stage| stage == request.stage(task));
        sort::by_key(&mut tasks, |task| (place(task), !matches!(task, Task::Add { .. })));
        if !orders.contains(&tasks) {
            orders.push(tasks);
        }
    }
    let mut obstacles = Vec::new();
    for tasks in orders {
        match in_order(request, &tasks) {
            Ok(draft) => return Ok(Draft { is_reordered: tasks != given && request.tasks.len() > 1, ..draft }),
            Err(obstacle) => obstacles.push(obstacle),
        }
    }
    // The final pool has enough disks, so `TooFewDisks` only shows that an order was bad. It is reported last.
    let rank = |obstacle: &Obstacle| match obstacle {
        Obstacle::OnlyCopy { .. } | Obstacle::Stale { .. } | Obstacle::OldKernel { .. } => 0,
        Obstacle::TooFewDisks { .. } => 2,
        _ => 1,
    };
    Err(obstacles.into_iter().min_by_key(rank).unwrap_or(Obstacle::NoRoom))
}

fn in_order(request: &Request<'_>, tasks: &[Task]) -> Result<Draft, Obstacle> {
    let start = &request.layout;
    let places = tasks.iter().filter_map(Task::disk).max().map_or(0, |disk| disk + 1);
    let mut draft = Draft::new(start.with_places(places)).then_all(&request.opening)?;
    // With too few disks for a profile, Linux writes single chunks from the moment that the pool is mounted.
    let present = start.count(State::Present);
    let writes_single = |kind| start.layers_of(kind).any(|layer| layer.shape.fewest_devices() > present);
    let converts = request.tasks.iter().any(|task| matches!(task, Task::Convert(_)));
    let mut has_strays = Strays {
        data: writes_single(Kind::Data),
        metadata: writes_single(Kind::Metadata) || (request.instance.is_metadata_unknown() && converts),
    };

    // A scrub comes as soon as no disk is missing, so that nothing moves while some copies are bad.
    let may_have_raid6 = request.candidates.contains(&Profile::Raid6) || start.has_profile(Profile::Raid6);
    let holds_parity =
        |&disk: &usize| [true, false].iter().any(|&is_data| may_hold(request.instance, disk, is_data, Profile::Raid6));
    let with_parity: Vec<usize> =
        request.missing.iter().map(|&(disk, _)| disk).filter(holds_parity).filter(|_| may_have_raid6).collect();
    let stays = |disk: usize| !tasks.iter().any(|task| task.takes_out(disk));
    let mut owes_scrub = start.disks.iter().enumerate().any(|(disk, member)| member.needs_scrub && stays(disk));
    for task in tasks.iter().map(Some).chain([None]) {
        if owes_scrub && draft.layout.count(State::Missing) == 0 {
            // A conversion may have rewritten all the wrong parity by now.
            let has_parity = request.candidates.len() > 1 || draft.layout.has_profile(Profile::Raid6);
            if has_parity || draft.layout.disks.iter().any(|disk| disk.needs_scrub) {
                draft = draft.then(Action::Scrub)?;
            }
            owes_scrub = false;
        }
        let Some(&task) = task else { break };
        let lacking: Vec<usize> =
            with_parity.iter().copied().filter(|&disk| draft.layout.disks[disk].state == State::Missing).collect();
        let rebuilds = matches!(task, Task::Replace { disk, .. } if lacking.contains(&disk));
        draft = tasks::carry_out(&draft, task, &mut has_strays)?;
        let is_copied = draft.successions.iter().all(|&(replaced, _)| Some(replaced) != task.disk());
        owes_scrub |= rebuilds && is_copied && lacking.len() > 1;
    }
    finish(request, &draft)
}

/// Adds the steps that end every plan, and checks it. Spreading is optional, so a draft that fails the check with it
/// is tried without.
fn finish(request: &Request<'_>, draft: &Draft) -> Result<Draft, Obstacle> {
    let ending = |draft: &Draft| {
        // Room for metadata is a bonus, unless it is short and making it is the whole point of the plan.
        let is_repair = request.instance.changes.is_empty();
        let has_helped = draft.has_moved_disks() && !draft.layout.starved;
        let needs_room = request.is_tight && is_repair && !has_helped;
        let done = match repair::room_for_metadata(&repair::idle_metadata(draft), request.is_tight) {
            Ok(with_room) => with_room,
            Err(obstacle) if needs_room => return Err(obstacle),
            Err(_) => draft.clone(),
        };
        match (request.check)(&done) {
            Err(Obstacle::Unsound(_)) if !needs_room => (request.check)(draft).map(|()| draft.clone()),
            outcome => outcome.map(|()| done),
        }
    };
    let spread = if request.is_trial { draft.clone() } else { repair::spread(draft) };
    ending(&spread)
        .or_else(|obstacle| if spread.steps.len() > draft.steps.len() { ending(draft) } else { Err(obstacle) })
}
