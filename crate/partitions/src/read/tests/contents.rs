//! lsblk, df and LVM beside a table, and listings that are only rough.

use diskfit_core::size::GIB;
use diskfit_listing::Source;

use super::{disk, reading, refusal};
use crate::{
    Change, Instance, ScriptMode,
    read::read,
    solve,
    tests::{has_finding, is_sound},
};

const TABLE: &str = "Disk /dev/sda: 100 GiB, 107374182400 bytes, 209715200 sectors
Units: sectors of 1 * 512 = 512 bytes
Disklabel type: gpt
Device       Start       End   Sectors Size Type
/dev/sda1     2048   4196351   4194304   2G Linux filesystem
/dev/sda2  4196352 209713151 205516800  98G Linux filesystem
";

const TREE: &str = "NAME                MAJ:MIN RM  SIZE RO TYPE  MOUNTPOINTS
loop0                 7:0    0   55M  1 loop  /snap/core
sda                   8:0    0  100G  0 disk
├─sda1                8:1    0    2G  0 part  /boot
└─sda2                8:2    0   98G  0 part
  └─secret          253:0    0   98G  0 crypt
    ├─my--vg-swap_1 253:1    0    8G  0 lvm   [SWAP]
    └─my--vg-root   253:2    0   40G  0 lvm   /var/snap
                                              /
sr0                  11:0    1 1024M  0 rom
";

fn figure(text: &str) -> String {
    solve(&disk(text)).unwrap().headline.figure
}

/// The layers of partition 2, on the way to the file system that would get its room.
fn titles(instance: &Instance) -> Vec<String> {
    solve(instance).unwrap().stacks[1].levels[1..].iter().map(|level| level.title.clone()).collect()
}

#[test]
fn the_tree_is_read_beside_a_table_or_alone_however_it_is_drawn() {
    let folded = TREE.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect();
    let ascii = TREE.replace("├─", "|-").replace("└─", "`-");
    let headless = TREE.split_once('\n').unwrap().1.to_owned();
    for tree in [TREE.to_owned(), folded, ascii, headless] {
        for text in [format!("{TABLE}{tree}"), format!("{tree}{TABLE}"), tree] {
            let expected = ["Encryption “secret”", "LVM “my-vg”", "Volume “root”", "File system"];
            assert_eq!(titles(&disk(&text)), expected, "{text}");
            assert_eq!(figure(&text), "50 GiB of LVM’s space is in no volume");
        }
    }
}

#[test]
fn json_and_pairs_give_what_the_tree_does() {
    let json = r#"{"blockdevices": [{"name": "sda", "size": "100G", "type": "disk", "children": [
        {"name": "sda1", "size": 2147483648, "type": "part"}, {"name": "sda2", "size": "38G", "type": "part",
        "children": [{"name": "vg-root", "size": "38G", "type": "lvm", "mountpoints": ["/"]}]}]}]}"#;
    let pairs = [("sda", "100G", "disk"), ("sda1", "2G", "part"), ("sda2", "38G", "part"), ("vg-root", "38G", "lvm")];
    let pairs = pairs.map(|(name, size, kind)| format!("NAME=\"{name}\" SIZE=\"{size}\" TYPE=\"{kind}\"\n")).concat();
    for text in [json, &pairs] {
        assert_eq!(figure(text), "About 60 GiB of this disk is in no partition");
        assert_eq!(titles(&disk(text))[..2], ["LVM “vg”", "Volume “root”"]);
    }
}

#[test]
fn df_is_read_in_each_of_its_forms() {
    for df in [
        "Filesystem Type Size Used Avail Use% Mounted on\n/dev/sda2 ext4 20G 1G 19G 5% /",
        "Dateisystem 1K-Blöcke Benutzt Verfügbar Verw% Eingehängt auf\n/dev/sda2 20971520 1 2 5% /",
        "Filesystem 1M-blocks Used Available Use% Mounted on\n/dev/sda2\n20480 1 2 5% /my files",
        "/dev/root 20G 1G 19G 5% /",
    ] {
        let expected = "Partition 2 is 98 GiB, and its file system 20 GiB";
        assert_eq!(figure(&format!("{TABLE}{df}")), expected, "{df}");
        let added = read(&Source::new(df), Some(&disk(TABLE))).unwrap().unwrap().instance;
        assert_eq!(solve(&added).unwrap().headline.figure, expected, "{df}");
    }
    for other in
        ["Filesystem Inodes IUsed IFree IUse% Mounted on\n/dev/sda2 6000 1 2 5% /", "/dev/sdb2 20G 1G 19G 5% /"]
    {
        assert_eq!(figure(&format!("{TABLE}{other}")), figure(TABLE));
    }
}

#[test]
fn pvs_tells_a_small_physical_volume_from_a_group_with_room() {
    let lvs = "LV VG Attr LSize Pool\nroot vg -wi-ao---- <40.00g\n";
    let with =
        |size, free| figure(&format!("{TABLE}PV VG Fmt Attr PSize PFree\n/dev/sda2 vg lvm2 a-- {size} {free}\n{lvs}"));
    assert_eq!(with("<40.00g", "0"), "Partition 2 is 98 GiB, and LVM uses 40 GiB of it");
    assert_eq!(with("<98.00g", "58.00g"), "58 GiB of LVM’s space is in no volume");
    let guessed = solve(&disk(&format!("{TABLE}{lvs}"))).unwrap();
    assert!(guessed.findings.iter().any(|finding| finding.code == "contents_guessed"));
}

#[test]
fn a_thin_pool_is_not_taken_for_free_room() {
    let thin = TREE.replace("swap_1", "data_tmeta");
    assert_eq!(figure(&format!("{TABLE}{thin}")), "2 partitions, all aligned");
}

#[test]
fn rounded_listings_show_plain_room_and_none_that_rounding_explains() {
    let parted = |size| {
        format!(
            "Disk /dev/vda: {size}\nSector size (logical/physical): 512B/512B\nPartition Table: msdos\n\
             Number Start End Size Type File system Flags\n1 512B 256MB 256MB primary ext2 boot\n\
             2 257MB 21.5GB 21.2GB extended\n5 257MB 21.5GB 21.2GB logical lvm"
        )
    };
    let machine = |size| {
        format!(
            "/dev/vda:{size}:virt:512:512:msdos::;\n1:1049kB:256MB:255MB:::;\n2:257MB:21.5GB:21.2GB:::;\n5:257MB:21.5GB:21.2GB:::lvm;"
        )
    };
    let cylinders = |bytes| {
        format!(
            "Disk /dev/sda: 21.5 GB, {bytes} bytes\nUnits = cylinders of 16065 * 512 = 8225280 bytes\n\
             Device Boot Start End Blocks Id System\n/dev/sda1 * 1 13 104391 83 Linux\n/dev/sda2 14 2610 20860402+ 8e Linux LVM"
        )
    };
    let lsblk = |size| format!("NAME SIZE TYPE\nsda {size} disk\n├─sda1 243M part\n├─sda2 1K part\n└─sda5 19.8G part");
    for (full, enlarged) in [
        (parted("21.5GB"), parted("42.9GB")),
        (machine("21.5GB"), machine("42.9GB")),
        (cylinders(20 * GIB), cylinders(40 * GIB)),
        (lsblk("20G"), lsblk("40G")),
    ] {
        assert!(has_finding(&solve(&disk(&full)).unwrap(), "no_room"), "{full}");
        let mut instance = disk(&enlarged);
        let solution = solve(&instance).unwrap();
        assert!(solution.free_bytes.abs_diff(20 * GIB) < GIB / 8 && is_sound(&instance), "{enlarged}");
        instance.requests.push(crate::Request::new(GIB.into()));
        let solution = solve(&instance).unwrap();
        assert!(solution.script_mode == ScriptMode::Nothing && solution.gather.is_some());
    }
    assert!(refusal(&lsblk("10G")).contains("more than their disk"));
}

#[test]
fn bare_rows_are_read_and_a_lone_one_is_not_a_whole_table() {
    for rows in [
        "1 2048 4095 1024.0 KiB EF02\n2 4096 8191 2.0 MiB 8300 root",
        "/dev/sda1 2048 4095 2048 1M BIOS boot\n/dev/sda2 4096 8191 4096 2M Linux filesystem",
        "1:2048s:4095s:2048s:::;\n2:4096s:8191s:4096s:::;",
    ] {
        let solution = solve(&disk(rows)).unwrap();
        assert_eq!((solution.partitions[1].end, solution.gather.is_some()), (8191, true), "{rows}");
        assert_eq!(figure(rows.lines().last().unwrap()), "Only a part of the table", "{rows}");
    }
    assert_eq!(figure("/dev/sda5 4096 8191 4096 2M 83 Linux"), "Only a part of the table");
}

#[test]
fn lsblk_is_left_to_the_pool_only_if_several_disks_are_spare() {
    let one = format!("{TREE}sdb 8:16 0 4T 0 disk\n");
    assert_eq!(disk(&one).other_disks.len(), 1);
    let two = format!("{one}sdc 8:32 0 4T 0 disk\n");
    assert!(read(&Source::new(&two), None).unwrap().is_none());
    assert!(read(&Source::new(&two), Some(&disk(TABLE))).unwrap().is_some());
    assert_eq!(disk(&format!("{two}└─sdc1 8:33 0 4T 0 part /media/usb")).name.as_deref(), Some("sda"));
}

#[test]
fn gpart_of_an_enlarged_disk_keeps_its_sectors_and_a_short_table_is_sound() {
    let solution =
        solve(&disk("=> 3 12582907 vtbd0 GPT (50G) [CORRUPT]\n3 125 1 boot (63K)\n128 12582782 2 free (6.0G)"))
            .unwrap();
    assert_eq!((solution.sector_bytes, solution.disk_bytes, solution.partitions.len()), (512, 50 * GIB, 2));
    assert!(!has_finding(&solution, "table_fault"));
}

#[test]
fn these_pastes_cut_anywhere_are_read_or_refused_without_a_panic() {
    let text = format!(
        "{TREE}/dev/mapper/my--vg-root 20G 1G 19G 5% /\nPV VG PSize PFree\n/dev/mapper/secret my-vg 9g 1g\n{TABLE}"
    );
    let cuts = text.char_indices().flat_map(|(at, _)| [&text[..at], &text[at..]]);
    assert!(cuts.filter(|part| read(&Source::new(part), None).is_ok_and(|read| read.is_some())).count() > 100);
    assert!(reading(&text).is_ok());
}

#[test]
fn lists_of_disks_are_left_to_other_readers() {
    let many: String = (0..9_000).map(|i| format!("hd{i} 4T\n")).collect();
    for text in ["1 4TB 3TB 1TB of 900 MB \n2 4TB 3TB 1TB", &format!("NAME SIZE\n{many}")] {
        assert!(read(&Source::new(text), None).unwrap().is_none());
    }
}

#[test]
fn df_of_another_file_system_than_btrfs_asks_for_the_table() {
    let solution = solve(&disk("/dev/sda1 ext4 20G 20G 0 100% /")).unwrap();
    assert!(solution.gather.is_some() && solution.lacks_a_table && solution.suggestions.is_empty());
    assert!(read(&Source::new("/dev/sda1 btrfs 20G 20G 0 100% /"), None).unwrap().is_none());
}

#[test]
fn growing_a_partition_says_what_its_file_system_gains() {
    let headline = |change| {
        let instance = Instance { disk: (160 * GIB).into(), changes: vec![change], ..disk(&format!("{TABLE}{TREE}")) };
        solve(&instance).unwrap().headline.figure
    };
    // The rest is the partition's 60 GiB and the 50 that LVM had free. A set amount leaves those 50 alone.
    assert!(headline(Change::resize(2, "rest".parse().unwrap())).ends_with(" 110 GiB"));
    assert!(headline(Change::grow(2, "10 GiB".parse().unwrap())).ends_with(" 10 GiB"));
}
