//! The crates that a site offers, with the changes that judge.toml makes to the list.

use std::path::Path;

use judge_bundle::manifest::Dependency;
use judge_model::config::Site;

/// The crates that a site offers. Most sources use none, so the list is read only on demand.
pub fn site_crates(site: &Site) -> Vec<Dependency> {
    let mut table: toml::Table = site.known_crates.parse().unwrap_or_default();
    let read = |(key, written): (&String, &toml::Value)| {
        Dependency::from_toml(key, written, Path::new(""))
    };
    for (key, written) in &site.crates {
        let own = read((key, written));
        table.retain(|known, entry| {
            let known = read((&known.to_string(), entry));
            known.name != own.name && (own.is_renamed() || known.package != own.package)
        });
        table.extend((written.as_bool() != Some(false)).then(|| (key.clone(), written.clone())));
    }
    let mut crates: Vec<Dependency> = table.iter().map(read).collect();
    // A site has the one version, and not a later one.
    for version in crates
        .iter_mut()
        .filter_map(|offered| offered.version.as_mut())
    {
        if version.starts_with(|c: char| c.is_ascii_digit()) {
            version.insert(0, '=');
        }
    }
    crates
}
