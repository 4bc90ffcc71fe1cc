//! Relays the output of each of two programs to the other's input.

use std::io;
use std::sync::mpsc::{Sender, channel};

use super::pipes::{EventSender, Piece, PipeEvent};
use super::process::{Process, TICK};
use super::{Launcher, pipes};
use crate::sys::referee::{Activity, BACKLOG, Participant, Referee};
use crate::sys::watchdog::Watchdog;
use crate::sys::{Cancel, Conversation, Job, Listener, Side, Stop, Stream, Usage, referee};

/// Runs both programs until they end, each with its output connected to the other's input. The
/// solution is stopped at once when the interactor exits with any status but `accepting`. After an
/// error, the launchers must be dropped.
pub fn converse(
    solution: (&mut Launcher, &Job, Listener),
    interactor: (&mut Launcher, &Job, Listener),
    accepting: i32,
    cancel: &Cancel,
) -> io::Result<Conversation> {
    let mut referee = Referee::new(solution.1, interactor.1, accepting);
    let [solution_job, interactor_job] = referee::with_backstops(solution.1, interactor.1);
    let (on_solution_output, on_interactor_output) = (solution.2, interactor.2);
    let (sender, queue) = channel();
    let events = |side| EventSender(side, sender.clone());
    let mut interactor = Piped::start(events(Side::Interactor), interactor.0, &interactor_job)?;
    let mut solution = Piped::start(events(Side::Solution), solution.0, &solution_job)?;
    let mut watchdog = Watchdog::new(cancel);
    loop {
        if solution.process.is_done()
            && interactor.process.is_done()
            && let Some(mut conversation) = referee.conclude(&solution, &interactor)
        {
            conversation.solution.judge_was_suspended = watchdog.was_suspended;
            conversation.interactor.judge_was_suspended = watchdog.was_suspended;
            return Ok(conversation);
        }
        let event = queue.recv_timeout(referee.poll_interval().min(TICK));
        let passed = watchdog.check()?;
        match event {
            Ok((Side::Solution, event)) => {
                solution.serve(event, &mut interactor, &mut referee, on_solution_output)?;
            }
            Ok((Side::Interactor, event)) => {
                interactor.serve(event, &mut solution, &mut referee, on_interactor_output)?;
            }
            Err(_) => {}
        }
        solution.supervise(&interactor);
        interactor.supervise(&solution);
        referee.decide(&mut solution, &mut interactor, passed)?;
    }
}

/// One program, and the bytes on their way to it.
struct Piped {
    side: Side,
    process: Process,
    stdin: Option<Sender<Vec<u8>>>,
    unsent: usize,
    /// Its latest output. No more is read from it while this is held.
    held: Option<Piece>,
}

impl Piped {
    fn start(events: EventSender, launcher: &Launcher, job: &Job) -> io::Result<Piped> {
        let (stdin, their_stdin) = pipes::sink(events.clone())?;
        Ok(Piped {
            side: events.0,
            process: Process::start(job, launcher.scratch(), their_stdin, true, events)?,
            stdin: Some(stdin),
            unsent: 0,
            held: None,
        })
    }

    fn serve(
        &mut self,
        event: PipeEvent,
        other: &mut Piped,
        referee: &mut Referee,
        listener: Listener,
    ) -> io::Result<()> {
        match event {
            PipeEvent::Printed(Stream::Output, piece) => {
                other.send(&piece.bytes);
                referee.note_output(self.side, &piece.bytes);
                listener(Stream::Output, &piece.bytes)?;
                self.held = Some(piece);
            }
            PipeEvent::Printed(Stream::Errors, piece) => listener(Stream::Errors, &piece.bytes)?,
            PipeEvent::Closed(stream) => self.process.note_closed(stream),
            PipeEvent::Delivered(length) => self.unsent -= length,
            PipeEvent::Ended => self.process.note_end()?,
        }
        Ok(())
    }

    fn send(&mut self, bytes: &[u8]) {
        if (self.stdin.as_ref()).is_some_and(|stdin| stdin.send(bytes.into()).is_ok()) {
            self.unsent += bytes.len();
        }
    }

    fn supervise(&mut self, other: &Piped) {
        self.process.supervise();
        if other.unsent < BACKLOG || self.process.usage.is_some() {
            self.held = None;
        }
    }
}

impl Participant for Piped {
    fn usage(&self) -> Option<Usage> {
        self.process.usage
    }

    /// Windows does not tell what a program waits for.
    fn activity(&self) -> Activity {
        match self.process.is_computing() {
            true => Activity::Computing,
            false => Activity::Sleeping,
        }
    }

    fn backlog(&self) -> usize {
        self.unsent
    }

    fn has_output_open(&self) -> bool {
        self.process.has_output_open
    }

    fn has_input_open(&self) -> bool {
        self.stdin.is_some()
    }

    fn close_input(&mut self) {
        self.stdin = None;
    }

    fn stop(&mut self, reason: Stop) -> io::Result<()> {
        self.process.stop(reason);
        Ok(())
    }
}
