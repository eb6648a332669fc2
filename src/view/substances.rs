//! Liquids and gases, as two sheets over the level. Each has one texel a cell, which `substances.wgsl` shapes and lights.

use super::{ShownLevel, Unlit, ViewStep, easing, image, in_run, light::LightTextures, rgb_to_vec3, to_world};
use crate::{
    content::{FULL_CELL, Form, SubstanceDef},
    play::{Redraw, SeenCache, Settings},
    seen::{Cell, Clarity, Seen, Session},
};
use bevy::{
    asset::{RenderAssetUsages, uuid_handle},
    camera::visibility::NoFrustumCulling,
    image::ImageSampler,
    mesh::PrimitiveTopology,
    prelude::*,
    render::render_resource::{AsBindGroup, TextureFormat},
    shader::ShaderRef,
    sprite_render::{AlphaMode2d, Material2d, Material2dPlugin},
};

const SHADER: Handle<Shader> = uuid_handle!("5d1c0e0a-7b52-4c5e-9a43-e3be271c0002");
const EASING_SECONDS: f32 = 0.12;
/// Liquids lie under the fixtures, and gases over the creatures.
const SHEETS: [(Form, f32); 2] = [(Form::Liquid, 1.5), (Form::Gas, 55.0)];

#[derive(Asset, TypePath, AsBindGroup, Clone, Debug, Default)]
struct SheetMaterial {
    /// How far the wind has carried it, the time, and 1 for a gas.
    #[uniform(0)]
    motion: Vec4,
    /// Colour times density, and density.
    #[texture(1)]
    #[sampler(2)]
    matter: Handle<Image>,
    /// Red is how much of the density shines, and green how much is on fire.
    #[texture(3)]
    glow: Handle<Image>,
    #[texture(4)]
    waver: Handle<Image>,
    #[texture(5)]
    #[sampler(6)]
    ground: Handle<Image>,
    #[uniform(7)]
    period: Vec4,
}

impl Material2d for SheetMaterial {
    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn alpha_mode(&self) -> AlphaMode2d {
        AlphaMode2d::Blend
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Texel {
    matter: Vec4,
    glow: Vec4,
}

#[derive(Component)]
struct Sheet {
    form: Form,
    targets: Vec<Texel>,
    eased: Vec<Texel>,
    is_easing: bool,
    drift: Vec2,
}

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(Material2dPlugin::<SheetMaterial>::default());
    let shader = Shader::from_wgsl(include_str!("substances.wgsl"), "substances.wgsl");
    _ = app.world_mut().resource_mut::<Assets<Shader>>().insert(&SHADER, shader);
    let systems = (
        spawn_sheets.run_if(resource_changed::<ShownLevel>),
        follow_light.run_if(resource_changed::<LightTextures>),
        read_substances.run_if(resource_changed::<SeenCache>),
        paint.run_if(in_run),
    );
    app.add_systems(Update, systems.chain().run_if(not(resource_exists::<Unlit>)).in_set(ViewStep::Show));
}

fn spawn_sheets(
    mut commands: Commands,
    old: Query<Entity, With<Sheet>>,
    shown_level: Res<ShownLevel>,
    mut images: ResMut<Assets<Image>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<SheetMaterial>>,
) {
    for sheet in &old {
        commands.entity(sheet).despawn();
    }
    let size = IVec2::from(shown_level.size);
    let cells = size.element_product() as usize;
    for (form, height) in SHEETS {
        let mut blank = || {
            let mut texture = image(size.as_uvec2(), vec![0; cells * 4], TextureFormat::Rgba8Unorm);
            texture.sampler = ImageSampler::linear();
            images.add(texture)
        };
        let material = SheetMaterial { matter: blank(), glow: blank(), ..default() };
        let texels = vec![Texel::default(); cells];
        commands.spawn((
            Sheet { form, targets: texels.clone(), eased: texels, is_easing: false, drift: Vec2::ZERO },
            Mesh2d(meshes.add(Rectangle::default())),
            // Its mesh changes, and its bounds would not.
            NoFrustumCulling,
            MeshMaterial2d(materials.add(material)),
            Transform::from_xyz(0.0, 0.0, height),
            Visibility::Hidden,
        ));
    }
}

fn follow_light(
    sheets: Query<&MeshMaterial2d<SheetMaterial>>,
    textures: Res<LightTextures>,
    mut materials: ResMut<Assets<SheetMaterial>>,
) {
    for handle in &sheets {
        let Some(mut material) = materials.get_mut(handle) else { continue };
        material.waver = textures.waver.clone();
        material.ground = textures.ground.clone();
        material.period = textures.period.as_vec2().extend(0.0).extend(0.0);
    }
}

/// From 0 to 1. It jumps where a substance begins to act, so that what can harm is never too faint to see.
fn density(def: &SubstanceDef, amount: i32) -> f32 {
    let acts_from = def.threshold.min(FULL_CELL - 1) as f32;
    match amount as f32 {
        trace if trace < acts_from => 0.08 + 0.24 * trace / acts_from,
        more => (0.5 + 0.5 * (more - acts_from) / (FULL_CELL as f32 - acts_from)).min(1.0),
    }
}

fn texels(seen: Seen, form: Form) -> Vec<Texel> {
    let (width, height) = seen.size();
    let index = |cell: Cell| (cell.y * width + cell.x) as usize;
    let mut texels = vec![Texel::default(); (width * height) as usize];
    let mut cells = Vec::new();
    for (cell, def, amount) in seen.substances().into_iter().filter(|(_, def, _)| def.form == form) {
        let density = density(def, amount);
        let texel = &mut texels[index(cell)];
        texel.matter += (rgb_to_vec3(def.color) * density).extend(density);
        texel.glow += Vec4::new(f32::from(def.light.is_some()), f32::from(def.fire), 0.0, 0.0) * density;
        cells.push(cell);
    }
    for &cell in &cells {
        let Texel { matter, glow } = &mut texels[index(cell)];
        *glow /= matter.w.max(1.0);
        *matter /= matter.w.max(1.0);
    }
    // A cloud hides its own far side, and would look like a shell if what it hides were drawn clear.
    for _ in 0..if form == Form::Gas { 2 } else { 0 } {
        let mut hidden = Vec::new();
        for cell in cells {
            let Texel { matter, glow } = texels[index(cell)];
            let is_hidden = |&near: &Cell| {
                seen.clarity(near) == Clarity::Blocked && seen.terrain(near).is_some_and(|terrain| !terrain.opaque)
            };
            for near in cell.sides().into_iter().filter(is_hidden) {
                if texels[index(near)].matter.w < matter.w * 0.75 {
                    texels[index(near)] = Texel { matter: matter * 0.75, glow: glow * 0.75 };
                    hidden.push(near);
                }
            }
        }
        cells = hidden;
    }
    texels
}

/// A strip for each run of cells that matter is in or beside, since the shader is dear even where it draws nothing.
fn mesh_over(size: IVec2, has_matter: impl Fn(usize) -> bool) -> Option<Mesh> {
    let mut is_covered = vec![false; size.element_product() as usize];
    for index in (0..size.element_product()).filter(|&index| has_matter(index as usize)) {
        for Cell { x, y } in Cell::new(index % size.x, index / size.x).square(1) {
            is_covered[(y.clamp(0, size.y - 1) * size.x + x.clamp(0, size.x - 1)) as usize] = true;
        }
    }
    let mut corners = Vec::new();
    for (y, row) in (0..).zip(is_covered.chunks(size.x as usize)) {
        let mut left = 0;
        for run in row.chunk_by(|one, next| one == next) {
            let right = left + run.len() as i32;
            let strip = [(left, y), (left, y + 1), (right, y + 1), (left, y), (right, y + 1), (right, y)];
            corners.extend(strip.into_iter().filter(|_| run[0]).map(|corner| IVec2::from(corner).as_vec2()));
            left = right;
        }
    }
    let places: Vec<Vec3> = corners.iter().map(|&corner| to_world(corner - 0.5).extend(0.0)).collect();
    let shares: Vec<Vec2> = corners.iter().map(|&corner| corner / size.as_vec2()).collect();
    let mesh = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default());
    let mesh = mesh.with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, places);
    (!corners.is_empty()).then(|| mesh.with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, shares))
}

fn read_substances(
    session: Res<Session>,
    mut sheets: Query<(&mut Sheet, &mut Mesh2d)>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    for (mut sheet, mut mesh) in &mut sheets {
        let targets = texels(session.seen(), sheet.form);
        if targets == sheet.targets {
            continue;
        }
        let has_matter = |index: usize| targets[index].matter.w + sheet.eased[index].matter.w > 0.0;
        if let Some(new) = mesh_over(session.seen().size().into(), has_matter) {
            mesh.0 = meshes.add(new);
        }
        sheet.is_easing = true;
        sheet.targets = targets;
    }
}

fn paint(
    mut sheets: Query<(&mut Sheet, &mut Visibility, &MeshMaterial2d<SheetMaterial>)>,
    (session, settings, time): (Res<Session>, Res<Settings>, Res<Time>),
    mut images: ResMut<Assets<Image>>,
    mut materials: ResMut<Assets<SheetMaterial>>,
    mut redraw: ResMut<Redraw>,
) {
    let seen = session.seen();
    let wind = seen.sky().wind_under(seen.cell(seen.here()).is_some_and(|cell| cell.outdoors));
    for (mut sheet, mut visibility, handle) in &mut sheets {
        if !sheet.is_easing && (*visibility == Visibility::Hidden || settings.reduced_effects) {
            continue;
        }
        let Some(mut material) = materials.get_mut(handle) else { continue };
        if !settings.reduced_effects {
            sheet.drift = (sheet.drift + Vec2::from(wind) * 1.5 * time.delta_secs()) % 4096.0;
        }
        let now = if settings.reduced_effects { 0.0 } else { time.elapsed_secs_wrapped() };
        material.motion = sheet.drift.extend(now).extend(f32::from(sheet.form == Form::Gas));
        if sheet.is_easing {
            sheet.ease(easing(&time, EASING_SECONDS));
            let has_any = sheet.eased.iter().any(|texel| texel.matter.w > 0.0);
            visibility.set_if_neq(if has_any { Visibility::Inherited } else { Visibility::Hidden });
            upload(&mut images, &material.matter, sheet.eased.iter().map(|texel| texel.matter));
            upload(&mut images, &material.glow, sheet.eased.iter().map(|texel| texel.glow));
            redraw.request();
        }
    }
}

impl Sheet {
    fn ease(&mut self, fraction: f32) {
        self.is_easing = false;
        for (eased, target) in self.eased.iter_mut().zip(&self.targets).filter(|(eased, target)| *eased != *target) {
            let is_near = eased.matter.abs_diff_eq(target.matter, 0.02);
            let fraction = if is_near { 1.0 } else { fraction };
            *eased = Texel {
                matter: eased.matter.lerp(target.matter, fraction),
                glow: eased.glow.lerp(target.glow, fraction),
            };
            self.is_easing |= !is_near;
        }
    }
}

fn upload(images: &mut Assets<Image>, texture: &Handle<Image>, texels: impl Iterator<Item = Vec4>) {
    if let Some(mut image) = images.get_mut(texture) {
        image.data =
            Some(texels.flat_map(|texel| (texel * 255.0 + 0.5).to_array().map(|channel| channel as u8)).collect());
    }
}
