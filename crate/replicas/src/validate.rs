//! Refuses what cannot be solved, before any memory is taken for it.

use diskfit_core::{
    Error, Result,
    limits::{self, check_sums},
    words::counted,
};

use crate::instance::{Balance, Disk, Instance};

pub(crate) fn validate(instance: &Instance) -> Result<()> {
    let Instance { disks, colors, layout, .. } = instance;
    limits::check("disks", disks.len() as u64, limits::NODES, "nodes")?;
    let nodes = check_sums("disks", "count", &mut disks.iter().map(|disk| disk.count), limits::NODES, "nodes")?;
    check_sums("colors", "copies", &mut colors.iter().map(|color| color.copies), limits::COPIES, "copies in all")?;
    let total = |list, field, amounts: &mut dyn Iterator<Item = (u64, u64)>, what| {
        check_sums(
            list,
            field,
            &mut amounts.map(|(each, count)| each.saturating_mul(count.max(1))),
            limits::TOTAL,
            what,
        )
    };
    total("disks", "storage", &mut disks.iter().map(|disk| (disk.storage.bytes(), disk.count)), "bytes in all")?;
    total("disks", "load", &mut disks.iter().map(|disk| (disk.load, disk.count)), "units of load in all")?;
    total("colors", "size", &mut colors.iter().map(|color| (color.size.bytes(), color.copies)), "bytes in all")?;
    total("colors", "demand", &mut colors.iter().map(|color| (color.demand, color.copies)), "units of load in all")?;

    let fixed = |disk: &Disk| disk.fixed.as_ref().map_or(0, |it| it.copies.max(it.size.bytes()).max(it.demand));
    let what = "bytes, copies or units of load in all";
    total("disks", "fixed", &mut disks.iter().map(|disk| (fixed(disk), disk.count)), what)?;

    let weightless = disks.iter().position(|disk| disk.load == 0 && !disk.drain && instance.balance == Balance::Load);
    if let Some(row) = weightless {
        let reason = "A node’s load limit or weight must be 1 or more. To empty a node, drain it.";
        return Err(Error::invalid(&format!("disks[{row}].load"), reason));
    }
    if let Some(row) = colors.iter().position(|color| color.copies == 0) {
        let reason = "An item needs 1 or more copies. To leave it out, remove it.";
        return Err(Error::invalid(&format!("colors[{row}].copies"), reason));
    }

    limits::check("layout", layout.len() as u64, limits::COPIES, "copies")?;
    for (index, copy) in layout.iter().enumerate() {
        for (field, noun, number, count) in
            [("disk", "node", copy.disk, nodes), ("color", "item", copy.color, colors.len() as u64)]
        {
            if number as u64 >= count {
                let all = counted(count, noun);
                let reason = format!("This is {noun} {number}, counting from 0, but the list has only {all}.");
                return Err(Error::invalid(&format!("layout[{index}].{field}"), reason));
            }
        }
    }
    // A layout may hold more copies than are wanted, so the sums above do not cover it.
    let held = |copy: &crate::instance::Replica| colors[copy.color].demand.max(colors[copy.color].size.bytes());
    limits::total("layout", layout.iter().map(held), "bytes or units of load in all")?;

    if instance.max_arrivals == Some(0) {
        return Err(Error::invalid("max_arrivals", "A node must be able to receive 1 or more copies at once."));
    }
    limits::check("max_arrivals", instance.max_arrivals.unwrap_or(0), limits::TOTAL, "copies")?;
    limits::check_effort(instance.effort)?;
    limits::check("max_moves", instance.max_moves.unwrap_or(0), limits::TOTAL, "moves")
}
