//! One problem: where its files are, and what holds for it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::{Workspace, files};
use crate::config::{self, Edition, Settings};

pub struct Problem {
    pub name: String,
    pub folder: PathBuf,
    /// The file that is judged.
    pub solution: PathBuf,
    pub testdata: PathBuf,
    pub settings: Settings,
}

/// What a program in tools/ is for.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Role {
    Generator,
    Brute,
    Validator,
    Checker,
    Interactor,
}

impl Role {
    pub const ALL: [Role; 5] = [
        Role::Generator,
        Role::Brute,
        Role::Validator,
        Role::Checker,
        Role::Interactor,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Role::Generator => "generator",
            Role::Brute => "brute",
            Role::Validator => "validator",
            Role::Checker => "checker",
            Role::Interactor => "interactor",
        }
    }
}

/// Files that may share a tool's name without being the tool: headers, notes and leftovers.
const NOT_PROGRAMS: [&str; 16] = [
    "h", "hh", "hpp", "md", "txt", "in", "out", "ans", "o", "d", "exe", "class", "pyc", "bak",
    "orig", "tmp",
];

impl Problem {
    pub fn new(workspace: &Workspace, name: &str) -> Problem {
        let folder = workspace.root.join("problems").join(name);
        Problem {
            name: name.into(),
            solution: folder.join("src/main.rs"),
            testdata: workspace.root.join("testdata").join(name),
            settings: workspace.config.settings(name),
            folder,
        }
    }

    /// The crate's Cargo.toml, if it has a readable one.
    pub fn manifest(&self) -> Option<toml::Table> {
        let path = self.folder.join("Cargo.toml");
        (crate::text::read_document(&path, config::MAX_BYTES)
            .ok()?
            .parse())
        .ok()
    }

    /// A text field of the manifest's `[package]`.
    pub fn package_field(&self, key: &str) -> Option<String> {
        Some(self.manifest()?.get("package")?.get(key)?.as_str()?.into())
    }

    /// The edition of the crate, which its tools are written in.
    pub fn crate_edition(&self) -> Edition {
        let written = self.package_field("edition");
        (written.and_then(|edition| edition.parse().ok())).unwrap_or_default()
    }

    /// The edition that the solution is judged in.
    pub fn edition(&self) -> Edition {
        let of_site = self.settings.site.as_ref().and_then(|site| site.edition);
        of_site.unwrap_or_else(|| self.crate_edition())
    }

    /// The source of a tool. A file that only looks like one is an error: judging on without a
    /// checker that the user meant to have would give verdicts that they cannot trust.
    pub fn tool(&self, workspace: &Workspace, role: Role) -> Result<Option<PathBuf>> {
        let folder = self.folder.join("tools");
        if !folder.is_dir() {
            return Ok(None);
        }
        let cannot_read = || format!("cannot read {}", workspace.show(&folder));
        let mut named = Vec::new();
        for entry in folder.read_dir().with_context(cannot_read)? {
            let path = entry.with_context(cannot_read)?.path();
            if (path.file_stem()).is_some_and(|stem| stem.eq_ignore_ascii_case(role.name())) {
                named.push(path);
            }
        }
        named.sort();
        let is_source = |path: &&PathBuf| workspace.config.language_of(path).is_some();
        let sources: Vec<&PathBuf> = named.iter().filter(is_source).collect();
        match sources[..] {
            [] => Ok(named.into_iter().find(|path| may_be_program(path))),
            [source] => Ok(Some(source.clone())),
            [first, second, ..] => bail!(
                "{} and {} are both the {}; rename one",
                workspace.show(first),
                workspace.show(second),
                role.name()
            ),
        }
    }

    /// Whether a tool gives the verdict, so that a case needs no answer.
    pub fn judges_without_answer(&self, workspace: &Workspace) -> Result<bool> {
        Ok(self.settings.interactive
            || self.tool(workspace, Role::Checker)?.is_some()
            || self.tool(workspace, Role::Interactor)?.is_some())
    }
}

fn may_be_program(path: &Path) -> bool {
    let extension = files::extension(path);
    !NOT_PROGRAMS.contains(&extension.as_str()) && !extension.ends_with('~')
}
