//! Recognises Polygon packages in a plain list of files, for when only the cases are wanted.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use judge_model::case::Case;
use judge_model::text::read_document;

use super::PROBLEM_XML;
use super::cases::EXAMPLE_PREFIX;
use crate::folder::{self, OutFiles};
use crate::{CaseSet, SkipReason};

pub struct Layout {
    /// The folders that have a problem.xml.
    roots: BTreeSet<PathBuf>,
}

impl Layout {
    pub fn of(paths: &[PathBuf]) -> Layout {
        let manifests = paths.iter().filter(|path| path.ends_with(PROBLEM_XML));
        let roots = manifests
            .flat_map(|it| it.parent())
            .map(Into::into)
            .collect();
        Layout { roots }
    }

    fn root_of<'a>(&self, path: &'a Path) -> Option<&'a Path> {
        path.ancestors().find(|it| self.roots.contains(*it))
    }

    /// Says why a file is not a case, if it is another part of a package.
    pub fn excludes(&self, path: &Path) -> Option<SkipReason> {
        path.ancestors().skip(1).find_map(|folder| {
            let is_top_level = self.roots.contains(folder.parent()?);
            match &*folder.file_name()?.to_string_lossy() {
                "checker-tests" | "validator-tests" => Some(SkipReason::ToolTest),
                name => {
                    let is_other_part = name.starts_with("statement")
                        || matches!(name, "files" | "solutions" | "scripts" | "stresses");
                    (is_top_level && is_other_part).then_some(SkipReason::OutsidePolygonTests)
                }
            }
        })
    }

    /// Whether a file is an example from a statement, such as `example.01` or `example.01.a`.
    pub fn is_example(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with(EXAMPLE_PREFIX) && self.root_of(path).is_some()
    }

    /// Adds the statements' examples to the tests. An example that repeats a test only gives it an
    /// answer, since a standard package has no other answers.
    pub fn add_examples(&self, root: &Path, mut paths: Vec<PathBuf>, tests: &mut CaseSet) {
        let is_dialogue = |path: &mut PathBuf| {
            let package = root.join(self.root_of(path).unwrap_or(path));
            let xml = read_document(&package.join(PROBLEM_XML), 16 << 20);
            xml.is_ok_and(|text| text.contains("<interactor"))
        };
        for path in paths.extract_if(.., is_dialogue) {
            tests.skip(path, SkipReason::Dialogue);
        }
        if paths.is_empty() {
            return;
        }
        let mut examples = folder::pair(root, &paths, OutFiles::AreOutputs);
        let input_of = |case: &Case| folder::fingerprint(case.path()?);
        let mut by_input = HashMap::new();
        for (index, test) in tests.cases.iter().enumerate() {
            by_input.entry(input_of(test)).or_insert(index);
        }
        for mut example in examples.cases.drain(..) {
            let next = tests.cases.len();
            let index = *by_input.entry(input_of(&example)).or_insert(next);
            match tests.cases.get_mut(index) {
                Some(test) if test.answers.is_empty() => test.answers = example.answers,
                Some(_) => {}
                None => {
                    example.name = example.name.rsplit('/').next().unwrap_or_default().into();
                    tests.cases.push(example);
                }
            }
        }
        tests.merge(examples);
    }
}
