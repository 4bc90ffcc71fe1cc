//! Runs a solution against an interactor, passing on and recording what each says.
//!
//! Who ended first is settled by cause, not by the clock. When the solution fails, the interactor
//! is kept from seeing the end of its input until it has dealt with all that was said and asks for
//! more. If it ends before that, it decided on the solution's words alone.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::capture::{ErrorLog, OutputLog, Source};
use super::{Finished, Output, PATIENCE, Slot, Wanted};
use crate::sys::{self, Ending, Handle, Interest, Job, Pipe, Stop, Usage};
use crate::text::Text;

/// How long an interactor that neither computes nor reads may take over the last words.
const LAST_WORDS: Duration = Duration::from_secs(1);
/// How much we hold for a side that does not read, before the other side has to wait.
const BACKLOG: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Solution,
    Interactor,
}

/// The end of a dialogue, a line at a time.
#[derive(Default)]
pub struct Transcript {
    pub lines: VecDeque<(Side, Vec<u8>)>,
    pub earlier_lines: u64,
    /// The last line has no line break yet.
    pub is_mid_line: bool,
}

impl Transcript {
    const LINES: usize = 12;
    const LINE_BYTES: usize = 400;

    fn record(&mut self, side: Side, bytes: &[u8]) {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            if !(self.is_mid_line && self.lines.back().is_some_and(|line| line.0 == side)) {
                self.lines.push_back((side, Vec::new()));
            }
            let text = piece.strip_suffix(b"\n");
            self.is_mid_line = text.is_none();
            if let Some((_, line)) = self.lines.back_mut() {
                let room = Transcript::LINE_BYTES - line.len();
                line.extend(text.unwrap_or(piece).iter().take(room));
            }
            if self.lines.len() > Transcript::LINES {
                self.lines.pop_front();
                self.earlier_lines += 1;
            }
        }
    }
}

pub struct Dialogue {
    pub solution: Finished,
    pub interactor: Finished,
    /// The interactor ended without having seen the end of the solution's output.
    pub interactor_ended_first: bool,
    pub transcript: Transcript,
}

/// One program, and the words on their way to it.
struct Party<'a, 'b> {
    slot: &'b mut Slot<'a>,
    job: &'b Job,
    stdin: Option<Pipe>,
    unsent: VecDeque<u8>,
    stdout: Source,
    errors: ErrorLog<'a>,
    usage: Option<Usage>,
}

impl<'a, 'b> Party<'a, 'b> {
    fn start(slot: &'b mut Slot<'a>, job: &'b Job) -> Result<Party<'a, 'b>> {
        let (stdin, their_stdin): (Pipe, Handle) = Pipe::to_program()?;
        let (stdout, their_stdout) = Source::open()?;
        Ok(Party {
            errors: slot.start(job, their_stdin, their_stdout)?,
            slot,
            job,
            stdin: Some(stdin),
            unsent: VecDeque::new(),
            stdout,
            usage: None,
        })
    }

    /// Its output, its errors, its end, and room in its input.
    fn interests(&self, listener: &Party) -> [Option<Interest<'_>>; 4] {
        let stdin = self.stdin.as_ref().filter(|_| !self.unsent.is_empty());
        let has_room = listener.unsent.len() < BACKLOG || self.usage.is_some();
        [
            self.stdout.interest().filter(|_| has_room),
            self.errors.source.interest(),
            (self.usage.is_none()).then(|| self.slot.launcher().finished()),
            stdin.map(Pipe::writable),
        ]
    }

    /// Handles what is ready, and returns what the program said.
    fn serve(&mut self, [has_output, has_errors, ended, _]: [bool; 4]) -> Result<&[u8]> {
        if has_errors {
            self.errors.read(&mut self.slot.buffer)?;
        }
        if ended {
            self.usage = Some(self.slot.usage(self.job)?);
        }
        Ok(match has_output {
            true => self.stdout.read(&mut self.slot.buffer),
            false => &[],
        })
    }

    /// Words for a program that no longer listens are dropped, so the speaker gets no SIGPIPE.
    fn hear(&mut self, words: &[u8]) {
        self.unsent.extend(words);
        if !self.unsent.is_empty() {
            let front = self.unsent.as_slices().0;
            let sent = self.stdin.as_ref().and_then(|pipe| pipe.write(front));
            self.unsent.drain(..sent.unwrap_or(self.unsent.len()));
        }
    }

    fn stop(&self, reason: Stop) -> Result<()> {
        if self.usage.is_none() {
            self.slot.launcher().stop(reason)?;
        }
        Ok(())
    }

    fn is_done(&self) -> bool {
        self.usage.is_some() && !self.stdout.is_open() && !self.errors.source.is_open()
    }

    fn wants_more(&self) -> bool {
        self.stdin.as_ref().is_none_or(Pipe::is_drained) && self.slot.launcher().awaits_input()
    }
}

/// Runs both to their ends. The solution is stopped as idle after `stall` of silence on both sides,
/// and at once when the interactor ends with any status but `accepting`.
pub fn converse<'a>(
    (solution_slot, solution_job): (&mut Slot<'a>, &Job),
    (interactor_slot, interactor_job): (&mut Slot<'a>, &Job),
    stall: Duration,
    accepting: i32,
) -> Result<Dialogue> {
    let runner = solution_slot.runner;
    let mut interactor = Party::start(interactor_slot, interactor_job)?;
    let mut solution = Party::start(solution_slot, solution_job)?;
    let mut output = OutputLog::new(&runner.spare, Wanted::Output, solution_job.limits.output);
    let mut transcript = Transcript::default();
    let mut last_activity = Instant::now();
    while !(solution.is_done() && interactor.is_done()) {
        runner.cancel.check()?;
        let is_holding_back = solution.usage.is_some() && interactor.stdin.is_some();
        let timeout = if is_holding_back {
            PATIENCE / 10
        } else {
            PATIENCE
        };
        let ([a, b, c, d], [e, f, g, h]) = (
            solution.interests(&interactor),
            interactor.interests(&solution),
        );
        let [a, b, c, d, e, f, g, h] = sys::wait_for([a, b, c, d, e, f, g, h], timeout)?;
        let (solution_ready, interactor_ready) = ([a, b, c, d], [e, f, g, h]);
        let (anyone_spoke, solution_ended, interactor_ended) = (a || e, c, g);

        let was_within_limit = !output.is_past_limit();
        let words = solution.serve(solution_ready)?;
        transcript.record(Side::Solution, words);
        output.push(words)?;
        interactor.hear(words);
        let words = interactor.serve(interactor_ready)?;
        transcript.record(Side::Interactor, words);
        solution.hear(words);

        let has_accepted = |usage: Usage| usage.ending == Ending::Exited(accepting);
        if was_within_limit && output.is_past_limit() {
            solution.stop(Stop::Output)?;
        } else if interactor_ended && !interactor.usage.is_some_and(has_accepted) {
            solution.stop(Stop::Unwanted)?;
        }
        let is_quiet = last_activity.elapsed() > LAST_WORDS.min(stall) / 4;
        let is_busy = |party: &Party| party.slot.launcher().is_busy();
        if anyone_spoke || solution_ended || (is_quiet && is_busy(&interactor)) {
            last_activity = Instant::now();
        } else if last_activity.elapsed() > stall && !is_busy(&solution) {
            solution.stop(Stop::Wall)?;
        }

        if !interactor.stdout.is_open() && solution.unsent.is_empty() {
            solution.stdin = None;
        }
        if !solution.stdout.is_open() && interactor.unsent.is_empty() && interactor.usage.is_none()
        {
            let is_rested = last_activity.elapsed() > LAST_WORDS;
            let may_see_the_end = match solution.usage {
                Some(usage) if usage.ending == Ending::Exited(0) => true,
                Some(_) => is_rested || interactor.wants_more(),
                // It closed its output and runs on.
                None => is_quiet && interactor.wants_more(),
            };
            if may_see_the_end {
                interactor.stdin = None;
            }
        }
    }
    let finished = |party: Party, stdout| -> Result<Finished> {
        Ok(Finished {
            agreed: Default::default(),
            usage: party
                .usage
                .expect("the loop ends only when both have ended"),
            stderr: party.errors.finish()?,
            stdout,
        })
    };
    if let Some(usage) = solution.usage.as_mut().filter(|_| output.is_past_limit()) {
        usage.ending = Ending::Stopped(Stop::Output);
    }
    Ok(Dialogue {
        interactor_ended_first: interactor.stdin.is_some(),
        solution: finished(solution, output.finish()?)?,
        interactor: finished(interactor, Output::Text(Text::Memory(Vec::new())))?,
        transcript,
    })
}
