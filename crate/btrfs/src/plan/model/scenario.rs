//! The ways in which a pool's chunks may really lie.
//!
//! The search goes from step to step with one picture of the pool, and that picture drifts from the truth as chunks
//! move. So a finished plan is run through again in each scenario, from its first step to its last, and must have room
//! in all of them. In a scenario the chunks that a step writes keep their order and their disks, as they do in Linux.

use super::{
    action::Action,
    layer::{Kind, Layer, Pairing},
    layout::{Layout, MANY_DISKS, Obstacle},
    relocation::BATCHES,
};
use diskfit_core::size::GIB;

/// The room on each disk that a scenario does not count on. It allows for moving chunks in batches, so a
/// pool of a few GiB, whose chunks move one by one, gets none.
const MARGIN: u64 = 2 * GIB;

impl Layout {
    /// The least that the pool holds after these actions, in any scenario. It fails if one of them lacks room.
    pub(crate) fn least_capacity_after(&self, actions: &[Action]) -> Result<u64, Obstacle> {
        use Pairing::*;
        let pairings: &[Pairing] = match self.layers.iter().any(Layer::has_choice) {
            false => &[Even],
            true if self.disks.len() > MANY_DISKS => &[Roomiest],
            true => &[Roomiest, Even, OneRoomy, Largest],
        };
        let mut orders = vec![self.layers.clone()];
        if self.layers_of(Kind::Data).filter(|layer| layer.chunks > 0 && layer.address.is_none()).count() > 1 {
            orders.push(self.layers.iter().rev().cloned().collect());
        }
        let chunks: u64 = self.layers_of(Kind::Data).map(|layer| layer.chunks).sum();
        let margin = if chunks > BATCHES { MARGIN } else { 0 };
        let mut least = u64::MAX;
        for layers in orders {
            for &pairing in pairings {
                let start = Self { layers: layers.clone(), scenario: Some(pairing), margin, ..self.clone() };
                least = least.min(start.after_all(actions)?.capacity());
            }
        }
        Ok(least)
    }
}
