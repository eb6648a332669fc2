//! Definitions, references and renaming.

use super::{file::File, workspace::Workspace};
use crate::content::{
    Label,
    editing::{Meaning, Mention, Namespace, quoted},
};
use gen_lsp_types::{
    Definition, DefinitionResponse, Location, PrepareRenameResult, ReferenceParams, RenameParams,
    TextDocumentPositionParams, TextEdit, Uri, WorkspaceEdit,
};
use std::collections::HashMap;

/// An id, and what it is the id of.
#[derive(Clone, Copy)]
pub struct Symbol<'a> {
    pub namespace: Namespace,
    pub id: &'a str,
}

fn is_definition(mention: &Mention) -> bool {
    matches!(mention.meaning, Meaning::Defines(_))
}

impl Workspace {
    pub fn symbol_at(&self, at: &TextDocumentPositionParams) -> Option<(Symbol<'_>, gen_lsp_types::Range)> {
        let (file, offset) = self.place(at)?;
        let mention = file.mention_at(offset)?;
        let namespace = self.namespace_of(file, mention).unwrap_or(mention.meaning.namespaces()[0]);
        Some((Symbol { namespace, id: file.id(mention) }, file.range(mention.span.clone())))
    }

    /// In the order of loading.
    pub fn mentions_of(&self, Symbol { namespace, id }: Symbol) -> Vec<(&File, &Mention)> {
        let all = self.files_in_play().flat_map(|file| file.mentions().iter().map(move |mention| (file, mention)));
        let mut found: Vec<_> =
            all.filter(|(file, it)| file.id(it) == id && it.meaning.namespaces().contains(&namespace)).collect();
        found.sort_by_key(|(file, _)| file.loaded.map_or(usize::MAX, |(rank, _)| rank));
        found
    }

    /// The entry and each patch of it. From one of those, the others.
    pub fn definition(&mut self, at: &TextDocumentPositionParams) -> Option<DefinitionResponse> {
        self.find_ids();
        let (symbol, range) = self.symbol_at(at)?;
        let definitions = self.mentions_of(symbol).into_iter().filter(|(_, mention)| is_definition(mention));
        let mut places: Vec<Location> = definitions.filter_map(|(file, it)| file.location(it.span.clone())).collect();
        if places.len() > 1 {
            places.retain(|place| (&place.uri, place.range) != (&at.text_document.uri, range));
        }
        Some(DefinitionResponse::Definition(Definition::LocationList(places)))
    }

    pub fn references(&mut self, params: &ReferenceParams) -> Option<Vec<Location>> {
        self.find_ids();
        let mentions = self.mentions_of(self.symbol_at(&params.text_document_position_params)?.0).into_iter();
        let wanted = mentions.filter(|(_, mention)| params.context.include_declaration || !is_definition(mention));
        Some(wanted.filter_map(|(file, mention)| file.location(mention.span.clone())).collect())
    }

    /// The mentions that a rename would change, or why there can be none.
    fn renamed(&self, symbol: Symbol) -> Result<Vec<(&File, &Mention)>, String> {
        let mut mentions = self.mentions_of(symbol);
        let id = symbol.id;
        match mentions.iter().find(|(_, mention)| is_definition(mention)) {
            None => return Err(format!("`{id}` is not defined.")),
            Some((file, _)) if !self.owns(&file.path) => {
                return Err(format!("`{id}` comes from {}, and a mod can rename only what it adds.", file.name));
            }
            Some(_) => {}
        }
        mentions.retain(|(file, it)| self.owns(&file.path) && self.namespace_of(file, it) == Some(symbol.namespace));
        Ok(mentions)
    }

    pub fn prepare_rename(&mut self, at: &TextDocumentPositionParams) -> Result<Option<PrepareRenameResult>, String> {
        self.find_ids();
        let Some((symbol, range)) = self.symbol_at(at) else { return Ok(None) };
        self.renamed(symbol).map(|_| Some(PrepareRenameResult::Range(range)))
    }

    pub fn rename(&mut self, params: &RenameParams) -> Result<WorkspaceEdit, String> {
        self.find_ids();
        let (symbol, _) = self.symbol_at(&params.text_document_position_params).ok_or("Only an id can be renamed.")?;
        let mentions = self.renamed(symbol)?;
        let new = params.new_name.trim().trim_matches('"');
        if new == symbol.id {
            return Ok(WorkspaceEdit::default());
        }
        serde_json::from_value::<Label>(new.into()).map_err(|cause| format!("`{new}` will not do: {cause}."))?;
        let is_word = new.chars().all(|c| c.is_alphanumeric() || c == '_') && !new.starts_with(char::is_numeric);
        if new.contains(['"', '\\']) || (!is_word && mentions.iter().any(|(_, mention)| mention.is_in_formula)) {
            return Err(format!(
                "`{new}` cannot be written wherever `{}` is; keep to letters, digits and `_`.",
                symbol.id
            ));
        }
        if let Some((file, _)) = self.definitions(symbol.namespace).find(|(file, other)| file.id(other) == new) {
            return Err(format!("There is already a `{new}`, in {}.", file.name));
        }
        let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
        for (file, mention) in mentions {
            let Some(uri) = file.uri() else { continue };
            let is_entry = is_definition(mention) && matches!(symbol.namespace, Namespace::Entries(_));
            let was = is_entry.then(|| former_id(file, mention, new)).flatten();
            changes.entry(uri).or_default().extend([file.edit(mention.span.clone(), new)].into_iter().chain(was));
        }
        Ok(WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() })
    }
}

/// Notes the old id in the entry's `was`, so that saves follow. If the new one is there, the two change places.
fn former_id(file: &File, definition: &Mention, new: &str) -> Option<TextEdit> {
    let old = quoted(file.id(definition));
    let path = file.document().path_to(definition.span.start);
    let [_, _, entry, id] = path[..] else { return None };
    let Some(was) = entry.field("was") else {
        let end = id.whole.value.end;
        return Some(file.edit(end..end, format!(", was: [{old}]")));
    };
    let taken_back = was.children().find(|former| former.string().as_deref() == Some(new));
    let edit = taken_back.map(|former| former.replaced(&old)).or_else(|| entry.with_in_list("was", &old))?;
    Some(file.edit(edit.span, edit.text))
}
