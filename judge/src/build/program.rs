//! A built program.

use std::ffi::OsString;

use super::Placeholders;
use crate::sys::{Job, Limits};

#[derive(Clone)]
pub struct Program {
    pub(super) run: Vec<OsString>,
    pub(super) placeholders: Placeholders,
    /// Changes with the sources, the flags and the compiler.
    pub digest: u128,
    pub is_rust: bool,
    /// The source's path, for the user.
    pub shown: String,
    /// The source's path in panic messages.
    pub compiled_name: String,
    pub source: String,
}

impl Program {
    pub fn job(&self, limits: Limits) -> Job {
        // The JVM refuses a larger stack.
        let stack_mib = (limits.stack.unwrap_or(0) >> 20).clamp(1, 1024);
        let placeholders = (self.placeholders.clone())
            .with("memory_mib", (limits.memory >> 20).max(16).to_string())
            .with("stack_mib", stack_mib.to_string());
        Job {
            command: self
                .run
                .iter()
                .map(|word| placeholders.fill(word))
                .collect(),
            environment: Vec::new(),
            folder: None,
            limits,
        }
    }
}
