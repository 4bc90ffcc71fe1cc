//! Unpacks a zip archive into a folder of ours, and nowhere else.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Component, Path};

use anyhow::{Context, Result, ensure};

use crate::units::Size;

const MAX_UNPACKED: Size = Size(2 << 30);

/// Returns the entries that were left, each with the reason.
pub fn unpack(archive: &Path, folder: &Path) -> Result<Vec<(String, String)>> {
    let mut archive = zip::ZipArchive::new(BufReader::new(File::open(archive)?)).context(
        "it is not a whole zip archive; download it again, or unpack it and import the folder",
    )?;
    let most = super::layouts::MAX_FILES;
    ensure!(
        archive.len() <= most,
        "it has over {most} entries, the limit"
    );
    let mut declared = 0u64;
    for index in 0..archive.len() {
        declared = declared.saturating_add(archive.by_index_raw(index)?.size());
    }
    ensure!(
        declared <= MAX_UNPACKED.0,
        "it unpacks to {}, over the limit of {MAX_UNPACKED}; unpack the cases that you need, and import that folder",
        Size(declared)
    );
    let mut left = Vec::new();
    for index in 0..archive.len() {
        ensure!(!crate::sys::interrupted(), "interrupted");
        let entry = archive
            .by_index(index)
            .context("unpack it yourself, and import the folder")?;
        // Archives made on Windows can have backslashes.
        let name = entry.name().replace('\\', "/");
        let stays_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        if !Path::new(&name).components().all(stays_inside) || name.contains('\0') {
            left.push((name, "its path leads outside the archive".into()));
        } else if entry.is_symlink() {
            left.push((name, "it is a link".into()));
        } else if !name.ends_with('/') {
            let path = folder.join(&name);
            let created = std::fs::create_dir_all(path.parent().unwrap_or(folder))
                .and_then(|()| File::create_new(&path));
            let size = entry.size();
            match created {
                Err(error) => left.push((name, error.to_string())),
                Ok(mut file) => {
                    // The declared size was what we checked, so an entry may not exceed it.
                    let copied = io::copy(&mut entry.take(size + 1), &mut file);
                    let copied = copied.with_context(|| {
                        format!("its entry {name} is damaged; download it again")
                    })?;
                    ensure!(
                        copied <= size,
                        "its entry {name} is larger than it claims; do not trust this archive"
                    );
                }
            }
        }
    }
    Ok(left)
}
