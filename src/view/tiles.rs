//! The level as a stack of tilemaps, and the material that lights them.

use super::{
    ShownLevel, Style, TILE, Unlit, ViewStep,
    atlas::Atlas,
    light::LightTextures,
    srgb_image,
    tile_choice::{TileLayer, tiles_of},
    to_world,
};
use crate::{
    content::{SPRITE_SIZE, TerrainDef},
    play::{SeenCache, Settings},
    seen::Session,
};
use bevy::{
    asset::uuid_handle,
    prelude::*,
    render::render_resource::{AsBindGroup, RenderPipelineDescriptor},
    shader::ShaderRef,
};
use bevy_ecs_tilemap::prelude::*;
use std::sync::Arc;

const SHADER: Handle<Shader> = uuid_handle!("5d1c0e0a-7b52-4c5e-9a43-e3be271c0001");
const LAYERS: usize = TileLayer::ALL.len();
/// A cell's tiles depend on those up to this many steps away.
const INFLUENCE: i32 = 2;
const FRAMES_PER_SECOND: f32 = 3.0;

#[derive(Asset, TypePath, AsBindGroup, Clone, Debug, Default)]
#[bind_group_data(LitMaterialKey)]
struct LitMaterial {
    #[texture(0)]
    atlas: Handle<Image>,
    #[texture(1)]
    #[sampler(2)]
    coarse: Handle<Image>,
    #[texture(3)]
    #[sampler(4)]
    ground: Handle<Image>,
    #[uniform(5)]
    placing: Vec4,
    key: LitMaterialKey,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct LitMaterialKey {
    is_unlit: bool,
    is_standing: bool,
}

impl From<&LitMaterial> for LitMaterialKey {
    fn from(material: &LitMaterial) -> LitMaterialKey {
        material.key
    }
}

impl MaterialTilemap for LitMaterial {
    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn specialize(descriptor: &mut RenderPipelineDescriptor, key: MaterialTilemapKey<LitMaterial>) {
        let LitMaterialKey { is_unlit, is_standing } = key.bind_group_data;
        if let Some(fragment) = &mut descriptor.fragment {
            fragment.shader_defs.extend(is_unlit.then(|| "UNLIT".into()));
            fragment.shader_defs.extend(is_standing.then(|| "STANDING".into()));
        }
    }
}

/// A tile is made when its cell first has something to show on its layer.
#[derive(Resource, Default)]
struct Layers {
    maps: Vec<Entity>,
    materials: [Handle<LitMaterial>; LAYERS],
    tiles: Vec<[Option<(Entity, (u32, u32))>; LAYERS]>,
    /// The terrain and the ground that each cell was last drawn from.
    drawn_from: Vec<Option<[Arc<TerrainDef>; 2]>>,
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
    let systems = (
        spawn_tilemaps.run_if(resource_changed::<ShownLevel>),
        follow_light.run_if(resource_changed::<LightTextures>),
        update_tiles,
    );
    app.add_systems(Update, systems.chain().in_set(ViewStep::Show));
}

fn spawn_tilemaps(
    mut commands: Commands,
    (shown_level, atlas, unlit): (Res<ShownLevel>, Res<Atlas>, Option<Res<Unlit>>),
    mut layers: ResMut<Layers>,
    mut materials: ResMut<Assets<LitMaterial>>,
) {
    let old_tiles = std::mem::take(&mut layers.tiles).into_iter().flatten().flatten().map(|(tile, _)| tile);
    for entity in old_tiles.chain(layers.maps.drain(..)) {
        commands.entity(entity).despawn();
    }
    let size = TilemapSize { x: shown_level.size.0 as u32, y: shown_level.size.1 as u32 };
    layers.tiles = vec![[None; LAYERS]; size.count()];
    layers.drawn_from = vec![None; size.count()];
    layers.materials = TileLayer::ALL.map(|layer| {
        let key = LitMaterialKey { is_unlit: unlit.is_some(), is_standing: layer.rows_to_its_light().is_some() };
        materials.add(LitMaterial { atlas: atlas.texture.clone(), key, ..default() })
    });
    for (layer, material) in TileLayer::ALL.into_iter().zip(layers.materials.clone()) {
        let map = MaterialTilemapBundle {
            size,
            storage: TileStorage::empty(size),
            texture: TilemapTexture::Single(layers.blank.clone()),
            tile_size: TilemapTileSize::new(TILE, TILE),
            grid_size: TilemapGridSize::new(TILE, TILE),
            render_settings: TilemapRenderSettings { render_chunk_size: size.into(), y_sort: false },
            transform: Transform::from_translation(
                to_world(Vec2::new(0.0, size.y as f32 - 1.0)).extend(layer.height()),
            ),
            material: material.into(),
            ..default()
        };
        layers.maps.push(commands.spawn(map).id());
    }
}

fn follow_light(layers: Res<Layers>, textures: Res<LightTextures>, mut materials: ResMut<Assets<LitMaterial>>) {
    for (layer, handle) in TileLayer::ALL.into_iter().zip(&layers.materials) {
        let Some(mut material) = materials.get_mut(handle) else { continue };
        let rows = layer.rows_to_its_light();
        material.coarse = if rows.is_some() { &textures.cells } else { &textures.waver }.clone();
        material.ground = textures.ground.clone();
        material.placing = textures.period.as_vec2().extend(rows.unwrap_or(0.0)).extend(0.0);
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
    let is_cleared = style.is_changed() || atlas.is_nearly_full();
    if is_cleared {
        atlas.clear();
    }
    layers.is_static = settings.reduced_effects;
    let seen = session.seen();
    let Layers { maps, tiles, is_static, drawn_from, .. } = &mut *layers;
    let mut is_stale = vec![is_restyled || is_cleared; tiles.len()];
    for (at, before) in seen.cells().zip(drawn_from) {
        let now = seen.cell(at).map(|cell| [cell.terrain, cell.ground]);
        if now.map(|both| both.map(Arc::as_ptr)) != before.as_ref().map(|both| both.each_ref().map(Arc::as_ptr)) {
            *before = now.map(|both| both.map(Arc::clone));
            for near in at.square(INFLUENCE).filter(|&near| seen.contains(near)) {
                is_stale[(near.y * seen.size().0 + near.x) as usize] = true;
            }
        }
    }
    for ((cell, slot), _) in seen.cells().zip(tiles).zip(is_stale).filter(|(_, is_stale)| *is_stale) {
        for ((tile, slot), &map) in tiles_of(seen, cell, &style).into_iter().zip(slot).zip(&*maps) {
            let shown = tile.and_then(|tile| {
                let frames = atlas.frames(tile.key, &style.art)?;
                Some(match frames.animated && !*is_static {
                    true => (frames.first, frames.count),
                    false => (frames.first + (tile.variant * frames.count as f32) as u32, 1),
                })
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
