//! The level as three tilemaps: surfaces, the autotiles that join them, and fixtures.

use super::{
    ShownLevel, Style, TILE, Unlit, ViewStep,
    atlas::{Atlas, AtlasKey},
    autotile::{Autotile, shows_face, surface},
    hash_noise,
    light::Lighting,
    srgb_image, to_world,
};
use crate::{
    content::{Look, Rgb, SPRITE_SIZE, SpriteId, TerrainDef},
    play::{SeenCache, Settings},
    seen::{Cell, Seen, Session},
};
use bevy::{
    asset::uuid_handle,
    prelude::*,
    render::render_resource::{AsBindGroup, RenderPipelineDescriptor},
    shader::ShaderRef,
};
use bevy_ecs_tilemap::prelude::*;

const SHADER: Handle<Shader> = uuid_handle!("5d1c0e0a-7b52-4c5e-9a43-e3be271c0001");
const LAYERS: usize = 3;
const FRAMES_PER_SECOND: f32 = 3.0;

#[derive(Asset, TypePath, AsBindGroup, Clone, Debug, Default)]
#[bind_group_data(LitMaterialKey)]
struct LitMaterial {
    #[texture(0)]
    atlas: Handle<Image>,
    #[texture(1)]
    #[sampler(2)]
    light: Handle<Image>,
    unlit: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LitMaterialKey {
    unlit: bool,
}

impl From<&LitMaterial> for LitMaterialKey {
    fn from(material: &LitMaterial) -> LitMaterialKey {
        LitMaterialKey { unlit: material.unlit }
    }
}

impl MaterialTilemap for LitMaterial {
    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn specialize(descriptor: &mut RenderPipelineDescriptor, key: MaterialTilemapKey<LitMaterial>) {
        if let Some(fragment) = descriptor.fragment.as_mut().filter(|_| key.bind_group_data.unlit) {
            fragment.shader_defs.push("UNLIT".into());
        }
    }
}

/// A tile is made when its cell first has something to show on its layer.
#[derive(Resource, Default)]
struct Layers {
    maps: Vec<Entity>,
    tiles: Vec<[Option<(Entity, (u32, u32))>; LAYERS]>,
    /// The tilemap needs a texture of its own, though the material never reads it.
    blank: Handle<Image>,
    is_static: bool,
}

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((TilemapPlugin, MaterialTilemapPlugin::<LitMaterial>::default())).init_resource::<Atlas>();
    let shader = Shader::from_wgsl(include_str!("lit.wgsl"), "lit.wgsl");
    _ = app.world_mut().resource_mut::<Assets<Shader>>().insert(&SHADER, shader);
    let blank = app
        .world_mut()
        .add_asset(srgb_image(UVec2::new(2, 1) * SPRITE_SIZE as u32, vec![0; 8 * SPRITE_SIZE * SPRITE_SIZE]));
    app.insert_resource(Layers { blank, ..default() });
    app.add_systems(
        Update,
        (spawn_tilemaps.run_if(resource_changed::<ShownLevel>), update_tiles).chain().in_set(ViewStep::Show),
    );
}

fn spawn_tilemaps(
    mut commands: Commands,
    (shown_level, atlas, lighting, unlit): (Res<ShownLevel>, Res<Atlas>, Res<Lighting>, Option<Res<Unlit>>),
    mut layers: ResMut<Layers>,
    mut materials: ResMut<Assets<LitMaterial>>,
) {
    let old_tiles = std::mem::take(&mut layers.tiles).into_iter().flatten().flatten().map(|(tile, _)| tile);
    for entity in old_tiles.chain(layers.maps.drain(..)) {
        commands.entity(entity).despawn();
    }
    let size = TilemapSize { x: shown_level.size.0 as u32, y: shown_level.size.1 as u32 };
    let material = materials.add(LitMaterial {
        atlas: atlas.texture.clone(),
        light: lighting.texture.clone(),
        unlit: unlit.is_some(),
    });
    layers.tiles = vec![[None; LAYERS]; size.count()];
    for layer in 0..LAYERS {
        let map = MaterialTilemapBundle {
            size,
            storage: TileStorage::empty(size),
            texture: TilemapTexture::Single(layers.blank.clone()),
            tile_size: TilemapTileSize::new(TILE, TILE),
            grid_size: TilemapGridSize::new(TILE, TILE),
            render_settings: TilemapRenderSettings { render_chunk_size: size.into(), y_sort: false },
            transform: Transform::from_translation(to_world(Vec2::new(0.0, size.y as f32 - 1.0)).extend(layer as f32)),
            material: material.clone().into(),
            ..default()
        };
        layers.maps.push(commands.spawn(map).id());
    }
}

fn atlas_keys(seen: Seen, at: Cell, style: &Style) -> [Option<AtlasKey>; LAYERS] {
    let Some(cell) = seen.cell(at) else { return default() };
    let terrain = &**cell.terrain;
    let ground = surface(cell);
    let glyph = || AtlasKey::Sprite(style.art.glyph_sprite(terrain.glyph), terrain.color.mixed(Rgb::WHITE, 0.2));
    let fill = AtlasKey::Fill(ground.color.scaled(if ground.look == Look::Ground { 0.2 } else { 0.4 }));
    let sprite = |id: Option<&SpriteId>, of: &TerrainDef| id.map(|id| AtlasKey::Sprite(id.clone(), of.color));
    let shows_top = ground.look == Look::Wall && !shows_face(seen, at);
    let base = sprite(ground.top.as_ref().filter(|_| shows_top).or(ground.sprite.as_ref()), ground);
    match terrain.sprite {
        Some(_) if !style.glyphs => {
            let fixture = sprite(terrain.sprite.as_ref().filter(|_| terrain.look == Look::Fixture), terrain);
            [base.or(Some(fill)), Autotile::of(seen, at, ground).map(AtlasKey::Autotile), fixture]
        }
        _ => [Some(fill), None, Some(glyph())],
    }
}

fn update_tiles(
    mut commands: Commands,
    (session, cache, style, settings): (Res<Session>, Res<SeenCache>, Res<Style>, Res<Settings>),
    mut layers: ResMut<Layers>,
    mut atlas: ResMut<Atlas>,
    mut images: ResMut<Assets<Image>>,
) {
    let is_restyled = style.is_changed() || layers.is_static != settings.reduced_effects;
    if !cache.is_changed() && !is_restyled {
        return;
    }
    if style.is_changed() || atlas.is_nearly_full() {
        atlas.clear();
    }
    layers.is_static = settings.reduced_effects;
    let seen = session.seen();
    let Layers { maps, tiles, is_static, .. } = &mut *layers;
    for (cell, slot) in seen.cells().zip(tiles) {
        for ((key, slot), &map) in atlas_keys(seen, cell, &style).into_iter().zip(slot).zip(&*maps) {
            let shown =
                key.and_then(|key| atlas.frames(key, &style.art)).map(|frames| match frames.animated && !*is_static {
                    true => (frames.first, frames.count),
                    false => (frames.first + variant(cell, frames.count), 1),
                });
            if shown == slot.map(|(_, shown)| shown) {
                continue;
            }
            let Some((start, count)) = shown else {
                if let Some((tile, _)) = slot.take() {
                    commands.entity(tile).despawn();
                }
                continue;
            };
            let position = TilePos::new(cell.x as u32, (seen.size().1 - 1 - cell.y) as u32);
            let tile = slot.map_or_else(
                || commands.spawn(TileBundle { position, tilemap_id: TilemapId(map), ..default() }).id(),
                |(tile, _)| tile,
            );
            let speed = if count > 1 { FRAMES_PER_SECOND / count as f32 } else { 0.0 };
            commands.entity(tile).insert(AnimatedTile { start, end: start + count, speed });
            *slot = Some((tile, (start, count)));
        }
    }
    atlas.upload(&mut images);
}

/// The first variant is the plain one, and the commonest.
fn variant(cell: Cell, count: u32) -> u32 {
    (hash_noise(cell.x, cell.y).powi(2) * count as f32) as u32
}
