//! All that the judge prints: the engine's events, and what commands have to say.

mod diff;
mod failure;
mod human;
mod json;
mod junit;
mod listing;
mod package;
mod progress;
mod style;
mod terminal;

use std::time::Instant;

use judge_core::events::{Event, Sink};
use judge_core::grade::{CaseReport, ProblemReport};
use judge_exec::Stream;
use judge_model::config::Settings;
use judge_model::interrupt;
use judge_model::text::Text;
pub use listing::Listed;
use parking_lot::Mutex;
use style::{ERROR, GOOD, STRONG, WARNING, paint, prose};
use terminal::Terminal;
pub use terminal::{Colour, set_colour};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Human,
    Json,
    Junit,
}

pub struct Reporter {
    format: Format,
    pub is_verbose: bool,
    /// Standard output is for what the command makes.
    pub spares_stdout: bool,
    terminal: Terminal,
    round: Mutex<Round>,
}

/// What is known of the present round of judging.
#[derive(Default)]
struct Round {
    planned: Vec<String>,
    name_width: usize,
    started: Option<Instant>,
    warnings: Vec<String>,
    has_document: bool,
}

impl Sink for Reporter {
    fn send(&self, event: Event) {
        let is_human = self.format == Format::Human;
        match event {
            Event::Started { problems, cases } => {
                let mut round = self.round.lock();
                round.name_width = problems
                    .iter()
                    .map(|name| style::width_of(name))
                    .max()
                    .unwrap_or(0);
                (round.planned, round.started) = (problems, Some(Instant::now()));
                self.terminal.progress.begin("building", Some(cases));
            }
            Event::Busy(what, steps) => self.terminal.progress.begin(what, steps),
            Event::Step(what) => self.terminal.progress.advance(what),
            Event::Retried(problem, case) if is_human => {
                self.terminal.out(&human::retried(problem, case))
            }
            Event::Judged(report) if is_human => {
                self.terminal.out(&human::problem(
                    report,
                    self.round.lock().name_width,
                    self.is_verbose,
                ));
            }
            Event::Diagnosed(case) if is_human => self.terminal.out(&failure::late_diagnosis(case)),
            Event::Retried(..) | Event::Judged(_) | Event::Diagnosed(_) => {}
            Event::Note(text) => self.note(text),
            Event::Warning(text) => self.warn(text),
        }
    }
}

impl Reporter {
    pub fn new(format: Format) -> Reporter {
        Reporter {
            format,
            is_verbose: false,
            spares_stdout: false,
            terminal: Terminal::default(),
            round: Mutex::default(),
        }
    }

    /// Why standard output could not be written, if it could not.
    pub fn write_failure(&self) -> Option<String> {
        self.terminal.failure.lock().clone()
    }

    pub fn note(&self, text: impl AsRef<str>) {
        self.aside(&prose(text.as_ref()));
    }

    /// A note that ends well.
    pub fn success(&self, text: impl AsRef<str>) {
        self.aside(&paint(GOOD, prose(text.as_ref())));
    }

    /// Each is said once in a round.
    pub fn warn(&self, text: impl Into<String>) {
        let (text, mut round) = (text.into(), self.round.lock());
        if !round.warnings.contains(&text) {
            self.terminal
                .err(&format!("{} {}", paint(WARNING, "warning:"), prose(&text)));
            round.warnings.push(text);
        }
    }

    /// Lets each be said again.
    pub fn forget_warnings(&self) {
        self.round.lock().warnings.clear();
    }

    /// The command, or the round, cannot go on.
    pub fn error(&self, text: String) {
        self.terminal.progress.end();
        self.terminal
            .err(&format!("{} {}", paint(ERROR, "error:"), prose(&text)));
        if self.format != Format::Human && !self.round.lock().has_document {
            self.close(&[], Some(&text));
        }
    }

    /// A word on what is going on, which is no part of the result.
    pub fn status(&self, text: String) {
        self.terminal.err(&prose(&text));
    }

    /// What a program printed, on the same stream of ours.
    pub fn pass_on(&self, stream: Stream, bytes: &[u8]) {
        self.terminal.pass_on(stream, bytes);
    }

    /// A text that is the command's whole product.
    pub fn product(&self, text: &Text) -> anyhow::Result<()> {
        Ok(text.for_each_chunk(|chunk| {
            self.terminal.pass_on(Stream::Output, chunk);
            Ok(())
        })?)
    }

    /// How a single run went.
    pub fn tried(&self, report: &CaseReport, settings: &Settings) {
        self.terminal.end_line();
        self.terminal.err(&human::tried(report, settings));
    }

    /// Asks the person at the terminal for something.
    pub fn prompt(&self, text: &str) {
        self.terminal.err(&paint(STRONG, prose(text)));
    }

    /// Output that is the command's whole product, such as a completion script.
    pub fn raw(&self, bytes: &[u8]) {
        self.terminal.raw(bytes);
    }

    /// Asks the terminal to put this on the clipboard.
    pub fn offer_to_clipboard(&self, bytes: &[u8]) {
        self.terminal.offer_to_clipboard(bytes);
    }

    pub fn list(&self, problems: &[Listed]) {
        self.terminal.out(&match self.format {
            Format::Human => listing::table(problems),
            Format::Json | Format::Junit => listing::json(problems),
        });
    }

    /// The round is over, with these reports.
    pub fn finish(&self, reports: &[ProblemReport]) {
        self.close(reports, None);
    }

    /// Forgets the last round, and clears its screen.
    pub fn start_over(&self) {
        *self.round.lock() = Round::default();
        self.terminal.progress.end();
        if self.format == Format::Human {
            self.terminal.clear_screen();
        }
    }

    /// Standard output belongs to the document, where there is one.
    fn aside(&self, text: &str) {
        match self.format {
            Format::Human if !self.spares_stdout => self.terminal.out(text),
            _ => self.terminal.err(text),
        }
    }

    fn close(&self, reports: &[ProblemReport], error: Option<&str>) {
        self.terminal.progress.end();
        let next = Round {
            has_document: true,
            ..Round::default()
        };
        let round = std::mem::replace(&mut *self.round.lock(), next);
        let skipped = &round.planned[reports.len().min(round.planned.len())..];
        let error = error.or(interrupt::was_requested().then_some("interrupted"));
        let elapsed = round
            .started
            .map(|started| started.elapsed())
            .unwrap_or_default();
        self.terminal.out(&match self.format {
            Format::Human if round.planned.len() < 2 && skipped.is_empty() => return,
            Format::Human => human::summary(reports, skipped.len(), elapsed),
            Format::Json => json::document(reports, skipped, &round.warnings, error),
            Format::Junit => junit::document(reports, skipped, error),
        });
    }
}
