//! However a mod is handed over, it loads or is named with the cause.

use super::{Sandbox, checkout};
use serde_json::Value;
use std::{fs, io::Write};

const ZED: &str = r#"(items: [(id: "zed", cost: 7)])"#;
const WITH_PICTURE: &str = r#"(sprites: [(id: "zed", png: "art/gem.png")], items: [(id: "zed", sprite: "zed")])"#;

fn png() -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image::RgbaImage::new(16, 16).write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, contents) in files {
        let (mut entry, config) =
            archive.new_file(name).compression_method(rawzip::CompressionMethod::Deflate).start().unwrap();
        let mut writer = config.wrap(flate2::write::DeflateEncoder::new(&mut entry, flate2::Compression::fast()));
        writer.write_all(contents).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

impl Sandbox {
    fn has_zed(&self, arguments: &[&str]) -> bool {
        self.run(&[&["show", "zed"], arguments].concat()).status == Some(0)
    }

    /// The causes of the warnings, where there must be no error.
    fn warnings(&self, arguments: &[&str]) -> Vec<String> {
        let outcome = self.run(&[&["check", "--json"], arguments].concat());
        assert_eq!(outcome.status, Some(0), "{}", outcome.err);
        let report: Value = serde_json::from_str(&outcome.out).unwrap();
        report["warnings"].as_array().unwrap().iter().map(|warning| warning["cause"].as_str().unwrap().into()).collect()
    }
}

#[test]
fn the_base_game_has_no_warnings() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run(&["check", "--strict"]).out.starts_with("No problems"));
}

#[test]
fn strict_makes_warnings_errors_and_json_gives_their_places() {
    let sandbox = Sandbox::new();
    let file = checkout().join("tests/suspect/ids.ron");
    let check = |flags: &[&str]| sandbox.run(&[&["check", "--mod", file.to_str().unwrap()], flags].concat());
    let plain = check(&[]);
    assert!(
        plain.status == Some(0) && plain.err.starts_with("warning: ") && plain.out.contains("warnings"),
        "{}",
        plain.err
    );
    let strict = check(&["--strict", "--json"]);
    let report: Value = serde_json::from_str(&strict.out).unwrap();
    assert_eq!((strict.status, &report["ok"], &report["warnings"]), (Some(1), &false.into(), &Value::Array(vec![])));
    let first = &report["errors"][0];
    assert!(
        first["severity"] == "error" && first["line"].is_u64() && first["column"].is_u64() && first["file"].is_string(),
        "{first}"
    );
}

#[test]
fn a_zip_loads_from_the_mods_folder_or_the_command_line() {
    let sandbox = Sandbox::new();
    let packed = zip(&[
        ("gems/a.ron", WITH_PICTURE.as_bytes()),
        ("gems/art/gem.png", &png()),
        ("__MACOSX/gems/._a.ron", b"\0\x05"),
    ]);
    sandbox.write("gems.zip", &packed);
    assert!(sandbox.has_zed(&["--mod", "gems.zip"]));
    sandbox.write("home/mods/gems.ZIP", &packed);
    assert!(sandbox.has_zed(&[]) && sandbox.warnings(&[]).is_empty());
}

#[test]
fn what_is_passed_over_is_named_with_the_cause_and_is_no_error() {
    let sound = zip(&[("a.ron", ZED.as_bytes())]);
    let cases: [(&str, Vec<u8>, &str); 8] = [
        ("mine/items.ron.txt", ZED.into(), "named `items.ron`"),
        ("items.RON.rtf", ZED.into(), "does not end in .ron"),
        ("mine/notes.txt", ZED.into(), "`mine` has no .ron file"),
        ("mine.7z", sound.clone(), "unpack it"),
        ("mine/inner.zip", sound.clone(), "inside another mod"),
        ("cut.zip", sound[..40].into(), "`cut.zip` is not loaded"),
        ("faulty.zip", zip(&[("a.ron", ZED.as_bytes()), ("b.ron", b"(itmes: [])")]), "did you mean `items`"),
        ("vast.zip", zip(&[("a.ron", &vec![b' '; 65 << 20])]), "limit of 64 MiB"),
    ];
    for (name, bytes, cause) in cases {
        let sandbox = Sandbox::new();
        sandbox.write(format!("home/mods/{name}"), bytes);
        let warnings = sandbox.warnings(&[]);
        assert!(matches!(&warnings[..], [only] if only.contains(cause)), "{name}: {warnings:?}");
        let shown = sandbox.run(&["show", "zed"]);
        assert!(shown.status == Some(1) && shown.err.contains(cause), "{name}: {}", shown.err);
    }
}

#[test]
fn a_zip_does_not_undo_the_folder_that_was_unpacked_from_it() {
    let sandbox = Sandbox::new();
    sandbox.write("home/mods/mine.zip", zip(&[("a.ron", ZED.as_bytes())]));
    sandbox.write("home/mods/mine/a.ron", ZED.replace('7', "9"));
    let shown = sandbox.run(&["show", "zed"]);
    assert!(shown.out.contains("cost: 9") && shown.err.contains("mine.zip"), "{}{}", shown.out, shown.err);
}

#[cfg(unix)]
#[test]
fn a_link_in_the_mods_folder_is_followed_and_one_out_of_a_mod_is_named() {
    let sandbox = Sandbox::new();
    let link = |to: &str, name: &str| std::os::unix::fs::symlink(sandbox.path(to), sandbox.path(name)).unwrap();
    sandbox.write("real/a.ron", ZED);
    fs::create_dir_all(sandbox.path("home/mods")).unwrap();
    link("real", "home/mods/linked");
    assert!(sandbox.has_zed(&[]) && sandbox.warnings(&[]).is_empty());
    link("nowhere", "home/mods/broken");
    link("home", "real/out");
    let warnings = sandbox.warnings(&[]).concat();
    assert!(warnings.contains("`broken` leads nowhere") && warnings.contains("`out` leads out"), "{warnings}");
}

#[test]
fn one_file_loads_with_its_pictures_in_any_letter_case() {
    let sandbox = Sandbox::new();
    sandbox.write("mine/a.ron", WITH_PICTURE);
    sandbox.write("mine/Art/Gem.PNG", png());
    assert!(sandbox.has_zed(&["--mod", "mine"]));
    sandbox.write("mine/other.ron", "not RON (");
    assert!(sandbox.has_zed(&["--mod", "mine/a.ron"]));
    sandbox.script("load mine/a.ron\ngive zed");
}

#[test]
fn mods_on_both_sides_of_a_subcommand_load_in_the_order_given() {
    let sandbox = Sandbox::new();
    sandbox.write("one/a.ron", r#"(items: [(id: "zed", cost: 7, weight: 3)])"#);
    sandbox.write("two/a.ron", ZED.replace('7', "9"));
    let shown = sandbox.run(&["--mod", "one", "show", "zed", "--mod", "two"]).out;
    assert!(shown.contains("cost: 9") && shown.contains("weight: 3"), "{shown}");
}

#[test]
fn only_what_is_changed_in_an_export_patches_other_mods() {
    let sandbox = Sandbox::new();
    sandbox.write("home/mods/Mine/a.ron", r#"(items: [(id: "torch", cost: 99), (id: "candle", cost: 99)])"#);
    assert_eq!(sandbox.run(&["export"]).status, Some(0));
    let lights = "home/mods/base/items/lights.ron";
    sandbox.write(lights, fs::read_to_string(sandbox.path(lights)).unwrap().replacen("cost: 4,", "cost: 5,", 1));
    assert!(sandbox.run(&["show", "torch"]).out.contains("cost: 99"));
    assert!(sandbox.run(&["show", "candle"]).out.contains("cost: 5"));
    assert!(sandbox.warnings(&[]).is_empty());
}

#[test]
fn slips_in_a_script_are_read_as_meant_or_refused_for_what_they_are() {
    let sandbox = Sandbox::new();
    let cases = [
        ("expect pack lacks “torch”", "read as quotes"),
        ("expect pack lacks 'torch'", "read as quotes"),
        ("expect pack lacks \"torch", "never closed"),
        ("arena\n\t#####\n    #@..#\n\t#####\nend", "slip.ew:3:1: the rows of this arena are indented with a mix"),
    ];
    for (script, words) in cases {
        sandbox.write("slip.ew", script);
        let outcome = sandbox.run(&["run", "slip.ew"]);
        assert!(outcome.status == Some(1) && outcome.err.contains(words), "{script}: {}", outcome.err);
    }
    sandbox.script("save run#2.save # the second\nrestore run#2.save");
    assert!(sandbox.path("run#2.save").is_file() && !sandbox.path("run").exists());
}
