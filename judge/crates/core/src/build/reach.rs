//! What a source may use beyond itself, where no compiler says so.

use std::path::{Path, PathBuf};

use judge_exec::environment;
use judge_model::files;
use judge_model::paths::show;

use super::unit::Unit;
use super::{Purpose, Recipe, neighbours};

impl Unit<'_> {
    pub(super) fn find_neighbours(&self, recipe: &Recipe, root: &Path) -> Vec<PathBuf> {
        let (abilities, includes) = (self.language.abilities, &self.language.includes);
        let (folder, text) = (self.folder(), String::from_utf8_lossy(&self.text));
        let mut folders = vec![folder];
        if abilities
            .path_changers
            .iter()
            .any(|words| text.contains(words))
        {
            folders.extend(
                folder
                    .ancestors()
                    .skip(1)
                    .take_while(|above| above.starts_with(root)),
            );
        }
        // Even where the compiler lists what it read, a new file can hide one of those.
        let mut found = neighbours::mentioned(&folders, &self.text, includes);
        // With several sources, the depfile is that of the last.
        let is_listed =
            self.writes_depfile() && recipe.other_sources.is_empty() && !self.is_interpreted();
        if !is_listed && (recipe.purpose == Purpose::Tool || !abilities.imports_by_name) {
            found.extend(
                neighbours::all_in(folder)
                    .filter(|path| includes.contains(&files::extension(path))),
            );
            found.extend_from_slice(recipe.other_sources);
        }
        if self.is_interpreted() {
            found.extend(neighbours::data_files(folder, &text));
        }
        found.retain(|path| path != self.path);
        found.sort();
        found.dedup();
        found
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(self.path)
    }

    /// Why a lone copy that builds and runs may still need more, with `dependencies` as its compiler lists them.
    pub fn doubt(&self, dependencies: &[PathBuf]) -> Option<String> {
        let (language, text) = (self.language, String::from_utf8_lossy(&self.text));
        let is_named = |folder: &Path| {
            folder.parent().is_some()
                && self
                    .compile
                    .iter()
                    .skip(1)
                    .any(|word| word.ends_with(&*folder.to_string_lossy()))
        };
        if let Some(file) = dependencies
            .iter()
            .find(|file| file.is_absolute() && file.ancestors().any(is_named))
        {
            return Some(format!("your compile command lends it {}", show(file)));
        }
        if !self.is_interpreted() {
            return None;
        }
        if let Some(words) = language
            .abilities
            .path_changers
            .iter()
            .find(|words| text.contains(**words))
        {
            return Some(format!("it changes {words}"));
        }
        if let Some((name, _)) =
            environment::inherited(|name| environment::is_among(&language.environment, name))
                .first()
        {
            return Some(format!("it gets your {}", name.display()));
        }
        // An import may lie where no case leads.
        let imports: Vec<&str> = text
            .lines()
            .filter(|line| line.contains("import "))
            .collect();
        let mut modules = neighbours::mentioned(
            &[self.folder()],
            imports.join("\n").as_bytes(),
            &language.includes,
        );
        modules.retain(|path| {
            path != self.path && path.file_stem().is_some_and(|stem| stem != "__init__")
        });
        modules
            .iter()
            .min()
            .map(|module| format!("it seems to import {}", show(module)))
    }
}
