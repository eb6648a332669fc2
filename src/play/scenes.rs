//! When the opening, the victory and the cards for regions and guardians come and go.

use super::{Dialog, FrameStep, Redraw, SeenCache, UiState};
use crate::{
    content::{CreatureDef, CreatureId, RegionDef},
    seen::Session,
};
use bevy::prelude::*;
use std::sync::Arc;

/// A slow frame, or a hidden page, does not use a scene up.
const MAX_FRAME: f32 = 0.25;

/// It fills the screen, and takes the key that skips it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scene {
    Opening,
    Victory,
}

impl Scene {
    /// Of its entry in `scenes`.
    pub fn id(self) -> &'static str {
        match self {
            Scene::Opening => "opening",
            Scene::Victory => "victory",
        }
    }

    pub fn seconds(self) -> f32 {
        match self {
            Scene::Opening => 12.0,
            Scene::Victory => 18.0,
        }
    }
}

/// It lies over the top of the map. The key that puts it away still does what it would have done.
#[derive(Clone, Debug, PartialEq)]
pub enum Card {
    Region(Arc<RegionDef>),
    Guardian(Arc<CreatureDef>),
}

impl Card {
    pub const SECONDS: f32 = 7.0;
}

/// What has had its card, or was already behind the player when the game was entered.
#[derive(Default)]
struct Introduced {
    game: u64,
    deepest: i32,
    guardians: Vec<CreatureId>,
}

pub(super) fn plugin(app: &mut App) {
    let systems = (deal_cards.run_if(resource_changed::<SeenCache>), advance);
    app.add_systems(Update, systems.chain().after(FrameStep::Rules).before(FrameStep::Draw));
}

fn deal_cards(
    (session, cache): (Res<Session>, Res<SeenCache>),
    mut ui_state: ResMut<UiState>,
    mut introduced: Local<Introduced>,
) {
    let depth = cache.status.depth;
    if introduced.game != session.game.identity() {
        *introduced = Introduced { game: session.game.identity(), deepest: cache.status.deepest, ..default() };
        ui_state.card = None;
    }
    if let Some(region) = session.seen().region().filter(|region| region.depth > introduced.deepest) {
        ui_state.card = Some((Card::Region(region.clone()), 0.0));
    }
    introduced.deepest = introduced.deepest.max(depth);
    let in_first_phase = cache.creatures.iter().filter(|creature| creature.phases_begun <= 1);
    for kind in in_first_phase.filter_map(|creature| creature.species.as_ref()) {
        if !kind.phases.is_empty() && !introduced.guardians.contains(&kind.id) {
            introduced.guardians.push(kind.id.clone());
            ui_state.card = Some((Card::Guardian(kind.clone()), 0.0));
        }
    }
}

fn advance(mut ui_state: ResMut<UiState>, mut redraw: ResMut<Redraw>, time: Res<Time>) {
    let seconds = time.delta_secs().min(MAX_FRAME);
    if let Some((_, age)) = &mut ui_state.card {
        *age += seconds;
        redraw.request();
    }
    ui_state.card.take_if(|(_, age)| *age > Card::SECONDS);
    match ui_state.dialog() {
        Some(&Dialog::Scene(scene)) if ui_state.scene_age >= scene.seconds() => ui_state.close(),
        Some(Dialog::Scene(_)) => {
            ui_state.scene_age += seconds;
            redraw.request();
        }
        _ => ui_state.scene_age = 0.0,
    }
}
