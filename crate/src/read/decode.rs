//! Bytes to text with `\n` line ends.
//!
//! This is done here and not by `TextDecoder`, so that the library reads what the page reads, and because Node 20
//! decodes Windows-1252 as Latin-1.

use std::borrow::Cow;

use crate::{Error, Result};

/// Windows-1252 for 0x80 to 0x9F. Every other byte is its own code point.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', //
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// The text, and whether its code page had to be guessed.
pub(super) fn decode(input: &[u8]) -> Result<(Cow<'_, str>, bool)> {
    let mut is_guessed = false;
    let text = match input {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?.into(),
        // Without a mark, the zero bytes of ASCII characters show the order.
        [1..=255, 0, 1..=255, 0, ..] => utf16(input, u16::from_le_bytes)?.into(),
        [0, 1..=255, 0, 1..=255, ..] => utf16(input, u16::from_be_bytes)?.into(),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => {
            let utf8 = str::from_utf8(rest);
            is_guessed = utf8.is_err();
            utf8.map_or_else(|_| windows(rest).into(), Cow::from)
        }
    };
    if text.contains('\0') {
        return Err(Error::unreadable(
            "This is a binary file, not text. Save a spreadsheet as CSV, or copy its cells.",
        ));
    }
    Ok((if text.contains('\r') { unix_line_ends(&text).into() } else { text }, is_guessed))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd) = bytes.as_chunks();
    let text: Option<String> = char::decode_utf16(pairs.iter().copied().map(unit)).map(|c| c.ok()).collect();
    text.filter(|_| odd.is_empty())
        .ok_or_else(|| Error::unreadable("This UTF-16 text is damaged or cut short. Save it again, as UTF-8."))
}

/// Takes each byte that is not UTF-8 as Windows-1252, so that one stray byte does not garble the rest.
fn windows(bytes: &[u8]) -> String {
    let character = |byte: u8| *WINDOWS_1252.get(usize::from(byte.wrapping_sub(0x80))).unwrap_or(&char::from(byte));
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(character));
    }
    text
}

fn unix_line_ends(text: &str) -> String {
    let mut bytes = Vec::with_capacity(text.len());
    let mut previous = 0;
    for byte in text.bytes() {
        match byte {
            b'\n' if previous == b'\r' => {}
            b'\r' => bytes.push(b'\n'),
            _ => bytes.push(byte),
        }
        previous = byte;
    }
    String::from_utf8(bytes).expect("only ASCII bytes were changed")
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "name\nCafé – 5 €\n";
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        let marked = format!("\u{feff}{text}");
        for input in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            b"name\r\nCaf\xe9 \x96 5 \x80\r".to_vec(),
        ] {
            assert_eq!(decode(&input).unwrap().0, text);
        }
    }

    #[test]
    fn a_stray_byte_spoils_only_itself_and_is_reported() {
        assert_eq!(decode(b"Caf\xc3\xa9 \xe9").unwrap(), ("Café é".into(), true));
    }

    #[test]
    fn a_spreadsheet_file_is_refused_with_a_remedy() {
        assert!(decode(b"PK\x03\x04\x14\0\0\0").unwrap_err().reason().contains("CSV"));
    }
}
