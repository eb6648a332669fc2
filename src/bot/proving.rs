//! The proving ground: the bot fights the same fights with an item or a creature, and with those most like it.
//!
//! Each fight is a game of its own, so the run in play is never touched.

use super::{Bot, build::Build, style::Style};
use crate::{
    content::{
        CallingId, Catalog, CreatureDef, CreatureId, ItemDef, ItemId, Library, Light, Section, Spawn, TimeOfDay, Wear,
        WeatherId, spawn_weight,
    },
    seen::{Action, Cell, Game, Outset, Refusal, Seed, Stage, Where},
};
use std::sync::Arc;

pub const FIGHTS_EACH: u32 = 80;
pub const MAX_OPPONENTS: usize = 4;
const PEERS: usize = 3;
const MAX_TURNS: i32 = 100;
const MAX_ACTIONS: usize = 400;
const YARD: [&str; 9] = [
    "###########",
    "#,,,,,,,,,#",
    "#,,*,,,*,,#",
    "#,,,,,,,,,#",
    "#,&,,,,,,,#",
    "#,,,,,,,,,#",
    "#,,*,,,*,,#",
    "#,,,,,,,,,#",
    "###########",
];
const POSTS: [(i32, i32); MAX_OPPONENTS + 1] = [(7, 4), (8, 3), (8, 5), (9, 2), (9, 6)];

#[derive(Clone, Debug, PartialEq)]
pub enum Entrant {
    /// The bot has it.
    Item(ItemId),
    /// The bot fights it.
    Creature(CreatureId),
    /// The bot has only its kit.
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lighting {
    Daylight,
    Braziers,
    /// Night, with the lights of the bot's kit.
    OwnLight,
    Dark,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub subject: Entrant,
    /// For a creature, those that are with it.
    pub opponents: Vec<CreatureId>,
    pub lighting: Lighting,
    pub weather: WeatherId,
    pub level: i32,
    /// With none, the bot has the usual kit and no powers.
    pub calling: Option<CallingId>,
    pub are_hunting: bool,
}

/// How one entrant's fights have gone.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub entrant: Entrant,
    pub fights: u32,
    pub wins: u32,
    /// Both sides were still standing when time ran out.
    pub draws: u32,
    /// Shares of full health.
    pub health_lost: Mean,
    pub turns: Mean,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mean {
    count: f32,
    sum: f32,
    sum_of_squares: f32,
}

pub struct Proof {
    catalog: Arc<Catalog>,
    pub setup: Setup,
    /// The subject's is first.
    pub records: Vec<Record>,
    /// Why the fights cannot be staged.
    pub fault: Option<String>,
}

impl Mean {
    fn add(&mut self, value: f32) {
        self.count += 1.0;
        self.sum += value;
        self.sum_of_squares += value * value;
    }

    pub fn value(self) -> f32 {
        self.sum / self.count.max(1.0)
    }

    pub fn standard_error(self) -> f32 {
        let variance = self.sum_of_squares / self.count.max(1.0) - self.value().powi(2);
        (variance.max(0.0) / (self.count - 1.0).max(1.0)).sqrt()
    }
}

impl Record {
    pub fn share_won(&self) -> Mean {
        Mean { count: self.fights as f32, sum: self.wins as f32, sum_of_squares: self.wins as f32 }
    }
}

fn first_depth(spawn: &[Spawn]) -> Option<i32> {
    spawn.iter().filter(|entry| entry.weight > 0).map(|entry| entry.depth).min()
}

/// How many times the greater is of the lesser.
fn ratio(a: f32, b: f32) -> f32 {
    (a.max(b) + 1.0) / (a.min(b) + 1.0)
}

fn menace(def: &CreatureDef) -> f32 {
    def.hp as f32 * (def.power as f32 + def.damage.map_or(0.0, |dice| dice.mean()))
}

impl Setup {
    /// A fight such as is met where the subject is first found.
    pub fn usual(catalog: &Catalog, subject: Entrant) -> Setup {
        let depth = match &subject {
            Entrant::Item(id) => first_depth(&catalog.item(id).spawn),
            Entrant::Creature(id) => first_depth(&catalog.creature(id).spawn),
            Entrant::Nothing => None,
        };
        let depth = depth.unwrap_or(2).clamp(1, 20);
        let mut met: Vec<_> =
            catalog.creatures.iter().filter(|def| !def.is_peaceful() && def.habitat.is_none()).collect();
        met.sort_by_key(|def| -spawn_weight(&def.spawn, depth));
        let count = if matches!(subject, Entrant::Creature(_)) { 0 } else { 3 };
        let fairest = catalog.weather.iter().min_by(|a, b| a.foulness.total_cmp(&b.foulness));
        Setup {
            subject,
            opponents: met.iter().take(count).map(|def| def.id.clone()).collect(),
            lighting: Lighting::OwnLight,
            weather: fairest.map(|def| def.id.clone()).unwrap_or_default(),
            level: depth,
            calling: None,
            are_hunting: true,
        }
    }
}

/// Those of the base game that are most like the subject: items by slot, tags and cost, and creatures by health and blow.
fn peers(library: &Library, catalog: &Catalog, subject: &Entrant) -> Vec<Entrant> {
    let built_in = |section, own: &str| {
        let ids = library.ids(section).into_iter().filter(|&(id, is_built_in)| is_built_in && id != own);
        ids.map(|(id, _)| id).collect::<Vec<_>>()
    };
    let mut by_distance: Vec<(f32, Entrant)> = match subject {
        Entrant::Item(id) => {
            let own = catalog.item(id);
            let slot = |def: &ItemDef| def.first::<Wear>().map(|wear| wear.slot.clone());
            let found = built_in(Section::Items, id.as_str()).into_iter().filter_map(|id| catalog.items.get(id));
            let distance = |def: &ItemDef| {
                let lacked_tags = own.tags.iter().filter(|tag| !def.tags.contains(tag)).count();
                let kinds = |def: &ItemDef| def.features.iter().map(|feature| feature.key().0).collect::<Vec<_>>();
                let lacked_features = kinds(own).iter().filter(|kind| !kinds(def).contains(kind)).count();
                10.0 * f32::from(slot(def) != slot(own))
                    + lacked_tags as f32
                    + 0.5 * lacked_features as f32
                    + ratio(def.cost as f32, own.cost as f32).ln()
            };
            let found = found.filter(|def| first_depth(&def.spawn).is_some() && !def.harmful);
            found.map(|def| (distance(def), Entrant::Item(def.item_id()))).collect()
        }
        Entrant::Creature(id) => {
            let found =
                built_in(Section::Creatures, id.as_str()).into_iter().filter_map(|id| catalog.creatures.get(id));
            let found =
                found.filter(|def| first_depth(&def.spawn).is_some() && !def.is_peaceful() && def.habitat.is_none());
            found
                .map(|def| (ratio(menace(def), menace(catalog.creature(id))), Entrant::Creature(def.id.clone())))
                .collect()
        }
        Entrant::Nothing => Vec::new(),
    };
    by_distance.sort_by(|a, b| a.0.total_cmp(&b.0));
    by_distance.into_iter().take(PEERS).map(|(_, entrant)| entrant).collect()
}

impl Proof {
    pub fn new(library: &Library, catalog: Arc<Catalog>, setup: Setup) -> Proof {
        let mut entrants = vec![setup.subject.clone()];
        entrants.extend(peers(library, &catalog, &setup.subject));
        entrants.extend(matches!(setup.subject, Entrant::Item(_)).then_some(Entrant::Nothing));
        let record = |entrant| Record {
            entrant,
            fights: 0,
            wins: 0,
            draws: 0,
            health_lost: Mean::default(),
            turns: Mean::default(),
        };
        Proof { records: entrants.into_iter().map(record).collect(), catalog, setup, fault: None }
    }

    pub fn is_of(&self, catalog: &Arc<Catalog>, setup: &Setup) -> bool {
        self.catalog.hash == catalog.hash && self.setup == *setup
    }

    pub fn is_done(&self) -> bool {
        self.fault.is_some() || self.records.iter().all(|record| record.fights >= FIGHTS_EACH)
    }

    /// One more fight. The entrants take turns, and each has the same seeds.
    pub fn step(&mut self) {
        let Some(next) = (0..self.records.len()).min_by_key(|&index| self.records[index].fights) else { return };
        let Record { entrant, fights, .. } = &self.records[next];
        let mut game = match self.staged(entrant, Seed((*fights).into())) {
            Ok(game) => game,
            Err(Refusal(cause)) => return self.fault = Some(cause),
        };
        let began = game.seen().turn();
        let mut bot = Bot::new(Style::Full, Build::default());
        for _ in 0..MAX_ACTIONS {
            let is_over = game.cheats().enemies_left() == 0 || game.seen().turn() - began >= MAX_TURNS;
            let Some(action) = bot.decide(game.seen()).filter(|_| !is_over) else { break };
            bot.act(&mut game, action);
        }
        let status = game.seen().status();
        let is_clear = game.cheats().enemies_left() == 0;
        let record = &mut self.records[next];
        record.fights += 1;
        record.wins += u32::from(is_clear && !game.is_over());
        record.draws += u32::from(!is_clear && !game.is_over());
        record.health_lost.add(1.0 - status.hp.max(0) as f32 / status.max_hp.max(1) as f32);
        record.turns.add((status.turn - began) as f32);
    }

    fn staged(&self, entrant: &Entrant, seed: Seed) -> Result<Game, Refusal> {
        let Setup { opponents, lighting, weather, level, calling, are_hunting, .. } = &self.setup;
        let rows = YARD.map(|row| row.replace('*', if *lighting == Lighting::Braziers { "*" } else { "," }));
        let outset = Outset { calling: calling.clone(), ..Outset::default() };
        let mut game = Game::arena(self.catalog.clone(), seed, &outset, &rows).map_err(|(_, cause)| Refusal(cause))?;
        game.cheats().stage(Stage::Level(*level))?;
        for item in self.kit(entrant) {
            let id = item.item_id();
            game.cheats().stage(Stage::Identify(id.clone()))?;
            game.cheats().stage(Stage::Give(id.clone(), (item.amount.mean() as i32).clamp(1, 20)))?;
            if let Some(&(serial, false)) = game.cheats().find(&id, Where::Pack).first().filter(|_| item.has::<Wear>())
            {
                _ = game.act(Action::Equip(serial));
            }
        }
        game.cheats().stage(Stage::Time(TimeOfDay(if *lighting == Lighting::Daylight { 12 * 60 } else { 0 })))?;
        game.cheats().stage(Stage::Weather(weather.clone()))?;
        let own = if let Entrant::Creature(id) = entrant { Some(id) } else { None };
        for (species, (x, y)) in own.into_iter().chain(opponents).zip(POSTS) {
            game.cheats().stage(Stage::Spawn { species: species.clone(), at: Cell::new(x, y), still: false })?;
        }
        if game.cheats().enemies_left() == 0 {
            return Err(Refusal("Nobody here would fight.".into()));
        }
        if *are_hunting {
            game.cheats().stage(Stage::Alarm)?;
        }
        Ok(game)
    }

    /// The entrant comes last, and takes the place of whatever would fill its slot or outshine it.
    fn kit(&self, entrant: &Entrant) -> Vec<&Arc<ItemDef>> {
        let catalog = &self.catalog;
        let calling = self.setup.calling.as_ref().and_then(|id| catalog.callings.get(id.as_str()));
        let gear =
            calling.and_then(|calling| calling.gear.as_ref()).unwrap_or(&catalog.creature(&catalog.rules.player).gear);
        let own = if let Entrant::Item(id) = entrant { Some(catalog.item(id)) } else { None };
        let slot = |def: &ItemDef| def.first::<Wear>().map(|wear| wear.slot.clone());
        let is_lamp = |def: &ItemDef| def.has::<Light>() && !def.has::<Wear>();
        let has_lamps = self.setup.lighting == Lighting::OwnLight && !own.is_some_and(|own| is_lamp(own));
        let stays = |def: &&Arc<ItemDef>| {
            (has_lamps || !def.has::<Light>()) && (slot(def).is_none() || slot(def) != own.and_then(|own| slot(own)))
        };
        let each = gear.iter().flat_map(|gear| std::iter::repeat_n(gear.item.as_str(), gear.count as usize));
        each.filter_map(|id| catalog.items.get(id)).filter(stays).chain(own).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::script::testing::staged_with;

    const MOD: &str = r#"(
        items: [(id: "cleaver", tags: ["blade"], cost: 30, features: [Attack(power: 30)]),
                (id: "rain_blade", tags: ["blade"], cost: 30, features: [Attack(power: 30, when: [Worn, Raining])])],
        creatures: [(id: "brute", hp: 300, power: 30)],
    )"#;

    fn records(subject: Entrant, change: impl Fn(&mut Setup)) -> Vec<Record> {
        let session = staged_with(MOD, "arena\n@.\nend");
        let mut setup = Setup::usual(session.catalog(), subject);
        change(&mut setup);
        let mut proof = Proof::new(&session.library, session.catalog().clone(), setup);
        for _ in 0..6 * proof.records.len() {
            proof.step();
        }
        assert_eq!(proof.fault, None);
        proof.records
    }

    #[test]
    fn a_great_weapon_beats_the_blades_that_it_is_set_beside() {
        let all = records(Entrant::Item("cleaver".into()), |setup| setup.opponents = vec!["orc".into(); 2]);
        let catalog = staged_with(MOD, "").catalog().clone();
        assert_eq!((all.len(), all[0].wins, &all[4].entrant), (5, 6, &Entrant::Nothing));
        for peer in &all[1..4] {
            assert!(
                matches!(&peer.entrant, Entrant::Item(id) if catalog.item(id).is("blade") && id.as_str() != "rain_blade")
            );
            assert!(peer.turns.value() > all[0].turns.value(), "{all:#?}");
        }
    }

    #[test]
    fn the_chosen_weather_is_fought_in() {
        let lost_in = |weather: &str| {
            let change = |setup: &mut Setup| {
                (setup.weather, setup.opponents, setup.lighting) =
                    (weather.into(), vec!["orc".into(); 2], Lighting::Daylight)
            };
            records(Entrant::Item("rain_blade".into()), change)[0].health_lost.value()
        };
        assert!(lost_in("rain") * 2.0 < lost_in("clear"));
    }

    #[test]
    fn a_creature_is_fought_and_the_same_fights_come_out_the_same() {
        let all = records(Entrant::Creature("brute".into()), |_| {});
        assert_eq!((all.len(), all[0].fights, all[0].wins), (4, 6, 0));
        assert_eq!(all, records(Entrant::Creature("brute".into()), |_| {}));
    }
}
