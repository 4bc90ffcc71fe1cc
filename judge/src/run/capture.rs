//! Takes in a program's two streams, within bounds.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;

use super::Wanted;
use crate::sys::{Handle, Interest, Pipe};
use crate::text::{Position, Section, Spool, Text, count_newlines};

/// A pipe from a program, until its end.
#[derive(Default)]
pub(super) struct Source {
    pipe: Option<Pipe>,
    is_wide: bool,
}

impl Source {
    pub fn open() -> io::Result<(Source, Handle)> {
        let (pipe, handle) = Pipe::from_program()?;
        let source = Source {
            pipe: Some(pipe),
            is_wide: false,
        };
        Ok((source, handle))
    }

    pub fn is_open(&self) -> bool {
        self.pipe.is_some()
    }

    pub fn interest(&self) -> Option<Interest<'_>> {
        self.pipe.as_ref().map(Pipe::readable)
    }

    /// What has arrived, which may be nothing.
    pub fn read<'a>(&mut self, buffer: &'a mut [u8]) -> &'a [u8] {
        let Some(pipe) = &self.pipe else { return &[] };
        let Some(bytes) = pipe.read(buffer) else {
            self.pipe = None;
            return &[];
        };
        if bytes.len() >= 4096 && !self.is_wide {
            pipe.widen();
            self.is_wide = true;
        }
        bytes
    }
}

pub enum Output {
    /// Byte for byte the answer that was given with `Wanted::Unless`.
    TheAnswer,
    Text(Text),
}

impl Output {
    /// The output of a run that was given no answer.
    pub fn into_text(self) -> Text {
        match self {
            Output::Text(text) => text,
            Output::TheAnswer => Text::Memory(Vec::new()),
        }
    }
}

/// Standard output. While it repeats the answer nothing is stored: a right output costs one pass
/// and no disk, and a wrong one borrows its start from the answer.
pub(super) struct OutputLog<'a> {
    answer: &'a Text,
    /// What comes next in the answer, until the output departs from it.
    expected: Option<BufReader<Section<'a>>>,
    /// Up to here the output is the answer.
    pub agreed: Position,
    /// What came after that.
    spool: Spool<'a>,
    limit: u64,
}

impl<'a> OutputLog<'a> {
    pub fn new(spare: &'a Path, wanted: Wanted<'a>, limit: u64) -> OutputLog<'a> {
        let answer = match wanted {
            Wanted::Unless(answer) => Some(answer),
            Wanted::Output | Wanted::Nothing => None,
        };
        OutputLog {
            answer: answer.unwrap_or(Text::empty()),
            expected: answer.map(Text::reader),
            agreed: Position::default(),
            spool: Spool::new(spare),
            limit,
        }
    }

    pub fn is_past_limit(&self) -> bool {
        self.agreed.offset + self.spool.len() > self.limit
    }

    pub fn push(&mut self, bytes: &[u8]) -> io::Result<()> {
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

    pub fn finish(self) -> io::Result<Output> {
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
pub(super) struct ErrorLog<'a> {
    pub source: Source,
    spool: Spool<'a>,
    limit: u64,
    tail: Vec<u8>,
    dropped: u64,
}

const TAIL: usize = 64 << 10;

impl<'a> ErrorLog<'a> {
    pub fn new(source: Source, spare: &'a Path, limit: u64) -> ErrorLog<'a> {
        ErrorLog {
            source,
            spool: Spool::new(spare),
            limit,
            tail: Vec::new(),
            dropped: 0,
        }
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<()> {
        let bytes = self.source.read(buffer);
        if self.spool.len() < self.limit {
            return self.spool.write_all(bytes);
        }
        self.tail.extend_from_slice(bytes);
        if self.tail.len() > 2 * TAIL {
            self.dropped += self.tail.drain(..self.tail.len() - TAIL).len() as u64;
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<Text> {
        if self.dropped > 0 {
            writeln!(self.spool, "\n[judge: {} bytes left out]", self.dropped)?;
        }
        self.spool.write_all(&self.tail)?;
        self.spool.finish()
    }
}
