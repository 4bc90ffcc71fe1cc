//! A problem's programs, each built once and only when it is needed.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64};

use anyhow::{Context, Result, ensure};

use super::{Failure, Session, Verdict};
use crate::build::{Checking, CompileError, Program, Purpose, Recipe};
use crate::config::Alone;
use crate::files;
use crate::paths::show;
use crate::problem::{Problem, Role, ToolSource, Tools};
use crate::words::trouble;

/// Something to build ahead of its use.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Solution,
    /// The solution with overflow checks and assertions.
    Checked,
    Tools(Role),
}

type Slot = OnceLock<Result<Program, Failure>>;

pub struct Toolbox<'a> {
    pub session: &'a Session<'a>,
    pub problem: &'a Problem,
    pub tools: Tools,
    purpose: Purpose,
    solution: Slot,
    checked: Slot,
    /// One for each of the tools' sources.
    built_tools: Vec<Slot>,
    /// A verdict of its checker or interactor has been seen to depend on the answer.
    pub(super) needs_answers: AtomicBool,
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
            built_tools: tools.sources.iter().map(|_| Slot::new()).collect(),
            tools,
            needs_answers: AtomicBool::new(false),
            kept: AtomicU64::new(0),
        }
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

    /// `None` where the language has no checked build.
    pub fn checked(&self) -> Result<Option<&Program>> {
        let language = self.session.config.require_language(&self.problem.source)?;
        let build = || self.session.builder.build(&self.recipe(Checking::All));
        (language.abilities.checks.as_ref())
            .map(|_| once(&self.checked, build))
            .transpose()
    }

    /// How the site compiles the solution.
    pub fn recipe(&self, checking: Checking) -> Recipe<'a> {
        Recipe {
            source: &self.problem.source,
            other_sources: &[],
            purpose: self.purpose,
            checking,
            edition: self.problem.edition(),
            site: self.problem.settings.site.as_ref(),
            compiler: None,
        }
    }

    fn build_solution(&self) -> Result<Program> {
        let (builder, source) = (&self.session.builder, &self.problem.source);
        ensure!(!files::is_dangling(source), files::dangling(source));
        ensure!(
            source.exists(),
            "{} is missing; write the solution there, or remove the problem",
            show(source)
        );
        let recipe = self.recipe(Checking::None);
        let is_stricter = self.purpose == Purpose::Submission
            && self
                .session
                .config
                .require_language(source)?
                .abilities
                .alone
                == Alone::InCheck;
        builder.build(&recipe).or_else(|error| {
            if !is_stricter || !error.is::<CompileError>() {
                return Err(error);
            }
            builder.build(&Recipe {
                purpose: Purpose::Solution,
                ..recipe
            })?;
            let said = error.to_string();
            let advice = "does not stand alone; paste in the files of yours that it needs";
            Err(CompileError(said.replacen("does not compile", advice, 1)).into())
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
            site: None,
            compiler: None,
        };
        self.session.builder.build(&recipe).map_err(|error| {
            let message = format!("{}: {}", tool.role.name(), trouble::describe(&error));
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
