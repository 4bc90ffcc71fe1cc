//! Decides `#[cfg(…)]` as far as that can be done without knowing the site's machine.

use super::items::Item;
use super::{Code, Tokens};

/// Ordered so that `all` is the least of its parts, and `any` the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    No,
    Maybe,
    Yes,
}

#[derive(Clone, Copy)]
pub struct Cfg<'a> {
    /// Every value of `--cfg`, if they are known.
    pub flags: Option<&'a [String]>,
    pub features: &'a [String],
}

/// Set by rustc, from the target or the profile. So is everything that starts with `target_`.
const BUILT_IN: [&str; 6] = [
    "unix",
    "windows",
    "debug_assertions",
    "overflow_checks",
    "panic",
    "ub_checks",
];

impl Cfg<'_> {
    /// Whether the attribute that starts at `meta`, after its `[`, lets its item be compiled.
    pub fn allows(&self, code: &Code, meta: usize) -> Truth {
        match code.at(meta) {
            "cfg" => self.truth(code, code.inside(meta + 1)),
            "test" | "bench" => Truth::No,
            _ => Truth::Yes,
        }
    }

    pub fn is_active(&self, code: &Code, item: &Item) -> bool {
        (item.attributes.iter()).all(|open| self.allows(code, open + 1) != Truth::No)
    }

    /// Where the item's attribute of this name starts, be it inside a `cfg_attr` that may hold.
    pub fn attribute(&self, code: &Code, item: &Item, name: &str) -> Option<(usize, Truth)> {
        (item.attributes.iter()).find_map(|open| self.find(code, open + 1, name))
    }

    fn find(&self, code: &Code, meta: usize, name: &str) -> Option<(usize, Truth)> {
        if code.at(meta) != "cfg_attr" {
            return (code.at(meta) == name).then_some((meta, Truth::Yes));
        }
        let parts = code.split_at_commas(code.inside(meta + 1));
        let (condition, attributes) = parts.split_first()?;
        let truth = self.truth(code, condition.clone());
        let (start, inner) =
            (attributes.iter()).find_map(|part| self.find(code, part.start, name))?;
        (truth != Truth::No).then_some((start, truth.min(inner)))
    }

    pub fn truth(&self, code: &Code, predicate: Tokens) -> Truth {
        let (name, next) = (code.at(predicate.start), predicate.start + 1);
        let parts = || {
            let parts = code.split_at_commas(code.inside(next)).into_iter();
            parts.map(|part| self.truth(code, part))
        };
        let is_built_in = BUILT_IN.contains(&name) || name.starts_with("target_");
        match name {
            _ if predicate.is_empty() || name.starts_with('$') || is_built_in => Truth::Maybe,
            "all" => parts().min().unwrap_or(Truth::Yes),
            "any" => parts().max().unwrap_or(Truth::No),
            "not" => match parts().next() {
                Some(Truth::Yes) => Truth::No,
                Some(Truth::No) => Truth::Yes,
                _ => Truth::Maybe,
            },
            "true" => Truth::Yes,
            "test" | "doc" | "doctest" | "false" => Truth::No,
            "feature" if code.string(next + 1).is_none() => Truth::Maybe,
            "feature" if self.has_feature(code, predicate.start) => Truth::Yes,
            "feature" if self.flags.is_none() => Truth::No,
            _ => self.flag(&predicate.map(|index| code.at(index)).collect::<String>()),
        }
    }

    /// Whether `feature = "…"` starts here, and names one that is on.
    pub fn has_feature(&self, code: &Code, index: usize) -> bool {
        [code.at(index), code.at(index + 1)] == ["feature", "="]
            && (code.string(index + 2)).is_some_and(|name| self.features.contains(&name))
    }

    fn flag(&self, written: &str) -> Truth {
        match self.flags {
            None => Truth::Maybe,
            Some(flags) if flags.iter().any(|flag| flag.replace(' ', "") == written) => Truth::Yes,
            Some(_) => Truth::No,
        }
    }
}
