//! Features, conditions and effects in English, addressed to whoever would hold the item.

use super::{
    aim::{Affects, Aim, Aiming, Shape},
    feature::{Attack, Container, Feature, Moment, Target, Trigger, Wear},
    formula::{Roll, Rolled},
    ids::{CounterId, DamageType, Kind},
    phrase::{Phrase, agree_with_counts, listed},
    values::{Dice, MILLION},
    vocabulary::{Condition, Effect, Stat},
};

/// Gives the name that the player knows for an id.
type Names<'a> = &'a dyn Fn(Kind, &str) -> String;

/// In the phrase of an effect, whoever is affected.
const WHOM: &str = "\t";
const PERCENT_A_POINT: i32 = 5;

/// "deals 2d6 damage to the foe and leaves them burning for 3 turns".
pub fn describe_effects(effects: &Vec<Effect>, whom: &str, names: Names) -> String {
    effects.phrase(names).replacen(WHOM, whom, 1).replace(WHOM, if whom == "you" { "you" } else { "them" })
}

impl Condition {
    pub(super) fn special_phrase(&self, names: Names) -> Option<String> {
        let Condition::Not(inner) = self else { return None };
        let phrase = inner.phrase(names);
        match &**inner {
            Condition::Raining => Some("it does not rain".into()),
            Condition::Any(_) => Some(format!("neither {}", phrase.replace(" or ", " nor "))),
            Condition::Not(twice) => Some(twice.phrase(names)),
            _ => phrase.contains(" is ").then(|| phrase.replacen(" is ", " is not ", 1)),
        }
    }
}

impl Effect {
    pub(super) fn special_phrase(&self, names: Names) -> Option<String> {
        let is_damage = |counter: &CounterId| counter.as_str() == CounterId::AMOUNT;
        Some(match self {
            Effect::Push(Rolled::Plain(cells @ ..0)) => format!("pulls {WHOM} {} cell(s) closer", -cells),
            Effect::Feed(Rolled::Plain(turns @ ..0)) => format!("takes away {} turn(s) of food", -turns),
            Effect::Refuel(Rolled::Plain(turns @ ..0)) => format!("burns {} turn(s) of fuel", -turns),
            Effect::Refuel(Rolled::Plain(MILLION)) => "fills it with fuel".into(),
            Effect::Repair(Rolled::Plain(MILLION)) => "mends it".into(),
            Effect::Recharge(Rolled::Plain(MILLION)) => "restores all its charges".into(),
            Effect::Upgrade(Rolled::Plain(levels @ ..0)) => format!("takes away {} level(s)", -levels),
            Effect::Strike(Rolled::Plain(100)) => format!("strikes {WHOM}"),
            Effect::Boost(stat, Rolled::Plain(add @ ..0)) => {
                format!("takes {} {} from {WHOM} for good", -add, stat.label())
            }
            Effect::Set(counter, Rolled::Plain(0)) if is_damage(counter) => "stops all the damage".into(),
            Effect::Add(counter, Rolled::Plain(less @ ..0)) => {
                format!("takes {} from {}", -less, counter.phrase(names))
            }
            Effect::Add(counter, _) | Effect::Set(counter, _) if counter.phrase(names).is_empty() => String::new(),
            Effect::OnUser(effects) => effects.phrase(names).replace(WHOM, "you"),
            Effect::OnSummoned(effects) => effects.phrase(names).replace(WHOM, "it"),
            Effect::If(condition, then, otherwise) => {
                let only =
                    |effects: String, condition: &Condition| format!("{effects} if {}", clause(condition, names));
                match [then, otherwise].map(|effects| effects.phrase(names)) {
                    [then, otherwise] if then.is_empty() && otherwise.is_empty() => then,
                    [then, otherwise] if otherwise.is_empty() => only(then, condition),
                    [then, otherwise] if then.is_empty() => {
                        only(otherwise, &Condition::Not(Box::new(condition.clone())))
                    }
                    [then, otherwise] => format!("{}, or else {otherwise}", only(then, condition)),
                }
            }
            Effect::OneOf(options) if options.len() > 5 => format!("does one of {} things", options.len()),
            _ => return None,
        })
    }
}

/// A condition with a subject of its own, to follow "if".
fn clause(condition: &Condition, names: Names) -> String {
    let phrase = condition.phrase(names);
    let is_of_item = condition
        .mentions(&|part| matches!(part, Condition::Worn | Condition::On | Condition::Cursed | Condition::OnFloor));
    match () {
        _ if phrase.contains(" is ") || phrase.starts_with("it ") => phrase,
        _ if is_of_item => format!("it is {phrase}"),
        _ => format!("you are {phrase}"),
    }
}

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
            Stat::MaxHp => by_sign(add, "gives # more health", "costs you # health"),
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
            Stat::AttackSpeed => by_sign(add, "quickens your blows by #%", "slows your blows by #%"),
        }
    }
}

fn resistance(kind: &str, percent: i32) -> String {
    format!("{} {kind} damage", by_sign(percent, "stops #% of", "makes you take #% more"))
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
            Shape::Burst => None,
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
            Affects::Allies => "every ally",
        };
        match self.shape {
            Shape::Burst if self.radius == 0 => centre.into(),
            Shape::Burst => format!("{who} within {} cell(s) of {centre}", self.radius),
            Shape::Line => format!("{who} in line"),
            Shape::Cone => format!("{who} in a cone"),
            Shape::Around => format!("{who} next to {centre}"),
            Shape::Chain(jumps) => format!("{centre} and up to {jumps} more near them"),
        }
    }

    /// What the effects do, if that is anything to speak of.
    fn outcome(self, effects: &Vec<Effect>, centre: &str, names: Names) -> Option<String> {
        let names_nobody = !effects.phrase(names).contains(WHOM);
        let area =
            if names_nobody && self.radius > 0 { format!(" within {} cell(s)", self.radius) } else { String::new() };
        let text = describe_effects(effects, &self.whom(centre), names);
        (!text.is_empty()).then(|| text + &area)
    }

    /// "aimed up to 6 cells away, it …". `unaimed` begins it if there is no aim.
    fn describe_use(self, effects: &Vec<Effect>, unaimed: &str, names: Names) -> Option<String> {
        let (opening, centre) = match self.aim {
            Aim::User => (unaimed.into(), "you"),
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
        Moment::Every(turns) => format!("every {turns} turns"),
        Moment::Step => "at each step".into(),
        Moment::PickUp => "when picked up".into(),
        Moment::Harmed => match &trigger.kind {
            Some(kind) => format!("when you are about to take {kind} damage"),
            None => "when you are about to take damage".into(),
        },
        Moment::Dodge => "when you dodge".into(),
        Moment::Wait => "when you wait".into(),
    };
    let centre = if trigger.target == Target::Other { "the foe" } else { "you" };
    let outcome = trigger.aiming().outcome(&trigger.effects, centre, names).filter(|_| trigger.odds() > 0.0)?;
    Some(format!("{moment},{} it {outcome}", odds(trigger.odds())))
}

fn odds(chance: f32) -> String {
    if chance < 1.0 { format!(" {:.0}% of the time", chance * 100.0) } else { String::new() }
}

impl Feature {
    /// What it does, less its conditions, if there is anything to say.
    pub fn describe(&self, names: Names) -> Option<String> {
        let text = match self {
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
                format!("{} {} cell(s)", if light.flame { "an open flame lights" } else { "lights" }, light.range)
            }
            Feature::Consume(consume) => {
                let thrown =
                    if consume.shatters && consume.aim == Aim::User { ". Thrown, it works where it lands" } else { "" };
                consume.aiming().describe_use(&consume.effects, "when used, it ", names)? + thrown
            }
            Feature::Ability(ability) => {
                let what = ability.aiming().describe_use(&ability.effects, "it ", names);
                let prices =
                    ability.spends.iter().map(|(counter, amount)| format!("{amount} {}", counter.phrase(names)));
                let waiting = (ability.cooldown > 1).then(|| format!("{} turns to come back", ability.cooldown));
                let needs: Vec<String> = prices.chain(waiting).collect();
                let takes = if needs.is_empty() { String::new() } else { format!(". That takes {}", listed(&needs)) };
                format!("{} (ability): {}{takes}", ability.name(), what.as_deref().unwrap_or("it can be used"))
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
