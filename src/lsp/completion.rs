//! What may be typed next.

use super::{
    file::{File, is_script},
    hover::markdown,
    workspace::Workspace,
};
use crate::{
    content::{
        Attribute, Brackets, FeatureEntry, HasSchema, Kind, Member, Schema, Variable, Variant,
        editing::{Namespace, Typed, formula_word, reference},
        first_to_give,
        outline::{Token, tokens},
    },
    script::{Expected, Script},
};
use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionItemTextEdit, CompletionResponse, Documentation, InsertTextFormat,
    TextDocumentPositionParams,
};
use std::{collections::BTreeSet, ops::Range};

struct Offer {
    label: String,
    kind: CompletionItemKind,
    /// What is put in, if that is not the label: as plain text, and as a snippet.
    insert: Option<(String, String)>,
    detail: Option<String>,
    about: Option<String>,
}

/// The text that is replaced, and what may replace it.
type Offers = (Range<usize>, Vec<Offer>);

impl Offer {
    fn new(label: impl Into<String>, kind: CompletionItemKind) -> Offer {
        Offer { label: label.into(), kind, insert: None, detail: None, about: None }
    }

    fn value(label: impl Into<String>) -> Offer {
        Offer::new(label, CompletionItemKind::Value)
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn word_at(text: &str, offset: usize, is_in_word: impl Fn(char) -> bool + Copy) -> Range<usize> {
    text[..offset].trim_end_matches(is_in_word).len()..text.len() - text[offset..].trim_start_matches(is_in_word).len()
}

impl Workspace {
    pub fn complete(&mut self, at: &TextDocumentPositionParams) -> Option<CompletionResponse> {
        let (file, offset) = self.place(at)?;
        let (span, offers) = match is_script(&file.path) {
            true => {
                let start = file.text()[..offset].rfind('\n').map_or(0, |newline| newline + 1);
                let line = file.text()[start..].split('\n').next()?.to_owned();
                let (word, offers) = self.in_script(&line, offset - start)?;
                (start + word.start..start + word.end, offers)
            }
            false => self.in_document(file, offset)?,
        };
        let file = self.file(&at.text_document.uri)?;
        let is_plain = |text: &str| text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let item = |Offer { label, kind, insert, detail, about }: Offer| {
            let is_snippet = self.has_snippets && insert.is_some();
            let insert = insert.map(|(plain, snippet)| if is_snippet { snippet } else { plain });
            // Editors find a plain word's start by themselves, and a list of ids is long.
            let needs_edit = insert.is_some() || !is_plain(&label) || !is_plain(&file.text()[span.clone()]);
            let edit = needs_edit.then(|| file.edit(span.clone(), insert.unwrap_or_else(|| label.clone())));
            CompletionItem {
                label,
                kind: Some(kind),
                detail,
                documentation: about.map(|about| Documentation::MarkupContent(markdown(about))),
                insert_text_format: is_snippet.then_some(InsertTextFormat::Snippet),
                text_edit: edit.map(CompletionItemTextEdit::TextEdit),
                ..CompletionItem::default()
            }
        };
        Some(CompletionResponse::CompletionItemList(offers.into_iter().map(item).collect()))
    }

    fn ids(&self, namespaces: &[Namespace]) -> BTreeSet<&str> {
        let definitions = namespaces.iter().flat_map(|&namespace| self.definitions(namespace));
        definitions.map(|(file, mention)| file.id(mention)).filter(|id| !id.is_empty()).collect()
    }

    fn in_script(&mut self, line: &str, offset: usize) -> Option<Offers> {
        let word = word_at(line, offset, |c| !c.is_whitespace());
        if line[..word.start].trim() == "expect" {
            let step = word_at(line, offset, is_in_word);
            let steps = Script::steps_after(line[word.start..step.start].trim_end_matches('.'), &mut self.session);
            return Some((step, steps.into_iter().map(|step| Offer::new(step, CompletionItemKind::Field)).collect()));
        }
        self.check();
        let command = |(word, about)| Offer { about: Some(about), ..Offer::new(word, CompletionItemKind::Keyword) };
        let offers = match Script::expected_after(&line[..word.start], &mut self.session)? {
            Expected::Command => Script::commands().map(command).collect(),
            Expected::Id(kind) => self.ids(kind.namespaces()).into_iter().map(Offer::value).collect(),
            Expected::OneOf(words) => words.into_iter().map(Offer::value).collect(),
        };
        Some((word, offers))
    }

    fn in_document(&self, file: &File, offset: usize) -> Option<Offers> {
        let text = file.text();
        let word = word_at(text, offset, is_in_word);
        let path = file.document().path_to(offset);
        let holds_it =
            |value: &&Typed| value.inside().is_some_and(|inside| (inside.start..=inside.end).contains(&offset));
        let Some(&holder) = path.iter().rfind(holds_it) else {
            return file.document().inside().is_none().then(|| (word, first_sections(file.document())));
        };
        let before = holder.child_before(offset);
        let after_last = before.map_or(holder.span().start, |(_, child)| child.whole.value.end);
        let gap = text.get(after_last..offset).unwrap_or_default();
        let is_in_comment = |(token, span): (Token, Range<usize>)| token == Token::Comment && span.end == gap.len();
        if tokens(gap).last().is_some_and(is_in_comment) && !gap.ends_with("*/") {
            return None;
        }
        let current =
            before.filter(|(_, it)| offset <= it.whole.value.end || (it.span().is_empty() && !gap.contains(',')));
        let index = current.map_or(before.map_or(0, |(index, _)| index + 1), |(index, _)| index);
        let current = current.map(|(_, child)| child);
        let is_past_name = current.is_some_and(|child| child.whole.name.as_ref().is_some_and(|name| offset > name.end));
        if holder.members().0 == Brackets::Named && !is_past_name {
            return Some((word.clone(), fields(holder, word)));
        }
        let schema = current.map_or(holder.schema_at(index), |child| child.schema);
        match current.and_then(|child| Some((child, child.in_quotes()?))) {
            Some((child, _)) if schema.has_formulas() => self.in_formula(text, formula_word(child, offset)?),
            Some((_, span)) if (span.start..=span.end).contains(&offset) => {
                let is_in_id = |c: char| !c.is_whitespace() && !"\",)]".contains(c);
                let offers = self.words_for(schema, &path).into_iter().map(Offer::value).collect();
                Some((span.start..word_at(text, offset, is_in_id).end.min(span.end), offers))
            }
            Some(_) => None,
            None => Some((word.clone(), self.values(schema, &path, text[word.end..].starts_with('(')))),
        }
    }

    /// What may stand between quotes.
    fn words_for(&self, schema: Schema, path: &[Typed]) -> BTreeSet<&str> {
        let field = path.iter().rev().find_map(Typed::name);
        let section = path.get(1).and_then(Typed::name).and_then(crate::content::Section::named);
        match (schema, field, section, FeatureEntry::schema()) {
            (Schema::Id(_), Some("id"), Some(section), _) | (Schema::Label, Some("id"), Some(section), _)
                if path.len() <= 4 =>
            {
                self.ids(&[Namespace::Entries(section)])
            }
            (Schema::Id(kind), ..) => self.ids(kind.namespaces()),
            (Schema::Prices, ..) => self.ids(Kind::Counter.namespaces()),
            (Schema::DamageKind, ..) => self.ids(&[Namespace::DamageKinds]),
            (Schema::Label, Some("tags"), Some(section), _) => self.ids(&[Namespace::TagsOf(section)]),
            (Schema::Label, Some("without"), _, Schema::Choice(_, features)) => {
                features.iter().map(|it| it.name).collect()
            }
            _ => BTreeSet::new(),
        }
    }

    fn values(&self, schema: Schema, path: &[Typed], has_brackets: bool) -> Vec<Offer> {
        let of_variant = |variant: &Variant| {
            let parts = (1..).zip(variant.members).map(|(stop, part)| skeleton((part.schema)(), stop));
            let inside = match variant.brackets {
                Brackets::None => None,
                Brackets::Positional => Some(parts.collect::<Vec<_>>().join(", ")),
                Brackets::Named => Some(required_fields(variant.members)),
            };
            let insert =
                inside.filter(|_| !has_brackets).map(|it| (variant.name.into(), format!("{}({it})", variant.name)));
            Offer {
                insert,
                about: reference::of_variant(schema, variant.name),
                ..Offer::new(variant.name, CompletionItemKind::EnumMember)
            }
        };
        match schema {
            Schema::Choice(_, variants) => variants.iter().map(of_variant).collect(),
            Schema::Bool => vec![Offer::value("true"), Offer::value("false")],
            Schema::Record(_, members) => {
                let insert = Some((schema.example(&|_| String::new()), format!("({})", required_fields(members))));
                vec![Offer { insert, ..Offer::new(schema.noun(), CompletionItemKind::Struct) }]
            }
            _ => {
                let in_quotes =
                    |id: &str| Offer { insert: Some((format!("\"{id}\""), format!("\"{id}\""))), ..Offer::value(id) };
                self.words_for(schema, path).into_iter().map(in_quotes).collect()
            }
        }
    }

    /// After a dot, only what follows it is offered.
    fn in_formula(&self, text: &str, word: Range<usize>) -> Option<Offers> {
        let counters = self.ids(&[Namespace::Counters]);
        let of_creature = || Attribute::names().map(|name| name as &str).chain(counters.iter().copied());
        let mut names: Vec<String> = Variable::names().chain(["min", "max"]).map(Into::into).collect();
        names.extend(
            ["holder", "other"].iter().flat_map(|party| of_creature().map(move |name| format!("{party}.{name}"))),
        );
        names.extend(counters.iter().map(|&id| id.to_owned()));
        let family =
            text[word.clone()].split_inclusive('.').next().filter(|family| family.ends_with('.')).unwrap_or_default();
        match family {
            "worn." => names = self.ids(Kind::ItemOrTag.namespaces()).iter().map(|id| format!("worn.{id}")).collect(),
            _ => names.push("worn.".into()),
        }
        let offer = |name: &String| {
            let about = (family != "worn.").then(|| reference::of_formula_name(name)).flatten();
            Some(Offer { about, ..Offer::new(name.strip_prefix(family)?, CompletionItemKind::Variable) })
        };
        Some((word.start + family.len()..word.end, names.iter().filter_map(offer).collect()))
    }
}

/// The quotes or brackets of a value, round a snippet's stop.
fn skeleton(schema: Schema, stop: usize) -> String {
    match schema {
        Schema::List(_) => format!("[${stop}]"),
        Schema::Record(..) | Schema::Tuple(_) | Schema::Prices => format!("(${stop})"),
        Schema::Color => format!("(${{{stop}:255, 255, 255}})"),
        Schema::Char => format!("'${stop}'"),
        Schema::Bool | Schema::Int { .. } | Schema::Decimal { .. } | Schema::Quantity { .. } | Schema::Choice(..) => {
            format!("${stop}")
        }
        _ => format!("\"${stop}\""),
    }
}

fn required_fields(members: &[Member]) -> String {
    let fields =
        (1..).zip(first_to_give(members)).map(|(stop, it)| format!("{}: {}", it.name, skeleton((it.schema)(), stop)));
    fields.collect::<Vec<_>>().join(", ")
}

/// Those that `holder` does not have yet. `word` is the one being typed.
fn fields(holder: Typed, word: Range<usize>) -> Vec<Offer> {
    let has_colon = holder.text[word.end..].trim_start_matches(' ').starts_with(':');
    let is_given = |name: &str| holder.field(name).is_some_and(|field| field.whole.start() != word.start);
    let offer = |member: &Member| {
        let schema = (member.schema)();
        let insert = (format!("{}: ", member.name), format!("{}: {}", member.name, skeleton(schema, 1)));
        Offer {
            insert: (!has_colon).then_some(insert),
            detail: Some(if member.is_required { format!("{}, required", schema.noun()) } else { schema.noun() }),
            about: reference::of_field(holder, member.name),
            ..Offer::new(member.name, CompletionItemKind::Field)
        }
    };
    holder.members().1.iter().filter(|member| !is_given(member.name)).map(offer).collect()
}

/// For a file that has no brackets yet.
fn first_sections(document: Typed) -> Vec<Offer> {
    let offer = |member: &Member| {
        let whole = |value: &str| format!("(\n    {}: {value},\n)", member.name);
        let schema = (member.schema)();
        let insert = Some((whole(&schema.example(&|_| String::new())), whole(&skeleton(schema, 1))));
        Offer {
            insert,
            about: reference::of_field(document, member.name),
            ..Offer::new(member.name, CompletionItemKind::Field)
        }
    };
    document.members().1.iter().map(offer).collect()
}
