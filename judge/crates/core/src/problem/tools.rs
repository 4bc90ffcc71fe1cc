//! Finds a problem's tools, and names what only looks like one.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use judge_model::config::Config;
use judge_model::files;
use judge_model::paths::show;

use super::Problem;

/// What a tool is for.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Role {
    Generator,
    Brute,
    Validator,
    Checker,
    Interactor,
}

impl Role {
    pub const ALL: [Role; 5] = [
        Role::Generator,
        Role::Brute,
        Role::Validator,
        Role::Checker,
        Role::Interactor,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Role::Generator => "generator",
            Role::Brute => "brute",
            Role::Validator => "validator",
            Role::Checker => "checker",
            Role::Interactor => "interactor",
        }
    }

    /// The folder for further tools of this role, where there can be several.
    pub(super) fn plural(self) -> Option<&'static str> {
        match self {
            Role::Generator => Some("generators"),
            Role::Validator => Some("validators"),
            _ => None,
        }
    }
}

/// The file that describes the problem's input.
pub const SPEC_FILE: &str = "input.spec";

/// Files that may share a tool's name without being the tool: headers, notes and leftovers.
const NOT_PROGRAMS: [&str; 17] = [
    "h", "hh", "hpp", "md", "txt", "in", "out", "ans", "o", "d", "exe", "class", "pyc", "bak",
    "orig", "tmp", "spec",
];

pub struct ToolSource {
    pub role: Role,
    /// The role's name, or for one of several, its own.
    pub name: String,
    pub main: PathBuf,
    /// For a tool that is a folder, its other sources.
    pub others: Vec<PathBuf>,
}

pub struct Tools {
    pub sources: Vec<ToolSource>,
    pub description: Option<PathBuf>,
    /// Roles whose files make no sense. Judging on without a checker that the user meant to have
    /// would give verdicts that they cannot trust.
    faults: Vec<(Role, String)>,
    /// What looks like a tool, and is not used.
    pub warnings: Vec<String>,
}

impl Tools {
    pub fn find(problem: &Problem, config: &Config) -> Tools {
        let mut tools = Tools {
            sources: Vec::new(),
            description: None,
            faults: Vec::new(),
            warnings: Vec::new(),
        };
        let entries = list(&problem.tool_folder);
        for role in Role::ALL {
            let entries = entries.as_ref().map_err(|error| anyhow!("{error:#}"));
            match entries.and_then(|entries| with_role(role, entries, config)) {
                Ok(sources) => tools.sources.extend(sources),
                Err(error) => tools.faults.push((role, format!("{error:#}"))),
            }
        }
        let entries = entries.unwrap_or_default();
        tools.find_description(problem, &entries);
        tools.warn_of_strays(problem, entries, config);
        tools
    }

    /// Fails where the files of this role make no sense.
    pub fn ensure_sound(&self, role: Role) -> Result<()> {
        match self.faults.iter().find(|fault| fault.0 == role) {
            Some((_, message)) => bail!("{message}"),
            None => Ok(()),
        }
    }

    /// Whether there is one, sound or not.
    pub fn has(&self, role: Role) -> bool {
        self.sources.iter().any(|source| source.role == role) || self.ensure_sound(role).is_err()
    }

    /// Whether a tool gives the verdict, so that a case may do without an answer.
    pub fn gives_verdict(&self) -> bool {
        self.has(Role::Checker) || self.has(Role::Interactor)
    }

    fn find_description(&mut self, problem: &Problem, entries: &[PathBuf]) {
        let name = |path: &Path| {
            path.file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .to_lowercase()
        };
        self.description = entries.iter().find(|path| name(path) == SPEC_FILE).cloned();
        let outside = problem.tool_folder.with_file_name(SPEC_FILE);
        let mut alike = entries
            .iter()
            .filter(|path| name(path).split('.').any(|part| part == "spec"));
        let stray = alike
            .next()
            .or(Some(&outside).filter(|path| problem.has_own_crate && path.exists()));
        if let (None, Some(stray)) = (&self.description, stray) {
            let proper = show(&problem.tool_folder.join(SPEC_FILE));
            self.warnings.push(format!(
                "{} is not used; if it describes the input, rename it to {proper}",
                show(stray)
            ));
        }
    }
}

pub(super) fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// What a folder holds, in order and less hidden files. Nothing where there is no such folder.
fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    if !folder.is_dir() {
        ensure!(!files::is_dangling(folder), files::dangling(folder));
        return Ok(Vec::new());
    }
    let cannot_read = || format!("cannot read {}", show(folder));
    let mut paths = Vec::new();
    for entry in folder.read_dir().with_context(cannot_read)? {
        let entry = entry.with_context(cannot_read)?;
        if !files::is_hidden(&entry.file_name()) && entry.file_name() != "__pycache__" {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

pub(super) fn may_be_program(path: &Path) -> bool {
    let extension = files::extension(path);
    !NOT_PROGRAMS.contains(&extension.as_str()) && !extension.ends_with('~')
}

fn with_role(role: Role, entries: &[PathBuf], config: &Config) -> Result<Vec<ToolSource>> {
    let mut sources = Vec::from_iter(named(role, role.name(), entries, config)?);
    let is_plural = |path: &&PathBuf| role.plural().is_some_and(|name| path.ends_with(name));
    if let Some(folder) = entries.iter().find(is_plural) {
        let mut entries = list(folder)?;
        // Such as a README.
        entries.retain(|path| path.is_dir() || path.extension().is_some());
        let mut names: Vec<String> = entries.iter().map(|path| stem(path)).collect();
        names.sort();
        names.dedup();
        for name in names {
            sources.extend(named(role, &name, &entries, config)?);
        }
    }
    Ok(sources)
}

fn named(
    role: Role,
    name: &str,
    entries: &[PathBuf],
    config: &Config,
) -> Result<Option<ToolSource>> {
    let has_name = |path: &&PathBuf| stem(path).eq_ignore_ascii_case(name);
    let candidates = || entries.iter().filter(has_name);
    let sources: Vec<&PathBuf> = candidates()
        .filter(|path| config.language_of(path).is_some())
        .collect();
    let path = match sources[..] {
        // A folder, or a file whose language the builder will ask for.
        [] => candidates().find(|path| may_be_program(path)),
        [source] => Some(source),
        [first, second, ..] => {
            bail!(
                "{} and {} are both the {}; rename one",
                show(first),
                show(second),
                role.name()
            )
        }
    };
    let Some(path) = path else { return Ok(None) };
    ensure!(!files::is_dangling(path), files::dangling(path));
    let (main, others) = match path.is_dir() {
        true => sources_in(path, config)?,
        // What it imports lies beside the real file.
        false if path.is_symlink() => (
            files::real_path(path)
                .ok()
                .filter(|real| real.extension() == path.extension())
                .unwrap_or(path.clone()),
            Vec::new(),
        ),
        false => (path.clone(), Vec::new()),
    };
    Ok(Some(ToolSource {
        role,
        name: name.into(),
        main,
        others,
    }))
}

/// The main source of a tool that is a folder, and the others in its language.
fn sources_in(folder: &Path, config: &Config) -> Result<(PathBuf, Vec<PathBuf>)> {
    let mut sources = list(folder)?;
    sources.retain(|path| config.language_of(path).is_some());
    let is_main = |path: &PathBuf| {
        let own = stem(path).to_lowercase();
        own.trim_matches('_') == "main" || own == stem(folder).to_lowercase()
    };
    let has_main = |path: &PathBuf| {
        let text = std::fs::read(path).unwrap_or_default();
        let text = String::from_utf8_lossy(&text);
        [" main(", " main (", "\nmain(", "__main__"]
            .iter()
            .any(|words| text.contains(words))
    };
    let only = (sources.len() == 1).then_some(0);
    let index = only
        .or(sources.iter().position(is_main))
        .or_else(|| sources.iter().position(has_main));
    let main = sources.remove(index.with_context(|| {
        format!(
            "{} holds no main source in a language that the judge knows; name one main.EXT",
            show(folder)
        )
    })?);
    let language = |path: &Path| config.language_of(path).map(|language| &language.name);
    sources.retain(|path| language(path) == language(&main));
    Ok((main, sources))
}
