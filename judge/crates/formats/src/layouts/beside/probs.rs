//! Chooses among the files that cph saved for sources of one name.

use std::path::{Path, PathBuf};

use crate::layouts::cph;
use crate::layouts::delivery::Delivery;

/// The file for `source`, unless several are as likely and they differ.
///
/// cph names a file after a hash of the source's full path, so one that has moved can have several.
pub fn choose<'a>(source: &Path, candidates: &'a [PathBuf]) -> Option<&'a Path> {
    let candidates = Vec::from_iter(candidates.iter().filter(|it| !is_anothers(source, it)));
    if let [only] = candidates[..] {
        return Some(only);
    }
    let scores: Vec<_> = candidates.iter().map(|it| likeness(source, it)).collect();
    let best = scores.iter().max()?;
    let tied = candidates
        .into_iter()
        .zip(&scores)
        .filter(|it| it.1 == best);
    let mut read = Vec::new();
    for (path, _) in tied {
        match cph::read(path) {
            Ok(delivery) => read.push((path, delivery)),
            // Its reader will say what is wrong.
            Err(_) => return Some(path),
        }
    }
    let (path, fullest) = read.iter().max_by_key(|(_, it)| it.offers.len())?;
    let agree = read
        .iter()
        .all(|(_, other)| is_same_problem(fullest, other));
    agree.then_some(*path)
}

/// Whether it was saved for a source in another folder, which is still there.
fn is_anothers(source: &Path, prob: &Path) -> bool {
    let saved_for = cph::saved_for(prob)
        .map(PathBuf::from)
        .filter(|path| path.is_absolute());
    let theirs = saved_for.and_then(|path| judge_model::files::real_path(&path).ok());
    // A copy of the very same text is a copy of the problem.
    theirs.is_some_and(|theirs| {
        theirs.parent() != source.parent()
            && std::fs::read(theirs).ok() != std::fs::read(source).ok()
    })
}

/// Whether it is for this very file name, and how many parts the two paths end with in common.
fn likeness(source: &Path, prob: &Path) -> (bool, usize) {
    let name = prob.file_name().unwrap_or_default().to_string_lossy();
    let is_for_it = cph::source_name(&name).is_some_and(|name| source.ends_with(name));
    let saved_for = cph::saved_for(prob).unwrap_or_default();
    let folders = saved_for
        .rsplit(['/', '\\'])
        .zip(source.iter().rev())
        .skip(1);
    let common = folders.take_while(|(theirs, ours)| ours.eq_ignore_ascii_case(theirs));
    (is_for_it, common.count())
}

fn is_same_problem(fullest: &Delivery, other: &Delivery) -> bool {
    let mut pairs = fullest.offers.iter().zip(&other.offers);
    fullest.settings.url.is_some() && fullest.settings.url == other.settings.url
        || pairs.all(|(a, b)| a.input == b.input && a.answer == b.answer)
}
