//! Files that reach a running game: saved in an editor, served to the page, or dropped on the window.

use super::{FrameStep, Play, intents::AutoPlay};
#[cfg(not(target_arch = "wasm32"))]
use crate::content::read_limited;
#[cfg(target_arch = "wasm32")]
use crate::save::{Slot, Store};
use crate::{
    content::{FileKey, SourceFile, Tier, agree_with_counts, decode, loading::Arrivals},
    script::Script,
    seen::Tone,
};
use bevy::{
    prelude::*,
    winit::{EventLoopProxyWrapper, WinitUserEvent},
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, (reload_arrivals, receive).chain().in_set(FrameStep::Files));
}

/// Something to call, from anywhere, to make a sleeping window draw a frame.
pub fn waker(app: &App) -> impl Fn() + Send + Sync + 'static {
    let proxy = (**app.world().resource::<EventLoopProxyWrapper>()).clone();
    move || _ = proxy.send_event(WinitUserEvent::WakeUp)
}

fn reload_arrivals(mut play: Play, mut arrivals: Arrivals) {
    if arrivals.put_in(&mut play.session.library) {
        play.reload();
    }
    if arrivals.server.is_loading() {
        play.redraw.request();
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn receive(mut play: Play, mut drops: MessageReader<FileDragAndDrop>) {
    for drop in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            play.open_file(path_buf);
        }
    }
}

#[cfg(target_arch = "wasm32")]
fn receive(mut play: Play) {
    while let Some(delivery) = crate::host::receive() {
        let name = delivery.name();
        let bytes = delivery.bytes();
        match delivery.kind().as_str() {
            "dropped" => play.accept(&name, &bytes.unwrap_or_default()),
            "storage" => {
                play.saves.refresh();
                play.redraw.request();
            }
            _ => {
                play.redraw.request();
                play.run_script(Script::from_bytes(&name, &bytes.unwrap_or_default(), None));
                crate::host::finished();
            }
        }
    }
}

/// The dropped files and workshop edits that the browser has kept: for each, its tier, path and text.
#[cfg(target_arch = "wasm32")]
pub fn stored(store: &Store) -> Result<Vec<SourceFile>, String> {
    let stored = store.read_json::<Vec<(u32, String, String)>>(Slot::Workshop)?;
    Ok(stored
        .iter()
        .map(|(root, path, text)| SourceFile::in_memory(Tier::of_root(*root), path, text.as_bytes()))
        .collect())
}

impl Play<'_> {
    /// Puts the library's files in play. If they are not valid, the interface shows why.
    pub(super) fn reload(&mut self) {
        self.redraw.request();
        if let Some(notice) = self.session.reload() {
            self.ui_state.notify(Tone::Good, notice);
            self.after_action();
        }
        self.report_warnings();
    }

    /// A mod that was passed over, or that cannot do what was meant, is not left for `check` alone to tell of.
    pub(super) fn report_warnings(&mut self) {
        const MAX_SHOWN: usize = 2;
        let new = self.session.new_warnings();
        for warning in new.iter().take(MAX_SHOWN) {
            let file = warning.file.rsplit(['/', '\\']).next().unwrap_or_default();
            self.ui_state.notify(Tone::Warning, format!("In {file}: {}.", warning.cause));
        }
        if new.len() > MAX_SHOWN {
            let more = agree_with_counts(&format!("{} more warning(s).", new.len() - MAX_SHOWN));
            self.ui_state.notify(Tone::Warning, format!("{more} The workshop's Stage tab lists them all."));
        }
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub(super) fn open_file(&mut self, path: &std::path::Path) {
        match read_limited(path) {
            Ok(bytes) => self.accept(&path.file_name().unwrap_or_default().to_string_lossy(), &bytes),
            Err(cause) => self.ui_state.notify(Tone::Bad, format!("{}: {cause}", path.display())),
        }
    }

    /// Takes a file as a mod, a replay or a save, going by its name.
    fn accept(&mut self, name: &str, bytes: &[u8]) {
        self.redraw.request();
        match name.rsplit_once('.').map(|(_, extension)| extension.to_lowercase()).as_deref() {
            Some("ron") => self.accept_mod(name, bytes),
            Some("zip" | "png" | "txt") if !bytes.starts_with(b"emberwick-save") => {
                let advice = "only a .ron file can be dropped as a mod; a zip or a picture goes in the mods folder";
                self.ui_state.notify(Tone::Warning, format!("{name} is not loaded: {advice} of the desktop game."))
            }
            Some("ew" | "save") if self.ui_state.in_run => {
                self.ui_state.notify(Tone::Warning, "Saves and replays are opened from the title screen.")
            }
            Some("ew") => {
                self.adopt_scripted_run();
                *self.autoplay = AutoPlay::replaying(Script::from_bytes(name, bytes, None));
            }
            _ if self.ui_state.in_run => self.ui_state.notify(Tone::Warning, format!("{name} is not a RON file.")),
            _ => self.import(&decode(bytes)),
        }
    }

    /// A file of the same name as an earlier one takes its place.
    fn accept_mod(&mut self, name: &str, bytes: &[u8]) {
        let library = &mut self.session.library;
        let earlier =
            library.sources().find(|file| file.key.path == name && is_loose(file)).map(|file| file.key.tier.clone());
        library.put(SourceFile::in_memory(earlier.unwrap_or_else(|| library.next_loose_tier()), name, bytes));
        self.reload();
        self.store_loose_files();
    }

    /// Only valid files are kept, so that a bad one is gone when the page is next opened.
    pub(super) fn store_loose_files(&mut self) {
        #[cfg(target_arch = "wasm32")]
        if self.session.problems.is_empty() {
            let library = &self.session.library;
            let kept = |file: &SourceFile| {
                (file.key.tier.root, file.key.path.clone(), library.text(&file.key).unwrap_or_default().to_owned())
            };
            let files: Vec<_> = library.sources().filter(|file| is_loose(file)).map(kept).collect();
            if let Err(cause) = self.saves.store.write_json(Slot::Workshop, &files) {
                self.ui_state.notify(Tone::Bad, format!("The edits are in play, but could not be stored: {cause}"));
            }
        }
    }

    pub(super) fn remove_file(&mut self, key: &FileKey) {
        self.session.library.remove(key);
        self.reload();
        self.store_loose_files();
    }
}

/// Whether a file is in no folder: it was dropped on the game, or made by the browser's workshop.
pub fn is_loose(file: &SourceFile) -> bool {
    file.key.tier >= Tier::FIRST_LOOSE && file.disk_path.is_none()
}
