//! What code needs without naming it: impls, and the traits that are in its scope.

use crate::program::{ItemId, ModuleId};
use crate::resolve::{Origin, Resolver};
use crate::scopes::{Route, Target};
use crate::syntax::items::Form;
use crate::syntax::{Code, Tokens, items, mentions};

/// A route that is used as soon as its conditions hold.
pub struct Need<'a> {
    pub route: Route,
    /// All of these are in use.
    pub modules: Vec<ModuleId>,
    /// Some code mentions one of these, if there are any.
    pub members: Vec<&'a str>,
}

/// When an item has to be kept, though nothing names it.
pub fn of_item<'a>(resolver: &Resolver<'a>, item: ItemId) -> Vec<Need<'a>> {
    let program = resolver.program;
    let (code, syntax) = (program.code(item), &program.items[item].syntax);
    let origin = Origin::of(program, item);
    let need = |modules, members| Need {
        route: Route::to(Target::Item(item)),
        modules,
        members,
    };
    let acts_unnamed = |name: &&str| program.attribute(item, name).is_some();
    match syntax.form {
        Form::Value
            if ["global_allocator", "no_mangle", "used"]
                .iter()
                .any(acts_unnamed) =>
        {
            vec![need(Vec::new(), Vec::new())]
        }
        Form::Impl => {
            let header = header(code, syntax.keyword..syntax.tokens.end);
            let modules = subjects(resolver, header.clone(), origin);
            if modules.contains(&origin.module) {
                return Vec::new();
            }
            let is_inherent = !header.clone().any(|index| code.at(index) == "for");
            let members = if is_inherent {
                members(code, syntax.body(code))
            } else {
                Vec::new()
            };
            vec![need(modules, members)]
        }
        Form::MacroCall if program.items[item].is_include_of_items() => Vec::new(),
        Form::MacroCall | Form::Other => {
            let conditions = conditions_of_call(resolver, origin).into_iter();
            conditions
                .map(|modules| need(modules, Vec::new()))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// Each list of modules whose use makes the call needed.
fn conditions_of_call(resolver: &Resolver, origin: Origin) -> Vec<Vec<ModuleId>> {
    let outcome = resolver.macros.outcome(origin.item);
    if outcome.has_macro {
        return vec![Vec::new()];
    }
    let mut conditions = Vec::new();
    let mut depends_on_arguments = outcome.calls_unknown_macro;
    for (item, tokens) in outcome.impls {
        let code = resolver.program.code(item);
        let header = header(code, tokens);
        let is_for_new_type =
            (header.clone()).any(|index| resolver.macros.has_type(item, code.at(index)));
        match subjects(resolver, header, Origin { item, ..origin }) {
            _ if is_for_new_type => {}
            modules if modules.is_empty() => depends_on_arguments = true,
            modules => conditions.push(modules),
        }
    }
    if depends_on_arguments {
        let syntax = &resolver.program.items[origin.item].syntax;
        let modules = named_types(resolver, syntax.tokens.clone(), origin, &[]);
        conditions.extend(modules.is_empty().then(Vec::new));
        conditions.extend(modules.into_iter().map(|module| vec![module]));
    }
    conditions
}

/// From `impl` to `where` or the body.
fn header(code: &Code, tokens: Tokens) -> Tokens {
    let mut index = tokens.start;
    while code.after(index) < tokens.end && code.at(index) != "where" {
        index = code.after(index);
    }
    tokens.start..index
}

/// The modules of an impl's trait and types. It is of no use unless all of them are.
fn subjects(resolver: &Resolver, header: Tokens, origin: Origin) -> Vec<ModuleId> {
    let code = resolver.program.code(origin.item);
    let (mut start, mut depth, mut parameters) = (header.start + 1, 0, Vec::new());
    while start < header.end && (depth > 0 || code.at(start) == "<") {
        match code.at(start) {
            "<" => depth += 1,
            ">" => depth -= 1,
            name if depth == 1 && matches!(code.before(start), "<" | "," | "const") => {
                parameters.push(name)
            }
            _ => {}
        }
        start = code.after(start);
    }
    // `<A as B>::C` may be any type, used without `A` and `B`. Then only the outermost names count.
    let has_projection = (start..header.end).any(|index| code.at(index) == "as");
    let (mut modules, mut outer) = (Vec::new(), start);
    for index in (start..header.end).filter(|_| has_projection) {
        match code.at(index) {
            "<" if depth == 0 => {
                modules.extend(named_types(resolver, outer..index, origin, &parameters));
                depth = 1;
            }
            "<" => depth += 1,
            ">" => (depth, outer) = (depth - 1, index + 1),
            _ => {}
        }
    }
    modules.extend(named_types(
        resolver,
        outer..header.end,
        origin,
        &parameters,
    ));
    modules
}

/// The modules of the types and traits that are surely named. An alias stands for a type that can
/// be used without it, and so does not count.
fn named_types(
    resolver: &Resolver,
    tokens: Tokens,
    origin: Origin,
    except: &[&str],
) -> Vec<ModuleId> {
    let program = resolver.program;
    let cfg = program.cfg(program.owner(origin.item));
    let mut modules = Vec::new();
    for mention in mentions::scan(program.code(origin.item), tokens, cfg).paths {
        if !except.contains(&mention.path.root())
            && let [
                Route {
                    target: Target::Item(item),
                    ..
                },
            ] = resolver.resolve(&mention.path, origin)[..]
            && (matches!(program.form(item), Form::Type | Form::Trait)
                || resolver.macros.first_type(item) == mention.path.segments.last().copied())
        {
            modules.push(program.items[item].module);
        }
    }
    modules
}

/// The names in the body of a trait or an impl. None, if a macro may add more.
fn members(code: &Code, body: Tokens) -> Vec<&str> {
    let items = items::split(code, body);
    if items.iter().any(|item| item.form == Form::MacroCall) {
        return Vec::new();
    }
    items
        .iter()
        .filter_map(|item| code.name(item.name))
        .collect()
}

/// What the names of `module` give to `viewer` without its naming them: the methods of traits, and
/// whatever lies behind a glob that cannot be looked into.
pub fn in_scope<'a>(resolver: &Resolver<'a>, module: ModuleId, viewer: ModuleId) -> Vec<Need<'a>> {
    let (program, scopes) = (resolver.program, &resolver.scopes);
    let mut needs = Vec::new();
    for view in scopes.views(module, viewer) {
        let mut offer = |route: &Route, is_glob| {
            if let Some(members) = unnamed_uses(resolver, route.target, is_glob) {
                let (route, modules) = (route.clone().after(&view.through), Vec::new());
                needs.push(Need {
                    route,
                    modules,
                    members,
                });
            }
        };
        for item in program.active_items(view.module) {
            let syntax = &program.items[item].syntax;
            if view.sees_private || syntax.is_public || syntax.form == Form::MacroCall {
                offer(&Route::to(Target::Item(item)), false);
            }
        }
        for &id in &scopes.imports_of[view.module] {
            if view.sees_private || scopes.is_public(id) {
                let import = &scopes.imports[id];
                for route in &import.routes {
                    offer(route, import.import.name.is_none());
                }
            }
        }
    }
    needs
}

/// The members by which `target` is used without being named, if it can be.
fn unnamed_uses<'a>(
    resolver: &Resolver<'a>,
    target: Target,
    is_glob: bool,
) -> Option<Vec<&'a str>> {
    let program = resolver.program;
    match target {
        Target::Module(_) | Target::Refused { .. } => None,
        Target::Outside | Target::Unknown(_) => Some(Vec::new()),
        Target::Item(item) => match program.form(item) {
            Form::Value | Form::MacroRules => None,
            _ if is_glob => Some(Vec::new()),
            Form::Trait => {
                let body = program.items[item].syntax.body(program.code(item));
                (!body.is_empty()).then(|| members(program.code(item), body))
            }
            Form::MacroCall => {
                let outcome = resolver.macros.outcome(item);
                (outcome.has_trait || outcome.has_unknown_imports).then(Vec::new)
            }
            _ => None,
        },
    }
}
