//! A pool on which commands can be tried out.
//!
//! `layer` is a set of like chunks, `layout` the whole pool, `relocation` the moving of chunks, and `action` one
//! command. `snapshot` leads from an instance to a layout, and `result` back again.

mod action;
mod growth;
mod layer;
mod layout;
mod relocation;
mod result;
mod scenario;
mod snapshot;

pub(super) use self::{
    action::{Action, Aim, NUDGE, Purpose},
    layer::{Filter, Kind},
    layout::{FEW_DISKS, Flaw, Layout, Member, Obstacle, Role, State},
    relocation::Relocation,
};
