//! What the name of a case or a folder suggests on its own.
//!
//! Names are always compared in the form that [`normalize`] gives them.

use std::path::Path;

use crate::folder::markers::{Marker, is_number, words};

/// Words that name a folder of cases.
const CASE_FOLDER_WORDS: &str =
    "test tests testcase testcases testdata case cases sample samples example examples data io";
/// Further words that can name a case, but hardly a problem.
const CASE_WORDS: &str = "secret hidden public group subtask custom extra my random stress big \
                          large small max min edge corner ex tc";

/// The name in lower case, with `-` in place of `_` and space.
pub fn normalize(name: &str) -> String {
    name.to_lowercase().replace(['_', ' '], "-")
}

pub fn normalized_name(path: &Path) -> String {
    normalize(&path.file_name().unwrap_or_default().to_string_lossy())
}

pub fn normalized_stem(path: &Path) -> String {
    normalize(&path.file_stem().unwrap_or_default().to_string_lossy())
}

/// Whether `word` is in a list whose words are separated by spaces.
pub fn is_listed(word: &str, list: &str) -> bool {
    let mut known = list.as_bytes().split(|&byte| byte == b' ');
    known.any(|known| known == word.as_bytes())
}

/// Whether this names a folder of cases, as `test` and `sample-data` do.
pub fn is_case_folder(name: &str) -> bool {
    let words = words(name);
    !words.is_empty() && words.iter().all(|word| is_listed(word, CASE_FOLDER_WORDS))
}

/// Whether this could name a case of any problem, as `sample-1` and `2` can.
pub fn is_generic(name: &str) -> bool {
    words(name).iter().all(|word| {
        is_number(word)
            || is_listed(word, CASE_FOLDER_WORDS)
            || is_listed(word, CASE_WORDS)
            || Marker::of(word).is_some_and(Marker::is_strong)
    })
}

/// Like [`is_generic`], but a number does not count, since it can name a problem.
pub fn is_generic_word(name: &str) -> bool {
    is_generic(name) && !is_number(name)
}

pub fn is_letter(word: &str) -> bool {
    word.len() == 1 && !is_number(word)
}

/// Whether two names differ only as the problems of a series do: `a` and `b`, `1234a` and `1235c`.
pub fn are_siblings(ours: &str, other: &str) -> bool {
    words(ours).len() == words(other).len() && starts_with_sibling(ours, other)
}

/// Whether `case` starts with the name of another problem in the same series as `ours`.
pub fn starts_with_sibling(ours: &str, case: &str) -> bool {
    let (mut ours, theirs) = (words(ours), words(case));
    // `a1` and `b` are siblings too.
    if ours.len() > 1 && is_letter(ours[ours.len() - 2]) && theirs.len() < ours.len() {
        ours.pop();
    }
    let is_alike = |(a, b): (&&str, &&str)| {
        a == b || is_letter(a) && is_letter(b) || is_number(a) && is_number(b)
    };
    theirs.len() >= ours.len()
        && !theirs.starts_with(&ours)
        && ours.iter().zip(&theirs).all(is_alike)
}

/// Whether the name starts with a problem's letter in a contest, as `b` and `1234b` do.
pub fn starts_with_letter(name: &str) -> bool {
    match words(name)[..] {
        [contest, letter, ..] if is_number(contest) && contest.len() > 2 => is_letter(letter),
        [letter, ..] => is_letter(letter),
        [] => false,
    }
}

/// Whether the name ends with a problem's letter, as `b` and `abc100-b` do. It then surely names
/// one problem, and not a contest.
pub fn ends_with_letter(name: &str) -> bool {
    words(name).last().is_some_and(|last| is_letter(last))
}
