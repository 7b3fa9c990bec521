//! A line of command output, whole and as words.

use std::{borrow::Cow, ops::Deref, rc::Rc};

use diskfit_core::{Error, words::quoted};

use crate::account::Account;

/// A line that is not blank, cleaned and trimmed. White space inside it is kept.
#[derive(Clone, Debug)]
pub struct Line<'a> {
    /// Counted from 1 in the text as given.
    pub number: u32,
    pub text: Cow<'a, str>,
    /// It started with `#`, which may be a quote mark, root's prompt or a comment.
    pub is_commented: bool,
    /// Bars stood between its words, as in a Markdown table.
    pub has_cells: bool,
    /// The number of the last line that was joined to it, or else its own.
    pub(crate) last_number: u32,
    pub(crate) account: Rc<Account>,
}

impl Line<'_> {
    /// Enters the line in the account as understood. A reader calls this for each line that it uses, and for each that
    /// it knows to be harmless.
    pub fn mark_read(&self) {
        self.account.mark(self.number..=self.last_number);
    }

    pub fn is_read(&self) -> bool {
        self.account.is_marked(self.number)
    }

    /// The words, so that the line reads the same however its white space was folded.
    pub fn words(&self) -> Vec<&str> {
        self.text.split_whitespace().collect()
    }

    /// A piece of this line, or the line in other words, as a line with the same number.
    pub fn with_text(&self, text: &str) -> Line<'static> {
        let Self { number, is_commented, has_cells, last_number, .. } = *self;
        let account = self.account.clone();
        Line { number, text: text.to_owned().into(), is_commented, has_cells, last_number, account }
    }

    pub(crate) fn borrowed(&self) -> Line<'_> {
        let Self { number, is_commented, has_cells, last_number, .. } = *self;
        Line {
            number,
            text: Cow::Borrowed(&self.text),
            is_commented,
            has_cells,
            last_number,
            account: self.account.clone(),
        }
    }

    /// Joins the rest of a line that mail has folded.
    pub fn append(&mut self, rest: &Line<'_>) {
        self.text.to_mut().extend([" ", &rest.text]);
        self.last_number = rest.last_number;
    }

    /// A refusal that names this line.
    pub fn error(&self, reason: impl Into<String>) -> Error {
        Error::unreadable(reason).on_line(self.number)
    }

    /// The refusal of a row that is cut or damaged.
    pub fn bad_row(&self) -> Error {
        let row = quoted(&self.words().join(" "));
        self.error(format!("{row} is not a whole row. Paste the output again, with no line cut or wrapped."))
    }

    /// Whether it says nothing about the machine: it is a rule, a prompt or the command that was typed.
    pub(crate) fn is_harmless(&self) -> bool {
        let is_rule = !self.text.contains(char::is_alphanumeric) && !self.is_ellipsis();
        is_rule || self.is_command() || self.text.starts_with("[sudo] password")
    }

    /// Whether it is a prompt, with or without a command.
    pub fn is_command(&self) -> bool {
        const PROGRAMS: &str = "btrfs df lsblk fdisk sfdisk parted sgdisk gdisk pvs vgs lvs uname dmesg mount";
        // `user@host:~$`, `[user@host dir]#` or a bare `$`.
        let prompt = self.text.find(['$', '#']).map(|at| &self.text[..at]);
        let has_prompt = prompt.is_some_and(|prompt| prompt.is_empty() || (prompt.contains('@') && prompt.len() < 80));
        let program = self.text.split(' ').next().unwrap_or_default();
        let follows_roots_prompt = self.is_commented && PROGRAMS.split(' ').any(|known| known == program);
        has_prompt || follows_roots_prompt || matches!(program, "sudo" | "curl" | "GET")
    }

    /// Whether it stands for rows that were left out: `...`, `[…]`, `<snip>`, `... 4 more lines` and the like.
    pub fn is_ellipsis(&self) -> bool {
        const WORDS: &str = "snip snipped cut omitted truncated trimmed removed skipped etc more";
        let text = self.text.to_lowercase();
        let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let inside = text.trim_start_matches(['[', '(', '<', '{', ' ']);
        let is_aside = words.len() <= 2 || inside.len() < text.len() || self.is_commented;
        let says_so = words.iter().any(|word| WORDS.split(' ').any(|known| known == *word));
        inside.starts_with(['…', '⋮'])
            || inside.starts_with("..")
            || (words.is_empty() && text.contains(['.', ':']))
            || (words.len() <= 3 && (text.ends_with("...") || text.ends_with('…')))
            || (is_aside && words.len() <= 6 && says_so)
    }
}

/// A line that has been split into words. Mail and forums fold white space, so no reader relies on columns.
pub struct Words<'a> {
    line: &'a Line<'a>,
    /// Never empty.
    pub all: Vec<&'a str>,
}

impl<'a> Words<'a> {
    pub fn split(lines: &'a [Line<'_>]) -> Vec<Self> {
        lines.iter().map(|line| Self { line, all: line.words() }).collect()
    }

    /// The words after those of `opening`, which match in any letter case.
    pub fn after(&self, opening: &str) -> Option<&[&'a str]> {
        let mut rest = self.all.as_slice();
        for wanted in opening.split(' ') {
            let (first, others) = rest.split_first()?;
            if !first.eq_ignore_ascii_case(wanted) {
                return None;
            }
            rest = others;
        }
        Some(rest)
    }

    pub fn starts_with(&self, opening: &str) -> bool {
        self.after(opening).is_some()
    }

    /// The index of a word, in any letter case.
    pub fn position(&self, wanted: &str) -> Option<usize> {
        self.all.iter().position(|word| word.eq_ignore_ascii_case(wanted))
    }

    /// The word that follows `label`.
    pub fn value_of(&self, label: &str) -> Option<&'a str> {
        self.all.get(self.position(label)? + 1).copied()
    }
}

impl<'a> Deref for Words<'a> {
    type Target = Line<'a>;

    fn deref(&self) -> &Line<'a> {
        self.line
    }
}
