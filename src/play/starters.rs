//! The text that a new entry of the workshop begins as.

use crate::content::{
    Catalog, Document, HasSchema, Kind, Library, SPRITE_SIZE, Section,
    editing::{Typed, quoted, read_tolerantly},
    id_from_name,
};

const STARTERS: &str = include_str!("starters.ron");

/// From a name, with a number after it if the section has that id already.
pub fn unused_id(library: &Library, section: Section, name: &str) -> String {
    let taken = library.ids(section);
    let plain = Some(id_from_name(name)).filter(|id| !id.is_empty()).unwrap_or("new".into());
    let mut tries = std::iter::once(plain.clone()).chain((2..).map(|number| format!("{plain}_{number}")));
    tries.find(|id| taken.iter().all(|(own, _)| own != id)).unwrap_or_default()
}

pub fn starter(catalog: &Catalog, section: Section, id: &str, name: &str) -> String {
    let root = read_tolerantly(STARTERS);
    match Typed::new(STARTERS, &root, Document::schema()).field(section.name()).and_then(|it| it.children().next()) {
        Some(entry) => entry.written().replace("\"ID\"", &quoted(id)).replace("\"NAME\"", &quoted(name)),
        None if section == Section::Sprites => sprite_entry(id, &vec![".".repeat(SPRITE_SIZE); SPRITE_SIZE]),
        None => {
            let mut text =
                section.schema().example(&|kind: Kind| catalog.ids(kind).first().copied().unwrap_or_default().into());
            let root = read_tolerantly(&text);
            if let Some(edit) = Typed::new(&text, &root, section.schema()).with_field("id", &quoted(id)) {
                edit.apply(&mut text);
            }
            text
        }
    }
}

pub fn sprite_entry(id: &str, rows: &[String]) -> String {
    let rows: String = rows.iter().map(|row| format!("            {},\n", quoted(row))).collect();
    format!("(id: {}, rows: [\n{rows}        ])", quoted(id))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::script::testing::staged_with;

    #[test]
    fn the_starters_load_with_no_warning() {
        let mut session = staged_with(&STARTERS.replace("\"ID\"", "\"my_own\""), "");
        assert_eq!(session.new_warnings(), []);
        assert_eq!(unused_id(&session.library, Section::Items, "My own"), "my_own_2");
    }
}
