//! What commands, verbs and clicks on the map do.

use super::bindings::Command;
use super::{
    Play, choices,
    cursor::Shot,
    intents::Intent,
    powers,
    ui_state::{Dialog, Pick},
};
use crate::{
    content::{Label, Stairs},
    seen::{Action, AutoTask, Cell, Direction, QuickSlot, Serial, Tone, Verb},
};
use bevy::prelude::*;

impl Play<'_> {
    pub(super) fn command(&mut self, command: Command) {
        if self.ui_state.dialog() == Some(&Dialog::Commands) {
            self.ui_state.close_all();
        }
        let seen = self.session.seen();
        let pick = |pick| Dialog::Pick(pick);
        let dialog = match command {
            Command::Pack => Dialog::Pack,
            Command::Use => pick(Pick::Use),
            Command::Abilities => pick(Pick::Ability),
            Command::Equip => pick(Pick::Equip),
            Command::Drop => pick(Pick::Drop),
            Command::Throw => pick(Pick::Throw),
            Command::Get
                if Dialog::Pick(Pick::Get).choices(seen, &self.saves).len() > 1
                    || choices::has_fixture_nearby(seen) =>
            {
                pick(Pick::Get)
            }
            Command::Powers => powers::first_page(seen),
            Command::Map => Dialog::Map,
            Command::Log => Dialog::Log,
            Command::Discoveries => Dialog::Discoveries,
            Command::LevelUp if seen.status().level_ups > 0 => Dialog::LevelUp,
            Command::List => Dialog::Commands,
            Command::Help => Dialog::Help,
            Command::Workshop if !seen.status().unscored && seen.status().ending.is_none() => {
                self.ui_state.close_all();
                Dialog::ConfirmWorkshop
            }
            Command::Menu if seen.status().ending.is_some() => Dialog::Ending,
            Command::Menu => Dialog::Menu,
            _ => return self.run_command_directly(command),
        };
        self.ui_state.open(dialog);
    }

    fn run_command_directly(&mut self, command: Command) {
        if !matches!(command, Command::ZoomIn | Command::ZoomOut | Command::Look) {
            self.ui_state.close_all();
        }
        let seen = self.session.seen();
        if let Some(direction) = command.direction() {
            return self.start(AutoTask::Step(direction));
        }
        if let Some(slot) = command.quick_slot() {
            let pinned = seen.quick_slots().get(slot).cloned().flatten();
            let item = if let Some(QuickSlot::Item(serial)) = pinned { seen.item(serial) } else { None };
            return match (pinned, item) {
                (Some(QuickSlot::Ability(id)), _) => self.ability(&id),
                (_, Some(item)) => self.verb(choices::quick_verb(&item), item.serial),
                _ => self.refuse("That quick slot is empty. Fill it from the pack."),
            };
        }
        match command {
            Command::Wait => _ = self.act(Action::Wait),
            Command::Close => _ = self.act(Action::Close),
            Command::Get => _ = self.act(Action::Get(None)),
            Command::Rest => self.start(AutoTask::Rest),
            Command::Explore => self.start(AutoTask::Explore),
            Command::Descend => self.start(AutoTask::Stairs(Stairs::Down)),
            Command::Ascend => self.start(AutoTask::Stairs(Stairs::Up)),
            Command::Interact => self.interact(),
            Command::Shoot if seen.status().reach > 1 => self.aim(Shot::Shoot, seen.weapon_aim()),
            Command::Shoot => self.refuse("You have nothing in hand to shoot with."),
            Command::Light => match seen.handiest_light() {
                Some(light) => _ = self.act(Action::using(light.serial)),
                None => self.refuse("You have nothing to light."),
            },
            Command::Shutter => self.toggle_shutter(),
            Command::Beam => self.beam_at_next_foe(),
            Command::Look => self.handle_intent(Intent::Inspect(seen.here())),
            Command::ZoomIn | Command::ZoomOut => {
                let (min, max) = self.viewport.zoom_steps();
                self.settings.zoom =
                    (self.settings.zoom + if command == Command::ZoomIn { 1 } else { -1 }).clamp(min, max);
            }
            Command::Workshop => self.toggle_workshop(),
            _ => self.refuse("You have no new level to spend."),
        }
    }

    pub(super) fn toggle_workshop(&mut self) {
        self.ui_state.close_all();
        self.ui_state.workshop ^= true;
        self.session.game.cheats();
        self.session.game.touch();
    }

    pub(super) fn refuse(&mut self, reason: &str) {
        self.session.game.tell(Tone::Refused, reason);
    }

    fn interact(&mut self) {
        let seen = self.session.seen();
        match seen.terrain(seen.here()).and_then(|terrain| terrain.stairs) {
            Some(Stairs::Down) => _ = self.act(Action::Descend),
            Some(Stairs::Up) => _ = self.act(Action::Ascend),
            None if seen.items_at(seen.here()).is_empty() && !choices::can_use_fixture(seen) => {
                _ = self.act(Action::Wait)
            }
            None => self.command(Command::Get),
        }
    }

    pub(super) fn click_cell(&mut self, cell: Cell) {
        let seen = self.session.seen();
        let status = self.session.seen().status();
        let is_enemy = seen.creatures().iter().any(|creature| creature.cell == cell && creature.is_threat());
        match &mut self.ui_state.cursor {
            _ if !seen.contains(cell) => {}
            Some(cursor) if cursor.cell == cell => self.confirm(),
            Some(cursor) => cursor.cell = cell,
            None if cell == status.cell => self.interact(),
            None if cell.steps_to(status.cell) == 1 => {
                if let Some(direction) = Direction::toward(status.cell, cell) {
                    self.start(AutoTask::Step(direction));
                }
            }
            None if is_enemy && cell.is_within(status.reach, status.cell) => _ = self.act(Action::Shoot(cell)),
            None => self.start(AutoTask::Travel(cell)),
        }
    }

    pub(super) fn verb(&mut self, verb: Verb, serial: Serial) {
        let seen = self.session.seen();
        let Some(item) = seen.item(serial) else { return };
        let has_other_unknowns = || seen.identifiable().iter().any(|other| other.serial != serial);
        let action = match (verb, item.use_aim()) {
            (Verb::Use, Some(aiming)) => return self.aim(Shot::Use(serial), aiming),
            (Verb::Use, _) if item.asks_for_item() && has_other_unknowns() => {
                return self.open_prompt(Dialog::Pick(Pick::IdentifyWith(serial)));
            }
            (Verb::Use, _) if item.effects_on_chosen().is_some() => {
                return self.open_prompt(Dialog::Pick(Pick::ChosenBy(QuickSlot::Item(serial))));
            }
            (Verb::Throw, _) => return self.aim(Shot::Throw(serial), item.throw_aim()),
            (Verb::Combine, _) => return self.open_prompt(Dialog::Pick(Pick::CombineWith(serial))),
            (Verb::Put, _) => return self.open_prompt(Dialog::Pick(Pick::ContainerFor(serial))),
            (Verb::Call, _) => return self.open_prompt(Dialog::NameItem(serial)),
            (Verb::Use | Verb::Unlock, _) => Action::using(serial),
            (Verb::Equip, _) => Action::Equip(serial),
            (Verb::EquipAside, _) => {
                item.second_slot().map_or(Action::Equip(serial), |slot| Action::EquipIn(serial, slot.clone()))
            }
            (Verb::Unequip, _) => Action::Unequip(serial),
            (Verb::Take, _) => Action::Take(serial),
            (Verb::Get, _) => Action::Get(Some(serial)),
            (Verb::Drop, _) => Action::Drop { item: serial, count: 1 },
            (Verb::DropAll, _) => Action::Drop { item: serial, count: item.count },
        };
        self.act_from_dialog(action);
    }

    pub(super) fn ability(&mut self, id: &Label) {
        let usable = self.session.seen().ability(id).filter(|ability| ability.obstacle.is_none());
        match usable.as_ref().map(|ability| (ability.aim(), ability.asks_for_item())) {
            Some((Some(aiming), _)) => self.aim(Shot::Ability(id.clone()), aiming),
            Some((None, true)) => self.open_prompt(Dialog::Pick(Pick::ChosenBy(QuickSlot::Ability(id.clone())))),
            // For one that cannot be used, the rules say why.
            _ => self.act_from_dialog(Action::Ability { id: id.clone(), at: None, on: None }),
        }
    }

    /// A further question takes the place of the list that led to it, but lies over the pack.
    fn open_prompt(&mut self, dialog: Dialog) {
        if matches!(self.ui_state.dialog(), Some(Dialog::Pick(_))) {
            self.ui_state.replace(dialog)
        } else {
            self.ui_state.open(dialog)
        }
    }

    pub(super) fn take_all(&mut self, container: Serial) {
        self.ui_state.close();
        let health = self.session.seen().status().hp;
        for item in self.session.seen().item(container).map_or(Vec::new(), |container| container.contents) {
            if !self.act(Action::Take(item.serial)) || self.session.seen().status().hp < health {
                break;
            }
        }
    }

    pub(super) fn set_quick_slot(&mut self, item: QuickSlot, slot: usize) {
        if matches!(self.ui_state.dialog(), Some(Dialog::Pick(Pick::Verb(_)))) {
            self.ui_state.close();
        }
        let mut slots = self.session.seen().quick_slots().to_vec();
        slots.resize(Command::QUICK.len(), None);
        match slots.iter().position(|pinned| pinned.as_ref() == Some(&item)) {
            Some(old) => slots.swap(old, slot),
            None => slots[slot] = Some(item),
        }
        self.session.game.set_quick_slots(slots);
        self.session.game.touch();
    }
}
