//! Choosing the commands.
//!
//! `request` is what to achieve, and `draft` a plan in the making. `feasible` first checks that the final pool could
//! hold the data. `order` puts the changes in order, and `tasks` turns each into steps. `room` gives a step its working
//! room, and `balance` finds the least balance that reaches a goal. `repair` adds the steps that end every plan.
//! `sure` repeats the search until the plan has room in every scenario.
//! `shortfall` finds the disks that an impossible plan lacks.

mod balance;
mod draft;
mod feasible;
mod order;
mod repair;
mod request;
mod room;
mod shortfall;
mod sure;
mod tasks;

pub(super) use self::{
    draft::{Draft, DraftStep},
    request::Request,
    shortfall::{bytes_to_delete, disks_to_add, with_disks},
    sure::{Sure, sure_plan},
};
