//! What is said of the thing under the pointer.

use super::{
    file::{File, is_script},
    navigation::Symbol,
    workspace::Workspace,
};
use crate::{
    content::{
        Explanation, Schema, Section,
        editing::{Meaning, Namespace, formula_word, reference},
    },
    script::Script,
};
use gen_lsp_types::{Contents, Hover, MarkupContent, MarkupKind, TextDocumentPositionParams};
use std::{fmt::Write, ops::Range};

const MAX_QUOTED_LINES: usize = 24;

pub fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

impl Workspace {
    pub fn hover(&mut self, at: &TextDocumentPositionParams) -> Option<Hover> {
        self.find_ids();
        if self.symbol_at(at).is_some() {
            self.check();
        }
        let (file, offset) = self.place(at)?;
        let of_symbol = self.symbol_at(at).and_then(|(symbol, range)| Some((self.about_symbol(symbol)?, range)));
        let (text, range) = of_symbol.or_else(|| {
            let (text, span) =
                if is_script(&file.path) { about_command(file, offset)? } else { about_syntax(file, offset)? };
            Some((text, file.range(span)))
        })?;
        Some(Hover { contents: Contents::MarkupContent(markdown(text)), range: Some(range) })
    }

    fn about_symbol(&self, symbol: Symbol) -> Option<String> {
        let merged = match symbol.namespace {
            Namespace::Entries(section) if section != Section::Sprites => self.merged(section, symbol.id),
            Namespace::Entries(_) | Namespace::Counters => None,
            Namespace::TagsOf(section) => return Some(format!("`{}`: a tag of {}.", symbol.id, section.name())),
            Namespace::DamageKinds => return None,
        };
        // A file that is half-written is not merged, but what it says can still be shown.
        merged.or_else(|| {
            let mentions = self.mentions_of(symbol);
            let (file, mention) = mentions.iter().rfind(|(_, it)| matches!(it.meaning, Meaning::Defines(_)))?;
            let entry = *file.document().path_to(mention.span.start).iter().nth_back(1)?;
            let lines: Vec<&str> = entry.written().lines().take(MAX_QUOTED_LINES).map(str::trim).collect();
            Some(format!("```ron\n{}\n```\n{}", lines.join("\n "), file.name))
        })
    }

    fn merged(&self, section: Section, id: &str) -> Option<String> {
        let explanation = self.session.library.explain_in(section, id)?;
        let catalog = self.session.catalog();
        let def = match section {
            Section::Items => catalog.items.get(id),
            Section::Tags => catalog.tags.get(id),
            _ => None,
        };
        let mut text = format!("**{}** ({} `{id}`)\n\n", def.map_or(id, |def| &def.name), section.noun());
        if let Some(def) = def {
            if !def.description.is_empty() {
                _ = writeln!(text, "*{}*\n", def.description.trim());
            }
            for sentence in self.session.seen().describe_in_general(def) {
                _ = writeln!(text, "- {sentence}");
            }
        }
        Some(format!("{text}\n```ron\n{}```", values(&explanation)))
    }
}

/// Each with where it comes from, unless that is the entry itself.
fn values(explanation: &Explanation) -> String {
    const MAX_VALUE: usize = 120;
    let mut text = String::new();
    if !explanation.tags.is_empty() {
        _ = writeln!(text, "// tags: {}", explanation.tags.join(", "));
    }
    let features = explanation.counters.iter().chain(&explanation.features).map(|it| (Some(it), &it.fields));
    for (feature, origins) in std::iter::once((None, &explanation.fields)).chain(features) {
        if let Some(feature) = feature {
            _ = writeln!(
                text,
                "{}{}",
                feature.kind,
                feature.id.as_ref().map(|id| format!(" \"{id}\"")).unwrap_or_default()
            );
        }
        for origin in origins {
            let indent = if feature.is_some() { "  " } else { "" };
            let value = &origin.text[..origin.text.floor_char_boundary(MAX_VALUE)];
            let more = if value.len() < origin.text.len() { "…" } else { "" };
            let is_inherited = origin.tag.is_some() || origin.base.is_some();
            let giver = if is_inherited { format!("  // {}", origin.giver()) } else { String::new() };
            _ = writeln!(text, "{indent}{}: {value}{more}{giver}", origin.field);
        }
    }
    text
}

fn about_syntax(file: &File, offset: usize) -> Option<(String, Range<usize>)> {
    let path = file.document().path_to(offset);
    let [.., holder, own] = path[..] else { return None };
    if let Some(word) = formula_word(own, offset)
        && let Some(text) = reference::of_formula_name(&file.text()[word.clone()])
    {
        return Some((text, word));
    }
    if let Some(name) = own.whole.name.clone().filter(|name| offset <= name.end) {
        own.member?;
        let text = reference::of_field(holder, &file.text()[name.clone()]).or_else(|| reference::of_path(&path))?;
        let is_plain = !matches!(own.schema, Schema::List(_) | Schema::Record(..) | Schema::Choice(..));
        return Some((if is_plain { format!("{text}\n\nTakes: {}.", own.schema.noun()) } else { text }, name));
    }
    let word = own.span().start..own.span().start + own.word().len();
    let span = match own.inside() {
        Some(_) => Some(word).filter(|word| !word.is_empty() && offset <= word.end)?,
        None => own.span(),
    };
    Some((reference::of_path(&path)?, span))
}

fn about_command(file: &File, offset: usize) -> Option<(String, Range<usize>)> {
    let text = file.text();
    let start = text[..offset].trim_end_matches(|c: char| !c.is_whitespace()).len();
    let word = text[start..].split(char::is_whitespace).next()?;
    let before = text[..start].rsplit('\n').next()?.trim();
    let (_, about) = Script::commands().find(|&(command, _)| command == word && ["", "refused"].contains(&before))?;
    Some((about, start..start + word.len()))
}
