mod clusters;
mod columns;
mod corrections;
mod doubts;
mod every_cell;
mod forms;
mod generated;
mod questions;
mod rates;
mod tabs;
mod totals;

use crate::{Instance, ReadOptions, Reading, Result, Severity, TableOptions, placement, read};

fn read_with(text: &str, into: Option<&Instance>, table: &TableOptions) -> Result<Reading> {
    read(text.as_bytes(), ReadOptions { into, table: Some(table), ..ReadOptions::default() })
}

fn reading(text: &str, into: Option<&Instance>) -> Reading {
    read_with(text, into, &TableOptions::default()).unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

fn placement(text: &str, into: Option<&Instance>) -> placement::Instance {
    let Instance::Placement(instance) = reading(text, into).instance else { panic!("{text:?} is no placement") };
    instance
}

/// The devices' sizes in GB, or the colors' demands.
fn figures(instance: &Instance) -> Vec<u64> {
    match instance {
        Instance::Btrfs(pool) => pool.devices.iter().map(|device| device.size.bytes() / 1_000_000_000).collect(),
        Instance::Placement(placement) => placement.colors.iter().map(|color| color.demand).collect(),
        Instance::Replicas(cluster) => cluster.colors.iter().map(|color| color.demand).collect(),
        _ => panic!("{instance:?} has no sizes or demands"),
    }
}

fn sizes(text: &str) -> Vec<u64> {
    let instance = reading(text, None).instance;
    assert!(matches!(instance, Instance::Btrfs(_)), "{text:?} is no pool");
    figures(&instance)
}

fn demands(text: &str) -> Vec<u64> {
    placement(text, None).colors.iter().map(|color| color.demand).collect()
}

fn refusal(text: &str) -> String {
    read(text.as_bytes(), ReadOptions::default())
        .map(|reading| panic!("{text:?}: {reading:?}"))
        .unwrap_or_else(|e| e.to_string())
}

fn question(text: &str) -> Option<String> {
    let doubts = reading(text, None).table.unwrap().doubts;
    doubts.into_iter().find(|doubt| !doubt.corrections.is_empty()).map(|doubt| doubt.message)
}

/// The codes of the guesses that stand beside the figure.
fn guesses(instance: &Instance) -> Vec<String> {
    let findings = instance.clone().assumed().findings(instance);
    findings.into_iter().map(|finding| finding.code).filter(|code| code != "devices_profile").collect()
}

/// The messages of the guesses that are warnings.
fn warnings(instance: &Instance) -> Vec<String> {
    let findings = instance.clone().assumed().findings(instance).into_iter();
    findings.filter(|finding| finding.severity == Severity::Warning).map(|finding| finding.message).collect()
}

/// The figures as read, and then under each correction of the table's first doubt, which must settle that doubt.
fn answers(text: &str) -> Vec<Vec<u64>> {
    let Reading { instance, table, .. } = reading(text, None);
    let mut doubts = table.unwrap().doubts.into_iter();
    let doubt = doubts.find(|doubt| !doubt.corrections.is_empty()).unwrap_or_else(|| panic!("{text:?} has no doubt"));
    assert!(warnings(&instance).contains(&doubt.message), "{text:?}");
    let mut all = vec![figures(&instance)];
    for correction in &doubt.corrections {
        let corrected = read_with(text, None, &correction.options).unwrap().instance;
        assert!(!warnings(&corrected).contains(&doubt.message), "{text:?} is asked again");
        all.push(figures(&corrected));
    }
    all
}
