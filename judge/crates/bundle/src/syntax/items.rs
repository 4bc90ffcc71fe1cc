//! Finds where each item of a module starts and ends, and what it is.
//!
//! `syn::parse_file` refuses a whole file for one syntax error, for edition 2015's anonymous
//! parameters, or for a name such as `async`, and it overflows the stack on deep expressions. So syn
//! is given one item at a time, as an outline in which every pair of brackets is empty.

use syn::ext::IdentExt;
use syn::parse::Parse;

use super::{Code, TokenKind, TokenRange, parse_with};

/// The stack that syn needs grows with an outline's length, and far faster with its depth.
const MAX_OUTLINE_TOKENS: usize = 1024;
const MAX_OUTLINE_DEPTH: usize = 32;
/// syn may recurse at each of these, as in `&&&&T`.
const NESTING_TOKENS: &[&str] = &[
    "&", "*", "-", "!", "|", "@", "..", "->", "=", "become", "box", "break", "for", "if", "let",
    "match", "return", "unsafe", "while", "yield",
];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ItemKind {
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
    /// An `extern` block, a `const _`, or anything that syn cannot parse. It is treated like the
    /// call of a macro that may declare any of the names in it.
    #[default]
    Other,
}

#[derive(Clone, Default)]
pub struct Item {
    pub kind: ItemKind,
    /// Its name without any `r#`, or the name of the macro that it calls. It may be empty.
    pub name: String,
    /// All of it, with its attributes.
    pub tokens: TokenRange,
    /// The first token after the `[` of each attribute.
    pub attributes: Vec<usize>,
    /// The first token after the attributes.
    pub head: usize,
    /// The tokens in its last pair of brackets.
    pub body: TokenRange,
    /// Whether it has any kind of `pub`.
    pub is_public: bool,
}

impl Item {
    /// Its tokens, without those of the items inside an inline module.
    pub fn own_tokens(&self) -> TokenRange {
        match self.kind {
            ItemKind::InlineModule => self.tokens.start..self.body.start,
            _ => self.tokens.clone(),
        }
    }
}

pub fn split(code: &Code, tokens: TokenRange) -> Vec<Item> {
    let (mut items, mut start) = (Vec::new(), tokens.start);
    while start < tokens.end {
        let item = first(code, start..tokens.end);
        start = item.tokens.end;
        items.push(item);
    }
    items
}

/// The item that `tokens` start with. It has at least one token.
pub fn first(code: &Code, tokens: TokenRange) -> Item {
    let (mut head, mut attributes) = (tokens.start, Vec::new());
    while code.at(head) == "#" && code.at(head + 1) == "[" {
        attributes.push(head + 2);
        head = code.after(head + 1);
    }
    let parse_to = |end| Some((parse_outline(code, head..end)?, end));
    let ((kind, name), end) = if [0, 1, 2].map(|i| code.at(tokens.start + i)) == ["#", "!", "["] {
        attributes.push(head + 3);
        (
            (ItemKind::InnerAttribute, String::new()),
            code.after(head + 2),
        )
    } else {
        // A block ends most items, but not `const A: u8 = { 1 } + 2;`, which is the second try.
        let end = end_of_item(code, head..tokens.end);
        let mut nearby = code.top_level(end..tokens.end).take(MAX_OUTLINE_DEPTH);
        parse_to(end)
            .or_else(|| parse_to(nearby.find(|&index| code.at(index) == ";")? + 1))
            .unwrap_or((Default::default(), end))
    };
    let groups = code.top_level(head..end);
    let last_group = groups.filter(|&open| code.is(open, TokenKind::Open)).last();
    Item {
        kind,
        name,
        tokens: tokens.start..end,
        attributes,
        head,
        body: last_group.map_or(end..end, |open| code.inside(open)),
        is_public: code.at(head) == "pub",
    }
}

/// The index after the first `;` or block, or else the end of the group that `tokens` start in.
pub fn end_of_item(code: &Code, tokens: TokenRange) -> usize {
    let mut end = tokens.start;
    for index in code.top_level(tokens.clone()) {
        end = code.after(index);
        // The item goes on after the blocks of `Matrix<{ N + 1 }>` and `use a::{b};`.
        let goes_on = matches!(code.at(end), ">" | "," | ";" | "." | "else");
        if code.at(index) == ";" || (code.at(index) == "{" && !goes_on) {
            break;
        }
    }
    end.min(tokens.end)
}

fn parse_outline(code: &Code, tokens: TokenRange) -> Option<(ItemKind, String)> {
    use syn::Item as Syn;
    let outline = is_shallow(code, tokens.clone()).then(|| outline(code, tokens))?;
    let parsed = parse_with(Syn::parse, &outline)?;
    let (kind, name) = match &parsed {
        Syn::Mod(item) if item.content.is_some() => (ItemKind::InlineModule, &item.ident),
        Syn::Mod(item) => (ItemKind::ModuleFile, &item.ident),
        Syn::ExternCrate(item) => (ItemKind::ExternCrate, &item.ident),
        Syn::Macro(item) => match &item.ident {
            Some(name) => (ItemKind::MacroRules, name),
            None => (ItemKind::MacroCall, &item.mac.path.segments.last()?.ident),
        },
        Syn::Struct(item) => (ItemKind::Type, &item.ident),
        Syn::Enum(item) => (ItemKind::Type, &item.ident),
        Syn::Union(item) => (ItemKind::Type, &item.ident),
        Syn::Type(item) => (ItemKind::Alias, &item.ident),
        Syn::Trait(item) => (ItemKind::Trait, &item.ident),
        Syn::Fn(item) => (ItemKind::Value, &item.sig.ident),
        Syn::Static(item) => (ItemKind::Value, &item.ident),
        Syn::Const(item) if item.ident != "_" => (ItemKind::Value, &item.ident),
        Syn::Use(_) => return Some((ItemKind::Use, String::new())),
        Syn::Impl(_) => return Some((ItemKind::Impl, String::new())),
        // This is a trait's `fn f();`, or another declaration with no body.
        Syn::Verbatim(_) => return Some((ItemKind::Value, String::new())),
        _ => return Some(Default::default()),
    };
    Some((kind, name.unraw().to_string()))
}

/// The item with its brackets emptied, and with its names spelled so that syn accepts them.
fn outline(code: &Code, tokens: TokenRange) -> String {
    let mut text = String::new();
    for index in code.top_level(tokens) {
        let (token, next) = (code.at(index), code.after(index));
        let is_before_word = code.is(next, TokenKind::Word) || code.is(next, TokenKind::Lifetime);
        // These are plain names in older editions.
        if matches!(token, "async" | "await" | "dyn" | "gen" | "try")
            && (!is_before_word || code.at(next) == "as")
        {
            text.push_str("r#");
        }
        text.push_str(match token {
            "(" if code.before(index) == "pub" => "(crate)",
            "(" => "()",
            "[" => "[_]",
            "{" => "{}",
            _ if token.starts_with('$') && token.len() > 1 => "variable",
            _ => token,
        });
        // The halves of an operator such as `<<` have to stay together.
        if code.offset(index) + token.len() < code.offset(next) {
            text.push(' ');
        }
    }
    text
}

/// Whether syn can parse the outline of these tokens on a thread with an ordinary stack.
fn is_shallow(code: &Code, tokens: TokenRange) -> bool {
    let (mut angle_depth, mut depth) = (0_usize, 0);
    code.top_level(tokens).enumerate().all(|(count, index)| {
        match code.at(index) {
            "<" => angle_depth += 1,
            ">" => angle_depth = angle_depth.saturating_sub(1),
            // One list of bounds can have dozens like `Add<Output = T>`.
            "=" if matches!(code.before(index.wrapping_sub(1)), "<" | ",") => {}
            token => depth += usize::from(NESTING_TOKENS.contains(&token)),
        }
        count < MAX_OUTLINE_TOKENS && angle_depth + depth <= MAX_OUTLINE_DEPTH
    })
}

/// The names in the body of a trait or an impl. There are none if a macro may add more.
pub fn member_names(code: &Code, mut body: TokenRange) -> Vec<&str> {
    let mut names = Vec::new();
    while !body.is_empty() {
        let member = body.start..end_of_item(code, body.clone());
        body.start = member.end;
        let name = code
            .top_level(member)
            .filter(|&index| matches!(code.before(index), "fn" | "const" | "type"))
            .filter_map(|index| code.name(index))
            .find(|name| !matches!(*name, "fn" | "unsafe" | "async" | "extern"));
        match name {
            Some(name) => names.push(name),
            None => return Vec::new(),
        }
    }
    names
}
