//! The real binary on real programs. These tests need nothing but Rust.

#[path = "../common/mod.rs"]
mod common;

mod add;
mod cache;
mod check;
mod comparing;
mod configuration;
mod import;
mod interactive;
mod listen;
mod new;
mod processes;
mod reports;
mod solutions;
mod stress;
mod test_files;
mod tools;
mod walkthrough;
mod watch;
