//! Recognises how other tools lay out their cases.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::TempDir;
use walkdir::WalkDir;

use super::{Content, Offer, Sample, archive};
use crate::files;

pub(super) const MAX_FILES: usize = 250_000;
const MAX_CPH_BYTES: u64 = 256 << 20;

/// What a folder, an archive or a file has to offer.
#[derive(Default)]
pub struct Delivery {
    pub offers: Vec<Offer>,
    pub layouts: BTreeSet<&'static str>,
    /// Files that are no part of a case, each with the reason.
    pub left: Vec<(String, String)>,
    /// Holds an archive's files until they are taken.
    _unpacked: Option<TempDir>,
}

pub fn read(path: &Path, spare: &Path) -> Result<Delivery> {
    let read = || {
        let mut delivery = Delivery::default();
        let metadata = path.metadata()?;
        if metadata.is_dir() {
            delivery.read_folder(path)?;
        } else if files::extension(path) == "prob" {
            delivery.read_cph(path)?;
        } else if metadata.is_file()
            && (files::extension(path) == "zip"
                || crate::text::Text::open(path)?.slice(0..2)? == b"PK")
        {
            let unpacked = tempfile::tempdir_in(spare)?;
            delivery.left = archive::unpack(path, unpacked.path())?;
            delivery.read_folder(unpacked.path())?;
            delivery._unpacked = Some(unpacked);
        } else {
            bail!(
                "it is not a folder, a zip archive or a cph .prob file; for one case, use `judge add`"
            );
        }
        Ok(delivery)
    };
    read().with_context(|| format!("cannot import {}", path.display()))
}

#[derive(Clone, Copy, PartialEq)]
enum Half {
    Input,
    Answer,
}

/// The case that a file belongs to, which half it is, and the layout that this suggests.
fn classify(path: &Path, all: &BTreeSet<PathBuf>) -> Option<(PathBuf, Half, &'static str)> {
    const ATCODER: &str = "AtCoder (in/x, out/x)";
    const POLYGON: &str = "Polygon (01, 01.a)";
    let extension = files::extension(path);
    let by_extension = match extension.as_str() {
        "in" | "inp" => Some((Half::Input, "inputs alone")),
        "out" => Some((Half::Answer, "oj (x.in, x.out)")),
        "ans" => Some((Half::Answer, "Kattis (x.in, x.ans)")),
        "cor" => Some((Half::Answer, "Jutge (x.inp, x.cor)")),
        _ => None,
    };
    let folder = path.parent()?;
    let by_folder = match folder.file_name().map(|name| name.to_ascii_lowercase()) {
        Some(name) if name == "in" => Some(Half::Input),
        Some(name) if name == "out" => Some(Half::Answer),
        _ => None,
    };
    let is_number = |name: &std::ffi::OsStr| name.as_encoded_bytes().iter().all(u8::is_ascii_digit);
    match (by_folder, by_extension) {
        _ if extension.ends_with('~') || ["bak", "swp", "orig"].contains(&extension.as_str()) => {
            None
        }
        (Some(half), _) => {
            let has_suffix = by_extension.is_some() || extension == "txt";
            let name = if has_suffix {
                path.file_stem()
            } else {
                path.file_name()
            };
            Some((folder.with_file_name(name?), half, ATCODER))
        }
        (None, Some((half, layout))) => Some((path.with_extension(""), half, layout)),
        _ if extension == "a" && all.contains(&path.with_extension("")) => {
            Some((path.with_extension(""), Half::Answer, POLYGON))
        }
        _ if is_number(path.file_name()?)
            || all.contains(&path.with_extension("a")) && extension.is_empty() =>
        {
            Some((path.into(), Half::Input, POLYGON))
        }
        _ => None,
    }
}

/// Where a Kattis package keeps real cases; beside them it has inputs that are invalid on purpose.
fn is_kattis_case(path: &Path) -> bool {
    let parts: Vec<_> = path.iter().collect();
    parts
        .windows(2)
        .any(|pair| pair[0] == "data" && (pair[1] == "sample" || pair[1] == "secret"))
}

impl Delivery {
    fn leave(&mut self, path: &Path, why: &str) {
        self.left.push((path.to_string_lossy().into(), why.into()));
    }

    fn read_folder(&mut self, root: &Path) -> Result<()> {
        let all = list_files(root)?;
        let is_package = all.iter().any(|path| is_kattis_case(path));
        let mut inputs: BTreeMap<PathBuf, (&PathBuf, &str)> = BTreeMap::new();
        let mut answers = inputs.clone();
        let mut cph = Vec::new();
        for path in &all {
            match classify(path, &all) {
                _ if files::extension(path) == "prob" => cph.push(path),
                Some(_) if is_package && !is_kattis_case(path) => {
                    self.leave(path, "it is outside data/sample and data/secret")
                }
                Some((case, half, layout)) => {
                    let half = if half == Half::Input {
                        &mut inputs
                    } else {
                        &mut answers
                    };
                    if half.entry(case).or_insert((path, layout)).0 != path {
                        self.leave(path, "another file is that half of its case");
                    }
                }
                None => self.leave(path, "it is not part of a case"),
            }
        }
        let base = common_folder(inputs.keys(), is_package);
        for (case, (input, input_layout)) in &inputs {
            let answer = answers.remove(case);
            self.layouts
                .insert(answer.map_or(input_layout, |(_, layout)| layout));
            self.offers.push(Offer {
                name: case
                    .strip_prefix(&base)
                    .unwrap_or(case)
                    .to_string_lossy()
                    .into(),
                input: Content::File(root.join(input)),
                answer: answer.map(|(path, _)| Content::File(root.join(path))),
            });
        }
        self.offers
            .sort_by(|a, b| alphanumeric_sort::compare_str(&a.name, &b.name));
        for (path, _) in answers.values() {
            self.leave(path, "it is an answer with no input");
        }
        if let [only] = cph[..] {
            return self.read_cph(&root.join(only));
        }
        for path in cph {
            self.leave(
                path,
                "there are several cph files; import the one for this problem by its path",
            );
        }
        Ok(())
    }

    fn read_cph(&mut self, path: &Path) -> Result<()> {
        #[derive(serde::Deserialize)]
        struct Prob {
            tests: Vec<Sample>,
        }
        let prob: Prob = serde_json::from_str(&crate::text::read_document(path, MAX_CPH_BYTES)?)
            .context("it is not a cph file, which is JSON with `tests: [{input, output}]`")?;
        self.layouts.insert("cph");
        let mut offers = super::offers_of(&prob.tests, "cph");
        // cph saves a test whose expected output was never filled in with an empty one.
        for (offer, _) in offers
            .iter_mut()
            .zip(&prob.tests)
            .filter(|(_, test)| test.output.is_empty())
        {
            offer.answer = None;
        }
        self.offers.extend(offers);
        Ok(())
    }
}

/// The files below `root`, as paths from it. Of hidden ones, only cph's count.
fn list_files(root: &Path) -> Result<BTreeSet<PathBuf>> {
    let is_wanted = |entry: &walkdir::DirEntry| {
        !files::is_hidden(entry.file_name())
            || entry.file_name() == ".cph"
            || files::extension(entry.path()) == "prob"
    };
    let mut all = BTreeSet::new();
    for entry in WalkDir::new(root)
        .min_depth(1)
        .into_iter()
        .filter_entry(is_wanted)
    {
        let entry = entry?;
        if !entry.path().is_dir() {
            all.insert(entry.path().strip_prefix(root)?.to_path_buf());
        }
        ensure!(
            all.len() <= MAX_FILES,
            "it holds over {MAX_FILES} files, the limit; name the folder of the cases"
        );
    }
    Ok(all)
}

/// The folders that all cases share, which add nothing to their names. `sample` and `secret` do.
fn common_folder<'a>(mut cases: impl Iterator<Item = &'a PathBuf>, is_package: bool) -> PathBuf {
    let mut base = cases
        .next()
        .and_then(|case| case.parent())
        .unwrap_or(Path::new(""))
        .to_path_buf();
    for case in cases {
        while !case
            .parent()
            .is_some_and(|folder| folder.starts_with(&base))
            && base.pop()
        {}
    }
    while is_package && is_kattis_case(&base) && base.pop() {}
    base
}
