//! The files of the page.

use crate::{licences, toolchain};
use anyhow::{Context, Result};
use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};
use std::{collections::BTreeMap, fs, io::Write, path::Path};

const SCRIPTS: [&str; 9] =
    ["host.js", "keyboard.js", "pads.js", "picker.js", "recovery.js", "sound.js", "start.js", "storage.js", "tabs.js"];
/// Begins the name of a version's folder.
const VERSION_PREFIX: &str = "game-";

/// Every file by its path. Every link between them is relative.
pub struct Site(pub BTreeMap<String, Vec<u8>>);

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

impl Site {
    /// A live site also fetches the content folders from its server, and follows their changes. Any other keeps
    /// itself for playing offline.
    pub fn of(checkout: &Path, wasm: &Path, is_live: bool) -> Result<Site> {
        let web = |name: &str| read(&checkout.join("web").join(name));
        let mut game = with_glue(wasm, is_live)?;
        for name in SCRIPTS.into_iter().chain(is_live.then_some("live.js")) {
            game.insert(name, web(name)?);
        }
        game.insert("icon.png", read(&checkout.join("packaging/icon.png"))?);
        game.insert("emoji.ttf", epaint_default_fonts::NOTO_EMOJI_REGULAR.into());
        game.insert("icons.ttf", epaint_default_fonts::EMOJI_ICON.into());
        let [page, manifest] = [web("index.html")?, web("manifest.webmanifest")?];

        let all = game.values().chain([&page, &manifest]);
        let digest = all.fold(Sha256::new(), Digest::chain_update).finalize();
        let folder = digest[..6].iter().fold(VERSION_PREFIX.to_owned(), |name, byte| format!("{name}{byte:02x}"));
        let linked = |bytes: &[u8]| String::from_utf8_lossy(bytes).replace("VERSION/", &format!("{folder}/"));
        let flag = if is_live { " data-live" } else { "" };
        let body_tag = format!("<body data-bytes=\"{}\"{flag}>", game["emberwick_bg.wasm"].len());

        let mut files: BTreeMap<_, _> =
            game.into_iter().map(|(name, bytes)| (format!("{folder}/{name}"), bytes)).collect();
        files.insert("manifest.webmanifest".into(), linked(&manifest).into());
        if !is_live {
            let integrity = |bytes| format!("sha256-{}", BASE64_STANDARD.encode(Sha256::digest(bytes)));
            let listed: BTreeMap<_, _> = files.iter().map(|(path, bytes)| (path, integrity(bytes))).collect();
            let head = format!("const FOLDER = \"{folder}\";\nconst FILES = {};\n\n", serde_json::to_string(&listed)?);
            files.insert("worker.js".into(), [head.into_bytes(), web("worker.js")?].concat());
            files.extend(licences::all(checkout, toolchain::TARGET)?.map(|(name, text)| (name.into(), text)));
        }
        files.insert("index.html".into(), linked(&page).replace("<body>", &body_tag).into());
        Ok(Site(files))
    }

    pub fn pack(&self, dist: &Path) -> Result<()> {
        let folder = dist.join("web");
        let archive = dist.join("emberwick-web.zip");
        fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
        for old in fs::read_dir(&folder)?.flatten() {
            if old.file_name().to_string_lossy().starts_with(VERSION_PREFIX) && old.path().join("start.js").is_file() {
                fs::remove_dir_all(old.path())?;
            }
        }
        let mut zip = zip::ZipWriter::new(fs::File::create(&archive)?);
        for (name, bytes) in &self.0 {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap_or(&folder))?;
            fs::write(path, bytes)?;
            zip.start_file(name, zip::write::SimpleFileOptions::default())?;
            zip.write_all(bytes)?;
        }
        zip.finish()?;
        println!("Wrote {} and {}", folder.display(), archive.display());
        Ok(())
    }
}

/// The wasm as a browser takes it, and the JavaScript that joins it to the page.
fn with_glue(wasm: &Path, keeps_names: bool) -> Result<BTreeMap<&'static str, Vec<u8>>> {
    let glue = wasm.with_file_name("glue");
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen
        .input_path(wasm)
        .web(true)?
        .typescript(false)
        .remove_name_section(!keeps_names)
        .remove_producers_section(true);
    bindgen.generate(&glue).context("cannot write the JavaScript glue")?;
    ["emberwick.js", "emberwick_bg.wasm"].into_iter().map(|name| Ok((name, read(&glue.join(name))?))).collect()
}
