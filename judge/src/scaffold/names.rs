//! A folder name and a crate name for any title.

use std::collections::HashSet;

use crate::workspace::{Problem, Workspace, files};

/// Names that cargo refuses or warns of for a package or a binary, and the judge's own.
const RESERVED: &str = "\
    judge test std core alloc proc-macro build deps examples incremental \
    abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen \
    if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true \
    try type typeof unsafe unsized use virtual where while yield";

/// A free folder name, and a free crate name to go with it.
pub fn choose(workspace: &Workspace, title: &str) -> (String, String) {
    let slug = Some(files::slug(title)).filter(|slug| !slug.is_empty());
    let taken: HashSet<String> = workspace
        .names
        .iter()
        .map(|name| name.to_lowercase())
        .collect();
    let is_free = |name: &String| {
        !taken.contains(name)
            && workspace
                .root
                .join("problems")
                .join(name)
                .symlink_metadata()
                .is_err()
    };
    let folder =
        (files::variants(slug.as_deref().unwrap_or("problem")).find(is_free)).unwrap_or_default();

    let needs_prefix = folder.starts_with(|c: char| c.is_ascii_digit())
        || RESERVED.split(' ').any(|word| word == folder);
    let stem = if needs_prefix {
        format!("problem-{folder}")
    } else {
        folder.clone()
    };
    let crates: HashSet<String> = (workspace.names.iter())
        .filter_map(|name| Problem::new(workspace, name).package_field("name"))
        .map(|name| name.replace('_', "-"))
        .collect();
    let crate_name = files::variants(&stem).find(|name| !crates.contains(name));
    (folder, crate_name.unwrap_or_default())
}
