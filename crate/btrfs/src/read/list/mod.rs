//! A typed list of disks, such as `8tb + 4tb raid1` or `3x Red 4TB, 2x Exos 16TB`.
//!
//! Text is a list only if every word is understood: as a size, a count, a profile, a name beside a size, or one of a few
//! fillers. No word is passed over, because one that is could turn the meaning round, as “replace” would. A column of
//! sizes, or rows of cells, is left to the reader of tables.

mod disks;
mod fault;
mod profiles;
mod tokens;

use diskfit_core::{Result, Size, assumption::Assumption, limits, number, words::counted};
use diskfit_listing::{Line, Reading, Source, prose};

pub(super) use self::tokens::raid_level;
use self::{
    disks::Term,
    fault::Fault,
    profiles::Profiles,
    tokens::{Token, tokens},
};
use crate::{Device, Instance, Profile, code::Code};

/// A longer text is no typed list.
const LONGEST: usize = 10_000;

pub(super) fn read(source: &Source<'_>, into: Option<&Instance>) -> Result<Option<Reading<Instance>>> {
    let Some(text) = text_of(source) else { return Ok(None) };
    let tokens = tokens(&text);
    let Ok((terms, profiles)) = parse(&tokens) else { return Ok(None) };
    if terms.is_empty() || !(names_btrfs(&tokens) || is_surely_disks(source, &tokens, &terms, into)) {
        return Ok(None);
    }
    source.output().iter().for_each(Line::mark_read);
    let pool = pool(&terms, profiles, into)?;
    let disks = counted(pool.devices.len() as u64, "disk");
    let understood = format!("Read a list of sizes: {disks}, {} data.", pool.data.name());
    Ok(Some(Reading::new(pool, understood)))
}

/// Why a text that speaks of btrfs or of a profile, has a count, or is one line with a size, is no list. `None` for any other text.
pub fn why_no_list(source: &Source<'_>) -> Option<String> {
    let text = text_of(source)?;
    let tokens = tokens(&text);
    let is_line_with_size = source.output().len() == 1 && tokens.iter().any(|token| matches!(token, Token::Unit(_)));
    let is_counted_size =
        |run: &[Token<'_>]| matches!(run, [Token::Number(_), Token::Times, Token::Number(_), Token::Unit(_)]);
    let looks_like_a_list = names_btrfs(&tokens) || tokens.windows(4).any(is_counted_size) || is_line_with_size;
    if !looks_like_a_list || prose::has_rows_of_cells(source.output()) {
        return None;
    }
    match parse(&tokens) {
        Err(fault) => Some(fault.explain()),
        Ok((terms, _)) if terms.is_empty() => Some("It gives no disk’s size.".into()),
        // “I have 20 TB” is no row of a table.
        Ok(_) if is_line_with_size && matches!(tokens[0], Token::Filler(_)) => {
            Some("It does not say that this is a disk.".into())
        }
        Ok(_) => None,
    }
}

fn text_of(source: &Source<'_>) -> Option<String> {
    if source.text.len() > LONGEST || source.output().iter().any(|line| line.has_cells || line.text.contains('\t')) {
        return None;
    }
    Some(source.output().iter().map(|line| number::narrowed(&line.text)).collect::<Vec<_>>().join("\n"))
}

fn parse(tokens: &[Token<'_>]) -> std::result::Result<(Vec<Term>, Profiles), Fault> {
    let terms = disks::parse(tokens)?;
    Ok((terms, profiles::parse(tokens)?))
}

fn names_btrfs(tokens: &[Token<'_>]) -> bool {
    tokens.iter().any(|token| match token {
        Token::Profile(_) => true,
        Token::Filler(word) => word.eq_ignore_ascii_case("btrfs"),
        _ => false,
    })
}

/// Whether a list that names no profile is of a pool's disks, and not of partitions or items.
fn is_surely_disks(source: &Source<'_>, tokens: &[Token<'_>], terms: &[Term], into: Option<&Instance>) -> bool {
    let has_counts = tokens.contains(&Token::Times);
    let has_names = terms.iter().any(|term| !term.name.is_empty());
    let is_one_line = source.output().len() == 1;
    if disks::total(terms) == 1 {
        // A single size could be a partition's. It counts only beside the word “disk”, and if no other tab is open.
        let is_open_to_a_pool = into.is_some() || source.open_kind.is_none_or(|kind| kind == "btrfs");
        is_one_line && !has_names && tokens.contains(&Token::Disk) && is_open_to_a_pool
    } else if is_one_line {
        has_counts || !has_names || terms.iter().all(|term| term.name.starts_with("sd"))
    } else {
        !has_names
            && !prose::has_rows_of_cells(source.output())
            && (has_counts || tokens.iter().any(|t| matches!(t, Token::Filler(_))))
    }
}

fn pool(terms: &[Term], profiles: Profiles, into: Option<&Instance>) -> Result<Instance> {
    limits::check("", disks::total(terms), limits::DEVICES, "devices")?;
    let mut devices = Vec::new();
    for term in terms {
        let size: Size = term.size.parse()?;
        for number in 1..=term.count() {
            let name = match (term.name.as_str(), term.count()) {
                ("", _) => None,
                (name, 1) => Some(name.into()),
                (name, _) => Some(format!("{name} {number}")),
            };
            devices.push(Device { name, ..Device::new(size.clone()) });
        }
    }
    let open = into.filter(|into| into.overview.is_none());
    let mut pool = match open {
        Some(open) => open.with_devices(devices),
        None if devices.len() > 1 => Instance::new(devices, Profile::Raid1),
        None => Instance::new(devices, Profile::Single),
    };
    pool.data = profiles.data.unwrap_or(pool.data);
    pool.metadata = profiles.metadata.or(pool.metadata);
    if profiles.data.is_none() && open.is_none() {
        let guess = format!("No profile is named, so {} is assumed.", pool.data.name());
        pool.assumed.push(Assumption::new(Code::ProfileAssumed, guess).about("data", pool.data));
    }
    Ok(pool)
}
