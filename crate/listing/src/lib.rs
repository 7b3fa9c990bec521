//! What the readers of command output share.
//!
//! ```text
//! text ─► clean ─► Source: lines ─► a model's reader ─► Reading
//!                    │                 │ lsblk, df, Rounded, versions
//!                    │◄─── marks each line that it understands
//!                    └─► unread: the lines that no reader marked, and that are not known to be harmless
//! ```

#![allow(missing_docs, clippy::exhaustive_enums, clippy::exhaustive_structs, reason = "the crate is internal")]

mod account;
pub mod clean;
pub mod device;
pub mod df;
mod line;
pub mod lsblk;
pub mod prose;
mod reading;
mod rounded;
mod source;
mod versions;

pub use self::{
    account::{Unread, UnreadLine},
    line::{Line, Words},
    reading::Reading,
    rounded::Rounded,
    source::{Source, has_signs_of_output},
    versions::versions,
};
