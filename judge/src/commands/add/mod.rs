//! `judge add`.

mod refused;

use std::io::IsTerminal;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use judge_core::build::Purpose;
use judge_core::grade::{Answer, Grader, Material, Toolbox};
use judge_core::problem::store::Store;
use judge_core::problem::{Role, store};
use judge_core::suite;
use judge_exec::{Cancel, END_OF_INPUT};
use judge_model::exit::Exit;
use judge_model::paths::show;
use judge_model::text::{Text, clean};

use super::context;
use super::context::CommandContext;
use super::paste::{Paste, STANDARD};
use crate::cli;
use crate::cli::{Add, AnswerSource};
use crate::report::Reporter;

pub fn add(arguments: &Add, reporter: &Reporter) -> Result<Exit> {
    let context = CommandContext::of_one(&arguments.problem, &arguments.changes, reporter)?;
    let session = context.session(cli::default_jobs(), Cancel::default(), reporter)?;
    let addition = Addition {
        arguments,
        wanted: arguments
            .name
            .as_deref()
            .map(|name| name.strip_suffix(".in").unwrap_or(name)),
        toolbox: &Toolbox::new(&session, context.problem(), Purpose::Solution),
        reporter,
    };
    // Before the user pastes anything, and again under the lock.
    addition.ensure_free(&Store::open(&context.cache, context.problem())?)?;
    let input = addition.read_input()?;
    // From here on there is something to keep.
    judge_exec::catch_interrupts()?;
    let given = addition
        .read_answer()
        .map_err(|error| addition.set_aside(error, &input, None))?;
    let name = (addition.complete(&input, given.as_ref()))
        .map_err(|error| addition.set_aside(error, &input, given.as_ref()))?;

    let mut options = suite::Options::default();
    options.filter.texts.push(name);
    // Afresh, as the new case may lie among those of another tool.
    let context = CommandContext::of_one(&arguments.problem, &arguments.changes, reporter)?;
    let session = context.session(cli::default_jobs(), Cancel::default(), reporter)?;
    let reports = suite::run(&session, &context.problems, &options, reporter)?;
    Ok(context::finish(&reports, reporter))
}

struct Addition<'a> {
    arguments: &'a Add,
    /// The name that the user asks for.
    wanted: Option<&'a str>,
    toolbox: &'a Toolbox<'a>,
    reporter: &'a Reporter,
}

impl Addition<'_> {
    fn ensure_free(&self, store: &Store) -> Result<()> {
        if let Some(name) = self.wanted {
            store::check_name(name)?;
            if let Some(old) = store.replaced_by(name)? {
                let problem = self.toolbox.problem;
                let is_ours = old
                    .path()
                    .is_some_and(|path| path.starts_with(&problem.case_folder));
                let force = if is_ours {
                    ", or replace it with --force"
                } else {
                    ""
                };
                ensure!(
                    self.arguments.force,
                    "{} already has a case `{name}`; choose another name{force}",
                    problem.name
                );
            }
        }
        Ok(())
    }

    fn paste(&self) -> Paste<'_> {
        Paste {
            temp_dir: &self.toolbox.session.runner.temp_dir,
            reporter: self.reporter,
        }
    }

    fn input_source(&self) -> &Path {
        self.arguments
            .input
            .as_deref()
            .unwrap_or(Path::new(STANDARD))
    }

    fn read_input(&self) -> Result<Text> {
        let is_standard = self.input_source() == Path::new(STANDARD);
        let has_both =
            is_standard && self.arguments.expected.as_deref() == Some(Path::new(STANDARD));
        ensure!(
            !has_both || std::io::stdin().is_terminal(),
            "a pipe can carry the input or the answer, not both; put one in a file"
        );
        let input = self.paste().read(self.input_source(), "input", "")?;
        ensure!(
            !is_standard || !input.is_empty(),
            "the input is empty; paste or pipe one, or give --input FILE"
        );
        Ok(input)
    }

    /// The answer, if the user gives one.
    fn read_answer(&self) -> Result<Option<Text>> {
        if let Some(expected) = &self.arguments.expected {
            return self.paste().read(expected, "answer", "").map(Some);
        }
        let is_pasting =
            std::io::stdin().is_terminal() && self.input_source() == Path::new(STANDARD);
        if self.arguments.from.is_some() || !is_pasting {
            return Ok(None);
        }
        let hint = match &self.toolbox.tools {
            tools if tools.has(Role::Brute) => format!(" ({END_OF_INPUT} alone asks the brute)"),
            tools if tools.gives_verdict() => format!(" ({END_OF_INPUT} alone for none)"),
            _ => String::new(),
        };
        let answer = self.paste().read(Path::new(STANDARD), "answer", &hint)?;
        Ok(Some(answer).filter(|answer| !answer.is_empty()))
    }

    /// Validates, answers and saves the case, and returns its name.
    fn complete(&self, input: &Text, given: Option<&Text>) -> Result<String> {
        self.toolbox
            .validate(&Material::new(input.share()?, Answer::Missing))?;
        let computed = if given.is_none() {
            self.compute_answer(input)?
        } else {
            None
        };
        let answer = given.or(computed.as_ref());
        let mut store = Store::open(self.toolbox.session.cache, self.toolbox.problem)?;
        self.ensure_free(&store)?;
        match store
            .twin(input, answer)?
            .filter(|twin| Some(twin.name.as_str()) != self.wanted)
        {
            Some(twin) if twin.same_answer && self.wanted.is_none() => {
                self.reporter.warn(format!(
                    "this is a duplicate of the case `{}`, so nothing was added",
                    twin.name
                ));
                return Ok(twin.name);
            }
            Some(twin) => {
                let answers = if twin.same_answer {
                    ""
                } else {
                    ", with a different answer"
                };
                self.reporter.warn(format!(
                    "duplicate input: the case `{}` has the same one{answers}",
                    twin.name
                ));
            }
            None => {}
        }
        let name = self
            .wanted
            .map_or_else(|| store.numbered_name("case"), String::from);
        let path = store.save(&name, input, answer)?;
        let and_answer = if answer.is_some() {
            " and its answer"
        } else {
            ""
        };
        self.reporter
            .note(format!("Saved {}{and_answer}.", show(&path)));
        Ok(name)
    }

    fn compute_answer(&self, input: &Text) -> Result<Option<Text>> {
        let toolbox = self.toolbox;
        match self.arguments.from {
            None if toolbox.answering_brute()?.is_some() => {
                self.reporter.note("The answer comes from the brute.");
                toolbox.brute_answer(input).map(Some)
            }
            None if toolbox.tools.gives_verdict() => Ok(None),
            None => bail!("it has no answer; give --expected FILE, or --from solution"),
            Some(AnswerSource::Brute) => toolbox.brute_answer(input).map(Some),
            Some(AnswerSource::Solution) => {
                let graded = Grader::new(toolbox)?.solve(input)?;
                if let Some(failure) = graded.failure {
                    bail!(
                        "the solution gives no answer: {} {failure}",
                        failure.verdict.code()
                    );
                }
                self.reporter.warn(
                    "the answer is unverified: it is the solution's own, so it can only show that the solution changes",
                );
                Ok(Some(clean::normalised(
                    graded.output.into_text(),
                    &toolbox.session.runner.temp_dir,
                )?))
            }
        }
    }
}
