//! The disks in a list: each size, with its count and its name.

use super::{
    fault::Fault,
    tokens::{
        Token::{self, Bracket, Break, Colon, Disk, Filler, Number, Stop, Times, Unclear, Unit, Word},
        is_among,
    },
};

/// A number without a sign of multiplication counts disks only up to this. A larger one is a model: “Samsung 870”.
const LARGEST_BARE_COUNT: u64 = 60;
/// As in “WD Red Plus”.
const MOST_WORDS_IN_A_NAME: usize = 3;
/// Beside a size, these make it something other than a working disk of the pool, so they are no names.
const NOT_NAMES: &str = "total size used free usable available ram ecc ddr3 ddr4 ddr5 os boot cache spare backup failed \
                         dead missing lost full add adding need replace remove resize old new before after no not raid \
                         jbod shr";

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
    for sentence in tokens.split(|token| *token == Stop) {
        for clause in sentence.split(|token| matches!(token, Break | Token::Profile(_) | Token::Data | Token::Metadata))
        {
            parser.read_clause(clause)?;
        }
        if let Some((_, amount)) = parser.without_unit.first() {
            return Err(Fault::Number((*amount).into()));
        }
    }
    let Parser { mut terms, announced, .. } = parser;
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
    fn read_clause(&mut self, clause: &[Token<'a>]) -> Result<(), Fault> {
        check_for_totals(clause)?;
        let mut rest = clause;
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
                        Bare::Amount if may_lack_its_unit(number, clause) => {
                            self.without_unit.push((count.take(), number))
                        }
                        Bare::Amount => return Err(Fault::Number(number.into())),
                    }
                    1
                }
                [Word(word), ..] => {
                    name.push(word);
                    1
                }
                [Unclear(word), ..] => return Err(Fault::Word(word.into())),
                [Times | Unit(_), ..] => return Err(Fault::Word("x".into())),
                _ => 1,
            };
            rest = &rest[length..];
        }
        if !name.is_empty() {
            let [term] = &mut self.terms[first_term..] else { return Err(Fault::Word(name[0].into())) };
            check_name(&name)?;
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

/// Whether a number can be a size that shares a later one's unit: as in `2 x 4 + 8 TB`, or in `8 4 4 TB`. A comma in it
/// may part two sizes.
fn may_lack_its_unit(number: &str, clause: &[Token<'_>]) -> bool {
    let figures: Vec<Token<'_>> = clause.iter().copied().filter(|token| !matches!(token, Filler(_) | Disk)).collect();
    let after_label = figures.rsplit(|token| *token == Colon).next().unwrap_or_default();
    let is_alone = matches!(after_label, [Number(_)] | [Number(_), Times, Number(_)]);
    let is_in_a_row =
        matches!(after_label, [numbers @ .., Unit(_)] if numbers.iter().all(|token| matches!(token, Number(_))));
    !number.contains(',') && (is_alone || is_in_a_row)
}

/// Refuses a size that may be the total of others: `2x4TB = 8TB`, `8TB (2x4TB)` or `a 12TB pool`.
fn check_for_totals(clause: &[Token<'_>]) -> Result<(), Fault> {
    for (at, pair) in clause.windows(2).enumerate() {
        let [Number(amount), Unit(unit)] = *pair else { continue };
        let after = &clause[at + 2..];
        let next_size = after.iter().position(|token| matches!(token, Unit(_)));
        let is_set_apart =
            next_size.is_some_and(|end| after[..end].iter().any(|token| matches!(token, Colon | Bracket | Filler(_))));
        if is_set_apart || matches!(after.first(), Some(Filler(word)) if is_among(word, "pool array")) {
            return Err(Fault::Total(format!("{amount} {unit}")));
        }
    }
    Ok(())
}

fn whole(number: &str) -> Result<u64, Fault> {
    number.parse().map_err(|_| Fault::Number(number.into()))
}

/// A name is a device such as `sda`, or has a capital or a digit in each word. Without that limit, the words of a
/// sentence would pass for names.
fn check_name(words: &[&str]) -> Result<(), Fault> {
    for (at, word) in words.iter().enumerate() {
        let is_device = ["sd", "vd", "xvd"].iter().any(|prefix| word.starts_with(prefix) && word.len() <= 4);
        let stands_out = is_device || word.contains(|c: char| c.is_uppercase() || c.is_ascii_digit());
        let is_name = word.starts_with(char::is_alphanumeric) && stands_out && !is_among(word, NOT_NAMES);
        if !is_name || at >= MOST_WORDS_IN_A_NAME {
            return Err(Fault::Word((*word).into()));
        }
    }
    Ok(())
}
