//! The checker refuses plans that the planner would never make.

use diskfit_core::size::GIB;
use serde_json::{Value, json};

use crate::{
    Instance, Profile,
    plan::{
        check::{Proposal, check},
        model::{Action, Filter, Flaw, Kind, Layout, Obstacle, Purpose},
    },
    pool::Pool,
};

/// Checks the actions on a raid1 pair of 100 GiB, of which the second disk has the fields of `second`.
fn verdict(second: Value, changes: Value, actions: &[Action]) -> Result<Vec<u64>, Obstacle> {
    let disk = json!({ "size": 100 * GIB, "used": 20 * GIB });
    let mut pool = json!({ "devices": [disk, disk], "data": "raid1", "changes": changes });
    pool["devices"][1].as_object_mut().unwrap().extend(second.as_object().unwrap().clone());
    let instance: Instance = serde_json::from_value(pool).unwrap();
    let start = Layout::new(&instance, &Pool::new(&instance).unwrap(), false);
    let layouts: Vec<Layout> = (1..=actions.len()).map(|done| start.after_all(&actions[..done]).unwrap()).collect();
    let steps = actions.iter().zip(&layouts).map(|(&action, layout)| (action, layout.disks.as_slice())).collect();
    let audit =
        check(&Proposal { instance: &instance, detached: &[], start: &start.disks, steps, is_one_guess: false })?;
    Ok(audit.steps.iter().map(|step| step.survives).collect())
}

fn convert(kind: Kind, profile: Profile) -> Action {
    Action::Convert { kind, profile, disk: None }
}

#[test]
fn a_rebuilt_pair_is_not_sound_until_both_kinds_are_converted() {
    let replace = Action::Replace { disk: 1, size: 100 * GIB, new: 1 };
    let steps = [replace, convert(Kind::Metadata, Profile::Raid1), convert(Kind::Data, Profile::Raid1)];
    let after = |count: usize| verdict(json!({ "missing": true }), json!([]), &steps[..count]);
    assert_eq!([0, 1, 2].map(after), [const { Err(Obstacle::Unsound(Flaw::FallsShort)) }; 3]);
    assert_eq!(after(3), Ok(vec![0, 0, 1]));
}

#[test]
fn a_disk_that_came_back_counts_as_failed_until_a_scrub() {
    let after = |steps: &[Action]| verdict(json!({}), json!([{ "rejoin": 1 }]), steps);
    assert_eq!((after(&[]), after(&[Action::Scrub])), (Err(Obstacle::Unsound(Flaw::FallsShort)), Ok(vec![1])));
}

#[test]
fn redundancy_is_lowered_only_as_asked_and_never_onto_a_disk_that_leaves() {
    let (single, asked) = (convert(Kind::Data, Profile::Single), || json!([{ "convert": { "data": "single" } }]));
    assert_eq!(verdict(json!({}), json!([]), &[single]), Err(Obstacle::Unsound(Flaw::Weakens)));
    assert_eq!(verdict(json!({}), asked(), &[single]), Ok(vec![0]));
    let leaving = [single, convert(Kind::Metadata, Profile::Dup), Action::Remove { disk: 1 }];
    assert_eq!(verdict(json!({}), asked(), &leaving), Err(Obstacle::OnlyCopy { disk: 1 }));
}

#[test]
fn a_step_with_nothing_to_do_is_refused() {
    let spread = Action::Balance { filter: Filter::default(), limit: None, purpose: Purpose::Spread };
    for idle in [spread, Action::Scrub, Action::CancelBalance, convert(Kind::Data, Profile::Raid1)] {
        assert_eq!(verdict(json!({}), json!([]), &[idle]), Err(Obstacle::Unsound(Flaw::NoGain)), "{idle:?}");
    }
}
