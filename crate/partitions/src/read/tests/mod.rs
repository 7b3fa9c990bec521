//! The corners of each format. The API tests read what the real tools print.

mod contents;
mod other_listings;

use diskfit_listing::{Reading, Source};

use super::read;
use crate::Instance;

const FDISK: &str = "Disk /dev/sda: 1 GiB, 1073741824 bytes, 2097152 sectors
Disk model: Expansion
Units: sectors of 1 * 512 = 512 bytes
Sector size (logical/physical): 512 bytes / 4096 bytes
I/O size (minimum/optimal): 4096 bytes / 33553920 bytes
Disklabel type: dos
Disk identifier: 0x418facc3

Device     Boot  Start     End Sectors  Size Id Type
/dev/sda1  *     65535  131069   65535   32M 83 Linux
/dev/sda2       131072  262143  131072   64M 82 Linux swap / Solaris

Partition 1 does not start on physical sector boundary.
";

const DUMP: &str = r#"label: gpt
label-id: 2042C17D-687A-F64B-81F2-A592C4DD42FE
device: /dev/nvme0n1
unit: sectors
first-lba: 34
last-lba: 2097118

/dev/nvme0n1p2 : start= 2048, size= 2048, type=0FC63DAF-8483-4772-8E79-3D69D8477DE4, uuid=45601A20-3864-F949-A742-22F16B74D5CA, name="a\x22, \xc3\xa9", attrs="GUID:60,63"
"#;

const PARTED: &str = "BYT;\n/dev/sdb:2097152s:scsi:512:4096:gpt:ATA a\\:b:;\n1:34s:2047s:2014s:free;\n1:2048s:4095s:2048s:ext4:a\\: b:;\n";

fn reading(text: &str) -> diskfit_core::Result<Reading<Instance>> {
    read(&Source::new(text), None)?.ok_or_else(|| diskfit_core::Error::unreadable("This is no partition table."))
}

fn disk(text: &str) -> Instance {
    reading(text).unwrap().instance
}

fn refusal(text: &str) -> String {
    reading(text).unwrap_err().to_string()
}

#[test]
fn the_bogus_optimal_size_is_named_and_not_used() {
    let solution = crate::solve(&disk(FDISK)).unwrap();
    assert!(crate::tests::has_finding(&solution, "bogus_optimal_io"));
    assert_eq!(solution.partitions.iter().map(|partition| partition.aligned).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn the_stripe_of_a_raid_becomes_the_grain() {
    assert_eq!(disk(&FDISK.replace("33553920", "1572864")).grain, Some(1_572_864.into()));
    assert_eq!(disk(&FDISK.replace("33553920", "262144")).grain, None);
}

#[test]
fn a_dump_keeps_everything_even_when_mail_folds_its_rows() {
    let instance = disk(DUMP);
    let entry = &instance.existing[0];
    assert_eq!(
        (entry.number, entry.name.as_deref(), entry.attributes.as_deref()),
        (2, Some("a\", é"), Some("GUID:60,63"))
    );
    assert_eq!(instance.disk.bytes(), 1 << 30);
    assert_eq!(disk(&DUMP.replace(", uuid", ",\nuuid").replace(", \\xc3", ",\n\\xc3")), instance);
}

#[test]
fn a_dump_with_a_blanked_uuid_can_be_added_to() {
    let mut instance = disk(&DUMP.replace("45601A20", "xxxxxxxx"));
    instance.requests.push(crate::Request::new(1.into()));
    assert_eq!(crate::solve(&instance).unwrap().script_mode, crate::ScriptMode::Append);
}

#[test]
fn old_versions_of_fdisk_and_sfdisk_are_read() {
    let fdisk = "Disk /dev/hda: 80.0 GB, 80026361856 bytes\n255 heads, 63 sectors/track, 9729 cylinders\n\
                 Units = sectors of 1 * 512 = 512 bytes\nDevice Boot Start End Blocks Id System\n\
                 /dev/hda1 * 63 208844 104391+ 83 Linux";
    let sfdisk =
        "unit: sectors\n/dev/hda1 : start= 63, size= 208782, Id=83, bootable\n/dev/hda2 : start= 0, size= 0, Id= 0";
    for instance in [disk(fdisk), disk(sfdisk)] {
        let [entry] = &instance.existing[..] else { panic!("one partition") };
        assert_eq!((instance.label, entry.start, entry.end, entry.bootable), (crate::Label::Dos, 63, 208_844, true));
    }
}

#[test]
fn several_disks_are_offered_with_the_empty_ones_last() {
    let text = format!("Disk /dev/loop0: 4 MiB, 4194304 bytes, 8192 sectors\n{PARTED}{FDISK}{DUMP}");
    let choices = reading(&text).unwrap().choices;
    let devices: Vec<&str> = choices.iter().map(|choice| choice.split(':').next().unwrap()).collect();
    assert_eq!(devices, ["/dev/sdb", "/dev/sda", "/dev/nvme0n1"]);
    let chosen = read(&Source::new(&text).choosing(Some(1)), None).unwrap().unwrap();
    assert_eq!(chosen.instance.other_disks.len(), 2);
    assert_eq!(crate::Instance { other_disks: Vec::new(), ..chosen.instance }, disk(FDISK));
}

#[test]
fn requests_carry_over_only_to_a_disk_of_the_same_size() {
    for (bytes, kept) in [(1_070_000_000, 1), (2 << 30, 0)] {
        let plan = Instance::new(bytes, crate::Label::Gpt, [crate::Request::new(1.into())]);
        let after = read(&Source::new(FDISK), Some(&plan)).unwrap().unwrap().instance;
        assert_eq!(after.requests.len(), kept);
    }
}

#[test]
fn prose_and_other_commands_are_passed_over() {
    let after = "/dev/sda1 is my root.\n$ mount\n/dev/sda1 on / type ext4\n10:30:15 done";
    assert_eq!(disk(&format!("device: a USB disk\n{FDISK}{after}")), disk(FDISK));
    assert_eq!(disk(&format!("device: a USB disk\n{DUMP}{after}")), disk(DUMP));
}

#[test]
fn a_damaged_row_is_refused_by_its_line() {
    for (text, line) in [
        (FDISK.replace("262143", "262144"), 11),
        (FDISK.replace("131072  262143", "l31072  262143"), 11),
        (DUMP.replace("size= 2048", "size= 2O48"), 8),
        (DUMP.replace("start=", "strat="), 8),
        (PARTED.replace(":ext4:a\\: b:;", ""), 4),
    ] {
        assert_eq!(reading(&text).unwrap_err().line(), Some(line), "{text}");
    }
}

#[test]
fn output_that_cannot_be_judged_names_the_command_to_run() {
    assert!(refusal("BYT;\n/dev/sdb:100%:scsi:512:512:gpt::;").contains("fdisk -l"));
    assert!(
        refusal("Found invalid GPT and valid MBR; converting\nDisk /dev/a: 99 sectors, 1 MiB").contains("sfdisk -d")
    );
    assert!(refusal("{\"partitiontable\": {\"label\": \"dos\", \"partitions\": [").contains("stops before its end"));
}

#[test]
fn btrfs_output_and_tables_are_left_to_other_readers() {
    for text in ["Label: none uuid: 1\ndevid 1 size 1.00GiB used 0.00B path /dev/sda1", "device,size\n/dev/sda1,4 TB"] {
        assert!(read(&Source::new(text), None).unwrap().is_none());
    }
}

#[test]
fn a_paste_cut_anywhere_is_read_or_refused_without_a_panic() {
    for text in [FDISK, DUMP, PARTED] {
        let cuts = (0..text.len()).flat_map(|at| [&text[..at], &text[at..]]);
        assert!(cuts.filter(|part| reading(part).is_ok()).count() > 0);
    }
}
