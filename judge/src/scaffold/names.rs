//! Chooses a folder name and a crate name for a title, and finds a problem that was made before.

use std::collections::HashSet;

use judge_core::problem::Problem;
use judge_model::config::{self, Config};
use judge_model::{files, os, printable};

use super::Request;
use crate::workspace::{Workspace, layout};

/// The names that cargo refuses or warns of for a package or a binary, and the judge's own.
const RESERVED: &str = "\
    judge test std core alloc proc-macro build deps examples incremental \
    abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen \
    if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true \
    try type typeof unsafe unsized use virtual where while yield";

/// The first name for a new problem that is free, and that `is_allowed`. A name is not free if
/// judge.toml still has it with another problem's URL.
pub fn free_name(
    workspace: &Workspace,
    request: &Request,
    is_allowed: impl Fn(&str) -> bool,
) -> String {
    let config = &workspace.config;
    let taken: HashSet<String> = workspace.names.iter().map(|it| it.to_lowercase()).collect();
    let is_free = |name: &String| {
        let old_url = config.entry(name).and_then(|entry| entry.url.as_ref());
        let urls = old_url.zip(request.settings.url.as_ref());
        let folder = layout::problem_folder(&workspace.root, name);
        !taken.contains(name)
            && urls.is_none_or(|(old, new)| is_same_url(config, old, new))
            && is_allowed(name)
            && os::can_name_file(name)
            && folder.symlink_metadata().is_err()
    };
    let slug = files::slug(&request.title);
    let mut names = files::variants(if slug.is_empty() { "problem" } else { &slug });
    names.find(is_free).unwrap_or_default()
}

/// A name that cargo accepts, and that is not `taken`.
pub fn crate_name(problem: &str, taken: &[String]) -> String {
    let needs_prefix = problem.starts_with(|c: char| c.is_ascii_digit())
        || RESERVED.split(' ').any(|word| word == problem);
    let stem = format!("{}{problem}", if needs_prefix { "problem-" } else { "" });
    let taken: HashSet<String> = taken.iter().map(|name| name.replace('_', "-")).collect();
    let mut names = files::variants(&stem);
    names.find(|name| !taken.contains(name)).unwrap_or_default()
}

/// The identifier of the problem at a URL, if the URL is a known site's.
fn problem_id(config: &Config, url: &str) -> Option<String> {
    config.sites.values().find_map(|site| site.problem_at(url))
}

/// Whether two URLs lead to the same page, or to the same problem of a known site.
fn is_same_url(config: &Config, a: &str, b: &str) -> bool {
    let id = problem_id(config, a);
    config::is_same_page(a, b) || id.is_some() && id == problem_id(config, b)
}

/// The name of the problem that was made from the same page before, if there is one.
pub fn find_existing(workspace: &Workspace, request: &Request) -> Option<String> {
    let (config, title) = (&workspace.config, printable::line(&request.title));
    let is_same = |problem: &Problem| {
        let own_title = || problem.manifest()?.description.as_ref();
        match (&problem.settings.url, &request.settings.url) {
            // On an unknown site, one page may hold many problems, so the title must fit too. A
            // problem that the user made has its name for a title, or none.
            (Some(own), Some(url)) if is_same_url(config, own, url) => {
                problem_id(config, url).is_some()
                    || problem.name == files::slug(&request.title)
                    || own_title().is_none_or(|own| *own == title || *own == problem.name)
            }
            (None, None) => own_title() == Some(&title),
            _ => false,
        }
    };
    Some(workspace.problems().into_iter().find(is_same)?.name)
}
