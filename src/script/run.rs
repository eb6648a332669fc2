//! What each command does.

use super::{
    Fault, Script, actions,
    commands::Command,
    lookup::{self, Lookup, NotFound},
    words::{MILLION, Words},
};
use crate::{
    content::Stairs,
    seen::{
        Action, AutoTask, Autopilot, Direction, Game, LevelUp, RULES_VERSION, Refusal, Seed, Session, Stage, Step,
        Tone, Where,
    },
};

const MAX_WAIT: i32 = 100_000;
const MAX_TASK_STEPS: usize = 10_000;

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
                let item = words.id("item", &catalog.items)?;
                let count = words.number_or(1, "a count", 1..=10_000)?;
                stage(Ok(Stage::Give(item, count)), words, session)?;
            }
            Command::Place => {
                stage(Ok(Stage::Place(words.id("item", &catalog.items)?, words.cell()?)), words, session)?
            }
            Command::Spawn => {
                let species = words.id("creature", &catalog.creatures)?;
                let at = words.cell()?;
                let still = words.accept("still");
                stage(Ok(Stage::Spawn { species, at, still }), words, session)?;
            }
            Command::Set => stage(Ok(read_setting(words)?), words, session)?,
            Command::Time => {
                let time = words.word("a time, HH:MM")?.parse().map_err(|cause: String| words.fault(cause))?;
                stage(Ok(Stage::Time(time)), words, session)?;
            }
            Command::Weather => stage(Ok(Stage::Weather(words.id("weather", &catalog.weather)?)), words, session)?,
            Command::Wind => stage(Ok(Stage::Wind([read_wind(words, "X")?, read_wind(words, "Y")?])), words, session)?,
            Command::Surge => stage(Ok(Stage::Surge(words.id("surge", &catalog.surges)?)), words, session)?,
            Command::Pour => {
                let substance = words.id("substance", &catalog.substances)?;
                let at = words.cell()?;
                let amount = words.number("an amount", 1..=MILLION)?;
                stage(Ok(Stage::Pour(substance, at, amount)), words, session)?;
            }
            Command::Identify => stage(Ok(Stage::Identify(words.id("item", &catalog.items)?)), words, session)?,
            Command::Curse => stage(lookup::item(words, session, Where::AtHand)?.map(Stage::Curse), words, session)?,
            Command::Upgrade => {
                let item = lookup::item(words, session, Where::AtHand)?;
                let levels = words.number_or(1, "a number of levels", -99..=99)?;
                stage(item.map(|item| Stage::Upgrade(item, levels)), words, session)?;
            }
            Command::Affix => {
                let item = lookup::item(words, session, Where::AtHand)?;
                let affix = words.id("affix", &catalog.affixes)?;
                stage(item.map(|item| Stage::Affix(item, affix)), words, session)?;
            }
            Command::Status => {
                let status = words.id("status", &catalog.statuses)?;
                let turns = words.number("a number of turns", 1..=MILLION)?;
                stage(Ok(Stage::Status(status, turns)), words, session)?;
            }
            Command::Depth => {
                let depth = words.number("a depth", 0..=session.seen().last_depth())?;
                stage(Ok(Stage::Depth(depth)), words, session)?;
            }
            Command::Vault => stage(Ok(Stage::Vault(words.id("vault", &catalog.vaults)?)), words, session)?,
            Command::Luck => stage(Ok(Stage::Luck(read_seed(words)?)), words, session)?,
            Command::Goto => stage(Ok(Stage::Goto(words.cell()?)), words, session)?,

            // One action.
            Command::Move => act(Ok(Action::Move(read_direction(words)?)), words, session)?,
            Command::Leap => act(Ok(Action::Leap(read_direction(words)?)), words, session)?,
            Command::Shoot => act(Ok(Action::Shoot(words.cell()?)), words, session)?,
            Command::Close => act(Ok(Action::Close), words, session)?,
            Command::Descend => act(Ok(Action::Descend), words, session)?,
            Command::Ascend => act(Ok(Action::Ascend), words, session)?,
            Command::Choose => {
                let level_ups = [("health", LevelUp::Health), ("power", LevelUp::Power), ("defense", LevelUp::Defense)];
                act(Ok(Action::Choose(words.one_of("gift", &level_ups)?)), words, session)?;
            }
            Command::Learn => act(Ok(Action::Learn(words.id("power", &catalog.powers)?)), words, session)?,
            Command::Get => act(actions::get(words, session)?, words, session)?,
            Command::Drop => act(actions::drop(words, session)?, words, session)?,
            Command::Use => act(actions::use_item(words, session)?, words, session)?,
            Command::Ability => act(actions::ability(words, session)?, words, session)?,
            Command::Reply => act(actions::reply(words, session)?, words, session)?,
            Command::Shutter => act(Ok(actions::shutter(words)?), words, session)?,
            Command::Equip => act(actions::equip(words, session)?, words, session)?,
            Command::Unequip => act(actions::unequip(words, session)?, words, session)?,
            Command::Throw => act(actions::throw(words, session)?, words, session)?,
            Command::Combine => act(actions::combine(words, session)?, words, session)?,
            Command::Put => act(actions::put(words, session)?, words, session)?,
            Command::Take => act(actions::take(words, session)?, words, session)?,
            Command::Buy => act(actions::buy(words, session)?, words, session)?,
            Command::Sell => act(actions::sell(words, session)?, words, session)?,
            Command::Call => act(actions::call(words, session)?, words, session)?,

            // Many actions.
            Command::Wait => wait(words, session)?,
            Command::Explore => run_task(AutoTask::Explore, words, session)?,
            Command::Rest => run_task(AutoTask::Rest, words, session)?,
            Command::Travel => run_task(read_destination(words)?, words, session)?,

            // The head of a replay.
            Command::Seed => {
                let game = Game::new_as(catalog, read_seed(words)?, &self.outset);
                self.replace_game(session, game);
            }
            Command::Calling => {
                let calling = words.id("calling", &catalog.callings)?;
                words.end()?;
                self.outset.calling = Some(calling);
                self.replace_game(session, Game::new_as(catalog, session.seen().status().seed, &self.outset));
            }
            Command::Challenge => {
                let challenge = words.id("challenge", &catalog.challenges)?;
                words.end()?;
                self.outset.challenges.retain(|earlier| *earlier != challenge);
                self.outset.challenges.push(challenge);
                self.replace_game(session, Game::new_as(catalog, session.seen().status().seed, &self.outset));
            }
            Command::Content => self.compare_content(words.word("a content hash")?, session),
            Command::Rules => self.compare_rules(words.number("a version of the rules", 1..=MILLION)?, session),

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

fn stage(stage: Lookup<Stage>, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
    let (span, _) = words.fault("");
    words.end()?;
    match stage {
        Ok(stage) => session.game.cheats().stage(stage).map_err(|Refusal(cause)| (span, cause))?,
        Err(NotFound(reason)) => session.game.tell(Tone::Refused, reason),
    }
    session.game.record(words.so_far());
    Ok(())
}

fn act(action: Lookup<Action>, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
    words.end()?;
    match action {
        // A refusal is logged by the rules, and the script goes on.
        Ok(action) => _ = session.game.act(action),
        Err(NotFound(reason)) => session.game.tell(Tone::Refused, reason),
    }
    Ok(())
}

fn wait(words: &mut Words, session: &mut Session) -> Result<(), Fault> {
    let turns = words.number_or(1, "a number of turns", 0..=MAX_WAIT)?;
    words.end()?;
    for _ in 0..turns {
        if session.game.act(Action::Wait).is_err() {
            break;
        }
    }
    Ok(())
}

fn run_task(task: AutoTask, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
    words.end()?;
    let mut autopilot = Autopilot::new(task, true, session.seen());
    for _ in 0..MAX_TASK_STEPS {
        match autopilot.next(session.seen()) {
            Step::Do(action) if session.game.act(action.clone()).is_ok() => continue,
            Step::Stop(Some(reason)) => session.game.tell(Tone::Plain, reason),
            _ => {}
        }
        break;
    }
    Ok(())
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
