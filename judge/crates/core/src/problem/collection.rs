//! Finds a problem's test cases.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use judge_model::case::{Case, EXTENSIONS, Half, NO_ANSWER};
use judge_model::paths::show;
use judge_model::{files, printable, shell};

use super::{Delivered, Problem, filter};

pub const MAX_CASES: usize = 100_000;

#[derive(Default)]
pub struct Collection {
    /// In natural order.
    pub cases: Vec<Case>,
    pub answers_alone: Vec<Case>,
    /// What else is there, and looks as if it should be judged.
    unused: Vec<PathBuf>,
}

impl Problem {
    /// With no regard to groups.
    pub(super) fn cases_on_disk(&self) -> Result<Collection> {
        let mut collection = in_folder(&self.case_folder)?;
        if let Some(delivered) = &self.delivered {
            collection.take(delivered)?;
        }
        collection.cases.sort_by(|a, b| {
            alphanumeric_sort::compare_str(&a.name, &b.name).then(a.name.cmp(&b.name))
        });
        Ok(collection)
    }

    pub fn cases(&self) -> Result<Collection> {
        let mut collection = self.cases_on_disk()?;
        for (index, (_, group)) in self.settings.groups.iter().enumerate() {
            let filter::Choice { chosen, unmatched } =
                filter::choose(group.patterns(), &collection.cases);
            if let (Some(pattern), true) = (unmatched, chosen.contains(&true)) {
                bail!(
                    "`{}` in the group `{}` matches no case; mend its `cases` in judge.toml",
                    printable::line(pattern),
                    group.name()
                );
            }
            ensure!(
                chosen.contains(&true),
                "the group `{}` has no case; mend its `cases` in judge.toml",
                group.name()
            );
            for (case, _) in collection
                .cases
                .iter_mut()
                .zip(chosen)
                .filter(|(_, is_chosen)| *is_chosen)
            {
                case.groups.push(index);
            }
        }
        Ok(collection)
    }
}

/// Those in our own layout.
fn in_folder(folder: &Path) -> Result<Collection> {
    let mut collection = Collection::default();
    if !folder.exists() {
        ensure!(!files::is_dangling(folder), files::dangling(folder));
        return Ok(collection);
    }
    let mut by_stem: HashMap<PathBuf, Case> = HashMap::new();
    let is_visible = |path: &Path| !path.file_name().is_some_and(files::is_hidden);
    for path in files::below(folder, usize::MAX, is_visible) {
        let path = path.map_err(|error| anyhow!("cannot read {}: {error}", show(folder)))?;
        let extension = files::extension(&path);
        if !EXTENSIONS.contains(&extension.as_str()) && !is_lost_folder(&path) {
            if looks_like_a_case(&path) || files::is_dangling(&path) {
                collection.unused.push(path);
            }
            continue;
        }
        let case = by_stem.entry(path.with_extension("")).or_default();
        case.is_generated |= extension == "gen";
        match extension.as_str() {
            "out" | "ans" => case.answers.push(Half::File(path)),
            NO_ANSWER => case.waives_answer = true,
            _ => case.inputs.push(Half::File(path)),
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
        case.inputs.sort_by_key(Half::shown);
        case.answers.sort_by_key(Half::shown);
        all.push(case);
    }
    all.retain(|case| !case.inputs.is_empty() || !case.answers.is_empty());
    (collection.answers_alone, collection.cases) =
        all.into_iter().partition(|case| case.inputs.is_empty());
    collection.answers_alone.sort_by(|a, b| a.name.cmp(&b.name));
    collection.unused.sort();
    Ok(collection)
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
        "inp" | "input" | "cor" | "dat" | "zip" => true,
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
    /// Where both know an input, the other layout knows more kinds of answer.
    fn take(&mut self, delivered: &Delivered) -> Result<()> {
        if let Some(fault) = &delivered.fault {
            bail!("{fault}");
        }
        let real = |case: &Case| files::real_path(case.path()?).ok();
        let mut own: HashMap<Option<PathBuf>, Case> = self
            .cases
            .drain(..)
            .map(|case| (real(&case).or(case.path().map(Into::into)), case))
            .collect();
        for case in delivered.cases() {
            let twin = own.remove(&real(&case));
            self.cases.push(
                twin.filter(|twin| case.answers.is_empty() || !twin.answers.is_empty())
                    .unwrap_or(case),
            );
        }
        self.cases.extend(own.into_values());
        let mut names = HashSet::new();
        self.cases.sort_by_key(|case| case.path().is_none());
        for case in &mut self.cases {
            let wanted = std::mem::take(&mut case.name);
            case.name = files::variants(&wanted)
                .find(|name| names.insert(name.clone()))
                .unwrap_or_default();
        }
        self.unused.clear();
        Ok(())
    }

    pub fn warnings(&self, problem: &Problem) -> Vec<String> {
        const LISTED: usize = 5;
        if let Some(delivered) = &problem.delivered {
            return delivered.warnings(LISTED);
        }
        let mut warnings = Vec::new();
        for case in self.answers_alone.iter().take(LISTED) {
            let (answer, name) = (case.answers[0].shown(), &case.name);
            warnings.push(format!(
                "{answer} is an answer with no input; add {name}.in, or remove it"
            ));
        }
        if let Some(more @ 1..) = self.answers_alone.len().checked_sub(LISTED) {
            warnings.push(format!("{more} more answers have no input"));
        }
        if let Some(folder) = problem.misplaced_cases().map(|folder| show(&folder)) {
            let command = format!("judge import {} {}", problem.word(), shell::quote(&folder));
            warnings.push(format!("the cases in {folder} are not judged; `{command}` takes them, or `cases` in judge.toml names that folder"));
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
                shell::quote(&show(source))
            ));
        }
        warnings
    }
}
