//! The whole plan as one script. No paste can show what a pool is like when its plan is run, so this looks for itself.
//!
//! It is the plan, as shell variables and two functions, followed by a body that never varies. The only text of the
//! user's that enters it is a disk's name, and only if that is made of the characters of a device's name.

mod expected;

use super::{before::Readiness, command::devid_variable, writer::Writer};
use crate::{
    Profile,
    condition::Fingerprint,
    plan::{
        description::Plan,
        model::{Action, Kind, Role},
        planned::Steps,
    },
};

const BODY: [&str; 3] = [include_str!("look.sh"), include_str!("check.sh"), include_str!("run.sh")];

/// `None` for a pool on which no command can be run. `plan` has the steps and the devices to bring.
pub(super) fn script(writer: &Writer<'_>, found: &Steps, readiness: &Readiness, plan: &Plan) -> Option<String> {
    let is_custom =
        |kind| [writer.start, &found.draft.layout].iter().any(|pool| pool.wanted(kind).profile == Profile::Custom);
    if writer.instance.hypothetical || is_custom(Kind::Data) || is_custom(Kind::Metadata) {
        return None;
    }
    let mut asked: Vec<(&str, &str)> = readiness.script_variables.iter().map(|(name, what)| (&**name, *what)).collect();
    asked.extend(plan.needs.iter().map(|need| (&*need.variable, &*need.meaning)));
    let usage: String = asked.iter().map(|(name, _)| format!("{name}=... ")).collect();
    let meanings: String = asked.iter().map(|(name, meaning)| format!("#   {name} is {meaning}.\n")).collect();

    let mut settings = vec![
        ("variables", asked.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" ")),
        ("step_count", plan.steps.len().to_string()),
        ("modulus", Fingerprint::MODULUS.to_string()),
    ];
    settings.extend(expected::settings(writer, found, plan));
    let settings: String = settings.iter().map(|(name, value)| format!("{name}='{value}'\n")).collect();
    let preparations =
        function("preparations", readiness.before.iter().filter_map(|one| one.in_script.clone()).collect());
    let steps = function("steps", steps(writer, found, readiness, plan));
    // In brackets, the shell reads all of it before it runs any, so a copy that was cut short does nothing.
    Some(format!(
        "#!/bin/sh\n\
         # Made by diskfit. Run it as root:  {usage}sh btrfs-plan.sh\n\
         {meanings}\
         # It checks the pool and the new disks, runs the steps, and verifies the outcome. It stops at the first failure.\n\
         (\n[ -z \"${{ZSH_VERSION-}}\" ] || emulate sh\n\n\
         # ---- The plan. Sizes are in bytes. Each line of disks is: number, devid, name, least and most size, least\n\
         # unallocated space, known errors, and what becomes of the disk. A dash stands for anything.\n\n\
         {settings}\n{preparations}\n{steps}\n{})\n",
        BODY.join("\n"),
    ))
}

fn function(name: &str, lines: Vec<String>) -> String {
    format!("{name}() {{\n  {}\n}}\n", if lines.is_empty() { ":".into() } else { lines.join("\n  ") })
}

/// The plan's commands, each followed by whatever shows that it has had its effect.
fn steps(writer: &Writer<'_>, found: &Steps, readiness: &Readiness, plan: &Plan) -> Vec<String> {
    let path = |role: Role| format!("\"${}\"", role.variable().unwrap_or_default());
    let is_missing = |disk: &&usize| writer.instance.devices.get(**disk).is_some_and(|device| device.missing);
    let mut lines: Vec<String> = writer.detached.iter().map(|disk| format!("has_left \"$OLD{}\"", disk + 1)).collect();
    lines
        .extend(readiness.unknown_devids.iter().filter(is_missing).map(|disk| format!("look_up_missing {}", disk + 1)));
    for (step, planned) in plan.steps.iter().zip(&found.draft.steps) {
        lines.extend(writer.needs_a_write_first(&found.draft, planned).then(|| "allocate_a_chunk".into()));
        let leniently = if planned.action == Action::CancelBalance { "if_any " } else { "" };
        lines.push(format!("step {leniently}{}", step.command));
        match planned.action {
            Action::Add { disk, role, .. } if readiness.unknown_devids.contains(&disk) => {
                lines.push(format!("has_joined {0} && {1}=$(devid_of {0})", path(role), devid_variable(disk)));
            }
            Action::Add { role, .. } => lines.push(format!("has_joined {}", path(role))),
            Action::Replace { new, .. } => lines.push(format!("has_joined {}", path(Role::New(new)))),
            _ => {}
        }
    }
    lines
}
