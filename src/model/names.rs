//! Names as the player knows them, with their articles and plurals.

use super::*;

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
        let (catalog, knowledge) = (world.catalog(), world.knowledge());
        let (def, face) = (catalog.item(id), face_of(world, id));
        if !is_unknown(world, id) {
            return if catalog.items.contains(id.as_str()) {
                ItemName::known(def)
            } else {
                ItemName::plain(format!("{} ({id})", def.name))
            };
        }
        match (def.naming(), knowledge.appearances.get(id)) {
            (Some(Naming::Like(_)), _) => {
                let ItemName { singular, plural, article, is_plural } = ItemName::known(face);
                let article = article.filter(|article| !["a", "an", ""].contains(&&**article));
                ItemName {
                    singular: format!("unidentified {singular}"),
                    plural: format!("unidentified {plural}"),
                    article,
                    is_plural,
                }
            }
            (_, Some(appearance)) => ItemName::plain(appearance.name.clone()),
            _ => ItemName::known(face),
        }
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
            "does" | "goes" | "hisses" => &verb[..verb.len() - 2],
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
    ItemName::of(world, &world.item(item).id).definite(1)
}

/// One of the stack, with a predicate that agrees with it: "the dagger breaks".
pub fn item_does(world: &World, item: Entity, predicate: &str) -> String {
    ItemName::of(world, &world.item(item).id).does(1, predicate)
}

/// One of the stack: "a dagger".
pub fn one(world: &World, item: Entity) -> String {
    ItemName::of(world, &world.item(item).id).indefinite(1)
}

/// "a dart trap", "caltrops", "lava".
pub fn terrain_noun(terrain: &TerrainDef) -> String {
    let name = terrain.name();
    let is_countable = terrain.hidden || (terrain.look == Look::Fixture && !terrain.fire);
    if is_countable && !sounds_plural(&name) { with_article(&name) } else { name }
}

/// The whole stack: "a dagger", "3 darts".
pub fn some(world: &World, item: Entity) -> String {
    let item = world.item(item);
    ItemName::of(world, &item.id).indefinite(item.count)
}

/// "you", "the orc", or "something" if the player cannot make it out.
pub fn who(world: &World, creature: Entity) -> String {
    let def = world.species(creature);
    match () {
        _ if world.is_player(creature) => "you".into(),
        _ if clarity_of(world, creature) < Clarity::Clear => "something".into(),
        _ if def.proper => def.name(),
        _ => format!("the {}", def.name()),
    }
}

/// "you are", "the orc is": the subject with whichever form of a verb agrees with it.
pub fn who_does(world: &World, creature: Entity, you_form: &str, other_form: &str) -> String {
    format!("{} {}", who(world, creature), if world.is_player(creature) { you_form } else { other_form })
}

/// Whether the player would see what happens to a creature or an item.
pub fn is_witnessed(world: &World, entity: Entity) -> bool {
    let outermost = world.outermost(entity);
    world.is_player(outermost) || world.sight().shows(world.cell(outermost))
}

/// What a name in a condition or an effect is called. A kind that is unknown keeps its disguise out of this: the
/// description of one item must not say which appearance another kind has.
pub fn term(catalog: &Catalog, kind: Kind, id: &str) -> String {
    let name = match kind {
        Kind::Item => catalog.items.get(id).map(|def| ItemName::known(def).indefinite(1)),
        Kind::ItemOrTag | Kind::Tag => catalog.items.get(id).or(catalog.tags.get(id)).map(|def| def.name.to_string()),
        Kind::Creature => catalog.creatures.get(id).map(|def| with_article(&def.name())),
        Kind::CreatureOrTag => catalog.creatures.get(id).map(|def| def.name()),
        Kind::Status => catalog.statuses.get(id).map(|def| format!("“{}”", def.name())),
        Kind::Terrain => catalog.terrain.get(id).map(|def| def.name()),
        Kind::Slot => catalog.slots.get(id).and_then(|def| def.name.as_deref()).map(str::to_owned),
        _ => None,
    };
    name.unwrap_or_else(|| id.replace('_', " "))
}

pub fn with_article(name: &str) -> String {
    let lower = name.to_lowercase();
    let sounds_like_consonant =
        ["unic", "unif", "unio", "uniq", "unit", "use", "eu", "one"].iter().any(|start| lower.starts_with(start));
    let sounds_like_vowel = lower.starts_with(['a', 'e', 'i', 'o', 'u'])
        || ["hour", "honest", "heir"].iter().any(|start| lower.starts_with(start));
    format!("{} {name}", if sounds_like_vowel && !sounds_like_consonant { "an" } else { "a" })
}

/// The words up to the head noun, and the rest.
fn split_after_head(name: &str) -> (&str, &str) {
    let head_end = [" of ", " titled ", " marked ", " +", " -", " ("].iter().filter_map(|tail| name.find(tail)).min();
    name.split_at(head_end.unwrap_or(name.len()))
}

fn sounds_plural(name: &str) -> bool {
    let (head, _) = split_after_head(name);
    head.ends_with('s') && !["ss", "us", "is", "as", "'s"].iter().any(|ending| head.ends_with(ending))
}

/// Pluralises the head noun: "potions of fire", "scrolls titled …", "Longswords +1".
pub fn plural(name: &str) -> String {
    let (head, tail) = split_after_head(name);
    let irregular = [
        ("knife", "knives"),
        ("staff", "staves"),
        ("leaf", "leaves"),
        ("loaf", "loaves"),
        ("tooth", "teeth"),
        ("fish", "fish"),
    ];
    let ends = |endings: &[&str]| endings.iter().any(|ending| head.ends_with(ending));
    let head = match irregular.iter().find_map(|(one, many)| Some(format!("{}{many}", head.strip_suffix(one)?))) {
        Some(irregular) => irregular,
        None if ends(&["ss", "us", "x", "z", "ch", "sh"]) => format!("{head}es"),
        None if ends(&["s"]) => head.into(),
        None if ends(&["y"]) && !ends(&["ay", "ey", "oy", "uy"]) => format!("{}ies", &head[..head.len() - 1]),
        None => format!("{head}s"),
    };
    head + tail
}

pub fn capitalized(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().map_or_else(String::new, |first| first.to_uppercase().chain(chars).collect())
}

/// "a", "a and b", "a, b and c".
pub fn listed(names: &[String]) -> String {
    match names {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => names.concat(),
    }
}
