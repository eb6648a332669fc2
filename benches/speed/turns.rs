//! How the cost of a turn grows with creatures and items.

use crate::{
    content::{Catalog, ItemDef, Light, Moment, Trigger},
    loading::base_library,
    maps::{Map, rng},
    model::{Action, Cell, Direction, Seed},
    rules::spawning::{random_item, random_species},
    scores::{Scores, Target, timed},
    seen::{Game, Stage},
};
use std::{cell::LazyCell, sync::Arc};

/// Every measurement plays these turns from one save, since hunters gather round the player as a game goes on.
const TURNS: usize = 40;
/// Creatures and items are drawn by their spawn weights here.
const DEPTH: i32 = 2;
/// "No more", allowing for the noise of timing.
const SAME: Target = Target::Within(1.1);

#[derive(Clone, Copy)]
struct Crowd {
    side: i32,
    creatures: usize,
    items: usize,
    /// How many are laid for each idle item drawn.
    idle_copies: usize,
}

const USUAL: Crowd = Crowd { side: 128, creatures: 200, items: 2000, idle_copies: 1 };
const TENFOLD: Crowd = Crowd { side: 405, creatures: 2000, items: 20_000, idle_copies: 1 };

pub fn measure(scores: &mut Scores) {
    let catalog = LazyCell::new(|| base_library().1);
    let mut turn = |name: &str, seconds: f64, crowd: Crowd| {
        let save = LazyCell::new(|| crowd.gather(Arc::clone(&catalog)).save());
        let time = scores.time("turns", name, seconds, || {
            let mut game = Game::restore(Arc::clone(&catalog), save.as_str()).expect("a save opens");
            timed(|| play(&mut game))
        });
        time.map(|time| time.per(TURNS))
    };
    let usual = turn("200 creatures, 2000 items", 3.0, USUAL);
    let no_idle = turn("no idle items", 3.0, Crowd { idle_copies: 0, ..USUAL });
    let more_idle = turn("ten times the idle items", 3.0, Crowd { idle_copies: 10, ..USUAL });
    let tenfold = turn("ten times everything", 8.0, TENFOLD);
    scores.compare("turn, 2,000 creatures and 20,000 items / 200 and 2,000", tenfold, usual, Target::Within(12.0));
    scores.compare("turn, 200 creatures and 2,000 items / without the idle items", usual, no_idle, SAME);
    scores.compare("turn, ten times the idle items / without them", more_idle, no_idle, SAME);
}

/// The player paces to and fro. Turns are counted and not actions, since a slowed player's action takes longer.
fn play(game: &mut Game) {
    let end = game.seen().status().turn + TURNS as i32;
    for direction in [Direction::E, Direction::W].into_iter().cycle() {
        if game.act(Action::Move(direction)).is_err() {
            game.act(Action::Wait).expect("the player is alive");
        }
        if game.seen().status().turn >= end {
            return;
        }
    }
}

fn is_idle(def: &ItemDef) -> bool {
    !def.has::<Light>() && !def.all::<Trigger>().any(|trigger| matches!(trigger.on, Moment::Every(_)))
}

impl Crowd {
    fn gather(self, catalog: Arc<Catalog>) -> Game {
        let (rows, floor) = self.draw();
        let mut game = Game::arena(catalog.clone(), Seed(1), &Default::default(), &rows).expect("a sound arena");
        let mut stage = |stage: Stage| game.cheats().stage(stage).expect("room on the stage");
        // A stream for each, so that only the idle items differ between crowds of one size.
        let [mut kinds, mut active, mut idle, mut species] = ["kinds", "active", "idle", "species"].map(rng);
        for _ in 0..self.items {
            let def = random_item(&catalog, DEPTH, &mut kinds).expect("items spawn at this depth");
            let (copies, places) = if is_idle(&def) { (self.idle_copies, &mut idle) } else { (1, &mut active) };
            for _ in 0..copies {
                stage(Stage::Place(def.item_id(), *places.pick(&floor).expect("some floor")));
            }
        }
        for &at in &floor[..self.creatures] {
            let def = random_species(&catalog, DEPTH, &mut species).expect("creatures spawn at this depth");
            stage(Stage::Spawn { species: def.id.clone(), at, still: false });
        }
        stage(Stage::Hp(1_000_000));
        // Until they have set off, creatures cost less than they will.
        play(&mut game);
        game
    }

    /// Pillars and braziers with the player in a lit clearing, and the empty cells in a random order.
    fn draw(self) -> (Vec<String>, Vec<Cell>) {
        let map = Map::pillars(self.side);
        let centre = Cell::new(self.side / 2, self.side / 2);
        let glyph = |cell: Cell| match () {
            _ if cell == centre => '@',
            _ if cell == centre - Cell::new(0, 2) => '*',
            _ if cell.steps_to(centre) <= 2 => '.',
            _ if map.is_wall(cell) => '#',
            _ if cell.x % 20 == 10 && cell.y % 20 == 10 => '*',
            _ => '.',
        };
        let row = |y: i32| (0..self.side).map(|x| glyph(Cell::new(x, y))).collect::<String>();
        let floor = map.open_cells("crowd").into_iter().filter(|&cell| glyph(cell) == '.').collect();
        ((0..self.side).map(row).collect(), floor)
    }
}
