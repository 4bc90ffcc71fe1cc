//! What files and programs can be called, and how PowerShell reads a word.

use std::path::{Path, PathBuf};

const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "conin$", "conout$"];

/// Whether a file or a folder can have this name.
pub fn can_name_file(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default();
    let stem = stem.trim_end().to_lowercase();
    let number = stem.strip_prefix("com").or(stem.strip_prefix("lpt"));
    let is_port = number.is_some_and(|number| {
        number.chars().count() == 1 && number.starts_with(|c| "123456789¹²³".contains(c))
    });
    !(is_port
        || DEVICES.contains(&stem.as_str())
        || name.ends_with(['.', ' '])
        || name.contains(|c: char| c < ' ' || r#"<>:"/\|?*"#.contains(c)))
}

/// The program on PATH that goes by this name on the sites.
pub fn find_program(name: &str) -> Option<PathBuf> {
    let names: &[&str] = match name {
        "python3" => &["python3", "python", "py"],
        _ => &[name],
    };
    let found = names.iter().flat_map(which::which_all).flatten();
    // Where Python is not installed, the `python` in that folder only advertises the Store.
    let is_alias = |path: &PathBuf| path.parent().is_some_and(is_alias_folder);
    found.min_by_key(is_alias)
}

fn is_alias_folder(folder: &Path) -> bool {
    folder.ends_with(r"Microsoft\WindowsApps")
}

/// One word of a PowerShell command.
pub fn quoted(word: &str) -> String {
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

/// What follows `cd`, to go to the folder. Even in quotes, it would take brackets for a wildcard.
pub fn folder_argument(folder: &str) -> String {
    let word = quoted(&format!(
        "{}{folder}",
        if folder.starts_with('-') { "./" } else { "" }
    ));
    match folder.contains(['[', ']']) {
        true => format!("-LiteralPath {word}"),
        false => word,
    }
}

/// A path inside a command of gdb's or lldb's. Here gdb knows no single quotes, and no path has a
/// double one.
pub fn quoted_for_debugger(path: &str) -> String {
    match quoted(path) == path {
        true => path.into(),
        false => format!("\"{path}\""),
    }
}

/// The debuggers for this executable, the best first. rustup's `rust-gdb.exe` and `rust-lldb.exe` only
/// fail, and gdb cannot read the symbols that Microsoft's linker writes.
pub fn debuggers(program: &Path) -> &'static [&'static str] {
    match program.with_extension("pdb").exists() {
        true => &["lldb"],
        false => &["gdb", "lldb"],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn devices_and_odd_characters_name_no_file() {
        for name in ["con", "NUL.in", "aux .txt", "Com1", "a:b", "why?", "end."] {
            assert!(!can_name_file(name), "{name}");
        }
        for name in ["contest", "com", "com10", "a.con", "año 1"] {
            assert!(can_name_file(name), "{name}");
        }
    }

    #[test]
    fn words_are_quoted_for_powershell() {
        assert_eq!(quoted(r"C:\a/b-1.in"), r"C:\a/b-1.in");
        assert_eq!(folder_argument("a[1]"), "-LiteralPath 'a[1]'");
        assert_eq!(quoted("it's $5"), "'it''s $5'");
        assert_eq!(quoted("it’s"), "'it’’s'");
        for word in ["", "a,b", "@a", "-a.b", "a;b", "a b"] {
            assert_eq!(quoted(word), format!("'{word}'"));
        }
    }
}
