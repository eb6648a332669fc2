//! The picture of the dark lighthouse, which the title and the scenes share.

use crate::{
    content::Rgb,
    ui::{textures, theme::ICE},
};
use bevy_egui::egui::{Color32, Painter, Rect, Stroke, TextureHandle, Ui, pos2, vec2};
use std::sync::LazyLock;

pub const WIDTH: usize = 320;
pub const HEIGHT: usize = 180;
pub const HORIZON: f32 = 122.0;
/// The middle of the tower, and the row of its lamp.
pub const LAMP: (f32, f32) = (236.0, 46.0);

pub static DARK: LazyLock<Vec<Rgb>> =
    LazyLock::new(|| (0..WIDTH * HEIGHT).map(|at| scene_at((at % WIDTH) as f32, (at / WIDTH) as f32)).collect());

pub fn opaque(pixels: &[Rgb]) -> Vec<[u8; 4]> {
    pixels.iter().map(|&Rgb([r, g, b])| [r, g, b, 255]).collect()
}

/// Covers the screen with a picture of this size, and says where that lies.
pub fn cover(ui: &Ui, screen: Rect, picture: &TextureHandle) -> Rect {
    let per_point = ui.pixels_per_point();
    let zoom = (screen.size() * per_point / picture.size_vec2()).max_elem().ceil() / per_point;
    let size = picture.size_vec2() * zoom;
    // What is cut off on a narrow screen is the open sea, and not the tower.
    let left = (screen.center().x - LAMP.0 * zoom).max(screen.right() - size.x).min(screen.left());
    let rect = Rect::from_min_size(pos2(left, screen.center().y - size.y / 2.0), size);
    textures::paint(ui, picture, rect, Color32::WHITE);
    rect
}

/// `heaviness` is from 0 to 1.
pub fn rain(painter: &Painter, screen: Rect, picture: Rect, now: f32, heaviness: f32) {
    let zoom = picture.width() / WIDTH as f32;
    for drop in 0..(110.0 * heaviness) as i32 {
        let fallen = (now * (0.7 + 0.5 * hash_noise(drop as f32, 1.0)) + hash_noise(drop as f32, 2.0)).fract();
        let tip = screen.lerp_inside(vec2(hash_noise(drop as f32, 3.0) * 1.3 - fallen * 0.3, fallen));
        let slant = vec2(0.3 * screen.aspect_ratio(), -1.0).normalized() * 6.0 * zoom;
        painter.line_segment([tip, tip + slant], Stroke::new(zoom * 0.4, ICE.gamma_multiply(0.13)));
    }
}

/// From 0 to 1, the same for the same place.
pub fn hash_noise(x: f32, y: f32) -> f32 {
    ((x * 12.9898 + y * 78.233).sin() * 43758.547).fract().abs()
}

/// One of `colors`, dithered between two where `fraction` falls between them.
fn dithered_gradient(colors: &[[u8; 3]], fraction: f32, x: f32, y: f32) -> Rgb {
    let dither = [[0.2, 0.6], [0.8, 0.4]][y as usize % 2][x as usize % 2];
    Rgb(colors[((fraction * (colors.len() - 1) as f32 + dither).max(0.0) as usize).min(colors.len() - 1)])
}

pub fn ground_row(x: f32) -> f32 {
    104.0
        + ((x - LAMP.0 - 14.0).abs() / 44.0).powi(4).min(if x > LAMP.0 { 0.6 } else { 9.0 }) * 9.0
        + (x * 0.21).sin() * 1.5
        + (x * 0.53).sin()
}

fn scene_at(x: f32, y: f32) -> Rgb {
    let glow =
        |(from_x, from_y): (f32, f32), reach: f32| (1.0 - (x - from_x).hypot(y - from_y) / reach).max(0.0).powi(2);
    let ground = ground_row(x);
    let from_middle = x - LAMP.0;
    let tower = match y - LAMP.1 {
        // The roof, the lamp room with one last spark in it, the gallery, and the striped shaft.
        rise @ -14.0..-5.0 if from_middle.abs() <= rise + 14.0 => {
            Some(Rgb(if from_middle < 0.0 { [98, 26, 44] } else { [54, 24, 40] }))
        }
        -5.0..5.0 if from_middle.abs() <= 6.0 && from_middle.abs() % 6.0 == 0.0 => Some(Rgb([16, 14, 28])),
        -5.0..5.0 if from_middle.abs() <= 6.0 => Some(dithered_gradient(
            &[[30, 32, 56], [98, 26, 44], [176, 44, 48], [244, 144, 48], [255, 242, 164]],
            glow((LAMP.0 + 2.0, LAMP.1 + 3.0), 7.0),
            x,
            y,
        )),
        5.0..8.0 if from_middle.abs() <= 10.0 => Some(Rgb(if y - LAMP.1 < 6.0 { [82, 86, 110] } else { [16, 14, 28] })),
        20.0..24.0 | 38.0..42.0 if from_middle.abs() <= 1.0 => Some(Rgb([16, 14, 28])),
        51.0..62.0 if from_middle.abs() <= 2.0 && y < ground => Some(Rgb([244, 144, 48])),
        fall @ 8.0..62.0 if from_middle.abs() <= 6.0 + fall * 0.1 && y < ground => {
            let stripes = [
                [[52, 54, 78], [82, 86, 110], [122, 126, 146], [168, 172, 186]],
                [[30, 20, 38], [54, 24, 40], [98, 26, 44], [140, 38, 48]],
            ];
            Some(dithered_gradient(&stripes[(fall / 11.0) as usize % 2], 0.5 - from_middle / 18.0, x, y))
        }
        _ => None,
    };
    if let Some(color) = tower {
        return color;
    }
    if y >= ground {
        let crag = ((x * 0.13 + y * 0.31).sin() + (x * 0.37 - y * 0.11).sin()) * 0.12
            + (1.0 - (y - ground) / 22.0).max(0.0) * 0.55;
        let rock = if y - ground < 2.0 && ground < 116.0 {
            Rgb([26, 58, 48])
        } else {
            dithered_gradient(&[[12, 11, 22], [16, 14, 28], [30, 32, 56], [52, 54, 78]], crag, x, y)
        };
        return rock.mixed(Rgb([244, 144, 48]), (glow((LAMP.0, 106.0), 20.0) * 6.0).floor() / 10.0);
    }
    let moon = (176.0, 30.0);
    if y >= HORIZON {
        let near = y - HORIZON + 3.0;
        let swell = (x * 2.6 / near.sqrt() / 2.0 + hash_noise(0.0, y) * 40.0).sin() * hash_noise(1.0, y);
        let moonlight = (1.0 - (x - moon.0).abs() / (near + 14.0)).max(0.0);
        let surf = (1.0 - (ground - y) / 14.0).max(0.0) * hash_noise(x, y);
        return dithered_gradient(
            &[[14, 16, 38], [20, 28, 64], [28, 50, 104], [44, 94, 160], [148, 222, 232]],
            0.2 + swell * (0.2 + 0.5 * moonlight) + 0.2 * moonlight + 0.7 * surf,
            x,
            y,
        );
    }
    let cloud = (x * 0.021 + y * 0.13 + (x * 0.06).sin() * 0.7).sin()
        + (x * 0.043 - y * 0.19 + (x * 0.17).sin() * 0.4).sin() * 0.7;
    match () {
        _ if cloud > 0.55 => dithered_gradient(
            &[[16, 14, 28], [22, 22, 44], [30, 32, 56], [52, 54, 78], [122, 126, 146]],
            0.5 - (cloud - 0.55) * 0.45 + glow(moon, 70.0) * 0.8,
            x,
            y,
        ),
        _ if (x - moon.0).hypot(y - moon.1) < 9.5 => {
            Rgb(if hash_noise((x / 3.0).floor(), (y / 3.0).floor()) > 0.75 { [168, 172, 186] } else { [212, 214, 220] })
        }
        _ if hash_noise(x, y) > 0.996 && y < 90.0 => Rgb([168, 172, 186]),
        _ => dithered_gradient(
            &[[14, 14, 32], [20, 22, 50], [26, 32, 72], [34, 46, 96], [58, 64, 122]],
            (y / HORIZON).powi(2) * 0.9 + glow(moon, 60.0),
            x,
            y,
        ),
    }
}
