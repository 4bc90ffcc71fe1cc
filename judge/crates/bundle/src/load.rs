//! Reads a crate's files, finding each `mod` and `include!` where rustc would.

use std::path::{Path, PathBuf};

use judge_model::paths::normalised;
use judge_model::text;
use judge_model::units::Size;

use crate::error::{BundleError, Result};
use crate::includes;
use crate::includes::Call;
use crate::program::{
    CrateId, FileId, Included, ItemId, Module, ModuleId, ModuleItem, Program, SourceFile, Supply,
};
use crate::syntax::cfg::Truth;
use crate::syntax::items::{Form, Item};
use crate::syntax::{Code, Tokens, imports, items};

pub const MAX_FILE_BYTES: u64 = 16 << 20;
/// For one crate. Files that include each other twice over would otherwise fill the memory.
const MAX_CRATE_BYTES: usize = 64 << 20;
const MAX_FILES: usize = 10_000;
const MAX_DEPTH: usize = 64;

/// Where the files of `mod` items are looked for.
#[derive(Clone)]
struct Folders {
    of_children: PathBuf,
    /// Where `#[path]` starts.
    of_paths: PathBuf,
}

impl Folders {
    fn at(folder: &Path) -> Folders {
        Folders {
            of_children: folder.into(),
            of_paths: folder.into(),
        }
    }

    fn beside(file: &Path) -> Folders {
        Folders::at(file.parent().unwrap_or(file))
    }
}

struct Loader<'a> {
    program: &'a mut Program,
    owner: CrateId,
    depth: usize,
    bytes: usize,
}

pub fn read(path: &Path) -> Result<String> {
    text::read_document(path, MAX_FILE_BYTES).map_err(|error| BundleError::reading(path, &error))
}

/// Reads all of a crate that has been listed. `code` is its root file, if that is at hand.
pub fn load(program: &mut Program, owner: CrateId, code: Option<Code>) -> Result<()> {
    let path = program.crates[owner].root_file.clone();
    program.crates[owner].root = program.modules.len();
    let mut loader = Loader {
        program,
        owner,
        depth: 0,
        bytes: 0,
    };
    let file = match code {
        Some(code) => loader.add_file(&path, code),
        None => loader.read_file(&path)?,
    };
    let tokens = loader.program.files[file].code.all();
    loader.module(None, file, tokens, &Folders::beside(&path))
}

/// `extern crate a as b` at a crate's root gives all of its modules the name `b`.
pub fn add_extern_aliases(program: &mut Program, owner: CrateId) {
    let mut aliases = Vec::new();
    for item in program.active_items(program.crates[owner].root) {
        if program.form(item) == Form::ExternCrate
            && let Some(imports) = imports::of(program.code(item), &program.items[item].syntax)
            && let [import] = &imports[..]
            && let Some(alias) = import.name.filter(|_| import.is_renamed)
        {
            let mut externs = program.crates[owner].externs.iter();
            let supply = match import.path.root() {
                "self" => Supply::Folded(owner),
                name => (externs.find(|(known, _)| known == name))
                    .map_or_else(|| Supply::Site(name.into()), |(_, supply)| supply.clone()),
            };
            aliases.push((alias.to_string(), supply));
        }
    }
    program.crates[owner].externs.extend(aliases);
}

impl Loader<'_> {
    fn read_file(&mut self, path: &Path) -> Result<FileId> {
        let shown = normalised(path);
        self.program.consulted.push(shown.clone());
        let text = read(path)?;
        let code = Code::new(&text)
            .map_err(|flaw| BundleError::at(&shown, &text, flaw.offset, flaw.message))?;
        Ok(self.add_file(&shown, code))
    }

    fn add_file(&mut self, path: &Path, code: Code) -> FileId {
        self.bytes += code.text.len();
        let (path, owner) = (path.into(), self.owner);
        self.program.files.push(SourceFile { path, code, owner });
        self.program.files.len() - 1
    }

    fn module(
        &mut self,
        declaration: Option<ItemId>,
        file: FileId,
        tokens: Tokens,
        folders: &Folders,
    ) -> Result<()> {
        let program = &mut *self.program;
        let (module, first) = (program.modules.len(), program.items.len());
        let (code, cfg) = (&program.files[file].code, program.cfg(self.owner));
        let items = items::split(code, tokens);
        let inner = || {
            items
                .iter()
                .filter(|item| item.form == Form::InnerAttribute)
        };
        let is_active = inner().all(|item| cfg.is_active(code, item));
        let has_macro_use = inner().any(|item| cfg.attribute(code, item, "macro_use").is_some())
            || declaration.is_some_and(|item| program.attribute(item, "macro_use").is_some());
        if let Some(item) = declaration {
            program.items[item].is_active = is_active;
            program.items[item].child = is_active.then_some(module);
            if !is_active {
                return Ok(());
            }
        }
        program.modules.push(Module {
            owner: self.owner,
            parent: declaration.map(|item| program.items[item].module),
            declaration,
            file,
            items: Vec::new(),
            span: first..first,
            has_macro_use,
        });
        self.items(module, file, items, folders)?;
        self.program.modules[module].span.end = self.program.items.len();
        Ok(())
    }

    fn items(
        &mut self,
        module: ModuleId,
        file: FileId,
        items: Vec<Item>,
        folders: &Folders,
    ) -> Result<()> {
        let may_include = self.program.files[file].code.text.contains("include");
        for syntax in items {
            let form = syntax.form;
            let item = self.add_item(module, file, syntax);
            self.program.modules[module].items.push(item);
            self.depth += 1;
            match form {
                _ if !self.program.items[item].is_active => {}
                Form::ModuleFile | Form::InlineModule => self.child(item, folders)?,
                _ if may_include => self.includes(item)?,
                _ => {}
            }
            self.depth -= 1;
        }
        Ok(())
    }

    fn add_item(&mut self, module: ModuleId, file: FileId, syntax: Item) -> ItemId {
        let cfg = self.program.cfg(self.owner);
        let is_active = cfg.is_active(&self.program.files[file].code, &syntax);
        self.program.items.push(ModuleItem {
            syntax,
            file,
            module,
            is_active,
            child: None,
            includes: Vec::new(),
        });
        self.program.items.len() - 1
    }

    fn child(&mut self, item: ItemId, folders: &Folders) -> Result<()> {
        let ModuleItem { syntax, file, .. } = &self.program.items[item];
        self.ensure_room(*file, syntax.name)?;
        let (code, name) = (self.program.code(item), self.program.name(item));
        let given = match self.program.cfg(self.owner).attribute(code, syntax, "path") {
            Some((start, Truth::Maybe)) => {
                let message = "this `path` depends on the site's machine; write one \
                               `#[cfg(…)] #[path = …] mod` for each case";
                return Err(self.program.error(*file, start, message.into()));
            }
            attribute => attribute.and_then(|(start, _)| code.string(start + 2)),
        };
        let given = given.map(|path| folders.of_paths.join(path));
        let folder = folders.of_children.join(name);
        if syntax.form == Form::InlineModule {
            let folders = Folders::at(&given.unwrap_or(folder));
            return self.module(Some(item), *file, syntax.body(code), &folders);
        }
        let candidates = match &given {
            Some(path) => vec![path.clone()],
            None => vec![folder.with_extension("rs"), folder.join("mod.rs")],
        };
        let path = self.only_file(*file, syntax.name, &candidates)?;
        let mut folders = Folders::beside(&path);
        if given.is_none() {
            folders.of_children = folder;
        }
        let file = self.read_file(&path)?;
        let tokens = self.program.files[file].code.all();
        self.module(Some(item), file, tokens, &folders)
    }

    fn includes(&mut self, item: ItemId) -> Result<()> {
        let ModuleItem { file, module, .. } = self.program.items[item];
        for Call { tokens, kind, path } in includes::calls(self.program, item)? {
            self.ensure_room(file, tokens.start)?;
            self.only_file(file, tokens.start, std::slice::from_ref(&path))?;
            let syntax = self.program.items[item].syntax.clone();
            let is_item = syntax.form == Form::MacroCall && syntax.keyword == tokens.start;
            let included = if kind != includes::Content::Code {
                self.program.consulted.push(normalised(&path));
                let literal = includes::literal(&path, kind, MAX_FILE_BYTES)?;
                self.bytes += literal.len();
                Included::Literal(literal)
            } else if is_item {
                let file = self.read_file(&path)?;
                let code = &self.program.files[file].code;
                self.items(
                    module,
                    file,
                    items::split(code, code.all()),
                    &Folders::beside(&path),
                )?;
                Included::Items(file)
            } else {
                Included::Expression(self.expression(module, &path)?)
            };
            self.program.items[item].includes.push((tokens, included));
        }
        Ok(())
    }

    fn expression(&mut self, module: ModuleId, path: &Path) -> Result<ItemId> {
        let file = self.read_file(path)?;
        let syntax = Item {
            form: Form::Other,
            tokens: self.program.files[file].code.all(),
            attributes: Vec::new(),
            is_public: false,
            keyword: 0,
            name: 0,
        };
        let item = self.add_item(module, file, syntax);
        self.depth += 1;
        self.includes(item)?;
        self.depth -= 1;
        Ok(item)
    }

    /// The one of `candidates` that exists. They are asked for at `token`.
    fn only_file(&mut self, file: FileId, token: usize, candidates: &[PathBuf]) -> Result<PathBuf> {
        // One that cannot be looked at is tried, so that the system says why.
        let mut present = (candidates.iter()).filter(|path| match path.metadata() {
            Err(error) => error.kind() == std::io::ErrorKind::PermissionDenied,
            Ok(_) => true,
        });
        let (first, second) = (present.next(), present.next());
        if let (Some(path), None) = (first, second) {
            return Ok(path.clone());
        }
        let host = &self.program.files[file].path;
        let paths: Vec<PathBuf> = candidates.iter().map(|path| normalised(path)).collect();
        let beside = Folders::beside(host).of_paths;
        let names: Vec<String> = (paths.iter())
            .map(|path| {
                path.strip_prefix(&beside)
                    .unwrap_or(path)
                    .display()
                    .to_string()
            })
            .collect();
        self.program.consulted.extend(paths);
        let message = match first {
            None => format!(
                "there is no {}; create it, or correct this line",
                names.join(" and no ")
            ),
            Some(_) => format!("both {} exist; remove one", names.join(" and ")),
        };
        Err(self.program.error(file, token, message))
    }

    fn ensure_room(&self, file: FileId, token: usize) -> Result<()> {
        let message = if self.depth > MAX_DEPTH {
            format!("files and modules nest over {MAX_DEPTH} deep here; does a file load itself?")
        } else if self.bytes > MAX_CRATE_BYTES || self.program.files.len() > MAX_FILES {
            let limit = Size(MAX_CRATE_BYTES as u64);
            format!("the code passes {limit} or {MAX_FILES} files here; use a smaller library")
        } else {
            return Ok(());
        };
        Err(self.program.error(file, token, message))
    }
}
