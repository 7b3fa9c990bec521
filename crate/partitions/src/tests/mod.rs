mod changes;
mod checks;
mod libvirt;
mod plans;
mod properties;
mod stacks;

use diskfit_core::size::{GIB, MIB};

use super::*;

fn disk(bytes: u64, label: Label, sizes: &[&str]) -> Instance {
    Instance::new(bytes, label, sizes.iter().map(|size| Request::new(size.parse().unwrap())))
}

/// Whether the planned table has no overlap, and no partition out of place.
pub(crate) fn is_sound(instance: &Instance) -> bool {
    Assessment::new(&Draft::new(instance).unwrap()).fits_the_disk
}

pub(crate) fn has_finding(solution: &Solution, code: &str) -> bool {
    solution.findings.iter().any(|finding| finding.code == code)
}

/// Adds partitions as number, start and end. Number 4 of a dos label is extended.
fn holding(mut instance: Instance, partitions: &[(u32, u64, u64)]) -> Instance {
    for &(number, start, end) in partitions {
        let type_code = (instance.label == Label::Dos).then(|| if number == 4 { "5" } else { "83" }.into());
        instance.existing.push(Existing { type_code, ..Existing::new(number, start, end) });
    }
    instance
}

/// The new partitions as number, first MiB and the MiB after the last.
fn new_in_mib(instance: &Instance) -> Vec<(u32, u64, u64)> {
    let partitions = solve(instance).unwrap().partitions;
    partitions.iter().filter(|p| p.existing.is_none()).map(|p| (p.number, p.start / 2048, (p.end + 1) / 2048)).collect()
}
