//! Finds a source's test suite as cargo-compete does: through Cargo.toml and compete.toml.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use judge_model::files;
use judge_model::text::read_document;
use toml::{Table, Value};

const MAX_BYTES: u64 = 8 << 20;
const DEFAULT_TEMPLATE: &str = "{{ manifest_dir }}/testcases/{{ bin_alias }}.yml";

/// A binary or an example that has cargo-compete's metadata.
#[derive(Clone)]
pub struct Target {
    pub suite: PathBuf,
    pub url: Option<String>,
}

/// Remembers, for each Cargo.toml that was read, its targets by their source files.
#[derive(Default)]
pub struct Manifests(HashMap<PathBuf, HashMap<PathBuf, Target>>);

impl Manifests {
    /// The target that `source` builds. A broken manifest has none, since cargo will report it.
    pub fn target(&mut self, source: &Path) -> Option<Target> {
        let manifest = self.0.entry(files::above(source, "Cargo.toml").next()?);
        let targets = manifest.or_insert_with_key(|path| targets(path).unwrap_or_default());
        targets.get(source).cloned()
    }
}

fn text<'a>(value: &'a Value, key: &str) -> Option<&'a str> {
    value.get(key)?.as_str()
}

fn targets(path: &Path) -> Option<HashMap<PathBuf, Target>> {
    let (folder, source) = (path.parent()?, read_document(path, MAX_BYTES).ok()?);
    let source = Some(source).filter(|source| source.contains("cargo-compete"))?;
    let manifest: Table = source.parse().ok()?;
    let metadata = manifest.get("package")?.get("metadata")?;
    let metadata = metadata.get("cargo-compete")?;
    let (root, template) =
        suite_template(folder, metadata).unwrap_or((folder.into(), DEFAULT_TEMPLATE.into()));
    let mut targets = HashMap::new();
    for (kind, default_folder) in [("bin", "src/bin"), ("example", "examples")] {
        let declared = manifest.get(kind).and_then(Value::as_array);
        let name_and_path = |target| text(target, "name").zip(text(target, "path"));
        let paths = declared.into_iter().flatten().filter_map(name_and_path);
        let paths: HashMap<&str, &str> = paths.collect();
        let programs = metadata.get(kind).and_then(Value::as_table);
        for (key, program) in programs.into_iter().flatten() {
            // Older versions use the alias as the key, and keep the URL in a table.
            let name = text(program, "name").unwrap_or(key);
            let alias = text(program, "alias").unwrap_or(key);
            let url = text(program, "problem").or_else(|| text(program.get("problem")?, "url"));
            let variables = [
                ("manifest_dir", folder.to_str()),
                ("bin_name", Some(name)),
                ("bin_alias", Some(alias)),
                ("problem", Some(alias)),
                ("contest", url.and_then(contest_of)),
            ];
            let fill = |template| fill(template, &variables);
            let suite = root.join(fill(&template).or_else(|| fill(DEFAULT_TEMPLATE))?);
            let source = match paths.get(name) {
                Some(path) => folder.join(path),
                None => folder.join(default_folder).join(format!("{name}.rs")),
            };
            let url = url.map(Into::into);
            targets.insert(source, Target { suite, url });
        }
    }
    Some(targets)
}

fn contest_of(url: &str) -> Option<&str> {
    let mut parts = url.split('/');
    parts.find(|part| part.starts_with("contest"))?;
    parts.next()
}

/// The folder of compete.toml, and its `test-suite` template.
fn suite_template(folder: &Path, metadata: &Value) -> Option<(PathBuf, String)> {
    let named = text(metadata, "config").map(|path| folder.join(path));
    let above = folder.ancestors().map(|it| it.join("compete.toml"));
    let path = named.into_iter().chain(above).find(|it| it.is_file())?;
    let config = read_document(&path, MAX_BYTES).ok()?;
    // Only one line is parsed, since the file is long and is read for every crate of a repository.
    let line = config.lines().find(|it| it.starts_with("test-suite"))?;
    let table: Table = line.parse().ok()?;
    let template = table.get("test-suite")?.as_str()?;
    Some((path.parent()?.into(), template.into()))
}

/// Fills in a Liquid template, unless it needs more than these variables and `kebabcase`.
fn fill(template: &str, variables: &[(&str, Option<&str>)]) -> Option<String> {
    let mut pieces = template.split("{{");
    let mut filled = pieces.next()?.to_string();
    for piece in pieces {
        let (expression, rest) = piece.split_once("}}")?;
        let (name, filter) = expression.split_once('|').unwrap_or((expression, ""));
        let value = variables.iter().find(|it| it.0 == name.trim())?.1?;
        match filter.trim() {
            "" => filled += value,
            "kebabcase" => filled += &value.to_lowercase().replace(['_', ' '], "-"),
            _ => return None,
        }
        filled += rest;
    }
    Some(filled)
}
