//! Turns a package's program into a tool: finds its language and entry, and names its files.

use super::model::{Role, Tool};
use super::tree::{Tree, extension, file_name, stem};

/// Each language's usual extension, and then its others.
const LANGUAGES: &[&[&str]] = &[
    &["cpp", "cc", "cxx", "c++", "C"],
    &["py", "py3", "py2"],
    &["pas", "dpr"],
    &["c"],
    &["rs"],
    &["java"],
    &["kt"],
    &["go"],
    &["hs"],
    &["cs"],
    &["d"],
    &["js"],
    &["rb"],
    &["pl"],
    &["php"],
    &["ml"],
    &["scala"],
    &["sh"],
];

/// The usual extension of a source's language.
pub fn language(place: &str) -> Option<&'static str> {
    let known = LANGUAGES.iter().find(|all| all.contains(&extension(place)));
    known.map(|all| all[0])
}

pub fn is_header(place: &str) -> bool {
    matches!(extension(place), "h" | "hh" | "hpp")
}

pub struct Program<'a> {
    /// The folder that its files are named from.
    pub folder: &'a str,
    pub files: Vec<&'a str>,
    /// Where it starts, if the package says so.
    pub entry: Option<&'a str>,
}

impl<'a> Program<'a> {
    /// The error says why the program cannot be used.
    pub fn tool(&self, tree: &Tree, role: Role) -> Result<Tool, &'static str> {
        let language = self.language()?;
        let entry = self.entry_to_rename(tree, language)?;
        let base = match &role {
            Role::Checker => "checker".into(),
            Role::Interactor => "interactor".into(),
            Role::Brute => "brute".into(),
            Role::Validator(name) => format!("validators/{name}"),
            Role::Generator(name) => format!("generators/{name}"),
        };
        let is_generator = matches!(role, Role::Generator(_));
        // A Java file must keep the name of its class.
        let is_one_file = self.files.len() == 1 && language != "java";
        let mut files = Vec::new();
        for &place in &self.files {
            if place.ends_with(".py2") || (language == "py" && asks_for_python_2(tree, place)) {
                return Err("it needs Python 2");
            }
            let target = if is_one_file || (is_generator && Some(place) == self.entry) {
                format!("{base}.{language}")
            } else if is_generator {
                format!("generators/{}", file_name(place))
            } else if Some(place) == entry {
                format!("{base}/main.{language}")
            } else {
                format!("{base}/{}", self.name_of(place))
            };
            files.push((tree.file(place).ok_or("a file is missing")?.into(), target));
        }
        Ok(Tool {
            role,
            extension: language.into(),
            files,
        })
    }

    fn language(&self) -> Result<&'static str, &'static str> {
        let mut languages: Vec<_> = self.files.iter().filter_map(|f| language(f)).collect();
        languages.sort_unstable();
        languages.dedup();
        if languages.len() > 1 {
            languages.retain(|language| *language != "sh");
        }
        match languages[..] {
            [language] => Ok(language),
            [] => Err("it has no source in a known language"),
            _ => Err("it has sources in several languages"),
        }
    }

    /// Its name within the program; a source gets its language's usual extension.
    fn name_of(&self, place: &str) -> String {
        let inside = place.strip_prefix(self.folder);
        let name = (inside.and_then(|rest| rest.strip_prefix('/'))).unwrap_or(file_name(place));
        match (name.rsplit_once('.'), extension(name)) {
            (Some((start, _)), "C" | "c++") => format!("{start}.cpp"),
            (Some((start, _)), "py3") => format!("{start}.py"),
            _ => name.into(),
        }
    }

    /// Python and Rust start in one of their sources, which must then be called `main`.
    fn entry_to_rename(&self, tree: &Tree, wanted: &str) -> Result<Option<&'a str>, &'static str> {
        let mut sources = self.files.clone();
        sources.retain(|place| language(place) == Some(wanted));
        let has_main = (sources.iter()).any(|place| matches!(stem(place), "main" | "__main__"));
        if !matches!(wanted, "py" | "rs") || sources.len() == 1 || has_main {
            return Ok(None);
        }
        if self.entry.is_some() {
            return Ok(self.entry);
        }
        let mut imported = std::collections::HashSet::from(["__init__".to_string()]);
        for place in &sources {
            for line in tree.skim(place).lines() {
                let mut words = line.trim().split([' ', ',', '.', ';']);
                if matches!(words.next(), Some("import" | "from" | "mod")) {
                    imported.extend(words.map(String::from));
                }
            }
        }
        sources.retain(|place| !imported.contains(stem(place)));
        match sources[..] {
            [entry] => Ok(Some(entry)),
            _ => Err("it is not clear in which of its files it starts"),
        }
    }
}

fn asks_for_python_2(tree: &Tree, place: &str) -> bool {
    let source = tree.skim(place);
    let first = source.lines().next().unwrap_or_default();
    first.starts_with("#!") && first.contains("python2")
}
