//! Finds a problem's test cases.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use walkdir::WalkDir;

use super::Problem;
use crate::files;
use crate::paths::show;
use crate::text::{Text, clean};
use crate::words::visible;

pub const MAX_CASES: usize = 100_000;
/// Those of the files that make up cases.
pub const EXTENSIONS: [&str; 4] = ["in", "gen", "out", "ans"];

/// The files that share one name.
#[derive(Clone, Default)]
pub struct Case {
    /// The path below the problem's test folder, less the extension.
    pub name: String,
    /// `.in` and `.gen` files; a sound case has one.
    pub inputs: Vec<PathBuf>,
    pub answers: Vec<PathBuf>,
}

#[derive(Default)]
pub struct Collection {
    /// In natural order.
    pub cases: Vec<Case>,
    pub answers_alone: Vec<Case>,
    /// What else is there, and looks as if it should be judged.
    unused: Vec<PathBuf>,
}

pub fn find(problem: &Problem) -> Result<Collection> {
    let folder = &problem.case_folder;
    let mut collection = Collection::default();
    if !folder.exists() {
        ensure!(!files::is_dangling(folder), files::dangling(folder));
        return Ok(collection);
    }
    let mut by_stem: HashMap<PathBuf, Case> = HashMap::new();
    for path in files_below(folder) {
        let path = path?;
        let extension = files::extension(&path);
        if !EXTENSIONS.contains(&extension.as_str()) && !is_lost_folder(&path) {
            if looks_like_a_case(&path) || files::is_dangling(&path) {
                collection.unused.push(path);
            }
            continue;
        }
        let case = by_stem.entry(path.with_extension("")).or_default();
        match extension.as_str() {
            "out" | "ans" => case.answers.push(path),
            _ => case.inputs.push(path),
        }
        ensure!(
            by_stem.len() <= MAX_CASES,
            "{} holds over {MAX_CASES} cases, the limit; move some away",
            show(folder)
        );
    }
    let mut all = Vec::new();
    for (stem, mut case) in by_stem {
        let parts = stem
            .strip_prefix(folder)?
            .iter()
            .map(|part| part.to_string_lossy());
        case.name = parts.collect::<Vec<_>>().join("/");
        case.inputs.sort();
        case.answers.sort();
        all.push(case);
    }
    all.sort_by(|a, b| alphanumeric_sort::compare_str(&a.name, &b.name).then(a.name.cmp(&b.name)));
    (collection.answers_alone, collection.cases) =
        all.into_iter().partition(|case| case.inputs.is_empty());
    collection.unused.sort();
    Ok(collection)
}

/// Links are followed. One that leads nowhere counts as a file.
fn files_below(folder: &Path) -> impl Iterator<Item = Result<PathBuf>> {
    let walk = WalkDir::new(folder)
        .follow_links(true)
        .min_depth(1)
        .into_iter();
    let visible = walk.filter_entry(|entry| !files::is_hidden(entry.file_name()));
    visible.filter_map(move |entry| match entry {
        Ok(entry) if entry.file_type().is_dir() => None,
        Ok(entry) => Some(Ok(entry.into_path())),
        Err(error) => match error.path() {
            // An editor's lock.
            Some(path) if path.file_name().is_some_and(files::is_hidden) => None,
            Some(path) if !path.exists() => Some(Ok(path.into())),
            _ => Some(Err(anyhow!("cannot read {}: {error}", show(folder)))),
        },
    })
}

/// It stands for the cases that it held, as a case that cannot be read.
fn is_lost_folder(path: &Path) -> bool {
    path.extension().is_none() && files::is_dangling(path)
}

/// By another tool's convention.
fn looks_like_a_case(path: &Path) -> bool {
    let stem = path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let letters = stem.trim_matches(|c: char| !c.is_alphabetic());
    let is_in_half = |name: &&str| path.parent().is_some_and(|folder| folder.ends_with(name));
    match files::extension(path).as_str() {
        "inp" | "cor" | "zip" => true,
        "" | "txt" => {
            ["", "in", "input", "sample", "test"].contains(&letters)
                || [".in", "_in", "-in"]
                    .iter()
                    .any(|end| letters.ends_with(end))
                || ["in", "input"].iter().any(is_in_half)
        }
        _ => false,
    }
}

impl Collection {
    pub fn warnings(&self, problem: &Problem) -> Vec<String> {
        const LISTED: usize = 5;
        let mut warnings = Vec::new();
        for case in self.answers_alone.iter().take(LISTED) {
            let (answer, name) = (show(&case.answers[0]), &case.name);
            warnings.push(format!(
                "{answer} is an answer with no input; add {name}.in, or remove it"
            ));
        }
        if let Some(more @ 1..) = self.answers_alone.len().checked_sub(LISTED) {
            warnings.push(format!("{more} more answers have no input"));
        }
        let (links, foreign): (Vec<_>, Vec<_>) = self
            .unused
            .iter()
            .partition(|path| files::is_dangling(path));
        warnings.extend(
            links
                .into_iter()
                .take(LISTED)
                .map(|link| files::dangling(link)),
        );
        if let [first, more @ ..] = &foreign[..] {
            let is_archive = files::extension(first) == "zip";
            let source = if is_archive {
                first
            } else {
                &problem.case_folder
            };
            warnings.push(format!(
                "{} not judged, as a case is NAME.in with NAME.out; `judge import {} {}` takes other layouts",
                match more.len() {
                    0 => format!("{} is", show(first)),
                    count => format!("{} and {count} more like it are", show(first)),
                },
                problem.word(),
                visible::shell_word(&show(source))
            ));
        }
        warnings
    }
}

impl Case {
    pub fn path(&self) -> &Path {
        &self.inputs[0]
    }

    /// Whether the file holds the generator's arguments, and not the input.
    pub fn is_generated(&self) -> bool {
        files::extension(self.path()) == "gen"
    }

    /// The clean text of the `.in` or `.gen` file.
    pub fn read_input(&self, spare: &Path) -> Result<Text> {
        if let [first, second, ..] = &self.inputs[..] {
            let (first, second) = (show(first), show(second));
            bail!("{first} and {second} are both the input; rename one");
        }
        read(self.path(), spare)
    }

    pub fn read_answer(&self, spare: &Path) -> Result<Option<Text>> {
        let Some((first, others)) = self.answers.split_first() else {
            return Ok(None);
        };
        let answer = read(first, spare)?;
        for other in others {
            if read(other, spare)?.digest()? != answer.digest()? {
                let (first, other) = (show(first), show(other));
                bail!("{first} and {other} are different answers; remove the wrong one");
            }
        }
        Ok(Some(answer))
    }
}

fn read(path: &Path, spare: &Path) -> Result<Text> {
    clean::load(path, spare).map_err(|error| match files::is_dangling(path) {
        true => anyhow!("cannot read the case: {}", files::dangling(path)),
        false => error.context(format!("cannot read {}", show(path))),
    })
}
