//! A problem: a source, its cases, its tools and its settings, wherever those come from.

mod cargo_toml;
mod collection;
mod delivered;
mod filter;
pub mod recipe;
pub mod store;
mod strays;
mod tools;

use std::path::PathBuf;

pub use cargo_toml::CargoToml;
pub use delivered::Delivered;
pub use filter::Filter;
use judge_bundle::manifest::Manifest;
use judge_model::config::{Edition, Settings};
use judge_model::shell;
pub use tools::{Role, SPEC_FILE, ToolSource, Tools};

pub struct Problem {
    pub name: String,
    /// The words that name it, as it is, on a command line.
    pub arguments: Vec<String>,
    /// The file that is judged.
    pub source: PathBuf,
    pub cargo_toml: CargoToml,
    /// That Cargo.toml is for this source alone.
    pub has_own_crate: bool,
    /// Its cases in our own layout, and where new ones go.
    pub case_folder: PathBuf,
    /// Its cases in any layout.
    pub delivered: Option<Delivered>,
    pub tool_folder: PathBuf,
    /// For pasted cases that were refused.
    pub aside_folder: PathBuf,
    pub settings: Settings,
}

impl Problem {
    /// `None` also for one that cannot be read: cargo will say why.
    pub fn manifest(&self) -> Option<&Manifest> {
        self.cargo_toml.read().ok()?
    }

    /// The edition of the crate, which its tools are written in.
    pub fn crate_edition(&self) -> Edition {
        let written = self
            .manifest()
            .and_then(|manifest| manifest.edition.as_ref());
        (written.and_then(|edition| edition.parse().ok())).unwrap_or_default()
    }

    /// The edition that the solution is judged in.
    pub fn edition(&self) -> Edition {
        let of_site = self.settings.site.as_ref().and_then(|site| site.edition);
        of_site.unwrap_or_else(|| self.crate_edition())
    }

    /// Its name as one word of a shell command.
    pub fn word(&self) -> String {
        shell::quote(&self.arguments[0])
    }

    /// A `judge` command on the problem as it is, with these words after its name.
    pub fn command(&self, verb: &str, words: &str) -> String {
        format!(
            "judge {verb} {}{words}{}",
            self.word(),
            shell::trailing_words(&self.arguments[1..])
        )
    }

    /// The command that writes a starter for a tool.
    pub fn starter_command(&self, tool: &str) -> String {
        format!("judge new {} --add --tools {tool}", self.word())
    }
}
