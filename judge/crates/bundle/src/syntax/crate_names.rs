//! Finds the names in one file that may be the names of other crates.

use super::{Cfg, Code, ItemKind, TokenRange, is_primitive, items, references};
use crate::error::line_at;

/// These can start a path, but are not crates that have to be supplied.
const BUILT_IN: &str = "std core alloc crate self super clippy rustfmt rustdoc diagnostic";
/// The modules of std that solutions often use. `num` and `time` are well-known crates too.
const STD_MODULES: &str = "cmp collections env fmt fs io iter mem ops process thread";

/// The names in Rust code that may be other crates, each with the first line that has it. Tests do
/// not count. Code whose brackets do not match has none.
pub fn crates_used(text: &str) -> Vec<(String, usize)> {
    let code = may_name_crates(text).then(|| Code::new(text, Cfg::default()));
    let Some(Ok(code)) = code else {
        return Vec::new();
    };
    let with_line = |(name, token): (&str, usize)| (name.into(), line_at(text, code.offset(token)));
    crate_names(&code).into_iter().map(with_line).collect()
}

/// Every run of a Rust solution asks for its crates, and most solutions use only std. This test
/// of the raw text spares them the parsing. When in doubt, it answers yes.
fn may_name_crates(text: &str) -> bool {
    let is_imported = |name: &&str| {
        let trees = text.split("use std::").skip(1);
        trees
            .filter_map(|rest| rest.split(';').next())
            .any(|tree| tree.contains(name))
    };
    let std_modules = Vec::from_iter(STD_MODULES.split(' ').filter(is_imported));
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut lines = text
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    lines.any(|line| {
        let is_other_use = |(start, keyword): (usize, &str)| {
            let after = &line[start + keyword.len()..];
            let is_own = after.starts_with(" std::") || after.starts_with(" super::");
            !(is_own || line[..start].ends_with(is_word) || after.starts_with(is_word))
        };
        let is_other_path = |(start, _)| {
            let before = line[..start].trim_end_matches(is_word);
            match &line[before.len()..start] {
                _ if before.ends_with("::") || line[start..].starts_with("::<") => false,
                "" => !before.ends_with('>') || before.ends_with("->") || before.ends_with("=>"),
                name => may_be_crate(name) && !std_modules.contains(&name),
            }
        };
        line.contains("extern")
            || line.match_indices("use").any(is_other_use)
            || line.match_indices("::").any(is_other_path)
    })
}

fn may_be_crate(name: &str) -> bool {
    name.starts_with(|first: char| first.is_lowercase() || first == '_')
        && !is_primitive(name)
        && !BUILT_IN.split(' ').any(|word| word == name)
}

/// Each name with the token where it first stands, in the order of the text.
pub fn crate_names(code: &Code) -> Vec<(&str, usize)> {
    let mut names = in_module(code, code.all(), &[]);
    names.sort_unstable();
    names.dedup_by_key(|(name, _)| *name);
    names.sort_by_key(|(_, token)| *token);
    names
}

/// A name that a module declares hides a crate in that module, and where `use super::*` imports it.
fn in_module<'a>(code: &'a Code, module: TokenRange, of_parent: &[&str]) -> Vec<(&'a str, usize)> {
    let (mut declared, mut paths, mut children) = (Vec::new(), Vec::new(), Vec::new());
    let items = items::split(code, module);
    for item in &items {
        match item.kind {
            ItemKind::InnerAttribute if !code.is_active(item) => return Vec::new(),
            _ if !code.is_active(item) => continue,
            ItemKind::InlineModule => {
                declared.push(item.name.as_str());
                children.push(item.body.clone());
                continue;
            }
            ItemKind::Type | ItemKind::Alias => declared.push(&item.name),
            _ => {}
        }
        let found = references::scan(code, item.tokens.clone());
        declared.extend(found.modules.iter().filter_map(|&name| code.name(name)));
        for import in found.imports {
            match import.name {
                None if import.path.segments == ["super"] => declared.extend(of_parent),
                // `use memoise::memoise` does not hide its own crate.
                name => declared.extend(name.filter(|&name| name != import.path.first())),
            }
            paths.push(import.path);
        }
        let used = found.paths.into_iter().map(|reference| reference.path);
        paths.extend(used.filter(|path| path.segments.len() > 1));
    }
    let mut names = Vec::new();
    for path in paths {
        let name = path.first();
        if may_be_crate(name) && (path.is_global || !declared.contains(&name)) {
            names.push((name, path.start));
        }
    }
    for child in children {
        names.extend(in_module(code, child, &declared));
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_source_that_uses_nothing_but_std_skips_parsing() {
        let plain = "use std::io::{self, Read}; use std::{cmp::max}; // unused\n// use a::b\n\
                     fn main() { io::stdin(); a.parse::<u8>(); Vec::<u8>::new(); u8::MAX; }";
        assert!(!may_name_crates(plain));
        for text in [
            "use a;",
            "use{a};",
            "extern crate a;",
            "const A: u8 = 0..a::B;",
            "const A: u8 = a /**/ ::B;",
            "fn f() ->::a::B {}",
            "fn f() { return::a::B }",
            "fn f() { io::read() }",
            "use std::num::Wrapping; fn f() { num::one() }",
        ] {
            assert_eq!(crates_used(text).len(), 1, "{text}");
        }
    }
}
