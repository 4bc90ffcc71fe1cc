//! The two streams: colour, width, and keeping clear of the progress bar.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use anstyle::{AnsiColor, Style};
use base64::Engine;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::Progress;
use crate::grade::Verdict;

pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const GREEN: Style = AnsiColor::Green.on_default();
pub const RED: Style = AnsiColor::Red.on_default();
pub const YELLOW: Style = AnsiColor::Yellow.on_default();
pub const GOOD: Style = GREEN.bold();
pub const ERROR: Style = RED.bold();
pub const WARNING: Style = YELLOW.bold();

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Colour {
    #[default]
    Auto,
    Always,
    Never,
}

/// `Auto` follows NO_COLOR and whether the stream is a terminal.
pub fn set_colour(colour: Colour) {
    match colour {
        Colour::Auto => anstream::ColorChoice::Auto,
        Colour::Always => anstream::ColorChoice::Always,
        Colour::Never => anstream::ColorChoice::Never,
    }
    .write_global();
}

pub fn paint(style: Style, text: impl Display) -> String {
    format!("{style}{text}{style:#}")
}

/// A verdict's code, three columns wide.
pub fn badge(verdict: Verdict) -> String {
    let style = match verdict {
        Verdict::Accepted => GOOD,
        Verdict::JudgeError => AnsiColor::Magenta.on_default().bold(),
        _ => ERROR,
    };
    let code = verdict.code();
    paint(style, code) + &" ".repeat(3 - code.len())
}

/// The columns that a line may fill.
pub fn columns() -> usize {
    let stated = || std::env::var("COLUMNS").ok()?.parse().ok();
    (crate::sys::terminal_width().or_else(stated))
        .unwrap_or(100)
        .clamp(40, 400)
}

pub fn width_of(text: &str) -> usize {
    text.width()
}

pub fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// Plain text, cut to `width` columns.
pub fn fitted(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.into();
    }
    let mut used = 1;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used <= width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

pub struct Terminal {
    pub progress: Progress,
    pub failure: Option<io::Error>,
}

impl Terminal {
    pub fn new() -> Terminal {
        Terminal {
            progress: Progress::default(),
            failure: None,
        }
    }

    pub fn begin_progress(&mut self, total: Option<usize>, what: &str) {
        self.end_progress();
        self.progress = Progress::start(total, what);
    }

    pub fn end_progress(&mut self) {
        std::mem::take(&mut self.progress).end();
    }

    /// Prints a line, or several, on standard output.
    pub fn out(&mut self, text: &str) {
        let line = format!("{text}\n");
        let written = self
            .progress
            .suspend(|| anstream::stdout().write_all(line.as_bytes()));
        self.note_failure(written);
    }

    pub fn raw(&mut self, bytes: &[u8]) {
        let written = io::stdout()
            .write_all(bytes)
            .and_then(|()| io::stdout().flush());
        self.note_failure(written);
    }

    /// A reader that has seen enough, as `head` has, is no failure.
    fn note_failure(&mut self, written: io::Result<()>) {
        if let Err(error) = written
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            self.failure = Some(error);
        }
    }

    pub fn err(&self, text: &str) {
        let line = format!("{text}\n");
        let _ = self
            .progress
            .suspend(|| anstream::stderr().write_all(line.as_bytes()));
    }

    /// OSC 52, which works over ssh and in tmux too.
    pub fn offer_to_clipboard(&self, bytes: &[u8]) {
        let encoded = base64::engine::general_purpose::STANDARD.encode(bytes);
        let _ = write!(io::stderr(), "\x1b]52;c;{encoded}\x07");
    }

    pub fn clear_screen(&mut self, is_for_people: bool) {
        self.end_progress();
        if is_for_people && io::stdout().is_terminal() {
            self.raw(b"\x1b[H\x1b[2J");
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.end_progress();
    }
}
