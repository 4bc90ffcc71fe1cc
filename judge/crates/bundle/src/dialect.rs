//! Keeps a library's meaning when it is compiled with the solution's edition, and with no features.

use crate::edits::Edits;
use crate::program::{ItemId, ModuleId, Program, SOLUTION};
use crate::resolve::Resolver;
use crate::syntax::items::Form;
use crate::syntax::{Code, Kind, Tokens};

/// Each with the edition that reserved it.
const KEYWORDS: [(&str, u16); 4] = [
    ("async", 2018),
    ("await", 2018),
    ("try", 2018),
    ("gen", 2024),
];

/// The traits that edition 2021 put in every scope, each with its method.
const PRELUDE_2021: [(&str, &str, &str); 3] = [
    ("convert", "TryFrom", "try_from"),
    ("convert", "TryInto", "try_into"),
    ("iter", "FromIterator", "from_iter"),
];

/// The library's own text: that of an inline module belongs to the items inside it.
fn own_tokens(program: &Program, item: ItemId) -> Tokens {
    let syntax = &program.items[item].syntax;
    match syntax.form {
        Form::InlineModule => syntax.tokens.start..syntax.name + 1,
        _ => syntax.tokens.clone(),
    }
}

fn crosses(program: &Program, item: ItemId, edition: u16) -> bool {
    program.crates[program.owner(item)].edition < edition
        && edition <= program.crates[SOLUTION].edition
}

pub fn adapt(program: &Program, item: ItemId, edits: &mut Edits) {
    let (code, file) = (program.code(item), program.items[item].file);
    let is_new_keyword = |word: &str| {
        (KEYWORDS.iter())
            .any(|&(keyword, edition)| keyword == word && crosses(program, item, edition))
    };
    for index in own_tokens(program, item) {
        match code.at(index) {
            word if is_new_keyword(word) => edits.insert(file, code.offset(index), "r#"),
            "extern" if crosses(program, item, 2024) && is_safe_extern_block(code, index) => {
                edits.insert(file, code.offset(index), "unsafe ");
            }
            "no_mangle" | "export_name" | "link_section"
                if crosses(program, item, 2024) && code.before(index) == "[" =>
            {
                edits.insert(file, code.offset(index), "unsafe(");
                edits.insert(file, code.offset(code.after(index - 1) - 1), ")");
            }
            // In an exported macro, a feature is one of the caller's.
            "cfg" | "cfg_attr" if !program.is_exported_macro(item) => {
                let open = index + 1 + usize::from(code.at(index + 1) == "!");
                for start in code.inside(open) {
                    if program.cfg(program.owner(item)).has_feature(code, start) {
                        edits.replace(file, code.bytes(start..start + 3), "all()");
                    }
                }
            }
            _ => {}
        }
    }
}

fn is_safe_extern_block(code: &Code, keyword: usize) -> bool {
    let open = keyword + 1 + usize::from(code.is(keyword + 1, Kind::Literal));
    code.at(open) == "{" && code.before(keyword) != "unsafe"
}

/// The `cfg` attributes that decide whether an item is compiled, those of its modules too.
pub fn conditions(program: &Program, item: ItemId) -> String {
    let modules = program.outwards(program.items[item].module);
    let declarations = modules.filter_map(|module| program.modules[module].declaration);
    let mut written = String::new();
    for item in declarations.chain([item]) {
        let (code, cfg) = (program.code(item), program.cfg(program.owner(item)));
        for &open in &program.items[item].syntax.attributes {
            let mut index = open - 1;
            while code.at(open + 1) == "cfg" && index < code.after(open) {
                let is_feature = cfg.has_feature(code, index);
                written.push_str(if is_feature { "all()" } else { code.at(index) });
                index += if is_feature { 3 } else { 1 };
            }
        }
    }
    written
}

/// The imports that stand in for the prelude of the module's own edition.
pub fn prelude(resolver: &Resolver, module: ModuleId, items: &[ItemId]) -> String {
    let program = resolver.program;
    let mut lines = String::new();
    let edition = program.crates[program.modules[module].owner].edition;
    if edition < 2021 || program.crates[SOLUTION].edition >= 2021 {
        return lines;
    }
    for (home, name, method) in PRELUDE_2021 {
        let mentions = |&item: &ItemId| {
            own_tokens(program, item)
                .any(|index| [name, method].contains(&program.code(item).at(index)))
        };
        if items.iter().any(mentions)
            && resolver
                .scopes
                .look_up(name, module, module, ItemId::MAX)
                .is_empty()
        {
            lines.push_str(&format!("use std::{home}::{name};\n"));
        }
    }
    lines
}
