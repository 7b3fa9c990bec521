//! What people type, and what mail makes of a paste.

use std::cell::Cell;

use diskfit_core::testing::seeded;
use proptest::{prelude::*, test_runner::TestRunner};

use super::*;

const TABLE: &str = "Overall:
    Device size: 150.00GiB
    Device allocated: 64.00GiB
                 Data     Metadata
Id Path          RAID1    RAID1    Unallocated Total     Slack
-- ------------- -------- -------- ----------- --------- -----
 1 /dev/mapper/a 31.00GiB  1.00GiB    68.00GiB 100.00GiB     -
 2 /dev/mapper/b 31.00GiB  1.00GiB    18.00GiB  50.00GiB     -
-- ------------- -------- -------- ----------- --------- -----
   Total         31.00GiB  1.00GiB    86.00GiB 150.00GiB 0.00B
   Used          30.00GiB 99.00MiB
";

/// Each line broken at spaces, as a mail program does.
fn folded(text: &str, width: usize) -> String {
    let fold = |line: &str| {
        let mut column = 0;
        let word = |word: &str| {
            column += word.len() + 1;
            let is_over = column > width;
            column = if is_over { word.len() } else { column };
            format!("{}{word}", if is_over { '\n' } else { ' ' })
        };
        line.split(' ').map(word).collect::<String>() + "\n"
    };
    text.lines().map(fold).collect()
}

#[test]
fn marks_before_each_line_change_nothing() {
    for text in [SHOW, USAGE, TABLE, "NAME SIZE\nsda 4T"] {
        for mark in ["# ", "| ", "|", "> # ", "Ann> "] {
            let marked: String = text.lines().map(|line| format!("{mark}{line}\n")).collect();
            assert_eq!(pool(&marked), pool(text), "{marked}");
        }
    }
}

#[test]
fn folding_changes_nothing() {
    for text in [SHOW, USAGE, TABLE] {
        for width in 36..80 {
            assert_eq!(pool(&folded(text, width)), pool(text), "{}", folded(text, width));
        }
    }
}

#[test]
fn lines_run_together_are_taken_apart() {
    let text =
        format!("{SHOW}Data, RAID1: total=31.00GiB, used=30.00GiB\nMetadata, RAID1: total=1.00GiB, used=4.00KiB");
    assert_eq!(pool(&format!("Here it is: {}", text.replace('\n', " "))), pool(&text));
}

#[test]
fn json_reads_as_text_does() {
    let json = r#"{
      "__header": { "version": "1" },
      "filesystem-df": [
        { "bg-type": "Data", "bg-profile": "RAID1", "total": "33285996544", "used": "32212254720" },
        { "bg-type": "Metadata", "bg-profile": "RAID1", "total": 1073741824, "used": 4096 }
      ]
    }"#;
    let text = "Data, RAID1: total=33285996544, used=32212254720\nMetadata, RAID1: total=1073741824, used=4096";
    assert_eq!(pool(&format!("{json}\n{SHOW}")), pool(&format!("{text}\n{SHOW}")));
    assert!(read(json).unwrap().is_partial && refusal(&json[..90]).contains("cut short"));
}

#[test]
fn a_typed_list_gives_its_disks_and_profile() {
    use Profile::*;
    for (text, terabytes, data, metadata) in [
        ("8tb + 4tb raid1", &[8, 4][..], Raid1, None),
        ("2x3TB and 2x4TB", &[3, 3, 4, 4], Raid1, None),
        ("I have three 4 TB drives in RAID 5.", &[4, 4, 4], Raid5, None),
        ("RAID-10: 4TBx2, 2 × 6 TB", &[4, 4, 6, 6], Raid10, None),
        ("sda 4TB\nsdb 2TB\nraid0", &[4, 2], Raid0, None),
        ("3x Red 4TB, 2x Exos 16TB raid1", &[4, 4, 4, 16, 16], Raid1, None),
        ("4TB x2 + 8TB", &[4, 4, 8], Raid1, None),
        ("two 4 TB and one 8 TB in RAID1", &[4, 4, 8], Raid1, None),
        ("I have three drives: 2, 4 and 6 TB, in RAID 5", &[2, 4, 6], Raid5, None),
        ("My disks: 3 4TB and 2 8TB, raid1", &[4, 4, 4, 8, 8], Raid1, None),
        ("Disk 1: 4TB\nDisk 2: 8TB\nraid0", &[4, 8], Raid0, None),
        ("disk 1 4tb, disk 2 8tb, a drive 2 TB", &[4, 8, 2], Raid1, None),
        ("8,4,4 TB single", &[8, 4, 4], Single, None),
        ("4 + 4 + 8 TB, raid6 data, raid1c3 metadata", &[4, 4, 8], Raid6, Some(Raid1c3)),
        ("-d raid0 -m raid1\n2 TB\n1 TB", &[2, 1], Raid0, Some(Raid1)),
        ("2x 4TB WD Red + 8TB (raid1)", &[4, 4, 8], Raid1, None),
    ] {
        let pool = pool(text);
        let sizes: Vec<u64> = pool.devices.iter().map(|device| device.size.bytes() / 1_000_000_000_000).collect();
        assert_eq!((&sizes[..], pool.data, pool.metadata), (terabytes, data, metadata), "{text}");
    }
    assert!(said("2x3TB and 2x4TB", "profile_assumed").contains("raid1 is assumed"));
    assert_eq!(pool("4TB Red + 8TB raid1").devices[0].name.as_deref(), Some("Red"));
    let why = |text| crate::read::why_no_list(&diskfit_listing::Source::new(text)).unwrap();
    assert!(why("4TB + 4TB raid1 raid5").contains("raid5") && why("2x4TB + 8 raid1").contains("“8”"));
}

#[test]
fn a_list_that_could_mean_other_disks_gives_no_pool() {
    for text in [
        "2x 3.5\" 4TB raid1",
        "1. 4TB\n2. 4TB\n3. 8TB\nraid1",
        "1) 4TB 2) 4TB 3) 8TB",
        "I have a 12TB pool of 3x4TB",
        "2x4TB (8TB) raid1",
        "8TB (2x4TB) raid1",
        "2x4TB = 8TB",
        "I have three 4 and 8 TB drives",
        "2,4 and 6 TB",
        "Seagate 16TB X16",
        "4x8TB not raid5",
        "4x8TB raid 50",
        "2x4TB raid1, 16GB ECC",
        "Old 2x4TB, New 2x8TB",
    ] {
        assert!(read(text).is_err(), "{text}: {:?}", pool(text).devices);
    }
}

#[test]
fn lsblk_is_exact_to_a_twentieth_of_its_unit() {
    assert_eq!(pool("NAME SIZE\nsda 2T\nsdb 1.8T").rounding, Some((2 * (1024 * GIB / 20)).into()));
}

#[test]
fn a_damaged_paste_is_refused_or_accounts_for_every_byte() {
    const CASES: u32 = 400;
    let whole = vec![SHOW, USAGE, TABLE, "Data, RAID6: total=1.00TiB, used=5.00GiB\n"];
    let damage = prop::collection::vec((any::<prop::sample::Index>(), 0..9usize), 1..5);
    let accepted = Cell::new(0);
    let outcome =
        TestRunner::new(seeded(CASES)).run(&(prop::sample::subsequence(whole, 1..3), damage), |(parts, damage)| {
            let text = parts.concat().replace('\n', " \n ");
            let mut words: Vec<&str> = text.split(' ').filter(|word| !word.is_empty()).collect();
            for (at, kind) in damage {
                *at.get_mut(&mut words) =
                    ["", "0", "-", "-9.00GiB", "7.99PiB", "16.00EiB", "missing", "\n", "1.00MiB"][kind];
            }
            if let Ok(reading) = read(&words.join(" ")) {
                accepted.set(accepted.get() + 1);
                let solution = crate::solve(&reading.instance).unwrap();
                if reading.is_partial {
                    return Ok(());
                }
                prop_assert_eq!(solution.space.total_bytes - solution.space.slack_bytes, solution.raw_bytes);
                prop_assert_eq!(
                    solution.space.chunk_room_bytes + solution.space.new_chunk_bytes,
                    solution.writable_bytes
                );
            }
            Ok(())
        });
    outcome.unwrap();
    // A reader that refused everything would pass the checks above.
    assert!(accepted.get() >= CASES / 10, "only {} pastes were read", accepted.get());
}
