//! Follows a path to everything that it may mean.

use crate::macros::Macros;
use crate::program::{CrateId, ItemId, ModuleId, Program, Supply};
use crate::scopes::{Route, Scopes, Target, add_route};
use crate::syntax::imports::NamePath;
use crate::syntax::items::Form;
use crate::syntax::mentions::Mentions;

/// Each round follows re-exports one step further at least.
const MAX_ROUNDS: usize = 64;

/// Where a path stands.
#[derive(Clone, Copy)]
pub struct Origin {
    /// The item whose text holds it.
    pub item: ItemId,
    /// The module that it is looked up in: for the body of a macro, that of the call.
    pub module: ModuleId,
}

impl Origin {
    pub fn of(program: &Program, item: ItemId) -> Origin {
        let module = program.items[item].module;
        Origin { item, module }
    }
}

pub struct Resolver<'a> {
    pub program: &'a Program,
    pub macros: Macros<'a>,
    pub scopes: Scopes<'a>,
    /// Each `#[macro_use] extern crate` of a library, as the crates that use it and that is used.
    macro_uses: Vec<(CrateId, ModuleId)>,
}

impl<'a> Resolver<'a> {
    pub fn new(program: &'a Program) -> Resolver<'a> {
        let macros = Macros::new(program);
        let mut resolver = Resolver {
            program,
            scopes: Scopes::new(program, &macros),
            macros,
            macro_uses: Vec::new(),
        };
        for _ in 0..MAX_ROUNDS {
            if !resolver.follow_imports() {
                break;
            }
        }
        for import in &resolver.scopes.imports {
            if let [
                Route {
                    target: Target::Module(root),
                    ..
                },
            ] = import.routes[..]
                && program.attribute(import.item, "macro_use").is_some()
            {
                resolver.macro_uses.push((program.owner(import.item), root));
            }
        }
        resolver
    }

    /// Imports lead through one another, so all are followed again until none changes.
    fn follow_imports(&mut self) -> bool {
        let (mut has_changed, mut has_glob_changed) = (false, false);
        for id in 0..self.scopes.imports.len() {
            let import = &self.scopes.imports[id];
            let mut routes =
                self.resolve(&import.import.path, Origin::of(self.program, import.item));
            let import = &mut self.scopes.imports[id];
            let mut is_same = routes.len() == import.routes.len();
            for route in &mut routes {
                // Other imports have copied the earlier way to this target.
                match import.routes.iter().find(|old| old.target == route.target) {
                    Some(old) => route.through.clone_from(&old.through),
                    None => is_same = false,
                }
            }
            import.routes = routes;
            has_changed |= !is_same;
            has_glob_changed |= !is_same && import.import.name.is_none();
        }
        if has_glob_changed {
            self.scopes.forget_views();
        }
        has_changed
    }

    pub fn resolve(&self, path: &NamePath, origin: Origin) -> Vec<Route> {
        let mut routes = self.start(path, origin);
        for segment in path.segments.iter().skip(1) {
            let mut next = Vec::new();
            for route in routes {
                match route.target {
                    Target::Module(module) if !segment.starts_with('$') => {
                        for step in self.step(module, segment, origin) {
                            add_route(&mut next, step.after(&route.through));
                        }
                    }
                    Target::Item(item) if self.is_value_or_macro(item) => {}
                    _ => add_route(&mut next, route),
                }
            }
            routes = next;
        }
        routes
    }

    fn is_value_or_macro(&self, item: ItemId) -> bool {
        matches!(self.program.form(item), Form::Value | Form::MacroRules)
    }

    fn step(&self, module: ModuleId, name: &str, origin: Origin) -> Vec<Route> {
        if let ("super", Some(parent)) = (name, self.program.modules[module].parent) {
            return vec![Route::to(Target::Module(parent))];
        }
        let home = self.program.items[origin.item].module;
        let is_home = self.program.modules[module].owner == self.program.modules[home].owner;
        let viewer = if is_home && !self.program.is_within(origin.module, module) {
            home
        } else {
            origin.module
        };
        let mut routes = self.scopes.look_up(name, module, viewer, origin.item);
        if routes.is_empty() {
            routes.push(Route::to(Target::Unknown(module)));
        }
        routes
    }

    fn start(&self, path: &NamePath, origin: Origin) -> Vec<Route> {
        let program = self.program;
        let module = |module| Route::to(Target::Module(module));
        let home = program.crates[program.owner(origin.item)].root;
        let caller = program.crates[program.modules[origin.module].owner].root;
        match path.root() {
            "$crate" => return vec![module(home)],
            "crate" if home != caller => return vec![module(home), module(caller)],
            "crate" => return vec![module(home)],
            "self" if path.is_global => return vec![module(home)],
            "self" => return vec![module(origin.module)],
            "super" => return self.step(origin.module, "super", origin),
            _ => {}
        }
        let mut routes = self.in_scope(path, origin);
        let may_be_crate = path.is_import || path.segments.len() > 1;
        if may_be_crate && let Some(position) = self.extern_unless_hidden(path, origin, &routes) {
            let target = match program.crates[program.owner(origin.item)].externs[position].1 {
                Supply::Folded(library) => Target::Module(program.crates[library].root),
                Supply::Site(_) => Target::Outside,
                Supply::Refused(_) => Target::Refused {
                    file: program.items[origin.item].file,
                    token: path.start,
                    position,
                },
            };
            add_route(&mut routes, Route::to(target));
        }
        let leads_on = |route: &Route| !matches!(route.target, Target::Item(item) if self.is_value_or_macro(item));
        let is_dead_end =
            routes.is_empty() || (path.segments.len() > 1 && !routes.iter().any(leads_on));
        if path.is_import && is_dead_end {
            routes.push(Route::to(Target::Outside));
        }
        routes
    }

    /// Whether the path starts at its crate's root, as many do in edition 2015.
    pub fn starts_at_root(&self, path: &NamePath, origin: Origin) -> bool {
        self.program.crates[self.program.owner(origin.item)].edition == 2015
            && (path.is_global || path.is_import)
    }

    /// What the first segment means, other crates aside.
    pub fn in_scope(&self, path: &NamePath, origin: Origin) -> Vec<Route> {
        let (name, Origin { item, module }) = (path.root(), origin);
        if self.starts_at_root(path, origin) {
            let root = self.program.crates[self.program.owner(item)].root;
            return self.scopes.look_up(name, root, root, item);
        } else if path.is_global {
            return Vec::new();
        }
        // Only an import can be in its own way: a function may well call itself.
        let asker = if path.is_import { item } else { ItemId::MAX };
        let mut routes = self.scopes.look_up(name, module, module, asker);
        if path.segments.len() == 1 {
            let home = self.program.items[item].module;
            let mut macros = self.macros.in_scope(name, module);
            macros.extend(self.macros.in_scope(name, home));
            macros.extend(self.by_macro_use(name, self.program.modules[module].owner));
            macros.extend(self.by_macro_use(name, self.program.owner(item)));
            if self.program.form(item) == Form::MacroRules {
                macros.extend(self.exported_by(name, self.program.owner(item)));
            }
            for definition in macros {
                add_route(&mut routes, Route::to(Target::Item(definition)));
            }
        }
        routes
    }

    pub fn exported_by(&self, name: &str, owner: CrateId) -> Vec<ItemId> {
        let mut definitions = self.macros.named(name).to_vec();
        definitions.retain(|&item| {
            self.program.owner(item) == owner && self.program.is_exported_macro(item)
        });
        definitions
    }

    /// The macros of this name that `#[macro_use] extern crate` gives to all of `user`.
    pub fn by_macro_use(&self, name: &str, user: CrateId) -> Vec<ItemId> {
        let mut definitions = Vec::new();
        for &(_, root) in self.macro_uses.iter().filter(|(own, _)| *own == user) {
            for route in self.scopes.look_up(name, root, root, ItemId::MAX) {
                match route.target {
                    Target::Item(item) if self.program.is_exported_macro(item) => {
                        definitions.push(item)
                    }
                    _ => {}
                }
            }
        }
        definitions
    }

    /// What the macro of an item such as `reexport!(dsu)` is given, and may take for modules.
    pub fn module_arguments(&self, origin: Origin, mentions: &Mentions<'a>) -> Vec<NamePath<'a>> {
        let definitions = self.macros.named(self.program.name(origin.item));
        if self.program.form(origin.item) != Form::MacroCall
            || !definitions
                .iter()
                .any(|&item| self.macros.builds_paths(item))
        {
            return Vec::new();
        }
        let arguments = mentions.paths.iter().filter(|mention| mention.is_argument);
        let as_import = |path: &NamePath<'a>| NamePath {
            is_import: true,
            ..path.clone()
        };
        arguments.map(|mention| as_import(&mention.path)).collect()
    }

    /// The other crate that the path starts in, if it does.
    pub fn extern_of(&self, path: &NamePath, origin: Origin) -> Option<&'a Supply> {
        let position = self.extern_unless_hidden(path, origin, &self.in_scope(path, origin))?;
        Some(&self.program.crates[self.program.owner(origin.item)].externs[position].1)
    }

    fn extern_unless_hidden(
        &self,
        path: &NamePath,
        origin: Origin,
        in_scope: &[Route],
    ) -> Option<usize> {
        let program = self.program;
        let externs = &program.crates[program.owner(origin.item)].externs;
        let position = externs.iter().position(|(name, _)| name == path.root())?;
        let is_folded = matches!(externs[position].1, Supply::Folded(_));
        let hides = |route: &Route| match route.target {
            Target::Module(module) => !matches!(
                externs[position].1,
                Supply::Folded(library) if program.crates[library].root == module
            ),
            Target::Item(item) => {
                matches!(program.form(item), Form::Type | Form::Trait | Form::Alias)
            }
            Target::Outside => is_folded,
            _ => false,
        };
        (!in_scope.iter().any(hides)).then_some(position)
    }
}
