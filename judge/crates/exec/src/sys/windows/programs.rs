//! Finds programs and debuggers under the names that they have on Windows.

use std::path::{Path, PathBuf};

/// Finds the program on PATH that sites know by this name.
pub fn find_program(name: &str) -> Option<PathBuf> {
    let names: &[&str] = match name {
        "python3" => &["python3", "python", "py"],
        _ => &[name],
    };
    let found = names.iter().flat_map(which::which_all).flatten();
    // Where Python is not installed, the `python` in that folder only advertises the Store.
    let is_alias = |path: &PathBuf| path.parent().is_some_and(is_alias_folder);
    found.min_by_key(is_alias)
}

fn is_alias_folder(folder: &Path) -> bool {
    folder.ends_with(r"Microsoft\WindowsApps")
}

/// Quotes a path for a gdb or lldb command. On Windows gdb knows no single quotes, and no path
/// contains a double one.
pub fn quoted_for_debugger(path: &str) -> String {
    match judge_model::shell::quote_raw(path) == path {
        true => path.into(),
        false => format!("\"{path}\""),
    }
}

/// The debuggers for this executable, the best first. rustup's `rust-gdb.exe` and `rust-lldb.exe` only
/// fail, and gdb cannot read the symbols that Microsoft's linker writes.
pub fn debuggers(program: &Path) -> &'static [&'static str] {
    match program.with_extension("pdb").exists() {
        true => &["lldb"],
        false => &["gdb", "lldb"],
    }
}
