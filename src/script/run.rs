//! What each command does.

use super::{
    Fault, Script, actions,
    commands::Command,
    lookup,
    words::{MILLION, Words},
};
use crate::{
    content::{Kind, Stairs},
    seen::{Action, AutoTask, Direction, LevelUp, RULES_VERSION, Seed, Session, Stage, Where},
};

impl Script {
    /// Reads the rest of the line that begins at `line_start`, and runs it.
    pub(super) fn run_command(
        &mut self,
        command: Command,
        line_start: usize,
        words: &mut Words,
        session: &mut Session,
    ) -> Result<(), Fault> {
        let catalog = session.catalog().clone();
        match command {
            // Setting the scene.
            Command::Arena => {
                words.end()?;
                self.arena(session, line_start)?;
            }
            Command::Give => {
                let item = words.id(Kind::Item, &catalog.items)?;
                let count = words.number_or(1, "a count", 1..=10_000)?;
                self.stage(Ok(Stage::Give(item, count)), words, session)?;
            }
            Command::Place => {
                self.stage(Ok(Stage::Place(words.id(Kind::Item, &catalog.items)?, words.cell()?)), words, session)?
            }
            Command::Spawn => {
                let species = words.id(Kind::Creature, &catalog.creatures)?;
                let at = words.cell()?;
                let still = words.accept("still");
                self.stage(Ok(Stage::Spawn { species, at, still }), words, session)?;
            }
            Command::Set => self.stage(Ok(read_setting(words)?), words, session)?,
            Command::Time => {
                let time = words.word("a time, HH:MM")?.parse().map_err(|cause: String| words.fault(cause))?;
                self.stage(Ok(Stage::Time(time)), words, session)?;
            }
            Command::Weather => {
                self.stage(Ok(Stage::Weather(words.id(Kind::Weather, &catalog.weather)?)), words, session)?
            }
            Command::Wind => {
                self.stage(Ok(Stage::Wind([read_wind(words, "X")?, read_wind(words, "Y")?])), words, session)?
            }
            Command::Surge => self.stage(Ok(Stage::Surge(words.id(Kind::Surge, &catalog.surges)?)), words, session)?,
            Command::Pour => {
                let substance = words.id(Kind::Substance, &catalog.substances)?;
                let at = words.cell()?;
                let amount = words.number("an amount", 1..=MILLION)?;
                self.stage(Ok(Stage::Pour(substance, at, amount)), words, session)?;
            }
            Command::Identify => {
                self.stage(Ok(Stage::Identify(words.id(Kind::Item, &catalog.items)?)), words, session)?
            }
            Command::Curse => {
                self.stage(lookup::item(words, session, Where::AtHand)?.map(Stage::Curse), words, session)?
            }
            Command::Upgrade => {
                let item = lookup::item(words, session, Where::AtHand)?;
                let levels = words.number_or(1, "a number of levels", -99..=99)?;
                self.stage(item.map(|item| Stage::Upgrade(item, levels)), words, session)?;
            }
            Command::Affix => {
                let item = lookup::item(words, session, Where::AtHand)?;
                let affix = words.id(Kind::Affix, &catalog.affixes)?;
                self.stage(item.map(|item| Stage::Affix(item, affix)), words, session)?;
            }
            Command::Status => {
                let status = words.id(Kind::Status, &catalog.statuses)?;
                let turns = words.number("a number of turns", 1..=MILLION)?;
                self.stage(Ok(Stage::Status(status, turns)), words, session)?;
            }
            Command::Depth => {
                let depth = words.number("a depth", 0..=session.seen().last_depth())?;
                self.stage(Ok(Stage::Depth(depth)), words, session)?;
            }
            Command::Vault => self.stage(Ok(Stage::Vault(words.id(Kind::Vault, &catalog.vaults)?)), words, session)?,
            Command::Grant => self.stage(Ok(Stage::Grant(words.id(Kind::Power, &catalog.powers)?)), words, session)?,
            Command::Luck => self.stage(Ok(Stage::Luck(read_seed(words)?)), words, session)?,
            Command::Goto => self.stage(Ok(Stage::Goto(words.cell()?)), words, session)?,

            // One action.
            Command::Move => self.act(Ok(Action::Move(read_direction(words)?)), words, session)?,
            Command::Leap => self.act(Ok(Action::Leap(read_direction(words)?)), words, session)?,
            Command::Shoot => self.act(Ok(Action::Shoot(words.cell()?)), words, session)?,
            Command::Close => self.act(Ok(Action::Close), words, session)?,
            Command::Descend => self.act(Ok(Action::Descend), words, session)?,
            Command::Ascend => self.act(Ok(Action::Ascend), words, session)?,
            Command::Choose => {
                let level_ups = [("health", LevelUp::Health), ("power", LevelUp::Power), ("defense", LevelUp::Defense)];
                self.act(Ok(Action::Choose(words.one_of("gift", &level_ups)?)), words, session)?;
            }
            Command::Learn => self.act(Ok(Action::Learn(words.id(Kind::Power, &catalog.powers)?)), words, session)?,
            Command::Get => self.act(actions::get(words, session)?, words, session)?,
            Command::Drop => self.act(actions::drop(words, session)?, words, session)?,
            Command::Use => self.act(actions::use_item(words, session)?, words, session)?,
            Command::Ability => self.act(actions::ability(words, session)?, words, session)?,
            Command::Reply => self.act(actions::reply(words, session)?, words, session)?,
            Command::Shutter => self.act(Ok(actions::shutter(words)?), words, session)?,
            Command::Equip => self.act(actions::equip(words, session)?, words, session)?,
            Command::Unequip => self.act(actions::unequip(words, session)?, words, session)?,
            Command::Throw => self.act(actions::throw(words, session)?, words, session)?,
            Command::Combine => self.act(actions::combine(words, session)?, words, session)?,
            Command::Put => self.act(actions::put(words, session)?, words, session)?,
            Command::Take => self.act(actions::take(words, session)?, words, session)?,
            Command::Buy => self.act(actions::buy(words, session)?, words, session)?,
            Command::Sell => self.act(actions::sell(words, session)?, words, session)?,
            Command::Call => self.act(actions::call(words, session)?, words, session)?,

            // Many actions.
            Command::Wait => self.wait(words, session)?,
            Command::Explore => self.run_task(AutoTask::Explore, words, session)?,
            Command::Rest => self.run_task(AutoTask::Rest, words, session)?,
            Command::Travel => self.run_task(read_destination(words)?, words, session)?,

            // The head of a replay.
            Command::Seed => self.begin_game(session, read_seed(words)?),
            Command::Calling => {
                let calling = words.id(Kind::Calling, &catalog.callings)?;
                words.end()?;
                self.outset.calling = Some(calling);
                self.begin_game(session, session.seen().status().seed);
            }
            Command::Challenge => {
                let challenge = words.id(Kind::Challenge, &catalog.challenges)?;
                words.end()?;
                self.outset.challenges.retain(|earlier| *earlier != challenge);
                self.outset.challenges.push(challenge);
                self.begin_game(session, session.seen().status().seed);
            }
            Command::Content => self.compare_content(words.word("a content hash")?, session),
            Command::Rules => self.compare_rules(words.number("a version of the rules", 1..=MILLION)?, session),

            Command::Strict => self.is_strict = true,
            Command::Refused => self.expect_refusal(line_start, words, session)?,
            Command::Load => self.load(words, session)?,
            Command::Save => self.save(words, session)?,
            Command::Restore => self.restore(words, session)?,
            Command::Print => self.print(words, session)?,
            Command::Expect => self.expect(words, session)?,
        }
        words.end()
    }

    fn compare_content(&mut self, recorded: &str, session: &mut Session) {
        let loaded = format!("{:08x}", session.catalog().hash);
        if recorded != loaded {
            let warning = format!(
                "This replay was recorded with other content ({recorded}, not {loaded}), so it may go differently."
            );
            self.warn(session, &warning);
        }
        // The first rules did not name themselves.
        let names_rules = self.text.get(self.cursor..).is_some_and(|rest| rest.starts_with("rules "));
        if !std::mem::replace(&mut self.knows_rules, true) && !names_rules {
            self.compare_rules(1, session);
        }
    }

    fn compare_rules(&mut self, recorded: i32, session: &mut Session) {
        if recorded != RULES_VERSION {
            let versions = format!("version {recorded}, not {RULES_VERSION}");
            self.warn(
                session,
                &format!("This replay was recorded under other rules ({versions}), so it may go differently."),
            );
        }
    }
}

fn read_direction(words: &mut Words) -> Result<Direction, Fault> {
    words.one_of("direction", &Direction::ALL.map(|way| (way.word(), way)))
}

fn read_wind(words: &mut Words, axis: &str) -> Result<f32, Fault> {
    let word = words.word(&format!("the wind along {axis}"))?;
    let speed = word.parse().ok().filter(|speed: &f32| speed.abs() <= 1000.0);
    speed
        .ok_or_else(|| words.fault(format!("expected the wind along {axis}: a number such as 1 or -0.5, not `{word}`")))
}

fn read_seed(words: &mut Words) -> Result<Seed, Fault> {
    words.word("a seed")?.parse().map(Seed).map_err(|_| words.fault("a seed is a whole number, 0 or more"))
}

fn read_setting(words: &mut Words) -> Result<Stage, Fault> {
    let options: [(&str, (fn(i32) -> Stage, i32)); 4] = [
        ("hp", (Stage::Hp, 1)),
        ("gold", (Stage::Gold, 0)),
        ("food", (Stage::Food, 0)),
        ("sparks", (Stage::Sparks, 0)),
    ];
    let (setting, least) = words.one_of("thing to set", &options)?;
    Ok(setting(words.number("an amount", least..=MILLION)?))
}

fn read_destination(words: &mut Words) -> Result<AutoTask, Fault> {
    Ok(match words.peek() {
        Some("up" | "down") => AutoTask::Stairs(words.one_of("way", &[("up", Stairs::Up), ("down", Stairs::Down)])?),
        _ => AutoTask::Travel(words.cell()?),
    })
}
