//! Controls for an entry, made from the schema. Each is a view of the text, and a change to one is an edit of the text.

use super::{
    numbers,
    picker::{Choices, icon_of, pick, plain},
};
use crate::{
    content::{
        Brackets, Catalog, Explanation, FeatureEntry, Kind, Member, Rgb, Schema, Section, Variant,
        editing::{Edit, Typed, quoted, read_tolerantly, reference},
    },
    play::Draft,
    ui::{
        Gui,
        theme::{GOLD, RED, code, small},
    },
};
use bevy_egui::egui::{self, Button, Label, Response, RichText, TextEdit, Ui, vec2};

const LABEL_WIDTH: f32 = 84.0;
const ROW_HEIGHT: f32 = 24.0;
/// The room that the button that takes a row out needs.
const REMOVER: f32 = 30.0;
/// What is nested deeper, or listed later, is left to the text.
const MIN_WIDTH: f32 = 190.0;
const MAX_ELEMENTS: usize = 60;

struct Controls<'a, 'g> {
    gui: &'a mut Gui<'g>,
    catalog: &'g Catalog,
    draft: &'a Draft,
    /// The entry as merged, for the values that it inherits.
    merged: Option<&'a Explanation>,
    /// From the entry to what is being shown.
    path: Vec<Typed<'a>>,
    edits: Vec<Edit>,
}

/// The edits that the player has just made.
pub fn show(ui: &mut Ui, gui: &mut Gui, draft: &Draft, merged: Option<&Explanation>) -> Vec<Edit> {
    let root = read_tolerantly(&draft.text);
    let entry = Typed::new(&draft.text, &root, draft.section.schema());
    ui.spacing_mut().button_padding = vec2(6.0, 2.0);
    ui.spacing_mut().item_spacing = vec2(4.0, 3.0);
    let catalog = gui.session.catalog();
    let mut controls = Controls { gui, catalog, draft, merged, path: vec![entry], edits: Vec::new() };
    controls.members(ui, entry);
    controls.edits
}

fn small_button(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Button::new(RichText::new(text).font(small())).truncate())
}

/// A list of these is a row of chips.
fn is_one_word(value: &Typed) -> bool {
    matches!(value.schema, Schema::Id(_)) || value.variant().is_some_and(|variant| variant.brackets == Brackets::None)
}

impl<'a> Controls<'a, '_> {
    fn some_id(&self, kind: Kind) -> String {
        self.catalog.ids(kind).first().copied().unwrap_or_default().into()
    }

    /// All that a record, a tuple or a variant holds, and a menu of the fields that it could.
    fn members(&mut self, ui: &mut Ui, holder: Typed<'a>) {
        let (brackets, members) = holder.members();
        let is_entry = self.path.len() == 1;
        // A new id would leave behind the item in the hand, so that is left to the text.
        for (index, child) in holder.children().enumerate().filter(|(_, it)| !(is_entry && it.name() == Some("id"))) {
            let label = child.name().or(child.member.map(|member| member.name)).unwrap_or_default();
            let can_remove =
                brackets == Brackets::Named && child.member.is_none_or(|it| !it.is_required || self.merged.is_some());
            ui.push_id((label, child.name().is_none().then_some(index)), |ui| self.value(ui, label, child, can_remove));
        }
        let absent = |member: &&Member| brackets == Brackets::Named && holder.field(member.name).is_none();
        if members.iter().any(|member| absent(&member)) {
            let about = |name: &str| reference::of_field(holder, name);
            let names = || members.iter().filter(absent).map(|member| member.name).collect();
            let button = small_button(ui, "+ field");
            let chosen = pick(&button, self.gui, || Choices { names: names(), kind: None, about: Some(&about) });
            if let Some(member) = members.iter().find(|member| Some(member.name) == chosen) {
                let value =
                    self.inherited(holder, member).unwrap_or_else(|| member.example(&|kind| self.some_id(kind)));
                self.edits.extend(holder.with_field(member.name, &value));
            }
        }
    }

    /// What a field of the entry or of one of its features is now, so that adding it changes nothing yet.
    fn inherited(&self, holder: Typed, member: &Member) -> Option<String> {
        let merged = self.merged.filter(|_| !["features", "counters", "legend", "was"].contains(&member.name))?;
        let id = holder.field("id").and_then(|id| id.string());
        let mut features = merged
            .features
            .iter()
            .filter(|it| it.kind == holder.word() && it.id.as_ref().map(ToString::to_string) == id);
        let origins = if self.path.len() == 1 { &merged.fields } else { &features.next()?.fields };
        let origin = origins.iter().find(|origin| origin.field == member.name && !origin.text.contains("//"))?;
        Some(origin.text.clone())
    }

    fn value(&mut self, ui: &mut Ui, label: &str, value: Typed<'a>, can_remove: bool) {
        self.path.push(value);
        let is_list = matches!(value.schema, Schema::List(_)) && value.inside().is_some();
        let is_chips = is_list && self.takes_chips(value);
        let has_more = (is_list && !is_chips) || value.members().0 != Brackets::None;
        let is_cramped = ui.available_width() < MIN_WIDTH;
        ui.horizontal_top(|ui| {
            if !label.is_empty() {
                self.label(ui, label, value);
            }
            let width = (ui.available_width() - REMOVER).max(20.0);
            let layout = egui::Layout::left_to_right(egui::Align::Center).with_main_wrap(is_chips);
            ui.allocate_ui_with_layout(vec2(width, ROW_HEIGHT), layout, |ui| {
                ui.set_min_width(width);
                match () {
                    _ if is_cramped => _ = ui.add(Label::new(RichText::new(value.written()).font(code())).truncate()),
                    _ if is_chips => self.chips(ui, value),
                    _ if is_list => self.adder(ui, value),
                    _ => self.plain_value(ui, value),
                }
            });
            if can_remove && small_button(ui, "×").clicked() {
                self.remove(value);
            }
        });
        if has_more && !is_cramped {
            ui.spacing_mut().indent = 10.0;
            ui.indent("inside", |ui| if is_list { self.elements(ui, value) } else { self.members(ui, value) });
        }
        self.path.pop();
    }

    fn label(&mut self, ui: &mut Ui, label: &str, value: Typed) {
        let color = if matches!(value.schema, Schema::Unknown) { RED } else { self.gui.colors.weak };
        let width = LABEL_WIDTH.min(ui.available_width() * 0.3);
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        let shown = ui.allocate_ui_with_layout(vec2(width, ROW_HEIGHT), layout, |ui| {
            ui.set_min_size(vec2(width, ROW_HEIGHT));
            ui.add(Label::new(RichText::new(label).font(small()).color(color)).truncate())
        });
        if shown.inner.hovered() {
            let [.., holder, _] = self.path[..] else { return };
            if let Some(text) = reference::of_field(holder, label).or_else(|| reference::of_path(&self.path)) {
                self.gui.tooltip(&shown.inner, plain(&text));
            }
        }
    }

    /// A patch cannot drop a feature by leaving it out, so it names it in `without`.
    fn remove(&mut self, value: Typed) {
        let mut text = value.text.to_owned();
        value.removed().apply(&mut text);
        let can_drop = self.draft.is_patch && matches!(self.draft.section, Section::Items | Section::Tags);
        if can_drop && value.schema.is::<FeatureEntry>() {
            let name = value.field("id").map_or_else(|| quoted(value.word()), |id| id.written().into());
            let root = read_tolerantly(&text);
            let with_it = Typed::new(&text, &root, self.path[0].schema).with_in_list("without", &name);
            let mut dropped = text.clone();
            with_it.inspect(|edit| edit.apply(&mut dropped));
            // `without` refuses an id that only this entry gave.
            if self.draft.with_text(dropped.clone()).trial(&self.gui.session.library).is_ok() {
                text = dropped;
            }
        }
        self.edits = vec![Edit { span: 0..value.text.len(), text }];
    }

    fn takes_chips(&self, list: Typed) -> bool {
        matches!(list.schema_at(0), Schema::Id(_) | Schema::Choice(..)) && list.children().all(|it| is_one_word(&it))
    }

    fn chips(&mut self, ui: &mut Ui, list: Typed<'a>) {
        for chip in list.children().take(MAX_ELEMENTS) {
            let button = small_button(ui, format!("{} ×", chip.written().trim_matches('"')));
            if let Some(text) = button.hovered().then(|| reference::of_variant(chip.schema, chip.word())).flatten() {
                self.gui.tooltip(&button, plain(&text));
            }
            self.edits.extend(button.clicked().then(|| chip.removed()));
        }
        self.adder(ui, list);
    }

    fn elements(&mut self, ui: &mut Ui, list: Typed<'a>) {
        if list.name() == Some("rows") {
            return self.rows(ui, list);
        }
        for (index, element) in list.children().enumerate().take(MAX_ELEMENTS) {
            // A choice has its name for a heading.
            let has_heading = !matches!(element.schema, Schema::Record(..) | Schema::Tuple(_));
            let label = if has_heading { String::new() } else { format!("no. {}", index + 1) };
            ui.push_id(index, |ui| self.value(ui, &label, element, true));
        }
    }

    /// A room's map, typed as it looks.
    fn rows(&mut self, ui: &mut Ui, list: Typed) {
        let before: Vec<String> = list.children().map(|row| row.string().unwrap_or_default()).collect();
        let mut text = before.join("\n");
        let field = TextEdit::multiline(&mut text).font(egui::FontId::monospace(15.0)).desired_width(f32::INFINITY);
        if ui.add(field).changed() {
            let after: Vec<&str> = text.split('\n').collect();
            if after.len() == before.len() {
                self.edits.extend(list.children().zip(after).map(|(row, now)| row.replaced(quoted(now))));
            } else {
                let rows: String = after.iter().map(|row| format!("            {},\n", quoted(row))).collect();
                self.edits.push(list.replaced(format!("[\n{rows}         ]")));
            }
        }
    }

    /// The menu that adds a feature, a condition, an effect or whatever else a list holds.
    fn adder(&mut self, ui: &mut Ui, list: Typed) {
        let schema = list.schema_at(0);
        let is_chosen = matches!(schema, Schema::Id(_) | Schema::Choice(..));
        let button = small_button(ui, if is_chosen { format!("+ {}", schema.noun()) } else { "+ add".into() });
        let added = match schema {
            _ if !is_chosen => button.clicked().then(|| schema.example(&|kind| self.some_id(kind))),
            _ => self.choose(&button, schema),
        };
        self.edits.extend(added.and_then(|added| list.with(&told_apart(list, added))));
    }

    /// What was chosen, as it is written.
    fn choose(&mut self, button: &Response, schema: Schema) -> Option<String> {
        let catalog = self.catalog;
        match schema {
            Schema::Id(kind) => pick(button, self.gui, || Choices::of_ids(catalog, kind)).map(quoted),
            Schema::Choice(_, variants) => {
                let about = |name: &str| reference::of_variant(schema, name);
                let names = || variants.iter().map(|variant| variant.name).collect();
                let chosen = pick(button, self.gui, || Choices { names: names(), kind: None, about: Some(&about) })?;
                variants
                    .iter()
                    .find(|variant| variant.name == chosen)
                    .map(|it: &Variant| it.example(&|kind| self.some_id(kind)))
            }
            _ => None,
        }
    }

    fn plain_value(&mut self, ui: &mut Ui, value: Typed) {
        let written = value.written();
        let number = written.parse::<f64>().ok().filter(|number| number.is_finite());
        let changed = match (value.schema, value.string(), number) {
            (Schema::Bool, ..) => {
                let mut is_on = written == "true";
                ui.checkbox(&mut is_on, "").changed().then(|| is_on.to_string())
            }
            (Schema::Int { min, max } | Schema::Quantity { min, max }, _, Some(number)) => {
                let moved = numbers::slider(ui, number, min.into()..=max.into(), 0).map(|number| number.to_string());
                moved.or_else(|| {
                    self.formula_switch(ui, value.schema, true).then(|| quoted(&format!("{written} + level")))
                })
            }
            (Schema::Decimal { max }, _, Some(number)) => {
                numbers::slider(ui, number, 0.0..=max.into(), 2).map(|number| number.to_string())
            }
            (Schema::Color, ..) if let Some(Rgb(mut channels)) = value.color() => {
                ui.spacing_mut().interact_size.x = 60.0;
                ui.color_edit_button_srgb(&mut channels).changed().then(|| Rgb(channels).written())
            }
            (Schema::Char, ..) => {
                let mut text = ron::from_str::<char>(written).map(String::from).unwrap_or_default();
                let before = text.clone();
                ui.add(TextEdit::singleline(&mut text).font(code()).desired_width(30.0));
                text.replacen(&before, "", 1).chars().last().and_then(|glyph| ron::to_string(&glyph).ok())
            }
            (Schema::Id(kind), Some(id), _) => {
                if let Some(icon) = icon_of(self.catalog, kind, &id) {
                    self.gui.icon(ui, &icon, 18.0);
                }
                self.choose(&small_button(ui, format!("{id} ▾")), value.schema)
            }
            (Schema::Choice(..), ..) => {
                let button = ui.add(
                    Button::new(RichText::new(format!("{} ▾", value.word())).font(small()).color(GOLD)).truncate(),
                );
                self.choose(&button, value.schema).filter(|chosen| chosen.split('(').next() != Some(value.word()))
            }
            (Schema::Quantity { .. }, Some(formula), _) => {
                let typed = text_field(ui, formula, value, ui.available_width() - 36.0);
                typed.or_else(|| {
                    self.formula_switch(ui, value.schema, false).then(|| value.schema.example(&|_| String::new()))
                })
            }
            (Schema::Record(..) | Schema::Tuple(_), ..) if value.inside().is_some() => None,
            (Schema::Dice | Schema::Roll, _, Some(_)) => text_field(ui, written.into(), value, ui.available_width()),
            (_, Some(text), _) => text_field(ui, text, value, ui.available_width()),
            _ => {
                ui.add(Label::new(RichText::new(written).font(code())).truncate());
                None
            }
        };
        self.edits.extend(changed.map(|changed| value.replaced(changed)));
    }

    fn formula_switch(&self, ui: &mut Ui, schema: Schema, is_number: bool) -> bool {
        schema.has_formulas() && {
            let button = ui.add(Button::new(RichText::new("fx").font(small())).selected(!is_number));
            self.gui.tooltip(&button, if is_number { "Make it a formula" } else { "Make it a plain number" });
            button.clicked()
        }
    }
}

/// What it is changed to, in quotes.
fn text_field(ui: &mut Ui, mut text: String, value: Typed, width: f32) -> Option<String> {
    let is_prose = value.name() == Some("description");
    let field = if is_prose { TextEdit::multiline(&mut text).desired_rows(2) } else { TextEdit::singleline(&mut text) };
    let font = if matches!(value.schema, Schema::Text) { small() } else { code() };
    ui.add(field.font(font).desired_width(width - 8.0)).changed().then(|| quoted(&text))
}

/// Two features of a kind need different ids.
fn told_apart(list: Typed, mut added: String) -> String {
    let root = read_tolerantly(&added);
    let feature = Typed::new(&added, &root, list.schema_at(0));
    let is_second = feature.schema.is::<FeatureEntry>() && list.children().any(|other| other.word() == feature.word());
    let mut ids = (2..).map(|number| quoted(&format!("{}_{number}", feature.word().to_lowercase())));
    let id = ids.find(|id| !list.written().contains(id)).filter(|_| is_second);
    if let Some(edit) = id.and_then(|id| feature.with_field("id", &id)) {
        edit.apply(&mut added);
    }
    added
}
