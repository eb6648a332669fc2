//! Items as they seem, and what can be done with them.

use super::Seen;
use crate::{
    content::{
        AffixId, Aim, Aiming, Consume, Container, Counter, CounterId, Effect, Ingredient, ItemDef, Light, OnOff,
        Rarity, Rgb, SlotId, Wear, describe_effects,
    },
    model::{Cell, Counters, Creatures, GameState, Icon, Items, NameClass, Serial, goal, state_of},
    rules::{
        aiming::THROW_RANGE,
        crafting::recipe_for,
        effects::choices_for,
        equipment::{slot_of, wear_and_tear},
        features::{Switch, charges_left, keeps_charge_count},
        identification::{
            ItemName, apparent_def, can_be_identified, display_name, icon_of, is_examined, is_unknown, knowledge,
            name_class, personal_name,
        },
        inventory::{
            at_fingertips, check_fit, from_pack, is_at_hand, is_fixture_at_hand, is_locked, pack_letter, pile_at,
            weight,
        },
        lighting::{Aperture, Fuel, aperture, shuttered_lights, sight},
        trade::{buying_price, is_labelled, selling_price, trader_nearby},
    },
};
use bevy::ecs::prelude::Entity;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct SeenItem {
    pub serial: Serial,
    pub letter: Option<char>,
    /// It is in the pack, or in a pouch from which it can be used.
    pub carried: bool,
    /// Singular, with the player's note.
    pub name: String,
    /// With the count.
    pub label: String,
    pub count: i32,
    pub icon: Icon,
    pub name_class: NameClass,
    /// What the player takes it to be. For an unknown item this is its disguise.
    pub apparent: Arc<ItemDef>,
    pub equipped: bool,
    pub slot: Option<SlotId>,
    pub on: bool,
    pub aperture: Aperture,
    /// Both are `None` until they are known.
    pub level: Option<i32>,
    pub affixes: Option<Vec<AffixId>>,
    /// `None` while its kind is unknown.
    pub counters: Option<Vec<SeenCounter>>,
    /// The player has dropped the last of its kind.
    pub is_junk: bool,
    /// `None` until it is known.
    pub cursed: Option<bool>,
    /// Each is what is left, and what a new one has.
    pub fuel: Option<(i32, i32)>,
    pub charges: Option<(i32, i32)>,
    pub durability: Option<(i32, i32)>,
    /// Of the whole stack, with all that is in it.
    pub weight: f32,
    pub locked: bool,
    /// Empty unless it is open and within reach.
    pub contents: Vec<SeenItem>,
    /// What a trader asks for it, or would give for it.
    pub price: i32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SeenCounter {
    pub id: CounterId,
    /// Empty for one that is not to be shown.
    pub name: Arc<str>,
    pub value: i32,
    /// `None` if there is no limit to speak of.
    pub max: Option<i32>,
}

impl SeenCounter {
    pub(super) fn all(counters: &[Counter], values: &Counters, level: i32) -> Vec<SeenCounter> {
        let seen = |counter: &Counter| SeenCounter {
            id: counter.id.clone(),
            name: counter.name.clone(),
            value: values.get(counter, level),
            max: Some(counter.max(level)).filter(|&max| max < Counter::NO_LIMIT),
        };
        counters.iter().map(seen).collect()
    }

    /// "3/10".
    pub fn amount(&self) -> String {
        self.max.map_or_else(|| self.value.to_string(), |max| format!("{}/{max}", self.value))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verb {
    Use,
    Equip,
    /// In its second slot.
    EquipAside,
    Unequip,
    Throw,
    Combine,
    Put,
    Take,
    Get,
    Unlock,
    Drop,
    DropAll,
    Call,
}

impl SeenItem {
    pub fn is_unknown(&self) -> bool {
        self.name_class == NameClass::Unknown
    }

    /// For a light, which may have no switch.
    pub fn is_lit(&self) -> bool {
        self.on || !self.apparent.has::<OnOff>()
    }

    /// What `use` is called for it just now.
    pub fn use_word(&self) -> &str {
        match (self.apparent.has::<OnOff>(), self.apparent.has::<Light>(), self.on) {
            (true, true, false) => "light",
            (true, true, true) => "put out",
            (true, false, false) => "turn on",
            (true, false, true) => "turn off",
            _ => self.apparent.verb.as_deref().unwrap_or("use"),
        }
    }

    /// How it is aimed when used, if it is.
    pub fn use_aim(&self) -> Option<Aiming> {
        let consume = self
            .apparent
            .first::<Consume>()
            .filter(|consume| consume.aim == Aim::Cell && self.charges.is_none_or(|(left, _)| left > 0))?;
        Some(consume.aiming())
    }

    pub fn throw_aim(&self) -> Aiming {
        let shattering = self.apparent.all::<Consume>().find(|consume| consume.shatters);
        Aiming { range: THROW_RANGE, aim: Aim::Cell, ..shattering.map(Consume::shattering).unwrap_or_default() }
    }

    /// The other slot that it could be worn in.
    pub fn second_slot(&self) -> Option<&SlotId> {
        self.apparent.first::<Wear>()?.also.as_ref().filter(|&also| self.slot.as_ref() != Some(also))
    }

    /// What using it does to an item that the player picks.
    pub fn effects_on_chosen(&self) -> Option<&[Effect]> {
        self.apparent.all::<Consume>().find_map(|consume| Effect::for_chosen(&consume.effects))
    }

    /// Whether using it asks which item to identify.
    pub fn asks_for_item(&self) -> bool {
        self.apparent.all::<Consume>().any(|consume| consume.effects.contains(&Effect::Identify))
    }

    /// Small and sure to be wanted, so auto-pickup takes it.
    pub fn is_pocketable(&self) -> bool {
        const LIGHT_ENOUGH: f32 = 1.0;
        let is_useful = self.apparent.has::<Consume>()
            || self.apparent.magic.is_some()
            || self.apparent.has::<Ingredient>()
            || !self.apparent.has::<Wear>();
        self.apparent.money
            || (self.apparent.portable
                && !self.is_junk
                && self.apparent.weight <= LIGHT_ENOUGH
                && is_useful
                && !self.apparent.harmful
                && self.apparent.magic.as_ref().is_none_or(|magic| magic.class != Rarity::Legendary))
    }
}

impl Seen<'_> {
    pub(super) fn seen_item(&self, item: Entity) -> SeenItem {
        let world = self.world;
        let own = world.item(item);
        // A trader's shelf is labelled truly, but shows nothing of what the thing looks like.
        let in_stock = is_labelled(world, item);
        let is_for_sale = world.bearer(item).is_some_and(|bearer| world.is_trader(bearer));
        let unknown = is_unknown(world, &own.id);
        let apparent = if in_stock { own.shown_def() } else { apparent_def(world, item) };
        let naming = if in_stock && unknown { ItemName::known(apparent) } else { ItemName::of_item(world, item) };
        let note = knowledge(world)
            .note_on(&naming.singular)
            .filter(|_| unknown && !in_stock)
            .or(personal_name(world, item))
            .map_or(String::new(), |note| format!(" (called {note})"));
        let shows_state = !unknown || in_stock;
        let charges = apparent.first::<Consume>().filter(|consume| keeps_charge_count(consume) && shows_state);
        let is_open = !is_locked(world, item) && is_at_hand(world, item);
        SeenItem {
            serial: world.serial(item),
            letter: pack_letter(world, item).filter(|_| world.parent(item) == Some(world.player())),
            carried: world.holder(item) == Some(world.player()),
            slot: slot_of(world, item).cloned(),
            level: own.is_revealed.then_some(own.quality().level),
            affixes: own.is_revealed.then(|| own.quality().affixes.clone()),
            counters: shows_state.then(|| SeenCounter::all(&apparent.counters, &own.counters, own.shown_level())),
            is_junk: !unknown && world.run().junk.contains(&own.id),
            name: format!("{}{note}", naming.singular),
            label: format!("{}{note}", naming.counted(own.count)),
            count: own.count,
            icon: if in_stock && unknown { Icon::named("unknown", Rgb::WHITE) } else { icon_of(world, &own.id) },
            name_class: name_class(world, &own.id),
            apparent: apparent.clone(),
            equipped: world.is_worn(item),
            on: state_of::<Switch>(world, item).is_on(apparent),
            aperture: aperture(world, item),
            cursed: is_examined(world, item).then_some(own.cursed > 0),
            fuel: state_of::<Fuel>(world, item).left(apparent).zip(apparent.duration()).filter(|_| shows_state),
            charges: charges.map(|consume| (charges_left(world, item, consume), consume.charges)),
            durability: apparent.durability.map(|full| ((full - wear_and_tear(world, item)).max(1), full)),
            weight: if in_stock { apparent.weight * own.count as f32 } else { weight(world, item) },
            locked: is_locked(world, item),
            contents: world.contents(item).iter().filter(|_| is_open).map(|&inner| self.seen_item(inner)).collect(),
            price: if is_for_sale { buying_price(world, item) } else { selling_price(world, item) },
        }
    }

    /// The entity for a serial, if it is an item that the player can see.
    pub(super) fn visible_item(&self, serial: Serial) -> Option<Entity> {
        let world = self.world;
        world.find(serial).filter(|&item| world.is_item(item)).filter(|&item| match world.parent(item) {
            None => sight(world).shows(world.cell(item)),
            Some(parent) => is_at_hand(world, item) || Some(parent) == trader_nearby(world),
        })
    }

    pub fn item(&self, serial: Serial) -> Option<SeenItem> {
        self.visible_item(serial).map(|item| self.seen_item(item))
    }

    /// Top last. Empty if the cell cannot be seen.
    pub fn items_at(&self, cell: Cell) -> Vec<SeenItem> {
        pile_at(self.world, cell)
            .iter()
            .filter(|_| sight(self.world).shows(cell))
            .map(|&item| self.seen_item(item))
            .collect()
    }

    /// What the trader beside the player sells, by name.
    pub fn stock(&self) -> Option<(Serial, Vec<SeenItem>)> {
        let trader = trader_nearby(self.world)?;
        let mut stock: Vec<SeenItem> = self.world.contents(trader).iter().map(|&item| self.seen_item(item)).collect();
        stock.sort_by_key(|item| item.name.to_lowercase());
        Some((self.world.serial(trader), stock))
    }

    pub fn verbs(&self, item: &SeenItem) -> Vec<Verb> {
        let world = self.world;
        let Some(entity) = self.visible_item(item.serial).filter(|&entity| is_at_hand(world, entity)) else {
            return Vec::new();
        };
        let carried = item.carried;
        let is_free = carried && !(item.equipped && item.cursed == Some(true));
        let offers = [
            (Verb::Unlock, item.locked),
            (Verb::Use, (carried || is_fixture_at_hand(world, entity)) && item.apparent.is_usable() && !item.locked),
            (Verb::Equip, item.letter.is_some() && !item.equipped && item.apparent.has::<Wear>()),
            (Verb::Unequip, is_free && item.equipped),
            (Verb::EquipAside, is_free && item.letter.is_some() && item.second_slot().is_some()),
            (Verb::Take, item.letter.is_none() && world.parent(entity).is_some()),
            (Verb::Get, world.parent(entity).is_none() && item.apparent.portable && world.cell(entity) == self.here()),
            (Verb::Combine, carried && !self.recipes(item.serial).is_empty()),
            (Verb::Throw, is_free),
            (Verb::Put, is_free && !self.containers_for(item.serial).is_empty()),
            (Verb::Drop, is_free),
            (Verb::DropAll, is_free && item.count > 1),
            (Verb::Call, carried),
        ];
        offers.into_iter().filter_map(|(verb, offered)| offered.then_some(verb)).collect()
    }

    /// What in the pack combines with an item, and what would come of it.
    pub fn recipes(&self, serial: Serial) -> Vec<(SeenItem, String)> {
        let world = self.world;
        let Ok(item) = from_pack(world, serial) else { return Vec::new() };
        let names = |kind, id: &str| display_name(world.catalog(), kind, id);
        let offer = |other: Entity| {
            let (_, _, recipe) = recipe_for(world, item, other)?;
            let made = recipe
                .makes
                .as_ref()
                .map(|id| format!("makes {}", ItemName::known(world.catalog().item(id)).indefinite(recipe.count)));
            Some((self.seen_item(other), made.unwrap_or_else(|| describe_effects(&recipe.effects, "you", &names))))
        };
        self.carried_entities().into_iter().filter_map(offer).collect()
    }

    /// The open containers at hand that would take an item.
    pub fn containers_for(&self, serial: Serial) -> Vec<SeenItem> {
        let world = self.world;
        let Ok(item) = from_pack(world, serial) else { return Vec::new() };
        let lying = self
            .here()
            .square(1)
            .filter(|&cell| sight(world).shows(cell))
            .flat_map(|cell| pile_at(world, cell).iter().copied());
        let takes_it = |&bag: &Entity| {
            apparent_def(world, bag).has::<Container>()
                && !is_locked(world, bag)
                && is_at_hand(world, bag)
                && world.parent(item) != Some(bag)
                && check_fit(world, item, bag).is_ok()
        };
        world
            .all_inside(world.player())
            .into_iter()
            .chain(lying)
            .filter(takes_it)
            .map(|bag| self.seen_item(bag))
            .collect()
    }

    /// What an identify scroll could be used on.
    pub fn identifiable(&self) -> Vec<SeenItem> {
        self.carried_entities()
            .into_iter()
            .filter(|&item| can_be_identified(self.world, item))
            .map(|item| self.seen_item(item))
            .collect()
    }

    /// What the effects of a `Chosen` could be used on, with what is worn first.
    pub fn choices_for(&self, effects: &[Effect], source: Option<Serial>) -> Vec<SeenItem> {
        let source = source.and_then(|serial| self.world.find(serial));
        choices_for(self.world, self.world.player(), effects, source)
            .into_iter()
            .map(|item| self.seen_item(item))
            .collect()
    }

    /// The light whose shutter the player would work, and how that stands.
    pub fn shutter(&self) -> Option<(SeenItem, Aperture)> {
        shuttered_lights(self.world).first().map(|&light| (self.seen_item(light), aperture(self.world, light)))
    }

    /// The pack by letter, and then what is in its pouches.
    pub(super) fn carried_entities(&self) -> Vec<Entity> {
        let pouched = at_fingertips(self.world, self.world.player())
            .into_iter()
            .filter(|&item| self.world.bearer(item).is_none());
        self.pack_entities().into_iter().chain(pouched).collect()
    }

    pub fn carried(&self) -> Vec<SeenItem> {
        self.carried_entities().into_iter().map(|item| self.seen_item(item)).collect()
    }

    /// Whether some kind of lock takes it.
    pub fn is_key(&self, item: &SeenItem) -> bool {
        self.world.catalog().is_key(&item.apparent)
    }

    /// Whether it is what the run is for.
    pub fn is_goal(&self, item: &SeenItem) -> bool {
        goal(self.world).is_some_and(|goal| goal.as_str() == item.apparent.id.as_str())
    }

    /// Whether an item would go into the pack.
    pub fn has_room_for(&self, serial: Serial) -> bool {
        self.visible_item(serial).is_some_and(|item| {
            apparent_def(self.world, item).money || check_fit(self.world, item, self.world.player()).is_ok()
        })
    }
}
