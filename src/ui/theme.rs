//! The interface's colours, from the sprites' palette.

use crate::{content::Rgb, seen::Tone};
use bevy_egui::egui::{self, Color32, Context, FontId, Stroke, vec2};

pub const INK: Color32 = Color32::from_rgb(16, 14, 28);
pub const GOLD: Color32 = Color32::from_rgb(252, 204, 72);
pub const EMBER: Color32 = Color32::from_rgb(244, 144, 48);
pub const BLOOD: Color32 = Color32::from_rgb(176, 44, 48);
pub const RED: Color32 = Color32::from_rgb(255, 118, 96);
pub const GREEN: Color32 = Color32::from_rgb(158, 198, 90);
pub const ICE: Color32 = Color32::from_rgb(148, 222, 232);
pub const BLUE: Color32 = Color32::from_rgb(44, 94, 160);
pub const WOOD: Color32 = Color32::from_rgb(138, 90, 54);

#[derive(Clone, Copy)]
pub struct Colors {
    pub panel: Color32,
    /// Of buttons and slots.
    pub raised: Color32,
    pub hovered: Color32,
    pub chosen: Color32,
    pub border: Color32,
    pub text: Color32,
    pub weak: Color32,
}

impl Colors {
    pub fn of(high_contrast: bool) -> Colors {
        let rgb = Color32::from_rgb;
        match high_contrast {
            false => Colors {
                panel: rgb(22, 22, 41),
                raised: rgb(37, 39, 65),
                hovered: rgb(52, 54, 86),
                chosen: rgb(92, 58, 42),
                border: rgb(66, 68, 98),
                text: rgb(236, 232, 222),
                weak: rgb(168, 172, 192),
            },
            true => Colors {
                panel: Color32::BLACK,
                raised: rgb(24, 24, 36),
                hovered: rgb(28, 50, 104),
                chosen: rgb(20, 60, 150),
                border: rgb(212, 214, 220),
                text: Color32::WHITE,
                weak: rgb(226, 228, 234),
            },
        }
    }

    pub fn tone(&self, tone: Tone) -> Color32 {
        match tone {
            Tone::Plain => self.text,
            Tone::Good => GREEN,
            Tone::Bad => RED,
            Tone::Warning => GOLD,
            Tone::Refused => ICE,
        }
    }

    pub fn panel_frame(&self) -> egui::Frame {
        egui::Frame::new().fill(self.panel).inner_margin(8)
    }

    /// For what floats over the map.
    pub fn card(&self, border: Color32) -> egui::Frame {
        self.panel_frame().stroke(Stroke::new(1.0, border)).corner_radius(3)
    }

    pub fn dialog_frame(&self) -> egui::Frame {
        let shadow = egui::Shadow { offset: [0, 4], blur: 24, spread: 2, color: Color32::from_black_alpha(150) };
        self.panel_frame().inner_margin(12).stroke(Stroke::new(2.0, WOOD)).corner_radius(4).shadow(shadow)
    }
}

pub fn color32(Rgb([r, g, b]): Rgb) -> Color32 {
    Color32::from_rgb(r, g, b)
}

pub fn body() -> FontId {
    FontId::proportional(15.0)
}

pub fn small() -> FontId {
    FontId::proportional(13.0)
}

pub fn code() -> FontId {
    FontId::monospace(12.5)
}

pub fn apply(ctx: &Context, colors: Colors) {
    ctx.set_theme(egui::Theme::Dark);
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
    ctx.all_styles_mut(|style| {
        style.text_styles = [
            (egui::TextStyle::Body, body()),
            (egui::TextStyle::Button, body()),
            (egui::TextStyle::Small, small()),
            (egui::TextStyle::Monospace, code()),
            (egui::TextStyle::Heading, FontId::proportional(18.0)),
        ]
        .into();
        style.spacing.item_spacing = vec2(6.0, 4.0);
        style.spacing.button_padding = vec2(9.0, 5.0);
        style.spacing.interact_size.y = 20.0;
        style.spacing.icon_width = 18.0;
        style.spacing.scroll =
            egui::style::ScrollStyle { bar_width: 6.0, foreground_color: false, ..egui::style::ScrollStyle::solid() };
        style.interaction.selectable_labels = false;
        style.interaction.tooltip_delay = 0.25;
        style.spacing.tooltip_width = 320.0;
        style.scroll_animation = egui::style::ScrollAnimation::none();
        let visuals = &mut style.visuals;
        visuals.panel_fill = colors.panel;
        visuals.window_fill = colors.panel;
        visuals.extreme_bg_color = INK;
        visuals.faint_bg_color = colors.raised;
        visuals.weak_text_color = Some(colors.weak);
        visuals.window_stroke = Stroke::new(1.0, WOOD);
        visuals.selection = egui::style::Selection { bg_fill: colors.chosen, stroke: Stroke::new(1.0, GOLD) };
        visuals.slider_trailing_fill = true;
        // A blinking cursor would keep an idle game drawing.
        visuals.text_cursor.blink = false;
        let widgets = &mut visuals.widgets;
        for (widget, fill, border) in [
            (&mut widgets.noninteractive, colors.panel, colors.border),
            (&mut widgets.inactive, colors.raised, colors.border),
            (&mut widgets.hovered, colors.hovered, EMBER),
            (&mut widgets.active, colors.chosen, GOLD),
            (&mut widgets.open, colors.hovered, GOLD),
        ] {
            widget.bg_fill = fill;
            widget.weak_bg_fill = fill;
            widget.expansion = 0.0;
            widget.bg_stroke = Stroke::new(1.0, border);
            widget.fg_stroke = Stroke::new(1.5, colors.text);
            widget.corner_radius = 2.into();
        }
    });
}
