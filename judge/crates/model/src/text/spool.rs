//! Collects a text of unknown size: in memory at first, then in a temporary file.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::{IN_MEMORY, Text};

pub struct Spool<'a> {
    folder: &'a Path,
    memory: Vec<u8>,
    file: Option<BufWriter<NamedTempFile>>,
    length: u64,
}

impl Spool<'_> {
    /// A spool that overflows into `folder`.
    pub fn new(folder: &Path) -> Spool<'_> {
        Spool {
            folder,
            memory: Vec::new(),
            file: None,
            length: 0,
        }
    }

    pub fn written(&self) -> u64 {
        self.length
    }

    pub fn finish(self) -> io::Result<Text> {
        let Some(writer) = self.file else {
            return Ok(Text::Memory(self.memory));
        };
        let (file, temporary) = writer.into_inner()?.into_parts();
        Ok(Text::File {
            file,
            length: self.length,

            temporary: Some(temporary),
        })
    }
}

impl Write for Spool<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.file.is_none() && self.memory.len() + bytes.len() > IN_MEMORY {
            let file = NamedTempFile::new_in(self.folder)?;
            let mut file = BufWriter::with_capacity(64 << 10, file);
            file.write_all(&std::mem::take(&mut self.memory))?;
            self.file = Some(file);
        }
        match &mut self.file {
            Some(file) => file.write_all(bytes)?,
            None => self.memory.extend_from_slice(bytes),
        }
        self.length += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
