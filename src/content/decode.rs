//! Turns the bytes of a text file into text, however an editor saved it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, and with any line ending.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, body) = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => (encoding, &bytes[mark..]),
        // Our formats start with ASCII, so a zero byte there can only be half of a UTF-16 unit.
        None => match bytes {
            [0, 1..=255, ..] => (UTF_16BE, bytes),
            [1..=255, 0, ..] => (UTF_16LE, bytes),
            _ if std::str::from_utf8(bytes).is_ok() => (UTF_8, bytes),
            _ => (WINDOWS_1252, bytes),
        },
    };
    let text = encoding.decode_without_bom_handling(body).0;
    let text = text.trim_start_matches('\u{feff}');
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}

/// `text` with the line ends and byte order mark of the file that it replaces. Windows-1252 becomes UTF-8.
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
