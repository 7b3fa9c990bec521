//! The numbers and identifiers in a line of a listing.

/// The whole numbers in a text, in order.
pub(super) fn numbers(text: &str) -> Vec<u64> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

/// A GUID or a dos signature, unless it was blanked out, as people often do before they post.
pub(super) fn identifier(word: &str) -> Option<String> {
    let is_hex = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_signature = word.len() == 10 && word.strip_prefix("0x").is_some_and(is_hex);
    let is_guid = word.split('-').map(str::len).eq([8, 4, 4, 4, 12]) && word.split('-').all(is_hex);
    (is_signature || is_guid).then(|| word.into())
}

/// The size of a sector, from a count of them and the same as a rounded size such as `1,8T`.
pub(super) fn sector_size_from(sectors: u64, rounded: &str) -> Option<u64> {
    let bytes = rounded.replace(',', ".").parse::<diskfit_core::Size>().ok()?.bytes() as f64;
    [512, 4096].into_iter().find(|&size| (0.6..1.6).contains(&(bytes / sectors as f64 / size as f64)))
}
