//! Recognises Kattis data in a plain list of files, for when only the cases are wanted.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use judge_model::files;

use super::SECRET;
use crate::SkipReason;
use crate::folder::OutFiles;

/// Whether a path is, or is below, a `data/sample` or a `data/secret`.
pub fn is_in_data(path: &Path) -> bool {
    let mut folders = path.ancestors();
    folders.any(|folder| folder.ends_with("data/sample") || folder.ends_with(SECRET))
}

#[derive(Default)]
pub struct Layout {
    /// Some of the files are in a `data/sample` or a `data/secret`.
    pub has_data: bool,
    /// The folders that contain a `sample` or a `secret`, even if they are not called `data`.
    data_folders: BTreeSet<PathBuf>,
}

impl Layout {
    pub fn of(paths: &[PathBuf]) -> Layout {
        let mut layout = Layout::default();
        for folder in paths.iter().filter_map(|path| path.parent()) {
            layout.has_data |= is_in_data(folder);
            let is_group = |it: &&Path| it.ends_with("sample") || it.ends_with("secret");
            let data = folder.ancestors().find(is_group).and_then(Path::parent);
            layout.data_folders.extend(data.map(Into::into));
        }
        layout
    }

    /// In Kattis data, `x.out` is only the output that the statement shows.
    pub fn out_files(&self) -> OutFiles {
        match self.data_folders.is_empty() {
            true => OutFiles::AreAnswers,
            false => OutFiles::AreOutputs,
        }
    }

    /// Says why a file is not a case, if it is another part of a package.
    pub fn excludes(&self, path: &Path) -> Option<SkipReason> {
        if self.has_data && !is_in_data(path) {
            return Some(SkipReason::OutsideKattisData);
        }
        path.ancestors().skip(1).find_map(|folder| {
            let (parent, name) = (folder.parent()?, folder.file_name()?.to_string_lossy());
            let tests_validators = name.starts_with("invalid_") || name.starts_with("valid_");
            if tests_validators && self.data_folders.contains(parent) {
                return Some(SkipReason::ValidatorTest);
            }
            let is_extra = !self.data_folders.is_empty() && files::extension(folder) == "files";
            is_extra.then_some(SkipReason::ExtraCaseFile)
        })
    }
}
