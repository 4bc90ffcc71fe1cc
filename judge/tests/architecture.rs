//! The modules depend one way, as docs/architecture.md says.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// These import nothing of ours.
const LEAVES: usize = 4;

fn package() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The modules in the order of the map's table. Each may import only those above it.
fn order() -> Vec<String> {
    let map = std::fs::read_to_string(package().join("../docs/architecture.md")).unwrap();
    let table = map
        .split("\n## ")
        .find(|part| part.starts_with("The map"))
        .unwrap();
    let names = table
        .lines()
        .filter_map(|row| row.strip_prefix("| `")?.split('`').next());
    names.map(String::from).collect()
}

/// Each file's path below its crate's src/, and its code less comments and unit tests.
fn files() -> Vec<(PathBuf, String)> {
    ["engine/src", "src"]
        .into_iter()
        .flat_map(|sources| files_in(&package().join(sources)))
        .collect()
}

fn files_in(sources: &Path) -> Vec<(PathBuf, String)> {
    let paths = walkdir::WalkDir::new(sources)
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let is_code = |path: &PathBuf| {
        path.extension().is_some_and(|extension| extension == "rs")
            && !path.iter().any(|part| {
                part.to_string_lossy()
                    .trim_end_matches(".rs")
                    .ends_with("tests")
            })
    };
    let read = |path: PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap().replace('\r', "");
        let code = text
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .lines();
        let code: Vec<&str> = code
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();
        (path.strip_prefix(sources).unwrap().into(), code.join("\n"))
    };
    paths.filter(is_code).map(read).collect()
}

fn module_of(file: &Path) -> String {
    file.iter()
        .next()
        .unwrap()
        .to_string_lossy()
        .trim_end_matches(".rs")
        .into()
}

/// The names that follow `prefix` in paths, such as `a` and `b` in `crate::{a, b::C}`.
fn imports(code: &str, prefix: &str) -> BTreeSet<String> {
    let name = |text: &str| {
        text.trim_start()
            .chars()
            .take_while(|&c| c.is_alphanumeric() || c == '_')
            .collect()
    };
    let mut names = BTreeSet::new();
    for (at, _) in code
        .match_indices(prefix)
        .filter(|(at, _)| !code[..*at].ends_with(['"', ':']))
    {
        let rest = &code[at + prefix.len()..];
        names.insert(name(rest));
        let mut depth = 0;
        for (index, character) in rest.char_indices() {
            depth += i32::from(character == '{') - i32::from(character == '}');
            match (depth, character) {
                (..=0, _) => break,
                (1, '{' | ',') => drop(names.insert(name(&rest[index + 1..]))),
                _ => {}
            }
        }
    }
    names
}

#[test]
fn every_module_is_on_the_map_and_imports_only_those_above_it() {
    let order = order();
    let place = |module: &str| order.iter().position(|name| name == module);
    let mut faults = Vec::new();
    for (file, code) in files() {
        let module = module_of(&file);
        if ["lib", "main", "testing"].contains(&module.as_str()) {
            continue;
        }
        let own = place(&module).unwrap_or_else(|| panic!("`{module}` is not on the map"));
        for import in &imports(&code, "crate::") | &imports(&code, "engine::") {
            if place(&import).is_some_and(|other| other > own || (other < own && own < LEAVES)) {
                faults.push(format!("{} imports `{import}`", file.display()));
            }
        }
    }
    assert!(
        faults.is_empty(),
        "against the order of the map: {faults:#?}"
    );
    let modules: BTreeSet<String> = files().iter().map(|(file, _)| module_of(file)).collect();
    assert_eq!(order.iter().find(|name| !modules.contains(*name)), None);
}

#[test]
fn no_two_files_of_a_folder_import_each_other() {
    let files = files();
    let stem = |file: &Path| file.file_stem().unwrap().to_string_lossy().into_owned();
    let uses = |code: &str, file: &Path| imports(code, "super::").contains(&stem(file));
    for (first, its_code) in &files {
        for (second, code) in files
            .iter()
            .filter(|(file, _)| file.parent() == first.parent() && file != first)
        {
            assert!(
                !(uses(its_code, second) && uses(code, first)),
                "{first:?} and {second:?}"
            );
        }
    }
}

#[test]
fn each_secret_has_one_keeper() {
    let secrets = [
        (
            "workspace",
            &["\"testdata", "testdata/", "(\"problems/", "join(\"problems"][..],
        ),
        ("cache", &["target/judge"]),
        (
            "sys",
            &[
                "std::os::",
                "libc::",
                "rustix::",
                "windows_sys::",
                "cfg(unix)",
                "cfg(windows)",
            ],
        ),
        ("config", &["\"rust\"", "\"python\"", "\"cpp\"", "\"java\""]),
    ];
    // The help speaks of all of them.
    for (file, code) in files().iter().filter(|(file, _)| module_of(file) != "cli") {
        for (keeper, words) in secrets {
            // They read what others wrote, with its own words for a language.
            if keeper == "config" && ["layouts", "package"].contains(&module_of(file).as_str()) {
                continue;
            }
            // There it is the name of a program, and not of a language.
            if keeper == "config" && Path::new(file).ends_with("sys/windows/names.rs") {
                continue;
            }
            let leak = words
                .iter()
                .find(|word| module_of(file) != keeper && code.contains(**word));
            assert_eq!(
                leak, None,
                "only `{keeper}` may know this, but {file:?} does"
            );
        }
    }
}
