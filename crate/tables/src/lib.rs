//! Tables of disks, items, a layout or partitions: CSV, TSV, Markdown, JSON records, or a sheet of a workbook.
//!
//! | Step | Module |
//! | --- | --- |
//! | Cut the text into cells, and turn a table that is laid across | `rows`, `records`, `grid` |
//! | Find each table and its headings, and look at its columns | `table`, `header`, `column` |
//! | Decide what it lists, and each column's role | `kinds`, `roles`, `evidence`, `headings` |
//! | Read each row, and tell data from totals and marked rows | `body`, `row_reader`, `aside`, `totals`, `marks` |
//! | Put the rows into the instance | `apply`, `cluster`, `scale` |
//! | Say what was done, and warn of all that could change the answer | `explain`, `doubts` |
//!
//! `pass` takes the steps up to the instance. Every decision can be overruled in [`TableOptions`].

#![allow(missing_docs, reason = "only the types in `options` are for programs, through `diskfit`")]

mod apply;
mod aside;
mod assignment;
mod attempt;
mod body;
mod cell;
mod cluster;
mod code;
mod column;
mod doubts;
mod evidence;
mod explain;
mod fill;
mod flags;
mod grid;
mod header;
mod headings;
mod instance;
mod kinds;
mod labels;
mod marks;
mod names;
mod options;
mod pass;
mod record;
mod records;
mod roles;
mod row_reader;
mod rows;
mod scale;
mod table;
mod totals;
mod units;
mod values;

pub use self::{
    attempt::{Attempt, Form, attempt},
    code::Code,
    fill::{FillTarget, Filling, fill},
    instance::Instance,
    options::{ColumnRole, TableAnswer, TableDoubt, TableKind, TableOptions, TableQuestion, TableReading, TableRow},
    records::are_records,
};
