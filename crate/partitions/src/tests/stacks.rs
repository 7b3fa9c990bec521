//! Where room is stuck, and the steps that bring it to a file system.

use super::*;
use crate::layer::{Layer, LayerKind::*};

fn layer(kind: crate::layer::LayerKind, name: Option<&str>, gib: u64) -> Layer {
    Layer { kind, name: name.map(Into::into), size_bytes: Some(gib * GIB), free_bytes: None, root: false }
}

/// One partition of 100 GiB, with `free` GiB after it.
fn one_partition(holds: Vec<Layer>, free: u64, changes: Vec<Change>) -> Instance {
    let existing = vec![Existing { holds, ..Existing::new(1, 2048, 2047 + 100 * GIB / 512) }];
    Instance { existing, changes, ..disk((100 + free) * GIB + MIB, Label::Dos, &[]) }
}

/// LVM on LUKS. The sizes are those of the encryption, LVM, the root volume and its file system.
fn encrypted([luks, lvm, volume, ext4]: [u64; 4]) -> Vec<Layer> {
    vec![
        layer(Luks, Some("it's open"), luks),
        Layer { free_bytes: Some((lvm - volume - 2) * GIB), ..layer(Lvm, Some("vg"), lvm) },
        layer(Volume, Some("swap"), 2),
        layer(Swap, None, 2),
        layer(Volume, Some("root"), volume),
        layer(Ext4, None, ext4),
    ]
}

fn rest() -> Vec<Change> {
    vec![Change::resize(1, Amount::REST)]
}

/// The resizing tools that the steps run, in order.
fn tools(instance: &Instance) -> Vec<&'static str> {
    let steps = solve(instance).unwrap().steps;
    let commands = steps.iter().flat_map(|step| &step.commands);
    let names =
        ["cryptsetup resize", "pvresize", "lvextend -r", "lvextend -l", "resize2fs", "xfs_growfs", "btrfs filesystem"];
    commands.flat_map(|choice| names.into_iter().filter(|name| choice.command.contains(name))).collect()
}

#[test]
fn the_headline_names_the_layer_and_growing_starts_there() {
    let all = ["cryptsetup resize", "pvresize", "lvextend -r"];
    for (sizes, free, figure, expected) in [
        ([100, 100, 98, 96], 76, "76 GiB of this disk is in no partition", &all[..]),
        ([50, 50, 48, 47], 0, "Partition 1 is 100 GiB, and its encryption covers 50 GiB", &all),
        ([100, 50, 48, 47], 0, "Partition 1 is 100 GiB, and LVM uses 50 GiB of it", &all[1..]),
        ([100, 100, 48, 47], 0, "50 GiB of LVM’s space is in no volume", &all[2..]),
        ([100, 100, 98, 47], 0, "Volume “root” is 98 GiB, and its file system 47 GiB", &["resize2fs"]),
    ] {
        let instance = one_partition(encrypted(sizes), free, Vec::new());
        let mut solution = solve(&instance).unwrap();
        assert_eq!(solution.headline.figure, figure);
        let mended = Instance { changes: solution.suggestions.remove(0).changes, ..instance };
        assert_eq!(tools(&mended), expected, "{figure}");
        assert_eq!(solve(&mended).unwrap().steps.iter().any(|step| step.is_script), free > 0);
    }
}

#[test]
fn a_file_system_s_own_tables_are_not_stuck_room() {
    let full = one_partition(encrypted([100, 100, 98, 93]), 0, Vec::new());
    assert_eq!(solve(&full).unwrap().headline.figure, "1 partition, aligned");
    assert_eq!(solve(&Instance { changes: rest(), ..full }).unwrap().refused_changes.len(), 1);
}

#[test]
fn the_volume_can_be_chosen_and_lvextend_grows_only_what_it_knows() {
    let holds = [encrypted([100, 100, 40, 39]), vec![layer(Volume, Some("home"), 10), layer(Btrfs, None, 10)]].concat();
    let chosen = |volume: &str| {
        let changes = vec![Change { volume: Some(volume.into()), ..Change::resize(1, Amount::REST) }];
        one_partition(holds.clone(), 0, changes)
    };
    assert_eq!(tools(&chosen("home")), ["lvextend -l", "btrfs filesystem"]);
    assert_eq!(solve(&chosen("none")).unwrap_err().path(), "changes[0].volume");
}

#[test]
fn by_adds_to_the_partition_and_to_its_volume() {
    let instance = one_partition(encrypted([100, 100, 48, 47]), 50, vec![Change::grow(1, "20G".parse().unwrap())]);
    let solution = solve(&instance).unwrap();
    assert_eq!(solution.partitions[0].size_bytes, 120 * GIB);
    let commands: Vec<&str> = solution.steps.iter().flat_map(|step| &step.commands).map(|c| &*c.command).collect();
    assert_eq!(
        commands,
        [
            r"cryptsetup resize 'it'\''s open'",
            r#"pvresize "$PART""#,
            r#"lvextend -r -L +20480M vg/root "$PART""#,
            r#"sfdisk -l "$DISK""#
        ]
    );
}

#[test]
fn a_new_size_with_a_plus_is_refused() {
    let sized = |size: &str| solve(&one_partition(Vec::new(), 50, vec![Change::resize(1, size.parse().unwrap())]));
    assert_eq!(sized("120G").unwrap().partitions[0].size_bytes, 120 * GIB);
    assert_eq!(sized("+20G").unwrap_err().path(), "changes[0].size");
    assert_eq!(serde_json::to_value("+20G".parse::<Amount>().unwrap()).unwrap(), "+20G");
}

#[test]
fn rounded_figures_allow_filling_and_growpart_but_no_script() {
    for (free, change, has_steps) in
        [(0, rest(), true), (50, rest(), true), (50, vec![Change::grow(1, GIB.into())], false)]
    {
        let instance = Instance { rough: true, ..one_partition(encrypted([100, 100, 48, 47]), free, change) };
        let solution = solve(&instance).unwrap();
        assert_eq!((!solution.steps.is_empty(), solution.gather.is_none()), (has_steps, has_steps));
        let runs_growpart =
            solution.steps.iter().flat_map(|step| &step.commands).any(|it| it.command.starts_with("growpart"));
        assert_eq!(runs_growpart, has_steps && free > 0);
        assert!(solution.script_refused && solution.sfdisk_mode == ScriptMode::Nothing);
    }
}
