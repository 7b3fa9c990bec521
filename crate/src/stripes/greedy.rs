//! The greedy, any number of steps at once.
//!
//! Each step takes from the `width` fullest containers, the first on a tie. After t steps it has taken the
//! `width × t` highest units of all, but at most t from any container: the containers are cut down to a level.

/// The units taken from each container in `steps` steps, where a unit is `unit` of the container's amount.
///
/// `steps` is at most the bound for the containers' whole units. O(n log(largest amount)).
pub(crate) fn taken(amounts: &[u64], unit: u64, width: u64, steps: u64) -> Vec<u64> {
    let above = |amount: u64, level: u64| (amount.saturating_sub(level) / unit).min(steps);
    let all_above = |level: u64| amounts.iter().map(|&amount| above(amount, level)).sum::<u64>();
    let wanted = width * steps;

    // The highest level that has enough units above it.
    let (mut level, mut too_high) = (0, amounts.iter().max().map_or(1, |largest| largest + 1));
    while too_high - level > 1 {
        let middle = level.midpoint(too_high);
        match all_above(middle) {
            count if count == wanted => (level, too_high) = (middle, middle + 1),
            count if count > wanted => level = middle,
            _ => too_high = middle,
        }
    }

    // Units that rest exactly on the level tie, and the first containers give theirs.
    let mut tied = wanted - all_above(too_high);
    let take = |&amount: &u64| {
        let certain = above(amount, too_high);
        let extra = (above(amount, level) - certain).min(tied);
        tied -= extra;
        certain + extra
    };
    amounts.iter().map(take).collect()
}
