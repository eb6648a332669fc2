//! What each condition means.

use super::{
    scope::{LightGauge, PileGauge, Scope, ShutterGauge, steady_stat},
    switch::is_on,
};
use crate::{
    content::{Condition, FeatureData, ItemOrTag, Phrase, Stat, Variable},
    model::{
        Cell, Creature, Creatures, GLARE, GameState, Items, Level, Lookup, Occasion, Rays, any_creature_within, is_in,
        is_near,
    },
    rules::{
        identification::{apparent_def, display_name, shows_curse},
        weather::{sky, surges},
    },
};
use bevy::ecs::prelude::{Entity, World};

impl Scope<'_> {
    pub fn holds(&self, condition: &Condition) -> bool {
        let world = self.world;
        let of_item = |test: &dyn Fn(Entity) -> bool| self.item.is_some_and(test);
        let of_holder = |test: &dyn Fn(Entity) -> bool| self.holder().is_some_and(test);
        let of_cell = |test: &dyn Fn(Cell) -> bool| {
            self.item.or(self.holder).map(|it| world.cell(it)).or(self.cell).is_some_and(test)
        };
        let light_on = |cell: Cell| world.shared::<LightGauge>().0(world, cell);
        let lying = |cell: Cell| world.shared::<PileGauge>().0(world, cell).iter().copied();
        let is = |other: Entity, what: &ItemOrTag| apparent_def(world, other).is(what.as_str());
        match condition {
            Condition::Worn => self.is_worn(),
            Condition::On => of_item(&|item| is_on(world, item)),
            Condition::Cursed => of_item(&|item| shows_curse(world, item)),
            Condition::OnFloor => of_item(&|item| world.parent(item).is_none()),
            Condition::OnCell(kind) => of_cell(&|here| is_in(world, here, kind.as_str())),
            Condition::NearCell { kind, range } => of_cell(&|here| is_near(world, here, range.0, kind.as_str())),
            Condition::InRoom(kind) => of_cell(&|here| is_in_room(world.level(), here, kind.as_str())),
            Condition::Weighed(least) => of_cell(&|here| {
                let weight = |item: Entity| apparent_def(world, item).weight * world.item(item).count as f32;
                world.occupant(here).is_some_and(|creature| !world.floats(creature))
                    || (lying(here).next().is_some() && lying(here).map(weight).sum::<f32>() >= least.0 as f32)
            }),
            Condition::Lying(what) => of_cell(&|here| lying(here).any(|item| is(item, what))),
            Condition::InRay => of_cell(&|here| world.shared::<Rays>().0.iter().any(|step| step.to == here)),
            Condition::NearCreature { kind, range } => {
                let holder = self.holder();
                let counts = |other: Entity| {
                    Some(other) != holder && world.is_alive(other) && world.species(other).is(kind.as_str())
                };
                of_cell(&|here| any_creature_within(world, range.0, here, counts))
            }
            Condition::Carrying(what) => {
                of_holder(&|holder| world.all_inside(holder).into_iter().any(|other| is(other, what)))
            }
            Condition::Wearing(what) => of_holder(&|holder| world.worn_in(holder).any(|other| is(other, what))),
            Condition::HasStatus(status) => of_holder(&|holder| world.statuses(holder).any(|has| has.id == *status)),
            // Against health without its own help, or a bonus to health could switch itself on and off.
            Condition::HpBelow(share) => of_holder(&|holder| {
                (world.creature(holder).hp as f32) < share.0 * steady_stat(world, holder, Stat::MaxHp) as f32
            }),
            Condition::Hungry => of_holder(&|holder| world.is_player(holder) && world.run().is_hungry()),
            Condition::DepthAtLeast(depth) => world.level().depth >= depth.0,
            Condition::Outdoors => of_cell(&|here| world.level().is_outdoors(here)),
            Condition::Night => sky(world).is_night(),
            Condition::Raining => sky(world).is_raining(),
            Condition::Windy => sky(world).is_windy(),
            Condition::Weather(weather) => sky(world).weather() == weather,
            Condition::Brewing => surges(world).coming(world.catalog()).next().is_some(),
            Condition::Surging => surges(world).raging(world.catalog()).next().is_some(),
            Condition::InDarkness => match self.holder() {
                Some(holder) => world.creature(holder).was_dark,
                None => of_item(&|item| world.item(item).was_dark) || self.cell.is_some_and(|cell| light_on(cell).0),
            },
            Condition::InGlare => {
                of_holder(&|holder| i32::from(world.creature(holder).light) >= GLARE)
                    || self.cell.is_some_and(|cell| light_on(cell).1)
            }
            Condition::Shutter(setting) => {
                of_holder(&|holder| world.shared::<ShutterGauge>().0(world, holder) == *setting)
            }
            Condition::Test(comparison) => comparison.holds(&|variable| self.read(variable)),
            Condition::Is(kind) => of_holder(&|holder| world.species(holder).is(kind.as_str())),
            // The player is never unaware, so of the player's things it can only be the foe that is meant.
            Condition::Unaware => {
                let asked = self.holder().filter(|&holder| !world.is_player(holder));
                match asked {
                    Some(holder) => world.is_unaware(holder),
                    None => self.is_other_unaware(),
                }
            }
            Condition::Other(inner) => self.other_holds(inner),
            Condition::Not(inner) => !self.holds(inner),
            Condition::Any(options) => options.iter().any(|option| self.holds(option)),
        }
    }

    fn is_other_unaware(&self) -> bool {
        self.occasion.other.is_some_and(|other| self.occasion.was_unaware || self.world.is_unaware(other))
    }

    fn other_holds(&self, condition: &Condition) -> bool {
        let Some(other) = self.occasion.other else { return false };
        match condition {
            Condition::Unaware => self.is_other_unaware(),
            Condition::Not(inner) => !self.other_holds(inner),
            Condition::Any(options) => options.iter().any(|option| self.other_holds(option)),
            plain => {
                let occasion = Occasion { other: self.holder(), amount: self.occasion.amount, was_unaware: false };
                Scope { item: None, holder: Some(other), occasion, as_worn: None, ..*self }.holds(plain)
            }
        }
    }

    pub fn all_hold(&self, when: &[Condition]) -> bool {
        when.iter().all(|condition| self.holds(condition))
    }

    /// "while worn", for the first of `when` that does not hold.
    pub fn first_unmet<'a>(&self, mut when: impl Iterator<Item = &'a Condition>) -> Option<String> {
        let unmet = when.find(|condition| !self.holds(condition))?;
        Some(format!("while {}", unmet.phrase(&|kind, id| display_name(self.world.catalog(), kind, id))))
    }
}

fn is_in_room(level: &Level, here: Cell, kind: &str) -> bool {
    let Some(is_it) = level.finder(kind) else { return false };
    match level.room_at(here) {
        Some(room) => room.bounds().cells().any(is_it),
        None => level.cells().any(is_it),
    }
}

pub fn all_hold(world: &World, item: Entity, when: &[Condition]) -> bool {
    when.is_empty() || Scope::of_item(world, item).all_hold(when)
}

pub fn first_unmet<'a>(world: &World, item: Entity, when: impl Iterator<Item = &'a Condition>) -> Option<String> {
    Scope::of_item(world, item).first_unmet(when)
}

/// Whether a condition can change when something else is put on or taken off.
pub(super) fn reads_outfit(condition: &Condition) -> bool {
    condition.mentions(&|part| match part {
        Condition::Test(comparison) => comparison.reads(|name| matches!(name, Variable::Worn(_))),
        other => matches!(other, Condition::Wearing(_)),
    })
}

/// Whether a condition can change while nothing happens to the item itself, or to what is worn.
pub(super) fn reads_surroundings(condition: &Condition) -> bool {
    condition.mentions(&|part| match part {
        Condition::Worn
        | Condition::On
        | Condition::Cursed
        | Condition::OnFloor
        | Condition::Other(_)
        | Condition::Wearing(_) => false,
        Condition::Test(comparison) => comparison.reads(|name| !matches!(name, Variable::Worn(_))),
        _ => true,
    })
}

/// Whether the item is somewhere that features of kind `F` work when asked: in a pack or a pouch, or for some kinds
/// on the floor.
pub fn is_placed_for<F: FeatureData>(world: &World, item: Entity) -> bool {
    match world.parent(item) {
        Some(parent) if world.part::<Creature>(parent).is_some() => !world.is_trader(parent),
        Some(_) => world.holder(item).is_some_and(|holder| !world.is_trader(holder)),
        None => F::ON_FLOOR || (F::IS_A_USE && !world.def(item).portable),
    }
}

/// The item's features of kind `F` that work at this moment.
pub fn active<'a, F: FeatureData + 'a>(world: &'a World, item: Entity) -> impl Iterator<Item = &'a F> {
    world
        .def(item)
        .all::<F>()
        .filter(move |feature| is_placed_for::<F>(world, item) && all_hold(world, item, feature.when()))
}
