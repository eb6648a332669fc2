//! The commands that need no window.

use super::{
    failure::{Failure, cannot_write},
    installed,
    output::print_line,
};
use crate::{
    bot,
    content::{
        Catalog, ChallengeId, Face, Library, Outfit, PORTRAIT_SIZE, Problem, Root, TemplateId, Tier, decode,
        did_you_mean, read_limited,
    },
    save,
    script::Script,
    seen::{Game, Seed, Session, Stage},
};
use indicatif::{ProgressBar, ProgressStyle};
use std::{
    collections::BTreeSet,
    io::Read,
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicU32, Ordering},
    },
};

type CommandResult = Result<(), Failure>;

pub fn read_script(file: &Path) -> Result<Script, Failure> {
    if file == Path::new("-") {
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes).map_err(|error| Problem::in_file("<stdin>", error.to_string()))?;
        return Ok(Script::from_bytes("<stdin>", &bytes, Some(Default::default())));
    }
    let name = file.display().to_string();
    let bytes =
        std::fs::read(file).map_err(|error| Problem::in_file(&name, format!("cannot read the script: {error}")))?;
    Ok(Script::from_bytes(&name, &bytes, file.parent().map(Into::into)))
}

/// The files, once it has been said which of them were passed over or guessed at.
fn load(roots: &[Root]) -> Result<(Library, Arc<Catalog>), Failure> {
    let mut library = installed::library(roots);
    let catalog = library.build();
    for warning in library.reading_warnings() {
        eprintln!("{warning}\n");
    }
    Ok((library, catalog?))
}

pub fn run(roots: &[Root], seed: Seed, file: &Path, is_strict: bool) -> CommandResult {
    let mut script = read_script(file)?;
    script.is_strict = is_strict;
    let (library, catalog) = load(roots)?;
    run_to_end(&mut script, &mut Session::new(library, Game::new(catalog, seed)))
}

pub fn run_to_end(script: &mut Script, session: &mut Session) -> CommandResult {
    while !script.is_done() {
        let result = script.step(session);
        for line in script.output.drain(..) {
            print_line(line);
        }
        for warning in script.warnings.drain(..) {
            eprintln!("{warning}");
        }
        result?;
    }
    Ok(())
}

pub fn show(roots: &[Root], id: &str, json: bool) -> CommandResult {
    let (library, catalog) = load(roots)?;
    let unknown = || {
        Failure::Input(format!(
            "error: unknown item `{id}`{}",
            did_you_mean(id, catalog.items.ids().chain(catalog.tags.ids()))
        ))
    };
    let explanation = library
        .explain(catalog.items.successor(id).or(catalog.tags.successor(id)).unwrap_or(id))
        .ok_or_else(unknown)?;
    if json {
        print_line(serde_json::json!(explanation))
    } else {
        print_line(explanation.to_string().trim_end())
    }
    Ok(())
}

fn restore(catalog: &Arc<Catalog>, path: &Path) -> Result<Game, Failure> {
    let restore = |bytes: Arc<[u8]>| Game::restore(catalog.clone(), &decode(&bytes)).map_err(|error| error.to_string());
    read_limited(path)
        .and_then(restore)
        .map_err(|cause| Failure::Input(format!("error: cannot restore {}: {cause}", path.display())))
}

/// Who the bot is to be, as the command line names them.
pub struct Player {
    pub style: bot::Style,
    pub calling: Option<String>,
    pub path: Option<String>,
    pub challenges: Vec<String>,
    pub tries_guardians: bool,
}

fn check_choice(what: &str, given: Option<&str>, known: &[&str]) -> CommandResult {
    let Some(given) = given.filter(|given| !known.contains(given)) else { return Ok(()) };
    let hint = did_you_mean(given, known.iter().copied());
    Err(Failure::Arguments(format!("error: unknown {what} `{given}` (expected one of: {}){hint}", known.join(", "))))
}

pub fn bot(
    roots: &[Root],
    first: Seed,
    from: Option<&Path>,
    games: u32,
    Player { style, calling, path, challenges, tries_guardians }: Player,
    json: bool,
    replays: Option<&Path>,
) -> CommandResult {
    let (_, catalog) = load(roots)?;
    check_choice("calling", calling.as_deref(), &catalog.callings.ids().collect::<Vec<_>>())?;
    check_choice("path", path.as_deref(), &catalog.paths.ids().collect::<Vec<_>>())?;
    for challenge in &challenges {
        check_choice("challenge", Some(challenge), &catalog.challenges.ids().collect::<Vec<_>>())?;
    }
    let challenges: BTreeSet<ChallengeId> = challenges.iter().map(|id| id.as_str().into()).collect();
    if let Some(path) = from
        && let Some(missing) = restore(&catalog, path)?.missing()
    {
        eprintln!("warning: {}: {missing}", path.display());
    }
    let bar = ProgressBar::new(games.into());
    if let Ok(style) = ProgressStyle::with_template("{wide_bar} {pos}/{len} games, {eta} left") {
        bar.set_style(style);
    }
    let next = AtomicU32::new(0);
    let work = || {
        let numbers =
            std::iter::from_fn(|| Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&number| number < games));
        let play = |number: u32| {
            let seed = Seed(first.0.wrapping_add(number.into()));
            let build = bot::Build::for_seed(
                &catalog,
                seed,
                calling.as_deref().map(Into::into),
                path.as_deref().map(Into::into),
            );
            let build = bot::Build { challenges: challenges.iter().cloned().collect(), tries_guardians, ..build };
            let mut played = match from.map(|path| restore(&catalog, path)).transpose()? {
                Some(mut game) => {
                    if number > 0 {
                        _ = game.cheats().stage(Stage::Luck(seed));
                        game.record(format_args!("luck {}", seed.0));
                    }
                    bot::play_from(game, seed, style, build)
                }
                None => bot::play(catalog.clone(), seed, style, build),
            };
            let replay = std::mem::take(&mut played.replay);
            if let Some(path) = replays.map(|folder| folder.join(format!("{}.ew", played.seed.0))) {
                save::write_atomically(&path, replay.as_bytes()).map_err(|error| cannot_write(&path, error))?;
            }
            bar.inc(1);
            Ok(played)
        };
        numbers.map(play).collect::<Result<Vec<_>, Failure>>()
    };
    let batches = std::thread::scope(|scope| {
        let workers: Vec<_> =
            (0..std::thread::available_parallelism().map_or(1, usize::from)).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect::<Result<Vec<_>, _>>()
    });
    bar.finish_and_clear();
    let mut played: Vec<_> = batches?.into_iter().flatten().collect();
    played.sort_by_key(|game| game.seed.0);
    let report = bot::Report::of(&played);
    if json {
        print_line(serde_json::json!(report))
    } else {
        print_line(report.to_string().trim_end())
    }
    Ok(())
}

pub fn portrait(
    roots: &[Root],
    seed: Seed,
    out: &Path,
    template: Option<&str>,
    emotion: Option<&str>,
    count: u32,
) -> CommandResult {
    const ZOOM: u32 = 4;
    const COLUMNS: u32 = 10;
    let art = load(roots)?.1.art.clone();
    let (templates, emotions): (Vec<&str>, Vec<&str>) = (art.templates.ids().collect(), art.emotions.ids().collect());
    check_choice("template", template, &templates)?;
    check_choice("emotion", emotion, &emotions)?;
    let side = PORTRAIT_SIZE as u32;
    let mut sheet = image::RgbaImage::new(count.min(COLUMNS) * side * ZOOM, count.div_ceil(COLUMNS) * side * ZOOM);
    for index in 0..count {
        let in_turn = |options: &[&'_ str], turn: u32| {
            options.iter().cycle().nth(turn as usize).filter(|_| count > 1).map(ToString::to_string)
        };
        let template = template
            .map(Into::into)
            .or_else(|| in_turn(&templates, index))
            .map(|id: String| TemplateId::from(id.as_str()));
        let emotion =
            emotion.map(Into::into).or_else(|| in_turn(&emotions, index / COLUMNS)).unwrap_or("neutral".into());
        let face = Face::random(&art, seed.0.wrapping_add(index.into()), template.as_ref());
        let picture = art.portrait(&face, &emotion, &Outfit::new());
        for (x, y) in (0..side * ZOOM).flat_map(|y| (0..side * ZOOM).map(move |x| (x, y))) {
            let pixel = picture.pixels[(y / ZOOM * side + x / ZOOM) as usize];
            sheet.put_pixel(index % COLUMNS * side * ZOOM + x, index / COLUMNS * side * ZOOM + y, pixel.into());
        }
    }
    sheet.save_with_format(out, image::ImageFormat::Png).map_err(|error| cannot_write(out, error))
}

pub fn export(folder: &Path) -> CommandResult {
    if folder.read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(Failure::Input(format!(
            "error: {} is not empty, and nothing in it will be overwritten; name another folder",
            folder.display()
        )));
    }
    let files = Root::Embedded.read(Tier::BASE);
    for file in &files {
        let path = folder.join(&file.key.path);
        save::write_atomically(&path, file.bytes.as_deref().unwrap_or_default())
            .map_err(|error| cannot_write(&path, error))?;
    }
    print_line(format_args!(
        "Wrote {} files to {}. As a mod, each entry that you change patches the base game's.",
        files.len(),
        folder.display()
    ));
    Ok(())
}
