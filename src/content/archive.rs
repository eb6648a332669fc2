//! A mod in a zip.

use super::source::{FileKey, MAX_FILE_BYTES, SourceFile, is_content};
use rawzip::{CompressionMethod, ZipArchive};
use std::{error::Error, io::Read};

/// All that is unpacked from one zip, so that a small one cannot fill the memory.
const MAX_UNPACKED_BYTES: u64 = 2 * MAX_FILE_BYTES;

/// The content files in a zip, in the order that a folder's would be read.
pub fn unpack(zip: &SourceFile, bytes: &[u8]) -> Result<Vec<SourceFile>, Box<dyn Error>> {
    let archive = ZipArchive::from_slice(bytes)?;
    let mut room = MAX_UNPACKED_BYTES;
    let mut files = Vec::new();
    for header in archive.entries() {
        let header = header?;
        let path = String::from_utf8_lossy(header.file_path().as_ref()).replace('\\', "/");
        let path = path.trim_start_matches("./");
        if !is_content(path) {
            continue;
        }
        let entry = archive.get_entry(header.wayfinder())?;
        let reader: Box<dyn Read> = match header.compression_method() {
            CompressionMethod::Store => Box::new(entry.data()),
            CompressionMethod::Deflate => Box::new(flate2::read::DeflateDecoder::new(entry.data())),
            other => return Err(format!("{path} is packed with {other:?}, and only Deflate is read").into()),
        };
        let mut unpacked = Vec::new();
        entry.verifying_reader(reader).take(room + 1).read_to_end(&mut unpacked)?;
        room = room
            .checked_sub(unpacked.len() as u64)
            .ok_or_else(|| format!("it unpacks to more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20))?;
        files.push(SourceFile {
            key: FileKey { tier: zip.key.tier.clone(), path: format!("{}/{path}", zip.key.path) },
            name: format!("{}/{path}", zip.name),
            disk_path: None,
            bytes: Ok(unpacked.into()),
        });
    }
    if files.iter().all(|file| file.key.is_picture()) {
        return Err("it has no .ron file".into());
    }
    files.sort_by(|a, b| a.key.cmp(&b.key));
    Ok(files)
}
