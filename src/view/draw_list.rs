//! Everything that moves is listed anew each frame as quads, and drawn with sprites from a pool.

use super::{Style, TILE, ViewStep, cell_centre, srgb_image, to_world};
use crate::{
    content::{Figure, Picture},
    play::{Settings, Viewport},
    seen::{Cell, Icon},
};
use bevy::{platform::collections::HashMap, prelude::*};

/// Pictures that are kept before all are let go, since reloads can bring new colours without end.
const MAX_PICTURES: usize = 1024;

/// From the back to the front.
#[derive(Clone, Copy)]
pub enum DrawLayer {
    Ground,
    Items,
    Creatures,
    Held,
    Roofs,
    Weather,
    Effects,
    Overlay,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Solid,
    /// A round glow with a soft edge.
    Glow,
    Icon(Icon, usize),
    Figure(Figure, usize),
    Image(Handle<Image>),
}

/// Places and sizes are in cells.
pub struct Quad {
    shape: Shape,
    at: Vec2,
    size: Vec2,
    layer: DrawLayer,
    color: Vec4,
    flipped: bool,
    angle: f32,
}

impl Quad {
    pub fn rect(at: Vec2, size: Vec2, layer: DrawLayer) -> Quad {
        Quad { shape: Shape::Solid, at, size, layer, color: Vec4::ONE, flipped: false, angle: 0.0 }
    }

    pub fn glow(at: Vec2, radius: f32, layer: DrawLayer) -> Quad {
        Quad { shape: Shape::Glow, ..Quad::rect(at, Vec2::splat(2.0 * radius), layer) }
    }

    pub fn icon(icon: Icon, frame: usize, at: Vec2, layer: DrawLayer) -> Quad {
        Quad { shape: Shape::Icon(icon, frame), ..Quad::rect(at, Vec2::ONE, layer) }
    }

    pub fn figure(figure: Figure, frame: usize, at: Vec2, layer: DrawLayer) -> Quad {
        Quad { shape: Shape::Figure(figure, frame), ..Quad::rect(at, Vec2::ONE, layer) }
    }

    pub fn image(image: Handle<Image>, at: Vec2, size: Vec2, layer: DrawLayer) -> Quad {
        Quad { shape: Shape::Image(image), ..Quad::rect(at, size, layer) }
    }

    /// One pixel wide, along the inside of a cell's border with the cell beside it.
    pub fn edge(cell: Cell, toward: Cell, length: f32, layer: DrawLayer) -> Quad {
        let outward = cell_centre(toward - cell);
        let size = outward.perp().abs() * length + outward.abs() / TILE;
        Quad::rect(cell_centre(cell) + outward * (0.5 - 0.5 / TILE), size, layer)
    }

    pub fn line(from: Vec2, to: Vec2, layer: DrawLayer) -> Quad {
        Quad::rect(from.midpoint(to), Vec2::new(from.distance(to), 1.0 / TILE), layer)
            .rotated(to_world(to - from).to_angle())
    }

    pub fn tinted(self, color: Vec3, alpha: f32) -> Quad {
        Quad { color: color.extend(alpha), ..self }
    }

    pub fn scaled(self, factor: f32) -> Quad {
        Quad { size: self.size * factor, ..self }
    }

    /// Its foot stays where it is.
    pub fn stretched(self, by: Vec2) -> Quad {
        Quad { at: self.at + Vec2::Y * self.size.y * (1.0 - by.y) / 2.0, size: self.size * by, ..self }
    }

    pub fn flipped(self, flipped: bool) -> Quad {
        Quad { flipped, ..self }
    }

    pub fn rotated(self, angle: f32) -> Quad {
        Quad { angle, ..self }
    }
}

#[derive(Resource, Default, Deref, DerefMut)]
pub struct DrawList(Vec<Quad>);

#[derive(Component)]
struct Pooled;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<DrawList>().add_systems(Update, show.in_set(ViewStep::Show));
}

fn paint(shape: &Shape, style: &Style, images: &mut Assets<Image>) -> Handle<Image> {
    const GLOW_SIZE: usize = 64;
    let picture = match shape {
        Shape::Image(image) => return image.clone(),
        Shape::Figure(figure, frame) => style.art.paint_figure(figure, *frame),
        Shape::Solid => Picture { size: 1, pixels: vec![[255; 4]] },
        Shape::Glow => {
            let from_middle = |index: usize| {
                (Vec2::new((index % GLOW_SIZE) as f32, (index / GLOW_SIZE) as f32) + 0.5).distance(Vec2::splat(32.0))
                    / 32.0
            };
            let pixel = |index| [255, 255, 255, ((1.0 - from_middle(index)).max(0.0).powi(3) * 255.0) as u8];
            Picture { size: GLOW_SIZE, pixels: (0..GLOW_SIZE * GLOW_SIZE).map(pixel).collect() }
        }
        Shape::Icon(icon, frame) => icon.paint(&style.art, *frame, style.glyphs),
    };
    images.add(srgb_image(UVec2::splat(picture.size as u32), picture.bytes().into()))
}

fn show(
    mut commands: Commands,
    mut draw_list: ResMut<DrawList>,
    mut pool: Query<(&mut Sprite, &mut Transform, &mut Visibility), With<Pooled>>,
    (style, viewport, settings): (Res<Style>, Res<Viewport>, Res<Settings>),
    mut images: ResMut<Assets<Image>>,
    mut pictures: Local<HashMap<Shape, Handle<Image>>>,
) {
    if style.is_changed() || pictures.len() > MAX_PICTURES {
        pictures.clear();
    }
    let mut pool = pool.iter_mut();
    let cell_size = viewport.cell_size(&settings);
    for (order, Quad { shape, at, size, layer, color, flipped, angle }) in draw_list.drain(..).enumerate() {
        let image = match shape {
            // It is not kept here, so that it goes when its owner lets go of it.
            Shape::Image(image) => image,
            _ => pictures.entry(shape).or_insert_with_key(|shape| paint(shape, &style, &mut images)).clone(),
        };
        let color = Color::srgba(color.x, color.y, color.z, color.w);
        let sprite = Sprite { image, color, flip_x: flipped, custom_size: Some(size * TILE), ..default() };
        let z = 10.0 * (1.0 + f32::from(layer as u8)) + order as f32 * 0.001;
        let snapped = (at * cell_size).round() / cell_size;
        let transform =
            Transform::from_translation(to_world(snapped).extend(z)).with_rotation(Quat::from_rotation_z(angle));
        match pool.next() {
            Some((mut old_sprite, mut old_transform, mut visibility)) => {
                *old_sprite = sprite;
                *old_transform = transform;
                visibility.set_if_neq(Visibility::Inherited);
            }
            None => _ = commands.spawn((Pooled, sprite, transform)),
        }
    }
    for (.., mut visibility) in pool {
        visibility.set_if_neq(Visibility::Hidden);
    }
}
