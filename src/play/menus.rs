//! What each dialog offers.

use super::bindings::Command;
use super::{
    choices::{MenuEntry, with_keys},
    intents::Intent,
    journal::JournalPage,
    powers,
    save_manager::{Export, SaveManager},
    talking,
    ui_state::Dialog,
};
use crate::{
    save::Slot,
    seen::{Action, LevelUp, Seen, Status},
};
use bevy::prelude::*;

impl Dialog {
    /// Empty for a dialog that is a form or only to be read.
    pub fn choices(&self, seen: Seen, saves: &SaveManager) -> Vec<MenuEntry> {
        let menu = match self {
            Dialog::Pick(pick) => return pick.choices(seen),
            Dialog::Talk { with, page, .. } => return talking::entries(seen, *with, *page),
            Dialog::Powers(page) => return powers::entries(seen, page),
            Dialog::Title => title(seen, saves),
            Dialog::Commands => return commands(),
            Dialog::Menu => menu(),
            Dialog::LevelUp => level_up_menu(&seen.status()),
            // In these, the choice that changes nothing comes first, where a second stray key would land.
            Dialog::Missing => vec![
                MenuEntry::plain("Back to the title", Intent::Cancel),
                MenuEntry::plain("Play on without it", Intent::ContinueIncomplete),
            ],
            Dialog::ConfirmWorkshop => vec![
                MenuEntry::plain("Back to the game", Intent::Cancel),
                MenuEntry::plain("Open the workshop", Intent::OpenWorkshop),
            ],
            Dialog::ConfirmStep(way) => {
                let is_leap =
                    seen.terrain(seen.here() + way.offset()).is_some_and(|terrain| terrain.plunge().is_some());
                let (label, action) =
                    if is_leap { ("Leap in", Action::Leap(*way)) } else { ("Step in", Action::Move(*way)) };
                vec![MenuEntry::plain("Stay here", Intent::Cancel), MenuEntry::plain(label, Intent::Act(action))]
            }
            Dialog::Ending => vec![
                opens("New run", Dialog::NewGame),
                MenuEntry::plain("Export the summary", Intent::Export(Export::Summary)),
                MenuEntry::plain("Export the replay", Intent::Export(Export::Replay)),
                opens("Messages", Dialog::Log),
                MenuEntry::plain("Title screen", Intent::ToTitle),
            ],
            _ => Vec::new(),
        };
        with_keys(menu, ('1'..='9').chain(['0']))
    }
}

fn opens(label: &str, dialog: Dialog) -> MenuEntry {
    MenuEntry::plain(label, Intent::Open(dialog))
}

fn title(seen: Seen, saves: &SaveManager) -> Vec<MenuEntry> {
    let saved = |label, slot, about: Option<&String>| {
        about.map(|about| MenuEntry::plain(label, Intent::Continue(slot)).detail(about))
    };
    let continues = [
        saved("Continue", Slot::Save, saves.saved.as_ref()),
        saved("Continue from backup", Slot::Backup, saves.backup.as_ref()),
    ];
    let mut menu: Vec<MenuEntry> = continues.into_iter().flatten().collect();
    menu.extend([
        opens("New run", Dialog::NewGame),
        opens("Daily run", Dialog::DailyRun).detail(about_today(seen, saves)),
        opens("Journal", Dialog::Journal(JournalPage::Feats)),
        opens("Past runs", Dialog::PastRuns),
        opens("Import", Dialog::Import),
        opens("Settings", Dialog::Settings),
        opens("Help", Dialog::Help),
        opens("Mods", Dialog::Mods),
        #[cfg(not(target_arch = "wasm32"))]
        MenuEntry::plain("Quit", Intent::Quit),
    ]);
    menu
}

fn about_today(seen: Seen, saves: &SaveManager) -> String {
    let day = super::todays_run(seen).outset.daily;
    let best = saves.past_runs.iter().filter(|run| run.daily == day && !run.unscored).map(|run| run.score).max();
    format!("day {}{}", day.unwrap_or(0), best.map(|score| format!(", best {score}")).unwrap_or_default())
}

fn menu() -> Vec<MenuEntry> {
    vec![
        MenuEntry::plain("Back to the game", Intent::Cancel),
        opens("Discoveries", Dialog::Discoveries),
        opens("Messages", Dialog::Log),
        opens("Help", Dialog::Help),
        opens("Settings", Dialog::Settings),
        MenuEntry::plain("Workshop", Intent::Command(Command::Workshop)).detail("makes the run unscored"),
        MenuEntry::plain("Export the save", Intent::Export(Export::Save)),
        MenuEntry::plain("Export the replay", Intent::Export(Export::Replay)),
        MenuEntry::plain("Save and leave", Intent::ToTitle),
        opens("Journal", Dialog::Journal(JournalPage::Feats)),
        opens("Mods", Dialog::Mods),
        opens(Command::List.label(), Dialog::Commands),
    ]
}

fn commands() -> Vec<MenuEntry> {
    let listed = Command::ALL.iter().filter(|&&command| command.takes_a_button() && command != Command::List);
    listed.map(|&command| MenuEntry::plain(command.label(), Intent::Command(command))).collect()
}

fn level_up_menu(status: &Status) -> Vec<MenuEntry> {
    let entry = |label, choice, now: i32, gain: i32| {
        MenuEntry::plain(label, Intent::Act(Action::Choose(choice))).detail(format!("{now} to {}", now + gain))
    };
    vec![
        entry("Health", LevelUp::Health, status.max_hp, status.level_up_hp),
        entry("Power", LevelUp::Power, status.power, 1),
        entry("Defense", LevelUp::Defense, status.defense, 1),
    ]
}
