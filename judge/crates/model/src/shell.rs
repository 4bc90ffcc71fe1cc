//! Writes commands that the user can paste into a shell: sh on Unix, and PowerShell on Windows.

use crate::printable;

/// One word of a command that will be printed.
pub fn quote(word: &str) -> String {
    quote_raw(&printable::line(word))
}

/// One word of a command, with its control characters left as they are.
pub fn quote_raw(word: &str) -> String {
    match cfg!(windows) {
        true => quote_for_powershell(word),
        false => shlex::try_quote(word).map_or_else(|_| word.into(), Into::into),
    }
}

/// Each word quoted, with a space before it.
pub fn trailing_words(words: &[String]) -> String {
    words
        .iter()
        .map(|word| format!(" {}", quote(word)))
        .collect()
}

/// The words that give a flag this value, even one that starts with a hyphen.
pub fn flag(name: &str, value: &str) -> Vec<String> {
    match value.starts_with('-') {
        true => vec![format!("{name}={value}")],
        false => vec![name.into(), value.into()],
    }
}

/// What follows `cd`, to go to the folder.
pub fn folder_argument(folder: &str) -> String {
    let prefix = if folder.starts_with('-') { "./" } else { "" };
    let word = quote_raw(&format!("{prefix}{folder}"));
    // Even in quotes, PowerShell would take brackets for a wildcard.
    match cfg!(windows) && folder.contains(['[', ']']) {
        true => format!("-LiteralPath {word}"),
        false => word,
    }
}

fn quote_for_powershell(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || r"_-./\:=+".contains(c);
    // It splits what looks like one of its own parameters at a dot or a colon.
    let would_split = word.starts_with('-') && word.contains(['.', ':']);
    if !word.is_empty() && word.chars().all(is_plain) && !would_split {
        return word.into();
    }
    let mut quoted = String::from('\'');
    for character in word.chars() {
        // Typographic quotes end a string too.
        if matches!(character, '\'' | '\u{2018}'..='\u{201b}') {
            quoted.push(character);
        }
        quoted.push(character);
    }
    quoted + "'"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_quoted_for_powershell() {
        assert_eq!(quote_for_powershell(r"C:\a/b-1.in"), r"C:\a/b-1.in");
        #[cfg(windows)]
        assert_eq!(folder_argument("a[1]"), "-LiteralPath 'a[1]'");
        assert_eq!(quote_for_powershell("it's $5"), "'it''s $5'");
        assert_eq!(quote_for_powershell("it’s"), "'it’’s'");
        for word in ["", "a,b", "@a", "-a.b", "a;b", "a b"] {
            assert_eq!(quote_for_powershell(word), format!("'{word}'"));
        }
    }
}
