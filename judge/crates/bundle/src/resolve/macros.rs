//! Works out where each `macro_rules!` can be called, and what a call may declare. No macro is
//! expanded: its text is searched for keywords.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::Range;

use crate::program::{ItemId, ModuleId, Program};
use crate::syntax::{ItemKind, TokenRange, is_primitive, items};

pub struct Macros<'a> {
    program: &'a Program,
    by_name: HashMap<&'a str, Vec<ItemId>>,
    /// It is cached for each item, since every call of a macro asks again.
    declared_types: Vec<OnceCell<Vec<&'a str>>>,
}

/// What an item may expand to, judged by its text and by the text of every macro that it may call.
#[derive(Default)]
pub struct Expansion<'a> {
    /// The names that it may declare or import.
    pub names: Vec<&'a str>,
    /// It holds a glob, or a `use` of a macro variable.
    pub has_unknown_imports: bool,
    pub has_trait: bool,
    pub has_macro: bool,
    /// The tokens of each `impl`, with the item whose text holds it.
    pub impls: Vec<(ItemId, TokenRange)>,
    /// It calls a macro from outside the bundle, and shows no declaration.
    pub calls_unknown_macro: bool,
    /// The words that the macros receive.
    arguments: Vec<&'a str>,
}

impl<'a> Macros<'a> {
    pub fn new(program: &'a Program) -> Macros<'a> {
        let mut by_name: HashMap<&str, Vec<ItemId>> = HashMap::new();
        for item in 0..program.items.len() {
            if program.items[item].is_active && program.is_macro(item) {
                by_name.entry(program.name(item)).or_default().push(item);
            }
        }
        Macros {
            program,
            by_name,
            declared_types: vec![OnceCell::new(); program.items.len()],
        }
    }

    /// The definitions with this name, in every crate.
    pub fn named(&self, name: &str) -> &[ItemId] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The macro's textual scope: the items that can call it without importing it.
    pub fn scope(&self, definition: ItemId) -> Range<ItemId> {
        let program = self.program;
        let mut ancestors = program.ancestors(program.module_of(definition));
        let widest = ancestors.find(|&module| !program.modules[module].has_macro_use);
        let widest = widest.unwrap_or(program.crate_of(definition).root);
        definition..program.modules[widest].all_items.end
    }

    /// The definitions that some item of `module` can call without importing them.
    pub fn in_scope(&self, name: &str, module: ModuleId) -> impl Iterator<Item = ItemId> {
        let items = &self.program.modules[module].all_items;
        self.named(name).iter().copied().filter(|&definition| {
            definition < items.end && items.start < self.scope(definition).end
        })
    }

    /// The definitions that the crate of `item` exports.
    pub fn exported(&self, name: &str, item: ItemId) -> impl Iterator<Item = ItemId> {
        let (program, owner) = (self.program, self.program.owner(item));
        let definitions = self.named(name).iter().copied();
        definitions.filter(move |&it| program.owner(it) == owner && program.is_exported_macro(it))
    }

    /// Whether the macro builds a path from a word that it is given, which may then be a module.
    pub fn builds_paths(&self, definition: ItemId) -> bool {
        let code = self.program.code(definition);
        self.program.syntax(definition).body.clone().any(|index| {
            code.is_macro_variable(index)
                && (code.before(index) == "use" || code.at(index + 1) == "::")
        })
    }

    /// The types that the text of an item declares. Their names may be `$variables`.
    pub fn declared_types(&self, item: ItemId) -> &[&'a str] {
        self.declared_types[item].get_or_init(|| {
            let (code, tokens) = (self.program.code(item), &self.program.syntax(item).tokens);
            let is_keyword = |&index: &usize| matches!(code.at(index), "struct" | "enum");
            let keywords = tokens.clone().filter(is_keyword);
            keywords.map(|index| code.at(index + 1)).collect()
        })
    }

    /// The type that a call such as `newtype!(Meters, f64)` declares with its first argument.
    pub fn type_declared_by(&self, call: ItemId) -> Option<&'a str> {
        let program = self.program;
        let definitions = self.named(program.name(call));
        let (ItemKind::MacroCall, &[definition]) = (program.kind(call), definitions) else {
            return None;
        };
        let first_rule = program.syntax(definition).body.start;
        let variable = program.code(definition).at(first_rule + 1);
        let argument = program.code(call).name(program.syntax(call).body.start);
        argument.filter(|_| self.declared_types(definition).contains(&variable))
    }

    pub fn expansion(&self, item: ItemId) -> Expansion<'a> {
        let mut expansion = Expansion::default();
        let (mut reached, mut done) = (vec![item], 0);
        while let Some(&current) = reached.get(done) {
            for name in self.scan(current, &mut expansion) {
                expansion.calls_unknown_macro |= current == item && self.named(name).is_empty();
                for definition in self.named(name) {
                    if !reached.contains(definition) {
                        reached.push(*definition);
                    }
                }
            }
            done += 1;
        }
        // `thread_local!` shows what it declares. Another macro from outside may declare anything.
        expansion.calls_unknown_macro &= expansion.names.is_empty();
        let declares_arguments = expansion.names.iter().any(|name| name.starts_with('$'));
        if declares_arguments || expansion.calls_unknown_macro {
            expansion.names.append(&mut expansion.arguments);
        }
        expansion.names.sort_unstable();
        expansion.names.dedup();
        expansion
    }

    /// Notes what the item declares outside of functions and impls. Returns the macros that it calls.
    fn scan(&self, item: ItemId, expansion: &mut Expansion<'a>) -> Vec<&'a str> {
        let (code, syntax) = (self.program.code(item), self.program.syntax(item));
        let (mut index, end) = match syntax.kind {
            ItemKind::MacroRules => (syntax.body.start, syntax.body.end),
            _ => (syntax.head, syntax.tokens.end),
        };
        let mut calls = Vec::new();
        while index < end {
            let (word, mut next) = (code.at(index), index + 1);
            if matches!(word, "impl" | "use" | "fn" | "trait") {
                next = next.max(items::end_of_item(code, index..end));
            }
            match word {
                "impl" => expansion.impls.push((item, index..next)),
                "use" => {
                    for index in index + 1..next {
                        let word = code.at(index);
                        expansion.has_unknown_imports |=
                            word == "*" || code.is_macro_variable(index);
                        expansion.names.extend((word != "$crate").then_some(word));
                    }
                }
                "macro_rules" => expansion.has_macro = true,
                "fn" | "trait" | "struct" | "enum" | "union" | "type" | "const" | "static"
                | "mod" => {
                    let has_modifier = matches!(code.at(index + 1), "mut" | "ref");
                    let name = code.name(index + 1 + usize::from(has_modifier));
                    expansion.names.extend(name);
                    expansion.has_trait |= word == "trait";
                }
                _ if code.is_macro_call(index) => {
                    calls.push(word);
                    let words = code.inside(index + 2).filter_map(|word| code.name(word));
                    let names = words.filter(|name| !is_primitive(name));
                    expansion.arguments.extend(names);
                }
                _ => {}
            }
            index = next;
        }
        calls
    }
}
