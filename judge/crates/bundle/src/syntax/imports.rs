//! Flattens a `use` tree, or an `extern crate`, into the names that it brings in.

use super::items::{Form, Item};
use super::{Code, Tokens};

#[derive(Clone, Default)]
pub struct NamePath<'a> {
    /// The token of the first segment.
    pub start: usize,
    pub segments: Vec<&'a str>,
    /// Whether it starts with `::`.
    pub is_global: bool,
    /// Whether a `use` holds it, which changes where it starts in edition 2015.
    pub is_import: bool,
}

impl<'a> NamePath<'a> {
    pub fn root(&self) -> &'a str {
        self.segments.first().copied().unwrap_or_default()
    }
}

#[derive(Clone, Default)]
pub struct Import<'a> {
    pub path: NamePath<'a>,
    /// The name that it binds. A glob has none.
    pub name: Option<&'a str>,
    pub is_renamed: bool,
    /// The parts of the tree that hold it, from the whole tree to its own leaf.
    pub branches: Vec<Tokens>,
}

/// `None` for any other item, and for a syntax error.
pub fn of<'a>(code: &'a Code, item: &Item) -> Option<Vec<Import<'a>>> {
    let mut trunk = Import::default();
    trunk.path.is_import = true;
    trunk.path.is_global = item.form == Form::ExternCrate;
    let is_import = matches!(item.form, Form::Use | Form::ExternCrate);
    if !is_import || code.before(item.tokens.end) != ";" {
        return None;
    }
    let mut imports = Vec::new();
    flatten(code, item.name..item.tokens.end - 1, trunk, &mut imports)?;
    Some(imports)
}

fn flatten<'a>(
    code: &'a Code,
    tree: Tokens,
    mut import: Import<'a>,
    imports: &mut Vec<Import<'a>>,
) -> Option<()> {
    import.branches.push(tree.clone());
    let mut index = tree.start;
    if code.at(index) == "::" {
        import.path.is_global = true;
        index += 1;
    }
    while let Some(segment) = code.name(index) {
        if import.path.segments.is_empty() {
            import.path.start = index;
        }
        if segment != "self" || import.path.segments.is_empty() {
            import.path.segments.push(segment);
        }
        if code.at(index + 1) != "::" {
            break;
        }
        index += 2;
    }
    match (code.at(index), tree.end.checked_sub(code.after(index))?) {
        ("{", 0) => {
            for branch in code.split_at_commas(code.inside(index)) {
                flatten(code, branch, import.clone(), imports)?;
            }
            return Some(());
        }
        ("*", 0) => {}
        (_, 0) => import.name = code.name(index).and(import.path.segments.last().copied()),
        (_, 2) if code.at(index + 1) == "as" => {
            import.name = Some(code.name(index + 2)?);
            import.is_renamed = true;
        }
        _ => return None,
    }
    imports.push(import);
    Some(())
}

/// The path itself, and what the imports of a function may make of it. Each comes with whether it
/// is a mere guess, by way of a glob.
pub fn readings<'a>(path: &NamePath<'a>, imports: &[Import<'a>]) -> Vec<(NamePath<'a>, bool)> {
    const MAX_READINGS: usize = 256;
    let mut readings = vec![(path.clone(), false)];
    for import in imports.iter().rev() {
        for index in 0..readings.len().min(MAX_READINGS) {
            let (known, is_guess) = &readings[index];
            let rest = match import.name {
                _ if known.start == import.path.start && known.is_import => continue,
                Some(name) if name == known.root() => &known.segments[1..],
                None if index == 0 => &known.segments[..],
                _ => continue,
            };
            let mut reading = import.path.clone();
            reading.segments.extend(rest);
            readings.push((reading, *is_guess || import.name.is_none()));
        }
    }
    readings
}
