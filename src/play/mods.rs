//! Installing, switching, reordering and exporting mods.

use super::{
    Play,
    files::{Loose, with_full_stop},
};
#[cfg(not(target_arch = "wasm32"))]
use crate::{content::FileKey, save::write_atomically};
use crate::{
    content::{Library, ModKey, ModSummary, SourceFile, id_from_name},
    save::Slot,
    seen::Tone,
};

/// What a zip would be once it is installed, or why it must not be.
fn try_zip(library: &Library, zip: &SourceFile) -> Result<ModSummary, String> {
    let mut trial = library.clone();
    let was_sound = trial.build().is_ok();
    let key = trial.put_in_play(zip.clone());
    let (catalog, problems) = trial.check();
    let summary =
        trial.summaries(&problems).into_iter().find(|it| Some(&it.key) == key.as_ref()).ok_or("it is no mod")?;
    let fault = match () {
        _ if !summary.is_in_play && !summary.lacks_a_need => summary.problems.first(),
        _ if was_sound && catalog.is_none() => problems.first(),
        _ => return Ok(summary),
    };
    Err(fault.map_or_else(String::new, |fault| match fault.cause.split_once("not loaded") {
        Some((_, cause)) if fault.file == zip.name => cause.trim_start_matches([':', ' ']).into(),
        split => {
            let file = fault.file.rsplit(['/', '\\']).next().unwrap_or_default();
            let cause = split.and_then(|(_, rest)| rest.split_once(": ")).map_or(&*fault.cause, |(_, cause)| cause);
            format!("in {file}, line {}: {cause}", fault.line)
        }
    }))
}

impl Play<'_> {
    /// It is tried in memory first, so nothing is written for one that is refused.
    pub(super) fn install_zip(&mut self, name: &str, bytes: &[u8]) {
        let tried = self.place_for_zip(name, bytes).and_then(|zip| Ok((try_zip(&self.session.library, &zip)?, zip)));
        let (summary, zip) = match tried.and_then(|(summary, zip)| write_zip(&zip).map(|()| (summary, zip))) {
            Ok(installed) => installed,
            Err(cause) => {
                return self.ui_state.notify(Tone::Bad, with_full_stop(format!("Not installed: {name}: {cause}")));
            }
        };
        self.session.library.put_in_play(zip);
        self.reload();
        self.store_choices();
        self.store_loose_files(Loose::Zips);
        let version = summary.manifest.version.map(|version| format!(" {version}")).unwrap_or_default();
        self.ui_state
            .notify(Tone::Good, format!("Installed {}{version}. The Mods screen can switch it off.", summary.title));
    }

    #[cfg(not(target_arch = "wasm32"))]
    fn place_for_zip(&self, name: &str, bytes: &[u8]) -> Result<SourceFile, String> {
        // The mods folder passes over a name that begins with one of these.
        let name = name.trim_start_matches(['.', '#', '~']);
        let name = if name.contains('.') { name } else { "mod.zip" };
        let folder = self.saves.store.folder.join("mods");
        // On Windows and macOS, names that differ only by case are one file.
        let installed = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
        let alike =
            installed.flat_map(|other| other.into_string()).filter(|other| other.to_lowercase() == name.to_lowercase());
        let name = &alike.max_by_key(|other| other == name).unwrap_or_else(|| name.into());
        let path = folder.join(name);
        if path.with_extension("").is_dir() {
            return Err(format!(
                "{} would be read in its place; rename one of them",
                path.with_extension("").display()
            ));
        }
        let key = FileKey::of_installed_zip(name);
        Ok(SourceFile { key, name: path.display().to_string(), disk_path: Some(path), bytes: Ok(bytes.into()) })
    }

    #[cfg(target_arch = "wasm32")]
    fn place_for_zip(&self, name: &str, bytes: &[u8]) -> Result<SourceFile, String> {
        Ok(self.as_loose_file(name, bytes))
    }

    pub(super) fn switch_mod(&mut self, key: ModKey) {
        let off = &mut self.session.library.choices.off;
        if !off.remove(&key) {
            off.insert(key);
        }
        self.reload_quietly();
        self.store_choices();
    }

    pub(super) fn move_mod(&mut self, key: &ModKey, places: isize) {
        self.session.library.move_mod(key, places);
        self.reload_quietly();
        self.store_choices();
    }

    pub(super) fn store_choices(&mut self) {
        let choices = self.session.library.choices.clone().lasting();
        let is_stored = self.saves.store.read_json(Slot::Mods).as_ref() == Ok(&choices);
        if !is_stored && let Err(cause) = self.saves.store.write_json(Slot::Mods, &choices) {
            self.ui_state.notify(Tone::Bad, format!("The choice of mods could not be stored: {cause}"));
        }
    }

    /// The name of the zip and its bytes.
    pub(super) fn packed_mod(&self, key: &ModKey, name: &str, description: &str) -> Result<(String, Vec<u8>), String> {
        // A zip that is named as the workshop's own folder would be passed over by whoever has that.
        let stem = Some(id_from_name(name)).filter(|stem| !["", ModKey::WORKSHOP].contains(&stem.as_str()));
        let name = if stem.is_some() { name.trim() } else { "my mod" };
        Ok((zip_name(&id_from_name(name)), self.session.library.pack(key, name, description)?))
    }
}

/// Windows keeps some names for devices, whatever their extension, and a zip must open on a friend's machine.
fn zip_name(stem: &str) -> String {
    let is_port =
        ["com", "lpt"].iter().filter_map(|port| stem.strip_prefix(port)).any(|rest| rest.parse::<u8>().is_ok());
    let is_device = is_port || ["con", "prn", "aux", "nul"].contains(&stem);
    format!("{stem}{}.zip", if is_device { "_mod" } else { "" })
}

/// An earlier version is kept beside it, where it is not loaded.
#[cfg(not(target_arch = "wasm32"))]
fn write_zip(zip: &SourceFile) -> Result<(), String> {
    let (Some(path), Ok(bytes)) = (&zip.disk_path, &zip.bytes) else { return Ok(()) };
    let written = match std::fs::read(path) {
        Ok(old) if *old == **bytes => return Ok(()),
        Ok(old) => write_atomically(&path.with_added_extension("bak"), &old),
        Err(_) => Ok(()),
    };
    written
        .and_then(|()| write_atomically(path, bytes))
        .map_err(|error| format!("cannot write {}: {error}", path.display()))
}

#[cfg(target_arch = "wasm32")]
fn write_zip(_: &SourceFile) -> Result<(), String> {
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::zip_name;

    #[test]
    fn no_export_is_named_as_a_device() {
        assert_eq!(["aux", "com1", "comet"].map(zip_name), ["aux_mod.zip", "com1_mod.zip", "comet.zip"]);
    }
}
