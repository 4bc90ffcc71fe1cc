//! judge.toml.

mod addresses;
mod groups;
mod known_languages;
mod known_sites;
mod languages;
mod quantities;
mod settings;
mod sites;

use std::collections::BTreeMap;
use std::path::Path;

pub use addresses::is_same_page;
use anyhow::{Context, Result, anyhow};
pub use groups::{Group, Scoring, ValidatorArgs};
pub use languages::{Language, Modules};
use serde::Deserialize;
pub use settings::{CompareMode, Comparison, FileName, Layer, Protocol, Settings, Tolerance};
pub use sites::{Edition, Site};
use toml::Spanned;

use crate::units::{Size, Time};
use crate::words::{closest, suggestion};
use crate::{printable, text};

pub const FILE_NAME: &str = "judge.toml";
pub const MAX_BYTES: u64 = 4 << 20;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Document {
    defaults: Layer,
    cache: CacheTable,
    problems: BTreeMap<Spanned<String>, Layer>,
    sites: BTreeMap<String, Site>,
    languages: BTreeMap<Spanned<String>, languages::Changes>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with the cache's limit")]
struct CacheTable {
    limit: Option<Size>,
}

pub struct Config {
    pub cache_limit: Size,
    source: String,
    defaults: Layer,
    problems: BTreeMap<Spanned<String>, Layer>,
    pub sites: BTreeMap<String, Site>,
    pub languages: Vec<Language>,
}

impl Config {
    pub fn load(root: &Path) -> Result<Config> {
        let source = text::read_document(&root.join(FILE_NAME), MAX_BYTES);
        Config::parse(source.context("cannot read judge.toml")?)
    }

    pub fn parse(source: String) -> Result<Config> {
        let error_at = |offset: usize, message: String| {
            let number = line_number(&source, offset);
            let line = source.lines().nth(number - 1).unwrap_or_default();
            let line = printable::shortened(&printable::line(line), 100);
            anyhow!("{FILE_NAME}:{number}: {message}\n{number:>4} | {line}")
        };
        let document: Document = toml::from_str(&source).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            error_at(offset, reworded(error.message()))
        })?;
        let sites = sites::all(document.sites);
        for table in [&document.defaults]
            .into_iter()
            .chain(document.problems.values())
        {
            if let Some(name) = &table.site
                && let Err(message) = find_site(&sites, name.get_ref())
            {
                return Err(error_at(name.span().start, message));
            }
            groups::verify(table.groups.as_deref().unwrap_or_default())
                .map_err(|(offset, message)| error_at(offset, message))?;
            if let Some((offset, mode)) = table.futile_leeway(&document.defaults) {
                let message = format!(
                    "this has no effect under compare = \"{}\"; set compare to \"lines\" or \"tokens\"",
                    mode.name()
                );
                return Err(error_at(offset, message));
            }
        }
        if let Some(path) = document
            .defaults
            .source
            .as_ref()
            .or(document.defaults.cases.as_ref())
        {
            return Err(error_at(
                path.span().start,
                "this belongs to one problem; put it under [problems.NAME]".into(),
            ));
        }
        let languages = languages::all(document.languages)
            .map_err(|(offset, message)| error_at(offset, message))?;
        let names: Vec<&String> = languages.iter().map(|language| &language.name).collect();
        let is_unknown = |name: &&String| !names.contains(name);
        if let Some(name) = sites
            .values()
            .flat_map(Site::flagged_languages)
            .find(is_unknown)
        {
            let message = format!("unknown language `{name}`; {}", suggestion(name, &names));
            return Err(error_at(
                source.find("language_flags").unwrap_or(0),
                message,
            ));
        }
        Ok(Config {
            cache_limit: document.cache.limit.unwrap_or(Size(2 << 30)),
            source,
            defaults: document.defaults,
            problems: document.problems,
            sites,
            languages,
        })
    }

    /// A problem needs no entry: it then gets the defaults.
    pub fn settings(&self, problem: &str) -> Settings {
        self.layered(Some(problem), &Layer::default(), &Layer::default())
    }

    /// The command line's `flags` come first, and what the files of its cases have `stated` comes
    /// between a problem's entry and the defaults.
    pub fn layered(&self, problem: Option<&str>, flags: &Layer, stated: &Layer) -> Settings {
        let entry = problem.and_then(|name| self.problems.get(name));
        let layers = [Some(flags), entry, Some(stated), Some(&self.defaults)];
        Settings::of(
            &layers.into_iter().flatten().collect::<Vec<_>>(),
            &self.sites,
        )
    }

    /// The file that its entry binds a problem to, from the workspace's root.
    pub fn source_of(&self, problem: &str) -> Option<&str> {
        Some(self.problems.get(problem)?.source.as_ref()?.get_ref())
    }

    pub fn cases_of(&self, problem: &str) -> Option<&str> {
        Some(self.problems.get(problem)?.cases.as_ref()?.get_ref())
    }

    pub fn site(&self, name: &str) -> Result<&Site> {
        find_site(&self.sites, name).map_err(anyhow::Error::msg)
    }

    /// The names that have an entry.
    pub fn entries(&self) -> impl Iterator<Item = &str> {
        self.problems.keys().map(|name| name.get_ref().as_str())
    }

    /// Whether its entry sets anything.
    pub fn has_settings_for(&self, problem: &str) -> bool {
        self.problems
            .get(problem)
            .is_some_and(|table| *table != Layer::default())
    }

    /// The file and line of a problem's entry.
    pub fn place_of(&self, problem: &str) -> String {
        let entry = self.problems.get_key_value(problem);
        let offset = entry.map_or(0, |(name, _)| name.span().start);
        format!("{FILE_NAME}:{}", line_number(&self.source, offset))
    }

    pub fn require_language(&self, source: &Path) -> Result<&Language> {
        self.language_of(source).with_context(|| {
            format!(
                "{} is in no language that the judge knows; give it a known extension, or add a \
                 [languages.NAME] table to judge.toml",
                crate::paths::show(source)
            )
        })
    }

    pub fn language_of(&self, source: &Path) -> Option<&Language> {
        let extension = source.extension()?.to_str()?.to_lowercase();
        (self.languages.iter()).find(|language| language.extensions.contains(&extension))
    }
}

fn find_site<'a>(sites: &'a BTreeMap<String, Site>, name: &str) -> Result<&'a Site, String> {
    sites.get(name).ok_or_else(|| {
        let help = suggestion(name, &sites.keys().collect::<Vec<_>>());
        format!("unknown site `{name}`; {help} (a [sites.NAME] table adds one)")
    })
}

fn line_number(source: &str, offset: usize) -> usize {
    let before = &source.as_bytes()[..offset.min(source.len())];
    1 + memchr::memchr_iter(b'\n', before).count()
}

/// Puts serde's "unknown field `x`, expected one of `a`, `b`" into our words.
fn reworded(message: &str) -> String {
    for (theirs, ours) in [("unknown field `", "key"), ("unknown variant `", "value")] {
        if let Some(rest) = message.strip_prefix(theirs)
            && let Some((name, known)) = rest.rsplit_once("`, expected")
        {
            let known: Vec<&str> = known.split('`').skip(1).step_by(2).collect();
            let is_top_level = known.contains(&"defaults");
            if is_top_level && closest(name, known.iter().copied()).is_none() {
                return format!(
                    "unknown key `{name}` at the top level; settings go under [defaults] or [problems.NAME]"
                );
            }
            return format!("unknown {ours} `{name}`; {}", suggestion(name, &known));
        }
    }
    if message.starts_with("missing escaped value") || message.contains("unicode value") {
        return "between double quotes, `\\` starts an escape; in a path, write `/`".into();
    }
    message.trim_end().into()
}
