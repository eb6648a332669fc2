//! What can never act in a creature, a status, a terrain or a vault.

use crate::content::{
    Behaviour, Catalog, Effect, Subject, Tier,
    library::Sections,
    merge::{Report, Stack},
};

/// As a file writes it, less its brackets.
pub fn name_of(effect: &Effect) -> String {
    format!("{effect:?}").chars().take_while(char::is_ascii_alphabetic).collect()
}

fn idle<E>(stack: &Stack<E>, field: &str, why: &str, report: &mut Report) {
    report.field(stack.place_of(field), field, format!("the `{field}` of `{}` does nothing: {why}", stack.id));
}

/// These effects come from no item, and without `has_user` from no creature either.
fn check_effects<E>(stack: &Stack<E>, field: &str, effects: &[Effect], has_user: bool, report: &mut Report) {
    for effect in effects {
        let lacks = match effect {
            Effect::Blink | Effect::Swap | Effect::OnUser(_) if !has_user => "no user",
            _ if effect.subject() == Subject::Item => "no item; put it in `OnPack([…])` to reach what is carried",
            _ => continue,
        };
        let cause =
            format!("`{}` in the `{field}` of `{}` has nothing to act on: there is {lacks}", name_of(effect), stack.id);
        report.field(stack.place_of(field), field, cause);
    }
}

pub fn check(catalog: &Catalog, sections: &Sections, report: &mut Report) {
    for (def, stack) in catalog.creatures.iter().zip(&sections.creatures.list) {
        check_effects(stack, "on_hit", &def.on_hit, true, report);
        check_effects(stack, "on_death", &def.on_death, false, report);
        for behaviour in &def.behaviours {
            if let Behaviour::Casts { effects, .. } | Behaviour::Tends { effects, .. } = behaviour {
                check_effects(stack, "behaviours", effects, true, report);
            }
        }
        let acts_on_creatures = |effect: &Effect| {
            effect.subject() == Subject::Creatures && !matches!(effect, Effect::Damage(_) | Effect::Burn(_))
        };
        if def.is_peaceful() && !def.on_hit.is_empty() {
            idle(stack, "on_hit", "a peaceful creature never strikes", report);
        } else if def.on_hit_chance == 0.0 && !def.on_hit.is_empty() {
            idle(stack, "on_hit", "its `on_hit_chance` is 0", report);
        }
        if def.is_peaceful() && !def.on_death.is_empty() {
            idle(stack, "on_death", "a peaceful creature never dies", report);
        } else if def.death_radius == 0 && !def.on_death.is_empty() && def.on_death.iter().all(acts_on_creatures) {
            idle(stack, "on_death", "with no `death_radius`, nobody is there", report);
        }
    }
    for (def, stack) in catalog.statuses.iter().zip(&sections.statuses.list) {
        check_effects(stack, "each_turn", &def.each_turn, false, report);
    }
    for (def, stack) in catalog.terrain.iter().zip(&sections.terrain.list) {
        check_effects(stack, "effects", &def.effects, false, report);
        if def.solid && !def.effects.is_empty() {
            idle(stack, "effects", "nobody can step on what is `solid`", report);
        }
        if def.then.is_some() && def.lasts.is_none() {
            idle(stack, "then", "it has no `lasts`", report);
        }
        if def.fire && def.light.is_none() {
            idle(stack, "fire", "only a terrain with a `light` burns and spreads", report);
        }
    }
    for (def, stack) in catalog.vaults.iter().zip(&sections.vaults.list) {
        // A mod may well take the base game's vaults out of its regions.
        let is_modded = stack.last_place().file.source.key.tier != Tier::BASE;
        if is_modded && !catalog.regions.iter().any(|region| region.vaults.contains(&def.id)) {
            report.field(
                stack.last_place(),
                "id",
                format!("the vault `{}` is never built: no region lists it", def.id),
            );
        }
    }
}
