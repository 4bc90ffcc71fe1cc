//! Writes paths for the user and for programs.

use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};
use std::sync::LazyLock;

use crate::{os, printable};

static HERE: LazyLock<PathBuf> = LazyLock::new(|| std::env::current_dir().unwrap_or_default());

/// The relative path from the folder `from` to `to`, if they share more than the root.
pub fn relative(from: &Path, to: &Path) -> Option<PathBuf> {
    let mut shared = from.ancestors().filter(|folder| folder.parent().is_some());
    let base = shared.find(|folder| to.starts_with(folder))?;
    let depth = from.strip_prefix(base).ok()?.components().count();
    let up: PathBuf = std::iter::repeat_n(Component::ParentDir, depth).collect();
    let short: PathBuf = up.join(to.strip_prefix(base).ok()?).components().collect();
    Some(if short.as_os_str().is_empty() {
        ".".into()
    } else {
        short
    })
}

/// Absolute, and without `..`, which cargo too resolves by the text alone.
pub fn normalised(path: &Path) -> PathBuf {
    let absolute = os::absolute(path).unwrap_or_else(|_| path.into());
    let mut clean = PathBuf::new();
    for component in absolute.components() {
        match component {
            Component::ParentDir => _ = clean.pop(),
            other => clean.push(other),
        }
    }
    clean
}

/// A path as the user would type it from where they are.
pub fn show(path: &Path) -> String {
    let is_near = |short: &PathBuf| {
        !short.starts_with("../../../..") || short.as_os_str().len() < path.as_os_str().len()
    };
    let short = relative(&HERE, path).filter(is_near);
    let path = with_slashes(short.as_deref().unwrap_or(path));
    printable::path(&path)
}

/// Every system accepts `/` as the separator, so reports and hints are the same on all.
pub fn with_slashes(path: &Path) -> PathBuf {
    (path.to_str()).map_or(path.into(), |text| text.replace(MAIN_SEPARATOR, "/").into())
}

/// Whether the path has only characters that no program would split at or misread.
pub fn is_plain(path: &Path) -> bool {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"._-".contains(byte);
    path.components().all(|part| match part {
        Component::Normal(name) => name.as_encoded_bytes().iter().all(is_plain),
        _ => true,
    })
}

/// The path to give a program that runs in `folder`. It is relative if that avoids odd characters,
/// such as a colon that would split Java's class path.
pub fn for_program(folder: &Path, path: &Path) -> PathBuf {
    let short = || relative(folder, path).filter(|_| !is_plain(path));
    short().unwrap_or_else(|| path.into())
}
