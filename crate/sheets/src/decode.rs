//! Text that is not UTF-8. encoding_rs decodes it, and chardetng guesses a code page that nothing names.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_KR, Encoding, GBK, SHIFT_JIS};

use crate::Unpacked;

/// A byte order mark decides the encoding. Without one, `label` does, or else the detector.
pub(crate) fn decode(bytes: &[u8], label: Option<&str>) -> Unpacked {
    let (marked, _) = Encoding::for_bom(bytes).unzip();
    let Some(encoding) = marked.or_else(|| label.map_or_else(|| Some(detect(bytes)), named)) else {
        return Unpacked::UnknownEncoding;
    };
    let code_page = marked.is_none().then(|| encoding.name().into());
    Unpacked::Text { text: encoding.decode(bytes).0.into(), code_page }
}

/// By the web's labels, or by Windows' numbers.
fn named(label: &str) -> Option<&'static Encoding> {
    match label.to_ascii_lowercase().trim_start_matches("cp") {
        "932" => Some(SHIFT_JIS),
        "936" => Some(GBK),
        "949" => Some(EUC_KR),
        number => [label.to_owned(), format!("cp{number}"), format!("windows-{number}")]
            .iter()
            .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes())),
    }
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}
