//! Trying a guardian with each of two styles, from the same moment of one game.

use super::{Bot, build::Build, style::Style};
use crate::{
    content::{CreatureId, Deed},
    seen::Game,
};

/// A guardian that outlasts this has not been beaten.
const MAX_ACTIONS: usize = 1500;

pub struct Trial {
    pub guardian: CreatureId,
    pub is_won_by_full: bool,
    pub is_won_by_attack_only: bool,
}

impl Trial {
    /// `game` is left as it is.
    pub fn of(game: &Game, guardian: CreatureId, build: &Build) -> Trial {
        let save = game.save();
        let slain = game.seen().deed(Deed::Guardians);
        let is_won_by = |style: Style| {
            let Ok(mut game) = Game::restore(game.seen().catalog().clone(), &save) else { return false };
            let mut bot = Bot::new(style, build.clone());
            for _ in 0..MAX_ACTIONS {
                let Some(action) = bot.decide(game.seen()) else { break };
                bot.act(&mut game, action);
                if game.seen().deed(Deed::Guardians) > slain {
                    return !game.is_over();
                }
            }
            false
        };
        Trial { guardian, is_won_by_full: is_won_by(Style::Full), is_won_by_attack_only: is_won_by(Style::AttackOnly) }
    }
}
