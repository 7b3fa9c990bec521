//! The disks in a list: each size, with its count and its name.

use super::{
    fault::Fault,
    tokens::{
        Token::{self, Break, Colon, Disk, Filler, Number, Times, Unit, Word},
        is_among,
    },
};

/// A number without a sign of multiplication counts disks only up to this. A larger one is a model: “Samsung 870”.
const LARGEST_BARE_COUNT: u64 = 60;
/// As in “WD Red Plus”.
const MOST_WORDS_IN_A_NAME: usize = 3;
/// Beside a size, these make it something other than a working disk of the pool, so they are no names.
const NOT_NAMES: &str = "total size used free usable available ram os boot cache spare failed dead missing full \
                         add replace remove resize";

/// Some disks of one size.
#[derive(Debug)]
pub(super) struct Term {
    count: Option<u64>,
    pub(super) size: String,
    pub(super) name: String,
}

impl Term {
    pub(super) fn count(&self) -> u64 {
        self.count.unwrap_or(1)
    }
}

pub(super) fn total(terms: &[Term]) -> u64 {
    terms.iter().map(Term::count).fold(0, u64::saturating_add)
}

/// The terms of a list. Its profiles and their labels end a clause, as a comma does.
pub(super) fn parse(tokens: &[Token<'_>]) -> Result<Vec<Term>, Fault> {
    let mut parser = Parser::default();
    for clause in tokens.split(|token| matches!(token, Break | Token::Profile(_) | Token::Data | Token::Metadata)) {
        parser.read_clause(clause)?;
    }
    let Parser { mut terms, without_unit, announced } = parser;
    if let Some((_, amount)) = without_unit.first() {
        return Err(Fault::Number((*amount).into()));
    }
    match (announced, &mut terms[..]) {
        (Some(announced), [only @ Term { count: None, .. }]) => only.count = Some(announced),
        (Some(announced), terms) if announced != total(terms) => {
            return Err(Fault::Count { announced, listed: total(terms) });
        }
        _ => {}
    }
    Ok(terms)
}

#[derive(Default)]
struct Parser<'a> {
    terms: Vec<Term>,
    /// The counts and amounts in `4 + 4 + 8 TB` that wait for the unit at the end.
    without_unit: Vec<(Option<u64>, &'a str)>,
    /// The number in “three drives: …”.
    announced: Option<u64>,
}

impl<'a> Parser<'a> {
    fn read_clause(&mut self, mut rest: &[Token<'a>]) -> Result<(), Fault> {
        let first_term = self.terms.len();
        let mut count = None;
        let mut name: Vec<&str> = Vec::new();
        while !rest.is_empty() {
            let length = match *rest {
                [Number(amount), Unit(unit), ..] => {
                    for (count, amount) in self.without_unit.drain(..).chain([(count.take(), amount)]) {
                        self.terms.push(Term { count, size: format!("{amount} {unit}"), name: String::new() });
                    }
                    2
                }
                [Number(number), Times, ..] | [Number(number), Disk, Filler("of") | Times, ..] if count.is_none() => {
                    count = Some(whole(number)?);
                    if rest[1] == Times { 2 } else { 3 }
                }
                [Times, Number(number), ..] if !matches!(rest.get(2), Some(Unit(_))) => {
                    match self.terms[first_term..].last_mut() {
                        Some(Term { count: own @ None, .. }) => *own = Some(whole(number)?),
                        _ => count = Some(whole(number)?),
                    }
                    2
                }
                [Number(number), Disk, ..] if self.announced.is_none() && self.terms.is_empty() => {
                    self.announced = Some(whole(number)?);
                    2
                }
                // The label in “Disk 2: 4 TB” and “disk 2 4TB”.
                [Disk, Number(_), Colon, ..] | [Disk, Number(_), Number(_), Unit(_), ..] => 2,
                [Number(number), ref after @ ..] => {
                    match self.bare_number(number, after, count.is_some(), !name.is_empty()) {
                        Bare::Count(disks) => count = Some(disks),
                        Bare::Model => name.push(number),
                        Bare::Amount => self.without_unit.push((count.take(), number)),
                    }
                    1
                }
                [Word(word), ..] => {
                    name.push(word);
                    1
                }
                [Times | Unit(_), ..] => return Err(Fault::Word("x".into())),
                _ => 1,
            };
            rest = &rest[length..];
        }
        if !name.is_empty() {
            let [term] = &mut self.terms[first_term..] else { return Err(Fault::Word(name[0].into())) };
            check_name(&name, term.count.is_some())?;
            term.name = name.join(" ");
        }
        count.map_or(Ok(()), |count| Err(Fault::Number(count.to_string())))
    }

    /// What a number with no unit and no sign is, by the tokens `after` it.
    fn bare_number(&self, number: &str, after: &[Token<'_>], has_count: bool, follows_name: bool) -> Bare {
        let mut after_words = after.iter().skip_while(|token| matches!(token, Word(_) | Disk));
        let precedes_size = matches!((after_words.next(), after_words.next()), (Some(Number(_)), Some(Unit(_))));
        // In `3 4 TB` the first is a count, but in `8 4 4 TB` all are sizes.
        let may_count = precedes_size && !has_count && self.without_unit.is_empty();
        match number.parse() {
            Ok(count @ 1..=LARGEST_BARE_COUNT) if may_count && !follows_name => Bare::Count(count),
            _ if follows_name => Bare::Model,
            _ => Bare::Amount,
        }
    }
}

enum Bare {
    Count(u64),
    /// A part of a name.
    Model,
    /// A size whose unit comes later.
    Amount,
}

fn whole(number: &str) -> Result<u64, Fault> {
    number.parse().map_err(|_| Fault::Number(number.into()))
}

/// A name is a device such as `sda`, or has a capital or a digit in each word. Beside a count any word will do, as in
/// “3x red 4TB”. Without these limits, the words of a sentence would pass for names.
fn check_name(words: &[&str], has_count: bool) -> Result<(), Fault> {
    for (at, word) in words.iter().enumerate() {
        let is_device = ["sd", "vd", "xvd"].iter().any(|prefix| word.starts_with(prefix) && word.len() <= 4);
        let stands_out = is_device || word.contains(|c: char| c.is_uppercase() || c.is_ascii_digit());
        let is_name =
            word.starts_with(char::is_alphanumeric) && (stands_out || has_count) && !is_among(word, NOT_NAMES);
        if !is_name || at >= MOST_WORDS_IN_A_NAME {
            return Err(Fault::Word((*word).into()));
        }
    }
    Ok(())
}
