//! What the reference pages say of a field or a name. The pages are built in, so there is one text to keep true.

use super::typed::Typed;
use crate::content::schema::{Document, Schema};
use std::sync::LazyLock;

const ITEMS: &str = include_str!("../../../docs/reference.md");
const GROWTH: &str = include_str!("../../../docs/growth.md");
const WORLD: &str = include_str!("../../../docs/world-reference.md");
const POWERS: &str = include_str!("../../../docs/powers.md");
const ELEMENTS: &str = include_str!("../../../docs/elements.md");
const RUNS: &str = include_str!("../../../docs/runs.md");
const LOOK: &str = include_str!("../../../docs/look-and-sound.md");

/// Stands for a type where the names in formulas are asked about.
const FORMULA: &str = "Formula";

/// A page, a heading, and the types that are described under it. A type's first heading is looked under first.
const HEADINGS: [(&str, &str, &str); 40] = [
    (ITEMS, "Fields", "ItemEntry"),
    (ITEMS, "Features", "FeatureEntry Moment"),
    (ITEMS, "Conditions", "Condition"),
    (GROWTH, "Sides", "Effect"),
    (ITEMS, "Effects", "Effect"),
    (ITEMS, "Stats", "Stat"),
    (ITEMS, "Magic", "MagicEntry Naming PoolEntry"),
    (ITEMS, "Slots and filters", "SlotEntry FilterEntry"),
    (ITEMS, "The manifest", "ManifestEntry"),
    (GROWTH, "Formulas", FORMULA),
    (GROWTH, "Counters", "CounterEntry"),
    (GROWTH, "Affixes", "AffixEntry"),
    (GROWTH, "Abilities", "Ability"),
    (GROWTH, "Shapes", "Shape"),
    (WORLD, "Creatures", "CreatureEntry Behaviour"),
    (WORLD, "States", "StateEntry"),
    (WORLD, "Statuses", "StatusEntry Trait"),
    (WORLD, "Terrain", "TerrainEntry"),
    (WORLD, "Regions", "RegionEntry"),
    (WORLD, "Weather and sky", "WeatherEntry SkyEntry"),
    (WORLD, "Rules", "RulesEntry"),
    (WORLD, "Sprites", "SpriteEntry InkEntry"),
    (WORLD, "Portraits", "PartEntry TemplateEntry ToneEntry EmotionEntry"),
    (POWERS, "Paths", "PathEntry"),
    (POWERS, "Powers", "PowerEntry"),
    (POWERS, "Callings", "CallingEntry"),
    (ELEMENTS, "Substances", "SubstanceEntry"),
    (ELEMENTS, "Reactions", "ReactionEntry"),
    (ELEMENTS, "Surges", "SurgeEntry"),
    (RUNS, "Rooms", "VaultEntry LegendEntry Role"),
    (RUNS, "Guardians", "CreaturePhaseEntry"),
    (RUNS, "Villagers", "VillagerEntry ReplyEntry"),
    (RUNS, "The way back", "EscapeEntry"),
    (RUNS, "Score and feats", "FeatEntry"),
    (RUNS, "Challenges", "ChallengeEntry"),
    (LOOK, "Clutter", "ClutterEntry"),
    (LOOK, "The player's figure", "FigureEntry"),
    (LOOK, "Scenes and cards", "SceneEntry"),
    (LOOK, "Music", "MusicEntry VoiceEntry"),
    (LOOK, "Noises", "NoiseEntry"),
];

/// What stands under one heading.
struct Topic {
    types: &'static str,
    rows: Vec<Row>,
    paragraphs: Vec<String>,
}

struct Row {
    /// In the table of features, which it is of.
    feature: &'static str,
    /// The cell that names what the row is about.
    names: &'static str,
    meaning: String,
}

static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| HEADINGS.into_iter().map(Topic::read).collect());

impl Topic {
    fn read((page, heading, types): (&'static str, &str, &'static str)) -> Topic {
        let is_it = |line: &&str| line.starts_with("##") && line.trim_start_matches('#').trim() == heading;
        let lines = page.lines().skip_while(|line| !is_it(line)).skip(1).take_while(|line| !line.starts_with("## "));
        let mut topic = Topic { types, rows: Vec::new(), paragraphs: vec![String::new()] };
        let mut header = Vec::new();
        let mut is_code = false;
        for line in lines {
            is_code ^= line.starts_with("```");
            let cells = line.strip_prefix('|').map(|row| row.trim_end_matches('|').split('|').map(str::trim));
            match (cells.map(Vec::from_iter), topic.paragraphs.last_mut()) {
                _ if is_code || line.starts_with('#') || line.starts_with("```") || line.starts_with("| ---") => {}
                (Some(cells), _) if header.is_empty() => header = cells,
                (Some(cells), _) => topic.add_rows(&header, &cells),
                (None, Some(paragraph)) if !line.is_empty() => *paragraph += &format!("{} ", without_links(line)),
                (None, _) => {
                    header.clear();
                    topic.paragraphs.push(String::new());
                }
            }
        }
        topic.paragraphs.retain(|paragraph| !paragraph.is_empty());
        topic
    }

    fn add_rows(&mut self, header: &[&str], cells: &[&'static str]) {
        let (feature, skipped) = match (header[0], cells[0]) {
            ("Feature", "") => (self.rows.last().map_or("", |row| row.feature), 1),
            ("Feature", named) => (named.trim_matches('`'), 1),
            _ => ("", 0),
        };
        // A table of short rows may have two side by side.
        let width = if header.get(2) == header.first() { 2 } else { header.len() };
        for cells in cells[skipped..].chunks(width) {
            let labelled = header[skipped..].iter().zip(cells).skip(1).filter(|(_, cell)| !cell.is_empty());
            let mut parts: Vec<String> = labelled
                .map(|(&label, cell)| match label {
                    _ if label.starts_with("Meaning") || label == "Does" => format!("{}.", without_links(cell)),
                    _ => format!("{label}: {}.", without_links(cell)),
                })
                .collect();
            parts.sort_by_key(|part| part.starts_with("Default") || part.starts_with("Base game"));
            self.rows.push(Row { feature, names: cells[0], meaning: parts.join(" ") });
        }
    }

    fn row_about(&self, feature: &str, name: &str) -> Option<String> {
        self.rows.iter().find(|row| row.feature == feature && mentions(row.names, name)).map(Row::text)
    }

    fn words_about(&self, name: &str) -> Option<String> {
        let paragraph = self.paragraphs.iter().find(|paragraph| mentions(paragraph, name));
        let row = || self.rows.iter().find(|row| mentions(&row.meaning, name)).map(Row::text);
        paragraph.map(|paragraph| paragraph.trim_end().to_owned()).or_else(row)
    }
}

impl Row {
    fn text(&self) -> String {
        if self.names.is_empty() { self.meaning.clone() } else { format!("{}: {}", self.names, self.meaning) }
    }
}

/// Whether a piece of code in `text` begins with the whole of `name`.
fn mentions(text: &str, name: &str) -> bool {
    let is_it =
        |code: &str| code.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with(['(', ':']));
    text.split('`').skip(1).step_by(2).any(is_it)
}

fn without_links(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((before, (_, after))) = text.split_once("](").and_then(|(a, b)| Some((a, b.split_once(')')?))) {
        let (outside, label) = before.rsplit_once('[').unwrap_or((before, ""));
        plain.extend([outside, label]);
        text = after;
    }
    plain + text
}

fn topics_of(type_name: &str) -> impl Iterator<Item = &'static Topic> + Clone {
    TOPICS.iter().filter(move |topic| topic.types.split(' ').any(|own| own == type_name))
}

fn about(type_name: &str, feature: &str, name: &str) -> Option<String> {
    let mut topics = topics_of(type_name);
    topics
        .clone()
        .find_map(|topic| topic.row_about(feature, name))
        .or_else(|| topics.find_map(|it| it.words_about(name)))
}

/// Of a feature, a condition, an effect or another choice. Like all that follow, it is Markdown.
pub fn of_variant(choice: Schema, variant: &str) -> Option<String> {
    let type_name = choice.type_name()?;
    let rows = topics_of(type_name).flat_map(|topic| &topic.rows).filter(|row| row.feature == variant);
    let fields: Vec<String> =
        rows.map(|row| if row.names.is_empty() { row.text() } else { format!("- {}", row.text()) }).collect();
    if fields.is_empty() { about(type_name, "", variant) } else { Some(fields.join("\n")) }
}

/// Of a field that `holder` has or could have.
pub fn of_field(holder: Typed, field: &str) -> Option<String> {
    let type_name = holder.schema.type_name()?;
    if holder.schema.is::<Document>() {
        let schema = (holder.members().1.iter().find(|member| member.name == field)?.schema)();
        let entry = if let Schema::List(element) = schema { element() } else { schema };
        let topic = topics_of(entry.type_name()?).next()?;
        return topic.words_about(field).or_else(|| topic.paragraphs.first().cloned());
    }
    match holder.variant().map(|variant| variant.name) {
        Some(variant) => topics_of(variant)
            .find_map(|topic| topic.row_about("", field))
            .or_else(|| about(type_name, variant, field).filter(|_| type_name == "FeatureEntry"))
            .or_else(|| of_variant(holder.schema, variant)),
        None if field == "was" => about("ItemEntry", "", field),
        None => about(type_name, "", field),
    }
}

/// Of the last of a path from [`Typed::path_to`], or else of the nearest thing round it that has any.
pub fn of_path(path: &[Typed]) -> Option<String> {
    path.windows(2).rev().find_map(|pair| {
        let variant = pair[1].variant().and_then(|variant| of_variant(pair[1].schema, variant.name));
        variant.or_else(|| of_field(pair[0], pair[1].name()?))
    })
}

pub fn of_formula_name(name: &str) -> Option<String> {
    let family = match name.split_once('.') {
        Some(("worn", _)) => "worn.TAG",
        Some(("holder" | "other", _)) => "holder.X",
        _ => name,
    };
    topics_of(FORMULA).find_map(|topic| topic.row_about("", name).or_else(|| topic.row_about("", family)))
}
