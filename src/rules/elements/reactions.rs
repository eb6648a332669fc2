//! What substances and terrain turn into when flame, rain, damage or each other meets them.

use super::pouring::pour;
use crate::{
    content::{Agent, Catalog, FULL_CELL, Form, Look, ReactionDef, SubstanceDef, TerrainId, Trait},
    model::{
        Cell, Creatures, Cue, EffectQueue, GameState, Items, Layer, Logging, Lookup, Occasion, QueuedEffects, Statuses,
        Substances, chronicle, chronicle_mut, enqueue, state_of, substances,
    },
    rules::{
        features::{Call, Scope, answering, live_floor_items},
        lighting::{shining, sight},
        terrain::{can_give_way, change_terrain},
        weather::sky,
    },
};
use bevy::{
    ecs::prelude::{Entity, World},
    platform::collections::HashSet,
};
use std::sync::Arc;

/// No reaction that has effects happens while this many effects are waiting.
const MAX_WAITING: usize = 2000;

/// Where there is fire.
#[derive(Default)]
struct Flames {
    /// These reach whatever is there.
    low: Vec<Cell>,
    /// These are held up, or in a bowl, and reach only gases.
    high: Vec<Cell>,
}

pub(super) fn bears_flame(world: &World, creature: Entity) -> bool {
    answering(world, creature, Call::Light).any(|item| shining(world, item).any(|light| light.flame))
}

pub(super) fn is_burning(world: &World, creature: Entity) -> bool {
    let statuses = &state_of::<Statuses>(world, creature).0;
    !statuses.is_empty()
        && world.catalog().rules.burning.as_ref().is_some_and(|it| statuses.iter().any(|(id, _)| id == it))
}

impl Flames {
    /// Only those that have some substance within their reach.
    fn find(world: &World) -> Flames {
        let level = world.level();
        let substances = substances(world);
        let has_any = |cell: &Cell| substances.has_any(*cell);
        let mut flames = Flames::default();
        for &cell in &level.glowing {
            let terrain = level.terrain(cell);
            if terrain.fire {
                flames.low.extend(cell.square(1).filter(has_any));
            } else if terrain.flame {
                if terrain.solid { &mut flames.high } else { &mut flames.low }.extend(Some(cell).filter(has_any));
            }
        }
        for (def, layer) in substances.defined().filter(|(def, _)| def.fire) {
            let alight = layer.filled().filter(|&(_, amount)| amount >= def.threshold);
            flames.low.extend(alight.flat_map(|(cell, _)| cell.square(1)).filter(has_any));
        }
        let lying = live_floor_items(world).filter(|&item| has_any(&world.cell(item)));
        flames
            .low
            .extend(lying.filter(|&item| shining(world, item).any(|light| light.flame)).map(|item| world.cell(item)));
        for &creature in world.creatures() {
            let cell = world.cell(creature);
            match has_any(&cell).then(|| is_burning(world, creature)) {
                Some(true) if !world.floats(creature) => flames.low.push(cell),
                Some(is_burning) if is_burning || bears_flame(world, creature) => flames.high.push(cell),
                _ => {}
            }
        }
        flames
    }
}

fn is_due(world: &World, reaction: &ReactionDef) -> bool {
    reaction.when.is_empty() || Scope::at_moment(world, None, None, Occasion::default()).all_hold(&reaction.when)
}

/// Each reaction of a substance happens once in a cell in a turn, in the order of the content.
pub(super) fn react_everywhere(world: &mut World) {
    if substances(world).is_empty() {
        return;
    }
    let catalog = world.catalog().clone();
    let mut flames = None;
    let mut first = 0;
    // Asked anew each time, since one reaction may make what a later one needs.
    while let Some(place) = next_reaction(substances(world), &catalog, first) {
        first = place + 1;
        let reaction = catalog.reactions.row(place);
        let mut cells = Vec::new();
        if is_due(world, reaction) {
            for layer in &substances(world).layers {
                if let Some(def) = layer.def.as_ref().filter(|_| layer.reactions.contains(&place)) {
                    find_reacting(world, reaction, (def, layer), &mut flames, &mut cells);
                }
            }
        }
        if !cells.is_empty() {
            carry_out(world, reaction, cells);
        }
    }
}

/// The first, from that place in the content on, of a substance that is on the level. Those with damage wait for a blow.
fn next_reaction(substances: &Substances, catalog: &Catalog, first: usize) -> Option<usize> {
    let mut next = usize::MAX;
    for layer in &substances.layers {
        for &place in &layer.reactions {
            if place >= first && place < next && !matches!(catalog.reactions.row(place).with, Agent::Harm(_)) {
                next = place;
            }
        }
    }
    (next < usize::MAX).then_some(next)
}

/// Gathers the cells in which there is enough of a substance for a reaction.
struct Reacting<'a> {
    layer: &'a Layer,
    least: i32,
    found: &'a mut Vec<Cell>,
}

impl Reacting<'_> {
    fn among(&mut self, cells: &[Cell], is_met: impl Fn(Cell) -> bool) {
        for &cell in cells {
            if is_met(cell) && self.layer.at(cell) >= self.least {
                self.found.push(cell);
            }
        }
    }
}

fn find_reacting(
    world: &World,
    reaction: &ReactionDef,
    (def, layer): (&SubstanceDef, &Layer),
    flames: &mut Option<Flames>,
    found: &mut Vec<Cell>,
) {
    let level = world.level();
    let mut reacting = Reacting { layer, least: reaction.least, found };
    match &reaction.with {
        Agent::Flame => {
            let Flames { low, high } = flames.get_or_insert_with(|| Flames::find(world));
            reacting.among(low, |_| true);
            reacting.among(high, |_| def.form == Form::Gas);
        }
        Agent::Rain if sky(world).is_raining() => reacting.among(&layer.cells, |cell| level.is_outdoors(cell)),
        Agent::Touching(other) => {
            if let Some(is_there) = level.finder(other.as_str()) {
                reacting.among(&layer.cells, is_there);
            }
            for (_, theirs) in substances(world).defined().filter(|(its, _)| its.id != def.id && its.is(other.as_str()))
            {
                let fewer = if theirs.cells.len() < layer.cells.len() { theirs } else { layer };
                reacting.among(&fewer.cells, |cell| theirs.at(cell) > 0);
            }
        }
        Agent::Rain | Agent::Harm(_) => {}
    }
}

/// The reactions that `agent` would set off in a cell.
pub fn reactions_to<'a>(world: &'a World, agent: &'a Agent, cell: Cell) -> impl Iterator<Item = &'a Arc<ReactionDef>> {
    let applies = move |reaction: &&Arc<ReactionDef>| {
        reaction.with == *agent && is_reactant(world, reaction, cell) && is_due(world, reaction)
    };
    world.catalog().reactions.iter().filter(applies)
}

/// For fire or damage that reaches some cells.
pub fn react(world: &mut World, agent: &Agent, cells: &[Cell]) {
    let catalog = world.catalog().clone();
    for reaction in catalog.reactions.iter().filter(|reaction| reaction.with == *agent) {
        let cells: Vec<Cell> = cells.iter().copied().filter(|&cell| is_reactant(world, reaction, cell)).collect();
        if !cells.is_empty() && is_due(world, reaction) {
            carry_out(world, reaction, cells);
        }
    }
}

fn is_reactant(world: &World, reaction: &ReactionDef, cell: Cell) -> bool {
    let what = reaction.of.as_str();
    world.level().is(cell, |terrain| terrain.is(what))
        || substances(world).at(cell).any(|(def, amount)| amount >= reaction.least && def.is(what))
}

/// With all that is joined to them, within the steps that the reaction chains through.
fn chained(world: &World, reaction: &ReactionDef, mut cells: Vec<Cell>) -> Vec<Cell> {
    if reaction.chains > 0 {
        let mut met: HashSet<Cell> = cells.iter().copied().collect();
        let mut ring = cells.clone();
        for _ in 0..reaction.chains {
            let next = ring.into_iter().flat_map(Cell::sides);
            ring = next.filter(|&cell| met.insert(cell) && is_reactant(world, reaction, cell)).collect();
            cells.extend(&ring);
        }
    }
    cells.sort_unstable();
    cells.dedup();
    cells
}

fn carry_out(world: &mut World, reaction: &ReactionDef, cells: Vec<Cell>) {
    if !reaction.effects.is_empty() && world.shared::<EffectQueue>().queue.len() >= MAX_WAITING {
        return world.tell_once(format!("The reaction is cut off: at most {MAX_WAITING} effects can be waiting."));
    }
    let cells = chained(world, reaction, cells);
    show(world, reaction, &cells);
    let used = use_up(world, reaction, &cells);
    let cause = reaction.cause.as_deref().map_or_else(|| reaction.id.as_str().replace('_', " "), str::to_owned);
    for (cell, used) in cells.into_iter().zip(used) {
        if let Some(product) = &reaction.makes {
            pour(
                world,
                product,
                cell,
                (i64::from(used) * i64::from(reaction.yields) / 100).min(i32::MAX.into()) as i32,
            );
        }
        if let Some(new) = reaction.becomes.as_ref().filter(|new| gives_way(world, reaction, cell, new)) {
            change_terrain(world, cell, new);
        }
        if !reaction.effects.is_empty() {
            enqueue(world, QueuedEffects::at(cell, &reaction.effects, &cause).of_ground());
        }
    }
}

/// The terrain that took part does, and so does bare ground. Nothing is walled in.
fn gives_way(world: &World, reaction: &ReactionDef, cell: Cell, new: &TerrainId) -> bool {
    let old = world.level().terrain(cell);
    let took_part =
        old.is(reaction.of.as_str()) || matches!(&reaction.with, Agent::Touching(other) if old.is(other.as_str()));
    let is_bare = world.level().is_plain(cell) && old.look == Look::Ground;
    (took_part || is_bare) && old.id != *new && can_give_way(world, cell, new)
}

/// Returns how much it has used in each cell. Terrain counts as a full cell that never runs out.
fn use_up(world: &mut World, reaction: &ReactionDef, cells: &[Cell]) -> Vec<i32> {
    let what = reaction.of.as_str();
    let most = reaction.uses.unwrap_or(i32::MAX);
    let level = world.level();
    let is_terrain = level.finder(what);
    let of_terrain =
        |&cell: &Cell| if is_terrain.as_ref().is_some_and(|is| is(cell)) { most.min(FULL_CELL) } else { 0 };
    let mut used: Vec<i32> = cells.iter().map(of_terrain).collect();
    drop(is_terrain);
    for layer in &mut world.shared_mut::<Substances>().layers {
        let is = |name: &str| layer.def.as_ref().is_some_and(|def| def.is(name));
        let is_reactant = is(what);
        let limit = match &reaction.with {
            _ if is_reactant => most,
            Agent::Touching(other) if is(other.as_str()) => reaction.spends,
            _ => continue,
        };
        for (&cell, used) in cells.iter().zip(&mut used) {
            let taken = layer.at(cell).min(limit);
            if taken > 0 {
                layer.add(cell, -taken);
                *used = used.saturating_add(if is_reactant { taken } else { 0 });
            }
        }
    }
    used
}

fn show(world: &mut World, reaction: &ReactionDef, cells: &[Cell]) {
    if !chronicle(world).reactions.contains(&reaction.id) && cells.iter().any(|&cell| sight(world).shows(cell)) {
        chronicle_mut(world).reactions.insert(reaction.id.clone());
    }
    if reaction.message.is_empty() && reaction.color.is_none() {
        return;
    }
    // A flash is its own light.
    let sight = sight(world);
    let is_flash_seen = reaction.color.is_some() && !world.has_trait(world.player(), Trait::Blind);
    let is_seen = |&cell: &Cell| sight.shows(cell) || (is_flash_seen && sight.has_line_to(cell));
    let seen: Vec<Cell> = cells.iter().copied().filter(is_seen).collect();
    let Some(&centre) = seen.get(seen.len() / 2) else { return };
    if !reaction.message.is_empty() {
        world.tell_once(&*reaction.message);
    }
    if let Some(color) = reaction.color {
        world.cue(Cue::Blast { centre, cells: seen, color });
    }
}
