//! What a run comes to: its deeds, its score and its feats.

use crate::{
    content::{Deed, FeatDef},
    model::{Creatures, Ending, GameState, MAX_COUNTER, Occasion, challenges, chronicle},
    rules::features::Scope,
};
use bevy::ecs::prelude::World;

pub fn count_of(world: &World, deed: Deed) -> i32 {
    let run = world.run();
    match deed {
        Deed::Kills => run.kills,
        Deed::Deepest => run.deepest,
        Deed::Level => run.level,
        Deed::Turns => run.turn,
        Deed::GoalTaken => run.hunted.into(),
        Deed::Won => (run.ending == Some(Ending::Won)).into(),
        Deed::Powers => world.creature(world.player()).training.learnt.len() as i32,
        Deed::Challenges => challenges(world).filter(|challenge| !challenge.gentle).count() as i32,
        Deed::Rescues => chronicle(world).rescued().count() as i32,
        Deed::Reactions => chronicle(world).reactions.len() as i32,
        Deed::UnawareKills
        | Deed::GroundKills
        | Deed::Dazzles
        | Deed::Guardians
        | Deed::SetPieces
        | Deed::Rooms
        | Deed::GoldFound
        | Deed::GoldSpent => chronicle(world).count(deed),
    }
}

/// Each deed that scores, with its count and its points.
pub fn points(world: &World) -> impl Iterator<Item = (Deed, i32, i64)> {
    world.catalog().rules.score.iter().map(|points| {
        let count = count_of(world, points.deed);
        (points.deed, count, i64::from(count) * i64::from(points.each))
    })
}

pub fn score(world: &World) -> i32 {
    let most = i64::from(MAX_COUNTER);
    let sum = points(world).map(|(.., points)| points).fold(0, i64::saturating_add).clamp(0, most);
    challenges(world).fold(sum, |score, challenge| (score * i64::from(challenge.score) / 100).min(most)) as i32
}

pub fn is_earned(world: &World, feat: &FeatDef) -> bool {
    let player = world.player();
    let calling = &world.creature(player).training.calling;
    challenges(world).all(|challenge| !challenge.gentle)
        && feat
            .deeds
            .iter()
            .all(|quota| (quota.at_least..=quota.at_most.unwrap_or(i32::MAX)).contains(&count_of(world, quota.deed)))
        && feat.slain.iter().all(|kind| chronicle(world).slain.contains(kind))
        && (feat.calling.is_none() || feat.calling == *calling)
        && Scope::at_moment(world, None, Some(player), Occasion::default()).all_hold(&feat.when)
}
