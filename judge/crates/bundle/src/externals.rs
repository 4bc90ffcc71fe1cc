//! The names in one file that may be those of other crates.

use crate::macros::is_primitive;
use crate::syntax::cfg::Cfg;
use crate::syntax::items::Form;
use crate::syntax::{Code, Tokens, items, mentions};

/// What can start a path without being a crate that has to be supplied.
const BUILT_IN: &str = "std core alloc crate self super clippy rustfmt rustdoc diagnostic";

/// Each name with the token where it first stands, in the order of the text.
pub fn roots<'a>(code: &'a Code, cfg: Cfg) -> Vec<(&'a str, usize)> {
    let mut roots = Vec::new();
    collect(code, code.all(), cfg, &[], &mut roots);
    roots.sort_unstable();
    roots.dedup_by_key(|root| root.0);
    roots.sort_by_key(|root| root.1);
    roots
}

/// A name that a module declares hides a crate only there, and where `use super::*` takes it.
fn collect<'a>(
    code: &'a Code,
    module: Tokens,
    cfg: Cfg,
    of_parent: &[&'a str],
    roots: &mut Vec<(&'a str, usize)>,
) {
    let (mut declared, mut used, mut children) = (Vec::new(), Vec::new(), Vec::new());
    for item in items::split(code, module) {
        if !cfg.is_active(code, &item) {
            match item.form {
                Form::InnerAttribute => return,
                _ => continue,
            }
        }
        if matches!(item.form, Form::InlineModule | Form::Type | Form::Alias) {
            declared.extend(code.name(item.name));
        }
        if item.form == Form::InlineModule {
            children.push(item.body(code));
            continue;
        }
        let mentions = mentions::scan(code, item.tokens, cfg);
        declared.extend(mentions.modules.iter().filter_map(|&name| code.name(name)));
        for import in mentions.imports {
            match import.name {
                None if import.path.segments == ["super"] => declared.extend(of_parent),
                // `use memoise::memoise` does not hide its own crate.
                name => declared.extend(name.filter(|&name| name != import.path.root())),
            }
            used.push(import.path);
        }
        let paths = mentions.paths.into_iter().map(|mention| mention.path);
        used.extend(paths.filter(|path| path.segments.len() > 1));
    }
    for path in used {
        let name = path.root();
        if name.starts_with(|first: char| first.is_lowercase() || first == '_')
            && !is_primitive(name)
            && !BUILT_IN.split(' ').any(|word| word == name)
            && (path.is_global || !declared.contains(&name))
        {
            roots.push((name, path.start));
        }
    }
    for child in children {
        collect(code, child, cfg, &declared, roots);
    }
}
