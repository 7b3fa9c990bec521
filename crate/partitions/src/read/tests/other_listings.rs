//! Listings other than those of util-linux in English, and pastes that people have cut or marked.

use super::{DUMP, FDISK, PARTED, disk, reading, refusal};
use crate::{Label, Request, ScriptMode};

fn spans(text: &str) -> Vec<(u32, u64, u64)> {
    disk(text).existing.iter().map(|entry| (entry.number, entry.start, entry.end)).collect()
}

fn guesses(text: &str) -> Vec<String> {
    let findings = crate::solve(&disk(text)).unwrap().findings;
    findings.into_iter().filter(|finding| finding.assumption.is_some()).map(|finding| finding.code).collect()
}

/// [`FDISK`] with another heading and other rows.
fn with_rows(rows: &str) -> String {
    format!("{}{rows}", &FDISK[..FDISK.find("Device").unwrap()])
}

#[test]
fn a_row_is_read_however_it_was_marked() {
    for marked in [
        "--> ROW",
        "**ROW**",
        "*ROW*",
        "[b][color=red]ROW[/color][/b]",
        "<span style='color:red'>ROW</span>",
        "ROW   <--- this one",
        "this one: ROW",
        "root@nas:~# ROW",
        "| ROW |",
    ] {
        for text in
            [FDISK, DUMP, PARTED].into_iter().take(if marked.contains(": ") || marked.contains('#') { 2 } else { 3 })
        {
            let row = text.lines().rfind(|line| line.starts_with("/dev/") || line.starts_with("1:2048")).unwrap();
            assert_eq!(spans(&text.replace(row, &marked.replace("ROW", row))), spans(text), "{marked} in {text}");
        }
    }
}

#[test]
fn a_line_that_might_be_a_row_is_refused_by_its_number() {
    for damage in ["/dev/sdb2", "/dev/sda?", "second", ""] {
        assert_eq!(reading(&FDISK.replace("/dev/sda2", damage)).unwrap_err().line(), Some(11), "{damage}");
    }
    assert_eq!(reading(&PARTED.replace("1:2048s", "that one 1:2048s")).unwrap_err().line(), Some(4));
    assert_eq!(spans(&format!("{FDISK}I mean 131072 262143 131072.")), spans(FDISK));
}

#[test]
fn a_table_without_its_rows_is_incomplete_and_not_empty() {
    for text in [
        with_rows(""),
        with_rows("Device Boot Start End Sectors Size Id Type"),
        FDISK.lines().filter(|line| line.starts_with("Disk")).collect::<Vec<_>>().join("\n"),
        DUMP[..DUMP.find("\n\n").unwrap()].into(),
        PARTED[..PARTED.find("1:2048s").unwrap()].into(),
    ] {
        assert!(refusal(&text).contains("none of its rows"), "{text}");
    }
    for ellipsis in ["...", "[…]", "<snip>", "(3 more)", ". . ."] {
        assert!(refusal(&FDISK.replace("/dev/sda2", &format!("{ellipsis}\n/dev/sda2"))).starts_with("Line 11: Rows"));
        assert_eq!(spans(&FDISK.replace("Disk model: Expansion", ellipsis)), spans(FDISK));
    }
}

#[test]
fn no_bare_script_replaces_a_table_that_was_not_seen() {
    let empty = "/dev/sdb:2097152s:scsi:512:512:gpt::;\n1:34s:2097118s:2097085s:free;";
    let bare = FDISK.lines().next().unwrap();
    for text in [empty, bare] {
        let solution = crate::solve(&crate::Instance { requests: vec![Request::new(1.into())], ..disk(text) }).unwrap();
        assert_eq!((solution.sfdisk_mode, solution.parted_mode), (ScriptMode::Nothing, ScriptMode::Nothing));
    }
    assert_eq!(guesses(bare), ["no_table_shown"]);
    assert!(refusal(&format!("/dev/sda: TYPE=\"btrfs\"\n{bare}")).contains("btrfs pool"));
}

#[test]
fn fdisk_is_read_in_other_languages() {
    let rows = &FDISK[FDISK.find("/dev/sda1").unwrap()..];
    for lines in [
        "Disque /dev/sda\u{a0}: 1 GiB, 1073741824\u{a0}octets, 2097152\u{a0}secteurs\nUnités : secteur de 1 × 512 = 512 octets\n\
         Taille (logique / physique) : 512 octets / 4096 octets\ntaille d'E/S (min / opt) : 4096 octets / 33553920 octets\n\
         Type : dos\nIdentifiant : 0x418facc3\nPériphérique Amorçage Début Fin Secteurs Taille Id Type",
        "Disk /dev/sda：1 GiB，1073741824 字节，2097152 个扇区\n扇区大小(逻辑/物理)：512 字节 / 4096 字节\n\
         I/O 大小(最小/最佳)：4096 字节 / 33553920 字节\n类型：dos\n标识符：0x418facc3",
        "Dysk /dev/sda: 1,0 GiB, bajtów: 1 073 741 824, sektorów: 2 097 152\nSektor (log/fiz) w bajtach: 512 / 4096\n\
         Rozmiar we/wy (min/opt) w bajtach: 4096 / 33553920\nTyp: dos\nIdentyfikator: 0x418facc3",
    ] {
        assert_eq!(disk(&format!("{lines}\n{rows}")), disk(FDISK), "{lines}");
    }
}

#[test]
fn fdisk_is_read_in_any_columns_that_place_the_partitions() {
    for rows in [
        "Device Sectors Start\n/dev/sda1 2048 4096",
        "Name End Device Type Sectors\ndata 2 6143 /dev/sda1 Linux root (x86-64) 2048",
        "Device Boot StartCHS EndCHS StartLBA EndLBA Sectors Size Id Type\n/dev/sda1 * 0,65,2 0,97,33 4096 6143 2048 1024K 83 Linux",
        "# Start End Size Type Name\n1 4096 6143 1M BIOS boot",
    ] {
        assert_eq!(spans(&with_rows(rows)), [(1, 4096, 6143)], "{rows}");
    }
    assert!(refusal(&with_rows("Device Start Size\n/dev/sda1 4096 1M")).contains("plain fdisk -l"));
}

#[test]
fn rows_without_their_disk_are_read_with_what_is_guessed() {
    let text = "Device Start End Sectors Size Type\n/dev/nvme0n1p2 256 25855 25600 100M EFI System";
    assert_eq!((spans(text), disk(text).sector_size), (vec![(2, 256, 25_855)], Some(4096)));
    assert_eq!(guesses(text), ["rows_may_be_missing", "label_not_shown", "size_not_shown"]);
}

#[test]
fn a_dump_shows_larger_sectors_and_an_enlarged_disk() {
    assert_eq!(disk(&DUMP.replace("first-lba: 34", "first-lba: 6")).sector_size, Some(4096));
    assert_eq!(guesses(&DUMP.replace("first-lba: 34", "first-lba: 256")), ["sector_size_not_shown", "size_from_table"]);
    let enlarged = disk(&format!("GPT PMBR size mismatch (2097151 != 4194303) will be corrected by write.\n{DUMP}"));
    assert_eq!((enlarged.disk.bytes(), enlarged.table.last_usable), (2 << 30, Some(2_097_118)));
}

#[test]
fn the_listings_of_bsd_and_macos_are_read_and_a_missing_row_is_noticed() {
    let gpart = "=> 40 2097072 ada0 GPT (1.0G)\n40 1024 1 freebsd-boot (512K)\n1064 984 - free - (492K)\n\
                 2048 2095064 ada0p2 freebsd-zfs (1.0G)";
    let gpt = "start size index contents\n0 1 PMBR\n1 1 Pri GPT header\n2 32 Pri GPT table\n34 6\n\
               40 1024 1 GPT part - C12A7328-F81F-11D2-BA4B-00A0C93EC93B\n1064 984\n2048 2095064 2 GPT part - \"Data\"\n\
               2097112 7\n2097119 32 Sec GPT table\n2097151 1 Sec GPT header";
    for text in [gpart, gpt] {
        assert_eq!((spans(text), disk(text).disk.bytes()), (vec![(1, 40, 1063), (2, 2048, 2_097_111)], 1 << 30));
        assert_eq!(guesses(text), [] as [&str; 0]);
        let cut: Vec<&str> = text.lines().filter(|line| !line.starts_with("2048")).collect();
        assert_eq!(guesses(&cut.join("\n")), ["rows_may_be_missing"]);
    }
}

#[test]
fn exact_output_of_windows_is_read_and_rounded_output_names_the_command() {
    let exact = "DiskNumber PartitionNumber Offset Size Type\n--- --- --- --- ---\n0 1 1048576 104857600 IFS\n1 1 17408 16759808 Reserved";
    assert_eq!((spans(exact), disk(exact).label), (vec![(1, 2048, 206_847)], Label::Dos));
    assert_eq!(reading(exact).unwrap().choices.len(), 2);
    for (text, command) in [
        ("Partition ###  Typ  Größe  Offset\nPartition 1    Primär  100 MB  1024 KB", "Get-Partition"),
        ("PartitionNumber  DriveLetter Offset  Size Type\n1  C  1048576  100 MB Basic", "Select-Object"),
        (
            "/dev/disk0 (internal):\n#: TYPE NAME SIZE IDENTIFIER\n0: GUID_partition_scheme *500.3 GB disk0",
            "gpt -r show",
        ),
        (
            "Unpartitioned space /dev/sda: 1 MiB, 1048576 bytes, 2048 sectors\nStart End Sectors Size\n2048 4095 2048 1M",
            "fdisk -l",
        ),
    ] {
        assert!(refusal(text).contains(command), "{text}");
    }
}
