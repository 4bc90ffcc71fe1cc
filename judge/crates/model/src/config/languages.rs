//! How each language is compiled and run.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::known_languages::{Abilities, BUILT_IN, BuiltIn, UNKNOWN};
use crate::words::suggestion;

const PLACEHOLDERS: [&str; 9] = [
    "source",
    "source_dir",
    "binary",
    "dir",
    "depfile",
    "edition",
    "class",
    "memory_mib",
    "stack_mib",
];

#[derive(Clone)]
pub struct Language {
    pub name: String,
    pub extensions: Vec<String>,
    /// Empty where there is nothing to compile.
    pub compile: Vec<String>,
    pub run: Vec<String>,
    /// Files with these extensions beside a source count as part of it, unless the compiler
    /// writes a `{depfile}`.
    pub includes: Vec<String>,
    /// Makes the compiler print its version, which is part of the cache's key.
    pub version_flag: Option<String>,
    /// The user's variables that its compiler and its programs get besides the known ones.
    pub environment: Vec<String>,
    /// These count besides those of its abilities.
    crash_messages: Vec<String>,
    pub abilities: &'static Abilities,
}

/// The keys of `[languages.NAME]`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table that describes a language")]
pub(super) struct Changes {
    extensions: Option<Vec<String>>,
    compile: Option<Arguments>,
    run: Option<Arguments>,
    includes: Option<Vec<String>>,
    version_flag: Option<String>,
    environment: Option<Vec<String>>,
    crash_messages: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(try_from = "toml::Value")]
struct Arguments(Vec<String>);

impl TryFrom<toml::Value> for Arguments {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Arguments, String> {
        let arguments: Vec<String> = value.try_into().map_err(|_| {
            r#"a command is a list of arguments, with no shell, such as ["python3", "{source}"]"#
        })?;
        for argument in &arguments {
            let mut names = (argument.split('{').skip(1))
                .filter_map(|rest| Some(rest.split_once('}')?.0))
                .filter(|name| name.len() > 2)
                .filter(|name| name.chars().all(|c| c.is_ascii_lowercase() || c == '_'));
            if let Some(name) = names.find(|name| !PLACEHOLDERS.contains(name)) {
                let help = suggestion(name, &PLACEHOLDERS);
                return Err(format!("unknown placeholder `{{{name}}}`; {help}"));
            }
        }
        Ok(Arguments(arguments))
    }
}

impl Language {
    fn of(known: &'static BuiltIn) -> Language {
        let words = |text: &str| text.split_whitespace().map(String::from).collect();
        Language {
            name: known.name.into(),
            extensions: words(known.extensions),
            compile: words(known.compile),
            run: words(known.run),
            includes: words(known.includes),
            version_flag: known.version_flag.map(String::from),
            abilities: &known.abilities,
            ..Language::blank()
        }
    }

    fn blank() -> Language {
        Language {
            name: String::new(),
            extensions: Vec::new(),
            compile: Vec::new(),
            run: Vec::new(),
            includes: Vec::new(),
            version_flag: None,
            environment: Vec::new(),
            crash_messages: Vec::new(),
            abilities: &UNKNOWN,
        }
    }

    /// Whether its runtime reports a program's crash with this line.
    pub fn is_crash_message(&self, line: &str) -> bool {
        let own = self.crash_messages.iter().map(String::as_str);
        own.chain(self.abilities.crash_messages.iter().copied())
            .any(|start| line.starts_with(start))
    }
}

/// The user's languages, then the built-in ones that they left alone: the first with an extension
/// gets it. An error comes with its offset in judge.toml.
pub(super) fn all(
    written: BTreeMap<Spanned<String>, Changes>,
) -> Result<Vec<Language>, (usize, String)> {
    let mut languages: Vec<Language> = BUILT_IN.iter().map(Language::of).collect();
    for (name, changes) in written {
        let (offset, name) = (name.span().start, name.into_inner());
        let known = languages.iter().position(|language| language.name == name);
        let base = known.map(|index| languages.remove(index));
        let base = base.unwrap_or_else(Language::blank);
        let without_dots = |list: Vec<String>| {
            let list = list.iter().map(|entry| entry.trim_start_matches('.'));
            list.map(str::to_lowercase).collect()
        };
        let mut language = Language {
            name,
            extensions: changes.extensions.map_or(base.extensions, without_dots),
            compile: changes.compile.map_or(base.compile, |list| list.0),
            run: changes.run.map_or(base.run, |list| list.0),
            includes: changes.includes.map_or(base.includes, without_dots),
            version_flag: changes.version_flag.or(base.version_flag),
            environment: changes.environment.unwrap_or_default(),
            crash_messages: changes.crash_messages.unwrap_or_default(),
            abilities: base.abilities,
        };
        if language.run.is_empty() && !language.compile.is_empty() {
            language.run.push("{binary}".into());
        }
        if language.extensions.is_empty() || language.run.is_empty() {
            let names: Vec<&str> = BUILT_IN.iter().map(|known| known.name).collect();
            let message = format!(
                "the new language `{}` needs `extensions`, and `compile` or `run`; to change a \
                 built-in one, {}",
                language.name,
                suggestion(&language.name, &names)
            );
            return Err((offset, message));
        }
        languages.insert(0, language);
    }
    Ok(languages)
}
