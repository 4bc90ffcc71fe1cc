//! Fits what `init` and `new` write to the Cargo projects that were there before.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use judge_bundle::manifest::{FILE_NAME, Manifest};
use judge_model::paths::show;
use judge_model::text::{Text, clean};
use judge_model::{config, files, text};
use toml_edit::{Array, DocumentMut, value};
use walkdir::WalkDir;

/// With more files than this below a folder, we take it that one is a manifest.
const MAX_FILES: usize = 20_000;

/// Whether a new `[workspace]` in `folder` could capture or cut off a crate.
pub fn has_project_around(folder: &Path) -> bool {
    let is_own =
        |entry: &walkdir::DirEntry| entry.depth() == 0 || !files::is_hidden(entry.file_name());
    let mut below = WalkDir::new(folder)
        .into_iter()
        .filter_entry(is_own)
        .flatten()
        .enumerate();
    folder
        .ancestors()
        .any(|folder| folder.join(FILE_NAME).exists())
        || below.any(|(index, entry)| index == MAX_FILES || entry.file_name() == FILE_NAME)
}

/// A Cargo.toml with a `[workspace]`.
pub struct CargoWorkspace {
    folder: PathBuf,
    document: DocumentMut,
}

impl CargoWorkspace {
    /// Those above `folder`, the nearest first.
    pub fn above(folder: &Path) -> impl Iterator<Item = CargoWorkspace> {
        folder.ancestors().skip(1).filter_map(|folder| {
            let text = text::read_document(&folder.join(FILE_NAME), config::MAX_BYTES).ok()?;
            let document: DocumentMut = text.parse().ok()?;
            document.contains_key("workspace").then(|| CargoWorkspace {
                folder: folder.into(),
                document,
            })
        })
    }

    fn list(&self, key: &str) -> impl Iterator<Item = &str> {
        let list = self.document["workspace"]
            .get(key)
            .and_then(|item| item.as_array());
        list.into_iter()
            .flatten()
            .filter_map(|entry| entry.as_str())
    }

    fn patterns(&self) -> impl Iterator<Item = String> {
        let base = glob::Pattern::escape(&self.folder.to_string_lossy());
        let tidy = |member: &str| {
            member
                .trim_start_matches("./")
                .trim_end_matches('/')
                .to_string()
        };
        self.list("members")
            .map(move |member| format!("{base}/{}", tidy(member)))
    }

    /// Whether cargo takes the folder for one of its members.
    pub fn claims(&self, folder: &Path) -> bool {
        self.depths_into(folder).any(|depth| depth == 0)
    }

    /// For each pattern that leads to `folder`, how many levels below that its members are.
    fn depths_into(&self, folder: &Path) -> impl Iterator<Item = usize> {
        let is_excluded = self
            .list("exclude")
            .any(|excluded| folder.starts_with(self.folder.join(excluded)));
        let way = folder
            .strip_prefix(&self.folder)
            .ok()
            .filter(|_| !is_excluded);
        self.list("members").filter_map(move |member| {
            let mut parts = member.split('/').filter(|part| !["", "."].contains(part));
            for name in way? {
                glob::Pattern::new(parts.next()?)
                    .ok()
                    .filter(|part| part.matches(&name.to_string_lossy()))?;
            }
            Some(parts.count())
        })
    }

    /// The names of its packages, which a new member cannot have.
    pub fn package_names(&self) -> Vec<String> {
        let matches = self
            .patterns()
            .flat_map(|pattern| glob::glob(&pattern))
            .flatten()
            .flatten();
        let mut folders: Vec<PathBuf> = matches.chain([self.folder.clone()]).collect();
        let (mut names, mut seen) = (Vec::new(), std::collections::HashSet::new());
        while let Some(folder) = folders.pop() {
            if let (true, Ok(manifest)) = (
                seen.insert(folder.clone()),
                Manifest::read(&folder.join(FILE_NAME)),
            ) {
                names.extend(manifest.name);
                // A member's path dependency is a member too.
                folders.extend(
                    manifest
                        .dependencies
                        .into_iter()
                        .filter_map(|used| used.path),
                );
            }
        }
        names
    }

    fn exclude(&mut self, folder: &Path) -> Result<String> {
        let name = folder
            .strip_prefix(&self.folder)?
            .to_string_lossy()
            .replace('\\', "/");
        let path = self.folder.join(FILE_NAME);
        let list = self.document["workspace"]["exclude"].or_insert(value(Array::new()));
        list.as_array_mut()
            .context("its `exclude` is no list")?
            .push(&name);
        let saved = clean::saved_like(&std::fs::read(&path)?, &self.document.to_string());
        files::replace(&files::real_path(&path)?, &Text::Memory(saved))?;
        Ok(format!(
            "Added \"{name}\" to `exclude` in {}, as cargo would look for a crate there.",
            show(&path)
        ))
    }
}

/// What a new folder of ours is to cargo.
#[derive(Clone, Copy, PartialEq)]
pub enum Holds {
    /// It may be a member; no folder inside it may.
    Crate,
    /// It may not be a member; a folder inside it may.
    Crates,
    NoCrate,
}

/// Keeps a pattern such as `members = ["*"]` from matching a folder of ours that is no crate, or a
/// new one above it. Call it before making the folder. Returns what it changed.
pub fn make_room_for(folder: &Path, holds: Holds) -> Result<Vec<String>> {
    let mut new: Vec<&Path> = folder
        .ancestors()
        .take_while(|folder| !folder.exists())
        .collect();
    new.reverse();
    let mut notes = Vec::new();
    for mut workspace in CargoWorkspace::above(folder) {
        let is_mistaken = |path: &&&Path| {
            workspace.depths_into(path).any(|depth| {
                match if **path == folder {
                    holds
                } else {
                    Holds::Crates
                } {
                    Holds::Crate => depth > 0,
                    Holds::Crates => depth == 0,
                    Holds::NoCrate => true,
                }
            })
        };
        if let Some(mistaken) = new.iter().find(is_mistaken) {
            let manifest = show(&workspace.folder.join(FILE_NAME));
            notes.push(
                workspace
                    .exclude(mistaken)
                    .with_context(|| format!("cannot edit {manifest}"))?,
            );
        }
    }
    Ok(notes)
}
