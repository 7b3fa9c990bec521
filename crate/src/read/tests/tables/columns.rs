//! What a table lists, and which column is which.

use super::*;
use crate::partitions::PartitionType;

const FIVE_DISKS: [u64; 5] = [4000, 4000, 4000, 16_000, 16_000];

#[test]
fn a_quantity_is_found_under_any_heading() {
    for heading in ["Drives", "Disks", "Number", "Amount", "Pcs", "Units", "How many", "Anzahl", "#", "数量", "Кол-во"]
    {
        let text = format!("Model,Size,{heading}\nRed,4 TB,3\nExos,16 TB,2");
        assert_eq!((sizes(&text), question(&text)), (FIVE_DISKS.into(), None), "{heading}");
    }
    for text in [
        "Model,Size\n3x Red,4 TB\n2 × Exos X16,16 TB",
        "Model,Size\nRed x3,4 TB\nExos (x2),16 TB",
        "Model,Size\nRed,3 x 4 TB\nExos,2x16TB",
        "Qty,Model,Size\n3x,Red,4 TB\n2 pcs,Exos,16 TB",
        "3x WD Red 4TB\n2x Exos 16TB",
        "3 x WD Red 4 TB\n2 x Exos 16 TB",
        "3x 4TB WD Red\n2x 16TB Exos",
        "Model,Size,Kpl\nRed,4 TB,3\nExos,16 TB,2\nTotal,44 TB,",
    ] {
        assert_eq!((sizes(text), question(text)), (FIVE_DISKS.into(), None), "{text:?}");
    }
}

#[test]
fn a_product_of_two_columns_is_a_total() {
    for text in [
        "Model,Qty,Total capacity (TB),Capacity (TB)\nRed,3,12,4\nExos,2,32,16",
        "Model,Pcs,Capacity,Each\nRed,3,12 TB,4 TB\nExos,2,32 TB,16 TB",
        "Malli;Yhteensä;Koko;Kpl\nRed;12 TB;4000 GB;3\nExos;32 TB;16000 GB;2",
        "Model,Qty,Each,Raw (TB)\nRed,3,4,12\nExos,2,16,32",
        "Model,Size (TB),Qty,Price,Cost,Total (TB)\nRed,4,3,90,270,12\nExos,16,2,250,500,32\nSum,,5,,770,44",
        "Model,Size,Total\nRed,4 TB,12 TB\nExos,16 TB,32 TB",
    ] {
        assert_eq!((sizes(text), question(text)), (FIVE_DISKS.into(), None), "{text:?}");
    }
    assert_eq!(sizes("Disk,Size,Total\na,4 TB,4 TB\nb,4 TB,8 TB\nc,4 TB,12 TB"), [4000; 3]);
    assert_eq!(answers("Model,Qty,Total capacity\nRed,3,12 TB\nExos,2,32 TB")[0], FIVE_DISKS);
}

#[test]
fn other_numbers_multiply_nothing_and_get_a_finding() {
    for text in [
        "Model,Size (TB),$/TB,Price\nRed,4,20,80\nExos,16,15,240",
        "Model,Size,Warranty (years)\nRed,4 TB,3\nExos,16 TB,5",
        "Model,Size,Bay\nRed,4 TB,3\nExos,16 TB,2",
        "No.,Model,Size\n1,Red,4 TB\n2,Exos,16 TB",
        "Model,Size,Power cycle count\nRed,4 TB,31\nExos,16 TB,12",
        "Model,Size,Hinta\nRed,4 TB,99\nExos,16 TB,289",
    ] {
        assert_eq!(sizes(text), [4000, 16_000], "{text:?}");
        assert_eq!(guesses(&reading(text, None).instance), ["unused_column"], "{text:?}");
    }
}

#[test]
fn a_column_that_may_be_a_count_multiplies_nothing_until_the_user_says_so() {
    for heading in ["Kpl", "Partition count", "Number of errors", "Count (errors)"] {
        let text = format!("Model,Size,{heading}\nRed,4 TB,3\nExos,16 TB,2");
        assert_eq!(answers(&text), [&[4000, 16_000], &FIVE_DISKS[..]], "{heading}");
    }
    let hosts = placement("Host,GPUs,Disks,Slots,Max requests\ng1,8,2,16,400", None);
    assert_eq!(hosts.disks[0].count, 1);
}

#[test]
fn a_better_heading_outranks_another_which_a_warning_offers() {
    assert_eq!(answers("Page,Active users,Views\n/a,400,900\n/b,0,500"), [[900, 500], [400, 0]]);
    assert_eq!(answers("title,likes,view_count\nHeat,5,70\nUp,8,90"), [[70, 90], [5, 8]]);
}

#[test]
fn what_the_rows_are_called_tells_servers_from_items() {
    let titles = reading("title,views\nHeat,500\nUp,300\nJaws,100", None).instance;
    for text in [
        "Server\tSlots\tMax viewers\nrack-a\t16\t3000\nrack-b\t16\t2500",
        "Host,Videos,Viewers\nrack-a,16,3000\nrack-b,16,2500",
        "Node,Kaista,Slots\nrack-a,3000,16\nrack-b,2500,16",
        "name,slots,users\nrack-a,16,3000\nrack-b,16,2500",
    ] {
        let instance = placement(text, Some(&titles));
        let disks: Vec<_> = instance.disks.iter().map(|disk| (disk.storage, disk.load)).collect();
        assert_eq!((disks, instance.colors.len()), (vec![(16, 3000), (16, 2500)], 3), "{text:?}");
    }
    for text in ["shard,size,requests\nA,40,500\nB,70,300", "Video,Server,Views\nA,x,500\nB,y,300"] {
        assert_eq!(demands(text), [500, 300], "{text:?}");
    }
    assert_eq!(placement("name,capacity,clients\nHeat,4,9\nUp,2,7", Some(&titles)).colors.len(), 2);
    assert!(refusal("Server,Max viewers\nrack-a,3000\nrack-b,2500").contains("list of servers"));
}

#[test]
fn names_types_and_sizes_are_a_partition_plan() {
    use PartitionType::*;
    for text in [
        "Partition,Size,Type\nboot,512 MiB,efi\nswap,8 GiB,swap\nroot,rest,linux",
        "Name,Type,Size\nboot,EFI,512 MiB\nswap,Swap,8 GiB\nroot,Linux,rest",
        "Mount point;File system;Size\n/boot/efi;vfat;512M\n[SWAP];linux-swap;8G\n/;ext4;remaining",
        "efi 512M\nswap 8G\nroot 100%",
    ] {
        let Instance::Partitions(plan) = reading(text, None).instance else { panic!("{text:?} is no plan") };
        let types: Vec<_> = plan.requests.iter().map(|request| request.partition_type).collect();
        assert_eq!(types, [Efi, Swap, Linux], "{text:?}");
        let solution = crate::partitions::solve(&plan).unwrap();
        assert_eq!((solution.partitions.len(), solution.partitions[1].size_bytes), (3, 8 << 30), "{text:?}");
        assert_eq!(guesses(&Instance::Partitions(plan)), ["disk_size"]);
    }
}

#[test]
fn a_downloaded_placement_reads_back_without_the_colors_that_have_no_copy() {
    let disks = reading("name,slots,load\na,1,9", None).instance;
    let both = reading("name,demand\nNews,5\nSilent,0", Some(&disks)).instance;
    let text = "disk,color,clients,disk_name,color_name\n0,0,5,a,News\n,1,0,,Silent";
    assert_eq!(placement(text, Some(&both)).layout, [placement::Replica::new(0, 0)]);
    assert!(reading(text, Some(&both)).notes[0].contains("items without a disk on line 3"));
}

#[test]
fn a_load_limit_that_is_slots_times_count_is_no_total() {
    for text in ["storage,load,count\n10,100,10", "Slots,Max viewers,Servers,Rack\n10,100,10,7"] {
        let disks = placement(text, None).disks;
        assert_eq!((disks[0].storage, disks[0].load, disks[0].count), (10, 100, 10), "{text:?}");
    }
}

#[test]
fn a_first_column_of_numbers_is_no_count_in_any_order() {
    for heading in ["#", "No.", "Number"] {
        let text = format!("{heading},Model,Size\n3,Red,4 TB\n2,Exos,16 TB");
        assert_eq!((sizes(&text), &answers(&text)[1]), (vec![4000, 16_000], &FIVE_DISKS.into()), "{heading}");
    }
}

#[test]
fn sizes_in_the_names_prove_a_total() {
    let text = "Model,Qty,Raw capacity\nRed 4TB,3,12 TB\nExos 16TB,2,32 TB";
    assert_eq!((sizes(text), question(text)), (FIVE_DISKS.into(), None));
}

#[test]
fn a_reading_that_rests_on_little_offers_the_other() {
    for (text, other) in [
        ("Model,Size,Lanes\nEVO,1 TB,x4\nSN850,2 TB,x4", &[1000, 2000][..]),
        ("Model,Qty,Capacity (all drives)\nRed,3,12 TB\nExos,2,32 TB", &FIVE_DISKS),
        ("Disk,Sector size,Sectors\nsda,4096,976754646\nsdb,4096,1953506646", &[4000, 8001]),
        ("Page,Views\n,9000\n/a,1200\n/b,600\n/c,300", &[1200, 600, 300]),
        ("Title,Views\nChannel overall,9000\nHeist,1200\nNoir,600", &[1200, 600]),
    ] {
        assert_eq!(answers(text)[1], other, "{text:?}");
    }
}

#[test]
fn a_serial_number_that_repeats_gets_a_warning() {
    let warned = |last| warnings(&reading(&format!("Device,Serial,Size\nsda,Z1,4 TB\nsdb,{last},4 TB"), None).instance);
    assert_eq!([warned("Z1").len(), warned("Z2").len()], [1, 0]);
}
