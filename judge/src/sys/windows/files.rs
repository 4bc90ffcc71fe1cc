//! Files and disks.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::os::windows::ffi::OsStrExt;
use std::os::windows::fs::{FileExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::ptr::null_mut;
use std::time::{Duration, SystemTime};

use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION};
use windows_sys::Win32::Storage::FileSystem::{
    FILE_FLAG_BACKUP_SEMANTICS, FILE_WRITE_ATTRIBUTES, GetDiskFreeSpaceExW,
};

use super::checked;

/// A nameless file, ready to be read once `fill` has written it.
pub fn memory_file(fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    fill(&mut file)?;
    file.rewind()?;
    Ok(file)
}

/// Reads wherever the file's position is, so that many readers can share it.
pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.seek_read(buffer, offset)
}

/// Whether both paths lead to one file, by a link of either kind.
pub fn is_same_file(left: &Path, right: &Path) -> bool {
    same_file::is_same_file(left, right).unwrap_or(false)
}

/// The absolute path with no links in it, and without the `\\?\` that many programs refuse.
pub fn real_path(path: &Path) -> io::Result<PathBuf> {
    dunce::canonicalize(path)
}

/// The user's folder for caches.
pub fn cache_home() -> Option<PathBuf> {
    let stated = std::env::var_os("LOCALAPPDATA").map(PathBuf::from);
    (stated.filter(|folder| folder.is_absolute()))
        .or_else(|| Some(std::env::home_dir()?.join(r"AppData\Local")))
}

/// Marks a file or a folder as changed now.
pub fn touch(path: &Path) -> io::Result<()> {
    let mut options = File::options();
    // Only with that flag does a folder open.
    options
        .access_mode(FILE_WRITE_ATTRIBUTES)
        .custom_flags(FILE_FLAG_BACKUP_SEMANTICS);
    options.open(path)?.set_modified(SystemTime::now())
}

/// Renames, in place of any file at `to`. Virus scanners hold new files open for a moment, and that
/// forbids it, so it is tried for two seconds.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let is_held = |error: &io::Error| {
        let code = error.raw_os_error().map(i32::cast_unsigned);
        matches!(code, Some(ERROR_ACCESS_DENIED | ERROR_SHARING_VIOLATION)) && !to.is_dir()
    };
    for doublings in 0..11 {
        match fs::rename(from, to) {
            Err(error) if is_held(&error) => {
                std::thread::sleep(Duration::from_millis(1 << doublings));
            }
            outcome => return outcome,
        }
    }
    fs::rename(from, to).map_err(|error| {
        let advice = "it is read-only, or another program has it open; close that";
        io::Error::new(error.kind(), format!("{error}; {advice}"))
    })
}

/// The bytes that we can still write to the disk that holds `path`.
pub fn free_space(path: &Path) -> Option<u64> {
    let folder = path.ancestors().find(|folder| folder.is_dir())?.join("");
    let name: Vec<u16> = folder.as_os_str().encode_wide().chain([0]).collect();
    let mut free = 0;
    // SAFETY: `name` ends in a zero, `free` is live, and the other two may be null.
    checked(unsafe { GetDiskFreeSpaceExW(name.as_ptr(), &mut free, null_mut(), null_mut()) })
        .ok()?;
    Some(free)
}

/// Windows goes by a file's name.
pub fn keep_executable(_: &mut fs::OpenOptions, _: u32) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_can_be_touched() {
        let folder = tempfile::tempdir().unwrap();
        let modified = || folder.path().metadata().unwrap().modified().unwrap();
        let before = modified();
        std::thread::sleep(Duration::from_millis(50));
        touch(folder.path()).unwrap();
        assert!(modified() > before);
    }

    #[test]
    fn a_file_that_is_held_for_a_moment_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let [old, new] = ["old", "new"].map(|name| folder.path().join(name));
        fs::write(&old, "old").unwrap();
        fs::write(&new, "new").unwrap();
        let held = File::options().read(true).share_mode(0).open(&old).unwrap();
        assert!(fs::rename(&new, &old).is_err());
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(20));
            drop(held);
        });
        rename(&new, &old).unwrap();
        assert_eq!(fs::read(old).unwrap(), b"new");
    }
}
