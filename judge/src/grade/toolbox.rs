//! A problem's programs, each built once and only when it is needed.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Context, Result, bail, ensure};

use super::{Failure, Session, Verdict, limits, protocol};
use crate::build::{Program, Request};
use crate::run::{Finished, Output, Wanted};
use crate::text::{Text, clean};
use crate::workspace::{Problem, Role};

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Solution,
    /// The solution with overflow checks and debug assertions.
    Checked,
    Tool(Role),
}

/// Line tables let a backtrace name the caller of an overflow inside the standard library.
const CHECKED_FLAGS: [&str; 4] = [
    "-Coverflow-checks=on",
    "-Cdebug-assertions=on",
    "-Cdebuginfo=1",
    "-Cstrip=none",
];

pub struct Toolbox<'a> {
    pub session: &'a Session<'a>,
    pub problem: &'a Problem,
    built: [OnceLock<Result<Option<Program>, Failure>>; 2 + Role::ALL.len()],
}

impl<'a> Toolbox<'a> {
    pub fn new(session: &'a Session<'a>, problem: &'a Problem) -> Toolbox<'a> {
        Toolbox {
            session,
            problem,
            built: Default::default(),
        }
    }

    /// `None` for a tool that the problem lacks, and for a checked build of anything but Rust.
    pub fn get(&self, part: Part) -> Result<Option<&Program>> {
        let index = match part {
            Part::Solution => 0,
            Part::Checked => 1,
            Part::Tool(role) => 2 + role as usize,
        };
        let built = self.built[index].get_or_init(|| self.build(part).map_err(Failure::of));
        built
            .as_ref()
            .map(Option::as_ref)
            .map_err(|failure| failure.clone().into())
    }

    pub fn solution(&self) -> Result<&Program> {
        self.get(Part::Solution)?.context("there is no solution")
    }

    pub fn tool(&self, role: Role) -> Result<Option<&Program>> {
        self.get(Part::Tool(role))
    }

    /// A tool that `purpose` cannot do without.
    pub fn require(&self, role: Role, purpose: &str) -> Result<&Program> {
        self.tool(role)?.with_context(|| {
            let (name, role) = (&self.problem.name, role.name());
            let path = self.problem.folder.join(format!("tools/{role}.rs"));
            format!(
                "{purpose} needs {}; `judge new {name} --add --tools {role}` writes a starter",
                self.session.workspace.show(&path)
            )
        })
    }

    fn build(&self, part: Part) -> Result<Option<Program>> {
        let (builder, problem) = (&self.session.builder, self.problem);
        match part {
            Part::Solution => {
                ensure!(
                    problem.solution.exists(),
                    "{} is missing; write the solution there, or remove the problem's folder",
                    self.session.workspace.show(&problem.solution)
                );
                builder.build(&self.submission(&[], None)).map(Some)
            }
            Part::Checked if !self.solution()?.is_rust => Ok(None),
            Part::Checked => builder
                .build(&self.submission(&CHECKED_FLAGS, None))
                .map(Some),
            Part::Tool(role) => {
                let source = problem.tool(self.session.workspace, role)?;
                source
                    .map(|source| self.build_tool(role, source))
                    .transpose()
            }
        }
    }

    /// How the site compiles the solution, with these flags more.
    pub fn submission<'b>(&'b self, flags: &[&str], rustc: Option<&'b Path>) -> Request<'b> {
        let site = self.problem.settings.site.as_ref();
        let of_site = site
            .iter()
            .flat_map(|site| site.flags.iter().flatten())
            .cloned();
        Request {
            source: &self.problem.solution,
            is_submission: true,
            edition: self.problem.edition(),
            flags: of_site
                .chain(flags.iter().map(|&flag| flag.into()))
                .collect(),
            rustc,
        }
    }

    fn build_tool(&self, role: Role, source: PathBuf) -> Result<Program> {
        let request = Request {
            source: &source,
            is_submission: false,
            edition: self.problem.crate_edition(),
            // A brute that overflows as the solution does would vouch for it.
            flags: (role == Role::Brute)
                .then(|| CHECKED_FLAGS[0].into())
                .into_iter()
                .collect(),
            rustc: None,
        };
        let built = self.session.builder.build(&request);
        built.map_err(|error| {
            Verdict::JudgeError
                .because(format!("{}: {error:#}", role.name()))
                .into()
        })
    }

    /// Runs the generator. Its caller decides what a failure means.
    pub fn run_generator(
        &self,
        arguments: &[String],
        environment: Vec<(String, OsString)>,
    ) -> Result<Finished> {
        let generator = self.require(Role::Generator, "a generated input")?;
        let mut job = generator.job(limits::for_tool(&self.problem.settings));
        job.command.extend(arguments.iter().map(Into::into));
        job.environment = environment;
        self.session.runner.run(&job, Text::empty())
    }

    /// The clean output of a tool that succeeded.
    pub fn output_of(&self, role: Role, finished: Finished) -> Result<Text> {
        if !finished.succeeded() {
            let tool = self.require(role, "this")?;
            return Err(protocol::fault(
                tool,
                role.name(),
                &finished,
                &self.problem.settings,
            ));
        }
        Ok(clean::normalised(
            finished.stdout.into_text(),
            &self.session.runner.spare,
        )?)
    }

    /// Succeeds where the input is valid, or there is no validator.
    pub fn validate(&self, input: &Text) -> Result<()> {
        let Some(validator) = self.tool(Role::Validator)? else {
            return Ok(());
        };
        let settings = &self.problem.settings;
        let finished = self
            .session
            .runner
            .run(&validator.job(limits::for_tool(settings)), input)?;
        protocol::validation(validator, finished, settings)
    }

    /// The brute may use the problem's named files or the standard streams.
    pub fn brute_answer(&self, input: &Text) -> Result<Text> {
        let (runner, settings) = (&self.session.runner, &self.problem.settings);
        let job = self
            .require(Role::Brute, "an answer")?
            .job(limits::for_tool(settings));
        runner.take_turn(false, || {
            let mut slot = runner.slot()?;
            if let Some(name) = &settings.input_file {
                slot.put_file(name, input)?;
            }
            let mut finished = slot.run(&job, input, Wanted::Output)?;
            if let Some(name) = &settings.output_file
                && let Some(written) = slot.take_file(name)?
            {
                finished.stdout = Output::Text(written);
            }
            self.output_of(Role::Brute, finished)
        })
    }

    /// Fails where the problem's tools cannot judge it as it is configured.
    pub fn check_setup(&self) -> Result<()> {
        let settings = &self.problem.settings;
        self.tool(Role::Checker)?;
        if settings.interactive {
            self.require(Role::Interactor, "an interactive problem")?;
        }
        if self.tool(Role::Interactor)?.is_some()
            && (settings.input_file.is_some() || settings.output_file.is_some())
        {
            bail!(
                "an interactor talks on the standard streams; remove input_file and output_file from judge.toml"
            );
        }
        Ok(())
    }
}
