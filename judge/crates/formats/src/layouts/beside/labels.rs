//! What the name of a case or a folder suggests by itself.

use crate::layouts::markers::{Weight, is_number, marker, words};
use crate::layouts::sources::is_among;

/// Words for a folder of cases.
const COLLECTIONS: &str = "test tests testcase testcases testdata case cases sample samples \
                           example examples data io";
/// Further words that name a case and no problem.
const CASE_WORDS: &str = "secret hidden public group subtask custom extra my random stress big \
                          large small max min edge corner ex tc";

pub fn is_collection(label: &str) -> bool {
    let words = words(label);
    !words.is_empty() && words.iter().all(|word| is_among(word, COLLECTIONS))
}

/// Whether it could name a case of any problem, as `sample-1` does.
pub fn is_generic(label: &str) -> bool {
    words(label).iter().all(|word| {
        is_number(word)
            || is_among(word, COLLECTIONS)
            || is_among(word, CASE_WORDS)
            || marker(word).is_some_and(|it| it.weight > Weight::Faint)
    })
}

pub fn is_letter(word: &str) -> bool {
    word.len() == 1 && !is_number(word)
}

/// Whether they differ only as the problems of a series do: `a` and `b`, `1234a` and `1235c`.
pub fn are_siblings(ours: &str, other: &str) -> bool {
    words(ours).len() == words(other).len() && starts_like_a_sibling(ours, other)
}

pub fn starts_like_a_sibling(ours: &str, case: &str) -> bool {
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

pub fn is_generic_word(label: &str) -> bool {
    is_generic(label) && !is_number(label)
}

/// Whether it starts as a contest's problems are called: `b`, `1234b`.
pub fn starts_with_index(label: &str) -> bool {
    match words(label)[..] {
        [contest, index, ..] if is_number(contest) && contest.len() > 2 => is_letter(index),
        [index, ..] => is_letter(index),
        [] => false,
    }
}

/// Whether it is surely one problem, as `b` and `abc100-b` are.
pub fn ends_with_index(label: &str) -> bool {
    words(label).last().is_some_and(|last| is_letter(last))
}
