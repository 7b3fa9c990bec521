//! Text from before Unicode. Nothing in such a file names its code page, so it is told from how the letters combine.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_KR, Encoding, GBK, SHIFT_JIS};

use crate::Unpacked;

/// The detector is slow beside decoding, and sure long before this many bytes.
const SAMPLE_BYTES: usize = 1 << 18;

pub(crate) fn decode(bytes: &[u8], label: Option<&str>) -> Unpacked {
    let Some(encoding) = label.map_or_else(|| Some(detect(bytes)), named) else { return Unpacked::UnknownEncoding };
    Unpacked::Text { text: encoding.decode_without_bom_handling(bytes).0.into(), encoding: encoding.name().into() }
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
    let mut fed = 0;
    for line in bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()) {
        detector.feed(&line[..line.len().min(SAMPLE_BYTES)], false);
        fed += line.len();
        if fed > SAMPLE_BYTES {
            break;
        }
    }
    detector.guess(None, Utf8Detection::Deny)
}
