//! The same table, however it is written.

use super::*;
use crate::ErrorCode;

#[test]
fn devices_read_alike_however_the_table_is_written() {
    for text in [
        "name,size\nsda,4 TB\nsdb,1.5 TB",
        "NAME\tSIZE\nsda\t4 TB\nsdb\t1,5 TB\n",
        "sep=;\nMy NAS, 2026;\n;\nCapacity (TB);Drive\n4;sda\n;\n1,5;sdb\n5,5;Total\n",
        "Disk capacity\n\nDrive,Vendor,size_gb\nsda,\"A, Inc.\",\"4,000.0\"\nsdb,B,\"1,500\"\n,,5500",
        "| Disk | Size | Unit |\n| --- | --: | --- |\n| a | 4 | TB |\n| b | 1500 | GB |\n| **Total** | 5.5 | TB |",
        "```\nsda,4TB\nsdb,1.5TB\n```",
        "> name, size\n> a, \"4 TB\"\n>\n> b, 1.5 TB",
        "size\n4 TB\n1,5 TB",
        "4,0 TB\n1,5 TB",
        "1,4 TB\n2,1500 GB",
        "4 TB, 1.5 TB",
        "4 TB 1500 GB",
        "1x4TB + 1 × 1,5 TB",
        "Disk,Size\nsda,4 TB\nsdb,1.5 TB\n,5.5 TB\n",
        "Disk,Size\nsda,4 TB\nsdb,1.5 TB\nAverage,2.75 TB",
        "Platte,Umfang\nsda,4 TB\nsdb,1.5 TB",
        "my disks\nold red 4 TB\nsdb 1.5TB",
        "Name,Size\n,(TB)\na,4\nb,1.5",
        "Details,Values\nName,Size （TB）\na,４\nb,１.５",
        "Exported,2024\nSource,NAS\nName,Size\na\0,4 TB\nb,1.5 TB\nSource: the cupboard",
        "Диск;Объём (ТБ)\nа;4\nб;1,5",
        "Slot,Model,Size,Cache (MB),RPM\n3,Exos X16,4 TB,256,7200\n7,Red,1.5 TB,64,5400",
        "Disk,Size\na,4 TB (3.64 TiB)\nb,~1.5 TB",
        "Disk,Size\na,4TB HDD\nb,1.5 TB SSD",
        "Model,Qty\nWD Red 4TB,1\nEvo 1.5 TB,1",
        "Disk,Size (512-byte sectors)\na,7812500000\nb,2929687500",
        "Disk,Size/TB\na,4\nb,1.5",
        "Disk,Size (TB each)\na,4\nb,1.5",
        "Disk,TB per drive,Price per TB\na,4,20\nb,1.5,30",
        "Item,Qty\nWD Red 4TB,1\nEvo 1.5 TB,1",
        "Disk,Sectors\na,7812500000\nb,2929687500",
        "Disk,Size\na,7812500000 sectors\nb,1.5 TB",
        "Disk,1K-blocks\na,3906250000\nb,1464843750",
        "Disk,Size (100 GB)\na,40\nb,15",
        "Disk,sda,sdb\nSize,4 TB,1.5 TB",
        "My disks\nBay\t1\t2\tTotal\nSize (TB)\t4\t1.5\t5.5",
        "sda\tsdb\n4 TB\t1.5 TB",
        "Bay,Model,Size\n1,Red,4 TB\n2,,\n3,-,-\n4,Evo,1.5 TB\n5,empty,",
        "Disk,Size\nbay1,4 TB\nbay2,\nbay3,1.5 TB\nsdd,(empty)",
        "Mine:\n\n| Disk | Size |\n|-|-|\n| a | 4 TB |\n| b | 1.5 TB |\n\nWhat would you buy next?\nThanks!",
        "Disk,Size\na,4 TB\nb,1.5 TB\n\nBoth are old, but they work.",
        "Disk,Size,Status\na,4 TB,in use\nb,1.5 TB,OK",
        "Model,Size (TB),Size (TiB),AFR (%),Max read (MB/s)\nRed,4,3.64,0.35,180\nEvo,1.5,1.36,0.44,260",
        "Disk,Size,Price\na,4 TB/3.64 TiB,90\nb,1.5 TB,50\n,,140",
        "bytes\n4000000000000\n1,500,000,000,000",
        r#"[{"name":"a","size":"4 TB"},{"size":"1.5 TB","name":"b","note":"\"new\"\tone"}]"#,
        "[\n  {\n    \"kind\": \"hdd\",\n    \"version\": \"a\",\n    \"sizeGB\": 4000\n  },\n  {\"sizeGB\": 1.5e3}\n]",
        "{\"size_in_tb\":4,\"tags\":[1,2]}\n{\"size_in_tb\":1.500,\"tags\":null}\n",
        "```json\n[{\"size\": \"4 TB\"}, {\"size\": \"1.5 TB\"}]\n```\n",
        r#"[{"_id":"a","spec":{"raw":"4 TB"}},{"_id":"b","spec":{"raw":"1.5 TB"}}]"#,
    ] {
        let instance = reading(text, None).instance;
        assert_eq!((figures(&instance), warnings(&instance)), (vec![4000, 1500], vec![]), "{text:?}");
    }
    for text in ["size,qty\n2 TB,3\n1 TB,", "Size,Number of drives\n2 TB,3\n1 TB,1", "3 x 2 TB\n1 x 1 TB"] {
        assert_eq!(sizes(text), [2000, 2000, 2000, 1000], "{text:?}");
    }
}

#[test]
fn colors_read_alike_however_the_table_is_written() {
    for text in [
        "Colour,Clients\nred,1200\nblue,30",
        "CLIENTS;VIDEO\n1.200;a\n30;b\n1.230;Summe",
        "expert\tload\na\t1 200\nb\t30.0",
        "title,size (GB),views\n\"a\nb\",4,\"1,200\"\nTotal Recall,2,30",
        "# exported today\ndemand\n1,200\n# a comment\n30",
        "1,200\n30",
        "a,1200\nb,30",
        "Title,Heat,Up\nViews,1200,30",
        "name,views\na,1.2k\nb,30",
        "Topic,Rate\na,1200 msg/s\nb,30 msg/s",
        "a,1.2K\nb,30",
        "name,views\na,1.2K views\nb,３０",
        "Title,Clients (thousands)\na,1.2\nb,0.03",
        "Rank,Title,Year,Plays\n1,Heat,1995,1200\n2,1917,2019,30",
        "Items (colors),Clients\na,1200\nb,30",
        "Color,Demand,Unserved\na,1200,7\nb,30,1",
        ",name,requests/s\n0,a,1200\n1,b,30",
        "name,count\na,1200\nb,30",
        "Elokuva;Katselut\na;1200\nb;30",
        "name;demand\na;1,2E+03\nb;3E+01",
        "title\tviews\n\"Heroes\t1200\n12\" single\t30",
        "title\tviews\n\"Heroes\t1200\nSingle 12\"\t30",
        "id,notes,views\n1,\"a, b\nc, d\",1200\n2,e,30",
        "Title,Season,Hours viewed\na,1,1200\nb,2,30",
        "Title,2025\na,1200\nb,30",
    ] {
        assert_eq!(demands(text), [1200, 30], "{text:?}");
    }
}

#[test]
fn disks_read_alike_however_the_table_is_written() {
    for text in [
        "storage,load,count\n2,100,3",
        "Qty;Load capacity;Storage capacity\n3;100;2",
        "node,capacity,clients,n\na,2,100,3",
        "Node,Shards,Max shards,QPS,Max QPS,Count\na,1,2,40,100,3",
        "Node,Shards,Shard limit,Requests,Request limit,Count\na,1,2,40,100,3",
        "Name,Slots,Load,Count\na,2,100,3",
        "Name,Slots,Load limit,Count\na,2,100,3",
        "Server,Titles,Max viewers,Qty,Total viewers\na,2,100,3,300",
        "Server,Slots,Storage (TB),Max streams\n3x rack,2,8,100",
    ] {
        let disk = &placement(text, None).disks[0];
        assert_eq!((disk.storage, disk.load, disk.count), (2, 100, 3), "{text:?}");
    }
}

#[test]
fn a_table_replaces_only_its_own_part() {
    let disks = reading("name,storage,load,count\ngpu,2,9,2", None).instance;
    let items = reading("name,demand\n'=a,5\nb,6", Some(&disks));
    assert_eq!(items.notes[1], "The disks stay as they were.");
    let both = items.instance;
    let instance = placement("disk,color,clients\ngpu 2,'=a,5\n0,b,6", Some(&both));
    assert_eq!((instance.disks.len(), instance.colors[0].name.as_deref()), (1, Some("=a")));
    assert_eq!(instance.layout, [placement::Replica::new(1, 0), placement::Replica::new(0, 1)]);

    let laid_out = Instance::Placement(instance);
    assert_eq!(placement("name,demand\nb,1\n=a,2", Some(&laid_out)).layout[0], placement::Replica::new(1, 1));
    assert_eq!(placement("name,demand\nc,1\n=a,2", Some(&laid_out)).layout, [placement::Replica::new(1, 1)]);
    assert!(reading("name,demand\nc,1", Some(&laid_out)).notes[1].contains("was removed"));
}

#[test]
fn the_reading_says_what_it_used_and_what_it_left() {
    assert_eq!(
        reading("Stock\nDrive,Price,Size (TB)\na,90,4\nb,50,2\nTotal,140,6", None).notes[0],
        "Read 2 btrfs disks, 6 TB in all: names from “Drive”, sizes from “Size (TB)”; did not use “Price”; \
         left out the title on line 1; left out the totals on line 5."
    );
}

#[test]
fn a_row_that_cannot_be_read_is_refused_with_its_line() {
    for (text, expected) in [
        ("name,size\na,4 TB\n\nb,big", "Line 4: “big” is not a size."),
        ("name,size\na,4 TB + 2 TB", "Line 2: "),
        ("Disk,a,b,c\nSize,4 TB,2 TB,8", "Column 4: The size “8” has no unit."),
        ("name,size\na,4", "Line 2: The size “4” has no unit."),
        ("name,demand\na,1,500", "Line 2: This row has 3 cells"),
        ("name,slots,load\na,2.5,9", "Line 2: The number of slots is “2.5”."),
        ("name,demand\na,5%\nb,7", "Some demands are percentages"),
        ("demand,name\n5,\"Heat\n6,Up\n", "Line 2: A quote opens here"),
        ("name,demand\nVideo A,n/a\nVideo B,5\nVideo C,7", "Line 2: The demand is “n/a”."),
        ("name,size\na,big", "Line 2: “big” is not a size."),
        ("name,demand\n\"Heat,5\nUp,6\n12\" single,7", "Line 2: A quote opens here"),
        ("name,demand\n\"Heat,5\nUp,6\nSingle 12\",7", "Line 2: A quote opens here"),
        (r#"[{"name":"a","size":"4 TB"},{"name":"b","size":"big"}]"#, "Record 2: “big” is not a size."),
        ("[{\"size\":\"4 TB\"},\n{\"size\"", "Line 2: Invalid JSON"),
        (r#"[{"size":"4 TB"},"2 TB"]"#, "Entry 2 of this JSON list"),
        ("name,size", "This table has a header but no rows."),
        ("name,demand\na,-2", "Line 2: The demand is “-2”."),
        ("sda,4TV\nsdb,4TB\nsdc,4TB", "Line 1: “TV” is not a unit."),
        ("Heat,n/a\nUp,30\nJaws,20", "Line 1: The demand is “n/a”."),
        ("a,5\nb,n/a\nc,7", "Line 2: The demand is “n/a”."),
    ] {
        assert!(refusal(text).starts_with(expected), "{text:?}: {}", refusal(text));
    }
}

#[test]
fn what_has_two_readings_is_refused_with_both() {
    assert!(refusal("name\tsize (GB)\na\t1,500").contains("1500 GB or 1.5 GB"));
    assert!(refusal("name;size (GB)\na;1.500").contains("1500 GB or 1.5 GB"));
    assert!(refusal("name,demand\na,2.000").contains("2000 or 2."));
}

#[test]
fn prose_is_no_table() {
    for text in ["Hello there.\nHow are you?", "I have 3 disks of some size, and no idea"] {
        assert!(
            read(text.as_bytes(), ReadOptions::default())
                .is_err_and(|error| error.code() == crate::ErrorCode::Unreadable),
            "{text:?}"
        );
    }
}

#[test]
fn a_count_past_the_limit_is_refused() {
    let error = read(b"size,count\n1 TB,4000000000", ReadOptions::default()).unwrap_err();
    assert_eq!(error.code(), ErrorCode::TooLarge);
}

#[test]
fn command_output_past_its_limit_is_refused_with_that_limit() {
    let log = "kernel: nothing to report\n".repeat(330_000);
    for text in [format!("Label: none\n devid 1 size 4.00TiB used 0.00B path /dev/sda\n{log}"), log] {
        let error = read(text.as_bytes(), ReadOptions::default()).unwrap_err();
        assert!(
            error.code() == ErrorCode::TooLarge && error.reason().contains("8,388,608 bytes of command"),
            "{error}"
        );
    }
}
