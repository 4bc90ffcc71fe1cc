//! Runs one task, or two that talk, and collects what they leave.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use judge_model::text::{Position, Text};
use parking_lot::{Mutex, RwLock};

use crate::capture::{Capture, Keep, Output};
use crate::scratch::{self, OutputFiles};
use crate::sys;
use crate::sys::{Cancel, Ending, Launcher, Listener, Side, Stall, Stop, Stream, Usage};
use crate::task::Task;
use crate::transcript::Transcript;

/// How many times a run is tried while suspensions of the judge keep making it time out.
const TRIES: usize = 3;

pub struct Runner {
    /// The folder for scratch folders and large texts.
    pub temp_dir: PathBuf,
    pub cancel: Cancel,
    idle: Mutex<Vec<Launcher>>,
    turns: RwLock<()>,
}

/// A program that has ended.
pub struct Finished {
    pub usage: Usage,
    pub stdout: Output,
    /// Up to here the output is known to be the answer.
    pub agreed: Position,
    pub stderr: Text,
    pub leftovers: OutputFiles,
}

impl Finished {
    pub fn succeeded(&self) -> bool {
        self.usage.ending == Ending::Exited(0)
    }

    /// The message of `env` or a shell, if it exited because it could not find the command to
    /// start.
    pub fn missing_command(&self) -> Option<String> {
        if self.usage.ending != Ending::Exited(127) {
            return None;
        }
        let said = self.stderr.tail(2000).ok()?;
        let tells = |line: &&str| line.contains("env: ") || line.ends_with(" not found");
        (String::from_utf8_lossy(&said).lines().find(tells)).map(String::from)
    }

    fn timed_out_by_suspension(&self) -> bool {
        self.usage.judge_was_suspended && self.usage.ending == Ending::Stopped(Stop::Wall)
    }
}

pub struct Dialogue {
    pub solution: Finished,
    pub interactor: Finished,
    pub interactor_ended_first: bool,
    pub stall: Option<Stall>,
    pub transcript: Transcript,
}

impl Runner {
    pub fn new(temp_dir: PathBuf, cancel: Cancel) -> Runner {
        Runner {
            temp_dir,
            cancel,
            idle: Mutex::default(),
            turns: RwLock::default(),
        }
    }

    pub fn run(&self, task: &Task, input: &Text, keep: Keep) -> Result<Finished> {
        let attempt = || self.run_once(task, input, keep);
        self.run_with_retries(task, attempt, Finished::timed_out_by_suspension)
    }

    /// The program reads the judge's own standard input, which must be no file of the user's, and
    /// `listener` gets what it prints as it comes.
    pub fn run_live(&self, task: &Task, listener: Listener) -> Result<Finished> {
        let mut launcher = self.launcher()?;
        let job = scratch::prepare(launcher.scratch(), task)?;
        let mut capture = Capture::new(&self.temp_dir, Keep::Nothing, job.limits.output);
        let mut record = |stream, bytes: &[u8]| {
            capture
                .record(stream, bytes)
                .and_then(|()| listener(stream, bytes))
        };
        let usage = (launcher.run(&job, sys::stdin_file()?, true, &mut record, &self.cancel))
            .with_context(|| format!("cannot run {}", task.name))?;
        self.finish(launcher, task, usage, capture)
    }

    /// Runs both, connected to each other. `accepting` is the exit status with which the interactor
    /// accepts.
    pub fn converse(&self, solution: &Task, interactor: &Task, accepting: i32) -> Result<Dialogue> {
        let attempt = || self.converse_once(solution, interactor, accepting);
        self.run_with_retries(solution, attempt, |dialogue| {
            dialogue.solution.timed_out_by_suspension()
                || dialogue.interactor.timed_out_by_suspension()
        })
    }

    fn run_with_retries<T>(
        &self,
        task: &Task,
        attempt: impl Fn() -> Result<T>,
        timed_out_by_suspension: fn(&T) -> bool,
    ) -> Result<T> {
        let _alone = task.runs_alone.then(|| self.turns.write());
        let _shared = (!task.runs_alone).then(|| self.turns.read());
        for _ in 0..TRIES {
            let outcome = attempt()?;
            if !timed_out_by_suspension(&outcome) {
                return Ok(outcome);
            }
        }
        bail!("the judge was suspended or starved during {TRIES} runs in a row; run it again")
    }

    fn run_once(&self, task: &Task, input: &Text, keep: Keep) -> Result<Finished> {
        let mut launcher = self.launcher()?;
        let job = scratch::prepare(launcher.scratch(), task)?;
        let stdin =
            (input.private_copy(&self.temp_dir)).context("cannot copy a program's input")?;
        let mut capture = Capture::new(&self.temp_dir, keep, job.limits.output);
        let mut listener = |stream, bytes: &[u8]| capture.record(stream, bytes);
        let wants_output = !matches!(keep, Keep::Nothing);
        let usage = (launcher.run(&job, stdin, wants_output, &mut listener, &self.cancel))
            .with_context(|| format!("cannot run {}", task.name))?;
        self.finish(launcher, task, usage, capture)
    }

    fn converse_once(
        &self,
        solution: &Task,
        interactor: &Task,
        accepting: i32,
    ) -> Result<Dialogue> {
        let (mut solution_launcher, mut interactor_launcher) = (self.launcher()?, self.launcher()?);
        let solution_job = scratch::prepare(solution_launcher.scratch(), solution)?;
        let interactor_job = scratch::prepare(interactor_launcher.scratch(), interactor)?;
        let mut own = Capture::new(&self.temp_dir, Keep::All, solution_job.limits.output);
        let mut theirs = Capture::new(&self.temp_dir, Keep::Nothing, interactor_job.limits.output);
        let transcript = Mutex::new(Transcript::default());
        let record = |side, capture: &mut Capture, stream, bytes: &[u8]| {
            if stream == Stream::Output {
                transcript.lock().record(side, bytes);
            }
            capture.record(stream, bytes)
        };
        let mut on_solution_output =
            |stream, bytes: &[u8]| record(Side::Solution, &mut own, stream, bytes);
        let mut on_interactor_output =
            |stream, bytes: &[u8]| record(Side::Interactor, &mut theirs, stream, bytes);
        let ended = sys::converse(
            (
                &mut solution_launcher,
                &solution_job,
                &mut on_solution_output,
            ),
            (
                &mut interactor_launcher,
                &interactor_job,
                &mut on_interactor_output,
            ),
            accepting,
            &self.cancel,
        )
        .with_context(|| format!("cannot run {} with {}", solution.name, interactor.name))?;
        Ok(Dialogue {
            solution: self.finish(solution_launcher, solution, ended.solution, own)?,
            interactor: self.finish(interactor_launcher, interactor, ended.interactor, theirs)?,
            interactor_ended_first: ended.interactor_ended_first,
            stall: ended.stall,
            transcript: transcript.into_inner(),
        })
    }

    /// An idle launcher with an empty scratch folder.
    fn launcher(&self) -> Result<Launcher> {
        self.cancel.check()?;
        let idle = self.idle.lock().pop();
        idle.map_or_else(|| Launcher::spawn(&self.temp_dir), Ok)
            .with_context(|| format!("cannot start a process in {}", self.temp_dir.display()))
    }

    fn finish(
        &self,
        launcher: Launcher,
        task: &Task,
        usage: Usage,
        capture: Capture,
    ) -> Result<Finished> {
        let leftovers = scratch::collect(launcher.scratch(), task, &self.temp_dir)?;
        if scratch::empty(launcher.scratch()).is_ok() {
            self.idle.lock().push(launcher);
        }
        task.ensure_unchanged()?;
        let (stdout, agreed, stderr) = capture
            .finish()
            .context("cannot store a program's output")?;
        Ok(Finished {
            usage,
            stdout,
            agreed,
            stderr,
            leftovers,
        })
    }
}
