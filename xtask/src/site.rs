//! The files of the page.

use anyhow::{Context, Result};
use std::{collections::BTreeMap, fs, io::Write, path::Path};

/// Every file by its name. None is in a folder, and every link between them is relative.
pub struct Site(pub BTreeMap<&'static str, Vec<u8>>);

impl Site {
    /// A live site also fetches the content folders from its server, and follows their changes.
    pub fn of(checkout: &Path, wasm: &Path, is_live: bool) -> Result<Site> {
        let glue = wasm.with_file_name("glue");
        let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
        bindgen
            .input_path(wasm)
            .web(true)?
            .typescript(false)
            .remove_name_section(!is_live)
            .remove_producers_section(true);
        bindgen.generate(&glue).context("cannot write the JavaScript glue")?;
        let read = |path: &Path| fs::read(path).with_context(|| format!("cannot read {}", path.display()));
        let mut files = BTreeMap::new();
        for name in ["emberwick.js", "emberwick_bg.wasm"] {
            files.insert(name, read(&glue.join(name))?);
        }
        for name in ["host.js", "keyboard.js", "picker.js", "sound.js", "start.js", "storage.js", "tabs.js"]
            .into_iter()
            .chain(is_live.then_some("live.js"))
        {
            files.insert(name, read(&checkout.join("web").join(name))?);
        }
        let body_tag = format!(
            "<body data-bytes=\"{}\"{}>",
            files["emberwick_bg.wasm"].len(),
            if is_live { " data-live" } else { "" }
        );
        let page = String::from_utf8(read(&checkout.join("web/index.html"))?)?.replace("<body>", &body_tag);
        files.insert("index.html", page.into_bytes());
        Ok(Site(files))
    }

    pub fn pack(&self, dist: &Path) -> Result<()> {
        let folder = dist.join("web");
        let archive = dist.join("emberwick-web.zip");
        fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
        let mut zip = zip::ZipWriter::new(fs::File::create(&archive)?);
        for (name, bytes) in &self.0 {
            fs::write(folder.join(name), bytes)?;
            zip.start_file(name, zip::write::SimpleFileOptions::default())?;
            zip.write_all(bytes)?;
        }
        zip.finish()?;
        println!("Wrote {} and {}", folder.display(), archive.display());
        Ok(())
    }
}
