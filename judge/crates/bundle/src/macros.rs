//! Where each `macro_rules!` can be called, and what a call may expand to. Nothing is expanded.

use std::collections::HashMap;
use std::ops::Range;

use crate::program::{ItemId, ModuleId, Program};
use crate::syntax::items::Form;
use crate::syntax::{Kind, Tokens, items};

pub struct Macros<'a> {
    program: &'a Program,
    by_name: HashMap<&'a str, Vec<ItemId>>,
}

/// What an item may turn into, judged by its text and by that of every macro that it may call.
#[derive(Default)]
pub struct Outcome<'a> {
    pub names: Vec<&'a str>,
    /// It holds a `use` that cannot be followed.
    pub has_unknown_imports: bool,
    pub has_trait: bool,
    pub has_macro: bool,
    /// The header of each `impl`, with the item whose text holds it.
    pub impls: Vec<(ItemId, Tokens)>,
    /// The words that the macros receive.
    pub arguments: Vec<&'a str>,
    pub calls_unknown_macro: bool,
}

impl<'a> Macros<'a> {
    pub fn new(program: &'a Program) -> Macros<'a> {
        let mut by_name: HashMap<&str, Vec<ItemId>> = HashMap::new();
        for item in 0..program.items.len() {
            if program.items[item].is_active && program.form(item) == Form::MacroRules {
                by_name.entry(program.name(item)).or_default().push(item);
            }
        }
        Macros { program, by_name }
    }

    /// The definitions in every crate.
    pub fn named(&self, name: &str) -> &[ItemId] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The items that can call a macro without importing it.
    pub fn scope(&self, definition: ItemId) -> Range<ItemId> {
        let modules = &self.program.modules;
        let home = self.program.items[definition].module;
        let mut outwards = self.program.outwards(home);
        let last = outwards.find(|&module| !modules[module].has_macro_use);
        let root = self.program.crates[modules[home].owner].root;
        definition..modules[last.unwrap_or(root)].span.end
    }

    /// The definitions that some item of `module` can call without importing them.
    pub fn in_scope(&self, name: &str, module: ModuleId) -> Vec<ItemId> {
        let span = &self.program.modules[module].span;
        let mut definitions = self.named(name).to_vec();
        definitions.retain(|&definition| {
            let scope = self.scope(definition);
            scope.start < span.end && span.start < scope.end
        });
        definitions
    }

    /// Whether the macro builds a path from a word that it is given, which may then be a module.
    pub fn builds_paths(&self, definition: ItemId) -> bool {
        let code = self.program.code(definition);
        let mut tokens = self.program.items[definition].syntax.tokens.clone();
        tokens.any(|index| {
            let word = code.at(index);
            let is_variable = word.starts_with('$') && word != "$crate";
            is_variable && (code.before(index) == "use" || code.at(index + 1) == "::")
        })
    }

    /// Whether the text of `item` declares a type of this name, which may be a `$variable`.
    pub fn has_type(&self, item: ItemId, name: &str) -> bool {
        let code = self.program.code(item);
        let mut tokens = self.program.items[item].syntax.tokens.clone();
        tokens
            .any(|index| code.at(index) == name && matches!(code.before(index), "struct" | "enum"))
    }

    /// The type that a call such as `newtype!(Meters, f64)` makes of its first word.
    pub fn first_type(&self, call: ItemId) -> Option<&'a str> {
        let program = self.program;
        let (Form::MacroCall, &[definition]) = (program.form(call), self.named(program.name(call)))
        else {
            return None;
        };
        let rules = program.items[definition]
            .syntax
            .body(program.code(definition));
        let variable = program.code(definition).at(rules.start + 1);
        let word = program.code(call).name(program.items[call].syntax.name + 3);
        word.filter(|_| self.has_type(definition, variable))
    }

    pub fn outcome(&self, item: ItemId) -> Outcome<'a> {
        let mut outcome = Outcome::default();
        let (mut pieces, mut done) = (vec![item], 0);
        while let Some(&piece) = pieces.get(done) {
            for name in self.read(piece, &mut outcome) {
                outcome.calls_unknown_macro |= piece == item && self.named(name).is_empty();
                for definition in self.named(name) {
                    if !pieces.contains(definition) {
                        pieces.push(*definition);
                    }
                }
            }
            done += 1;
        }
        // `thread_local!` shows what it declares. Another macro from outside may do anything.
        outcome.calls_unknown_macro &= outcome.names.is_empty();
        let takes_names = outcome.names.iter().any(|name| name.starts_with('$'));
        if takes_names || outcome.calls_unknown_macro {
            outcome.names.extend(&outcome.arguments);
        }
        outcome.names.sort_unstable();
        outcome.names.dedup();
        outcome
    }

    /// Notes what `piece` declares, outside of functions and impls. Returns the macros that it calls.
    fn read(&self, piece: ItemId, outcome: &mut Outcome<'a>) -> Vec<&'a str> {
        let (code, syntax) = (self.program.code(piece), &self.program.items[piece].syntax);
        let Range {
            start: mut index,
            end,
        } = match syntax.form {
            Form::MacroRules => syntax.body(code),
            _ => syntax.keyword..syntax.tokens.end,
        };
        let mut calls = Vec::new();
        while index < end {
            let mut next = index + 1;
            let rest = || index..items::end(code, index..end, true);
            match code.at(index) {
                "impl" => {
                    outcome.impls.push((piece, rest()));
                    next = rest().end;
                }
                "use" => {
                    next = items::end(code, index..end, false);
                    let is_unknown = |word: &str| word == "*" || word.starts_with('$');
                    let words = (index + 1..next).map(|index| code.at(index));
                    for word in words.filter(|&word| word != "$crate") {
                        outcome.has_unknown_imports |= is_unknown(word);
                        outcome.names.push(word);
                    }
                }
                "macro_rules" => outcome.has_macro = true,
                keyword @ ("fn" | "trait") => {
                    outcome.has_trait |= keyword == "trait";
                    outcome.names.extend(code.name(next));
                    next = rest().end;
                }
                "struct" | "enum" | "union" | "type" | "const" | "static" | "mod" => {
                    let name = next + usize::from(matches!(code.at(next), "mut" | "ref"));
                    outcome.names.extend(code.name(name));
                }
                name if code.is_macro_call(index) => {
                    calls.push(name);
                    let words = code
                        .inside(index + 2)
                        .filter(|&word| code.is(word, Kind::Word));
                    let names = words.filter_map(|word| code.name(word));
                    (outcome.arguments).extend(names.filter(|name| !is_primitive(name)));
                }
                _ => {}
            }
            index = next.max(index + 1);
        }
        calls
    }
}

pub fn is_primitive(name: &str) -> bool {
    let size = name.strip_prefix(['i', 'u', 'f']);
    matches!(size, Some("8" | "16" | "32" | "64" | "128" | "size"))
        || matches!(name, "bool" | "char" | "str")
}
