//! Ways to spoil an input for the fuzzer. Most keep its shape, so that it gets past the parser to the rules.

use super::inputs::{BASE_FILES, picture};
use crate::{
    content::{
        Catalog, SourceFile, Table, Tier,
        archive::{pack, unpack},
        outline::{Token, tokens},
    },
    model::Rng,
    tests::base,
};
use serde_json::Value;
use std::{collections::BTreeMap, ops::Range, sync::LazyLock};

const RON_NUMBERS: &str = "0 0 1 1 2 -1 30 100 255 1000 1000000 -1000000 2147483648 0.0 0.001 1.0 1e30 NaN";
const RON_DICE: &str = r#""0" "1000000" "1000d1000" "1d1-1000000" "0d0" "" "é" "23:59""#;
const JSON_NUMBERS: [i64; 10] = [0, 1, -1, 2, 26, 511, 4095, 1_000_000, 500_000_000, -500_000_000];

/// Small, or too large to be a count, since `wait 99999` is slow without being wrong.
const SCRIPT_NUMBERS: &str = "1 1 1 2 2 2 3 3 4 5 0 12 40 -1 1000000 2147483648";

/// A capital stands for a word to choose: an Item, a Creature, a Status, a Number or a Direction.
const COMMANDS: &str = "give I;give I N;give I N;place I N N;spawn C N N;spawn C N N still;set hp N;set gold N;\
    set food N;time 23:59;weather storm;identify I;curse I;depth N;status S N;goto N N;move D;move D;wait N;get;get I;\
    drop I N;drop I all;use I;use I;use I N N;use I on I;equip I;unequip I;throw I N N;combine I I;put I bag;put I I N;\
    take I bag;buy I;sell I;call I “é” N;explore;descend;ascend;rest;travel N N;travel down;fire N N;close;\
    choose power;load a.ron;save a.save;restore a.save;print;print cell N N;print sight;print sky;print stock;\
    print discoveries;expect player.hp > N;expect pack.N.name contains I;expect cell.N.N.light.N == N;content N;\
    pour smoke N N N;pour water N N N;wind N N;upgrade I N;shutter beam N N;shutter closed;leap D;set sparks N;luck N;\
    refused use I;rules N";

const SCENARIO: &str = "arena
    #########
    #.@.+,,~#
    #*.>#,T,#
    #########
end
give torch
give bag
spawn chandler 1 1 still
spawn orc 6 1
use torch # A comment.
expect log contains \"You light\"
";

fn any_word<'a>(words: &'a str, rng: &mut Rng) -> &'a str {
    rng.pick(&words.split(' ').collect::<Vec<_>>()).copied().unwrap_or_default()
}

pub fn any_id<'a, T>(table: &'a Table<T>, rng: &mut Rng) -> &'a str {
    table.ids().nth(rng.below(table.iter().len() as u64) as usize).unwrap_or_default()
}

fn mutate_bytes(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let at = rng.below(bytes.len() as u64 + 1) as usize;
    let end = (at + rng.between(1, 40) as usize).min(bytes.len());
    let (span, new) = match rng.below(6) {
        0 => (at..end, Vec::new()),
        1 => (at..at, bytes[at..end].to_vec()),
        2 => (at..bytes.len(), Vec::new()),
        3 => (at..end.min(at + 1), vec![rng.below(256) as u8]),
        _ => (at..at, any_word("( ) [ ] , : \" ' \\ # @ /* // r#\" “ é \u{feff} \0 \r \n", rng).as_bytes().to_vec()),
    };
    *bytes = [&bytes[..span.start], &new[..], &bytes[span.end..]].concat();
}

/// Replaces one value in RON text with an extreme, or with one that follows the same name elsewhere in the text.
fn mutate_token(text: &mut String, rng: &mut Rng) {
    let all: Vec<_> = tokens(text).filter(|(token, _)| *token != Token::Comment).collect();
    let is_value =
        |&at: &usize| matches!(all[at].0, Token::Text | Token::Number | Token::Word) && all[at + 1].0 != Token::Colon;
    let values: Vec<usize> = (2..all.len().saturating_sub(1)).filter(is_value).collect();
    let Some(&chosen) = rng.pick(&values) else { return };

    let spelling = |at: usize| &text[all[at].1.clone()];
    let is_peer = |&at: &usize| all[at].0 == all[chosen].0 && spelling(at - 2) == spelling(chosen - 2);
    let peers: Vec<usize> = values.iter().copied().filter(is_peer).collect();
    let new = match (all[chosen].0, rng.below(10)) {
        (Token::Number, 0..=7) => any_word(RON_NUMBERS, rng),
        (Token::Text, 0 | 1) => any_word(RON_DICE, rng),
        (_, 9) => spelling(rng.pick(&values).copied().unwrap_or(chosen)),
        _ => spelling(rng.pick(&peers).copied().unwrap_or(chosen)),
    };
    let new = new.to_owned();
    text.replace_range(all[chosen].1.clone(), &new);
}

fn mutate_json(json: &mut Value, catalog: &Catalog, rng: &mut Rng) {
    let goes_deeper = rng.chance(0.96);
    match json {
        Value::Object(fields) if !fields.is_empty() => {
            let name = fields.keys().nth(rng.below(fields.len() as u64) as usize).cloned().unwrap_or_default();
            match fields.get_mut(&name) {
                Some(inner) if goes_deeper => mutate_json(inner, catalog, rng),
                _ => _ = fields.remove(&name),
            }
        }
        Value::Array(values) if !values.is_empty() => {
            let at = rng.below(values.len() as u64) as usize;
            match (goes_deeper, rng.chance(0.5)) {
                (true, _) => mutate_json(&mut values[at], catalog, rng),
                (false, true) => _ = values.remove(at),
                (false, false) => values.push(values[at].clone()),
            }
        }
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(number) => {
            let near = number.as_i64().unwrap_or(0).saturating_add(rng.between(-3, 3).into());
            let far = rng.pick(&JSON_NUMBERS).copied().unwrap_or(0);
            *number = serde_json::Number::from(if rng.chance(0.4) { near } else { far });
        }
        Value::String(text) => {
            let item = any_id(&catalog.items, rng);
            let creature = any_id(&catalog.creatures, rng);
            let options = [item, item, creature, any_id(&catalog.terrain, rng), any_id(&catalog.statuses, rng), "é"];
            *text = options[rng.below(options.len() as u64) as usize].to_owned();
        }
        other => {
            *other = [Value::from(1), Value::from("Won"), serde_json::json!([3, [2, 2]])][rng.below(3) as usize].clone()
        }
    }
}

/// The spans of the elements of every list in RON text, each with the word that comes before its list.
fn elements(text: &str) -> Vec<(&str, Range<usize>)> {
    let mut found = Vec::new();
    // For each open bracket: its word if it is a list, and where the element that is being read began.
    let mut open: Vec<(Option<&str>, usize)> = Vec::new();
    let mut word = "";
    for (token, span) in tokens(text) {
        if let (Token::Comma | Token::Close, Some((Some(list), start))) = (token, open.last_mut()) {
            found.extend(Some((*list, *start..span.start)).filter(|(_, span)| !text[span.clone()].trim().is_empty()));
            *start = span.end;
        }
        match token {
            Token::Word => word = &text[span],
            Token::Open => open.push(((&text[span.clone()] == "[").then_some(word), span.end)),
            Token::Close => _ = open.pop(),
            _ => {}
        }
    }
    found
}

/// Takes an element out of a list, or puts in one from a list of that name anywhere in the base game. That is how a
/// feature comes to meet an effect or a condition that it never has.
fn graft(text: &mut String, rng: &mut Rng) {
    static STOCK: LazyLock<BTreeMap<&str, Vec<&str>>> = LazyLock::new(|| {
        let mut stock = BTreeMap::<_, Vec<_>>::new();
        for text in &*BASE_FILES {
            for (list, span) in elements(text) {
                stock.entry(list).or_default().push(&text[span]);
            }
        }
        stock
    });
    let Some((list, span)) = rng.pick(&elements(text)).cloned() else { return };
    let own = &text[span.clone()];
    let other = STOCK.get(list).and_then(|stock| rng.pick(stock).copied()).unwrap_or(own);
    let (span, new) = match rng.below(8) {
        0 => (span.start..span.end + usize::from(text[span.end..].starts_with(',')), String::new()),
        1 if list == "effects" => (span, format!("Repeat({}, [{own}, {other}])", any_word("2 10 20", rng))),
        1..=4 => (span, format!("{own}, {other}")),
        _ => (span, other.into()),
    };
    text.replace_range(span, &new);
}

fn as_text(bytes: &mut Vec<u8>, change: impl FnOnce(&mut String)) {
    let mut text = String::from_utf8_lossy(bytes).into_owned();
    change(&mut text);
    *bytes = text.into_bytes();
}

fn insert_anywhere(text: &mut String, new: &str, rng: &mut Rng) {
    text.insert_str(text.floor_char_boundary(rng.below(text.len() as u64 + 1) as usize), new);
}

pub fn of_content(bytes: &mut Vec<u8>, rng: &mut Rng) {
    match rng.below(10) {
        0 => mutate_bytes(bytes, rng),
        1..=4 => as_text(bytes, |text| graft(text, rng)),
        _ => as_text(bytes, |text| mutate_token(text, rng)),
    }
}

pub fn of_formula(bytes: &mut Vec<u8>, rng: &mut Rng) {
    const WORDS: &str = "+ - * / ( ) , d 1d6 d( min( max( { } <= == != 0 1 -1 1000 999999999 2147483648 level depth amount \
        distance holder.hp other.power item.fuel worn.ring souls . é";
    as_text(bytes, |text| match rng.below(6) {
        0 => *text = format!("({text}){}({text})", any_word("+ - * / d", rng)),
        1 => *text = format!("{}({text}, {})", any_word("min max", rng), any_word(WORDS, rng)),
        2 => *text = format!("{text} {} {}", any_word("+ - * / <", rng), any_word(WORDS, rng)),
        3 => mutate_word(text, any_word(WORDS, rng), rng),
        4 => *text = format!("-({text})"),
        _ => insert_anywhere(text, any_word(WORDS, rng), rng),
    });
}

fn mutate_word(text: &mut String, new: &str, rng: &mut Rng) {
    let mut words: Vec<&str> = text.split(' ').collect();
    let at = rng.below(words.len() as u64) as usize;
    words[at] = new;
    *text = words.join(" ");
}

pub fn of_script(bytes: &mut Vec<u8>, rng: &mut Rng) {
    if rng.chance(0.15) {
        return mutate_bytes(bytes, rng);
    }
    let catalog = base();
    as_text(bytes, |text| {
        let mut lines: Vec<String> = text.lines().map(String::from).chain([String::new()]).collect();
        let [one, other] = [(); 2].map(|()| rng.below(lines.len() as u64) as usize);
        match rng.below(8) {
            0 => _ = lines.remove(one),
            1 => lines.insert(one, lines[other].clone()),
            2 | 3 => mutate_word(&mut lines[one], any_word(SCRIPT_NUMBERS, rng), rng),
            4 => lines.insert(one, staging_line(&catalog, rng)),
            _ => {
                let kinds = text.lines().filter_map(|line| line.strip_prefix("give ")?.split(' ').next());
                let kinds = Vec::from_iter(kinds.chain([any_id(&catalog.items, rng)])).join(" ");
                lines.insert(one, random_line(&catalog, &kinds, rng));
            }
        }
        *text = lines.join("\n").trim_end().into();
    });
}

/// For the commands that name something other than an item, a creature or a status.
fn staging_line(catalog: &Catalog, rng: &mut Rng) -> String {
    let [x, y] = [(); 2].map(|()| any_word(SCRIPT_NUMBERS, rng));
    match rng.below(7) {
        0 => format!("vault {}", any_id(&catalog.vaults, rng)),
        1 => format!("grant {0}\nability {0} {x} {y}", any_id(&catalog.powers, rng)),
        2 => format!("surge {}", any_id(&catalog.surges, rng)),
        3 => format!("pour {} {x} {y} 1000000", any_id(&catalog.substances, rng)),
        4 => format!("affix @{x} {}", any_id(&catalog.affixes, rng)),
        5 => format!("calling {}", any_id(&catalog.callings, rng)),
        _ => format!("challenge {}", any_id(&catalog.challenges, rng)),
    }
}

pub fn of_save(bytes: &mut Vec<u8>, rng: &mut Rng) {
    match serde_json::from_slice(bytes).ok().filter(|_| rng.chance(0.95)) {
        Some(mut json) => {
            mutate_json(&mut json, &base(), rng);
            *bytes = json.to_string().into_bytes();
        }
        None => mutate_bytes(bytes, rng),
    }
}

/// Half the time its members are changed and it is packed again, since their checksums stop any other change to them.
pub fn of_zip(bytes: &mut Vec<u8>, rng: &mut Rng) {
    const PATHS: &str = "a.ron A.RON mod.ron x/mod.ron x/y/a.ron ../a.ron /a.ron C:a.ron x\\a.ron ./a.ron x//a.ron .ron \
        é/名.ron a.png art/gem.png a.ttf a.zip/a.ron __MACOSX/._a.ron x/ a.ron/b.ron";
    let members = unpack(&SourceFile::in_memory(Tier::BASE, "", b""), bytes).ok().filter(|_| rng.chance(0.5));
    let Some(members) = members else {
        let at = rng.below(bytes.len() as u64 + 1) as usize;
        let new = [0, 1, u32::MAX, 1 << 31, rng.below(2000) as u32][rng.below(5) as usize].to_le_bytes();
        // In place, so that the offsets in its directory still hold.
        return bytes[at..].iter_mut().zip(new).take(rng.between(1, 4) as usize).for_each(|(byte, new)| *byte = new);
    };
    let own = |file: &SourceFile| (file.key.path[1..].to_owned(), file.bytes.as_deref().unwrap_or_default().to_vec());
    let mut files: Vec<(String, Vec<u8>)> = members.iter().map(own).collect();
    let at = rng.below(files.len() as u64) as usize;
    match rng.below(6) {
        0 => files[at].0 = any_word(PATHS, rng).into(),
        1 => files.push((any_word(PATHS, rng).into(), files[at].1.clone())),
        2 => _ = files.remove(at),
        3 if files[at].0.ends_with(".png") => files[at].1 = picture(8 << rng.below(5), 8 << rng.below(5)),
        _ if files[at].0.ends_with(".ron") => of_content(&mut files[at].1, rng),
        _ => mutate_bytes(&mut files[at].1, rng),
    }
    if let Ok(zip) = pack(&Vec::from_iter(files.iter().map(|(path, bytes)| (path.as_str(), &bytes[..])))) {
        *bytes = zip;
    }
}

pub fn of_document(bytes: &mut Vec<u8>, rng: &mut Rng) {
    match rng.below(4) {
        0 => as_text(bytes, |text| insert_anywhere(text, any_word("| | | |🗡 é| \r\n| \"| (| .| {|", rng), rng)),
        1 => mutate_bytes(bytes, rng),
        _ if bytes.starts_with(b"(") || bytes.starts_with(b"/") => of_content(bytes, rng),
        _ => of_script(bytes, rng),
    }
}

/// A scenario that goes on with random commands about a few kinds, so that what is given is also used.
pub fn random_script(catalog: &Catalog, rng: &mut Rng) -> String {
    let kinds = [(); 4].map(|()| any_id(&catalog.items, rng)).join(" ");
    let mut script = if rng.chance(0.85) { SCENARIO.to_owned() } else { format!("seed {}\n", rng.below(u64::MAX)) };
    for kind in kinds.split(' ') {
        script += &format!("give {kind} 2\n");
    }
    script + &String::from_iter((0..25).map(|_| random_line(catalog, &kinds, rng) + "\n"))
}

fn random_line(catalog: &Catalog, kinds: &str, rng: &mut Rng) -> String {
    let command = rng.pick(&Vec::from_iter(COMMANDS.split(';'))).copied().unwrap_or_default();
    let mut line = String::new();
    for word in command.split_inclusive([' ', '.']) {
        let (stem, gap) = word.split_at(word.trim_end_matches([' ', '.']).len());
        line += match stem {
            "I" if rng.chance(0.1) => any_word("@0 @1 @3 @4 @99999999999 @", rng),
            "I" => any_word(kinds, rng),
            "C" => any_id(&catalog.creatures, rng),
            "S" => any_id(&catalog.statuses, rng),
            "N" => any_word(SCRIPT_NUMBERS, rng),
            "D" => any_word("n ne e se s sw w nw", rng),
            plain => plain,
        };
        line += gap;
    }
    line
}
