//! Features, conditions and effects in English, addressed to whoever would hold the item.

mod conditions;
mod effects;

pub use {conditions::describe_conditions, effects::describe_effects};

use super::{
    aim::{Affects, Aim, Aiming, Shape},
    creature::{StatusDef, Trait},
    feature::{Ability, Attack, Container, Feature, Moment, Target, Trigger, Wear},
    formula::Roll,
    ids::{DamageType, Kind},
    phrase::{Phrase, agree_with_counts, listed},
    queries::Subject,
    stat::Stat,
    values::Dice,
    vocabulary::{Condition, Effect},
};

/// Gives the name that the player knows for an id.
type Names<'a> = &'a dyn Fn(Kind, &str) -> String;

/// In the phrase of an effect, whoever is affected.
const WHOM: &str = "\t";
const PERCENT_A_POINT: i32 = 5;

/// `more` or `less` by the sign, with the size in place of `#`.
fn by_sign(amount: i32, more: &str, less: &str) -> String {
    if amount < 0 { less } else { more }.replace('#', &amount.unsigned_abs().to_string())
}

impl Stat {
    /// "+2 power", or "+10% healing".
    pub fn describe_change(self, amount: &str) -> String {
        format!("{amount} {}", self.label()).replace(" %", "%")
    }

    fn describe_bonus(self, add: i32) -> String {
        let odds = add.saturating_mul(PERCENT_A_POINT);
        match self {
            Stat::Power => by_sign(add, "adds # to each blow", "takes # from each blow"),
            Stat::Defense => by_sign(add, "stops # damage from each blow", "lets # more damage through from each blow"),
            Stat::MaxHp => by_sign(add, "adds # to your full health", "takes # from your full health"),
            Stat::Speed => by_sign(add, "makes you #% faster", "makes you #% slower"),
            Stat::Stealth => {
                by_sign(add, "lets you come # cell(s) closer unnoticed", "gets you noticed # cell(s) sooner")
            }
            Stat::Hit => by_sign(odds, "adds #% to your chance to hit", "takes #% from your chance to hit"),
            Stat::Evasion => by_sign(odds, "lets you dodge #% more blows", "gets you hit #% more often"),
            Stat::Regen => by_sign(add, "mends your wounds #% faster", "mends your wounds #% slower"),
            Stat::Carry => by_sign(add, "lets you carry # more weight", "lets you carry # less weight"),
            Stat::Darkvision => {
                by_sign(add, "lets you see # cell(s) with no light", "takes # from your sight in the dark")
            }
            Stat::Sense => {
                by_sign(add, "senses creatures within # cell(s), even through walls", "dulls your senses by #")
            }
            Stat::FireResist => resistance(DamageType::FIRE, add),
            Stat::Appetite => by_sign(add, "makes you hunger #% faster", "makes you hunger #% slower"),
            Stat::Foresight => by_sign(add, "shows a surge coming # turn(s) sooner", "takes # from your foresight"),
            Stat::Force => by_sign(add, "makes your blows do #% more", "makes your blows do #% less"),
            Stat::Dusksight => by_sign(add, "shows shapes # cell(s) off with no light", "takes # from your dusksight"),
            Stat::AttackSpeed => by_sign(add, "quickens your blows by #%", "slows your blows by #%"),
        }
    }
}

fn resistance(kind: &str, percent: i32) -> String {
    let what = if kind == DamageType::BLOW { "damage from blows".into() } else { format!("{kind} damage") };
    format!("{} {what}", by_sign(percent, "stops #% of", "makes you take #% more"))
}

fn resistance_change(kind: &str, percent: i32) -> String {
    let what = if kind == DamageType::BLOW { "blows" } else { kind };
    format!("{} from {what}", by_sign(percent, "#% less harm", "#% more harm"))
}

fn describe_wear(wear: &Wear, names: Names) -> String {
    let slot = wear.slot.phrase(names);
    let is_held = slot.rsplit(' ').next() == Some("hand");
    match (is_held, wear.two_handed, &wear.also) {
        (true, true, _) => "held in both hands".into(),
        (true, _, Some(also)) => {
            format!("held in your {slot}, or in your {} beside another weapon", also.phrase(names))
        }
        (true, _, None) => format!("held in your {slot}"),
        (false, _, Some(also)) => format!("worn on your {slot} or your {}", also.phrase(names)),
        (false, _, None) => format!("worn on your {slot}"),
    }
}

fn describe_attack(attack: &Attack, names: Names) -> String {
    let blow = if attack.thrown { "a throw" } else { "each blow" };
    let damage = match &attack.damage {
        Some(Roll::Dice(dice)) => Some(Dice { bonus: dice.bonus + attack.power, ..*dice }.to_string()),
        Some(formula) if attack.power != 0 => Some(format!("{} {:+}", formula.phrase(names), attack.power)),
        Some(formula) => Some(formula.phrase(names)),
        None => None,
    };
    let power = (attack.power != 0).then(|| format!("{} {blow}", by_sign(attack.power, "adds # to", "takes # from")));
    let whom = if attack.affects == Affects::Enemies { "every enemy" } else { "everyone" };
    let parts = [
        damage.map(|damage| format!("adds {damage} to {blow}")).or(power),
        (attack.hit != 0).then(|| Stat::Hit.describe_bonus(attack.hit)),
        (attack.range > 1)
            .then(|| format!("{} {} cells", if attack.reaches { "reaches" } else { "shoots" }, attack.range)),
        match attack.shape {
            Shape::Burst | Shape::Chain(0) => None,
            Shape::Line => Some(format!("strikes {whom} in a line")),
            Shape::Cone => Some(format!("strikes {whom} in an arc before you")),
            Shape::Around => Some(format!("strikes {whom} around you")),
            Shape::Chain(jumps) => Some(format!("leaps on to {jumps} more foe(s)")),
        },
    ];
    listed(&parts.into_iter().flatten().collect::<Vec<_>>())
}

fn describe_container(bag: &Container, names: Names) -> String {
    let kinds: Vec<String> = bag.accepts.iter().map(|what| what.phrase(names)).collect();
    let room = if bag.capacity == 0 { "any number of".into() } else { bag.capacity.to_string() };
    let of = if kinds.is_empty() { String::new() } else { format!(" of {}", listed(&kinds)) };
    let lighter =
        if bag.lightens > 0.0 { format!(", which weigh {:.0}% less", bag.lightens * 100.0) } else { String::new() };
    let gathers = if bag.gathers { ". They go in by themselves, and are used from where they are" } else { "" };
    format!("holds {room} stack(s){of}{lighter}{gathers}")
}

impl Aiming {
    /// Who is reached. `centre` is the one aimed at: "you", "the foe".
    fn whom(self, centre: &str) -> String {
        let who = match self.affects {
            Affects::Everyone if self.spares_user => "everyone else",
            Affects::Everyone => "everyone",
            Affects::Enemies => "every enemy",
            Affects::Allies if self.spares_user => "every ally",
            Affects::Allies => "everyone on your side",
        };
        match self.shape {
            Shape::Burst if self.radius == 0 => centre.into(),
            Shape::Chain(0) => centre.into(),
            Shape::Burst => format!("{who} within {} cell(s) of {centre}", self.radius),
            Shape::Line => format!("{who} in a line"),
            Shape::Cone => format!("{who} in a cone"),
            Shape::Around => format!("{who} next to {centre}"),
            Shape::Chain(jumps) => format!("{centre} and up to {jumps} more near them"),
        }
    }

    /// What the effects do, if that is anything to speak of.
    fn outcome(self, effects: &[Effect], centre: &str, names: Names) -> Option<String> {
        let mut phrases: Vec<String> = effects.iter().map(|effect| effect.phrase(names)).collect();
        // Naming who is reached gives the area. If nobody is named, it goes with what happens to the ground.
        let on_cells = |effect: &Effect| {
            effect.may(&|effect| effect.subject() == Subject::Cells && !matches!(effect, Effect::Release(..)))
        };
        if let Some(last) = effects.iter().rposition(on_cells).filter(|_| !phrases.concat().contains(WHOM)) {
            let area = match self.shape {
                _ if phrases[last].is_empty() => String::new(),
                Shape::Line => " in a line".into(),
                Shape::Cone => " in a cone".into(),
                Shape::Around => " all around".into(),
                Shape::Burst if self.radius > 0 => format!(" within {} cell(s)", self.radius),
                Shape::Burst | Shape::Chain(_) => String::new(),
            };
            phrases[last] += &area;
        }
        phrases.retain(|phrase| !phrase.is_empty());
        (!phrases.is_empty())
            .then(|| effects::name_whom(&listed(&effects::with_statuses_joined(phrases)), &self.whom(centre)))
    }

    /// "aimed up to 6 cells away, it …". `unaimed` begins it if there is no aim.
    fn describe_use(self, effects: &[Effect], unaimed: &str, names: Names) -> Option<String> {
        let (opening, centre) = match self.aim {
            Aim::User => (unaimed.into(), "you"),
            Aim::Cell if self.range == 1 => ("at arm's length, it ".into(), "the target"),
            Aim::Cell => (format!("aimed up to {} cell(s) away, it ", self.range), "the target"),
            Aim::Nearest => (format!("with an enemy within {} cell(s), it ", self.range), "the nearest"),
        };
        Some(
            opening
                + &self.outcome(effects, centre, names)?
                + if self.through_walls { ", even through walls" } else { "" },
        )
    }
}

fn describe_trigger(trigger: &Trigger, names: Names) -> Option<String> {
    let moment = match trigger.on {
        Moment::Use => "when used".into(),
        Moment::Hit => "when you land a blow".into(),
        Moment::Struck => "when you are struck".into(),
        Moment::Kill => "when you kill".into(),
        Moment::Equip => "when put on".into(),
        Moment::Unequip => "when taken off".into(),
        Moment::Drop => "when dropped".into(),
        Moment::Land => "when it lands".into(),
        Moment::Break => "when it breaks".into(),
        Moment::BurnOut => "when it burns out".into(),
        Moment::Every(1) => "each turn".into(),
        Moment::Every(turns)
            if trigger.effects.iter().any(|effect| matches!(effect, Effect::Destroy | Effect::Transform(_))) =>
        {
            format!("after {turns} turns")
        }
        Moment::Every(turns) => format!("every {turns} turns"),
        Moment::Step => "at each step".into(),
        Moment::PickUp => "when picked up".into(),
        Moment::Harmed => match &trigger.kind {
            Some(kind) if kind.as_str() == DamageType::BLOW => "when a blow is about to hurt you".into(),
            Some(kind) => format!("when you are about to take {kind} damage"),
            None => "when you are about to take damage".into(),
        },
        Moment::Dodge => "when you dodge".into(),
        Moment::Dazzle => "when your beam dazzles a foe".into(),
        Moment::Wait => "when you wait".into(),
    };
    let is_loose = matches!(trigger.on, Moment::Land | Moment::Drop) || trigger.when.contains(&Condition::OnFloor);
    let centre = match trigger.target {
        Target::Other => "the foe",
        Target::Holder if !is_loose => "you",
        Target::Holder if trigger.aiming().is_one_cell() => "whoever is there",
        Target::Holder => "it",
    };
    let outcome = trigger.aiming().outcome(&trigger.effects, centre, names).filter(|_| trigger.odds() > 0.0)?;
    Some(format!("{moment},{} it {outcome}", odds(trigger.odds())))
}

fn describe_ability(ability: &Ability, own_words: Option<String>, names: Names) -> String {
    let what = own_words.or_else(|| ability.aiming().describe_use(&ability.effects, "it ", names));
    let mut text = format!("{} (ability): {}", ability.name(), what.as_deref().unwrap_or("it can be used"));
    let prices: Vec<String> =
        ability.spends.iter().map(|(counter, amount)| format!("{amount} {}", counter.phrase(names))).collect();
    if !prices.is_empty() {
        text += &format!(". Costs {}", listed(&prices));
    }
    if ability.cooldown > 1 {
        text += &format!(". Ready again in {} turns", ability.cooldown);
    }
    text
}

fn odds(chance: f32) -> String {
    if chance < 1.0 { format!(" {:.0}% of the time", chance * 100.0) } else { String::new() }
}

impl StatusDef {
    /// "+4 power and +15 carry". `None` if it has no numbers, or if they are the lesser part of what it does.
    pub fn describe(&self, names: Names) -> Option<String> {
        let stats = self.stats.iter().map(|change| {
            let unit = if change.stat == Stat::Speed { "%" } else { "" };
            change.stat.describe_change(&format!("{:+}{unit}", change.add))
        });
        let each_turn = Some(describe_effects(&self.each_turn, "its bearer", names)).filter(|text| !text.is_empty());
        let resists = self.features.iter().filter_map(|feature| match feature {
            Feature::Resist(resist) if resist.when.is_empty() => {
                Some(resistance_change(resist.kind.as_str(), resist.percent))
            }
            _ => None,
        });
        let parts: Vec<String> =
            stats.chain(resists).chain(each_turn.map(|text| format!("each turn it {text}"))).collect();
        let is_all_numbers = self.traits.iter().all(|kind| *kind == Trait::Quenchable) && !parts.is_empty();
        is_all_numbers.then(|| agree_with_counts(&listed(&parts)))
    }
}

impl Feature {
    /// What it does, less its conditions, if there is anything to say.
    pub fn describe(&self, names: Names) -> Option<String> {
        let own_words = self.text().map(|text| text.phrase(names).trim_end_matches('.').to_owned());
        let text = match self {
            _ if own_words.as_deref() == Some("") => return None,
            Feature::Ability(ability) => describe_ability(ability, own_words, names),
            _ if own_words.is_some() => own_words?,
            Feature::Wear(wear) => describe_wear(wear, names),
            Feature::Attack(attack) => describe_attack(attack, names),
            Feature::Armor(armor) => (armor.bonus != 0).then(|| Stat::Defense.describe_bonus(armor.bonus))?,
            Feature::Modifier(modifier) => (modifier.add != 0).then(|| modifier.stat.describe_bonus(modifier.add))?,
            Feature::Resist(resist) => {
                (resist.percent != 0).then(|| resistance(resist.kind.as_str(), resist.percent))?
            }
            Feature::Shutter(_) => "has a shutter, which takes no time to close or to narrow to a longer beam".into(),
            Feature::OnOff(_) => return None,
            Feature::Light(light) => {
                format!(
                    "{} {} cell(s)",
                    if light.flame { "burns with an open flame, and lights" } else { "lights" },
                    light.range
                )
            }
            Feature::Consume(consume) => {
                let thrown =
                    if consume.shatters && consume.aim == Aim::User { ". Thrown, it works where it lands" } else { "" };
                consume.aiming().describe_use(&consume.effects, "when used, it ", names)? + thrown
            }
            Feature::Container(bag) => describe_container(bag, names),
            Feature::Ingredient(recipe) => {
                let with = recipe.with.phrase(names);
                match &recipe.makes {
                    Some(made) => format!("combined with {with}, it makes {}", made.phrase(names)),
                    None => format!("used on {with}, it {}", describe_effects(&recipe.effects, "you", names)),
                }
            }
            Feature::Produce(produce) => {
                format!("when used,{} it yields {}", odds(produce.chance), produce.item.phrase(names))
            }
            Feature::Trigger(trigger) => describe_trigger(trigger, names)?,
        };
        Some(agree_with_counts(&text)).filter(|text| !text.is_empty())
    }
}
