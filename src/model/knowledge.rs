//! What the player knows about kinds of item.

use super::*;

#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Knowledge {
    /// Once dealt, an appearance is never changed or dealt again, even if its kind is removed.
    pub appearances: BTreeMap<ItemId, Appearance>,
    /// Every kind that has ever had a disguise, so that removing one does not unmask it.
    pub disguised: BTreeSet<ItemId>,
    pub known: BTreeSet<ItemId>,
    /// Kinds in disguise that the player has seen.
    pub met: BTreeSet<ItemId>,
    /// Kinds whose magic has been sensed as good or bad.
    pub sensed: BTreeSet<ItemId>,
    /// The player's own names, by the name of the appearance.
    pub notes: BTreeMap<String, String>,
    /// Something has been learned since the identification plugin last drew conclusions.
    #[serde(skip)]
    pub fresh: Vec<ItemId>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Appearance {
    pub pool: PoolId,
    pub name: String,
    pub color: Option<Rgb>,
}

pub fn is_unknown(world: &World, id: &ItemId) -> bool {
    let knowledge = world.knowledge();
    let in_disguise = world
        .catalog()
        .items
        .get(id.as_str())
        .map_or_else(|| knowledge.disguised.contains(id), |def| def.naming().is_some());
    in_disguise && !knowledge.known.contains(id)
}

/// The definition that the player takes a kind to have.
pub fn face_of<'a>(world: &'a World, id: &ItemId) -> &'a Arc<ItemDef> {
    let def = world.catalog().item(id);
    world.catalog().disguise(def).filter(|_| !world.knowledge().known.contains(id)).unwrap_or(def)
}

pub fn face(world: &World, item: Entity) -> &Arc<ItemDef> {
    face_of(world, &world.item(item).id)
}

/// Makes a kind known, for every copy present and future, and says so.
pub fn learn(world: &mut World, id: &ItemId) {
    if is_unknown(world, id) && world.catalog().items.contains(id.as_str()) {
        let before = ItemName::of(world, id).does(1, "is");
        let mut knowledge = world.resource_mut::<Knowledge>();
        knowledge.known.insert(id.clone());
        knowledge.fresh.push(id.clone());
        let (after, standing) = (ItemName::of(world, id), standing(world, id));
        world.tell(Tone::Good, format!("{before} {}.", after.indefinite(1)));
        world
            .resource_mut::<Log>()
            .messages
            .back_mut()
            .into_iter()
            .for_each(|message| message.names.push((after.singular.clone(), standing)));
    }
}

pub fn learn_item(world: &mut World, item: Entity) {
    learn(world, &world.item(item).id.clone());
}

/// How a name is coloured and marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Standing {
    Mundane,
    Common,
    Rare,
    Legendary,
    Unknown,
}

impl Standing {
    pub fn of_known(def: &ItemDef) -> Standing {
        def.magic.as_ref().map_or(Standing::Mundane, |magic| match magic.class {
            Rarity::Common => Standing::Common,
            Rarity::Rare => Standing::Rare,
            Rarity::Legendary => Standing::Legendary,
        })
    }

    pub fn color(self) -> Rgb {
        Rgb(match self {
            Standing::Mundane => [0xff, 0xff, 0xff],
            Standing::Common => [0x80, 0xff, 0x80],
            Standing::Rare => [0x00, 0xff, 0xff],
            Standing::Legendary => [0xb5, 0x26, 0xed],
            Standing::Unknown => [0xe0, 0xc2, 0x8a],
        })
    }

    /// For those who cannot tell the colours apart.
    pub fn mark(self) -> &'static str {
        match self {
            Standing::Mundane => "",
            Standing::Common => "•",
            Standing::Rare => "♦",
            Standing::Legendary => "★",
            Standing::Unknown => "?",
        }
    }
}

pub fn standing(world: &World, id: &ItemId) -> Standing {
    if is_unknown(world, id) { Standing::Unknown } else { Standing::of_known(world.catalog().item(id)) }
}

/// How something is drawn.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Icon {
    pub sprite: Option<SpriteId>,
    pub glyph: char,
    pub color: Rgb,
}

impl Icon {
    pub fn named(sprite: &str, color: Rgb) -> Icon {
        Icon { sprite: Some(sprite.into()), glyph: '?', color }
    }

    /// A sprite that has no glyph, and so shows in glyph mode too.
    pub fn mark(sprite: &str) -> Icon {
        Icon { glyph: ' ', ..Icon::named(sprite, Rgb::WHITE) }
    }

    pub fn frames(&self, art: &Art) -> usize {
        self.sprite.as_ref().map_or(0, |sprite| art.frames(sprite.as_str())).max(1)
    }

    pub fn paint(&self, art: &Art, frame: usize, as_glyph: bool) -> Picture {
        let sprite =
            self.sprite.clone().filter(|sprite| art.frames(sprite.as_str()) > 0 && (!as_glyph || self.glyph == ' '));
        art.paint(sprite.unwrap_or_else(|| art.glyph_sprite(self.glyph)).as_str(), frame, self.color)
    }

    pub fn of_item(def: &ItemDef) -> Icon {
        Icon { sprite: def.sprite.clone(), glyph: def.glyph, color: def.color }
    }
}

/// A potion keeps the colour that it was dealt, even once it is known.
pub fn icon_of(world: &World, id: &ItemId) -> Icon {
    let mut icon = Icon::of_item(face_of(world, id));
    let dealt = world.knowledge().appearances.get(id).filter(|_| world.catalog().item(id).pool().is_some());
    icon.color = dealt.and_then(|appearance| appearance.color).unwrap_or(icon.color);
    icon
}

/// Whether `Identify` has anything to tell of an item: its kind, or whether something wearable is cursed.
pub fn can_be_identified(world: &World, item: Entity) -> bool {
    is_unknown(world, &world.item(item).id) || (!world.item(item).state.examined && world.def(item).curse_chance > 0.0)
}
