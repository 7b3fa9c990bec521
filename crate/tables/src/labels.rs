//! What a row's words say about whether it is a total. `totals.rs` weighs that against its numbers.

use std::{collections::BTreeSet, sync::LazyLock};

use super::{cell::is_figure, rows::Row};
use diskfit_core::number;

/// In rising order of suspicion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    Plain,
    /// `Total Recall` or `All`: a total only if the numbers agree.
    MentionsTotal,
    /// `Drama Total`, as pivot tables write it.
    EndsInTotal,
    /// `Total`, and nothing more.
    Total,
    /// `Average`, which is no sum but no data either.
    Statistic,
}

const TOTALS: &str = "total totals subtotal sum summe gesamt gesamtsumme gesamtergebnis zwischensumme ergebnis insgesamt \
                      totale subtotale totaal subtotaal eindtotaal totaux totales somme suma soma summa totalt razem \
                      łącznie celkem spolu yhteensä összesen toplam ukupno skupaj kokku σύνολο σ ∑ итого итог всего \
                      сумма разом всього общо المجموع 合計 合计 小計 小计 総計 总计 總計 集計 汇总 합계 소계 총계 요약 รวม";
/// Words that may stand beside one of those: `Grand total`, `Общий итог`.
const QUALIFIERS: &str = "grand sub sous général general geral complessivo genel общий промежуточный";
const LOOSE_TOTALS: &str =
    "all overall everything combined together alle alles tous tout todos tutti все 全部 全体 計 전체";
const STATISTICS: &str = "average avg mean median mittelwert durchschnitt moyenne promedio среднее 平均 평균";

impl Label {
    /// The most suspicious label among the row's first cells. A remark further right may say anything.
    pub(super) fn of(row: &Row) -> Self {
        row.filled().filter(|cell| !is_figure(cell)).take(2).map(Self::of_text).max().unwrap_or(Self::Plain)
    }

    fn of_text(cell: &str) -> Self {
        let text = number::narrowed(cell).to_lowercase();
        let words = || text.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation()).filter(|w| !w.is_empty());
        let Some(last) = words().next_back() else { return Self::Plain };
        let is_alone = words().all(|word| word == last || LISTS.qualifiers.contains(word));
        let is_total = |word: &str| {
            // Chinese, Japanese and Korean join their words without spaces.
            let is_within = |total: &&str| total.starts_with(|c| c >= '\u{3000}') && word.contains(total);
            LISTS.totals.contains(word) || (!word.is_ascii() && LISTS.totals.iter().any(is_within))
        };
        if words().all(|word| LISTS.totals.contains(word) || LISTS.qualifiers.contains(word)) && words().any(is_total) {
            Self::Total
        } else if is_alone && LISTS.statistics.contains(last) {
            Self::Statistic
        } else if ["total", "subtotal", "ergebnis", "итог"].contains(&last) && text.contains(' ') {
            Self::EndsInTotal
        } else if words().any(|word| is_total(word) || LISTS.loose_totals.contains(word)) {
            Self::MentionsTotal
        } else {
            Self::Plain
        }
    }

    pub(super) fn is_surely_no_data(self) -> bool {
        self >= Self::Total
    }
}

/// Whether a total's name says that more rows may follow it.
pub(super) fn is_subtotal(name: &str) -> bool {
    let name = name.to_lowercase();
    ["sub", "sous", "zwischen", "промежуточ", "小", "소"].iter().any(|stem| name.starts_with(stem))
}

/// The lists as sets, since every row of a long table is looked up in them.
struct Lists {
    totals: BTreeSet<&'static str>,
    qualifiers: BTreeSet<&'static str>,
    loose_totals: BTreeSet<&'static str>,
    statistics: BTreeSet<&'static str>,
}

static LISTS: LazyLock<Lists> = LazyLock::new(|| {
    let [totals, qualifiers, loose_totals, statistics] =
        [TOTALS, QUALIFIERS, LOOSE_TOTALS, STATISTICS].map(|list| list.split(' ').collect());
    Lists { totals, qualifiers, loose_totals, statistics }
});
