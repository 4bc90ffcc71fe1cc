//! Unix. Programs are not started by the judge itself but by small [`Launcher`] processes: a child's
//! peak memory starts from its parent's size, and a launcher outlives a killed judge to clean up.

mod clipboard;
mod files;
mod launcher;
mod messages;
mod meter;
mod pipes;
mod processes;
mod relay;
mod resources;
mod running;
mod signals;
mod supervisor;

pub use clipboard::copy_to_clipboard;
pub use files::{free_space, is_same_file, memory_file, read_at, terminal_width};
pub use launcher::Launcher;
pub use relay::converse;
pub use resources::ceiling;
pub use signals::{
    catch_interrupts, crash_kind, crash_name, ignore_interrupts_during, interrupted,
};

/// The variables without which programs or their libraries are not found.
pub const SYSTEM_VARIABLES: &[&str] = &["PATH", "HOME", "LD_LIBRARY_PATH", "NIX_LD*"];
/// The keys that end what is typed at a terminal.
pub const END_OF_INPUT: &str = "Ctrl-D";
pub const FIXED_VARIABLES: &[(&str, &str)] = &[("LANG", "C.UTF-8")];
pub const TEMPORARY_FOLDER_VARIABLES: &[&str] = &["TMPDIR"];

/// The platform's folder for caches.
pub fn cache_home() -> Option<std::path::PathBuf> {
    let chosen = std::env::var_os("XDG_CACHE_HOME").map(std::path::PathBuf::from);
    let usual = if cfg!(target_os = "macos") {
        "Library/Caches"
    } else {
        ".cache"
    };
    chosen
        .filter(|folder| folder.is_absolute())
        .or_else(|| Some(std::env::home_dir()?.join(usual)))
}

/// The judge's own standard input, for a program to read in its place.
pub fn stdin_file() -> std::io::Result<std::fs::File> {
    use std::os::fd::AsFd;
    Ok(std::io::stdin().as_fd().try_clone_to_owned()?.into())
}

/// The first thing that the executable does. Where it was started as a launcher, this never returns.
pub fn start_up() {
    let mut arguments = std::env::args_os().skip(1);
    if (arguments.next()).is_some_and(|first| first == messages::LAUNCHER_ARGUMENT)
        && let Some(scratch) = arguments.next()
    {
        supervisor::serve(scratch.as_ref());
        std::process::exit(0);
    }
    resources::raise_soft_limits();
    signals::survive_oversized_files();
}
