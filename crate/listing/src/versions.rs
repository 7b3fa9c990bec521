//! Listings of the same thing that disagree, as in a paste from before and after a change. They are never merged.

use diskfit_core::{Result, limits, sort};

/// The ways to use a paste's listings, as lists of their indexes in order. There is one way unless some disagree.
///
/// Each way starts from the last listing that no earlier way has. It takes in the others, nearest first, unless they
/// disagree with one that it has. So for `lsblk, df, lsblk, df` around a resize, the ways are `[2, 3]` and `[0, 1]`.
pub fn versions<L>(listings: &[L], disagree: &dyn Fn(&L, &L) -> bool) -> Result<Vec<Vec<usize>>> {
    limits::check("", listings.len() as u64, limits::LISTINGS, "listings in one paste")?;
    let conflicts: Vec<Vec<bool>> = (0..listings.len())
        .map(|later| (0..later).map(|earlier| disagree(&listings[earlier], &listings[later])).collect())
        .collect();
    let are_at_odds = |a: usize, b: usize| a != b && conflicts[a.max(b)][a.min(b)];

    let mut versions: Vec<Vec<usize>> = Vec::new();
    for first in (0..listings.len()).rev() {
        if versions.iter().any(|version| version.contains(&first)) {
            continue;
        }
        let mut candidates: Vec<usize> = (0..listings.len()).collect();
        sort::by_key(&mut candidates, |candidate| candidate.abs_diff(first));
        let mut version = Vec::new();
        for candidate in candidates {
            if !version.iter().any(|&member| are_at_odds(member, candidate)) {
                version.push(candidate);
            }
        }
        sort::by_key(&mut version, |&index| index);
        versions.push(version);
    }
    if versions.is_empty() {
        versions.push(Vec::new());
    }
    Ok(versions)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn listings_that_disagree_never_share_a_version() {
        let ways = |listings: &[(char, u8)]| versions(listings, &|a, b| a.0 == b.0 && a.1 != b.1).unwrap();
        assert_eq!(ways(&[('l', 1), ('d', 1), ('l', 2), ('d', 2)]), [[2, 3], [0, 1]]);
        assert_eq!(ways(&[('l', 1), ('d', 1), ('l', 2)]), [[1, 2], [0, 1]]);
        assert_eq!(ways(&[('l', 1), ('l', 1)]), [[0, 1]]);
    }
}
