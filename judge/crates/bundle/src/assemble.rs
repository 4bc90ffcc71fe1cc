//! Writes the bundle: the solution as the user laid it out, and then its libraries in one module.

use std::collections::BTreeSet;

use crate::edits::{Edits, Output};
use crate::paths::{Layout, Rewriter};
use crate::program::{ItemId, ModuleId, Program, SOLUTION, Supply};
use crate::resolve::{Origin, Resolver};
use crate::syntax::items::Form;
use crate::syntax::mentions;
use crate::syntax::mentions::Mentions;
use crate::usage::Kept;
use crate::{dialect, prune};

/// Less of a library is used than was written, and some lints are errors only in newer editions.
const ALLOWANCES: &str = "#[allow(warnings, unknown_lints, static_mut_refs)]";

struct Assembly<'r, 'a> {
    layout: &'r Layout<'r, 'a>,
    kept: &'r Kept,
    edits: Edits<'a>,
    at_root: BTreeSet<String>,
    /// The lines that each module gains at its end.
    additions: Vec<BTreeSet<String>>,
}

pub fn assemble(resolver: &Resolver, kept: &Kept) -> Output {
    let program = resolver.program;
    let holder = free_name(program);
    let layout = Layout { resolver, holder };
    let mut assembly = Assembly {
        layout: &layout,
        kept,
        edits: Edits::new(program),
        at_root: BTreeSet::new(),
        additions: vec![BTreeSet::new(); program.modules.len()],
    };
    for (id, file) in program.files.iter().enumerate() {
        for doc in &file.code.docs {
            assembly.edits.remove(id, doc.clone());
        }
    }
    let modules = || (0..program.modules.len()).filter(|&module| kept.modules[module]);
    modules().for_each(|module| assembly.edit(module));
    modules().for_each(|module| assembly.append(module));
    assembly.write()
}

/// A name that the solution's crate does not use for anything.
fn free_name(program: &Program) -> String {
    let is_taken = |name: &str| {
        let mut files = program.files.iter().filter(|file| file.owner == SOLUTION);
        files.any(|file| file.code.all().any(|index| file.code.at(index) == name))
    };
    let mut name = String::from("libs");
    while is_taken(&name) {
        name.push('_');
    }
    name
}

impl<'a> Assembly<'_, 'a> {
    fn edit(&mut self, module: ModuleId) {
        let resolver = self.layout.resolver;
        let program = resolver.program;
        let items = prune::module(resolver, self.kept, module, &mut self.edits);
        self.additions[module].insert(dialect::prelude(resolver, module, &items));
        for item in items {
            if program.owner(item) != SOLUTION {
                dialect::adapt(program, item, &mut self.edits);
            }
            let (origin, mentions) = (Origin::of(program, item), self.mentions(item));
            for tokens in &mentions.removable {
                let bytes = program.code(item).bytes(tokens.clone());
                self.edits.remove(program.items[item].file, bytes);
            }
            let mut rewriter = Rewriter {
                layout: self.layout,
                origin,
                edits: &mut self.edits,
                at_root: &mut self.at_root,
            };
            rewriter.rewrite(&mentions);
            self.add_imports(origin, &mentions);
        }
    }

    fn mentions(&self, item: ItemId) -> Mentions<'a> {
        let program = self.layout.resolver.program;
        let syntax = &program.items[item].syntax;
        let end = match syntax.form {
            Form::InlineModule => syntax.keyword,
            _ => syntax.tokens.end,
        };
        mentions::scan(
            program.code(item),
            syntax.tokens.start..end,
            program.cfg(program.owner(item)),
        )
    }

    /// Gives back the names that rewriting cannot reach.
    fn add_imports(&mut self, origin: Origin, mentions: &Mentions<'a>) {
        let resolver = self.layout.resolver;
        let (program, item) = (resolver.program, origin.item);
        if let Some(exported) = self.layout.exported_name(item) {
            let name = program.code(item).at(program.items[item].syntax.name);
            let conditions = dialect::conditions(program, item);
            let root = program.crates[program.owner(item)].root;
            self.additions[root].insert(format!(
                "{conditions}pub use crate::{exported} as {name};\n"
            ));
        }
        // A macro that is given a crate's name takes one word, and no path. The name comes by a
        // glob, since the macro may import it too.
        for path in resolver.module_arguments(origin, mentions) {
            if let Some(&Supply::Folded(library)) = resolver.extern_of(&path, origin) {
                let (name, suffix) = (path.root(), self.layout.suffix(library));
                let line = format!(
                    "mod {name}__crate {{ pub use crate{suffix} as {name}; }} pub use self::{name}__crate::*;\n"
                );
                self.additions[origin.module].insert(line);
            }
        }
    }

    fn append(&mut self, module: ModuleId) {
        let program = self.layout.resolver.program;
        let lines: String = std::mem::take(&mut self.additions[module])
            .into_iter()
            .collect();
        let (file, declaration) = (
            program.modules[module].file,
            program.modules[module].declaration,
        );
        let code = &program.files[file].code;
        let end = match declaration.map(|item| &program.items[item].syntax) {
            Some(syntax) if syntax.form == Form::InlineModule => code.offset(syntax.tokens.end - 1),
            _ => code.text.len(),
        };
        self.edits.insert(file, end, &lines);
    }

    fn write(mut self) -> Output {
        let program = self.layout.resolver.program;
        let mut output = Output::default();
        self.edits.write(SOLUTION, &mut output);
        output.end_block();
        let mut libraries = program.crates[1..]
            .iter()
            .filter(|library| self.kept.modules[library.root])
            .peekable();
        if libraries.peek().is_none() {
            return output;
        }
        for line in &self.at_root {
            if !program.files[SOLUTION].code.text.contains(line) {
                output.text.push_str(&format!("\n{line}\n"));
            }
        }
        output
            .text
            .push_str(&format!("\n{ALLOWANCES}\nmod {} {{\n", self.layout.holder));
        for library in libraries {
            output
                .text
                .push_str(&format!("pub mod {} {{\n", library.name));
            self.edits
                .write(program.modules[library.root].file, &mut output);
            output.end_block();
            output.text.push_str("}\n");
        }
        output.text.push_str("}\n");
        output
    }
}
