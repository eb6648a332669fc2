//! Items as they seem, and what can be done with them.

use super::Seen;
use crate::{
    content::{Aim, Consume, Container, Effect, Ingredient, ItemDef, Light, OnOff, Phrase, Rarity, Rgb, Shape, Wear},
    model::{Cell, Creatures, GameState, Icon, Items, NameClass, Serial, goal, state_of},
    rules::{
        aiming::THROW_RANGE,
        crafting::recipe_for,
        equipment::wear_and_tear,
        features::{Switch, charges_left, keeps_charge_count},
        identification::{
            ItemName, apparent_def, can_be_identified, display_name, icon_of, is_examined, is_unknown, knowledge,
            name_class,
        },
        inventory::{check_fit, from_pack, is_at_hand, is_fixture_at_hand, is_locked, pack_letter, pile_at, weight},
        lighting::{Fuel, sight},
        trade::{buying_price, selling_price, trader_nearby},
    },
};
use bevy::ecs::prelude::Entity;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct SeenItem {
    pub serial: Serial,
    pub letter: Option<char>,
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
    pub on: bool,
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verb {
    Use,
    Equip,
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

/// What to show while the player aims.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aiming {
    pub range: i32,
    pub radius: i32,
    pub shape: Shape,
}

impl SeenItem {
    pub fn is_unknown(&self) -> bool {
        self.name_class == NameClass::Unknown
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
        Some(Aiming { range: consume.range, radius: consume.radius, shape: consume.shape })
    }

    pub fn throw_aim(&self) -> Aiming {
        Aiming {
            range: THROW_RANGE,
            shape: Shape::Burst,
            radius: self.apparent.all::<Consume>().find(|consume| consume.shatters).map_or(0, |consume| consume.radius),
        }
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
        let in_stock = world.bearer(item).is_some_and(|bearer| world.is_trader(bearer));
        let unknown = is_unknown(world, &own.id);
        let apparent = if in_stock { world.def(item) } else { apparent_def(world, item) };
        let naming = if in_stock && unknown { ItemName::known(apparent) } else { ItemName::of(world, &own.id) };
        let note = knowledge(world)
            .note_on(&naming.singular)
            .filter(|_| unknown && !in_stock)
            .map_or(String::new(), |note| format!(" (called {note})"));
        let shows_state = !unknown || in_stock;
        let charges = apparent.first::<Consume>().filter(|consume| keeps_charge_count(consume) && shows_state);
        let is_open = !is_locked(world, item) && is_at_hand(world, item);
        SeenItem {
            serial: world.serial(item),
            letter: pack_letter(world, item).filter(|_| world.parent(item) == Some(world.player())),
            name: format!("{}{note}", naming.singular),
            label: format!("{}{note}", naming.counted(own.count)),
            count: own.count,
            icon: if in_stock && unknown { Icon::named("unknown", Rgb::WHITE) } else { icon_of(world, &own.id) },
            name_class: name_class(world, &own.id),
            apparent: apparent.clone(),
            equipped: world.is_worn(item),
            on: state_of::<Switch>(world, item).is_on(apparent),
            cursed: is_examined(world, item).then_some(own.cursed > 0),
            fuel: state_of::<Fuel>(world, item).left(apparent).zip(apparent.duration()).filter(|_| shows_state),
            charges: charges.map(|consume| (charges_left(world, item, consume), consume.charges)),
            durability: apparent.durability.map(|full| ((full - wear_and_tear(world, item)).max(1), full)),
            weight: if in_stock { apparent.weight * own.count as f32 } else { weight(world, item) },
            locked: is_locked(world, item),
            contents: world.contents(item).iter().filter(|_| is_open).map(|&inner| self.seen_item(inner)).collect(),
            price: if in_stock { buying_price(apparent) } else { selling_price(world, item) },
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
        let carried = item.letter.is_some();
        let is_free = carried && !(item.equipped && item.cursed == Some(true));
        let offers = [
            (Verb::Unlock, item.locked),
            (Verb::Use, (carried || is_fixture_at_hand(world, entity)) && item.apparent.is_usable() && !item.locked),
            (Verb::Equip, carried && !item.equipped && item.apparent.has::<Wear>()),
            (Verb::Unequip, is_free && item.equipped),
            (Verb::Take, !carried && world.parent(entity).is_some()),
            (Verb::Get, world.parent(entity).is_none() && item.apparent.portable && world.cell(entity) == self.here()),
            (Verb::Combine, carried && !self.recipes(item.serial).is_empty()),
            (Verb::Throw, is_free),
            (Verb::Put, is_free && !self.containers_for(item.serial).is_empty()),
            (Verb::Drop, is_free),
            (Verb::DropAll, is_free && item.count > 1),
            (Verb::Call, carried && item.is_unknown()),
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
            Some((self.seen_item(other), made.unwrap_or_else(|| recipe.effects.phrase(&names))))
        };
        self.pack_entities().into_iter().filter_map(offer).collect()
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
        self.pack_entities()
            .into_iter()
            .filter(|&item| can_be_identified(self.world, item))
            .map(|item| self.seen_item(item))
            .collect()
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
