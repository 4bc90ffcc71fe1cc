//! Finds a source's test suite as cargo-compete does: by Cargo.toml, and then compete.toml.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use judge_model::files;
use judge_model::text::read_document;
use toml::{Table, Value};

const MAX_BYTES: u64 = 8 << 20;
const CARGO_TOML: &str = "Cargo.toml";
const USUAL_PLACE: &str = "{{ manifest_dir }}/testcases/{{ bin_alias }}.yml";

/// A program of a crate that cargo-compete knows.
#[derive(Clone)]
pub struct Target {
    pub suite: PathBuf,
    pub url: Option<String>,
}

/// The crates that were read so far, each with its programs by their sources.
#[derive(Default)]
pub struct Manifests {
    by_folder: HashMap<PathBuf, HashMap<PathBuf, Target>>,
}

impl Manifests {
    /// A broken manifest gives nothing: it is for cargo to report.
    pub fn target(&mut self, source: &Path) -> Option<Target> {
        let manifest = files::above(source, CARGO_TOML).next()?;
        let folder = manifest.parent()?;
        let known = self.by_folder.entry(folder.into());
        let targets = known.or_insert_with(|| targets(folder).unwrap_or_default());
        targets.get(source).cloned()
    }
}

fn text<'a>(value: &'a Value, key: &str) -> Option<&'a str> {
    value.get(key)?.as_str()
}

fn targets(folder: &Path) -> Option<HashMap<PathBuf, Target>> {
    let manifest = read_document(&folder.join(CARGO_TOML), MAX_BYTES).ok()?;
    let manifest: Table = manifest
        .contains("cargo-compete")
        .then(|| manifest.parse().ok())??;
    let metadata = manifest
        .get("package")?
        .get("metadata")?
        .get("cargo-compete")?;
    let (root, template) = place_of_suites(folder, metadata);
    let mut targets = HashMap::new();
    for (kind, usual_folder) in [("bin", "src/bin"), ("example", "examples")] {
        let declared = manifest.get(kind).and_then(Value::as_array);
        let paths = (declared.into_iter().flatten())
            .filter_map(|target| text(target, "name").zip(text(target, "path")));
        let paths: HashMap<&str, &str> = paths.collect();
        let programs = metadata.get(kind).and_then(Value::as_table);
        for (key, program) in programs.into_iter().flatten() {
            // Older versions have the alias for the key, and the URL in a table.
            let name = text(program, "name").unwrap_or(key);
            let alias = text(program, "alias").unwrap_or(key);
            let url = text(program, "problem").or_else(|| text(program.get("problem")?, "url"));
            let fill = |template| fill(template, folder, name, alias, url);
            let suite = root.join(fill(&template).or_else(|| fill(USUAL_PLACE))?);
            let source = match paths.get(name) {
                Some(path) => folder.join(path),
                None => folder.join(usual_folder).join(format!("{name}.rs")),
            };
            let url = url.map(Into::into);
            targets.insert(source, Target { suite, url });
        }
    }
    Some(targets)
}

/// compete.toml's `test-suite`, and the folder that it starts from.
fn place_of_suites(folder: &Path, metadata: &Value) -> (PathBuf, String) {
    let named = text(metadata, "config").map(|path| folder.join(path));
    let above = folder.ancestors().map(|it| it.join("compete.toml"));
    let configured = || {
        let path = named.into_iter().chain(above).find(|it| it.is_file())?;
        let config = read_document(&path, MAX_BYTES).ok()?;
        // The rest is long, and is read for every crate of a repository.
        let line = config.lines().find(|it| it.starts_with("test-suite"))?;
        let template = line
            .parse::<Table>()
            .ok()?
            .get("test-suite")?
            .as_str()?
            .into();
        Some((path.parent()?.into(), template))
    };
    configured().unwrap_or_else(|| (folder.into(), USUAL_PLACE.into()))
}

/// Fills in the variables of a Liquid template; nothing if it has more than those.
fn fill(
    template: &str,
    folder: &Path,
    name: &str,
    alias: &str,
    url: Option<&str>,
) -> Option<String> {
    let mut pieces = template.split("{{");
    let mut filled = pieces.next()?.to_string();
    for piece in pieces {
        let (expression, rest) = piece.split_once("}}")?;
        let (variable, filter) = expression.split_once('|').unwrap_or((expression, ""));
        let value = match variable.trim() {
            "manifest_dir" => folder.to_str()?,
            "bin_name" => name,
            "bin_alias" | "problem" => alias,
            "contest" => url?
                .split('/')
                .skip_while(|it| !it.starts_with("contest"))
                .nth(1)?,
            _ => return None,
        };
        filled += &match filter.trim() {
            "" => value.into(),
            "kebabcase" => crate::layouts::sources::label(value),
            _ => return None,
        };
        filled += rest;
    }
    Some(filled)
}
