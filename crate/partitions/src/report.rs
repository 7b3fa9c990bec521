//! The public result, made once and last.

use crate::{
    assessment::Assessment,
    draft::Draft,
    explain, export, findings, overview,
    partition::Partition,
    solution::Solution,
    steps::{Task, shell::GATHER},
    suggest,
};

pub(crate) fn solution(draft: &Draft<'_>, assessment: Assessment, tasks: Vec<Task>) -> Solution {
    let Draft { instance, disk, partitions, .. } = draft;
    let stack = overview::main_stack(draft);
    let words = findings::put_in_words(draft, &assessment, stack.as_ref(), !tasks.is_empty());
    let scripts = export::scripts(draft, assessment.obstacle, &tasks);
    let explained =
        |partitions: &[Partition]| partitions.iter().map(|partition| explain::explained(disk, partition)).collect();
    Solution {
        headline: words.headline,
        findings: words.findings,
        suggestions: words.suggestions,
        gather: words.asks_for_more.then(|| GATHER.into()),
        partitions: explained(partitions),
        before: if instance.changes.is_empty() { Vec::new() } else { explained(&draft.before) },
        changed: draft.changed.clone(),
        refused: draft.refused.clone(),
        refused_changes: draft.refused_changes.clone(),
        stacks: draft.stacks.clone(),
        file_systems: overview::file_systems(draft, stack.as_ref()),
        disks: overview::disks(draft),
        offers: overview::offers(draft),
        lacks_a_table: draft.lacks_a_table(),
        stack,
        disk_bytes: instance.disk_bytes(),
        sector_bytes: disk.sector_bytes,
        sectors: disk.sectors,
        first_usable: disk.first,
        last_usable: disk.last,
        grain_bytes: disk.bytes(disk.grain),
        physical_sector_bytes: disk.bytes(disk.physical),
        free_bytes: if draft.lacks_a_table() { 0 } else { assessment.free_bytes() },
        wasted_bytes: draft.wasted_bytes(),
        excess_bytes: suggest::excess_bytes(disk, partitions),
        gaps: assessment.gaps,
        overlaps: assessment.overlaps,
        steps: tasks.into_iter().map(Task::into_step).collect(),
        script_refused: scripts.guarded.is_refusal,
        script_mode: scripts.guarded.mode,
        script_note: scripts.guarded.note,
        script: scripts.guarded.text,
        sfdisk_mode: scripts.sfdisk.mode,
        sfdisk_note: scripts.sfdisk.note,
        sfdisk_script: scripts.sfdisk.text,
        parted_mode: scripts.parted.mode,
        parted_note: scripts.parted.note,
        parted_script: scripts.parted.text,
    }
}
