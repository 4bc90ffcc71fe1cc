//! Turns a test file as people save it into UTF-8 with LF line ends and a last newline.

use std::collections::BTreeSet;
use std::io::{self, BufRead, Read, Write};
use std::path::Path;

use anyhow::{Result, ensure};

use super::{MAX_FILE_BYTES, Spool, Text};
use crate::units::Size;

/// What was changed, in words for the user.
pub type Changes = BTreeSet<&'static str>;

const BOM: &[u8] = "\u{feff}".as_bytes();
/// How much of a file's start decides its encoding.
const SNIFFED: u64 = 64;

/// Reads a test file in its clean form. A large file that needs cleaning is copied into `temp_dir`.
pub fn load(path: &Path, temp_dir: &Path) -> Result<Text> {
    let text = Text::open(path)?;
    ensure_size(text.len())?;
    Ok(normalised(text, temp_dir)?)
}

pub fn ensure_size(length: u64) -> Result<()> {
    ensure!(
        length <= MAX_FILE_BYTES,
        "it is larger than {}, the limit for a test file; use a smaller case",
        Size(MAX_FILE_BYTES)
    );
    Ok(())
}

/// The clean form of `text`, which is `text` itself where nothing has to change.
pub fn normalised(text: Text, temp_dir: &Path) -> io::Result<Text> {
    let head = text.slice(0..SNIFFED)?;
    let mut is_clean = matches!(text.tail(1)?[..], [] | [b'\n'])
        && !head.starts_with(BOM)
        && utf16_decoder(&head).is_none();
    if is_clean {
        text.for_each_chunk(|chunk| {
            is_clean &= memchr::memchr(b'\r', chunk).is_none();
            Ok(())
        })?;
    }
    if is_clean {
        return Ok(text);
    }
    let mut spool = Spool::new(temp_dir);
    normalise(text.reader(), &mut spool)?;
    spool.finish()
}

/// Like [`normalised`], and also undoes what copying from a web page does to a text.
pub fn pasted(source: impl BufRead, temp_dir: &Path) -> Result<(Text, Changes)> {
    let mut source = source.take(MAX_FILE_BYTES + 1);
    let mut plain = PlainSpaces {
        target: Spool::new(temp_dir),
        pending: Vec::new(),
        changes: Changes::new(),
    };
    let mut changes = normalise(&mut source, &mut plain)?;
    ensure_size(MAX_FILE_BYTES + 1 - source.limit())?;
    changes.extend(plain.changes);
    Ok((plain.target.finish()?, changes))
}

/// Copies `source` to `target` in its clean form.
pub(super) fn normalise(mut source: impl BufRead, target: &mut impl Write) -> io::Result<Changes> {
    let mut head = Vec::new();
    source.by_ref().take(SNIFFED).read_to_end(&mut head)?;
    let mut lines = LineEnds {
        target,
        last: None,
        changes: Changes::new(),
    };
    if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
        return Err(io::Error::other("it is UTF-32; save it as UTF-8"));
    } else if let Some(decode) = utf16_decoder(&head) {
        lines.changes.insert("converted UTF-16 to UTF-8");
        copy_utf16(head.chain(source), decode, &mut lines)?;
    } else {
        if head.starts_with(BOM) {
            lines.changes.insert("removed a byte-order mark");
        }
        let head = head.strip_prefix(BOM).unwrap_or(&head);
        io::copy(&mut head.chain(source), &mut lines)?;
    }
    if !matches!(lines.last, None | Some(b'\n' | b'\r')) {
        lines.changes.insert("added the last newline");
        lines.target.write_all(b"\n")?;
    }
    Ok(lines.changes)
}

/// `text` in the encoding and line ends that `original` was saved with.
pub fn saved_like(original: &[u8], text: &str) -> Vec<u8> {
    let line_end = if original.contains(&b'\r') {
        "\r\n"
    } else {
        "\n"
    };
    let text = text.replace('\n', line_end);
    let marked = format!("\u{feff}{text}");
    match original {
        [0xff, 0xfe, ..] => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ if original.starts_with(BOM) => marked.into_bytes(),
        _ => text.into_bytes(),
    }
}

/// Recognises UTF-16 by its byte-order mark, or else by ASCII that alternates with zero bytes.
fn utf16_decoder(head: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let (units, odd) = head.as_chunks::<2>();
    let decoders: [fn([u8; 2]) -> u16; 2] = [u16::from_le_bytes, u16::from_be_bytes];
    decoders.into_iter().find(|decode| {
        let is_text = |&unit| matches!(decode(unit), 9 | 10 | 13 | 32..127);
        units.first().is_some_and(|&unit| decode(unit) == 0xfeff)
            || (units.len() >= 2 && odd.is_empty() && units.iter().all(is_text))
    })
}

fn copy_utf16(
    source: impl Read,
    decode: fn([u8; 2]) -> u16,
    target: &mut impl Write,
) -> io::Result<()> {
    let broken = || io::Error::other("it is broken UTF-16; save it again as UTF-8");
    // Reading byte by byte is quick only from a `BufReader`.
    let mut bytes = io::BufReader::new(source).bytes();
    let mut failure = None;
    let units = std::iter::from_fn(|| match (bytes.next()?, bytes.next()) {
        (Ok(first), Some(Ok(second))) => Some(decode([first, second])),
        (Err(error), _) | (_, Some(Err(error))) => failure.replace(error).and(None),
        (_, None) => failure.replace(broken()).and(None),
    });
    let mut target = io::BufWriter::new(target);
    for (index, character) in char::decode_utf16(units).enumerate() {
        let character = character.map_err(|_| broken())?;
        if (index, character) != (0, '\u{feff}') {
            target.write_all(character.encode_utf8(&mut [0; 4]).as_bytes())?;
        }
    }
    failure.map_or_else(|| target.flush(), Err)
}

/// Writes CRLF and a lone CR as LF.
struct LineEnds<W> {
    target: W,
    last: Option<u8>,
    changes: Changes,
}

impl<W: Write> Write for LineEnds<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for (index, mut piece) in bytes.split(|&byte| byte == b'\r').enumerate() {
            if index > 0 {
                self.changes.insert("converted line ends to LF");
                self.target.write_all(b"\n")?;
                self.last = Some(b'\r');
            }
            let last = piece.last().copied().or(self.last);
            if self.last == Some(b'\r') {
                piece = piece.strip_prefix(b"\n").unwrap_or(piece);
            }
            self.target.write_all(piece)?;
            self.last = last;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes no-break spaces as spaces, and drops zero-width ones. Its input ends in a newline, so
/// nothing stays pending.
struct PlainSpaces<W> {
    target: W,
    /// The bytes so far of a character that may be one of these.
    pending: Vec<u8>,
    changes: Changes,
}

const WEB_SPACES: [(&str, &str, &str); 6] = [
    ("\u{a0}", " ", "replaced no-break spaces"),
    ("\u{2007}", " ", "replaced no-break spaces"),
    ("\u{202f}", " ", "replaced no-break spaces"),
    ("\u{200b}", "", "removed zero-width spaces"),
    ("\u{2060}", "", "removed zero-width spaces"),
    ("\u{feff}", "", "removed zero-width spaces"),
];

impl<W: Write> Write for PlainSpaces<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.pending.is_empty() && bytes.is_ascii() {
            return self.target.write(bytes);
        }
        for &byte in bytes {
            let continues_character = byte & 0xc0 == 0x80;
            if !continues_character || self.pending.len() == 3 {
                self.target.write_all(&self.pending)?;
                self.pending.clear();
            }
            if byte.is_ascii() {
                self.target.write_all(&[byte])?;
                continue;
            }
            self.pending.push(byte);
            let known = (WEB_SPACES.iter()).find(|space| space.0.as_bytes() == self.pending);
            if let Some((_, replacement, change)) = known {
                self.changes.insert(change);
                self.target.write_all(replacement.as_bytes())?;
                self.pending.clear();
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn saved(clean: &str, line_end: &str, encoding: u8, last_newline: bool) -> Vec<u8> {
        let text = if last_newline {
            clean
        } else {
            &clean[..clean.len() - 1]
        };
        let text = text.replace('\n', line_end);
        let marked = format!("\u{feff}{text}");
        match encoding {
            0 => text.into_bytes(),
            1 => marked.into_bytes(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn every_way_to_save_a_file_reads_as_the_clean_file(
            clean in "[a-c0-9 é漢😀\n]{0,90}[a-c]\n",
            line_end in prop::sample::select(&["\n", "\r\n", "\r"][..]),
            encoding in 0..4u8,
            last_newline: bool,
            buffer in 1..9usize,
        ) {
            let bytes = saved(&clean, line_end, encoding, last_newline);
            let mut read = Vec::new();
            normalise(io::BufReader::with_capacity(buffer, &bytes[..]), &mut read).unwrap();
            prop_assert_eq!(&read, clean.as_bytes());
            let text = normalised(Text::Memory(bytes), Path::new("")).unwrap();
            prop_assert_eq!(text.slice(0..u64::MAX).unwrap(), read);
        }

        #[test]
        fn pasting_changes_only_web_spaces(text in "1[a é\u{a0}\u{2007}\u{200b}—\n]{0,90}\n", buffer in 1..9usize) {
            let mut source = io::BufReader::with_capacity(buffer, text.as_bytes());
            let (clean, changes) = pasted(&mut source, Path::new("")).unwrap();
            let expected = text.replace(['\u{a0}', '\u{2007}'], " ").replace('\u{200b}', "");
            prop_assert_eq!(clean.slice(0..u64::MAX).unwrap(), expected.as_bytes());
            prop_assert_eq!(changes.is_empty(), expected == text);
        }

        #[test]
        fn any_bytes_are_cleaned_or_refused(bytes in prop::collection::vec(prop::sample::select(&b"\0\r\n1\xff\xfe\xd8"[..]), 0..12)) {
            let mut read = Vec::new();
            if normalise(&bytes[..], &mut read).is_ok() {
                prop_assert!(!read.contains(&b'\r'));
                prop_assert!(matches!(read.last(), None | Some(b'\n')));
            }
        }
    }
}
