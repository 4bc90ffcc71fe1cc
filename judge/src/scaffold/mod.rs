//! Writes new workspaces and problems from the embedded templates. It never replaces a file.

mod entry;
mod names;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use toml_edit::{DocumentMut, value};

use crate::config::{self, Protocol};
use crate::text::{self, Text};
use crate::words::visible;
use crate::workspace::{Problem, Role, Workspace, files, store};
pub use entry::Entry;

const WORKSPACE_FILES: [(&str, &str); 6] = [
    (
        "Cargo.toml",
        "[workspace]\nmembers = [\"problems/*\"]\nresolver = \"2\"\n",
    ),
    (".gitignore", "/target/\n"),
    (
        ".gitattributes",
        "# Test files are compared byte for byte.\ntestdata/** -text\n",
    ),
    // Cargo refuses a `members` pattern that matches nothing.
    ("problems/.gitkeep", ""),
    ("testdata/.gitkeep", ""),
    (
        config::FILE_NAME,
        include_str!("../../templates/judge.toml"),
    ),
];

const SOLUTION: &str = include_str!("../../templates/main.rs");

fn starter(role: Role) -> &'static str {
    match role {
        Role::Generator => include_str!("../../templates/generator.rs"),
        Role::Brute => include_str!("../../templates/brute.rs"),
        Role::Validator => include_str!("../../templates/validator.rs"),
        Role::Checker => include_str!("../../templates/checker.rs"),
        Role::Interactor => include_str!("../../templates/interactor.rs"),
    }
}

/// A problem to be made.
pub struct Draft {
    pub title: String,
    pub entry: Entry,
    pub tools: Vec<Role>,
    pub template: Option<PathBuf>,
}

#[derive(Default)]
pub struct Made {
    pub name: String,
    pub files: Vec<PathBuf>,
    pub notes: Vec<String>,
}

/// Writes a file unless there is one. True if it did.
fn create(path: &Path, content: &str) -> Result<bool> {
    match files::create(path, &Text::Memory(content.into())) {
        Ok(()) => Ok(true),
        Err(error)
            if error.kind() == ErrorKind::AlreadyExists && path.symlink_metadata().is_ok() =>
        {
            Ok(false)
        }
        Err(error) => Err(error).with_context(|| format!("cannot write {}", path.display())),
    }
}

/// Makes a workspace, and returns the files that were there already.
pub fn workspace(folder: &Path) -> Result<Vec<&'static str>> {
    let mut kept = Vec::new();
    for (name, content) in WORKSPACE_FILES {
        if !create(&folder.join(name), content)? && !content.is_empty() {
            kept.push(name);
        }
    }
    Ok(kept)
}

/// The workspace as it is once no other judge is changing it.
fn locked_workspace() -> Result<(Workspace, std::fs::File)> {
    let lock = store::lock(&Workspace::open()?)?;
    Ok((Workspace::open()?, lock))
}

/// Makes a problem under a name that no other has.
pub fn problem(draft: &Draft) -> Result<Made> {
    let (workspace, _lock) = locked_workspace()?;
    let (name, crate_name) = names::choose(&workspace, &draft.title);
    let change = entry::Change::plan(&workspace, &name, &draft.entry, true)?;
    let mut problem = Problem::new(&workspace, &name);
    problem.settings = change.config.settings(&name);

    let configured = problem
        .settings
        .template
        .as_ref()
        .map(|path| workspace.root.join(path));
    let template = match draft.template.as_ref().or(configured.as_ref()) {
        Some(path) => (text::read_document(path, config::MAX_BYTES))
            .with_context(|| format!("cannot read the template {}", workspace.show(path)))?,
        None => SOLUTION.into(),
    };
    // Whichever kind of comment a template puts them in, they stay inside it.
    let comment = |text: &str| {
        visible::shortened(&visible::line(text), 300)
            .replace("*/", "* /")
            .replace("/*", "/ *")
    };
    let source = match &draft.entry.url {
        Some(url) => template.replace("{{url}}", &comment(url)),
        None => template.replace("//! {{url}}\n", "").replace("{{url}}", ""),
    };
    let source = source.replace("{{title}}", &comment(draft.title.trim()));

    let mut manifest = DocumentMut::new();
    manifest["package"] = toml_edit::table();
    manifest["package"]["name"] = value(crate_name);
    manifest["package"]["description"] = value(visible::line(&draft.title));
    manifest["package"]["version"] = value("0.0.0");
    manifest["package"]["edition"] = value(problem.edition().0);
    manifest["package"]["publish"] = value(false);

    // The crate appears whole, as half of one would break cargo for the entire workspace.
    let staged = workspace
        .cache("tmp")
        .and_then(|spare| Ok(tempfile::tempdir_in(spare)?))?;
    let folder = staged.path().join("crate");
    create(&folder.join("Cargo.toml"), &manifest.to_string())?;
    create(&folder.join("src/main.rs"), &source)?;
    std::fs::create_dir_all(workspace.root.join("problems"))?;
    if std::fs::rename(&folder, &problem.folder).is_err() {
        // target/ can be on another disk.
        create(&problem.solution, &source)?;
        create(&problem.folder.join("Cargo.toml"), &manifest.to_string())?;
    }
    let mut made = furnish(&workspace, &problem, draft, change)?;
    made.files.insert(0, problem.solution);
    let plain = files::slug(&draft.title);
    if workspace.names.contains(&plain) {
        made.notes.push(format!(
            "The name {plain} was taken; `judge new {plain} --add` changes that problem instead."
        ));
    }
    Ok(made)
}

/// Adds a draft's tools and settings to an existing problem. Without `overwrite`, a setting that
/// the problem has stays.
pub fn extend(name: &str, draft: &Draft, overwrite: bool) -> Result<Made> {
    let (workspace, _lock) = locked_workspace()?;
    let change = entry::Change::plan(&workspace, name, &draft.entry, overwrite)?;
    furnish(&workspace, &Problem::new(&workspace, name), draft, change)
}

fn furnish(
    workspace: &Workspace,
    problem: &Problem,
    draft: &Draft,
    change: entry::Change,
) -> Result<Made> {
    let mut made = Made {
        name: problem.name.clone(),
        ..Made::default()
    };
    change.write(workspace)?;
    std::fs::create_dir_all(&problem.testdata)
        .with_context(|| format!("cannot create {}", workspace.show(&problem.testdata)))?;
    for &role in &draft.tools {
        let path = problem.folder.join(format!("tools/{}.rs", role.name()));
        if let Some(own) = problem.tool(workspace, role)? {
            made.notes.push(format!("Kept {}.", workspace.show(&own)));
        } else if create(&path, starter(role))? {
            made.files.push(path);
        }
    }
    let follows_protocol = |role: &Role| !matches!(role, Role::Generator | Role::Brute);
    if problem.settings.protocol == Protocol::Kattis && draft.tools.iter().any(follows_protocol) {
        made.notes.push("The starter tools follow testlib, but judge.toml has protocol = \"kattis\"; change one of the two.".into());
    }
    Ok(made)
}

/// The problem that was made from this draft before. Some pages hold many problems, so the URL
/// alone does not tell.
pub fn find(workspace: &Workspace, draft: &Draft) -> Option<String> {
    let mut problems = workspace
        .names
        .iter()
        .map(|name| Problem::new(workspace, name));
    let found = problems.find(|problem| {
        let (url, wanted) = (&problem.settings.url, &draft.entry.url);
        let has_name = problem.name == files::slug(&draft.title);
        let has_title = || {
            // A problem that the user made has their own title, or none.
            let title = problem.package_field("description");
            title.is_none_or(|title| title == visible::line(&draft.title) || title == problem.name)
        };
        match url {
            Some(_) => url == wanted && (has_name || has_title()),
            None => {
                wanted.is_none()
                    && problem.package_field("description") == Some(visible::line(&draft.title))
            }
        }
    });
    found.map(|problem| problem.name)
}
