//! Old, broken and mangled output. What today's tools print is tested on recordings, in `www/tests/api`.

mod contradictions;
mod forms;
mod parts;
mod posts;
mod troubles;

use diskfit_core::{Error, Result, json, size::GIB};
use diskfit_listing::{Reading, Source};

use crate::{Instance, Profile};

/// Tries both of this model's readers, in the order in which `diskfit` does.
pub(super) fn read_source(source: &Source<'_>, into: Option<&Instance>) -> Result<Reading<Instance>> {
    let outcome = super::read_output(source, into).transpose().or_else(|| super::read(source, into).transpose());
    outcome.unwrap_or_else(|| Err(Error::unreadable("This is no pool.")))
}

fn read(text: &str) -> Result<Reading<Instance>> {
    read_source(&Source::new(text), None)
}

fn reading(text: &str, choice: usize) -> Reading<Instance> {
    read_source(&Source::new(text).choosing(Some(choice)), None).unwrap()
}

fn pool_of(reading: Reading<Instance>) -> Instance {
    reading.instance
}

fn pool(text: &str) -> Instance {
    pool_of(reading(text, 0))
}

/// Each device's size and used bytes, in GiB.
fn devices(pool: &Instance) -> Vec<(u64, u64)> {
    pool.devices
        .iter()
        .map(|device| (device.size.bytes() / GIB, diskfit_core::Size::or_zero(&device.used) / GIB))
        .collect()
}

fn solution(text: &str) -> crate::Solution {
    crate::solve(&pool(text)).unwrap()
}

/// The message of the finding with this code, or nothing.
fn said(text: &str, code: &str) -> String {
    solution(text).findings.into_iter().filter(|finding| finding.code == code).map(|finding| finding.message).collect()
}

fn read_into(text: &str, pool: Instance) -> diskfit_core::Result<Instance> {
    read_source(&Source::new(text), Some(&pool)).map(pool_of)
}

/// Why a listing gave only a partial answer.
fn flaw(text: &str) -> String {
    assert!(read(text).unwrap().is_partial, "{text}");
    said(text, "part_unused")
}

fn refusal(text: &str) -> String {
    read(text).unwrap_err().to_string()
}

const SHOW: &str = "Label: 'media'  uuid: 11111111-2222-3333-4444-555555555555
    Total devices 2 FS bytes used 30.00GiB
    devid 1 size 100.00GiB used 32.00GiB path /dev/mapper/luks-66666666-7777-8888-9999-aaaaaaaaaaaa
    devid 2 size 50.00GiB used 32.00GiB path /dev/sdb
";

const USAGE: &str = "Overall:
    Device size: 150.00GiB
    Device allocated: 64.00GiB
    Free (estimated): 44.00GiB (min: 44.00GiB)
    Data,RAID1: Size:31.00GiB, Used:30.00GiB
    /dev/sda 31.00GiB
    /dev/sdb 31.00GiB
    Metadata,RAID1: Size:1.00GiB, Used:100.00MiB
    /dev/sda 1.00GiB
    /dev/sdb 1.00GiB
    Unallocated:
    /dev/sda 68.00GiB
    /dev/sdb 18.00GiB
";

#[test]
fn no_uuid_reaches_the_instance() {
    let json = json::write(&pool(SHOW));
    assert!(!json.contains("1111") && !json.contains("6666") && json.contains("sdb"), "{json}");
}

#[test]
fn show_says_which_profile_it_assumed() {
    assert!(said(SHOW, "profile_guessed").contains("raid1 is assumed"));
    assert_eq!(pool(&SHOW.replace("used 30.00GiB", "used 62.00GiB")).data, Profile::Single);
}

#[test]
fn filesystem_df_gives_show_its_profiles() {
    let pool =
        pool(&format!("{SHOW}Data, RAID0: total=62.00GiB, used=60.00GiB\nMetadata, DUP: total=1.00GiB, used=0.00B"));
    assert_eq!((pool.data, pool.metadata), (Profile::Raid0, Some(Profile::Dup)));
    assert_eq!(pool.data_chunks[0].unused.bytes(), 2 * GIB);
}

#[test]
fn gigabytes_were_binary_before_2014() {
    let old = SHOW.replace("GiB", "GB");
    assert_eq!(devices(&pool(&format!("{old}\nBtrfs Btrfs v0.19"))), [(100, 32), (50, 32)]);
    assert_eq!(pool(&old).devices[0].size.bytes(), 100_000_000_000);
}

#[test]
fn a_missing_device_has_three_forms() {
    let three = SHOW.replace("devices 2", "devices 3");
    for (row, size) in [
        ("*** Some devices missing", 0),
        ("devid 3 size 0 used 0 path /dev/sdc MISSING", 0),
        ("devid 3 size 70.00GiB used 5.00GiB path <missing disk> MISSING", 70 * GIB),
    ] {
        let last = pool(&format!("{three}{row}")).devices.pop().unwrap();
        assert_eq!((last.missing, last.size.bytes()), (true, size), "{row}");
    }
    assert!(flaw(&three).contains("has 3 disks"));
}

#[test]
fn usage_wins_over_show_and_takes_its_df_figure() {
    let df = "Filesystem Size Used Avail Use% Mounted on\n/dev/sdz 9G 1G 8G 9% /\n/dev/sda 75G 31G 18,5G 62% /mnt";
    let reading = reading(
        &format!("{}\n$ df -h\n{df}\n{USAGE}", SHOW.replace("mapper/luks-66666666-7777-8888-9999-aaaaaaaaaaaa", "sda")),
        0,
    );
    assert!(reading.choices.is_empty());
    let solution = crate::solve(&pool_of(reading)).unwrap();
    assert_eq!((solution.df_bytes, solution.estimated_bytes), (Some(37 * GIB / 2), Some(44 * GIB)));
}

#[test]
fn the_tools_figures_lapse_once_the_pool_is_edited() {
    let mut pool = pool(USAGE);
    pool.devices.push(crate::Device::new(GIB));
    assert_eq!(crate::solve(&pool).unwrap().estimated_bytes, None);
}

#[test]
fn several_pools_are_a_choice() {
    let text = format!(
        "{SHOW}Label: none uuid: 0\nTotal devices 1 FS bytes used 1.00GiB\ndevid 1 size 9.00GiB used 2.00GiB path /dev/vda"
    );
    assert_eq!(reading(&text, 0).choices.len(), 2);
    assert_eq!(devices(&pool_of(reading(&text, 1))), [(9, 2)]);
}

#[test]
fn a_paste_that_lost_rows_says_so() {
    assert!(flaw(&USAGE[..USAGE.rfind("/dev/sdb").unwrap()]).contains("cut short"));
    let without_sdb: Vec<&str> = USAGE.lines().filter(|line| !line.contains("sdb")).collect();
    assert!(flaw(&without_sdb.join("\n")).contains("add up to 100 GiB, but the pool has 150 GiB"));
    assert!(flaw(&USAGE.replace("68.00GiB", "68.0oGiB")).starts_with("Line 12"));
}

#[test]
fn a_table_that_gives_whole_sizes_as_unallocated_is_mended() {
    let table = |first: u64, second: u64| {
        format!(
            "Overall:\nDevice size: 150.00GiB\nData Metadata\nId Path single DUP Unallocated\n-- --\n\
             1 /dev/sda 40.00GiB 2.00GiB {first}.00GiB\n2 /dev/sdb 10.00GiB - {second}.00GiB\n-- --\n\
             Total 50.00GiB 1.00GiB 98.00GiB\nUsed 49.00GiB 1.00MiB"
        )
    };
    for text in [table(58, 40), table(100, 50), table(58, 50)] {
        assert_eq!(devices(&pool(&text)), [(100, 42), (50, 10)]);
    }
}

#[test]
fn lsblk_gives_whole_disks_only() {
    for text in [
        "NAME MAJ:MIN RM SIZE RO TYPE MOUNTPOINTS\nloop0 7:0 0 55M 1 loop /snap\nsda 8:0 0 500G 0 disk\n\
         ├─sda1 8:1 0 1G 0 part\n`-sda2 8:2 0 499G 0 part\nsdb 8:16 0 9G 0 disk /\n/home\nsr0 11:0 1 1G 0 rom\n\
         zram0 252:0 0 8G 0 disk [SWAP]\nnvme0n1 259:0 0 1,5T 0 disk\nuser@nas:~$",
        "NAME SIZE\nsda 500G\nsda1 1G\nsr0 1G\nnvme0n1 1.5T\nnvme0n1p1 1.5T",
        "NAME MODEL SIZE\nsda Some Disk 870 500G\nnvme0n1 1.5T",
        r#"$ lsblk -J
        {"blockdevices": [{"name": "sda", "size": "500G", "type": "disk", "children": [{"name": "sda1"}]},
        {"name": "nvme0n1", "size": 1649267441664}]} [user@nas]$"#,
    ] {
        assert_eq!(devices(&pool(text)), [(500, 0), (1536, 0)], "{text}");
    }
}

#[test]
fn a_carfax_link_asks_for_its_unit() {
    let link = "see https://carfax.org.uk/btrfs-usage/?c=2&slo=2&shi=100&p=0&dg=0&d=728&d=364.";
    assert_eq!(reading(link, 0).choices[4], "hundredths of a TiB");
    let pool = pool_of(reading(link, 4));
    assert_eq!((pool.data, pool.before_5_15, devices(&pool)), (Profile::Raid10, true, vec![(3727, 0), (7454, 0)]));
}

#[test]
fn a_carfax_link_may_have_a_shape_of_its_own() {
    let pool = pool("https://carfax.org.uk/btrfs-usage/?slo=2&shi=2&p=1&d=10&d=10&d=10&d=10");
    assert_eq!(crate::solve(&pool).unwrap().ideal_bytes, 26_666_666_666);
}
