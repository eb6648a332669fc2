//! Sprites and portrait parts, drawn as rows of palette letters, and what else is only for the eye.

use super::{
    ids::{ItemOrTag, Label, PartId, RegionId, SpriteId, TemplateId, TerrainOrTag, VaultId},
    values::{Count, Offset, Rgb, Share, Text},
};

pub const SPRITE_SIZE: usize = 16;
pub const PORTRAIT_SIZE: usize = 48;

section! {
    /// One colour of the palette. The id is its letter.
    InkDef from InkEntry as "palette entry" {
        id: Label = required,
        color: Rgb = required,
    }
}

section! {
    /// In `rows`, `.` is clear, `_` is a soft shadow, and `1` to `4` are the owner's `color`: dark, shaded, plain, pale.
    SpriteDef from SpriteEntry as "sprite" {
        id: SpriteId = required,
        rows: Vec<Text> = empty,
        /// Further pictures: variants chosen by place, or frames if `animated`.
        more: Vec<Vec<Text>> = empty,
        animated: bool = empty,
        /// In place of `rows`: a PNG in the same mod, relative to this file.
        png: Text = optional,
        /// A fixture is drawn as these two, in its own cell and the one above, unless a later entry redraws it.
        foot: SpriteId = optional,
        head: SpriteId = optional,
        /// The player is drawn from `figures` in its place, unless a later entry redraws it.
        figure: bool = empty,
        /// Covers a building that has this for a wall.
        roof: SpriteId = optional,
    }
}

section! {
    /// One layer of the player's sprite, in the letters of a portrait part. With no `parts` or `shows` it is always drawn.
    FigureDef from FigureEntry as "figure" {
        id: Label = required,
        /// The lowest is drawn first.
        layer: Count = required,
        rows: Vec<Text> = required,
        /// It is drawn for a portrait that has one of these.
        parts: Vec<PartId> = empty,
        /// The items that show it, in their own colour. The last figure that fits an item is used.
        shows: Vec<ItemOrTag> = empty,
        is_hair: bool = empty,
        hides_hair_above: Count = empty,
    }
}

section! {
    /// Marks on the floor, which the rules know nothing of. The last entry for a room is used, or else for its region.
    ClutterDef from ClutterEntry as "clutter" {
        id: Label = required,
        regions: Vec<RegionId> = empty,
        vaults: Vec<VaultId> = empty,
        /// With none, any plain dry ground.
        on: Vec<TerrainOrTag> = empty,
        sprites: Vec<SpriteId> = required,
        share: Share = { 0.2 },
    }
}

section! {
    /// The words of the scene "opening" or "victory", shown one line at a time.
    SceneDef from SceneEntry as "scene" {
        id: Label = required,
        lines: Vec<Text> = required,
    }
}

section! {
    /// The build of a face. Anchors are pixels from the top left.
    TemplateDef from TemplateEntry as "portrait template" {
        id: TemplateId = required,
        /// The anchor of the eye on the left of the picture; the other is its mirror image.
        eyes: (Offset, Offset) = required,
        nose: (Offset, Offset) = required,
        mouth: (Offset, Offset) = required,
        /// The chance that a random face has facial hair, a jewel and a mark.
        facial_hair: Share = empty,
        jewels: Share = empty,
        marks: Share = empty,
    }
}

choice! {
    /// Layers, in the order drawn. `Eyes`, `Pupils`, `Brows` and `Feeling` are placed from the eye anchor, `Nose` from
    /// the nose anchor, `FacialHair` and `Mouth` from the mouth anchor, and the rest from the top left.
    /// `Pupils` show only on the eyes' whites (`w`). `Worn` parts are shown by items.
    Layer { Clothes, Face, Marks, Eyes, Pupils, Nose, FacialHair, Mouth, Hair, Brows, Jewels, Feeling, Worn }
}

section! {
    /// In a part's rows, besides the palette: `1` to `4` are skin (line, shade, plain, light), `5` to `7` hair (dark,
    /// plain, light), `8` iris, `9`, `0` and `+` cloth (dark, plain, light), `=` lips and `*` a see-through blush.
    /// In a `Worn` part the cloth is the item's colour.
    PartDef from PartEntry as "portrait part" {
        id: PartId = required,
        layer: Layer = required,
        /// The templates that it suits; all if empty.
        templates: Vec<TemplateId> = empty,
        /// Its top left corner, from its layer's anchor.
        at: (Offset, Offset) = empty,
        /// Also drawn flipped about the middle of the picture.
        mirror: bool = empty,
        rows: Vec<Text> = empty,
        /// Drawn from the same corner, behind every layer: the back of long hair.
        behind: Vec<Text> = empty,
        /// Other rows, that an emotion can ask for by name.
        poses: Vec<PoseEntry> = empty,
        /// For a `Worn` part, the items that show it. The last part that fits an item is used.
        shows: Vec<ItemOrTag> = empty,
        /// For a `Worn` part: hair is not drawn above this row.
        hides_hair_above: Count = empty,
    }
}

record! {
    Pose from PoseEntry as "poses" {
        id: Label = required,
        rows: Vec<Text> = required,
    }
}

choice! { Tint { Skin, Hair, Iris, Cloth } }

section! {
    /// A colour that random faces draw from.
    ToneDef from ToneEntry as "portrait tone" {
        id: Label = required,
        of: Tint = required,
        color: Rgb = required,
        templates: Vec<TemplateId> = empty,
    }
}

section! {
    /// Poses by name (a part that lacks one keeps its `rows`), offsets, and `Feeling` parts to add.
    EmotionDef from EmotionEntry as "emotion" {
        id: Label = required,
        eyes: Label = optional,
        pupils: Label = optional,
        brows: Label = optional,
        mouth: Label = optional,
        /// Both pupils move the same way.
        gaze: (Offset, Offset) = empty,
        brow_lift: Offset = empty,
        mouth_drop: Offset = empty,
        adds: Vec<PartId> = empty,
    }
}
