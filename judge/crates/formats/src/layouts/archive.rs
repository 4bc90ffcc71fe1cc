//! Unpacks a zip archive into a folder of ours, and nowhere else.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Component, Path};

use anyhow::{Context, Result, bail, ensure};
use judge_model::text::Text;
use judge_model::units::Size;
use judge_model::{files, interrupt, os, printable};

use super::links::Links;
use super::walk::MAX_FILES;

const MAX_UNPACKED: Size = Size(2 << 30);
const MAX_LINK_BYTES: u64 = 4096;

pub fn is_archive(path: &Path) -> bool {
    let starts_like_one = |text: Text| text.slice(0..2).is_ok_and(|start| start == b"PK");
    path.is_file()
        && (files::extension(path) == "zip" || Text::open(path).is_ok_and(starts_like_one))
}

/// Fills `folder`, which is empty. A link that stays inside the archive becomes the files that it
/// leads to. Returns the entries that were left, each with the reason.
pub fn unpack(archive: &Path, folder: &Path) -> Result<Vec<(String, String)>> {
    let mut archive = zip::ZipArchive::new(BufReader::new(File::open(archive)?)).context(
        "it is not a whole zip archive; download it again, or unpack it and name the folder",
    )?;
    ensure!(
        archive.len() <= MAX_FILES,
        "it has over {MAX_FILES} entries, the limit"
    );
    let mut declared = 0u64;
    for index in 0..archive.len() {
        declared = declared.saturating_add(archive.by_index_raw(index)?.size());
    }
    ensure!(
        declared <= MAX_UNPACKED.0,
        "it unpacks to {}, over the limit of {MAX_UNPACKED}; unpack what you need, and name that folder",
        Size(declared)
    );
    let (mut left, mut links) = (Vec::new(), Links::default());
    for index in 0..archive.len() {
        interrupt::check()?;
        let mut entry =
            (archive.by_index(index)).context("unpack it yourself, and name the folder")?;
        // Archives made on Windows can have backslashes.
        let name = entry.name().replace('\\', "/");
        let stays_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        if !Path::new(&name).components().all(stays_inside) || name.contains('\0') {
            left.push((name, "its path leads outside the archive".into()));
        } else if !files::is_nameable(&name) {
            left.push((name, "this system forbids such a name".into()));
        } else if entry.is_symlink() {
            let mut target = String::new();
            let read = entry.take(MAX_LINK_BYTES).read_to_string(&mut target);
            if read.is_err() || !links.add(&name, &target) {
                left.push((name, "it is a link that leads outside the archive".into()));
            }
        } else if !name.ends_with('/') {
            let size = entry.size();
            match create(&folder.join(&name), entry.unix_mode()) {
                Ok(file) => extract(&name, &mut entry, size, file)?,
                Err(_) if folder.join(&name).is_file() => {
                    left.push((name, "this disk takes it for an earlier entry".into()));
                }
                Err(error) => left.push((name, error.to_string())),
            }
        }
    }
    left.extend(links.follow(folder)?);
    Ok(left)
}

/// A package's scripts stay executable.
fn create(path: &Path, mode: Option<u32>) -> io::Result<File> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let mut options = File::options();
    os::keep_executable(&mut options, mode.unwrap_or(0));
    options.write(true).create_new(true).open(path)
}

fn extract(name: &str, entry: &mut dyn Read, size: u64, mut file: File) -> Result<()> {
    use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    let name = printable::line(name);
    // The declared size was what we checked, so an entry may not exceed it.
    match io::copy(&mut entry.take(size + 1), &mut file) {
        Ok(copied) if copied <= size => Ok(()),
        Ok(_) => bail!("its entry {name} is larger than it claims; do not trust this archive"),
        Err(error) if [FileTooLarge, QuotaExceeded, StorageFull].contains(&error.kind()) => {
            bail!("there is no room for its entry {name} ({error}); free some disk space")
        }
        Err(error) => bail!("its entry {name} is damaged ({error}); download it again"),
    }
}
