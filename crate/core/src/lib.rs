//! What diskfit's models share. Programs use the crate `diskfit`, which re-exports the stable part of this one.

#![allow(missing_docs, clippy::exhaustive_enums, clippy::exhaustive_structs, reason = "the modules are internal")]

pub mod assumption;
pub mod bulk;
pub mod finding;
pub mod json;
pub mod limits;
pub mod model;
pub mod number;
pub mod saved;
pub mod scale;
pub mod session;
pub mod share;
pub mod size;
pub mod sort;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
pub mod view;
pub mod words;
pub mod work;

mod error;
mod migrate;

pub use error::{Error, ErrorCode, Result};
pub use finding::{Finding, Headline, Severity};
pub use size::Size;

/// For `#[serde(skip_serializing_if)]`: a field that has its default is left out, which keeps links short.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
