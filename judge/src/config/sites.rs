//! The compilers of online judges.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::Deserialize;

use super::quantities::deserialize_from_text;
use super::{Size, suggestion};

/// A site, or the keys of `[sites.NAME]` that change one.
#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table that describes a site")]
pub struct Site {
    #[serde(skip)]
    pub name: String,
    pub edition: Option<Edition>,
    pub rustc: Option<Version>,
    pub flags: Option<Vec<String>>,
    pub source_limit: Option<Size>,
    pub stack_limit: Option<Size>,
    /// The host of its problems' URLs.
    pub host: Option<String>,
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

/// The built-in sites with the user's changes and additions. The figures come from public copies of
/// the sites' pages and may lag them.
pub(super) fn all(written: BTreeMap<String, Site>) -> BTreeMap<String, Site> {
    let built_in = [
        ("atcoder", "atcoder.jp", "1.89", "2024", None),
        ("codeforces", "codeforces.com", "1.89", "2021", Some(64)),
        ("cses", "cses.fi", "1.75", "2021", Some(128)),
        ("jutge", "jutge.org", "1.63", "2015", None),
        ("kattis", "kattis.com", "1.78", "2021", Some(128)),
        ("library-checker", "yosupo.jp", "1.94", "2024", Some(1024)),
    ];
    let mut sites = BTreeMap::new();
    for (name, host, rustc, edition, source_kib) in built_in {
        let is_codeforces = name == "codeforces";
        let site = Site {
            name: name.into(),
            edition: Some(Edition(edition)),
            rustc: Some(Version(rustc.into())),
            flags: is_codeforces.then(|| vec!["--cfg".into(), "ONLINE_JUDGE".into()]),
            source_limit: source_kib.map(|kib| Size(kib << 10)),
            stack_limit: is_codeforces.then_some(Size(256 << 20)),
            host: Some(host.into()),
        };
        sites.insert(site.name.clone(), site);
    }
    for (name, changes) in written {
        let base = sites.remove(&name).unwrap_or_default();
        let site = Site {
            name: name.clone(),
            edition: changes.edition.or(base.edition),
            rustc: changes.rustc.or(base.rustc),
            flags: changes.flags.or(base.flags),
            source_limit: changes.source_limit.or(base.source_limit),
            stack_limit: changes.stack_limit.or(base.stack_limit),
            host: changes.host.or(base.host),
        };
        sites.insert(name, site);
    }
    sites
}

impl Site {
    pub fn hosts(&self, url: &str) -> bool {
        let address = url.split_once("://").map_or(url, |(_, rest)| rest);
        let host = address.split(['/', ':', '?']).next().unwrap_or_default();
        (self.host.as_ref()).is_some_and(|own| host == own || host.ends_with(&format!(".{own}")))
    }
}
