//! The compilers of online judges.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::Deserialize;

use super::known_sites::{KNOWN_SITES, KnownSite};
use super::quantities::deserialize_from_text;
use super::{CompareMode, Language};
use crate::units::Size;
use crate::words::suggestion;

/// A site, or the keys of `[sites.NAME]` that change one.
#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table that describes a site")]
pub struct Site {
    #[serde(skip)]
    pub name: String,
    pub edition: Option<Edition>,
    pub rustc: Option<Version>,
    /// For Rust.
    flags: Option<Vec<String>>,
    #[serde(default)]
    language_flags: BTreeMap<String, Vec<String>>,
    pub source_limit: Option<Size>,
    pub stack_limit: Option<Size>,
    /// The host of its problems' URLs.
    pub host: Option<String>,
    /// In Cargo's syntax. `false` takes one away.
    #[serde(default)]
    pub crates: toml::Table,
    /// The built-in ones, as lines of a Cargo.toml.
    #[serde(skip)]
    pub known_crates: &'static str,
    /// These two hold for a problem that sets no `compare`.
    pub compare: Option<CompareMode>,
    pub ignore_case: Option<bool>,
    #[serde(skip)]
    pub(super) mirrors: &'static [&'static str],
    #[serde(skip)]
    pub(super) addresses: &'static [&'static str],
}

#[derive(Clone, Copy)]
pub struct Edition(pub &'static str);

impl Default for Edition {
    fn default() -> Edition {
        Edition("2021")
    }
}

impl FromStr for Edition {
    type Err = String;

    fn from_str(text: &str) -> Result<Edition, String> {
        const KNOWN: [&str; 4] = ["2015", "2018", "2021", "2024"];
        let found = KNOWN.into_iter().find(|known| *known == text);
        (found.map(Edition))
            .ok_or_else(|| format!("unknown edition `{text}`; {}", suggestion(text, &KNOWN)))
    }
}

/// A rustc version, with or without its patch number.
#[derive(Clone, Deserialize)]
#[serde(try_from = "String")]
pub struct Version(pub String);

impl TryFrom<String> for Version {
    type Error = String;

    fn try_from(text: String) -> Result<Version, String> {
        let parts: Result<Vec<u32>, _> = text.split('.').map(str::parse).collect();
        match parts.map(|parts| parts.len()) {
            Ok(2 | 3) => Ok(Version(text)),
            _ => Err(format!(
                "{text:?} is not a rustc version; write one such as \"1.75\""
            )),
        }
    }
}

deserialize_from_text!(Edition);

/// The built-in sites with the user's changes and additions.
pub(super) fn all(written: BTreeMap<String, Site>) -> BTreeMap<String, Site> {
    let built_in = KNOWN_SITES
        .iter()
        .map(|known| (known.name.into(), Site::of(known)));
    let mut sites: BTreeMap<String, Site> = built_in.collect();
    for (name, changes) in written {
        let base = sites.remove(&name).unwrap_or_default();
        let mut language_flags = base.language_flags;
        language_flags.extend(changes.flags.map(|flags| ("rust".into(), flags)));
        language_flags.extend(changes.language_flags);
        let site = Site {
            name: name.clone(),
            edition: changes.edition.or(base.edition),
            rustc: changes.rustc.or(base.rustc),
            language_flags,
            source_limit: changes.source_limit.or(base.source_limit),
            stack_limit: changes.stack_limit.or(base.stack_limit),
            host: changes.host.or(base.host),
            compare: changes.compare.or(base.compare),
            ignore_case: changes.ignore_case.or(base.ignore_case),
            crates: changes.crates,
            ..base
        };
        sites.insert(name, site);
    }
    sites
}

impl Site {
    fn of(known: &KnownSite) -> Site {
        let words = |flags: &str| flags.split(' ').map(String::from).collect();
        let flags = known
            .flags
            .iter()
            .map(|&(language, flags)| (language.into(), words(flags)));
        Site {
            name: known.name.into(),
            edition: Some(Edition(known.edition)),
            rustc: Some(Version(known.rustc.into())),
            flags: None,
            crates: toml::Table::new(),
            known_crates: known.crates,
            language_flags: flags.collect(),
            source_limit: known.source_kib.map(|kib| Size(kib << 10)),
            stack_limit: known.stack_mib.map(|mib| Size(mib << 20)),
            host: known.hosts.first().map(|&host| host.into()),
            compare: known.compare.map(|(mode, _)| mode),
            ignore_case: known.compare.map(|(_, ignore_case)| ignore_case),
            mirrors: known.hosts.get(1..).unwrap_or_default(),
            addresses: known.addresses,
        }
    }

    /// What it adds to the language's compile command.
    pub fn flags_for(&self, language: &Language) -> &[String] {
        self.language_flags
            .get(&language.name)
            .map_or(&[], Vec::as_slice)
    }

    pub fn offers_crates(&self) -> bool {
        !self.known_crates.is_empty() || !self.crates.is_empty()
    }

    /// The languages that it has flags for.
    pub(super) fn flagged_languages(&self) -> impl Iterator<Item = &String> {
        self.language_flags.keys()
    }
}
