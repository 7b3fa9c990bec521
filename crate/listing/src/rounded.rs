//! Sizes that a tool has rounded.

use std::iter::Sum;

use diskfit_core::{
    limits,
    number::{self, Number},
    size,
};

/// A size as a tool printed it. The true size is within `error` bytes of `bytes`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rounded {
    pub bytes: u64,
    pub error: u64,
}

impl Rounded {
    /// Reads `85.9GB`, `1,8T`, LVM's `<19.00g`, or plain bytes. The error is half of the last digit.
    pub fn parse(word: &str) -> Option<Self> {
        Self::parse_any(word).filter(|size| size.bytes <= limits::TOTAL)
    }

    /// Like [`Rounded::parse`], but also for a size past diskfit's limit, such as one that has wrapped round.
    pub fn parse_any(word: &str) -> Option<Self> {
        let (amount, unit_name) = size::split_unit(word.trim_start_matches('<'));
        if !amount.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let unit = size::unit_bytes(unit_name)?;
        let (Number::Plain(value) | Number::Either { fraction: value, .. }) = number::parse(amount)?;
        let decimals = amount.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
        // lsblk and gpart round to a tenth and then drop ".0", so `2T` is as exact as `1.8T`.
        let decimals = decimals.clamp(usize::from(unit_name.len() == 1), 9);
        Some(Self { bytes: value.times(unit), error: unit / 10u64.pow(decimals as u32) / 2 })
    }

    pub fn exact(bytes: u64) -> Self {
        Self { bytes, error: 0 }
    }

    pub fn between(least: u64, most: u64) -> Self {
        Self { bytes: least.midpoint(most), error: least.abs_diff(most).div_ceil(2) }
    }

    pub fn least(self) -> u64 {
        self.bytes.saturating_sub(self.error)
    }

    pub fn most(self) -> u64 {
        self.bytes.saturating_add(self.error)
    }

    pub fn times(self, factor: u64) -> Self {
        Self { bytes: self.bytes.saturating_mul(factor), error: self.error.saturating_mul(factor) }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { bytes: self.bytes.saturating_add(other.bytes), error: self.error.saturating_add(other.error) }
    }

    /// The difference, which is never below 0.
    pub fn minus(self, other: Self) -> Self {
        Self { bytes: self.bytes.saturating_sub(other.bytes), ..self.plus(other) }
    }

    /// By how much this is larger than `other`, or 0 if rounding could explain all of that.
    pub fn excess_over(self, other: Self) -> u64 {
        let difference = self.minus(other);
        if difference.least() > 0 { difference.bytes } else { 0 }
    }

    /// Whether the two can be the same size. Tools differ by a few MiB in what they count, such as a disk's first MiB.
    pub fn agrees(self, other: Self) -> bool {
        self.bytes.abs_diff(other.bytes) <= self.plus(other).error.saturating_add(16 * size::MIB)
    }
}

impl Sum for Rounded {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self::default(), Self::plus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_error_is_half_of_the_last_digit() {
        for (word, bytes, error) in [
            ("4096", 4096, 0),
            ("500GB", 500_000_000_000, 500_000_000),
            ("85,9GB", 85_900_000_000, 50_000_000),
            ("2G", 2 << 30, (1 << 30) / 20),
            ("<19.00g", 19 << 30, (1 << 30) / 200),
        ] {
            assert_eq!(Rounded::parse(word), Some(Rounded { bytes, error }), "{word}");
        }
        assert_eq!(["-1G", "G", "8:0", "16EiB"].map(Rounded::parse), [None; 4]);
    }
}
