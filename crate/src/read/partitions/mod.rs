use super::{Reading, Source};
use crate::Result;

pub(super) fn read(_: &Source<'_>) -> Result<Option<Reading>> {
    Ok(None)
}
