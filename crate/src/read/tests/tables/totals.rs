//! Rows that are sums of other rows, and rows that only happen to be.

use super::*;

#[test]
fn a_total_is_left_out_in_any_language() {
    for label in ["Итого", "合計", "All", "Alle Filme", "Total (3 titles)", "Σ", "", "Общий итог"] {
        let text = format!("name,demand\nHeat,500\nUp,300\nJaws,100\n{label},900");
        assert_eq!((demands(&text), question(&text)), (vec![500, 300, 100], None), "{label}");
    }
    let text = "name,demand\nHeat,512\nUp,307\nJaws,118\nKatoa,937";
    assert_eq!(demands(text), [512, 307, 118]);
    assert_eq!(guesses(&reading(text, None).instance), ["row_unclear"]);
    assert_eq!(sizes("Model,Size,Qty\nRed,4 TB,2\nExos,16 TB,1\nKatoa,24 TB,3"), [4000, 4000, 16_000]);
    assert_eq!(demands("name,views\nHeat,1.2k\nUp,3.4M\nAll,3.4M"), [1200, 3_400_000]);
}

#[test]
fn a_pivot_table_loses_every_subtotal() {
    for text in [
        "name,demand\nA,500\nB,300\nDrama Total,800\nC,100\nD,50\nComedy Total,150\nGrand Total,950",
        "name,demand\nA,500\nB,300\nDrama,800\nC,100\nD,50\nComedy,150",
        "name,demand\nA,500\nB,300\nDrama,800\nC,100\nD,50\nComedy,150\nKatoa,950",
        "name,demand\nA,500\nИтого драма,500\nB,300\nC,100\nD,50\nИтого комедия,450",
        "Genre,Title,Views\nDrama,A,500\n,B,300\nDrama Total,,800\nComedy,C,100\n,D,50\nComedy Total,,150",
        "Row Labels,Sum of views\nDrama,800\nA,500\nB,300\nComedy,100\nC,100\nNews,50\nD,50\nGrand Total,950",
        "name,demand\nAll,950\nA,500\nB,300\nC,100\nD,50",
    ] {
        assert_eq!(demands(text), [500, 300, 100, 50], "{text:?}");
        // Sums that no known word confirms are left out with a warning.
        let is_confirmed = ["Total", "Итого", "All"].iter().any(|word| text.contains(word));
        assert_eq!(question(text).is_none(), is_confirmed, "{text:?}");
        assert!(!guesses(&reading(text, None).instance).contains(&"total_differs".into()), "{text:?}");
    }
}

#[test]
fn a_row_that_only_happens_to_be_a_sum_is_read() {
    for (text, expected) in [
        ("name,size\nsda,4 TB\nsdb,4 TB\nsdc,8 TB", &[4000, 4000, 8000][..]),
        ("2 TB\n2 TB\n4 TB\n8 TB", &[2000, 2000, 4000, 8000]),
        ("name,size\nRed,2 TB\nBlue,2 TB\nExos,4 TB\nGold,6 TB", &[2000, 2000, 4000, 6000]),
        ("name,size\nRed,2 TB\nBlue,2 TB\nExos,4 TB\nTotal,8 TB", &[2000, 2000, 4000]),
        ("name,demand\nA,100\nB,200\nC,300", &[100, 200, 300]),
        ("name,demand\nHeat,500\nUp,300\nJaws,200", &[500, 300, 200]),
        ("name,demand\nHeat,500\nTotal Recall,300\nAll That Jazz,70", &[500, 300, 70]),
        ("name,demand\nHeat,10\nUp,20\nJaws,30\nAlien,40\nTotal,100", &[10, 20, 30, 40]),
    ] {
        let reading = reading(text, None);
        assert_eq!((figures(&reading.instance), guesses(&reading.instance)), (expected.into(), vec![]), "{text:?}");
    }
}

#[test]
fn a_row_that_may_be_a_sum_is_asked_about() {
    assert_eq!(answers("name,size\nRed,4 TB\nBlue,4 TB\nExos,8 TB"), [&[4000, 4000, 8000][..], &[4000, 4000]]);
    assert_eq!(answers("name,demand\nHeat,500\nUp,300\nJaws,100\nKatoa,900")[0], [500, 300, 100]);
    assert_eq!(answers("Size,Qty\n4 TB,2\n16 TB,1\n24 TB,3")[0], [4000, 4000, 16_000]);
    assert_eq!(answers("name,demand\nHeat,100\nUp,200\nJaws,300")[0], [100, 200, 300]);
}

#[test]
fn a_total_that_the_rows_do_not_reach_is_a_warning() {
    assert_eq!(guesses(&reading("name,demand\nA,5\nB,3\nTotal,20", None).instance), ["total_differs"]);
    assert!(guesses(&reading("name,size,qty\na,4 TB,2\nb,1 TB,1\nTotal,5 TB,3", None).instance).is_empty());
}
