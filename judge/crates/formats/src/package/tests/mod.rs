//! What the tests of the package reader share: packages to read, and short forms of the result.

mod kattis;
mod malformed;
mod polygon;
mod scores;

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use super::*;

/// One of tests/packages.
fn example(name: &str) -> Package {
    let packages = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/packages");
    read(&packages.join(name)).unwrap()
}

/// A folder with these files. Each `.in` gets an answer that repeats it.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (place, text) in files {
        let path = folder.path().join(place);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        if place.ends_with(".in") {
            fs::write(path.with_extension("ans"), text).unwrap();
        }
    }
    folder
}

fn package(files: &[(&str, &str)]) -> Package {
    read(folder(files).path()).unwrap()
}

/// A Kattis package with one case, and these files.
fn with_one_case(files: &[(&str, &str)]) -> TempDir {
    folder(&[&[("problem.yaml", ""), ("data/secret/1.in", "1")], files].concat())
}

fn error(folder: &TempDir) -> String {
    format!("{:#}", read(folder.path()).err().unwrap())
}

fn case_names(package: &Package) -> Vec<&str> {
    package.cases.iter().map(|case| &*case.name).collect()
}

fn tool_files(package: &Package) -> Vec<&str> {
    let files = package.tools.iter().flat_map(|tool| &tool.files);
    files.map(|(_, target)| &**target).collect()
}

/// Each as `NAME RULE POINTS: CASES`, and then `< REQUIRED`.
fn groups(package: &Package) -> Vec<String> {
    let line = |group: &Group| {
        let score = group.score.map(|s| format!(" {:?} {}", s.rule, s.points));
        let (score, cases) = (score.unwrap_or_default(), group.cases.join(" "));
        let requires: String = group.requires.iter().map(|g| format!(" < {g}")).collect();
        format!("{}{score}: {cases}{requires}", group.name).replace("secret/", "")
    };
    package.groups.iter().map(line).collect()
}

fn omitted(package: &Package) -> Vec<(Effect, &str)> {
    let all = package.unsupported.iter();
    all.map(|one| (one.effect, &*one.place)).collect()
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}
