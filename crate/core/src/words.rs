//! Pieces of the sentences in errors and notes.

/// `1234567` as `1,234,567`.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 disk`, `2 disks`. For nouns whose plural adds an s.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// The user's text for use in a message: in quotes, cut short, and with nothing that a terminal would obey.
pub fn quoted(text: &str) -> String {
    quoted_up_to(text, 48)
}

/// The same, cut after this many characters.
pub fn quoted_up_to(text: &str, longest: usize) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let shown: String = characters.by_ref().take(longest).collect();
    format!("“{shown}{}”", if characters.next().is_some() { "…" } else { "" })
}

/// `a, b and c`, or `a, b, c and 7 more` past four items.
pub fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    const MOST: usize = 4;
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > MOST {
        let others = items.split_off(MOST - 1).len();
        items.push(format!("{} more", grouped(others as u64)));
    }
    listed_in_full(items)
}

/// `a, b, c, d and e`, for a list of which the user must miss nothing.
pub fn listed_in_full(items: Vec<String>) -> String {
    joined(items, "and")
}

/// `a, b or c`.
pub fn alternatives(items: impl IntoIterator<Item = impl ToString>) -> String {
    joined(items.into_iter().map(|item| item.to_string()).collect(), "or")
}

fn joined(mut items: Vec<String>, conjunction: &str) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        only => only.unwrap_or_default(),
    }
}

/// A number, 0 or more, with at most this many decimals and no trailing zeros. Halves round up, as in the page.
pub fn rounded(value: f64, decimals: u32) -> String {
    let scale = 10u64.pow(decimals);
    let scaled = (value * scale as f64).round() as u64;
    let fraction = format!(".{:01$}", scaled % scale, decimals as usize);
    format!("{}{}", grouped(scaled / scale), fraction.trim_end_matches('0').trim_end_matches('.'))
}

/// `0.0123`, `12.3`, `1,235`: three digits, or all of the whole ones.
pub fn decimal(value: f64) -> String {
    rounded(value, (0..9).find(|&decimals| value * 10u64.pow(decimals) as f64 >= 100.0).unwrap_or(9))
}

/// The two families of units for sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Units {
    /// `4 TB`, as disks are sold.
    Decimal,
    /// `3.64 TiB`, as Linux reports.
    Binary,
}

impl Units {
    /// A size, with the digits that the page's tables and pictures give it.
    pub fn show(self, bytes: u64) -> String {
        let (base, names): (u64, _) = match self {
            Self::Decimal => (1000, ["B", "kB", "MB", "GB", "TB", "PB", "EB"]),
            Self::Binary => (1024, ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"]),
        };
        let power = bytes.max(1).ilog(base);
        let amount = bytes as f64 / base.pow(power) as f64;
        format!("{} {}", rounded(amount, if amount < 100.0 { 2 } else { 1 }), names[power as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_and_lists_are_written_out() {
        assert_eq!([0.0, 0.012_34, 12.35, 1234.5].map(decimal), ["0", "0.0123", "12.4", "1,235"]);
        assert_eq!(
            [0, 4_000_000_000_000, 107_374_182_400].map(|n| Units::Decimal.show(n)),
            ["0 B", "4 TB", "107.4 GB"]
        );
        assert_eq!(Units::Binary.show(4_000_000_000_000), "3.64 TiB");
        assert_eq!([1, 2, 4, 5].map(|n| listed(1..=n)), ["1", "1 and 2", "1, 2, 3 and 4", "1, 2, 3 and 2 more"]);
    }
}
