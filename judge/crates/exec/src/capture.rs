//! Captures a program's standard output and standard error, up to a limit.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;

use judge_model::text::{Position, Section, Spool, Text, count_newlines};

use crate::sys::Stream;

/// What to keep of a program's standard output.
#[derive(Clone, Copy)]
pub enum Keep<'a> {
    All,
    /// Output that equals this answer need not be stored.
    IfDifferentFrom(&'a Text),
    Nothing,
}

pub(crate) struct Capture<'a> {
    output: OutputLog<'a>,
    errors: ErrorLog<'a>,
    wants_output: bool,
}

impl<'a> Capture<'a> {
    pub fn new(temp_dir: &'a Path, keep: Keep<'a>, limit: u64) -> Capture<'a> {
        Capture {
            output: OutputLog::new(temp_dir, keep, limit),
            errors: ErrorLog::new(temp_dir, limit),
            wants_output: !matches!(keep, Keep::Nothing),
        }
    }

    pub fn record(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        match stream {
            Stream::Output if self.wants_output => self.output.push(bytes),
            Stream::Output => Ok(()),
            Stream::Errors => self.errors.push(bytes),
        }
    }

    /// The output, how far it agrees with the answer, and standard error.
    pub fn finish(self) -> io::Result<(Output, Position, Text)> {
        let agreed = self.output.agreed;
        Ok((self.output.finish()?, agreed, self.errors.finish()?))
    }
}

pub enum Output {
    /// Byte for byte the answer that was given with `Keep::IfDifferentFrom`.
    TheAnswer,
    Text(Text),
}

impl Output {
    /// The output of a run that was given no answer.
    pub fn text(&self) -> &Text {
        match self {
            Output::Text(text) => text,
            Output::TheAnswer => Text::empty(),
        }
    }

    pub fn into_text(self) -> Text {
        match self {
            Output::Text(text) => text,
            Output::TheAnswer => Text::Memory(Vec::new()),
        }
    }
}

/// Standard output. While it repeats the answer nothing is stored: a right output costs one pass
/// and no disk, and a wrong one borrows its start from the answer.
struct OutputLog<'a> {
    answer: &'a Text,
    /// What comes next in the answer, until the output departs from it.
    expected: Option<BufReader<Section<'a>>>,
    /// Up to here the output is the answer.
    agreed: Position,
    /// The output from the first difference on.
    spool: Spool<'a>,
    limit: u64,
}

impl<'a> OutputLog<'a> {
    fn new(temp_dir: &'a Path, keep: Keep<'a>, limit: u64) -> OutputLog<'a> {
        let answer = match keep {
            Keep::IfDifferentFrom(answer) => Some(answer),
            Keep::All | Keep::Nothing => None,
        };
        OutputLog {
            answer: answer.unwrap_or(Text::empty()),
            expected: answer.map(Text::reader),
            agreed: Position::default(),
            spool: Spool::new(temp_dir),
            limit,
        }
    }

    fn is_past_limit(&self) -> bool {
        self.agreed.offset + self.spool.written() > self.limit
    }

    fn push(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.is_past_limit() {
            return Ok(());
        }
        if let Some(expected) = &mut self.expected
            && continues_with(expected, bytes)?
        {
            self.agreed.offset += bytes.len() as u64;
            self.agreed.breaks += count_newlines(bytes);
            return Ok(());
        }
        self.expected = None;
        self.spool.write_all(bytes)
    }

    fn finish(self) -> io::Result<Output> {
        let split = self.agreed.offset;
        if self.expected.is_some() && split == self.answer.len() {
            return Ok(Output::TheAnswer);
        }
        Ok(Output::Text(
            self.answer.continued(split, self.spool.finish()?)?,
        ))
    }
}

fn continues_with(reader: &mut impl BufRead, mut bytes: &[u8]) -> io::Result<bool> {
    while !bytes.is_empty() {
        let ahead = reader.fill_buf()?;
        let length = ahead.len().min(bytes.len());
        if length == 0 || ahead[..length] != bytes[..length] {
            return Ok(false);
        }
        reader.consume(length);
        bytes = &bytes[length..];
    }
    Ok(true)
}

/// Standard error. Debug output is no fault, so past the limit the program runs on, and we keep
/// the start and the end, where a crash explains itself.
struct ErrorLog<'a> {
    spool: Spool<'a>,
    limit: u64,
    tail: Vec<u8>,
    dropped: u64,
}

const TAIL: usize = 64 << 10;

impl<'a> ErrorLog<'a> {
    fn new(temp_dir: &'a Path, limit: u64) -> ErrorLog<'a> {
        ErrorLog {
            spool: Spool::new(temp_dir),
            limit,
            tail: Vec::new(),
            dropped: 0,
        }
    }

    fn push(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.spool.written() < self.limit {
            return self.spool.write_all(bytes);
        }
        self.tail.extend_from_slice(bytes);
        if self.tail.len() > 2 * TAIL {
            self.dropped += self.tail.drain(..self.tail.len() - TAIL).len() as u64;
        }
        Ok(())
    }

    fn finish(mut self) -> io::Result<Text> {
        if self.dropped > 0 {
            writeln!(self.spool, "\n[judge: {} bytes left out]", self.dropped)?;
        }
        self.spool.write_all(&self.tail)?;
        self.spool.finish()
    }
}
