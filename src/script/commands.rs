//! What each command does.

use super::*;

const COMMANDS: [&str; 43] = [
    "arena", "give", "place", "spawn", "set", "time", "weather", "identify", "curse", "depth", "status", "goto",
    "move", "wait", "get", "drop", "use", "equip", "unequip", "throw", "combine", "put", "take", "buy", "sell", "call",
    "explore", "descend", "ascend", "rest", "travel", "fire", "close", "choose", "load", "save", "restore", "print",
    "expect", "seed", "content", "rules", "luck",
];
const MILLION: i32 = 1_000_000;
const MAX_WAIT: i32 = 100_000;
const MAX_ERRAND_STEPS: usize = 10_000;

/// The item named is not where the command looked. That is a refusal, and not a fault in the script.
struct Absent(String);

type Found = Result<Serial, Absent>;

impl Script {
    pub(super) fn command(&mut self, command: &str, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
        if let Some(stage) = read_stage(command, words, session)? {
            let fault = words.fault("");
            words.end()?;
            match stage {
                Ok(stage) => session.game.backstage().stage(stage).map_err(|Refusal(cause)| (fault.0, cause))?,
                Err(Absent(reason)) => session.game.tell(Tone::Refused, reason),
            }
            session.game.record(words.so_far());
            return Ok(());
        }
        if let Some(action) = read_action(command, words, session)? {
            words.end()?;
            match action {
                // A refusal is logged by the rules, and the script goes on.
                Ok(action) => _ = session.game.act(action),
                Err(Absent(reason)) => session.game.tell(Tone::Refused, reason),
            }
            return Ok(());
        }
        match command {
            "wait" => {
                let turns = words.number_or(1, "a number of turns", 0..=MAX_WAIT)?;
                words.end()?;
                _ = (0..turns).try_for_each(|_| session.game.act(Action::Wait));
            }
            "explore" => run_errand(Errand::Explore, words, session)?,
            "rest" => run_errand(Errand::Rest, words, session)?,
            "travel" => {
                let errand = match words.peek() {
                    Some("up" | "down") => {
                        Errand::Stairs(words.one_of("way", &[("up", Stairs::Up), ("down", Stairs::Down)])?)
                    }
                    _ => Errand::Travel(words.cell()?),
                };
                run_errand(errand, words, session)?;
            }
            "seed" => {
                let seed = seed(words)?;
                self.replace_game(session, Game::new(session.catalog().clone(), seed));
            }
            "content" => {
                let (recorded, loaded) = (words.word("a content hash")?, format!("{:08x}", session.catalog().hash));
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
            "rules" => self.compare_rules(words.number("a version of the rules", 1..=MILLION)?, session),
            "load" | "save" | "restore" => self.file_command(command, words, session)?,
            "print" => self.print(words, session)?,
            "expect" => self.expect(words, session)?,
            unknown => {
                return Err(words.fault(format!("unknown command `{unknown}`{}", did_you_mean(unknown, COMMANDS))));
            }
        }
        words.end()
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

fn seed(words: &mut Words) -> Result<Seed, Fault> {
    words.word("a seed")?.parse().map(Seed).map_err(|_| words.fault("a seed is a whole number, 0 or more"))
}

fn run_errand(errand: Errand, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
    words.end()?;
    let mut autopilot = Autopilot::new(errand, true, session.seen());
    for _ in 0..MAX_ERRAND_STEPS {
        match autopilot.next(session.seen()) {
            Step::Do(action) if session.game.act(action.clone()).is_ok() => continue,
            Step::Stop(Some(reason)) => session.game.tell(Tone::Plain, reason),
            _ => {}
        }
        break;
    }
    Ok(())
}

fn read_stage(command: &str, words: &mut Words, session: &mut Session) -> Result<Option<Result<Stage, Absent>>, Fault> {
    let catalog = session.catalog().clone();
    Ok(Some(Ok(match command {
        "give" => Stage::Give(words.id("item", &catalog.items)?, words.number_or(1, "a count", 1..=10_000)?),
        "place" => Stage::Place(words.id("item", &catalog.items)?, words.cell()?),
        "spawn" => Stage::Spawn {
            species: words.id("creature", &catalog.creatures)?,
            at: words.cell()?,
            still: words.accept("still"),
        },
        "set" => {
            let options: [(&str, (fn(i32) -> Stage, i32)); 3] =
                [("hp", (Stage::Hp, 1)), ("gold", (Stage::Gold, 0)), ("food", (Stage::Food, 0))];
            let (stage, least) = words.one_of("thing to set", &options)?;
            stage(words.number("an amount", least..=MILLION)?)
        }
        "time" => Stage::Time(words.word("a time, HH:MM")?.parse().map_err(|cause: String| words.fault(cause))?),
        "weather" => Stage::Weather(words.id("weather", &catalog.weather)?),
        "identify" => Stage::Identify(words.id("item", &catalog.items)?),
        "curse" => return Ok(Some(item(words, session, Where::AtHand)?.map(Stage::Curse))),
        "status" => {
            Stage::Status(words.id("status", &catalog.statuses)?, words.number("a number of turns", 1..=MILLION)?)
        }
        "depth" => Stage::Depth(words.number("a depth", 0..=session.seen().last_depth())?),
        "luck" => Stage::Luck(seed(words)?),
        "goto" => Stage::Goto(words.cell()?),
        _ => return Ok(None),
    })))
}

fn read_action(
    command: &str,
    words: &mut Words,
    session: &mut Session,
) -> Result<Option<Result<Action, Absent>>, Fault> {
    let count = |words: &mut Words| {
        if words.accept("all") { Ok(MILLION) } else { words.number_or(1, "a count or `all`", 1..=MILLION) }
    };
    let both = |a: Found, b: Found| Ok((a?, b?));
    Ok(Some(match command {
        "move" => Ok(Action::Move(words.one_of("direction", &Direction::ALL.map(|way| (way.word(), way)))?)),
        "fire" => Ok(Action::Fire(words.cell()?)),
        "close" => Ok(Action::Close),
        "descend" => Ok(Action::Descend),
        "ascend" => Ok(Action::Ascend),
        "choose" => Ok(Action::Choose(
            words.one_of("gift", &[("health", Gift::Health), ("power", Gift::Power), ("defense", Gift::Defense)])?,
        )),
        "get" if words.peek().is_none() => Ok(Action::Get(None)),
        "get" => item(words, session, Where::Underfoot)?.map(|item| Action::Get(Some(item))),
        "drop" => {
            let (item, count) = (item(words, session, Where::Pack)?, count(words)?);
            item.map(|item| Action::Drop { item, count })
        }
        "use" => {
            let used = item(words, session, Where::AtHand)?;
            let at = words.peek().filter(|&word| word != "on").map(|_| words.cell()).transpose()?;
            let on = words.accept("on").then(|| item(words, session, Where::Pack)).transpose()?;
            used.and_then(|item| Ok(Action::Use { item, at, on: on.transpose()? }))
        }
        // With two of a kind, these take the one that they can change.
        "equip" => item_preferring(words, session, Where::Pack, |_, worn| !worn)?.map(Action::Equip),
        "unequip" => item_preferring(words, session, Where::Pack, |_, worn| worn)?.map(Action::Unequip),
        "throw" => {
            let (item, at) = (item(words, session, Where::Pack)?, words.cell()?);
            item.map(|item| Action::Throw { item, at })
        }
        "combine" => {
            let first = item(words, session, Where::Pack)?;
            let second =
                item_preferring(words, session, Where::Pack, |serial, _| first.as_ref().ok() != Some(&serial))?;
            both(first, second).map(|(a, b)| Action::Combine(a, b))
        }
        "put" => {
            let packed = item(words, session, Where::Pack)?;
            let into =
                item_preferring(words, session, Where::AtHand, |serial, _| packed.as_ref().ok() != Some(&serial))?;
            let count = count(words)?;
            both(packed, into).map(|(item, into)| Action::Put { item, into, count })
        }
        "take" => match named(words, session)? {
            Named::Serial(serial) => Ok(Action::Take(serial)),
            Named::Kind(id) => {
                let containers = matches(named(words, session)?, session, Where::AtHand);
                let inside = containers.iter().find_map(|&(container, _)| {
                    session.game.backstage().find(&id, Where::In(container)).first().copied()
                });
                inside
                    .map(|(item, _)| Action::Take(item))
                    .ok_or_else(|| Absent("There is no such thing in such a container within reach.".into()))
            }
        },
        "buy" => item(words, session, Where::Stock)?.map(Action::Buy),
        "sell" => item(words, session, Where::Pack)?.map(Action::Sell),
        "call" => {
            let (item, note) = (item(words, session, Where::Pack)?, words.name("a name")?);
            item.map(|item| Action::Call { item, note })
        }
        _ => return Ok(None),
    }))
}

enum Named {
    Serial(Serial),
    Kind(ItemId),
}

fn named(words: &mut Words, session: &Session) -> Result<Named, Fault> {
    match words.peek().and_then(|word| word.strip_prefix('@')) {
        Some(digits) => {
            words.next();
            digits
                .parse()
                .map(|number| Named::Serial(Serial(number)))
                .map_err(|_| words.fault("`@` is followed by an item's serial number"))
        }
        None => words.id("item", &session.catalog().items).map(Named::Kind),
    }
}

fn matches(named: Named, session: &mut Session, place: Where) -> Vec<(Serial, bool)> {
    match named {
        Named::Serial(serial) => vec![(serial, false)],
        Named::Kind(id) => session.game.backstage().find(&id, place),
    }
}

fn item(words: &mut Words, session: &mut Session, place: Where) -> Result<Found, Fault> {
    item_preferring(words, session, place, |_, _| true)
}

/// The first match that `prefer` accepts, given its serial and whether it is worn; or else the first match.
fn item_preferring(
    words: &mut Words,
    session: &mut Session,
    place: Where,
    prefer: impl Fn(Serial, bool) -> bool,
) -> Result<Found, Fault> {
    let found = matches(named(words, session)?, session, place);
    let chosen = found.iter().find(|&&(serial, worn)| prefer(serial, worn)).or(found.first());
    let reason = match place {
        Where::Stock => "No trader here has that for sale.",
        Where::Underfoot => "There is no such thing here.",
        _ => "You have no such thing.",
    };
    Ok(chosen.map(|&(serial, _)| serial).ok_or_else(|| Absent(reason.into())))
}
