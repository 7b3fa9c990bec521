//! Pastes of several commands, or of several pools, and what they show besides.

use super::*;

const DF: &str = "Data, RAID1: total=31.00GiB, used=29.50GiB\nMetadata, RAID1: total=1.00GiB, used=512.00MiB\n\
                  GlobalReserve, single: total=128.00MiB, used=0.00B\n";
const BOOT: &str = "Label: 'boot disk' uuid: 0\nTotal devices 1 FS bytes used 1.00GiB\n\
                    devid 1 size 900.00GiB used 2.00GiB path /dev/vda\n";

#[test]
fn filesystem_df_goes_to_the_pool_that_it_fits() {
    let text = format!("{BOOT}{SHOW}{DF}");
    assert_eq!((pool(&text).devices.len(), said(&text, "profile_guessed")), (2, String::new()));
    assert_eq!(pool_of(reading(&text, 1)).data_chunks, []);
    assert!(reading(&text, 0).choices[1].contains("boot disk"));

    let about_boot =
        format!("{SHOW}{BOOT}Data, single: total=1.50GiB, used=0.90GiB\nMetadata, DUP: total=256.00MiB, used=99.00MiB");
    assert_eq!(devices(&pool(&about_boot)), [(900, 2)]);
}

#[test]
fn filesystem_df_of_another_pool_is_not_used() {
    let text = format!("{BOOT}{DF}");
    assert_eq!(pool(&text).data, Profile::Single);
    assert!(said(&text, "part_unused").contains("line 4"));
    assert_eq!(read_into(DF, pool(BOOT)).unwrap().devices, []);
}

#[test]
fn filesystem_df_twice_counts_once() {
    assert_eq!(pool(&format!("{SHOW}{DF}{DF}")), pool(&format!("{SHOW}{DF}")));
    let before = DF.replace("31.00GiB", "45.00GiB");
    for text in [format!("{before}{SHOW}{DF}"), format!("{DF}{SHOW}{before}")] {
        assert_eq!(pool(&text).data_chunks[0].unused.bytes(), 3 * GIB / 2);
        assert_ne!(said(&text, "listings_differ"), "");
    }
    assert!(said(&format!("{SHOW}{before}"), "contradiction").contains("92 GiB allocated"));
}

#[test]
fn filesystem_df_pasted_later_settles_the_guess() {
    let (later, together) = (read_into(DF, pool(SHOW)).unwrap(), pool(&format!("{SHOW}{DF}")));
    assert_eq!(later, together);
    assert_eq!(together.global_reserve.unwrap().bytes(), GIB / 8);
}

#[test]
fn a_balance_is_not_said_to_free_live_metadata() {
    let text = "Total devices 1 FS bytes used 700.00GiB\ndevid 1 size 1000.00GiB used 800.00GiB path /dev/sda\n\
                Data, single: total=600.00GiB, used=600.00GiB\nMetadata, DUP: total=100.00GiB, used=99.00GiB";
    let solution = solution(text);
    assert!(!solution.balance_helps && solution.balanced_bytes.abs_diff(solution.usable_bytes) < 2 * GIB);
}

#[test]
fn device_usage_may_be_sorted_by_path() {
    let disk =
        |name, id| format!("/dev/{name}, ID: {id}\nDevice size: 9.00GiB\nData,RAID1: 4.00GiB\nUnallocated: 5.00GiB\n");
    let one = disk("sda", 3) + &disk("sdb", 1) + &disk("sdc", 2);
    assert_eq!(pool(&one).devices.iter().flat_map(|device| device.devid).collect::<Vec<_>>(), [1, 2, 3]);
    assert!(solution(&one).headline.figure.starts_with("At least"));
    assert_eq!(reading(&(one + &disk("sdd", 1)), 0).choices.len(), 2);
}

#[test]
fn show_gives_usage_its_devids_even_under_other_paths() {
    let reading = reading(&format!("{SHOW}{USAGE}"), 0);
    assert!(reading.choices.is_empty());
    assert_eq!(pool_of(reading).devices.iter().flat_map(|device| device.devid).collect::<Vec<_>>(), [1, 2]);
}

#[test]
fn the_pool_in_trouble_comes_first() {
    let degraded = BOOT.replace("devices 1", "devices 2") + "*** Some devices missing\n";
    assert!(pool(&format!("{SHOW}{degraded}")).devices[1].missing);
    assert_eq!(pool(&format!("{SHOW}{BOOT}BTRFS error (device vda): No space left")).devices.len(), 1);
    assert_ne!(said(&format!("{USAGE}{degraded}"), "other_pool"), "");
}

#[test]
fn a_warning_names_the_missing_devid() {
    let text = format!("{BOOT}warning, device 7 is missing\n{}", SHOW.replace("devices 2", "devices 3"));
    assert_eq!(pool(&text).devices[2].devid, Some(7));
}

#[test]
fn a_member_is_never_repartitioned() {
    let fdisk = "Disk /dev/sdb: 50 GiB, 53687091200 bytes, 104857600 sectors\nUnits: sectors of 1 * 512 = 512 bytes\n";
    for output in [SHOW, USAGE] {
        assert!(reading(&format!("{fdisk}{output}"), 0).notes.concat().contains("partition tables"));
    }
    for output in [DF, "[/dev/sdb].write_io_errs 0"] {
        assert!(read(&format!("{output}\n{fdisk}")).unwrap().is_partial);
    }
}

#[test]
fn a_kernel_before_5_15_is_applied() {
    for (line, is_old) in [
        ("Linux nas 4.19.0-6-amd64 #1 SMP Debian 4.19.67-2 x86_64 GNU/Linux", true),
        ("5.4.0-42-generic", true),
        ("I run kernel 5.10.", true),
        ("[0.0] Linux version 3.10.0-1160.el7.x86_64", true),
        ("Linux nas 5.15.0-1 #1 SMP", false),
        ("6.1.0", false),
        ("This is on Linux 4.19", true),
        ("Alpine Linux 3.18.4", false),
        ("3.4.2019", false),
        ("btrfs-progs v4.15.1", false),
        ("On Linux with btrfs-progs 5.4.1", false),
        ("Linux Mint 19.3 or Oracle Linux 4.8", false),
        ("It was kernel 4.9.\nNow it is kernel 6.6.", false),
    ] {
        let text = format!("{line}\n{USAGE}");
        assert_eq!(
            (pool(&text).before_5_15, said(&text, "old_kernel").contains("is applied")),
            (is_old, is_old),
            "{line}"
        );
    }
    assert!(!read_into(USAGE, pool(&format!("4.9.0\n{USAGE}"))).unwrap().before_5_15);
}

#[test]
fn unusable_zones_are_no_room() {
    let text = USAGE.replace("Free (est", "Device zone unusable: 1.00GiB\nDevice zone size: 256.00MiB\nFree (est");
    assert_eq!(solution(USAGE).free_bytes - solution(&text).free_bytes, GIB);
    assert!(said(&text, "zoned").contains("does not model"));
}

#[test]
fn synology_is_named_only_on_evidence() {
    let below = |path: &str, prose: &str| said(&format!("{prose}\n{}", BOOT.replace("/dev/vda", path)), "layer_below");
    assert!(below("/dev/md0", "").contains("md array") && below("/dev/vg0/root", "").is_empty());
    assert!(
        below("/dev/md2", "My Synology:").contains("Synology")
            && below("/dev/mapper/cachedev_0", "").contains("Synology")
    );
}
