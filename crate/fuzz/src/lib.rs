//! What the fuzz targets do with their bytes. `tests/mutations.rs` runs the same on seeded mutations.
//!
//! Any input may be refused. None may panic, overflow or fail diskfit's own checks, and whatever is accepted must survive
//! being saved. Each target says whether its input was solved.

use diskfit::{ErrorCode, Instance, ReadOptions, TableKind, TableOptions, session};

/// One instance of each shape, in which [`solve`] replaces numbers.
const INSTANCES: &str = include_str!("../seeds/instances.jsonl");

/// Every model's questions. Each model refuses the others'.
const QUESTIONS: &str = include_str!("../seeds/questions.jsonl");

/// The columns of a list in the page's editor, for rows that are pasted into a cell.
const CELL: &str = r#"{"list":"devices","fields":[{"key":"name","is_number":false},{"key":"size","is_number":false,"unit":"TB"}],"column":0}"#;

/// Whether every seed is accepted as it stands. One that is not would exercise nothing.
pub fn seeds_are_valid() -> diskfit::Result<()> {
    let open = |i| session::open::<String>(&instance(i, &mut std::iter::empty()));
    let mut sessions = (0..INSTANCES.lines().count()).map(open).collect::<diskfit::Result<Vec<_>>>()?;
    sessions.iter_mut().try_for_each(|session| session.solve(None).map(drop))?;
    for question in QUESTIONS.lines() {
        let is_answered = sessions.iter_mut().any(|session| session.ask(question, || 0.0).is_ok());
        assert!(is_answered, "no seed answers {question}");
    }
    session::fill::<String>(b"sda\t4 TB", CELL).map(drop)
}

/// Any text or workbook: read alone, into each kind of instance, as each kind of table, and into a cell.
pub fn read(input: &[u8]) -> bool {
    use TableKind::{Btrfs, Colors, Disks, Layout, Nodes, Partitions, Shards};
    accepted(session::fill::<String>(input, CELL));
    let into = Instance::from_json(&instance(input.len() / 2, &mut std::iter::empty())).ok();
    let mut table = TableOptions::default();
    table.kind = [Btrfs, Disks, Colors, Layout, Partitions, Nodes, Shards].get(input.len() % 23).copied();
    let mut options = ReadOptions::default();
    options.into = into.as_ref().filter(|_| input.len().is_multiple_of(2));
    options.choice = Some(1).filter(|_| input.len().is_multiple_of(7));
    options.table = Some(&table);
    let Some(reading) = accepted(diskfit::read(input, options)) else { return false };
    let saved = reading.instance.to_json();
    assert_eq!(Instance::from_json(&saved).as_ref(), Ok(&reading.instance), "{saved}");
    exercise(&saved, "")
}

/// Any text, as an instance.
pub fn json(input: &[u8]) -> bool {
    exercise(&String::from_utf8_lossy(input), QUESTIONS)
}

/// A well-formed instance with awkward numbers, which changing bytes of JSON would seldom reach.
pub fn solve(input: &[u8]) -> bool {
    let Some((&first, choices)) = input.split_first() else { return false };
    let mut choices = choices.iter().copied();
    exercise(&instance(first.into(), &mut choices), &renumbered(QUESTIONS, &mut choices))
}

fn instance(index: usize, choices: &mut impl Iterator<Item = u8>) -> String {
    let seeds: Vec<&str> = INSTANCES.lines().collect();
    renumbered(seeds[index % seeds.len()], choices).replacen('{', r#"{"version":1,"#, 1)
}

/// Each number stays, or becomes a small one or one at the edge of a power of two.
fn renumbered(json: &str, choices: &mut impl Iterator<Item = u8>) -> String {
    let pieces = json.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let renumber = |piece: &[u8]| match piece[0].is_ascii_digit().then(|| choices.next()).flatten() {
        Some(choice @ 0..32) => choice.to_string(),
        Some(choice @ 32..160) => ((1u64 << ((choice - 32) / 2)) - u64::from(choice % 2)).to_string(),
        _ => String::from_utf8_lossy(piece).into_owned(),
    };
    pieces.map(renumber).collect()
}

/// A refusal of the input is fine. A result that failed its own checker is a fault in diskfit.
fn accepted<T>(outcome: diskfit::Result<T>) -> Option<T> {
    outcome.inspect_err(|error| assert_ne!(error.code(), ErrorCode::Internal, "{error}")).ok()
}

fn exercise(instance: &str, questions: &str) -> bool {
    let Some(mut session) = accepted(session::open::<String>(instance)) else { return false };
    if is_slow(instance) || accepted(session.solve(None)).is_none() {
        return false;
    }
    for question in questions.lines().filter(|question| !is_slow(question)) {
        accepted(session.ask(question, || 0.0));
    }
    true
}

/// Seconds of honest work teach the fuzzer nothing. Counts past a limit are kept, since they must be refused at once.
fn is_slow(json: &str) -> bool {
    let within = |key: &str, least: u64| {
        let numbers = json.split(key).skip(1).map(|after| after.trim_start_matches(['"', ':', ' ']));
        let mut numbers = numbers.filter_map(|text| text.split([',', '}', ' ', '\n']).next()?.parse::<f64>().ok());
        numbers.any(|number| (least as f64..=5e6).contains(&number))
    };
    let counts = ["creates", "accesses", "extends", "shrinks", "deletes", "colors"];
    within("count", 4) || within("effort", 2) || counts.iter().any(|key| within(key, 600))
}

#[test]
#[should_panic(expected = "failed its check")]
fn a_result_that_fails_its_own_checker_is_a_find() {
    accepted::<()>(Err(diskfit::Error::new(ErrorCode::Internal, "", "It failed its check.".into())));
}
