//! Adds cases to a problem's test folder, for `add`, `stress`, `import` and `listen`.

use std::collections::HashMap;
use std::fs::File;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::cases::{self, Case, MAX_CASES};
use super::{Problem, Workspace, files};
use crate::text::Text;
use crate::words::visible;

/// A problem's cases, locked against other judges that would add one.
pub struct Store<'a> {
    workspace: &'a Workspace,
    problem: &'a Problem,
    spare: PathBuf,
    /// By lower-case name, so that the folder also works where file names ignore case.
    by_name: HashMap<String, Case>,
    by_input: HashMap<u128, Vec<Case>>,
    _lock: File,
}

/// A stored case with the same input as a new one.
pub struct Twin {
    pub name: String,
    pub same_answer: bool,
}

/// Waits until no other judge is changing the workspace.
pub fn lock(workspace: &Workspace) -> Result<File> {
    let path = workspace.cache("")?.join("lock");
    let locked = File::create(&path).and_then(|file| file.lock().map(|()| file));
    locked.with_context(|| format!("cannot lock {}", workspace.show(&path)))
}

/// Refuses a name that would leave the test folder, or that the judge would not find again.
pub fn check_name(name: &str) -> Result<()> {
    let is_sound = |part: &str| {
        (1..=200).contains(&part.len())
            && !files::is_hidden(part.as_ref())
            && !part.contains(|c: char| c.is_control() || c == '\\')
    };
    ensure!(
        name.split('/').all(is_sound),
        "`{}` cannot name a case; use a short name such as `empty-graph` or `big/1`, with no part \
         that starts with a dot",
        visible::shortened(&visible::line(name), 80)
    );
    Ok(())
}

impl<'a> Store<'a> {
    pub fn open(workspace: &'a Workspace, problem: &'a Problem) -> Result<Store<'a>> {
        let mut store = Store {
            _lock: lock(workspace)?,
            spare: workspace.cache("tmp")?,
            by_name: HashMap::new(),
            by_input: HashMap::new(),
            workspace,
            problem,
        };
        let found = cases::find(workspace, problem)?;
        for case in found.cases.into_iter().chain(found.answers_alone) {
            // An unreadable case is for `run` to report; here it is only no twin.
            if !case.inputs.is_empty()
                && !case.is_generated()
                && let Ok(input) = case.read_input(workspace, &store.spare)
            {
                (store.by_input.entry(input.digest()?).or_default()).push(case.clone());
            }
            store.by_name.insert(case.name.to_lowercase(), case);
        }
        Ok(store)
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(&name.to_lowercase())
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
            let stored = case.read_answer(self.workspace, &self.spare).ok().flatten();
            Twin {
                name: case.name.clone(),
                same_answer: stored.and_then(|text| text.digest().ok()) == wanted,
            }
        });
        Ok(twins.min_by_key(|twin| !twin.same_answer))
    }

    pub fn path(&self, name: &str, extension: &str) -> PathBuf {
        self.problem.testdata.join(format!("{name}.{extension}"))
    }

    /// Saves a case in place of any of that name, and returns its input's path.
    pub fn save(&mut self, name: &str, input: &Text, answer: Option<&Text>) -> Result<PathBuf> {
        check_name(name)?;
        let case = Case {
            name: name.into(),
            inputs: vec![self.path(name, "in")],
            answers: answer.iter().map(|_| self.path(name, "out")).collect(),
        };
        let cannot_write = || format!("cannot write {}", self.workspace.show(case.path()));
        let old = self.by_name.get(&name.to_lowercase());
        ensure!(
            old.is_some() || self.by_name.len() < MAX_CASES,
            "{} has {MAX_CASES} cases, the limit; move some away",
            self.problem.name
        );
        write(&case, input, answer, old).with_context(cannot_write)?;
        (self.by_input.entry(input.digest()?).or_default()).push(case.clone());
        let path = case.path().into();
        self.by_name.insert(name.to_lowercase(), case);
        Ok(path)
    }
}

/// Both files are complete before either gets its name, and the input comes last: it makes the case.
fn write(case: &Case, input: &Text, answer: Option<&Text>, old: Option<&Case>) -> Result<()> {
    let mut staged = Vec::new();
    for (path, text) in case
        .answers
        .iter()
        .zip(answer)
        .chain([(&case.inputs[0], input)])
    {
        ensure!(!path.is_dir(), "a folder has that name; choose another");
        staged.push((files::stage(path, text)?, path));
    }
    for (file, path) in staged {
        if old.is_some() {
            file.persist(path)?;
        } else if let Err(error) = file.persist_noclobber(path) {
            for written in case.answers.iter().filter(|answer| *answer != path) {
                std::fs::remove_file(written)?;
            }
            return Err(error.into());
        }
    }
    let old_files = old
        .iter()
        .flat_map(|old| old.inputs.iter().chain(&old.answers));
    for path in old_files.filter(|path| !case.inputs.contains(path) && !case.answers.contains(path))
    {
        std::fs::remove_file(path)?;
    }
    Ok(())
}
