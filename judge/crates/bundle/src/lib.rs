//! Folds a Rust solution, its `mod` files and its path dependencies into one file.
//!
//! `load` reads the files, `usage` finds what is needed by way of `resolve`, and `assemble` edits
//! the user's own text: nothing is printed from a syntax tree, so layout and comments stay.

mod assemble;
mod dialect;
mod edits;
mod error;
mod externals;
mod implicit;
mod includes;
mod load;
mod macros;
pub mod manifest;
mod packages;
mod paths;
mod places;
mod program;
mod prune;
mod resolve;
mod scopes;
mod syntax;
#[cfg(test)]
mod tests;
mod usage;

use std::path::{Path, PathBuf};

use edits::Output;
pub use error::{BundleError, Fault};
use error::{Result, line_at};
use places::{Original, SourceMap};
use program::{Crate, Program, SOLUTION};
use resolve::Resolver;
use syntax::Code;
use syntax::cfg::Cfg;

use crate::manifest::Manifest;

/// How the bundle will be compiled.
pub struct Options<'a> {
    pub edition: &'a str,
    /// The value of each `--cfg`.
    pub cfgs: &'a [String],
    /// The crates that will be there, as code names them.
    pub site_crates: &'a [String],
}

pub struct Bundle {
    pub text: String,
    /// Every file that was read, with manifests and unused modules.
    pub files: Vec<PathBuf>,
    edition: u16,
    /// `None` if the text is the source as it was.
    map: Option<SourceMap>,
}

impl Bundle {
    pub fn is_folded(&self) -> bool {
        self.map.is_some()
    }

    /// The user's file and line for a line of a folded bundle.
    pub fn origin(&self, line: usize) -> Option<(&Path, usize)> {
        let place = self.map.as_ref()?.locate(line, usize::MAX)?;
        Some((place.file, place.line))
    }

    /// Turns each `name:line:column` in a message of rustc or of a panic into the user's own place,
    /// with the file as `show` writes it. The line numbers beside rustc's excerpts follow.
    pub fn relocate(&self, message: &str, name: &str, show: &dyn Fn(&Path) -> String) -> String {
        match &self.map {
            Some(map) => map.relocate(message, name, show),
            None => message.into(),
        }
    }

    /// A hint, if the first error in rustc's own message lies in a library of another edition.
    pub fn edition_hint(
        &self,
        message: &str,
        name: &str,
        show: &dyn Fn(&Path) -> String,
    ) -> Option<String> {
        let mut lines = message
            .lines()
            .skip_while(|line| !line.starts_with("error"));
        let (_, place, _) = lines.find_map(|line| self.map.as_ref()?.find(line, name))?;
        (place.edition != self.edition).then(|| {
            format!(
                "{} is written in edition {}, and the bundle is compiled in {}; if cargo accepts \
                 line {}, rewrite it to suit both",
                show(place.file),
                place.edition,
                self.edition,
                place.line
            )
        })
    }
}

/// A source that needs nothing folded comes back as it is, and so does one whose brackets do not
/// match, for rustc to explain.
pub fn fold(source: &Path, options: &Options) -> Result<Bundle> {
    let source = judge_model::paths::normalised(source);
    let edition = options.edition.parse().unwrap_or(2021);
    let mut program = Program {
        crates: vec![Crate {
            root_file: source.clone(),
            edition,
            ..Crate::default()
        }],
        flags: options.cfgs.to_vec(),
        consulted: vec![source.clone()],
        ..Program::default()
    };
    let output = fold_program(&mut program, options);
    let mut files = std::mem::take(&mut program.consulted);
    files.sort();
    files.dedup();
    let (text, map) = match output {
        Err(error) => return Err(BundleError { files, ..error }),
        Ok(Output { text, copies }) if copies.is_empty() => (text, None),
        Ok(Output { text, copies }) => {
            let originals = program.files.into_iter().map(|file| Original {
                path: file.path,
                text: file.code.text,
                edition: program.crates[file.owner].edition,
            });
            let map = SourceMap::new(&text, copies, originals.collect());
            (text, Some(map))
        }
    };
    Ok(Bundle {
        text,
        files,
        edition,
        map,
    })
}

fn fold_program(program: &mut Program, options: &Options) -> Result<Output> {
    let source = program.crates[SOLUTION].root_file.clone();
    let text = load::read(&source)?;
    if let Ok(code) = Code::new(&text) {
        load_crates(program, code, options)?;
        let resolver = Resolver::new(program);
        let kept = usage::find(&resolver)?;
        let has_other_files = program.files[1..].iter().any(|file| file.owner == SOLUTION);
        let has_includes =
            |item: &program::ModuleItem| item.file == SOLUTION && !item.includes.is_empty();
        let has_library = (program.crates[1..].iter()).any(|library| kept.modules[library.root]);
        if has_other_files || has_library || program.items.iter().any(has_includes) {
            return Ok(assemble::assemble(&resolver, &kept));
        }
    }
    // With its line ends and byte-order mark, unless it is in UTF-16, which no compiler takes.
    let text = std::fs::read_to_string(&source)
        .ok()
        .filter(|raw| !raw.contains('\0'))
        .unwrap_or(text);
    Ok(Output {
        text,
        copies: Vec::new(),
    })
}

fn load_crates(program: &mut Program, solution: Code, options: &Options) -> Result<()> {
    let source = program.crates[SOLUTION].root_file.clone();
    let manifest = Manifest::above(&source);
    let own = manifest.as_ref().ok().and_then(Option::as_ref);
    program.crates[SOLUTION].folder = own.map(|own| own.folder().into());
    load::load(program, SOLUTION, Some(solution))?;
    let mut named = Vec::new();
    for file in &program.files {
        let roots = externals::roots(&file.code, program.cfg(SOLUTION));
        named.extend(roots.into_iter().map(|(name, _)| name.to_string()));
    }
    if !named.is_empty() {
        let nearest = source
            .ancestors()
            .skip(1)
            .map(|folder| folder.join(manifest::FILE_NAME));
        program
            .consulted
            .extend(nearest.filter(|path| path.is_file()));
        if let Some(own) = manifest.map_err(|error| BundleError::reading(&source, &error))? {
            packages::add_libraries(program, own, &named, options.site_crates)?;
        }
    }
    for library in 1..program.crates.len() {
        load::load(program, library, None)?;
    }
    for owner in 0..program.crates.len() {
        load::add_extern_aliases(program, owner);
    }
    Ok(())
}

/// The names in Rust code that may be those of other crates, each with the first line that has it.
/// Tests do not count. Code whose brackets do not match has none.
pub fn crates_used(text: &str) -> Vec<(String, usize)> {
    let Ok(code) = Code::new(text) else {
        return Vec::new();
    };
    let cfg = Cfg {
        flags: None,
        features: &[],
    };
    let roots = externals::roots(&code, cfg).into_iter();
    roots
        .map(|(name, token)| (name.into(), line_at(text, code.offset(token))))
        .collect()
}
