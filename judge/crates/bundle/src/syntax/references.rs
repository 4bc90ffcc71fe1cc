//! Lists every name that a piece of code may refer to. Local variables are listed too, since a name
//! too many only makes the bundle longer.

use super::{Code, Import, ItemKind, ItemPath, TokenKind, TokenRange, Truth, imports, items};

#[derive(Default)]
pub struct Reference<'a> {
    pub path: ItemPath<'a>,
    /// Whether the path names the macro of a call.
    pub is_call: bool,
    /// Whether the path stands inside a macro's call or definition, where it may mean anything.
    pub is_in_macro: bool,
}

#[derive(Default)]
pub struct References<'a> {
    pub paths: Vec<Reference<'a>>,
    /// Every `use`, at any depth.
    pub imports: Vec<Import<'a>>,
    /// The names that may be methods, or associated functions or constants.
    pub members: Vec<&'a str>,
    /// The token of the name in each `mod name`.
    pub modules: Vec<usize>,
    /// Items that are not compiled, and `#[doc]` attributes.
    pub removable: Vec<TokenRange>,
}

struct Scanner<'a> {
    code: &'a Code,
    end: usize,
    /// The end of the outermost macro call or definition around the current token.
    macro_end: usize,
    found: References<'a>,
}

pub fn scan(code: &Code, tokens: TokenRange) -> References<'_> {
    let mut scanner = Scanner {
        code,
        end: tokens.end,
        macro_end: 0,
        found: References::default(),
    };
    let mut index = tokens.start;
    while index < tokens.end {
        index = scanner.step(index).max(index + 1);
    }
    scanner.found
}

/// Each method that returns an index has read the tokens before that index.
impl<'a> Scanner<'a> {
    fn step(&mut self, index: usize) -> usize {
        let code = self.code;
        let Some(word) = code.name(index) else {
            if code.at(index) == "#" && code.at(index + 1) == "[" {
                return self.attribute(index + 2);
            } else if index < self.macro_end && code.is(index, TokenKind::Literal) {
                self.format_string(index);
            }
            return index + 1;
        };
        let is_global = code.is_leading_colons(index.wrapping_sub(1));
        match (code.before(index), word) {
            ("." | "::", _) if !is_global => self.found.members.push(word),
            ("mod", _) => self.found.modules.push(index),
            ("fn", _) => {}
            (_, "macro_rules") if code.at(index + 1) == "!" => {
                self.macro_end = self.macro_end.max(code.after(index + 3));
                return index + 3;
            }
            (_, "use" | "extern") => {
                if let Some((imports, end)) = imports::parse(code, index) {
                    self.found.imports.extend(imports);
                    return end;
                }
            }
            _ => return self.path(index, is_global),
        }
        index + 1
    }

    fn path(&mut self, start: usize, is_global: bool) -> usize {
        let code = self.code;
        let mut segments = Vec::from_iter(code.name(start));
        let mut last = start;
        while let ("::", Some(segment)) = (code.at(last + 1), code.name(last + 2)) {
            segments.push(segment);
            last += 2;
        }
        let (is_call, is_in_macro) = (code.is_macro_call(last), start < self.macro_end);
        if is_call {
            self.macro_end = self.macro_end.max(code.after(last + 2));
        }
        // A macro may use even the first segment as a method's name.
        let first_member = usize::from(!is_in_macro);
        self.found.members.extend(&segments[first_member..]);
        if [code.at(last + 1), code.at(last + 2)] == ["::", "$"] {
            segments.push("$");
        }
        let path = ItemPath {
            start,
            segments,
            is_global,
            is_import: false,
        };
        self.found.paths.push(Reference {
            path,
            is_call,
            is_in_macro,
        });
        last + 1
    }

    fn attribute(&mut self, attribute: usize) -> usize {
        let code = self.code;
        let whole = code.whole_attribute(attribute);
        if code.disables(attribute) {
            return self.skip_inactive(whole.start);
        }
        match code.at(attribute) {
            "doc" if whole.start >= self.macro_end => self.found.removable.push(whole.clone()),
            "cfg" => {}
            "cfg_attr" => {
                let parts = code.split_at_commas(code.inside(attribute + 1));
                if let Some(condition) = parts.first()
                    && code.evaluate(condition.clone()) != Truth::No
                {
                    return condition.end;
                }
            }
            _ => return attribute,
        }
        whole.end
    }

    /// Skips what a false `cfg` applies to. That may be a field, a statement or a match arm, whose
    /// end is unclear, and then only the part that is sure to belong to it is skipped.
    fn skip_inactive(&mut self, hash: usize) -> usize {
        let code = self.code;
        let item = items::first(code, hash..self.end);
        // In `cfg_if!`, the `else` branch after such a block is the active one.
        if code.at(item.head) == "{" {
            return code.after(item.head);
        }
        let is_unclear = matches!(item.kind, ItemKind::Other | ItemKind::MacroCall);
        if is_unclear && code.at(item.head) != "impl" {
            let parts = code.split_at_commas(item.head..item.tokens.end);
            return parts.first().map_or(item.tokens.end, |part| part.end);
        }
        // If an attribute precedes this one, removing the item would leave it on the next item.
        if hash >= self.macro_end && code.before(hash) != "]" {
            self.found.removable.push(item.tokens.clone());
        }
        item.tokens.end
    }

    /// A format string can name a constant, as in `"{MOD}"`.
    fn format_string(&mut self, literal: usize) {
        for placeholder in self.code.at(literal).split('{').skip(1) {
            let inside = placeholder.split('}').next().unwrap_or_default();
            for name in inside.split(|c: char| !c.is_alphanumeric() && c != '_') {
                let mut reference = Reference::default();
                (reference.path.start, reference.path.segments) = (literal, vec![name]);
                self.found.paths.push(reference);
            }
        }
    }
}
