//! The profiles that a list names, and which is for data and which for metadata.

use super::{fault::Fault, tokens::Token};
use crate::Profile;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Profiles {
    pub(super) data: Option<Profile>,
    pub(super) metadata: Option<Profile>,
}

/// A profile's label stands before it or after it, and all of a list's labels on the same side.
pub(super) fn parse(tokens: &[Token<'_>]) -> Result<Profiles, Fault> {
    use Token::{Data, Metadata, Profile as Is};
    // In “a single 4 TB disk” the word is no profile.
    if tokens.windows(2).any(|pair| matches!(pair, [Token::Filler("a" | "A"), Is(Profile::Single)])) {
        return Err(Fault::Word("single".into()));
    }
    let mut named: Vec<Token<'_>> =
        tokens.iter().copied().filter(|token| matches!(token, Is(_) | Data | Metadata)).collect();
    named.dedup();
    let (data, metadata) = match named[..] {
        [] => (None, None),
        [Is(data)] | [Data, Is(data)] | [Is(data), Data] => (Some(data), None),
        [Metadata, Is(metadata)] | [Is(metadata), Metadata] => (None, Some(metadata)),
        [Data, Metadata, Is(both)] | [Is(both), Data, Metadata] | [Metadata, Data, Is(both)] => {
            (Some(both), Some(both))
        }
        [Data, Is(data), Metadata, Is(metadata)]
        | [Metadata, Is(metadata), Data, Is(data)]
        | [Is(data), Data, Is(metadata), Metadata]
        | [Is(metadata), Metadata, Is(data), Data]
        | [Is(data), Metadata, Is(metadata)]
        | [Is(data), Is(metadata), Metadata] => (Some(data), Some(metadata)),
        [Is(first), Is(second), ..] => return Err(Fault::TwoProfiles(first, second)),
        _ => return Err(Fault::Word("data".into())),
    };
    // In “3 TB of data” the word labels no profile.
    let is_beside_a_profile = |at: usize| {
        let is_between =
            |token: &&Token<'_>| matches!(token, Data | Metadata | Token::Colon | Token::Break | Token::Filler(_));
        let neighbours =
            [tokens[..at].iter().rev().find(|t| !is_between(t)), tokens[at..].iter().find(|t| !is_between(t))];
        let follows_size = matches!(tokens[..at], [.., Token::Unit(_), Token::Filler("of")]);
        !follows_size && neighbours.iter().any(|token| matches!(token, Some(Is(_))))
    };
    if (0..tokens.len()).any(|at| tokens[at] == Data && !is_beside_a_profile(at)) {
        return Err(Fault::Word("data".into()));
    }
    Ok(Profiles { data, metadata })
}
