//! Runs programs under limits and collects what they print.

mod capture;
mod dialogue;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::time::Duration;

use anyhow::{Context, Result, bail};

use crate::sys::{self, Ending, Handle, Job, Launcher, Stop, Usage};
use crate::text::{Position, Spool, Text};
use crate::workspace::files;
pub use capture::Output;
use capture::{ErrorLog, OutputLog, Source};
pub use dialogue::{Side, Transcript, converse};

/// How soon a cancellation is noticed.
const PATIENCE: Duration = Duration::from_millis(25);
/// How long a program runs before its pipes are read.
const HEAD_START: Duration = Duration::from_millis(2);
const READ_SIZE: usize = 128 << 10;

/// Ends the work of a runner early. An interrupt of the judge does so too.
#[derive(Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn set(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed) || sys::interrupted()
    }

    fn check(&self) -> Result<()> {
        if self.is_set() {
            bail!("interrupted");
        }
        Ok(())
    }
}

pub struct Runner {
    /// The folder for scratch folders and large texts.
    pub spare: PathBuf,
    pub cancel: Cancel,
    idle: Mutex<Vec<(Launcher, Vec<u8>)>>,
    turns: RwLock<()>,
}

/// A program that has ended.
pub struct Finished {
    pub usage: Usage,
    pub stdout: Output,
    /// Up to here the output is known to be the answer.
    pub agreed: Position,
    pub stderr: Text,
}

impl Finished {
    pub fn succeeded(&self) -> bool {
        self.usage.ending == Ending::Exited(0)
    }
}

impl Runner {
    pub fn new(spare: PathBuf, cancel: Cancel) -> Runner {
        // What a killed judge left behind.
        files::prune(&spare, 0, Duration::from_secs(24 * 3600));
        Runner {
            spare,
            cancel,
            idle: Mutex::default(),
            turns: RwLock::default(),
        }
    }

    /// A place to run one program, with an empty scratch folder.
    pub fn slot(&self) -> Result<Slot<'_>> {
        self.cancel.check()?;
        let idle = (self.idle.lock().unwrap_or_else(PoisonError::into_inner)).pop();
        let (launcher, buffer) = match idle {
            Some(idle) => idle,
            None => {
                let launcher = Launcher::spawn(&self.spare).with_context(|| {
                    format!(
                        "cannot start a process in {}; try a lower -j",
                        self.spare.display()
                    )
                })?;
                (launcher, vec![0; READ_SIZE])
            }
        };
        Ok(Slot {
            runner: self,
            launcher: Some(launcher),
            buffer,
            in_use: false,
        })
    }

    /// Does `work` beside other work, or `alone`. Turns must not be nested.
    pub fn take_turn<T>(&self, alone: bool, work: impl FnOnce() -> T) -> T {
        let _alone = alone.then(|| self.turns.write());
        let _shared = (!alone).then(|| self.turns.read());
        work()
    }

    /// Runs a program that needs no files.
    pub fn run(&self, job: &Job, input: &Text) -> Result<Finished> {
        self.take_turn(false, || self.slot()?.run(job, input, Wanted::Output))
    }
}

/// What to keep of a program's standard output.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    Output,
    /// Output that equals this answer need not be stored.
    Unless(&'a Text),
    Nothing,
}

pub struct Slot<'a> {
    runner: &'a Runner,
    /// Taken only by `drop`.
    launcher: Option<Launcher>,
    buffer: Vec<u8>,
    /// A program may still be running, so the launcher cannot serve another.
    in_use: bool,
}

impl Slot<'_> {
    fn launcher(&self) -> &Launcher {
        self.launcher
            .as_ref()
            .expect("a slot has its launcher until it is dropped")
    }

    /// The program's working folder.
    pub fn folder(&self) -> &Path {
        self.launcher().scratch()
    }

    pub fn put_file(&self, name: &str, text: &Text) -> std::io::Result<()> {
        text.write_to(&mut std::fs::File::create(self.folder().join(name))?)
    }

    /// A copy of a file that the program wrote, if it did.
    pub fn take_file(&self, name: &str) -> std::io::Result<Option<Text>> {
        let Ok(written) = Text::open(&self.folder().join(name)) else {
            return Ok(None);
        };
        let mut copy = Spool::new(&self.runner.spare);
        written.write_to(&mut copy)?;
        copy.finish().map(Some)
    }

    pub fn run(&mut self, job: &Job, input: &Text, wanted: Wanted) -> Result<Finished> {
        let spare = &self.runner.spare;
        let (mut stdout, stdout_handle) = match wanted {
            Wanted::Nothing => (Source::default(), sys::null_device()?),
            _ => Source::open()?,
        };
        let mut output = OutputLog::new(spare, wanted, job.limits.output);
        let mut errors = self.start(job, input.as_stdin()?, stdout_handle)?;
        // Most runs are over at once, and then waking for each pipe would cost a tenth of them.
        let [mut has_ended] = sys::wait_for([Some(self.launcher().finished())], HEAD_START)?;
        // The program can end with output still in the pipes.
        while !has_ended || stdout.is_open() || errors.source.is_open() {
            self.runner.cancel.check()?;
            let launcher = (!has_ended).then(|| self.launcher().finished());
            let interests = [stdout.interest(), errors.source.interest(), launcher];
            let timeout = if has_ended { Duration::ZERO } else { PATIENCE };
            let [has_output, has_errors, ended] = sys::wait_for(interests, timeout)?;
            if has_output {
                let was_within_limit = !output.is_past_limit();
                let bytes = stdout.read(&mut self.buffer);
                output
                    .push(bytes)
                    .context("cannot store a program's output")?;
                if was_within_limit && output.is_past_limit() {
                    self.launcher().stop(Stop::Output)?;
                }
            }
            if has_errors {
                errors.read(&mut self.buffer)?;
            }
            if has_ended && !has_output && !has_errors {
                break;
            }
            has_ended |= ended;
        }
        let mut usage = self.usage(job)?;
        if output.is_past_limit() {
            usage.ending = Ending::Stopped(Stop::Output);
        }
        Ok(Finished {
            usage,
            agreed: output.agreed,
            stdout: output.finish()?,
            stderr: errors.finish()?,
        })
    }

    fn usage(&mut self, job: &Job) -> Result<Usage> {
        let usage = (self.launcher().usage())
            .with_context(|| format!("cannot run {}", job.command[0].display()))?;
        self.in_use = false;
        Ok(usage)
    }
}

impl<'a> Slot<'a> {
    fn start(&mut self, job: &Job, stdin: Handle, stdout: Handle) -> Result<ErrorLog<'a>> {
        let (source, stderr) = Source::open()?;
        self.in_use = true;
        self.launcher().start(job, [stdin, stdout, stderr])?;
        Ok(ErrorLog::new(source, &self.runner.spare, job.limits.output))
    }
}

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        if !self.in_use
            && empty_folder(self.folder()).is_ok()
            && let Some(launcher) = self.launcher.take()
        {
            let mut idle = self
                .runner
                .idle
                .lock()
                .unwrap_or_else(PoisonError::into_inner);
            idle.push((launcher, std::mem::take(&mut self.buffer)));
        }
    }
}

/// Most programs leave nothing, and looking is much cheaper than making a new folder.
fn empty_folder(folder: &Path) -> std::io::Result<()> {
    if folder.read_dir()?.next().is_some() {
        std::fs::remove_dir_all(folder)?;
        std::fs::create_dir(folder)?;
    }
    Ok(())
}
