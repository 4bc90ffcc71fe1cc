//! One source as it is to be compiled: its text, its name, its command and its environment.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use judge_bundle::Bundle;
use judge_bundle::manifest::Dependency;
use judge_exec::environment;
use judge_exec::environment::Variables;
use judge_model::config::{Alone, Config, Language};
use judge_model::files;
use judge_model::paths::{show, with_slashes};
use judge_model::text::Text;
use judge_model::units::Size;

use super::folding::fold;
use super::placeholders::Placeholders;
use super::{Checking, Purpose, Recipe, source};

const MAX_SOURCE: Size = Size(16 << 20);

/// What any compiler may need to find its own parts.
const TOOLCHAIN_VARIABLES: [&str; 6] = [
    "RUSTUP_HOME",
    "RUSTUP_TOOLCHAIN",
    "CARGO_HOME",
    "LIBRARY_PATH",
    "COMPILER_PATH",
    "GCC_EXEC_PREFIX",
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
    pub is_tool: bool,
    /// It is compiled from its snapshot, and not where it lies.
    pub is_copied: bool,
    /// Where the text has other files folded into it.
    pub bundle: Option<Arc<Bundle>>,
    pub crates: Vec<Dependency>,
    /// Files that it may use, and that no compiler will list.
    pub neighbours: Vec<PathBuf>,
    pub compile: Vec<String>,
    /// They follow `compile`, and hold paths, in which braces are no placeholders.
    pub path_flags: Vec<String>,
    /// The size of the stack that is built into it.
    pub stack: Option<u64>,
    pub environment: Variables,
    pub placeholders: Placeholders,
}

impl<'a> Unit<'a> {
    /// `note_read` hears of the files that go into a bundle, even one that fails.
    pub fn new(
        recipe: &Recipe<'a>,
        config: &'a Config,
        root: &Path,
        note_read: &dyn Fn(&[PathBuf]),
    ) -> Result<Unit<'a>> {
        let path = recipe.source;
        let language = config.require_language(path)?;
        let on_disk = || read(path).with_context(|| format!("cannot read {}", show(path)));
        let (original, bundle) = match recipe.twin {
            Some(twin) => (twin.original.clone(), twin.bundle.clone()),
            None if recipe.bundles && language.abilities.has_crates => {
                let (original, bundle) = (on_disk()?, fold(recipe, language, note_read)?);
                (original, bundle.is_folded().then(|| Arc::new(bundle)))
            }
            None => (on_disk()?, None),
        };
        // A debugger is to show the user's own file.
        let is_in_place = recipe.checking == Checking::Debugger && bundle.is_none();
        let is_lone = !is_in_place
            && matches!(
                (recipe.purpose, language.abilities.alone),
                (Purpose::Solution, Alone::Always)
                    | (Purpose::Submission, Alone::Always | Alone::InCheck)
            );
        let is_copied = is_lone || bundle.is_some() || language.abilities.names_file_after_class;
        let file_name = Path::new(path.file_name().unwrap_or_default());
        let outside = if is_copied { file_name } else { path };
        let mut unit = Unit {
            language,
            path,
            name: path.strip_prefix(root).unwrap_or(outside).into(),
            text: bundle
                .as_ref()
                .map_or(original.clone(), |bundle| bundle.text.clone().into()),
            bundle,
            crates: Vec::new(),
            original,
            is_lone,
            is_tool: recipe.purpose == Purpose::Tool,
            is_copied,
            neighbours: Vec::new(),
            compile: language.compile.clone(),
            path_flags: Vec::new(),
            stack: None,
            environment: Vec::new(),
            placeholders: Placeholders::default().with("edition", recipe.edition.0),
        };
        unit.name_class();
        if unit.name.as_os_str().as_encoded_bytes().starts_with(b"-") {
            unit.name = Path::new(".").join(&unit.name);
        }
        unit.name = with_slashes(&unit.name);
        if !unit.compile.is_empty() {
            unit.add_sources(recipe.other_sources, root);
            unit.compile.extend(
                recipe
                    .site
                    .map_or(&[][..], |site| site.flags_for(language))
                    .to_vec(),
            );
            unit.add_depfile();
            unit.add_checks(recipe.checking);
            let tool_flags = language
                .abilities
                .tool_flags
                .iter()
                .filter(|_| recipe.purpose == Purpose::Tool);
            unit.compile.extend(tool_flags.map(|flag| flag.to_string()));
            unit.stack = recipe.stack.filter(|&size| unit.add_stack(size));
        }
        if language.abilities.has_crates {
            let names = judge_bundle::crates_used(&String::from_utf8_lossy(&unit.text));
            unit.crates = if names.is_empty() {
                Vec::new()
            } else {
                (recipe.crates)().named(&names)
            };
        }
        unit.environment = unit.variables(recipe.purpose);
        if !is_lone {
            unit.neighbours = unit.find_neighbours(recipe, root);
        }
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

    fn add_depfile(&mut self) {
        let (flags, compilers) = self.language.abilities.depfile_flags;
        let name = Path::new(&self.compile[0])
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        if !self.writes_depfile()
            && compilers.iter().any(|part| name.contains(part))
            && !name.contains("-cl")
        {
            self.compile
                .extend(flags.iter().map(|flag| flag.to_string()));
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

    /// Whether the build will have this stack: by a flag, or where there is none, by `judge_exec::set_stack`.
    fn add_stack(&mut self, size: u64) -> bool {
        if !judge_exec::STACK_IS_BUILT_IN || self.language.run[0] != "{binary}" {
            return false;
        }
        let Some(flag) = judge_exec::stack_flag(size) else {
            return true;
        };
        let prefix = self.language.abilities.link_flag_prefix;
        (self.compile).extend(prefix.map(|prefix| format!("{prefix}{flag}")));
        prefix.is_some()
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
                || environment::is_among(judge_exec::COMPILER_VARIABLES, name)
                || environment::is_among(&self.language.environment, name)
                || (is_local && purpose != Purpose::Submission)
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
