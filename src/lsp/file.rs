//! One file as the editor has it, and its positions, which count lines and UTF-16 units.

use crate::{
    content::{
        Document, HasSchema,
        editing::{Mention, Typed, mentions, read_tolerantly},
        outline::Node,
    },
    save::write_atomically,
};
use gen_lsp_types::{Location, Position, TextEdit, Uri};
use std::{
    cell::OnceCell,
    ops::Range,
    path::{Path, PathBuf},
};

#[derive(Default)]
pub struct File {
    pub path: PathBuf,
    /// As problems give it.
    pub name: String,
    /// With `\n` at the end of each line, as the checker has it.
    text: String,
    /// What the editor calls it, while it is open there.
    pub open_as: Option<Uri>,
    /// It is built in or zipped, and is written to `path` only when the editor is sent there.
    pub is_copy: bool,
    /// Its place in the order of loading, and the version that the library has. `None` for one that is not loaded.
    pub loaded: Option<(usize, u64)>,
    line_starts: OnceCell<Vec<usize>>,
    tree: OnceCell<Node>,
    mentions: OnceCell<Vec<Mention>>,
}

/// A byte order mark becomes a space, so that what follows it keeps its column.
fn normalized(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    text.strip_prefix('\u{feff}').map(|rest| format!(" {rest}")).unwrap_or(text)
}

pub fn is_script(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ew"))
}

impl File {
    pub fn new(path: PathBuf, text: &str) -> File {
        File { name: path.display().to_string(), path, text: normalized(text), ..File::default() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// With no range, the whole of it.
    pub fn replace(&mut self, range: Option<gen_lsp_types::Range>, text: &str) {
        let span = range.map_or(0..self.text.len(), |range| self.span(range));
        self.text.replace_range(span, &normalized(text));
        (self.line_starts, self.tree, self.mentions) = Default::default();
    }

    pub fn document(&self) -> Typed<'_> {
        let tree =
            self.tree.get_or_init(|| if is_script(&self.path) { Node::default() } else { read_tolerantly(&self.text) });
        Typed::new(&self.text, tree, Document::schema())
    }

    pub fn mentions(&self) -> &[Mention] {
        self.mentions.get_or_init(|| mentions(self.document()))
    }

    /// A script's are found as it is checked.
    pub fn set_mentions(&mut self, mentions: Vec<Mention>) {
        self.mentions = mentions.into();
    }

    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        self.mentions().iter().find(|mention| (mention.span.start..=mention.span.end).contains(&offset))
    }

    pub fn id(&self, mention: &Mention) -> &str {
        &self.text[mention.span.clone()]
    }

    fn line_starts(&self) -> &[usize] {
        let after_newlines = || self.text.match_indices('\n').map(|(at, _)| at + 1);
        self.line_starts.get_or_init(|| std::iter::once(0).chain(after_newlines()).collect())
    }

    /// A position past the end of its line, or of the file, is at that end.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(&start) = self.line_starts().get(line as usize) else { return self.text.len() };
        let mut units = 0;
        let is_reached = |c: char| {
            units += c.len_utf16();
            c == '\n' || units > character as usize
        };
        self.text[start..].find(is_reached).map_or(self.text.len(), |at| start + at)
    }

    pub fn span(&self, range: gen_lsp_types::Range) -> Range<usize> {
        let start = self.offset(range.start);
        start..self.offset(range.end).max(start)
    }

    fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_starts().partition_point(|&start| start <= offset) - 1;
        let before = &self.text[self.line_starts()[line]..offset];
        let character = if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
        Position { line: line as u32, character: character as u32 }
    }

    pub fn range(&self, span: Range<usize>) -> gen_lsp_types::Range {
        gen_lsp_types::Range { start: self.position(span.start), end: self.position(span.end) }
    }

    pub fn edit(&self, span: Range<usize>, new_text: impl Into<String>) -> TextEdit {
        TextEdit { range: self.range(span), new_text: new_text.into() }
    }

    /// A copy is written now, read-only, since the game would not see a change to it.
    pub fn uri(&self) -> Option<Uri> {
        if self.is_copy && !self.path.exists() {
            write_atomically(&self.path, self.text.as_bytes()).ok()?;
            let mut permissions = self.path.metadata().ok()?.permissions();
            permissions.set_readonly(true);
            _ = std::fs::set_permissions(&self.path, permissions);
        }
        self.open_as.clone().or_else(|| Uri::from_file_path(std::path::absolute(&self.path).ok()?).ok())
    }

    pub fn location(&self, span: Range<usize>) -> Option<Location> {
        Some(Location { uri: self.uri()?, range: self.range(span) })
    }
}
