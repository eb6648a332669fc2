//! What each dialog offers.

use super::{choices::keyed, *};

impl Dialog {
    /// Empty for a dialog that is a form or only to be read.
    pub fn choices(&self, seen: Seen, keeper: &Keeper) -> Vec<Offer> {
        let menu = match self {
            Dialog::Pick(pick) => return pick.choices(seen),
            Dialog::Talk { with, selling, .. } => return choices::wares(seen, *with, *selling),
            Dialog::Title => title(keeper),
            Dialog::Menu => menu(),
            Dialog::Gift => gifts(&seen.status()),
            // In both, the choice that changes nothing comes first, where a second stray key would land.
            Dialog::Missing => vec![
                Offer::plain("Back to the title", Intent::Cancel),
                Offer::plain("Play on without it", Intent::PlayOn),
            ],
            Dialog::ConfirmWorkshop => vec![
                Offer::plain("Back to the game", Intent::Cancel),
                Offer::plain("Open the workshop", Intent::OpenWorkshop),
            ],
            Dialog::Ending => vec![
                opens("New run", Dialog::NewGame),
                Offer::plain("Export the summary", Intent::Export(Export::Summary)),
                Offer::plain("Export the replay", Intent::Export(Export::Replay)),
                opens("Messages", Dialog::Log),
                Offer::plain("Title screen", Intent::ToTitle),
            ],
            _ => Vec::new(),
        };
        keyed(menu, ('1'..='9').chain(['0']))
    }
}

fn opens(label: &str, dialog: Dialog) -> Offer {
    Offer::plain(label, Intent::Open(dialog))
}

fn title(keeper: &Keeper) -> Vec<Offer> {
    let saved = |label, slot, about: Option<&String>| {
        about.map(|about| Offer::plain(label, Intent::Continue(slot)).aside(about))
    };
    let saves = [
        saved("Continue", Slot::Save, keeper.saved.as_ref()),
        saved("Continue from backup", Slot::Backup, keeper.backup.as_ref()),
    ];
    let mut menu: Vec<Offer> = saves.into_iter().flatten().collect();
    menu.extend([
        opens("New run", Dialog::NewGame),
        opens("Past runs", Dialog::PastRuns),
        opens("Import", Dialog::Import),
        opens("Settings", Dialog::Settings),
        opens("Help", Dialog::Help),
        #[cfg(not(target_arch = "wasm32"))]
        Offer::plain("Quit", Intent::Quit),
    ]);
    menu
}

fn menu() -> Vec<Offer> {
    vec![
        Offer::plain("Back to the game", Intent::Cancel),
        opens("Discoveries", Dialog::Discoveries),
        opens("Messages", Dialog::Log),
        opens("Help", Dialog::Help),
        opens("Settings", Dialog::Settings),
        Offer::plain("Workshop", Intent::Command(Command::Workshop)).aside("makes the run unscored"),
        Offer::plain("Export the save", Intent::Export(Export::Save)),
        Offer::plain("Export the replay", Intent::Export(Export::Replay)),
        Offer::plain("Save and leave", Intent::ToTitle),
    ]
}

fn gifts(status: &Status) -> Vec<Offer> {
    let gift = |label, gift, now: i32, gain: i32| {
        Offer::plain(label, Intent::Act(Action::Choose(gift))).aside(format!("{now} to {}", now + gain))
    };
    vec![
        gift("Health", Gift::Health, status.max_hp, status.hp_gift),
        gift("Power", Gift::Power, status.power, 1),
        gift("Defense", Gift::Defense, status.defense, 1),
    ]
}
