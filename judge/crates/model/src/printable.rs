//! Makes any bytes safe to print: what a terminal would hide or obey gets a visible name.

use unicode_width::UnicodeWidthChar;

/// One character, or one byte that is not UTF-8.
pub struct Glyph {
    /// Where it starts in the bytes.
    pub offset: usize,
    pub shown: String,
    /// The character's name, if `shown` is a placeholder such as `<TAB>`.
    pub name: Option<String>,
}

pub fn glyphs(bytes: &[u8]) -> Vec<Glyph> {
    let mut glyphs = Vec::new();
    let mut offset = 0;
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            let (shown, name) = match placeholder(character) {
                Some((shown, name)) => (shown, Some(name)),
                None => (character.to_string(), None),
            };
            glyphs.push(Glyph {
                offset,
                shown,
                name,
            });
            offset += character.len_utf8();
        }
        for byte in chunk.invalid() {
            glyphs.push(Glyph {
                offset,
                shown: format!("<0x{byte:02X}>"),
                name: Some("a byte that is not valid UTF-8".into()),
            });
            offset += 1;
        }
    }
    glyphs
}

fn placeholder(character: char) -> Option<(String, String)> {
    let (label, name) = match character {
        ' '..='~' => return None,
        '\0' => ("NUL", "a NUL byte"),
        '\t' => ("TAB", "a tab"),
        '\n' => ("LF", "a line break"),
        '\r' => ("CR", "a carriage return"),
        '\x1b' => ("ESC", "an escape character"),
        '\u{a0}' => ("NBSP", "a no-break space"),
        '\u{200b}' => ("ZWSP", "a zero-width space"),
        '\u{feff}' => ("BOM", "a byte-order mark"),
        _ => {
            let kind = match character {
                _ if character.is_control() => "a control character",
                _ if character.is_whitespace() => "a Unicode space",
                '\u{fffe}' | '\u{ffff}' => "a non-character",
                // Accents have no width either, but show on the letter before them.
                '\u{300}'..='\u{36f}' => return None,
                _ if character.width() == Some(0) && !character.is_alphabetic() => {
                    "an invisible character"
                }
                _ => return None,
            };
            return Some((format!("<U+{:04X}>", character as u32), kind.into()));
        }
    };
    Some((format!("<{label}>"), name.into()))
}

/// The bytes as one line, with line breaks shown as `<LF>`.
pub fn line(bytes: impl AsRef<[u8]>) -> String {
    let bytes = bytes.as_ref();
    if bytes.iter().all(|byte| matches!(byte, b' '..=b'~')) {
        return String::from_utf8_lossy(bytes).into_owned();
    }
    glyphs(bytes).into_iter().map(|glyph| glyph.shown).collect()
}

/// The bytes with their line breaks and indentation, but without trailing white space.
pub fn block(bytes: impl AsRef<[u8]>) -> String {
    let lines = (bytes.as_ref().trim_ascii_end()).split(|&byte| byte == b'\n');
    let lines: Vec<String> = lines.map(line).collect();
    lines.join("\n").replace("<TAB>", "    ")
}

/// At most `length` characters of `text`.
pub fn shortened(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// A path as it is given.
pub fn path(path: &std::path::Path) -> String {
    line(path.as_os_str().as_encoded_bytes())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn no_control_character_survives(bytes: Vec<u8>, text in "[\u{0}-\u{a0}\u{202e}\u{2066}]*") {
            for shown in [super::line(bytes), super::line(text)] {
                let is_obeyed = |c: char| c.is_control() || matches!(c, '\u{202e}' | '\u{2066}');
                prop_assert!(!shown.contains(is_obeyed), "{:?}", shown);
            }
        }
    }
}
