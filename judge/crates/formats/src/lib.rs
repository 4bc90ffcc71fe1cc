//! Reads test cases and problem packages as other tools and people lay them out.

pub mod layouts;
pub mod package;
mod yaml;
