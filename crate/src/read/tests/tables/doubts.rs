//! What could change the answer is a warning, and one click gives the other reading.

use super::*;

/// The figures as read, and under each correction. The one warning must have all these `words`.
#[track_caller]
fn check(text: &str, words: &[&str], expected: &[&[u64]]) {
    let warnings = warnings(&reading(text, None).instance);
    assert!(warnings.len() == 1 && words.iter().all(|word| warnings[0].contains(word)), "{warnings:?}");
    assert_eq!(answers(text), expected, "{warnings:?}");
}

#[test]
fn a_second_table_is_read_or_offered() {
    let [first, both, second]: [&[u64]; 3] = [&[4000, 6000], &[4000, 6000, 8000], &[8000]];
    check("Front,\nDisk,Size\na,4 TB\nb,6 TB\n,\nRear,\nDisk,Size\nc,8 TB", &["Line 8"], &[both, first]);
    check("Disk,Size\na,4 TB\nb,6 TB\nTotal,10 TB\nDisk,Size\nc,8 TB\nTotal,8 TB", &["Line 6"], &[both, first]);
    check("Disk,Size\na,4 TB\nb,6 TB\n\nCapacity,Drive\n8 TB,c", &["line 5", "not read"], &[first, both, second]);
    check("Levy,Koko\na,4 TB\nb,6 TB\n\nAsema,Tila\nc,8 TB", &["line 5"], &[first, both, second]);
    check("Disk,Size,,Disk,Size\na,4 TB,,c,8 TB\nb,6 TB,,,", &["column 4"], &[both, first]);
    check("Disk,Size,Disk,Size\na,4 TB,c,8 TB\nb,6 TB", &["column 3"], &[both, first]);
    check("Disk,Size,,Model,Capacity\na,4 TB,,c,8 TB\nb,6 TB,,,", &["column 4"], &[first, both, second]);
    check("c,8 TB\n\nDisk,Size\na,4 TB\nb,6 TB", &["Line 1", "outside"], &[first, &[8000, 4000, 6000]]);
}

#[test]
fn headings_that_a_printout_repeats_are_no_second_table() {
    let instance = reading("Disk,Size\na,4 TB\nDisk,Size\nb,6 TB", None).instance;
    assert_eq!((figures(&instance), warnings(&instance)), (vec![4000, 6000], vec![]));
}

#[test]
fn rows_after_a_total_and_summaries_are_left_out() {
    let [disks, all]: [&[u64]; 2] = [&[4000, 6000], &[4000, 6000, 2000]];
    check("Disk,Size\na,4 TB\nb,6 TB\nTotal,10 TB\nPhotos,2 TB", &["Line 5", "“Photos”"], &[disks, all]);
    check("Disk,Size\na,4 TB\nb,6 TB\nFree space,2 TB", &["Line 4", "summary"], &[disks, all]);
    check("Disk,Size\na,4 TB\nb,6 TB\nSubtotal,10 TB\nc,2 TB", &["Line 5", "was read"], &[all, disks]);
}

#[test]
fn rows_that_a_column_marks_are_named() {
    let [good, all]: [&[u64]; 2] = [&[4000], &[4000, 6000]];
    check("Disk,Size,Status\na,4 TB,active\nb,6 TB,Failed", &["Line 3", "“Failed”"], &[good, all]);
    check("Disk,Size,In pool\na,4 TB,yes\nb,6 TB,no", &["“In pool”"], &[good, all]);
    check("Disk,Size,Sold on\na,4 TB,\nb,6 TB,2024-05-01", &["“Sold on”"], &[good, all]);
    check("NAME,SIZE,TYPE\nsda,4 TB,disk\nsda1,6 TB,part", &["“part”"], &[good, all]);
    check("Disk,Size,Status\na,4 TB,active\nb,6 TB,lent to work", &["was read"], &[all, good]);
    check("Disk,Size,Notes\na,4 TB,\nb,6 TB,sold in May", &["was read"], &[all, good]);
    check("Disk,Size,Spare\na,4 TB,\nb,6 TB,in the drawer", &["was read"], &[all, good]);
    check("Disk,Size\nsda,4 TB\nsda1,6 TB", &["“sda1”"], &[all, good]);
    check("Part,Size\nWD Red,4 TB\nRAM,6 TB", &["“RAM”", "was read"], &[all, good]);
    check("Title,Views,Visibility\nHeat,5,live\nUp,7,deleted", &["was read"], &[&[5, 7], &[5]]);
    check("Title,Views,State\nDead Man,5,live\nUp,7,deleted", &["Line 3"], &[&[5], &[5, 7]]);
}

#[test]
fn an_empty_cell_may_be_a_merged_one() {
    check(
        "Model,Size,Qty\nRed,4 TB,2\nExos,6 TB,",
        &["“Qty”", "line 3"],
        &[&[4000, 4000, 6000], &[4000, 4000, 6000, 6000], &[4000, 4000]],
    );
    check("Disk,Size\nsda,4 TB\nsdb,", &["Line 3", "“sdb”"], &[&[4000], &[4000, 4000]]);
}

#[test]
fn a_name_that_repeats_can_be_added_up() {
    let days = "Date,Title,Views\n2026-01-01,Heat,50\n2026-01-01,Up,30\n2026-01-02,Heat,70";
    check(days, &["Line 4", "“Heat”"], &[&[50, 30, 70], &[120, 30], &[50, 30]]);
    check("Disk,Size\nsda,4 TB\nsda,4 TB", &["repeats"], &[&[4000, 4000], &[4000]]);
    assert!(warnings(&reading("Model,Size\nRed,4 TB\nRed,4 TB", None).instance).is_empty());
}

#[test]
fn a_unit_that_is_not_known_is_named() {
    let ways: &[&[u64]] = &[&[3], &[2000], &[4000], &[4_096_000]];
    check("Disk,Size (blocks)\na,3906250000", &["“Size (blocks)”"], ways);
    check("Disk,Size (extents)\na,3906250000", &["“extents”"], ways);
    assert!(warnings(&reading("Title,Views (lakh)\na,5", None).instance)[0].contains("“lakh”"));
}
