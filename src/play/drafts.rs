//! The workshop's edits: one entry of a file, changed and put back with the rest of the file untouched.

use super::{Play, files::Loose};
#[cfg(target_arch = "wasm32")]
use crate::content::Tier;
use crate::{
    content::{Catalog, Library, Problem, Section, SourceFile, decode, encode_like, outline::Node, read_limited},
    save::Store,
    seen::Tone,
};
#[cfg(not(target_arch = "wasm32"))]
use crate::{
    content::{FileKey, ModKey},
    save::write_atomically,
};
use std::sync::Arc;

const NEW_PATCH_FILE: &str = "// Edits made in the workshop. Each entry patches the one with its id.\n(\n)\n";
const CONFLICT: &str =
    "This entry was changed outside the workshop, so nothing was written. Copy your text, then revert.";

/// With its line in the draft, if it is there.
pub type DraftProblem = (Option<usize>, String);

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub text: String,
    /// The text that the draft began with.
    pub original: String,
    pub file: SourceFile,
    /// Where the entry stood in the file; `None` if it is to be added.
    offset: Option<usize>,
    pub section: Section,
    /// Another entry has its id, and gives what this leaves out.
    pub is_patch: bool,
}

impl Draft {
    /// The last entry with this id. One that is built in or zipped cannot be written, so its draft is a patch.
    pub fn of(library: &Library, store: &Store, id: &str, section: Section) -> Option<Draft> {
        let entries = library.entries(section, id);
        let is_writable = |file: &SourceFile| {
            file.disk_path.is_some() || (file.is_loose() && library.outer_sources().any(|it| it.key == file.key))
        };
        let last = entries.len().checked_sub(1)?;
        let patches = patch_file(store, section).key.tier;
        let own =
            entries.iter().position(|(file, ..)| file.key.tier == patches).filter(|_| !is_writable(entries[last].0));
        let (file, text, span) = entries[own.unwrap_or(last)].clone();
        let draft = Draft::new(store, text.get(span.clone())?.into(), section);
        Some(match is_writable(file) {
            true => Draft { file: file.clone(), offset: Some(span.start), is_patch: last > 0, ..draft },
            false => Draft { is_patch: true, ..draft },
        })
    }

    pub fn new(store: &Store, text: String, section: Section) -> Draft {
        Draft { original: text.clone(), text, file: patch_file(store, section), offset: None, section, is_patch: false }
    }

    /// A new entry that this one needs, and that so belongs in the same mod.
    pub fn companion(&self, store: &Store, text: String, section: Section) -> Draft {
        let draft = Draft::new(store, text, section);
        if self.file.key.tier == draft.file.key.tier { draft } else { Draft { file: self.file.clone(), ..draft } }
    }

    pub fn with_text(&self, text: String) -> Draft {
        Draft { text, ..self.clone() }
    }

    /// Whether applying it adds an entry to its file.
    pub fn is_added(&self) -> bool {
        self.offset.is_none()
    }

    /// The id that the text gives.
    pub fn id(&self) -> Option<&str> {
        Some(
            self.text[Node::of(&self.text)?.field(&self.text, "id")?.unwrapped(&self.text).value.clone()]
                .trim_matches('"'),
        )
    }

    /// The file's text with the draft in it, and where the draft starts. Changes elsewhere in the file are kept.
    fn spliced(&self, file: &str) -> Result<(String, usize), String> {
        let Some(offset) = self.offset else {
            return self.added_to(if file.trim().is_empty() { NEW_PATCH_FILE } else { file });
        };
        let root = Node::of(file).ok_or(CONFLICT)?;
        let entries = root.field(file, self.section.name()).map_or(&[][..], |list| list.elements(file));
        let unchanged =
            entries.iter().map(|entry| entry.value.clone()).filter(|span| file[span.clone()] == self.original);
        let span = unchanged.min_by_key(|span| span.start.abs_diff(offset)).ok_or(CONFLICT)?;
        Ok((format!("{}{}{}", &file[..span.start], self.text, &file[span.end..]), span.start))
    }

    fn added_to(&self, file: &str) -> Result<(String, usize), String> {
        let unreadable = || format!("{} has a fault of its own; mend that first.", self.file.name);
        let root = Node::of(file).ok_or_else(unreadable)?;
        let (holder, bracket, opening, closing) = match root.field(file, self.section.name()) {
            Some(list) => (list, '[', "\n        ".to_owned(), "\n        ,"),
            None => (&root, '(', format!("\n    {}: [\n        ", self.section.name()), "\n        ,\n    ],"),
        };
        // The comma needs a line of its own only if the draft ends in a comment.
        let closing = if self.text.trim_end().ends_with(')') { closing.trim_start() } else { closing };
        let at = holder.value.start + file[holder.value.clone()].find(bracket).ok_or_else(unreadable)? + 1;
        Ok((format!("{}{opening}{}{closing}{}", &file[..at], self.text.trim_end(), &file[at..]), at + opening.len()))
    }

    /// The content as it would be with the draft applied, or what stands in the way.
    pub fn trial(&self, library: &Library) -> Result<Arc<Catalog>, Vec<DraftProblem>> {
        let (text, start) =
            self.spliced(library.text(&self.file.key).unwrap_or_default()).map_err(|cause| vec![(None, cause)])?;
        let lines_before = text[..start].matches('\n').count();
        let mut trial = library.clone();
        self.put_in(&mut trial, text.into_bytes());
        let placed = |problem: Problem| {
            let line =
                problem.line.checked_sub(lines_before).filter(|line| (1..=self.text.lines().count()).contains(line));
            match line.filter(|_| problem.file == self.file.name) {
                Some(line) => (Some(line), format!("Line {line}: {}", problem.cause)),
                None => (None, problem.title()),
            }
        };
        trial.build().map_err(|problems| problems.into_iter().map(placed).collect())
    }

    /// Its mod is moved last if a later one would undo it.
    fn put_in(&self, library: &mut Library, bytes: Vec<u8>) {
        let key = library.put_in_play(SourceFile { bytes: Ok(bytes.into()), ..self.file.clone() });
        let entries = self.id().map(|id| library.entries(self.section, id)).unwrap_or_default();
        let is_its = |(file, ..): &(&SourceFile, _, _)| file.key == self.file.key;
        let is_undone = self.is_patch && entries.iter().any(is_its) && !entries.last().is_some_and(is_its);
        if let Some(key) = key.filter(|_| is_undone) {
            library.move_mod(&key, isize::MAX);
        }
    }

    /// Puts the draft in the library and, if it belongs to a file on disk, in that file as it is now.
    fn apply(&self, library: &mut Library) -> Result<(), String> {
        let current = match self.file.disk_path.as_ref().filter(|path| path.exists()) {
            Some(path) => read_limited(path)?.to_vec(),
            None => library.text(&self.file.key).filter(|_| self.file.disk_path.is_none()).unwrap_or_default().into(),
        };
        let bytes = encode_like(&self.spliced(&decode(&current))?.0, &current);
        #[cfg(not(target_arch = "wasm32"))]
        if let Some(path) = &self.file.disk_path {
            write_atomically(path, &bytes).map_err(|error| format!("Cannot write {}: {error}", path.display()))?;
        }
        self.put_in(library, bytes);
        Ok(())
    }
}

/// Sprites are kept apart, or every edit of an item would have all the art made again.
fn patch_file_name(section: Section) -> &'static str {
    if section == Section::Sprites { "sprites.ron" } else { "workshop.ron" }
}

#[cfg(not(target_arch = "wasm32"))]
fn patch_file(store: &Store, section: Section) -> SourceFile {
    let key = FileKey::in_mods_folder(ModKey::WORKSHOP, patch_file_name(section));
    let path = store.folder.join("mods").join(ModKey::WORKSHOP).join(patch_file_name(section));
    SourceFile::from_disk(key, path)
}

#[cfg(target_arch = "wasm32")]
fn patch_file(_: &Store, section: Section) -> SourceFile {
    SourceFile::in_memory(Tier::WORKSHOP, patch_file_name(section), &[])
}

impl Play<'_> {
    /// Says whether the draft is now in play.
    pub fn apply_draft(&mut self, draft: &Draft, is_announced: bool) -> bool {
        let choices = self.session.library.choices.clone();
        let applied = draft.apply(&mut self.session.library);
        match &applied {
            Ok(()) if is_announced => self.reload(),
            Ok(()) => self.reload_quietly(),
            Err(cause) => self.ui_state.notify(Tone::Bad, cause),
        }
        if choices != self.session.library.choices {
            self.store_choices();
        }
        self.store_loose_files(Loose::Texts);
        applied.is_ok()
    }

    /// Plays with content that no file has yet, until the next reload.
    pub fn preview(&mut self, catalog: Arc<Catalog>) {
        self.session.game.rebind(catalog);
        self.redraw.request();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::content::Root;

    const FILE: &str = "// Kept.\r\n(items: [\r\n    (id: \"pebble\", cost: 1), // Also kept.\r\n    (id: \"rock\", cost: 2),\r\n])\r\n";

    /// A mod with `FILE` in it, and a draft that makes the pebble cost 7.
    fn pebble_draft() -> (tempfile::TempDir, Library, Draft) {
        let home = tempfile::tempdir().unwrap();
        std::fs::create_dir(home.path().join("mine")).unwrap();
        std::fs::write(home.path().join("mine/a.ron"), FILE).unwrap();
        let library = Library::open(&[
            Root::Embedded,
            Root::Mods(home.path().join("mods")),
            Root::Folder(home.path().join("mine")),
        ]);
        let mut draft = Draft::of(&library, &Store { folder: home.path().into() }, "pebble", Section::Items).unwrap();
        draft.text = draft.text.replace('1', "7");
        (home, library, draft)
    }

    #[test]
    fn writing_back_keeps_comments_line_ends_and_changes_made_elsewhere() {
        let (home, mut library, draft) = pebble_draft();
        let path = home.path().join("mine/a.ron");
        let outside = FILE.replace("Kept.", "Changed outside.");
        std::fs::write(&path, &outside).unwrap();
        draft.apply(&mut library).unwrap();
        assert_eq!(std::fs::read_to_string(path).unwrap(), outside.replace("cost: 1", "cost: 7"));
        assert_eq!(library.build().unwrap().item(&"pebble".into()).cost, 7);
    }

    #[test]
    fn an_entry_changed_outside_is_never_overwritten() {
        let (home, mut library, draft) = pebble_draft();
        let path = home.path().join("mine/a.ron");
        let outside = FILE.replace("cost: 1", "cost: 3");
        std::fs::write(&path, &outside).unwrap();
        assert_eq!(draft.apply(&mut library), Err(CONFLICT.into()));
        assert_eq!(std::fs::read_to_string(path).unwrap(), outside);
    }

    #[test]
    fn a_fault_is_placed_on_its_line_of_the_draft() {
        let (_home, library, mut draft) = pebble_draft();
        draft.text = "(id: \"pebble\",\n cots: 1)".into();
        let problems = draft.trial(&library).err().unwrap();
        assert!(matches!(&problems[..], [(Some(2), cause)] if cause.contains("`cost`")), "{problems:?}");
    }

    #[test]
    fn an_edit_of_a_zipped_entry_is_a_patch_that_the_zip_does_not_undo() {
        let (home, mut library, _) = pebble_draft();
        let key = library.summaries(&[]).remove(0).key;
        std::fs::create_dir(home.path().join("mods")).unwrap();
        std::fs::write(home.path().join("mods/zed.zip"), library.pack(&key, "Zed", "").unwrap()).unwrap();
        library = Library::open(&[Root::Embedded, Root::Mods(home.path().join("mods"))]);
        for cost in [7, 8] {
            let mut draft =
                Draft::of(&library, &Store { folder: home.path().into() }, "pebble", Section::Items).unwrap();
            draft.text = format!("(id: \"pebble\", cost: {cost})");
            draft.apply(&mut library).unwrap();
            assert_eq!(library.build().unwrap().item(&"pebble".into()).cost, cost);
            library.choices.order.clear();
        }
    }

    #[test]
    fn edits_of_built_in_entries_become_a_mod() {
        let (home, mut library, _) = pebble_draft();
        for (id, section) in
            [("torch", Section::Items), ("dagger", Section::Items), ("food", Section::Tags), ("torch", Section::Items)]
        {
            let mut draft = Draft::of(&library, &Store { folder: home.path().into() }, id, section).unwrap();
            draft.text = format!("(id: {id:?}, cost: 77)");
            draft.apply(&mut library).unwrap();
        }
        let catalog = Library::open(&[Root::Embedded, Root::Mods(home.path().join("mods"))]).build().unwrap();
        assert_eq!(["torch", "dagger"].map(|id| catalog.item(&id.into()).cost), [77, 77]);
        assert_eq!(catalog.tags.get("food").unwrap().cost, 77);
    }
}
