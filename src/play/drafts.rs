//! The workshop's edits: one entry of a file, changed and put back with the rest of the file untouched.

use super::{Play, files};
#[cfg(target_arch = "wasm32")]
use crate::content::Tier;
#[cfg(not(target_arch = "wasm32"))]
use crate::{content::FileKey, save::write_atomically};
use crate::{
    content::{Explanation, Library, Problem, SourceFile, decode, encode_like, outline::Node, read_limited},
    save::Store,
    seen::Tone,
};
use bevy::prelude::*;

const PATCH_FILE: &str = "workshop.ron";
const NEW_PATCH_FILE: &str = "// Edits made in the workshop. Each entry patches the one with its id.\n(\n)\n";
const CONFLICT: &str =
    "This entry was changed outside the workshop, so nothing was written. Copy your text, then revert.";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    Items,
    Tags,
    Affixes,
}

impl Section {
    pub fn explain(self, library: &Library, id: &str) -> Option<Explanation> {
        if self == Section::Affixes { library.explain_affix(id) } else { library.explain(id) }
    }

    fn name(self) -> &'static str {
        match self {
            Section::Items => "items",
            Section::Tags => "tags",
            Section::Affixes => "affixes",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub text: String,
    /// The text that the draft began with.
    pub original: String,
    pub file: SourceFile,
    /// Where the entry stood in the file; `None` if it is to be added.
    offset: Option<usize>,
    pub section: Section,
}

impl Draft {
    /// The last entry with this id. One that is built into the game cannot be written, so its draft is a patch.
    pub fn of(library: &Library, store: &Store, id: &str, section: Section) -> Option<Draft> {
        let (key, span) = section.explain(library, id)?.entries.pop()?;
        let file = library.sources().find(|file| file.key == key)?;
        let text = library.text(&key)?.get(span.clone())?.to_owned();
        let draft = Draft::new(store, text, section);
        Some(if file.disk_path.is_some() || files::is_loose(file) {
            Draft { file: file.clone(), offset: Some(span.start), ..draft }
        } else {
            draft
        })
    }

    pub fn new(store: &Store, text: String, section: Section) -> Draft {
        Draft { original: text.clone(), text, file: patch_file(store), offset: None, section }
    }

    pub fn is_patch(&self) -> bool {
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

    /// What stands in the way of applying it, each with its line in the draft if it is there.
    pub fn problems(&self, library: &Library) -> Vec<(Option<usize>, String)> {
        let (text, start) = match self.spliced(library.text(&self.file.key).unwrap_or_default()) {
            Ok(spliced) => spliced,
            Err(cause) => return vec![(None, cause)],
        };
        let lines_before = text[..start].matches('\n').count();
        let mut trial = library.clone();
        trial.put(SourceFile { bytes: Ok(text.as_bytes().into()), ..self.file.clone() });
        let placed = |problem: Problem| {
            let line =
                problem.line.checked_sub(lines_before).filter(|line| (1..=self.text.lines().count()).contains(line));
            let line = line.filter(|_| problem.file == self.file.name);
            (line, problem.title())
        };
        match trial.build() {
            Ok(_) => Vec::new(),
            Err(problems) => problems.into_iter().map(placed).collect(),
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
        library.put(SourceFile { bytes: Ok(bytes.into()), ..self.file.clone() });
        Ok(())
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn patch_file(store: &Store) -> SourceFile {
    let key = FileKey::in_mods_folder("workshop", PATCH_FILE);
    let path = store.folder.join("mods").join(&key.path);
    SourceFile::from_disk(key, path)
}

#[cfg(target_arch = "wasm32")]
fn patch_file(_: &Store) -> SourceFile {
    SourceFile::in_memory(Tier::WORKSHOP, PATCH_FILE, &[])
}

impl Play<'_> {
    /// Says whether the draft is now in play.
    pub fn apply_draft(&mut self, draft: &Draft) -> bool {
        let applied = draft.apply(&mut self.session.library);
        match &applied {
            Ok(()) => self.reload(),
            Err(cause) => self.ui_state.notify(Tone::Bad, cause),
        }
        self.store_loose_files();
        applied.is_ok()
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
        let problems = draft.problems(&library);
        assert!(matches!(&problems[..], [(Some(2), cause)] if cause.contains("`cost`")), "{problems:?}");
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
