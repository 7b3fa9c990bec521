//! Traces of file operations, with any title, prose or quoting around them.

use std::borrow::Cow;

use diskfit_core::{
    Result,
    assumption::Assumption,
    limits, size,
    words::{counted, grouped, quoted},
};
use diskfit_listing::{Reading, Source, clean::unquote};

use crate::{
    amount,
    code::Code,
    instance::{DEFAULT_BLOCKS, Instance},
    operation::Action,
    trace,
};

const ASSUMED_BLOCK_BYTES: u64 = 1024;
/// Lines looked at to tell a trace from other text, comments aside.
const LINES_TO_DECIDE: usize = 60;

pub fn read(source: &Source<'_>, into: Option<&Instance>) -> Result<Option<Reading<Instance>>> {
    if !is_trace(source) {
        return Ok(None);
    }
    let (text, operations, passed_over) = match trace::count(source.text) {
        Ok(operations) => (source.text.to_owned(), operations, Prose::default()),
        Err(error) if error.line().is_none() => return Err(error),
        Err(_) => {
            let (text, prose) = tidied(source)?;
            let operations = trace::count(&text)?;
            (text, operations, prose)
        }
    };
    let named = source.name.and_then(block_size_in).or_else(|| block_size_in(&passed_over.first));
    let settings = into.map_or_else(|| Instance::new(ASSUMED_BLOCK_BYTES, ""), Instance::without_workload);
    let mut instance = Instance { trace: Some(text), ..settings };
    if let Some(bytes) = named {
        instance.block_size = bytes.into();
    }
    if let Some(guess) = guess(&instance, named.is_some()) {
        instance.assumed.push(guess);
    }
    let (blocks, block) = (counted(instance.blocks, "block"), size::describe(instance.block_size.bytes()));
    let understood = format!("Read a trace of {}, for {blocks} of {block}.", counted(operations, "operation"));
    let mut reading = Reading::new(instance, understood);
    if passed_over.lines > 0 {
        let (lines, first) = (counted(passed_over.lines, "line"), quoted(&passed_over.first));
        reading.notes.push(format!("Took {lines} of text around it as comment, starting with {first}."));
    }
    Ok(Some(reading))
}

/// A line of a trace, in which `#` starts a comment and so must stay.
struct Line<'a> {
    number: u32,
    text: Cow<'a, str>,
}

/// The lines that are not blank, without their quoting.
fn unquoted_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    text.split('\n')
        .zip(1..)
        .map(|(line, number)| Line { number, text: unquote(line) })
        .filter(|line| !line.text.is_empty())
}

/// No other format has lines such as `c:500`, so two of them settle it, or one among very few. A line such as
/// `c 500` could be a row of a table, so that form counts only if every line has it and the first is a create.
fn is_trace(source: &Source<'_>) -> bool {
    let (mut lines, mut operations, mut is_spaced) = (0, 0, true);
    let (mut sized_creates, mut may_be_drives, mut has_create) = (0, false, false);
    for line in
        unquoted_lines(source.text).filter(|line| !trace::uncommented(&line.text).is_empty()).take(LINES_TO_DECIDE)
    {
        lines += 1;
        match drive_letter(&line.text) {
            Some('c' | 'C') => sized_creates += 1,
            Some(_) => may_be_drives = true,
            None if is_operation(&line.text) => {
                // “read 5” could be a row of a table, so words count only once a file has been created.
                let called = Action::called(trace::first_word(line.text.trim_start()).0);
                has_create |= called == Some(Action::Create);
                operations += usize::from(called.is_none() || has_create);
            }
            None => {}
        }
        may_be_drives |= lines == 1 && line.text.trim_start().starts_with("C:") && sized_creates == 1;
        is_spaced = is_spaced
            && (lines > 1 || line.text.trim_start().starts_with(['c', 'C']))
            && is_operation(&trace::uncommented(&line.text).split_whitespace().collect::<Vec<_>>().join(":"));
    }
    // A list of drives has only one C:, and a trace has no D: with a size.
    if sized_creates > 1 || operations > 0 || !may_be_drives {
        operations += sized_creates;
    }
    operations >= 2 || (operations == 1 && lines <= 5) || (is_spaced && lines > 0)
}

/// The letter of a line such as `C: 500 GB`, which may be a create or one of Windows's drives.
fn drive_letter(line: &str) -> Option<char> {
    let (letter, size) = trace::uncommented(line).split_once(':')?;
    let is_size = amount::has_unit(size) && matches!(amount::parse(size), Ok(amount::Amount::Bytes(_)));
    letter.trim().parse().ok().filter(|_| is_size)
}

fn is_operation(line: &str) -> bool {
    matches!(trace::parse_line(line), Ok(Some(_)))
}

/// Whether a line that cannot be read was meant as an operation, such as `x:1:1`, `c:big` or `e 0 3`.
fn is_attempt(line: &str) -> bool {
    let line = trace::uncommented(line);
    let (word, rest) = line.split_at(line.find(|c: char| !c.is_alphabetic()).unwrap_or(line.len()));
    let has_fields = rest.trim_start().starts_with(':');
    let is_numbers = rest.contains(|c: char| c.is_ascii_digit()) && !rest.contains(char::is_alphabetic);
    let several_numbers = rest.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).count() > 1;
    match Action::named(word) {
        Some(_) => (has_fields && !rest.starts_with(":\\")) || is_numbers || rest.is_empty(),
        None if Action::called(word).is_some() && rest.trim_start().starts_with(|c: char| c.is_ascii_digit()) => true,
        None => is_numbers && (has_fields || word.is_empty() || (several_numbers && word.len() <= 2)),
    }
}

/// The lines before the first operation and after the last.
#[derive(Default)]
struct Prose {
    lines: u64,
    first: String,
}

/// The trace without quoting, and with the prose around it turned into comments. Prose between operations is refused.
fn tidied(source: &Source<'_>) -> Result<(String, Prose)> {
    let (mut text, mut prose) = (String::new(), Prose::default());
    let (mut operations, mut interruption) = (0, None);
    for line in unquoted_lines(source.text) {
        let content = trace::uncommented(&line.text);
        // Wording a refusal is slow, so plain prose gets one only where it may turn out to interrupt the trace.
        let may_interrupt = operations > 0 && interruption.is_none();
        let is_read = content.is_empty() || is_attempt(content);
        match (is_read || may_interrupt).then(|| trace::parse_line(content)) {
            Some(Ok(None)) => {}
            Some(Ok(Some(_))) => match interruption {
                Some(error) => return Err(error),
                None => operations += 1,
            },
            Some(Err(error)) if is_read => return Err(interruption.unwrap_or(error.on_line(line.number))),
            unread => {
                interruption = interruption.or(unread.and_then(Result::err).map(|error| error.on_line(line.number)));
                if prose.lines == 0 {
                    prose.first = line.text.to_string();
                }
                prose.lines += 1;
                text.push_str("# ");
            }
        }
        limits::check("trace", operations, limits::OPERATIONS, "operations")?;
        text.push_str(&line.text);
        text.push('\n');
    }
    Ok((text, prose))
}

/// The 1024 of a name such as `input_1024_200_5_9_9.txt`.
fn block_size_in(path: &str) -> Option<u64> {
    let name = path.rsplit(['/', '\\']).next()?.to_ascii_lowercase();
    let (digits, _) = name.split_once("input_")?.1.split_once('_')?;
    digits.parse().ok().filter(|&bytes| bytes > 0)
}

/// A trace says nothing of its disk. `is_named` if the block size came from its name.
fn guess(instance: &Instance, is_named: bool) -> Option<Assumption> {
    if !is_named {
        let block = size::describe(instance.block_size.bytes());
        let message = format!("A trace does not state its block size, so {block} is assumed.");
        return Some(Assumption::new(Code::BlockSizeAssumed, message).about("block_size", &instance.block_size));
    }
    let (kept, usual) = (counted(instance.blocks, "block"), grouped(DEFAULT_BLOCKS));
    let message = format!("The disk keeps its {kept}, but traces named like this one usually run on {usual}.");
    (instance.blocks != DEFAULT_BLOCKS)
        .then(|| Assumption::new(Code::BlocksAssumed, message).about("blocks", instance.blocks).doubtful())
}

#[cfg(test)]
mod tests;
