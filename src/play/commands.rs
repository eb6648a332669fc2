//! What commands, verbs and clicks on the map do.

use super::*;

impl Play<'_> {
    pub(super) fn command(&mut self, command: Command) {
        let seen = self.session.seen();
        let pick = |pick| Dialog::Pick(pick);
        let dialog = match command {
            Command::Pack => Dialog::Pack,
            Command::Use => pick(Pick::Use),
            Command::Equip => pick(Pick::Equip),
            Command::Drop => pick(Pick::Drop),
            Command::Throw => pick(Pick::Throw),
            Command::Get
                if Dialog::Pick(Pick::Get).choices(seen, &self.keeper).len() > 1 || choices::fixture_at_hand(seen) =>
            {
                pick(Pick::Get)
            }
            Command::Map => Dialog::Map,
            Command::Log => Dialog::Log,
            Command::Discoveries => Dialog::Discoveries,
            Command::Gift if seen.status().gifts > 0 => Dialog::Gift,
            Command::Help => Dialog::Help,
            Command::Workshop if !seen.status().unscored && seen.status().ending.is_none() => {
                self.sitting.close_all();
                Dialog::ConfirmWorkshop
            }
            Command::Menu if seen.status().ending.is_some() => Dialog::Ending,
            Command::Menu => Dialog::Menu,
            _ => return self.command_at_once(command),
        };
        self.sitting.open(dialog);
    }

    fn command_at_once(&mut self, command: Command) {
        if !matches!(command, Command::ZoomIn | Command::ZoomOut | Command::Look) {
            self.sitting.close_all();
        }
        let seen = self.session.seen();
        if let Some(direction) = command.direction() {
            return self.start(Errand::Step(direction));
        }
        if let Some(slot) = command.quick_slot() {
            return match seen.quick_slots().get(slot).copied().flatten().and_then(|serial| seen.item(serial)) {
                Some(item) => self.verb(choices::quick_verb(&item), item.serial),
                None => self.refuse("That quick slot is empty. Fill it from the pack."),
            };
        }
        match command {
            Command::Wait => _ = self.act(Action::Wait),
            Command::Close => _ = self.act(Action::Close),
            Command::Get => _ = self.act(Action::Get(None)),
            Command::Rest => self.start(Errand::Rest),
            Command::Explore => self.start(Errand::Explore),
            Command::Descend => self.start(Errand::Stairs(Stairs::Down)),
            Command::Ascend => self.start(Errand::Stairs(Stairs::Up)),
            Command::Interact => self.interact(),
            Command::Fire if seen.status().reach > 1 => {
                self.aim(Shot::Fire, Aiming { range: seen.status().reach, radius: 0, shape: Shape::Burst })
            }
            Command::Fire => self.refuse("You have nothing in hand to shoot with."),
            Command::Light => match seen.handiest_light() {
                Some(light) => _ = self.act(Action::using(light.serial)),
                None => self.refuse("You have nothing to light."),
            },
            Command::Look => self.obey(Intent::Inspect(seen.here())),
            Command::ZoomIn | Command::ZoomOut => {
                let (least, most) = self.viewport.zoom_steps();
                self.settings.zoom =
                    (self.settings.zoom + if command == Command::ZoomIn { 1 } else { -1 }).clamp(least, most);
            }
            Command::Workshop => self.toggle_workshop(),
            _ => self.refuse("You have no new level to spend."),
        }
    }

    pub(super) fn toggle_workshop(&mut self) {
        self.sitting.close_all();
        self.sitting.workshop ^= true;
        self.session.game.backstage();
        self.session.game.touch();
    }

    fn refuse(&mut self, reason: &str) {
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

    pub(super) fn point(&mut self, cell: Cell) {
        let (seen, status) = (self.session.seen(), self.session.seen().status());
        let is_enemy = seen.creatures().iter().any(|creature| creature.cell == cell && creature.is_threat());
        match &mut self.sitting.cursor {
            _ if !seen.contains(cell) => {}
            Some(cursor) if cursor.cell == cell => self.confirm(),
            Some(cursor) => cursor.cell = cell,
            None if cell == status.cell => self.interact(),
            None if cell.steps_to(status.cell) == 1 => {
                Direction::toward(status.cell, cell).into_iter().for_each(|way| self.start(Errand::Step(way)))
            }
            None if is_enemy && cell.is_within(status.reach, status.cell) => _ = self.act(Action::Fire(cell)),
            None => self.start(Errand::Travel(cell)),
        }
    }

    pub(super) fn verb(&mut self, verb: Verb, serial: Serial) {
        let seen = self.session.seen();
        let Some(item) = seen.item(serial) else { return };
        let has_other_unknowns = || seen.identifiable().iter().any(|other| other.serial != serial);
        let action = match (verb, item.use_aim()) {
            (Verb::Use, Some(aiming)) => return self.aim(Shot::Use(serial), aiming),
            (Verb::Use, _) if item.asks_for_item() && has_other_unknowns() => {
                return self.ask(Dialog::Pick(Pick::IdentifyWith(serial)));
            }
            (Verb::Throw, _) => return self.aim(Shot::Throw(serial), item.throw_aim()),
            (Verb::Combine, _) => return self.ask(Dialog::Pick(Pick::CombineWith(serial))),
            (Verb::Put, _) => return self.ask(Dialog::Pick(Pick::ContainerFor(serial))),
            (Verb::Call, _) => return self.ask(Dialog::Call(serial)),
            (Verb::Use | Verb::Unlock, _) => Action::using(serial),
            (Verb::Equip, _) => Action::Equip(serial),
            (Verb::Unequip, _) => Action::Unequip(serial),
            (Verb::Take, _) => Action::Take(serial),
            (Verb::Get, _) => Action::Get(Some(serial)),
            (Verb::Drop, _) => Action::Drop { item: serial, count: 1 },
            (Verb::DropAll, _) => Action::Drop { item: serial, count: item.count },
        };
        self.act_from_dialog(action);
    }

    /// A further question takes the place of the list that led to it, but lies over the pack.
    fn ask(&mut self, dialog: Dialog) {
        if matches!(self.sitting.dialog(), Some(Dialog::Pick(_))) {
            self.sitting.replace(dialog)
        } else {
            self.sitting.open(dialog)
        }
    }

    pub(super) fn empty(&mut self, container: Serial) {
        self.sitting.close();
        let health = self.session.seen().status().hp;
        for item in self.session.seen().item(container).map_or(Vec::new(), |container| container.contents) {
            if !self.act(Action::Take(item.serial)) || self.session.seen().status().hp < health {
                break;
            }
        }
    }

    pub(super) fn pin(&mut self, item: Serial, slot: usize) {
        let mut slots = self.session.seen().quick_slots().to_vec();
        slots.resize(Command::QUICK.len(), None);
        match slots.iter().position(|&pinned| pinned == Some(item)) {
            Some(old) => slots.swap(old, slot),
            None => slots[slot] = Some(item),
        }
        self.session.game.set_quick_slots(slots);
        self.session.game.touch();
    }
}
