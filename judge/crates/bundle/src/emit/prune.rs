//! Puts each file that is kept in the place of its `mod` or `include!`, and removes unused items.

use super::Emitter;
use crate::program::{Included, ItemId, ModuleId, SOLUTION};
use crate::syntax::ItemKind;

/// These mean something only at a crate's root, or would turn the bundle's warnings into errors.
const CRATE_ATTRIBUTES: [&str; 6] = ["no_std", "no_main", "crate_type", "deny", "forbid", "warn"];

impl Emitter<'_> {
    /// Returns the items of the module that stay, and the expressions that they include.
    pub(super) fn prune(&mut self, module: ModuleId) -> Vec<ItemId> {
        let (program, mut staying) = (self.program, Vec::new());
        for &id in &program.modules[module].items {
            let item = &program.items[id];
            let stays = match (item.syntax.kind, item.child) {
                _ if !item.is_active => false,
                (_, Some(child)) => self.kept.modules[child],
                (ItemKind::InnerAttribute, _) if program.has_attribute(id, &["doc"]) => false,
                (ItemKind::InnerAttribute, _) => {
                    program.owner(id) == SOLUTION || !program.has_attribute(id, &CRATE_ATTRIBUTES)
                }
                (ItemKind::Use | ItemKind::ExternCrate, _) => self.prune_imports(id),
                _ => self.kept.items[id] || program.includes_items(id),
            };
            if stays {
                self.embed_files(id, &mut staying);
            } else {
                self.edits(id)
                    .remove_with_comment(item.syntax.tokens.clone());
            }
        }
        staying
    }

    /// Removes the branches of a `use` tree that lead to nothing kept. Returns whether it stays.
    fn prune_imports(&mut self, item: ItemId) -> bool {
        let (mut wanted, mut unwanted) = (Vec::new(), Vec::new());
        let imports = self
            .resolver
            .scopes
            .imports_of(self.program.module_of(item));
        for (id, import) in imports.filter(|(_, import)| import.item == item) {
            match self.kept.imports[id] {
                true => wanted.extend(&import.syntax.branches),
                false => unwanted.extend(&import.syntax.branches),
            }
        }
        if wanted.is_empty() {
            // A tree that could not be parsed has no imports, and stays for rustc to explain.
            return unwanted.is_empty();
        }
        for branch in unwanted.iter().filter(|branch| !wanted.contains(branch)) {
            let has_comma = self.program.code(item).at(branch.end) == ",";
            let end = branch.end + usize::from(has_comma);
            self.edits(item).remove(branch.start..end);
        }
        true
    }

    fn embed_files(&mut self, id: ItemId, staying: &mut Vec<ItemId>) {
        let program = self.program;
        let (item, code, tokens) = (
            &program.items[id],
            program.code(id),
            &program.syntax(id).tokens,
        );
        staying.push(id);
        if let Some(child) = item.child {
            for &attribute in &item.syntax.attributes {
                if matches!(code.at(attribute), "path" | "doc") {
                    self.edits(id).remove(code.whole_attribute(attribute));
                }
            }
            if item.syntax.kind == ItemKind::ModuleFile {
                let (semicolon, file) = (tokens.end - 1..tokens.end, program.modules[child].file);
                self.edits(id).embed(semicolon, [" {\n", "}"], file);
            }
        }
        for (call, included) in &item.includes {
            let edits = self.edits(id);
            match *included {
                Included::Literal(ref literal) => edits.replace(call.clone(), literal),
                Included::Expression(content) => {
                    edits.embed(call.clone(), ["(\n", ")"], program.items[content].file);
                    self.embed_files(content, staying);
                }
                // The call's attributes are dropped, since they would apply only to the first item.
                // A `cfg` among them is thus assumed to hold.
                Included::Items(file) => edits.embed(tokens.clone(), ["\n", ""], file),
            }
        }
    }
}
