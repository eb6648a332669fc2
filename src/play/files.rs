//! Files that reach a running game: saved in an editor, served to the page, or dropped on the window.

use super::{FrameStep, Play, intents::AutoPlay};
#[cfg(not(target_arch = "wasm32"))]
use crate::content::read_limited;
#[cfg(target_arch = "wasm32")]
use crate::{
    content::Tier,
    save::{Slot, Store},
};
use crate::{
    content::{FileKey, SourceFile, agree_with_counts, decode, loading::Arrivals},
    script::Script,
    seen::Tone,
};
#[cfg(target_arch = "wasm32")]
use base64::prelude::{BASE64_STANDARD, Engine};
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

/// winit takes Wayland if either is set.
#[cfg(not(target_arch = "wasm32"))]
pub const WAYLAND_VARIABLES: [&str; 2] = ["WAYLAND_DISPLAY", "WAYLAND_SOCKET"];

/// winit does not hear of files that are dropped on a Wayland window.
#[cfg(not(target_arch = "wasm32"))]
pub fn can_be_dropped() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    !(cfg!(target_os = "linux") && WAYLAND_VARIABLES.into_iter().any(is_set))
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
            "fonts" => play.redraw.request(),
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

/// What the browser has kept: the dropped files and workshop edits, and the zips. Each is a tier, a path and a text.
#[cfg(target_arch = "wasm32")]
pub fn stored(store: &Store) -> [Result<Vec<SourceFile>, String>; 2] {
    [Slot::Workshop, Slot::Zips].map(|slot| {
        let file = |(root, path, text): (u32, String, String)| {
            let bytes = if slot == Slot::Zips { BASE64_STANDARD.decode(text).unwrap_or_default() } else { text.into() };
            SourceFile::in_memory(Tier::of_root(root), &path, &bytes)
        };
        Ok(store.read_json::<Vec<_>>(slot)?.into_iter().map(file).collect())
    })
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

    /// For the workshop's controls, whose every move would otherwise be announced.
    pub fn reload_quietly(&mut self) {
        self.redraw.request();
        if self.session.reload_quietly() {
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
            self.ui_state.notify(Tone::Warning, with_full_stop(format!("In {file}: {}", warning.cause)));
        }
        if new.len() > MAX_SHOWN {
            let more = agree_with_counts(&format!("{} more warning(s).", new.len() - MAX_SHOWN));
            self.ui_state.notify(Tone::Warning, format!("{more} The Mods screen lists them all."));
        }
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub(super) fn open_file(&mut self, path: &std::path::Path) {
        match read_limited(path) {
            Err(_) if path.is_dir() => {
                let mods = self.saves.store.folder.join("mods");
                let advice = format!("Zip it and drop that, or move it into {}", mods.display());
                self.ui_state.notify(Tone::Warning, format!("{} is a folder. {advice}.", path.display()))
            }
            Ok(bytes) => self.accept(&path.file_name().unwrap_or_default().to_string_lossy(), &bytes),
            Err(cause) => self.ui_state.notify(Tone::Bad, format!("{}: {cause}", path.display())),
        }
    }

    /// Takes a file as a mod, a replay or a save, going by its name.
    fn accept(&mut self, name: &str, bytes: &[u8]) {
        self.redraw.request();
        match name.rsplit_once('.').map(|(_, extension)| extension.to_lowercase()).as_deref() {
            Some("ron") => self.accept_mod(name, bytes),
            Some("zip") if !bytes.starts_with(b"emberwick-save") => self.install_zip(name, bytes),
            Some("png" | "txt" | "ttf" | "otf" | "ttc" | "7z" | "rar") if !bytes.starts_with(b"emberwick-save") => {
                let advice = "a mod is dropped as one .ron file, or as a zip with its pictures and fonts";
                self.ui_state.notify(Tone::Warning, format!("{name} is not loaded: {advice}."))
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
    pub(super) fn as_loose_file(&self, name: &str, bytes: &[u8]) -> SourceFile {
        let library = &self.session.library;
        let earlier = library.outer_sources().find(|file| file.key.path == name && file.is_loose());
        SourceFile::in_memory(
            earlier.map_or_else(|| library.next_loose_tier(), |file| file.key.tier.clone()),
            name,
            bytes,
        )
    }

    fn accept_mod(&mut self, name: &str, bytes: &[u8]) {
        let file = self.as_loose_file(name, bytes);
        self.session.library.put_in_play(file);
        self.reload();
        self.store_choices();
        self.store_loose_files(Loose::Texts);
    }

    /// Only valid texts are kept, so that a bad one is gone when the page is next opened.
    #[cfg(target_arch = "wasm32")]
    pub(super) fn store_loose_files(&mut self, which: Loose) {
        let library = &self.session.library;
        let kept = |file: &SourceFile| {
            let text = match which {
                Loose::Texts => library.text(&file.key).unwrap_or_default().to_owned(),
                Loose::Zips => BASE64_STANDARD.encode(file.bytes.as_deref().unwrap_or_default()),
            };
            (file.key.tier.root, file.key.path.clone(), text)
        };
        let loose =
            library.outer_sources().filter(|file| file.is_loose() && file.key.is_zip() == (which == Loose::Zips));
        let files: Vec<_> = loose.map(kept).collect();
        let stored = match which {
            Loose::Texts if !self.session.problems.is_empty() => Ok(()),
            Loose::Texts => self.saves.store.write_json(Slot::Workshop, &files),
            Loose::Zips => self.saves.store.write_json(Slot::Zips, &files),
        };
        if let Err(cause) = stored {
            self.ui_state.notify(Tone::Bad, format!("The change is in play, but could not be stored: {cause}"));
        }
    }

    /// On the desktop they last until the game is closed.
    #[cfg(not(target_arch = "wasm32"))]
    pub(super) fn store_loose_files(&mut self, _: Loose) {}

    pub(super) fn remove_files(&mut self, keys: &[FileKey]) {
        for key in keys {
            self.session.library.remove(key);
        }
        self.reload();
        self.store_loose_files(if keys.iter().any(FileKey::is_zip) { Loose::Zips } else { Loose::Texts });
    }
}

/// A cause may end in a question.
pub(super) fn with_full_stop(text: String) -> String {
    if text.ends_with(['.', '?']) { text } else { text + "." }
}

/// Stored apart, since texts change with every edit and zips are large.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Loose {
    Texts,
    Zips,
}
