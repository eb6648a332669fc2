//! What is shown of a whole file: its outline, and its colours.

use super::file::{File, is_script};
use crate::content::{Rgb, editing::Typed};
use gen_lsp_types::{
    Color, ColorInformation, ColorPresentation, ColorPresentationParams, DocumentSymbol, DocumentSymbolResponse,
    SymbolKind, TextEdit,
};
use std::ops::Range;

fn symbol(file: &File, name: &str, kind: SymbolKind, whole: Range<usize>, own: Range<usize>) -> DocumentSymbol {
    let mut symbol = DocumentSymbol::new(name.into(), None, kind, None, None, file.range(whole), file.range(own), None);
    // VS Code refuses the whole outline for one blank name.
    if name.trim().is_empty() {
        symbol.name = "?".into();
    }
    symbol
}

/// Sections, their entries, and the features of those. In a script, the arenas.
pub fn symbols(file: &File) -> DocumentSymbolResponse {
    let whole = |value: &Typed| value.whole.start()..value.whole.value.end;
    let feature = |feature: Typed| {
        let id = feature.field("id").and_then(|id| id.string());
        DocumentSymbol {
            detail: id,
            ..symbol(file, feature.word(), SymbolKind::Method, whole(&feature), whole(&feature))
        }
    };
    let entry = |entry: Typed| {
        let id = entry.field("id")?.in_quotes()?;
        Some(DocumentSymbol {
            detail: entry.field("name").and_then(|name| name.string()),
            children: entry.field("features").map(|list| list.children().map(feature).collect()),
            ..symbol(file, &file.text()[id.clone()], SymbolKind::Object, whole(&entry), id)
        })
    };
    let section = |section: Typed| {
        let own = symbol(file, section.name()?, SymbolKind::Namespace, whole(&section), section.whole.name.clone()?);
        Some(DocumentSymbol { children: Some(section.children().filter_map(entry).collect()), ..own })
    };
    let symbols =
        if is_script(&file.path) { arenas(file) } else { file.document().children().filter_map(section).collect() };
    DocumentSymbolResponse::DocumentSymbolList(symbols)
}

fn arenas(file: &File) -> Vec<DocumentSymbol> {
    let mut start = 0;
    let mut found = Vec::new();
    for line in file.text().split_inclusive('\n') {
        if line.split_whitespace().next() == Some("arena") {
            let span = start..start + line.trim_end().len();
            found.push(symbol(file, line.trim(), SymbolKind::Namespace, span.clone(), span));
        }
        start += line.len();
    }
    found
}

pub fn colors(file: &File) -> Vec<ColorInformation> {
    let mut found = Vec::new();
    file.document().walk(&mut Vec::new(), &mut |_, value| {
        if let Some(Rgb(channels)) = value.color() {
            let [red, green, blue] = channels.map(|channel| f32::from(channel) / 255.0);
            found.push(ColorInformation {
                range: file.range(value.span()),
                color: Color { red, green, blue, alpha: 1.0 },
            });
        }
    });
    found
}

pub fn written_color(&ColorPresentationParams { ref color, range, .. }: &ColorPresentationParams) -> ColorPresentation {
    let label = Rgb([color.red, color.green, color.blue].map(|channel| (channel * 255.0).round() as u8)).written();
    ColorPresentation {
        text_edit: Some(TextEdit { range, new_text: label.clone() }),
        label,
        additional_text_edits: None,
    }
}
