//! Runs a solution on one input and decides its verdict.

use std::time::Duration;

use anyhow::Result;

use super::protocol::{self, Call};
use super::{Failure, Part, Toolbox, Verdict, crash, limits};
use crate::build::Program;
use crate::compare::{self, Difference};
use crate::config::{Protocol, Settings};
use crate::run::{self, Finished, Output, Transcript, Wanted};
use crate::sys::{Ending, Job, Stop, Usage};
use crate::text::{Position, Text};
use crate::workspace::Role;

pub struct Grader<'a> {
    pub(super) toolbox: &'a Toolbox<'a>,
    pub(super) program: &'a Program,
    pub(super) settings: Settings,
    pub(super) is_checked: bool,
}

/// A verdict, with what is needed to explain it.
pub struct Graded {
    /// `None` is AC.
    pub failure: Option<Failure>,
    pub usage: Usage,
    pub output: Output,
    pub stderr: Text,
    agreed: Position,
    pub(super) difference: Option<Difference>,
    pub(super) transcript: Option<Transcript>,
}

/// What a run is for.
#[derive(Clone, Copy)]
pub(super) enum Aim<'a> {
    Verdict(Option<&'a Text>),
    /// Only whether, and where, it panics. An interactor still needs the answer.
    Panic(Option<&'a Text>),
    /// Its output, which is compared with nothing.
    Output,
}

impl<'a> Grader<'a> {
    pub fn new(toolbox: &'a Toolbox<'a>) -> Result<Grader<'a>> {
        let program = toolbox.solution()?;
        toolbox.check_setup()?;
        Ok(Grader {
            toolbox,
            program,
            settings: toolbox.problem.settings.clone(),
            is_checked: false,
        })
    }

    /// The grader of the checked build, where the language has one.
    pub fn checked(&self) -> Result<Option<Grader<'a>>> {
        Ok(self.toolbox.get(Part::Checked)?.map(|program| Grader {
            toolbox: self.toolbox,
            program,
            settings: limits::relaxed(&self.toolbox.problem.settings),
            is_checked: true,
        }))
    }

    /// An error is a fault of the judge or a tool, never of the solution.
    pub fn grade(&self, input: &Text, answer: Option<&Text>) -> Result<Graded> {
        let runner = &self.toolbox.session.runner;
        let aim = Aim::Verdict(answer);
        let graded = runner.take_turn(false, || self.attempt(input, aim))?;
        let has_company = self.toolbox.session.pool.current_num_threads() > 1;
        if has_company && limits::is_borderline(&graded.usage, &self.settings) {
            return runner.take_turn(true, || self.attempt(input, aim));
        }
        Ok(graded)
    }

    /// Runs the solution for its output alone; only a broken limit or a crash fails.
    pub fn solve(&self, input: &Text) -> Result<Graded> {
        self.attempt(input, Aim::Output)
    }

    pub(super) fn attempt(&self, input: &Text, aim: Aim) -> Result<Graded> {
        let mut job = self.program.job(limits::for_solution(&self.settings));
        if self.is_checked {
            job.environment.push(("RUST_BACKTRACE".into(), "1".into()));
        }
        let answer = match aim {
            Aim::Verdict(answer) | Aim::Panic(answer) => answer,
            Aim::Output => None,
        };
        if let Some(interactor) = self.toolbox.tool(Role::Interactor)? {
            return self.interact(job, interactor, input, answer);
        }
        let checker = self.toolbox.tool(Role::Checker)?;
        let wanted = match aim {
            Aim::Panic(_) => Wanted::Nothing,
            Aim::Verdict(Some(answer)) if checker.is_none() => Wanted::Unless(answer),
            _ => Wanted::Output,
        };
        let mut graded = self.run_alone(&job, input, wanted)?;
        if let (Aim::Verdict(_), None, Output::Text(output)) =
            (aim, &graded.failure, &graded.output)
        {
            if let Some(checker) = checker {
                graded.failure = self.ask(checker, (input, answer), output)?;
            } else {
                let answer =
                    answer.ok_or_else(|| anyhow::anyhow!("there is no answer to compare with"))?;
                graded.difference =
                    compare::compare(answer, output, graded.agreed, self.settings.rules)?;
                graded.failure =
                    graded
                        .difference
                        .as_ref()
                        .map(|difference| match difference.is_layout_only {
                            true => Verdict::PresentationError.because(&difference.message),
                            false => Verdict::WrongAnswer.because(&difference.message),
                        });
            }
        }
        Ok(graded)
    }

    /// Runs a solution that talks to nobody, on the streams or the named files.
    fn run_alone(&self, job: &Job, input: &Text, wanted: Wanted) -> Result<Graded> {
        let mut slot = self.toolbox.session.runner.slot()?;
        let mut stdin = input;
        if let Some(name) = &self.settings.input_file {
            slot.put_file(name, input)?;
            stdin = Text::empty();
        }
        let Some(name) = &self.settings.output_file else {
            return self.assess(slot.run(job, stdin, wanted)?);
        };
        let mut finished = slot.run(job, stdin, Wanted::Output)?;
        let written = slot.take_file(name)?;
        if written
            .as_ref()
            .is_some_and(|text| text.len() > job.limits.output)
        {
            finished.usage.ending = Ending::Stopped(Stop::Output);
        }
        let mut graded = self.assess(finished)?;
        match written {
            Some(written) => graded.output = Output::Text(written),
            None if graded.failure.is_none() => {
                let instead = match &graded.output {
                    Output::Text(text) if !text.is_empty() => {
                        "; it printed to standard output instead"
                    }
                    _ => "",
                };
                let message = format!(
                    "the solution wrote no file {name}, which output_file asks for{instead}"
                );
                graded.failure = Some(Verdict::WrongAnswer.because(message));
            }
            None => {}
        }
        Ok(graded)
    }

    /// A broken limit outranks a crash.
    fn assess(&self, finished: Finished) -> Result<Graded> {
        let (usage, settings) = (finished.usage, &self.settings);
        let last_words = match finished.succeeded() {
            true => String::new(),
            false => crash::last_words(&finished.stderr)?,
        };
        let crashed = || {
            crash::describe(&usage, &last_words, settings, &self.program.compiled_name)
                .map(|why| Verdict::RuntimeError.because(why))
        };
        Ok(Graded {
            failure: limits::broken(&usage, &last_words, settings).or_else(crashed),
            usage,
            output: finished.stdout,
            agreed: finished.agreed,
            stderr: finished.stderr,
            difference: None,
            transcript: None,
        })
    }

    fn ask(
        &self,
        checker: &Program,
        case: (&Text, Option<&Text>),
        output: &Text,
    ) -> Result<Option<Failure>> {
        let mut slot = self.toolbox.session.runner.slot()?;
        let call = Call::prepare(self.settings.protocol, slot.folder(), case, Some(output))?;
        let mut job = checker.job(limits::for_tool(&self.settings));
        job.command.extend(call.arguments.iter().cloned());
        let stdin = match self.settings.protocol {
            Protocol::Testlib => Text::empty(),
            Protocol::Kattis => output,
        };
        let finished = slot.run(&job, stdin, Wanted::Nothing)?;
        call.decision(checker, "checker", &finished, &self.settings)
    }

    fn interact(
        &self,
        mut job: Job,
        interactor: &Program,
        input: &Text,
        answer: Option<&Text>,
    ) -> Result<Graded> {
        let (runner, settings) = (&self.toolbox.session.runner, &self.settings);
        let (mut own_slot, mut their_slot) = (runner.slot()?, runner.slot()?);
        let call = Call::prepare(
            settings.protocol,
            their_slot.folder(),
            (input, answer),
            None,
        )?;
        let mut their_job = interactor.job(limits::for_tool(settings));
        their_job.command.extend(call.arguments.iter().cloned());
        // Each waits while the other thinks, and the interactor must outlast the solution.
        let stall = job.limits.wall;
        job.limits.wall += their_job.limits.cpu;
        their_job.limits.wall = job.limits.wall + Duration::from_secs(2);

        let accepting = protocol::accepting_status(settings.protocol);
        let dialogue = run::converse(
            (&mut own_slot, &job),
            (&mut their_slot, &their_job),
            stall,
            accepting,
        )?;
        let rejection = call.decision(interactor, "interactor", &dialogue.interactor, settings)?;
        let mut graded = self.assess(dialogue.solution)?;
        if let Some(failure) = &mut graded.failure
            && graded.usage.ending == Ending::Stopped(Stop::Wall)
        {
            failure.message += "\ndid it flush its output, with a newline, after each message?";
        }
        graded.failure = match dialogue.interactor_ended_first {
            true => rejection.or(graded.failure),
            false => graded.failure.or(rejection),
        };
        graded.transcript = Some(dialogue.transcript);
        if graded.failure.is_none()
            && settings.protocol == Protocol::Testlib
            && let Some(checker) = self.toolbox.tool(Role::Checker)?
        {
            let summary = Text::open(&call.output).unwrap_or(Text::Memory(Vec::new()));
            graded.failure = self.ask(checker, (input, answer), &summary)?;
        }
        Ok(graded)
    }
}
