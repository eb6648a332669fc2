//! Talking to a villager, and trading.

use super::*;

pub fn trades(desk: &Desk, with: Serial) -> bool {
    desk.seen.stock().is_some_and(|(trader, _)| trader == with)
}

pub fn show(ui: &mut Ui, desk: &mut Desk, (with, line, selling): (Serial, &str, bool), height: f32) {
    let Some((name, face)) = desk.seen.speaker(with) else { return desk.ask(Intent::Cancel) };
    let top = ui.cursor().top();
    ui.horizontal_top(|ui| {
        let (rect, _) = ui.allocate_exact_size(Vec2::splat(if height < 400.0 { 52.0 } else { 100.0 }), Sense::hover());
        let feeling = desk.moods.of_villager(desk.seen, &desk.glance.status, line);
        desk.pictures.portrait(ui, (&face, feeling, &Outfit::new()), rect.shrink(2.0), Color32::WHITE);
        ui.vertical(|ui| {
            ui.label(RichText::new(capitalized(&name)).size(17.0).color(GREEN));
            match desk.seen.log().next_back().filter(|message| !message.text.contains(line)) {
                Some(news) => ui.add(egui::Label::new(desk.message(news, 1, false)).wrap()),
                None => ui.add(egui::Label::new(format!("“{line}”")).wrap()),
            };
        });
    });
    if !trades(desk, with) {
        return desk.ask_if_clicked(&ui.button("Farewell"), Intent::Cancel);
    }
    let dialog = |selling| Dialog::Talk { with, line: line.into(), selling };
    ui.horizontal(|ui| {
        for (label, side) in [("Buy", false), ("Sell", true)] {
            if ui.add(egui::Button::new(label).selected(side == selling).min_size(vec2(64.0, 30.0))).clicked() {
                desk.sitting.replace(dialog(side));
            }
        }
        desk.icon(ui, &Icon::mark("icon_gold"), 16.0);
        ui.label(RichText::new(format!("{} gold", desk.glance.status.gold)).color(GOLD));
        if !desk.sitting.touch && !desk.is_narrow {
            desk.aside(ui, "   A letter or ↑↓ picks, Enter deals, ←→ changes sides.");
        }
    });
    let (_, whole) = ui.allocate_space(vec2(ui.available_width(), height - (ui.cursor().top() - top)));
    let (list, card) = if desk.is_narrow {
        whole.split_top_bottom_at_fraction(0.58)
    } else {
        whole.split_left_right_at_fraction(0.55)
    };
    let offers = dialog(selling).choices(desk.seen, desk.keeper);
    let highlighted = desk.sitting.highlighted(offers.len());
    scrolling("wares", list.height() - 8.0).show(&mut within(ui, list.shrink2(vec2(0.0, 4.0))), |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (place, offer) in offers.iter().enumerate() {
            let response = offer_row(ui, desk, offer, place == highlighted);
            if response.clicked() {
                desk.sitting.highlight(place);
            }
        }
    });
    let Some((offer, item)) = offers.get(highlighted).and_then(|offer| Some((offer, offer.item.as_ref()?))) else {
        return;
    };
    let ui = &mut within(ui, card.with_min_x(card.left() + if desk.is_narrow { 0.0 } else { 12.0 }));
    let deal = format!(
        "{} {}for {}",
        if selling { "Sell" } else { "Buy" },
        if item.count > 1 { "one " } else { "" },
        offer.aside
    );
    desk.ask_if_clicked(
        &ui.add(egui::Button::new(deal).min_size(vec2(ui.available_width(), 34.0))),
        offer.intent.clone(),
    );
    scrolling("ware", ui.available_height()).show(ui, |ui| desk.item_card(ui, item));
}
