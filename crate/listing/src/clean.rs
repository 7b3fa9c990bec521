//! The one clean-up of pasted text. It takes off what terminals, mail and forums add.
//!
//! | Function | Takes off | Used for |
//! | --- | --- | --- |
//! | [`normalize`] | Byte order marks, NULs, and line ends other than `\n` | Every input |
//! | [`unquote`] | Colour codes, HTML entities, `>`, code fences and code tags | Traces, in which `#` starts a comment |
//! | [`clean`] | The same, and `#`, frames, bold type, bullets and arrows | Command output and typed lists |

use std::borrow::Cow;

/// The text with `\n` line ends, and without a byte order mark or the NULs with which some exports pad their fields.
pub fn normalize(text: &str) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(text.trim_start_matches('\u{feff}'));
    if text.contains('\0') {
        text = text.replace('\0', "").into();
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    text
}

/// Undoes quoted-printable, which mail archives show raw: `=3D` for `=`, and a last `=` where a line was folded.
pub(crate) fn decode_quoted_printable(text: &str) -> Cow<'_, str> {
    let is_folded = |line: &str| (70..=76).contains(&line.len()) && line.ends_with('=') && !line.ends_with("==");
    let has_escapes = ["=3D ", "=20\n", "=09=09", "\n=09", "=C2=A0"].iter().any(|escape| text.contains(escape));
    if !has_escapes && !text.split('\n').any(is_folded) {
        return text.into();
    }
    // Only the escapes that mail makes of command output: `size=2048` must survive a text that is merely folded.
    let mut plain = text.replace("=\n", "");
    if has_escapes || text.contains("=3D") {
        for (escape, character) in [("=C2=A0", " "), ("=20", " "), ("=09", "\t"), ("=3D", "=")] {
            plain = plain.replace(escape, character);
        }
    }
    plain.into()
}

/// Drops colour codes, window titles and invisible characters, and makes no-break spaces plain.
pub fn without_escapes(line: &str) -> String {
    let mut plain = String::with_capacity(line.len());
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        match character {
            '\x1b' => match characters.next() {
                Some('[') => drop(characters.find(|c| ('@'..='~').contains(c))),
                Some(']') => drop(characters.find(|c| matches!(c, '\x07' | '\\'))),
                Some('(') => drop(characters.next()),
                _ => {}
            },
            '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' => plain.push(' '),
            '\u{200b}' | '\u{feff}' => {}
            _ => plain.push(character),
        }
    }
    plain
}

/// The line without escapes, mail quoting, code fences and code tags, and trimmed.
pub fn unquote(line: &str) -> Cow<'_, str> {
    if line.bytes().all(|byte| byte.is_ascii() && !matches!(byte, 0x1b | b'&')) {
        return trim_quoting(line).into();
    }
    let mut plain = without_escapes(line);
    for (entity, text) in [("&nbsp;", " "), ("&gt;", ">"), ("&lt;", "<"), ("&quot;", "\"")] {
        plain = plain.replace(entity, text);
    }
    trim_quoting(&plain).to_owned().into()
}

fn trim_quoting(mut line: &str) -> &str {
    const TAGS: &str = "[code] [/code] [quote] [/quote] <pre> </pre> <code> </code> <br> <br/> {code} {noformat}";
    loop {
        let before = line.len();
        line = line.trim_start_matches(['>', ' ', '\t']).trim();
        if let Some(rest) = line.strip_prefix("```").or_else(|| line.strip_prefix("~~~")) {
            let names_a_language = rest.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-');
            line = if names_a_language { "" } else { rest };
        }
        line = line.trim_matches('`');
        if line.starts_with(['[', '<', '{']) || line.ends_with([']', '>', '}']) {
            for tag in TAGS.split(' ').chain(["<br />"]) {
                if line.get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag)) {
                    line = &line[tag.len()..];
                }
                let cut = line.len().saturating_sub(tag.len());
                if line.get(cut..).is_some_and(|end| end.eq_ignore_ascii_case(tag)) {
                    line = &line[..cut];
                }
            }
        }
        if line.len() == before {
            return line;
        }
    }
}

/// A line of command output after [`clean`], and what the marks that were taken off say about it.
pub struct Cleaned<'a> {
    pub text: Cow<'a, str>,
    /// It started with `#`, which may be a quote mark, root's prompt or a comment.
    pub is_commented: bool,
    /// Bars stood between its words, as in a Markdown table.
    pub has_cells: bool,
}

/// The line as its tool printed it, except for the white space at its ends.
pub fn clean(line: &str) -> Cleaned<'_> {
    let line = unquote(line);
    let is_plain = |byte: u8| byte.is_ascii() && !b"*`|[<>#".contains(&byte);
    if line.bytes().all(is_plain) && !line.starts_with(['-', '=', '_', '+', '!']) && !line.ends_with('_') {
        return Cleaned { text: line, is_commented: false, has_cells: false };
    }
    let is_commented = line.starts_with('#');
    let line = trim_frame(&line);
    let has_cells = line.contains(" | ") || line.matches('|').count() > 1;

    // What stands in quotes is a partition's name, and is kept to the letter.
    let (open, close) = line.find('"').zip(line.rfind('"')).map_or((0, 0), |(open, close)| (open, close + 1));
    let tail = without_emphasis(&line[close..], has_cells);
    let remark = [" <-", " <=", " <<", " ←"].iter().filter_map(|arrow| tail.find(arrow)).min().unwrap_or(tail.len());
    let text = [&without_emphasis(&line[..open], has_cells), &line[open..close], &tail[..remark]].concat();

    // Single stars are emphasis only in pairs. A star at the end alone is a boot flag.
    let text = text.strip_prefix('*').and_then(|text| text.strip_suffix('*')).unwrap_or(&text);
    let text = trim_bullet(text).trim_end_matches(|c: char| c.is_whitespace() || c == '_');
    Cleaned { text: text.to_owned().into(), is_commented, has_cells }
}

/// Takes `#`, `|` and a mail client's `Name>` off the start, and a frame's `|` off the end.
fn trim_frame(mut line: &str) -> &str {
    const LONGEST_NAME: usize = 15;
    loop {
        line = line.trim_start_matches(['#', '|', '│', '>', ' ', '\t']).trim_end_matches(['|', '│', ' ', '\t']);
        match line.split_once('>') {
            Some((name, rest)) if name.len() <= LONGEST_NAME && name.chars().all(char::is_alphabetic) => line = rest,
            _ => return line,
        }
    }
}

/// Takes out bold type, colours and the bars between cells, and makes full-width punctuation plain.
fn without_emphasis(text: &str, has_cells: bool) -> String {
    const TAGS: &str = "b i u em strong mark span font color colour size highlight tt";
    let mut plain = String::with_capacity(text.len());
    for piece in text.split_inclusive([']', '>']) {
        let mut end = piece.len();
        if let Some(start) = piece.rfind(['[', '<']).filter(|_| piece.ends_with([']', '>'])) {
            let name = piece[start + 1..].trim_start_matches('/').split(['=', ' ', ']', '>']).next().unwrap_or("");
            if TAGS.split(' ').any(|tag| tag.eq_ignore_ascii_case(name)) {
                end = start;
            }
        }
        plain += &piece[..end];
    }
    let plain = plain.replace("**", "").replace('`', "").replace('：', ": ").replace('，', ", ");
    if has_cells { plain.replace('|', " ") } else { plain }
}

/// Takes off a bullet, or an arrow that points at the line. A lone hyphen stays where it may mean something: in lsblk's
/// branch `-sda1`, in the option `-d raid1`, and as an empty cell before a figure.
fn trim_bullet(line: &str) -> &str {
    let line = line.trim_start();
    let rest = line.trim_start_matches(|c: char| c.is_whitespace() || "-=>*_+!→⇒►•".contains(c));
    let marks = &line[..line.len() - rest.len()];
    let is_hyphen = marks == "-" && !rest.starts_with('/');
    let is_empty_cell = marks.starts_with("- ") && rest.starts_with(|c: char| c.is_ascii_digit());
    if is_hyphen || is_empty_cell {
        return line;
    }
    // A bullet before a branch of lsblk's tree leaves the branch.
    if marks.ends_with(" -") || marks.ends_with("*-") { &line[marks.len() - 1..] } else { rest }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_terminals_mail_and_forums_add_is_taken_off() {
        for line in [
            "> > devid 1",
            "\x1b]0;root@nas\x07\x1b[01;34mdevid\x1b[0m 1",
            "    devid\u{a0}1",
            "[CODE]devid 1[/CODE]",
            "<pre><code>&gt; devid&nbsp;1<br>",
            "`devid 1`",
            "# devid 1",
            "Sam> | devid 1 |",
            "**devid 1**",
            "[b]devid[/b] [color=red]1[/color]",
            "--> devid 1  <-- this one",
            "- devid 1",
        ] {
            assert_eq!(clean(line).text, "devid 1", "{line:?}");
        }
    }

    #[test]
    fn marks_that_mean_something_stay() {
        for line in ["type DATA|RAID1", "-sda1 1G", "- 1.00GiB", "/dev/sda1 *", r#"name="**a** | b""#, "a -> b"] {
            assert_eq!(clean(line).text, line);
        }
    }

    #[test]
    fn an_equals_sign_alone_is_not_quoted_printable() {
        assert_eq!(decode_quoted_printable("start=2048, size=20480"), "start=2048, size=20480");
        assert_eq!(decode_quoted_printable("=09dev=\nid 1=20\n"), "\tdevid 1 \n");
    }

    #[test]
    fn every_line_end_becomes_a_line_feed() {
        assert_eq!(normalize("\u{feff}a\r\nb\rc\0\n"), "a\nb\nc\n");
    }
}
