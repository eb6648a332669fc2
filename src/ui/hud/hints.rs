//! Short hints, each given once, when it first applies.

use crate::{
    play::{Command, Hint, SeenCache, Settings},
    seen::{Attitude, Hunger, SeenCreature, SeenItem},
    ui::Gui,
};

const TURNS_SHOWN: i32 = 30;
const ALL: [Hint; 11] = [
    Hint::Move,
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
        if self.0.is_some_and(|(hint, since)| !applies(hint, gui) || (status.turn - since).abs() > TURNS_SHOWN) {
            self.dismiss(gui.settings);
        }
        let next = || ALL.into_iter().find(|hint| !gui.settings.hints_seen.contains(hint) && applies(*hint, gui));
        self.0 = self.0.or_else(|| Some((next()?, status.turn)));
        self.0.map(|(hint, _)| hint_text(hint, gui))
    }

    pub fn dismiss(&mut self, settings: &mut Settings) {
        if let Some((hint, _)) = self.0.take() {
            settings.hints_seen.insert(hint);
        }
    }
}

fn applies(hint: Hint, gui: &Gui) -> bool {
    let SeenCache { status, creatures, pack, underfoot, light, .. } = gui.cache;
    let is_calm = !creatures.iter().any(SeenCreature::is_threat);
    match hint {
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
    let touch = gui.ui_state.touch;
    let press = |command, button: &str| {
        if touch { format!("Tap the {button} button") } else { format!("Press {}", gui.settings.key_for(command)) }
    };
    match hint {
        Hint::Move if touch => "Tap a place to walk there. Hold a finger on anything to look at it.".into(),
        Hint::Move => {
            format!("Walk with the arrow keys or the numpad, or click a place. {} for help.", press(Command::Help, ""))
        }
        Hint::Dark => format!(
            "It is dark. {} to light up. Light shows you the room, and shows you to it.",
            press(Command::Light, "flame")
        ),
        Hint::Fight => "Walk into an enemy to strike it. In a doorway, they come one at a time.".into(),
        Hint::Shape => "In faint light a creature is only a shape. Go closer, or throw a light at it.".into(),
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
