//! Turns the bytes of a text file into text, however an editor saved it.

use super::problem::Problem;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-8, UTF-16 or a legacy code page, with or without a byte-order mark, and with any line ending.
pub fn decode(bytes: &[u8]) -> String {
    decode_file("", bytes).0
}

/// The text, and a warning if its encoding had to be guessed.
pub fn decode_file(name: &str, bytes: &[u8]) -> (String, Option<Problem>) {
    let (marked, body) = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, mark)), _) => (Some(encoding), &bytes[mark..]),
        // Our formats start with ASCII, so a zero byte there can only be half of a UTF-16 unit.
        (None, [0, 1..=255, ..]) => (Some(UTF_16BE), bytes),
        (None, [1..=255, 0, ..]) => (Some(UTF_16LE), bytes),
        (None, _) => (None, bytes),
    };
    let (text, guess) = match (marked, std::str::from_utf8(body)) {
        (Some(utf16), _) if utf16 != UTF_8 => (utf16.decode_without_bom_handling(body).0.into_owned(), None),
        (_, Ok(text)) => (text.to_owned(), None),
        (_, Err(error)) if marked.is_some() || is_mostly_utf8(body) => {
            let repaired = body
                .utf8_chunks()
                .map(|chunk| chunk.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
            let cause =
                "this file is UTF-8 but for a few bytes, the first of them here, which are read as windows-1252";
            (repaired.collect(), Some((error.valid_up_to(), cause.to_owned())))
        }
        (_, Err(_)) => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(body, true);
            let encoding = detector.guess(None, Utf8Detection::Deny);
            let cause = format!("this file is not UTF-8, so its encoding is guessed to be {}", encoding.name());
            (
                encoding.decode_without_bom_handling(body).0.into_owned(),
                Some((Encoding::ascii_valid_up_to(body), cause)),
            )
        }
    };
    let warning = guess.map(|(at, cause)| {
        let at = normalized(&text[..text.floor_char_boundary(at)]).len();
        Problem::at(name, &normalized(&text), at..at, format!("{cause}; save it as UTF-8")).into_warning()
    });
    (normalized(&text), warning)
}

/// Text in a code page is seldom valid UTF-8 by chance, so as many whole characters as stray bytes mean UTF-8.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let whole = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    whole >= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

fn normalized(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}

/// `text` with the line ends and byte order mark of the file that it replaces. A code page becomes UTF-8.
pub fn encode_like(text: &str, old: &[u8]) -> Vec<u8> {
    let has_crlf = [&b"\r\n"[..], b"\r\0\n"].iter().any(|end| old.windows(end.len()).any(|bytes| bytes == *end));
    let text = if has_crlf { text.replace('\n', "\r\n") } else { text.into() };
    let marked = format!("\u{feff}{text}");
    match old {
        [0xff, 0xfe, ..] => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        [0xef, 0xbb, 0xbf, ..] => marked.into_bytes(),
        _ => text.into_bytes(),
    }
}
