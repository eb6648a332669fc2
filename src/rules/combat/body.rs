//! Hunger, natural healing, death and experience.

use crate::rules::prelude::*;

const TURNS_A_STARVING_WOUND: i32 = 25;
const MAX_LEVEL: i32 = 99;

pub fn hunger(world: &mut World) {
    if world.run().arena {
        return;
    }
    let (player, was_hungry, was_fed) = (world.player(), world.run().is_hungry(), world.run().fed);
    let appetite = (100 + world.stat(player, Stat::Appetite)).max(0);
    world.run_mut().fed = (was_fed - appetite).max(0);
    match (was_fed, world.run().fed) {
        (1.., 0) => world.tell(Tone::Bad, "You are starving! Eat something."),
        (0, 0) if world.run().turn % TURNS_A_STARVING_WOUND == 0 => harm(world, player, 1, None, "hunger"),
        _ if world.run().is_hungry() && !was_hungry => world.tell(Tone::Warning, "You are getting hungry."),
        _ => {}
    }
}

/// The player heals while fed. Other creatures heal only with `Regen`.
pub fn mend(world: &mut World) {
    if world.run().arena {
        return;
    }
    let needed = i64::from(world.catalog().rules.healing_turns) * 100;
    for creature in world.creatures().to_vec() {
        let (regen, max_hp) = (world.stat(creature, Stat::Regen), world.stat(creature, Stat::MaxHp));
        let heals = if world.is_player(creature) { world.run().fed > 0 } else { regen > 0 };
        if heals && !world.is_missing(creature) && (1..max_hp).contains(&world.creature(creature).hp) {
            let mut body = world.creature_mut(creature);
            let progress = i64::from(body.mending) + i64::from(max_hp) * i64::from(100 + regen).max(0);
            body.hp = (i64::from(body.hp) + progress / needed).min(max_hp.into()) as i32;
            body.mending = (progress % needed) as i32;
        }
    }
}

pub fn bury(world: &mut World) {
    let slain: Vec<Entity> =
        world.creatures().iter().skip(1).copied().filter(|&creature| !world.is_alive(creature)).collect();
    for creature in slain {
        let (def, cell) = (world.species(creature).clone(), world.cell(creature));
        let earned = !world.creature(creature).conjured;
        for item in world.contents(creature).to_vec() {
            lay(world, item, cell);
        }
        remove_creature(world, creature);
        if !def.on_death.is_empty() {
            queue(
                world,
                Job {
                    radius: def.death_radius,
                    color: Some(def.color),
                    ..Job::at(cell, &def.on_death, cause_of(&def))
                },
            );
        }
        world.run_mut().kills += 1;
        if earned && !world.run().is_over() {
            gain_xp(world, def.xp);
        }
    }
}

fn gain_xp(world: &mut World, xp: i32) {
    let (rules, player, xp) = (world.catalog().rules.clone(), world.player(), (world.run().xp + xp).min(CEILING));
    world.run_mut().xp = xp;
    while world.is_alive(player)
        && world.run().level < MAX_LEVEL
        && i64::from(xp) >= Run::xp_for(world.run().level + 1, &rules)
    {
        let mut run = world.run_mut();
        run.level += 1;
        run.gifts += 1;
        boost(world, player, Stat::MaxHp, rules.hp_per_level);
        world.tell(Tone::Good, format!("You reach level {}!", world.run().level));
        world.cue(Cue::NewLevel);
    }
}

pub fn choose(world: &mut World, gift: Gift) -> Outcome {
    ensure(world.run().gifts > 0, || "You have no new level to spend.")?;
    let (stat, amount, feeling) = match gift {
        Gift::Health => (Stat::MaxHp, world.catalog().rules.hp_gift, "hardier"),
        Gift::Power => (Stat::Power, 1, "stronger"),
        Gift::Defense => (Stat::Defense, 1, "tougher"),
    };
    world.run_mut().gifts -= 1;
    boost(world, world.player(), stat, amount);
    world.tell(Tone::Good, format!("You feel {feeling}."));
    Ok(Cost::Free)
}
