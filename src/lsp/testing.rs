//! An editor for tests to ask the server with.

use super::{Surroundings, workspace::Workspace};
use crate::content::{ModChoices, Root};
use gen_lsp_types::Uri;
use serde_json::{Value, json};
use std::fs;

/// An editor with a mod open. In a text that it is given, `|` is the cursor.
pub struct Editor {
    pub workspace: Workspace,
    pub folder: tempfile::TempDir,
    pub at: Value,
}

impl Editor {
    pub fn new(files: &[(&str, &str)]) -> Editor {
        let folder = tempfile::tempdir().unwrap();
        let own = folder.path().join("my mod");
        fs::create_dir(&own).unwrap();
        for (name, text) in files {
            fs::write(own.join(name), text).unwrap();
        }
        let surroundings =
            Surroundings { base: Root::Embedded, home: folder.path().join("home"), choices: ModChoices::default() };
        Editor { workspace: Workspace::open(Some(own), surroundings).unwrap(), folder, at: Value::Null }
    }

    pub fn uri(&self, name: &str) -> Uri {
        Uri::from_file_path(self.folder.path().join("my mod").join(name)).unwrap()
    }

    pub fn open(&mut self, name: &str, marked: &str) -> &mut Editor {
        self.workspace.open_file(self.uri(name), &marked.replace('|', ""));
        self.point_at(name, marked.split('|').next().unwrap())
    }

    /// Puts the cursor after this beginning of a file.
    pub fn point_at(&mut self, name: &str, before: &str) -> &mut Editor {
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({"line": before.matches('\n').count(), "character": column});
        self.at = json!({"textDocument": {"uri": self.uri(name)}, "position": position, "range": {"start": position, "end": position}});
        self
    }

    /// Each end is a line and a column.
    pub fn replace(&mut self, name: &str, ends: [[u64; 2]; 2], text: &str) {
        let [start, end] = ends.map(|[line, character]| json!({"line": line, "character": character}));
        let change = serde_json::from_value(json!({"range": {"start": start, "end": end}, "text": text})).unwrap();
        self.workspace.change_file(&self.uri(name), vec![change]);
    }

    pub fn try_ask(&mut self, method: &str, new_name: &str) -> Result<Value, String> {
        let mut params = self.at.clone();
        params["context"] = json!({"includeDeclaration": true, "diagnostics": [], "triggerKind": 1});
        params["newName"] = new_name.into();
        let answer = self.workspace.answer(&format!("textDocument/{method}"), params);
        answer.map(|json| serde_json::from_str(&json.0).unwrap()).map_err(|(_, message)| message)
    }

    pub fn ask(&mut self, method: &str) -> Value {
        self.try_ask(method, "").unwrap()
    }

    pub fn labels(&mut self) -> Vec<String> {
        self.ask("completion").as_array().into_iter().flatten().map(|it| it["label"].as_str().unwrap().into()).collect()
    }

    pub fn diagnostics(&mut self, name: &str) -> Value {
        self.workspace.new_diagnostics();
        json!(self.workspace.published.get(&self.uri(name)).cloned().unwrap_or_default())
    }

    /// The text of a file once an edit of the workspace is made to it.
    pub fn after(&mut self, edit: &Value, name: &str) -> String {
        let uri = self.uri(name);
        let mut edits = edit["changes"][uri.as_str()].as_array().unwrap().clone();
        edits.sort_by_key(|edit| ["line", "character"].map(|part| edit["range"]["start"][part].as_u64()));
        let changes = edits.iter().rev().map(|it| json!({"range": it["range"], "text": it["newText"]}));
        self.workspace.change_file(&uri, changes.map(|change| serde_json::from_value(change).unwrap()).collect());
        self.workspace.file(&uri).unwrap().text().into()
    }
}
