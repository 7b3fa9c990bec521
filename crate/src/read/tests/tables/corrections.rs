//! The user's choices, and pasting into a cell.

use serde_json::{Value, json};

use super::*;
use crate::session;

fn corrected(text: &str, options: Value) -> Result<Vec<u64>> {
    read_with(text, None, &serde_json::from_value(options).unwrap()).map(|reading| figures(&reading.instance))
}

#[test]
fn every_decision_can_be_overruled() {
    let stock = "Model,Size,Bay\nRed,4 TB,2\nExos,16 TB,1\nTotal,20 TB,1";
    for (text, options, expected) in [
        (stock, json!({ "columns": ["name", "size", "count"] }), &[4000, 4000, 16_000][..]),
        (stock, json!({ "keep": [4], "skip": [2] }), &[16_000, 20_000]),
        (stock, json!({ "kind": "colors" }), &[2, 1]),
        ("name,size\na,4\nb,2", json!({ "unit": "TB" }), &[4000, 2000]),
        ("name,demand\na,2.000", json!({ "decimal": "," }), &[2000]),
        ("name,demand\na,n/a\nb,3", json!({ "skip": [2] }), &[3]),
        ("Server,Viewers\na,5", json!({ "kind": "colors" }), &[5]),
    ] {
        assert_eq!(corrected(text, options.clone()).unwrap(), expected, "{options}");
    }
    for options in [json!({ "columns": ["size", "size"] }), json!({ "columns": ["load"] }), json!({ "unit": "big" })] {
        assert!(corrected(stock, options).unwrap_err().path().starts_with("table."));
    }
}

#[test]
fn a_new_table_drops_the_guesses_about_the_one_it_replaces_and_no_others() {
    let disks = reading("name,slots,load,price\na,2,9,70", None).instance;
    let both = reading("name,demand,year\nx,5,1995", Some(&disks)).instance;
    assert_eq!(guesses(&both), ["unused_column", "unused_column"]);
    assert_eq!(guesses(&reading("name,demand\nx,5", Some(&both)).instance), ["unused_column"]);
}

#[test]
fn a_refused_table_is_shown_with_the_row_at_fault() {
    let text = format!("name,demand\n{}bad,n/a", (1..10).map(|n| format!("a{n},1\n")).collect::<String>());
    let (_, table) = session::read::<String>(text.as_bytes(), None, "{}").unwrap_err();
    let table: Value = serde_json::from_str(&table).unwrap();
    let lines: Vec<&Value> = table["rows"].as_array().unwrap().iter().map(|row| &row["line"]).collect();
    assert_eq!((json!(lines), &table["columns"]), (json!([2, 3, 4, 5, 6, 11]), &json!(["name", "demand"])));
}

#[test]
fn rows_pasted_into_a_cell_become_its_fields() {
    let fill = |text: &str, column: usize| {
        let fields = json!([{ "key": "name", "is_number": false }, { "key": "demand", "is_number": true }]);
        let target = json!({ "list": "colors", "fields": fields, "column": column }).to_string();
        session::fill::<String>(text.as_bytes(), &target).map(|rows| serde_json::from_str::<Value>(&rows).unwrap())
    };
    let rows = json!([{ "name": "Heat", "demand": 1200 }, { "name": "Up", "demand": 30 }]);
    for (text, column, expected) in [
        ("1,200\n\n3.4k\nmany", 1, json!([{ "demand": 1200 }, {}, { "demand": 3400 }, { "demand": "many" }])),
        ("Good, Bad\nRocky 2", 0, json!([{ "name": "Good, Bad" }, { "name": "Rocky 2" }])),
        ("Heat\t1,200\r\nUp\t30\r\n", 0, rows.clone()),
        ("Heat,1200\nUp,30", 1, rows.clone()),
        ("Views\tTitle\n1200\tHeat\n30\tUp\n1230\tTotal", 0, rows),
        ("Server\tSlots\tLoad\na\t2\t9", 0, Value::Null),
        ("c:100\ne:0:1", 0, Value::Null),
    ] {
        assert_eq!(fill(text, column).unwrap(), expected, "{text:?}");
    }
    assert!(fill("a\t1\t2", 0).unwrap_err().reason().contains("3 columns"));
}
