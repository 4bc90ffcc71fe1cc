//! Passes on what each of two programs says to the other.

use std::io;
use std::sync::mpsc::{Sender, channel};

use super::pipes::{Mailbox, News, Piece};
use super::process::{Process, TICK};
use super::{Launcher, pipes};
use crate::sys::referee::{Activity, BACKLOG, Party, Referee};
use crate::sys::watchdog::Watchdog;
use crate::sys::{Cancel, Conversation, Job, Listener, Side, Stop, Stream, Usage, referee};

/// Runs both to their ends, each with its standard streams wired to the other. The solution is
/// stopped at once when the interactor ends with any status but `accepting`.
pub fn converse(
    solution: (&mut Launcher, &Job, Listener),
    interactor: (&mut Launcher, &Job, Listener),
    accepting: i32,
    cancel: &Cancel,
) -> io::Result<Conversation> {
    let mut referee = Referee::new(solution.1, interactor.1, accepting);
    let [solution_job, interactor_job] = referee::with_backstops(solution.1, interactor.1);
    let (hear_solution, hear_interactor) = (solution.2, interactor.2);
    let (sender, queue) = channel();
    let mailbox = |side| Mailbox(side, sender.clone());
    let mut interactor = Piped::start(mailbox(Side::Interactor), interactor.0, &interactor_job)?;
    let mut solution = Piped::start(mailbox(Side::Solution), solution.0, &solution_job)?;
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
        let news = queue.recv_timeout(referee.patience().min(TICK));
        let passed = watchdog.beat()?;
        match news {
            Ok((Side::Solution, news)) => {
                solution.serve(news, &mut interactor, &mut referee, hear_solution)?;
            }
            Ok((Side::Interactor, news)) => {
                interactor.serve(news, &mut solution, &mut referee, hear_interactor)?;
            }
            Err(_) => {}
        }
        solution.supervise(&interactor);
        interactor.supervise(&solution);
        referee.decide(&mut solution, &mut interactor, passed)?;
    }
}

/// One program, and the words on their way to it.
struct Piped {
    side: Side,
    process: Process,
    stdin: Option<Sender<Vec<u8>>>,
    unsent: usize,
    /// Its last words. No more of its output is read while we hold them.
    held: Option<Piece>,
}

impl Piped {
    fn start(mailbox: Mailbox, launcher: &Launcher, job: &Job) -> io::Result<Piped> {
        let (stdin, their_stdin) = pipes::sink(mailbox.clone())?;
        Ok(Piped {
            side: mailbox.0,
            process: Process::start(job, launcher.scratch(), their_stdin, true, mailbox)?,
            stdin: Some(stdin),
            unsent: 0,
            held: None,
        })
    }

    fn serve(
        &mut self,
        news: News,
        other: &mut Piped,
        referee: &mut Referee,
        listener: Listener,
    ) -> io::Result<()> {
        match news {
            News::Printed(Stream::Output, piece) => {
                other.send(&piece.bytes);
                referee.hear(self.side, &piece.bytes);
                listener(Stream::Output, &piece.bytes)?;
                self.held = Some(piece);
            }
            News::Printed(Stream::Errors, piece) => listener(Stream::Errors, &piece.bytes)?,
            News::Closed(stream) => self.process.note_closed(stream),
            News::Delivered(length) => self.unsent -= length,
            News::Ended => self.process.note_end()?,
        }
        Ok(())
    }

    fn send(&mut self, words: &[u8]) {
        if (self.stdin.as_ref()).is_some_and(|stdin| stdin.send(words.into()).is_ok()) {
            self.unsent += words.len();
        }
    }

    fn supervise(&mut self, other: &Piped) {
        self.process.supervise();
        if other.unsent < BACKLOG || self.process.usage.is_some() {
            self.held = None;
        }
    }
}

impl Party for Piped {
    fn usage(&self) -> Option<Usage> {
        self.process.usage
    }

    /// Windows does not tell what a program waits for.
    fn activity(&self) -> Activity {
        match self.process.is_computing() {
            true => Activity::Computing,
            false => Activity::Resting,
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
