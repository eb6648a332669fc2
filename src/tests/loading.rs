//! Content reads the same however it was saved, is refused past its limits, and rebuilds as it builds.

use super::*;
use crate::content::{Face, ItemId, Library, Outfit, Root, Tier};
use std::{fs, path::Path};

const CAFE: &str = "(\n    // Crème\n    items: [(id: \"t_cafe\", name: \"café “noir”\", weight: 2)],\n)\n";

fn causes(mut library: Library) -> String {
    let problems = library.build().err().unwrap_or_default();
    problems.into_iter().map(|problem| problem.cause).collect::<Vec<_>>().join("\n")
}

fn with_folder(folder: &Path) -> Library {
    let mut library = base_library();
    for file in Root::Folder(folder.into()).read(Tier::of_root(1)) {
        library.put(file);
    }
    library
}

#[test]
fn every_encoding_reads_the_same() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{CAFE}");
    let crlf = CAFE.replace('\n', "\r\n");
    let versions = [
        ("BOM", marked.as_bytes().to_vec()),
        ("CRLF", crlf.as_bytes().to_vec()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("bare UTF-16LE", utf16(&crlf, u16::to_le_bytes)),
        ("bare UTF-16BE", utf16(CAFE, u16::to_be_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(&crlf).0.into_owned()),
    ];
    let plain = modded(CAFE);
    let id = ItemId::from("t_cafe");
    assert_eq!(&*plain.item(&id).name, "café “noir”");
    for (name, bytes) in versions {
        let catalog = modded(bytes);
        assert_eq!((catalog.item(&id), catalog.hash), (plain.item(&id), plain.hash), "{name}");
    }
    assert_eq!(modded(format!("#![enable(implicit_some)]\n{CAFE}")).item(&id), plain.item(&id));
}

#[test]
fn a_code_page_is_detected_and_the_guess_is_told() {
    use encoding_rs::{GBK, KOI8_U, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253};
    let names = [
        (WINDOWS_1251, "ржавый меч"),
        (KOI8_U, "старый ржавый меч"),
        (WINDOWS_1250, "żółty płaszcz wędrowca"),
        (WINDOWS_1252, "épée à deux mains"),
        (WINDOWS_1253, "παλιό σπαθί"),
        (SHIFT_JIS, "さびついた古い剣と、かけた盾"),
        (GBK, "一把生锈的长剑和一面破旧的盾牌"),
    ];
    let file = |name: &str| format!("(items: [\n(id: \"t_item\", name: \"{name}\")])");
    let stray = [b"// caf\xe9\n", file("épée Ж").as_bytes()].concat();
    let files = names.map(|(encoding, name)| (encoding.encode(&file(name)).0.into_owned(), name, 2));
    for (bytes, name, line) in files.into_iter().chain([(stray, "épée Ж", 1)]) {
        let mut library = library_with(bytes);
        assert_eq!(&*built(&mut library).item(&"t_item".into()).name, name);
        let warnings = library.reading_warnings();
        assert!(matches!(&warnings[..], [only] if only.line == line && only.cause.contains("UTF-8")), "{warnings:?}");
    }
    assert_eq!(library_with(file("épée Ж")).reading_warnings(), []);
}

#[test]
fn every_valid_spelling_of_ron_reads_the_same() {
    let plain = r#"(items: [(id: "t_item", cost: 16, color: (1, 2, 3), magic: (class: Rare), spawn: [(depth: 1, weight: 2)],
        features: [Light(range: 3, color: (4, 5, 6), when: [Not(NearCell(kind: "heat", range: 1))])])],
        creatures: [(id: "t_beast", light: (range: 2), behaviours: [Pack(3)])])"#;
    let named = r##"Mod(items: [Item(id: "t_item", cost: 0x10, color: Color(1, 2, 3), magic: Magic(class: Rare),
        spawn: [Spawn (depth: 1, weight: 2,)],
        features: [Light(range: 3, color: Rgb(4, 5, 6), when: [Not(NearCell(kind: r#"heat"#, range: 1))])])],
        creatures: [Creature(id: "t_beast", light: Light(range: 2), behaviours: [Pack(3)])])"##;
    let explicit = r#"(slots: None, items: Some([(id: Some("t_item"), cost: Some(1_6), color: Some((1, 2, 3)), name: None,
        magic: Some(Magic(class: Some(Rare))), spawn: Some([(depth: Some(1), weight: 2)]),
        features: Some([Light(range: Some(3), color: (4, 5, 6), when: Some([Not(NearCell(kind: "heat", range: 1))]))]))]),
        creatures: [(id: "t_beast", light: Some((range: 2)), behaviours: [Pack(3)])])"#;
    let defs = |text: &str| {
        let catalog = modded(text);
        (catalog.item(&"t_item".into()).clone(), catalog.creature(&"t_beast".into()).clone())
    };
    for text in [named, explicit, &format!("#![enable(explicit_struct_names, unwrap_newtypes)]\n{named}")] {
        assert_eq!(defs(text), defs(plain), "{text}");
        let faults = library_with(text.replace("range: 1", "rnage: 1")).build().expect_err("a fault");
        assert!(matches!(&faults[..], [only] if only.cause.contains("`range`")), "{faults:?}");
        let shown = library_with(text).explain("t_item").expect("an item");
        assert_eq!((shown.fields.len(), shown.features[0].fields.len()), (4, 3), "{text}");
    }
}

#[test]
fn editor_litter_and_empty_files_are_passed_over() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).expect("a writable folder");
    for name in ["a.ron~", "#a.ron#", ".#a.ron", "._a.ron", ".a.ron.swp", "a.ron.bak", "notes.txt"] {
        write(name, "not RON (");
    }
    write("empty.ron", "");
    write("comment.ron", "// Nothing yet.\n");
    write("LOUD.RON", CAFE);
    assert!(built(&mut with_folder(folder.path())).items.contains("t_cafe"));
}

#[cfg(unix)]
#[test]
fn a_mod_cannot_read_outside_its_folder() {
    use std::os::unix::fs::symlink;
    let outside = tempfile::tempdir().expect("a temporary folder");
    let folder = outside.path().join("mod");
    let secret = outside.path().join("secret.ron");
    fs::create_dir(&folder).and_then(|()| fs::write(&secret, CAFE)).expect("a writable folder");

    symlink(outside.path(), folder.join("up")).expect("a link");
    assert!(!built(&mut with_folder(&folder)).items.contains("t_cafe"));

    symlink(&secret, folder.join("link.ron")).expect("a link");
    assert!(causes(with_folder(&folder)).contains("inside the mod's folder"));

    let climbing = library_with(r#"(sprites: [(id: "t_spy", png: "../secret.png")])"#);
    assert!(causes(climbing).contains("not a PNG inside"));
}

#[test]
fn what_is_past_a_limit_is_refused_with_the_cause() {
    let item = |fields: &str| format!(r#"(items: [(id: "t_item", {fields})])"#);
    let nested = |depth: usize| {
        item(&format!("features: [Armor(bonus: 1, when: [{}Night{}])]", "Not(".repeat(depth), ")".repeat(depth)))
    };
    let chain = |links: usize, last: &str| {
        let tags = (0..links).map(|link| format!(r#"(id: "t_{link}", tags: ["t_{}"])"#, link + 1));
        format!(r#"(tags: [{}, (id: "t_{links}", tags: [{last}])])"#, tags.collect::<Vec<_>>().join(",\n"))
    };
    for within in [nested(10), chain(50, "")] {
        assert_eq!(causes(library_with(within)), "");
    }
    let cases = [
        (nested(100_000), "nested too deeply"),
        (chain(3000, ""), "nested too deeply"),
        (chain(2, r#""t_0""#), "tag cycle: t_0 -> t_1 -> t_2 -> t_0"),
        (item(r#"features: [Attack(damage: "99999d6")]"#), "out of range"),
        (item("features: [Light(range: 1000)]"), "out of range"),
        (item("weight: NaN"), "out of range"),
        (item(&format!(r#"name: "{}""#, "a".repeat(100_000))), "longer than the limit"),
        (" ".repeat(33 << 20), "larger than the limit"),
    ];
    for (text, cause) in cases {
        let given = causes(library_with(text));
        assert!(given.contains(cause), "expected {cause:?}, but got {given:?}");
    }
}

#[test]
fn rebuilding_after_edits_equals_building_afresh() {
    let edits = [
        (1, r#"(tags: [(id: "t_tag", cost: 5)], items: [(id: "t_item", tags: ["t_tag", "leather", "body"])])"#),
        (2, r#"(tags: [(id: "armor", initiative_penalty: 2), (id: "t_tag", tags: ["light"])])"#),
        (3, r#"(items: [(id: "dagger", tags: ["t_tag"], was: ["knife"])], palette: [(id: "w", color: (1, 2, 3))])"#),
        (1, r#"(tags: [(id: "t_tag", cost: 5)], items: [(id: "t_item", tags: ["no_such_tag"])])"#),
        (1, r#"(tags: [(id: "t_tag", cost: 9)], items: [(id: "t_first"), (id: "t_item", tags: ["t_tag"])])"#),
        (2, r#"(tags: [(id: "wielded", without: ["Wear"])])"#),
        (2, ""),
        (3, ""),
    ];
    let mut library = base_library();
    for (step, (place, text)) in edits.into_iter().enumerate() {
        let file = mod_file(place, text);
        assert!(if text.is_empty() { library.remove(&file.key) } else { library.put(file) });
        let mut fresh = Library::default();
        for file in library.sources() {
            fresh.put(file.clone());
        }
        match (library.build(), fresh.build()) {
            (Ok(rebuilt), Ok(afresh)) => {
                let art = [&rebuilt.art, &afresh.art];
                let [one, other] = art.map(|art| art.portrait(&Face::random(art, 1, None), "happy", &Outfit::new()));
                assert!(rebuilt.items.iter().eq(afresh.items.iter()), "step {step}");
                assert!(rebuilt.tags.iter().eq(afresh.tags.iter()), "step {step}");
                assert!(one == other && rebuilt.hash == afresh.hash, "step {step}");
                assert_eq!(rebuilt.items.successor("knife"), afresh.items.successor("knife"), "step {step}");
            }
            (rebuilt, afresh) => {
                assert!([3, 5].contains(&step), "step {step}: {:?}", afresh.err());
                assert_eq!(rebuilt.err(), afresh.err(), "step {step}");
            }
        }
    }
}
