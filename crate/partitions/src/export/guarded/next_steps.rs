//! The part of the script that prints the steps which follow it, as text to copy into the same terminal.

use crate::{
    outcome::Command,
    steps::{
        Choice, Task,
        shell::{attach, word},
    },
};

fn say(text: &str) -> String {
    format!("say {}", word(text))
}

/// Prints a command that ends the steps if it fails. They run in a subshell, so the terminal stays open.
fn say_command(command: &str) -> String {
    say(&format!("{command} || exit"))
}

/// The shell function `next_steps`.
pub(super) fn function(steps: &[Task], sector_bytes: u64) -> String {
    let left: Vec<&Task> = steps.iter().skip_while(|step| !step.is_script).skip(1).collect();
    let mut lines = Vec::new();
    if !left.is_empty() {
        lines.push(r##"say '' '# What is left, to run as root:' '(' "DISK=$(quoted "$DISK")$swap_identities""##.into());
    }
    // Someone may have given the script an image, whether or not the plan was made for one.
    if left.iter().any(|step| step.needs_a_partition()) {
        lines.push(format!(r#"[ -b "$disk" ] || {}"#, say_command(&attach(sector_bytes))));
    }
    for step in &left {
        lines.push(say(&format!("\n# {}", step.what)));
        lines.extend(step.target.lines().lines().map(say_command));
        lines.extend(commands(step));
    }
    if !left.is_empty() {
        lines.push(say(")"));
    }
    lines.push("return 0".into());
    format!("next_steps() {{\n  {}\n}}\n", lines.join("\n  "))
}

/// Where the command depends on what a partition holds, the script looks, and prints only the right one.
fn commands(step: &Task) -> Vec<String> {
    let as_a_choice = |Choice { command: Command { holds, command, .. }, .. }: &Choice| {
        format!("# {holds}:\n#   {}", command.replace('\n', "\n#   "))
    };
    let all = say(&step.choices.iter().map(as_a_choice).collect::<Vec<_>>().join("\n"));
    match (&step.choices[..], step.depends_on) {
        ([], _) => Vec::new(),
        ([only], _) if !only.command.is_alternative => vec![say_command(&only.command.command)],
        (_, None) => vec![all],
        (choices, Some(number)) => {
            let known = choices.iter().filter(|choice| !choice.signatures.is_empty());
            let arms =
                known.map(|choice| format!("  {}) {} ;;", choice.signatures, say_command(&choice.command.command)));
            let others = [
                format!("  crypto_LUKS | '') {all} ;;"),
                r##"  *) say "# It holds $holds. Use the tool for that." ;;"##.into(),
                "esac".into(),
            ];
            [format!("probe {number}"), "case $holds in".into()].into_iter().chain(arms).chain(others).collect()
        }
    }
}
