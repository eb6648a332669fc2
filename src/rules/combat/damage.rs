//! All damage goes through [`deal_damage`]: it is lessened, told of, taken, and then answered.

use super::death::die;
use crate::{
    content::{Moment, Stat, Trait},
    model::{Creatures, Cue, Items, Logging, Tone, alert},
    rules::{
        equipment::stat_of,
        features::triggers,
        lighting::{is_witnessed, who_does},
        statuses::end_statuses,
    },
};
use bevy::ecs::prelude::{Entity, World};

pub struct Damage<'a> {
    pub victim: Entity,
    /// Before anything lessens it.
    pub amount: i32,
    pub kind: DamageKind,
    pub by: Option<Entity>,
    /// What the death screen says if it kills the player.
    pub cause: &'a str,
    pub report: DamageReport<'a>,
}

#[derive(Clone, Copy)]
pub enum DamageKind {
    /// Lessened by defense.
    Blow,
    /// Lessened by fire resistance.
    Fire,
    Direct,
}

#[derive(Clone, Copy)]
pub enum DamageReport<'a> {
    /// All but the amount: "you hit the rat".
    Blow(&'a str),
    /// "The rat takes 3 damage", if it is seen.
    Taken,
    Silent,
}

/// Returns the health that was lost.
pub fn deal_damage(world: &mut World, damage: Damage) -> i32 {
    let Damage { victim, by, .. } = damage;
    let amount = lessened(world, &damage);
    let is_player = world.is_player(victim);
    // Villagers are beyond harm, so that no stray blast can close a shop.
    let is_harmed = amount > 0 && world.is_alive(victim) && (is_player || world.is_enemy(victim));
    let tone = if is_player { Tone::Bad } else { Tone::Plain };
    match damage.report {
        DamageReport::Blow(blow) => world.tell(tone, format!("{blow} for {amount}.")),
        DamageReport::Taken if is_harmed && is_witnessed(world, victim) => {
            world.tell(tone, format!("{} {amount} damage.", who_does(world, victim, "take", "takes")));
        }
        DamageReport::Taken | DamageReport::Silent => {}
    }
    if !is_harmed {
        return 0;
    }
    let at = world.cell(victim);
    let lost = amount.min(world.creature(victim).hp);
    world.creature_mut(victim).hp -= lost;
    if is_witnessed(world, victim) {
        world.cue(Cue::Hurt { at, amount, is_player });
    }
    end_statuses(world, victim, |status| status.traits.contains(&Trait::Fragile));
    let by = by.filter(|&by| by != victim && world.is_alive(by));
    alert(world, victim, by.map_or(at, |by| world.cell(by)));
    if !world.is_alive(victim) {
        die(world, victim, by, damage.cause);
    } else if by.is_some() {
        triggers::run_carried(world, victim, Moment::Struck, by);
    }
    lost
}

fn lessened(world: &World, &Damage { victim, amount, kind, .. }: &Damage) -> i32 {
    match kind {
        DamageKind::Blow => damage_after(amount, stat_of(world, victim, Stat::Defense)),
        DamageKind::Fire => {
            let resisted = stat_of(world, victim, Stat::FireResist).clamp(-1000, 100);
            (i64::from(amount) * i64::from(100 - resisted) / 100) as i32
        }
        DamageKind::Direct => amount,
    }
}

/// Defense is taken off a blow, but a quarter of it always gets through.
pub fn damage_after(raw: i32, defense: i32) -> i32 {
    raw.saturating_sub(defense).max((raw + 3) / 4).max(0)
}
