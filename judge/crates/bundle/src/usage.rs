//! Works out what the solution needs. When in doubt, it keeps.
//!
//! A module's code is kept whole or not at all. Imports and macros are kept one by one, so that a
//! prelude, or a file of macros, does not pull in the whole library.

use std::collections::HashSet;

use crate::error::Result;
use crate::implicit;
use crate::implicit::Need;
use crate::program::{Included, ItemId, ModuleId, SOLUTION, Supply};
use crate::resolve::{Origin, Resolver};
use crate::scopes::{Route, Target};
use crate::syntax::imports::{Import, NamePath};
use crate::syntax::items::Form;
use crate::syntax::mentions::Mentions;
use crate::syntax::{imports, mentions};

pub struct Kept {
    /// Those that are in the bundle, if only to hold others.
    pub modules: Vec<bool>,
    /// Of the items that are not imports or modules.
    pub items: Vec<bool>,
    pub imports: Vec<bool>,
}

struct Search<'r, 'a> {
    resolver: &'r Resolver<'a>,
    kept: Kept,
    /// The modules whose code is kept.
    is_used: Vec<bool>,
    members: HashSet<&'a str>,
    waiting: Vec<Need<'a>>,
    unread: Vec<Origin>,
    queued: HashSet<(ItemId, ModuleId)>,
}

pub fn find(resolver: &Resolver) -> Result<Kept> {
    let program = resolver.program;
    let mut search = Search {
        resolver,
        kept: Kept {
            modules: vec![false; program.modules.len()],
            items: vec![false; program.items.len()],
            imports: vec![false; resolver.scopes.imports.len()],
        },
        is_used: vec![false; program.modules.len()],
        members: HashSet::new(),
        waiting: Vec::new(),
        unread: Vec::new(),
        queued: HashSet::new(),
    };
    for module in 0..program.modules.len() {
        if program.modules[module].file == SOLUTION {
            search.use_module(module)?;
        }
    }
    search.take_all(
        &resolver
            .scopes
            .look_up("main", SOLUTION, SOLUTION, ItemId::MAX),
    )?;
    loop {
        while let Some(origin) = search.unread.pop() {
            search.read(origin)?;
        }
        if !(search.meet_needs()? | search.keep_imports()?) {
            return Ok(search.kept);
        }
    }
}

impl<'a> Search<'_, 'a> {
    fn keep_module(&mut self, module: ModuleId) {
        let program = self.resolver.program;
        for module in program.outwards(module) {
            if std::mem::replace(&mut self.kept.modules[module], true) {
                return;
            }
            if program.modules[module].parent.is_none() {
                for item in program.modules[module].span.clone() {
                    if program.items[item].is_active {
                        self.waiting.extend(implicit::of_item(self.resolver, item));
                    }
                }
            }
        }
    }

    fn use_module(&mut self, module: ModuleId) -> Result<()> {
        if std::mem::replace(&mut self.is_used[module], true) {
            return Ok(());
        }
        let (program, scopes) = (self.resolver.program, &self.resolver.scopes);
        self.keep_module(module);
        for item in program.active_items(module) {
            match program.form(item) {
                Form::ModuleFile | Form::InlineModule | Form::InnerAttribute => {}
                Form::MacroRules if program.items[item].file != SOLUTION => {}
                Form::MacroCall if program.items[item].is_include_of_items() => {}
                _ => self.queue(Origin { item, module }),
            }
        }
        for &id in &scopes.imports_of[module] {
            let import = &scopes.imports[id];
            if !scopes.is_public(id) || program.items[import.item].file == SOLUTION {
                self.kept.imports[id] = true;
                self.take_all(&import.routes)?;
            }
        }
        self.waiting
            .extend(implicit::in_scope(self.resolver, module, module));
        Ok(())
    }

    fn use_tree(&mut self, top: ModuleId) -> Result<()> {
        let program = self.resolver.program;
        if !self.queued.insert((ItemId::MAX, top)) {
            return Ok(());
        }
        self.use_module(top)?;
        for item in program.active_items(top) {
            match program.items[item].child {
                Some(child) => self.use_tree(child)?,
                None if program.form(item) == Form::MacroRules => {
                    self.queue(Origin::of(program, item))
                }
                None => {}
            }
        }
        for &id in &self.resolver.scopes.imports_of[top] {
            for route in &self.resolver.scopes.imports[id].routes {
                self.take(route)?;
                if let Target::Module(module) = route.target {
                    self.use_tree(module)?;
                }
            }
        }
        Ok(())
    }

    fn queue(&mut self, origin: Origin) {
        self.kept.items[origin.item] = true;
        if self.queued.insert((origin.item, origin.module)) {
            self.unread.push(origin);
        }
    }

    fn take_all(&mut self, routes: &[Route]) -> Result<()> {
        routes.iter().try_for_each(|route| self.take(route))
    }

    fn take(&mut self, route: &Route) -> Result<()> {
        let program = self.resolver.program;
        for &module in &route.through {
            self.keep_module(module);
        }
        match route.target {
            Target::Outside => {}
            Target::Module(module) => self.keep_module(module),
            Target::Item(item) if program.form(item) == Form::MacroRules => {
                self.keep_module(program.items[item].module);
                self.kept.items[item] = true;
            }
            Target::Item(item) => self.use_module(program.items[item].module)?,
            Target::Unknown(module) => self.use_module(module)?,
            Target::Refused {
                file,
                token,
                position,
            } => {
                let externs = &program.crates[program.files[file].owner].externs;
                if let Supply::Refused(reason) = &externs[position].1 {
                    return Err(program.error(file, token, reason.clone()));
                }
            }
        }
        Ok(())
    }

    /// Keeps what an item mentions.
    fn read(&mut self, origin: Origin) -> Result<()> {
        let program = self.resolver.program;
        let (code, item) = (program.code(origin.item), &program.items[origin.item]);
        if matches!(item.syntax.form, Form::Use | Form::ExternCrate) {
            return Ok(());
        }
        let cfg = program.cfg(program.owner(origin.item));
        let mentions = mentions::scan(code, item.syntax.tokens.clone(), cfg);
        let is_nested = |name: usize| item.syntax.body(code).contains(&name);
        if let Some(&name) =
            (mentions.modules.iter()).find(|&&name| code.at(name + 1) == ";" && is_nested(name))
        {
            let message = "a `mod` file inside a function or a macro cannot be bundled; declare it \
                           among the module's own items";
            return Err(program.error(item.file, name, message.into()));
        }
        for (_, included) in &item.includes {
            if let Included::Expression(item) = *included {
                self.queue(Origin { item, ..origin });
            }
        }
        self.members.extend(&mentions.members);
        for import in &mentions.imports {
            for route in self.follow(&import.path, &mentions.imports, origin, false)? {
                if let (None, Target::Module(module)) = (import.name, route.target) {
                    (self.waiting).extend(implicit::in_scope(self.resolver, module, origin.module));
                }
            }
        }
        for mention in &mentions.paths {
            let may_call = mention.is_call || mention.is_argument;
            self.follow(&mention.path, &mentions.imports, origin, may_call)?;
        }
        self.use_module_arguments(origin, &mentions)
    }

    /// Keeps what a path may mean, given the imports inside its item.
    fn follow(
        &mut self,
        path: &NamePath<'a>,
        imports: &[Import<'a>],
        origin: Origin,
        may_call: bool,
    ) -> Result<Vec<Route>> {
        let program = self.resolver.program;
        let mut routes = Vec::new();
        for (path, is_guess) in imports::readings(path, imports) {
            for route in self.resolver.resolve(&path, origin) {
                match route.target {
                    Target::Unknown(_) if is_guess => continue,
                    Target::Module(module)
                        if path
                            .segments
                            .iter()
                            .skip(1)
                            .any(|part| part.starts_with('$') && *part != "$crate") =>
                    {
                        self.use_tree(module)?;
                    }
                    // A variable that has the name of a module, or of a macro.
                    Target::Module(_) if !path.is_import => continue,
                    Target::Item(item) if program.form(item) == Form::MacroRules => {
                        match may_call {
                            true => self.queue(Origin { item, ..origin }),
                            false if !path.is_import => continue,
                            false => {}
                        }
                    }
                    _ => {}
                }
                self.take(&route)?;
                routes.push(route);
            }
        }
        Ok(routes)
    }

    /// In `reexport!(dsu)` a module is named, and nothing says which of its items will be.
    fn use_module_arguments(&mut self, origin: Origin, mentions: &Mentions<'a>) -> Result<()> {
        for path in self.resolver.module_arguments(origin, mentions) {
            for route in self.resolver.resolve(&path, origin) {
                if let Target::Module(module) = route.target {
                    self.take(&route)?;
                    self.use_tree(module)?;
                }
            }
        }
        Ok(())
    }

    fn meet_needs(&mut self) -> Result<bool> {
        let mut has_met = false;
        for need in std::mem::take(&mut self.waiting) {
            let is_called = need.members.iter().any(|name| self.members.contains(name));
            if need.modules.iter().all(|&module| self.is_used[module])
                && (is_called || need.members.is_empty())
            {
                self.take(&need.route)?;
                has_met = true;
            } else {
                self.waiting.push(need);
            }
        }
        Ok(has_met)
    }

    /// An import stays if what it leads to does. Then all else that it leads to has to stay too.
    fn keep_imports(&mut self) -> Result<bool> {
        let (program, mut has_kept) = (self.resolver.program, false);
        for (id, import) in self.resolver.scopes.imports.iter().enumerate() {
            if !self.kept.imports[id]
                && self.kept.modules[program.items[import.item].module]
                && import.routes.iter().any(|route| self.is_kept(route))
            {
                self.kept.imports[id] = true;
                self.take_all(&import.routes)?;
                has_kept = true;
            }
        }
        Ok(has_kept)
    }

    fn is_kept(&self, route: &Route) -> bool {
        let is_there = match route.target {
            Target::Outside => true,
            Target::Module(module) => self.kept.modules[module],
            Target::Item(item) => self.kept.items[item],
            Target::Unknown(module) => self.is_used[module],
            Target::Refused { .. } => false,
        };
        is_there
            && route
                .through
                .iter()
                .all(|&module| self.kept.modules[module])
    }
}
