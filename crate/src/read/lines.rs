//! The limit on the length of a line. The readers look at a line many times over, and none needs a long one.

use diskfit_core::{json, limits};

use crate::{Error, Result};

/// Refuses the first line that is too long.
pub(super) fn check(text: &str) -> Result<()> {
    long_lines(text).next().map_or(Ok(()), |(_, number)| Err(too_long(number)))
}

/// Refuses the first line that is too long, not counting a JSON object or list that it holds.
pub(super) fn check_outside_json(text: &str) -> Result<()> {
    let json_in = |line: &str| {
        let start = line.bytes().take(limits::LINE_BYTES as usize).position(|byte| matches!(byte, b'{' | b'['))?;
        json::valid_first_value(&line[start..]).map(str::len)
    };
    let mut refused = long_lines(text).filter(|(line, _)| is_long(line.len() - json_in(line).unwrap_or(0)));
    refused.next().map_or(Ok(()), |(_, number)| Err(too_long(number)))
}

fn long_lines(text: &str) -> impl Iterator<Item = (&str, u32)> {
    let text = if is_long(text.len()) { text } else { "" };
    text.split('\n').zip(1..).filter(|(line, _)| is_long(line.len()))
}

fn is_long(bytes: usize) -> bool {
    bytes as u64 > limits::LINE_BYTES
}

fn too_long(line: u32) -> Error {
    limits::exceeded("", limits::LINE_BYTES, "bytes in one line").on_line(line)
}
