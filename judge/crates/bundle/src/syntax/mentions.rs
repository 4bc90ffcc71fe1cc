//! Lists every name that a piece of code may refer to. A local variable counts too: one name too
//! many only makes the bundle longer.

use super::cfg::{Cfg, Truth};
use super::imports::{Import, NamePath};
use super::items::Form;
use super::{Code, Kind, Tokens, imports, items};

pub struct Mention<'a> {
    pub path: NamePath<'a>,
    /// Whether it is the macro of a call.
    pub is_call: bool,
    /// Whether a macro receives it, and so may do anything with it.
    pub is_argument: bool,
}

#[derive(Default)]
pub struct Mentions<'a> {
    pub paths: Vec<Mention<'a>>,
    /// Every `use`, at any depth.
    pub imports: Vec<Import<'a>>,
    /// What may be a method, or an associated function or constant.
    pub members: Vec<&'a str>,
    /// The name in each `mod name`.
    pub modules: Vec<usize>,
    /// Items that are not compiled, and `#[doc]` attributes.
    pub removable: Vec<Tokens>,
}

struct Scanner<'a, 'c> {
    code: &'a Code,
    cfg: Cfg<'c>,
    end: usize,
    /// Where the outermost macro call or definition around the present token ends.
    macro_end: usize,
    mentions: Mentions<'a>,
}

pub fn scan<'a>(code: &'a Code, tokens: Tokens, cfg: Cfg) -> Mentions<'a> {
    let mut scanner = Scanner {
        code,
        cfg,
        end: tokens.end,
        macro_end: 0,
        mentions: Mentions::default(),
    };
    let mut index = tokens.start;
    while index < tokens.end {
        index = scanner.step(index).max(index + 1);
    }
    scanner.mentions
}

impl<'a> Scanner<'a, '_> {
    /// Reads what starts at `index`, and returns the index after it.
    fn step(&mut self, index: usize) -> usize {
        let code = self.code;
        let Some(word) = code.name(index) else {
            match code.at(index) {
                "#" if code.at(index + 1) == "[" => return self.attribute(index),
                literal if index < self.macro_end && code.is(index, Kind::Literal) => {
                    self.format_arguments(literal, index);
                }
                _ => {}
            }
            return index + 1;
        };
        let is_global = code.is_leading_colons(index.wrapping_sub(1));
        match (code.before(index), word) {
            (".", _) | ("::", _) if !is_global => self.mentions.members.push(word),
            ("mod", _) => self.mentions.modules.push(index),
            ("fn", _) => {}
            (_, "macro_rules") if code.at(index + 1) == "!" => {
                self.macro_end = self.macro_end.max(code.after(index + 3));
                return index + 3;
            }
            (_, "use" | "extern") => {
                let item = items::first(code, index..self.end);
                if let Some(imports) = imports::of(code, &item) {
                    self.mentions.imports.extend(imports);
                    return item.tokens.end;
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
        let (is_call, is_argument) = (code.is_macro_call(last), start < self.macro_end);
        if is_call {
            self.macro_end = self.macro_end.max(code.after(last + 2));
        }
        let first_member = usize::from(!is_argument);
        self.mentions.members.extend(&segments[first_member..]);
        if [code.at(last + 1), code.at(last + 2)] == ["::", "$"] {
            segments.push("$");
        }
        let path = NamePath {
            start,
            segments,
            is_global,
            is_import: false,
        };
        self.mentions.paths.push(Mention {
            path,
            is_call,
            is_argument,
        });
        last + 1
    }

    fn attribute(&mut self, hash: usize) -> usize {
        let (code, meta) = (self.code, hash + 2);
        let end = code.after(hash + 1);
        let can_remove = hash >= self.macro_end;
        if self.cfg.allows(code, meta) == Truth::No {
            return self.inactive(hash, can_remove);
        }
        match code.at(meta) {
            "doc" if can_remove => self.mentions.removable.push(hash..end),
            "cfg" => {}
            "cfg_attr" => {
                let parts = code.split_at_commas(code.inside(meta + 1));
                if let Some(condition) = parts.first()
                    && self.cfg.truth(code, condition.clone()) != Truth::No
                {
                    return condition.end;
                }
            }
            _ => return meta,
        }
        end
    }

    /// Passes over what a false `cfg` applies to, or over a part of it where its end is unclear.
    fn inactive(&mut self, hash: usize, can_remove: bool) -> usize {
        let code = self.code;
        let item = items::first(code, hash..self.end);
        if matches!(item.form, Form::Other | Form::MacroCall) {
            let parts = code.split_at_commas(item.keyword..item.tokens.end);
            return parts.first().map_or(item.tokens.end, |part| part.end);
        }
        // An attribute before this one would be left to the next item.
        if can_remove && code.before(hash) != "]" {
            self.mentions.removable.push(item.tokens.clone());
        }
        item.tokens.end
    }

    /// `"{MOD}"` names a constant.
    fn format_arguments(&mut self, literal: &'a str, start: usize) {
        for placeholder in literal.split('{').skip(1) {
            let inside = placeholder.split('}').next().unwrap_or_default();
            for name in inside.split(|c: char| !c.is_alphanumeric() && c != '_') {
                let path = NamePath {
                    start,
                    segments: vec![name],
                    ..NamePath::default()
                };
                self.mentions.paths.push(Mention {
                    path,
                    is_call: false,
                    is_argument: false,
                });
            }
        }
    }
}
