use super::{Meaning, Namespace, Typed, mentions, read_tolerantly, reference};
use crate::content::{
    Library, Root, SourceFile, Tier,
    outline::Node,
    parse::read_document,
    schema::{Brackets, Condition, Document, Effect, FeatureEntry, HasSchema, Kind, Member, Schema, Section},
};
use std::collections::BTreeSet;

/// For every field and every variant, a file that has just that, with `@` before it.
fn files_for(schema: Schema, wrap: &dyn Fn(&str) -> String, met: &mut BTreeSet<&str>, files: &mut Vec<String>) {
    let example = |member: &Member| member.example(&|_| "some".into());
    let inside = |name: &str, brackets: Brackets, members: &[Member], met: &mut _, files: &mut Vec<String>| {
        for member in members {
            let given = members.iter().filter(|other| other.is_required || other.name == member.name);
            let with = |mark: &str, value: &str| {
                let parts = given.clone().map(|other| match (brackets, other.name == member.name) {
                    (Brackets::Named, true) => format!("{mark}{}: {value}", other.name),
                    (Brackets::Named, false) => format!("{}: {}", other.name, example(other)),
                    (_, true) => format!("{mark}{value}"),
                    (_, false) => example(other),
                });
                wrap(&format!("{name}({})", parts.collect::<Vec<_>>().join(", ")))
            };
            files.push(with("@", &example(member)));
            files_for((member.schema)(), &|value| with("", value), met, files);
        }
    };
    match schema {
        _ if schema.type_name().is_some_and(|name| !met.insert(name)) => {}
        Schema::List(element) => files_for(element(), &|value| wrap(&format!("[{value}]")), met, files),
        Schema::Record(_, members) => inside("", Brackets::Named, members, met, files),
        Schema::Choice(_, variants) => {
            for variant in variants {
                files.push(wrap(&format!("@{}", variant.example(&|_| "some".into()))));
                inside(variant.name, variant.brackets, variant.members, met, files);
            }
        }
        _ => {}
    }
}

#[test]
fn all_that_the_schema_offers_is_read_by_the_game_and_has_words_in_the_reference() {
    let mut files = Vec::new();
    files_for(Document::schema(), &str::to_owned, &mut BTreeSet::new(), &mut files);
    assert!(files.len() > 900, "only {} were made", files.len());
    let mut undescribed = Vec::new();
    for marked in files {
        let text = marked.replace('@', "");
        read_document(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
        let root = read_tolerantly(&text);
        let path = Typed::new(&text, &root, Document::schema()).path_to(marked.find('@').unwrap());
        let [.., holder, own] = path[..] else { panic!("{marked}") };
        let is_vocabulary =
            own.schema.is::<FeatureEntry>() || own.schema.is::<Condition>() || own.schema.is::<Effect>();
        let words = match own.name() {
            Some(field) if (path.len() <= 4 && field != "id") || holder.variant().is_some() => {
                reference::of_field(holder, field)
            }
            None if is_vocabulary => reference::of_variant(own.schema, own.word()),
            _ => reference::of_path(&path),
        };
        undescribed.extend(words.is_none().then_some(marked));
    }
    assert!(undescribed.is_empty(), "the reference leaves out:\n{}", undescribed.join("\n"));
}

#[test]
fn whatever_a_menu_adds_to_an_item_is_sound_or_says_what_it_lacks() {
    let mut library = Library::open(&[Root::Embedded]);
    let catalog = library.build().unwrap();
    let places = [
        (FeatureEntry::schema(), "@"),
        (Condition::schema(), "Armor(bonus: 1, when: [@])"),
        (Effect::schema(), "Trigger(on: Hit, effects: [@])"),
    ];
    let mut faults = Vec::new();
    for (schema, place) in places {
        let Schema::Choice(_, variants) = schema else { panic!("{place} takes no choice") };
        for added in variants.iter().map(|variant| variant.example(&|kind| catalog.ids(kind)[0].into())) {
            let text = format!(r#"(items: [(id: "a", tags: ["blade"], features: [{}])])"#, place.replace('@', &added));
            library.put(SourceFile::in_memory(Tier::FIRST_LOOSE, "a.ron", text.as_bytes()));
            faults.extend(library.build().err().map(|problems| format!("{added}: {}", problems[0].cause)));
        }
    }
    // These need a choice that only the modder can make, and say which.
    let asks = |fault: &str, added, wanted| fault.starts_with(added) && fault.contains(wanted);
    assert!(
        matches!(&faults[..], [recipe, switch] if asks(recipe, "Ingredient(", "`makes`") && asks(switch, "On:", "`OnOff`")),
        "{faults:#?}"
    );
}

#[test]
fn the_mentions_of_the_base_game_are_those_that_the_checker_follows() {
    let library = Library::open(&[Root::base()]);
    let files = library.parsed();
    let mut found = BTreeSet::new();
    for file in &files {
        let root = read_tolerantly(&file.text);
        let document = Typed::new(&file.text, &root, Document::schema());
        document.walk(&mut Vec::new(), &mut |holders, value| {
            let is_channel = holders.last().is_some_and(|holder| holder.color().is_some());
            assert!(is_channel || !matches!(value.schema, Schema::Unknown), "{}", value.written());
        });
        found.extend(
            mentions(document).into_iter().map(|it| (it.meaning.namespaces().to_vec(), file.text[it.span].to_owned())),
        );
    }
    let mut followed = 0;
    for section in crate::content::sections::Sections::gather(&files, &mut Default::default()).all() {
        section.references(&mut |_, kind: Kind, id| {
            followed += 1;
            assert!(found.contains(&(kind.namespaces().to_vec(), id.to_owned())), "{kind:?} {id}");
        });
    }
    assert!(followed > 1000);
}

#[test]
fn a_half_written_entry_does_not_hide_those_after_it() {
    for half in
        [r#"(id: "b", tags: ["bla"#, r#"(id: "b", features: [Light("#, r#"(id: "b" cost: weight: 3)"#, r#"(id: "b"))"#]
    {
        let text = format!("(\n    items: [\n        (id: \"a\"),\n        {half}\n        (id: \"c\"),\n    ],\n)\n");
        let root = read_tolerantly(&text);
        let all = mentions(Typed::new(&text, &root, Document::schema()));
        let items = all.iter().filter(|it| it.meaning == Meaning::Defines(Namespace::Entries(Section::Items)));
        assert_eq!(items.map(|it| &text[it.span.clone()]).collect::<Vec<_>>(), ["a", "b", "c"], "{half}");
    }
}

#[test]
fn edits_keep_comments_and_leave_text_that_reads() {
    let entry = "(id: \"a\", // Why.\n cost: 3, tags: [\"x\", \"y\"],\n features: [\n  Armor(bonus: 1), // Thin.\n  OnOff() // Last.\n ])";
    let schema = Section::Items.schema();
    let root = Node::of(entry).unwrap();
    let mut edits = Vec::new();
    Typed::new(entry, &root, schema).walk(&mut Vec::new(), &mut |holders, value| {
        edits.extend((!holders.is_empty()).then(|| (value.removed(), value.written().contains("//"))));
        if let Schema::List(element) = value.schema {
            edits.extend(value.with(&element().example(&|_| "z".into())).map(|edit| (edit, false)));
        }
        edits.extend(holders.is_empty().then(|| (value.with_field("weight", "2").unwrap(), false)));
    });
    assert_eq!(edits.len(), 12);
    for (edit, holds_comments) in edits {
        let mut text = entry.to_owned();
        edit.apply(&mut text);
        read_document(&format!("(items: [{text}])")).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert!(text != entry && (holds_comments || text.matches("//").count() == 3), "{text}");
    }
}
