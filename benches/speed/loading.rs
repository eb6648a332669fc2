//! Loading and reloading a large mod, against `ron` only parsing its text.

use crate::{
    content::{Catalog, Library, Root, SourceFile, Tier, parse::read_document},
    heap::Meter,
    scores::{Figure, Scores, Target, timed},
};
use std::{cell::LazyCell, sync::Arc};

const FILES: usize = 100;
const ITEMS_A_FILE: usize = 100;

/// Modelled on the base game's items, whose tags they inherit from.
const KINDS: [&str; 4] = [
    r#"tags: ["common_blade"], sprite: "knife", weight: 0.5, features: [Attack(power: 2, damage: "1d4"),
       Trigger(on: Hit, target: Other, chance: 0.35, effects: [Status("bleeding", 4)], when: [Worn])]"#,
    r#"tags: ["light_suit"], weight: 3,
       features: [Armor(bonus: 2), Modifier(stat: Stealth, add: 1, when: [Worn, InDarkness])]"#,
    r#"tags: ["oil_light"], features: [Light(range: 8, color: (255, 232, 176), duration: 2500, variation: 0.08)]"#,
    r#"tags: ["potion"], color: (220, 50, 70), features: [Consume(effects: [Heal("2d4+11"), Cure("bleeding")])]"#,
];

pub fn measure(scores: &mut Scores) {
    let base = LazyCell::new(|| base_library().0);
    let files = |count: usize| (0..count).map(|number| mod_file(number, 0)).collect::<Vec<_>>();
    let usual = LazyCell::new(|| files(FILES));
    let tenfold = LazyCell::new(|| files(10 * FILES));
    let texts: Vec<String> = (0..FILES).map(|number| mod_text(number, 0)).collect();

    let parsing = scores.time("loading", "ron alone", 3.0, || {
        timed(|| texts.iter().map(|text| read_document(text).expect("sound RON")).collect::<Vec<_>>())
    });
    let mut load_time = |name: &str, seconds: f64, files: &dyn Fn() -> Vec<SourceFile>| {
        scores.time("loading", name, seconds, || {
            let library = Library::clone(&base);
            let files = files();
            timed(|| load(library, files))
        })
    };
    let loading = load_time("10000 items", 4.0, &|| usual.to_vec());
    let loading_tenfold = load_time("100000 items", 15.0, &|| tenfold.to_vec());

    let mut loaded = None;
    let mut version = 0;
    let reloading = scores.time("loading", "one file again", 2.0, || {
        let library = loaded.get_or_insert_with(|| load(Library::clone(&base), usual.to_vec()));
        version += 1;
        let file = mod_file(FILES / 2, version);
        timed(|| reload(library, file))
    });
    drop(loaded);

    scores.compare("loading 10,000 items / ron parsing them", loading, parsing, Target::Within(2.0));
    scores.compare("reloading one file of 100 / loading all", reloading, loading, Target::Within(0.2));
    scores.compare("loading 100,000 items / 10,000", loading_tenfold, loading, Target::Within(12.0));
    if loading_tenfold.is_some() {
        let large = peak_heap(&base, &tenfold);
        let small = peak_heap(&base, &usual);
        scores.compare("peak heap, loading 100,000 items / 10,000", Some(large), Some(small), Target::Within(12.0));
    }
}

/// The base game, built once so that baking its art is no part of loading a mod.
pub fn base_library() -> (Library, Arc<Catalog>) {
    let mut library = Library::open(&[Root::Embedded]);
    let catalog = library.build().expect("the base content has no problems");
    (library, catalog)
}

fn load(mut library: Library, files: Vec<SourceFile>) -> Library {
    for file in files {
        library.put(file);
    }
    library.build().expect("the mod has no problems");
    library
}

pub fn reload(library: &mut Library, file: SourceFile) -> Arc<Catalog> {
    assert!(library.put(file), "the file has changed");
    library.build().expect("the mod has no problems")
}

fn peak_heap(base: &Library, files: &[SourceFile]) -> Figure {
    let meter = Meter::start();
    let _loaded = load(base.clone(), files.to_vec());
    meter.peak()
}

pub fn mod_file(number: usize, version: usize) -> SourceFile {
    SourceFile::in_memory(Tier::of_root(1), &format!("{number:04}.ron"), mod_text(number, version).as_bytes())
}

/// Each version changes the cost of every item.
fn mod_text(number: usize, version: usize) -> String {
    let item = |index: usize| {
        let cost = 1 + (index + version) % 10_000;
        let kind = KINDS[index % KINDS.len()];
        format!(
            r#"    (id: "ware_{number}_{index}", name: "ware {number}-{index}", cost: {cost}, {kind},
       spawn: [(depth: 1, weight: 4), (depth: 5, weight: 0)],
       description: "Number {index} of lot {number}, and much like the rest of them."),
"#
        )
    };
    format!("(items: [\n{}])\n", (0..ITEMS_A_FILE).map(item).collect::<String>())
}
