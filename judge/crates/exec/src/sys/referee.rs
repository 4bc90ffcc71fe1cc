//! The rules of a dialogue: whose time is running, and who ended first.
//!
//! Who ended first is settled by cause, not by the clock. When the solution fails, the interactor
//! never sees the end of its input: it gets to deal with all that was said, and is stopped when it
//! asks for more. If it ends before that, it decided on the solution's words alone.

use std::io;
use std::time::Duration;

use super::watchdog::PATIENCE;
use super::{Conversation, Ending, Job, Limits, Side, Stall, Stop, Usage};

/// How long an interactor that neither computes nor reads may take over the last words.
const LAST_WORDS: Duration = Duration::from_secs(1);
/// How much is held for a side that does not read, before the other side has to wait.
pub(super) const BACKLOG: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Activity {
    Computing,
    /// It has read all that it was sent, and waits for more.
    Listening,
    /// It sleeps, or the system does not tell what it waits for.
    Resting,
}

/// One program in a dialogue, as a system's relay presents it.
pub(super) trait Party {
    /// `None` while it runs.
    fn usage(&self) -> Option<Usage>;
    fn activity(&self) -> Activity;
    /// How many bytes the relay holds for it.
    fn backlog(&self) -> usize;
    fn has_output_open(&self) -> bool;
    fn has_input_open(&self) -> bool;
    fn close_input(&mut self);
    fn stop(&mut self, reason: Stop) -> io::Result<()>;
}

pub(super) struct Referee {
    solution_limits: Limits,
    interactor_limits: Limits,
    /// The status with which the interactor accepts.
    accepting: i32,
    /// Who was sent a whole line last, and so should speak next.
    turn: Side,
    solution_bytes: u64,
    /// Since either side spoke or the solution ended, while the interactor did not compute.
    silence: Duration,
    /// Since the two were last looked at.
    unsampled: Duration,
    solution_idle: Duration,
    interactor_idle: Duration,
    has_seen_solution_end: bool,
    interactor_was_overtaken: bool,
    stall: Option<Stall>,
}

/// The jobs as their launchers get them. Each waits while the other thinks, so the referee keeps
/// the wall clocks, and a launcher's is only a backstop.
pub(super) fn with_backstops(solution: &Job, interactor: &Job) -> [Job; 2] {
    let time = |job: &Job| job.limits.wall + job.limits.cpu;
    let (mut first, mut second) = (solution.clone(), interactor.clone());
    first.limits.wall = 2 * (time(solution) + time(interactor));
    second.limits.wall = first.limits.wall + 2 * LAST_WORDS;
    [first, second]
}

impl Referee {
    pub fn new(solution: &Job, interactor: &Job, accepting: i32) -> Referee {
        Referee {
            solution_limits: solution.limits,
            interactor_limits: interactor.limits,
            accepting,
            turn: Side::Solution,
            solution_bytes: 0,
            silence: Duration::ZERO,
            unsampled: Duration::ZERO,
            solution_idle: Duration::ZERO,
            interactor_idle: Duration::ZERO,
            has_seen_solution_end: false,
            interactor_was_overtaken: false,
            stall: None,
        }
    }

    pub fn hear(&mut self, speaker: Side, words: &[u8]) {
        self.silence = Duration::ZERO;
        self.turn = match speaker {
            Side::Solution if words.ends_with(b"\n") => Side::Interactor,
            _ => Side::Solution,
        };
        if speaker == Side::Solution {
            self.solution_bytes += words.len() as u64;
        }
    }

    /// How long the relay may wait before it calls `decide` again.
    pub fn patience(&self) -> Duration {
        match self.has_seen_solution_end {
            true => PATIENCE / 10,
            false => PATIENCE,
        }
    }

    /// Acts on the state of the dialogue, `passed` after the last call.
    pub fn decide(
        &mut self,
        solution: &mut dyn Party,
        interactor: &mut dyn Party,
        passed: Duration,
    ) -> io::Result<()> {
        self.silence += passed;
        self.unsampled += passed;
        if solution.usage().is_some() && !self.has_seen_solution_end {
            (self.has_seen_solution_end, self.silence) = (true, Duration::ZERO);
        }
        if self.is_flooded() {
            solution.stop(Stop::Output)?;
        }
        if (interactor.usage()).is_some_and(|usage| usage.ending != Ending::Exited(self.accepting))
        {
            solution.stop(Stop::Unwanted)?;
        }
        if self.unsampled >= PATIENCE {
            self.keep_time(solution, interactor)?;
        }
        if !interactor.has_output_open() && solution.backlog() == 0 {
            solution.close_input();
        }
        if !solution.has_output_open() && interactor.backlog() == 0 && interactor.usage().is_none()
        {
            self.pass_on_the_end(solution, interactor)?;
        }
        Ok(())
    }

    fn is_flooded(&self) -> bool {
        self.solution_bytes > self.solution_limits.output
    }

    /// Charges the time since the last look to whoever keeps the other waiting.
    fn keep_time(
        &mut self,
        solution: &mut dyn Party,
        interactor: &mut dyn Party,
    ) -> io::Result<()> {
        let passed = std::mem::take(&mut self.unsampled);
        let (own, theirs) = (solution.activity(), interactor.activity());
        // On direct pipes, the two would be stuck by now, however busy the interactor is.
        let floods =
            solution.usage().is_none() && solution.backlog() > 0 && interactor.backlog() >= BACKLOG;
        if theirs == Activity::Computing && !floods {
            self.silence = Duration::ZERO;
            return Ok(());
        }
        if own == Activity::Computing {
            return Ok(());
        }
        let stall = match (own, theirs) {
            _ if solution.usage().is_some() => None,
            _ if interactor.usage().is_some() => Some(Stall::SolutionRests),
            _ if floods => Some(Stall::BothSpeak),
            _ if solution.backlog() >= BACKLOG => Some(match interactor.backlog() {
                0 => Stall::SolutionRests,
                _ => Stall::BothSpeak,
            }),
            (Activity::Listening, Activity::Listening) => Some(Stall::BothListen),
            (_, Activity::Listening) => Some(Stall::SolutionRests),
            (Activity::Listening, _) => None,
            _ => (self.turn == Side::Solution).then_some(Stall::BothListen),
        };
        if stall.is_some() {
            // Both listen for a moment in every exchange, while the relay has the words.
            let is_relaying = stall == Some(Stall::BothListen) && self.silence < passed;
            self.solution_idle += if is_relaying { Duration::ZERO } else { passed };
            if self.solution_idle > self.solution_limits.wall {
                self.stall = self.stall.or(stall);
                solution.stop(Stop::Wall)?;
                if floods {
                    self.interactor_was_overtaken = true;
                    interactor.stop(Stop::Unwanted)?;
                }
            }
        } else {
            self.interactor_idle += passed;
            if self.interactor_idle > self.interactor_limits.wall {
                self.interactor_was_overtaken |= self.has_failed(solution);
                interactor.stop(Stop::Wall)?;
            }
        }
        Ok(())
    }

    fn has_failed(&self, solution: &dyn Party) -> bool {
        (solution.usage()).is_some_and(|usage| usage.ending != Ending::Exited(0))
    }

    /// The interactor has been sent all that the solution will ever say.
    fn pass_on_the_end(
        &mut self,
        solution: &dyn Party,
        interactor: &mut dyn Party,
    ) -> io::Result<()> {
        if !interactor.has_input_open() || self.interactor_was_overtaken {
            return Ok(());
        }
        let wants_more = || interactor.activity() == Activity::Listening;
        if self.has_failed(solution) {
            if self.silence > LAST_WORDS || wants_more() {
                self.interactor_was_overtaken = true;
                interactor.stop(Stop::Unwanted)?;
            }
        } else if solution.usage().is_some() {
            interactor.close_input();
        } else if self.silence > LAST_WORDS || (self.silence > LAST_WORDS / 4 && wants_more()) {
            // The solution closed its output, and runs on.
            interactor.close_input();
        }
        Ok(())
    }

    /// `None` until both have ended.
    pub fn conclude(&self, solution: &dyn Party, interactor: &dyn Party) -> Option<Conversation> {
        let (mut own, theirs) = (solution.usage()?, interactor.usage()?);
        if self.is_flooded() {
            own.ending = Ending::Stopped(Stop::Output);
        }
        let was_cut_off =
            self.interactor_was_overtaken && matches!(theirs.ending, Ending::Stopped(_));
        Some(Conversation {
            solution: own,
            interactor: theirs,
            interactor_ended_first: interactor.has_input_open() && !was_cut_off,
            stall: self.stall,
        })
    }
}
