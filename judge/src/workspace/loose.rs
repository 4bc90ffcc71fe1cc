//! A source file that is judged where it lies, with no entry in judge.toml.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use judge_bundle::manifest;
use judge_bundle::manifest::Manifest;
use judge_core::cache::Cache;
use judge_core::problem::{CargoToml, Delivered, Problem};
use judge_model::config::Config;
use judge_model::paths::show;
use judge_model::{files, os};

use super::{Overrides, Workspace, layout, root_above};

impl Workspace {
    /// The workspace that holds the file, or else one with the default settings and no problems.
    pub(super) fn around(file: &Path) -> Result<Workspace> {
        let file = judge_model::paths::normalised(file);
        if let Some(root) = root_above(&file) {
            return Workspace::at(root);
        }
        let cargo_root = Manifest::above(&file)
            .ok()
            .flatten()
            .map(|manifest| manifest.workspace_root);
        Ok(Workspace {
            cache_parent: loose_cache_parent(cargo_root.as_deref())?,
            root: cargo_root.unwrap_or_else(|| file.parent().unwrap_or(&file).into()),
            config: Config::parse(String::new())?,
            names: Vec::new(),
        })
    }

    /// The caches that loose files in this folder can have.
    pub fn loose_caches(folder: &Path) -> Result<Vec<Cache>> {
        let around = Workspace::around(&folder.join("any"))?;
        let mut parents = vec![around.cache_parent, loose_cache_parent(None)?];
        parents.dedup_by(|a, b| a == b || std::env::var_os(judge_core::cache::VARIABLE).is_some());
        parents
            .iter()
            .map(|parent| Cache::open(parent, around.config.cache_limit))
            .collect()
    }

    pub(super) fn loose_problem(&self, file: &Path, overrides: &Overrides) -> Result<Problem> {
        let source = as_listed(judge_model::paths::normalised(file));
        if let Some(root) = self.other_root_above(file) {
            anyhow::bail!(
                "{} has its settings in {}; judge it with a command of its own",
                show(&source),
                show(&root.join(judge_model::config::FILE_NAME))
            );
        }
        self.config.require_language(&source)?;
        let (delivered, case_folder) = match &overrides.cases {
            Some(path) => layout::given_cases(path, source.with_extension("cases")),
            None => Delivered::beside(&source, &mut Default::default()),
        };
        let name = show(&source);
        let typed = judge_model::paths::relative(&std::env::current_dir()?, &source)
            .unwrap_or(source.clone());
        let typed = judge_model::paths::with_slashes(&typed);
        let typed = typed.to_string_lossy();
        // So that it is taken neither for a flag nor for a problem of that name.
        let needs_dot = typed.starts_with('-') || self.named(&files::slug(&typed)).is_some();
        let mut problem = Problem {
            arguments: vec![format!("{}{typed}", if needs_dot { "./" } else { "" })],
            settings: self
                .config
                .layered(None, &overrides.table, &delivered.settings()),
            cargo_toml: CargoToml::at(manifest::nearest(&source)),
            has_own_crate: false,
            tool_folder: layout::tools_beside(&source),
            aside_folder: layout::tools_beside(&source).join(layout::NOT_ADDED),
            delivered: Some(delivered),
            case_folder,
            source,
            name,
        };
        problem
            .arguments
            .extend(overrides.arguments.iter().cloned());
        Ok(problem)
    }
}

/// With the name that its folder has for it, where the disk also takes that in another case.
fn as_listed(file: PathBuf) -> PathBuf {
    let real = files::real_path(&file).unwrap_or_default();
    match real.file_name().zip(file.file_name()) {
        Some((own, typed)) if own.eq_ignore_ascii_case(typed) && !file.is_symlink() => {
            file.with_file_name(own)
        }
        _ => file,
    }
}

/// Cargo's `target`, if it has made one, and else the platform's folder for caches: judging a file
/// leaves nothing new beside it.
fn loose_cache_parent(cargo_root: Option<&Path>) -> Result<PathBuf> {
    let target = cargo_root
        .map(|root| root.join(layout::TARGET))
        .filter(|target| target.is_dir());
    (target
        .or_else(os::cache_home)
        .or_else(|| std::env::var_os(judge_core::cache::VARIABLE).map(Into::into)))
    .context("there is no home folder to keep the judge's cache in; set JUDGE_CACHE to a folder")
}
