//! A line of a listing, without the marks that people add to point at it.

use std::cell::Cell;

use diskfit_core::{Error, words::quoted};

pub(super) struct Line {
    /// Counted from 1 in the text as given.
    pub(super) number: u32,
    /// Never blank.
    pub(super) text: String,
    /// A reader has understood it, so it need not be asked whether it is a row that was missed.
    claimed: Cell<bool>,
}

impl Line {
    /// `None` if there is nothing but markup.
    pub(super) fn new(number: u32, text: &str) -> Option<Self> {
        // What stands in quotes is a partition's name, and is kept to the letter.
        let (open, close) = text.find('"').zip(text.rfind('"')).map_or((0, 0), |(open, close)| (open, close + 1));
        let tail = unmarked(&text[close..]);
        let remark = [" <-", " <=", " <<", " ←"].iter().filter_map(|arrow| tail.find(arrow)).min();
        let text = [&unmarked(&text[..open]), &text[open..close], &tail[..remark.unwrap_or(tail.len())]].concat();
        // Stars are emphasis only in pairs. A star at the end alone is a boot flag.
        let text = text.strip_prefix('*').and_then(|text| text.strip_suffix('*')).unwrap_or(&text);
        let text = text.trim_start_matches(|c: char| c.is_whitespace() || "-=>*_+!→⇒►•".contains(c));
        let text = text.trim_end_matches(|c: char| c.is_whitespace() || c == '_');
        (!text.is_empty()).then(|| Self { number, text: text.into(), claimed: Cell::new(false) })
    }

    /// Stands for a line that another reader has taken apart.
    pub(super) fn at(number: u32) -> Self {
        Self { number, text: String::new(), claimed: Cell::new(true) }
    }

    /// The words, so that the line reads the same however its white space was folded.
    pub(super) fn words(&self) -> Vec<&str> {
        self.text.split_whitespace().collect()
    }

    pub(super) fn claim(&self) {
        self.claimed.set(true);
    }

    pub(super) fn is_claimed(&self) -> bool {
        self.claimed.get()
    }

    pub(super) fn error(&self, reason: impl Into<String>) -> Error {
        Error::unreadable(reason).on_line(self.number)
    }

    pub(super) fn bad_row(&self) -> Error {
        let row = quoted(&self.words().join(" "));
        self.error(format!("{row} is not a whole row of the table. Paste the output again, uncut."))
    }
}

/// Takes out bold type, colours and the rules of a Markdown table, and makes full-width punctuation plain.
fn unmarked(text: &str) -> String {
    const TAGS: [&str; 13] =
        ["b", "i", "u", "em", "strong", "mark", "span", "font", "color", "colour", "size", "highlight", "tt"];
    let mut plain = String::with_capacity(text.len());
    for piece in text.split_inclusive([']', '>']) {
        let is_tag = |&at: &usize| {
            let name = piece[at + 1..].trim_start_matches('/').split(['=', ' ', ']', '>']).next().unwrap_or_default();
            piece.ends_with([']', '>']) && TAGS.iter().any(|tag| tag.eq_ignore_ascii_case(name))
        };
        plain += &piece[..piece.rfind(['[', '<']).filter(is_tag).unwrap_or(piece.len())];
    }
    plain.replace("**", "").replace('`', "").replace('|', " ").replace('：', ": ").replace('，', ", ")
}

/// Whether `words` open with the words of `phrase`, in any letter case.
pub(super) fn opens(words: &[&str], phrase: &str) -> bool {
    let mut words = words.iter();
    phrase.split(' ').all(|wanted| words.next().is_some_and(|word| word.eq_ignore_ascii_case(wanted)))
}

/// The whole numbers in a text, in order.
pub(super) fn numbers(text: &str) -> Vec<u64> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

/// The number that ends a device name such as `/dev/nvme0n1p2`.
pub(super) fn partition_number(node: &str) -> Option<u32> {
    node[node.trim_end_matches(|c: char| c.is_ascii_digit()).len()..].parse().ok()
}

/// `/dev/sda` for `/dev/sda1`, and `/dev/nvme0n1` for `/dev/nvme0n1p1`.
pub(super) fn disk_of(node: &str) -> &str {
    let stem = node.trim_end_matches(|c: char| c.is_ascii_digit());
    stem.strip_suffix('p').filter(|disk| disk.ends_with(|c: char| c.is_ascii_digit())).unwrap_or(stem)
}

/// Whether `node` names a partition of `device`. Mapped devices name theirs after an alias.
pub(super) fn is_partition_of(node: &str, device: &str) -> bool {
    let [node, device] = [node, device].map(|path| path.rsplit(['/', ' ']).next().unwrap_or_default());
    let stem = node.trim_end_matches(|c: char| c.is_ascii_digit());
    partition_number(node).is_some() && (matches!(stem.strip_prefix(device), Some("" | "p")) || stem.ends_with("-part"))
}

/// A GUID or a dos signature, unless it was blanked out, as people often do before they post.
pub(super) fn identifier(word: &str) -> Option<String> {
    let is_hex = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_signature = word.len() == 10 && word.strip_prefix("0x").is_some_and(is_hex);
    let is_guid = word.split('-').map(str::len).eq([8, 4, 4, 4, 12]) && word.split('-').all(is_hex);
    (is_signature || is_guid).then(|| word.into())
}

/// The size of a sector, from a count of them and the same as a rounded size such as `1,8T`.
pub(super) fn sector_size_from(sectors: u64, rounded: &str) -> Option<u64> {
    let bytes = rounded.replace(',', ".").parse::<diskfit_core::Size>().ok()?.bytes() as f64;
    [512, 4096].into_iter().find(|&size| (0.6..1.6).contains(&(bytes / sectors as f64 / size as f64)))
}
