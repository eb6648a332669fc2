//! The lists that dialogs offer. Keys and clicks choose from the same list.

use super::{intents::Intent, ui_state::Pick};
use crate::{
    content::{Container, Effect, Wear},
    seen::{
        Action, Aperture, Folder, Icon, QuickSlot, Seen, SeenAbility, SeenItem, Serial, ShutterSetting, Verb,
        capitalized,
    },
};
use bevy::prelude::*;

#[derive(Clone, Debug)]
pub struct MenuEntry {
    pub key: Option<char>,
    pub label: String,
    /// A price, or what would come of it.
    pub detail: String,
    pub item: Option<SeenItem>,
    pub ability: Option<SeenAbility>,
    /// For an entry that is no item.
    pub icon: Option<Icon>,
    pub intent: Intent,
}

impl MenuEntry {
    pub(super) fn plain(label: impl Into<String>, intent: Intent) -> MenuEntry {
        MenuEntry {
            key: None,
            label: label.into(),
            detail: String::new(),
            item: None,
            ability: None,
            icon: None,
            intent,
        }
    }

    pub(super) fn item(item: SeenItem, intent: Intent) -> MenuEntry {
        MenuEntry { key: item.letter, item: Some(item.clone()), ..MenuEntry::plain(item.label, intent) }
    }

    pub(super) fn detail(self, detail: impl Into<String>) -> MenuEntry {
        MenuEntry { detail: detail.into(), ..self }
    }
}

/// Round the ends of a list.
pub fn wrap_index(index: usize, steps: isize, count: usize) -> usize {
    (index as isize + steps).rem_euclid(count.max(1) as isize) as usize
}

/// Gives the choices keys in order, as far as the keys go.
pub(super) fn with_keys(mut choices: Vec<MenuEntry>, keys: impl Iterator<Item = char>) -> Vec<MenuEntry> {
    let mut keys = keys.fuse();
    for choice in &mut choices {
        choice.key = keys.next();
    }
    choices
}

/// What is in a pouch has no letter of its own, and takes a capital.
fn with_pouch_keys(mut choices: Vec<MenuEntry>) -> Vec<MenuEntry> {
    for (choice, key) in choices.iter_mut().filter(|choice| choice.key.is_none()).zip('A'..='Z') {
        choice.key = Some(key);
    }
    choices
}

impl Pick {
    pub fn question(&self) -> &'static str {
        match self {
            Pick::Use => "Use what?",
            Pick::Equip => "Equip what?",
            Pick::Drop => "Drop what?",
            Pick::Throw => "Throw what?",
            Pick::Get => "Take what?",
            Pick::Ability => "Abilities",
            Pick::ChosenBy(_) => "Use it on what?",
            Pick::ForReply(..) => "On what?",
            Pick::IdentifyWith(_) => "Identify what?",
            Pick::CombineWith(_) => "Combine with?",
            Pick::ContainerFor(_) => "Put it where?",
            Pick::Verb(_) => "Do what?",
        }
    }

    pub(super) fn choices(&self, seen: Seen) -> Vec<MenuEntry> {
        with_pouch_keys(self.entries(seen))
    }

    fn entries(&self, seen: Seen) -> Vec<MenuEntry> {
        let from_pack = |verb: &dyn Fn(&SeenItem) -> Option<Verb>| {
            let entry =
                |item: SeenItem| verb(&item).map(|verb| MenuEntry::item(item.clone(), Intent::Verb(verb, item.serial)));
            seen.carried().into_iter().filter_map(entry).collect()
        };
        let acting = |item: SeenItem, action: &dyn Fn(Serial) -> Action| {
            MenuEntry::item(item.clone(), Intent::Act(action(item.serial)))
        };
        match *self {
            Pick::Ability => with_keys(abilities(seen), 'a'..='z'),
            Pick::ForReply(with, ref id) => super::talking::items_for_reply(seen, with, id),
            Pick::ChosenBy(ref source) => chosen_by(seen, source),
            Pick::Use => {
                let carried: Vec<MenuEntry> = from_pack(&|item| item.apparent.is_usable().then_some(Verb::Use));
                let fixed = nearby(seen).into_iter().filter(|item| seen.verbs(item).contains(&Verb::Use));
                let fixed = fixed
                    .map(|item| MenuEntry::item(item.clone(), Intent::Verb(Verb::Use, item.serial)).detail("here"));
                [with_keys(fixed.collect(), '1'..='9'), carried].concat()
            }
            Pick::Equip => from_pack(&|item| {
                item.apparent.has::<Wear>().then_some(if item.equipped { Verb::Unequip } else { Verb::Equip })
            }),
            Pick::Drop => from_pack(&|_| Some(Verb::Drop)),
            Pick::Throw => from_pack(&|_| Some(Verb::Throw)),
            Pick::Get => things_to_take(seen),
            Pick::Verb(item) => seen.item(item).map_or(Vec::new(), |item| verbs(seen, &item)),
            Pick::IdentifyWith(item) => {
                let others = seen.identifiable().into_iter().filter(|other| other.serial != item);
                others.map(|other| acting(other, &|on| Action::Use { item, at: None, on: Some(on) })).collect()
            }
            Pick::CombineWith(item) => seen
                .recipes(item)
                .into_iter()
                .map(|(other, result)| acting(other, &|other| Action::Combine(item, other)).detail(result))
                .collect(),
            Pick::ContainerFor(item) => {
                let count = seen.item(item).map_or(1, |item| item.count);
                let bags = seen
                    .containers_for(item)
                    .into_iter()
                    .map(|bag| acting(bag, &|into| Action::Put { item, into, count }));
                with_keys(bags.collect(), 'a'..='z')
            }
        }
    }
}

fn verbs(seen: Seen, item: &SeenItem) -> Vec<MenuEntry> {
    let verbs = seen.verbs(item).into_iter().map(|verb| MenuEntry {
        key: Some(verb_key(verb)),
        ..MenuEntry::plain(verb_label(verb, item), Intent::Verb(verb, item.serial))
    });
    let own = QuickSlot::Item(item.serial);
    let slots = seen.quick_slots().iter().enumerate().filter(|_| item.carried).map(|(slot, pinned)| {
        let holds = match pinned {
            Some(QuickSlot::Item(serial)) => seen.item(*serial).map(|item| item.name),
            Some(QuickSlot::Ability(id)) => seen.ability(id).map(|ability| ability.name),
            None => None,
        };
        MenuEntry::plain(format!("Quick slot {}", slot + 1), Intent::SetQuickSlot(own.clone(), slot))
            .detail(holds.unwrap_or_default())
    });
    verbs.chain(with_keys(slots.collect(), '1'..='9')).collect()
}

fn abilities(seen: Seen) -> Vec<MenuEntry> {
    let entry = |ability: SeenAbility| {
        let state: String = match &ability.obstacle {
            None => "ready".into(),
            Some(_) if ability.ready_in > 0 => format!("in {}", ability.ready_in),
            Some(_) => "not now".into(),
        };
        let plain = MenuEntry::plain(&ability.name, Intent::Ability(ability.id.clone()));
        MenuEntry { icon: Some(ability.icon.clone()), ability: Some(ability), ..plain }.detail(state)
    };
    let mut entries: Vec<MenuEntry> = seen.abilities().into_iter().map(entry).collect();
    if let Some((light, aperture)) = seen.shutter() {
        let set = |setting| Intent::Act(Action::Shutter(setting));
        let settings = [
            (aperture != Aperture::Open, "Open the shutter", set(ShutterSetting::Open)),
            (aperture != Aperture::Closed, "Close the shutter", set(ShutterSetting::Closed)),
            (true, "Aim a beam", Intent::AimBeam),
        ];
        for (_, label, intent) in settings.into_iter().filter(|(is_offered, ..)| *is_offered) {
            entries.push(
                MenuEntry { icon: Some(light.icon.clone()), ..MenuEntry::plain(label, intent) }.detail("no turn"),
            );
        }
    }
    entries
}

fn chosen_by(seen: Seen, source: &QuickSlot) -> Vec<MenuEntry> {
    let choices = match source {
        QuickSlot::Item(serial) => {
            seen.item(*serial).and_then(|item| Some(seen.choices_for(item.effects_on_chosen()?, Some(*serial))))
        }
        QuickSlot::Ability(id) => seen
            .ability(id)
            .and_then(|known| Some(seen.choices_for(Effect::for_chosen(&known.ability.effects)?, known.item))),
    };
    let entry = |item: SeenItem| {
        let on = Some(item.serial);
        let action = match source {
            QuickSlot::Item(serial) => Action::Use { item: *serial, at: None, on },
            QuickSlot::Ability(id) => Action::Ability { id: id.clone(), at: None, on },
        };
        MenuEntry::item(item, Intent::Act(action))
    };
    choices.into_iter().flatten().map(entry).collect()
}

fn is_usable_fixture(item: &SeenItem) -> bool {
    !item.apparent.portable && item.apparent.is_usable()
}

/// What lies underfoot, and within reach the containers and what is used where it stands.
fn nearby(seen: Seen) -> Vec<SeenItem> {
    let beside = seen.here().neighbours().flat_map(|cell| seen.items_at(cell));
    let beside = beside.filter(|item| item.apparent.has::<Container>() || is_usable_fixture(item));
    seen.items_at(seen.here()).into_iter().chain(beside).collect()
}

pub(super) fn can_use_fixture(seen: Seen) -> bool {
    nearby(seen).iter().any(is_usable_fixture)
}

/// Whether there is more to do here than to pick things up.
pub(super) fn has_fixture_nearby(seen: Seen) -> bool {
    nearby(seen).iter().any(|item| item.locked || !item.contents.is_empty() || is_usable_fixture(item))
}

fn things_to_take(seen: Seen) -> Vec<MenuEntry> {
    let mut choices = Vec::new();
    let mut everything = None;
    for item in nearby(seen) {
        for verb in seen.verbs(&item) {
            let detail = match verb {
                Verb::Unlock => "unlock",
                Verb::Use => item.use_word(),
                _ => "",
            };
            choices.push(MenuEntry::item(item.clone(), Intent::Verb(verb, item.serial)).detail(detail));
            everything = everything.or((verb == Verb::Get).then_some(Intent::Act(Action::Get(None))));
        }
        for inner in &item.contents {
            choices.push(
                MenuEntry::item(inner.clone(), Intent::Verb(Verb::Take, inner.serial))
                    .detail(format!("in the {}", item.name)),
            );
            everything = everything.or(Some(Intent::TakeAll(item.serial)));
        }
    }
    let mut choices = with_keys(choices, ('a'..='z').filter(|&key| key != 'g'));
    if let Some(intent) = everything.filter(|_| choices.len() > 1) {
        let label = if matches!(intent, Intent::TakeAll(_)) { "All that is inside" } else { "All that lies here" };
        choices.insert(0, MenuEntry { key: Some('g'), ..MenuEntry::plain(label, intent) });
    }
    choices
}

pub(super) fn trade_entries(seen: Seen, trader: Serial, selling: bool) -> Vec<MenuEntry> {
    let Some((_, stock)) = seen.stock().filter(|(nearest, _)| *nearest == trader) else { return Vec::new() };
    let entry = |item: SeenItem, action: fn(Serial) -> Action| {
        MenuEntry::item(item.clone(), Intent::Act(action(item.serial))).detail(format!("{} gold", item.price))
    };
    match selling {
        true => with_pouch_keys(seen.carried().into_iter().map(|item| entry(item, Action::Sell)).collect()),
        false => {
            with_keys(stock.into_iter().map(|item| entry(item, Action::Buy)).collect(), ('a'..='z').chain('A'..='Z'))
        }
    }
}

/// The state of the pack dialog.
#[derive(Clone, Debug, Default)]
pub struct PackView {
    pub filter: Option<crate::content::Label>,
    pub search: String,
    pub wants_search: bool,
    /// The item that is described.
    pub item: Option<Serial>,
    /// Whether letters now mean verbs for that item, and not other items.
    pub chosen: bool,
    /// On a narrow screen, whether the description has taken the list's place.
    pub opened: bool,
    /// How long the log was before the last thing tried here.
    pub log_read: usize,
}

impl PackView {
    /// The pack's folders, and after them what is nearby.
    pub fn tree(&self, seen: Seen) -> Folder {
        let mut tree = seen.tree(self.filter.as_ref(), &self.search);
        let items = nearby(seen);
        if !items.is_empty() && self.filter.is_none() && self.search.is_empty() {
            tree.folders.push(Folder { name: "nearby".into(), items, ..default() });
        }
        tree
    }

    /// In the order shown.
    pub fn items(&self, seen: Seen) -> Vec<Serial> {
        fn add(items: &[SeenItem], serials: &mut Vec<Serial>) {
            for item in items {
                serials.push(item.serial);
                add(&item.contents, serials);
            }
        }
        fn walk(folder: &Folder, serials: &mut Vec<Serial>) {
            add(&folder.items, serials);
            for inner in &folder.folders {
                walk(inner, serials);
            }
        }
        let mut serials = Vec::new();
        walk(&self.tree(seen), &mut serials);
        serials
    }
}

pub(super) fn quick_verb(item: &SeenItem) -> Verb {
    match () {
        _ if item.apparent.is_usable() => Verb::Use,
        _ if item.apparent.has::<Wear>() && item.count == 1 => {
            if item.equipped {
                Verb::Unequip
            } else {
                Verb::Equip
            }
        }
        _ => Verb::Throw,
    }
}

/// What Enter or a double click does with an item.
pub fn default_verb(seen: Seen, item: &SeenItem) -> Option<Verb> {
    seen.verbs(item).first().copied().filter(|verb| !matches!(verb, Verb::Drop | Verb::DropAll))
}

pub fn verb_key(verb: Verb) -> char {
    match verb {
        Verb::Use | Verb::Unlock => 'a',
        Verb::Equip | Verb::Unequip => 'e',
        Verb::EquipAside => 'o',
        Verb::Throw => 'v',
        Verb::Combine => 'c',
        Verb::Put => 'p',
        Verb::Take | Verb::Get => 'g',
        Verb::Drop => 'd',
        Verb::DropAll => 'D',
        Verb::Call => 'n',
    }
}

pub fn verb_label(verb: Verb, item: &SeenItem) -> String {
    let second_slot = item.second_slot().map_or(String::new(), |slot| slot.as_str().replace('_', " "));
    capitalized(match verb {
        Verb::Use => item.use_word(),
        Verb::Unlock => "unlock",
        Verb::Equip => "equip",
        Verb::EquipAside => &second_slot,
        Verb::Unequip => "take off",
        Verb::Throw => "throw",
        Verb::Combine => "combine",
        Verb::Put => "put in",
        Verb::Take => "take out",
        Verb::Get => "pick up",
        Verb::Drop => "drop",
        Verb::DropAll => "drop all",
        Verb::Call => "name",
    })
}
