//! Saves and replays give back the same game, and a bad save does no harm.

use super::*;
use crate::{
    content::decode,
    play::{PastRun, Settings},
    save::{Autosave, SaveError, Slot, Snapshot, Store, Urgency},
    script::Script,
    seen::{Action, Game, RULES_VERSION, Seed, Session, Stage},
};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use std::fs;

fn played(seed: u64, actions: usize) -> Game {
    let mut game = Game::new(base(), Seed(seed));
    let_bot_play(&mut game, actions, |_, _, _| {});
    game
}

fn names(game: &Game) -> Vec<String> {
    game.seen().pack().into_iter().map(|item| item.name).collect()
}

#[test]
fn saving_and_restoring_equals_playing_straight_through() {
    for (seed, depth) in [(1, 0), (2, 4), (3, 7), (4, 11)] {
        let [mut straight, mut broken] = [(); 2].map(|()| {
            let mut game = Game::new(base(), Seed(seed));
            stage(&mut game, Stage::Hp(40_000));
            stage(&mut game, Stage::Depth(depth));
            game
        });
        let mut steps = 0;
        let_bot_play(&mut straight, 600, |straight, action, done| {
            assert_eq!(broken.act(action).is_ok(), done, "seed {seed}, step {steps}");
            steps += 1;
            if steps % 47 == 0 {
                broken = restored(base(), &broken.save());
                assert_eq!(broken.digest(), straight.digest(), "seed {seed}, step {steps}");
            }
            // What is derived is not in the digest.
            assert_eq!(broken.seen().status(), straight.seen().status(), "seed {seed}, step {steps}");
            assert_eq!(broken.seen().creatures(), straight.seen().creatures(), "seed {seed}, step {steps}");
        });
        assert!(steps > 100, "seed {seed} ended after {steps} steps");
        assert_eq!(
            (broken.digest(), broken.replay().to_string()),
            (straight.digest(), straight.replay().to_string()),
            "seed {seed}"
        );
    }
}

#[test]
fn a_replay_ends_in_the_same_state() {
    for seed in [1, 2] {
        let game = played(seed, 1200);
        assert!(game.seen().status().deepest > 0);
        let mut session = Session::open(base_library(), Seed(99)).expect("sound content");
        let mut script = Script::new("replay.ew", game.replay().to_string(), None);
        script.run(&mut session).unwrap_or_else(|problem| panic!("{problem}"));
        assert!(script.is_replay() && script.warnings.is_empty(), "{:?}", script.warnings);
        assert_eq!(session.game.digest(), game.digest(), "seed {seed}");
    }
}

#[test]
fn a_replay_against_other_content_says_so() {
    let library = library_with(r#"(items: [(id: "dagger", cost: 11)])"#);
    let mut session = Session::open(library, Seed(1)).expect("sound content");
    let mut script = Script::new("replay.ew", played(1, 5).replay().to_string(), None);
    script.run(&mut session).unwrap_or_else(|problem| panic!("{problem}"));
    assert!(script.warnings.concat().contains("other content"), "{:?}", script.warnings);
}

#[test]
fn a_bad_save_is_refused_with_its_cause_and_left_untouched() {
    let mut session = Session::new(base_library(), arena(base(), 1, CLOSET));
    let older = session.game.save();
    session.game.act(Action::Wait).expect("waiting is allowed");
    let save = session.game.save();
    let digest = session.game.digest();
    let json = Snapshot::unseal(&save).expect("a sound save");
    let cases = [
        (String::new(), "not an Emberwick save"),
        ("Dear diary,\n".to_owned(), "not an Emberwick save"),
        (save[..save.floor_char_boundary(save.len() / 2)].to_owned(), "checksum"),
        (save.replacen("\"gold\":0", "\"gold\":9", 1), "checksum"),
        (save.replacen("emberwick-save 1", "emberwick-save 999", 1), "newer"),
    ];
    for (bad, cause) in cases {
        let folder = tempfile::tempdir().expect("a temporary folder");
        let store = Store { folder: folder.path().into() };
        let path = folder.path().join("run.save");
        store.write(Slot::Save, &older).and_then(|()| store.write(Slot::Save, &save)).expect("a writable folder");
        fs::write(&path, &bad).expect("a writable folder");

        let mut script = Script::new("restore.ew", "restore run.save".into(), Some(folder.path().into()));
        let problem = script.run(&mut session).expect_err("a refusal");
        assert!(problem.cause.contains(cause), "{problem}");
        assert_eq!(session.game.digest(), digest);
        assert_eq!(store.read(Slot::Save), Ok(Some(bad.clone())));

        // The next save must destroy neither the bad one nor the good backup.
        store.write(Slot::Save, &save).expect("a writable folder");
        assert_eq!(fs::read_to_string(folder.path().join("run.save.kept-1")).ok(), Some(bad));
        assert_eq!(store.read(Slot::Backup), Ok(Some(older.clone())));
    }
    for (from, to) in [("\"gold\":0", "\"gold\":2000000000"), ("\"last_serial\":1", "\"last_serial\":0"), ("{", "[")] {
        let error = Game::restore(base(), &Snapshot::seal(&json.replacen(from, to, 1))).err();
        assert!(matches!(error, Some(SaveError::Damaged(_))), "{to}: {error:?}");
    }
}

#[test]
fn a_save_opens_after_its_items_were_edited_renamed_or_removed() {
    let before = modded(
        r#"(items: [
            (id: "t_axe", name: "old axe", tags: ["blade"], features: [Attack(power: 3)]),
            (id: "t_brew", name: "brew", tags: ["potion"]),
            (id: "t_relic", name: "relic", features: [Modifier(stat: Power, add: 100)]),
        ])"#,
    );
    let after = modded(
        r#"(items: [
            (id: "t_axe", name: "new axe", tags: ["blade"], features: [Attack(power: 7)]),
            (id: "t_tonic", name: "tonic", was: ["t_brew"], tags: ["potion"]),
        ])"#,
    );
    let mut game = arena(before.clone(), 1, CLOSET);
    let bare = game.seen().status().power;
    for id in ["t_axe", "t_brew", "t_relic"] {
        hand(&mut game, id, 1);
    }
    let axe = game.seen().pack()[0].serial;
    game.act(Action::Equip(axe)).expect("a free hand");
    let disguise = names(&game).remove(1);

    let mut game = restored(after, &game.save());
    assert_eq!(names(&game), ["new axe", disguise.as_str(), "missing item (t_relic)"]);
    assert_eq!(game.seen().status().power, bare + 7);
    stage(&mut game, Stage::Identify("t_tonic".into()));
    assert_eq!(names(&game)[1], "tonic");

    let game = restored(before, &game.save());
    assert_eq!(names(&game)[2], "relic");
    assert_eq!(game.seen().status().power, bare + 103);
}

#[test]
fn a_replay_from_other_rules_runs_and_says_so() {
    let replay = played(1, 50).replay().to_string();
    let own = format!("rules {RULES_VERSION}\n");
    for (line, version) in [("", "version 1,"), ("rules 900\n", "version 900,")] {
        let mut session = Session::open(base_library(), Seed(0)).expect("sound content");
        let mut script = Script::new("replay.ew", replay.replace(&own, line), None);
        script.run(&mut session).unwrap_or_else(|problem| panic!("{problem}"));
        assert!(matches!(&script.warnings[..], [only] if only.contains(version)), "{:?}", script.warnings);
        assert!(session.seen().status().turn > 40);
    }
}

#[test]
fn the_autosave_writes_the_latest_run_and_never_one_that_was_discarded() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let store = Store { folder: folder.path().into() };
    let autosave = Autosave::new(store.clone());
    let mut game = arena(base(), 1, CLOSET);
    for urgency in [Urgency::AtOnce, Urgency::OnPause].into_iter().cycle().take(40) {
        game.act(Action::Wait).expect("waiting is allowed");
        autosave.post(game.snapshot(), urgency);
    }
    autosave.flush();
    assert_eq!(store.read(Slot::Save), Ok(Some(game.save())));

    autosave.post(game.snapshot(), Urgency::AtOnce);
    autosave.discard();
    store.remove(Slot::Save).expect("a writable folder");
    autosave.flush();
    assert_eq!(store.read(Slot::Save), Ok(None));
}

#[test]
fn an_autosave_that_failed_is_tried_again() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let store = Store { folder: folder.path().join("home") };
    fs::write(&store.folder, "in the way").expect("a writable folder");
    let autosave = Autosave::new(store.clone());
    let game = arena(base(), 1, CLOSET);
    autosave.post(game.snapshot(), Urgency::OnPause);
    autosave.flush();
    assert!(autosave.failure().is_some_and(|cause| cause.contains("run.save")));
    fs::remove_file(&store.folder).expect("a writable folder");
    autosave.flush();
    assert_eq!((autosave.failure(), store.read(Slot::Save)), (None, Ok(Some(game.save()))));
}

#[test]
fn one_window_at_a_time_has_the_run() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let store = Store { folder: folder.path().into() };
    let first = store.lock_run();
    assert!(first.is_some() && store.lock_run().is_none());
    drop(first);
    assert!(store.lock_run().is_some());
}

#[test]
fn released_settings_and_past_runs_open_whole() {
    let store = Store { folder: concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/d85a310/home").into() };
    // Not with `read_json`, which would set a fixture aside.
    let stored =
        |slot| serde_json::from_str::<Value>(&store.read(slot).expect("a fixture").expect("a fixture")).expect("JSON");
    fn written_again<T: Serialize + DeserializeOwned>(json: &Value) -> Value {
        let text = serde_json::to_string(&T::deserialize(json).expect("what a release stored")).expect("JSON");
        serde_json::from_str(&text).expect("JSON")
    }
    let settings = stored(Slot::Settings);
    let runs = stored(Slot::PastRuns);
    for (old, new) in
        [(&settings, &written_again::<Settings>(&settings)), (&runs[0], &written_again::<PastRun>(&runs[0]))]
    {
        let fields = old.as_object().expect("an object");
        assert!(fields.len() >= 8 && fields.iter().all(|(name, value)| new[name] == *value), "{old} became {new}");
    }
}

#[test]
fn a_store_that_cannot_be_written_says_so() {
    // A file in place of the folder stops even a user whom permissions do not.
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    let store = Store { folder: file.path().join("saves") };
    let cause = store.write(Slot::Save, &arena(base(), 1, CLOSET).save()).expect_err("an error");
    assert!(cause.contains("run.save"), "{cause}");
}

#[test]
fn the_version_1_save_opens_and_can_be_played_on() {
    let save = fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v1.save")).expect("the fixture");
    let mut game = restored(base(), &decode(&save));
    let pack = names(&game);
    let turn = game.seen().status().turn;
    assert!(!pack.is_empty() && pack.iter().all(|name| !name.starts_with("missing item")), "{pack:?}");

    let_bot_play(&mut game, 100, |_, _, _| {});
    assert!(game.seen().status().turn > turn);
    assert_eq!(restored(base(), &game.save()).digest(), game.digest());
}
