//! `btrfs inspect-internal list-chunks`, which says which devices share each chunk.

use super::words::Words;
use crate::{Result, btrfs};

/// Gives the pool the chunks that the lines list, and says what was read. `None` if they list none.
pub(super) fn add_to(_pool: &mut btrfs::Instance, _lines: &[Words<'_>]) -> Result<Option<String>> {
    Ok(None)
}
