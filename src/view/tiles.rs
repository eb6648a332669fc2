//! The level as three tilemaps: surfaces, the trim that joins them, and fixtures.

use super::{
    atlas::{Atlas, Design},
    light::Lighting,
    trim::{Trim, shows_face, surface},
    *,
};
use bevy::{
    asset::uuid_handle,
    render::render_resource::{AsBindGroup, RenderPipelineDescriptor},
    shader::ShaderRef,
};
use bevy_ecs_tilemap::prelude::*;

const SHADER: Handle<Shader> = uuid_handle!("5d1c0e0a-7b52-4c5e-9a43-e3be271c0001");
const LAYERS: usize = 3;
const FRAMES_A_SECOND: f32 = 3.0;

#[derive(Asset, TypePath, AsBindGroup, Clone, Debug, Default)]
#[bind_group_data(Shading)]
struct Lit {
    #[texture(0)]
    atlas: Handle<Image>,
    #[texture(1)]
    #[sampler(2)]
    light: Handle<Image>,
    unlit: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Shading {
    unlit: bool,
}

impl From<&Lit> for Shading {
    fn from(material: &Lit) -> Shading {
        Shading { unlit: material.unlit }
    }
}

impl MaterialTilemap for Lit {
    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn specialize(descriptor: &mut RenderPipelineDescriptor, key: MaterialTilemapKey<Lit>) {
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
    is_still: bool,
}

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((TilemapPlugin, MaterialTilemapPlugin::<Lit>::default())).init_resource::<Atlas>();
    let shader = Shader::from_wgsl(include_str!("lit.wgsl"), "lit.wgsl");
    _ = app.world_mut().resource_mut::<Assets<Shader>>().insert(&SHADER, shader);
    let blank = app
        .world_mut()
        .add_asset(srgb_image(UVec2::new(2, 1) * SPRITE_SIZE as u32, vec![0; 8 * SPRITE_SIZE * SPRITE_SIZE]));
    app.insert_resource(Layers { blank, ..default() });
    app.add_systems(Update, (make_maps.run_if(resource_changed::<Scene>), lay_tiles).chain().in_set(ViewStep::Show));
}

fn make_maps(
    mut commands: Commands,
    (scene, atlas, lighting, unlit): (Res<Scene>, Res<Atlas>, Res<Lighting>, Option<Res<Unlit>>),
    mut layers: ResMut<Layers>,
    mut materials: ResMut<Assets<Lit>>,
) {
    let old_tiles = std::mem::take(&mut layers.tiles).into_iter().flatten().flatten().map(|(tile, _)| tile);
    old_tiles.chain(layers.maps.drain(..)).for_each(|entity| commands.entity(entity).despawn());
    let size = TilemapSize { x: scene.size.0 as u32, y: scene.size.1 as u32 };
    let material =
        materials.add(Lit { atlas: atlas.texture.clone(), light: lighting.texture.clone(), unlit: unlit.is_some() });
    layers.tiles = vec![[None; LAYERS]; size.count()];
    for layer in 0..LAYERS {
        let map = MaterialTilemapBundle {
            size,
            storage: TileStorage::empty(size),
            texture: TilemapTexture::Single(layers.blank.clone()),
            tile_size: TilemapTileSize::new(TILE, TILE),
            grid_size: TilemapGridSize::new(TILE, TILE),
            render_settings: TilemapRenderSettings { render_chunk_size: size.into(), y_sort: false },
            transform: Transform::from_translation(in_world(Vec2::new(0.0, size.y as f32 - 1.0)).extend(layer as f32)),
            material: material.clone().into(),
            ..default()
        };
        layers.maps.push(commands.spawn(map).id());
    }
}

fn designs(seen: Seen, at: Cell, style: &Style) -> [Option<Design>; LAYERS] {
    let Some(cell) = seen.cell(at) else { return default() };
    let (terrain, ground) = (&**cell.terrain, surface(cell));
    let glyph = || Design::Sprite(style.art.glyph_sprite(terrain.glyph), terrain.color.mixed(Rgb::WHITE, 0.2));
    let fill = Design::Fill(ground.color.scaled(if ground.look == Look::Ground { 0.2 } else { 0.4 }));
    let sprite = |id: Option<&SpriteId>, of: &TerrainDef| id.map(|id| Design::Sprite(id.clone(), of.color));
    let shows_top = ground.look == Look::Wall && !shows_face(seen, at);
    let base = sprite(ground.top.as_ref().filter(|_| shows_top).or(ground.sprite.as_ref()), ground);
    match terrain.sprite {
        Some(_) if !style.glyphs => {
            let fixture = sprite(terrain.sprite.as_ref().filter(|_| terrain.look == Look::Fixture), terrain);
            [base.or(Some(fill)), Trim::of(seen, at, ground).map(Design::Trim), fixture]
        }
        _ => [Some(fill), None, Some(glyph())],
    }
}

fn lay_tiles(
    mut commands: Commands,
    (session, glance, style, settings): (Res<Session>, Res<Glance>, Res<Style>, Res<Settings>),
    mut layers: ResMut<Layers>,
    mut atlas: ResMut<Atlas>,
    mut images: ResMut<Assets<Image>>,
) {
    let is_restyled = style.is_changed() || layers.is_still != settings.reduced_effects;
    if !glance.is_changed() && !is_restyled {
        return;
    }
    if style.is_changed() || atlas.is_nearly_full() {
        atlas.clear();
    }
    layers.is_still = settings.reduced_effects;
    let (seen, Layers { maps, tiles, is_still, .. }) = (session.seen(), &mut *layers);
    for (cell, laid) in seen.cells().zip(tiles) {
        for ((design, laid), &map) in designs(seen, cell, &style).into_iter().zip(laid).zip(&*maps) {
            let shown = design.and_then(|design| atlas.frames(design, &style.art)).map(|frames| {
                match frames.animated && !*is_still {
                    true => (frames.first, frames.count),
                    false => (frames.first + variant(cell, frames.count), 1),
                }
            });
            if shown == laid.map(|(_, shown)| shown) {
                continue;
            }
            let Some((start, count)) = shown else {
                laid.take().into_iter().for_each(|(tile, _)| commands.entity(tile).despawn());
                continue;
            };
            let position = TilePos::new(cell.x as u32, (seen.size().1 - 1 - cell.y) as u32);
            let tile = laid.map_or_else(
                || commands.spawn(TileBundle { position, tilemap_id: TilemapId(map), ..default() }).id(),
                |(tile, _)| tile,
            );
            let speed = if count > 1 { FRAMES_A_SECOND / count as f32 } else { 0.0 };
            commands.entity(tile).insert(AnimatedTile { start, end: start + count, speed });
            *laid = Some((tile, (start, count)));
        }
    }
    atlas.send(&mut images);
}

/// The first variant is the plain one, and the commonest.
fn variant(cell: Cell, count: u32) -> u32 {
    (scatter(cell.x, cell.y).powi(2) * count as f32) as u32
}
