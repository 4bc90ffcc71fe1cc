//! What each module declares and imports, and which other modules its globs open to it.

use std::cell::OnceCell;
use std::collections::HashMap;

use crate::macros::Macros;
use crate::program::{FileId, ItemId, ModuleId, Program};
use crate::syntax::imports;
use crate::syntax::imports::Import;
use crate::syntax::items::Form;

pub type ImportId = usize;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Module(ModuleId),
    Item(ItemId),
    /// Something in std, or in one of the site's crates.
    Outside,
    /// A crate that cannot be had, by the token that names it and its place among the externs.
    Refused {
        file: FileId,
        token: usize,
        position: usize,
    },
    /// A name that this module should have. A macro may declare it, or the user has mistyped it.
    Unknown(ModuleId),
}

/// Where a name leads.
#[derive(Clone)]
pub struct Route {
    pub target: Target,
    /// The modules whose imports lead there, and so have to be in the bundle.
    pub through: Vec<ModuleId>,
}

impl Route {
    pub fn to(target: Target) -> Route {
        let through = Vec::new();
        Route { target, through }
    }

    pub fn after(mut self, earlier: &[ModuleId]) -> Route {
        for module in earlier {
            if !self.through.contains(module) {
                self.through.push(*module);
            }
        }
        self
    }
}

pub struct ModuleImport<'a> {
    pub import: Import<'a>,
    pub item: ItemId,
    pub routes: Vec<Route>,
}

struct Binding {
    module: ModuleId,
    is_public: bool,
    item: ItemId,
    import: Option<ImportId>,
}

/// A module whose names can be seen, by way of globs.
pub struct View {
    pub module: ModuleId,
    pub sees_private: bool,
    pub through: Vec<ModuleId>,
}

pub struct Scopes<'a> {
    program: &'a Program,
    bindings: HashMap<&'a str, Vec<Binding>>,
    pub imports: Vec<ModuleImport<'a>>,
    pub imports_of: Vec<Vec<ImportId>>,
    /// For each module, from outside it and from inside.
    views: Vec<[OnceCell<Vec<View>>; 2]>,
}

impl<'a> Scopes<'a> {
    /// The imports lead nowhere yet.
    pub fn new(program: &'a Program, macros: &Macros<'a>) -> Scopes<'a> {
        let mut scopes = Scopes {
            program,
            bindings: HashMap::new(),
            imports: Vec::new(),
            imports_of: vec![Vec::new(); program.modules.len()],
            views: Vec::new(),
        };
        scopes.forget_views();
        for module in 0..program.modules.len() {
            for item in program.active_items(module) {
                scopes.declare(item, macros);
            }
        }
        scopes
    }

    fn declare(&mut self, item: ItemId, macros: &Macros<'a>) {
        let program = self.program;
        let (module, syntax) = (program.items[item].module, &program.items[item].syntax);
        let mut bind = |name, module, is_public, import| {
            self.bindings.entry(name).or_default().push(Binding {
                module,
                is_public,
                item,
                import,
            });
        };
        match syntax.form {
            Form::InnerAttribute | Form::Impl => {}
            Form::Use | Form::ExternCrate => {
                for import in imports::of(program.code(item), syntax).unwrap_or_default() {
                    let (id, routes) = (self.imports.len(), Vec::new());
                    if let Some(name) = import.name {
                        bind(name, module, syntax.is_public, Some(id));
                    }
                    self.imports_of[module].push(id);
                    self.imports.push(ModuleImport {
                        import,
                        item,
                        routes,
                    });
                }
            }
            Form::MacroRules if program.is_exported_macro(item) => {
                let root = program.crates[program.owner(item)].root;
                bind(program.name(item), root, true, None);
            }
            Form::MacroRules => {}
            Form::MacroCall if program.items[item].is_include_of_items() => {}
            Form::MacroCall | Form::Other => {
                for name in macros.outcome(item).names {
                    bind(name, module, true, None);
                }
            }
            _ => bind(program.name(item), module, syntax.is_public, None),
        }
    }

    /// To be called when a glob has come to lead elsewhere.
    pub fn forget_views(&mut self) {
        self.views.clear();
        (self.views).resize_with(self.program.modules.len(), Default::default);
    }

    pub fn is_public(&self, import: ImportId) -> bool {
        self.program.items[self.imports[import].item]
            .syntax
            .is_public
    }

    /// `module` itself, and then those that its globs open, as `viewer` sees them.
    pub fn views(&self, module: ModuleId, viewer: ModuleId) -> &[View] {
        let sees_private = self.program.is_within(viewer, module);
        self.views[module][usize::from(sees_private)].get_or_init(|| {
            let through = vec![module];
            let mut views = vec![View {
                module,
                sees_private,
                through,
            }];
            let mut done = 0;
            while done < views.len() {
                self.follow_globs(done, &mut views);
                done += 1;
            }
            views
        })
    }

    fn follow_globs(&self, from: usize, views: &mut Vec<View>) {
        let holder = views[from].module;
        for &id in &self.imports_of[holder] {
            let glob = &self.imports[id];
            if glob.import.name.is_some() || !(views[from].sees_private || self.is_public(id)) {
                continue;
            }
            for route in &glob.routes {
                let Target::Module(module) = route.target else {
                    continue;
                };
                let sees_private = self.program.is_within(holder, module);
                let is_as_wide =
                    |view: &View| view.module == module && view.sees_private >= sees_private;
                if !views.iter().any(is_as_wide) {
                    let through = route
                        .clone()
                        .after(&views[from].through)
                        .after(&[module])
                        .through;
                    views.push(View {
                        module,
                        sees_private,
                        through,
                    });
                }
            }
        }
    }

    /// All that `name` may mean in `module`, be it a type, a value or a macro, for the item `asker`
    /// in the module `viewer`. No import sees itself.
    pub fn look_up(
        &self,
        name: &str,
        module: ModuleId,
        viewer: ModuleId,
        asker: ItemId,
    ) -> Vec<Route> {
        let mut routes = Vec::new();
        let Some(bindings) = self.bindings.get(name) else {
            return routes;
        };
        let mut is_declared = false;
        for view in self.views(module, viewer) {
            // A declaration hides what globs bring, but a function hides no module or macro.
            let is_hidden = |target| match target {
                Target::Item(item) => is_declared && self.program.form(item) != Form::MacroRules,
                _ => false,
            };
            let mut declares = false;
            for binding in bindings
                .iter()
                .filter(|binding| binding.module == view.module)
            {
                if !(binding.is_public || view.sees_private) {
                    continue;
                }
                let child = self.program.items[binding.item].child;
                let own = [Route::to(
                    child.map_or(Target::Item(binding.item), Target::Module),
                )];
                let led_to = match binding.import {
                    Some(import) if self.imports[import].item == asker => &[],
                    Some(import) => &self.imports[import].routes[..],
                    None => &own,
                };
                for route in led_to.iter().filter(|route| !is_hidden(route.target)) {
                    add_route(&mut routes, route.clone().after(&view.through));
                }
                let form = self.program.form(binding.item);
                declares |= matches!(form, Form::Type | Form::Trait | Form::Alias | Form::Value);
            }
            is_declared |= declares && view.module == module;
        }
        routes
    }
}

/// One route to each target is enough.
pub fn add_route(routes: &mut Vec<Route>, route: Route) {
    if !routes.iter().any(|known| known.target == route.target) {
        routes.push(route);
    }
}
