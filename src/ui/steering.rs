//! Moves a controller's focus about a form, by where its widgets lie.

use super::Gui;
use crate::{
    play::{Dialog, Intent, Steer, wrap_index},
    seen::Direction,
};
use bevy_egui::egui::{self, Color32, Context, Key, Rangef, Rect, Stroke, Ui, WidgetRect, vec2};

const LINE: f32 = 20.0;

/// Those of the open dialog that can take the focus, as they were last drawn.
fn widgets(ctx: &Context) -> Vec<WidgetRect> {
    let Some(layer) = ctx.memory(|memory| memory.top_modal_layer()) else { return Vec::new() };
    let is_stop = |it: &&WidgetRect| it.enabled && it.sense.is_focusable();
    ctx.viewport(|state| state.prev_pass.widgets.get_layer(layer).filter(is_stop).copied().collect())
}

fn gap(a: Rangef, b: Rangef) -> f32 {
    (a.min - b.max).max(b.min - a.max).max(0.0)
}

/// Sideways it keeps to its row if it can. Up and down it takes what is nearest.
fn neighbour(from: Rect, way: Direction, widgets: &[WidgetRect]) -> Option<&WidgetRect> {
    let way = vec2(way.offset().x as f32, way.offset().y as f32);
    let is_beyond = |to: &&WidgetRect| {
        (to.rect.center() - from.center()).dot(way) >= ((to.rect.size() + from.size()) / 2.0).dot(way.abs()) - 2.0
    };
    let distance = |to: &&WidgetRect| {
        let (across, down) = (gap(from.x_range(), to.rect.x_range()), gap(from.y_range(), to.rect.y_range()));
        let steps = if way.x == 0.0 { across + 4.0 * down } else { across + 100.0 * down };
        (steps.round() as i32, from.center().distance(to.rect.center()) as i32)
    };
    widgets.iter().filter(is_beyond).min_by_key(distance)
}

fn press(ctx: &Context, key: Key) {
    let event =
        egui::Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers: Default::default() };
    ctx.input_mut(|input| input.events.push(event));
}

/// Before the form is drawn. It takes one request a frame, since each depends on what the last has led to.
pub fn steer(ctx: &Context, gui: &mut Gui) {
    if gui.ui_state.device.lettering().is_none() || !gui.ui_state.dialog().is_some_and(Dialog::is_form) {
        return gui.ui_state.steering.clear();
    }
    let widgets = widgets(ctx);
    let focused = ctx.memory(|memory| memory.focused());
    let place = widgets.iter().position(|widget| Some(widget.id) == focused);
    if !widgets.is_empty() && (place.is_none() || !gui.ui_state.steering.is_empty()) {
        ctx.request_repaint();
    }
    let is_slider = |place: usize| widgets[place].sense.senses_drag() && !ctx.text_edit_focused();
    // A form that has only just opened has no focus yet, and what was meant for it waits.
    let request = gui.ui_state.steering.pop_front_if(|request| place.is_some() || *request == Steer::Back);
    let next = match (request, place) {
        (Some(Steer::Back), _) if egui::Popup::is_any_open(ctx) => return egui::Popup::close_all(ctx),
        (Some(Steer::Back), _) => return gui.send(Intent::Cancel),
        (_, None) => widgets.first(),
        (None, _) => None,
        (Some(Steer::Press), _) => return press(ctx, Key::Enter),
        (Some(Steer::Toward(Direction::W)), Some(place)) if is_slider(place) => return press(ctx, Key::ArrowLeft),
        (Some(Steer::Toward(Direction::E)), Some(place)) if is_slider(place) => return press(ctx, Key::ArrowRight),
        (Some(Steer::Toward(way)), Some(place)) => neighbour(widgets[place].rect, way, &widgets),
        (Some(Steer::Along(steps)), Some(place)) => widgets.get(wrap_index(place, steps, widgets.len())),
    };
    if let Some(next) = next {
        ctx.memory_mut(|memory| memory.request_focus(next.id));
        gui.steered_to = Some(next.rect);
    }
}

/// After the form is drawn. egui's own mark is too like that of a chosen button.
pub fn mark_focus(ctx: &Context, gui: &Gui) {
    let focused = ctx.memory(|memory| memory.focused()).filter(|_| gui.ui_state.device.lettering().is_some());
    if let Some(widget) = focused.and_then(|id| ctx.viewport(|state| state.this_pass.widgets.get(id).copied()))
        && widget.interact_rect.is_positive()
    {
        let ring = Stroke::new(2.0, Color32::WHITE);
        ctx.layer_painter(widget.layer_id).rect_stroke(widget.interact_rect, 3, ring, egui::StrokeKind::Outside);
    }
}

impl Gui<'_> {
    /// At the end of a scroll area's contents: scrolls as keys or a controller have asked.
    pub(super) fn follow_scrolling(&self, ui: &Ui) {
        if self.ui_state.scroll != 0.0 {
            ui.scroll_with_delta(vec2(0.0, -LINE * self.ui_state.scroll));
        }
        if let Some(focus) = self.steered_to.filter(|focus| ui.min_rect().contains(focus.center())) {
            // With room for the words that go with it.
            ui.scroll_to_rect(focus.expand2(vec2(0.0, 2.0 * LINE)), None);
        }
    }
}
