//! File names, and writes that never leave half a file.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::text::Text;
use crate::{os, paths};

/// Dot-files, and the folder that macOS adds to archives.
pub fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".") || name == "__MACOSX"
}

/// The extension in lower case, or an empty string.
pub fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

/// The absolute path with no links in it.
pub fn real_path(path: &Path) -> io::Result<PathBuf> {
    os::real_path(path)
}

/// Whether this system allows every name in a relative path.
pub fn is_nameable(path: &str) -> bool {
    (path.split('/')).all(|part| matches!(part, "." | "..") || os::can_name_file(part))
}

/// Whether the path is a broken link.
pub fn is_dangling(path: &Path) -> bool {
    path.is_symlink() && !path.exists()
}

/// The message for a broken link.
pub fn dangling(link: &Path) -> String {
    let target = paths::show(&link.read_link().unwrap_or_default());
    format!(
        "{} is a link to {target}, which is not there; restore that, or remove the link",
        paths::show(link)
    )
}

/// Any title as lower-case ASCII words with hyphens between them. It can be empty.
pub fn slug(title: &str) -> String {
    const MAX_LENGTH: usize = 48;
    let title: String = title.chars().take(400).collect();
    let plain = deunicode::deunicode_with_tofu(&title, " ").to_lowercase();
    let plain = plain.replace('\'', "");
    let words = plain.split(|c: char| !c.is_ascii_alphanumeric());
    let mut slug = (words.filter(|word| !word.is_empty()).collect::<Vec<_>>()).join("-");
    slug.truncate(MAX_LENGTH);
    slug.trim_end_matches('-').into()
}

/// `stem`, `stem-2`, `stem-3` and so on.
pub fn variants(stem: &str) -> impl Iterator<Item = String> {
    std::iter::once(stem.into()).chain((2u64..).map(move |number| format!("{stem}-{number}")))
}

/// A hidden file with this text beside `target`, ready to be renamed to it.
pub fn stage(target: &Path, text: &Text) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // tempfile's own way to create the file would make it readable by the owner alone.
    let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    text.write_to(&mut file)?;
    Ok(file)
}

/// Renames a staged file to `target`, and replaces any file that is there.
pub fn put<F>(mut staged: NamedTempFile<F>, target: &Path) -> io::Result<()> {
    os::rename(staged.path(), target)?;
    staged.disable_cleanup(true);
    Ok(())
}

/// Writes a new file. Fails with `AlreadyExists` where there is one.
pub fn create(target: &Path, text: &Text) -> io::Result<()> {
    os::put_new(stage(target, text)?, target)
}

/// Writes a file, in place of any that is there.
pub fn replace(target: &Path, text: &Text) -> io::Result<()> {
    let staged = stage(target, text)?;
    if let Ok(old) = target.metadata() {
        staged.as_file().set_permissions(old.permissions())?;
    }
    put(staged, target)
}

/// Like [`replace`], for the cache: a text that is in a temporary file is not copied.
pub fn link_or_replace(target: &Path, text: &Text) -> io::Result<()> {
    if let (Some(source), Some(folder)) = (text.temporary_path(), target.parent()) {
        fs::create_dir_all(folder)?;
        if let Ok(link) =
            tempfile::Builder::new().make_in(folder, |path| fs::hard_link(source, path))
        {
            return put(link, target);
        }
    }
    replace(target, text)
}

/// The files with this name in the folders above `path`, the nearest first.
pub fn above(path: &Path, name: &str) -> impl Iterator<Item = PathBuf> {
    let candidates = path
        .ancestors()
        .skip(1)
        .map(move |folder| folder.join(name));
    candidates.filter(|candidate| candidate.is_file())
}

/// The wanted files down to `depth` folders below `root`. Links are followed, and one that leads
/// nowhere counts as a file.
pub fn below(
    root: &Path,
    depth: usize,
    is_wanted: fn(&Path) -> bool,
) -> impl Iterator<Item = walkdir::Result<PathBuf>> {
    let walk = walkdir::WalkDir::new(root)
        .follow_links(true)
        .min_depth(1)
        .max_depth(depth);
    let wanted = walk
        .into_iter()
        .filter_entry(move |entry| is_wanted(entry.path()));
    wanted.filter_map(move |entry| match entry {
        Ok(entry) if entry.file_type().is_dir() => None,
        Ok(entry) => Some(Ok(entry.into_path())),
        Err(error) => match error.path().filter(|_| error.depth() > 0) {
            // An editor's lock file is such a link.
            Some(path) if !is_wanted(path) => None,
            Some(path) if !path.exists() => Some(Ok(path.into())),
            _ => Some(Err(error)),
        },
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn a_slug_is_one_harmless_path_component(title in "\\PC{0,80}|[./\\\\ a-]{0,9}") {
            let slug = super::slug(&title);
            prop_assert!(slug.bytes().all(|b| matches!(b, b'a'..=b'z' | b'0'..=b'9' | b'-')));
            prop_assert!(!slug.starts_with('-') && slug.len() <= 48);
            prop_assert_eq!(super::slug(&slug), slug);
        }
    }
}
