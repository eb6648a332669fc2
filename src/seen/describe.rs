//! Descriptions, generated from the features that the player knows of.

use super::*;

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub text: String,
    pub kind: LineKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineKind {
    Flavor,
    Fact,
    /// A feature whose conditions hold now.
    Active,
    Dormant,
    Better,
    Worse,
}

fn line(kind: LineKind, text: impl AsRef<str>) -> Line {
    Line { text: capitalized(text.as_ref()), kind }
}

impl Seen<'_> {
    pub fn describe(&self, serial: Serial) -> Vec<Line> {
        let Some(entity) = self.visible_item(serial) else { return Vec::new() };
        let (world, item) = (self.world, self.look_at(entity));
        let (face, id) = (&item.face, &world.item(entity).id);
        let in_disguise = item.is_unknown() && !world.bearer(entity).is_some_and(|bearer| world.is_trader(bearer));
        let mut lines: Vec<Line> =
            (!face.description.is_empty()).then(|| line(LineKind::Flavor, &face.description)).into_iter().collect();
        if in_disguise {
            let is_pooled = world.def(entity).pool().is_some();
            lines.push(line(
                LineKind::Fact,
                if is_pooled { "You do not know what it does." } else { "There is more to it than meets the eye." },
            ));
            if if is_pooled { world.knowledge().sensed.contains(id) } else { item.cursed.is_some() } {
                let is_bad = world.def(entity).harmful;
                lines.push(if is_bad {
                    line(LineKind::Worse, "Its magic is bad.")
                } else {
                    line(LineKind::Better, "Its magic is good.")
                });
            }
        } else if let Some(magic) = &face.magic {
            lines.push(line(LineKind::Fact, format!("{:?} magic.", magic.class)));
        }
        lines.extend(self.feature_lines(entity, face));
        for (what, state) in [("Fuel", item.fuel), ("Charges", item.charges), ("Durability", item.durability)] {
            lines.extend(state.map(|(left, full)| line(LineKind::Fact, format!("{what}: {left} of {full}."))));
        }
        if face.initiative_penalty != 0 {
            lines.push(line(
                LineKind::Fact,
                format!("{:+} speed while worn.", -SPEED_LOST_A_PENALTY * face.initiative_penalty),
            ));
        }
        match item.cursed {
            Some(true) => lines.push(line(LineKind::Worse, "Cursed: once on, it will not come off.")),
            None if face.has::<Wear>()
                && (face.curse_chance > 0.0 || in_disguise)
                && world.parent(entity).is_none_or(|parent| world.is_item(parent) || world.is_player(parent)) =>
            {
                lines.push(line(
                    LineKind::Fact,
                    if face.curse_chance >= 0.5 { "It is very likely cursed." } else { "It might be cursed." },
                ));
            }
            _ => {}
        }
        lines.extend(self.comparison(&item));
        lines.push(line(
            LineKind::Fact,
            format!("Weight {}, worth {} gold.", (face.weight * 100.0).round() / 100.0, face.cost),
        ));
        lines
    }

    pub(super) fn feature_lines(&self, item: Entity, def: &ItemDef) -> Vec<Line> {
        let world = self.world;
        let names = |kind, id: &str| term(world.catalog(), kind, id);
        let describe = |feature: &Feature| {
            let text = feature_text(feature, &names).filter(|text| !text.is_empty())?;
            let when = feature.when();
            // Most things have some penalty for when they are cursed, and it is not worth a line until they are.
            if when.contains(&Condition::Cursed) && !world.item(item).shows_curse() && def.curse_chance < 0.5 {
                return None;
            }
            if when.is_empty() {
                return Some(line(LineKind::Fact, format!("{text}.")));
            }
            let state = |condition: &Condition| {
                format!("{} ({})", condition.phrase(&names), if holds(world, item, condition) { "yes" } else { "no" })
            };
            let kind = if all_hold(world, item, when) { LineKind::Active } else { LineKind::Dormant };
            Some(line(kind, format!("{text}, while {}.", listed(&when.iter().map(state).collect::<Vec<_>>()))))
        };
        def.features.iter().filter_map(describe).collect()
    }

    /// How each stat would change if an item were put on in place of what is there, and for power, its mean blow.
    pub fn change_if_worn(&self, item: &SeenItem) -> Option<(Vec<(Stat, f32)>, Vec<SeenItem>)> {
        let world = self.world;
        let entity = self.visible_item(item.serial).filter(|_| !item.equipped)?;
        let displaced = displaced_by(world, world.player(), &item.face, &item.face.first::<Wear>()?.slot);
        let (mut before, mut after) = (Stats::default(), Stats::default());
        let count = |stats: &mut Stats, item: Entity, def: &ItemDef, worn| {
            add_item(stats, def, worn, |when| would_hold(world, item, when, worn))
        };
        count(&mut after, entity, &item.face, true);
        if item.letter.is_some() {
            count(&mut before, entity, &item.face, false);
        }
        for &worn in &displaced {
            count(&mut before, worn, face(world, worn), true);
            count(&mut after, worn, face(world, worn), false);
        }
        let value = |stats: &Stats, stat| if stat == Stat::Power { stats.mean_blow() } else { stats.get(stat) as f32 };
        let changes = Stat::ALL
            .iter()
            .map(|&stat| (stat, value(&after, stat) - value(&before, stat)))
            .filter(|&(_, change)| change != 0.0);
        Some((changes.collect(), displaced.into_iter().map(|worn| self.look_at(worn)).collect()))
    }

    fn comparison(&self, item: &SeenItem) -> Vec<Line> {
        let Some((changes, displaced)) = self.change_if_worn(item) else { return Vec::new() };
        let displaced: Vec<String> = displaced.into_iter().map(|worn| worn.name).collect();
        let heading = if displaced.is_empty() {
            "If equipped".into()
        } else {
            format!("In place of your {}", listed(&displaced))
        };
        let change = |&(stat, by): &(Stat, f32)| {
            let kind = if (by > 0.0) != (stat == Stat::Appetite) { LineKind::Better } else { LineKind::Worse };
            line(kind, format!("{heading}: {}.", stat_change(format!("{by:+}"), stat)))
        };
        changes.iter().map(change).collect()
    }
}

fn stat_change(amount: String, stat: Stat) -> String {
    format!("{amount} {}", stat.label()).replace(" %", "%")
}

fn feature_text(feature: &Feature, names: &dyn Fn(Kind, &str) -> String) -> Option<String> {
    let area = |radius: i32| if radius > 0 { format!(" in radius {radius}") } else { String::new() };
    let odds =
        |chance: f32| if chance < 1.0 { format!(" ({:.0}% of the time)", chance * 100.0) } else { String::new() };
    let some_effects = |effects: &Vec<Effect>| Some(effects.phrase(names)).filter(|phrase| !phrase.is_empty());
    Some(match feature {
        Feature::Wear(wear) => {
            format!("Slot: {}{}", wear.slot.phrase(names), if wear.two_handed { ", two-handed" } else { "" })
        }
        Feature::Attack(attack) => {
            let parts = [
                attack.damage.map(|dice| format!("{dice} damage")),
                (attack.power != 0).then(|| format!("{:+} power", attack.power)),
                (attack.hit != 0).then(|| format!("{:+} to hit", attack.hit)),
                (attack.range > 1)
                    .then(|| format!("{} {}", if attack.reaches { "reach" } else { "range" }, attack.range)),
            ];
            parts.into_iter().flatten().collect::<Vec<_>>().join(", ") + if attack.thrown { " when thrown" } else { "" }
        }
        Feature::Armor(armor) => (armor.bonus != 0).then(|| format!("{:+} defense", armor.bonus))?,
        Feature::Modifier(modifier) => stat_change(format!("{:+}", modifier.add), modifier.stat),
        Feature::OnOff(_) => return None,
        Feature::Light(light) => {
            format!("{} to range {}", if light.flame { "An open flame that shines" } else { "Shines" }, light.range)
        }
        Feature::Consume(consume) => {
            let aim = match consume.aim {
                Aim::User => "Used".into(),
                Aim::Cell if consume.shape == Shape::Line => format!("Along a line of up to {}", consume.range),
                Aim::Cell => format!("Aimed within {}", consume.range),
                Aim::Nearest => format!("At the nearest enemy within {}", consume.range),
            };
            format!(
                "{aim}{}: {}{}",
                if consume.shatters { " or thrown" } else { "" },
                some_effects(&consume.effects)?,
                area(consume.radius)
            )
        }
        Feature::Container(bag) => {
            let kinds: Vec<String> = bag.accepts.iter().map(|what| what.phrase(names)).collect();
            let room = if bag.capacity == 0 { "any number of".into() } else { bag.capacity.to_string() };
            let only = if kinds.is_empty() { String::new() } else { format!(": {} only", listed(&kinds)) };
            let lighter = if bag.lightens > 0.0 {
                format!(", which weigh {:.0}% less", bag.lightens * 100.0)
            } else {
                String::new()
            };
            format!("{}{only}{lighter}", agree_with_counts(&format!("Holds {room} stack(s)")))
        }
        Feature::Ingredient(recipe) => {
            let result = recipe
                .makes
                .as_ref()
                .map_or_else(|| recipe.effects.phrase(names), |made| format!("makes {}", made.phrase(names)));
            format!("With {}: {result}", recipe.with.phrase(names))
        }
        Feature::Produce(produce) => format!("Used: yields {}{}", produce.item.phrase(names), odds(produce.chance)),
        Feature::Trigger(trigger) => {
            let moment = match trigger.on {
                Moment::Use => "Used".into(),
                Moment::Hit => "On a hit".into(),
                Moment::Struck => "When struck".into(),
                Moment::Kill => "On a kill".into(),
                Moment::Equip => "When put on".into(),
                Moment::Unequip => "When taken off".into(),
                Moment::Drop => "When dropped".into(),
                Moment::Land => "When it lands".into(),
                Moment::Break => "When it breaks".into(),
                Moment::BurnOut => "When it burns out".into(),
                Moment::Every(Int(1)) => "Each turn".into(),
                Moment::Every(Int(turns)) => format!("Every {turns} turns"),
            };
            let whom = if trigger.target == Target::Other { ", to the foe" } else { "" };
            format!(
                "{moment}{}{whom}: {}{}",
                odds(trigger.chance),
                some_effects(&trigger.effects)?,
                area(trigger.radius)
            )
        }
    })
}
