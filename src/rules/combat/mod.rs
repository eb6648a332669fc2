//! Blows, shots and throws, the one way that damage is dealt, hunger and healing, death and experience.

mod blows;
mod bumping;
mod damage;
mod death;
mod health;
#[cfg(test)]
mod tests;
mod throwing;

pub use {
    blows::{PERCENT_LOST_UNSEEN, is_cowed, shoot, strike, strike_one, wait, with_force},
    bumping::{can_kindle, leap, step_or_strike},
    damage::{Damage, DamageKind, DamageReport, damage_after, deal_damage},
    death::{dismiss, gain_xp, remove_dead, spend_level_up},
    health::{heal, hunger, regenerate},
    throwing::throw,
};

use crate::model::add_schedule;
use bevy::app::App;
use death::Deaths;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Deaths>().init_resource::<damage::BeingHarmed>();
    add_schedule(app, health::HealingSchedule, health::heal_naturally);
}
