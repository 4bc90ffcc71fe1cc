//! A folder name and a crate name for any title, and the problem that has them already.

use std::collections::HashSet;

use judge_core::problem::Problem;
use judge_model::config::Config;
use judge_model::{config, files, os, printable};

use super::Outline;
use crate::workspace::{Workspace, layout};

/// Names that cargo refuses or warns of for a package or a binary, and the judge's own.
const RESERVED: &str = "\
    judge test std core alloc proc-macro build deps examples incremental \
    abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen \
    if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true \
    try type typeof unsafe unsized use virtual where while yield";

/// A name that no problem has, nor the leftovers of one that came from another page.
/// A problem that `is_whole` takes over no leftovers at all.
pub fn free_name(workspace: &Workspace, outline: &Outline, is_whole: bool) -> String {
    let taken: HashSet<String> = workspace
        .names
        .iter()
        .map(|name| name.to_lowercase())
        .collect();
    let is_free = |name: &String| {
        let urls = workspace
            .config
            .settings(name)
            .url
            .zip(outline.entry.url.as_ref());
        let is_anothers = workspace.config.has_settings_for(name)
            && urls.is_some_and(|(old, new)| !is_same_address(&workspace.config, &old, new));
        let has_leftovers = || {
            workspace.config.has_settings_for(name)
                || workspace
                    .problem(name)
                    .case_folder
                    .symlink_metadata()
                    .is_ok()
        };
        let is_taken = taken.contains(name) || is_anothers || (is_whole && has_leftovers());
        !is_taken
            && os::can_name_file(name)
            && layout::problem_folder(&workspace.root, name)
                .symlink_metadata()
                .is_err()
    };
    let slug = Some(files::slug(&outline.title)).filter(|slug| !slug.is_empty());
    files::variants(slug.as_deref().unwrap_or("problem"))
        .find(is_free)
        .unwrap_or_default()
}

/// A name that cargo accepts, and that is not `taken`.
pub fn crate_name(problem: &str, taken: &[String]) -> String {
    let needs_prefix = problem.starts_with(|c: char| c.is_ascii_digit())
        || RESERVED.split(' ').any(|word| word == problem);
    let stem = format!("{}{problem}", if needs_prefix { "problem-" } else { "" });
    let taken: HashSet<String> = taken.iter().map(|name| name.replace('_', "-")).collect();
    files::variants(&stem)
        .find(|name| !taken.contains(name))
        .unwrap_or_default()
}

fn site_identity(config: &Config, url: &str) -> Option<String> {
    config.sites.values().find_map(|site| site.problem_at(url))
}

fn is_same_address(config: &Config, left: &str, right: &str) -> bool {
    config::is_same_page(left, right)
        || site_identity(config, left)
            .is_some_and(|left| Some(left) == site_identity(config, right))
}

/// The problem that was made from this outline before.
pub fn find(workspace: &Workspace, outline: &Outline) -> Option<String> {
    let title = printable::line(&outline.title);
    let is_it = |problem: &Problem| {
        let own_title = || {
            problem
                .manifest()
                .and_then(|manifest| manifest.description.clone())
        };
        match (&problem.settings.url, &outline.entry.url) {
            // Some pages hold many problems. One that the user made has their own title, or none.
            (Some(own), Some(url)) if is_same_address(&workspace.config, own, url) => {
                site_identity(&workspace.config, url).is_some()
                    || problem.name == files::slug(&outline.title)
                    || own_title().is_none_or(|own| own == title || own == problem.name)
            }
            (None, None) => own_title().as_ref() == Some(&title),
            _ => false,
        }
    };
    workspace.problems().find(is_it).map(|problem| problem.name)
}
