//! What belongs to no problem, and so would be ignored in silence.

use std::collections::HashSet;

use judge_model::{files, words};

use super::layout::{PROBLEMS, TESTDATA};
use super::{Workspace, subfolders};

const LISTED: usize = 20;

impl Workspace {
    pub fn warnings(&self) -> Vec<String> {
        let known: HashSet<&str> = self.names.iter().map(String::as_str).collect();
        let mut warnings = self.dangling_links();
        for name in self
            .config
            .entries()
            .filter(|name| !known.contains(name))
            .take(LISTED)
        {
            warnings.push(self.stray(self.config.place_of(name), name));
        }
        let folders = subfolders(&self.root.join(TESTDATA)).unwrap_or_default();
        for name in folders
            .iter()
            .filter(|name| !known.contains(name.as_str()))
            .take(LISTED)
        {
            warnings.push(self.stray(format!("{TESTDATA}/{name}"), name));
        }
        let entries = self
            .root
            .join(TESTDATA)
            .read_dir()
            .into_iter()
            .flatten()
            .flatten();
        if let Some(input) = entries
            .map(|entry| entry.path())
            .find(|path| files::extension(path) == "in")
        {
            warnings.push(format!(
                "{} is not judged; move it into the folder of its problem",
                judge_model::paths::show(&input)
            ));
        }
        warnings.truncate(LISTED);
        warnings
    }

    fn stray(&self, place: String, name: &str) -> String {
        let remedy = match words::closest(name, self.names.iter().map(String::as_str)) {
            Some(known) => format!("did you mean `{known}`?"),
            None => "rename or remove it".into(),
        };
        format!("{place}: there is no problem `{name}` in {PROBLEMS}/; {remedy}")
    }

    fn dangling_links(&self) -> Vec<String> {
        let mut links = Vec::new();
        for half in [PROBLEMS, TESTDATA].map(|name| self.root.join(name)) {
            for entry in half.read_dir().into_iter().flatten().flatten() {
                let is_link = entry.file_type().is_ok_and(|kind| kind.is_symlink());
                if is_link && !files::is_hidden(&entry.file_name()) {
                    links.push(entry.path());
                }
            }
            links.push(half);
        }
        links.sort();
        links.retain(|link| files::is_dangling(link));
        links.iter().map(|link| files::dangling(link)).collect()
    }
}
