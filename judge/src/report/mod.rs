//! All that the judge prints. Commands and the grading path only send events.

mod diff;
mod failure;
mod human;
mod json;
mod junit;
mod listing;
mod progress;
mod terminal;

use std::time::Instant;

use crate::grade::{CaseReport, ProblemReport};
use crate::words::visible;
pub use listing::Listed;
pub use progress::Progress;
pub use terminal::{Colour, set_colour};
use terminal::{ERROR, Terminal, WARNING, paint};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Human,
    Json,
    Junit,
}

pub enum Event<'a> {
    /// A round of judging begins.
    Started {
        problems: Vec<String>,
        cases: usize,
    },
    /// Long work of unknown length begins.
    Busy(&'a str),
    /// A case that failed in the last round has run again.
    Retried(&'a str, &'a CaseReport),
    Problem(&'a ProblemReport),
    /// The round is over, with these reports.
    Finished(&'a [ProblemReport]),
    Listing(&'a [Listed]),
    Note(String),
    /// A note that ends well.
    Success(String),
    Warning(String),
    /// The command cannot go on.
    Error(String),
    /// Asks the person at the terminal for something.
    Prompt(String),
    /// Output that is the command's whole product, such as a completion script.
    Raw(&'a [u8]),
    /// Asks the terminal to put this on the clipboard.
    Clipboard(&'a [u8]),
    NewScreen,
}

/// How to repeat a failed case alone.
#[derive(Clone, Default)]
pub struct Rerun {
    /// Arguments that the command needs besides the problem and the case.
    pub arguments: Vec<String>,
    /// The case failed in `judge check`, and may pass a plain run.
    pub is_gate: bool,
}

pub struct Reporter {
    format: Format,
    terminal: Terminal,
    pub rerun: Rerun,
    /// The problems of this round, and when it began.
    planned: Vec<String>,
    started: Instant,
    warnings: Vec<String>,
    has_document: bool,
}

/// The command that the user started the judge with.
pub fn program_name() -> &'static str {
    match std::env::var_os("CARGO_PKG_NAME") {
        Some(name) if name == "judge" => "cargo judge",
        _ => "judge",
    }
}

/// A message made safe to print, with its advice in commands as this user would type them.
fn prose(message: &str) -> String {
    visible::block(message).replace("`judge ", &format!("`{} ", program_name()))
}

impl Reporter {
    pub fn new(format: Format) -> Reporter {
        Reporter {
            format,
            terminal: Terminal::new(),
            rerun: Rerun::default(),
            planned: Vec::new(),
            started: Instant::now(),
            warnings: Vec::new(),
            has_document: false,
        }
    }

    /// A handle on the progress bar, for other threads.
    pub fn progress(&self) -> Progress {
        self.terminal.progress.clone()
    }

    /// Why standard output could not be written, if it could not.
    pub fn write_failure(&self) -> Option<&std::io::Error> {
        self.terminal.failure.as_ref()
    }

    pub fn send(&mut self, event: Event) {
        let is_human = self.format == Format::Human;
        match event {
            Event::Started { problems, cases } => {
                (self.planned, self.started) = (problems, Instant::now());
                self.terminal.begin_progress(Some(cases), "building");
            }
            Event::Busy(what) => self.terminal.begin_progress(None, what),
            Event::Retried(problem, case) if is_human => {
                self.terminal.out(&human::retried(problem, case))
            }
            Event::Problem(report) if is_human => {
                let name_width = self
                    .planned
                    .iter()
                    .map(|name| terminal::width_of(name))
                    .max();
                self.terminal.out(&human::problem(
                    report,
                    name_width.unwrap_or(0),
                    &self.rerun,
                ));
            }
            Event::Retried(..) | Event::Problem(_) => {}
            Event::Finished(reports) => self.finish(reports, None),
            Event::Listing(problems) if is_human => self.terminal.out(&listing::table(problems)),
            Event::Listing(problems) => self.terminal.out(&listing::json(problems)),
            Event::Note(text) => self.aside(&prose(&text)),
            Event::Success(text) => self.aside(&paint(terminal::GOOD, prose(&text))),
            Event::Warning(text) => {
                self.terminal
                    .err(&format!("{} {}", paint(WARNING, "warning:"), prose(&text)));
                self.warnings.push(text);
            }
            Event::Error(text) => {
                self.terminal.end_progress();
                self.terminal
                    .err(&format!("{} {}", paint(ERROR, "error:"), prose(&text)));
                if !is_human && !self.has_document {
                    self.finish(&[], Some(&text));
                }
            }
            Event::Prompt(text) => self.terminal.err(&paint(terminal::STRONG, prose(&text))),
            Event::Raw(bytes) => self.terminal.raw(bytes),
            Event::Clipboard(bytes) => self.terminal.offer_to_clipboard(bytes),
            Event::NewScreen => {
                self.has_document = false;
                self.terminal.clear_screen(is_human);
            }
        }
    }

    /// Standard output belongs to the document, where there is one.
    fn aside(&mut self, text: &str) {
        match self.format {
            Format::Human => self.terminal.out(text),
            Format::Json | Format::Junit => self.terminal.err(text),
        }
    }

    fn finish(&mut self, reports: &[ProblemReport], error: Option<&str>) {
        self.terminal.end_progress();
        let planned = std::mem::take(&mut self.planned);
        let skipped = &planned[reports.len().min(planned.len())..];
        let error = error.or(crate::sys::interrupted().then_some("interrupted"));
        let warnings = std::mem::take(&mut self.warnings);
        let text = match self.format {
            Format::Human if planned.len() < 2 && skipped.is_empty() => return,
            Format::Human => human::summary(reports, skipped.len(), self.started.elapsed()),
            Format::Json => json::document(reports, skipped, &warnings, error),
            Format::Junit => junit::document(reports, skipped, error, &self.rerun),
        };
        self.has_document = true;
        self.terminal.out(&text);
    }

    /// Clears the progress bar, when a round ends with no report.
    pub fn abandon(&mut self) {
        self.terminal.end_progress();
        self.planned.clear();
        self.warnings.clear();
    }
}
