//! Sees through rustup's proxy. Asking it which rustc it means takes longer than judging a small
//! case, so its answer is kept for as long as all that it goes by stays the same.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::digest;
use crate::sys;
use crate::text::Text;
use crate::workspace::{Workspace, files};

/// The rustc that `proxy` runs in this workspace, and what tells its build from any other.
/// `None` where it is no proxy of rustup's, or where anything is amiss.
pub fn resolve(
    proxy: &Path,
    workspace: &Workspace,
    ask_sysroot: impl FnOnce() -> Result<String>,
) -> Option<(PathBuf, String)> {
    if !sys::is_same_file(proxy, &proxy.with_file_name("rustup")) {
        return None;
    }
    let name = format!("{:032x}", circumstances(proxy, &workspace.root)?);
    let record = workspace.cache("toolchains").ok()?.join(name);
    let sysroot = fs::read_to_string(&record).ok().or_else(|| {
        let sysroot = ask_sysroot().ok()?;
        files::replace(&record, &Text::Memory(sysroot.clone().into())).ok()?;
        Some(sysroot)
    })?;
    let sysroot = Path::new(sysroot.trim_end());
    // The compiler proper is a library, whose name holds a hash of its build.
    let libraries = fs::read_dir(sysroot.join("lib")).ok()?.flatten();
    let mut names: Vec<_> = libraries.map(|entry| entry.file_name()).collect();
    names.sort();
    let rustc = sysroot.join("bin/rustc");
    sys::is_executable(&rustc).then(|| (rustc, format!("{names:?}")))
}

/// All that rustup's choice of a toolchain depends on, by its book's chapter on overrides.
fn circumstances(proxy: &Path, root: &Path) -> Option<u128> {
    let home = std::env::var_os("RUSTUP_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(std::env::home_dir()?.join(".rustup")))?;
    let settings = [
        home.join("settings.toml"),
        "/etc/rustup/settings.toml".into(),
    ];
    let overrides = (root.ancestors())
        .flat_map(|folder| ["rust-toolchain", "rust-toolchain.toml"].map(|name| folder.join(name)));
    let files: Vec<_> = (settings.into_iter().chain(overrides))
        .map(|path| (fs::read(&path).ok(), path))
        .collect();
    let toolchain = std::env::var_os("RUSTUP_TOOLCHAIN");
    let state = format!("{proxy:?} {toolchain:?} {files:?}");
    Some(digest(&[state.as_bytes()]))
}
