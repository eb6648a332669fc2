//! Content reads the same however it was saved, is refused past its limits, and rebuilds as it builds.

use super::*;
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
    let (marked, crlf) = (format!("\u{feff}{CAFE}"), CAFE.replace('\n', "\r\n"));
    let versions = [
        ("BOM", marked.as_bytes().to_vec()),
        ("CRLF", crlf.as_bytes().to_vec()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("bare UTF-16LE", utf16(&crlf, u16::to_le_bytes)),
        ("bare UTF-16BE", utf16(CAFE, u16::to_be_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(&crlf).0.into_owned()),
    ];
    let (plain, id) = (modded(CAFE), ItemId::from("t_cafe"));
    assert_eq!(&*plain.item(&id).name, "café “noir”");
    for (name, bytes) in versions {
        let catalog = modded(bytes);
        assert_eq!((catalog.item(&id), catalog.hash), (plain.item(&id), plain.hash), "{name}");
    }
    assert_eq!(modded(format!("#![enable(implicit_some)]\n{CAFE}")).item(&id), plain.item(&id));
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
    let (folder, secret) = (outside.path().join("mod"), outside.path().join("secret.ron"));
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
                let (old_id, art) = (ItemId::from("knife"), [&rebuilt.art, &afresh.art]);
                let [one, other] = art.map(|art| art.portrait(&Face::random(art, 1, None), "happy", &Outfit::new()));
                assert!(rebuilt.items.iter().eq(afresh.items.iter()), "step {step}");
                assert!(rebuilt.tags.iter().eq(afresh.tags.iter()), "step {step}");
                assert!(one == other && rebuilt.hash == afresh.hash, "step {step}");
                assert_eq!(rebuilt.current_id(&old_id), afresh.current_id(&old_id), "step {step}");
            }
            (rebuilt, afresh) => {
                assert!([3, 5].contains(&step), "step {step}: {:?}", afresh.err());
                assert_eq!(rebuilt.err(), afresh.err(), "step {step}");
            }
        }
    }
}
