//! Runs a solution on one input and decides its verdict.

use std::sync::atomic::Ordering;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use judge_exec::{
    Dialogue, Ending, Finished, Listener, Output, Stall, Stop, Task, Transcript, Usage, Wanted,
};
use judge_model::config::{Protocol, Settings};
use judge_model::text::{Position, Text};
use judge_model::verdict::{Failure, Verdict};

use super::answerless::Hearing;
use super::convention::{Call, NextPass, Pass, Ruling};
use super::reported::Reported;
use super::{Answer, Material, Toolbox, convention, crash, limits, machine};
use crate::build::Program;
use crate::compare;
use crate::compare::Difference;
use crate::problem::Role;

pub struct Grader<'a> {
    pub toolbox: &'a Toolbox<'a>,
    pub program: &'a Program,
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
    /// Nothing has judged the output, as the answer is waived.
    pub is_uncompared: bool,
    /// The tool that judged it read an answer, and there was none to give it.
    pub lacked_answer: bool,
    pub is_from_checked_build: bool,
    /// With the tool's words.
    pub(super) reported: Option<(Reported, String)>,
    agreed: Position,
    next_pass: Option<NextPass>,
    pub(super) difference: Option<Difference>,
    pub(super) transcript: Option<Transcript>,
}

/// What a run is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    Verdict,
    /// The same, with no other program running.
    VerdictAlone,
    /// Only whether, and where, it crashes.
    Crash,
}

impl<'a> Grader<'a> {
    pub fn new(toolbox: &'a Toolbox<'a>) -> Result<Grader<'a>> {
        let grader = Grader::alone(toolbox)?;
        toolbox.ensure_setup()?;
        Ok(grader)
    }

    /// One that is only to run the solution, and needs no tool.
    pub fn alone(toolbox: &'a Toolbox<'a>) -> Result<Grader<'a>> {
        Ok(Grader {
            toolbox,
            program: toolbox.solution()?,
            settings: toolbox.problem.settings.clone(),
            is_checked: false,
        })
    }

    /// An error is a fault of the machine, the judge or a tool, never of the solution.
    pub fn grade(&self, material: &Material) -> Result<Graded> {
        let is_new = !self.toolbox.has_run.load(Ordering::Relaxed);
        let graded = self.all_passes(material, Aim::Verdict)?;
        self.toolbox.has_run.store(true, Ordering::Relaxed);
        let has_company = self.toolbox.session.pool.current_num_threads() > 1;
        let is_doubtful = (has_company && limits::is_borderline(&graded.usage, &self.settings))
            || (is_new && limits::may_have_been_scanned(&graded.usage));
        match is_doubtful {
            true => self.all_passes(material, Aim::VerdictAlone),
            false => Ok(graded),
        }
    }

    /// Runs the solution for its output alone; only a broken limit or a crash fails.
    pub fn solve(&self, input: &Text) -> Result<Graded> {
        self.run_batch(input, Wanted::Output, Aim::Verdict)
    }

    /// Likewise, with no other program running, for the sake of its time.
    pub fn time(&self, input: &Text) -> Result<Graded> {
        self.run_batch(input, Wanted::Nothing, Aim::VerdictAlone)
    }

    /// Runs the solution on the judge's own standard input, for as long as the user takes.
    pub fn play(&self, listener: Listener) -> Result<Graded> {
        let mut task = self.task(Aim::Verdict);
        task.job.limits.wall = Duration::from_secs(24 * 3600);
        self.assess(self.toolbox.session.runner.run_live(&task, listener)?)
    }

    pub(super) fn all_passes(&self, material: &Material, aim: Aim) -> Result<Graded> {
        let first = Pass {
            input: &material.input,
            feedback: &[],
            terms: material.terms(&self.settings),
        };
        let mut graded = self.one_pass(first, &material.answer, aim)?;
        let mut number = 1;
        while let Some(next) = graded.next_pass.take().filter(|_| graded.failure.is_none()) {
            ensure!(
                number < self.settings.passes,
                "the validator asks for a pass after pass {number}; if that is right, raise `passes` in judge.toml"
            );
            number += 1;
            let pass = Pass {
                input: &next.input,
                feedback: &next.feedback,
                ..first
            };
            let (earlier, reported) = (graded.usage, graded.reported);
            graded = self.one_pass(pass, &material.answer, aim)?;
            if graded.failure.is_none() {
                graded.reported = graded.reported.or(reported);
            }
            graded.usage.cpu = graded.usage.cpu.max(earlier.cpu);
            graded.usage.memory = graded.usage.memory.max(earlier.memory);
            if let Some(failure) = &mut graded.failure {
                failure.message = format!("pass {number}: {}", failure.message);
            }
        }
        Ok(graded)
    }

    fn one_pass(&self, pass: Pass, answer: &Answer, aim: Aim) -> Result<Graded> {
        if let Some(interactor) = self.toolbox.tool(Role::Interactor)? {
            return self.interact(interactor, pass, answer, aim);
        }
        let checker = self.toolbox.tool(Role::Checker)?;
        // Only a Kattis checker can ask for a further pass, in which the solution may crash.
        let may_go_on = checker.is_some() && self.settings.protocol == Protocol::Kattis;
        let is_judged = match aim {
            Aim::Verdict | Aim::VerdictAlone => true,
            Aim::Crash => may_go_on,
        };
        let wanted = match (answer, checker) {
            _ if aim == Aim::Crash && !is_judged => Wanted::Nothing,
            (Answer::Known(answer), None) => Wanted::Unless(answer),
            _ => Wanted::Output,
        };
        let mut graded = self.run_batch(pass.input, wanted, aim)?;
        if let (true, None, Output::Text(output)) = (is_judged, &graded.failure, &graded.output) {
            match (checker, answer) {
                (Some(checker), _) => {
                    let ruling = self.ask_checker(checker, pass, answer, output)?;
                    graded.follow(ruling);
                }
                (None, Answer::Known(answer)) => {
                    let rules = pass.terms.comparison;
                    graded.difference = compare::compare(answer, output, graded.agreed, rules)?;
                    graded.failure = graded.difference.as_ref().map(failure_of);
                }
                (None, Answer::Waived) => graded.is_uncompared = true,
                (None, Answer::Missing) => bail!("there is no answer to compare with"),
            }
        }
        Ok(graded)
    }

    fn task(&self, aim: Aim) -> Task<'_> {
        let mut task = self.program.task(limits::for_solution(&self.settings));
        task.runs_alone = aim == Aim::VerdictAlone;
        if let Some(checks) = self
            .program
            .language
            .abilities
            .checks
            .as_ref()
            .filter(|_| self.is_checked)
        {
            task.set_variable(checks.trace_variable.0, checks.trace_variable.1);
        }
        task
    }

    /// Runs a solution that talks to nobody, on the streams or the named files.
    fn run_batch(&self, input: &Text, wanted: Wanted, aim: Aim) -> Result<Graded> {
        let (runner, settings) = (&self.toolbox.session.runner, &self.settings);
        let mut task = self.task(aim);
        task.files
            .extend(settings.input_file.as_deref().map(|name| (name, input)));
        let stdin = if task.files.is_empty() {
            input
        } else {
            Text::empty()
        };
        let Some(name) = &settings.output_file else {
            return self.assess(runner.run(&task, stdin, wanted)?);
        };
        task.wanted_back.push(name);
        let mut finished = runner.run(&task, stdin, Wanted::Output)?;
        let written = finished.left.take(name);
        if written
            .as_ref()
            .is_some_and(|text| text.len() > settings.output_limit.0)
        {
            finished.usage.ending = Ending::Stopped(Stop::Output);
        }
        let mut graded = self.assess(finished)?;
        match written {
            Some(written) => graded.output = Output::Text(written),
            None if graded.failure.is_none() => {
                let has_printed = matches!(&graded.output, Output::Text(text) if !text.is_empty());
                let instead = if has_printed {
                    "; it printed to standard output instead"
                } else {
                    ""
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

    /// The machine's fault outranks a broken limit, and that a crash.
    fn assess(&self, finished: Finished) -> Result<Graded> {
        let (usage, settings) = (finished.usage, &self.settings);
        if let Some(fault) = machine::fault(self.program, &finished, limits::for_solution(settings))
        {
            bail!("the solution could not run as it would on the site: {fault}");
        }
        let last_words = match finished.succeeded() {
            true => String::new(),
            false => crash::last_words(&finished.stderr)?,
        };
        let crashed = || {
            let why = crash::describe(&usage, &last_words, settings, self.program)?;
            Some(Verdict::RuntimeError.because(why))
        };
        Ok(Graded {
            failure: limits::broken(&usage, &last_words, settings).or_else(crashed),
            usage,
            output: finished.stdout,
            agreed: finished.agreed,
            stderr: finished.stderr,
            is_uncompared: false,
            lacked_answer: false,
            is_from_checked_build: self.is_checked,
            reported: None,
            next_pass: None,
            difference: None,
            transcript: None,
        })
    }

    fn call<'b>(
        &'b self,
        role: Role,
        tool: &'b Program,
        pass: Pass<'b>,
        answer: Option<&'b Text>,
    ) -> Call<'b> {
        Call {
            role,
            tool,
            settings: &self.settings,
            pass,
            answer,
        }
    }

    fn ask_checker(
        &self,
        checker: &Program,
        pass: Pass,
        answer: &Answer,
        output: &Text,
    ) -> Result<Option<Ruling>> {
        let hearing = Hearing {
            toolbox: self.toolbox,
            role: Role::Checker,
            input: pass.input,
            answer,
            output: Some(output),
        };
        hearing.rule(&mut |answer| {
            let call = self.call(Role::Checker, checker, pass, answer);
            let (task, stdin) = call.task(Some(output));
            call.ruling(&mut self.toolbox.run_tool(&task, stdin)?)
        })
    }

    fn interact(
        &self,
        interactor: &Program,
        pass: Pass,
        answer: &Answer,
        aim: Aim,
    ) -> Result<Graded> {
        let hearing = Hearing {
            toolbox: self.toolbox,
            role: Role::Interactor,
            input: pass.input,
            answer,
            output: None,
        };
        let mut last = None;
        let ruling = hearing.rule(&mut |answer| {
            let call = self.call(Role::Interactor, interactor, pass, answer);
            let accepting = convention::accepting_status(self.settings.protocol);
            let runner = &self.toolbox.session.runner;
            let mut dialogue = runner.converse(&self.task(aim), &call.task(None).0, accepting)?;
            let summary = dialogue.interactor.left.take(convention::OUTPUT);
            let (graded, ruling) = self.rank(&call, dialogue)?;
            last = Some((graded, summary));
            Ok(ruling)
        })?;
        let Some((mut graded, summary)) = last else {
            bail!("the interactor fails on an input that has no answer");
        };
        graded.follow(ruling);
        if graded.failure.is_none()
            && self.settings.protocol == Protocol::Testlib
            && let Some(checker) = self.toolbox.tool(Role::Checker)?
        {
            let summary = summary.as_ref().unwrap_or(Text::empty());
            graded.follow(self.ask_checker(checker, pass, answer, summary)?);
        }
        Ok(graded)
    }

    /// The ruling holds the failure that counts, whichever side it comes from.
    fn rank(&self, call: &Call, mut dialogue: Dialogue) -> Result<(Graded, Ruling)> {
        let mut graded = self.assess(dialogue.solution)?;
        graded.transcript = Some(dialogue.transcript);
        let mut own_failure = graded.failure.take();
        if let Some(failure) = &mut own_failure {
            failure.message += match dialogue.stall {
                Some(Stall::BothListen) => {
                    "\ndid it flush its output, with a newline, after each message?"
                }
                Some(Stall::BothSpeak) => {
                    "\nboth sides are stuck writing: does it read each reply?"
                }
                Some(Stall::SolutionRests) | None => "",
            };
        }
        let ruling = match (own_failure, dialogue.interactor_ended_first) {
            // Whatever became of the interactor then, the solution's end was the cause.
            (failure @ Some(_), false) => Ruling {
                failure,
                ..Ruling::default()
            },
            (own_failure, ended_first) => {
                let ruling = call.ruling(&mut dialogue.interactor).map_err(|error| match ended_first {
                    true => error,
                    false => anyhow::anyhow!("{error:#}\nthe solution had ended by then; does the interactor expect that?"),
                })?;
                let reported = ruling.reported.clone().filter(|_| own_failure.is_none());
                Ruling {
                    failure: ruling.failure.or(own_failure),
                    reported,
                    ..ruling
                }
            }
        };
        Ok((graded, ruling))
    }
}

impl Graded {
    /// `None` is a tool that cannot judge without the answer that was waived.
    fn follow(&mut self, ruling: Option<Ruling>) {
        self.is_uncompared = ruling.is_none();
        let ruling = ruling.unwrap_or_default();
        (self.failure, self.next_pass) = (ruling.failure, ruling.next_pass);
        self.lacked_answer |= ruling.lacked_answer;
        self.reported = ruling.reported.or(self.reported.take());
    }
}

fn failure_of(difference: &Difference) -> Failure {
    match difference.is_layout_only {
        true => Verdict::PresentationError.because(&difference.message),
        false => Verdict::WrongAnswer.because(&difference.message),
    }
}
