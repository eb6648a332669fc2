//! `print`, and the JSON that it writes.

use super::{
    Fault, Script,
    words::{Expected, Words},
};
use crate::{
    content::{Choice, Container, Deed},
    seen::{
        Attitude, Cell, Clarity, Ending, Game, Line, Outlook, Seen, SeenCounter, SeenCreature, SeenItem, SeenPower,
        SeenReply, SeenSurge, Session,
    },
};
use serde_json::{Value, json};
use std::collections::BTreeMap;

impl Script {
    pub(super) fn print(&mut self, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
        let json = match words.next() {
            None => {
                let json = state_json(session.seen(), self.printed);
                self.printed = session.seen().log_total();
                json
            }
            Some("cell") => {
                let cell = words.cell()?;
                if self.is_only_checked {
                    return Ok(());
                }
                cell_json(&mut session.game, cell).ok_or_else(|| words.fault("that cell is off the map"))?
            }
            Some(topic) => topic_json(&session.game, topic).ok_or_else(|| {
                words.note(Expected::OneOf(TOPICS.into_iter().chain(["cell"]).collect()));
                words.fault(format!("cannot print `{topic}`; expected one of: cell, {}", TOPICS.join(", ")))
            })?,
        };
        words.end()?;
        self.output.push(json);
        Ok(())
    }
}

pub(super) const TOPICS: [&str; 9] =
    ["sight", "sky", "stock", "discoveries", "digest", "powers", "descriptions", "run", "replies"];

fn rounded(number: f32) -> f64 {
    (f64::from(number) * 1000.0).round() / 1000.0
}

pub(super) fn topic_json(game: &Game, topic: &str) -> Option<Value> {
    let seen = game.seen();
    Some(match topic {
        "sight" => {
            let (width, height) = seen.size();
            let row = |y| {
                (0..width)
                    .map(|x| if seen.clarity(Cell::new(x, y)) > Clarity::Blocked { '1' } else { '0' })
                    .collect::<String>()
            };
            json!({"rows": (0..height).map(row).collect::<Vec<_>>()})
        }
        "sky" => {
            let sky = seen.sky();
            json!({
                "time": sky.time().to_string(), "weather": sky.weather(), "cloud": rounded(sky.cloud()),
                "wind": sky.wind().map(rounded), "rain": rounded(sky.rain()), "lightning": sky.is_flashing(),
                "ambient": sky.ambient(), "night": sky.is_night(),
                "draught": sky.draught().map(rounded), "surges": seen.surges().iter().map(surge_json).collect::<Vec<_>>(),
            })
        }
        "stock" => {
            json!({"items": seen.stock().iter().flat_map(|(_, stock)| stock).map(|item| item_json(seen, item)).collect::<Vec<_>>()})
        }
        "discoveries" => {
            let pools = seen.discoveries().into_iter().map(|pool| {
                let odds = |candidates: &[(String, f32)]| candidates.iter().map(|(name, share)| json!({"name": name, "odds": rounded(*share)})).collect::<Vec<_>>();
                let unknown: Vec<_> = pool.unknown_kinds.iter().map(|unknown_kind| json!({"name": unknown_kind.name, "candidates": odds(&unknown_kind.candidates)})).collect();
                json!({"name": pool.name, "known": pool.known.iter().map(|known| &known.0).collect::<Vec<_>>(), "unknown": unknown})
            });
            json!({"pools": pools.collect::<Vec<_>>()})
        }
        "powers" => {
            let power = |power: SeenPower| {
                json!({
                    "id": power.def.id, "path": power.def.path, "joins": power.def.joins, "cost": power.def.cost,
                    "known": power.is_known, "obstacle": power.obstacle,
                    "description": joined(seen.describe_power(&power.def)),
                })
            };
            json!({"powers": seen.powers().into_iter().map(power).collect::<Vec<_>>()})
        }
        "descriptions" => {
            let creatures = seen.creatures().into_iter().filter(|creature| creature.attitude != Attitude::Sensed);
            json!({"creatures": creatures.map(|creature| joined(seen.describe_creature(&creature))).collect::<Vec<_>>()})
        }
        "run" => {
            let deeds: BTreeMap<&Deed, i32> = Deed::ALL.iter().map(|deed| (deed, seen.deed(*deed))).collect();
            json!({
                "place": seen.status().place, "deeds": deeds, "villagers": seen.villagers(),
                "challenges": seen.challenges().map(|challenge| &challenge.id).collect::<Vec<_>>(),
                "feats": seen.feats().map(|feat| &feat.id).collect::<Vec<_>>(),
                "rooms": seen.rooms().map(|room| &room.def.id).collect::<Vec<_>>(),
            })
        }
        "replies" => {
            let reply =
                |SeenReply { reply, obstacle }| json!({"id": reply.id, "price": reply.price, "obstacle": obstacle});
            let offered = seen.creatures().into_iter().flat_map(|creature| seen.replies(creature.serial));
            json!({"replies": offered.map(reply).collect::<Vec<_>>()})
        }
        "digest" => json!({"digest": format!("{:08x}", game.digest())}),
        _ => return None,
    })
}

pub(super) fn cell_json(game: &mut Game, cell: Cell) -> Option<Value> {
    let light = game.seen().contains(cell).then(|| game.cheats().light(cell))?;
    let clarity = game.seen().clarity(cell);
    let terrain = game.seen().terrain(cell).map(|terrain| &terrain.id);
    let mut json =
        json!({"light": light, "in_sight": clarity > Clarity::Blocked, "visible": clarity >= Clarity::Faint});
    json["terrain"] = json!(terrain);
    json["description"] = joined(game.seen().describe_cell(cell)).into();
    json["announced"] = game.seen().announced_cells().contains(&cell).into();
    json["telltale"] = game.seen().telltale_steps().contains(&cell).into();
    json["substances"] =
        game.cheats().substances(cell).into_iter().map(|(id, amount)| (id.to_string(), amount)).collect();
    Some(json)
}

fn joined(lines: Vec<Line>) -> String {
    lines.into_iter().map(|line| line.text).collect::<Vec<_>>().join("\n")
}

fn surge_json(surge: &SeenSurge) -> Value {
    let (stage, turns) = match surge.outlook {
        Outlook::Calm => ("calm", None),
        Outlook::Expected(turns) => ("expected", Some(turns)),
        Outlook::Coming(turns) => ("coming", Some(turns)),
        Outlook::Raging(turns) => ("raging", Some(turns)),
    };
    json!({"id": surge.def.id, "stage": stage, "turns": turns})
}

fn item_json(seen: Seen, item: &SeenItem) -> Value {
    let description: Vec<String> = seen.describe(item.serial).into_iter().map(|line| line.text).collect();
    let left = |state: Option<(i32, i32)>| state.map(|(left, _)| left);
    json!({
        "letter": item.letter, "name": item.name, "count": item.count, "equipped": item.equipped, "on": item.on,
        "color": item.name_class.color().to_string(), "weight": rounded(item.apparent.weight), "description": description.join("\n"),
        "contents": item.contents.iter().map(|inner| item_json(seen, inner)).collect::<Vec<_>>(),
        "cursed": item.cursed, "fuel": left(item.fuel), "charges": left(item.charges), "durability": left(item.durability),
        "price": item.price, "level": item.level, "affixes": item.affixes,
        "counters": item.counters.as_deref().map(counters_json),
    })
}

fn counters_json(counters: &[SeenCounter]) -> Value {
    counters.iter().map(|counter| (counter.id.to_string(), Value::from(counter.value))).collect()
}

/// What the player knows, with the messages after the first `printed`.
pub fn state_json(seen: Seen, printed: usize) -> Value {
    let status = seen.status();
    let mut piles: Vec<Cell> = seen.piles().map(|(cell, ..)| cell).collect();
    piles.sort_by_key(|cell| (cell.y, cell.x));
    let lying = |cell: Cell| {
        seen.items_at(cell).into_iter().map(move |item| {
            let mut json = json!({"x": cell.x, "y": cell.y, "name": item.name, "count": item.count});
            if item.apparent.has::<Container>() {
                json["contents"] = item.contents.iter().map(|inner| item_json(seen, inner)).collect();
            }
            json
        })
    };
    let creature = |creature: SeenCreature| {
        let mut json = json!({"x": creature.cell.x, "y": creature.cell.y, "name": creature.name, "hp": creature.health.map(|(hp, _)| hp)});
        json["side"] = json!(creature.side);
        json["aware"] = json!(creature.side.map(|_| matches!(creature.attitude, Attitude::Hunting | Attitude::Ally)));
        json["notices_from"] = json!(creature.side.and(creature.notices_from));
        json["alertness"] = json!(creature.alertness.map(|alertness| format!("{alertness:?}").to_lowercase()));
        json["windup"] = json!(creature.windup);

        if creature.species.as_ref().is_some_and(|species| !species.phases.is_empty()) {
            json["phase"] = creature.phases_begun.max(1).into();
        }
        if !creature.statuses.is_empty() {
            json["statuses"] = creature.statuses.iter().map(|status| status.id.as_str()).collect();
        }
        json
    };
    let abilities = seen.abilities().into_iter().filter(|ability| ability.is_active);
    let abilities: Vec<_> = abilities.map(|ability| json!({"id": ability.id, "ready_in": ability.ready_in})).collect();
    json!({
        "turn": status.turn,
        "depth": status.depth,
        "player": {
            "x": status.cell.x, "y": status.cell.y, "hp": status.hp, "max_hp": status.max_hp, "power": status.power,
            "defense": status.defense, "gold": status.gold, "level": status.level, "xp": status.xp, "speed": status.speed,
            "burden": rounded(status.burden), "notice": status.notice_range, "hunger": format!("{:?}", status.hunger).to_lowercase(),
            "statuses": status.statuses.iter().map(|(def, _)| def.id.as_str()).collect::<Vec<_>>(),
            "abilities": abilities,
            "score": seen.score(), "calling": status.calling, "sparks": status.sparks, "powers": seen.learnt_powers(),
            "shutter": format!("{:?}", status.shuttering).to_lowercase(), "counters": counters_json(&status.counters),
        },
        "pack": seen.pack().iter().map(|item| item_json(seen, item)).collect::<Vec<_>>(),
        "floor": piles.into_iter().flat_map(lying).collect::<Vec<_>>(),
        "creatures": seen.creatures().into_iter().filter(|seen| seen.attitude != Attitude::Sensed).map(creature).collect::<Vec<_>>(),
        "log": seen.log_since(printed).map(|message| &message.text).collect::<Vec<_>>(),
        "ending": status.ending.map(|ending| if ending == Ending::Won { "won" } else { "dead" }),
    })
}
