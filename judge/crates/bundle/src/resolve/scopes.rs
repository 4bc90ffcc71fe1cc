//! Records what each module declares and imports, and which modules its globs make visible.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::macros::Macros;
use super::{Route, Target, add_route};
use crate::program::{ItemId, ModuleId, Program};
use crate::syntax::{Import, ItemKind, imports};

pub type ImportId = usize;

/// One name or glob of a module's `use` or `extern crate` item.
pub struct ModuleImport<'a> {
    pub syntax: Import<'a>,
    pub item: ItemId,
    pub is_public: bool,
    pub routes: Vec<Route>,
}

/// A name that `item` gives to `module`.
struct Binding {
    module: ModuleId,
    is_public: bool,
    item: ItemId,
    import: Option<ImportId>,
}

/// A module whose names are visible in another, by way of globs.
pub struct Visible {
    pub module: ModuleId,
    pub sees_private: bool,
    /// The modules whose globs lead there.
    pub via: Vec<ModuleId>,
}

pub struct Scopes<'a> {
    program: &'a Program,
    bindings: HashMap<&'a str, Vec<Binding>>,
    pub imports: Vec<ModuleImport<'a>>,
    imports_by_module: Vec<Vec<ImportId>>,
    /// For each module, what is visible in it from outside and from inside.
    visible: Vec<[OnceCell<Vec<Visible>>; 2]>,
}

impl<'a> Scopes<'a> {
    /// The imports are not resolved yet.
    pub fn new(program: &'a Program, macros: &Macros<'a>) -> Scopes<'a> {
        let count = program.modules.len();
        let mut scopes = Scopes {
            program,
            bindings: HashMap::new(),
            imports: Vec::new(),
            imports_by_module: vec![Vec::new(); count],
            visible: (0..count).map(|_| Default::default()).collect(),
        };
        for item in (0..count).flat_map(|module| program.active_items(module)) {
            scopes.declare(item, macros);
        }
        scopes
    }

    fn declare(&mut self, item: ItemId, macros: &Macros<'a>) {
        let program = self.program;
        let (module, is_public) = (program.module_of(item), program.syntax(item).is_public);
        let mut bind = |name, module, is_public, import| {
            self.bindings.entry(name).or_default().push(Binding {
                module,
                is_public,
                item,
                import,
            });
        };
        match program.kind(item) {
            ItemKind::Use | ItemKind::ExternCrate => {
                for syntax in imports::of_item(program.code(item), program.syntax(item)) {
                    let id = self.imports.len();
                    if let Some(name) = syntax.name {
                        bind(name, module, is_public, Some(id));
                    }
                    self.imports_by_module[module].push(id);
                    self.imports.push(ModuleImport {
                        syntax,
                        item,
                        is_public,
                        routes: Vec::new(),
                    });
                }
            }
            ItemKind::MacroRules if program.is_exported_macro(item) => {
                bind(program.name(item), program.crate_of(item).root, true, None);
            }
            ItemKind::MacroRules | ItemKind::InnerAttribute | ItemKind::Impl => {}
            ItemKind::MacroCall if program.includes_items(item) => {}
            ItemKind::MacroCall | ItemKind::Other => {
                for name in macros.expansion(item).names {
                    bind(name, module, true, None);
                }
            }
            _ => bind(program.name(item), module, is_public, None),
        }
    }

    pub fn imports_of(
        &self,
        module: ModuleId,
    ) -> impl Iterator<Item = (ImportId, &ModuleImport<'a>)> {
        let ids = self.imports_by_module[module].iter();
        ids.map(|&id| (id, &self.imports[id]))
    }

    /// This must be called when the target of a glob has changed.
    pub fn clear_cache(&mut self) {
        self.visible.fill_with(Default::default);
    }

    /// `module` itself, and then the modules that its globs open, as `viewer` sees them.
    pub fn visible(&self, module: ModuleId, viewer: ModuleId) -> &[Visible] {
        let sees_private = self.program.is_within(viewer, module);
        self.visible[module][usize::from(sees_private)].get_or_init(|| {
            let mut found = vec![Visible {
                module,
                sees_private,
                via: vec![module],
            }];
            let mut done = 0;
            while done < found.len() {
                self.follow_globs(done, &mut found);
                done += 1;
            }
            found
        })
    }

    fn follow_globs(&self, from: usize, found: &mut Vec<Visible>) {
        let (importer, sees_all) = (found[from].module, found[from].sees_private);
        let imports = self.imports_of(importer).map(|(_, import)| import);
        let globs = imports.filter(|it| it.syntax.name.is_none() && (sees_all || it.is_public));
        for route in globs.flat_map(|glob| &glob.routes) {
            let Target::Module(module) = route.target else {
                continue;
            };
            let sees_private = self.program.is_within(importer, module);
            let covers = |it: &Visible| it.module == module && it.sees_private >= sees_private;
            if !found.iter().any(covers) {
                found.push(Visible {
                    module,
                    sees_private,
                    via: route.clone().via(&found[from].via).via(&[module]).via,
                });
            }
        }
    }

    /// Everything that `name` may mean inside `module`, be it a type, a value or a macro. The
    /// imports of the item `except` are ignored, because an import cannot lead through itself.
    pub fn look_up(&self, name: &str, module: ModuleId, except: Option<ItemId>) -> Vec<Route> {
        self.look_up_from(module, name, module, except)
    }

    /// Like [`Scopes::look_up`], but finds only what `viewer` may see.
    pub fn look_up_from(
        &self,
        viewer: ModuleId,
        name: &str,
        module: ModuleId,
        except: Option<ItemId>,
    ) -> Vec<Route> {
        use ItemKind::{Alias, Trait, Type, Value};
        let (program, mut routes, mut is_declared) = (self.program, Vec::new(), false);
        let Some(bindings) = self.bindings.get(name) else {
            return routes;
        };
        for view in self.visible(module, viewer) {
            // A declaration hides the items that globs bring, but not their modules or macros.
            let hides_items = is_declared;
            let is_hidden = |route: &Route| {
                hides_items && matches!(route.target, Target::Item(it) if !program.is_macro(it))
            };
            for binding in bindings.iter().filter(|it| it.module == view.module) {
                if !(binding.is_public || view.sees_private) {
                    continue;
                }
                let (item, child) = (binding.item, program.items[binding.item].child);
                let own = [Route::to(child.map_or(Target::Item(item), Target::Module))];
                let meant = match binding.import {
                    Some(_) if except == Some(item) => &[],
                    Some(import) => &self.imports[import].routes[..],
                    None => &own,
                };
                for route in meant.iter().filter(|route| !is_hidden(route)) {
                    add_route(&mut routes, route.clone().via(&view.via));
                }
                is_declared |= view.module == module
                    && matches!(program.kind(item), Type | Trait | Alias | Value);
            }
        }
        routes
    }
}
