//! Which site a URL belongs to, and which URLs show one problem.

use super::Site;

/// Parameters that only choose how a page looks.
const APPEARANCE: [&str; 4] = ["lang", "locale", "mobile", "tab"];

struct Address<'a> {
    host: String,
    path: Vec<&'a str>,
    query: Vec<&'a str>,
}

impl Address<'_> {
    fn of(url: &str) -> Address<'_> {
        let rest = url.split_once("://").map_or(url, |(_, rest)| rest);
        let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
        let mut parts = rest.split('/').filter(|part| !part.is_empty());
        let host = parts.next().unwrap_or_default().to_lowercase();
        let matters = |pair: &&str| {
            !pair.is_empty() && !APPEARANCE.contains(&pair.split('=').next().unwrap_or_default())
        };
        Address {
            host: host.trim_start_matches("www.").into(),
            path: parts.collect(),
            query: query.split('&').filter(matters).collect(),
        }
    }
}

impl Site {
    pub fn hosts(&self, url: &str) -> bool {
        let address = Address::of(url);
        let host = address.host.split(':').next().unwrap_or_default();
        let mut own = self
            .host
            .iter()
            .map(String::as_str)
            .chain(self.mirrors.iter().copied());
        own.any(|own| host == own.trim_start_matches("www.") || host.ends_with(&format!(".{own}")))
    }

    /// What tells the problem at `url` from all others, where the URL has a form that we know.
    pub fn problem_at(&self, url: &str) -> Option<String> {
        let path = Address::of(url.split('#').next()?).path;
        let identify = |pattern: &&str| {
            let pattern: Vec<&str> = pattern.split('/').collect();
            let mut identity = self.name.clone();
            for (&expected, part) in pattern.iter().zip(&path) {
                match expected {
                    "*" => identity += &format!("/{}", part.to_lowercase()),
                    _ if expected == "?" || expected == *part => {}
                    _ => return None,
                }
            }
            (pattern.len() == path.len()).then_some(identity)
        };
        self.addresses
            .iter()
            .filter(|_| self.hosts(url))
            .find_map(identify)
    }
}

/// Whether two URLs differ only in their spelling.
pub fn is_same_page(left: &str, right: &str) -> bool {
    let (left, right) = (Address::of(left), Address::of(right));
    (left.host, left.path, left.query) == (right.host, right.path, right.query)
}
