//! `emberwick new`.

use super::{
    failure::{Failure, cannot_write},
    output::print_line,
};
use crate::content::{editing::quoted, id_from_name};
use std::{fs, io::Write, path::Path};

const SCRIPT: &str = "tests/knife.ew";
const STARTER: [(&str, &str); 4] = [
    ("mod.ron", include_str!("starter/mod.ron")),
    ("items.ron", include_str!("starter/items.ron")),
    ("sprites.ron", include_str!("starter/sprites.ron")),
    (SCRIPT, include_str!("starter/knife.ew")),
];

/// Writes all of the starter mod, or none of it if any of its files is there already.
pub fn new(folder: &Path) -> Result<(), Failure> {
    if let Some(taken) = STARTER.iter().map(|(name, _)| folder.join(name)).find(|path| path.symlink_metadata().is_ok())
    {
        let cause = format!("error: {} is there already, so nothing was written; name another folder", taken.display());
        return Err(Failure::Input(cause));
    }
    fs::create_dir_all(folder.join("tests")).map_err(|error| cannot_write(folder, error))?;
    let real = folder.canonicalize().map_err(|error| cannot_write(folder, error))?;
    let name = real.file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, " ");
    // With the mod's name in it, so that two mods begun this way do not patch each other.
    let id = format!("{}_rain_knife", id_from_name(&name));
    for (path, template) in STARTER.map(|(path, template)| (folder.join(path), template)) {
        let text = template.replace("ITEM_ID", id.trim_start_matches('_')).replace("\"NAME\"", &quoted(&name));
        let written = fs::File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes()));
        written.map_err(|error| cannot_write(&path, error))?;
    }
    let [folder, script] = [folder, &folder.join(SCRIPT)].map(|path| match path.display().to_string() {
        spaced if spaced.contains(' ') => format!("\"{spaced}\""),
        plain => plain,
    });
    print_line(format_args!(
        "Wrote a manifest, an item, its sprite and a test to {folder}.\n\n\
         Hold it:  emberwick --mod {folder} --script {script}\n\
         Check it: emberwick check --mod {folder}\n\
         Test it:  emberwick run {script} --mod {folder}"
    ));
    Ok(())
}
