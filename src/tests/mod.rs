//! Seeded tests of properties that a scenario cannot state, one file a subject, and what they share.

mod appearances;
mod bot;
mod conservation;
mod content;
mod elements;
mod fuzz;
mod growth;
mod levels;
mod loading;
mod missing;
mod order;
mod presentation;
mod reach;
mod saves;
mod secrecy;
mod set_pieces;
mod sight;
mod solving;
mod stealth;
mod trade;

use crate::{
    content::{Catalog, Container, Library, Problem, Root, SourceFile, Tier},
    model::{Cell, Direction, Rng, Serial, ShutterSetting},
    rules::testing::CLOSET,
    seen::{Action, Game, Outset, Seed, Seen, SeenItem, Stage},
};
use bevy::ecs::prelude::World;
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::{Arc, OnceLock},
};

fn loaded() -> &'static (Library, Arc<Catalog>) {
    static BASE: OnceLock<(Library, Arc<Catalog>)> = OnceLock::new();
    BASE.get_or_init(|| {
        let mut library = Library::open(&[Root::base()]);
        let catalog = built(&mut library);
        (library, catalog)
    })
}

fn base() -> Arc<Catalog> {
    loaded().1.clone()
}

fn base_library() -> Library {
    loaded().0.clone()
}

fn built(library: &mut Library) -> Arc<Catalog> {
    library.build().unwrap_or_else(|problems| {
        panic!("{}", problems.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"));
    })
}

/// The one file of the mod at `place` in the load order.
fn mod_file(place: u32, bytes: impl AsRef<[u8]>) -> SourceFile {
    SourceFile::in_memory(Tier::of_root(place), "mod.ron", bytes.as_ref())
}

fn library_with(bytes: impl AsRef<[u8]>) -> Library {
    let mut library = base_library();
    library.put(mod_file(1, bytes));
    library
}

fn modded(bytes: impl AsRef<[u8]>) -> Arc<Catalog> {
    built(&mut library_with(bytes))
}

fn rows(map: &str) -> Vec<String> {
    map.split_whitespace().map(String::from).collect()
}

fn arena(catalog: Arc<Catalog>, seed: u64, map: &str) -> Game {
    Game::arena(catalog, Seed(seed), &Outset::default(), &rows(map)).expect("a sound arena")
}

fn stage(game: &mut Game, what: Stage) {
    game.cheats().stage(what).expect("a stage that can be set");
}

fn hand(game: &mut Game, id: &str, count: i32) {
    stage(game, Stage::Give(id.into(), count));
}

fn spawn_still(game: &mut Game, species: &str, at: Cell) {
    stage(game, Stage::Spawn { species: species.into(), at, still: true });
}

fn in_world<T>(game: &mut Game, visit: impl FnOnce(&mut World) -> T) -> T {
    let mut cheats = game.cheats();
    visit(cheats.world())
}

/// Calls `test` with each number below `count`, on every core.
fn in_parallel(count: u64, test: impl Fn(u64) + Sync) {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let test = &test;
    std::thread::scope(|scope| {
        for first in 0..threads as u64 {
            scope.spawn(move || {
                for number in (first..count).step_by(threads) {
                    test(number);
                }
            });
        }
    });
}

/// What is carried or lies beside the player, with all that can be seen inside it.
fn in_reach(seen: Seen) -> Vec<SeenItem> {
    let mut items = seen.pack();
    items.extend(seen.here().square(1).flat_map(|cell| seen.items_at(cell)));
    let mut next = 0;
    while let Some(contents) = items.get(next).map(|item| item.contents.clone()) {
        items.extend(contents);
        next += 1;
    }
    items
}

/// Mostly one of `items`, and now and then anything at all, to be refused.
fn any_of<'a>(items: impl IntoIterator<Item = &'a SeenItem>, rng: &mut Rng) -> Serial {
    let serials: Vec<Serial> = items.into_iter().map(|item| item.serial).collect();
    let stray = Serial(rng.below(200) as u32);
    let strays = rng.chance(0.05);
    rng.pick(&serials).copied().filter(|_| !strays).unwrap_or(stray)
}

/// An action, sensible or not, chosen only from what the player sees.
fn random_action(seen: Seen, rng: &mut Rng) -> Action {
    let pack = seen.pack();
    let near = in_reach(seen);
    let item = any_of(&pack, rng);
    let count = rng.between(1, 4);
    let at = seen.here() + Cell::new(rng.between(-2, 2), rng.between(-2, 2));
    let on = Some(any_of(&pack, rng)).filter(|_| rng.chance(0.5));
    let containers = near.iter().filter(|item| item.apparent.has::<Container>());
    match rng.below(30) {
        0..=2 => Action::Move(Direction::ALL[rng.below(8) as usize]),
        3 | 4 => Action::Get(None),
        5 => Action::Get(Some(any_of(&seen.items_at(seen.here()), rng))),
        6 | 7 => Action::Drop { item, count },
        8..=10 => Action::Use { item: any_of(&seen.carried(), rng), at: rng.chance(0.7).then_some(at), on },
        11 => Action::using(any_of(containers, rng)),
        12 | 13 => Action::Equip(item),
        14 => Action::Unequip(item),
        15 => Action::Throw { item, at },
        16 => Action::Combine(item, any_of(seen.recipes(item).iter().map(|(other, _)| other), rng)),
        17 | 18 => Action::Put { item, into: any_of(containers, rng), count },
        19 => Action::Take(any_of(near.iter().flat_map(|item| &item.contents), rng)),
        20 => Action::Buy(any_of(seen.stock().iter().flat_map(|(_, stock)| stock), rng)),
        21 => Action::Sell(item),
        22 => Action::Call { item, note: format!("note {count}") },
        23 | 24 => {
            let id = rng.pick(&seen.abilities()).map_or_else(|| "none".into(), |ability| ability.id.clone());
            Action::Ability { id, at: rng.chance(0.8).then_some(at), on }
        }
        27 => Action::Learn(rng.pick(&seen.powers()).map_or_else(|| "none".into(), |power| power.def.id.clone())),
        28 => {
            let replies = Vec::from_iter(seen.creatures().iter().flat_map(|creature| seen.replies(creature.serial)));
            Action::Reply { id: rng.pick(&replies).map_or_else(|| "none".into(), |it| it.reply.id.clone()), on }
        }
        25 => Action::EquipIn(item, "off_hand".into()),
        26 => Action::Shutter(
            [ShutterSetting::Open, ShutterSetting::Closed, ShutterSetting::Beam(at)][count as usize % 3],
        ),
        _ => [Action::Wait, Action::Close, Action::Shoot(at), Action::Descend][count as usize - 1].clone(),
    }
}

/// Lets a new bot take up to `most` actions, and calls `watch` after each with whether it was done.
fn let_bot_play(game: &mut Game, most: usize, mut watch: impl FnMut(&mut Game, Action, bool)) {
    let mut player = crate::bot::Bot::new(crate::bot::Style::Full, crate::bot::Build::default());
    for _ in 0..most {
        let Some(action) = player.decide(game.seen()) else { return };
        let done = player.act(game, action.clone());
        watch(game, action, done);
    }
}

fn restored(catalog: Arc<Catalog>, save: &str) -> Game {
    Game::restore(catalog, save).unwrap_or_else(|error| panic!("{error}"))
}
