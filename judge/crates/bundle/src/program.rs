//! The solution and its libraries as they are on disk: crates, modules and items, in flat lists.

use std::ops::Range;
use std::path::PathBuf;

use crate::error::BundleError;
use crate::syntax::cfg::Cfg;
use crate::syntax::items::{Form, Item};
use crate::syntax::{Code, Tokens};

pub type CrateId = usize;
pub type FileId = usize;
pub type ModuleId = usize;
/// Within a crate, these rise in the order in which rustc meets the items.
pub type ItemId = usize;

/// The solution's crate, its root module and its file.
pub const SOLUTION: usize = 0;

#[derive(Default)]
pub struct Program {
    pub crates: Vec<Crate>,
    pub files: Vec<SourceFile>,
    pub modules: Vec<Module>,
    pub items: Vec<ModuleItem>,
    /// The site's values of `--cfg`.
    pub flags: Vec<String>,
    /// Every file that was read or looked for.
    pub consulted: Vec<PathBuf>,
}

#[derive(Default)]
pub struct Crate {
    /// No other crate of the bundle has it.
    pub name: String,
    pub root_file: PathBuf,
    /// The folder of its Cargo.toml.
    pub folder: Option<PathBuf>,
    pub root: ModuleId,
    pub edition: u16,
    pub features: Vec<String>,
    /// The crates that its code can name.
    pub externs: Vec<(String, Supply)>,
}

/// How the bundle comes by a crate.
#[derive(Clone)]
pub enum Supply {
    Folded(CrateId),
    /// The site has it, under this name.
    Site(String),
    /// Why it cannot be had, and what to do. That is an error only if bundled code uses it.
    Refused(String),
}

/// A file that two modules load is in the list twice.
pub struct SourceFile {
    pub path: PathBuf,
    pub code: Code,
    pub owner: CrateId,
}

pub struct Module {
    pub owner: CrateId,
    pub parent: Option<ModuleId>,
    /// Its `mod` item.
    pub declaration: Option<ItemId>,
    pub file: FileId,
    /// Its own items, with those that are not compiled.
    pub items: Vec<ItemId>,
    /// The items in it and in the modules below it.
    pub span: Range<ItemId>,
    pub has_macro_use: bool,
}

pub struct ModuleItem {
    pub syntax: Item,
    pub file: FileId,
    pub module: ModuleId,
    /// False for tests, and for what a `cfg` rules out.
    pub is_active: bool,
    pub child: Option<ModuleId>,
    /// Each call of `include!` or its kin, with what takes its place.
    pub includes: Vec<(Tokens, Included)>,
}

pub enum Included {
    /// Its items are in the module's list.
    Items(FileId),
    /// One item that covers the whole file, and is in no module's list.
    Expression(ItemId),
    Literal(String),
}

impl ModuleItem {
    pub fn is_include_of_items(&self) -> bool {
        matches!(self.includes[..], [(_, Included::Items(_))])
    }
}

impl Program {
    pub fn code(&self, item: ItemId) -> &Code {
        &self.files[self.items[item].file].code
    }

    pub fn form(&self, item: ItemId) -> Form {
        self.items[item].syntax.form
    }

    pub fn name(&self, item: ItemId) -> &str {
        let name = self.code(item).name(self.items[item].syntax.name);
        name.unwrap_or_default()
    }

    pub fn owner(&self, item: ItemId) -> CrateId {
        self.modules[self.items[item].module].owner
    }

    pub fn cfg(&self, owner: CrateId) -> Cfg<'_> {
        Cfg {
            flags: Some(&self.flags),
            features: &self.crates[owner].features,
        }
    }

    /// Where the item's attribute of this name starts.
    pub fn attribute(&self, item: ItemId, name: &str) -> Option<usize> {
        let cfg = self.cfg(self.owner(item));
        let attribute = cfg.attribute(self.code(item), &self.items[item].syntax, name);
        attribute.map(|(start, _)| start)
    }

    pub fn is_exported_macro(&self, item: ItemId) -> bool {
        self.form(item) == Form::MacroRules && self.attribute(item, "macro_export").is_some()
    }

    pub fn active_items(&self, module: ModuleId) -> impl Iterator<Item = ItemId> {
        let items = self.modules[module].items.iter().copied();
        items.filter(|&item| self.items[item].is_active)
    }

    /// The module itself, and then each one around it.
    pub fn outwards(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |&module| self.modules[module].parent)
    }

    pub fn is_within(&self, inner: ModuleId, outer: ModuleId) -> bool {
        self.outwards(inner).any(|module| module == outer)
    }

    pub fn error(&self, file: FileId, token: usize, message: String) -> BundleError {
        let SourceFile { path, code, .. } = &self.files[file];
        BundleError::at(path, &code.text, code.offset(token), message)
    }
}
