//! The readers of content, scripts and saves never panic, and neither does a game made from what they accept.
//!
//! Each test runs a few hundred fixed cases. With `EMBERWICK_FUZZ_SECONDS=N` it runs for that long from a random seed,
//! and with `EMBERWICK_FUZZ_CASE=SEED` it runs just the case that a report named.

use super::mutation::{any_id, mutate_bytes, mutate_json, mutate_token, random_script};
use super::*;
use crate::{
    content::{Catalog, SourceFile, Tier, decode},
    model::Rng,
    save::Snapshot,
    script::{Script, state_json},
    seen::{Action, Game, Seed, Session, Stage},
};
use std::{
    cell::RefCell,
    io::Write,
    panic::{self, AssertUnwindSafe},
    sync::Once,
    time::{Instant, SystemTime},
};

const FIXED_CASES: u64 = 250;
const YARD: &str = "######### #...+,,~# #.@..,,,# #*..#,T,# #########";

thread_local! {
    /// While a case runs on this thread, the place and message of each panic.
    static PANICS: RefCell<Option<Vec<(String, String)>>> = const { RefCell::new(None) };
}

struct Input {
    /// For content, the path of the file that it replaces.
    name: String,
    bytes: Vec<u8>,
}

/// What `case` returns, or the place and message of its panic.
fn catching(case: impl FnOnce() -> bool) -> Result<bool, (String, String)> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        // The hook is shared by every thread, so the panics of other tests must still reach the usual one.
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            let place = info.location().map(ToString::to_string).unwrap_or_default();
            let noted = PANICS.with_borrow_mut(|panics| panics.as_mut().map(|all| all.push((place, info.to_string()))));
            if noted.is_none() {
                usual(info);
            }
        }));
    });
    PANICS.set(Some(Vec::new()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(case));
    let first = PANICS.take().into_iter().flatten().next();
    outcome.map_err(|_| first.unwrap_or_default())
}

/// `read` says whether the input was accepted.
fn fuzz(reader: &str, make: impl Fn(&mut Rng) -> Input, read: impl Fn(&Input, &mut Rng) -> bool) {
    let setting = |name: &str| std::env::var(name).ok().map(|value| value.parse::<u64>().expect("a whole number"));
    let seconds = setting("EMBERWICK_FUZZ_SECONDS");
    let began = Instant::now();
    let seeds = match (setting("EMBERWICK_FUZZ_CASE"), seconds) {
        (Some(seed), _) => seed..seed + 1,
        (None, Some(_)) => SystemTime::UNIX_EPOCH.elapsed().map_or(0, |age| age.as_micros() as u64)..u64::MAX,
        (None, None) => 0..FIXED_CASES,
    };
    let mut cases = 0;
    let mut accepted = 0;
    let mut faults = BTreeMap::<String, String>::new();
    for seed in seeds.take_while(|_| seconds.is_none_or(|seconds| began.elapsed().as_secs() < seconds)) {
        let rng = &mut Rng::new(Seed(seed), reader, 0);
        let input = make(rng);
        cases += 1;
        match catching(|| read(&input, rng)) {
            Ok(was_accepted) => accepted += u64::from(was_accepted),
            Err((place, message)) => {
                faults.entry(place).or_insert_with(|| {
                    let name = format!("emberwick-fuzz-{seed}-{}", input.name.replace('/', "-"));
                    let path = std::env::temp_dir().join(name);
                    let kept = std::fs::write(&path, &input.bytes).map(|()| path);
                    format!("{message}\n  case {seed}, input {kept:?}\n")
                });
            }
        }
    }
    let listing: String = faults.values().map(String::as_str).collect();
    let report = format!("{reader}: {cases} cases, {accepted} accepted, {} places of panic\n{listing}", faults.len());
    if seconds.is_some() {
        // Not `eprint!`, which the test harness hides when a test passes.
        _ = std::io::stderr().write_all(report.as_bytes());
    }
    assert!(faults.is_empty(), "{report}");
    assert!(cases < FIXED_CASES || accepted > cases / 20, "too few cases reach the rules: {report}");
}

/// Acts at random, and now and then asks for all that a window would show.
fn exercise(game: &mut Game, rng: &mut Rng) {
    for step in 0..30 {
        let seen = game.seen();
        if step % 14 == 0 {
            _ = (state_json(seen, 0), seen.tree(None, ""), seen.doll(), seen.discoveries(), seen.summary());
            _ = seen.art().portrait(seen.face(), any_id(&seen.art().emotions, rng), &seen.outfit());
            _ = seen.cells().filter_map(|cell| seen.cell(cell)).count();
            for item in in_reach(seen) {
                _ = (seen.verbs(&item), seen.describe(item.serial));
            }
        }
        let action = random_action(seen, rng);
        _ = game.act(action);
    }
}

/// Gives a game the kinds that a mutation changed, and a few others for them to meet.
fn bring_in_changes(game: &mut Game, catalog: &Catalog, rng: &mut Rng) {
    let before = base();
    let items = catalog.items.iter().filter(|&def| before.items.get(def.id.as_str()) != Some(def));
    let others = [(); 3].map(|()| any_id(&catalog.items, rng));
    for id in items.map(|def| def.id.as_str()).take(6).chain(others) {
        hand(game, id, 2);
    }
    let creatures = catalog.creatures.iter().filter(|&def| before.creatures.get(def.id.as_str()) != Some(def));
    let species = creatures.map(|def| def.id.as_str()).chain(["orc"]);
    for (id, at) in species.zip(game.seen().here().neighbours().take(3)) {
        _ = game.cheats().stage(Stage::Spawn { species: id.into(), at, still: false });
    }
    for status in catalog.statuses.iter().filter(|&def| before.statuses.get(def.id.as_str()) != Some(def)) {
        stage(game, Stage::Status(status.id.clone(), 5));
    }
}

#[test]
fn content_reader() {
    let original = base_library();
    let texts = original.sources().filter(|file| !file.key.is_picture());
    let is_art = |file: &&SourceFile| ["sprites/", "portraits/"].iter().any(|folder| file.key.path.starts_with(folder));
    let (art, rules): (Vec<&SourceFile>, Vec<&SourceFile>) = texts.partition(is_art);

    let make = |rng: &mut Rng| {
        let files = if rng.chance(0.1) { &art } else { &rules };
        let key = &rng.pick(files).expect("a file").key;
        let mut text = original.text(key).unwrap_or_default().to_owned();
        for _ in 0..rng.between(1, 3) {
            mutate_token(&mut text, rng);
        }
        let mut bytes = text.into_bytes();
        if rng.chance(0.25) {
            mutate_bytes(&mut bytes, rng);
        }
        Input { name: key.path.clone(), bytes }
    };
    fuzz("content", make, |input, rng| {
        let mut library = base_library();
        library.put(SourceFile::in_memory(Tier::BASE, &input.name, &input.bytes));
        let catalog = match library.build() {
            Ok(catalog) => catalog,
            Err(problems) => {
                assert!(problems.iter().all(|problem| problem.to_string().contains(&problem.file)));
                return false;
            }
        };
        _ = library.explain(any_id(&catalog.items, rng)).map(|explanation| explanation.to_string());

        let seed = rng.below(1000);
        let mut game = if input.name.starts_with("world/") {
            let mut game = Game::new(catalog.clone(), Seed(seed));
            stage(&mut game, Stage::Depth(rng.between(0, catalog.rules.last_depth)));
            game
        } else {
            arena(catalog.clone(), seed, YARD)
        };
        bring_in_changes(&mut game, &catalog, rng);
        exercise(&mut game, rng);
        let mut game = restored(catalog, &game.save());
        game.rebind(base());
        _ = game.act(Action::Wait);
        true
    });
}

#[test]
fn script_reader() {
    let make = |rng: &mut Rng| {
        let mut bytes = random_script(&base(), rng).into_bytes();
        for _ in 0..rng.below(4) {
            mutate_bytes(&mut bytes, rng);
        }
        Input { name: "script.ew".into(), bytes }
    };
    fuzz("script", make, |input, _| {
        let mut session = Session::new(base_library(), arena(base(), 1, YARD));
        let mut rest = decode(&input.bytes);
        // A fault stops a script, so the lines after it are run as another.
        while let Err(problem) = Script::new(&input.name, rest.clone(), None).run(&mut session) {
            assert!(problem.to_string().contains(&input.name));
            rest = rest.split_inclusive('\n').skip(problem.line).collect();
        }
        session.seen().status().turn > 0
    });
}

#[test]
fn save_reader() {
    let catalog = base();
    let mut games = [arena(base(), 1, YARD), Game::new(base(), Seed(1))];
    stage(&mut games[1], Stage::Depth(2));
    let originals = games.map(|mut game| {
        let rng = &mut Rng::new(Seed(1), "saves to mutate", 0);
        stage(&mut game, Stage::Hp(300));
        for id in ["bag", "torch", "fish", "spark_wand", "power_ring", "dart", "portal_scroll"] {
            hand(&mut game, id, 2);
        }
        bring_in_changes(&mut game, &catalog, rng);
        exercise(&mut game, rng);
        let save = game.save();
        serde_json::from_str::<serde_json::Value>(Snapshot::unseal(&save).expect("a sound save")).expect("JSON")
    });

    let make = |rng: &mut Rng| {
        let mut json = originals[usize::from(rng.chance(0.3))].clone();
        for _ in 0..rng.between(1, 3) {
            mutate_json(&mut json, &catalog, rng);
        }
        let mut bytes = Snapshot::seal(&json.to_string()).into_bytes();
        if rng.chance(0.05) {
            mutate_bytes(&mut bytes, rng);
        }
        Input { name: "run.save".into(), bytes }
    };
    fuzz("save", make, |input, rng| {
        let Ok(mut game) = Game::restore(base(), &decode(&input.bytes)) else { return false };
        exercise(&mut game, rng);
        // The levels that were put away are only unpacked on a visit.
        stage(&mut game, Stage::Depth(0));
        _ = (game.act(Action::Wait), game.save());
        true
    });
}
