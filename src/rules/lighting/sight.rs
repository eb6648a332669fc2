//! What the player sees, and what they remember of it.

use crate::rules::prelude::*;

/// Bright light shows a trap from this near.
const TRAP_SPOTTING_RANGE: i32 = 2;

pub fn look(world: &mut World) {
    let mut sight = std::mem::take(&mut *world.resource_mut::<Sight>());
    let (level, field, sky) = (world.level(), world.resource::<LightField>(), world.sky().ambient());
    let eyes = Eyes::of(world, world.player());
    if sight.glimpses.size() != level.size() {
        sight = Sight { glimpses: Grid::new(level.size().0, level.size().1, Glimpse::default()), in_line: Vec::new() };
    }
    let Sight { glimpses, in_line } = &mut sight;
    in_line.drain(..).for_each(|cell| glimpses[cell] = Glimpse::default());
    level.opaque.sight(eyes.at, |cell| {
        if std::mem::replace(&mut glimpses[cell].clarity, Clarity::Dark) == Clarity::Blocked {
            in_line.push(cell);
        }
    });
    let light = |cell: Cell| strength(light_from(field.at(cell), level.is_outdoors(cell), sky));
    for &cell in in_line.iter() {
        // A wall shows by the light on the floor before it, so light on its far side counts for nothing.
        let lit_from = if level.terrain(cell).opaque && cell != eyes.at {
            let toward = (eyes.at - cell).signum();
            let before = [Cell::new(toward.x, 0), Cell::new(0, toward.y), toward].map(|step| cell + step);
            let faces = |&side: &Cell| !level.terrain(side).opaque && glimpses[side].clarity > Clarity::Blocked;
            before.into_iter().filter(faces).max_by_key(|&side| light(side))
        } else {
            Some(cell)
        };
        let outdoors = lit_from.is_some_and(|from| level.is_outdoors(from));
        glimpses[cell] = Glimpse { clarity: clarity_for(&eyes, cell, lit_from.map_or(0, light), outdoors), lit_from };
    }
    glimpses[eyes.at].clarity = glimpses[eyes.at].clarity.max(Clarity::Faint);
    *world.resource_mut::<Sight>() = sight;
}

pub fn remember(world: &mut World) {
    let here = world.cell(world.player());
    for cell in here.square(TRAP_SPOTTING_RANGE) {
        if !world.run().is_over()
            && world.sight().clarity(cell) == Clarity::Clear
            && world.level().tile(cell).hidden
            && light_level(world, cell) >= BRIGHT_LIGHT
        {
            world.level_mut().reveal_trap(cell);
            world.tell(Tone::Warning, format!("Your light shows {}.", terrain_noun(world.level().terrain(cell))));
        }
    }
    let sight = world.sight();
    let shown: Vec<Cell> = sight.in_line.iter().copied().filter(|&cell| sight.shows(cell)).collect();
    let piles: Vec<(Cell, RememberedItem)> =
        shown.iter().filter_map(|&cell| Some((cell, top_of_pile(world, cell)?))).collect();
    let unknown: Vec<ItemId> = piles
        .iter()
        .flat_map(|(cell, _)| world.pile(*cell))
        .map(|&item| &world.item(item).id)
        .filter(|id| is_unknown(world, id))
        .cloned()
        .collect();
    let mut remembered = std::mem::take(&mut world.level_mut().remembered_items);
    remembered.retain(|&cell, _| !world.sight().shows(cell));
    remembered.extend(piles);
    world.resource_mut::<Knowledge>().met.extend(unknown);
    let level = world.level_mut().into_inner();
    level.remembered_items = remembered;
    // What is beside you can be felt, so even utter darkness can be crossed.
    for cell in shown.into_iter().chain(here.neighbours()) {
        if level.contains(cell) {
            level.remember(cell);
        }
    }
}

fn top_of_pile(world: &World, cell: Cell) -> Option<RememberedItem> {
    let pile = world.pile(cell);
    let top = world.item(*pile.last()?);
    Some(RememberedItem {
        id: top.id.clone(),
        count: top.count,
        new: pile.iter().any(|&item| !world.item(item).passed_over),
    })
}
