//! Pools in trouble: what the log, the mounts and a scrub show, and what is then planned.

use diskfit_core::Severity;

use super::*;
use crate::{Change, Solution, solve};

const UUID: &str = "0a1b2c3d-1111-2222-3333-444444444444";

fn mirror(paths: [&str; 3], more: &str) -> String {
    let rows = paths
        .iter()
        .zip(1..)
        .map(|(path, devid)| format!("devid {devid} size 100.00GiB used 22.00GiB path /dev/{path}\n"));
    format!(
        "Label: none uuid: {UUID}\nTotal devices 3 FS bytes used 30.00GiB\n{}Data, RAID1: total=32.00GiB, used=29.90GiB\n\
         Metadata, RAID1: total=1.00GiB, used=100.00MiB\n{more}",
        rows.collect::<String>()
    )
}

fn with(more: &str) -> Solution {
    solution(&mirror(["sda", "sdb", "sdc"], more))
}

fn changed(more: &str, change: Change) -> Solution {
    solve(&Instance { changes: vec![change], ..pool(&mirror(["sda", "sdb", "sdc"], more)) }).unwrap()
}

fn alarms(solution: &Solution) -> Vec<&str> {
    solution
        .findings
        .iter()
        .filter(|finding| finding.severity != Severity::Note)
        .map(|finding| &*finding.code)
        .collect()
}

fn commands(solution: &Solution) -> Vec<&str> {
    solution
        .plan
        .steps
        .iter()
        .map(|step| step.command.trim_start_matches("btrfs ").trim_end_matches(" \"$MNT\""))
        .collect()
}

const CORRECTED: &str = "BTRFS error (device sda): parent transid verify failed on logical 4096 mirror 2 wanted 9 found 4\n\
    BTRFS info (device sda): read error corrected: ino 0 off 4096 (dev /dev/sdc sector 8)\n";
const SCRUBBED: &str = "Status: finished\nError summary: no errors found\n";

#[test]
fn every_message_from_a_warning_up_is_quoted_in_order_unless_it_is_known() {
    for level in ["warning", "error", "critical"] {
        let log = format!(
            "BTRFS {level} (device sdb): odd thing 1 in {UUID}\nBTRFS {level} (device sdb): odd thing 2 in {UUID}\nBTRFS {level} (device sdb): another"
        );
        let quotes = said(&mirror(["sda", "sdb", "sdc"], &log), "unexplained_message");
        assert_eq!(quotes.matches("odd thing").count(), 1);
        assert!(quotes.find("odd thing 1") < quotes.find("another") && !quotes.contains(UUID), "{quotes}");
    }
    assert_eq!(alarms(&with("[1.0] I/O error, dev sdb, sector 8 op 0x0:(READ)")), ["unexplained_message"]);
}

#[test]
fn harmless_messages_and_those_of_other_pools_raise_no_alarm() {
    for log in [
        "BTRFS warning (device sda): discard failed while removing blockgroup: errno=-512 unknown",
        "BTRFS: Transaction aborted (error -5)\nBTRFS: error (device dm-3) in commit:24: errno=-5 IO failure",
        "BTRFS info (device sda): first mount of filesystem 99999999-1111-2222-3333-444444444444\n\
         BTRFS critical (device sda): corrupt leaf: root=5",
        "I/O error, dev sdd, sector 8",
        "Balance on '/mnt' is running\nBTRFS info (device sda): balance: ended with status: 0",
    ] {
        assert_eq!(alarms(&with(log)), [""; 0], "{log}");
    }
}

#[test]
fn corrected_reads_call_for_a_scrub_first_unless_one_has_run_since() {
    let removal = changed(CORRECTED, Change::remove(0));
    assert_eq!((alarms(&removal), commands(&removal)[0]), (vec!["stale_copies"], "scrub start -B"));
    let end = "BTRFS info (device sda): scrub: finished on devid 3 with status: 0\n";
    assert_eq!(alarms(&with(&format!("{SCRUBBED}{CORRECTED}{end}"))), [""; 0]);
    assert_eq!(alarms(&with(&format!("{SCRUBBED}{end}{CORRECTED}"))), ["stale_copies"]);
}

#[test]
fn without_checksums_a_stale_disk_is_replaced_before_any_data_moves() {
    let paste = format!("/dev/sda /mnt btrfs rw,nodatasum,nodatacow 0 0\n{CORRECTED}");
    assert_eq!(commands(&with(&paste)), ["replace start -B -r 3 \"$NEW1\""]);
    assert!(commands(&changed(&paste, Change::remove(0)))[0].starts_with("replace start -B -r 3"));
    assert!(!changed(&paste, Change::remove(2)).plan.possible);
}

#[test]
fn a_damaged_pool_gets_no_plan() {
    let both_copies =
        [1, 2].map(|n| format!("BTRFS error (device sda): bad tree block start, mirror {n} want 4096 have 0\n"));
    for (log, code) in [
        (&*both_copies.concat(), "damaged"),
        ("BTRFS critical (device sda): corrupt leaf: root=5 block=4096 slot=1", "damaged"),
        ("Error summary: csum=3\nCorrected: 1\nUncorrectable: 2", "damaged"),
        ("BTRFS error (device sda): open_ctree failed", "mount_failed"),
    ] {
        let solution = changed(log, Change::add(100 * GIB));
        assert_eq!((&*solution.findings[0].code, solution.findings[0].severity), (code, Severity::Danger));
        assert!(
            !solution.plan.possible && solution.plan.script.is_none() && solution.findings[0].message.contains("-o ro")
        );
    }
}

#[test]
fn a_swap_file_counts_if_it_is_on_this_pool() {
    let swaps = |file| format!("/dev/sda /mnt btrfs rw 0 0\nFilename Type Size Used Priority\n{file} file 1024 0 -2");
    assert_eq!(changed(&swaps("/mnt/swap"), Change::remove(0)).plan.before[0].command, "swapoff \"$SWAPFILE\"");
    assert_eq!(alarms(&with(&swaps("/mnt2/swap"))), [""; 0]);
    let logged = "BTRFS warning (device sda): block groups with swapfile extents will not be scrubbed or balanced\n";
    assert_eq!(alarms(&with(logged)), ["swap_file"]);
    assert_eq!(alarms(&with(&format!("{logged}{}", swaps("/swap")))), [""; 0]);
}

#[test]
fn health_is_unchecked_without_both_the_log_and_the_mount() {
    let (mount, log) = ("/dev/sda /mnt btrfs rw 0 0\n", "No BTRFS messages\n");
    assert!(["", mount, log].iter().all(|more| with(more).gather.is_some()));
    assert_eq!(with(&format!("{mount}{log}")).gather, None);
}

#[test]
fn partitions_of_one_disk_fail_together() {
    let shared = pool(&mirror(["sda1", "sda2", "sdb1"], ""));
    let survives = |change| {
        solve(&Instance { changes: vec![change], ..shared.clone() })
            .unwrap()
            .plan
            .steps
            .last()
            .unwrap()
            .failures_survived
    };
    assert_eq!(alarms(&solve(&shared).unwrap()), ["shared_disk"]);
    assert_eq!([survives(Change::add(100 * GIB)), survives(Change::remove(1))], [0, 1]);
    assert_eq!(alarms(&solution(&mirror(["nvme0n1", "nvme0n2", "sdb1"], ""))), [""; 0]);
}

#[test]
fn data_is_called_lost_only_if_too_little_is_left_to_hold_it() {
    let half_converted = |present: u64| {
        solution(&format!(
            "Total devices 2 FS bytes used 98.00GiB\ndevid 1 size 200.00GiB used {present}.00GiB path /dev/sda\n\
             *** Some devices missing\nData, single: total=80.00GiB, used=78.00GiB\n\
             Data, RAID1: total=20.00GiB, used=19.90GiB\nMetadata, RAID1: total=1.00GiB, used=100.00MiB"
        ))
    };
    assert_eq!(half_converted(101).headline.figure, "1 disk is missing");
    assert_eq!(half_converted(90).headline.figure, "Data is lost");
    assert!(half_converted(101).plan.needs[0].meaning.contains("size is not known"));
}

#[test]
fn a_failed_write_is_explained_by_the_row_of_df_that_it_names() {
    let df = "/dev/sda btrfs 100G 100G 0 100% /\n/dev/sdb btrfs 7.3T 2.9T 4.4T 40% /srv\n/dev/sdc btrfs 4T 2T 0 100% /srv/a\n";
    let figure = |error: &str| solution(&format!("{error}\n{df}")).headline.figure;
    assert_eq!(figure("cp: error writing '/srv/ab': No space left on device"), "Metadata is probably full");
    assert_eq!(figure("Error: ENOSPC: write '/srv/a/b'"), "The free space cannot be used");
    assert_eq!(figure("touch: '/etc/x': Auf dem Gerät ist kein Speicherplatz mehr verfügbar"), "The pool is full");
    assert_eq!(read(&format!("write: ENOSPC\n{df}")).unwrap().choices.len(), 3);
}

#[test]
fn a_log_that_runs_backwards_is_read_in_order_of_time() {
    let lines = [
        format!("Jan 31 23:00:00 nas kernel: BTRFS info (device sda): first mount of filesystem {UUID}"),
        "Feb 01 09:14:00 nas kernel: BTRFS info (device sda: state EA): forced readonly".into(),
    ];
    for log in [[0, 1], [1, 0]].map(|order| order.map(|at| &*lines[at]).join("\n")) {
        assert_eq!(alarms(&with(&log)), ["read_only"]);
    }
}

#[test]
fn a_scrub_counts_in_each_form_and_only_for_its_own_pool() {
    assert_eq!(alarms(&with("data_extents_scrubbed: 9\nuncorrectable_errors: 12")), ["damaged"]);
    assert_eq!(
        alarms(&with("Status: aborted\nError summary: csum=5\nCorrected: 5\nUncorrectable: 0")),
        ["stale_copies"]
    );
    assert_eq!(alarms(&with("Status: finished\nError summary: csum=5\nCorrected: 5\nUncorrectable: 0")), [""; 0]);
    assert_eq!(
        alarms(&with("UUID: 99999999-1111-2222-3333-444444444444\nError summary: csum=2\nUncorrectable: 2")),
        [""; 0]
    );
}

#[test]
fn volumes_that_lsblk_shows_on_one_disk_fail_together() {
    let lsblk = "NAME SIZE TYPE\nsda 200G disk\n├─vg-a 100G lvm\n└─vg-b 100G lvm\nsdb 100G disk";
    assert_eq!(alarms(&solution(&mirror(["mapper/vg-a", "mapper/vg-b", "sdb"], lsblk))), ["shared_disk"]);
}
