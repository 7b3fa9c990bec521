//! What headings say. The numbers below them can overrule them: see `roles.rs`.

use std::{collections::BTreeMap, sync::LazyLock};

use diskfit_core::{number, size};

use super::units::{self, power_named};

/// Something that a heading can mean. One heading can have several meanings, as `Max viewers` or `Total capacity` do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Name,
    Id,
    Disk,
    Server,
    Item,
    Partition,
    Size,
    Used,
    Unit,
    Count,
    /// A count, or else a row's number.
    Number,
    Slots,
    Load,
    Demand,
    /// So much a second.
    Rate,
    /// A part of a whole.
    Share,
    Copies,
    Zone,
    Limit,
    Total,
    Type,
    /// Whether a row is in service.
    Status,
    /// Where a partition lies, which a plan does not say.
    Position,
    /// A number that diskfit has no use for.
    Other,
}

const WORDS: [(Meaning, &str); 24] = [
    (Meaning::Name, "name label title nom nombre nome bezeichnung имя название 名称 名前 이름"),
    (Meaning::Id, "id path file key model modell modèle modelo модель 型号 devid serial"),
    (Meaning::Disk, "disk device drive hdd ssd platte festplatte laufwerk disque disco диск 硬盘 磁盘"),
    (
        Meaning::Server,
        "server node host hostname gpu machine worker broker replica edge serveur servidor сервер узел 服务器 サーバ 서버",
    ),
    (
        Meaning::Item,
        "color colour item video movie film title shard expert object show episode channel track song asset content \
         page url topic queue tenant customer database bucket index table titel titre título фильм 视频 動画",
    ),
    (Meaning::Partition, "partition mount mountpoint раздел 分区"),
    (
        Meaning::Size,
        "size capacity bytes sectors blocks space storage größe groesse kapazität taille capacité tamaño capacidad dimensione \
         pojemność размер объём объем ёмкость емкость 容量 大小 サイズ 용량 크기",
    ),
    (Meaning::Used, "used allocated belegt utilisé usado занято"),
    (Meaning::Unit, "unit units einheit unité"),
    (
        Meaning::Count,
        "count quantity qty n drives disks devices hdds ssds servers nodes hosts machines gpus units pcs pieces owned \
         anzahl menge stück stk quantité qté cantidad quantità quantidade aantal antal ilość sztuk počet adet \
         количество кол шт 数量 台数 個数 个数 수량 개수",
    ),
    (Meaning::Number, "number no nr num amount"),
    (
        Meaning::Slots,
        "slots storage colors colours items titles videos movies films shards experts objects models partitions plätze c k",
    ),
    (Meaning::Load, "load bandwidth throughput streams connections sessions last charge carga нагрузка 负载 負荷 l"),
    (
        Meaning::Demand,
        "demand clients requests popularity weight viewers views users tokens hits traffic plays downloads visits \
         pageviews visitors reads rps qps tps ops iops messages msgs req nachfrage aufrufe zuschauer demande vues demanda \
         vistas спрос просмотры зрители 需求 需要 播放 視聴 再生 수요 조회 d",
    ),
    (Meaning::Rate, "rate"),
    (Meaning::Share, "share percent"),
    (Meaning::Copies, "copies replicas replication rf kopien réplicas 副本"),
    (Meaning::Zone, "zone az rack datacenter dc site region"),
    (Meaning::Limit, "max maximum limit capacity cap"),
    (
        Meaning::Total,
        "total totals subtotal sum combined gesamt gesamtkapazität summe totale totaal итого всего 合计 合計 总 합계",
    ),
    (Meaning::Type, "type filesystem fs fstype format typ tipo тип 类型"),
    (Meaning::Status, "status state condition active enabled include included zustand état estado статус 状态 状態"),
    (Meaning::Position, "start end offset"),
    (
        Meaning::Other,
        "price cost usd eur preis prix precio цена 价格 価格 year years jahr age date month months days hours warranty \
         garantie rpm cache buffer speed watts power temp temperature bay slot port rack shelf row position rank tier \
         priority rating score version gen generation firmware inch inches form sector block errors cycle cycles reallocated pending leader docs health \
         free available avail unserved duration length minutes runtime latency ram memory cpu cpus cores",
    ),
];

/// The meanings of each word, one bit a meaning.
static MEANINGS: LazyLock<BTreeMap<&str, u32>> = LazyLock::new(|| {
    let mut meanings = BTreeMap::new();
    for (meaning, words) in WORDS {
        words.split(' ').for_each(|word| *meanings.entry(word).or_default() |= 1 << meaning as u32);
    }
    meanings
});

/// More words than this are a sentence, and no heading.
const MOST_WORDS: usize = 6;
/// Only the start of a longer cell is split into words.
const MOST_LETTERS: usize = 200;

#[derive(Clone, Debug)]
pub(super) struct Heading {
    pub(super) text: String,
    words: Vec<String>,
    meanings: u32,
    /// It is one known word, with at most a unit beside it.
    is_one_word: bool,
}

impl Heading {
    pub(super) fn new(text: &str) -> Self {
        let words = words_of(text);
        let meanings_of = |said: &String| match MEANINGS.get(&**said) {
            // `L` is a load only alone, and so is `Last`, in German.
            Some(_) if words.len() > 1 && (said.len() == 1 || said == "last") => 0,
            Some(&meanings) => meanings,
            None if said.is_ascii() => 0,
            None => MEANINGS.iter().filter(|(word, _)| says(said, word)).fold(0, |all, (_, meanings)| all | meanings),
        };
        let meanings = words.iter().filter(|_| words.len() <= MOST_WORDS).map(meanings_of).fold(0, |a, b| a | b);
        let is_unit = |word: &String| word.len() > 1 && size::unit_bytes(word).is_some();
        let is_one_word = words
            .split_first()
            .is_some_and(|(first, rest)| MEANINGS.contains_key(&**first) && rest.iter().all(is_unit));
        let heading = Self { text: text.into(), words, meanings, is_one_word };
        if heading.has(Meaning::Rate) { heading.of_rates() } else { heading }
    }

    /// The heading of so much a second, which is no size although it may say `Bytes`.
    pub(super) fn of_rates(self) -> Self {
        Self { meanings: (self.meanings | 1 << Meaning::Rate as u32) & !(1 << Meaning::Size as u32), ..self }
    }

    pub(super) fn has(&self, meaning: Meaning) -> bool {
        self.meanings & 1 << meaning as u32 != 0
    }

    pub(super) fn has_any(&self, meanings: &[Meaning]) -> bool {
        meanings.iter().any(|&meaning| self.has(meaning))
    }

    /// Whether it is a word for this meaning, and nothing more.
    pub(super) fn is_just(&self, meaning: Meaning) -> bool {
        self.is_one_word && self.has(meaning)
    }

    pub(super) fn is_known(&self) -> bool {
        self.meanings != 0
    }

    pub(super) fn is_known_word(&self) -> bool {
        self.is_one_word && self.text.chars().count() > 1
    }

    /// Whether it has one of these words, which spaces separate.
    pub(super) fn says(&self, words: &str) -> bool {
        words.split(' ').any(|word| self.words.iter().any(|said| said == word))
    }

    /// Whether it has one of the other's words, in the singular or the plural.
    pub(super) fn shares_a_word(&self, other: &Self) -> bool {
        let is_shared =
            |word: &String| other.words.iter().any(|said| said.trim_end_matches('s') == word.trim_end_matches('s'));
        self.words.iter().any(is_shared)
    }

    pub(super) fn size_unit(&self) -> Option<String> {
        units::size_unit_in(&self.text).filter(|_| !self.has(Meaning::Rate))
    }

    /// The bits a second in the unit of `Bandwidth (Gbit/s)`.
    pub(super) fn bit_rate(&self) -> Option<u64> {
        self.text.split(|c: char| !c.is_alphanumeric() && c != '/').find_map(units::bit_rate_of)
    }

    /// The power of ten in `Views (thousands)` or `Views (M)`. The letter in `Plan B` is none.
    pub(super) fn power(&self) -> u32 {
        let is_bracketed = |word: &str| self.text.to_lowercase().contains(&format!("({word})"));
        let scales = self.words.iter().skip(1).filter(|word| word.len() > 1 || is_bracketed(word));
        scales.filter_map(|word| power_named(word)).next().unwrap_or(0)
    }

    /// What stands in its brackets, if that may be a unit and is not understood, as in `Views (lakh)`.
    pub(super) fn unknown_unit(&self) -> Option<&str> {
        const ASIDES: &str = "peak avg average mean daily weekly monthly hourly day week hour today now est estimated \
                              unique each per approx nominal raw";
        let text = units::bracketed(&self.text)?;
        let inner = Self::new(text);
        let is_understood = inner.is_known() || inner.says(ASIDES) || inner.words.iter().any(|word| is_year(word));
        (!is_understood && self.power() == 0 && self.size_unit().is_none() && self.bit_rate().is_none()).then_some(text)
    }
}

pub(super) fn is_year(cell: &str) -> bool {
    cell.parse().is_ok_and(|year: u32| (1990..2100).contains(&year))
}

/// Chinese, Japanese and Korean headings join their words without spaces.
pub(super) fn says(said: &str, word: &str) -> bool {
    said == word || (word.starts_with(|c| c >= '\u{3000}') && said.contains(word))
}

fn words_of(heading: &str) -> Vec<String> {
    const PHRASES: [(&str, &str); 20] = [
        ("number of", "count"),
        ("no. of", "count"),
        ("# of", "count"),
        ("how many", "count"),
        ("file system", "filesystem"),
        ("mount point", "mount"),
        ("#", " number "),
        ("%", " percent "),
        ("b/s", " rate "),
        ("bit/s", " rate "),
        ("bytes/s", " rate "),
        ("bps", " rate "),
        ("per sec", " rate "),
        ("per_sec", " rate "),
        ("bad sectors", "errors"),
        ("in use", "status"),
        ("in pool", "status"),
        ("$", " price "),
        ("€", " price "),
        ("£", " price "),
    ];
    let mut spaced = String::new();
    let mut small_letters = 0;
    for character in number::narrowed(heading).chars().take(MOST_LETTERS) {
        // `maxViewers` is two words, and `TiB` is one.
        if character.is_uppercase() && small_letters > 1 {
            spaced.push(' ');
        }
        small_letters = if character.is_lowercase() { small_letters + 1 } else { 0 };
        spaced.extend(character.to_lowercase());
    }
    let plain = PHRASES.iter().fold(spaced, |text, (phrase, word)| text.replace(phrase, word));
    plain.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Whether a line is the heading of a table of one column. `storage load` is two headings with a space between.
pub(super) fn is_lone_heading(line: &str) -> bool {
    let heading = Heading::new(line);
    heading.has_any(&[Meaning::Size, Meaning::Slots]) != heading.has_any(&[Meaning::Demand, Meaning::Load])
}
