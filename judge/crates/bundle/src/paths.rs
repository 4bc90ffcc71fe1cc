//! Rewrites paths and macro calls for a library that has become a module of the solution.

use std::collections::BTreeSet;

use crate::edits::Edits;
use crate::program::{CrateId, ItemId, SOLUTION, Supply};
use crate::resolve::{Origin, Resolver};
use crate::scopes::Target;
use crate::syntax::Code;
use crate::syntax::imports::{Import, NamePath};
use crate::syntax::items::Form;
use crate::syntax::mentions::Mentions;

/// Where the libraries are in the bundle.
pub struct Layout<'r, 'a> {
    pub resolver: &'r Resolver<'a>,
    /// The module that holds them.
    pub holder: String,
}

impl Layout<'_, '_> {
    /// What follows `crate` in the path of a crate's root.
    pub fn suffix(&self, owner: CrateId) -> String {
        match owner {
            SOLUTION => String::new(),
            _ => format!(
                "::{}::{}",
                self.holder, self.resolver.program.crates[owner].name
            ),
        }
    }

    /// An exported macro lands at the bundle's root, where its own name could be taken.
    pub fn exported_name(&self, definition: ItemId) -> Option<String> {
        let program = self.resolver.program;
        let owner = program.owner(definition);
        (owner != SOLUTION && program.is_exported_macro(definition)).then(|| {
            format!(
                "{}__{}",
                program.crates[owner].name,
                program.name(definition)
            )
        })
    }
}

pub struct Rewriter<'r, 'a, 'e> {
    pub layout: &'r Layout<'r, 'a>,
    pub origin: Origin,
    pub edits: &'r mut Edits<'e>,
    /// Lines for the bundle's root.
    pub at_root: &'r mut BTreeSet<String>,
}

impl<'a> Rewriter<'_, 'a, '_> {
    pub fn rewrite(&mut self, mentions: &Mentions<'a>) {
        let (layout, item) = (self.layout, self.origin.item);
        let syntax = &layout.resolver.program.items[item].syntax;
        if let Some(name) = layout.exported_name(item) {
            self.replace(syntax.name, syntax.name, &name);
            if let Some(start) = self.local_inner_macros() {
                self.replace(start, start + 3, "macro_export");
            }
        }
        let is_imported_here = |path: &NamePath| {
            let mut imports = mentions.imports.iter();
            imports
                .any(|import| import.name == Some(path.root()) && import.path.root() != path.root())
        };
        for import in &mentions.imports {
            if !is_imported_here(&import.path) {
                self.import(import);
            }
        }
        for mention in &mentions.paths {
            let path = &mention.path;
            if is_imported_here(path) {
                continue;
            }
            if let Some(start) = self
                .new_start(path)
                .or_else(|| self.macro_path(path).filter(|_| mention.is_call))
            {
                self.replace_start(path, &start);
            }
        }
    }

    fn code(&self) -> &'a Code {
        self.layout.resolver.program.code(self.origin.item)
    }

    fn replace(&mut self, first: usize, last: usize, text: &str) {
        let file = self.layout.resolver.program.items[self.origin.item].file;
        self.edits
            .replace(file, self.code().bytes(first..last + 1), text);
    }

    fn replace_start(&mut self, path: &NamePath, text: &str) {
        let has_colons = self.code().before(path.start) == "::";
        self.replace(path.start - usize::from(has_colons), path.start, text);
    }

    fn import(&mut self, import: &Import<'a>) {
        let (code, path) = (self.code(), &import.path);
        if code.before(path.start) == "crate" {
            return self.extern_crate(import);
        }
        let start = (self.new_start(path).or_else(|| self.macro_path(path)))
            .or_else(|| self.start_for_2015(path));
        let Some(start) = start else {
            return;
        };
        self.replace_start(path, &start);
        if let ([name], Some(leaf)) = (&path.segments[..], import.branches.last())
            && import.name.is_some()
            && !import.is_renamed
            && !start.ends_with(&format!("::{name}"))
        {
            let file = self.layout.resolver.program.items[self.origin.item].file;
            (self.edits).insert(file, code.bytes(leaf.clone()).end, &format!(" as {name}"));
        }
    }

    fn extern_crate(&mut self, import: &Import<'a>) {
        let (resolver, item) = (self.layout.resolver, self.origin.item);
        let (program, code, start) = (resolver.program, self.code(), import.path.start);
        let (name, owner) = (import.path.root(), program.owner(item));
        let supply = match name {
            "self" => Some(&Supply::Folded(owner)),
            _ => resolver.extern_of(&import.path, self.origin),
        };
        let alias = if import.is_renamed {
            String::new()
        } else {
            format!(" as {name}")
        };
        let macro_use = program.attribute(item, "macro_use");
        let real_name = match supply {
            Some(Supply::Folded(library)) => {
                let is_named_so = program.crates[*library].name == name;
                let alias = if is_named_so { "" } else { &alias };
                self.replace(
                    start - 2,
                    start,
                    &format!("use crate{}{alias}", self.layout.suffix(*library)),
                );
                None
            }
            Some(Supply::Site(real_name)) if real_name != name => {
                self.replace(start, start, &format!("{real_name}{alias}"));
                Some(real_name.as_str())
            }
            _ if owner == SOLUTION => return,
            _ => Some(name),
        };
        if let Some(meta) = macro_use.filter(|&meta| code.before(meta) == "[") {
            let bytes = code.bytes(meta - 2..code.after(meta - 1));
            self.edits.remove(program.items[item].file, bytes);
        }
        // These two have their effect only at the root.
        match real_name {
            Some("std" | "core") | None => {}
            Some("alloc") => _ = self.at_root.insert("extern crate alloc;".into()),
            Some(name) if macro_use.is_some() => {
                (self.at_root).insert(format!("#[macro_use]\nextern crate {name} as _;"));
            }
            Some(_) => {}
        }
    }

    /// `crate`, as it has to be written in this item.
    fn crate_word(&self) -> &'static str {
        match self.layout.resolver.program.form(self.origin.item) {
            Form::MacroRules => "$crate",
            _ => "crate",
        }
    }

    /// What replaces the first segment, if that means a crate or starts at a library's root.
    fn new_start(&self, path: &NamePath) -> Option<String> {
        let (resolver, origin) = (self.layout.resolver, self.origin);
        let (program, name) = (resolver.program, path.root());
        let owner = program.owner(origin.item);
        let (own_root, root) = (self.layout.suffix(owner), program.crates[owner].root);
        match name {
            "crate" | "$crate" if owner == SOLUTION => return None,
            // `pub(crate)` can stay: it only allows more.
            "crate" if path.segments.len() == 1 && !path.is_import => return None,
            // In an exported macro it is the caller's crate, unless the author has overlooked that.
            "crate" if program.is_exported_macro(origin.item) => {
                let meant = resolver
                    .scopes
                    .look_up(path.segments.get(1)?, root, root, origin.item);
                return (!meant.is_empty()).then(|| format!("$crate{own_root}"));
            }
            "crate" | "$crate" => return Some(format!("{name}{own_root}")),
            _ if path.segments.len() == 1 && !path.is_import && !path.is_global => return None,
            _ => {}
        }
        match resolver.extern_of(path, origin) {
            Some(Supply::Folded(library)) => Some(format!(
                "{}{}",
                self.crate_word(),
                self.layout.suffix(*library)
            )),
            Some(Supply::Site(real_name)) if real_name != name => Some(format!("::{real_name}")),
            _ if owner != SOLUTION && resolver.starts_at_root(path, origin) => {
                let is_at_root = !resolver.in_scope(path, origin).is_empty();
                is_at_root.then(|| format!("{}{own_root}::{name}", self.crate_word()))
            }
            _ => None,
        }
    }

    /// A library's `use a::b` starts in its module, but in edition 2015 it would start at the root.
    fn start_for_2015(&mut self, path: &NamePath) -> Option<String> {
        let (resolver, name) = (self.layout.resolver, path.root());
        let crates = &resolver.program.crates;
        if crates[SOLUTION].edition > 2015
            || crates[resolver.program.owner(self.origin.item)].edition == 2015
        {
            return None;
        }
        match name {
            "core" => Some("std".into()),
            _ => {
                (!resolver.in_scope(path, self.origin).is_empty()).then(|| format!("self::{name}"))
            }
        }
    }

    /// The path of an exported macro that is named with no import, and so by a name that is gone.
    fn macro_path(&self, path: &NamePath) -> Option<String> {
        let (resolver, Origin { item, module }) = (self.layout.resolver, self.origin);
        let (program, macros) = (resolver.program, &resolver.macros);
        let [name] = path.segments[..] else {
            return None;
        };
        let code = self.code();
        let mut own_text = program.items[item].syntax.body(code);
        if macros.named(name).is_empty()
            || own_text.any(|index| code.at(index) == "macro_rules" && code.at(index + 2) == name)
        {
            return None;
        }
        // A macro's body is read where it is called, by when later macros have been defined too.
        let is_macro = program.form(item) == Form::MacroRules;
        let is_neighbour =
            |definition: ItemId| is_macro && program.items[definition].module == module;
        let mut definitions = macros.named(name).iter().copied();
        let textual = definitions.rfind(|&definition| {
            macros.scope(definition).contains(&item) || is_neighbour(definition)
        });
        let is_macro =
            |target| matches!(target, Target::Item(item) if program.form(item) == Form::MacroRules);
        let imported = resolver.scopes.look_up(name, module, module, item);
        let definition = match textual {
            _ if self.local_inner_macros().is_some() => {
                *resolver.exported_by(name, program.owner(item)).first()?
            }
            Some(definition) => definition,
            None if imported
                .iter()
                .any(|route| is_macro(route.target) || route.target == Target::Outside) =>
            {
                return None;
            }
            None => *resolver.by_macro_use(name, program.owner(item)).first()?,
        };
        Some(format!(
            "{}::{}",
            self.crate_word(),
            self.layout.exported_name(definition)?
        ))
    }

    /// Where the item has `macro_export(local_inner_macros)`.
    fn local_inner_macros(&self) -> Option<usize> {
        let start = (self.layout.resolver.program).attribute(self.origin.item, "macro_export")?;
        (self.code().at(start + 2) == "local_inner_macros").then_some(start)
    }
}
