//! Waits for a change to the files that decide a verdict, wherever links lead to them.

use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use anyhow::{Context, Result};
use judge_exec::Cancel;
use judge_model::{files, interrupt};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};
use parking_lot::Mutex;
use walkdir::WalkDir;

/// Editors save in several steps; this much quiet means that they are done.
const SETTLE: Duration = Duration::from_millis(60);
/// How many links in a row are followed.
const MAX_LINKS: usize = 8;
const REMEDY: &str =
    "cannot watch the files; on Linux, raise fs.inotify.max_user_watches and max_user_instances";

/// The files to watch in one folder.
#[derive(Default)]
struct Interest {
    /// These are in lower case, since on a case-insensitive disk an event can spell a name
    /// differently.
    names: HashSet<OsString>,
    /// Any file with one of these extensions. The empty one stands for any sub-folder too.
    extensions: HashSet<String>,
}

/// The watched folders, by their real paths. Files are never watched themselves, since an editor
/// that saves by renaming replaces them.
type Interests = HashMap<PathBuf, Interest>;

/// Watches during one round of judging, and until the next.
pub struct Watcher {
    inner: RecommendedWatcher,
    interests: Arc<Mutex<Interests>>,
    changes: Receiver<()>,
}

impl Watcher {
    /// The first change sets `cancel`.
    pub fn new(cancel: Cancel) -> Result<Watcher> {
        let interests = Arc::new(Mutex::new(Interests::new()));
        let (known, (sender, changes)) = (interests.clone(), mpsc::channel());
        let on_event = move |event: notify::Result<notify::Event>| {
            let Ok(event) = event else { return };
            let is_change = !matches!(event.kind, EventKind::Access(_));
            let matters = || event.paths.iter().any(|path| matters(&known.lock(), path));
            if event.need_rescan() || (is_change && matters()) {
                cancel.set();
                let _ = sender.send(());
            }
        };
        Ok(Watcher {
            inner: notify::recommended_watcher(on_event).context(REMEDY)?,
            interests,
            changes,
        })
    }

    /// Watches one file or folder, which need not exist yet.
    pub fn add_path(&mut self, path: &Path) -> Result<()> {
        let mut path = path.to_path_buf();
        for _ in 0..MAX_LINKS {
            while path.parent().is_some_and(|folder| !folder.is_dir()) {
                path.pop();
            }
            let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
                break;
            };
            self.watch(folder, |interest| {
                interest.names.extend([name.to_ascii_lowercase()])
            })?;
            match path.read_link() {
                Ok(target) => path = folder.join(target),
                Err(_) => break,
            }
        }
        Ok(())
    }

    /// Watches the files with these extensions in a folder, down to this depth.
    pub fn add_folder(&mut self, folder: &Path, depth: usize, extensions: &[String]) -> Result<()> {
        self.add_path(folder)?;
        let walk = WalkDir::new(folder)
            .follow_links(true)
            .max_depth(depth)
            .into_iter();
        let is_visible =
            |entry: &walkdir::DirEntry| entry.depth() == 0 || !files::is_hidden(entry.file_name());
        for entry in walk.filter_entry(is_visible).flatten() {
            if entry.file_type().is_dir() && entry.depth() < depth {
                self.watch(entry.path(), |interest| {
                    interest.extensions.extend(extensions.to_vec())
                })?;
            } else if entry.path_is_symlink() {
                self.add_path(entry.path())?;
            }
        }
        Ok(())
    }

    fn watch(&mut self, folder: &Path, extend: impl FnOnce(&mut Interest)) -> Result<()> {
        // A folder that went away meanwhile sends its own event.
        let Ok(folder) = files::real_path(folder) else {
            return Ok(());
        };
        let is_new = !self.interests.lock().contains_key(&folder);
        extend(self.interests.lock().entry(folder.clone()).or_default());
        match is_new.then(|| self.inner.watch(&folder, RecursiveMode::NonRecursive)) {
            Some(Err(error)) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                Err(error).context(REMEDY)
            }
            _ => Ok(()),
        }
    }

    /// Returns once a change has come and settled, or at an interrupt.
    pub fn wait(self) {
        while !interrupt::was_requested() && self.changes.recv_timeout(SETTLE).is_err() {}
        while !interrupt::was_requested() && self.changes.recv_timeout(SETTLE).is_ok() {}
    }
}

fn matters(interests: &Interests, path: &Path) -> bool {
    let (Some(interest), Some(name)) = (
        path.parent().and_then(|folder| interests.get(folder)),
        path.file_name(),
    ) else {
        return false;
    };
    let extension = if path.is_dir() {
        String::new()
    } else {
        files::extension(path)
    };
    // A deleted path with no extension may have been a folder. Vim creates and deletes `4913` on
    // every save.
    let may_be_folder = || !path.is_file() && name != "4913";
    interest.names.contains(&name.to_ascii_lowercase())
        || (interest.extensions.contains(&extension)
            && !files::is_hidden(name)
            && (!extension.is_empty() || may_be_folder()))
}
