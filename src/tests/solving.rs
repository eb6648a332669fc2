//! Plays out the solution of a set piece, by the player's own actions, wherever and whichever way round it was built.

use super::*;
use crate::{
    content::{Deed, Mark, Slant, Stat, TerrainDef, VaultDef},
    model::{Creatures, GameState, Items, Room, Statuses, boost, set_cell, state_mut},
    rules::{
        inventory::{discard, pile_at},
        spawning::remove_creature,
    },
    seen::Where,
};

const HEALTH: i32 = 2000;
const PATIENCE: usize = 120;

/// A column and a row of the vault as it is written.
pub type Spot = (i32, i32);

#[derive(Clone, Debug, serde::Deserialize)]
pub enum Step {
    /// Picks it up from where it lies on the level.
    Fetch(String),
    /// What any player has of their own.
    Bring(String),
    Use(String),
    Drop(String),
    Throw(String, Spot),
    /// By the shortest way, and through whoever stands in it.
    Walk(Spot),
    /// One move toward it.
    Bump(Spot),
    /// Bumps a mirror, unless it falls from left to right already.
    SwingToFall(Spot),
    Beam(Spot),
    ShutDoor,
    Wait(usize),
    /// Until there is such terrain in the room.
    Until(String),
    /// Does nothing, but marks a way that is meant to cost no health.
    Unhurt,
}

pub struct Solver<'a> {
    game: &'a mut Game,
    room: Room,
    /// Whether it is flipped across, flipped down and transposed.
    turn: [bool; 3],
    door: Cell,
}

type Outcome = Result<(), String>;

impl<'a> Solver<'a> {
    /// The player has an empty pack and stands outside the door. What roams the level is not part of the puzzle.
    pub fn new(game: &'a mut Game, room: Room) -> Solver<'a> {
        let (turn, door) = in_world(game, |world| {
            let player = world.player();
            let turn = find_turn(world, &room);
            let vault = world.catalog().vaults.get(room.vault.as_str()).expect("a known vault");
            let is_post =
                |&(_, glyph): &(Spot, char)| vault.entry(glyph).is_some_and(|it| it.creature.is_some() || it.monster);
            let posts = Vec::from_iter(glyphs(vault).filter(is_post).map(|(spot, _)| place(&room, turn, spot)));
            for creature in world.creatures().to_vec() {
                if creature != player && !posts.contains(&world.cell(creature)) {
                    remove_creature(world, creature);
                }
            }
            for item in world.contents(player).to_vec() {
                discard(world, item);
            }
            state_mut::<Statuses>(world, player).0.clear();
            boost(world, player, Stat::Power, 3 * world.level().depth);
            boost(world, player, Stat::Regen, -1000);
            (turn, doorstep(world, &room))
        });
        let mut solver = Solver { game, room, turn, door };
        solver.stand_afresh(door);
        solver
    }

    /// It is solved if the prize is reached, and the player gets out again.
    pub fn solve(&mut self, steps: &[Step]) -> Outcome {
        let solved = self.game.seen().deed(Deed::SetPieces);
        for step in steps {
            self.take(step.clone()).map_err(|cause| format!("{step:?}: {cause}; {}", self.last_words()))?;
        }
        check(self.game.seen().deed(Deed::SetPieces) > solved, "the prize was not reached")
    }

    pub fn is_hurt(&self) -> bool {
        self.game.seen().status().hp < HEALTH
    }

    /// Whether a prize can be walked to as things stand.
    pub fn is_open(&mut self) -> bool {
        self.room.prizes.clone().into_iter().any(|prize| self.next_toward(prize).is_some())
    }

    fn last_words(&self) -> String {
        Vec::from_iter(self.game.seen().log().rev().take(4).rev().map(|line| line.text.clone())).join(" ")
    }

    fn take(&mut self, step: Step) -> Outcome {
        match step {
            Step::Fetch(id) => self.fetch(&id),
            Step::Bring(id) => self.game.cheats().stage(Stage::Give(id.as_str().into(), 1)).map_err(|why| why.0),
            Step::Use(id) => self.carried(&id).and_then(|item| self.act(Action::using(item))),
            Step::Drop(id) => self.carried(&id).and_then(|item| self.act(Action::Drop { item, count: 1 })),
            Step::Throw(id, at) => {
                self.carried(&id).and_then(|item| self.act(Action::Throw { item, at: self.cell(at) }))
            }
            Step::Walk(to) => self.walk(self.cell(to)),
            Step::Bump(at) => self.bump(self.cell(at)),
            Step::SwingToFall(at) => {
                let cell = self.cell(at);
                let slants_so = in_world(self.game, |world| world.level().terrain(cell).mirror == Some(Slant::Falling));
                if slants_so == (self.turn[0] == self.turn[1]) { Ok(()) } else { self.bump(cell) }
            }
            Step::Beam(at) => self.act(Action::Shutter(ShutterSetting::Beam(self.cell(at)))),
            Step::ShutDoor => self.act(Action::Close),
            Step::Wait(turns) => (0..turns).try_for_each(|_| self.act(Action::Wait)),
            Step::Until(id) => self.wait_for(&id),
            Step::Unhurt => Ok(()),
        }
    }

    fn stand_afresh(&mut self, cell: Cell) {
        in_world(self.game, |world| set_cell(world, world.player(), cell));
        stage(self.game, Stage::Hp(HEALTH));
    }

    fn cell(&self, spot: Spot) -> Cell {
        place(&self.room, self.turn, spot)
    }

    fn act(&mut self, action: Action) -> Outcome {
        self.game.act(action).map_err(|why| why.0)
    }

    fn bump(&mut self, cell: Cell) -> Outcome {
        self.act(Action::Move(Direction::toward(self.game.seen().here(), cell).ok_or("it is underfoot")?))
    }

    fn carried(&mut self, id: &str) -> Result<Serial, String> {
        Ok(self.game.cheats().find(&id.into(), Where::Pack).first().ok_or("none is carried")?.0)
    }

    fn fetch(&mut self, id: &str) -> Outcome {
        let lying = in_world(self.game, |world| {
            let cells = levels::walkable(world);
            let mut items = cells.iter().flat_map(|&cell| pile_at(world, cell).iter().map(move |&item| (cell, item)));
            let found = items.find(|&(cell, item)| {
                world.item(item).id.as_str() == id && world.occupant(cell).is_none_or(|it| it == world.player())
            });
            found.map(|(cell, item)| (cell, world.serial(item)))
        });
        let (cell, item) = lying.ok_or("none lies within reach")?;
        self.stand_afresh(cell);
        self.act(Action::Get(Some(item)))?;
        self.stand_afresh(self.door);
        Ok(())
    }

    fn wait_for(&mut self, id: &str) -> Outcome {
        let bounds = self.room.bounds();
        for _ in 0..PATIENCE {
            if in_world(self.game, |world| bounds.cells().any(|cell| world.level().terrain(cell).id.as_str() == id)) {
                return Ok(());
            }
            self.act(Action::Wait)?;
        }
        Err("it never came".into())
    }

    fn walk(&mut self, to: Cell) -> Outcome {
        for _ in 0..PATIENCE {
            if self.game.seen().here() == to {
                return Ok(());
            }
            let next = self.next_toward(to).ok_or("there is no way")?;
            self.bump(next)?;
        }
        Err("it never got there".into())
    }

    fn next_toward(&mut self, to: Cell) -> Option<Cell> {
        let bounds = self.room.bounds().grown(1);
        in_world(self.game, |world| {
            let here = world.cell(world.player());
            let is_open = |cell: Cell| bounds.contains(cell) && world.level().is(cell, TerrainDef::is_passable);
            let mut cells = Vec::from_iter(Some(to).filter(|&to| is_open(to)));
            let mut next = 0;
            while let Some(&cell) = cells.get(next) {
                if cell.steps_to(here) <= 1 {
                    return Some(cell);
                }
                let new = Vec::from_iter(cell.neighbours().filter(|near| is_open(*near) && !cells.contains(near)));
                cells.extend(new);
                next += 1;
            }
            None
        })
    }
}

fn check(holds: bool, otherwise: &str) -> Outcome {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

fn place(room: &Room, [flips_x, flips_y, transposes]: [bool; 3], (x, y): Spot) -> Cell {
    let span = room.corners.1 - room.corners.0;
    let (last_x, last_y) = if transposes { (span.y, span.x) } else { (span.x, span.y) };
    let (x, y) = (if flips_x { last_x - x } else { x }, if flips_y { last_y - y } else { y });
    room.corners.0 + if transposes { Cell::new(y, x) } else { Cell::new(x, y) }
}

fn glyphs(vault: &VaultDef) -> impl Iterator<Item = (Spot, char)> {
    (0..).zip(&vault.rows).flat_map(|(y, row)| (0..).zip(row.chars()).map(move |(x, glyph)| ((x, y), glyph)))
}

fn find_turn(world: &World, room: &Room) -> [bool; 3] {
    let vault = world.catalog().vaults.get(room.vault.as_str()).expect("a known vault");
    let level = world.level();
    let fits = |turn: &[bool; 3]| {
        glyphs(vault).all(|(spot, glyph)| {
            let cell = place(room, *turn, spot);
            room.bounds().contains(cell)
                && match glyph {
                    '#' => !level.is_open(cell),
                    '.' | '+' => level.is(cell, TerrainDef::is_passable),
                    _ => {
                        vault.entry(glyph).is_none_or(|it| it.mark != Some(Mark::Prize) || room.prizes.contains(&cell))
                    }
                }
        })
    };
    (0..8).map(|bits| [1, 2, 4].map(|bit| bits & bit != 0)).find(fits).expect("built as it is written")
}

/// The cell outside it that can be walked to, and from which it can be walked into.
fn doorstep(world: &World, room: &Room) -> Cell {
    let bounds = room.bounds();
    let is_door = |cell: Cell| bounds.contains(cell) && world.level().is(cell, TerrainDef::is_door);
    let found = levels::walkable(world)
        .into_iter()
        .find(|&cell| !bounds.contains(cell) && cell.sides().into_iter().any(is_door));
    found.unwrap_or_else(|| panic!("seed {}: `{}` cannot be walked to", world.run().seed.0, room.vault))
}
