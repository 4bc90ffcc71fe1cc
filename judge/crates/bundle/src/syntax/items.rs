//! Finds where each item of a module starts and ends, and what it is.

use super::{Code, Kind, Tokens};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// `#![…]`
    InnerAttribute,
    /// `mod name;`
    ModuleFile,
    InlineModule,
    Use,
    ExternCrate,
    MacroRules,
    MacroCall,
    /// A struct, an enum or a union.
    Type,
    Alias,
    Trait,
    /// A function, a constant or a static.
    Value,
    Impl,
    /// An `extern` block, a `const _`, or a syntax error.
    Other,
}

#[derive(Clone)]
pub struct Item {
    pub form: Form,
    /// With its attributes.
    pub tokens: Tokens,
    /// The `[` of each attribute.
    pub attributes: Vec<usize>,
    /// Whether it has any kind of `pub`.
    pub is_public: bool,
    /// The `fn` of `pub unsafe fn f`, or the start of a macro call.
    pub keyword: usize,
    /// Its name, or that of the macro that it calls.
    pub name: usize,
}

impl Item {
    /// What its last pair of brackets holds.
    pub fn body(&self, code: &Code) -> Tokens {
        let (mut body, mut index) = (self.tokens.end..self.tokens.end, self.keyword);
        while index < self.tokens.end {
            if code.is(index, Kind::Open) {
                body = code.inside(index);
            }
            index = code.after(index);
        }
        body
    }
}

pub fn split(code: &Code, tokens: Tokens) -> Vec<Item> {
    let (mut items, mut start) = (Vec::new(), tokens.start);
    while start < tokens.end {
        let item = first(code, start..tokens.end);
        start = item.tokens.end;
        items.push(item);
    }
    items
}

/// The item that `tokens` start with. It is never empty.
pub fn first(code: &Code, tokens: Tokens) -> Item {
    let (mut index, mut attributes) = (tokens.start, Vec::new());
    if [code.at(index), code.at(index + 1), code.at(index + 2)] == ["#", "!", "["] {
        return Item {
            form: Form::InnerAttribute,
            tokens: index..code.after(index + 2),
            attributes: vec![index + 2],
            is_public: false,
            keyword: index,
            name: index,
        };
    }
    while code.at(index) == "#" && code.at(index + 1) == "[" {
        attributes.push(index + 1);
        index = code.after(index + 1);
    }
    let is_public = code.at(index) == "pub";
    if is_public {
        index += 1;
        if code.at(index) == "(" {
            index = code.after(index);
        }
    }
    while is_qualifier(code, index) {
        index += 1;
    }
    let (form, name) = form_and_name(code, index);
    let ends_at_brace = !matches!(code.at(index), "use" | "const" | "static" | "type");
    Item {
        form,
        tokens: tokens.start..end(code, index..tokens.end, ends_at_brace),
        attributes,
        is_public,
        keyword: index,
        name,
    }
}

fn is_qualifier(code: &Code, index: usize) -> bool {
    match code.at(index) {
        "unsafe" | "async" => true,
        "const" => matches!(code.at(index + 1), "fn" | "unsafe" | "async" | "extern"),
        "extern" => code.at(index + 1) != "crate",
        _ => code.is(index, Kind::Literal) && code.before(index) == "extern",
    }
}

fn form_and_name(code: &Code, keyword: usize) -> (Form, usize) {
    let next = keyword + 1;
    match [code.at(keyword), code.at(next), code.at(next + 1)] {
        ["mod", _, ";"] => (Form::ModuleFile, next),
        ["mod", _, "{"] => (Form::InlineModule, next),
        ["use", ..] => (Form::Use, next),
        ["extern", "crate", _] => (Form::ExternCrate, next + 1),
        ["macro_rules", "!", _] => (Form::MacroRules, next + 1),
        ["struct" | "enum" | "union", ..] if code.is(next, Kind::Word) => (Form::Type, next),
        ["type", ..] => (Form::Alias, next),
        ["trait", ..] => (Form::Trait, next),
        ["const", "_", _] => (Form::Other, next),
        ["static", "mut", _] => (Form::Value, next + 1),
        ["fn" | "const" | "static", ..] => (Form::Value, next),
        ["impl", ..] => (Form::Impl, next),
        _ => {
            let mut name = keyword + usize::from(code.at(keyword) == "::");
            while code.at(name + 1) == "::" {
                name += 2;
            }
            match code.is_macro_call(name) {
                true => (Form::MacroCall, name),
                false => (Form::Other, keyword),
            }
        }
    }
}

/// The index after the first `;`, or block if `ends_at_brace`. It stays inside the present group.
pub fn end(code: &Code, tokens: Tokens, ends_at_brace: bool) -> usize {
    let mut index = tokens.start;
    while index < tokens.end && !code.is(index, Kind::Close) {
        let next = code.after(index);
        match code.at(index) {
            ";" => return next,
            // A block before `>` or `,` is a constant argument, as in `Matrix<{ N + 1 }>`.
            "{" if ends_at_brace && !matches!(code.at(next), ">" | ",") => return next,
            _ => index = next,
        }
    }
    index.min(tokens.end)
}
