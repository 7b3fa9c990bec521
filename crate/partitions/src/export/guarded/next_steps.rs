//! The part of the script that prints the steps which follow it, as text to copy into the same terminal.

use crate::{
    outcome::Command,
    steps::{
        Task,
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

fn commands(step: &Task) -> Vec<String> {
    let line = |Command { holds, command, is_alternative }: &Command| match is_alternative {
        true => say(&format!("# {holds}:\n#   {}", command.replace('\n', "\n#   "))),
        false => say_command(command),
    };
    step.commands.iter().map(line).collect()
}
