//! Adds cases to a problem's test folder, for `add`, `stress`, `import` and `listen`.

use std::collections::HashMap;
use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use judge_model::case::{Case, Half, NO_ANSWER};
use judge_model::paths::show;
use judge_model::text::Text;
use judge_model::{files, os, printable};

use super::Problem;
use super::collection::MAX_CASES;
use crate::cache::Cache;

/// A problem's cases, locked against other judges that would add one.
pub struct Store<'a> {
    problem: &'a Problem,
    temp_dir: PathBuf,
    /// By lower-case name, so that the folder also works where file names ignore case.
    by_name: HashMap<String, Vec<Case>>,
    by_input: HashMap<u128, Vec<Case>>,
    _lock: File,
}

/// A stored case with the same input as a new one.
pub struct Twin {
    pub name: String,
    pub shown: String,
    pub same_answer: bool,
}

/// Refuses a name that would leave the test folder, or that the judge would not find again.
pub fn check_name(name: &str) -> Result<()> {
    let is_sound = |part: &str| {
        (1..=200).contains(&part.len())
            && !files::is_hidden(part.as_ref())
            && !part.contains(|c: char| c.is_control() || c == '\\')
            && os::can_name_file(part)
    };
    ensure!(
        name.split('/').all(is_sound),
        "`{}` cannot name a case; use a short name such as `empty-graph` or `big/1`, with no part \
         that starts with a dot or that this system forbids",
        printable::shortened(&printable::line(name), 80)
    );
    Ok(())
}

/// Keeps what could not become a case where it is not judged, and returns its files.
pub fn set_aside(problem: &Problem, input: &Text, answer: Option<&Text>) -> Result<Vec<PathBuf>> {
    let mut stems = (1u64..).map(|number| problem.aside_folder.join(number.to_string()));
    let is_free = |stem: &PathBuf| {
        !["in", "out"]
            .iter()
            .any(|half| stem.with_extension(half).exists())
    };
    let stem = stems.find(is_free).unwrap_or_default();
    let mut paths = Vec::new();
    for (half, text) in ["in", "out"]
        .into_iter()
        .zip([input].into_iter().chain(answer))
    {
        let path = stem.with_extension(half);
        files::create(&path, text).with_context(|| format!("cannot write {}", show(&path)))?;
        paths.push(path);
    }
    Ok(paths)
}

impl<'a> Store<'a> {
    pub fn open(cache: &Cache, problem: &'a Problem) -> Result<Store<'a>> {
        let mut store = Store {
            _lock: cache.lock_for_editing()?,
            temp_dir: cache.temp_dir(),
            by_name: HashMap::new(),
            by_input: HashMap::new(),
            problem,
        };
        let found = problem.cases_on_disk()?;
        for case in found.cases.into_iter().chain(found.answers_alone) {
            // An unreadable case is for `run` to report; here it is only no twin.
            if !case.inputs.is_empty()
                && !case.is_generated
                && let Ok(input) = case.read_input(&store.temp_dir)
            {
                (store.by_input.entry(input.digest()?).or_default()).push(case.clone());
            }
            store
                .by_name
                .entry(case.name.to_lowercase())
                .or_default()
                .push(case);
        }
        Ok(store)
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(&name.to_lowercase())
    }

    /// The case that saving under this name would replace.
    pub fn replaced_by(&self, name: &str) -> Result<Option<&Case>> {
        let Some(alike) = self.by_name.get(&name.to_lowercase()) else {
            return Ok(None);
        };
        let same = alike.iter().find(|case| case.name == name);
        same.map(Some).with_context(|| {
            format!(
                "`{name}` and the case `{}` would be one file on many disks; use that name, or another",
                alike[0].name
            )
        })
    }

    /// `wanted`, or the first free name like it.
    pub fn free_name(&self, wanted: &str) -> String {
        (files::variants(wanted).find(|name| !self.has(name))).unwrap_or_default()
    }

    /// The first free one of `prefix-1`, `prefix-2` and so on.
    pub fn numbered_name(&self, prefix: &str) -> String {
        let mut names = (1u64..).map(|number| format!("{prefix}-{number}"));
        names.find(|name| !self.has(name)).unwrap_or_default()
    }

    /// A case with this input, and with this answer too if there is one.
    pub fn twin(&self, input: &Text, answer: Option<&Text>) -> Result<Option<Twin>> {
        let wanted = answer.map(Text::digest).transpose()?;
        let cases = self.by_input.get(&input.digest()?).into_iter().flatten();
        let twins = cases.map(|case| {
            let stored = case.read_answer(&self.temp_dir).ok().flatten();
            Twin {
                name: case.name.clone(),
                shown: case.shown(),
                same_answer: stored.and_then(|text| text.digest().ok()) == wanted,
            }
        });
        Ok(twins.min_by_key(|twin| !twin.same_answer))
    }

    pub fn path(&self, name: &str, extension: &str) -> PathBuf {
        self.problem.case_folder.join(format!("{name}.{extension}"))
    }

    /// Saves a case in place of any of that name, and returns its input's path.
    pub fn save(&mut self, name: &str, input: &Text, answer: Option<&Text>) -> Result<PathBuf> {
        let path = self.save_as(name, "in", input, answer)?;
        let case = self.replaced_by(name)?.cloned();
        self.by_input
            .entry(input.digest()?)
            .or_default()
            .extend(case);
        Ok(path)
    }

    /// Likewise, with the text of a `.gen` file in place of the input.
    pub fn save_generated(
        &mut self,
        name: &str,
        generation: &Text,
        answer: Option<&Text>,
    ) -> Result<PathBuf> {
        self.save_as(name, "gen", generation, answer)
    }

    /// Likewise, for a case that is meant to have no answer.
    pub fn save_unanswered(&mut self, name: &str, input: &Text) -> Result<PathBuf> {
        let note = "This case fails only on a crash or a broken limit, until it gets an answer.\n";
        files::replace(&self.path(name, NO_ANSWER), &Text::Memory(note.into()))?;
        self.save(name, input, None)
    }

    /// The generated case that has this text, if there is one.
    pub fn generated_twin(&self, generation: &Text) -> Option<&Case> {
        let digest = |case: &Case| case.read_input(&self.temp_dir).ok()?.digest().ok();
        self.by_name
            .values()
            .flatten()
            .find(|case| case.is_generated && digest(case) == generation.digest().ok())
    }

    fn save_as(
        &mut self,
        name: &str,
        extension: &str,
        input: &Text,
        answer: Option<&Text>,
    ) -> Result<PathBuf> {
        check_name(name)?;
        let path = self.path(name, extension);
        let answer = answer.map(|answer| (self.path(name, "out"), answer));
        let old = self.replaced_by(name)?;
        ensure!(
            old.is_some() || self.by_name.len() < MAX_CASES,
            "{} has {MAX_CASES} cases, the limit; move some away",
            self.problem.name
        );
        let old_files: Vec<Option<&Path>> = old
            .iter()
            .flat_map(|old| old.inputs.iter().chain(&old.answers))
            .map(Half::path)
            .collect();
        let is_ours = |file: &Option<&Path>| {
            file.is_some_and(|file| file.with_extension("") == path.with_extension(""))
        };
        ensure!(
            old_files.iter().all(is_ours),
            "the case `{name}` is in another tool's layout; edit it there, or choose another name"
        );
        let old_files: Vec<&Path> = old_files.into_iter().flatten().collect();
        let new: Vec<(PathBuf, &Text)> =
            answer.into_iter().chain([(path.clone(), input)]).collect();
        write(&new, &old_files)?;
        let case = Case {
            name: name.into(),
            inputs: vec![Half::File(path.clone())],
            answers: new[..new.len() - 1]
                .iter()
                .map(|(path, _)| Half::File(path.clone()))
                .collect(),
            is_generated: extension == "gen",
            ..Case::default()
        };
        let alike = self.by_name.entry(name.to_lowercase()).or_default();
        alike.retain(|old| old.name != name);
        alike.push(case);
        Ok(path)
    }
}

/// All files are complete before any gets its name, and the input comes last: it makes the case. If
/// that fails, the answer goes back to what it was.
fn write(new: &[(PathBuf, &Text)], old: &[&Path]) -> Result<()> {
    let cannot_write = |path: &Path| format!("cannot write {}", show(path));
    let mut staged = Vec::new();
    for (index, (path, text)) in new.iter().enumerate() {
        ensure!(
            !path.is_dir(),
            "{}: a folder has that name; choose another",
            cannot_write(path)
        );
        let stage = |text| files::stage(path, text).with_context(|| cannot_write(path));
        let former = Text::open(path).ok().filter(|_| index + 1 < new.len());
        staged.push((path, stage(text)?, former.as_ref().map(stage).transpose()?));
    }
    let mut written = Vec::new();
    for (path, file, former) in staged {
        let put = if old.is_empty() {
            os::put_new
        } else {
            files::put
        };
        if let Err(error) = put(file, path) {
            for (path, former) in written {
                match former {
                    Some(former) => files::put(former, path),
                    None => std::fs::remove_file(path),
                }
                .with_context(|| cannot_write(path))?;
            }
            return Err(error).with_context(|| cannot_write(path));
        }
        written.push((path.as_path(), former));
    }
    // Where names ignore case, `1.IN` is the file that was just written.
    let is_new = |old: &Path| {
        new.iter()
            .any(|(new, _)| new == old || (!old.is_symlink() && os::is_same_file(new, old)))
    };
    for path in old.iter().filter(|old| !is_new(old)) {
        std::fs::remove_file(path).with_context(|| format!("cannot remove {}", show(path)))?;
    }
    Ok(())
}
