//! Sees through rustup's proxy. Asking it which rustc it means takes longer than judging a small
//! case, so its answer is kept for as long as all that it goes by stays the same.

use std::env::consts::EXE_EXTENSION;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use judge_exec::environment;
use judge_model::os;
use judge_model::text::Text;

use crate::cache;
use crate::cache::{Cache, Section};

const TOOLCHAIN_FILES: [&str; 2] = ["rust-toolchain", "rust-toolchain.toml"];

pub fn is_proxy(program: &Path) -> bool {
    let rustup = program
        .with_file_name("rustup")
        .with_extension(EXE_EXTENSION);
    program.file_stem().is_some_and(|stem| stem == "rustc") && os::is_same_file(program, &rustup)
}

/// Whether this variable of the user's has a say in rustup's choice.
pub fn goes_by(variable: &str) -> bool {
    // Under `cargo judge`, rustup has put its own choice for the working folder there.
    let source = std::env::var("RUSTUP_TOOLCHAIN_SOURCE");
    let is_rustups = matches!(
        source.as_deref(),
        Ok("default" | "toolchain-file" | "path-override")
    );
    let is_users = !(is_rustups && environment::is_under_cargo());
    matches!(variable, "RUSTUP_HOME" | "CARGO_HOME") || (variable == "RUSTUP_TOOLCHAIN" && is_users)
}

fn settings_file() -> Option<PathBuf> {
    let home = std::env::var_os("RUSTUP_HOME").map(PathBuf::from);
    Some(
        home.or_else(|| Some(std::env::home_dir()?.join(".rustup")))?
            .join("settings.toml"),
    )
}

/// The folder above `source` that chooses a toolchain of its own, where that is not one above `root`.
pub fn deciding_folder(source: &Path, root: &Path) -> Option<PathBuf> {
    let settings = settings_file()
        .and_then(|path| fs::read_to_string(path).ok())
        .and_then(|text| text.parse::<toml::Table>().ok())
        .unwrap_or_default();
    let overrides = settings.get("overrides").and_then(toml::Value::as_table);
    let decides = |folder: &&Path| {
        TOOLCHAIN_FILES
            .iter()
            .any(|name| folder.join(name).exists())
            // Not by the text: on Windows, rustup writes `\\?\` before a path.
            || (overrides.into_iter().flatten())
                .any(|(path, _)| os::is_same_file(Path::new(path), folder))
    };
    let folders = source.ancestors().skip(1);
    folders
        .take_while(|folder| !root.starts_with(folder))
        .find(decides)
        .map(Into::into)
}

/// The rustc that `proxy` runs in `folder`, and what tells its build from any other.
pub fn resolve(
    proxy: &Path,
    folder: &Path,
    cache: &Cache,
    ask_sysroot: impl Fn() -> Result<String>,
) -> Result<(PathBuf, String)> {
    let key = circumstances(proxy, folder);
    let ask = || Ok(Text::Memory(ask_sysroot()?.into()));
    if let Some(found) = toolchain_at(&cache.text(Section::Toolchains, key, ask)?) {
        return Ok(found);
    }
    // It has been removed since.
    cache.discard(Section::Toolchains, key);
    toolchain_at(&ask()?).context("rustup's toolchain has no rustc; install it again")
}

fn toolchain_at(sysroot: &Text) -> Option<(PathBuf, String)> {
    let sysroot = String::from_utf8(sysroot.slice(0..sysroot.len()).ok()?).ok()?;
    let sysroot = Path::new(sysroot.trim_end());
    // The compiler proper is a library, whose name holds a hash of its build.
    let libraries = fs::read_dir(sysroot.join(judge_exec::LIBRARY_FOLDER))
        .ok()?
        .flatten();
    let mut names: Vec<_> = libraries.map(|entry| entry.file_name()).collect();
    names.sort();
    let rustc = rustc_in(sysroot);
    rustc.is_file().then(|| (rustc, format!("{names:?}")))
}

fn rustc_in(toolchain: &Path) -> PathBuf {
    toolchain.join("bin/rustc").with_extension(EXE_EXTENSION)
}

/// From the output of `rustup toolchain list -v`: a name, perhaps remarks in brackets, and a path.
pub fn compilers_in(listing: &str) -> Vec<PathBuf> {
    let folder = |line: &str| {
        let mut rest = line.split_once(char::is_whitespace)?.1.trim();
        while rest.starts_with('(') {
            rest = rest.split_once(')')?.1.trim();
        }
        Some(rustc_in(Path::new(rest)))
    };
    listing.lines().filter_map(folder).collect()
}

/// All that rustup's choice of a toolchain depends on, by its book's chapter on overrides.
fn circumstances(proxy: &Path, folder: &Path) -> u128 {
    let settings = settings_file()
        .into_iter()
        .chain(["/etc/rustup/settings.toml".into()]);
    let overrides = folder
        .ancestors()
        .flat_map(|folder| TOOLCHAIN_FILES.map(|name| folder.join(name)));
    let files: Vec<_> = settings
        .chain(overrides)
        .map(|path| (fs::read(&path).ok(), path))
        .collect();
    let state = format!("{proxy:?} {:?} {files:?}", environment::inherited(goes_by));
    cache::digest(&[state.as_bytes()])
}
