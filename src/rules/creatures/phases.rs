//! A creature's phases, which change what it can do as a fight goes on.

use crate::{
    content::CreaturePhase,
    model::{
        Alertness, Boosts, Creature, Creatures, GameState, Items, Logging, Occasion, QueuedEffects, Statuses, Story,
        Tone, creature_noun, creatures_that, enqueue, request_settling, state_mut,
    },
    rules::{
        equipment::health_share,
        features::Scope,
        lighting::{is_witnessed, sight},
    },
};
use bevy::ecs::prelude::{DetectChangesMut, Entity, World};

fn next_phase(world: &World, me: Entity) -> Option<CreaturePhase> {
    let body = world.creature(me);
    let phase = body.species().phases.get(usize::from(body.story.phases_begun))?;
    let scope = Scope::at_moment(world, None, Some(me), Occasion::with(Some(world.player())));
    let is_due = match body.story.phases_begun {
        0 => body.mind.mood == Alertness::Hunting || health_share(world, me) < 1.0,
        _ => health_share(world, me) <= phase.below && scope.all_hold(&phase.when),
    };
    is_due.then(|| phase.clone())
}

pub fn begin_phases(world: &mut World) {
    let has_more = |body: &Creature| usize::from(body.story.phases_begun) < body.species().phases.len() && body.hp > 0;
    let mut waiting = creatures_that(world, has_more);
    waiting.sort_by_key(|&creature| world.serial(creature));
    for me in waiting {
        while let Some(phase) = next_phase(world, me) {
            begin(world, me, &phase);
        }
    }
}

fn begin(world: &mut World, me: Entity, phase: &CreaturePhase) {
    let catalog = world.catalog().clone();
    let mut body = world.creature_mut(me);
    let story = Story { phases_begun: body.story.phases_begun + 1, ..body.story.clone() };
    body.set_story(story, &catalog);
    // Its stats and its light follow from these.
    state_mut::<Boosts>(world, me).set_changed();
    state_mut::<Statuses>(world, me).set_changed();
    request_settling(world);
    if !phase.message.is_empty() && (is_witnessed(world, me) || sight(world).has_line_to(world.cell(me))) {
        world.tell(Tone::Warning, &*phase.message);
    }
    let species = world.species(me);
    let queued = QueuedEffects::on(world, me, &phase.effects, creature_noun(species));
    let color = Some(species.color);
    enqueue(world, QueuedEffects { user: Some(me), radius: phase.radius, color, spares_user: true, ..queued });
}
