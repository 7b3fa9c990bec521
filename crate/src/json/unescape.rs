//! A fast path for traces. They have millions of `\n`, and serde_json makes a call to copy each short line.

/// The text with each `\n` undone, or `None` if it has any other escape.
pub(super) fn line_ends(text: &str) -> Option<String> {
    const EACH_BYTE: u64 = u64::MAX / 255;
    let source = text.as_bytes();
    let mut bytes = vec![0; source.len()];
    let (mut from, mut to) = (0, 0);
    while from < source.len() {
        // Copy eight bytes, and keep those before the first backslash.
        if let Some(word) = source[from..].first_chunk::<8>() {
            *bytes[to..].first_chunk_mut()? = *word;
            let differences = u64::from_le_bytes(*word) ^ (EACH_BYTE * u64::from(b'\\'));
            let backslashes = differences.wrapping_sub(EACH_BYTE) & !differences & (EACH_BYTE << 7);
            let plain = backslashes.trailing_zeros() as usize / 8;
            (from, to) = (from + plain, to + plain);
            if plain == 8 {
                continue;
            }
        }
        (bytes[to], from) = match source[from..] {
            [b'\\', b'n', ..] => (b'\n', from + 2),
            [b'\\', ..] => return None,
            _ => (source[from], from + 1),
        };
        to += 1;
    }
    bytes.truncate(to);
    String::from_utf8(bytes).ok()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::{json, testing::seeded};

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn it_agrees_with_serde_json(text in "([a-z:\n\\]é]{0,30}[\t\\\\]?)") {
            let written = json::write(&text);
            let is_plain = !text.contains(['\t', '\\']);
            prop_assert_eq!(super::line_ends(&written[1..written.len() - 1]), is_plain.then_some(text));
        }
    }
}
