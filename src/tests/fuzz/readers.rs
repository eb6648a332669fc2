//! What is done with an input. Each function says whether the input was accepted.

use super::mutation::any_id;
use crate::{
    content::{
        Catalog, Comparison, Field, Library, Phrase, Roll, Rolled, SourceFile, Template, Tier, Variable, decode,
    },
    lsp::testing::Editor,
    model::Rng,
    save::Snapshot,
    script::{Script, state_json},
    seen::{Action, Game, Seed, Seen, Session, Stage},
    tests::{arena, base, base_library, hand, in_reach, random_action, restored},
};
use std::{cell::Cell, sync::Arc};

pub const YARD: &str = "######### #...+,,~# #.@..,,,# #*..#,T,# #########";

/// One of a few, so that most new coverage is the input's doing, and not luck.
fn luck_for(input: &[u8]) -> Rng {
    Rng::new(Seed((crc32fast::hash(input) % 16).into()), "fuzzing", 0)
}

/// Asks for all that a window would show.
fn look_at(seen: Seen, rng: &mut Rng) {
    _ = (state_json(seen, 0), seen.tree(None, ""), seen.doll(), seen.discoveries(), seen.summary(), seen.score_lines());
    _ = (seen.lamps(), seen.dangers(), seen.telltale_steps(), seen.marked_ground(), seen.describe_cell(seen.here()));
    _ = seen.art().portrait(seen.face(), any_id(&seen.art().emotions, rng), &seen.outfit());
    _ = seen.cells().filter_map(|cell| seen.cell(cell)).count();
    for item in in_reach(seen) {
        _ = (seen.verbs(&item), seen.describe(item.serial), seen.change_if_worn(&item), seen.change_if_upgraded(&item));
    }
    for creature in seen.creatures() {
        _ = (seen.describe_creature(&creature), seen.replies(creature.serial));
    }
    for ability in seen.abilities() {
        _ = seen.describe_ability(&ability);
    }
}

pub fn exercise(game: &mut Game, rng: &mut Rng) {
    for step in 0..30 {
        if step % 28 == 0 {
            look_at(game.seen(), rng);
        }
        let action = random_action(game.seen(), rng);
        _ = game.act(action);
    }
}

/// Gives a game what a mutation changed, and a few other kinds for that to meet.
pub fn bring_in_changes(game: &mut Game, catalog: &Catalog, rng: &mut Rng) {
    let before = base();
    macro_rules! changed {
        ($section:ident) => {
            catalog.$section.iter().filter(|&def| before.$section.get(def.id.as_str()) != Some(def)).take(6)
        };
    }
    let others = [(); 2].map(|()| any_id(&catalog.items, rng));
    let items: Vec<&str> = changed!(items).map(|def| def.id.as_str()).chain(others).collect();
    let mut stages = Vec::from_iter(changed!(vaults).take(1).map(|def| Stage::Vault(def.id.clone())));
    stages.extend(items.into_iter().map(|id| Stage::Give(id.into(), 2)));
    stages.extend(changed!(statuses).map(|def| Stage::Status(def.id.clone(), 5)));
    stages.extend(changed!(powers).map(|def| Stage::Grant(def.id.clone())));
    stages.extend(changed!(surges).map(|def| Stage::Surge(def.id.clone())));
    stages.extend(changed!(weather).map(|def| Stage::Weather(def.id.clone())));
    for stage in stages {
        _ = game.cheats().stage(stage);
    }
    let here = game.seen().here();
    let species = changed!(creatures).map(|def| def.id.as_str()).chain(["orc"]);
    let mut stages = Vec::from_iter(species.zip(here.neighbours().take(3)).map(|(id, at)| Stage::Spawn {
        species: id.into(),
        at,
        still: false,
    }));
    stages.extend(changed!(substances).map(|def| Stage::Pour(def.id.clone(), here, 300)));
    for (def, item) in changed!(affixes).zip(game.seen().pack()) {
        stages.push(Stage::Affix(item.serial, def.id.clone()));
    }
    for stage in stages {
        _ = game.cheats().stage(stage);
    }
    for def in changed!(powers) {
        _ = game.seen().describe_power(def);
    }
    for def in changed!(callings) {
        _ = game.seen().describe_calling(def);
    }
}

/// As `emberwick check` does, and the Mods screen.
fn check(library: &mut Library) -> Option<Arc<Catalog>> {
    let (catalog, problems) = library.check();
    for (problem, shown) in problems.iter().map(|problem| (problem, problem.to_string())) {
        assert!(shown.contains(&problem.file) || !problem.file.chars().all(|it| it.is_ascii_graphic()), "{shown}");
        assert!(!shown.contains(|it: char| it.is_ascii_control() && !"\n\t".contains(it)), "{shown:?}");
    }
    assert!(catalog.is_some() || !problems.is_empty());
    _ = library.summaries(&problems);
    catalog
}

/// It is a mod, unless its first line is a comment that names a base file.
pub fn content(input: &[u8]) -> bool {
    let rng = &mut luck_for(input);
    let mut library = base_library();
    let is_named = |file: &&SourceFile| input.starts_with(format!("// {}\n", file.key.path).as_bytes());
    let replaced = library.sources().find(is_named).map(|file| file.key.path.clone());
    library.put(match &replaced {
        Some(path) => SourceFile::in_memory(Tier::BASE, path, input),
        None => SourceFile::in_memory(Tier::of_root(1), "mod.ron", input),
    });
    let Some(catalog) = check(&mut library) else { return false };
    _ = library.explain(any_id(&catalog.items, rng)).map(|explanation| explanation.to_string());

    let seed = rng.below(1000);
    let mut game = if catalog.regions.iter().ne(base().regions.iter())
        || replaced.is_some_and(|path| path.starts_with("world/"))
    {
        let mut game = Game::new(catalog.clone(), Seed(seed));
        _ = game.cheats().stage(Stage::Depth(rng.between(0, catalog.rules.last_depth)));
        game
    } else {
        let Ok(game) = Game::arena(catalog.clone(), Seed(seed), &Default::default(), &crate::tests::rows(YARD)) else {
            return true;
        };
        game
    };
    bring_in_changes(&mut game, &catalog, rng);
    exercise(&mut game, rng);
    let mut game = restored(catalog, &game.save());
    game.rebind(base());
    _ = game.act(Action::Wait);
    true
}

pub fn formula(input: &[u8]) -> bool {
    let text = &*String::from_utf8_lossy(input);
    let roll = text.parse::<Roll>().ok();
    let rolled = serde_json::from_value::<Rolled<-1000, 1000>>(text.into()).ok();
    let comparison = text.parse::<Comparison>().ok();
    let template = text.parse::<Template>().ok();
    for value in [0, 3, -7, i32::MAX, i32::MIN] {
        let read = &|_: &Variable| value;
        if let Some(roll) = &roll {
            _ = (roll.roll(read, &mut |dice| dice.count * dice.sides), roll.mean_with(read), roll.as_dice(read));
        }
        if let Some(rolled) = &rolled {
            assert!((-1000..=1000).contains(&rolled.evaluate(read)));
        }
        _ = comparison.as_ref().map(|comparison| comparison.holds(read));
        put_into_words(&roll, value);
        put_into_words(&rolled, value);
        put_into_words(&comparison, value);
        put_into_words(&template, value);
    }
    roll.is_some() || rolled.is_some() || comparison.is_some()
}

fn put_into_words(formula: &Option<impl Field + Phrase + Clone + ToString>, level: i32) {
    let Some(mut formula) = formula.clone() else { return };
    _ = (formula.to_string(), formula.phrase(&|_, id| id.into()));
    formula.bind(&|variable| (*variable == Variable::Level).then_some(level));
    _ = (formula.to_string(), formula.phrase(&|_, id| id.into()));
}

pub fn script(input: &[u8]) -> bool {
    // A long wait is slow without being wrong.
    let is_long_wait = |line: &&str| {
        line.contains("wait")
            && line.split(|it: char| !it.is_ascii_digit()).any(|number| (3..7).contains(&number.len()))
    };
    let mut rest: String = decode(input).split_inclusive('\n').filter(|line| !is_long_wait(line)).collect();
    let mut session = Session::new(base_library(), arena(base(), 1, YARD));
    // A fault stops a script, so the lines after it are run as another.
    while let Err(problem) = Script::new("fuzzed.ew", rest.clone(), None).run(&mut session) {
        assert!(problem.to_string().contains("fuzzed.ew"));
        rest = rest.split_inclusive('\n').skip(problem.line).collect();
    }
    look_at(session.seen(), &mut luck_for(input));
    _ = restored(base(), &session.game.save());
    session.seen().status().turn > 0
}

pub fn save(input: &[u8]) -> bool {
    let text = decode(input);
    let Ok(mut game) = Game::restore(base(), &text).or_else(|_| Game::restore(base(), &Snapshot::seal(&text))) else {
        return false;
    };
    exercise(&mut game, &mut luck_for(input));
    // The levels that were put away are only unpacked on a visit.
    _ = game.cheats().stage(Stage::Depth(0));
    _ = (game.act(Action::Wait), game.save());
    true
}

pub fn zip(input: &[u8]) -> bool {
    let mut library = base_library();
    let key = library.put_in_play(SourceFile::in_memory(Tier::FIRST_LOOSE, "fuzzed.zip", input));
    _ = key.map(|key| library.pack(&key, "name", "description"));
    let Some(catalog) = check(&mut library) else { return false };
    let known = base();
    for id in catalog.art.sprites.ids().filter(|id| !known.art.sprites.contains(id)) {
        _ = catalog.art.paint(id, 0, Default::default());
    }
    let mut game = arena(base(), 1, YARD);
    game.rebind(catalog);
    hand(&mut game, "torch", 1);
    library.sources().any(|file| file.key.path.starts_with("fuzzed.zip/"))
}

/// Each `|` is a place to ask at. It is accepted if it has no error.
pub fn document(input: &[u8]) -> bool {
    thread_local! {
        /// It is slow to open. A panic drops it.
        static EDITOR: Cell<Option<Editor>> = const { Cell::new(None) };
    }
    let others = [("other.ron", r#"(items: [(id: "gem")], tags: [(id: "mine")])"#), ("other.ew", "give gem")];
    let mut editor = EDITOR.take().unwrap_or_else(|| Editor::new(&others));
    let rng = &mut luck_for(input);
    let marked = decode(input);
    let text = marked.replace('|', "");
    let name = if text.trim_start().starts_with(['(', '/']) || text.starts_with("#!") { "a.ron" } else { "a.ew" };
    let marks = marked.match_indices('|').zip(0..).map(|((at, _), earlier)| at - earlier);
    let anywhere = [(); 3].map(|()| text.floor_char_boundary(rng.below(text.len() as u64 + 1) as usize));
    editor.open(name, &text);
    let is_sound = editor.diagnostics(name).as_array().into_iter().flatten().all(|it| it["severity"] != 1);
    for method in ["documentSymbol", "documentColor"] {
        editor.ask(method);
    }
    for at in marks.take(4).chain(anywhere) {
        editor.point_at(name, &text[..at]);
        for method in ["completion", "hover", "definition", "references", "codeAction"] {
            editor.ask(method);
        }
        _ = (editor.try_ask("prepareRename", ""), editor.try_ask("rename", "renamed"));
    }
    // An editor may name a range that is backward, past the end, or inside a character.
    let [start, end] = [(); 2].map(|()| [rng.below(12), rng.below(60)]);
    editor.replace(name, [start, end], "é\r\n(\"");
    _ = (editor.ask("completion"), editor.diagnostics(name));
    editor.workspace.close_file(&editor.uri(name));
    EDITOR.set(Some(editor));
    is_sound
}
