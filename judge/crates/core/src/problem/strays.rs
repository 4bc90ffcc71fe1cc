//! Tools and cases that lie where the judge does not look for them.

use std::path::{Path, PathBuf};

use judge_model::config::Config;
use judge_model::paths::show;
use judge_model::{files, words};

use super::tools::{may_be_program, stem};
use super::{Problem, Role, Tools};

/// What other tools call a problem's folder of cases.
const CASE_FOLDERS: [&str; 6] = ["test", "tests", "data", "samples", "cases", "testcases"];

fn listing(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let visible = entries
        .filter(|entry| !files::is_hidden(&entry.file_name()) && entry.file_name() != "target");
    let mut paths: Vec<PathBuf> = visible.take(1000).map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

impl Problem {
    /// The folder that is this problem's alone, and holds its source.
    fn home(&self) -> Option<&Path> {
        self.tool_folder.parent().filter(|_| self.has_own_crate)
    }

    /// The files and folders where a tool might have been put in place of its own folder.
    fn places_beside_tools(&self) -> Vec<PathBuf> {
        let mut found = self.home().map(listing).unwrap_or_default();
        found.retain(|path| *path != self.tool_folder);
        let folders = found.iter().cloned().chain(listing(&self.tool_folder));
        let inner: Vec<PathBuf> = folders.flat_map(|folder| listing(&folder)).collect();
        found.extend(inner);
        if self.delivered.is_none() {
            found.extend(listing(&self.case_folder));
        }
        found.retain(|path| *path != self.source);
        found
    }

    /// A folder beside its source that holds inputs.
    pub(super) fn misplaced_cases(&self) -> Option<PathBuf> {
        let has_inputs = |folder: &PathBuf| {
            let mut files = walkdir::WalkDir::new(folder)
                .max_depth(3)
                .into_iter()
                .flatten()
                .take(100);
            files.any(|entry| files::extension(entry.path()) == "in")
        };
        let mut folders = listing(self.home()?).into_iter();
        folders.find(|folder| {
            CASE_FOLDERS.iter().any(|name| folder.ends_with(name)) && has_inputs(folder)
        })
    }
}

impl Role {
    /// What other conventions call it, less case, digits and punctuation.
    fn aliases(self) -> &'static str {
        match self {
            Role::Generator => "gen generate genrandom randomgen testgen",
            Role::Brute => "bruteforce naive slow stupid bf",
            Role::Validator => {
                "val validate verify verifier inputvalidator inputvalidators inputformatvalidators"
            }
            Role::Checker => {
                "check chk checkers outputvalidator outputvalidators compare comparator scorer spj \
                 judge grader tester wcmp ncmp lcmp rcmp yesno"
            }
            Role::Interactor => "interact interactive interaction manager testingtool",
        }
    }

    fn suggested_by(path: &Path) -> Option<Role> {
        let stem = stem(path).to_lowercase();
        let letters: String = stem.chars().filter(char::is_ascii_alphabetic).collect();
        let closest = words::closest(&letters, Role::ALL.map(Role::name));
        let is_alias = |role: &Role| role.aliases().split(' ').any(|alias| alias == letters);
        let is_like = |role: &Role| letters.contains(role.name()) || closest == Some(role.name());
        Role::ALL
            .into_iter()
            .find(is_alias)
            .or(Role::ALL.into_iter().find(is_like))
    }
}

impl Tools {
    pub(super) fn warn_of_strays(
        &mut self,
        problem: &Problem,
        entries: Vec<PathBuf>,
        config: &Config,
    ) {
        let mut folders = Vec::from_iter(
            Role::ALL
                .into_iter()
                .filter_map(Role::plural)
                .map(|name| problem.tool_folder.join(name)),
        );
        folders.retain(|folder| folder.is_dir());
        let is_used = |path: &PathBuf| {
            folders.contains(path) || self.sources.iter().any(|tool| tool.main.starts_with(path))
        };
        let elsewhere = problem
            .places_beside_tools()
            .into_iter()
            .filter(|path| is_misplaced_tool(path, config));
        let mut strays: Vec<PathBuf> = entries
            .into_iter()
            .chain(elsewhere)
            .filter(|path| !is_used(path))
            .collect();
        strays.retain(|path| may_be_program(path));
        let outer = strays.clone();
        strays.retain(|path| {
            !outer
                .iter()
                .any(|folder| path.parent() == Some(folder) && Role::suggested_by(folder).is_some())
        });
        for path in strays {
            let warning = match Role::suggested_by(&path) {
                Some(role) if self.has(role) => continue,
                Some(role) => {
                    let name = Path::new(role.name()).with_extension(files::extension(&path));
                    let (role, proper) = (role.name(), show(&problem.tool_folder.join(name)));
                    format!(
                        "{} is not used; if it is the {role}, rename it to {proper}",
                        show(&path)
                    )
                }
                None if files::is_dangling(&path) => files::dangling(&path),
                None => continue,
            };
            self.warnings.push(warning);
        }
    }
}

/// Outside the tools' folder, a file such as `slow.py` is more likely a second solution.
fn is_misplaced_tool(path: &Path, config: &Config) -> bool {
    let name = stem(path).to_lowercase();
    let is_plainly_one = Role::ALL
        .iter()
        .any(|role| name.trim_end_matches('s').ends_with(role.name()))
        || ["check", "interact"].contains(&name.as_str());
    is_plainly_one && (config.language_of(path).is_some() || path.is_dir())
}
