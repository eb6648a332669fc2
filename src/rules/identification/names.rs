//! Names of items as the player knows them.

use super::knowledge::{apparent_kind, is_unknown, knowledge, name_class};
use crate::{
    content::{Catalog, CounterId, ItemDef, ItemId, Kind, Naming},
    model::{
        GameState, Item, Items, Log, Logging, Lookup, NameClass, Quality, Tone, plural, sounds_plural, with_article,
    },
};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct ItemName {
    pub singular: String,
    pub plural: String,
    article: Option<Arc<str>>,
    /// Even one takes a plural verb: "the Stormstriders are".
    is_plural: bool,
}

impl ItemName {
    pub fn of(world: &World, id: &ItemId) -> ItemName {
        let catalog = world.catalog();
        let knowledge = knowledge(world);
        let def = catalog.item(id);
        let apparent = apparent_kind(world, id);
        if !is_unknown(world, id) {
            return if catalog.items.contains(id.as_str()) {
                ItemName::known(def)
            } else {
                ItemName::plain(format!("{} ({id})", def.name))
            };
        }
        match (def.naming(), knowledge.appearances.get(id)) {
            (Some(Naming::Like(_)), _) => {
                let ItemName { singular, plural, article, is_plural } = ItemName::known(apparent);
                let article = article.filter(|article| !["a", "an", ""].contains(&&**article));
                ItemName {
                    singular: format!("unidentified {singular}"),
                    plural: format!("unidentified {plural}"),
                    article,
                    is_plural,
                }
            }
            (_, Some(appearance)) => ItemName::plain(appearance.name.clone()),
            _ => ItemName::known(apparent),
        }
    }

    /// With the level and affixes that the player knows it to have: "flaming sword +2".
    pub fn of_item(world: &World, item: Entity) -> ItemName {
        let item = world.item(item);
        let name = ItemName::of(world, &item.id);
        if item.is_plain() || is_unknown(world, &item.id) { name } else { name.with_quality(world.catalog(), item) }
    }

    pub fn with_quality(mut self, catalog: &Catalog, item: &Item) -> ItemName {
        let Quality { level, affixes } = item.quality();
        if !item.is_revealed {
            return self;
        }
        for name in [&mut self.singular, &mut self.plural] {
            for affix in affixes.iter().filter_map(|id| catalog.affixes.get(id.as_str())) {
                *name = affix.applied_to(name);
            }
            if *level != 0 {
                *name += &format!(" {level:+}");
            }
        }
        self.article.take_if(|article| !affixes.is_empty() && ["a", "an"].contains(&&**article));
        self
    }

    pub fn known(def: &ItemDef) -> ItemName {
        let plural = def.plural.as_deref().map_or_else(|| plural(&def.name), str::to_owned);
        // After "a" or "a pair of" it is one thing, however it ends.
        let may_be_plural = matches!(def.article.as_deref(), Some("the" | "some" | ""));
        let is_plural = def.is_plural.unwrap_or(may_be_plural && sounds_plural(&def.name));
        ItemName { singular: def.name.to_string(), plural, article: def.article.clone(), is_plural }
    }

    fn plain(singular: String) -> ItemName {
        ItemName { plural: plural(&singular), singular, article: None, is_plural: false }
    }

    pub fn is_several(&self, count: i32) -> bool {
        count != 1 || self.is_plural
    }

    /// "the dagger breaks", "the 3 darts break". `predicate` is given as it is for one thing.
    pub fn does(&self, count: i32, predicate: &str) -> String {
        let (verb, rest) = predicate.split_at(predicate.find(|c: char| !c.is_alphabetic()).unwrap_or(predicate.len()));
        let verb = match verb {
            _ if !self.is_several(count) => verb,
            "is" => "are",
            "has" => "have",
            _ if ["oes", "sses", "shes", "ches"].iter().any(|ending| verb.ends_with(ending)) => &verb[..verb.len() - 2],
            _ => verb.strip_suffix('s').unwrap_or(verb),
        };
        format!("{} {verb}{rest}", self.definite(count))
    }

    /// "dagger", "3 darts".
    pub fn counted(&self, count: i32) -> String {
        if count == 1 { self.singular.clone() } else { format!("{count} {}", self.plural) }
    }

    /// "a dagger", "3 darts".
    pub fn indefinite(&self, count: i32) -> String {
        match self.article.as_deref() {
            _ if count != 1 => self.counted(count),
            Some("") => self.singular.clone(),
            Some(article) => format!("{article} {}", self.singular),
            None if self.is_plural => self.singular.clone(),
            None => with_article(&self.singular),
        }
    }

    /// "the dagger", "the 3 darts".
    pub fn definite(&self, count: i32) -> String {
        match self.article.as_deref() {
            Some("") if count == 1 => self.singular.clone(),
            // So that a singular verb agrees: "the pair of boots breaks".
            Some("a pair of") if count == 1 => format!("the pair of {}", self.singular),
            _ => format!("the {}", self.counted(count)),
        }
    }
}

/// One of the stack: "the dagger".
pub fn the(world: &World, item: Entity) -> String {
    ItemName::of_item(world, item).definite(1)
}

/// One of the stack, with a predicate that agrees with it: "the dagger breaks".
pub fn item_does(world: &World, item: Entity, predicate: &str) -> String {
    ItemName::of_item(world, item).does(1, predicate)
}

/// The same of the whole stack.
pub fn stack_does(world: &World, item: Entity, predicate: &str) -> String {
    ItemName::of_item(world, item).does(world.item(item).count, predicate)
}

/// One of the stack: "a dagger".
pub fn name_one(world: &World, item: Entity) -> String {
    ItemName::of_item(world, item).indefinite(1)
}

/// The whole stack: "a dagger", "3 darts".
pub fn name_stack(world: &World, item: Entity) -> String {
    ItemName::of_item(world, item).indefinite(world.item(item).count)
}

/// What a name in a condition or an effect is called. A kind that is unknown keeps its disguise out of this: the
/// description of one item must not say which appearance another kind has.
pub fn display_name(catalog: &Catalog, kind: Kind, id: &str) -> String {
    let name = match kind {
        Kind::Item => catalog.items.get(id).map(|def| ItemName::known(def).indefinite(1)),
        Kind::ItemOrTag | Kind::Tag => catalog.items.get(id).or(catalog.tags.get(id)).map(|def| def.name.to_string()),
        Kind::Creature => catalog.creatures.get(id).map(|def| with_article(&def.name())),
        Kind::CreatureOrTag => catalog.creatures.get(id).map(|def| def.name()),
        Kind::Status => catalog.statuses.get(id).map(|def| def.name().replace('_', " ")),
        Kind::Affix => catalog.affixes.get(id).map(|def| def.applied_to("").trim().to_owned()),
        Kind::Counter if id == CounterId::AMOUNT => Some("the damage".into()),
        Kind::Terrain => catalog.terrain.get(id).map(|def| def.name()),
        Kind::Substance => catalog.substances.get(id).map(|def| def.name()),
        Kind::Slot => catalog.slots.get(id).and_then(|def| def.name.as_deref()).map(str::to_owned),
        _ => None,
    };
    name.unwrap_or_else(|| id.replace('_', " "))
}

/// Tells of an item; its name in the text takes the colour of its class.
pub fn tell_of(world: &mut World, item: Entity, tone: Tone, text: impl Into<String>) {
    let id = &world.item(item).id;
    let class = name_class(world, id);
    let naming = (class != NameClass::Mundane).then(|| ItemName::of_item(world, item));
    world.tell(tone, text);
    if let Some(naming) = naming
        && let Some(message) = world.shared_mut::<Log>().messages.back_mut()
    {
        let name = [naming.plural, naming.singular].into_iter().find(|name| message.text.contains(name));
        message.names.extend(name.map(|name| (name, class)));
    }
}
