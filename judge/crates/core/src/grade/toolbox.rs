//! A problem's programs, each built once and only when it is needed.

use std::path::PathBuf;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64};

use anyhow::{Context, Result, ensure};
use judge_model::config::Alone;
use judge_model::paths::show;
use judge_model::verdict::{CompileError, Failure, Verdict};
use judge_model::{errors, files, text};
use judge_spec::Spec;

use super::{Session, hints};
use crate::build::{Checking, Offer, Program, Purpose, Recipe};
use crate::problem::{Problem, Role, SPEC_FILE, ToolSource, Tools};

/// Something to build ahead of its use.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Solution,
    /// The solution with overflow checks and assertions.
    Checked,
    Tools(Role),
}

const MAX_DESCRIPTION: u64 = 1 << 20;

type Slot = OnceLock<Result<Program, Failure>>;

pub struct Toolbox<'a> {
    pub session: &'a Session<'a>,
    pub problem: &'a Problem,
    pub tools: Tools,
    purpose: Purpose,
    solution: Slot,
    checked: Slot,
    is_outdated: OnceLock<bool>,
    description: OnceLock<Result<Option<Spec>, Failure>>,
    /// One for each of the tools' sources.
    built_tools: Vec<Slot>,
    /// Its brute has shown itself to be a player of an interactive problem.
    pub(super) brute_plays: AtomicBool,
    /// A run of its solution has ended.
    pub(super) has_run: AtomicBool,
    /// Bytes of failed outputs kept so far.
    pub(super) kept: AtomicU64,
}

fn once(slot: &Slot, build: impl FnOnce() -> Result<Program>) -> Result<&Program> {
    let built = slot.get_or_init(|| build().map_err(Failure::of));
    built.as_ref().map_err(|failure| failure.clone().into())
}

impl<'a> Toolbox<'a> {
    /// `purpose` is that of the solution's builds.
    pub fn new(session: &'a Session<'a>, problem: &'a Problem, purpose: Purpose) -> Toolbox<'a> {
        let tools = Tools::find(problem, session.config);
        Toolbox {
            session,
            problem,
            purpose,
            solution: Slot::new(),
            checked: Slot::new(),
            is_outdated: OnceLock::new(),
            description: OnceLock::new(),
            built_tools: tools.sources.iter().map(|_| Slot::new()).collect(),
            tools,
            brute_plays: AtomicBool::new(false),
            has_run: AtomicBool::new(false),
            kept: AtomicU64::new(0),
        }
    }

    /// What the user should know before they trust a verdict.
    pub fn warnings(&self) -> Vec<String> {
        let caveats = self
            .problem
            .settings
            .caveats
            .iter()
            .map(|caveat| format!("{}: {caveat}", self.problem.name));
        self.tools.warnings.iter().cloned().chain(caveats).collect()
    }

    /// A failure shows when the part is used.
    pub fn prepare(&self, part: Part) {
        match part {
            Part::Solution => drop(self.solution()),
            Part::Checked => drop(self.checked()),
            Part::Tools(role) => drop(self.all(role)),
        }
    }

    pub fn solution(&self) -> Result<&Program> {
        once(&self.solution, || self.build_solution())
    }

    /// `None` where the language, or its compiler here, has no checked build.
    pub fn checked(&self) -> Result<Option<&Program>> {
        let language = self.session.config.require_language(&self.problem.source)?;
        let twin = self.solution.get().and_then(|built| built.as_ref().ok());
        let build = || {
            self.with_recipe(Checking::All, |recipe| {
                self.session.builder.build(&Recipe { twin, ..recipe })
            })
        };
        let Some(checks) = &language.abilities.checks else {
            return Ok(None);
        };
        match once(&self.checked, build) {
            Err(_) if checks.may_be_missing && !self.session.is_cancelled() => Ok(None),
            built => built.map(Some),
        }
    }

    /// Whether the checked build, once made, may have read other files than the solution's did.
    pub(super) fn checked_is_of_a_later_save(&self) -> bool {
        let has_changed = |judged: &Program| {
            let is_same = |now: Program| now.digest == judged.digest;
            !judged.is_lone && !self.build_solution().is_ok_and(is_same)
        };
        self.checked.get().is_some()
            && *(self.is_outdated).get_or_init(|| self.solution().is_ok_and(has_changed))
    }

    /// Calls `work` with how the site compiles the solution.
    pub fn with_recipe<T>(&self, checking: Checking, work: impl FnOnce(Recipe) -> T) -> T {
        let settings = match checking {
            Checking::All => &super::limits::relaxed(&self.problem.settings),
            _ => &self.problem.settings,
        };
        work(Recipe {
            source: &self.problem.source,
            other_sources: &[],
            purpose: self.purpose,
            checking,
            edition: self.problem.edition(),
            stack: Some(settings.stack_limit.0),
            site: self.problem.settings.site.as_ref(),
            crates: &|| self.offer(self.purpose),
            bundles: self.problem.settings.bundle,
            compiler: None,
            twin: None,
        })
    }

    /// A solution has its site's crates, and with no site, those of its Cargo.toml. A tool has either.
    fn offer(&self, purpose: Purpose) -> Offer {
        let site = self.problem.settings.site.as_ref();
        if let Some(site) = site.filter(|site| purpose != Purpose::Tool || site.offers_crates()) {
            return Offer {
                crates: crate::build::site_crates(site),
                lock_file: None,
            };
        }
        self.problem
            .manifest()
            .map_or_else(Offer::default, |manifest| Offer {
                lock_file: Some(manifest.workspace_root.join("Cargo.lock")),
                crates: manifest
                    .dependencies
                    .iter()
                    .filter(|used| used.path.is_none())
                    .cloned()
                    .collect(),
            })
    }

    fn build_solution(&self) -> Result<Program> {
        let (builder, source) = (&self.session.builder, &self.problem.source);
        ensure!(!files::is_dangling(source), files::dangling(source));
        ensure!(
            source.exists(),
            "{} is missing; write the solution there, or remove the problem",
            show(source)
        );
        let abilities = self.session.config.require_language(source)?.abilities;
        // Its edition and its crates count, unless a site gives both.
        if abilities.has_crates
            && self.problem.settings.site.is_none()
            && !self.problem.has_own_crate
        {
            self.problem.cargo_toml.read()?;
        }
        let is_stricter = self.purpose == Purpose::Submission && abilities.alone == Alone::InCheck;
        let built = self.with_recipe(Checking::None, |recipe| match builder.build(&recipe) {
            Err(error) if abilities.has_crates => Err(hints::for_compile_error(error, self)),
            Err(error) if is_stricter && error.is::<CompileError>() => {
                builder.build(&Recipe {
                    purpose: Purpose::Solution,
                    ..recipe
                })?;
                let advice = "does not stand alone; paste in the files of yours that it needs";
                Err(CompileError(error.to_string().replacen("does not compile", advice, 1)).into())
            }
            built => built,
        });
        built.map_err(|error| hints::for_encoding(&error, source).unwrap_or(error))
    }

    /// The description of the input, if there is one.
    pub fn description(&self) -> Result<Option<&Spec>> {
        let read = |path: &PathBuf| -> Result<Spec> {
            let text = text::read_document(path, MAX_DESCRIPTION)
                .with_context(|| format!("cannot read {}", show(path)))?;
            Ok(Spec::parse(&text, &show(path))?)
        };
        let parsed = self.description.get_or_init(|| {
            self.tools
                .description
                .as_ref()
                .map(read)
                .transpose()
                .map_err(Failure::of)
        });
        parsed
            .as_ref()
            .map(Option::as_ref)
            .map_err(|failure| failure.clone().into())
    }

    pub fn require_description(&self, purpose: &str) -> Result<&Spec> {
        self.description()?.with_context(|| {
            let (path, command) = (
                show(&self.problem.tool_folder.join(SPEC_FILE)),
                self.problem.starter_command("spec"),
            );
            format!("{purpose} needs {path}; `{command}` drafts it from the cases")
        })
    }

    /// The tools of a role, with their names.
    pub fn all(&self, role: Role) -> Result<Vec<(&str, &Program)>> {
        self.tools.ensure_sound(role)?;
        let slots = self.tools.sources.iter().zip(&self.built_tools);
        (slots.filter(|(source, _)| source.role == role))
            .map(|(source, slot)| {
                Ok((
                    source.name.as_str(),
                    once(slot, || self.build_tool(source))?,
                ))
            })
            .collect()
    }

    /// The tool of this role and name.
    pub fn named(&self, role: Role, name: &str) -> Result<Option<&Program>> {
        self.tools.ensure_sound(role)?;
        let mut slots = self.tools.sources.iter().zip(&self.built_tools);
        let found = slots.find(|(source, _)| source.role == role && source.name == name);
        found
            .map(|(source, slot)| once(slot, || self.build_tool(source)))
            .transpose()
    }

    pub fn tool(&self, role: Role) -> Result<Option<&Program>> {
        self.named(role, role.name())
    }

    /// A tool that `purpose` cannot do without.
    pub fn require(&self, role: Role, purpose: &str) -> Result<&Program> {
        self.tool(role)?.with_context(|| {
            let path = self
                .problem
                .tool_folder
                .join(role.name())
                .with_extension("rs");
            let command = self.problem.starter_command(role.name());
            format!(
                "{purpose} needs {}; `{command}` writes a starter",
                show(&path)
            )
        })
    }

    fn build_tool(&self, tool: &ToolSource) -> Result<Program> {
        let recipe = Recipe {
            source: &tool.main,
            other_sources: &tool.others,
            purpose: Purpose::Tool,
            // A brute that overflows as the solution does would vouch for it.
            checking: if tool.role == Role::Brute {
                Checking::Overflow
            } else {
                Checking::None
            },
            edition: self.problem.crate_edition(),
            stack: super::limits::for_tool(&self.problem.settings).stack,
            site: None,
            crates: &|| self.offer(Purpose::Tool),
            bundles: false,
            compiler: None,
            twin: None,
        };
        let build = |recipe: &Recipe| self.session.builder.build(recipe);
        let built = match build(&recipe) {
            // It may use the library that the solution does.
            Err(error) if self.problem.settings.bundle && error.is::<CompileError>() => {
                build(&Recipe {
                    bundles: true,
                    ..recipe
                })
            }
            built => built,
        };
        built.map_err(|error| {
            let message = format!("{}: {}", tool.role.name(), errors::describe(&error));
            Verdict::JudgeError.because(message).into()
        })
    }

    /// Fails where the problem's tools cannot judge it as it is configured.
    pub fn ensure_setup(&self) -> Result<()> {
        let settings = &self.problem.settings;
        self.tool(Role::Checker)?;
        if settings.interactive {
            self.require(Role::Interactor, "an interactive problem")?;
        }
        let has_files = settings.input_file.is_some() || settings.output_file.is_some();
        ensure!(
            self.tool(Role::Interactor)?.is_none() || !has_files,
            "an interactor talks on the standard streams; remove input_file and output_file from judge.toml"
        );
        Ok(())
    }
}
