//! Puts each file that is kept in the place of its `mod` or `include!`, and takes out the rest.

use std::ops::Range;

use crate::edits::Edits;
use crate::program::{Included, ItemId, ModuleId, Program, SOLUTION};
use crate::resolve::Resolver;
use crate::syntax::items::Form;
use crate::syntax::{Code, Tokens};
use crate::usage::Kept;

/// What means something only at a crate's root, or would make errors of the bundle's warnings.
const CRATE_ATTRIBUTES: [&str; 6] = ["no_std", "no_main", "crate_type", "deny", "forbid", "warn"];

/// Returns the items of `module` that stay.
pub fn module(
    resolver: &Resolver,
    kept: &Kept,
    module: ModuleId,
    edits: &mut Edits,
) -> Vec<ItemId> {
    let program = resolver.program;
    let mut staying = Vec::new();
    for &id in &program.modules[module].items {
        let (item, code) = (&program.items[id], program.code(id));
        let stays = item.is_active
            && match (item.syntax.form, item.child) {
                (_, Some(child)) => kept.modules[child],
                (Form::InnerAttribute, _) => is_wanted_attribute(program, id),
                (Form::Use | Form::ExternCrate, _) => imports(resolver, kept, id, edits),
                _ => kept.items[id] || item.is_include_of_items(),
            };
        if stays {
            embed_files(program, id, edits, &mut staying);
        } else {
            edits.remove(item.file, with_comment(code, item.syntax.tokens.clone()));
        }
    }
    staying
}

fn is_wanted_attribute(program: &Program, item: ItemId) -> bool {
    let has = |name: &&str| program.attribute(item, name).is_some();
    !has(&"doc") && (program.owner(item) == SOLUTION || !CRATE_ATTRIBUTES.iter().any(has))
}

/// Removes the branches that lead to nothing. Returns whether any is left.
fn imports(resolver: &Resolver, kept: &Kept, item: ItemId, edits: &mut Edits) -> bool {
    let (program, scopes) = (resolver.program, &resolver.scopes);
    let (mut wanted, mut unwanted) = (Vec::new(), Vec::new());
    for &id in &scopes.imports_of[program.items[item].module] {
        let branches = &scopes.imports[id].import.branches;
        match kept.imports[id] {
            _ if scopes.imports[id].item != item => {}
            true => wanted.extend(branches),
            false => unwanted.extend(branches),
        }
    }
    if wanted.is_empty() {
        // One that could not be read is left for rustc to explain.
        return unwanted.is_empty();
    }
    let code = program.code(item);
    for branch in unwanted.iter().filter(|branch| !wanted.contains(branch)) {
        let end = branch.end + usize::from(code.at(branch.end) == ",");
        edits.remove(program.items[item].file, code.bytes(branch.start..end));
    }
    true
}

fn embed_files(program: &Program, id: ItemId, edits: &mut Edits, staying: &mut Vec<ItemId>) {
    let (item, code) = (&program.items[id], program.code(id));
    let tokens = &item.syntax.tokens;
    staying.push(id);
    if let Some(child) = item.child {
        for &open in &item.syntax.attributes {
            if matches!(code.at(open + 1), "path" | "doc") {
                edits.remove(item.file, code.bytes(open - 1..code.after(open)));
            }
        }
        if item.syntax.form == Form::ModuleFile {
            let semicolon = code.bytes(tokens.end - 1..tokens.end);
            edits.embed(
                item.file,
                semicolon,
                [" {\n", "}"],
                program.modules[child].file,
            );
        }
    }
    for (call, included) in &item.includes {
        let bytes = code.bytes(call.clone());
        match *included {
            Included::Literal(ref literal) => edits.replace(item.file, bytes, literal),
            Included::Expression(content) => {
                edits.embed(item.file, bytes, ["(\n", ")"], program.items[content].file);
                embed_files(program, content, edits, staying);
            }
            Included::Items(content) => {
                // Its attributes could go to one item only. A `cfg` that is left is taken to hold.
                edits.embed(item.file, code.bytes(tokens.clone()), ["\n", ""], content);
            }
        }
    }
}

/// The bytes of an item, from the comment lines right above it.
fn with_comment(code: &Code, tokens: Tokens) -> Range<usize> {
    let gap_start = code.bytes(tokens.start.saturating_sub(1)..tokens.start).end;
    let mut bytes = code.bytes(tokens.clone());
    let gap = &code.text[gap_start.min(bytes.start)..bytes.start];
    let mut lines: Vec<&str> = gap.split('\n').collect();
    let mut line_start = bytes.start - lines.pop().map_or(0, str::len);
    // The first line of the gap ends the item before, and at the top of a file it may be a licence.
    while let [_, .., line] = lines[..]
        && line.trim_start().starts_with("//")
        && !gap.contains("*/")
        && tokens.start > 0
    {
        line_start -= line.len() + 1;
        bytes.start = line_start;
        lines.pop();
    }
    bytes
}
