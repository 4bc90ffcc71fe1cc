//! The one table of language names and file extensions.
//!
//! It lists every language whose sources the judge recognises, in a package or beside a solution.
//! That is more than the judge can build without a `[languages.NAME]` table.

/// What a language and its source files are called.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LanguageName {
    pub name: &'static str,
    /// The extensions that its compiler accepts, the usual one first.
    pub extensions: &'static [&'static str],
    /// Extensions that only some contest systems use. Such a file is renamed before it is built.
    pub aliases: &'static [&'static str],
}

/// Each entry is a name, its extensions and its aliases.
const LANGUAGES: &[(&str, &[&str], &[&str])] = &[
    ("rust", &["rs"], &[]),
    ("c", &["c"], &[]),
    ("cpp", &["cpp", "cc", "cxx"], &["c++", "C"]),
    ("python", &["py"], &["py3", "py2", "pypy"]),
    ("java", &["java"], &[]),
    ("clojure", &["clj"], &[]),
    ("crystal", &["cr"], &[]),
    ("csharp", &["cs"], &[]),
    ("d", &["d"], &[]),
    ("dart", &["dart"], &[]),
    ("elixir", &["ex", "exs"], &[]),
    ("erlang", &["erl"], &[]),
    ("fortran", &["f90"], &[]),
    ("fsharp", &["fs"], &[]),
    ("go", &["go"], &[]),
    ("haskell", &["hs"], &[]),
    ("javascript", &["js"], &[]),
    ("julia", &["jl"], &[]),
    ("kotlin", &["kt"], &[]),
    ("lisp", &["lisp"], &[]),
    ("lua", &["lua"], &[]),
    ("nim", &["nim"], &[]),
    ("ocaml", &["ml"], &[]),
    ("pascal", &["pas", "dpr"], &[]),
    ("perl", &["pl"], &[]),
    ("php", &["php"], &[]),
    ("ruby", &["rb"], &[]),
    ("scala", &["scala"], &[]),
    ("shell", &["sh"], &[]),
    ("swift", &["swift"], &[]),
    ("typescript", &["ts"], &[]),
    ("zig", &["zig"], &[]),
];

impl LanguageName {
    pub fn by_name(name: &str) -> Option<LanguageName> {
        Self::all().find(|language| language.name == name)
    }

    /// Finds a language by an extension or an alias. Case matters: `.c` is C, and `.C` is C++.
    pub fn by_extension(extension: &str) -> Option<LanguageName> {
        Self::all().find(|it| it.extensions.contains(&extension) || it.aliases.contains(&extension))
    }

    fn all() -> impl Iterator<Item = LanguageName> {
        LANGUAGES.iter().map(|&(name, extensions, aliases)| Self {
            name,
            extensions,
            aliases,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_and_extension_belongs_to_one_language() {
        for language in LanguageName::all() {
            assert_eq!(LanguageName::by_name(language.name), Some(language));
            assert!(!language.extensions.is_empty());
            for extension in language.extensions.iter().chain(language.aliases) {
                assert_eq!(LanguageName::by_extension(extension), Some(language));
            }
        }
    }
}
