//! Posts that give only part: totals, errors and sentences.

use proptest::prelude::*;

use super::*;
use crate::{
    Device,
    condition::{Balance, Errors, Failure, Mount},
};

const CHUNKS: &str = "Data, single: total=36.00GiB, used=20.00GiB\nSystem, DUP: total=8.00MiB, used=16.00KiB\n\
                      Metadata, DUP: total=1.99GiB, used=1.74GiB\nGlobalReserve, single: total=256.00MiB, used=0.00B\n";
const MIRROR: &str = "Data, RAID1: total=31.00GiB, used=30.00GiB\nMetadata, RAID1: total=1.00GiB, used=100.00MiB\n";

fn df(row: &str) -> String {
    format!("Filesystem Size Used Avail Use% Mounted on\n/dev/vda1 1.0G 100M 900M 10% /boot\n/dev/sdb {row} 50% /srv\n")
}

fn codes(text: &str) -> Vec<String> {
    solution(text).findings.into_iter().map(|finding| finding.code).collect()
}

/// The least and the most that fits, in whole GiB.
fn range(text: &str) -> (u64, Option<u64>) {
    let partial = solution(text).partial.expect("a partial answer");
    (partial.least_bytes / GIB, partial.most_bytes.map(|most| most / GIB))
}

#[test]
fn filesystem_df_alone_gives_the_room_in_its_chunks() {
    assert_eq!((range(MIRROR), codes(MIRROR)), ((1, None), vec!["partial".into()]));
    assert!(solution(MIRROR).partial.unwrap().command.contains("filesystem usage -b -T"));
}

#[test]
fn df_gives_filesystem_df_its_size() {
    // 150 GiB of disks, of which 64 are in chunks.
    assert_eq!(range(&(df("75G 31G 19G") + MIRROR)), (18, Some(44)));
    assert_eq!(range(&(df("78643200 31559680 19922944") + MIRROR)), (18, Some(44)));
    assert_eq!(range(&(df("75G 60G 15G") + MIRROR)), (1, None), "that row is of another file system");
}

#[test]
fn metadata_is_called_full_only_as_surely_as_the_paste_shows() {
    let headline = |text: String| solution(&text).headline.figure;
    assert_eq!(headline(df("40G 24G 16G") + CHUNKS), "Metadata is full");
    assert_eq!(headline(format!("cp: No space left on device\n{CHUNKS}")), "Metadata looks full");
    assert_eq!(codes(CHUNKS), ["metadata_tight", "partial"]);
    assert!(!codes(&(df("90G 24G 66G") + CHUNKS)).concat().contains("metadata"));
}

#[test]
fn single_and_dup_are_taken_as_one_disk() {
    let text = df("90G 24G 66G") + CHUNKS;
    assert_eq!((devices(&pool(&text)), said(&text, "one_disk").is_empty()), (vec![(89, 39)], false));
}

#[test]
fn totals_show_a_missing_disk_and_mixed_profiles() {
    let totals = "Overall:\nDevice size: 150.00GiB\nDevice allocated: 64.00GiB\nDevice missing: 50.00GiB\n";
    assert_eq!((range(totals), &*codes(totals)[0]), ((0, None), "degraded"));
    let mixed = format!("Data, single: total=2.00GiB, used=1.00GiB\n{MIRROR}");
    assert!(said(&mixed, "several_profiles").contains("single and raid1 data"));
}

#[test]
fn a_full_pool_is_told_the_ways_out() {
    let pair = USAGE.replace("150.00", "64.00").replace("68.00GiB", "1.00MiB").replace("18.00GiB", "1.00MiB");
    let message = said(&pair.replace("Used:30.00", "Used:30.90"), "full");
    assert!(message.contains("snapshots") && message.contains("32 GiB adds 16 GiB"), "{message}");
    assert!(message.contains("worth buying is 64 GiB, which adds 32 GiB"), "{message}");
    assert_eq!(said(&pair.replace("Used:30.00", "Used:20.00"), "full") + &said(USAGE, "full"), "");
    let idle_metadata = "Total devices 1 FS bytes used 900.00GiB\ndevid 1 size 980.00GiB used 980.00GiB path /dev/sda\n\
                         Data, single: total=900.00GiB, used=899.00GiB\nMetadata, DUP: total=40.00GiB, used=1.00GiB";
    assert_eq!(said(idle_metadata, "full"), "", "a balance of metadata would help");
    assert_ne!(said("Filesystem Type Size Used Avail Use% Mounted on\n/dev/sda btrfs 500G 499G 0 100% /", "full"), "");
}

#[test]
fn errors_are_read_in_upstreams_words() {
    use Failure::*;
    for (message, failure) in [
        ("ERROR: error during balancing '/mnt': No space left on device", BalanceNoSpace),
        ("[9.1] BTRFS info (device sda): 2 enospc errors\nduring balance", BalanceNoSpace),
        ("BTRFS info (device sda): balance: ended with status: -28", BalanceNoSpace),
        ("ERROR: error removing device '/dev/sdb': No space left on device", RemovalNoSpace),
        ("ERROR: unable to resize '/mnt': no enough free space", RemovalNoSpace),
        (
            "BTRFS: error (device sda: state A) in f:1: errno=-28 No space left\nBTRFS info (device sda): forced readonly",
            ReadOnlyNoSpace,
        ),
        ("BTRFS error (device sda state A): Transaction aborted (error -ENOSPC)", ReadOnlyNoSpace),
        (
            "BTRFS: error (device sda) in f:1: errno=-5 IO failure\nBTRFS info (device sda): forced readonly",
            ForcedReadOnly,
        ),
        ("BTRFS error (device sda): devid 2 uuid 0 is missing", MountNeedsDegraded),
        (
            "BTRFS warning (device sda): writable mount is not allowed due to too many missing devices",
            DegradedMountRefused,
        ),
        ("ERROR: unable to start balance, another exclusive operation 'device replace' in progress", Busy),
        ("On btrfs I get: touch: cannot touch 'a': No space left on device", NoSpace),
    ] {
        assert_eq!(pool(message).failures, [failure], "{message}");
        assert_eq!(pool(&format!("{USAGE}{message}")).failures, [failure], "{message}");
        assert_eq!(read_into(message, pool(USAGE)).unwrap().failures, [failure], "{message}");
        assert_ne!(codes(message)[0], "partial", "{message}");
        if failure != NoSpace {
            assert_ne!(codes(&format!("{USAGE}{message}")), codes(USAGE), "{message} changes nothing");
        }
    }
}

#[test]
fn errors_that_are_not_about_space_are_named() {
    for (message, code) in [
        ("ERROR: error during balancing '/mnt': Input/output error", "io_error"),
        ("ERROR: error removing device '/dev/sdb': unable to go below two devices on raid1", "refused_for_disks"),
        ("BTRFS error (device sda): balance: invalid convert data profile raid10", "refused_for_disks"),
    ] {
        assert_eq!(codes(message), [code]);
        assert_ne!(said(&format!("{USAGE}{message}"), code), "");
    }
    assert_eq!(codes("ERROR: error during balancing '/mnt': Invalid argument"), ["partial"]);
}

#[test]
fn errors_that_are_over_or_of_another_pool_change_nothing() {
    let forced = "BTRFS info (device sda): forced readonly\n";
    for log in [
        forced.replace("sda", "vdz"),
        format!("{forced}BTRFS info (device sda): first mount of filesystem 0"),
        format!("/dev/sda /mnt btrfs rw,relatime 0 0\n{forced}"),
        "BTRFS info (device sda): 1 enospc errors during balance\nBTRFS info (device sda): balance: ended with status: 0".into(),
    ] {
        assert_eq!(pool(&format!("{USAGE}{log}")).failures, [], "{log}");
    }
}

#[test]
fn the_mount_and_the_balance_are_read() {
    let with = |line: &str| pool(&format!("{USAGE}{line}"));
    assert_eq!(with("/dev/sda on /mnt type btrfs (ro,degraded)").mount, Some(Mount::ReadOnly));
    assert_eq!(with("/dev/sda /a btrfs ro 0 0\n/dev/sda /b btrfs rw 0 0").mount, Some(Mount::Writable));
    assert_eq!(with("/dev/sda /mnt btrfs defaults 0 0").mount, None);
    assert_eq!(with("Balance on '/my pool' is running, pause requested").balance, Some(Balance::Running));
    assert_eq!(with("BTRFS info (device sda): balance: paused").balance, Some(Balance::Paused));
    assert_eq!(with("No balance found on '/mnt'\nBTRFS info (device sda): balance: paused").balance, None);
}

#[test]
fn every_form_of_error_counts_reads_alike() {
    for counts in [
        "[/dev/sda].read_io_errs 0\n[/dev/sdb].write_io_errs 2\n[/dev/sdb].corruption_errs 5\n[/dev/sdb].write_io_errs 2",
        "Id Path Write errors Read errors Flush errors Corruption errors Generation errors\n-- --\n2 /dev/sdb 2 0 0 5 0",
        "BTRFS error (device sda): bdev /dev/sdb errs: wr 2, rd 0, flush 0, corrupt 5, gen 0",
    ] {
        let errors: Vec<_> = pool(&format!("{USAGE}{counts}")).devices.iter().map(|device| device.errors).collect();
        assert_eq!(errors, [None, Some(Errors { write: 2, corruption: 5, ..Errors::default() })], "{counts}");
    }
    assert!(said(&format!("{USAGE}[/dev/sdz].read_io_errs 1"), "errors_elsewhere").contains("sdz"));
}

#[test]
fn a_named_profile_beats_a_guess() {
    let data = |words: &str| pool(&format!("{words}\n{SHOW}")).data;
    assert_eq!(data("My RAID 0 pool, on a single controller:"), Profile::Raid0);
    assert_eq!(data("type DATA|RAID0\ntype METADATA|RAID1"), Profile::Raid0);
    assert_eq!(data("Data, RAID0: total=2.00GiB, used=1.00GiB"), Profile::Raid0);
    for words in
        ["I want to convert this to raid0.", "# btrfs fi show /mnt/raid0", "Is it raid0 or raid5?", "It is raid6."]
    {
        assert_eq!(data(words), Profile::Raid1, "{words}");
    }
}

/// `filesystem usage -b` of a pool whose disks have these GiB unallocated, and 10 GiB in chunks each.
fn usage_of(profile: Profile, unallocated: &[u64]) -> String {
    let disks = unallocated.len() as u64;
    let rows = |bytes: &dyn Fn(u64) -> u64| {
        let row = |(i, &room): (usize, &u64)| format!("/dev/vd{i} {}\n", bytes(room));
        unallocated.iter().enumerate().map(row).collect::<String>()
    };
    let (room, allocated) = (unallocated.iter().sum::<u64>() * GIB, 10 * disks * GIB);
    let data = crate::ideal::held(crate::profile::Shape::new(profile, None, false), &vec![9 * GIB; disks as usize]);
    format!(
        "Overall:\nDevice size: {}\nDevice allocated: {allocated}\nDevice unallocated: {room}\n\
         Data,{}: Size:{data}, Used:{}\n{}Metadata,RAID1: Size:{}, Used:4096\n{}Unallocated:\n{}",
        room + allocated,
        profile.name(),
        data - GIB,
        rows(&|_| 9 * GIB),
        disks * GIB / 2,
        rows(&|_| GIB),
        rows(&|room| room * GIB),
    )
}

proptest! {
    #![proptest_config(diskfit_core::testing::seeded(60))]

    #[test]
    fn wherever_a_listing_is_cut_the_range_holds_the_whole_answer(
        (profile, _) in prop::sample::select(Profile::REAL.to_vec()),
        unallocated in prop::collection::vec(0..900u64, 4..7),
    ) {
        let text = usage_of(profile, &unallocated);
        let whole = crate::solve(&Instance { metadata_allowance: Some(0.0), ..pool(&text) }).unwrap().free_bytes;
        let lines: Vec<&str> = text.lines().collect();
        for end in 2..lines.len() {
            let partial = solution(&lines[..end].join("\n")).partial.unwrap();
            // Each disk's first MiB is unallocated, and can never be used.
            prop_assert!(partial.least_bytes <= whole + GIB / 16, "{end} lines of {text}");
            prop_assert!(partial.most_bytes.is_none_or(|most| whole <= most + GIB / 16), "{end} lines of {text}");
        }
    }

    #[test]
    fn a_list_reads_alike_however_its_counts_are_written(
        terms in prop::collection::vec((1..5usize, 1..20u64, 0..7usize), 2..4),
        separator in prop::sample::select(vec![", ", " + ", " and ", "; "]),
    ) {
        let written = terms.iter().map(|(count, size, form)| match form {
            0 => format!("{count}x{size}TB"),
            1 => format!("{size}TB x{count}"),
            2 => format!("{count} × {size} TB"),
            3 => format!("{count}x Exos X18 {size}TB"),
            4 => format!("{} {size} TB drives", ["one", "two", "three", "four"][count - 1]),
            5 => format!("{size}tb Red x {count}"),
            _ => format!("{count} disks of {size} TB"),
        });
        let text = written.collect::<Vec<_>>().join(separator) + " raid1";
        let expected = terms.iter().flat_map(|&(count, size, _)| vec![size * 1_000_000_000_000; count]);
        let sizes = pool(&text).devices.iter().map(|Device { size, .. }| size.bytes()).collect::<Vec<_>>();
        prop_assert_eq!(sizes, expected.collect::<Vec<_>>(), "{}", text);
    }
}
