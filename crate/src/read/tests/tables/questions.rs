//! Where several columns could have one role, the table is refused with a question.

use proptest::{collection::vec, prelude::*, sample::select};

use super::*;
use crate::{ColumnRole, TableQuestion, read::attempt};

fn asked(text: &str, options: &TableOptions) -> Option<(String, TableQuestion)> {
    let refused = attempt(text.as_bytes(), None, ReadOptions { table: Some(options), ..Default::default() }).err()?;
    Some((refused.error.to_string(), refused.table?.question?))
}

#[test]
fn each_candidate_is_named_and_can_be_chosen() {
    for (text, role, expected) in [
        ("Model,Raw,Formatted\nRed,4 TB,3.6 TB", ColumnRole::Size, [&[4000][..], &[3600]]),
        ("Model,Size,Capacity\nRed,4 TB,2 TB", ColumnRole::Size, [&[4000], &[2000]]),
        ("Size,Qty,Drives\n4 TB,1,2", ColumnRole::Count, [&[4000], &[4000, 4000]]),
        ("Title,Views,Plays\nHeat,5,70\nUp,8,90", ColumnRole::Demand, [&[5, 8], &[70, 90]]),
        ("Title,Views 2024,Views 2025\nHeat,5,70\nUp,8,90", ColumnRole::Demand, [&[5, 8], &[70, 90]]),
        ("Title,2024,2025\nHeat,5,70\nUp,8,90", ColumnRole::Demand, [&[5, 8], &[70, 90]]),
        ("Title,Staffel,Stunden\nHeat,1,70\nUp,2,90", ColumnRole::Demand, [&[1, 2], &[70, 90]]),
    ] {
        let (message, question) = asked(text, &TableOptions::default()).unwrap_or_else(|| panic!("{text:?}"));
        assert_eq!((question.role, &question.candidates[..]), (role, &[1, 2][..]), "{text:?}");
        let headings = text.lines().next().unwrap().split(',').skip(1);
        for ((heading, answer), expected) in headings.zip(&question.answers).zip(expected) {
            assert!(message.contains(heading) && answer.label.contains(heading), "{message}");
            assert_eq!(figures(&read_with(text, None, &answer.options).unwrap().instance), expected, "{text:?}");
        }
    }
}

#[test]
fn one_answer_leads_to_the_next_question_until_one_column_is_left() {
    let text = "Node,Kaista,Paikat,Hinta\nrack-a,3000,16,90";
    let (_, first) = asked(text, &TableOptions::default()).unwrap();
    let (_, second) = asked(text, &first.answers[0].options).unwrap();
    assert_eq!((first.role, second.role, &second.candidates[..]), (ColumnRole::Load, ColumnRole::Slots, &[2, 3][..]));
    let Instance::Placement(read) = read_with(text, None, &second.answers[0].options).unwrap().instance else {
        panic!()
    };
    assert_eq!((read.disks[0].load, read.disks[0].storage, read.disks[0].count), (3000, 16, 1));
}

#[test]
fn settling_one_tie_does_not_drop_another() {
    let text = "Raw,Formatted,Qty,Drives\n4 TB,3 TB,2,5";
    let (_, first) = asked(text, &TableOptions::default()).unwrap();
    let (_, second) = asked(text, &first.answers[0].options).unwrap();
    assert_eq!(figures(&read_with(text, None, &second.answers[0].options).unwrap().instance), [4000, 4000]);
}

#[test]
fn a_table_that_is_too_wide_is_refused_with_the_limit() {
    let across = |items: u32| {
        let (names, views): (String, String) = (0..items).map(|n| (format!(",F{n}"), format!(",{}", 7 + n))).unzip();
        format!("title{names}\nviews{views}")
    };
    assert_eq!(demands(&across(1999)).len(), 1999);
    assert!(refusal(&across(2000)).contains("2,000 columns"));
}

proptest! {
    #![proptest_config(diskfit_core::testing::seeded(200))]

    /// The further column's heading is a known word with another beside it, as in `Partition count`.
    #[test]
    fn a_heading_that_only_contains_a_known_word_changes_no_figure(
        (headings, unit, scale) in select(vec![(["Disk", "Size"], " TB", 1000), (["Title", "Views"], "", 1)]),
        known in select(&["count", "size", "views", "users", "load", "status", "active", "copies", "slots", "total"][..]),
        other in select(&["fan", "cable", "unread", "colleague"][..]),
        is_known_first: bool,
        rows in vec((31u64..60, 0u64..9), 2..6),
        place in 0usize..3,
    ) {
        let line = |mut cells: Vec<String>, further: String| {
            cells.insert(place, further);
            cells.join(",") + "\n"
        };
        let further = if is_known_first { format!("{known} {other}") } else { format!("{other}_{known}") };
        let mut text = line(headings.map(String::from).into(), further);
        for (at, (figure, further)) in rows.iter().enumerate() {
            text += &line(vec![format!("row{at}"), format!("{figure}{unit}")], further.to_string());
        }
        let expected: Vec<u64> = rows.iter().map(|(figure, _)| figure * scale).collect();
        prop_assert_eq!(figures(&reading(&text, None).instance), expected, "{}", text);
    }

    #[test]
    fn no_quote_loses_a_row(
        names in vec(select(&["Up", "\"Heroes", "12\" single", "Single 12\"", "\"Heat\"", "\"", "\"a\" b"][..]), 2..7),
        separator in select(&[",", ";", "\t"][..]),
    ) {
        let rows = names.iter().zip(101..).map(|(name, views)| format!("{name}{separator}{views}\n"));
        let text = format!("title{separator}views\n{}", rows.collect::<String>());
        match read_with(&text, None, &TableOptions::default()) {
            Ok(reading) => prop_assert_eq!(figures(&reading.instance), Vec::from_iter(101..101 + names.len() as u64), "{}", text),
            Err(error) => prop_assert!(separator != "\t" && error.reason().contains("quote"), "{text}{error}"),
        }
    }
}
