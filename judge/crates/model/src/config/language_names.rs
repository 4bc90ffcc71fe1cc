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

/// A name, its extensions and its aliases.
type Row = (
    &'static str,
    &'static [&'static str],
    &'static [&'static str],
);

/// The languages in which problem packages have their tools and submissions.
const IN_PACKAGES: &[Row] = &[
    ("rust", &["rs"], &[]),
    ("c", &["c"], &[]),
    ("cpp", &["cpp", "cc", "cxx"], &["c++", "C"]),
    ("python", &["py"], &["py3", "py2"]),
    ("java", &["java"], &[]),
    ("csharp", &["cs"], &[]),
    ("d", &["d"], &[]),
    ("go", &["go"], &[]),
    ("haskell", &["hs"], &[]),
    ("javascript", &["js"], &[]),
    ("kotlin", &["kt"], &[]),
    ("ocaml", &["ml"], &[]),
    ("pascal", &["pas", "dpr"], &[]),
    ("perl", &["pl"], &[]),
    ("php", &["php"], &[]),
    ("ruby", &["rb"], &[]),
    ("scala", &["scala"], &[]),
    ("shell", &["sh"], &[]),
];

/// In a package, a file with one of these extensions is taken for data.
const OTHERS: &[Row] = &[
    ("clojure", &["clj"], &[]),
    ("crystal", &["cr"], &[]),
    ("dart", &["dart"], &[]),
    ("elixir", &["ex", "exs"], &[]),
    ("erlang", &["erl"], &[]),
    ("fortran", &["f90"], &[]),
    ("fsharp", &["fs"], &[]),
    ("julia", &["jl"], &[]),
    ("lisp", &["lisp"], &[]),
    ("lua", &["lua"], &[]),
    ("nim", &["nim"], &[]),
    ("pypy", &["pypy"], &[]),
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

    pub fn is_used_in_packages(self) -> bool {
        IN_PACKAGES.iter().any(|row| row.0 == self.name)
    }

    fn all() -> impl Iterator<Item = LanguageName> {
        IN_PACKAGES
            .iter()
            .chain(OTHERS)
            .map(|&(name, extensions, aliases)| Self {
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
