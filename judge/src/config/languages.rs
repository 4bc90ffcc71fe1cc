//! How each language is compiled and run.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::suggestion;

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

#[derive(Clone, Default)]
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

fn built_in() -> Vec<Language> {
    let words = |text: &str| text.split_whitespace().map(String::from).collect();
    let language = |name: &str, extensions, compile, run, includes, flag: Option<&str>| Language {
        name: name.into(),
        extensions: words(extensions),
        compile: words(compile),
        run: words(run),
        includes: words(includes),
        version_flag: flag.map(String::from),
    };
    vec![
        language(
            "rust",
            "rs",
            "rustc -O --edition {edition} --crate-name main -A warnings -C strip=debuginfo \
             --emit link,dep-info={depfile} -o {binary} {source}",
            "{binary}",
            "rs",
            Some("-vV"),
        ),
        language(
            "c",
            "c",
            "gcc -O2 -std=gnu17 -MMD -MF {depfile} -o {binary} {source} -lm",
            "{binary}",
            "h",
            Some("--version"),
        ),
        language(
            "cpp",
            "cpp cc cxx",
            "g++ -O2 -std=gnu++20 -MMD -MF {depfile} -o {binary} {source}",
            "{binary}",
            "h hh hpp",
            Some("--version"),
        ),
        // Compiling is only a syntax check, which makes a typo CE and not RE.
        language(
            "python",
            "py",
            "python3 -X pycache_prefix={dir} -m py_compile {source}",
            "python3 -B {source}",
            "py",
            None,
        ),
        language(
            "java",
            "java",
            "javac -encoding UTF-8 -sourcepath {source_dir} -d {dir} {source}",
            "java -XX:+UseSerialGC -XX:-UsePerfData -Xmx{memory_mib}m -Xss{stack_mib}m \
             -cp {dir} {class}",
            "java",
            None,
        ),
    ]
}

/// The user's languages, then the built-in ones that they left alone: the first with an extension
/// gets it. An error comes with its offset in judge.toml.
pub(super) fn all(
    written: BTreeMap<Spanned<String>, Changes>,
) -> Result<Vec<Language>, (usize, String)> {
    let mut languages = built_in();
    for (name, changes) in written {
        let (offset, name) = (name.span().start, name.into_inner());
        let known = languages.iter().position(|language| language.name == name);
        let base = known.map(|index| languages.remove(index));
        let base = base.unwrap_or_default();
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
        };
        if language.run.is_empty() && !language.compile.is_empty() {
            language.run.push("{binary}".into());
        }
        if language.extensions.is_empty() || language.run.is_empty() {
            let names: Vec<String> = built_in().into_iter().map(|known| known.name).collect();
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

impl Language {
    pub fn is_rust(&self) -> bool {
        self.name == "rust"
    }
}
