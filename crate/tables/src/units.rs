//! Units of size and of rate, in a cell or in a heading.

use diskfit_core::{Size, size, words::Units};

/// Linux counts sectors of this size, whatever the disk's own are.
pub(super) const SECTOR: &str = "512 B";

/// The bytes in a unit such as `TB`, `sectors`, or a multiple such as `4 KiB`.
pub(super) fn bytes_in(unit: &str) -> Option<u64> {
    let unit = if unit.eq_ignore_ascii_case("sectors") { SECTOR } else { unit };
    match unit.chars().next()? {
        '1'..='9' => unit.parse().ok().map(|multiple: Size| multiple.bytes()),
        _ => size::unit_bytes(unit),
    }
}

/// The bits a second in a unit such as `MB/s`, `Mb/s`, `Gbit/s` or `kbps`.
pub(super) fn bit_rate_of(unit: &str) -> Option<u64> {
    let amount = ["/s", "/sec", "ps"].into_iter().find_map(|per_second| unit.strip_suffix(per_second))?;
    let symbol = amount.strip_suffix("its").or(amount.strip_suffix("it")).unwrap_or(amount);
    // A small `b` is bits, except in `mb/s`, which tools that write all in lower case use for bytes.
    let is_bits = symbol.ends_with('b') && (symbol != amount || unit.ends_with("ps") || unit != unit.to_lowercase());
    let multiple = size::unit_bytes(symbol).filter(|_| symbol.contains(['b', 'B']))?;
    Some(if is_bits { multiple } else { 8 * multiple })
}

/// The power of ten that a word in lower case stands for.
pub(super) fn power_named(word: &str) -> Option<u32> {
    Some(match word {
        "k" | "thousand" | "thousands" | "000" | "000s" | "1000s" | "x1000" | "tsd" | "тыс" | "千" | "천" => 3,
        "万" | "萬" | "만" => 4,
        "m" | "mn" | "million" | "millions" | "mio" | "mln" | "млн" => 6,
        "億" | "亿" | "억" => 8,
        "b" | "g" | "bn" | "billion" | "billions" | "mrd" | "млрд" => 9,
        _ => return None,
    })
}

/// The unit in a heading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    /// In a form for [`bytes_in`].
    Size(String),
    /// So much a second. A rate of data has its bits a second.
    Rate(Option<u64>),
    /// A power of ten, as in `Views (thousands)`. It is 0 in `Qty (pcs)`.
    Power(u32),
    Percent,
}

/// A heading cut into its parts.
pub(super) struct Parts {
    pub(super) name: String,
    pub(super) unit: Option<Unit>,
    /// What stands in its brackets, if that is not a unit.
    pub(super) remark: Option<String>,
}

/// Takes the unit out of `Size (TB)`, `size_gb`, `Size in GB` or `1K-blocks`. A unit among other words, as in
/// `TB per drive`, is found as well, but stays in the name.
pub(super) fn split_heading(heading: &str) -> Parts {
    let brackets = heading
        .rsplit_once(['(', '['])
        .map(|(before, rest)| (before, rest.split_once([')', ']']).unwrap_or((rest, ""))));
    let (name, unit, remark) = match brackets {
        Some((before, (inside, after))) => {
            let is_rate = inside.ends_with("/s") || inside.ends_with("/sec");
            let unit = unit_named(inside.trim_start_matches("in ")).or(is_rate.then_some(Unit::Rate(None)));
            let remark = unit.is_none().then(|| inside.into());
            ([before, after].concat(), unit, remark)
        }
        None => last_words_as_unit(heading)
            .map_or((heading.into(), None, None), |(name, unit)| (name.into(), Some(unit), None)),
    };
    let among_words =
        || heading.split([' ', '_', ',', '(', ')']).take_while(|&word| word != "per").find_map(unit_in_word);
    Parts { name, unit: unit.or_else(among_words), remark }
}

fn last_words_as_unit(heading: &str) -> Option<(&str, Unit)> {
    let starts_word = |&(at, character): &(usize, char)| {
        let before = &heading[..at];
        // `sizeGB` ends in a unit, and `TiB` is one.
        let is_hump = character.is_uppercase() && before.ends_with(char::is_lowercase) && at > 2;
        at == 0 || is_hump || matches!(character, '/' | '%') || before.ends_with([' ', '_', '-', '/'])
    };
    heading.char_indices().filter(starts_word).find_map(|(at, _)| {
        let (name, rest) = (heading[..at].trim_end_matches([' ', '_', '-', ',']), &heading[at..]);
        // `Price per TB` is no size, and the number in `Size 2024 GB` is no multiple.
        let is_year = !name.is_empty() && rest.starts_with(char::is_numeric) && rest.ends_with('B');
        let unit = unit_in_word(rest).filter(|_| !name.ends_with("per") && !is_year)?;
        let without_in = name.strip_suffix(" in").or(name.strip_suffix("_in"));
        Some((without_in.filter(|_| !matches!(unit, Unit::Rate(_))).unwrap_or(name), unit))
    })
}

/// Outside brackets, the letter in `Plan B` and the word in `View count` are no units.
fn unit_in_word(word: &str) -> Option<Unit> {
    unit_named(word).filter(|unit| (word.len() > 1 || *unit == Unit::Percent) && *unit != Unit::Power(0))
}

fn unit_named(text: &str) -> Option<Unit> {
    const PER_SECOND: [&str; 4] = ["/s", "/sec", "persec", "persecond"];
    const PIECES: [&str; 6] = ["pcs", "count", "qty", "number", "#", "stk"];
    let joined = text.to_lowercase().replace([' ', '_'], "");
    if let Some(bits) = bit_rate_of(text) {
        return Some(Unit::Rate(Some(bits)));
    }
    if let Some(power) = power_named(&joined).or(PIECES.contains(&&*joined).then_some(0)) {
        // A lone `M` or `G` is a unit of size too. The heading's name tells which is meant.
        let is_bytes = text.len() == 1 && size::unit_bytes(text).is_some();
        return Some(if is_bytes { Unit::Size(text.into()) } else { Unit::Power(power) });
    }
    match &*joined {
        "%" | "percent" | "pct" => Some(Unit::Percent),
        _ if PER_SECOND.contains(&&*joined) => Some(Unit::Rate(None)),
        _ => size_named(text).map(Unit::Size),
    }
}

/// `TB`, `100 GB`, `thousand GB`, `sectors`, `512-byte sectors`, `1K-blocks` or `512-blocks`.
fn size_named(text: &str) -> Option<String> {
    let lower = text.to_lowercase();
    if lower == "sectors" {
        return Some(SECTOR.into());
    }
    let of_blocks = lower.strip_suffix("sectors").or(lower.strip_suffix("blocks"));
    let text = of_blocks.unwrap_or(text).trim_start_matches(['x', '×']).replace('-', " ");
    if let Some((power, unit)) = text.split_once(' ').and_then(|(word, unit)| Some((power_named(word)?, unit))) {
        return size::unit_bytes(unit).filter(|_| !unit.is_empty()).map(|_| format!("{} {unit}", 10u64.pow(power)));
    }
    let unit = match size::split_unit(&text) {
        ("", "") => return None,
        ("", unit) => unit.into(),
        (bytes, "") => of_blocks.map(|_| format!("{bytes} B"))?,
        (amount, unit) => format!("{amount} {unit}"),
    };
    bytes_in(&unit).map(|_| unit)
}

/// The family of units in which a number of bytes is round.
pub(super) fn family_of(bytes: u64) -> Units {
    if bytes.is_multiple_of(1_000_000) || !bytes.is_multiple_of(size::MIB) { Units::Decimal } else { Units::Binary }
}

/// `4 TB` rather than its bytes, where that is exact.
pub(super) fn as_written(bytes: u64) -> Size {
    let exact = |units: Units| units.show(bytes).parse().ok().filter(|size: &Size| size.bytes() == bytes);
    exact(Units::Decimal).or_else(|| exact(Units::Binary)).unwrap_or(bytes.into())
}
