//! Built programs, filed under all that went into them. An entry never changes once it has its
//! name, so judges that run at once need no lock.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, io};

use serde::{Deserialize, Serialize};
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::text::Text;
use crate::workspace::files;

pub fn digest(parts: &[&[u8]]) -> u128 {
    let mut hasher = xxhash_rust::xxh3::Xxh3::new();
    for part in parts {
        hasher.update(&part.len().to_le_bytes());
        hasher.update(part);
    }
    hasher.digest128()
}

/// The builds of one source file with one command.
pub struct Shelf<'a> {
    pub folder: PathBuf,
    /// What relative dependencies start from.
    pub root: &'a Path,
    /// Stands for the source's text, the command and the compiler.
    pub key: u128,
}

pub struct Entry {
    pub folder: PathBuf,
    pub digest: u128,
}

/// What a build read besides its source.
#[derive(Default, Serialize, Deserialize)]
pub struct Dependencies {
    pub files: Vec<PathBuf>,
    variables: Vec<String>,
}

impl Shelf<'_> {
    fn record(&self) -> PathBuf {
        self.folder.join(format!("{:032x}.json", self.key))
    }

    /// What the last build of this text read.
    pub fn recorded_dependencies(&self) -> Option<Dependencies> {
        serde_json::from_slice(&fs::read(self.record()).ok()?).ok()
    }

    /// Where the build belongs, given what its dependencies hold now.
    pub fn entry(&self, dependencies: &Dependencies) -> Entry {
        let files = dependencies.files.iter().map(|file| {
            let content = Text::open(&self.root.join(file)).and_then(|text| Ok(text.digest()?));
            // A file that we cannot read may have changed at any time.
            format!("{file:?} {:?}", content.map_err(|_| SystemTime::now()))
        });
        let variables =
            (dependencies.variables.iter()).map(|name| format!("{:?}", std::env::var_os(name)));
        let state: String = files.chain(variables).collect();
        self.entry_named(digest(&[&self.key.to_le_bytes(), state.as_bytes()]))
    }

    fn entry_named(&self, digest: u128) -> Entry {
        Entry {
            folder: self.folder.join(format!("{digest:032x}")),
            digest,
        }
    }

    /// Files a finished build. One that is not trusted gets a name that no later run looks up.
    pub fn store(
        &self,
        work: TempDir,
        dependencies: &Dependencies,
        is_trusted: bool,
    ) -> io::Result<Entry> {
        let entry = match is_trusted {
            true => self.entry(dependencies),
            false => self.entry_named(digest(&[work.path().as_os_str().as_encoded_bytes()])),
        };
        // This fails where another judge has just filed the same build.
        if let Err(error) = fs::rename(work.path(), &entry.folder)
            && !entry.folder.is_dir()
        {
            return Err(error);
        }
        if let Ok(record) = serde_json::to_vec(dependencies) {
            files::replace(&self.record(), &Text::Memory(record))?;
        }
        files::prune(&self.folder, 16, Duration::from_secs(3600));
        Ok(entry)
    }
}

impl Dependencies {
    /// Reads the Makefile rule that rustc's `dep-info` and gcc's `-MMD` write.
    pub fn parse(listing: &str) -> Dependencies {
        let joined = listing.replace("\\\n", " ");
        let rule = joined.lines().next().unwrap_or_default();
        let names = rule.split_once(": ").map_or("", |(_, names)| names);
        let names = names
            .replace("\\ ", "\0")
            .replace("\\#", "#")
            .replace("$$", "$");
        let variables = listing
            .lines()
            .filter_map(|line| line.strip_prefix("# env-dep:"));
        Dependencies {
            files: (names.split(' ').filter(|name| !name.is_empty()))
                .map(|name| name.replace('\0', " ").into())
                .collect(),
            variables: (variables.filter_map(|line| line.split('=').next()))
                .map(String::from)
                .collect(),
        }
    }

    /// For a compiler that lists nothing: the files near the source that it may include.
    pub fn beside(source: &Path, extensions: &[String]) -> Dependencies {
        let walk = WalkDir::new(source.parent().unwrap_or(source)).max_depth(3);
        let entries = (walk.min_depth(1).sort_by(|a, b| {
            let key = |entry: &walkdir::DirEntry| {
                (entry.file_type().is_dir(), entry.file_name().to_owned())
            };
            key(a).cmp(&key(b))
        }))
        .into_iter()
        .filter_entry(|entry| {
            !files::is_hidden(entry.file_name()) && entry.file_name() != "target"
        });
        let paths = entries
            .flatten()
            .take(2000)
            .map(walkdir::DirEntry::into_path);
        Dependencies {
            files: (paths
                .filter(|path| extensions.contains(&files::extension(path)) && path.is_file()))
            .collect(),
            variables: Vec::new(),
        }
    }

    /// Whether a file of the user's was written between `moment` and now.
    pub fn changed_since(&self, root: &Path, moment: SystemTime) -> bool {
        let paths = self.files.iter().map(|file| root.join(file));
        (paths.filter(|path| !path.starts_with(root.join("target/judge"))))
            .filter_map(|path| path.metadata().ok()?.modified().ok())
            .any(|modified| (moment..=SystemTime::now()).contains(&modified))
    }
}
