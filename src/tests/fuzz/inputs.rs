//! The sound inputs that fuzzing starts from.

use super::{
    mutation::random_script,
    readers::{YARD, bring_in_changes, exercise},
};
use crate::{
    content::{
        archive::pack,
        outline::{Token, tokens},
    },
    model::Rng,
    save::Snapshot,
    seen::{Game, Seed, Stage},
    tests::{arena, base, base_library, hand, stage},
};
use std::{collections::BTreeSet, io::Cursor, path::Path, sync::LazyLock};
use walkdir::WalkDir;

/// Each base file, under a first line that names it, so that it takes that file's place.
pub static BASE_FILES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let library = base_library();
    library.texts().into_iter().map(|(file, text, _)| format!("// {}\n{text}", file.key.path)).collect()
});

/// The paths and contents of the files below a folder of the project whose names end so.
pub fn files_in(folder: &str, ending: &str) -> Vec<(String, Vec<u8>)> {
    let entries = WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).sort_by_file_name();
    let files = entries.into_iter().flatten().filter(|entry| entry.file_type().is_file());
    let paths = files.map(|entry| entry.path().display().to_string()).filter(|path| path.ends_with(ending));
    paths.map(|path| (path.clone(), std::fs::read(path).expect("a file that can be read"))).collect()
}

fn contents(folder: &str, ending: &str, longest: usize) -> impl Iterator<Item = Vec<u8>> + use<> {
    files_in(folder, ending).into_iter().map(|(_, bytes)| bytes).filter(move |bytes| bytes.len() <= longest)
}

fn mods() -> impl Iterator<Item = Vec<u8>> {
    ["tests/scenarios", "tests/suspect", "examples"].into_iter().flat_map(|folder| contents(folder, ".ron", 20_000))
}

pub fn content() -> Vec<Vec<u8>> {
    let is_art = |text: &&String| text.starts_with("// sprites/") || text.starts_with("// portraits/");
    let (art, rules): (Vec<&String>, Vec<&String>) = BASE_FILES.iter().partition(is_art);
    let base = rules.into_iter().chain(art.into_iter().step_by(4)).map(|text| text.clone().into_bytes());
    base.chain(mods()).chain(contents("tests/broken", ".ron", 2000).step_by(4)).collect()
}

pub fn formulas() -> Vec<Vec<u8>> {
    let quoted =
        |text: &'static String| tokens(text).filter(|(token, _)| *token == Token::Text).map(|(_, span)| &text[span]);
    let all = BASE_FILES.iter().flat_map(quoted).map(|text| text.trim_matches('"'));
    let is_formula = |text: &&str| [" + ", " * ", " >= ", "{"].iter().any(|sign| text.contains(sign));
    BTreeSet::from_iter(all.filter(is_formula)).into_iter().map(Into::into).collect()
}

pub fn scripts() -> Vec<Vec<u8>> {
    let random = (0..100).map(|seed| random_script(&base(), &mut Rng::new(Seed(seed), "script", 0)).into_bytes());
    random.chain(contents("tests/scenarios", ".ew", 3000)).collect()
}

/// Without their seals, which nothing mutated would pass.
pub fn saves() -> Vec<Vec<u8>> {
    let catalog = base();
    let played = [None, None, None, Some(2), Some(3)].into_iter().zip(1..).map(|(depth, seed)| {
        let mut game = if depth.is_some() { Game::new(base(), Seed(seed)) } else { arena(base(), seed, YARD) };
        let rng = &mut Rng::new(Seed(seed), "saves to mutate", 0);
        stage(&mut game, Stage::Hp(300));
        if let Some(depth) = depth {
            stage(&mut game, Stage::Depth(depth));
        }
        for id in ["bag", "torch", "fish", "spark_wand", "power_ring", "dart", "portal_scroll"] {
            hand(&mut game, id, 2);
        }
        let here = game.seen().here();
        stage(&mut game, Stage::Pour("smoke".into(), here, 200));
        bring_in_changes(&mut game, &catalog, rng);
        exercise(&mut game, rng);
        game.save()
    });
    let released =
        contents("tests/fixtures", "shop.save", usize::MAX).map(|bytes| String::from_utf8(bytes).expect("text"));
    played.chain(released).map(|save| Snapshot::unseal(&save).expect("a sound save").into()).collect()
}

pub fn picture(width: u32, height: u32) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let picture = image::RgbaImage::from_fn(width, height, |x, y| image::Rgba([x as u8, y as u8, 90, 255]));
    picture.write_to(&mut bytes, image::ImageFormat::Png).expect("a picture");
    bytes.into_inner()
}

pub fn zips() -> Vec<Vec<u8>> {
    let manifest = br#"(manifest: (name: "Gems", version: "1.0", description: "Two gems.", needs: []))"#;
    let items = br#"(sprites: [(id: "gem", png: "art/gem.png")], items: [(id: "garnet", sprite: "gem", cost: 80)])"#;
    let gem = picture(16, 16);
    let whole = [
        pack(&[("mod.ron", manifest), ("items.ron", items), ("art/gem.png", &gem)]),
        pack(&[("gems/mod.ron", manifest), ("gems/items.ron", items), ("gems/art/GEM.png", &gem), ("gems/a.ttf", b"")]),
    ];
    let plain = mods().step_by(12).map(|text| pack(&[("a.ron", &text)]));
    whole.into_iter().chain(plain).map(|zip| zip.expect("a zip")).collect()
}

pub fn documents() -> Vec<Vec<u8>> {
    let scripts = contents("tests/scenarios", ".ew", 1000).step_by(2);
    mods().filter(|text| text.len() < 4000).chain(contents("tests/broken", ".ron", 2000)).chain(scripts).collect()
}
