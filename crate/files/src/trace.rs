//! Traces as text: one operation on each line, as `extend 0 2` or as `e:0:2`.

use diskfit_core::{Error, Result, limits, words::quoted};

use crate::{
    amount::{self, Amount},
    operation::{Action, Operation, Spelling},
};

pub(crate) fn write(operations: &[Operation], spelling: Spelling) -> String {
    let mut text = String::new();
    for operation in operations {
        operation.write(&mut text, spelling).expect("a string takes any text");
        text.push('\n');
    }
    text
}

pub(crate) fn parse(text: &str) -> Result<Vec<Operation>> {
    // An operation takes at least four bytes, so only a very long text can be over the limit.
    let could_be_too_long = text.len() as u64 > 4 * limits::OPERATIONS;
    let expected = if could_be_too_long { count(text)? as usize } else { text.len() / 10 };
    let mut operations = Vec::with_capacity(expected);
    scan(text, Some(&mut operations))?;
    Ok(operations)
}

/// Checks a trace and counts its operations, without keeping them.
pub(crate) fn count(text: &str) -> Result<u64> {
    scan(text, None)
}

/// The line, counted from 1, that holds the operation with this index. The trace has been checked.
pub(crate) fn line_of(text: &str, index: usize) -> Option<usize> {
    let text = text.replace("\r\n", "\n");
    let mut operations = text.split(['\r', '\n']).zip(1..).filter(|(line, _)| !uncommented(line).is_empty());
    operations.nth(index).map(|(_, number)| number)
}

fn scan(text: &str, mut kept: Option<&mut Vec<Operation>>) -> Result<u64> {
    let (mut at, mut line_number, mut count) = (0, 0, 0);
    while at < text.len() && count <= limits::OPERATIONS {
        line_number += 1;
        let operation = if let Some((operation, next)) = bare_line(text.as_bytes(), at) {
            at = next;
            operation
        } else {
            let length = text.as_bytes()[at..].iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let line = &text[at..length.map_or(text.len(), |length| at + length)];
            at += line.len();
            at = after_line_end(text.as_bytes(), at).unwrap_or(text.len());
            let Some(operation) = parse_line(line).map_err(|error| error.on_line(line_number))? else { continue };
            operation
        };
        count += 1;
        if let Some(kept) = &mut kept {
            kept.push(operation);
        }
    }
    limits::check("trace", count, limits::OPERATIONS, "operations").map(|()| count)
}

/// The fast path, for a line as a program writes it: its operation, and where the next line starts. Anything else,
/// right or wrong, is left to [`parse_line`].
#[inline(always)]
fn bare_line(text: &[u8], start: usize) -> Option<(Operation, usize)> {
    let (action, at) = match text[start] {
        b'a' => (Action::Access, start + 1),
        b'c' => (Action::Create, start + 1),
        b'e' => (Action::Extend, start + 1),
        b'd' => (Action::Delete, start + 1),
        b'i' => (Action::Insert, start + 1),
        b'r' if text.get(start + 1) == Some(&b'm') => (Action::Remove, start + 2),
        b'r' => (Action::Read, start + 1),
        b's' if text.get(start + 1) == Some(&b'h') => (Action::Shrink, start + 2),
        _ => return None,
    };
    let (file, at) = if action.has_file() { bare_field(text, at)? } else { (0, at) };
    let (amount, at) = if action.has_amount() { bare_field(text, at)? } else { (0, at) };
    Some((Operation::new(action, file.try_into().ok()?, amount), after_line_end(text, at)?))
}

/// A colon and its digits, and where they end. The first eight are read as one word: a loop over them would mispredict
/// its exit on most lines, which costs more than all the rest.
#[inline(always)]
fn bare_field(text: &[u8], at: usize) -> Option<(u64, usize)> {
    const EACH_BYTE: u64 = u64::MAX / 255;
    const MOST_DIGITS: usize = 15;
    let [b':', word @ ..] = *text.get(at..)?.first_chunk::<9>()? else { return None };
    let values = u64::from_le_bytes(word) ^ (EACH_BYTE * u64::from(b'0'));
    let over_nine = (values.wrapping_add(EACH_BYTE * 0x76) | values) & (EACH_BYTE * 0x80);
    let mut digits = over_nine.trailing_zeros() as usize / 8;
    if digits == 0 {
        return None;
    }
    // Neighbouring digits join into pairs, pairs into fours, and fours into the number.
    let mut number = values << (64 - 8 * digits);
    number = (number * 10 + (number >> 8)) & 0x00ff_00ff_00ff_00ff;
    number = (number * 100 + (number >> 16)) & 0x0000_ffff_0000_ffff;
    number = (number.wrapping_mul(10_000) + (number >> 32)) & 0xffff_ffff;
    while (8..MOST_DIGITS).contains(&digits)
        && let Some(digit @ b'0'..=b'9') = text.get(at + 1 + digits)
    {
        number = number * 10 + u64::from(digit - b'0');
        digits += 1;
    }
    Some((number, at + 1 + digits))
}

#[inline(always)]
fn after_line_end(text: &[u8], at: usize) -> Option<usize> {
    match text.get(at)? {
        b'\n' => Some(at + 1),
        b'\r' => Some(at + 1 + usize::from(text.get(at + 1) == Some(&b'\n'))),
        _ => None,
    }
}

/// The line without its comment, which starts at `#` or `//`, and without white space around it.
pub(crate) fn uncommented(line: &str) -> &str {
    let bytes = line.as_bytes();
    let comment = (0..bytes.len()).find(|&at| matches!(bytes[at..], [b'#', ..] | [b'/', b'/', ..]));
    line[..comment.unwrap_or(line.len())].trim()
}

/// The action, how it is spelt, and its fields. In words, the last field is the rest of the line, since it may have a unit.
fn split(line: &str) -> (Option<Action>, Spelling, Vec<&str>) {
    if line.contains(':') || Action::named(first_word(line).0).is_some() {
        let mut fields = line.split(':').map(str::trim);
        return (fields.next().and_then(Action::named), Spelling::Letters, fields.collect());
    }
    let (word, rest) = first_word(line);
    let action = Action::called(word);
    let fields = if action.is_some_and(Action::has_file) { first_word(rest).into() } else { [rest, ""] };
    (action, Spelling::Words, fields.into_iter().filter(|field| !field.is_empty()).collect())
}

pub(crate) fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

/// One line in any letter case, with or without spaces around its fields. `None` if it is blank or a comment.
pub(crate) fn parse_line(line: &str) -> Result<Option<Operation>> {
    let line = uncommented(line);
    if line.is_empty() {
        return Ok(None);
    }
    let refuse = |complaint: String| Error::invalid("trace", format!("{} {complaint}", quoted(line)));
    let (action, spelling, fields) = split(line);
    let mut fields = fields.into_iter();
    let Some(action) = action else {
        let forms = Action::ALL.map(|action| action.form(spelling)).join(", ");
        return Err(refuse(format!("is not an operation. Write one of {forms}, or put # before a comment.")));
    };
    let misshapen = |fault: &str| {
        refuse(format!("{fault}. Write {}, such as {}.", action.form(spelling), action.example(spelling)))
    };
    let number = |field: Option<&str>, largest: u64| match field {
        None | Some("") => Err(misshapen("lacks a number")),
        Some(field) if !field.bytes().all(|byte| byte.is_ascii_digit()) => {
            Err(misshapen(&format!("has {} where a whole number belongs", quoted(field))))
        }
        Some(field) => {
            let number = field.parse().unwrap_or(u64::MAX);
            limits::check("trace", number, largest, "for a number in this place").map(|()| number)
        }
    };
    let file = if action.has_file() { number(fields.next(), u32::MAX.into())? as u32 } else { 0 };
    let operation = match action.has_amount().then(|| fields.next()) {
        None => Operation::new(action, file, 0),
        Some(Some(field)) if !matches!(action, Action::Insert | Action::Remove) && amount::has_unit(field) => {
            match amount::parse(field).map_err(|error| refuse(format!("has a bad size. {}", error.reason())))? {
                Amount::Bytes(amount) => Operation { action, file, amount, in_blocks: false },
                Amount::Blocks(amount) => Operation { action, file, amount, in_blocks: true },
            }
        }
        Some(field) => Operation::new(action, file, number(field, limits::TOTAL)?),
    };
    if fields.next().is_some() {
        return Err(misshapen("has too many fields"));
    }
    Ok(Some(operation))
}
