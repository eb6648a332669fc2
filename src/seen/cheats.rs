//! Setting the stage and naming things by their true ids, for scripts and the workshop.

use super::{Seen, describe::Line, game::Game};
use crate::{
    content::{
        AffixId, CreatureId, Feature, FeatureData, ItemId, PowerId, Rgb, Stat, StatusId, SubstanceId, SurgeId,
        TimeOfDay, Trigger, VaultId, WeatherId,
    },
    model::{
        Arrival, Cell, Creatures, GameState, Inside, Item, Items, LevelChange, MAX_COUNTER, Phase, Refusal, Rng,
        RngStreams, Run, Seed, Serial, Trace, TraceLine, alert, boost, ensure, last_depth, lets_in, make_item,
        set_cell, substances,
    },
    rules::{
        combat::gain_xp,
        elements::pour,
        equipment::stat_of,
        features::Scope,
        identification::learn,
        inventory::{change_quality, convert_to_gold, give, make_plain, pile_at, put_on_floor},
        lighting::{self, Illumination, sight},
        spawning::make_creature,
        statuses::add_status,
        trade::trader_nearby,
        training::grant_power,
        turn,
        weather::{Forecast, Surges, call_weather},
        worldgen::enter_vault,
    },
};
use bevy::ecs::prelude::{Entity, World};

#[derive(Clone, Debug, PartialEq)]
pub enum Stage {
    Give(ItemId, i32),
    Place(ItemId, Cell),
    Spawn {
        species: CreatureId,
        at: Cell,
        still: bool,
    },
    Hp(i32),
    Gold(i32),
    Sparks(i32),
    Food(i32),
    Time(TimeOfDay),
    Weather(WeatherId),
    Wind([f32; 2]),
    Pour(SubstanceId, Cell, i32),
    Surge(SurgeId),
    Identify(ItemId),
    Curse(Serial),
    /// Both in secret.
    Upgrade(Serial, i32),
    Affix(Serial, AffixId),
    Status(StatusId, i32),
    Depth(i32),
    /// In place of the level in play.
    Vault(VaultId),
    Goto(Cell),
    /// Other luck from here on, on the same levels.
    Luck(Seed),
    Grant(PowerId),
    /// Gives the experience for that level.
    Level(i32),
    /// Every enemy knows where the player is.
    Alarm,
}

/// Where to look for an item by its id.
#[derive(Clone, Copy)]
pub enum Where {
    Pack,
    /// The pack, then the floor in reach, then inside what is there.
    AtHand,
    Underfoot,
    In(Serial),
    Stock,
}

pub struct Cheats<'a> {
    pub(super) game: &'a mut Game,
}

impl Cheats<'_> {
    pub fn stage(&mut self, stage: Stage) -> Result<(), Refusal> {
        let world = &mut self.game.world;
        let player = world.player();
        let mut phase = Phase::Settle;
        let check_free =
            |world: &World, at: Cell| ensure(world.is_free(at), || format!("the cell {} {} is not free", at.x, at.y));
        let find_item = |world: &World, serial: Serial| {
            world.find(serial).filter(|&item| world.is_item(item)).ok_or("there is no such item")
        };
        match stage {
            Stage::Give(id, count) => {
                for item in make_plain(world, &id, count) {
                    if !convert_to_gold(world, item) {
                        give(world, item, player);
                    }
                }
            }
            Stage::Place(id, at) => {
                ensure(world.level().contains(at), || format!("the cell {} {} is off the map", at.x, at.y))?;
                let item = make_item(world, id, 1);
                put_on_floor(world, item, at);
            }
            Stage::Spawn { species, at, still } => {
                check_free(world, at)?;
                let def = world.catalog().creature(&species).clone();
                let mut rng = Rng::new(world.run().seed, "staged", world.run().last_serial.into());
                let creature =
                    make_creature(world, &def, at, &mut rng).ok_or("the level has no room for more creatures")?;
                world.creature_mut(creature).mind.still = still;
            }
            Stage::Hp(hp) => {
                let short = hp - stat_of(world, player, Stat::MaxHp);
                boost(world, player, Stat::MaxHp, short.max(0));
                world.creature_mut(player).hp = hp;
            }
            Stage::Gold(gold) => world.run_mut().gold = gold,
            Stage::Sparks(sparks) => world.run_mut().sparks = sparks,
            Stage::Food(turns) => world.run_mut().fed = turns * 100,
            Stage::Time(time) => world.resource_mut::<Forecast>().set_time(time),
            Stage::Weather(weather) => call_weather(world, &weather, None),
            Stage::Wind(wind) => world.resource_mut::<Forecast>().hold_wind(wind),
            Stage::Surge(id) => world.resource_mut::<Surges>().stage(id),
            Stage::Pour(id, at, amount) => {
                ensure(world.level().contains(at), || format!("the cell {} {} is off the map", at.x, at.y))?;
                let terrain = world.level().terrain(at);
                let fits = world.catalog().substances.get(id.as_str()).is_some_and(|def| lets_in(terrain, def.form));
                ensure(fits, || format!("the cell {} {} is solid: {}", at.x, at.y, terrain.name()))?;
                pour(world, &id, at, amount);
            }
            Stage::Identify(id) => learn(world, &id),
            Stage::Curse(serial) => {
                let mut item = world.item_mut(find_item(world, serial)?);
                item.cursed = item.count;
            }
            Stage::Upgrade(serial, levels) => {
                change_quality(world, find_item(world, serial)?, |quality| quality.level += levels)
            }
            Stage::Affix(serial, id) => {
                let item = find_item(world, serial)?;
                let fits = world.catalog().affix_fits(&id, world.def(item));
                ensure(fits, || format!("the affix `{id}` does not fit `{}`", world.item(item).id))?;
                change_quality(world, item, |quality| {
                    quality.affixes.retain(|earlier| *earlier != id);
                    quality.affixes.push(id);
                });
            }
            Stage::Status(status, turns) => add_status(world, player, &status, turns),
            Stage::Depth(depth) => {
                let last = last_depth(world);
                ensure(depth <= last, || format!("the last depth is {last}"))?;
                world.resource_mut::<LevelChange>().0 = Some((depth, Arrival::Start));
                phase = Phase::Rebind;
            }
            Stage::Vault(id) => {
                let vault = world.catalog().vaults.get(id.as_str()).cloned().ok_or("there is no such vault")?;
                enter_vault(world, &vault);
                phase = Phase::Rebind;
            }
            Stage::Luck(seed) => world.insert_resource(RngStreams::new(seed)),
            Stage::Grant(power) => grant_power(world, &power),
            Stage::Level(level) => {
                let lacking = Run::xp_for(level, &world.catalog().rules) - i64::from(world.run().xp);
                gain_xp(world, lacking.clamp(0, MAX_COUNTER.into()) as i32);
            }
            Stage::Alarm => {
                for enemy in enemies(world).collect::<Vec<_>>() {
                    alert(world, enemy, world.cell(player));
                }
            }
            Stage::Goto(at) => {
                check_free(world, at)?;
                set_cell(world, player, at);
            }
        }
        self.game.refresh(phase);
        // No turn has passed, so the light of the stage as set stands in for the previous turn's.
        lighting::note_darkness(&mut self.game.world);
        self.game.refresh(Phase::Settle);
        turn::hold_states(&mut self.game.world);
        Ok(())
    }

    /// The items of one kind, in the order that the player sees them, each with whether it is worn.
    pub fn find(&self, id: &ItemId, place: Where) -> Vec<(Serial, bool)> {
        let world = &self.game.world;
        let seen = self.game.seen();
        let player = world.player();
        let here = world.cell(world.player());
        let candidates = match place {
            Where::Pack => seen.carried_entities(),
            Where::AtHand => {
                let lying = std::iter::once(here)
                    .chain(here.neighbours())
                    .flat_map(|cell| pile_at(world, cell).iter().copied());
                let outer: Vec<Entity> = seen.pack_entities().into_iter().chain(lying).collect();
                outer.iter().copied().chain(outer.iter().flat_map(|&item| world.all_inside(item))).collect()
            }
            Where::Underfoot => pile_at(world, world.cell(player)).to_vec(),
            Where::In(container) => {
                world.find(container).map_or(Vec::new(), |container| world.contents(container).to_vec())
            }
            Where::Stock => trader_nearby(world).map_or(Vec::new(), |trader| world.contents(trader).to_vec()),
        };
        let of_kind = candidates.into_iter().filter(|&item| world.item(item).id == *id);
        of_kind.map(|item| (world.serial(item), world.is_worn(item))).collect()
    }

    /// What is in a cell, seen or not.
    pub fn substances(&self, cell: Cell) -> Vec<(SubstanceId, i32)> {
        substances(&self.game.world).at(cell).map(|(def, amount)| (def.id.clone(), amount)).collect()
    }

    /// The light in a cell, seen or not.
    pub fn light(&self, cell: Cell) -> Rgb {
        let world = &self.game.world;
        let is_opaque = world.level().is(cell, |terrain| terrain.opaque);
        let from = if is_opaque { sight(world).lit_from(cell) } else { Some(cell) };
        from.map_or(Rgb::default(), |from| Illumination::of(world).color(from))
    }

    /// A kind's features with the conditions that hold now: for the first one carried, or else for a new one in the pack.
    pub fn describe_kind(&mut self, id: &ItemId) -> Vec<Line> {
        let world = &mut self.game.world;
        let carried = world.contents(world.player()).iter().copied().find(|&item| world.item(item).id == *id);
        let player = world.player();
        let item =
            carried.unwrap_or_else(|| world.spawn((Item::new(id.clone(), 1, world.catalog()), Inside(player))).id());
        let lines = Seen { world }.feature_lines(item, world.def(item));
        if carried.is_none() {
            world.despawn(item);
        }
        lines
    }

    pub fn enemies_left(&self) -> usize {
        enemies(&self.game.world).count()
    }

    /// A cell for the workshop to put something in: near the player, with nobody and nothing in it.
    pub fn empty_cell(&self) -> Option<Cell> {
        let world = &self.game.world;
        let here = world.cell(world.player());
        let is_empty =
            |&cell: &Cell| world.is_free(cell) && pile_at(world, cell).is_empty() && sight(world).has_line_to(cell);
        here.square(3).filter(is_empty).min_by_key(|cell| (cell.steps_to(here), (cell.y - here.y).abs(), -cell.x))
    }

    /// What the triggers and effects of the last action did, once [`Game::keep_trace`] has been called.
    pub fn last_turn(&self) -> Vec<TraceLine> {
        self.game.world.get_resource::<Trace>().map(|trace| trace.lines().clone()).unwrap_or_default()
    }

    /// The conditions and formulas, as they stand, of all that the player carries and that is no trigger.
    pub fn standing_features(&self) -> Vec<TraceLine> {
        let world = &self.game.world;
        let of_item = |&item: &Entity| {
            let has_workings = |feature: &&Feature| {
                Trigger::of(feature).is_none() && (!feature.when().is_empty() || !feature.variables().is_empty())
            };
            world
                .def(item)
                .features
                .iter()
                .filter(has_workings)
                .flat_map(move |it| Scope::of_item(world, item).workings(it))
        };
        world.contents(world.player()).iter().flat_map(of_item).collect()
    }

    #[cfg(test)]
    pub fn world(&mut self) -> &mut World {
        &mut self.game.world
    }
}

fn enemies(world: &World) -> impl Iterator<Item = Entity> {
    world
        .creatures()
        .iter()
        .copied()
        .filter(|&creature| world.is_alive(creature) && world.creature(creature).is_enemy())
}
