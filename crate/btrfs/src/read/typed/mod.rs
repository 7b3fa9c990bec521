//! Disks as people describe them: `8tb + 4tb raid1`, `3x Red 4TB, 2x Exos 16TB`, or “I have two 4 TB drives and one
//! 8 TB in RAID 1”. Every typed list is read here. A column of sizes, or rows of cells, is left to the reader of tables.

mod disks;
mod profiles;
mod tokens;

use diskfit_core::{
    Error, Result, Size,
    assumption::Assumption,
    limits, number,
    read::{Reading, Source},
    words::{counted, listed, quoted},
};

use self::{
    disks::{Listing, Term},
    profiles::Named,
    tokens::{Token, is_among, tokens},
};
use super::words::{self, Words};
use crate::{Device, Instance, Profile, code::Code, overview::Overview, profile::Shape};

/// Longer texts are neither lists nor posts.
const LONGEST: usize = 10_000;

/// With one of these words, the question is not what an empty pool would hold.
const TROUBLES: &str = "full failed failing died dead dying missing degraded enospc";

#[derive(Clone, Copy, PartialEq)]
enum Form {
    OneLine,
    Lines,
    Prose,
}

pub(super) fn read(source: &Source<'_>, into: Option<&Instance>) -> Result<Option<Reading<Instance>>> {
    if source.text.len() > LONGEST {
        return Ok(None);
    }
    let text = source.lines().map(|line| number::narrowed(&line.text).into_owned()).collect::<Vec<_>>().join("\n");
    if text.contains('\t') {
        return Ok(None);
    }
    let tokens = tokens(&text);
    let has = |is_wanted: fn(&Token<'_>) -> bool| tokens.iter().any(is_wanted);
    let is_bare = !has(|token| matches!(token, Token::Other(_)));
    let Some(form) = form(&text).or(is_bare.then_some(Form::Lines)) else { return Ok(None) };
    let (listing, named) = (Listing::of(&tokens), profiles::named(&tokens));

    let has_profile = !named.data.is_empty() || named.metadata.or(named.target).is_some();
    let is_several = listing.disks() > 1 && listing.strays.is_empty();
    let has_names = has(|token| matches!(token, Token::Name(_)));
    let has_counts = has(|token| *token == Token::Times);
    let is_about_btrfs = has(|token| token.is("btrfs") || matches!(token, Token::Profile(_)));
    let is_pool = match form {
        Form::Prose => is_about_btrfs || (listing.disks() > 1 && (has_profile || has(|token| *token == Token::Disk))),
        _ if listing.terms.is_empty() => false,
        _ if is_about_btrfs || (has_profile && (is_bare || form == Form::OneLine)) => true,
        Form::OneLine if is_several => is_bare || has_counts,
        // A single size could be a partition's. It counts only beside the word “disk”, and if no other tab is open.
        Form::OneLine => {
            is_bare
                && listing.strays.is_empty()
                && has(|token| *token == Token::Disk)
                && (into.is_some() || source.open_kind.is_none())
        }
        Form::Lines => {
            is_several && is_bare && !has_names && (has_counts || has(|token| matches!(token, Token::Filler(_))))
        }
    };
    let has_trouble = has(|token| token.is(TROUBLES));
    match (is_pool, form) {
        (true, _) if form == Form::Prose || has_trouble => from_prose(&listing, &named, has_trouble, into).map(Some),
        (true, _) => {
            let names = tokens.iter().filter(|token| matches!(token, Token::Name(_))).count();
            from_list(&listing, &named, names, into).map(Some)
        }
        (false, Form::Prose) if text.lines().filter(|line| !is_sentence(line) && has_digit(line)).count() < 2 => {
            Err(Error::unreadable(
                "This is in no format that diskfit knows: these sentences name no disks. Type the sizes and a profile, \
                 such as “2 x 4 TB + 8 TB raid1”, or paste a table or a command’s output.",
            ))
        }
        (false, _) => Ok(None),
    }
}

/// The one data profile that the words around some output say the pool has.
pub(super) fn profile_in(lines: &[Words<'_>]) -> Option<Profile> {
    // The RAID level of an md array is not a profile of btrfs.
    let is_output = |line: &&Words<'_>| {
        let is_row = ["Label:", "devid", "Total devices"].iter().any(|opening| line.after(opening).is_some());
        is_row
            || words::group_heading(line.text).is_some()
            || line.text.contains("(device ")
            || line.all.iter().any(|word| word.trim_start_matches("/dev/").starts_with("md"))
    };
    let prose: Vec<&str> = lines.iter().filter(|line| !is_output(line)).map(|line| line.text).collect();
    // The made-up first sentence makes the text prose, in which a lone “single” is an ordinary word and no profile.
    let text = format!("prose.\n{}", prose.join("\n"));
    let named = profiles::named(&tokens(Some(&text).filter(|text| text.len() <= LONGEST)?));
    if let [only] = named.data[..] { Some(only) } else { None }
}

/// `None` for a table, which has two or more rows of cells.
fn form(text: &str) -> Option<Form> {
    let is_row = |line: &&str| {
        // A lone comma between digits is a decimal one.
        let is_decimal =
            |at: usize| line[..at].ends_with(char::is_numeric) && line[at + 1..].starts_with(char::is_numeric);
        let commas: Vec<usize> = line.match_indices(',').map(|(at, _)| at).collect();
        let has_cells = line.contains(['|', ';']) || commas.len() > 1 || commas.iter().any(|&at| !is_decimal(at));
        (has_cells || line.contains("  ")) && has_digit(line) && !is_sentence(line)
    };
    match text.lines().filter(is_row).count() {
        2.. => None,
        _ if text.lines().any(is_sentence) => Some(Form::Prose),
        _ => Some(if text.contains('\n') { Form::Lines } else { Form::OneLine }),
    }
}

fn has_digit(line: &str) -> bool {
    line.contains(char::is_numeric)
}

/// A line with several of the small words that English sentences have and tables lack. A row of cells may have a
/// sentence in one of them, but has no space after its commas.
fn is_sentence(line: &str) -> bool {
    const SMALL_WORDS: &str = "i i'm i’m i've i’ve we my it is are was the a an and in on of to with have has this that \
                               but how what why can";
    let has_cells = line.contains('|')
        || line.split([',', ';']).skip(1).any(|cell| cell.starts_with(|c: char| c.is_alphabetic() || c == '"'));
    let small = line.split_whitespace().filter(|word| is_among(word, SMALL_WORDS)).count();
    !has_cells && small >= 2 && line.split_whitespace().count() >= 6
}

fn from_list(listing: &Listing, named: &Named, names: usize, into: Option<&Instance>) -> Result<Reading<Instance>> {
    if listing.disks() < names as u64 {
        return Err(Error::unreadable("This list names more disks than it has sizes. Give each disk its size."));
    }
    if let Some(stray) = listing.strays.first() {
        let remedy = "Give it a unit, as in “8 TB”, or write a count as in “2 x 4 TB”";
        return Err(Error::unreadable(format!(
            "{} in this list is neither a size nor a count. {remedy}.",
            quoted(stray)
        )));
    }
    if let [a, b, ..] = named.data[..] {
        let (a, b) = (a.name(), b.name());
        let remedy = format!("Name one, or write “{a} data, {b} metadata”");
        return Err(Error::unreadable(format!("This list names both {a} and {b}. {remedy}.")));
    }
    let pool = pool(listing, named, into, true)?;
    let disks = counted(pool.devices.len() as u64, "disk");
    let understood = format!("Read a list of sizes: {disks}, {} data.", pool.data.name());
    Ok(Reading::new(pool, understood))
}

fn from_prose(
    listing: &Listing,
    named: &Named,
    has_trouble: bool,
    into: Option<&Instance>,
) -> Result<Reading<Instance>> {
    let mut pool = pool(listing, named, into, false)?;
    // One size under raid1 is the pool's, or that of several disks whose number is not given.
    let fewest = named.data.first().map_or(1, |&data| Shape::new(data, None, false).fewest_devices());
    if listing.disks() < fewest.min(2) {
        let understood = "Read the sentences. They do not give the size of each disk.".into();
        let pool = Instance { overview: Some(Overview::default()), ..Instance::default() };
        return Ok(Reading { is_partial: true, ..Reading::new(pool, understood) });
    }
    let term = |term: &Term| format!("{} × {}", term.count(), term.size);
    let (disks, data) = (listed(listing.terms.iter().map(term)), pool.data.name());
    let mut guess = format!("The sentences are read as {disks} in {data}, all empty and in working order.");
    if let [_, others @ ..] = &named.data[..]
        && !others.is_empty()
    {
        guess += &format!(" They also name {}.", listed(others.iter().map(|profile| profile.name())));
    }
    if has_trouble {
        guess +=
            " To judge a pool that is full or has lost a disk, diskfit needs the output of btrfs filesystem usage.";
    }
    let guess = Assumption::new(Code::FromSentences, guess);
    pool.assumed.push(if listing.amounts.is_empty() && named.data.len() < 2 && !has_trouble {
        guess
    } else {
        guess.doubtful()
    });
    Ok(Reading::new(pool, "Read the sizes and the profile from the sentences.".into()))
}

fn pool(listing: &Listing, named: &Named, into: Option<&Instance>, has_names: bool) -> Result<Instance> {
    limits::check("", listing.disks(), limits::DEVICES, "devices")?;
    let mut devices = Vec::new();
    for term in &listing.terms {
        let size: Size = term.size.parse()?;
        let name = |i: u64| if term.count() > 1 { format!("{} {i}", term.name) } else { term.name.clone() };
        let name = |i: u64| (has_names && !term.name.is_empty()).then(|| name(i));
        devices.extend((1..=term.count()).map(|i| Device { name: name(i), ..Device::new(size.clone()) }));
    }
    let data = named.data.first().copied().or(named.target);
    let usual = if devices.len() > 1 { Profile::Raid1 } else { Profile::Single };
    let into = into.filter(|into| into.overview.is_none());
    let mut pool = into.map_or_else(|| Instance::new([], usual), |into| into.with_devices(Vec::new()));
    (pool.devices, pool.data, pool.metadata) = (devices, data.unwrap_or(pool.data), named.metadata.or(pool.metadata));
    if data.is_none() && into.is_none() {
        let guess = format!("No profile is named, so {} is assumed.", pool.data.name());
        pool.assumed.push(Assumption::new(Code::ProfileAssumed, guess).about("data", pool.data));
    }
    if !listing.amounts.is_empty() {
        let guess = format!("Not counted as disks: {}.", listed(&listing.amounts));
        pool.assumed.push(Assumption::new(Code::SizesUnused, guess));
    }
    if let Some(announced) = listing.announced.filter(|&announced| announced != listing.disks()) {
        let doubt = format!("The text speaks of {announced} disks, but gives sizes for {}.", listing.disks());
        pool.assumed.push(Assumption::new(Code::CountDiffers, doubt).doubtful());
    }
    Ok(pool)
}
