//! Reads the text of one Rust file. It knows nothing of other files.
//!
//! Only items, paths and brackets are understood, so new syntax inside a function needs no change
//! here, and what is not understood passes through to rustc.

pub mod cfg;
mod code;
pub mod imports;
pub mod items;
mod lexer;
pub mod mentions;

pub use code::{Code, Tokens};
pub use lexer::Kind;
