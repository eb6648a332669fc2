//! All damage goes through [`deal_damage`]: it is lessened, told of, taken, and then answered.

use super::death::die;
use crate::{
    content::{DamageType, Moment, Trait, Trigger},
    model::{
        Blame, Creatures, Cue, ImmediateEffects, Items, Logging, Lookup, MAX_COUNTER, Occasion, Side, Tally, Tone,
        alert,
    },
    rules::{
        equipment::resistance,
        features::triggers::{self, Owner},
        lighting::{is_witnessed, who_does},
        statuses::end_statuses,
    },
};
use bevy::ecs::prelude::{Entity, Resource, World};

const MAX_NESTED_HARM: usize = 4;

/// Those whose `Harmed` triggers are running.
#[derive(Resource, Default)]
pub(super) struct BeingHarmed(Vec<Entity>);

pub struct DamageDone {
    pub amount: i32,
    /// No more than the health that there was.
    pub lost: i32,
}

pub struct Damage<'a> {
    pub victim: Entity,
    /// Before resistance, but for a blow after defense.
    pub amount: i32,
    pub kind: DamageKind<'a>,
    pub by: Option<Entity>,
    /// What the death screen says if it kills the player.
    pub cause: &'a str,
    pub report: DamageReport<'a>,
}

#[derive(Clone, Copy)]
pub enum DamageKind<'a> {
    /// Lessened by resistance to this.
    Of(&'a str),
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

pub fn deal_damage(world: &mut World, damage: Damage) -> DamageDone {
    let Damage { victim, by, .. } = damage;
    let is_player = world.is_player(victim);
    // Villagers are beyond harm, so that no stray blast can close a shop.
    let can_be_harmed = |world: &World| world.is_alive(victim) && world.creature(victim).side() != Side::Neutral;
    let mut amount = lessened(world, &damage);
    if amount > 0 && can_be_harmed(world) {
        amount = answer_harm(world, &damage, amount);
    }
    if !world.is_alive(victim) {
        return DamageDone { amount: 0, lost: 0 };
    }
    let is_harmed = amount > 0 && can_be_harmed(world);
    let tone = if is_player { Tone::Bad } else { Tone::Plain };
    match damage.report {
        DamageReport::Blow(blow) => world.tell(tone, format!("{blow} for {amount}.")),
        DamageReport::Taken if is_harmed && is_witnessed(world, victim) => {
            world.tell(tone, format!("{} {amount} damage.", who_does(world, victim, "take", "takes")));
        }
        DamageReport::Taken | DamageReport::Silent => {}
    }
    if !is_harmed {
        return DamageDone { amount: 0, lost: 0 };
    }
    let at = world.cell(victim);
    let lost = amount.min(world.creature(victim).hp);
    world.creature_mut(victim).hp -= lost;
    let mut tally = world.shared_mut::<Tally>();
    tally.counts.harms_to_player += u32::from(is_player && tally.blame == Blame::Ground);
    if is_witnessed(world, victim) {
        world.cue(Cue::Hurt { at, amount, is_player });
    }
    end_statuses(world, victim, |status| status.traits.contains(&Trait::Fragile));
    let by = by.filter(|&by| by != victim && world.is_alive(by));
    alert(world, victim, by.map_or(at, |by| world.cell(by)));
    if !world.is_alive(victim) {
        die(world, victim, by, amount, damage.cause);
    } else if by.is_some() {
        triggers::run_carried(world, victim, Moment::Struck, Occasion { amount, ..Occasion::with(by) });
    }
    DamageDone { amount, lost }
}

/// Runs the victim's `Harmed` triggers one after another, and returns what they leave of the damage.
fn answer_harm(world: &mut World, &Damage { victim, by, kind, .. }: &Damage, mut amount: i32) -> i32 {
    let owners = triggers::owners(world, victim, Moment::Harmed);
    let under_way = &mut world.shared_mut::<BeingHarmed>().into_inner().0;
    if owners.is_empty() || under_way.contains(&victim) || under_way.len() >= MAX_NESTED_HARM {
        return amount;
    }
    under_way.push(victim);
    let ImmediateEffects(carry_out) = *world.shared();
    let answers = |trigger: &Trigger| {
        let is_of_kind = |wanted: &str| matches!(kind, DamageKind::Of(kind) if kind == wanted);
        trigger.on == Moment::Harmed && trigger.kind.as_ref().is_none_or(|wanted| is_of_kind(wanted.as_str()))
    };
    for owner in owners {
        // An earlier trigger may have stopped the damage, or used this item up.
        let is_due =
            |world: &World, amount: i32| amount > 0 && !matches!(owner, Owner::Item(item) if !world.is_item(item));
        let occasion = |amount| Occasion { amount, ..Occasion::with(by.filter(|&by| by != victim)) };
        let due =
            if is_due(world, amount) { triggers::active(world, owner, occasion(amount), answers) } else { Vec::new() };
        for trigger in due {
            if is_due(world, amount)
                && let Some(queued) = triggers::prepare(world, owner, &trigger, Some(victim), occasion(amount))
            {
                amount = carry_out(world, queued);
            }
        }
    }
    world.shared_mut::<BeingHarmed>().0.pop();
    amount
}

fn lessened(world: &World, &Damage { victim, amount, kind, by, .. }: &Damage) -> i32 {
    match kind {
        DamageKind::Of(kind) => {
            let resisted = resistance(world, victim, kind, by);
            // `FireResist` has always rounded in its bearer's favour, and mods count on it.
            let rounding = if kind == DamageType::FIRE { 0 } else { 50 };
            ((i64::from(amount) * i64::from(100 - resisted) + rounding) / 100).min(MAX_COUNTER.into()) as i32
        }
        DamageKind::Direct => amount,
    }
}

/// Defense is taken off a blow, but a quarter of it always gets through.
pub fn damage_after(raw: i32, defense: i32) -> i32 {
    raw.saturating_sub(defense).max((raw + 3) / 4).max(0)
}
