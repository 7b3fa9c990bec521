//! A typed list as numbers, units, profiles and words.

use diskfit_core::size;

use crate::{Profile, read::words};

const NUMBERS: [(&str, &str); 12] = [
    ("one", "1"),
    ("two", "2"),
    ("three", "3"),
    ("four", "4"),
    ("five", "5"),
    ("six", "6"),
    ("seven", "7"),
    ("eight", "8"),
    ("nine", "9"),
    ("ten", "10"),
    ("eleven", "11"),
    ("twelve", "12"),
];
/// The only words that a list may have and that say nothing.
const FILLERS: &str = "a an i have got my in as with using of each btrfs pool array profile";
const DISKS: &str = "disk disks drive drives device devices hdd hdds ssd ssds";
const UNITS: [&str; 8] = ["MB", "MiB", "GB", "GiB", "TB", "TiB", "PB", "PiB"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(&'a str),
    Unit(&'static str),
    Times,
    Profile(Profile),
    Data,
    Metadata,
    /// “disk”, “drives” and the like.
    Disk,
    Colon,
    Bracket,
    /// A comma, a plus sign or “and”.
    Break,
    /// A full stop, or the end of a line.
    Stop,
    /// A word with two meanings, such as the “X16” of `16TB X16`, which is a count or a model.
    Unclear(&'a str),
    Filler(&'a str),
    /// Any other word or sign. It is understood only as a name beside a size.
    Word(&'a str),
}

pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

pub(super) fn tokens(mut text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut previous) = (Vec::new(), ' ');
    while let Some(first) = text.chars().next() {
        let (length, token) = match first {
            '0'..='9' => number(text, previous, &tokens),
            _ if first.is_alphabetic() || text.starts_with("/dev/") => word(text, previous, tokens.last().copied()),
            '×' | '*' => (first.len_utf8(), Some(Token::Times)),
            ':' | '=' => (1, Some(Token::Colon)),
            ',' | ';' | '+' | '&' | '/' => (1, Some(Token::Break)),
            '.' | '\n' => (1, Some(Token::Stop)),
            '(' | ')' => (1, Some(Token::Bracket)),
            // After a digit these are inches.
            '"' | '”' if previous.is_ascii_digit() => (first.len_utf8(), Some(Token::Unclear("\""))),
            ' ' | '-' | '"' | '“' | '”' | '?' => (first.len_utf8(), None),
            _ => (first.len_utf8(), Some(Token::Word(&text[..first.len_utf8()]))),
        };
        tokens.extend(token);
        previous = text[..length].chars().next_back().unwrap_or(' ');
        text = &text[length..];
    }
    tokens
}

/// The start of `text` that consists of such characters.
fn run(text: &str, is_part: fn(char) -> bool) -> &str {
    &text[..text.find(|c| !is_part(c)).unwrap_or(text.len())]
}

/// The length of the number that `text` starts with, and its token. `previous` is the character before it.
fn number<'a>(text: &'a str, previous: char, before: &[Token<'_>]) -> (usize, Option<Token<'a>>) {
    let digits = run(text, |c| c.is_ascii_digit() || matches!(c, '.' | ','));
    // `1,5` is a fraction, but `8,4,4` a list.
    let continues_list = previous == ',' && matches!(before, [.., Token::Number(_), Token::Break]);
    let is_list = continues_list || digits.trim_end_matches(',').matches(',').count() > 1;
    let number = if is_list { run(text, |c| c.is_ascii_digit() || c == '.') } else { digits };
    let number = number.trim_end_matches(['.', ',']);
    (number.len(), Some(Token::Number(number)))
}

/// The length of the word that `text` starts with, and its token. `previous` is the character before it.
fn word<'a>(text: &'a str, previous: char, last: Option<Token<'_>>) -> (usize, Option<Token<'a>>) {
    if let Some(path) = text.strip_prefix("/dev/") {
        let name = run(path, |c| c.is_alphanumeric() || matches!(c, '/' | '-' | '_'));
        return (text.len() - path.len() + name.len(), Some(Token::Word(name)));
    }
    let letters = run(text, char::is_alphabetic);
    let follows_number = matches!(last, Some(Token::Number(_)));
    // In `4tbx2` the unit runs into the sign. French units are English words too: “from 2 to 3”.
    let unit_name = letters.trim_end_matches(['x', 'X']);
    let is_english = previous == ' ' && matches!(letters, "to" | "go");
    if let Some(unit) = unit(unit_name).filter(|_| follows_number && !is_english && !text.starts_with("M.2")) {
        return (unit_name.len(), Some(Token::Unit(unit)));
    }
    // `Red x3` is three disks, and `Exos X16` a model.
    let is_glued_to_a_number = text[letters.len()..].starts_with(|c: char| c.is_ascii_digit());
    if letters == "X" && previous == ' ' && is_glued_to_a_number && matches!(last, Some(Token::Unit(_))) {
        let word = run(text, char::is_alphanumeric);
        return (word.len(), Some(Token::Unclear(word)));
    }
    if letters == "x" || (letters == "X" && (follows_number || matches!(last, Some(Token::Unit(_))))) {
        return (1, Some(Token::Times));
    }
    if let Some((length, profile)) = raid_level(text) {
        return (length, Some(Token::Profile(profile)));
    }
    let word = run(text, char::is_alphanumeric);
    let is = |words| is_among(word, words);
    let token = match NUMBERS.iter().find(|(name, _)| is(name)) {
        Some((_, digits)) => Token::Number(digits),
        None if is("data") || (is("d") && previous == '-') => Token::Data,
        None if is("meta metadata") || (is("m") && previous == '-') => Token::Metadata,
        None if is("mirror mirrored") => Token::Profile(Profile::Raid1),
        None if is("and plus") => Token::Break,
        None if is(DISKS) => Token::Disk,
        None if is(FILLERS) => Token::Filler(word),
        None => words::profile(word).map_or(Token::Word(word), Token::Profile),
    };
    (word.len(), Some(token))
}

/// The profile that `text` starts with, as `raid5`, `RAID 5` or `RAID-5`, and its length.
pub(in crate::read) fn raid_level(text: &str) -> Option<(usize, Profile)> {
    let (_, rest) = text.split_at_checked(4).filter(|(start, _)| start.eq_ignore_ascii_case("raid"))?;
    let rest = rest.strip_prefix([' ', '-']).unwrap_or(rest);
    let level = run(rest, char::is_alphanumeric);
    Some((text.len() - rest.len() + level.len(), words::profile(&format!("raid{level}"))?))
}

fn unit(word: &str) -> Option<&'static str> {
    let bytes = size::unit_bytes(word)?;
    UNITS.into_iter().find(|unit| size::unit_bytes(unit) == Some(bytes))
}
