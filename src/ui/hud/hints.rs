//! Short hints, each given once, when it first applies.

use crate::{
    content::Shuttering,
    play::{Chord, Command, Device, Hint, SeenCache, Settings},
    seen::{Alertness, Attitude, Hunger, SeenCreature, SeenItem},
    ui::Gui,
};

const TURNS_SHOWN: i32 = 30;
/// These are of use only at once, so they take the place of any other.
const URGENT: [Hint; 6] = [Hint::Windup, Hint::Glare, Hint::Beam, Hint::Creep, Hint::Telltale, Hint::Open];
const ALL: [Hint; 13] = [
    Hint::Move,
    Hint::Lamp,
    Hint::Powers,
    Hint::Dark,
    Hint::Fight,
    Hint::Shape,
    Hint::Hurt,
    Hint::Hungry,
    Hint::Get,
    Hint::Unknown,
    Hint::Village,
    Hint::Stairs,
    Hint::Explore,
];

/// The hint on the screen, and the turn that it came.
#[derive(Default)]
pub struct ActiveHint(Option<(Hint, i32)>);

impl ActiveHint {
    pub fn current(&mut self, gui: &mut Gui) -> Option<String> {
        let status = &gui.cache.status;
        if !gui.settings.hints || status.arena || status.ending.is_some() || gui.autoplay.is_replaying() {
            return None;
        }
        if status.shuttering == Shuttering::Beam {
            gui.settings.hints_seen.insert(Hint::Beam);
        }
        if self.0.is_some_and(|(hint, since)| !applies(hint, gui) || (status.turn - since).abs() > TURNS_SHOWN) {
            self.dismiss(gui.settings);
        }
        let shown = self.0.map(|(hint, _)| hint);
        let next = most_pressing(shown, |hint| !gui.settings.hints_seen.contains(&hint) && applies(hint, gui));
        if next != shown {
            self.0 = next.map(|hint| (hint, status.turn));
        }
        self.0.map(|(hint, _)| hint_text(hint, gui))
    }

    pub fn dismiss(&mut self, settings: &mut Settings) {
        if let Some((hint, _)) = self.0.take() {
            settings.hints_seen.insert(hint);
        }
    }
}

/// The one on the screen stays, unless something more urgent is due.
fn most_pressing(shown: Option<Hint>, is_due: impl Fn(Hint) -> bool) -> Option<Hint> {
    let first = |hints: &[Hint]| hints.iter().copied().find(|&hint| is_due(hint));
    first(&[Hint::Windup])
        .or(shown.filter(|hint| URGENT.contains(hint)))
        .or_else(|| first(&URGENT))
        .or(shown)
        .or_else(|| first(&ALL))
}

fn applies(hint: Hint, gui: &Gui) -> bool {
    let SeenCache { status, creatures, pack, underfoot, light, .. } = gui.cache;
    let is_calm = !creatures.iter().any(SeenCreature::is_threat);
    let can_shut = gui.cache.has_shutter && status.depth > 0;
    let is_hunted = creatures.iter().any(SeenCreature::is_hunting);
    let is_closed = status.shuttering == Shuttering::Closed;
    let is_near = |creature: &SeenCreature| creature.is_hunting() && creature.cell.steps_to(status.cell) <= 2;
    match hint {
        Hint::Windup => gui.cache.announced.contains(&status.cell),
        Hint::Beam => {
            can_shut
                && creatures.iter().any(|creature| is_near(creature) && gui.seen.would_dazzle(creature.cell, creature))
        }
        Hint::Creep => {
            can_shut
                && !is_closed
                && !is_hunted
                && creatures.iter().any(|creature| creature.alertness == Some(Alertness::Asleep))
        }
        Hint::Telltale => can_shut && is_closed && !is_hunted && !is_calm,
        Hint::Open => {
            let near = || creatures.iter().filter(|creature| is_near(creature));
            can_shut
                && is_closed
                && near().any(|creature| creature.species.is_none())
                && near().all(|creature| creature.states_of_glare().next().is_none())
        }
        Hint::Glare => {
            can_shut && !is_closed && creatures.iter().any(|creature| is_near(creature) && creature.is_fed_by_glare())
        }
        Hint::Lamp => is_calm && !gui.seen.spark_cells().is_empty(),
        Hint::Powers => is_calm && gui.cache.can_learn,
        Hint::Move => status.turn < 3,
        Hint::Dark => status.in_darkness && light.as_ref().is_some_and(|light| !light.on),
        Hint::Fight => creatures.iter().any(|creature| creature.attitude == Attitude::Hunting),
        Hint::Shape => status.depth > 0 && creatures.iter().any(|creature| creature.attitude == Attitude::Shape),
        Hint::Hurt => is_calm && status.hp * 3 < status.max_hp * 2,
        Hint::Hungry => status.hunger != Hunger::Fed,
        Hint::Get => !underfoot.is_empty(),
        Hint::Unknown => is_calm && pack.iter().any(SeenItem::is_unknown),
        Hint::Village => status.depth == 0 && status.deepest == 0 && status.turn < 20,
        Hint::Stairs => status.deepest == 0,
        Hint::Explore => is_calm && status.depth > 0,
    }
}

fn hint_text(hint: Hint, gui: &Gui) -> String {
    let device = gui.ui_state.device;
    let press = |command: Command, button: &str| match device {
        Device::Keyboard => format!("Press {}", gui.settings.key_for(command)),
        Device::Touch => format!("Tap the {button} button"),
        Device::Pad(lettering) => match gui.settings.chord_for(command) {
            Some(chord) => format!("Press {}", chord.name(lettering)),
            None => {
                let list = gui.settings.chord_for(Command::List).unwrap_or(Chord::MENU);
                format!("Press {}, and choose “{}”,", list.name(lettering), command.label())
            }
        },
    };
    let can_be_spoilt = |foe: &SeenCreature| foe.windup.is_some() && gui.seen.would_dazzle(foe.cell, foe);
    match hint {
        Hint::Windup if gui.cache.creatures.iter().any(can_be_spoilt) => format!(
            "A heavy blow will fall on the red cells next turn. {} to dazzle the striker with your beam, or step off them.",
            press(Command::Beam, "beam")
        ),
        Hint::Windup => "A heavy blow will fall on the red cells next turn. Step off them, or stun the striker.".into(),
        Hint::Beam => format!(
            "It is used to the dark. {} for a sudden beam. That takes no turn, and dazzles most things, once.",
            press(Command::Beam, "beam")
        ),
        Hint::Creep => format!(
            "Something is asleep, and your light would wake it. {} to close your shutter. That takes no turn.",
            press(Command::Shutter, "dark lantern")
        ),
        Hint::Telltale => "An eye marks each step that could give you away. A blow on the unaware counts twice.".into(),
        Hint::Open => format!(
            "You are fighting a shape, and some things are stronger in the dark. {} to open up.",
            press(Command::Shutter, "bright lantern")
        ),
        Hint::Glare => format!(
            "The arrow means that it is stronger as things stand: this one gains by your light. {} to close your shutter.",
            press(Command::Shutter, "dark lantern")
        ),
        Hint::Lamp => "Sparks buy powers. Step on a stray one, or walk into an old lamp to kindle it.".into(),
        Hint::Powers => {
            format!("You have sparks enough for a power. {} to choose one.", press(Command::Powers, "spark"))
        }
        Hint::Move if device.lettering().is_some() => {
            format!("Walk with the left stick or the cross. {} for every command.", press(Command::List, ""))
        }
        Hint::Get if device.lettering().is_some() => {
            format!("{} to pick up what is here.", press(Command::Interact, ""))
        }
        Hint::Move if device.is_touch() => "Tap a place to walk there. Hold a finger on anything to look at it.".into(),
        Hint::Move => {
            format!("Walk with the arrow keys or the numpad, or click a place. {} for help.", press(Command::Help, ""))
        }
        Hint::Dark => format!(
            "It is dark. {} to light up. Light shows you the room, and shows you to it.",
            press(Command::Light, "flame")
        ),
        Hint::Fight => "Walk into an enemy to strike it. In a doorway, they come one at a time.".into(),
        Hint::Shape => "In faint light a creature is only a shape. Go closer, or put a beam on it.".into(),
        Hint::Hurt => format!("{} to rest until you are healed.", press(Command::Rest, "rest")),
        Hint::Hungry => format!("You are hungry. {} and eat something.", press(Command::Pack, "pack")),
        Hint::Get => format!("{} to pick up what is here.", press(Command::Get, "hand")),
        Hint::Unknown => format!(
            "You learn what an unknown thing does by trying it. {} to see what you carry.",
            press(Command::Pack, "pack")
        ),
        Hint::Village => "Walk into villagers to talk and trade. Food and spare lights are worth their price.".into(),
        Hint::Stairs => {
            format!("The Ember lies below. {} to head for the way down.", press(Command::Descend, "stairs"))
        }
        Hint::Explore => format!("{} to explore. You stop when anything turns up.", press(Command::Explore, "compass")),
    }
}

#[cfg(test)]
mod tests {
    use super::{ALL, Hint, URGENT, most_pressing};

    #[test]
    fn an_announced_blow_displaces_any_hint_and_nothing_displaces_it() {
        for shown in ALL.into_iter().chain(URGENT) {
            assert_eq!(most_pressing(Some(shown), |_| true), Some(Hint::Windup));
        }
        assert_eq!(most_pressing(Some(Hint::Get), |hint| hint != Hint::Windup), Some(Hint::Glare));
        assert_eq!(most_pressing(Some(Hint::Creep), |hint| hint != Hint::Windup), Some(Hint::Creep));
        assert_eq!(most_pressing(Some(Hint::Get), |hint| !URGENT.contains(&hint)), Some(Hint::Get));
    }
}
