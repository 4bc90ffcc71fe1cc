//! Changes to the text of files, and the writing of the bundle from them.

use std::ops::Range;

use crate::program::{FileId, Program};

#[derive(PartialEq)]
enum Change {
    Text(String),
    /// Takes its lines with it, if it has them to itself.
    Removal,
    /// Another file, between two texts.
    File(String, FileId, String),
}

/// A stretch of the bundle that was copied from a file.
pub struct Copied {
    pub bundle_offset: usize,
    pub file: FileId,
    pub bytes: Range<usize>,
}

/// An edit inside a stretch that is replaced has no effect, and one made twice counts once.
pub struct Edits<'a> {
    program: &'a Program,
    of_file: Vec<Vec<(Range<usize>, Change)>>,
}

#[derive(Default)]
pub struct Output {
    pub text: String,
    pub copies: Vec<Copied>,
}

impl<'a> Edits<'a> {
    pub fn new(program: &'a Program) -> Edits<'a> {
        let of_file = program.files.iter().map(|_| Vec::new()).collect();
        Edits { program, of_file }
    }

    pub fn replace(&mut self, file: FileId, bytes: Range<usize>, text: &str) {
        self.of_file[file].push((bytes, Change::Text(text.into())));
    }

    pub fn insert(&mut self, file: FileId, offset: usize, text: &str) {
        self.replace(file, offset..offset, text);
    }

    pub fn remove(&mut self, file: FileId, bytes: Range<usize>) {
        self.of_file[file].push((bytes, Change::Removal));
    }

    pub fn embed(&mut self, file: FileId, bytes: Range<usize>, around: [&str; 2], content: FileId) {
        let change = Change::File(around[0].into(), content, around[1].into());
        self.of_file[file].push((bytes, change));
    }

    pub fn write(&mut self, file: FileId, output: &mut Output) {
        let text = &self.program.files[file].code.text;
        let mut edits = std::mem::take(&mut self.of_file[file]);
        edits.sort_by_key(|(bytes, _)| (bytes.start, !bytes.is_empty(), usize::MAX - bytes.end));
        edits.dedup();
        // A `#!/…` line may stand only at the top of the bundle.
        let is_script = !output.text.is_empty() && text.starts_with("#!/");
        let mut done = if is_script {
            text.find('\n').unwrap_or(0)
        } else {
            0
        };
        for (bytes, change) in edits {
            if bytes.start < done && (change != Change::Removal || bytes.end <= done) {
                continue;
            }
            output.copy(file, text, done..bytes.start.max(done));
            done = bytes.end;
            match change {
                Change::Text(new) => output.text.push_str(&new),
                Change::Removal => done += output.close_gap(&text[done..]),
                Change::File(before, content, after) => {
                    output.text.push_str(&before);
                    self.write(content, output);
                    output.end_block();
                    output.text.push_str(&after);
                }
            }
        }
        output.copy(file, text, done..text.len());
    }
}

impl Output {
    fn copy(&mut self, file: FileId, text: &str, bytes: Range<usize>) {
        if !bytes.is_empty() {
            let bundle_offset = self.text.len();
            self.text.push_str(&text[bytes.clone()]);
            self.copies.push(Copied {
                bundle_offset,
                file,
                bytes,
            });
        }
    }

    fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
        while (self.copies.pop_if(|last| last.bundle_offset >= length)).is_some() {}
    }

    /// Leaves one line break at the end.
    pub fn end_block(&mut self) {
        self.truncate(self.text.trim_end().len());
        self.text.push('\n');
    }

    /// Tidies up after a removal. Returns how much of `rest`, which follows it, is to be left out.
    fn close_gap(&mut self, rest: &str) -> usize {
        let written = self.text.trim_end_matches([' ', '\t']);
        let spaces = rest.len() - rest.trim_start_matches([' ', '\t']).len();
        if !(written.is_empty() || written.ends_with('\n')) {
            // Two words must not run together.
            let is_apart = written.len() < self.text.len() || written.ends_with('{');
            if !is_apart && spaces == 0 {
                self.text.push(' ');
            }
            return if is_apart { spaces } else { 0 };
        }
        let line = rest.split_inclusive('\n').next().unwrap_or_default();
        let is_comment = line.trim_start().starts_with("//");
        if !(line.trim().is_empty() || is_comment) {
            return spaces;
        }
        let has_gap = written.is_empty() || written.ends_with("\n\n") || written.ends_with("{\n");
        self.truncate(written.len());
        let after = &rest[line.len()..];
        let blank = after.len() - after.trim_start_matches('\n').len();
        line.len() + if has_gap { blank } else { 0 }
    }
}
