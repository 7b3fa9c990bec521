//! The user's own stripes, judged against the bound.

use diskfit_core::words::{counted, listed};
use serde::Serialize;

use super::bound;

/// The most picks that are judged.
pub(super) const MOST_PICKS: u64 = 4000;

/// Where the user's picks have led.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Turn {
    /// The containers of each finished stripe.
    pub(super) stripes: Vec<Vec<usize>>,
    /// Those picked so far for the next.
    pub(super) picked: Vec<usize>,
    /// The units that the finished stripes leave in each container.
    pub(super) left: Vec<u64>,
    /// The finished stripes, and the bound of what is left.
    pub(super) reachable: u64,
    /// The bound before any pick.
    pub(super) best: u64,
    /// No further stripe fits.
    pub(super) is_over: bool,
    /// What the last stripe did, and what to do now.
    pub(super) verdict: String,
}

/// A pick adds a container to the stripe at hand, or takes it out again. One that names no container with room is ignored.
pub(super) fn play(containers: &[u64], width: u64, picks: &[usize]) -> Turn {
    let (mut left, mut stripes, mut picked) = (containers.to_vec(), Vec::<Vec<usize>>::new(), Vec::new());
    for &pick in picks {
        match picked.iter().position(|&other| other == pick) {
            Some(place) => drop(picked.remove(place)),
            None if left.get(pick).is_some_and(|&units| units > 0) => picked.push(pick),
            None => {}
        }
        if picked.len() as u64 == width {
            picked.iter().for_each(|&container| left[container] -= 1);
            stripes.push(std::mem::take(&mut picked));
        }
    }
    let (made, more, best) = (stripes.len() as u64, bound::steps(&left, width), bound::steps(containers, width));
    let judged = stripes.last().and_then(|last| waste(&left, width, last, made));
    let now = match (more, best - made) {
        (0, 0) if made == 0 => "No stripe fits in these containers.".into(),
        (0, 0) => format!("You made {}, and no order of picks makes more.", counted(made, "stripe")),
        (0, _) => format!("You made {}. Always picking the fullest containers makes {best}.", counted(made, "stripe")),
        _ => {
            let wanted =
                counted(width - picked.len() as u64, if picked.is_empty() { "container" } else { "more container" });
            format!("Pick {wanted} for stripe {}.", made + 1)
        }
    };
    let verdict = judged.map_or(now.clone(), |judged| format!("{judged} {now}"));
    Turn { stripes, picked, left, reachable: made + more, best, is_over: more == 0, verdict }
}

/// Why the bound fell at this stripe, if it did. It falls only when a stripe passes over a container that is too large.
fn waste(left: &[u64], width: u64, stripe: &[usize], number: u64) -> Option<String> {
    let mut before = left.to_vec();
    stripe.iter().for_each(|&container| before[container] += 1);
    let (then, now) = (bound::steps(&before, width), bound::steps(left, width) + 1);
    let passed_over = bound::too_large(left, width).into_iter().filter(|container| !stripe.contains(container));
    let numbers: Vec<usize> = passed_over.map(|container| container + 1).collect();
    let noun = if numbers.len() > 1 { "containers" } else { "container" };
    (now < then).then(|| {
        let (from, to) = (number - 1 + then, number - 1 + now);
        format!(
            "Stripe {number} left out {noun} {}, which the others cannot empty, so the bound fell from {from} to {to}.",
            listed(numbers)
        )
    })
}
