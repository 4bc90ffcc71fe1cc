//! Tells a problem package's cases from its other files, some of which look like cases.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use judge_model::files;
use judge_model::text::read_document;

use super::delivery::{Delivery, Offer, PackageFormat};
use super::pairing;
use super::pairing::{Outputs, fingerprint};

/// The packages in a list of files.
#[derive(Default)]
pub struct Packages {
    /// Set where all the files are one package.
    pub whole: Option<PackageFormat>,
    pub has_kattis_data: bool,
    /// The folders that hold `sample` or `secret`, whatever they are called.
    data_folders: BTreeSet<PathBuf>,
    polygon_roots: BTreeSet<PathBuf>,
}

pub fn is_kattis_case(path: &Path) -> bool {
    path.ancestors()
        .any(|folder| folder.ends_with("data/sample") || folder.ends_with("data/secret"))
}

impl Packages {
    pub fn among(paths: &[PathBuf]) -> Packages {
        let mut packages = Packages::default();
        let mut roots = Vec::new();
        for path in paths {
            let folder = path.parent().unwrap_or(path);
            if path.ends_with("problem.xml") {
                packages.polygon_roots.insert(folder.into());
                roots.push((folder, PackageFormat::Polygon));
            } else if path.ends_with("problem.yaml") || path.ends_with("domjudge-problem.ini") {
                roots.push((folder, PackageFormat::Kattis));
            }
            packages.has_kattis_data |= is_kattis_case(folder);
            let is_group = |it: &&Path| it.ends_with("sample") || it.ends_with("secret");
            if let Some(data) = folder.ancestors().find(is_group).and_then(Path::parent) {
                packages.data_folders.insert(data.into());
            }
        }
        if let Some(&(root, format)) = roots.iter().min_by_key(|(root, _)| root.iter().count()) {
            let holds_all = paths.iter().all(|path| path.starts_with(root));
            packages.whole = holds_all.then_some(format);
        }
        packages
    }

    /// In Kattis's samples, `x.out` is only what the statement shows.
    pub fn outputs(&self) -> Outputs {
        match self.data_folders.is_empty() {
            true => Outputs::AreAnswers,
            false => Outputs::GiveWay,
        }
    }

    pub fn why_no_case(&self, path: &Path) -> Option<&'static str> {
        if self.has_kattis_data && !is_kattis_case(path) {
            return Some("it is outside data/sample and data/secret");
        }
        for folder in path.ancestors().skip(1) {
            let (parent, name) = (folder.parent()?, folder.file_name()?.to_string_lossy());
            let tests_a_validator = name.starts_with("invalid_") || name.starts_with("valid_");
            if tests_a_validator && self.data_folders.contains(parent) {
                return Some("it tests the package's validators");
            } else if files::extension(folder) == "files" && !self.data_folders.is_empty() {
                return Some("it is an extra file of a case, which the judge cannot give");
            } else if ["checker-tests", "validator-tests"].contains(&&*name) {
                return Some("it tests the package's checker or validator");
            } else if self.polygon_roots.contains(parent) && is_polygon_extra(&name) {
                return Some("it is outside the package's tests");
            }
        }
        None
    }

    /// Whether it is `example.01` or its answer, from a Polygon statement.
    pub fn is_example(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with("example.") && self.polygon_root(path).is_some()
    }

    fn polygon_root<'a>(&self, path: &'a Path) -> Option<&'a Path> {
        path.ancestors().find(|it| self.polygon_roots.contains(*it))
    }

    /// A standard Polygon package has no answers but those in its statements, which repeat tests.
    pub fn add_examples(&self, root: &Path, examples: &[PathBuf], tests: &mut Delivery) {
        let mut shown = Vec::new();
        for path in examples {
            let description = root.join(self.polygon_root(path).unwrap_or(path));
            let description = read_document(&description.join("problem.xml"), 16 << 20);
            if description.is_ok_and(|text| text.contains("<interactor")) {
                tests.leave(path, "it shows a dialogue, and is no input");
            } else {
                shown.push(path.clone());
            }
        }
        if shown.is_empty() {
            return;
        }
        let mut examples = pairing::pair(root, &shown, Outputs::GiveWay);
        let input_of = |offer: &Offer| fingerprint(offer.input.file()?);
        let mut by_input = HashMap::new();
        for (index, test) in tests.offers.iter().enumerate() {
            by_input.entry(input_of(test)).or_insert(index);
        }
        for mut example in std::mem::take(&mut examples.offers) {
            let next = tests.offers.len();
            let index = *by_input.entry(input_of(&example)).or_insert(next);
            if let Some(test) = tests.offers.get_mut(index) {
                test.answer = test.answer.take().or(example.answer);
            } else {
                example.name = example.name.rsplit('/').next().unwrap_or_default().into();
                tests.offers.push(example);
            }
        }
        tests.absorb(examples);
    }
}

fn is_polygon_extra(folder: &str) -> bool {
    folder.starts_with("statement")
        || ["files", "solutions", "scripts", "stresses"].contains(&folder)
}
