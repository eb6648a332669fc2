//! A mod in a zip. It is unpacked in memory, and never onto the disk.

use super::source::{FileKey, MAX_FILE_BYTES, SourceFile, is_content};
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveWriter, time::UtcDateTime};
use std::{
    error::Error,
    io::{Read, Write},
};

/// All that is unpacked from one zip, so that a small one cannot fill the memory.
const MAX_UNPACKED_BYTES: u64 = 2 * MAX_FILE_BYTES;
const MAX_ENTRIES: usize = 10_000;

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("it is damaged, or is not a zip ({cause})")
}

fn leads_outside(path: &str) -> bool {
    path.starts_with('/') || path.as_bytes().get(1) == Some(&b':') || path.split('/').any(|name| name == "..")
}

/// The content files in a zip, in the order that a folder's would be read.
pub fn unpack(zip: &SourceFile, bytes: &[u8]) -> Result<Vec<SourceFile>, String> {
    let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;
    let too_large = || format!("it unpacks to more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20);
    // Its directory is gone through first, so that most faults are found with nothing unpacked.
    let mut wanted = Vec::new();
    let mut declared: u64 = 0;
    for (count, header) in archive.entries().enumerate() {
        let header = header.map_err(damaged)?;
        let path = String::from_utf8_lossy(header.file_path().as_ref()).replace('\\', "/");
        let path = path.trim_start_matches("./");
        if count >= MAX_ENTRIES {
            return Err(format!("it has more than the limit of {MAX_ENTRIES} files"));
        } else if leads_outside(path) {
            return Err(format!(
                "it names a path outside itself, `{}`",
                path.escape_debug().take(200).collect::<String>()
            ));
        } else if is_content(path) {
            declared = declared.saturating_add(header.uncompressed_size_hint());
            wanted.push((path.to_owned(), header.wayfinder(), header.compression_method()));
        }
    }
    if declared > MAX_UNPACKED_BYTES {
        return Err(too_large());
    }
    let mut room = MAX_UNPACKED_BYTES;
    let mut files = Vec::new();
    for (path, wayfinder, method) in wanted {
        let entry = archive.get_entry(wayfinder).map_err(damaged)?;
        let reader: Box<dyn Read> = match method {
            CompressionMethod::Store => Box::new(entry.data()),
            CompressionMethod::Deflate => Box::new(flate2::read::DeflateDecoder::new(entry.data())),
            other => return Err(format!("{path} is packed with {other:?}, and only Deflate is read")),
        };
        let mut unpacked = Vec::new();
        let read = entry.verifying_reader(reader).take(room + 1).read_to_end(&mut unpacked);
        read.map_err(|cause| format!("{path} in it is damaged, or has a password ({cause})"))?;
        room = room.checked_sub(unpacked.len() as u64).ok_or_else(too_large)?;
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

/// A zip of these paths and their bytes.
pub fn pack(files: &[(&str, &[u8])]) -> Result<Vec<u8>, Box<dyn Error>> {
    /// The first day that a zip can give. With a fixed one, the same mod is the same bytes.
    const FIRST_DATE: i64 = 315_532_800;
    let mut bytes = Vec::new();
    let mut archive = ZipArchiveWriter::new(&mut bytes);
    for (path, contents) in files {
        let file = archive.new_file(path).last_modified(UtcDateTime::from_unix(FIRST_DATE));
        let (mut entry, config) = file.compression_method(CompressionMethod::Deflate).start()?;
        let mut writer = config.wrap(flate2::write::DeflateEncoder::new(&mut entry, flate2::Compression::default()));
        writer.write_all(contents)?;
        let (encoder, descriptor) = writer.finish()?;
        encoder.finish()?;
        entry.finish(descriptor)?;
    }
    archive.finish()?;
    Ok(bytes)
}
