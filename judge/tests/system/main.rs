//! Tests that need more than Rust: gcc, g++, Python, Java, rustc 1.63, git and tmux.
//! `.ci/run` installs those and runs `cargo test --test system`.

#[path = "../common/mod.rs"]
mod common;

mod crates;
mod disks;
mod hook;
mod install;
mod languages;
mod old_rustc;
mod solutions;
mod terminal;
