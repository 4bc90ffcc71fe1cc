//! One source as it is to be compiled: its text, its name, its command and its environment.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::placeholders::Placeholders;
use super::{Checking, Purpose, Recipe, dependencies, source};
use crate::config::{Alone, Config, Language};
use crate::files;
use crate::paths::show;
use crate::run::environment::{self, Variables};
use crate::text::Text;
use crate::units::Size;

const MAX_SOURCE: Size = Size(16 << 20);

/// What any compiler may need to find its own parts.
const TOOLCHAIN_VARIABLES: [&str; 10] = [
    "RUSTUP_HOME",
    "RUSTUP_TOOLCHAIN",
    "CARGO_HOME",
    "LIBRARY_PATH",
    "COMPILER_PATH",
    "GCC_EXEC_PREFIX",
    "SDKROOT",
    "DEVELOPER_DIR",
    "MACOSX_DEPLOYMENT_TARGET",
    "NIX_*",
];

pub(super) struct Unit<'a> {
    pub language: &'a Language,
    pub path: &'a Path,
    /// The path as the compiler gets it.
    pub name: PathBuf,
    /// As it was on disk.
    pub original: Vec<u8>,
    /// As it is compiled.
    pub text: Vec<u8>,
    /// The build sees no other file of the user's.
    pub is_lone: bool,
    /// It is compiled from its snapshot, and not where it lies.
    pub is_copied: bool,
    /// Files that it may use, and that no compiler will list.
    pub neighbours: Vec<PathBuf>,
    pub compile: Vec<String>,
    pub environment: Variables,
    pub placeholders: Placeholders,
}

impl<'a> Unit<'a> {
    pub fn new(recipe: &Recipe<'a>, config: &'a Config, root: &Path) -> Result<Unit<'a>> {
        let path = recipe.source;
        let language = config.require_language(path)?;
        let original = read(path).with_context(|| format!("cannot read {}", show(path)))?;
        let is_lone = matches!(
            (recipe.purpose, language.abilities.alone),
            (Purpose::Solution, Alone::Always)
                | (Purpose::Submission, Alone::Always | Alone::InCheck)
        );
        let is_copied = is_lone || language.abilities.names_file_after_class;
        let file_name = Path::new(path.file_name().unwrap_or_default());
        let outside = if is_copied { file_name } else { path };
        let mut unit = Unit {
            language,
            path,
            name: path.strip_prefix(root).unwrap_or(outside).into(),
            text: original.clone(),
            original,
            is_lone,
            is_copied,
            neighbours: Vec::new(),
            compile: language.compile.clone(),
            environment: Vec::new(),
            placeholders: Placeholders::default().with("edition", recipe.edition.0),
        };
        unit.name_class();
        if unit.name.as_os_str().as_encoded_bytes().starts_with(b"-") {
            unit.name = Path::new(".").join(&unit.name);
        }
        if !unit.compile.is_empty() {
            unit.add_sources(recipe.other_sources, root);
            unit.compile.extend(
                recipe
                    .site
                    .map_or(&[][..], |site| site.flags_for(language))
                    .to_vec(),
            );
            unit.add_checks(recipe.checking);
        }
        unit.environment = unit.variables(recipe.purpose);
        unit.neighbours = unit.find_neighbours(recipe);
        Ok(unit)
    }

    /// What runs is the source itself, and so must be a snapshot of it.
    pub fn is_interpreted(&self) -> bool {
        self.language
            .run
            .iter()
            .any(|word| word.contains("{source"))
    }

    pub fn writes_depfile(&self) -> bool {
        self.compile.iter().any(|word| word.contains("{depfile}"))
    }

    /// Its path inside the folder of its snapshot.
    pub fn snapshot_name(&self) -> &Path {
        match self.name.is_absolute() {
            true => Path::new(self.path.file_name().unwrap_or_default()),
            false => &self.name,
        }
    }

    /// Judges want a class `Main`, whatever the file is called.
    fn name_class(&mut self) {
        let mut class = self.path.file_stem().unwrap_or_default().to_os_string();
        if self.language.abilities.names_file_after_class {
            let classes = source::java_classes(&String::from_utf8_lossy(&self.text));
            let stem = classes.public.map_or(class.clone(), Into::into);
            self.name = PathBuf::from(stem).with_added_extension(files::extension(self.path));
            class = classes.main.map_or(class, Into::into);
        }
        self.placeholders = self.placeholders.clone().with("class", class);
    }

    fn add_sources(&mut self, others: &[PathBuf], root: &Path) {
        let at = self.compile.iter().position(|word| word == "{source}");
        if let Some(at) = at.filter(|_| self.language.abilities.links_sources) {
            let names = others
                .iter()
                .map(|path| path.strip_prefix(root).unwrap_or(path));
            self.compile
                .splice(at..at, names.map(|name| name.to_string_lossy().into()));
        }
    }

    fn add_checks(&mut self, checking: Checking) {
        let abilities = self.language.abilities;
        let mut flags = Vec::new();
        match (checking, &abilities.checks) {
            (Checking::Debugger, _) => {
                self.compile.retain(|word| word != "-O");
                flags.extend(abilities.debugger_flags);
            }
            (Checking::Overflow, Some(checks)) => flags.extend(checks.overflow_flags),
            (Checking::All, Some(checks)) => {
                flags.extend(checks.overflow_flags.iter().chain(checks.trace_flags));
                let text = String::from_utf8_lossy(&self.text);
                // What it does only in debug builds, the site never runs.
                if text.contains(checks.debug_word) {
                    let (names, prefix) = (checks.assertions, checks.assertion_prefix);
                    self.text = source::without_macro_prefix(&text, names, prefix).into();
                } else {
                    flags.extend(checks.assertion_flags);
                }
            }
            _ => {}
        }
        self.compile
            .extend(flags.into_iter().map(|flag: &&str| flag.to_string()));
    }

    /// A submission gets nothing that the site will not have.
    fn variables(&self, purpose: Purpose) -> Variables {
        let abilities = self.language.abilities;
        let text = String::from_utf8_lossy(&self.text);
        let reader = abilities
            .variable_reader
            .filter(|reader| text.contains(reader));
        let is_read = |name: &str| {
            let is_ours = name.starts_with("CARGO") || name.starts_with("JUDGE_");
            !is_ours && reader.is_some_and(|reader| text.contains(&format!("{reader}{name}\"")))
        };
        environment::known(|name| {
            let is_local = abilities.search_variables.contains(&name) || is_read(name);
            environment::is_among(&TOOLCHAIN_VARIABLES, name)
                || environment::is_among(&self.language.environment, name)
                || (is_local && purpose != Purpose::Submission)
        })
    }

    fn find_neighbours(&self, recipe: &Recipe) -> Vec<PathBuf> {
        let includes = &self.language.includes;
        // With several sources, the depfile is that of the last.
        let is_listed = self.writes_depfile() && recipe.other_sources.is_empty();
        let is_tool = recipe.purpose == Purpose::Tool;
        if self.is_lone || (is_listed && !self.is_interpreted()) {
            return Vec::new();
        }
        if self.language.abilities.imports_by_name && !is_tool {
            return dependencies::mentioned(self.path, &self.text, includes);
        }
        let text = String::from_utf8_lossy(&self.text);
        let is_data = |path: &Path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            is_tool && self.is_interpreted() && text.contains(&*name)
        };
        dependencies::beside(self.path, |path| {
            includes.contains(&files::extension(path))
                || recipe.other_sources.iter().any(|other| other == path)
                || is_data(path)
        })
    }
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let text = Text::open(path)?;
    ensure!(
        text.len() <= MAX_SOURCE.0,
        "it is larger than {MAX_SOURCE}, the limit for a source file"
    );
    Ok(text.slice(0..text.len())?)
}
