//! Reading and writing traces.

use crate::operation::Spelling;
use diskfit_core::{ErrorCode, testing::seeded};
use proptest::prelude::*;

use crate::trace::{parse, parse_line, write};

#[test]
fn comments_case_spaces_and_line_ends_make_no_difference() {
    let operations = parse("# warm up\r\n\tC : 10 // small\r\rSh:0:01 #\n\nd: 0\r\na:0:123456789012").unwrap();
    assert_eq!(write(&operations, Spelling::Letters), "c:10\nsh:0:1\nd:0\na:0:123456789012\n");
}

#[test]
fn a_kilobyte_is_1024_bytes_and_any_length_may_be_in_blocks_or_bytes() {
    let operations =
        parse("c:3 KB\nc:1.5mb\nc:2 KiB\nC: 100 Blocks\na:0:700,000 bytes\na:0:1 block\ne:0:2 blocks\nsh:0:1 K")
            .unwrap();
    let written = "c:3072\nc:1572864\nc:2048\nc:100 blocks\na:0:700000\na:0:1 block\ne:0:2\nsh:0:1024 B\n";
    assert_eq!(write(&operations, Spelling::Letters), written);
    assert_eq!(parse(written).unwrap(), operations);
}

#[test]
fn a_bad_line_is_named_with_its_cause() {
    for (line, cause) in [
        ("x:1:1", "is not an operation"),
        ("e:1", "lacks a number. Write e:id:blocks"),
        ("c:-5", "has “-5” where a whole number belongs"),
        ("c:1,500", "has “1,500” where"),
        ("c:1.5 blocks", "Blocks come in whole numbers"),
        ("c:3 bloks", "such as c:1500, c:3 KB or c:4 blocks"),
        ("i:0:4 KB", "where a whole number belongs"),
        ("r:0:1", "too many fields"),
        ("d:1:1", "too many fields"),
        ("a:4294967296:1", "4,294,967,295"),
        ("c:9007199254740992", "9,007,199,254,740,991"),
    ] {
        let error = parse(&format!("c:1\r\n\n{line}\nc:1\nc:1\nc:1")).unwrap_err();
        assert_eq!((error.path(), error.line()), ("trace", Some(3)));
        assert!(error.reason().contains(cause), "{error}");
    }
}

#[test]
fn one_operation_over_the_limit_is_refused() {
    assert_eq!(parse(&"d:0\n".repeat(5_000_001)).unwrap_err().code(), ErrorCode::TooLarge);
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn the_fast_path_reads_what_the_general_one_does(line in "(a|c|d|e|sh|s|i|r|rm)(:[0-9]{0,18}){0,3}[ /:;é\u{ff}]?[0-9]?") {
        let padded = parse(&format!("{line}\n# so that the fast path has room")).ok();
        prop_assert_eq!(padded, parse_line(&line).ok().map(Vec::from_iter));
    }
}

#[test]
fn words_and_letters_are_the_same_operations() {
    let letters = "c:280\nc:3 KB\nc:4 blocks\ne:0:2\ne:0:9 B\nsh:0:1\na:1:2 blocks\ni:0:1\nrm:0:1\nr:2\nd:1\n";
    let operations = parse(letters).unwrap();
    let words = write(&operations, Spelling::Words);
    assert!(words.starts_with("create 280\ncreate 3072\ncreate 4 blocks\nextend 0 2\nextend 0 9 B\n"));
    assert_eq!(parse(&words).unwrap(), operations);
    assert_eq!(parse("Create\t3 KB # a note").unwrap(), operations[1..2]);
    assert!(parse("extend 0").unwrap_err().reason().contains("Write extend id blocks, such as extend 0 2"));
    assert!(parse("delete 1 2").is_err() && parse("extend 0 2 3").is_err());
}
